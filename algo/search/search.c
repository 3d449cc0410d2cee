#include "algo/search/search.h"

#include <string.h>

#include "algo/search/sr/sr.h"

static void
free_node_arrays(struct search *search)
{
	free(search->visits[TED_FORWARD]);
	free(search->visits[TED_BACKWARD]);
	free(search->corridor);
	segment_memory_free(search->segments);
	memset(search->visits, 0, sizeof(search->visits));
	search->corridor = NULL;
	search->segments = NULL;
	search->node_capacity = 0;
}

bool
search_prepare(struct search *search, const struct ted_graph *graph)
{
	size_t nodes = graph->node_count, pushes = (size_t)graph->link_count + 1;

	/* Start afresh long before the stamps wrap; no one computation uses half of them. */
	if (nodes > search->node_capacity || search->stamp > UINT32_MAX / 2) {
		free_node_arrays(search);
		search->stamp = 0;
		search->visits[TED_FORWARD] = calloc(nodes, sizeof(struct visit));
		search->visits[TED_BACKWARD] = calloc(nodes, sizeof(struct visit));
		if (!search->visits[TED_FORWARD] || !search->visits[TED_BACKWARD])
			return false;
		search->node_capacity = nodes;
	}
	/* A search settles a node once, so it pushes at most once for each link. */
	return vec_reserve(&search->queues[TED_FORWARD], pushes) &&
	       vec_reserve(&search->queues[TED_BACKWARD], pushes) &&
	       vec_reserve(&search->stack, pushes) && vec_reserve(&search->steps, 2 * nodes);
}

void
search_free(struct search *search)
{
	free_node_arrays(search);
	vec_free(&search->queues[TED_FORWARD]);
	vec_free(&search->queues[TED_BACKWARD]);
	vec_free(&search->stack);
	places_free(&search->places);
	vec_free(&search->to_go);
	vec_free(&search->signposts);
	vec_free(&search->costs);
	vec_free(&search->partials);
	vec_free(&search->frontier);
	tradeoff_free(&search->tradeoff);
	vec_free(&search->steps);
}

static uint64_t
answer_cost(const struct search *search, const struct query *query,
	    const struct criterion *criterion)
{
	uint64_t sum = 0;

	vec_each(step, &search->steps)
		sum += criterion_of_link(query, criterion, ted_link_arc(query->graph, step->link));
	return sum;
}

/* The first criterion whose limit the answer breaks, or NULL. */
static const struct criterion *
broken_limit(const struct search *search, const struct query *query)
{
	for (unsigned i = 0; i < query->criterion_count; i++)
		if (query->criteria[i].limit != QUERY_UNLIMITED &&
		    answer_cost(search, query, &query->criteria[i]) > query->criteria[i].limit)
			return &query->criteria[i];
	return NULL;
}

static bool
answer_crosses_matrix(const struct search *search, const struct query *query)
{
	for (size_t i = 1; query->graph->matrix_count && i < search->steps.count; i++)
		if (query->graph->nodes[query->graph->links[search->steps.items[i].link].source]
			    .matrix)
			return true;
	return false;
}

typedef enum search_status limited_search(struct search *, const struct query *, uint64_t limit);

/*
 * The answer costs no less than that of the search before, and mostly just that.  A narrow
 * corridor is quick to search, so it is widened only when it holds none.
 */
static enum search_status
widen(struct search *search, const struct query *query, limited_search *run)
{
	uint64_t least = search->cost;
	const uint64_t limits[] = { least, least + least / 16 + 1, least + least / 4 + 2,
				    2 * least + 4, QUERY_UNLIMITED };
	enum search_status status = SEARCH_NONE;

	for (size_t i = 0; status == SEARCH_NONE && i < COUNT_OF(limits); i++)
		status = run(search, query, limits[i]);
	return status;
}

static bool
follows_progress(const struct query *query)
{
	return query->is_guided || query->scarce_count;
}

static bool
suits_tradeoff(const struct query *query, const struct criterion *bound)
{
	return bound != &query->criteria[0] && criterion_is_in_arcs(bound) &&
	       criterion_is_in_arcs(&query->criteria[0]) && !follows_progress(query);
}

/* The best path under the filter and at most one bound: the only one, or the first that binds. */
static enum search_status
search_relaxed(struct search *search, const struct query *query)
{
	const struct criterion *bound = &query->criteria[1];

	if (query->criterion_count != 2 || !suits_tradeoff(query, bound)) {
		enum search_status status = search_cheapest(search, query);

		bound = status == SEARCH_FOUND ? broken_limit(search, query) : NULL;
		if (!bound || !suits_tradeoff(query, bound))
			return status;
	}
	return search_tradeoff(search, query, bound->metric, bound->limit);
}

static enum search_status
limit_reached(const struct search *search)
{
	return search_must_stop(search) ? SEARCH_TIMED_OUT : SEARCH_TOO_LARGE;
}

/* The relaxed search proves that there may be an answer, and often finds it. */
static enum search_status
search_links(struct search *search, const struct query *query)
{
	enum search_status status = search_relaxed(search, query);
	const struct criterion *broken;
	bool is_sure;

	if (status != SEARCH_FOUND && status != SEARCH_UNPROVEN)
		return status;
	broken = broken_limit(search, query);
	is_sure = !broken && !follows_progress(query) && !answer_crosses_matrix(search, query);
	if (status == SEARCH_UNPROVEN)
		return is_sure ? status : limit_reached(search);
	if (broken == &query->criteria[0] && criterion_is_in_arcs(broken))
		return SEARCH_NONE;
	if (broken)
		return search_bounded(search, query, QUERY_UNLIMITED);
	if (criterion_is_in_arcs(&query->criteria[0]))
		return is_sure ? SEARCH_FOUND : widen(search, query, search_bounded);
	return search_bounded(search, query,
			      is_sure ? answer_cost(search, query, &query->criteria[0])
				      : QUERY_UNLIMITED);
}

/* The short cut finds the cheapest path by itself, unless that lies far from the shortest. */
static enum search_status
search_lists(struct search *search, const struct query *query)
{
	enum tight_outcome outcome;

	if (!sr_prepare(search))
		return SEARCH_TOO_LARGE;
	outcome = tight_find(search, query, false);
	if (outcome == TIGHT_UNKNOWN) {
		enum search_status status = search_links(search, query);

		if (status != SEARCH_FOUND)
			return status == SEARCH_UNPROVEN ? limit_reached(search) : status;
		outcome = tight_find(search, query, true);
	}
	return outcome == TIGHT_STACK ? SEARCH_FOUND : widen(search, query, search_segments);
}

enum search_status
search_best(struct search *search, const struct query *query)
{
	return query->request->setup == PATH_RSVP_TE ? search_links(search, query)
						     : search_lists(search, query);
}
