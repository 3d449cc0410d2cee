#include "algo/compute.h"

#include <string.h>

#include "algo/set/set.h"
#include "algo/solver.h"

/* For the few plain searches that may still find a path once the deadline has passed. */
#define SALVAGE_TIME_MS 100

/* In a score, above the bits of the desired exclusions. */
#define ALGORITHM_WAIVED ((uint64_t)1 << 48)

uint64_t
path_deadline(const struct path_context *context)
{
	if (context->deadline)
		return context->deadline;
	return clock_ms() + (context->time_limit_ms ? context->time_limit_ms : PATH_TIME_LIMIT_MS);
}

static void
probe_once(struct path_engine *engine, const struct path_context *context,
	   const struct path_request *request, enum ted_metric aim, struct path_result *result)
{
	struct solver solver;

	if (solver_begin(&solver, engine, context, request, result) != PATH_OK)
		return;
	if (aim < TED_METRICS)
		criteria_aim(&solver.query,
			     (struct criterion){ CRITERION_METRIC, aim, QUERY_UNLIMITED });
	solver_end(&solver,
		   solver_waive_all(&solver, true) ? solver_attempt(&solver) : SEARCH_TOO_LARGE);
}

/* If an algorithm is only preferred and gave no path: the request to try next, in `plain`. */
static bool
waives_algorithm(const struct path_request *request, const struct path_result *result,
		 struct path_request *plain)
{
	if (result->failure != PATH_NOT_FOUND || !request->algorithm.is_set ||
	    !request->algorithm.is_preferred)
		return false;
	*plain = *request;
	plain->algorithm = (struct path_algorithm){ 0 };
	return true;
}

void
path_probe(struct path_engine *engine, const struct path_context *context,
	   const struct path_request *request, enum ted_metric aim, struct path_result *result)
{
	struct path_request plain;

	probe_once(engine, context, request, aim, result);
	if (waives_algorithm(request, result, &plain))
		probe_once(engine, context, &plain, aim, result);
}

/* The path that is least by a bounded metric is quick to find, and often keeps every bound. */
static void
salvage(struct solver *solver, const struct path_context *context)
{
	const struct path_request *request = solver->query.request;
	struct path_request unbounded = *request;
	struct path_context briefly = *context;
	struct path_result trial = { 0 };

	memset(unbounded.bounds, 0, sizeof(unbounded.bounds));
	briefly.deadline = clock_ms() + SALVAGE_TIME_MS;
	for (enum ted_metric metric = 0; !solver->has_path && metric < TED_METRICS; metric++) {
		if (!request->bounds[metric].is_set)
			continue;
		unbounded.objective = metric;
		memset(unbounded.weights, 0, sizeof(unbounded.weights));
		probe_once(solver->engine, &briefly, &unbounded, metric, &trial);
		solver->has_path = !trial.failure &&
				   path_check(context->snapshot, request, &trial.trace, &trial.why);
	}
	if (solver->has_path) {
		path_result_swap(solver->result, &trial);
		solver_score_salvage(solver);
	}
	path_result_free(&trial);
}

static bool
is_blocked_by_holds(struct solver *solver)
{
	struct path_result *refusal = solver->result, trial = { .ends = refusal->ends };

	solver->result = &trial;
	solver->query.ledger.ignores_holds = true;
	solver_attempt(solver);
	solver->result = refusal;
	path_result_free(&trial);
	return solver->has_path;
}

static void
find_once(struct path_engine *engine, const struct path_context *context,
	  const struct path_request *request, struct path_result *result)
{
	struct solver solver;
	enum search_status status;

	if (solver_begin(&solver, engine, context, request, result) != PATH_OK)
		return;
	status = solver_optimise(&solver);
	if (!solver.has_path && (status == SEARCH_TIMED_OUT || status == SEARCH_TOO_LARGE))
		salvage(&solver, context);
	solver_end(&solver, status);
	if (result->failure == PATH_NOT_FOUND && context->has_holds && request->bandwidth)
		result->is_blocked_by_holds = is_blocked_by_holds(&solver);
}

void
path_find(struct path_engine *engine, const struct path_context *context,
	  const struct path_request *request, struct path_result *result)
{
	struct path_request plain;

	find_once(engine, context, request, result);
	if (!waives_algorithm(request, result, &plain))
		return;
	find_once(engine, context, &plain, result);
	result->score.waived |= ALGORITHM_WAIVED;
}

void
path_compute(struct path_engine *engine, const struct path_context *context,
	     const struct path_request *request, struct path_result *result)
{
	path_find(engine, context, request, result);
	if (result->failure == PATH_NOT_FOUND)
		path_explain(engine, context, request, result);
}

void
path_engine_free(struct path_engine *engine)
{
	search_free(&engine->search);
	path_tracer_free(&engine->tracer);
	vec_free(&engine->expected);
	vec_free(&engine->is_waived);
	path_result_free(&engine->candidate);
	set_memory_free(engine->sets);
	engine->sets = NULL;
}
