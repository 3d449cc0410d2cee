#include "algo/set/solver.h"

#include <string.h>

int
rank_compare(const struct rank *a, const struct rank *b)
{
	if (a->broken != b->broken)
		return COMPARE(a->broken, b->broken);
	if (a->shared != b->shared)
		return COMPARE(a->shared, b->shared);
	return path_score_compare(&a->score, &b->score);
}

struct path_score
score_of_options(const struct solver *solver, const struct option *const *options)
{
	struct path_score sum = { 0 };

	for (size_t member = 0; member < solver->count; member++)
		if (options[member])
			score_add(&sum, &options[member]->score);
	return sum;
}

const struct option **
solver_copy(struct solver *solver, const struct option *const *options)
{
	return work_copy(&solver->work, options, solver->count, sizeof(*options));
}

bool
solver_allows(const struct solver *solver, const struct option *const *options)
{
	struct path_score firsts = { 0 };

	for (size_t member = 0; member < solver->count; member++) {
		if (options[member] && !options[member]->exists)
			return false;
		if (options[member] && solver->seats[member].is_first)
			score_add(&firsts, &options[member]->score);
	}
	return !solver->has_first_cap || path_score_compare(&firsts, &solver->first_cap) <= 0;
}

bool
solver_spurns(const struct solver *solver, const struct rank *rank)
{
	return solver->is_found &&
	       (solver->work.goal.is_any_enough || rank_compare(rank, &solver->best) >= 0);
}

/* The paths go into the result at once, since after the deadline they could not be recalled. */
void
solver_offer(struct solver *solver, const struct choice *choice)
{
	const struct option **options = choice->options;

	conflicts_survey(solver, choice);
	if (!solver->survey.is_valid || solver_spurns(solver, &solver->survey.rank) ||
	    !solver_allows(solver, options))
		return;
	for (uint32_t member = 0; member < solver->count; member++)
		if (options[member] && !solver->seats[member].is_fixed &&
		    !option_recall(solver, member, options[member]))
			return;
	for (uint32_t member = 0; member < solver->count; member++) {
		if (options[member] && !solver->seats[member].is_fixed)
			path_result_swap(&solver->result->paths.items[member],
					 &solver->work.memory->latest.items[member]);
		solver->seats[member].latest = NULL;
		solver->best_options[member] = options[member];
	}
	solver->best = solver->survey.rank;
	solver->is_found = true;
}

static void
make_rule(struct solver *solver, uint32_t index)
{
	const struct path_group *group = &solver->set->groups[index];
	struct rule *rule = &solver->rules[index];

	rule->asked =
		group->diversity | (group->diversity & PATH_NODE_DIVERSE ? PATH_LINK_DIVERSE : 0);
	rule->is_relaxed = group->is_relaxed;
	rule->counted =
		group->least_shared || !group->is_relaxed ? group->least_shared : rule->asked;
	rule->roles = work_alloc(&solver->work, solver->count, sizeof(*rule->roles));
	solver->is_lenient |= rule->counted;
	for (size_t i = 0; rule->roles && i < group->member_count; i++) {
		struct path_membership membership = group->members[i];
		struct seat *seat = &solver->seats[membership.member];

		if (rule->roles[membership.member] != ROLE_FIRST)
			rule->roles[membership.member] =
				membership.is_shortest_first ? ROLE_FIRST : ROLE_PLAIN;
		seat->is_first |= membership.is_shortest_first;
		seat->kinds |= rule->asked | rule->counted;
	}
}

bool
rule_parts(const struct rule *rule, uint32_t a, uint32_t b)
{
	return a != b && rule->roles[a] != ROLE_ABSENT && rule->roles[b] != ROLE_ABSENT &&
	       (rule->roles[a] == ROLE_PLAIN || rule->roles[b] == ROLE_PLAIN);
}

/* What two fixed members share cannot be helped, and does not keep the others from their paths. */
void
solver_add_rivalries(struct solver *solver)
{
	bool ok = true;

	for (uint32_t group = 0; group < solver->set->group_count; group++) {
		const struct rule *rule = &solver->rules[group];

		for (uint32_t a = 0; rule->asked | rule->counted && a < solver->count; a++)
			for (uint32_t b = a + 1; rule->roles[a] && b < solver->count; b++)
				if (rule_parts(rule, a, b) &&
				    !(solver->seats[a].is_fixed && solver->seats[b].is_fixed))
					ok &= vec_push(&solver->rivalries,
						       (struct rivalry){ { a, b }, group });
	}
	work_has_memory(&solver->work, ok);
}

/* The node on that side of the links which none of them has on its other side. */
static uint32_t
loose_end(const struct ted_graph *graph, struct ted_numbers resources, enum ted_direction side)
{
	for (uint32_t i = 0; i < resources.count; i++) {
		const struct ted_link *link =
			&graph->links[MIN(resources.items[i], graph->link_count)];
		bool is_loose = resources.items[i] < graph->link_count;

		for (uint32_t j = 0; is_loose && j < resources.count; j++) {
			const struct ted_link *other =
				&graph->links[MIN(resources.items[j], graph->link_count)];

			if (resources.items[j] < graph->link_count)
				is_loose = side == TED_FORWARD ? other->destination != link->source
							       : other->source != link->destination;
		}
		if (is_loose)
			return side == TED_FORWARD ? link->source : link->destination;
	}
	return TED_NONE;
}

struct path_context
member_context(const struct path_context *common, const struct path_member *member)
{
	struct path_context context = *common;

	context.present = member->present;
	if (member->banned.count)
		context.banned = member->banned;
	if (member->credit_count) {
		context.credits = member->credits;
		context.credit_count = member->credit_count;
	}
	return context;
}

static void
seat_member(struct solver *solver, uint32_t index)
{
	const struct path_member *member = &solver->set->members[index];
	struct seat *seat = &solver->seats[index];
	struct error ignored; /* the search of its path will say */

	seat->request = member->request;
	seat->is_fixed = member->fixed.count;
	seat->context = member_context(&solver->work.context, member);
	seat->owns_credits = member->credit_count;
	if (seat->is_fixed)
		seat->ends =
			(struct path_ends){ loose_end(solver->graph, member->fixed, TED_FORWARD),
					    loose_end(solver->graph, member->fixed, TED_BACKWARD) };
	else if (path_find_ends(solver->graph, member->request, &seat->ends, &ignored))
		seat->ends = (struct path_ends){ TED_NONE, TED_NONE };
	seat->twin = 0;
	while (seat->twin < index &&
	       (seat->ends.source == TED_NONE || !seats_are_twins(solver, seat->twin, index)))
		seat->twin++;
}

/* False if it has no path even so, which its result then tells. */
static bool
find_alone(struct solver *solver, uint32_t member)
{
	struct seat *seat = &solver->seats[member];
	const struct option *twins = solver->seats[seat->twin].alone;
	struct path_result *latest = &solver->work.memory->latest.items[member];

	if (seat->is_fixed)
		seat->alone = option_fixed(solver, member);
	else
		seat->alone = twins && twins->exists ? twins : option_alone(solver, member);
	if (!seat->alone->exists && !solver->work.is_halted)
		path_result_swap(&solver->result->paths.items[member], latest);
	return seat->alone->exists;
}

bool
solver_open(struct solver *solver, struct path_engine *engine, const struct path_context *context,
	    const struct path_set *set, struct work_goal goal, struct path_set_result *result)
{
	struct work *work = &solver->work;
	bool has_paths = true;

	memset(solver, 0, sizeof(*solver));
	solver->graph = context->snapshot->graph;
	solver->set = set;
	solver->result = result;
	solver->count = set->member_count;
	work_begin(work, engine, context, goal, solver->count);
	work_has_memory(work, set_result_reset(result, solver->count));
	solver->seats = work_alloc(work, solver->count, sizeof(*solver->seats));
	solver->rules = work_alloc(work, set->group_count, sizeof(*solver->rules));
	solver->roots = work_alloc(work, solver->count, sizeof(*solver->roots));
	solver->best_options = work_alloc(work, solver->count, sizeof(*solver->best_options));
	for (uint32_t group = 0; !work->is_halted && group < set->group_count; group++)
		make_rule(solver, group);
	for (uint32_t member = 0; !work->is_halted && member < solver->count; member++) {
		seat_member(solver, member);
		has_paths &= find_alone(solver, member);
	}
	return has_paths && !work->is_halted;
}

/*
 * Members with the P flag are placed as if there were no groups (RFC 8800 section 5.5).  They have
 * their own best paths unless those do not fit together.  Only the sum of their scores is kept, so
 * that equal paths remain for the search to choose from.
 */
static bool
cap_firsts(struct solver *solver)
{
	const struct option **firsts = work_alloc(&solver->work, solver->count, sizeof(*firsts));
	struct work_goal goal = solver->work.goal;

	if (!firsts)
		return false;
	for (uint32_t member = 0; member < solver->count; member++)
		firsts[member] =
			solver->seats[member].is_first ? solver->seats[member].alone : NULL;
	conflicts_survey(solver, &(struct choice){ .options = firsts });
	solver->first_cap = solver->survey.rank.score;
	if (!solver->survey.is_valid) {
		solver->work.goal.is_any_enough = false;
		branch_search(solver, firsts);
		solver->work.goal = goal;
		if (!solver->is_found)
			return false;
		solver->first_cap = solver->best.score;
		solver->is_found = false;
	}
	solver->has_first_cap = true;
	return true;
}

static bool
clear_roots(struct solver *solver)
{
	const struct option **fixed = work_alloc(&solver->work, solver->count, sizeof(*fixed));

	if (!fixed)
		return false;
	for (uint32_t member = 0; member < solver->count; member++)
		fixed[member] = solver->seats[member].is_fixed ? solver->seats[member].alone : NULL;
	for (uint32_t member = 0; member < solver->count; member++)
		solver->roots[member] =
			option_apart(solver, member, solver->seats[member].alone, fixed, false);
	return solver_allows(solver, solver->roots);
}

/* Offered first, so that LSPs stay where they are unless something is strictly better. */
static void
offer_present(struct solver *solver)
{
	const struct option **options = NULL;

	for (uint32_t member = 0; member < solver->count; member++) {
		const struct seat *seat = &solver->seats[member];
		const struct option *present;

		/* The caller's own confinement would be overruled. */
		if (seat->is_fixed || !seat->context.present.count || seat->context.confined.count)
			continue;
		options = options ? options : solver_copy(solver, solver->roots);
		present = option_confined(solver, member, seat->context.present);
		if (options && present->exists)
			options[member] = present;
	}
	if (options)
		solver_offer(solver, &(struct choice){ .options = options });
}

void
solver_run(struct solver *solver)
{
	if (!cap_firsts(solver))
		return;
	solver_add_rivalries(solver);
	if (!clear_roots(solver))
		return;
	offer_present(solver);
	solver_offer(solver, &(struct choice){ .options = solver->roots });
	if (!relax_groups(solver))
		return;
	for (uint32_t member = 0; member < solver->count && !relax_is_settled(solver); member++) {
		const struct seat *seat = &solver->seats[member];

		if (!seat->is_fixed && seat->twin == member &&
		    seat->request->setup != PATH_RSVP_TE && !seat->request->bandwidth)
			greedy_unbranch(solver, member);
	}
	branch_search(solver, solver->roots);
}

void
solver_close(struct solver *solver)
{
	vec_free(&solver->rivalries);
	table_free(&solver->options);
	survey_free(&solver->survey);
	srlg_index_free(&solver->srlgs);
	vec_free(&solver->bans);
	vec_free(&solver->banned);
	vec_free(&solver->exposures);
}
