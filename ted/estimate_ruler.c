#include "ted/estimate_ruler.h"

#include <string.h>

/* The marks that are counted have been cleared once; a new stamp voids them all. */
static bool
renew_marks(struct ted_ruler *ruler, size_t count)
{
	if (count > ruler->marks.count || ruler->stamp > UINT32_MAX - 2) {
		if (!vec_reserve(&ruler->marks, count))
			return false;
		memset(ruler->marks.items, 0, count * sizeof(*ruler->marks.items));
		ruler->marks.count = count;
		ruler->stamp = 0;
	}
	ruler->stamp += 2;
	return true;
}

/* Offers each ancestor of the ruler's node the shortest way that only rises to it. */
static void
climb(struct ted_ruler *ruler, const uint64_t *lengths)
{
	const struct ted_hierarchy *hierarchy = ruler->hierarchy;
	struct ted_mark *marks = ruler->marks.items;
	uint32_t *line = ruler->line.items;
	size_t count = 0;

	for (uint32_t node = ruler->node; node != TED_NONE; node = ted_parent_of(hierarchy, node)) {
		marks[node] = (struct ted_mark){ TED_FAR, ruler->stamp - 1 };
		line[count++] = node;
	}
	marks[ruler->node].distance = 0;
	for (size_t i = 0; i < count; i++) {
		uint64_t so_far = marks[line[i]].distance;
		uint32_t end = hierarchy->first_rise[line[i] + 1];

		for (uint32_t rise = hierarchy->first_rise[line[i]]; rise < end; rise++) {
			uint64_t *above = &marks[hierarchy->rises[rise]].distance;

			*above = MIN(*above, so_far + lengths[rise]);
		}
	}
}

/* All that lies above a final mark is final, so the rest of the line is settled from the top. */
static uint64_t
descend_to(struct ted_ruler *ruler, uint32_t node)
{
	const struct ted_hierarchy *hierarchy = ruler->hierarchy;
	struct ted_mark *marks = ruler->marks.items;
	uint32_t *line = ruler->line.items;
	size_t count = 0;

	for (uint32_t above = node; above != TED_NONE && marks[above].stamp != ruler->stamp;
	     above = ted_parent_of(hierarchy, above))
		line[count++] = above;
	while (count--) {
		struct ted_mark *mark = &marks[line[count]];
		uint64_t least = mark->stamp == ruler->stamp - 1 ? mark->distance : TED_FAR;
		uint32_t end = hierarchy->first_rise[line[count] + 1];

		for (uint32_t rise = hierarchy->first_rise[line[count]]; rise < end; rise++)
			least = MIN(least,
				    ruler->lengths[rise] + marks[hierarchy->rises[rise]].distance);
		*mark = (struct ted_mark){ least, ruler->stamp };
	}
	return marks[node].distance;
}

uint64_t
ted_ruler_work_out(struct ted_ruler *ruler, uint32_t node)
{
	uint64_t distance;

	if (ruler->hierarchy)
		return descend_to(ruler, node);
	distance = ruler->direction == TED_FORWARD
			   ? ted_at_least(ruler->estimate, ruler->node, node)
			   : ted_at_least(ruler->estimate, node, ruler->node);
	ruler->marks.items[node] = (struct ted_mark){ distance, ruler->stamp };
	return distance;
}

static void
aim_at_table(struct ted_ruler *ruler)
{
	size_t count = ruler->estimate->node_count;
	bool is_forward = ruler->direction == TED_FORWARD;

	ruler->row = &ruler->estimate->table[ruler->node * (is_forward ? 1 : count)];
	ruler->stride = is_forward ? count : 1;
}

/* Without links between origins, an IGP routes over all. */
static unsigned
simplify(const struct ted_graph *graph, unsigned metric)
{
	return metric == TED_ROUTED_IGP && graph->file_network_count == graph->network_count
		       ? TED_METRIC_IGP
		       : metric;
}

bool
ted_ruler_aim(struct ted_ruler *ruler, const struct ted_graph *graph, unsigned metric,
	      enum ted_direction direction, uint32_t node)
{
	const struct ted_lengths *lengths;

	metric = simplify(graph, metric);
	ruler->direction = direction;
	ruler->node = node;
	ruler->row = NULL;
	ruler->is_exact = true;
	if (graph->node_count <= TED_TABLE_NODES && metric != TED_ROUTED_IGP) {
		ruler->estimate = ted_estimate_of(graph, metric);
		if (!ruler->estimate)
			return false;
		if (!ruler->estimate->is_capped) {
			aim_at_table(ruler);
			return true;
		}
	}
	ruler->hierarchy = ted_hierarchy_of(graph);
	if (!ruler->hierarchy || !renew_marks(ruler, graph->node_count))
		return false;
	if (!ruler->hierarchy->order) {
		ruler->hierarchy = NULL;
		ruler->is_exact = false;
		ruler->estimate =
			ted_estimate_of(graph, metric == TED_ROUTED_IGP ? TED_METRIC_IGP : metric);
		return ruler->estimate != NULL;
	}
	lengths = ted_lengths_of(graph, metric);
	if (!lengths || !vec_reserve(&ruler->line, ruler->hierarchy->height))
		return false;
	ruler->lengths = lengths->along[!direction];
	climb(ruler, lengths->along[direction]);
	return true;
}

void
ted_ruler_free(struct ted_ruler *ruler)
{
	vec_free(&ruler->marks);
	vec_free(&ruler->line);
}
