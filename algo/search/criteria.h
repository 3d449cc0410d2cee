/* What adds up along a path.  A path's costs are an array with an entry for each criterion. */
#ifndef ALGO_SEARCH_CRITERIA_H
#define ALGO_SEARCH_CRITERIA_H

#include "algo/search/query.h"
#include "ted/estimate.h"

/* The request's bounds, aimed at its objective. */
void criteria_init(struct query *query);

/* What the request minimises. */
struct criterion criterion_of_objective(const struct query *query);

/* Whether that is a CRITERION_BLEND. */
bool criteria_blend(const struct path_request *request, bool has_named_srlg_costs);

/* Makes it the one to minimise.  The one before stays only if it has been given a limit. */
void criteria_aim(struct query *query, struct criterion goal);

uint64_t criterion_of_rare_link(const struct query *query, const struct criterion *criterion,
				const struct ted_arc *arc);

/* `back` is the turn of the way back, for a bidirectional path. */
void criteria_add_turn(const struct query *query, const struct ted_turn *turn,
		       const struct ted_turn *back, uint64_t *cost);

static inline bool
criterion_is_in_arcs(const struct criterion *criterion)
{
	return criterion->kind == CRITERION_METRIC && criterion->metric < TED_ARC_METRICS;
}

/* The query must admit the link. */
static inline uint64_t
criterion_of_link(const struct query *query, const struct criterion *criterion,
		  const struct ted_arc *arc)
{
	return criterion_is_in_arcs(criterion) ? arc->metric[criterion->metric]
					       : criterion_of_rare_link(query, criterion, arc);
}

static inline void
criteria_add_link(const struct query *query, const struct ted_arc *arc, uint64_t *cost)
{
	for (unsigned i = 0; i < query->criterion_count; i++)
		cost[i] += criterion_of_link(query, &query->criteria[i], arc);
}

static inline void
criteria_copy(const struct query *query, uint64_t *to, const uint64_t *from)
{
	for (unsigned i = 0; i < query->criterion_count; i++)
		to[i] = from[i];
}

/* Each becomes the worse of the two. */
static inline void
criteria_merge(const struct query *query, uint64_t *worst, const uint64_t *other)
{
	for (unsigned i = 0; i < query->criterion_count; i++)
		worst[i] = MAX(worst[i], other[i]);
}

/* Lower bounds on a criterion between two nodes, from the graph's estimates. */
struct compass {
	unsigned count;
	struct {
		const struct ted_estimate *estimate;
		uint64_t weight;
	} terms[TED_ARC_METRICS];
};

/* False without memory. */
MUST_CHECK bool compass_init(struct compass *compass, const struct query *query,
			     const struct criterion *criterion);

static inline uint64_t
compass_at_least(const struct compass *compass, uint32_t from, uint32_t to)
{
	uint64_t sum = 0;

	for (unsigned i = 0; i < compass->count; i++)
		sum += compass->terms[i].weight *
		       ted_at_least(compass->terms[i].estimate, from, to);
	return sum;
}

#endif
