/*
 * Label-setting search over several criteria.  Each node keeps the partial paths that no other
 * beats in all of them, and they are extended in the order of the least cost they can end with,
 * so the first to reach the destination is the best.
 */
#include "algo/search/search.h"

static bool
has_as_many_ways_on(const struct partial *a, const struct partial *b)
{
	if (a->entry != TED_NONE &&
	    (a->entry != b->entry || (a->labels && a->labels != b->labels) ||
	     (a->back_labels && a->back_labels != b->back_labels)))
		return false;
	return progress_covers(&a->progress, &b->progress) &&
	       a->depth_limit - a->segments >= b->depth_limit - b->segments;
}

/* Whether every continuation of `b` is matched by the same continuation of `a`. */
static inline bool
beats(const struct query *query, const struct partial *a, const uint64_t *a_cost,
      const struct partial *b, const uint64_t *b_cost)
{
	for (unsigned i = 0; i < query->criterion_count; i++)
		if (a_cost[i] > b_cost[i])
			return false;
	return has_as_many_ways_on(a, b) &&
	       (a->segments != b->segments ? a->segments < b->segments
					   : a->adjacencies <= b->adjacencies);
}

bool
partials_beat(const struct search *search, const struct query *query, const struct partial *partial,
	      const uint64_t *cost)
{
	const struct partial *all = search->partials.items;

	for (uint32_t rival = search->corridor[partial->node].partials; rival != TED_NONE;
	     rival = all[rival].next)
		if (beats(query, &all[rival], partials_cost(search, query, rival), partial, cost))
			return true;
	return false;
}

/*
 * Among equal costs: fewest segments, counting the one still needed; then fewest adjacency SIDs,
 * since node SIDs are protected and outlive a router's restart; then nearest the destination.
 */
static uint32_t
rank_of(const struct query *query, const struct partial *partial, uint64_t to_go, uint64_t promise)
{
	bool is_unfinished = partial->node != query->ends.destination;
	uint32_t remoteness = is_unfinished ? 1 + (uint32_t)(to_go / (promise / 254 + 1)) : 0;

	return (uint32_t)(partial->segments + (is_unfinished && !partial->progress.packing.room))
		       << 20 |
	       (uint32_t)partial->adjacencies << 8 | remoteness;
}

static void
drop_beaten(struct search *search, const struct query *query, const struct partial *partial,
	    const uint64_t *cost)
{
	for (uint32_t *link = &search->corridor[partial->node].partials; *link != TED_NONE;) {
		struct partial *rival = &search->partials.items[*link];

		rival->is_beaten =
			beats(query, partial, cost, rival, partials_cost(search, query, *link));
		if (rival->is_beaten)
			*link = rival->next;
		else
			link = &rival->next;
	}
}

static bool
make_room(struct search *search, const struct query *query)
{
	size_t count = search->partials.count + 1;
	size_t size = sizeof(struct partial) + sizeof(struct heap_entry) +
		      query->criterion_count * sizeof(uint64_t);

	return (!search->memory_limit || count * size <= search->memory_limit) &&
	       vec_reserve(&search->frontier, search->frontier.count + 1) &&
	       vec_reserve(&search->partials, count) &&
	       vec_reserve(&search->costs, count * query->criterion_count);
}

bool
partials_offer(struct search *search, const struct query *query, const struct partial *partial,
	       const uint64_t *cost)
{
	struct corridor_node *place = &search->corridor[partial->node];
	uint32_t index = (uint32_t)search->partials.count;
	uint64_t to_go, promise;

	if (!corridor_allows(search, query, partial->node, partial->progress.leg, cost) ||
	    partials_beat(search, query, partial, cost))
		return true;
	if (!make_room(search, query))
		return false;
	drop_beaten(search, query, partial, cost);
	search->partials.items[search->partials.count++] = *partial;
	search->partials.items[index].next = place->partials;
	criteria_copy(query, &search->costs.items[(size_t)index * query->criterion_count], cost);
	place->partials = index;
	to_go = corridor_to_go(search, query, partial->node, partial->progress.leg, 0);
	promise = cost[0] + to_go;
	heap_push(&search->frontier, promise, rank_of(query, partial, to_go, promise), index);
	return true;
}

static bool
retrace(struct search *search, const struct query *query, uint32_t last)
{
	const struct partial *all = search->partials.items;
	size_t count = 0;

	for (const struct partial *p = &all[last]; p->parent != TED_NONE; p = &all[p->parent])
		count++;
	if (!vec_reserve(&search->steps, count))
		return false;
	search->steps.count = count;
	for (const struct partial *p = &all[last]; p->parent != TED_NONE; p = &all[p->parent])
		search->steps.items[--count] = p->step;
	search->cost = partials_cost(search, query, last)[0];
	return true;
}

/* At a limit, the best of the paths that have arrived and were still waiting for their turn. */
static enum search_status
give_up(struct search *search, const struct query *query, enum search_status status)
{
	uint32_t best = search->corridor[query->ends.destination].partials;

	for (uint32_t rival = best; rival != TED_NONE; rival = search->partials.items[rival].next)
		if (partials_cost(search, query, rival)[0] < partials_cost(search, query, best)[0])
			best = rival;
	return best != TED_NONE && retrace(search, query, best) ? SEARCH_UNPROVEN : status;
}

enum search_status
partials_run(struct search *search, const struct query *query, partials_extend *extend)
{
	static const uint64_t nothing[QUERY_MAX_CRITERIA];
	struct partial start = { .node = query->ends.source,
				 .parent = TED_NONE,
				 .entry = TED_NONE,
				 .progress = progress_at_source(query) };

	search->partials.count = search->frontier.count = 0;
	if (!partials_offer(search, query, &start, nothing))
		return SEARCH_TOO_LARGE;
	for (unsigned rounds = 0; search->frontier.count;) {
		uint32_t index = heap_pop(&search->frontier).item;
		const struct partial *partial = &search->partials.items[index];

		if (partial->is_beaten)
			continue;
		if (partial->node == query->ends.destination)
			return retrace(search, query, index) ? SEARCH_FOUND : SEARCH_TOO_LARGE;
		if (!extend(search, query, index))
			return give_up(search, query, SEARCH_TOO_LARGE);
		if (++rounds % 16 == 0 && search_must_stop(search))
			return give_up(search, query, SEARCH_TIMED_OUT);
	}
	return SEARCH_NONE;
}
