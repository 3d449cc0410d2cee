/*
 * Pre-emption, made before it is broken.  An LSP that finds no room searches again with the
 * bandwidth of less important LSPs, at a toll for each victim.  It then reserves its path, so that
 * nobody else takes it.  Each victim reserves another path, and none moves until all have
 * one.  Only when they have left is the LSP sent its own.
 *
 * A victim that has no other path ends the attempt, unless the settings have it torn down.  It is
 * then no candidate until an LSP leaves some link or the topology changes.
 */
#ifndef PCED_LSP_RECONCILE_PREEMPT_H
#define PCED_LSP_RECONCILE_PREEMPT_H

#include "pced/lsp/lsp.h"

typedef VEC(struct path_toll) tolls_t;
typedef VEC(struct lsp *) victims_t;
typedef VEC(uint32_t) accounts_t;

struct preemption {
	struct lsp *lsp;
	struct booking reservation; /* a hold, of what its own booking lacks */
	accounts_t contested;
	victims_t victims; /* that have yet to move */
	bool is_agreed;    /* all have found another path */
	bool has_moved_some;
	struct event *timer;
};

/* Whether there may be an LSP that it could pre-empt. */
bool lsp_may_preempt(const struct lsp *lsp);

/* False if the victims on that path do not suffice, or memory ran out. */
MUST_CHECK bool preemption_start(struct lsp *lsp, const struct path_trace *trace);

/* Whether the LSP has one, and room is still being made. */
bool preemption_is_under_way(const struct lsp *lsp);

/* Ends the LSP's own, if any. */
void preemption_end(struct lsp *lsp);

/* For victims. */
bool lsp_must_yield(const struct lsp *lsp);

/* For one that has found another path: whether it must wait for the others to find theirs. */
bool preemption_holds_back(struct lsp *victim, const struct path_trace *detour);
void preemption_note_move(const struct lsp *victim);
void preemption_release(struct lsp *victim);
void preemption_take_stuck_victim(struct lsp *victim);

/* victims.c.  A number that changes whenever a victim's chances may have. */
uint64_t victims_epoch(const struct ledger *ledger);

/* Adds a credit and a toll for each link that the LSP could clear.  False if there is none. */
MUST_CHECK bool victims_price_links(const struct lsp *lsp, credits_t *credits, tolls_t *tolls);

/* For a path that makes these claims: the links that lack room, and who must leave them. */
MUST_CHECK bool victims_choose(const struct lsp *lsp, const claims_t *claims, accounts_t *contested,
			       victims_t *victims);

#endif
