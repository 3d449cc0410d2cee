#include <criterion/criterion.h>
#include <pthread.h>

#include "tests/unit/estimate/network.h"

static struct ted_ruler ruler;

static void
clean_up(void)
{
	ted_ruler_free(&ruler);
}

TestSuite(ruler, .fini = clean_up);

/* Reads every node, in an order that leaps about.  An inexact ruler may fall short. */
static uint32_t
count_errors(struct ted_ruler *aimed, const struct ted_graph *graph, const uint64_t *distances)
{
	uint32_t errors = 0;

	for (uint64_t i = 0; i < graph->node_count; i++) {
		uint32_t node = (uint32_t)(i * 7919 % graph->node_count);
		uint64_t reading = ted_ruler_read(aimed, node);

		errors += aimed->is_exact ? reading != distances[node] : reading > distances[node];
	}
	return errors;
}

/* The one ruler serves graphs of every size in turn, as a worker's does. */
static void
compare(struct network_plan plan, bool is_exact)
{
	struct ted_snapshot *snapshot = network_make(plan);
	const struct ted_graph *graph = snapshot->graph;
	struct random random = { plan.seed };

	for (unsigned round = 0; round < 4 * TED_ARC_METRICS; round++) {
		enum ted_metric metric = round / 2 % TED_ARC_METRICS;
		enum ted_direction direction = round % 2;
		uint32_t node = random_in(&random, 0, graph->node_count - 1);
		uint64_t *distances = network_distances(graph, metric, direction, node, NULL);

		cr_assert(ted_ruler_aim(&ruler, graph, metric, direction, node));
		cr_assert_eq(ruler.is_exact, is_exact, "shape %d", plan.shape);
		cr_assert_eq(count_errors(&ruler, graph, distances), 0, "shape %d, round %u",
			     plan.shape, round);
		free(distances);
	}
	ted_snapshot_release(snapshot);
}

Test(ruler, equals_dijkstra)
{
	static const uint32_t sizes[] = { 1500, 9, 3000, 200 },
			      greatest[] = { 1, 1000, UINT32_MAX };
	uint64_t seed = 0;

	for (enum network_shape shape = NETWORK_RINGS; shape < NETWORK_GRID; shape++)
		for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(greatest); i++)
			compare((struct network_plan){ shape, sizes[i % COUNT_OF(sizes)],
						       greatest[i % COUNT_OF(greatest)],
						       .is_odd = i != 4, .seed = ++seed },
				true);
	compare((struct network_plan){ NETWORK_GRID, 1089, 1000, .is_odd = true }, true);
}

Test(ruler, falls_back_to_landmarks_without_small_separators)
{
	compare((struct network_plan){ NETWORK_TANGLE, 3000, 1000, .is_odd = true }, false);
}

Test(ruler, keeps_chains_and_stars_low)
{
	for (enum network_shape shape = NETWORK_CHAIN; shape <= NETWORK_STAR; shape++) {
		struct ted_snapshot *snapshot = network_make(
			(struct network_plan){ .shape = shape, .node_count = 8000, .greatest = 9 });
		const struct ted_hierarchy *hierarchy = ted_hierarchy_of(snapshot->graph);

		cr_assert(hierarchy && hierarchy->order);
		cr_assert_leq(hierarchy->height, 30);
		ted_snapshot_release(snapshot);
	}
}

Test(ruler, outlasts_its_stamps)
{
	struct network_plan plan = { NETWORK_RINGS, 1500, 1000, .seed = 1 };

	compare(plan, true);
	ruler.stamp = UINT32_MAX - 5;
	compare(plan, true);
}

struct race {
	const struct ted_graph *graph;
	const uint64_t *distances;
	pthread_t thread;
	bool is_right;
};

static void *
run_race(void *argument)
{
	struct race *race = argument;
	struct ted_ruler own = { 0 };

	race->is_right = ted_ruler_aim(&own, race->graph, TED_METRIC_TE, TED_BACKWARD, 0) &&
			 count_errors(&own, race->graph, race->distances) == 0;
	ted_ruler_free(&own);
	return NULL;
}

Test(ruler, is_built_once_for_threads_that_race)
{
	struct ted_snapshot *snapshot =
		network_make((struct network_plan){ NETWORK_RINGS, 6000, 1000, .seed = 2 });
	uint64_t *distances =
		network_distances(snapshot->graph, TED_METRIC_TE, TED_BACKWARD, 0, NULL);
	struct race races[4];

	for (size_t i = 0; i < COUNT_OF(races); i++) {
		races[i] = (struct race){ .graph = snapshot->graph, .distances = distances };
		cr_assert_eq(pthread_create(&races[i].thread, NULL, run_race, &races[i]), 0);
	}
	for (size_t i = 0; i < COUNT_OF(races); i++) {
		pthread_join(races[i].thread, NULL);
		cr_expect(races[i].is_right);
	}
	free(distances);
	ted_snapshot_release(snapshot);
}
