#include "algo/set/work.h"

#include <string.h>

#include "base/clock.h"

static void
halt(struct work *work, const char *cause)
{
	if (!work->is_halted)
		error_set(&work->doubt,
			  "the search %s before it found paths or proved that there "
			  "are none",
			  cause);
	work->is_halted = work->has_doubt = true;
}

static bool
resize(struct path_results *results, size_t count)
{
	results->count = 0;
	while (results->count < count)
		if (!path_results_add(results))
			return false;
	return true;
}

void
work_begin(struct work *work, struct path_engine *engine, const struct path_context *context,
	   struct work_goal goal, size_t count)
{
	if (!engine->sets)
		engine->sets = calloc(1, sizeof(*engine->sets));
	*work = (struct work){
		.engine = engine,
		.memory = engine->sets,
		.context = *context,
		.goal = goal,
		.bytes_left = context->memory_limit ? context->memory_limit : PATH_MEMORY_LIMIT,
	};
	work->context.deadline = path_deadline(context);
	work->context.has_holds = false;
	if (work_has_memory(work, work->memory && resize(&work->memory->latest, count)))
		arena_reset(&work->memory->arena);
}

bool
work_is_late(const struct path_context *context)
{
	return clock_ms() > context->deadline ||
	       (context->is_cancelled && atomic_load(context->is_cancelled));
}

bool
work_goes_on(struct work *work)
{
	if (work_is_late(&work->context))
		halt(work, "reached its time limit");
	else if (work->goal.max_searches && work->searches >= work->goal.max_searches)
		halt(work, "reached its limit of steps");
	return !work->is_halted;
}

bool
work_has_memory(struct work *work, bool ok)
{
	if (!ok)
		halt(work, "ran out of memory");
	return ok;
}

void *
work_alloc(struct work *work, size_t count, size_t size)
{
	/* Allow for alignment, and for an entry in a table or queue. */
	size_t bytes = MAX(count, 1) * size + 32;
	void *items;

	if (work->is_halted || !work_has_memory(work, bytes <= work->bytes_left))
		return NULL;
	work->bytes_left -= bytes;
	items = arena_alloc(&work->memory->arena, MAX(count, 1), size);
	return work_has_memory(work, items) ? items : NULL;
}

void *
work_copy(struct work *work, const void *items, size_t count, size_t size)
{
	void *copy = work_alloc(work, count, size);

	return copy && count ? memcpy(copy, items, count * size) : copy;
}

void
work_doubt(struct work *work, const char *cause)
{
	if (!work->has_doubt)
		error_set(&work->doubt, "%s", cause);
	work->has_doubt = true;
}

bool
work_find(struct work *work, const struct path_context *context, const struct path_request *request,
	  struct path_result *result)
{
	if (!work_goes_on(work))
		return false;
	work->searches++;
	path_find(work->engine, context, request, result);
	if (result->failure == PATH_PCE_UNAVAILABLE)
		work_doubt(work, result->why.text);
	else if (!result->failure && result->is_unproven)
		work_doubt(work, "a limit ended the search for one of the paths");
	return !result->failure;
}

enum flow_status
work_flow(struct work *work, struct flow_problem problem)
{
	enum flow_status status;

	if (work->is_halted)
		return FLOW_LATE;
	problem.graph = work->context.snapshot->graph;
	problem.context = &work->context;
	status = flow_solve(&work->memory->flow, &problem);
	if (status == FLOW_LATE)
		halt(work, "reached its time limit");
	work_has_memory(work, status != FLOW_NO_MEMORY);
	return status;
}

void
work_conclude(const struct work *work, bool is_found, struct path_set_result *result)
{
	result->is_unproven = is_found && work->has_doubt;
	result->failure = is_found          ? PATH_OK
			  : work->has_doubt ? PATH_PCE_UNAVAILABLE
					    : PATH_NOT_FOUND;
	if (result->failure == PATH_PCE_UNAVAILABLE)
		result->why = work->doubt;
	for (size_t i = 0; is_found && i < result->paths.count; i++)
		result->paths.items[i].is_unproven = result->is_unproven;
}

void
path_result_empty(struct path_result *result)
{
	path_result_free(result);
	*result = (struct path_result){ .ends = { TED_NONE, TED_NONE } };
}

bool
set_result_reset(struct path_set_result *result, size_t count)
{
	bool ok = resize(&result->paths, count);

	for (size_t i = 0; i < result->paths.count; i++)
		path_result_empty(&result->paths.items[i]);
	result->failure = ok ? PATH_OK : PATH_PCE_UNAVAILABLE;
	result->achieved.count = 0;
	result->is_unproven = result->is_blocked_by_holds = false;
	result->conflict = 0;
	result->remedies = (struct path_set_remedies){ 0 };
	result->why.text[0] = '\0';
	return ok || error_no_memory(&result->why);
}

void
path_set_result_free(struct path_set_result *result)
{
	path_results_free(&result->paths);
	vec_free(&result->achieved);
}

void
set_memory_free(struct set_memory *memory)
{
	if (!memory)
		return;
	flow_free(&memory->flow);
	arena_free(&memory->arena);
	path_results_free(&memory->latest);
	free(memory);
}
