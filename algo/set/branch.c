/*
 * Best-first branching.  A branch is a choice of options, and stands for every set that keeps to
 * their bans.  It is divided by the conflict whose cheapest way out costs the most.
 */
#include "algo/set/solver.h"

/* How many conflicts are weighed, at two searches each unless those have been made before. */
#define WEIGHED_AT_ROOT 256
#define WEIGHED 16

/* One branch in so many is also completed greedily. */
#define GREEDY_PERIOD 8

struct branch {
	struct choice choice;
	struct rank bound;
	size_t conflicts, serial;
};

struct tree {
	struct solver *solver;
	VEC(struct branch *) queue; /* a binary heap */
	struct table seen;
	risks_t key;
	size_t made, divided;
};

/* Among equals, the search dives towards a valid set. */
static bool
comes_before(const struct branch *a, const struct branch *b)
{
	int order = rank_compare(&a->bound, &b->bound);

	if (order)
		return order < 0;
	return a->conflicts != b->conflicts ? a->conflicts < b->conflicts : a->serial > b->serial;
}

static bool
enqueue(struct tree *tree, struct branch *branch)
{
	size_t hole = tree->queue.count;

	if (!vec_push(&tree->queue, branch))
		return false;
	for (; hole > 0 && comes_before(branch, tree->queue.items[(hole - 1) / 2]);
	     hole = (hole - 1) / 2)
		tree->queue.items[hole] = tree->queue.items[(hole - 1) / 2];
	tree->queue.items[hole] = branch;
	return true;
}

static struct branch *
dequeue(struct tree *tree)
{
	struct branch **items = tree->queue.items, *first = items[0];
	size_t count = --tree->queue.count, hole = 0;

	for (size_t child = 1; child < count; child = 2 * hole + 1) {
		child += child + 1 < count && comes_before(items[child + 1], items[child]);
		if (!comes_before(items[child], items[count]))
			break;
		items[hole] = items[child];
		hole = child;
	}
	items[hole] = items[count];
	return first;
}

/* Twins have their options in common, so sorting them makes mirror images equal. */
static bool
is_new(struct tree *tree, const struct choice *choice)
{
	struct solver *solver = tree->solver;
	risks_t *key = &tree->key;
	void *copy;

	if (!work_has_memory(&solver->work,
			     vec_reserve(key, solver->count + 2 * choice->concession_count)))
		return false;
	for (key->count = 0; key->count < solver->count; key->count++)
		key->items[key->count] =
			choice->options[key->count] ? choice->options[key->count]->id : 0;
	vec_sort(key, compare_u64);
	for (size_t i = 0; i < choice->concession_count; i++) {
		key->items[key->count++] = choice->concessions[i].group;
		key->items[key->count++] = choice->concessions[i].risk;
	}
	if (table_get(&tree->seen, key->items, key->count * sizeof(*key->items)))
		return false;
	copy = work_copy(&solver->work, key->items, key->count, sizeof(*key->items));
	return copy &&
	       work_has_memory(&solver->work, table_put(&tree->seen, copy,
							key->count * sizeof(*key->items), copy));
}

static struct rank
bound_of(const struct solver *solver, const struct choice *choice)
{
	struct rank bound = { .score = score_of_options(solver, choice->options) };

	relax_raise(solver, choice, &bound);
	return bound;
}

static void
add_branch(struct tree *tree, struct choice choice, const struct rank *at_least)
{
	struct solver *solver = tree->solver;
	struct branch branch = { choice, bound_of(solver, &choice), .serial = tree->made++ }, *copy;

	if (rank_compare(&branch.bound, at_least) < 0)
		branch.bound = *at_least;
	if (!solver_allows(solver, choice.options) || solver_spurns(solver, &branch.bound) ||
	    !is_new(tree, &choice))
		return;
	solver_offer(solver, &choice);
	branch.conflicts = solver->survey.conflicts.count;
	if (branch.conflicts == 0)
		return;
	branch.choice.options = solver_copy(solver, choice.options);
	copy = work_copy(&solver->work, &branch, 1, sizeof(branch));
	work_has_memory(&solver->work, !copy || enqueue(tree, copy));
}

/* What it would mean to divide a branch by a conflict. */
struct outlook {
	unsigned open_ways;
	struct rank bound; /* the least among them */
	struct rank rise;  /* the same without the flows, which would level the differences */
};

static void
add_open_way(struct outlook *outlook, const struct rank *bound, const struct rank *rise)
{
	if (!outlook->open_ways || rank_compare(bound, &outlook->bound) < 0)
		outlook->bound = *bound;
	if (!outlook->open_ways || rank_compare(rise, &outlook->rise) < 0)
		outlook->rise = *rise;
	outlook->open_ways++;
}

static struct outlook
weigh(struct solver *solver, const struct branch *branch, const struct conflict *conflict)
{
	const struct way *ways = &solver->survey.ways.items[conflict->first_way];
	const struct option **options = branch->choice.options;
	struct outlook outlook = { 0 };

	for (const struct way *way = ways; way < ways + conflict->way_count; way++) {
		struct rank bound = branch->bound, rise = { .shared = 1 };
		bool is_allowed = true;

		if (way->member != TED_NONE) {
			const struct option *before = options[way->member];

			options[way->member] = option_without(solver, before, way->risk);
			is_allowed = solver_allows(solver, options);
			bound = bound_of(solver, &branch->choice);
			rise = (struct rank){ .score = score_of_options(solver, options) };
			options[way->member] = before;
		}
		if (is_allowed && !solver_spurns(solver, &bound))
			add_open_way(&outlook, &bound, &rise);
	}
	return outlook;
}

/* Also raises the branch's bound, since every conflict has to be left by some way. */
static const struct conflict *
choose_conflict(struct tree *tree, struct branch *branch)
{
	const struct survey *survey = &tree->solver->survey;
	size_t count = MIN(survey->conflicts.count, tree->divided ? WEIGHED : WEIGHED_AT_ROOT);
	const struct conflict *best = NULL;
	struct rank best_rise = { 0 };

	for (size_t i = 0; i < count; i++) {
		const struct conflict *conflict = &survey->conflicts.items[i];
		struct outlook outlook = weigh(tree->solver, branch, conflict);

		if (outlook.open_ways == 0)
			return NULL;
		if (rank_compare(&outlook.bound, &branch->bound) > 0)
			branch->bound = outlook.bound;
		if (outlook.open_ways == 1)
			return conflict;
		if (!best || rank_compare(&outlook.rise, &best_rise) > 0) {
			best = conflict;
			best_rise = outlook.rise;
		}
	}
	return best;
}

static void
divide(struct tree *tree, struct branch *branch)
{
	struct solver *solver = tree->solver;
	const struct option **options = branch->choice.options;
	const struct conflict *chosen;
	struct conflict conflict;
	const struct way *ways;

	conflicts_survey(solver, &branch->choice);
	chosen = choose_conflict(tree, branch);
	tree->divided++;
	if (!chosen)
		return;
	/* Each new branch is surveyed in the same place. */
	conflict = *chosen;
	ways = work_copy(&solver->work, &solver->survey.ways.items[conflict.first_way],
			 conflict.way_count, sizeof(*ways));
	for (uint32_t i = 0; ways && i < conflict.way_count; i++) {
		struct choice choice = branch->choice;
		uint32_t member = ways[i].member;

		if (member == TED_NONE) {
			choice_concede(solver, &choice, conflict.group, ways[i].risk);
			add_branch(tree, choice, &branch->bound);
		} else {
			const struct option *before = options[member];

			options[member] = option_without(solver, before, ways[i].risk);
			add_branch(tree, choice, &branch->bound);
			options[member] = before;
		}
	}
}

static void
try_greedily(struct tree *tree, const struct branch *branch)
{
	size_t count = tree->solver->count;
	uint32_t first = (uint32_t)(tree->divided / GREEDY_PERIOD % count);

	if (tree->divided % GREEDY_PERIOD == 0)
		greedy_complete(tree->solver, branch->choice.options, first);
}

void
branch_search(struct solver *solver, const struct option **roots)
{
	struct tree tree = { .solver = solver };
	struct choice choice = { .options = roots };

	for (size_t group = 0; group < solver->set->group_count; group++)
		if (solver->rules[group].must_break)
			choice_concede(solver, &choice, group, CONCEDE_GROUP);
	add_branch(&tree, choice, &(struct rank){ 0 });
	while (tree.queue.count) {
		struct branch *branch = dequeue(&tree);

		if (solver_spurns(solver, &branch->bound) || !work_goes_on(&solver->work))
			break;
		try_greedily(&tree, branch);
		if (!solver_spurns(solver, &branch->bound))
			divide(&tree, branch);
	}
	vec_free(&tree.queue);
	vec_free(&tree.key);
	table_free(&tree.seen);
}
