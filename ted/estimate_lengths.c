/* Customises the hierarchy: the length of each rise in one metric. */
#include "ted/estimate_hierarchy.h"

static void
shorten(uint64_t *length, uint64_t other)
{
	*length = MIN(*length, other);
}

/* A link is a rise of whichever end is the lower. */
static void
take_links(struct ted_lengths *lengths, const struct ted_hierarchy *hierarchy,
	   const struct ted_graph *graph, unsigned metric, enum ted_direction direction)
{
	bool is_routed = metric == TED_ROUTED_IGP;

	for (uint32_t node = 0; node < graph->node_count; node++) {
		for (uint32_t rise = hierarchy->first_rise[node];
		     rise < hierarchy->first_rise[node + 1]; rise++) {
			uint64_t *length = &lengths->along[direction][rise];

			*length = TED_FAR;
			ted_each_arc(arc, graph, direction, node)
				if (arc->node == hierarchy->rises[rise] &&
				    !(is_routed && arc->flags & TED_ARC_NO_IGP))
					shorten(length,
						arc->metric[is_routed ? TED_METRIC_IGP : metric]);
		}
	}
}

/* Offers the way through `node` to the rise between each two of the nodes above it. */
static void
bypass(struct ted_lengths *lengths, const struct ted_hierarchy *hierarchy, uint32_t node)
{
	uint64_t *up = lengths->along[TED_FORWARD], *down = lengths->along[TED_BACKWARD];
	uint32_t end = hierarchy->first_rise[node + 1];

	for (uint32_t low = hierarchy->first_rise[node]; low < end; low++) {
		uint32_t between = hierarchy->first_rise[hierarchy->rises[low]];

		for (uint32_t high = low + 1; high < end; high++) {
			while (hierarchy->rises[between] != hierarchy->rises[high])
				between++;
			shorten(&up[between], down[low] + up[high]);
			shorten(&down[between], down[high] + up[low]);
		}
	}
}

bool
ted_lengths_build(struct ted_lengths *lengths, const struct ted_hierarchy *hierarchy,
		  const struct ted_graph *graph, unsigned metric)
{
	size_t count = hierarchy->first_rise[graph->node_count];
	uint64_t *both = calloc(2 * count + 1, sizeof(*both));

	if (!both)
		return false;
	*lengths = (struct ted_lengths){ { both, both + count } };
	take_links(lengths, hierarchy, graph, metric, TED_FORWARD);
	take_links(lengths, hierarchy, graph, metric, TED_BACKWARD);
	for (uint32_t i = 0; i < graph->node_count; i++)
		bypass(lengths, hierarchy, hierarchy->order[i]);
	return true;
}

void
ted_lengths_free(struct ted_lengths *lengths)
{
	free(lengths->along[0]);
	*lengths = (struct ted_lengths){ 0 };
}
