/*
 * Finds the best path one rank after another.  What adds up along a path becomes the goal of a
 * search; the rest is a limit that is tightened until no path is left.  Each optimum then stays as
 * a limit for the ranks below it.  There is a valid path from the first attempt on, so a deadline
 * costs only the proof.
 */
#include "algo/solver.h"

/* See struct path_score. */
#define FIRST_WAIVER_BIT 47

/* The value of the present answer that a limit is about. */
typedef uint64_t answer_measure(const struct solver *solver);

static enum search_status
attempt_again(struct solver *solver)
{
	if (search_must_stop(&solver->engine->search))
		return SEARCH_TIMED_OUT;
	query_update(&solver->query);
	return solver_attempt(solver);
}

static bool
apply_waivers(struct solver *solver)
{
	return query_resolve(&solver->query, &solver->engine->search.places,
			     solver->engine->is_waived.items);
}

/* Takes the exclusion back if a path remains. */
static enum search_status
restore_exclusion(struct solver *solver, bool *is_waived)
{
	enum search_status status;

	*is_waived = false;
	status = apply_waivers(solver) ? attempt_again(solver) : SEARCH_TOO_LARGE;
	*is_waived = status != SEARCH_FOUND && status != SEARCH_UNPROVEN;
	return status == SEARCH_NONE ? SEARCH_FOUND : status;
}

/* A desired exclusion may give way if no path avoids it (RFC 5521 section 2.1.2). */
static enum search_status
waive_fewest(struct solver *solver)
{
	const struct path_request *request = solver->query.request;
	uint64_t bit = (uint64_t)1 << FIRST_WAIVER_BIT;
	enum search_status status;
	bool has_desired = false;

	for (size_t i = 0; i < request->exclusion_count; i++)
		has_desired |= request->exclusions[i].is_desired;
	if (!has_desired)
		return SEARCH_NONE;
	status = solver_waive_all(solver, true) ? solver_attempt(solver) : SEARCH_TOO_LARGE;
	for (size_t i = 0; i < request->exclusion_count; i++) {
		bool *is_waived = &solver->engine->is_waived.items[i];

		if (!request->exclusions[i].is_desired)
			continue;
		if (status == SEARCH_FOUND)
			status = restore_exclusion(solver, is_waived);
		solver->result->score.waived |= *is_waived ? bit : 0;
		bit >>= 1;
	}
	return status != SEARCH_FOUND || apply_waivers(solver) ? status : SEARCH_TOO_LARGE;
}

/* Leaves the limit at the least value that some path keeps. */
static enum search_status
tighten(struct solver *solver, uint64_t *limit, uint64_t floor, answer_measure *measure)
{
	struct narrowing range = { floor, measure(solver), 0 };

	while (range.floor < range.best) {
		enum search_status status;

		*limit = narrowing_next(&range);
		status = attempt_again(solver);
		if (status == SEARCH_NONE) {
			range.floor = *limit + 1;
		} else if (status == SEARCH_FOUND) {
			range.best = measure(solver);
			range.best = MIN(range.best, *limit);
		} else {
			return status;
		}
	}
	*limit = range.best;
	return SEARCH_FOUND;
}

static uint64_t
unmet_wishes(const struct solver *solver)
{
	return path_unmet_wishes(solver->query.graph, solver->query.request,
				 &solver->result->trace);
}

static uint64_t
segment_count(const struct solver *solver)
{
	return solver->result->trace.segments;
}

static uint64_t
worst_strain(const struct solver *solver, enum path_bottleneck bottleneck)
{
	uint64_t worst = 0;

	vec_each(link, &solver->result->trace.links) {
		uint64_t strain = query_strain(&solver->query, bottleneck, *link);

		worst = MAX(worst, strain);
	}
	return worst;
}

static uint64_t
bottleneck_strain(const struct solver *solver)
{
	return worst_strain(solver, solver->query.request->bottleneck);
}

static uint64_t
fullness(const struct solver *solver)
{
	return worst_strain(solver, PATH_MOST_RESIDUAL);
}

/* With ECMP it is that of the emptiest branch, which only the searches can tell. */
static uint64_t
slack(const struct solver *solver)
{
	return solver->result->trace.has_branches ? QUERY_AMPLE : QUERY_AMPLE - fullness(solver);
}

static bool
counts_segments(const struct path_request *request)
{
	return request->fewest_segments && request->setup != PATH_RSVP_TE;
}

static enum search_status
tighten_ranks_above_cost(struct solver *solver)
{
	struct query *query = &solver->query;
	enum search_status status = SEARCH_FOUND;

	if (query->request->wish_count)
		status = tighten(solver, &query->max_unmet, 0, unmet_wishes);
	if (status == SEARCH_FOUND && counts_segments(query->request))
		status = tighten(solver, &query->max_segments, 1, segment_count);
	if (status == SEARCH_FOUND && query->request->bottleneck)
		status = tighten(solver, &query->max_strain, 0, bottleneck_strain);
	return status;
}

/* Among the paths that are as good as the answer by the present goal, the best by the next. */
static enum search_status
minimise_next(struct solver *solver, enum criterion_kind kind, enum ted_metric metric)
{
	solver->query.criteria[0].limit = solver->cost;
	criteria_aim(&solver->query, (struct criterion){ kind, metric, QUERY_UNLIMITED });
	return attempt_again(solver);
}

/* A path with a link that does not state the metric loses the tie, unless all have one. */
static enum search_status
break_tie(struct solver *solver, enum ted_metric metric)
{
	struct query before = solver->query;
	enum search_status status;

	if (metric >= TED_METRIC_DELAY)
		solver->query.tie_gauges |= 1U << metric;
	status = minimise_next(solver, CRITERION_METRIC, metric);
	if (status != SEARCH_NONE)
		return status;
	solver->query = before;
	return SEARCH_FOUND;
}

static enum search_status
break_last_tie(struct solver *solver)
{
	struct query *query = &solver->query;

	query->criteria[0].limit = solver->cost;
	switch (query->request->tie_breaker) {
	case PATH_MIN_FILL:
		return tighten(solver, &query->max_fullness, 0, fullness);
	case PATH_MAX_FILL:
		return tighten(solver, &query->max_slack, 0, slack);
	case PATH_RANDOM:
		return minimise_next(solver, CRITERION_CHANCE, 0);
	default:
		return SEARCH_FOUND;
	}
}

static enum search_status
break_ties(struct solver *solver)
{
	const struct path_request *request = solver->query.request;
	enum search_status status = SEARCH_FOUND;

	for (size_t i = 0; status == SEARCH_FOUND && i < request->tie_metric_count; i++)
		status = break_tie(solver, request->tie_metrics[i]);
	if (status == SEARCH_FOUND && solver->query.extras.present.count)
		status = minimise_next(solver, CRITERION_STRAY, 0);
	return status == SEARCH_FOUND ? break_last_tie(solver) : status;
}

uint64_t
solver_cost_of(const struct solver *solver, const struct path_trace *trace)
{
	struct query query = solver->query;
	uint64_t cost[QUERY_MAX_CRITERIA] = { 0 };

	criteria_aim(&query, criterion_of_objective(&query));
	if (query.criteria[0].kind == CRITERION_METRIC)
		return trace->cost[query.criteria[0].metric];
	vec_each(link, &trace->links)
		criteria_add_link(&query, ted_link_arc(query.graph, *link), cost);
	vec_each(crossing, &trace->crossings)
		criteria_add_turn(&query, crossing->turn, NULL, cost);
	return cost[0];
}

static void
score_ranks_above_cost(const struct solver *solver)
{
	const struct path_request *request = solver->query.request;
	struct path_score *score = &solver->result->score;

	score->unmet = request->wish_count ? unmet_wishes(solver) : 0;
	score->segments = counts_segments(request) ? segment_count(solver) : 0;
	score->strain = request->bottleneck ? bottleneck_strain(solver) : 0;
}

/* Every use of a resource counts, the way back and all branches too. */
static uint64_t
toll_of(const struct query_extras *extras, const struct path_trace *trace)
{
	uint64_t sum = 0;

	for (size_t i = 0; i < extras->toll_count; i++) {
		struct path_toll toll = extras->tolls[i];

		vec_each(link, &trace->links)
			sum += *link == toll.resource ? toll.amount : 0;
		vec_each(share, &trace->shares)
			sum += *share == toll.resource ? toll.amount : 0;
	}
	return sum;
}

void
solver_score_salvage(const struct solver *solver)
{
	const struct path_request *request = solver->query.request;
	struct path_result *result = solver->result;
	uint64_t bit = (uint64_t)1 << FIRST_WAIVER_BIT;

	for (size_t i = 0; i < request->exclusion_count; i++) {
		result->score.waived |= request->exclusions[i].is_desired ? bit : 0;
		bit >>= request->exclusions[i].is_desired;
	}
	result->score.toll = toll_of(&solver->query.extras, &result->trace);
	score_ranks_above_cost(solver);
	result->score.cost = solver_cost_of(solver, &result->trace);
}

static enum search_status
find_least_cost(struct solver *solver)
{
	struct criterion objective = solver->query.criteria[0];
	bool has_tolls = solver->query.extras.toll_count;
	enum search_status status;

	if (has_tolls)
		criteria_aim(&solver->query,
			     (struct criterion){ CRITERION_TOLL, 0, QUERY_UNLIMITED });
	status = solver_attempt(solver);
	if (status == SEARCH_NONE)
		status = waive_fewest(solver);
	if (has_tolls && solver->has_path)
		solver->result->score.toll = solver->cost;
	if (has_tolls && status == SEARCH_FOUND)
		status = minimise_next(solver, objective.kind, objective.metric);
	return status == SEARCH_FOUND ? tighten_ranks_above_cost(solver) : status;
}

enum search_status
solver_optimise(struct solver *solver)
{
	enum search_status status = find_least_cost(solver);
	struct path_result *result = solver->result;

	if (!solver->has_path)
		return status;
	score_ranks_above_cost(solver);
	result->score.cost =
		status == SEARCH_FOUND ? solver->cost : solver_cost_of(solver, &result->trace);
	return status == SEARCH_FOUND ? break_ties(solver) : status;
}
