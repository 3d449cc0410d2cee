/*
 * One request on its way to an answer.  An attempt searches under the query's present limits until
 * it has a path that the checker passes (solver.c).  The best path is then found by making one
 * attempt after another, each asking for more than the last answer gave (optimise.c).
 */
#ifndef ALGO_SOLVER_H
#define ALGO_SOLVER_H

#include "algo/compute.h"

struct solver {
	struct path_engine *engine;
	struct path_result *result; /* the latest answer, once `has_path` is set */
	bool has_path;
	uint64_t cost; /* of that answer, by the criterion that it minimised */
	uint32_t scarce[QUERY_MAX_SCARCE];
	struct query query;
};

/* Clears the result, finds the ends and readies the query.  A failure has its words in `why`. */
enum path_failure solver_begin(struct solver *solver, struct path_engine *engine,
			       const struct path_context *context,
			       const struct path_request *request, struct path_result *result);

/* Each of the desired exclusions is waived, or none.  False without memory. */
MUST_CHECK bool solver_waive_all(struct solver *solver, bool is_waived);

/* Only SEARCH_FOUND and SEARCH_UNPROVEN change the result's path. */
enum search_status solver_attempt(struct solver *solver);

/*
 * Checks the answer that stands in the search, and makes it the result's.  SEARCH_NONE if it has
 * a repeat, which the next search will avoid.
 */
enum search_status solver_deliver(struct solver *solver);

/* The best path by everything that the request and the context rank paths by, with its score. */
enum search_status solver_optimise(struct solver *solver);

/* Whether the objective alone decides which path is best. */
bool solver_ranks_by_cost(const struct solver *solver);

/* The score's cost for a path that was found by other means: with ECMP, an upper bound. */
uint64_t solver_cost_of(const struct solver *solver, const struct path_trace *trace);

/* Scores such a path, which stands in the result, as though it broke each desired exclusion. */
void solver_score_salvage(const struct solver *solver);

/* Sets the result's failure for how the searches ended. */
void solver_end(struct solver *solver, enum search_status status);

/* Any path at all, which spares the search for the best.  `aim` may be TED_METRICS for none. */
void path_probe(struct path_engine *engine, const struct path_context *context,
		const struct path_request *request, enum ted_metric aim,
		struct path_result *result);

/* The search for the least value that works, where `best` is known to and all below `floor` not. */
struct narrowing {
	uint64_t floor, best;
	unsigned round;
};

/* The extremes often settle it at once, and halving bounds the number of tries. */
static inline uint64_t
narrowing_next(struct narrowing *narrowing)
{
	unsigned round = narrowing->round++;

	if (round == 0)
		return narrowing->floor;
	return round % 2 ? narrowing->best - 1
			 : narrowing->floor + (narrowing->best - 1 - narrowing->floor) / 2;
}

#endif
