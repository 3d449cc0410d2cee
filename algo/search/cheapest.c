/*
 * The least-cost path under the link filter: A*, aimed by the graph's distance estimates.
 * Equal paths are settled by the order of the arcs, so the same way on every run.
 */
#include "algo/search/search.h"

static bool
improves(const struct visit *visit, uint32_t stamp, uint64_t cost)
{
	return visit->stamp != stamp || cost < visit->cost;
}

static void
add_step(struct search *search, uint32_t link)
{
	search->steps.items[search->steps.count++] = (struct path_step){ .link = link };
}

/* Sets the steps to the forward search's path as far as `node`. */
static void
retrace_to_source(struct search *search, const struct query *query, uint32_t node)
{
	struct path_step *steps = search->steps.items;

	search->steps.count = 0;
	while (node != query->ends.source) {
		uint32_t link = search->visits[TED_FORWARD][node].link;

		add_step(search, link);
		node = query->graph->links[link].source;
	}
	for (size_t low = 0, high = search->steps.count; low + 1 < high; low++, high--) {
		struct path_step first = steps[low];

		steps[low] = steps[high - 1];
		steps[high - 1] = first;
	}
}

/*
 * With exact distances on the unfiltered graph, a search that the filter does not hinder walks
 * straight down a shortest path.  Nodes as good as the present one go on a stack, and the rest
 * are put in order only if the stack runs out.
 */
struct descent {
	const uint32_t *to_go;
	uint32_t stamp;
	size_t stacked;
	size_t queued; /* those beyond the heap's count are not in order yet */
	size_t flooded, flood_done;
	bool is_connected;
};

static void
descend_from(struct search *search, const struct query *query, struct descent *descent,
	     uint32_t node)
{
	struct visit *visits = search->visits[TED_FORWARD];
	const uint32_t *to_go = descent->to_go;
	uint64_t so_far = visits[node].cost, promise = so_far + to_go[node];

	ted_each_arc(arc, query->graph, TED_FORWARD, node) {
		uint64_t cost = so_far + arc->metric[query->objective];

		if (!improves(&visits[arc->node], descent->stamp, cost) ||
		    !query_admits(query, arc))
			continue;
		visits[arc->node] = (struct visit){ cost, descent->stamp, arc->link };
		if (cost + to_go[arc->node] == promise)
			search->stack.items[descent->stacked++] = arc->node;
		else
			search->queues[TED_FORWARD].items[descent->queued++] =
				(struct heap_entry){ cost + to_go[arc->node], 0, arc->node };
	}
}

/*
 * A destination that is cut off would cost a search of all the rest.  So each setback also takes
 * one step of a flood backward from it.  False if the flood has ended without meeting the search.
 */
static bool
flood(struct search *search, const struct query *query, struct descent *descent)
{
	struct heap_entry *nodes = search->queues[TED_BACKWARD].items;
	struct visit *wet = search->visits[TED_BACKWARD];
	uint32_t node;

	if (descent->is_connected || descent->flood_done == descent->flooded)
		return descent->is_connected;
	node = nodes[descent->flood_done++].item;
	ted_each_arc(arc, query->graph, TED_BACKWARD, node) {
		if (wet[arc->node].stamp == descent->stamp || !query_admits(query, arc))
			continue;
		wet[arc->node].stamp = descent->stamp;
		nodes[descent->flooded++].item = arc->node;
		descent->is_connected |=
			search->visits[TED_FORWARD][arc->node].stamp == descent->stamp;
	}
	return true;
}

/* The most promising node that is left, or TED_NONE. */
static uint32_t
next_node(struct search *search, const struct query *query, struct descent *descent)
{
	heap_t *queue = &search->queues[TED_FORWARD];

	if (descent->stacked)
		return search->stack.items[--descent->stacked];
	if (!flood(search, query, descent))
		return TED_NONE;
	while (queue->count < descent->queued)
		heap_push(queue, queue->items[queue->count].key, 0,
			  queue->items[queue->count].item);
	while (queue->count) {
		struct heap_entry next = heap_pop(queue);

		descent->queued--;
		if (next.key ==
		    search->visits[TED_FORWARD][next.item].cost + descent->to_go[next.item])
			return next.item;
	}
	return TED_NONE;
}

static enum search_status
search_by_table(struct search *search, const struct query *query, const uint32_t *to_go)
{
	struct descent descent = { .to_go = to_go, .stamp = ++search->stamp, .flooded = 1 };
	uint32_t node = query->ends.source;

	search->queues[TED_FORWARD].count = 0;
	search->queues[TED_BACKWARD].items[0].item = query->ends.destination;
	search->visits[TED_BACKWARD][query->ends.destination].stamp = descent.stamp;
	search->visits[TED_FORWARD][node] = (struct visit){ 0, descent.stamp, TED_NONE };
	while (node != query->ends.destination) {
		descend_from(search, query, &descent, node);
		node = next_node(search, query, &descent);
		if (node == TED_NONE)
			return SEARCH_NONE;
	}
	search->cost = search->visits[TED_FORWARD][node].cost;
	retrace_to_source(search, query, node);
	return SEARCH_FOUND;
}

/*
 * Landmarks are looser, so the search runs from both ends, which also finds out at once that an
 * end is cut off.  Both sides use the mean of the two estimates, doubled to stay whole (Ikeda et
 * al., 1994); the best meeting is then final when the two least keys add up to twice its cost.
 */
struct meeting {
	const struct ted_estimate *estimate;
	struct ted_bearings source, destination;
	uint32_t stamp, node;
	uint64_t cost;
};

/* Inlined for each direction, which then costs no test. */
static inline __attribute__((always_inline)) void
reach(struct search *search, struct meeting *meeting, enum ted_direction side, uint32_t node,
      struct visit visit)
{
	const struct ted_bearings *here = &meeting->estimate->bearings[node];
	const struct visit *opposite = &search->visits[!side][node];
	uint64_t to_destination =
		meeting->estimate->scale * ted_bearings_gap(here, &meeting->destination);
	uint64_t from_source = meeting->estimate->scale * ted_bearings_gap(&meeting->source, here);
	uint64_t ahead = side == TED_FORWARD ? to_destination : from_source;
	uint64_t behind = side == TED_FORWARD ? from_source : to_destination;

	search->visits[side][node] = visit;
	if (opposite->stamp == meeting->stamp && visit.cost + opposite->cost < meeting->cost) {
		meeting->cost = visit.cost + opposite->cost;
		meeting->node = node;
	}
	/* The rank is no more than a way to tell a stale entry. */
	if (visit.cost + ahead < meeting->cost)
		heap_push(&search->queues[side], 2 * visit.cost + ahead - behind, visit.link, node);
}

static inline __attribute__((always_inline)) void
settle_next(struct search *search, const struct query *query, struct meeting *meeting,
	    enum ted_direction side)
{
	const struct visit *visits = search->visits[side];
	struct heap_entry next = heap_pop(&search->queues[side]);
	uint64_t so_far = visits[next.item].cost;

	if (next.rank != visits[next.item].link)
		return;
	ted_each_arc(arc, query->graph, side, next.item) {
		uint64_t cost = so_far + arc->metric[query->objective];

		if (improves(&visits[arc->node], meeting->stamp, cost) && query_admits(query, arc))
			reach(search, meeting, side, arc->node,
			      (struct visit){ cost, meeting->stamp, arc->link });
	}
}

/*
 * The halves share no other node: such a node would have been an earlier meeting at no greater
 * cost, and only a strictly cheaper one replaces it.
 */
static void
join_halves(struct search *search, const struct query *query, uint32_t node)
{
	retrace_to_source(search, query, node);
	while (node != query->ends.destination) {
		uint32_t link = search->visits[TED_BACKWARD][node].link;

		add_step(search, link);
		node = ted_link_arc(query->graph, link)->node;
	}
}

static enum search_status
search_by_landmarks(struct search *search, const struct query *query,
		    const struct ted_estimate *estimate)
{
	heap_t *forward = &search->queues[TED_FORWARD], *backward = &search->queues[TED_BACKWARD];
	struct meeting meeting = {
		.estimate = estimate,
		.source = estimate->bearings[query->ends.source],
		.destination = estimate->bearings[query->ends.destination],
		.stamp = ++search->stamp,
		.node = TED_NONE,
		.cost = UINT64_MAX / 2,
	};
	struct visit start = { 0, meeting.stamp, TED_NONE };

	forward->count = backward->count = 0;
	reach(search, &meeting, TED_FORWARD, query->ends.source, start);
	reach(search, &meeting, TED_BACKWARD, query->ends.destination, start);
	while (forward->count && backward->count &&
	       forward->items[0].key + backward->items[0].key < 2 * meeting.cost) {
		if (forward->count <= backward->count)
			settle_next(search, query, &meeting, TED_FORWARD);
		else
			settle_next(search, query, &meeting, TED_BACKWARD);
	}
	if (meeting.node == TED_NONE)
		return SEARCH_NONE;
	search->cost = meeting.cost;
	join_halves(search, query, meeting.node);
	return SEARCH_FOUND;
}

SEARCH_INNER_LOOP enum search_status
search_cheapest(struct search *search, const struct query *query)
{
	const struct ted_estimate *estimate = ted_estimate_of(query->graph, query->objective);

	if (!estimate)
		return SEARCH_TOO_LARGE;
	if (!estimate->table)
		return search_by_landmarks(search, query, estimate);
	return search_by_table(
		search, query,
		&estimate->table[(size_t)query->ends.destination * estimate->node_count]);
}
