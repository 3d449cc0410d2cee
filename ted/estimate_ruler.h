/*
 * A ruler gives the distances between one node and any other, on the whole graph: links that are
 * down count, and matrices do not.  Like all estimates, they are thus consistent lower bounds
 * under every filter.  They are exact unless the graph is large and has no small separators, when
 * landmarks stand in.
 *
 * A ruler is one thread's memory, and a zeroed one is ready.  On a large graph it works out only
 * what is read: aiming and the first reading take microseconds, and a reading beside an earlier
 * one a few steps.
 */
#ifndef TED_ESTIMATE_RULER_H
#define TED_ESTIMATE_RULER_H

#include "ted/estimate.h"

struct ted_mark {
	uint64_t distance;
	uint32_t stamp; /* the ruler's if the distance is final, one less if it is a first offer */
};

struct ted_ruler {
	bool is_exact;

	/* Where the distances come from: the first of these that is set. */
	const uint32_t *row; /* of a table */
	size_t stride;
	const struct ted_hierarchy *hierarchy;
	const struct ted_estimate *estimate;

	enum ted_direction direction;
	uint32_t node, stamp;
	const uint64_t *lengths; /* of the rises, as a path meets them at the end that is read */
	VEC(struct ted_mark) marks;
	VEC(uint32_t) line;
};

/*
 * Measures from `node`, or with TED_BACKWARD to it, in a metric of the arcs or TED_ROUTED_IGP.
 * The first call for a graph and a metric is slow: keep that off the loop.  False without memory.
 */
MUST_CHECK bool ted_ruler_aim(struct ted_ruler *ruler, const struct ted_graph *graph,
			      unsigned metric, enum ted_direction direction, uint32_t node);
void ted_ruler_free(struct ted_ruler *ruler);

/* The slow part of ted_ruler_read(). */
uint64_t ted_ruler_work_out(struct ted_ruler *ruler, uint32_t node);

/* TED_FAR means that there is no path; only an exact ruler always says so. */
static inline uint64_t
ted_ruler_read(struct ted_ruler *ruler, uint32_t node)
{
	if (ruler->row) {
		uint32_t distance = ruler->row[node * ruler->stride];

		return distance == UINT32_MAX ? TED_FAR : distance;
	}
	if (ruler->marks.items[node].stamp == ruler->stamp)
		return ruler->marks.items[node].distance;
	return ted_ruler_work_out(ruler, node);
}

#endif
