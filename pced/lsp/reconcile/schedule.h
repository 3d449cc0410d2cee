/*
 * Whose turn it is.  LSPs wait in lists, which costs them no memory, and only a few have a job.
 *
 * Repairs come first, then new tries for stuck LSPs, then reoptimisation; within each, the setup
 * priority counts.  No LSP is sent a path while one of a better rank waits or is being computed.
 */
#ifndef PCED_LSP_RECONCILE_SCHEDULE_H
#define PCED_LSP_RECONCILE_SCHEDULE_H

#include "pced/compute/queue.h"

struct lsp;
struct lsps;

enum schedule_class {
	SCHEDULE_REPAIR,
	SCHEDULE_RETRY,
	SCHEDULE_REOPTIMISATION,
	SCHEDULE_CLASSES,
};

#define SCHEDULE_RANKS ((unsigned)SCHEDULE_CLASSES * TED_PRIORITIES)
#define SCHEDULE_LANES 8

struct schedule {
	struct list waiting[SCHEDULE_RANKS];
	unsigned running[SCHEDULE_RANKS];
	struct lane lanes[SCHEDULE_CLASSES][SCHEDULE_LANES];
	bool is_advancing;

	struct list awaiting_bandwidth, awaiting_topology; /* the stuck */
	struct event *retry, *refill;
	uint64_t offers;     /* counts those of bandwidth */
	uint64_t next_retry; /* the earliest time for it */
};

MUST_CHECK bool schedule_init(struct lsps *lsps);
void schedule_free(struct lsps *lsps);

/* For an LSP that it does not have. */
void schedule_add(struct lsp *lsp, bool goes_first);
void schedule_add_all(struct lsps *lsps, struct list *turns);
void schedule_park(struct lsp *lsp, bool awaits_bandwidth);

/* Whether it waits, is parked or has a job; and ending that. */
bool schedule_has(const struct lsp *lsp);
void schedule_remove(struct lsp *lsp);

bool schedule_must_yield(const struct lsps *lsps, unsigned rank);

/* Whether some repair waits for a place among the jobs. */
bool schedule_has_backlog(const struct lsps *lsps);

/* Starts jobs while there is room. */
void schedule_advance(struct lsps *lsps);

/* These give the stuck another turn. */
void schedule_offer_bandwidth(struct lsps *lsps);
void schedule_offer_topology(struct lsps *lsps, bool only_segments);

#endif
