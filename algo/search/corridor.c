/*
 * The nodes that an answer can pass, each with its exact distance to the destination.
 *
 * One backward A* for each criterion keeps the nodes through which some path stays within
 * that limit.  An answer passes only nodes that all of them keep, so each looks only at what the
 * one before it left.
 */
#include "algo/search/search.h"

static void
narrow(struct search *search, const struct query *query, unsigned which, bool is_first)
{
	const struct criterion *criterion = &query->criteria[which];
	struct visit *visits = search->visits[TED_BACKWARD];
	heap_t *queue = &search->queues[TED_BACKWARD];
	uint32_t stamp = ++search->stamp, wider = search->corridor_stamp;

	queue->count = 0;
	visits[query->ends.destination] = (struct visit){ 0, stamp, TED_NONE };
	heap_push(queue, 0, 0, query->ends.destination);
	while (queue->count) {
		uint32_t node = heap_pop(queue).item;

		if (search->corridor[node].stamp == stamp)
			continue;
		search->corridor[node] = (struct corridor_node){ stamp, TED_NONE };
		search->to_go.items[(size_t)node * query->criterion_count + which] =
			visits[node].cost;
		ted_each_arc(arc, query->graph, TED_BACKWARD, node) {
			struct visit *before = &visits[arc->node];
			uint64_t cost, whole;

			if ((is_first ? search->corridor[arc->node].stamp == stamp
				      : search->corridor[arc->node].stamp != wider) ||
			    !query_admits(query, arc))
				continue;
			cost = visits[node].cost + criterion_of_link(query, criterion, arc);
			if (before->stamp == stamp && before->cost <= cost)
				continue;
			whole = cost + compass_at_least(&search->compasses[which],
							query->ends.source, arc->node);
			if (whole > search->limits[which])
				continue;
			*before = (struct visit){ cost, stamp, arc->link };
			heap_push(queue, whole, 0, arc->node);
		}
	}
	search->corridor_stamp = stamp;
}

/* Include hops lead away from the shortest way, and the estimates tell by how much at least. */
static void
post_signs(struct search *search, const struct query *query, unsigned which)
{
	struct signpost ahead = { query->ends.destination, 0 };

	for (size_t leg = query->request->include_count; leg-- > 0;) {
		uint32_t node = query->places->waypoints.items[leg];

		if (node != TED_NONE)
			ahead = (struct signpost){
				node, ahead.rest + compass_at_least(&search->compasses[which], node,
								    ahead.node)
			};
		search->signposts.items[leg * query->criterion_count + which] = ahead;
	}
}

enum search_status
corridor_lay(struct search *search, const struct query *query, uint64_t limit)
{
	unsigned count = query->criterion_count;

	if (!search->corridor)
		search->corridor = calloc(search->node_capacity, sizeof(*search->corridor));
	if (!search->corridor || !vec_reserve(&search->to_go, search->node_capacity * count) ||
	    !vec_reserve(&search->signposts, query->request->include_count * count))
		return SEARCH_TOO_LARGE;
	/* The goal goes last, when a corridor without a limit is already narrow. */
	for (unsigned i = 1; i <= count; i++) {
		unsigned which = i % count;

		search->limits[which] =
			MIN(query->criteria[which].limit, which ? QUERY_UNLIMITED : limit);
		if (!compass_init(&search->compasses[which], query, &query->criteria[which]))
			return SEARCH_TOO_LARGE;
		post_signs(search, query, which);
		narrow(search, query, which, i == 1);
		if (search->corridor[query->ends.source].stamp != search->corridor_stamp)
			return SEARCH_NONE;
	}
	return SEARCH_FOUND;
}
