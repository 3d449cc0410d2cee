/*
 * The best path of links under any criteria and progress, and through connectivity matrices.
 *
 * A path with a loop is beaten by its own start, unless it has made progress meanwhile, or comes
 * back to a node with a matrix by another port: that may be the only way to the port it needs.
 */
#include "algo/search/search.h"

/* The way back is no choice of ours, so the node takes its first entry.  NULL if that is closed. */
static const struct ted_turn *
turn_back(const struct query *query, const struct partial *from, uint32_t link)
{
	uint32_t in = query_reverse(query, link)->link,
		 out = query_reverse(query, from->entry)->link;
	uint32_t count;
	const struct ted_turn *turn = ted_turns_between(query->graph, in, out, &count);

	return count && turn_is_open(query, turn, in, NULL, out) &&
			       ted_labels_meet(turn->to_labels, query->graph->links[out].labels,
					       from->back_labels)
		       ? turn
		       : NULL;
}

static bool
cross_matrix(const struct query *query, const struct partial *from, struct partial *next,
	     uint64_t *cost)
{
	const struct ted_turn *turn = next->step.turn, *back = NULL;

	if (!turn_is_open(query, turn, from->entry, from->labels, next->step.link))
		return false;
	if (query->request->is_bidirectional) {
		back = turn_back(query, from, next->step.link);
		if (!back)
			return false;
		next->back_labels = back->from_labels;
	}
	/* Under SR no label is chosen for the link, so its two ends need not agree on one. */
	if (query->request->setup == PATH_RSVP_TE)
		next->labels = turn->to_labels;
	criteria_add_turn(query, turn, back, cost);
	return progress_take_turn(query, turn, back, &next->progress);
}

static bool
offer_link(struct search *search, const struct query *query, uint32_t index,
	   const struct ted_turn *turn, const struct ted_arc *arc)
{
	const struct partial *from = &search->partials.items[index];
	struct partial next = {
		.step = { .link = arc->link, .turn = turn },
		.progress = from->progress,
		.node = arc->node,
		.parent = index,
		.entry = entry_into(query, arc->node, arc->link),
	};
	uint64_t cost[QUERY_MAX_CRITERIA] = { 0 };

	criteria_copy(query, cost, partials_cost(search, query, index));
	if ((turn && !cross_matrix(query, from, &next, cost)) ||
	    !progress_take_link(query, arc, &next.progress))
		return true;
	criteria_add_link(query, arc, cost);
	return partials_offer(search, query, &next, cost);
}

static bool
extend_by_links(struct search *search, const struct query *query, uint32_t index)
{
	/* Copies: offering may move the array. */
	uint32_t node = search->partials.items[index].node,
		 entry = search->partials.items[index].entry;

	ted_each_arc(arc, query->graph, TED_FORWARD, node) {
		const struct ted_turn *turns = NULL;
		uint32_t count = 1;

		if (!query_admits(query, arc))
			continue;
		if (entry != TED_NONE)
			turns = ted_turns_between(query->graph, entry, arc->link, &count);
		for (uint32_t i = 0; i < count; i++)
			if (!offer_link(search, query, index, turns ? &turns[i] : NULL, arc))
				return false;
	}
	return true;
}

enum search_status
search_bounded(struct search *search, const struct query *query, uint64_t limit)
{
	enum search_status status = corridor_lay(search, query, limit);

	return status == SEARCH_FOUND ? partials_run(search, query, extend_by_links) : status;
}
