#include "algo/compute.h"

#include <string.h>

#include "algo/explain.h"
#include "base/clock.h"

/* Asks for one segment fewer until that fails, and then repeats the last success. */
static enum search_status
shorten(struct search *search, struct query *query)
{
	enum search_status status = SEARCH_FOUND;

	while (status == SEARCH_FOUND) {
		query->max_segments = (uint32_t)search->steps.count - 1;
		status = search_best(search, query);
	}
	query->max_segments++;
	return status == SEARCH_NONE ? search_best(search, query) : status;
}

static enum search_status
search_excluding(struct path_engine *engine, struct query *query)
{
	if (!query_exclude(query, &engine->search.exclusions, engine->is_waived.items))
		return SEARCH_TOO_LARGE;
	return clock_ms() > engine->search.deadline ? SEARCH_TIMED_OUT
						    : search_best(&engine->search, query);
}

/* A desired exclusion may give way if no path avoids it (RFC 5521 section 2.1.2).  All are
 * waived, then each taken back if a path remains. */
static enum search_status
search_waiving(struct path_engine *engine, struct query *query)
{
	const struct path_request *request = query->request;
	bool *is_waived = engine->is_waived.items, waives_any = false;
	enum search_status status;

	for (size_t i = 0; i < request->exclusion_count; i++)
		waives_any |= is_waived[i] = request->exclusions[i].is_desired;
	status = waives_any ? search_excluding(engine, query) : SEARCH_NONE;
	for (size_t i = 0; status == SEARCH_FOUND && i < request->exclusion_count; i++) {
		if (!is_waived[i])
			continue;
		is_waived[i] = false;
		status = search_excluding(engine, query);
		is_waived[i] = status == SEARCH_NONE;
		if (is_waived[i])
			status = search_excluding(engine, query);
	}
	return status;
}

static enum search_status
search_with_exclusions(struct path_engine *engine, struct query *query)
{
	size_t count = query->request->exclusion_count;
	enum search_status status;

	if (!vec_reserve(&engine->is_waived, count))
		return SEARCH_TOO_LARGE;
	memset(engine->is_waived.items, false, count);
	status = search_excluding(engine, query);
	return status == SEARCH_NONE ? search_waiving(engine, query) : status;
}

static enum search_status
run_searches(struct path_engine *engine, struct query *query)
{
	const struct path_request *request = query->request;
	enum search_status status = request->exclusion_count ? search_with_exclusions(engine, query)
							     : search_best(&engine->search, query);

	if (status == SEARCH_FOUND && request->setup == PATH_SR_MPLS && request->fewest_segments)
		status = shorten(&engine->search, query);
	return status;
}

static bool
take_steps(const struct search *search, const struct query *query, struct path_result *result)
{
	const struct path_request *request = query->request;
	size_t count = search->steps.count;

	if (!vec_reserve(&result->steps, count) || !vec_reserve(&result->hops, count))
		return false;
	memcpy(result->steps.items, search->steps.items, count * sizeof(*result->steps.items));
	result->steps.count = count;
	result->has_route = true;
	for (size_t i = 0; i < count; i++) {
		const struct path_step *step = &result->steps.items[i];
		struct path_hop *hop = &result->hops.items[i];

		if (request->setup == PATH_SR_MPLS)
			*hop = (struct path_hop){ .kind = PATH_HOP_LABEL, .number = step->label };
		else if (!path_hop_for_link(query->graph, step->link,
					    request->destination.addr.family, hop))
			result->has_route = false;
	}
	result->hops.count = result->has_route ? count : 0;
	return true;
}

static bool
trace_result(struct path_engine *engine, const struct query *query, struct path_result *result)
{
	struct ted_numbers expected;

	engine->expected.count = 0;
	vec_each(step, &result->steps)
		if (step->link != TED_NONE && !vec_push(&engine->expected, step->link))
			return false;
	vec_each(step, &result->steps)
		if (step->turn && !vec_push(&engine->expected, step->turn->resource))
			return false;
	expected = (struct ted_numbers){ engine->expected.items, (uint32_t)engine->expected.count };
	if (!result->has_route)
		return path_trace_links(&engine->tracer, query->snapshot, query->ends, expected,
					&result->trace, &result->why);
	return path_trace(&engine->tracer, query->snapshot, query->ends, path_route_of(result),
			  expected, &result->trace, &result->why);
}

static enum path_failure
give_up(enum search_status status, struct path_result *result)
{
	error_set(&result->why, "the search %s before it found a path or proved that there is none",
		  status == SEARCH_TIMED_OUT ? "reached its time limit" : "ran out of memory");
	return PATH_PCE_UNAVAILABLE;
}

/* What is checked is the route that will leave, not the search's idea of it. */
static enum path_failure
deliver(struct path_engine *engine, const struct query *query, struct path_result *result,
	uint32_t *overdrawn)
{
	const struct path_trace *trace = &result->trace;

	if (!take_steps(&engine->search, query, result) || !trace_result(engine, query, result))
		return give_up(SEARCH_TOO_LARGE, result);
	if (!trace->is_broken && path_check(query->snapshot, query->request, trace, &result->why)) {

		*overdrawn = path_find_shortage(query->snapshot, query->request, trace,
						query->ledger.credits, query->ledger.credit_count,
						&result->why);
		if (*overdrawn == TED_NONE && trace->cost[query->objective] == engine->search.cost)
			return PATH_OK;
		if (*overdrawn == TED_NONE)
			error_set(&result->why, "routers would not forward it as it was computed");
	}
	error_locate(&result->why, "the best path found was withheld by the checker");
	return PATH_PCE_UNAVAILABLE;
}

static enum path_failure
refuse(struct search *search, const struct query *query, bool has_holds, struct path_result *result)
{
	if (has_holds && query->bandwidth) {
		struct query released = *query;

		released.ledger.ignores_holds = true;
		result->is_blocked_by_holds = search_best(search, &released) == SEARCH_FOUND;
	}
	result->conflict = explain_query(search, query, &result->why);
	return PATH_NOT_FOUND;
}

/* Searches again for as long as the answer overdraws a resource by using it twice. */
static enum path_failure
solve(struct path_engine *engine, struct query asked, bool has_holds, struct path_result *result)
{
	uint32_t scarce[QUERY_MAX_SCARCE];

	for (asked.scarce = scarce;; asked.scarce_count++) {
		struct query query = asked;
		enum search_status status = run_searches(engine, &query);
		uint32_t overdrawn = TED_NONE;
		enum path_failure failure;

		if (status == SEARCH_NONE)
			return refuse(&engine->search, &query, has_holds, result);
		if (status != SEARCH_FOUND)
			return give_up(status, result);
		failure = deliver(engine, &query, result, &overdrawn);
		if (overdrawn == TED_NONE || asked.scarce_count == QUERY_MAX_SCARCE)
			return failure;
		scarce[asked.scarce_count] = overdrawn;
	}
}

static enum path_failure
answer(struct path_engine *engine, const struct path_context *context,
       const struct path_request *request, struct path_result *result)
{
	const struct ted_graph *graph = context->snapshot->graph;
	enum path_failure failure = path_find_ends(graph, request, &result->ends, &result->why);
	struct search *search = &engine->search;
	struct query query;

	if (failure)
		return failure;
	if (result->ends.source == result->ends.destination) {
		error_set(&result->why, "the source and the destination are both %s",
			  graph->nodes[result->ends.source].name);
		return PATH_NOT_FOUND;
	}
	if (!search_prepare(search, graph))
		return give_up(SEARCH_TOO_LARGE, result);
	search->deadline =
		clock_ms() + (context->time_limit_ms ? context->time_limit_ms : PATH_TIME_LIMIT_MS);
	query_init(&query, context->snapshot, request, result->ends);
	query.ledger = (struct query_ledger){ context->credits, context->credit_count, false };
	return solve(engine, query, context->has_holds, result);
}

void
path_compute(struct path_engine *engine, const struct path_context *context,
	     const struct path_request *request, struct path_result *result)
{
	result->conflict = 0;
	result->is_blocked_by_holds = false;
	result->failure = answer(engine, context, request, result);
	if (result->failure) {
		result->has_route = false;
		result->steps.count = result->hops.count = result->trace.links.count = 0;
	}
}

uint32_t
path_failure_vector(const struct path_result *result)
{
	uint32_t vector = path_failure_info(result->failure)->vector;

	if (result->failure == PATH_SOURCE_UNKNOWN && result->ends.destination == TED_NONE)
		vector |= path_failure_info(PATH_DESTINATION_UNKNOWN)->vector;
	return vector;
}

void
path_result_free(struct path_result *result)
{
	vec_free(&result->steps);
	vec_free(&result->hops);
	path_trace_free(&result->trace);
}

void
path_engine_free(struct path_engine *engine)
{
	search_free(&engine->search);
	path_tracer_free(&engine->tracer);
	vec_free(&engine->expected);
	vec_free(&engine->is_waived);
}
