/*
 * The search for the paths of LSPs that groups tie together, on a worker.
 *
 * It moves as few as it can.  Those that need a path are tried first, around the others; only if
 * they then have none, or share what a disjoint group would not have them share, do all move.  If
 * even that fails, they are taken in by their importance, and those that do not fit go without.
 */
#ifndef PCED_LSP_GROUP_PLAN_H
#define PCED_LSP_GROUP_PLAN_H

#include "pced/compute/groups.h"
#include "pced/compute/queue.h"
#include "pced/lsp/group/footprint.h"
#include "pced/lsp/reconcile/preempt.h"

struct plan_seat {
	/* The loop's alone. */
	struct lsp *lsp; /* NULL if it has gone */
	struct placement *placement;
	uint64_t digest;
	char *reason;

	/* What it is and has. */
	struct demand *demand; /* a reference; without the groups that bar it */
	credits_t credits;
	struct ted_numbers laid;    /* see lsp_laid_resources() */
	struct ted_numbers present; /* the links of those, ascending */
	uint64_t cost;
	struct plan_seat *partner; /* co-routed with it */
	bool is_movable;
	bool is_due;      /* it needs a path */
	bool is_pressing; /* and not merely so as to share less */
	bool is_wrong, is_outcast, wants_explanation;

	/* The outcome. */
	enum {
		SEAT_STAYS,
		SEAT_PLACED,
		SEAT_HOPELESS, /* it has no path even by itself */
		SEAT_SHUT_OUT,
	} outcome;
	struct path_result result;
	uint32_t *achieved; /* for each membership of its demand */

	/* The search's. */
	bool is_candidate, is_taken, is_moving;
	struct footprint footprint;
};

/* Less is better, and the first member outweighs the second. */
struct sharing {
	unsigned failing_pairs, risks;
};

struct group_plan {
	VEC(struct plan_seat) seats; /* the most important first */
	bool is_reoptimisation;
	struct ted_numbers banned;

	/* If set, it alone moves, and may use the bandwidth of less important LSPs at these tolls.
	 */
	struct plan_seat *contender;
	tolls_t tolls;

	struct sharing before, after;
	bool is_out_of_memory;

	struct grouping grouping;
	struct path_set_result result;
	struct arena arena;
};

void group_plan_find(struct group_plan *plan, const struct job *job, struct path_engine *engine);

int sharing_compare(struct sharing a, struct sharing b);
bool seat_comes_first(const struct plan_seat *seat);

/* Frees the seats, and leaves the plan ready for others. */
void group_plan_clear(struct group_plan *plan);
void group_plan_free(struct group_plan *plan);

#endif
