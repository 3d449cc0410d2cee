/* Why a set has no paths, and what would work.  Every remedy has been tried. */
#include "algo/set/solver.h"

#define TRIAL_SEARCHES 10000
#define MAX_NAMED 4
#define ALL_KINDS (PATH_LINK_DIVERSE | PATH_NODE_DIVERSE | PATH_SRLG_DIVERSE)

struct inquiry {
	struct path_engine *engine;
	struct path_context context;
	const struct path_set *set;
	struct path_group *groups; /* of the set that is being tried */
	struct path_membership *memberships;
	struct path_set_result trial;
	struct writer words;
};

/* A change to the set. */
struct variant {
	unsigned dropped_kinds;
	size_t dropped_members;
	bool drops_shortest_first, relaxes;
};

static unsigned
with_links(unsigned diversity)
{
	return diversity | (diversity & PATH_NODE_DIVERSE ? PATH_LINK_DIVERSE : 0);
}

static struct path_set
vary(const struct inquiry *inquiry, struct variant variant)
{
	struct path_set set = *inquiry->set;
	struct path_membership *next = inquiry->memberships;

	set.member_count -= variant.dropped_members;
	for (size_t index = 0; index < set.group_count; index++) {
		const struct path_group *model = &set.groups[index];
		struct path_group *group = &inquiry->groups[index];

		*group = *model;
		group->members = next;
		for (size_t i = 0; i < model->member_count; i++)
			if (model->members[i].member < set.member_count)
				*next++ = (struct path_membership){
					model->members[i].member,
					model->members[i].is_shortest_first &&
						!variant.drops_shortest_first
				};
		group->member_count = (size_t)(next - group->members);
		/* What is merely wished for never stands in the way. */
		group->diversity = model->is_relaxed
					   ? 0
					   : with_links(model->diversity) & ~variant.dropped_kinds;
		group->least_shared = 0;
		group->is_relaxed = variant.relaxes;
	}
	set.groups = inquiry->groups;
	return set;
}

static bool
works(struct inquiry *inquiry, struct variant variant)
{
	struct path_set set = vary(inquiry, variant);

	set_solve(inquiry->engine, &inquiry->context, &set,
		  (struct work_goal){ true, TRIAL_SEARCHES }, &inquiry->trial);
	return !inquiry->trial.failure;
}

static bool
has_way_out(struct solver *solver, const struct conflict *conflict)
{
	const struct way *ways = &solver->survey.ways.items[conflict->first_way];

	for (const struct way *way = ways; way < ways + conflict->way_count; way++)
		if (option_without(solver, solver->seats[way->member].alone, way->risk)->exists)
			return true;
	return solver->work.has_doubt;
}

static risk_t
risk_at_stake(const struct survey *survey, const struct conflict *conflict)
{
	risk_t risk = survey->ways.items[conflict->first_way].risk;

	return risk_of(risk_kind(risk), risk_id(risk), 0);
}

/* "link X, node N and 3 more".  False if there are none. */
static bool
print_risks(struct inquiry *inquiry, const char *before, risks_t *risks)
{
	size_t count;

	risks_settle(risks);
	count = risks->count;
	for (size_t i = 0; i < MIN(count, MAX_NAMED); i++) {
		wr_printf(&inquiry->words, "%s", i == 0 ? before : i + 1 < count ? ", " : " and ");
		risk_print(&inquiry->words, inquiry->context.snapshot->graph, risks->items[i]);
	}
	if (count > MAX_NAMED)
		wr_printf(&inquiry->words, " and %zu more", count - MAX_NAMED);
	vec_free(risks);
	return count;
}

/* What the members' own best paths conflict on, and perhaps only what none of them can avoid. */
static risks_t
find_conflicts(struct inquiry *inquiry, struct variant variant, bool are_for_room,
	       bool are_unavoidable)
{
	struct path_set set = vary(inquiry, variant);
	struct work_goal goal = { .max_searches = TRIAL_SEARCHES };
	struct solver solver;
	risks_t risks = { 0 };

	if (solver_open(&solver, inquiry->engine, &inquiry->context, &set, goal, &inquiry->trial)) {
		solver_add_rivalries(&solver);
		for (size_t member = 0; member < solver.count; member++)
			solver.roots[member] = solver.seats[member].alone;
		conflicts_survey(&solver, &(struct choice){ .options = solver.roots });
	}
	vec_each(conflict, &solver.survey.conflicts)
		if (!solver.work.is_halted && (conflict->group == TED_NONE) == are_for_room &&
		    !(are_unavoidable && has_way_out(&solver, conflict)))
			inquiry->words.failed |=
				!vec_push(&risks, risk_at_stake(&solver.survey, conflict));
	solver_close(&solver);
	return risks;
}

/* What the paths still share when they share as little as was found possible. */
static risks_t
find_closest(struct inquiry *inquiry)
{
	struct path_set set = vary(inquiry, (struct variant){ .relaxes = true });
	struct work_goal goal = { .max_searches = TRIAL_SEARCHES };
	struct solver solver;
	risks_t risks = { 0 };

	if (solver_open(&solver, inquiry->engine, &inquiry->context, &set, goal, &inquiry->trial))
		solver_run(&solver);
	if (solver.is_found) {
		conflicts_survey(&solver, &(struct choice){ .options = solver.best_options });
		vec_each(shared, &solver.survey.sharing)
			if (shared->risk != CONCEDE_GROUP)
				inquiry->words.failed |= !vec_push(&risks, shared->risk);
	}
	solver_close(&solver);
	return risks;
}

static void
name_shortage(struct inquiry *inquiry)
{
	struct variant ungrouped = { .dropped_kinds = ALL_KINDS };
	risks_t risks = find_conflicts(inquiry, ungrouped, true, true);

	wr_printf(&inquiry->words, "there is no room for all of the paths at once");
	if (print_risks(inquiry, ": they cannot avoid overdrawing ", &risks))
		return;
	risks = find_conflicts(inquiry, ungrouped, true, false);
	print_risks(inquiry, ": their own best ones overdraw ", &risks);
}

static void
name_cause(struct inquiry *inquiry)
{
	risks_t risks = find_conflicts(inquiry, (struct variant){ 0 }, false, true);

	if (print_risks(inquiry, "the paths cannot avoid sharing ", &risks))
		return;
	if (!works(inquiry, (struct variant){ .dropped_kinds = ALL_KINDS }) &&
	    inquiry->trial.failure == PATH_NOT_FOUND) {
		name_shortage(inquiry);
		return;
	}
	wr_printf(&inquiry->words, "the paths cannot all be diverse");
	risks = find_closest(inquiry);
	print_risks(inquiry, ": the most diverse that were found share ", &risks);
}

static unsigned
strongest_diversity(struct inquiry *inquiry)
{
	static const struct {
		unsigned kinds;
		const char *words;
	} levels[] = {
		{ PATH_LINK_DIVERSE | PATH_SRLG_DIVERSE, "link and SRLG" },
		{ PATH_LINK_DIVERSE | PATH_NODE_DIVERSE, "node" },
		{ PATH_SRLG_DIVERSE, "SRLG" },
		{ PATH_LINK_DIVERSE, "link" },
	};
	unsigned asked = 0;

	for (size_t i = 0; i < inquiry->set->group_count; i++)
		if (!inquiry->set->groups[i].is_relaxed)
			asked |= with_links(inquiry->set->groups[i].diversity);
	for (size_t i = 0; i < COUNT_OF(levels); i++) {
		unsigned kinds = levels[i].kinds;

		if (kinds == asked || kinds & ~asked ||
		    !works(inquiry, (struct variant){ .dropped_kinds = ~kinds }))
			continue;
		wr_printf(&inquiry->words, "; they can be %s diverse", levels[i].words);
		return kinds;
	}
	return 0;
}

/* One path alone is no set, and is not suggested. */
static size_t
largest_count(struct inquiry *inquiry)
{
	size_t all = inquiry->set->member_count, fits = 1, fails = all;

	while (fits + 1 < fails) {
		size_t count = (fits + fails) / 2;

		if (works(inquiry, (struct variant){ .dropped_members = all - count }))
			fits = count;
		else
			fails = count;
	}
	if (fits < 2)
		return 0;
	wr_printf(&inquiry->words, "; the first %zu of the %zu can be had", fits, all);
	return fits;
}

static bool
blames_shortest_first(struct inquiry *inquiry)
{
	bool has_any = false;

	for (size_t i = 0; i < inquiry->set->group_count; i++)
		for (size_t j = 0; j < inquiry->set->groups[i].member_count; j++)
			has_any |= inquiry->set->groups[i].members[j].is_shortest_first;
	if (!has_any || !works(inquiry, (struct variant){ .drops_shortest_first = true }))
		return false;
	wr_printf(&inquiry->words, "; all can be had if none comes shortest first");
	return true;
}

static void
explain_together(struct inquiry *inquiry, struct path_set_result *result)
{
	size_t memberships = 0;

	for (size_t i = 0; i < inquiry->set->group_count; i++)
		memberships += inquiry->set->groups[i].member_count;
	inquiry->groups = calloc(inquiry->set->group_count + 1, sizeof(*inquiry->groups));
	inquiry->memberships = calloc(memberships + 1, sizeof(*inquiry->memberships));
	if (inquiry->groups && inquiry->memberships) {
		name_cause(inquiry);
		result->remedies.drops_shortest_first = blames_shortest_first(inquiry);
		result->remedies.diversity = strongest_diversity(inquiry);
		result->remedies.member_count = largest_count(inquiry);
		if (!inquiry->words.failed)
			error_set(&result->why, "%s", wr_text(&inquiry->words));
	}
	free(inquiry->groups);
	free(inquiry->memberships);
	path_set_result_free(&inquiry->trial);
	wr_free(&inquiry->words);
}

/* False if each has a path by itself. */
static bool
explain_members(struct inquiry *inquiry, struct path_set_result *result)
{
	bool has_any = false;

	for (size_t i = 0; i < result->paths.count; i++) {
		const struct path_member *member = &inquiry->set->members[i];
		struct path_context context = member_context(&inquiry->context, member);

		if (result->paths.items[i].failure != PATH_NOT_FOUND)
			continue;
		path_explain(inquiry->engine, &context, member->request, &result->paths.items[i]);
		has_any = true;
	}
	set_blame_member(result);
	return has_any;
}

void
path_explain_set(struct path_engine *engine, const struct path_context *context,
		 const struct path_set *set, struct path_set_result *result)
{
	struct inquiry inquiry = { .engine = engine, .context = *context, .set = set };

	inquiry.context.deadline = path_deadline(context);
	inquiry.context.has_holds = false;
	if (result->failure == PATH_NOT_FOUND && !explain_members(&inquiry, result))
		explain_together(&inquiry, result);
}
