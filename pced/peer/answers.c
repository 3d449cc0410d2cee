#include "pced/peer/answers.h"

#include <math.h>

#include "pced/peer/routes.h"

struct reply_to
reply_to_request(const struct pcep_request *request)
{
	return (struct reply_to){
		.id = request->rp->rp.id,
		.flags = request->rp->rp.flags,
		.has_lsp = request->lsp != NULL,
	};
}

static void
put_stated(struct pcep_builder *b, const struct stated *stated)
{
	pcep_put(b, &(struct pcep_object){ .object_class = stated->object_class,
					   .type = stated->type,
					   .is_mandatory = stated->is_mandatory,
					   .is_ignored = stated->is_ignored,
					   .is_raw = true,
					   .raw = stated->body });
}

/* The attributes of a reply (RFC 8233 section 5.2); any other object follows them. */
static const uint8_t attribute_order[] = { PCEP_OBJ_OF, PCEP_OBJ_LSPA,   PCEP_OBJ_BANDWIDTH,
					   PCEP_OBJ_BU, PCEP_OBJ_METRIC, PCEP_OBJ_IRO };

static size_t
rank_of(unsigned object_class)
{
	size_t rank = 0;

	while (rank < COUNT_OF(attribute_order) && attribute_order[rank] != object_class)
		rank++;
	return rank;
}

/* O is clear, since every hop is strict.  S says that an OF follows (RFC 5541 section 3.3). */
static void
put_heading(struct pcep_builder *b, const struct answer *answer)
{
	uint32_t flags = PCEP_RP_PRIORITY | PCEP_RP_REOPTIMIZE | PCEP_RP_BIDIRECTIONAL |
			 (answer->path_count ? PCEP_RP_SUPPLY_OF : 0);

	pcep_put_rp(b, answer->to->flags & flags, answer->to->id,
		    demand_setup_type(answer->demand));
	monitor_put_question(b, &answer->to->probe);
	if (answer->to->has_lsp)
		pcep_put_lsp(b, answer->demand->former.plsp_id, 0, NULL, NULL);
}

/* RFC 8800 section 5.2 */
static void
put_groups(struct pcep_builder *b, const struct answer *answer)
{
	for (size_t i = 0; i < answer->demand->membership_count; i++)
		membership_put(b, &answer->demand->memberships[i], answer->achieved[i]);
}

/* RFC 5440 section 7.2.  An object that would open a group of its own is not repeated. */
static void
put_ignored(struct pcep_builder *b, const struct demand *demand)
{
	for (size_t rank = 0; rank <= COUNT_OF(attribute_order); rank++) {
		for (size_t i = 0; i < demand->stated_count; i++) {
			const struct stated *stated = &demand->stated[i];

			if (stated->is_ignored && rank_of(stated->object_class) == rank &&
			    stated->object_class != PCEP_OBJ_ERO &&
			    stated->object_class != PCEP_OBJ_NO_PATH)
				put_stated(b, stated);
		}
	}
}

/* RFC 5440 section 7.8: only those that were asked for with the C flag. */
static void
put_computed_metrics(struct pcep_builder *b, uint32_t types, const struct path_trace *trace)
{
	for (; types; types &= types - 1) {
		unsigned type = (unsigned)__builtin_ctz(types);
		uint64_t value = type == PCEP_METRIC_SID_DEPTH ? trace->segments
							       : trace->cost[demand_metric(type)];

		if (value != PATH_UNKNOWN_COST)
			pcep_put_metric(b, type, 0,
					type == PCEP_METRIC_LOSS ? (float)path_loss_percent(value)
								 : (float)value);
	}
}

float
answer_bandwidth(uint64_t bytes_per_second)
{
	float value = (float)bytes_per_second;

	while (demand_bandwidth(value) > bytes_per_second)
		value = nextafterf(value, 0);
	return value;
}

/* RFC 9933 section 5.2.2: a peer that asks for values gets that of a flexible algorithm too. */
static uint32_t
owed_metrics(const struct answer *answer, const struct path_result *path)
{
	const struct demand *demand = answer->demand;
	enum ted_metric minimised = path_minimised(answer->graph, &demand->request, path);
	uint32_t types = demand->wanted_metrics;

	if (types && demand->request.algorithm.sets_objective)
		types |= 1U << demand_metric_type(minimised);
	return types;
}

static void
put_path(struct pcep_builder *b, const struct answer *answer, const struct path_result *path)
{
	const struct demand *demand = answer->demand;

	(demand->request.algorithm.is_set ? route_put_with_algorithms : route_put_computed)(
		b, answer->graph, path, demand->request.destination.addr.family);
	/* RFC 5541 section 3.3 */
	if (answer->to->flags & PCEP_RP_SUPPLY_OF)
		pcep_put_objective(b, demand->objective_function);
	if (demand->split.max_paths)
		pcep_put_bandwidth(b, answer_bandwidth(path->bandwidth));
	put_computed_metrics(b, owed_metrics(answer, path), &path->trace);
}

static bool
write_paths(struct pcep_builder b, const struct peer *peer, const struct answer *answer,
	    bool with_ignored)
{
	put_heading(&b, answer);
	put_groups(&b, answer);
	if (with_ignored)
		put_ignored(&b, answer->demand);
	for (size_t i = 0; i < answer->path_count; i++)
		put_path(&b, answer, &answer->paths[i]);
	monitor_put_answer(&b, peer, &answer->to->probe);
	return pcep_end(&b);
}

/* Returns whether the request only asked how long it would take, and so has its answer now. */
static bool
answer_probe(struct peer *peer, const struct answer *answer)
{
	const struct reply_to *to = answer->to;

	monitor_note_answer(peer, &to->probe);
	if (to->probe.is_out_of_band)
		monitor_reply(
			peer, &to->probe,
			&(struct pcep_object){ .rp = { to->flags & PCEP_RP_PRIORITY, to->id } });
	return to->probe.is_out_of_band;
}

/* Returning the ignored objects is a courtesy, which must not cost the path. */
bool
answer_paths(struct peer *peer, const struct answer *answer)
{
	return answer_probe(peer, answer) ||
	       write_paths(peer_begin(peer, PCEP_MSG_PCREP), peer, answer,
			   !peer->dialect->fails_on_unasked_objects) ||
	       write_paths(peer_begin(peer, PCEP_MSG_PCREP), peer, answer, false);
}

bool
answer_fits(const struct peer *peer, const struct answer *answer)
{
	struct writer scratch = { 0 };
	bool fits = write_paths(pcep_begin(&scratch, PCEP_MSG_PCREP), peer, answer, false);

	wr_free(&scratch);
	return fits;
}

static unsigned
stated_constraints(const struct demand *demand)
{
	unsigned constraints = demand->membership_count ? PATH_DIVERSITY : 0;

	for (size_t i = 0; i < demand->stated_count; i++)
		constraints |= demand->stated[i].constraints;
	return constraints;
}

/* The limit on segments may come from the session or the topology, and not from an object. */
static bool
owes_depth_metric(const struct peer *peer, const struct answer *answer)
{
	return answer->conflict & PATH_DEPTH & ~stated_constraints(answer->demand) &&
	       answer->source != TED_NONE && !peer->dialect->fails_on_unasked_objects;
}

/* A link's own MSD overrides that of its node (RFC 8664 section 5.1). */
static uint64_t
least_msd(const struct answer *answer)
{
	const struct ted_graph *graph = answer->graph;
	const struct path_request *request = &answer->demand->request;
	uint64_t of_node = path_msd(graph, request, answer->source), least = TED_NO_MSD;

	if (request->setup == PATH_SRV6)
		return of_node;
	ted_each_arc(arc, graph, TED_FORWARD, answer->source) {
		uint64_t of_link = graph->links[arc->link].msd;

		least = MIN(least, of_link == TED_NO_MSD ? of_node : of_link);
	}
	return least;
}

/* RFC 9933 section 5.2 wants the algorithm back, whatever is to blame. */
static unsigned
unmet_constraints(const struct answer *answer)
{
	unsigned unmet = answer->conflict;

	if (answer->failure == PATH_NO_INCLUSION_HOP)
		unmet |= PATH_INCLUDES;
	if (answer->demand->request.algorithm.is_set)
		unmet |= PATH_ALGORITHM;
	return unmet & stated_constraints(answer->demand);
}

static uint32_t
vector_of(const struct answer *answer)
{
	unsigned unmet = unmet_constraints(answer);

	return answer->vector | (unmet & PATH_DIVERSITY ? PCEP_VECTOR_NO_DISJOINT_PATH : 0) |
	       (unmet & PATH_SPLIT ? PCEP_VECTOR_NO_LOAD_BALANCING : 0);
}

static void
put_unmet(struct pcep_builder *b, const struct answer *answer, unsigned unmet, bool adds_depth)
{
	const struct demand *demand = answer->demand;

	if (unmet & PATH_DIVERSITY)
		put_groups(b, answer);
	for (size_t rank = 0; rank <= COUNT_OF(attribute_order); rank++) {
		for (size_t i = 0; i < demand->stated_count; i++)
			if (demand->stated[i].constraints & unmet &&
			    rank_of(demand->stated[i].object_class) == rank)
				put_stated(b, &demand->stated[i]);
		if (adds_depth && rank == rank_of(PCEP_OBJ_METRIC))
			pcep_put_metric(b, PCEP_METRIC_SID_DEPTH, PCEP_METRIC_BOUND,
					(float)least_msd(answer));
	}
}

/* RFC 5440 section 7.5: with the C flag, the objects that could not be met follow. */
static bool
write_no_path(struct peer *peer, const struct answer *answer, bool with_reasons)
{
	struct pcep_builder b = peer_begin(peer, PCEP_MSG_PCREP);
	unsigned unmet = with_reasons ? unmet_constraints(answer) : 0;
	bool adds_depth = with_reasons && owes_depth_metric(peer, answer);

	put_heading(&b, answer);
	pcep_put_no_path(&b, path_failure_info(answer->failure)->nature,
			 unmet || adds_depth ? PCEP_NO_PATH_UNMET : 0, vector_of(answer));
	put_unmet(&b, answer, unmet, adds_depth);
	monitor_put_answer(&b, peer, &answer->to->probe);
	return pcep_end(&b);
}

void
answer_no_path(struct peer *peer, const struct answer *answer)
{
	if (!answer_probe(peer, answer) && !write_no_path(peer, answer, true))
		write_no_path(peer, answer, false);
}

void
answer_bare_no_path(struct peer *peer, const struct pcep_request *request)
{
	struct pcep_builder b = peer_begin(peer, PCEP_MSG_PCREP);

	pcep_put_rp(&b, 0, request->rp->rp.id, request->setup_type);
	pcep_put_no_path(&b, 0, 0, 0);
	pcep_end(&b);
}
