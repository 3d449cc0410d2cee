#include <criterion/criterion.h>
#include <string.h>

#include "algo/compute.h"
#include "tests/unit/estimate/network.h"

static const uint32_t group_zero = 1;
static struct search search;

static void
clean_up(void)
{
	search_free(&search);
}

TestSuite(tradeoff, .fini = clean_up);

struct problem {
	struct ted_snapshot *snapshot;
	struct path_request request;
	struct query query;
	enum ted_metric bounded;
	VEC(struct tradeoff_sums) front; /* the paths that no other beats, cheapest first */
};

static void
pose(struct problem *problem, struct path_ends ends, uint64_t limit)
{
	problem->request.bounds[problem->bounded] = (struct path_bound){ true, limit };
	cr_assert(search_prepare(&search, problem->snapshot->graph));
	search.deadline = UINT64_MAX;
	search.memory_limit = PATH_MEMORY_LIMIT;
	query_init(&problem->query, problem->snapshot, &problem->request, ends);
	if (!problem->query.graph)
		abort(); /* the analyser does not follow query_init() */
}

struct walk {
	uint64_t spent;
	uint32_t node;
};

/* Dijkstra over every path that is not beaten, with no guide and no bound. */
static void
find_front(struct problem *problem)
{
	const struct query *query = &problem->query;
	uint64_t *least = malloc(query->graph->node_count * sizeof(*least));
	VEC(struct walk) walks = { 0 };
	heap_t queue = { 0 };

	cr_assert(least && vec_push(&walks, (struct walk){ 0, query->ends.source }) &&
		  vec_push(&queue, (struct heap_entry){ 0 }));
	memset(least, 0xff, query->graph->node_count * sizeof(*least));
	problem->front.count = 0;
	while (queue.count) {
		struct heap_entry next = heap_pop(&queue);
		struct walk walk = walks.items[next.item];

		if (walk.spent >= MIN(least[walk.node], least[query->ends.destination]))
			continue;
		least[walk.node] = walk.spent;
		if (walk.node == query->ends.destination)
			cr_assert(vec_push(&problem->front,
					   (struct tradeoff_sums){ next.key, walk.spent }));
		ted_each_arc(arc, query->graph, TED_FORWARD, walk.node) {
			struct walk on = { walk.spent + arc->metric[problem->bounded], arc->node };

			if (!query_admits(query, arc))
				continue;
			if (!vec_reserve(&queue, queue.count + 1) || !vec_push(&walks, on))
				cr_assert_fail("out of memory");
			heap_push(&queue, next.key + arc->metric[query->objective], 0,
				  (uint32_t)walks.count - 1);
		}
	}
	free(least);
	vec_free(&walks);
	vec_free(&queue);
}

/* TED_FAR for both if there is none. */
static struct tradeoff_sums
best_within(const struct problem *problem, uint64_t limit)
{
	struct tradeoff_sums best = { TED_FAR, TED_FAR };

	vec_each(sums, &problem->front)
		if (sums->spent <= limit && sums->cost <= best.cost)
			best = *sums;
	return best;
}

static struct tradeoff_sums
follow_answer(const struct problem *problem)
{
	const struct query *query = &problem->query;
	struct tradeoff_sums sums = { 0, 0 };
	uint32_t node = query->ends.source;
	bool is_valid = true;

	vec_each(step, &search.steps) {
		const struct ted_arc *arc = ted_link_arc(query->graph, step->link);

		is_valid &=
			query->graph->links[step->link].source == node && query_admits(query, arc);
		for (const struct path_step *before = search.steps.items; before <= step; before++)
			is_valid &= query->graph->links[before->link].source != arc->node;
		sums.cost += arc->metric[query->objective];
		sums.spent += arc->metric[problem->bounded];
		node = arc->node;
	}
	cr_assert(is_valid && node == query->ends.destination && sums.cost == search.cost);
	return sums;
}

static struct {
	unsigned found, refused, surveyed, blended;
} seen;

static void
check_limit(struct problem *problem, uint64_t limit)
{
	struct tradeoff_sums best = best_within(problem, limit), sums;
	uint32_t stamp = search.tradeoff.stamp;
	enum search_status status;

	pose(problem, problem->query.ends, limit);
	status = search_tradeoff(&search, &problem->query, problem->bounded, limit);
	cr_assert_eq(status, best.cost == TED_FAR ? SEARCH_NONE : SEARCH_FOUND);
	/* A run takes one stamp, the first survey two, and each blend one. */
	seen.surveyed += search.tradeoff.stamp > stamp + 1;
	seen.blended += search.tradeoff.stamp > stamp + 3;
	seen.refused += status == SEARCH_NONE;
	if (status == SEARCH_NONE)
		return;
	seen.found++;
	sums = follow_answer(problem);
	cr_assert_eq(sums.cost, best.cost);
	cr_assert_leq(sums.spent, limit);
}

static void
check_general_search(struct problem *problem, uint64_t limit)
{
	uint64_t best = best_within(problem, limit).cost;

	pose(problem, problem->query.ends, limit);
	cr_assert_eq(search_best(&search, &problem->query) == SEARCH_FOUND ? search.cost : TED_FAR,
		     best);
	cr_assert_eq(search_bounded(&search, &problem->query, QUERY_UNLIMITED) == SEARCH_FOUND
			     ? search.cost
			     : TED_FAR,
		     best);
}

/* Bounds that paths just keep and just break, from the loosest to the tightest. */
static void
check_pair(struct problem *problem, struct path_ends ends)
{
	size_t count;

	pose(problem, ends, UINT64_MAX);
	find_front(problem);
	count = problem->front.count;
	check_limit(problem, TED_FAR);
	for (size_t i = 0; count && i <= 4; i++) {
		uint64_t spent = problem->front.items[(count - 1) * i / 4].spent;

		check_limit(problem, spent);
		check_limit(problem, spent - (spent > 0));
	}
	if (count && count < 40)
		check_general_search(problem, problem->front.items[count / 2].spent);
}

static void
check_network(struct network_plan plan, unsigned pairs)
{
	struct problem problem = { .snapshot = network_make(plan) };
	struct random random = { plan.seed };

	for (unsigned i = 0; i < pairs; i++) {
		uint32_t source = random_in(&random, 0, plan.node_count - 1);
		uint32_t step = random_in(&random, 1, plan.node_count / 3 - 1) * 3 - (i % 8 == 7);

		problem.request = (struct path_request){ .exclude_any = { &group_zero, i % 2 } };
		problem.bounded = TED_METRIC_DELAY;
		if (!plan.is_contrary) {
			problem.request.objective = random_in(&random, 0, TED_ARC_METRICS - 1);
			problem.bounded = (problem.request.objective +
					   random_in(&random, 1, TED_ARC_METRICS - 1)) %
					  TED_ARC_METRICS;
		}
		check_pair(&problem,
			   (struct path_ends){ source, (source + step) % plan.node_count });
	}
	vec_free(&problem.front);
	ted_snapshot_release(problem.snapshot);
}

static const uint32_t greatest[] = { 2, 1000, UINT32_MAX };

Test(tradeoff, is_exact_by_table_hierarchy_and_landmarks)
{
	for (uint64_t i = 0; i < COUNT_OF(greatest); i++) {
		check_network(
			(struct network_plan){ NETWORK_GRID, 144, greatest[i], true, .seed = i },
			40);
		check_network(
			(struct network_plan){ NETWORK_RINGS, 3000, greatest[i], true, .seed = i },
			40);
		check_network(
			(struct network_plan){ NETWORK_TANGLE, 1500, greatest[i], true, .seed = i },
			12);
	}
	cr_assert(seen.found > 1000 && seen.refused > 200, "%u, %u", seen.found, seen.refused);
}

Test(tradeoff, is_exact_where_labels_multiply)
{
	static const uint32_t widths[] = { 8, 1000, UINT32_MAX / 2 };

	for (uint64_t i = 0; i < 2 * COUNT_OF(widths); i++)
		check_network((struct network_plan){ NETWORK_GRID, i % 2 ? 1089 : 576,
						     widths[i / 2], i % 4 == 0, true, i },
			      6);
	cr_assert(seen.surveyed > 40 && seen.blended > 20, "%u, %u", seen.surveyed, seen.blended);
}

/* From corner to corner of a grid, with a bound that binds. */
static struct problem
hard_problem(uint32_t width)
{
	return (struct problem){ .snapshot = network_make((struct network_plan){
					 NETWORK_GRID, 1600, width, .is_contrary = true }),
				 .bounded = TED_METRIC_DELAY };
}

static enum search_status
solve(struct problem *problem)
{
	return search_tradeoff(&search, &problem->query, TED_METRIC_DELAY,
			       problem->request.bounds[TED_METRIC_DELAY].limit);
}

Test(tradeoff, stops_at_its_limits)
{
	struct problem problem = hard_problem(1000);
	struct path_ends ends = { 0, 1599 };
	atomic_bool is_cancelled = true;

	pose(&problem, ends, 45000);
	search.deadline = 0;
	cr_assert_eq(solve(&problem), SEARCH_TIMED_OUT);

	pose(&problem, ends, 45000);
	search.memory_limit = 1000;
	cr_assert_eq(solve(&problem), SEARCH_UNPROVEN);
	cr_assert_leq(follow_answer(&problem).spent, 45000);

	pose(&problem, ends, 45000);
	search.is_cancelled = &is_cancelled;
	cr_assert_eq(solve(&problem), SEARCH_TIMED_OUT);

	is_cancelled = false;
	cr_assert_eq(solve(&problem), SEARCH_FOUND);
	ted_snapshot_release(problem.snapshot);
}

static uint64_t
digest_of_answer(struct problem *problem, struct path_ends ends, uint64_t limit)
{
	uint64_t digest = 0;

	pose(problem, ends, limit);
	cr_assert_eq(solve(problem), SEARCH_FOUND);
	vec_each(step, &search.steps)
		digest = digest * 1000003 + step->link;
	return digest;
}

Test(tradeoff, settles_ties_whatever_came_before)
{
	struct problem problem = hard_problem(4);
	uint64_t first = digest_of_answer(&problem, (struct path_ends){ 0, 1599 }, 180);

	digest_of_answer(&problem, (struct path_ends){ 39, 1560 }, 200);
	cr_assert_eq(digest_of_answer(&problem, (struct path_ends){ 0, 1599 }, 180), first);
	search.tradeoff.stamp = UINT32_MAX;
	cr_assert_eq(digest_of_answer(&problem, (struct path_ends){ 0, 1599 }, 180), first);
	ted_snapshot_release(problem.snapshot);
}
