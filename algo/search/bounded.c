/*
 * The least-cost path under bounds on any metrics, and through connectivity matrices.
 *
 * A path with a loop is beaten by its own start, unless it comes back to a node with a matrix by
 * another port: that may be the only way to the port it needs.
 */
#include "algo/search/search.h"

static bool
offer_link(struct search *search, const struct query *query, uint32_t index,
	   const struct ted_turn *turn, const struct ted_arc *arc)
{
	const struct partial *from = &search->partials.items[index];
	struct partial next = {
		.step = { .link = arc->link, .turn = turn },
		.node = arc->node,
		.parent = index,
		.drawn = from->drawn,
		.entry = entry_into(query, arc->node, arc->link),
		/* Under SR no label is chosen for the link, so its two ends need not agree on one.
		 */
		.labels = turn && query->request->setup == PATH_RSVP_TE ? turn->to_labels : NULL,
	};

	if (turn && (!turn_is_open(query, turn, from->entry, from->labels, arc->link) ||
		     !query_draw(query, turn->resource, &next.drawn)))
		return true;
	if (!query_draw_link(query, arc->link, &next.drawn))
		return true;
	for (unsigned metric = 0; metric < TED_ARC_METRICS; metric++)
		next.cost[metric] = from->cost[metric] + (turn ? turn->metric[metric] : 0) +
				    arc->metric[metric];
	return partials_offer(search, query, &next);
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
