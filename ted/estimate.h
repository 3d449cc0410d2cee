/*
 * Lower bounds on the distance between two nodes, which aim a search at its target.
 *
 * They are taken on the whole graph, links that are down included, so they hold under every
 * filter, booking and failure, and belong to the graph rather than to a snapshot.  They are
 * consistent: along a link, a bound falls by no more than the link's metric.
 *
 * A small graph gets a table of all distances.  A large one gets landmarks (Goldberg and
 * Harrelson, SODA 2005), scaled to 16 bits so that a node's record is one cache line.  These
 * answer for any two nodes at once; ted/estimate_ruler.h has exact distances for one at a time.
 */
#ifndef TED_ESTIMATE_H
#define TED_ESTIMATE_H

#include "ted/estimate_hierarchy.h"

#define TED_TABLE_NODES 1024
#define TED_LANDMARKS 16

/* For each landmark, the distance from it and the negated distance to it. */
struct ted_bearings {
	int16_t offset[2 * TED_LANDMARKS];
};

struct ted_estimate {
	uint32_t node_count;
	uint32_t *table; /* [to][from]; NULL where there are bearings */
	bool is_capped;  /* UINT32_MAX in the table may stand for a longer path, not for none */
	struct ted_bearings *bearings;
	uint64_t scale; /* of the bearings */
};

struct ted_estimates *ted_estimates_new(void);
void ted_estimates_free(struct ted_estimates *estimates);

/* Built at the first call, which is slow: keep that off the loop.  NULL without memory. */
const struct ted_estimate *ted_estimate_of(const struct ted_graph *graph, enum ted_metric metric);

/* Likewise.  There are lengths only once there is a hierarchy with an order. */
const struct ted_hierarchy *ted_hierarchy_of(const struct ted_graph *graph);
const struct ted_lengths *ted_lengths_of(const struct ted_graph *graph, unsigned metric);

/* The triangle inequality through each landmark.  Compilers turn this into a few vector steps. */
static inline uint32_t
ted_bearings_gap(const struct ted_bearings *from, const struct ted_bearings *to)
{
	int16_t gap = 0;

	for (size_t i = 0; i < COUNT_OF(from->offset); i++) {
		int16_t difference = (int16_t)(to->offset[i] - from->offset[i]);

		if (difference > gap)
			gap = difference;
	}
	return (uint32_t)gap;
}

static inline uint64_t
ted_at_least(const struct ted_estimate *estimate, uint32_t from, uint32_t to)
{
	if (estimate->table)
		return estimate->table[(size_t)to * estimate->node_count + from];
	return estimate->scale *
	       ted_bearings_gap(&estimate->bearings[from], &estimate->bearings[to]);
}

#endif
