/* Places the members one after another.  That is quick and often good, and proves nothing. */
#include "algo/set/solver.h"

/* Takes the member's way out of the first conflict, or else concedes it. */
static bool
yield(struct solver *solver, struct choice *choice, uint32_t member)
{
	const struct conflict *conflict = solver->survey.conflicts.items;
	const struct way *ways = &solver->survey.ways.items[conflict->first_way];

	for (const struct way *way = ways; way < ways + conflict->way_count; way++) {
		if (way->member == TED_NONE) {
			choice_concede(solver, choice, conflict->group, way->risk);
			return true;
		}
		if (way->member == member) {
			const struct option *before = choice->options[member];

			choice->options[member] = option_without(solver, before, way->risk);
			if (solver_allows(solver, choice->options))
				return true;
			choice->options[member] = before;
		}
	}
	return false;
}

static bool
has_conflicts(struct solver *solver, const struct choice *choice)
{
	conflicts_survey(solver, choice);
	return solver->survey.conflicts.count;
}

static bool
place(struct solver *solver, struct choice *choice, uint32_t member, const struct option *option)
{
	const struct option **options = choice->options;

	options[member] = option;
	if (!option->exists || !has_conflicts(solver, choice))
		return option->exists;
	options[member] = option_apart(solver, member, option, options, true);
	if (solver->is_lenient && !solver_allows(solver, options))
		options[member] = option_apart(solver, member, option, options, false);
	if (!solver_allows(solver, options))
		return false;
	while (has_conflicts(solver, choice))
		if (solver->work.is_halted || !yield(solver, choice, member))
			return false;
	return true;
}

/* With bandwidth a path has no equal-cost branches, which would be in the way of the others. */
void
greedy_unbranch(struct solver *solver, uint32_t member)
{
	const struct option **options = solver_copy(solver, solver->roots);
	struct path_context context = option_context(solver, solver->roots[member]);
	struct path_request request = *solver->seats[member].request;
	struct path_result thin = { 0 };

	request.bandwidth = 1;
	if (options && work_find(&solver->work, &context, &request, &thin)) {
		struct ted_numbers links = { thin.trace.links.items,
					     (uint32_t)thin.trace.links.count };

		options[member] = option_confined(solver, member, links);
		greedy_complete(solver, options, member);
	}
	path_result_free(&thin);
}

void
greedy_complete(struct solver *solver, const struct option *const *options, uint32_t first)
{
	struct choice choice = { work_alloc(&solver->work, solver->count, sizeof(*options)), NULL,
				 0 };

	if (!choice.options)
		return;
	for (uint32_t member = 0; member < solver->count; member++)
		if (solver->seats[member].is_fixed)
			choice.options[member] = options[member];
	/* The first round is for those that come shortest first. */
	for (size_t turn = 0; turn < 2 * solver->count; turn++) {
		uint32_t member = (uint32_t)((first + turn) % solver->count);

		if (choice.options[member] || !options[member] ||
		    (turn < solver->count && !solver->seats[member].is_first))
			continue;
		if (!place(solver, &choice, member, options[member]))
			return;
	}
	solver_offer(solver, &choice);
}
