/*
 * Label-setting search over several criteria.  Each node keeps the partial paths that no other
 * beats in all of them, and they are extended in the order of the least cost they can end with,
 * so the first to reach the destination is the best.
 */
#include "algo/search/search.h"
#include "base/clock.h"

/* About 400 MiB for each thread, at worst. */
#define MAX_PARTIALS ((size_t)1 << 22)

/* Whether every continuation of `b` is matched by the same continuation of `a`. */
static bool
beats(const struct search *search, const struct partial *a, const struct partial *b)
{
	if (a->drawn & ~b->drawn)
		return false;
	if (a->entry != TED_NONE && (a->entry != b->entry || (a->labels && a->labels != b->labels)))
		return false;
	for (unsigned metric = 0; metric < TED_ARC_METRICS; metric++)
		if (search->tracked >> metric & 1 && a->cost[metric] > b->cost[metric])
			return false;
	if (a->depth_limit - a->segments < b->depth_limit - b->segments)
		return false;
	return a->segments != b->segments ? a->segments < b->segments
					  : a->adjacencies <= b->adjacencies;
}

bool
partials_beat(const struct search *search, const struct partial *partial)
{
	const struct partial *all = search->partials.items;

	for (uint32_t rival = search->corridor[partial->node].partials; rival != TED_NONE;
	     rival = all[rival].next)
		if (beats(search, &all[rival], partial))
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

	return (uint32_t)(partial->segments + is_unfinished) << 20 |
	       (uint32_t)partial->adjacencies << 8 | remoteness;
}

bool
partials_offer(struct search *search, const struct query *query, const struct partial *partial)
{
	struct corridor_node *place = &search->corridor[partial->node];
	uint32_t index = (uint32_t)search->partials.count;
	uint64_t to_go = place->to_go[query->objective];
	uint64_t promise = partial->cost[query->objective] + to_go;

	if (!corridor_allows(search, partial->node, partial->cost) ||
	    partials_beat(search, partial))
		return true;
	for (uint32_t *link = &place->partials; *link != TED_NONE;) {
		struct partial *rival = &search->partials.items[*link];

		rival->is_beaten = beats(search, partial, rival);
		if (rival->is_beaten)
			*link = rival->next;
		else
			link = &rival->next;
	}
	if (index == MAX_PARTIALS || !vec_reserve(&search->frontier, search->frontier.count + 1) ||
	    !vec_push(&search->partials, *partial))
		return false;
	search->partials.items[index].next = place->partials;
	place->partials = index;
	heap_push(&search->frontier, promise, rank_of(query, partial, to_go, promise), index);
	return true;
}

static enum search_status
retrace(struct search *search, const struct query *query, const struct partial *last)
{
	const struct partial *all = search->partials.items;
	size_t count = 0;

	for (const struct partial *p = last; p->parent != TED_NONE; p = &all[p->parent])
		count++;
	if (!vec_reserve(&search->steps, count))
		return SEARCH_TOO_LARGE;
	search->steps.count = count;
	for (const struct partial *p = last; p->parent != TED_NONE; p = &all[p->parent])
		search->steps.items[--count] = p->step;
	search->cost = last->cost[query->objective];
	return SEARCH_FOUND;
}

enum search_status
partials_run(struct search *search, const struct query *query, partials_extend *extend)
{
	struct partial start = { .node = query->ends.source,
				 .parent = TED_NONE,
				 .entry = TED_NONE };

	search->partials.count = search->frontier.count = 0;
	if (!partials_offer(search, query, &start))
		return SEARCH_TOO_LARGE;
	for (unsigned round = 1; search->frontier.count; round++) {
		uint32_t index = heap_pop(&search->frontier).item;
		const struct partial *partial = &search->partials.items[index];

		if (round % 16 == 0 && clock_ms() > search->deadline)
			return SEARCH_TIMED_OUT;
		if (partial->is_beaten)
			continue;
		if (partial->node == query->ends.destination)
			return retrace(search, query, partial);
		if (!extend(search, query, index))
			return SEARCH_TOO_LARGE;
	}
	return SEARCH_NONE;
}
