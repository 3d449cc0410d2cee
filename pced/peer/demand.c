#include "pced/peer/demand.h"

#include <string.h>

#include "pced/daemon.h"
#include "pced/peer/connection.h"
#include "pced/peer/draft.h"
#include "pced/peer/peer.h"
#include "pced/peer/routes.h"
#include "pcep/words.h"

#define OBJECTIVES                                                                      \
	(PCEP_BIT(PCEP_OF_MIN_COST) | PCEP_BIT(PCEP_OF_MIN_LOAD) |                      \
	 PCEP_BIT(PCEP_OF_MAX_RESIDUAL) | PCEP_BIT(PCEP_OF_MIN_SET_COST) |              \
	 PCEP_BIT(PCEP_OF_MIN_LOSS) | PCEP_BIT(PCEP_OF_MAX_UNUSED) |                    \
	 PCEP_BIT(PCEP_OF_MAX_UNUSED_RESERVABLE) | PCEP_BIT(PCEP_OF_MIN_SHARED_LINKS) | \
	 PCEP_BIT(PCEP_OF_MIN_SHARED_SRLGS) | PCEP_BIT(PCEP_OF_MIN_SHARED_NODES))

/* Global constraints (RFC 5557), and the three objects that ask for layers (RFC 8282). */
#define FOREIGN_CONSTRAINTS (PCEP_BIT(24) | PCEP_BIT(36) | PCEP_BIT(37) | PCEP_BIT(38))

#define CONSTRAINTS                                                                           \
	(PCEP_BIT(PCEP_OBJ_LSPA) | PCEP_BIT(PCEP_OBJ_BANDWIDTH) | PCEP_BIT(PCEP_OBJ_METRIC) | \
	 PCEP_BIT(PCEP_OBJ_OF) | PCEP_BIT(PCEP_OBJ_XRO) | PCEP_BIT(PCEP_OBJ_IRO) |            \
	 PCEP_BIT(PCEP_OBJ_BU) | PCEP_BIT(PCEP_OBJ_LOAD_BALANCING) |                          \
	 PCEP_BIT(PCEP_OBJ_CLASS_TYPE) | PCEP_BIT(PCEP_OBJ_ASSOCIATION))

void
demand_advertise(struct pcep_capabilities *local)
{
	local->objectives |= OBJECTIVES;
	local->association_types |= MEMBERSHIP_TYPES | PCEP_BIT(PCEP_ASSOCIATION_SR_POLICY);
	local->has_policy_capability = true;
	local->policy_flags = PCEP_POLICY_CAPABILITY_STATELESS;
}

struct pcep_support
demand_support(const struct peer *peer)
{
	/* A router that fails on what it does not know must not be sent the latest metric. */
	uint64_t latest =
		peer->dialect->fails_on_unasked_objects ? 0 : PCEP_BIT(PCEP_METRIC_MIN_DELAY);

	return (struct pcep_support){
		.classes = CONSTRAINTS | PCEP_BIT(PCEP_OBJ_RRO) | PCEP_BIT(PCEP_OBJ_LSP) |
			   PCEP_BIT(PCEP_OBJ_SVEC) | PCEP_BIT(PCEP_OBJ_MONITORING),
		.metrics = PCEP_BIT(PCEP_METRIC_TE) | PCEP_BIT(PCEP_METRIC_IGP) |
			   PCEP_BIT(PCEP_METRIC_HOPS) | PCEP_BIT(PCEP_METRIC_SID_DEPTH) |
			   PCEP_BIT(PCEP_METRIC_DELAY) | PCEP_BIT(PCEP_METRIC_DELAY_VARIATION) |
			   PCEP_BIT(PCEP_METRIC_LOSS) | latest,
		.objectives = OBJECTIVES,
		.setup_types = peer->setup_types,
	};
}

static void
read_rp_flags(struct draft *draft, uint32_t flags)
{
	struct path_request *request = &draft->demand->request;

	request->is_bidirectional = flags & PCEP_RP_BIDIRECTIONAL;
	if (request->is_bidirectional && request->setup != PATH_RSVP_TE)
		draft_refuse(draft, PCERR_UNSUPPORTED_PARAMETER,
			     "a bidirectional SR path is not supported");
	if (flags & PCEP_RP_VSPT)
		draft_refuse(draft, PCERR_BRPC_UNSUPPORTED, "BRPC is not supported");
	if (flags & PCEP_RP_PATH_KEY)
		draft_refuse(draft, PCERR_UNSUPPORTED_PARAMETER,
			     "path-key expansion is not supported");
	if (flags & PCEP_RP_P2MP)
		draft_refuse(draft, PCERR_P2MP_UNSUPPORTED,
			     "a point-to-multipoint path is not supported");
}

static void
check_agreed(struct draft *draft, const struct pcep_request *request)
{
	const struct pcep_session *session = &draft->peer->connection->session;
	struct pcep_fault fault;

	if (!pcep_check_agreed(&session->config.local, &session->peer, request->objects,
			       request->setup_type, &fault))
		draft_refuse(draft, fault.error, "%s", fault.text);
}

/* RFC 8664 section 4.5 */
static void
check_depth_bound(struct draft *draft, struct pcep_objects metrics)
{
	struct path_bound msd = draft->demand->request.session_msd;

	vec_each(object, &metrics)
		if (msd.is_set && object->metric.type == PCEP_METRIC_SID_DEPTH &&
		    object->metric.flags & PCEP_METRIC_BOUND &&
		    object->metric.value > (float)msd.limit)
			draft_refuse(draft, PCERR_MSD_EXCEEDED,
				     "its bound on the SID depth is above the MSD of the session");
}

/* RFC 5455 section 3.3.  A link states its bandwidth for each TE class, in their order. */
static void
choose_te_class(struct draft *draft)
{
	const struct te_class *classes = draft->peer->daemon->lsps.settings.te_classes;
	struct demand *demand = draft->demand;
	bool has_class_type = false;

	for (uint8_t i = 0; i < TED_PRIORITIES; i++) {
		if (!classes[i].is_used || classes[i].class_type != demand->class_type)
			continue;
		has_class_type = true;
		if (classes[i].priority == demand->request.priority) {
			demand->request.priority = i;
			return;
		}
	}
	if (demand->class_type || demand->request.bandwidth)
		draft_refuse(draft,
			     has_class_type ? PCERR_NO_TE_CLASS : PCERR_UNSUPPORTED_CLASS_TYPE,
			     "no TE class has class type %u and priority %u", demand->class_type,
			     demand->request.priority);
}

/* RFC 5440 section 7.16 */
static void
read_load_balancing(struct draft *draft, const struct pcep_object *object, bool is_in_set)
{
	if (is_in_set) {
		draft_pass_over(draft, object, PCERR_UNSUPPORTED_PARAMETER,
				"load balancing in an SVEC or a disjoint group is not supported");
	} else if (object->load_balancing.max_paths == 0) {
		draft_pass_over(draft, object, PCERR_UNSUPPORTED_PARAMETER,
				"load balancing needs at least one path");
	} else {
		draft->demand->split.max_paths = object->load_balancing.max_paths;
		draft->demand->split.min_bandwidth =
			demand_bandwidth(object->load_balancing.min_bandwidth);
		draft_keep(draft, object, PATH_SPLIT);
	}
}

/* RFC 5440 sections 7.4.1 and 7.7; RFC 5521 section 2.1.1 */
static void
read_former_path(struct draft *draft, const struct pcep_request *request)
{
	struct demand *demand = draft->demand;
	struct former_path *former = &demand->former;
	const struct pcep_object *xro = request->attributes.xro, *old = request->existing_bandwidth;

	former->plsp_id = request->lsp ? request->lsp->lsp.plsp_id : 0;
	former->has_failed = xro && xro->route.flags & PCEP_XRO_FAILED;
	if (former->has_failed || request->rp->rp.flags & PCEP_RP_REOPTIMIZE)
		former->bandwidth =
			old ? demand_bandwidth(old->bandwidth) : demand->request.bandwidth;
	if (request->rro)
		draft->is_out_of_memory |=
			!route_from_pcep(request->rro, &demand->arena, &former->route);
	else if (former->has_failed && former->bandwidth)
		draft_refuse(draft, PCERR_MISSING_RRO,
			     "it replaces a failed LSP with bandwidth, but has no RRO");
}

/* The grammar has one of each of these, and no RFC lets a second one go unheeded. */
static void
check_repeats(struct draft *draft, const struct pcep_request *request)
{
	const struct pcep_attributes *attributes = &request->attributes;
	const struct pcep_object *firsts[] = { attributes->lspa, attributes->iro,
					       attributes->load_balancing };

	vec_each(object, &request->objects)
		for (size_t i = 0; i < COUNT_OF(firsts); i++)
			if (firsts[i] && object != firsts[i] && !object->is_raw &&
			    object->object_class == firsts[i]->object_class)
				draft_pass_over(draft, object, PCERR_UNSUPPORTED_PARAMETER,
						"a second %s object is not supported",
						pcep_class_words(object->object_class));
}

static void
read_request(struct draft *draft, const struct pcep_request *request, bool is_in_svec)
{
	const struct pcep_attributes *attributes = &request->attributes;
	struct demand *demand = draft->demand;

	demand->request.source.addr = request->end_points->end_points.source;
	demand->request.destination.addr = request->end_points->end_points.destination;
	check_agreed(draft, request);
	read_rp_flags(draft, request->rp->rp.flags);
	draft_read_attributes(draft, attributes);
	check_repeats(draft, request);
	check_depth_bound(draft, attributes->metrics);
	choose_te_class(draft);
	if (attributes->associations.count)
		draft_join_groups(draft, attributes->associations);
	if (attributes->load_balancing)
		read_load_balancing(draft, attributes->load_balancing,
				    is_in_svec || demand->membership_count);
	read_former_path(draft, request);
	vec_each(object, &request->ignored)
		draft_keep(draft, object, 0)->is_ignored = true;
}

struct demand *
demand_from_request(const struct peer *peer, const struct pcep_request *request, bool is_in_svec,
		    struct pcep_fault *fault)
{
	struct draft draft = { .peer = peer, .fault = fault };

	if (draft_begin(&draft, request->setup_type, request->objects.count))
		read_request(&draft, request, is_in_svec);
	if (!draft.is_refused && !draft.is_out_of_memory)
		return draft.demand;
	if (draft.is_out_of_memory)
		pcep_fail_memory(fault);
	demand_release(draft.demand);
	return NULL;
}

/* The head end comes from the LSP's own identifiers: a peer may speak for other routers. */
static void
read_ends(struct draft *draft, const struct pcep_lsp_group *report)
{
	struct pcep_policy policy;
	struct pcep_fault fault;
	struct addr *source = &draft->demand->request.source.addr;
	struct addr *destination = &draft->demand->request.destination.addr;

	if (report->ids && !addr_is_unspecified(&report->ids->endpoint)) {
		*source = report->ids->sender;
		*destination = report->ids->endpoint;
	} else if (report->end_points) {
		*source = report->end_points->end_points.source;
		*destination = report->end_points->end_points.destination;
	} else if (pcep_read_policy(&report->intended, &policy, &fault)) {
		*source = policy.head_end;
		*destination = policy.endpoint;
	}
	if (addr_is_unspecified(source))
		*source = draft->peer->addr;
	if (addr_is_unspecified(destination))
		draft_refuse(draft, 0, "an LSP that does not state its end point is not supported");
	if (!dialect_takes_paths_to(draft->peer->dialect, destination))
		draft_refuse(draft, 0, "on this router, an IPv6 end point is not supported");
}

bool
demand_is_constraint(unsigned object_class)
{
	return pcep_set_has(CONSTRAINTS | FOREIGN_CONSTRAINTS, object_class);
}

/* A report's attributes hold nothing of the constraints that the codec cannot read. */
static void
check_unread(struct draft *draft, struct pcep_objects objects)
{
	vec_each(object, &objects)
		if (object->is_raw && demand_is_constraint(object->object_class))
			draft_pass_over(draft, object, 0,
					"the %s object of type %u is not supported",
					pcep_class_words(object->object_class), object->type);
}

static void
read_report(struct draft *draft, const struct pcep_lsp_group *report)
{
	read_ends(draft, report);
	draft_read_attributes(draft, &report->intended);
	if (!pcep_set_has(draft->peer->setup_types, report->setup_type))
		draft_refuse(draft, 0, "on this session, the setup type %s is not supported",
			     pcep_setup_type_words(report->setup_type));
	/* An update has room for one ERO. */
	if (report->intended.load_balancing)
		draft_refuse(draft, 0, "load balancing is not supported");
	check_unread(draft, report->objects);
	if (report->intended.associations.count)
		draft_read_groups(draft, report->intended.associations);
}

struct demand *
demand_from_report(const struct peer *peer, const struct pcep_lsp_group *report)
{
	struct pcep_fault fault;
	struct draft draft = { .peer = peer, .fault = &fault, .is_report = true };

	if (draft_begin(&draft, report->setup_type, report->objects.count)) {
		read_report(&draft, report);
		if (draft.is_refused)
			draft.demand->unsupported = arena_strdup(&draft.demand->arena, fault.text);
		if (!draft.is_out_of_memory && (!draft.is_refused || draft.demand->unsupported))
			return draft.demand;
	}
	demand_release(draft.demand);
	return NULL;
}

struct demand *
demand_part(const struct demand *whole, uint64_t bandwidth)
{
	struct demand *part = calloc(1, sizeof(*part));

	if (!part)
		return NULL;
	part->references = 1;
	part->hold_priority = whole->hold_priority;
	part->class_type = whole->class_type;
	part->request = (struct path_request){
		.source = whole->request.source,
		.destination = whole->request.destination,
		.setup = whole->request.setup,
		.is_bidirectional = whole->request.is_bidirectional,
		.objective = whole->request.objective,
		.priority = whole->request.priority,
		.bandwidth = bandwidth,
	};
	return part;
}

struct demand *
demand_share(struct demand *demand)
{
	demand->references++;
	return demand;
}

void
demand_release(struct demand *demand)
{
	if (!demand || --demand->references)
		return;
	arena_free(&demand->arena);
	free(demand);
}

enum pcep_setup_type
demand_setup_type(const struct demand *demand)
{
	static const enum pcep_setup_type types[] = {
		[PATH_RSVP_TE] = PCEP_SETUP_RSVP_TE,
		[PATH_SR_MPLS] = PCEP_SETUP_SR,
		[PATH_SRV6] = PCEP_SETUP_SRV6,
	};

	return types[demand->request.setup];
}
