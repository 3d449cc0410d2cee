/*
 * The LSPs that peers report, and those that pced is about to initiate.
 *
 * What the router reported and what pced asked of it stay apart, as separate paths of one LSP.
 * Every event does the same three things: it changes the paths or the terms (report/, topology/,
 * intent/), has them traced and judged, and lets lsp_reconcile() send the difference (reconcile/).
 *
 * An LSP at rest takes under 1 KiB.  Its constraints are kept as the bytes that stated them, its
 * hops are packed, and whatever only a few LSPs need hangs on a pointer that is otherwise NULL.
 */
#ifndef PCED_LSP_LSP_H
#define PCED_LSP_LSP_H

#include "pced/lsp/path.h"
#include "pced/lsp/terms.h"
#include "pced/peer/peer.h"

struct lsp {
	struct peer *peer;
	struct list entry;
	struct lsp_terms *terms; /* as last reported; NULL before the first report */
	struct intent *intent;   /* if pced has initiated it; its constraints then hold instead */
	struct lsp_path *paths;  /* the reported ones and then those sent, each oldest first */
	struct booking booking;
	struct lsp_record *history;         /* see history.h */
	struct lsp_attachment *attachments; /* see extension.h */
	struct keep_entry kept;

	/* The reconciler's. */
	struct lsp_activity *activity;
	struct tracing *tracing;
	struct repair *repair;
	struct list turn;

	uint32_t plsp_id;        /* 0 while it is stale or unborn */
	uint32_t former_id;      /* in the last session */
	uint32_t up_since;       /* in seconds of clock_ms(), plus 1; 0 while it is not up */
	uint8_t operational;     /* enum pcep_lsp_state, as reported */
	bool is_unborn : 1;      /* it is to be initiated, and the router has yet to report it */
	bool is_overdue : 1;     /* an initiation has timed out, and may yet be carried out */
	bool is_provisional : 1; /* first seen in a synchronisation that is not complete */
	bool is_created : 1;     /* by a PCE, says its router */
	bool is_delegated : 1;
	bool was_delegated : 1;    /* when that ended */
	bool is_presumed : 1;      /* to be as it was then, by its router's database version */
	bool is_declined : 1;      /* the router offers it, and pced has said no */
	bool is_given_back : 1;    /* by an operator, and the router has yet to notice */
	bool is_bidirectional : 1; /* as its request was; a report cannot say so */
	bool is_in_repair : 1;     /* it needs a path, and waits for its turn or for a change */
	bool is_stuck : 1;         /* the last search for one has failed */
	bool is_explained : 1;     /* and why is on record */
	bool must_make_room : 1;   /* chosen to leave an overfull link */
	bool has_failed_setup : 1; /* so a right path is no success until it is up */
	bool wants_better_path : 1;
	bool takes_any_gain : 1; /* since an operator has asked for it */
	bool is_marked : 1;      /* within one pass over several accounts */
	char name[];
};

enum lsp_status {
	LSP_RIGHT,
	LSP_VIOLATING,
	LSP_UPDATING,
	LSP_UNDELEGATED,
	LSP_STALE,
	LSP_STATUSES,
};

/* NULL without memory.  It needs terms or an intent before anything else is done with it. */
struct lsp *lsp_new(struct peer *peer, const char *name);
void lsp_free(struct lsp *lsp);

/* 0 takes its id away, and cannot fail. */
bool lsp_set_id(struct lsp *lsp, uint32_t plsp_id);

/* NULL if there is none.  Of several with one name, the latest is found. */
struct lsp *lsp_find(const struct peer *peer, uint32_t plsp_id);
struct lsp *lsp_find_named(const struct peer *peer, const char *name);
struct lsp *lsp_find_by_route(const struct peer *peer, const struct demand *demand,
			      struct path_route route);

/* The LSP at that position of an account; NULL for a vacancy or a hold. */
struct lsp *lsp_at(const struct ledger *ledger, uint32_t account, size_t position);

struct lsps *lsps_of(const struct lsp *lsp);
struct ledger *lsp_ledger(const struct lsp *lsp);

/* Kept from a session that has ended. */
bool lsp_is_stale(const struct lsp *lsp);

/* By its router's word alone.  lsp_note_operational() takes that of its best instance. */
bool lsp_is_up(const struct lsp *lsp);
void lsp_note_operational(struct lsp *lsp);

enum lsp_status lsp_status(const struct lsp *lsp);
const char *lsp_status_name(enum lsp_status status);

/* What is wrong with it, or why its last operation failed; NULL if all is well. */
const char *lsp_problem(const struct lsp *lsp);

/* Those of its intent, else of its terms. */
const struct lsp_traits *lsp_traits(const struct lsp *lsp);

/* To be called when they, or its groups, have changed. */
void lsp_note_traits(struct lsp *lsp);

/* Its constraints, made anew; the caller releases them.  NULL without memory. */
struct demand *lsp_demand(const struct lsp *lsp);

/* Which of a link's eight bandwidths it draws on. */
uint8_t lsp_te_class(const struct lsp *lsp);

/* How much may be on the link in all for this LSP to fit. */
uint64_t lsp_limit(const struct lsp *lsp, uint32_t account);

/* The account of a link of its path that carries more than that, or TED_NONE. */
uint32_t lsp_overfull_account(const struct lsp *lsp);

PRINTF_LIKE(3, 0)
void lsp_vlog(const struct lsp *lsp, enum log_level level, const char *format, va_list arguments);
PRINTF_LIKE(3, 4)
void lsp_log(const struct lsp *lsp, enum log_level level, const char *format, ...);

/* After memory ran out: ends the session, whose successor starts afresh. */
void lsp_fail_memory(struct lsp *lsp);

#endif
