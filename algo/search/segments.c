/* The best list of SR segments; algo/search/sr/sr.h has the design. */
#include "algo/search/sr/sr.h"

/* Where the head end sets no limit: as many as one PCEP message holds. */
#define DEEPEST_STACK 4000
#define DEEPEST_SRV6_LIST 127 /* RFC 8754 section 2: the most that a routing header holds */

/* RFC 8664 section 5.1: the link's MSD, else the node's, else the session's. */
uint16_t
sr_head_limit(const struct query *query, uint32_t link)
{
	bool is_srv6 = query->request->setup == PATH_SRV6;
	uint64_t limit = MIN(query->max_segments, is_srv6 ? DEEPEST_SRV6_LIST : DEEPEST_STACK), msd;

	if (query->request->ignores_msd)
		return (uint16_t)limit;
	msd = is_srv6 || link == TED_NONE ? TED_NO_MSD : query->graph->links[link].msd;
	if (msd == TED_NO_MSD)
		msd = path_msd(query->graph, query->request, query->ends.source);
	return (uint16_t)MIN(msd, limit);
}

/* In a tie the list with fewer adjacencies wins, and so does an emptier container. */
static unsigned
tie_weight(struct path_step step)
{
	return (step.srv6 ? 1U : 0U) + (step.sid ? 0U : 1U);
}

struct partial
sr_extend(const struct stem *stem, const struct landing *landing, struct path_step step)
{
	return (struct partial){
		.step = step,
		.progress = landing->at.progress,
		.node = landing->node,
		.parent = stem->index,
		.entry = landing->at.entry,
		.segments = (uint16_t)(stem->from.segments + !step.srv6),
		.adjacencies = (uint16_t)(stem->from.adjacencies + tie_weight(step)),
		.depth_limit = landing->at.depth_limit,
	};
}

bool
sr_offer(const struct stem *stem, const struct partial *next, const uint64_t *cost)
{
	const struct query *query = stem->query;
	bool has_arrived = next->node == query->ends.destination;
	bool needs_more = !has_arrived && !next->progress.packing.room;

	/* Branches that each leave few wishes unmet may leave too many together. */
	if (has_arrived && query->is_guided && !progress_is_complete(query, &next->progress))
		return true;
	/* The next segment must know by which port its packets arrive. */
	return next->entry == TED_AMBIGUOUS || next->segments + needs_more > next->depth_limit ||
	       partials_offer(stem->search, stem->query, next, cost);
}

bool
sr_park(const struct stem *stem, const struct partial *next, const uint64_t *cost,
	struct stem *parked)
{
	struct search *search = stem->search;
	size_t index = search->partials.count, width = stem->query->criterion_count;

	if ((search->memory_limit && index * sizeof(*next) > search->memory_limit) ||
	    !vec_reserve(&search->costs, (index + 1) * width) ||
	    !vec_push(&search->partials, *next))
		return false;
	criteria_copy(stem->query, &search->costs.items[index * width], cost);
	*parked = (struct stem){ search, stem->query, *next, (uint32_t)index };
	return true;
}

static bool
offer_routed_sids(const struct stem *stem, const struct landing *root)
{
	bool is_srv6 = stem->query->request->setup == PATH_SRV6;

	if (!fan_spread(stem, root, false))
		return false;
	vec_each(node, &stem->search->segments->reached) {
		struct landing landing;

		fan_landing(stem, *node, &landing);
		if (is_srv6 ? !srv6_offer_ends(stem, &landing) || !srv6_offer_links(stem, &landing)
			    : !mpls_offer_node_sid(stem, &landing))
			return false;
	}
	return anycast_offer(stem, root);
}

static bool
extend_by_segments(struct search *search, const struct query *query, uint32_t index)
{
	struct stem stem = { search, query, search->partials.items[index], index };
	struct landing root;

	landing_of_stem(&stem, &root);
	if (sr_admits_protection(query->request, true) && !offer_routed_sids(&stem, &root))
		return false;
	return query->request->setup == PATH_SRV6 ? srv6_offer_links(&stem, &root)
						  : mpls_offer_adjacencies(&stem, &root);
}

static bool
make_room(struct segment_memory *memory, const struct query *query)
{
	const struct ted_graph *graph = query->graph;
	size_t slots = (size_t)graph->node_count + (graph->matrix_count ? graph->link_count : 0);

	if (!vec_reserve(&memory->slots, slots) ||
	    !vec_reserve(&memory->reached, graph->node_count) ||
	    !vec_reserve(&memory->worst, slots * query->criterion_count))
		return false;
	while (memory->slots.count < slots)
		memory->slots.items[memory->slots.count++].stamp = 0;
	return true;
}

void
segment_memory_free(struct segment_memory *memory)
{
	if (!memory)
		return;
	vec_free(&memory->slots);
	vec_free(&memory->worst);
	vec_free(&memory->reached);
	vec_free(&memory->anycast);
	vec_free(&memory->splits);
	vec_free(&memory->members);
	vec_free(&memory->outcomes);
	ted_ruler_free(&memory->to_destination);
	ted_ruler_free(&memory->to_segment_end);
	vec_free(&memory->spots);
	vec_free(&memory->ways);
	free(memory);
}

bool
sr_prepare(struct search *search)
{
	if (!search->segments)
		search->segments = calloc(1, sizeof(*search->segments));
	return search->segments != NULL;
}

enum search_status
search_segments(struct search *search, const struct query *query, uint64_t limit)
{
	enum search_status status;

	if (query->request->setup == PATH_SRV6 && !query->graph->srv6)
		return SEARCH_NONE;
	if (!make_room(search->segments, query) || !anycast_prepare(search, query))
		return SEARCH_TOO_LARGE;
	status = corridor_lay(search, query, limit);
	if (status == SEARCH_FOUND)
		status = partials_run(search, query, extend_by_segments);
	/* A long run of anycast SIDs gives up at the deadline as if it had no room. */
	return status == SEARCH_TOO_LARGE && search_must_stop(search) ? SEARCH_TIMED_OUT : status;
}
