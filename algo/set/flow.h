/*
 * Least-cost flow by successive shortest paths, which for two units is Suurballe's algorithm.
 *
 * Each path is searched from both ends, and the potentials are mended from both ends too, so a
 * run touches only the nodes near its answer and needs no preparation.
 */
#ifndef ALGO_SET_FLOW_H
#define ALGO_SET_FLOW_H

#include "algo/compute.h"

struct flow_terms {
	uint64_t capacity; /* 0: the link is of no use, whatever the penalty */
	uint64_t cost;     /* of each unit */
};

/* What an edge's capacity means. */
enum flow_mode {
	FLOW_SOFT, /* more may pass, at the penalty */
	FLOW_HARD,
	FLOW_FREE, /* any amount may pass */
};

struct flow_demand {
	struct path_ends ends;
	uint64_t amount;
};

/* What leaves one demand's source may arrive at another's destination. */
struct flow_problem {
	const struct ted_graph *graph;
	const struct path_context *context; /* for its deadline, which must be set */
	const struct flow_demand *demands;
	size_t demand_count;
	struct flow_terms (*terms)(const void *data, const struct ted_arc *arc);
	const void *data;
	bool limits_nodes; /* one unit may pass through a node, and none through an end */

	/* The cost of each unit beyond a capacity; 0 if there may be none. */
	uint64_t penalty;
	const uint8_t *modes; /* enum flow_mode, by edge; needed with a penalty */
};

/* A zeroed struct is ready, and one may be used again. */
struct flow {
	/* The answer.  Edges are the links, and then the ways through nodes. */
	uint64_t *amounts;     /* by edge */
	VEC(uint32_t) edges;   /* those that have had an amount, some of them twice */
	uint64_t cost;         /* with the penalties; of no use if amounts are bandwidths */
	uint64_t earlier_cost; /* before the last path was added */
	uint64_t delivered;
	VEC(uint32_t) crowded; /* the edges that pay the penalty, ascending */

	struct flow_vertex *vertices;
	size_t vertex_capacity, edge_capacity;
	VEC(uint32_t) labelled; /* in this search */
	VEC(uint32_t) changed;  /* in this run */
	VEC(struct flow_terminal) terminals[2];
	heap_t queues[2];
};

enum flow_status {
	FLOW_COMPLETE,
	FLOW_SHORT, /* no more than `delivered` can pass */
	FLOW_LATE,
	FLOW_NO_MEMORY,
};

enum flow_status flow_solve(struct flow *flow, const struct flow_problem *problem);
void flow_free(struct flow *flow);

#endif
