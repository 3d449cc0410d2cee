#include "pced/lsp/reconcile/messages.h"

#include "pced/compute/computation.h"
#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/lsp/extension.h"
#include "pced/lsp/intent/intent.h"
#include "pced/peer/routes.h"

static void
put_lspa(struct pcep_builder *b, const struct lsp *lsp, const struct pcep_lspa *lspa,
	 const struct pcep_algorithm *algorithm)
{
	pcep_put_lspa(b, lspa);
	if (algorithm)
		pcep_put_algorithm(b, algorithm);
	extensions_put(lsp, LSP_PLACE_LSPA_TLVS, b);
}

/* The type is the fourth byte of a METRIC (RFC 5440 section 7.8). */
static bool
is_delay(const struct stated *stated)
{
	return stated->object_class == PCEP_OBJ_METRIC &&
	       stated->body.bytes[3] == PCEP_METRIC_DELAY;
}

static bool
is_minimised_metric(const struct stated *stated)
{
	return stated->object_class == PCEP_OBJ_METRIC && !stated->constraints;
}

/* RFC 9933 section 5.2.2: a flexible algorithm's metric stands in for the router's own. */
static void
put_algorithm_metric(struct pcep_builder *b, const struct lsp *lsp, const struct demand *demand,
		     const struct path_result *result)
{
	enum ted_metric metric =
		path_minimised(lsp_ledger(lsp)->snapshot->graph, &demand->request, result);

	pcep_put_metric(b, demand_metric_type(metric), 0, (float)result->trace.cost[metric]);
}

/* RFC 8231 section 6.2: an update is the whole state, so the constraints go back as they came. */
static bool
put_stated(struct pcep_builder *b, const struct lsp *lsp, const struct demand *demand,
	   const struct path_result *result)
{
	struct arena arena = { 0 };
	struct pcep_lsp_group report;
	bool ok = terms_read(lsp->terms, &arena, &report);
	bool replaces_metric = result && demand->request.algorithm.sets_objective;

	for (size_t i = 0; ok && i < demand->stated_count; i++) {
		const struct stated *stated = &demand->stated[i];

		if (stated->is_ignored || stated->object_class == PCEP_OBJ_ASSOCIATION ||
		    (is_delay(stated) && lsp->peer->dialect->fails_on_delay_in_updates))
			continue;
		b->is_mandatory = stated->is_mandatory;
		if (replaces_metric && is_minimised_metric(stated)) {
			put_algorithm_metric(b, lsp, demand, result);
			replaces_metric = false;
			continue;
		}
		if (stated->object_class == PCEP_OBJ_LSPA)
			put_lspa(b, lsp, &report.intended.lspa->lspa, report.intended.algorithm);
		else if (stated->object_class == PCEP_OBJ_BANDWIDTH && auto_bandwidth_of(lsp))
			pcep_put_bandwidth(b, (float)demand->request.bandwidth);
		else
			pcep_put(b, &(struct pcep_object){ .object_class = stated->object_class,
							   .type = stated->type,
							   .is_mandatory = stated->is_mandatory,
							   .is_raw = true,
							   .raw = stated->body });
	}
	b->is_mandatory = false;
	arena_free(&arena);
	return ok;
}

static uint32_t
first_word(struct ted_numbers groups)
{
	return groups.count ? groups.items[0] : 0;
}

/* A router that has not agreed to algorithms gets the same SIDs, and is not told. */
static bool
names_algorithm(const struct lsp *lsp, const struct path_request *request)
{
	return request->algorithm.is_set &&
	       peer_takes_algorithms(lsp->peer, lsp_traits(lsp)->setup_type);
}

/* What the router signals.  The other constraints are pced's alone to keep. */
static void
put_intended(struct pcep_builder *b, const struct lsp *lsp, const struct path_request *request)
{
	const struct intent_spec *spec = &lsp->intent->spec;
	struct pcep_lspa lspa = {
		.exclude_any = first_word(request->exclude_any),
		/* Of a longer mask, the first word alone would rule out links that will do. */
		.include_any =
			request->include_any.count > 1 ? 0 : first_word(request->include_any),
		.include_all = first_word(request->include_all),
		.setup_priority = spec->request.priority,
		.hold_priority = spec->hold_priority,
		.flags = (request->prefers_protection ? PCEP_LSPA_LOCAL_PROTECTION : 0) |
			 (request->enforces_protection ? PCEP_LSPA_ENFORCE_PROTECTION : 0),
	};
	struct pcep_algorithm algorithm = {
		.flags = request->algorithm.is_preferred ? 0 : PCEP_ALGORITHM_STRICT,
		.number = request->algorithm.number,
	};

	pcep_put_class_type(b, spec->class_type);
	put_lspa(b, lsp, &lspa, names_algorithm(lsp, request) ? &algorithm : NULL);
	if (request->bandwidth || (lsp->terms && lsp->terms->traits.bandwidth))
		pcep_put_bandwidth(b, (float)request->bandwidth);
}

static struct addr
address_of_end(const struct ted_graph *graph, const struct path_end *end, uint32_t node,
	       enum addr_family family)
{
	if (node == TED_NONE || (!end->name && end->addr.family == family))
		return end->addr;
	return *ted_pick_address(graph->nodes[node].router_id, family);
}

void
message_end_points(const struct lsp *lsp, const struct path_request *request, struct addr ends[2])
{
	const struct ted_snapshot *snapshot = lsp_ledger(lsp)->snapshot;
	const struct ted_graph *graph = snapshot ? snapshot->graph : NULL;
	enum addr_family family = request->setup == PATH_SRV6 ? ADDR_IPV6 : ADDR_IPV4;
	struct path_ends nodes = { TED_NONE, TED_NONE };
	struct error ignored;

	if (graph)
		path_find_ends(graph, request, &nodes, &ignored);
	if (!request->destination.name)
		family = request->destination.addr.family;
	ends[1] = address_of_end(graph, &request->destination, nodes.destination, family);
	ends[0] = address_of_end(graph, &request->source, nodes.source, ends[1].family);
}

/* Always sent, since FRR crashes without it. */
static bool
put_end_points(struct pcep_builder *b, const struct lsp *lsp, const struct path_request *request,
	       struct error *error)
{
	struct addr ends[2];

	message_end_points(lsp, request, ends);
	if (ends[1].family == ADDR_NONE)
		return error_set(error, "node %s has no address", request->destination.name);
	if (!dialect_takes_paths_to(lsp->peer->dialect, &ends[1]))
		return error_set(error, "an IPv6 end point would crash this router");
	/* RFC 8281 section 5.3: given zeros, the router chooses the source. */
	if (ends[0].family != ends[1].family)
		ends[0] = (struct addr){ .family = ends[1].family };
	pcep_put_end_points(b, &ends[0], &ends[1]);
	return true;
}

static void
put_path(struct pcep_builder *b, const struct lsp *lsp, const struct demand *demand,
	 const struct path_result *result)
{
	(names_algorithm(lsp, &demand->request) ? route_put_with_algorithms : route_put_computed)(
		b, lsp_ledger(lsp)->snapshot->graph, result,
		demand->request.destination.addr.family);
}

/* RFC 8697 section 6.3.1 has associations before the ERO of a PCUpd, and after a PCInitiate's. */
bool
message_send_path(const struct lsp *lsp, uint32_t srp_id, const struct demand *demand,
		  const struct path_result *result, struct error *error)
{
	struct pcep_builder b =
		peer_begin(lsp->peer, lsp->is_unborn ? PCEP_MSG_PCINITIATE : PCEP_MSG_PCUPD);

	error_set(error, "it does not fit in memory or in a message");
	pcep_put_srp(&b, 0, srp_id, lsp_traits(lsp)->setup_type);
	pcep_put_lsp(&b, lsp->plsp_id, PCEP_LSP_DELEGATE | PCEP_LSP_ADMIN_UP,
		     lsp->is_unborn ? lsp->name : NULL, NULL);
	extensions_put(lsp, LSP_PLACE_LSP_TLVS, &b);
	if (lsp->is_unborn) {
		b.is_invalid |= !put_end_points(&b, lsp, &demand->request, error);
		put_path(&b, lsp, demand, result);
	}
	extensions_put(lsp, LSP_PLACE_ASSOCIATIONS, &b);
	if (!lsp->is_unborn)
		put_path(&b, lsp, demand, result);
	if (lsp->intent)
		put_intended(&b, lsp, &demand->request);
	else
		b.is_invalid |= !put_stated(&b, lsp, demand, result);
	extensions_put(lsp, LSP_PLACE_END, &b);
	return pcep_end(&b);
}

uint32_t
message_send_operation(const struct lsp *lsp, enum lsp_operation operation)
{
	/* RFC 8281 sections 5.4 and 6; RFC 8741 section 4; RFC 8231 section 7.3. */
	static const struct form {
		uint8_t type, srp_flags, lsp_flags;
	} forms[] = {
		[LSP_DELETION] = { PCEP_MSG_PCINITIATE, PCEP_SRP_REMOVE, PCEP_LSP_DELEGATE },
		[LSP_ADOPTION] = { PCEP_MSG_PCINITIATE, 0, PCEP_LSP_DELEGATE | PCEP_LSP_ADMIN_UP },
		[LSP_CONTROL_REQUEST] = { PCEP_MSG_PCUPD, PCEP_SRP_CONTROL, PCEP_LSP_ADMIN_UP },
		[LSP_TEARDOWN] = { PCEP_MSG_PCUPD, 0, PCEP_LSP_DELEGATE },
		[LSP_RESYNCHRONISATION] = { PCEP_MSG_PCUPD, 0, PCEP_LSP_SYNC | PCEP_LSP_ADMIN_UP },
	};
	const struct form *form = &forms[operation];
	struct pcep_builder b = peer_begin(lsp->peer, form->type);
	uint32_t srp_id = peer_next_srp_id(lsp->peer);
	/* Without the flag, a router might take its delegation back. */
	bool keeps_control = operation == LSP_RESYNCHRONISATION && lsp->is_delegated;

	pcep_put_srp(&b, form->srp_flags, srp_id, lsp->terms->traits.setup_type);
	pcep_put_lsp(&b, lsp->plsp_id, form->lsp_flags | (keeps_control ? PCEP_LSP_DELEGATE : 0),
		     NULL, NULL);
	if (form->type == PCEP_MSG_PCUPD) {
		extensions_put(lsp, LSP_PLACE_ASSOCIATIONS, &b);
		pcep_put_route(&b, PCEP_OBJ_ERO);
	}
	return pcep_end(&b) ? srp_id : 0;
}

static struct pcep_builder
begin_return(struct peer *peer, uint32_t plsp_id, unsigned setup_type, bool is_admin_up)
{
	struct pcep_builder b = peer_begin(peer, PCEP_MSG_PCUPD);

	pcep_put_srp(&b, 0, peer_next_srp_id(peer), setup_type);
	pcep_put_lsp(&b, plsp_id, is_admin_up ? PCEP_LSP_ADMIN_UP : 0, NULL, NULL);
	return b;
}

/* RFC 8231 section 5.7.1 asks for an empty update, but an empty ERO takes some LSPs down. */
void
message_decline(struct peer *peer, const struct pcep_lsp_group *report)
{
	struct pcep_builder b = begin_return(peer, report->lsp->lsp.plsp_id, report->setup_type,
					     report->lsp->lsp.flags & PCEP_LSP_ADMIN_UP);

	if (report->ero)
		pcep_put(&b, report->ero);
	else
		pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_end(&b);
}

static bool
put_hop(struct pcep_builder *b, const struct path_hop *hop)
{
	if (hop->is_loose)
		return false;
	if (hop->kind == PATH_HOP_ADDRESS)
		pcep_put_address(b, &hop->addr);
	else if (hop->kind == PATH_HOP_UNNUMBERED)
		pcep_put_unnumbered(b, &hop->addr, hop->number);
	else if (hop->kind == PATH_HOP_LABEL)
		pcep_put_label(b, hop->number, NULL, NULL);
	else if (hop->kind == PATH_HOP_SRV6)
		pcep_put_segment(b, &(struct pcep_segment){ .srv6_sid = hop->addr,
							    .behavior = PCEP_UNKNOWN_BEHAVIOR });
	else
		return false;
	return true;
}

/* With its constraints, which a router that acts on the path would otherwise drop. */
bool
message_give_back(const struct lsp *lsp, struct error *error)
{
	const struct lsp_path *path = lsp_current_path(lsp);
	struct pcep_builder b =
		begin_return(lsp->peer, lsp->plsp_id, lsp->terms->traits.setup_type, true);
	struct demand *demand = lsp_demand(lsp);
	struct path_route route = { 0 };
	struct arena arena = { 0 };

	extensions_put(lsp, LSP_PLACE_ASSOCIATIONS, &b);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	b.is_invalid |= path && !lsp_path_route(path, &arena, &route);
	for (size_t i = 0; route.hops && i < route.count; i++)
		b.is_invalid |= !put_hop(&b, &route.hops[i]);
	b.is_invalid |= !demand || !put_stated(&b, lsp, demand, NULL);
	demand_release(demand);
	arena_free(&arena);
	return pcep_end(&b) || error_set(error, "its path cannot be repeated in an update");
}
