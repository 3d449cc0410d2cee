/* From a set to its checked paths, or to the reason that there are none. */
#include "algo/set/solver.h"
#include "algo/set/verify.h"

static bool
is_well_formed(const struct ted_graph *graph, const struct path_set *set, struct error *why)
{
	for (size_t i = 0; i < set->member_count; i++) {
		struct ted_numbers fixed = set->members[i].fixed;

		if (!fixed.count && !set->members[i].request)
			return error_set(why, "member %zu has neither a request nor a path", i + 1);
		for (uint32_t j = 0; j < fixed.count; j++)
			if (fixed.items[j] >= graph->resource_count)
				return error_set(why,
						 "the path of member %zu is not in this topology",
						 i + 1);
	}
	for (size_t i = 0; i < set->group_count; i++)
		for (size_t j = 0; j < set->groups[i].member_count; j++)
			if (set->groups[i].members[j].member >= set->member_count)
				return error_set(why,
						 "group %zu has a member that is not in the set",
						 i + 1);
	return true;
}

static unsigned
diversity_achieved(const struct solver *solver, uint32_t group, uint32_t member)
{
	unsigned lost = 0;

	for (uint32_t other = 0; other < solver->count; other++)
		if (rule_parts(&solver->rules[group], member, other))
			lost |= conflicts_between(solver,
						  &(struct rivalry){ { member, other }, group },
						  solver->best_options);
	if (lost & PATH_LINK_DIVERSE)
		lost |= PATH_NODE_DIVERSE;
	return solver->set->groups[group].diversity & ~lost;
}

static bool
report_diversity(const struct solver *solver)
{
	for (uint32_t index = 0; index < solver->set->group_count; index++) {
		const struct path_group *group = &solver->set->groups[index];

		for (size_t i = 0; i < group->member_count; i++)
			if (!vec_push(&solver->result->achieved,
				      diversity_achieved(solver, index, group->members[i].member)))
				return error_no_memory(&solver->result->why);
	}
	return true;
}

static void
empty_paths(struct path_set_result *result)
{
	for (size_t i = 0; i < result->paths.count; i++)
		path_result_empty(&result->paths.items[i]);
	result->achieved.count = 0;
	result->is_unproven = false;
}

void
set_blame_member(struct path_set_result *result)
{
	for (size_t i = result->paths.count; i-- > 0;) {
		const struct path_result *path = &result->paths.items[i];

		/* A proof outweighs a search that gave up. */
		if (!path->failure ||
		    (path->failure == PATH_PCE_UNAVAILABLE && result->failure != path->failure))
			continue;
		result->failure = path->failure;
		result->conflict = path->conflict;
		error_set(&result->why, "path %zu: %s", i + 1, path->why.text);
	}
}

void
set_solve(struct path_engine *engine, const struct path_context *context,
	  const struct path_set *set, struct work_goal goal, struct path_set_result *result)
{
	struct solver solver;
	bool has_paths = solver_open(&solver, engine, context, set, goal, result);

	if (has_paths)
		solver_run(&solver);
	if (solver.is_found)
		twins_put_best_first(&solver);
	work_conclude(&solver.work, solver.is_found, result);
	if (!has_paths) {
		set_blame_member(result);
	} else if (!solver.is_found) {
		empty_paths(result);
	} else if (!report_diversity(&solver) || !set_verify(context, set, result, &result->why)) {
		error_locate(&result->why, "the best paths found were withheld by the checker");
		result->failure = PATH_PCE_UNAVAILABLE;
		empty_paths(result);
	}
	if (has_paths && result->failure == PATH_NOT_FOUND) {
		result->conflict = PATH_DIVERSITY;
		error_set(&result->why, "each path exists by itself, but not all of them together");
	}
	solver_close(&solver);
}

static bool
is_blocked_by_holds(struct path_engine *engine, struct path_context context,
		    const struct path_set *set)
{
	struct ted_snapshot *released = room_without_holds(context.snapshot);
	struct path_set_result trial = { .failure = PATH_PCE_UNAVAILABLE };

	context.snapshot = released;
	if (released)
		set_solve(engine, &context, set, (struct work_goal){ .is_any_enough = true },
			  &trial);
	ted_snapshot_release(released);
	path_set_result_free(&trial);
	return !trial.failure;
}

static bool
wants_bandwidth(const struct path_set *set)
{
	for (size_t i = 0; i < set->member_count; i++)
		if (!set->members[i].fixed.count && set->members[i].request->bandwidth)
			return true;
	return false;
}

void
path_find_set(struct path_engine *engine, const struct path_context *context,
	      const struct path_set *set, struct path_set_result *result)
{
	struct path_context timed = *context;

	if (!set_result_reset(result, set->member_count) ||
	    !is_well_formed(context->snapshot->graph, set, &result->why)) {
		result->failure = PATH_PCE_UNAVAILABLE;
		return;
	}
	timed.deadline = path_deadline(context);
	set_solve(engine, &timed, set, (struct work_goal){ 0 }, result);
	if (result->failure == PATH_NOT_FOUND && context->has_holds && wants_bandwidth(set))
		result->is_blocked_by_holds = is_blocked_by_holds(engine, timed, set);
}
