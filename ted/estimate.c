#include "ted/estimate.h"

#include <pthread.h>
#include <string.h>

#include "base/heap.h"

#define UNREACHED UINT64_MAX

/* Guards something that is built when it is first needed. */
struct once {
	pthread_mutex_t building;
	atomic_bool is_ready;
};

struct ted_estimates {
	struct once bounds_once[TED_ARC_METRICS], hierarchy_once, lengths_once[TED_ROUTED_IGP + 1];
	struct ted_estimate bounds[TED_ARC_METRICS];
	struct ted_hierarchy hierarchy;
	struct ted_lengths lengths[TED_ROUTED_IGP + 1];
};

/* Dijkstra over every link, with metrics divided by `scale` and rounded down. */
struct sweep {
	const struct ted_graph *graph;
	enum ted_metric metric;
	uint64_t scale;
	uint64_t *distance;
	heap_t queue;
};

/* Networks share no link, so one sweep can serve a root in each.  TED_NONE is skipped. */
static void
sweep_from(struct sweep *sweep, enum ted_direction direction, const uint32_t *roots, size_t count)
{
	uint64_t *distance = sweep->distance;

	memset(distance, 0xff, sweep->graph->node_count * sizeof(*distance));
	for (size_t i = 0; i < count; i++) {
		if (roots[i] == TED_NONE)
			continue;
		distance[roots[i]] = 0;
		heap_push(&sweep->queue, 0, 0, roots[i]);
	}
	while (sweep->queue.count) {
		struct heap_entry nearest = heap_pop(&sweep->queue);

		if (nearest.key > distance[nearest.item])
			continue;
		ted_each_arc(arc, sweep->graph, direction, nearest.item) {
			uint64_t weight = arc->metric[sweep->metric];
			uint64_t further =
				nearest.key + (sweep->scale > 1 ? weight / sweep->scale : weight);

			if (further < distance[arc->node]) {
				distance[arc->node] = further;
				heap_push(&sweep->queue, further, 0, arc->node);
			}
		}
	}
}

/* Here and for the bearings, capping a distance keeps it a consistent lower bound. */
static bool
build_table(struct sweep *sweep, struct ted_estimate *estimate)
{
	size_t count = sweep->graph->node_count;

	estimate->table = calloc(count * count + 1, sizeof(*estimate->table));
	for (uint32_t to = 0; estimate->table && to < count; to++) {
		sweep_from(sweep, TED_BACKWARD, &to, 1);
		for (size_t from = 0; from < count; from++) {
			uint64_t distance = sweep->distance[from];

			estimate->table[to * count + from] = (uint32_t)MIN(distance, UINT32_MAX);
			estimate->is_capped |= distance >= UINT32_MAX && distance != UNREACHED;
		}
	}
	return estimate->table != NULL;
}

/* In each network, the node with the highest score above zero, or TED_NONE. */
static void
choose_best(const struct ted_graph *graph, const uint64_t *scores, uint32_t *chosen)
{
	memset(chosen, 0xff, graph->network_count * sizeof(*chosen));
	for (uint32_t node = 0; node < graph->node_count; node++) {
		uint32_t *best = &chosen[graph->nodes[node].network];

		if (scores[node] > (*best == TED_NONE ? 0 : scores[*best]))
			*best = node;
	}
}

static int
compare_distances(const void *a, const void *b)
{
	return COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}

/*
 * Measures the graph from its best-connected nodes, sets the scale, and leaves in `remoteness`
 * each node's claim to be the first landmark.  The farthest hundredth is left out: a few nodes
 * behind a maximum metric must not coarsen the scale for all.
 */
static void
survey(struct sweep *sweep, uint64_t *remoteness, uint32_t *roots)
{
	const struct ted_graph *graph = sweep->graph;
	const uint32_t *first_arc = graph->first_arc[TED_FORWARD];
	size_t reached = 0;
	uint64_t radius = 0;

	for (uint32_t node = 0; node < graph->node_count; node++)
		remoteness[node] = first_arc[node + 1] - first_arc[node];
	choose_best(graph, remoteness, roots);
	sweep_from(sweep, TED_FORWARD, roots, graph->network_count);
	for (uint32_t node = 0; node < graph->node_count; node++)
		if (sweep->distance[node] != UNREACHED)
			remoteness[reached++] = sweep->distance[node];
	qsort(remoteness, reached, sizeof(*remoteness), compare_distances);
	if (reached)
		radius = remoteness[reached - 1 - reached / 100];
	for (uint32_t node = 0; node < graph->node_count; node++)
		remoteness[node] = sweep->distance[node] <= radius ? sweep->distance[node] : 0;
	sweep->scale = 2 * radius / INT16_MAX + 1;
}

/* Each landmark is the node farthest from those before it. */
static void
place_landmarks(struct sweep *sweep, struct ted_bearings *bearings, uint64_t *remoteness,
		uint32_t *landmarks)
{
	const struct ted_graph *graph = sweep->graph;

	for (size_t i = 0; i < TED_LANDMARKS; i++) {
		choose_best(graph, remoteness, landmarks);
		sweep_from(sweep, TED_FORWARD, landmarks, graph->network_count);
		for (uint32_t node = 0; node < graph->node_count; node++) {
			uint64_t distance = MIN(sweep->distance[node], INT16_MAX);

			bearings[node].offset[2 * i] = (int16_t)distance;
			if (remoteness[node] && (i == 0 || distance < remoteness[node]))
				remoteness[node] = distance;
		}
		sweep_from(sweep, TED_BACKWARD, landmarks, graph->network_count);
		for (uint32_t node = 0; node < graph->node_count; node++)
			bearings[node].offset[2 * i + 1] =
				(int16_t) - (int)MIN(sweep->distance[node], INT16_MAX);
	}
}

static bool
build_bearings(struct sweep *sweep, struct ted_estimate *estimate)
{
	const struct ted_graph *graph = sweep->graph;
	uint64_t *remoteness = calloc(graph->node_count, sizeof(*remoteness));
	uint32_t *landmarks = calloc(graph->network_count, sizeof(*landmarks));
	size_t size = sizeof(*estimate->bearings);

	estimate->bearings =
		remoteness && landmarks ? aligned_alloc(size, graph->node_count * size) : NULL;
	if (estimate->bearings) {
		survey(sweep, remoteness, landmarks);
		place_landmarks(sweep, estimate->bearings, remoteness, landmarks);
		estimate->scale = sweep->scale;
	}
	free(remoteness);
	free(landmarks);
	return estimate->bearings != NULL;
}

static bool
build(const struct ted_graph *graph, enum ted_metric metric, struct ted_estimate *estimate)
{
	struct sweep sweep = { .graph = graph, .metric = metric, .scale = 1 };
	bool ok;

	estimate->node_count = graph->node_count;
	sweep.distance = calloc((size_t)graph->node_count + 1, sizeof(*sweep.distance));
	ok = sweep.distance &&
	     vec_reserve(&sweep.queue, (size_t)graph->link_count + graph->network_count) &&
	     (graph->node_count <= TED_TABLE_NODES ? build_table : build_bearings)(&sweep,
										   estimate);
	free(sweep.distance);
	vec_free(&sweep.queue);
	return ok;
}

/* Whether the caller is to build it, and then to call once_end(). */
static bool
once_begin(struct once *once)
{
	if (atomic_load(&once->is_ready))
		return false;
	pthread_mutex_lock(&once->building);
	if (!atomic_load(&once->is_ready))
		return true;
	pthread_mutex_unlock(&once->building);
	return false;
}

static bool
once_end(struct once *once, bool is_built)
{
	atomic_store(&once->is_ready, is_built);
	pthread_mutex_unlock(&once->building);
	return is_built;
}

const struct ted_estimate *
ted_estimate_of(const struct ted_graph *graph, enum ted_metric metric)
{
	struct once *once = &graph->estimates->bounds_once[metric];
	struct ted_estimate *estimate = &graph->estimates->bounds[metric];

	if (once_begin(once) && !once_end(once, build(graph, metric, estimate)))
		return NULL;
	return estimate;
}

const struct ted_hierarchy *
ted_hierarchy_of(const struct ted_graph *graph)
{
	struct once *once = &graph->estimates->hierarchy_once;
	struct ted_hierarchy *hierarchy = &graph->estimates->hierarchy;

	if (once_begin(once) && !once_end(once, ted_hierarchy_build(hierarchy, graph)))
		return NULL;
	return hierarchy;
}

const struct ted_lengths *
ted_lengths_of(const struct ted_graph *graph, unsigned metric)
{
	struct once *once = &graph->estimates->lengths_once[metric];
	struct ted_lengths *lengths = &graph->estimates->lengths[metric];

	if (once_begin(once) &&
	    !once_end(once,
		      ted_lengths_build(lengths, &graph->estimates->hierarchy, graph, metric)))
		return NULL;
	return lengths;
}

struct ted_estimates *
ted_estimates_new(void)
{
	struct ted_estimates *estimates = calloc(1, sizeof(*estimates));

	if (!estimates)
		return NULL;
	for (size_t i = 0; i < COUNT_OF(estimates->bounds); i++)
		pthread_mutex_init(&estimates->bounds_once[i].building, NULL);
	for (size_t i = 0; i < COUNT_OF(estimates->lengths); i++)
		pthread_mutex_init(&estimates->lengths_once[i].building, NULL);
	pthread_mutex_init(&estimates->hierarchy_once.building, NULL);
	return estimates;
}

void
ted_estimates_free(struct ted_estimates *estimates)
{
	if (!estimates)
		return;
	for (size_t i = 0; i < COUNT_OF(estimates->bounds); i++) {
		pthread_mutex_destroy(&estimates->bounds_once[i].building);
		free(estimates->bounds[i].table);
		free(estimates->bounds[i].bearings);
	}
	for (size_t i = 0; i < COUNT_OF(estimates->lengths); i++) {
		pthread_mutex_destroy(&estimates->lengths_once[i].building);
		ted_lengths_free(&estimates->lengths[i]);
	}
	pthread_mutex_destroy(&estimates->hierarchy_once.building);
	ted_hierarchy_free(&estimates->hierarchy);
	free(estimates);
}
