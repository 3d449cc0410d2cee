/* Seeded graphs of several shapes, too large for brute force, and Dijkstra to judge by. */
#ifndef TESTS_UNIT_ESTIMATE_NETWORK_H
#define TESTS_UNIT_ESTIMATE_NETWORK_H

#include "ted/estimate_ruler.h"
#include "ted/snapshot.h"
#include "tests/unit/random.h"

enum network_shape {
	NETWORK_RINGS, /* short chains hung between near nodes, in three components */
	NETWORK_CHAIN,
	NETWORK_STAR,
	NETWORK_GRID,
	NETWORK_TANGLE, /* four neighbours at random for each node: no small separator */
};

struct network_plan {
	enum network_shape shape;
	uint32_t node_count;
	uint32_t greatest; /* metrics run from 0 to this */
	bool is_odd;       /* some links are one-way, doubled, down, or of maximum or no metric */
	bool is_contrary;  /* cheap links are slow, which leaves very many paths unbeaten */
	uint64_t seed;
};

/* One link in twelve is in administrative group 0. */
struct ted_snapshot *network_make(struct network_plan plan);

/* By node, or TED_FAR; the caller frees them.  `usable` is by link, or NULL for all. */
uint64_t *network_distances(const struct ted_graph *graph, enum ted_metric metric,
			    enum ted_direction direction, uint32_t node, const bool *usable);

#endif
