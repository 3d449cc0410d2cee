/*
 * The reconciler keeps delegated LSPs right.  One that is right is not moved, even if a better path
 * exists, unless a failure has made its own path worse, or it is reoptimised or pre-empted.
 *
 *   trace.c       where a path leads, and whether it is right
 *   reconcile.c   whether the LSP needs another
 *   schedule.c    whose turn it is
 *   repair.c      the search
 *   operation.c   from sending to confirmation, refusal or time-out; the back-off
 *   messages.c    what is sent
 *   crowding.c, preempt.c, victims.c, reoptimise.c   the other reasons to move
 */
#ifndef PCED_LSP_RECONCILE_RECONCILE_H
#define PCED_LSP_RECONCILE_RECONCILE_H

#include "pced/lsp/lsp.h"

/* Operations that carry no new path.  An LSP has one at a time, and gets no update meanwhile. */
enum lsp_operation {
	LSP_NO_OPERATION,
	LSP_DELETION,
	LSP_ADOPTION,
	LSP_CONTROL_REQUEST,
	LSP_TEARDOWN,
	LSP_RESYNCHRONISATION,
};

/* What an LSP has only while something is under way, or has gone wrong. */
struct lsp_activity {
	struct lsp *lsp;
	struct event *timer;  /* for the router's answer, or for the pause */
	struct list awaiting; /* among the peer's, while an answer is due */
	enum lsp_operation operation;
	uint32_t srp_id; /* of that operation */
	enum {
		LSP_MAY_TRY,
		LSP_HAS_TRIED,
		LSP_PAUSING
	} retry;
	unsigned doublings; /* of the pause */
	unsigned control_requests_left;
	char *failure;         /* of the last operation */
	char *obstacle;        /* why there is no path */
	uint8_t obstacle_kind; /* enum path_failure */
	char *cause;           /* from lsp_demand_move() */

	struct preemption *preemption; /* its own, while it waits for its victims */
	struct preemption *evictor;    /* that of which it is a victim */
	bool can_yield;                /* to that one */
	struct booking detour;         /* a hold, while it waits for the other victims */
	unsigned vain_preemptions;     /* of its own, that moved others and got it no path, */
	uint64_t vain_topology;        /* since ledger.topologies was this */
	uint64_t could_not_yield;      /* see preempt.h */
};

/* reconcile.c.  Compares what should be with what is, and sets about the difference. */
void lsp_reconcile(struct lsp *lsp);

/* Has every path judged again, and forgets its failures: what failed before may work now. */
void lsp_review(struct lsp *lsp);

/* Whether pced may choose its path now; must; and must or should. */
bool lsp_is_movable(const struct lsp *lsp);
bool lsp_is_wrong(struct lsp *lsp);
bool lsp_needs_path(struct lsp *lsp);

/* Whether it is wrong whatever paths the other members of its groups have. */
bool lsp_is_wrong_alone(struct lsp *lsp);

/* Why it needs a path. */
void lsp_print_reason(struct writer *out, const struct lsp *lsp);

/* Makes it wrong, for a reason that its own constraints do not show, until it is sent a path. */
void lsp_demand_move(struct lsp *lsp, const char *why);

/* Ends the search for a path; the second also every wait, as when its session has ended. */
void lsp_cancel_repair(struct lsp *lsp);
void lsp_halt(struct lsp *lsp);

/* trace.c.  These return false without memory. */
MUST_CHECK bool lsp_trace(struct lsp *lsp, struct lsp_path *path);
MUST_CHECK bool lsp_trace_all(struct lsp *lsp);
void lsp_cancel_trace(struct lsp *lsp);

/* repair.c */
MUST_CHECK bool repair_start(struct lsp *lsp, unsigned rank, struct lane *lane);
void repair_cancel(struct lsp *lsp);

/* It keeps its path and its booking, and is tried again when there may be another. */
void lsp_leave_stuck(struct lsp *lsp, enum path_failure failure, const char *why);

/*
 * operation.c.  Books and sends a path, found on the topology in force, that the caller has seen to
 * fit.  `why` goes into the history.  A failure is dealt with here.
 */
void lsp_send_path(struct lsp *lsp, const struct demand *demand, const struct path_result *result,
		   const char *why);
void lsp_start_operation(struct lsp *lsp, enum lsp_operation operation, const char *why);
void lsp_end_operation(struct lsp *lsp);
enum lsp_operation lsp_operation(const struct lsp *lsp);

/* Forgets an update, and those before it, that the router has taken. */
void lsp_confirm(struct lsp *lsp, uint32_t srp_id);

/* The same for what it has not taken; the LSP then pauses.  The caller rebooks and reconciles. */
PRINTF_LIKE(3, 4) void lsp_fail(struct lsp *lsp, uint32_t srp_id, const char *format, ...);
bool lsp_awaits(const struct lsp *lsp, uint32_t srp_id);

/* "update", "initiation", "deletion", and so on. */
const char *lsp_operation_name(const struct lsp *lsp, uint32_t srp_id);

/* False if no LSP waits for that operation. */
bool lsps_take_refusal(struct peer *peer, uint32_t srp_id, unsigned error);

/* activity.c.  NULL without memory, which it has dealt with. */
struct lsp_activity *lsp_activity(struct lsp *lsp);

/* Replaces one of its texts; without memory, or given NULL, there is none. */
void activity_set_text(char **place, const char *text);

/* Waits, twice as long as the last time. */
void lsp_pause(struct lsp *lsp);
bool lsp_is_pausing(const struct lsp *lsp);

/* Whether the router has failed it so lately that another update must wait; if so, it is timed. */
bool lsp_must_pause(struct lsp *lsp);
void lsp_forget_failures(struct lsp *lsp);

/* Frees its activity: if nothing is left in it, or in any case. */
void lsp_trim_activity(struct lsp *lsp);
void lsp_free_activity(struct lsp *lsp);

/* For the timer: the answer that was due has not come. */
void lsp_time_out(struct lsp *lsp);

/* crowding.c */
void lsps_relieve_overfull_links(struct ledger *ledger);

#endif
