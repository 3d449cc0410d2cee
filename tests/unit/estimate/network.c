#include "tests/unit/estimate/network.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>

#include "base/heap.h"
#include "ted/builder.h"

#define COMPONENTS 3

struct maker {
	struct network_plan plan;
	struct random random;
	struct ted_builder *builder;
	uint32_t link_count;
};

static bool
is_exception(struct maker *maker, uint32_t percent)
{
	return maker->plan.is_odd && random_percent(&maker->random, percent);
}

static uint32_t
draw_metric(struct maker *maker)
{
	if (is_exception(maker, 4))
		return random_percent(&maker->random, 75) ? 0 : UINT32_MAX;
	return random_in(&maker->random, 0, maker->plan.greatest);
}

static void
add_link(struct maker *maker, uint32_t from, uint32_t to)
{
	uint32_t greatest = maker->plan.greatest, group = random_in(&maker->random, 0, 11) == 0;
	char id[12], source[12], destination[12];
	struct ted_link_facts link = {
		.id = id, .source = source, .destination = destination, .affinity = { &group, 1 }
	};
	struct error error;

	link.state = is_exception(maker, 2) ? TED_DOWN : TED_UP;
	link.te_metric = TED_STATED(draw_metric(maker));
	link.igp_metric = TED_STATED(draw_metric(maker));
	if (maker->plan.is_contrary)
		link.delay = TED_STATED(greatest - MIN(greatest, link.te_metric.value) +
					random_in(&maker->random, 0, greatest / 4));
	else if (!is_exception(maker, 1))
		link.delay = TED_STATED(random_in(&maker->random, 0, MIN(greatest, 0xffffff)));
	snprintf(id, sizeof(id), "%u", maker->link_count++);
	snprintf(source, sizeof(source), "%u", from);
	snprintf(destination, sizeof(destination), "%u", to);
	if (!ted_builder_add_link(maker->builder, &link, &error))
		cr_assert_fail("%s", error.text);
}

static void
join(struct maker *maker, uint32_t a, uint32_t b)
{
	do {
		if (!is_exception(maker, 3))
			add_link(maker, a, b);
		if (!is_exception(maker, 3))
			add_link(maker, b, a);
	} while (is_exception(maker, 5));
}

/* Nodes are dealt to the components in turn. */
static void
add_rings(struct maker *maker, uint32_t component)
{
	uint32_t count = maker->plan.node_count / COMPONENTS;

	for (uint32_t next = 1; next < count;) {
		uint32_t at = random_in(&maker->random, 0, next - 1);
		uint32_t near = random_in(&maker->random, 0, 3), home = at - MIN(at, near);

		for (uint32_t left = random_in(&maker->random, 1, 6); left && next < count;
		     left--) {
			join(maker, at * COMPONENTS + component, next * COMPONENTS + component);
			at = next++;
		}
		join(maker, at * COMPONENTS + component, home * COMPONENTS + component);
	}
}

static void
add_links_of(struct maker *maker, uint32_t node)
{
	uint32_t side = (uint32_t)sqrt(maker->plan.node_count);

	switch (maker->plan.shape) {
	case NETWORK_RINGS:
		if (node <= COMPONENTS)
			add_rings(maker, node - 1);
		break;
	case NETWORK_CHAIN:
		join(maker, node - 1, node);
		break;
	case NETWORK_STAR:
		join(maker, 0, node);
		break;
	case NETWORK_GRID:
		if (node % side)
			join(maker, node - 1, node);
		if (node >= side)
			join(maker, node - side, node);
		break;
	case NETWORK_TANGLE:
		for (int i = 0; i < 4; i++)
			join(maker, random_in(&maker->random, 0, node - 1), node);
	}
}

struct ted_snapshot *
network_make(struct network_plan plan)
{
	struct warnings warnings = { 0 };
	struct maker maker = { plan, { plan.seed }, ted_builder_new(&warnings), 0 };
	struct ted_snapshot *snapshot;
	struct error error;

	for (uint32_t node = 0; node < plan.node_count; node++) {
		char id[12];

		snprintf(id, sizeof(id), "%u", node);
		cr_assert(ted_builder_add_node(maker.builder, &(struct ted_node_facts){ .id = id },
					       &error));
	}
	for (uint32_t node = 1; node < plan.node_count; node++)
		add_links_of(&maker, node);
	cr_assert(ted_builder_end_network(maker.builder, &(struct ted_network_facts){ .id = "n" },
					  &error));
	snapshot = ted_builder_finish(maker.builder, &error);
	cr_assert(snapshot, "%s", error.text);
	warnings_free(&warnings);
	return snapshot;
}

uint64_t *
network_distances(const struct ted_graph *graph, enum ted_metric metric,
		  enum ted_direction direction, uint32_t node, const bool *usable)
{
	uint64_t *distances = calloc(graph->node_count, sizeof(*distances));
	heap_t queue = { 0 };

	cr_assert(distances && vec_reserve(&queue, (size_t)graph->link_count + 1));
	for (uint32_t i = 0; i < graph->node_count; i++)
		distances[i] = TED_FAR;
	for (heap_push(&queue, 0, 0, node); queue.count;) {
		struct heap_entry next = heap_pop(&queue);

		if (distances[next.item] != TED_FAR)
			continue;
		distances[next.item] = next.key;
		ted_each_arc(arc, graph, direction, next.item)
			if (!usable || usable[arc->link])
				heap_push(&queue, next.key + arc->metric[metric], 0, arc->node);
	}
	vec_free(&queue);
	return distances;
}
