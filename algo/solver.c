#include "algo/solver.h"

#include <string.h>

#include "algo/encode.h"

static bool
has_desired_exclusion(const struct path_request *request)
{
	for (size_t i = 0; i < request->exclusion_count; i++)
		if (request->exclusions[i].is_desired)
			return true;
	return false;
}

bool
solver_waive_all(struct solver *solver, bool is_waived)
{
	const struct path_request *request = solver->query.request;
	struct path_engine *engine = solver->engine;

	if (!vec_reserve(&engine->is_waived, request->exclusion_count))
		return false;
	for (size_t i = 0; i < request->exclusion_count; i++)
		engine->is_waived.items[i] = is_waived && request->exclusions[i].is_desired;
	return query_resolve(&solver->query, &engine->search.places, engine->is_waived.items);
}

bool
solver_ranks_by_cost(const struct solver *solver)
{
	const struct path_request *request = solver->query.request;
	const struct query_extras *extras = &solver->query.extras;

	return !has_desired_exclusion(request) && !request->wish_count && !request->bottleneck &&
	       !(request->fewest_segments && request->setup != PATH_RSVP_TE) &&
	       !request->tie_metric_count && !request->tie_breaker && !extras->toll_count &&
	       !extras->present.count;
}

static enum path_failure
no_memory(struct path_result *result)
{
	error_set(
		&result->why,
		"the search ran out of memory before it found a path or proved that there is none");
	return PATH_PCE_UNAVAILABLE;
}

/* What no front end lets through; the searches rely on it. */
static bool
is_within_reach(const struct path_request *request, struct error *why)
{
	if (request->wish_count > PATH_MAX_WISHES)
		return error_set(why, "a request may name %d places to pass or rather avoid",
				 PATH_MAX_WISHES);
	if (request->include_count > PATH_MAX_INCLUDES)
		return error_set(why, "a request may have %d include hops", PATH_MAX_INCLUDES);
	if (request->is_bidirectional && request->setup != PATH_RSVP_TE)
		return error_set(why, "only an RSVP-TE path can be bidirectional");
	return true;
}

static enum path_failure
unknown_hop(const struct path_request *request, uint32_t hop, struct error *why)
{
	struct writer name = { 0 };

	path_place_print(&name, &request->includes[hop].place);
	error_set(why, "include hop %u, %s, names no node or link", hop + 1, wr_text(&name));
	wr_free(&name);
	return PATH_NO_INCLUSION_HOP;
}

static enum path_failure
ready_query(struct solver *solver, const struct path_context *context,
	    const struct path_request *request)
{
	struct search *search = &solver->engine->search;
	struct query *query = &solver->query;

	if (!search_prepare(search, context->snapshot->graph))
		return no_memory(solver->result);
	search->deadline = path_deadline(context);
	search->is_cancelled = context->is_cancelled;
	search->memory_limit = context->memory_limit ? context->memory_limit : PATH_MEMORY_LIMIT;
	query_init(query, context->snapshot, request, solver->result->ends);
	query->ledger = (struct query_ledger){ context->credits, context->credit_count, false };
	query->extras =
		(struct query_extras){ context->banned, context->confined,   context->present,
				       context->tolls,  context->toll_count, context->detour };
	query->scarce = solver->scarce;
	if (!solver_waive_all(solver, false))
		return no_memory(solver->result);
	if (search->places.unknown_hop != TED_NONE)
		return unknown_hop(request, search->places.unknown_hop, &solver->result->why);
	return PATH_OK;
}

static void
clear(struct path_result *result, const struct path_request *request)
{
	result->has_route = result->is_unproven = result->is_blocked_by_holds = false;
	result->steps.count = result->hops.count = result->remedies.count = 0;
	result->trace.links.count = result->trace.shares.count = 0;
	result->bandwidth = request->bandwidth;
	result->score = (struct path_score){ 0 };
	result->conflict = 0;
}

enum path_failure
solver_begin(struct solver *solver, struct path_engine *engine, const struct path_context *context,
	     const struct path_request *request, struct path_result *result)
{
	const struct ted_graph *graph = context->snapshot->graph;

	solver->engine = engine;
	solver->result = result;
	solver->has_path = false;
	clear(result, request);
	result->failure = path_find_ends(graph, request, &result->ends, &result->why);
	if (result->failure)
		return result->failure;
	if (result->ends.source == result->ends.destination) {
		error_set(&result->why, "the source and the destination are both %s",
			  graph->nodes[result->ends.source].name);
		result->failure = PATH_NOT_FOUND;
	} else {
		result->failure = is_within_reach(request, &result->why)
					  ? ready_query(solver, context, request)
					  : PATH_PCE_UNAVAILABLE;
	}
	return result->failure;
}

static bool
take_steps(const struct search *search, const struct query *query, struct path_result *result)
{
	size_t count = search->steps.count;

	if (!vec_reserve(&result->steps, count))
		return false;
	memcpy(result->steps.items, search->steps.items, count * sizeof(*result->steps.items));
	result->steps.count = count;
	return path_encode(query, result);
}

static bool
trace_there(struct path_engine *engine, const struct query *query, struct path_result *result)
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

/* What is checked is the route that will leave, not the search's idea of it. */
static bool
trace_answer(struct path_engine *engine, const struct query *query, struct path_result *answer)
{
	return take_steps(&engine->search, query, answer) && trace_there(engine, query, answer) &&
	       (!query->request->is_bidirectional ||
		path_trace_back(query->snapshot, &answer->trace, &answer->why));
}

static void
make_scarce(struct solver *solver, uint32_t scarce)
{
	unsigned *count = &solver->query.scarce_count;

	for (unsigned i = 0; i < *count; i++)
		if (solver->scarce[i] == scarce)
			return;
	if (*count < QUERY_MAX_SCARCE)
		solver->scarce[(*count)++] = scarce;
}

static uint32_t
place_of_loop(const struct ted_graph *graph, struct path_loop loop)
{
	return loop.repeats_link ? SCARCE_PASSAGE | loop.link
				 : SCARCE_NODE | graph->links[loop.link].destination;
}

/* Whether the answer loops, or overdraws a resource by using it twice; no later one will there. */
static bool
finds_repeats(struct solver *solver, struct path_result *answer)
{
	const struct query *query = &solver->query;
	struct path_room room = { query->snapshot, query->request, query->ledger.credits,
				  query->ledger.credit_count, query->ledger.ignores_holds };
	struct path_loop loops[2];
	uint32_t overdrawn;

	if (query->is_guided && path_find_loops(query->graph, &answer->trace, loops)) {
		for (size_t i = 0; i < COUNT_OF(loops); i++)
			make_scarce(solver, place_of_loop(query->graph, loops[i]));
		error_set(&answer->why, "it has a loop");
		return true;
	}
	overdrawn = path_room_shortage(&room, &answer->trace, &answer->why);
	if (overdrawn != TED_NONE)
		make_scarce(solver, overdrawn);
	return overdrawn != TED_NONE;
}

static bool
is_as_computed(const struct solver *solver, struct path_result *answer)
{
	const struct criterion *goal = &solver->query.criteria[0];

	return goal->kind != CRITERION_METRIC ||
	       answer->trace.cost[goal->metric] == solver->engine->search.cost ||
	       error_set(&answer->why, "routers would not forward it as it was computed");
}

static void
swap_paths(struct path_result *result, struct path_result *answer)
{
	answer->ends = result->ends;
	answer->bandwidth = result->bandwidth;
	answer->score = result->score;
	answer->failure = PATH_OK;
	answer->is_unproven = result->is_unproven;
	path_result_swap(result, answer);
}

enum search_status
solver_deliver(struct solver *solver)
{
	struct path_result *answer = solver->has_path ? &solver->engine->candidate : solver->result;
	const struct query *query = &solver->query;
	unsigned scarce_count = query->scarce_count;

	if (!trace_answer(solver->engine, query, answer))
		return SEARCH_TOO_LARGE;
	if (answer->trace.is_broken)
		return SEARCH_WITHHELD;
	if (finds_repeats(solver, answer)) {
		if (query->scarce_count > scarce_count)
			return SEARCH_NONE;
		return scarce_count == QUERY_MAX_SCARCE ? SEARCH_TOO_LARGE : SEARCH_WITHHELD;
	}
	if (!path_check(query->snapshot, query->request, &answer->trace, &answer->why) ||
	    !is_as_computed(solver, answer))
		return SEARCH_WITHHELD;
	if (solver->has_path)
		swap_paths(solver->result, answer);
	solver->has_path = true;
	solver->cost = solver->engine->search.cost;
	return SEARCH_FOUND;
}

/* Decremental state-space relaxation: repeats are forbidden only where they turn up. */
enum search_status
solver_attempt(struct solver *solver)
{
	struct search *search = &solver->engine->search;

	for (;;) {
		enum search_status found = search_best(search, &solver->query), checked;

		if (found != SEARCH_FOUND && found != SEARCH_UNPROVEN)
			return found;
		checked = solver_deliver(solver);
		if (checked != SEARCH_NONE)
			return checked == SEARCH_FOUND ? found : checked;
		if (search_must_stop(search))
			return SEARCH_TIMED_OUT;
		if (found == SEARCH_UNPROVEN)
			return SEARCH_TOO_LARGE;
	}
}

static enum path_failure
failure_of(const struct solver *solver, enum search_status status)
{
	const struct query *query = &solver->query;
	struct path_result *result = solver->result;

	switch (status) {
	case SEARCH_NONE:
		error_set(&result->why, "no path from %s to %s meets the constraints",
			  query->graph->nodes[query->ends.source].name,
			  query->graph->nodes[query->ends.destination].name);
		return PATH_NOT_FOUND;
	case SEARCH_WITHHELD:
		error_locate(&result->why, "the best path found was withheld by the checker");
		return PATH_PCE_UNAVAILABLE;
	case SEARCH_TIMED_OUT:
		error_set(&result->why, "the search reached its time limit before it found a path "
					"or proved that there is none");
		return PATH_PCE_UNAVAILABLE;
	default:
		return no_memory(result);
	}
}

void
solver_end(struct solver *solver, enum search_status status)
{
	struct path_result *result = solver->result;

	if (solver->has_path) {
		result->failure = PATH_OK;
		result->is_unproven = status != SEARCH_FOUND;
		return;
	}
	clear(result, solver->query.request);
	result->failure = failure_of(solver, status);
}
