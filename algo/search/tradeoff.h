/*
 * The least-cost path under one bound on another metric of the arcs, where no matrix applies.
 * That metric is the path's *spending*.
 *
 * This is WC-A* (Ahmadi et al., arXiv:2207.14744).  Labels are settled in the order of the least
 * cost that they can end with, so a label is beaten just if an earlier one at its node spent no
 * more.  It is first guided by rulers, which is nearly always enough.  If the labels multiply, it
 * starts again with better guides from tradeoff_survey.c.
 */
#ifndef ALGO_SEARCH_TRADEOFF_H
#define ALGO_SEARCH_TRADEOFF_H

#include "base/heap.h"
#include "ted/estimate_ruler.h"

/* Of a path, or what each counts for in a blend of the two. */
struct tradeoff_sums {
	uint64_t cost, spent;
};

struct tradeoff_place {
	struct tradeoff_sums to_go; /* lower bounds, each by itself */
	uint64_t blend_to_go;
	uint64_t spendable; /* a label that has spent this much is beaten or hopeless */
	uint32_t stamp;
	uint32_t link; /* by which the last sweep goes on to the destination */
};

struct tradeoff_label {
	uint64_t spent;
	uint32_t node, link, parent;
};

/* One thread's memory.  A zeroed struct is ready. */
struct tradeoff {
	struct ted_ruler cost_ruler, spending_ruler;
	VEC(struct tradeoff_place) places;
	VEC(struct tradeoff_label) labels;
	heap_t queue;
	uint32_t stamp;
};

void tradeoff_free(struct tradeoff *memory);

#endif
