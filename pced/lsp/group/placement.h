/*
 * The job that takes the place of a repair for an LSP whose path depends on others.  It seats all
 * that are tied to that LSP through any chain of groups, and starts again if one of them changes
 * while it runs.  An LSP has one seat at a time; other jobs that want it wait for the first.
 *
 *   seating.c     on the loop, before the search: what the members are and have
 *   plan.c        the search
 *   outcome.c     on the loop again: updates, refusals and teardowns
 */
#ifndef PCED_LSP_GROUP_PLACEMENT_H
#define PCED_LSP_GROUP_PLACEMENT_H

#include "pced/lsp/group/group.h"
#include "pced/lsp/group/plan.h"

struct placement {
	struct job job;
	struct lsps *lsps;
	struct list entry;
	unsigned rank;
	struct list claim;   /* the turn of the LSP that it is for, until that is taken away */
	struct list waiting; /* the turns of those that need one of its members */
	const struct lsp *claimant; /* that LSP, while the plan is carried out */
	bool is_upset;
	uint64_t offers_seen;
	struct group_plan plan;
};

/* placement.c.  The first is an extension's compute(). */
bool placement_start(struct lsp_extension *self, struct lsp *lsp, unsigned rank, struct lane *lane);
void placement_lose_member(struct member *member);

/* When a member joins, leaves or changes its terms: what is being computed for any is void. */
void placements_upset(struct group *group);
void placements_cancel(struct lsps *lsps);

/* seating.c.  Whether the group ties this member's path to another's. */
bool place_binds(const struct place *place);

enum seating {
	SEATING_DONE,
	SEATING_TAKEN,    /* `*rival` has one of them */
	SEATING_UNTRACED, /* where one of them leads is not known yet */
	SEATING_NO_MEMORY,
};

enum seating placement_seat(struct placement *placement, struct lsp *lsp, struct placement **rival);
void placement_unseat(struct placement *placement);

/* Whether all are as they were, and the new paths still have room. */
bool placement_still_stands(struct placement *placement);
bool seat_still_fits(struct plan_seat *seat);

/* outcome.c.  Whether the paths that a reoptimisation has found are worth the moves. */
bool placement_is_gain(const struct placement *placement, const struct lsp *lsp);
void placement_carry_out(struct placement *placement, const struct lsp *lsp);

#endif
