/*
 * The LSPs that peers report, and the reconciler that keeps the delegated ones right.
 *
 * What the router reported and what pced asked of it stay apart, as separate paths of one LSP.
 * Every event does the same three things: it changes the paths or the demand (report.c,
 * topology.c), has them traced and judged (trace.c), and lets lsp_reconcile() send the difference
 * (reconcile.c).  An LSP that is right is not moved, even if a better path exists, unless a failure
 * has made its own path worse.
 */
#ifndef PCED_LSP_LSP_H
#define PCED_LSP_LSP_H

#include "pced/compute/computation.h"
#include "pced/peer/peer.h"

struct lsp_path {
	struct list entry;
	uint32_t srp_id; /* of the update that asks for it; 0 if the router has reported it */
	uint16_t lsp_id; /* tells reported paths apart during make-before-break */
	uint64_t bandwidth;

	/*
	 * Where it leads: its links, and then the other resources that it draws on.  Until it is
	 * traced, the best guess: those of the path that it replaced.
	 */
	VEC(uint32_t) links;
	uint64_t awaited_trace; /* 0 once it is traced, else which trace will count */
	char *fault;            /* why it is not right; NULL if it is */
	uint64_t cost;
	bool has_own_links; /* they are not merely those of another route */

	/* A link of it has failed, and the IGP's way round, which nobody chose, costs more. */
	bool has_lost_link;
	uint64_t cost_before_loss;

	size_t hop_count; /* 0 for an instance that the router has no path for */
	struct path_hop hops[];
};

struct lsp {
	struct peer *peer;
	struct list entry;
	uint32_t plsp_id; /* 0 while it is stale: kept from a session that has ended */
	bool is_delegated, has_been_declined;
	bool is_provisional; /* first seen in a synchronisation that is not complete */
	struct demand *demand;

	struct list paths; /* the reported ones and then those sent, each oldest first */
	struct booking booking;
	struct job *trace, *repair;

	bool must_make_room;   /* chosen to leave an overfull link */
	bool is_stuck;         /* it needs a path, and there is none */
	bool has_failed_setup; /* so a right path is no success until it is up */
	enum {
		LSP_MAY_TRY,
		LSP_HAS_TRIED,
		LSP_PAUSING
	} retry;
	int doublings;       /* of the pause after an update that did not make it right */
	struct event *timer; /* for the router's answer, or that pause */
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

/* lsp.c: the database. */
struct lsp *lsp_new(struct peer *peer, const char *name);
void lsp_free(struct lsp *lsp);
MUST_CHECK bool lsp_set_id(struct lsp *lsp, uint32_t plsp_id);
struct lsp *lsp_find(const struct peer *peer, uint32_t plsp_id);
struct lsp *lsp_find_stale(const struct peer *peer, const char *name);
struct lsp *lsp_find_by_route(const struct peer *peer, const struct demand *demand,
			      struct path_route route);
enum lsp_status lsp_status(const struct lsp *lsp);
const char *lsp_status_name(enum lsp_status status);
PRINTF_LIKE(3, 4)
void lsp_log(const struct lsp *lsp, enum log_level level, const char *format, ...);

/* When the session ends.  Returns whether any LSP is left. */
bool lsps_make_stale(struct peer *peer);
size_t lsps_purge_stale(struct peer *peer);

/* paths.c: an LSP's paths, and what they book.  What returns NULL or false has run out of memory.
 */
struct lsp_path *lsp_path_new(struct path_route route, uint64_t bandwidth);
void lsp_path_free(struct lsp_path *path);
MUST_CHECK bool lsp_path_set_links(struct lsp_path *path, const uint32_t *links, size_t count);
MUST_CHECK bool lsp_path_follow(struct lsp_path *path, const struct path_trace *trace);
struct path_route lsp_path_route(const struct lsp_path *path);

/* The path that the LSP is on or moving to; NULL if it has none. */
struct lsp_path *lsp_current_path(const struct lsp *lsp);
bool lsp_is_updating(const struct lsp *lsp);
bool lsp_awaits(const struct lsp *lsp, uint32_t srp_id);

/* Forgets the updates up to that one (RFC 8231 section 7.2). */
void lsp_drop_updates(struct lsp *lsp, uint32_t last_srp_id);
MUST_CHECK bool lsp_rebook(struct lsp *lsp);

/* report.c */
void lsps_receive_reports(struct peer *peer, const struct pcep_message *pcrpt);

/* topology.c.  `matches` is as ted_match_links() makes it. */
void lsps_follow_topology(struct daemon *daemon, const uint32_t *matches);

/* trace.c: has a worker find out where the path leads, and whether it is right. */
MUST_CHECK bool lsp_trace(struct lsp *lsp, struct lsp_path *path);
MUST_CHECK bool lsp_trace_all(struct lsp *lsp);
void lsp_cancel_trace(struct lsp *lsp);

/* reconcile.c */
void lsp_reconcile(struct lsp *lsp);
void lsp_cancel_repair(struct lsp *lsp);

/* Whether pced may choose its path now. */
bool lsp_is_movable(const struct lsp *lsp);

/* After memory ran out: ends the session, whose successor starts afresh. */
void lsp_fail_memory(struct lsp *lsp);

/* update.c: from a PCUpd to its confirmation, refusal or time-out. */
bool lsp_send_update(struct lsp *lsp, const struct computation *computation);

/* Whether the router has failed it so lately that another update must wait; if so, it is timed. */
bool lsp_must_pause(struct lsp *lsp);
void lsp_forget_failures(struct lsp *lsp);

/* False if no LSP waits for that update. */
bool lsps_update_refused(struct peer *peer, uint32_t srp_id, unsigned error);

/* crowding.c */
void lsps_relieve_overfull_links(struct ledger *ledger);

/* A link of its path that carries more than it offers the LSP, or TED_NONE. */
uint32_t lsp_overfull_link(const struct lsp *lsp);

#endif
