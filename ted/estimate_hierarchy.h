/*
 * A customisable contraction hierarchy (Dibbelt, Strasser and Wagner, arXiv:1402.0402), from
 * which ted/estimate_ruler.h reads exact distances.
 *
 * The nodes are taken out one by one, and the neighbours that each leaves behind are joined by
 * shortcuts.  They are its *rises*, and the first of them to go is its parent; all the others are
 * its ancestors too.  Some shortest path between any two nodes then rises and falls, so it keeps
 * to the ancestors of its ends.  The shape holds for every metric, and each adds its lengths.
 *
 * This pays only if small sets of nodes divide the graph, as they do in real networks.  On any
 * other graph the contraction gives up, after work in proportion to the graph's size.
 */
#ifndef TED_ESTIMATE_HIERARCHY_H
#define TED_ESTIMATE_HIERARCHY_H

#include "ted/graph.h"

/* More than any path's length, and small enough to add up thrice. */
#define TED_FAR (UINT64_C(1) << 62)

/* Beside the metrics of an arc: the IGP metric, on only those links that an IGP routes over. */
#define TED_ROUTED_IGP TED_ARC_METRICS

struct ted_hierarchy {
	uint32_t *order; /* the nodes as they were taken out; NULL if the graph is unsuitable */
	uint32_t *first_rise; /* by node, and one more */
	uint32_t *rises;      /* each node's in that order */
	uint32_t height;      /* the most nodes from one up to its root */
};

/* By rise: the distance up it and, as TED_BACKWARD, down it, through lower nodes; or TED_FAR. */
struct ted_lengths {
	uint64_t *along[2];
};

/* These are false without memory, and then leave nothing to free. */
MUST_CHECK bool ted_hierarchy_build(struct ted_hierarchy *hierarchy, const struct ted_graph *graph);
MUST_CHECK bool ted_lengths_build(struct ted_lengths *lengths,
				  const struct ted_hierarchy *hierarchy,
				  const struct ted_graph *graph, unsigned metric);

void ted_hierarchy_free(struct ted_hierarchy *hierarchy);
void ted_lengths_free(struct ted_lengths *lengths);

/* TED_NONE for a root. */
static inline uint32_t
ted_parent_of(const struct ted_hierarchy *hierarchy, uint32_t node)
{
	uint32_t first = hierarchy->first_rise[node];

	return first < hierarchy->first_rise[node + 1] ? hierarchy->rises[first] : TED_NONE;
}

#endif
