/* An LSP's paths, and what they book.  What returns NULL or false has run out of memory. */
#ifndef PCED_LSP_PATH_H
#define PCED_LSP_PATH_H

#include "algo/check/check.h"
#include "pced/compute/ledger.h"

struct lsp;

enum lsp_path_knowledge {
	LSP_PATH_TRACED,
	LSP_PATH_TO_TRACE,
	LSP_PATH_BEING_TRACED,
};

struct lsp_path {
	struct lsp_path *next;
	uint64_t bandwidth;

	/*
	 * Where it leads: the accounts of its links, and then of the other resources that it draws
	 * on.  Until it is traced, the best guess: those of the path that it replaced.
	 */
	uint32_t *accounts;
	char *fault; /* why it is not right; NULL if it is */
	uint64_t cost;
	uint64_t cost_before_loss;
	uint32_t account_count;
	uint32_t srp_id;    /* of the operation that asks for it; 0 if the router has reported it */
	uint32_t hop_count; /* 0 for an instance that the router has no path for */
	uint16_t lsp_id;    /* tells reported paths apart during make-before-break */
	uint8_t knowledge;  /* enum lsp_path_knowledge */
	unsigned operational : 3; /* enum pcep_lsp_state */
	bool has_own_links : 1;   /* they are not merely those of another route */
	bool follows_igp : 1;
	bool is_initiation : 1;
	bool is_doubted : 1; /* a resynchronisation has yet to report it */

	/* A link of it has failed, and the IGP's way round, which nobody chose, costs more. */
	bool has_lost_link : 1;

	uint8_t packed_hops[];
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define lsp_each_path(path, lsp)                                 \
	for (struct lsp_path *path = (lsp)->paths, *path##_next; \
	     path && (path##_next = path->next, true); path = path##_next)
/* NOLINTEND(bugprone-macro-parentheses) */

struct lsp_path *lsp_path_new(struct path_route route, uint64_t bandwidth);

/* For one that is in no LSP. */
void lsp_path_free(struct lsp_path *path);

MUST_CHECK bool lsp_path_route(const struct lsp_path *path, struct arena *arena,
			       struct path_route *route);
bool lsp_path_has_route(const struct lsp_path *path, struct path_route route);
bool lsp_path_uses(const struct lsp_path *path, uint32_t account);

/* Its resources, as far as they are still in the topology. */
MUST_CHECK bool lsp_path_resources(const struct lsp_path *path, const struct ledger *ledger,
				   struct arena *arena, struct ted_numbers *resources);

MUST_CHECK bool lsp_path_set_accounts(struct lsp_path *path, const uint32_t *accounts,
				      size_t count);

/* Takes the resources of a trace.  One that breaks off keeps the path's booking on the rest. */
MUST_CHECK bool lsp_path_follow(struct lsp_path *path, const struct ledger *ledger,
				const struct path_trace *trace);

/* After the others of its kind: reported, or sent.  Or before one of them, if not NULL. */
void lsp_add_path(struct lsp *lsp, struct lsp_path *path);
void lsp_add_path_before(struct lsp *lsp, struct lsp_path *path, const struct lsp_path *successor);
void lsp_remove_path(struct lsp *lsp, struct lsp_path *path);

/* The path that the LSP is on or moving to; NULL if it has none. */
struct lsp_path *lsp_current_path(const struct lsp *lsp);

/* The reported instance with that LSP ID, or NULL. */
struct lsp_path *lsp_reported_path(const struct lsp *lsp, uint16_t lsp_id);

/* The path that the operation with that SRP-ID asks for, or NULL. */
struct lsp_path *lsp_sent_path(const struct lsp *lsp, uint32_t srp_id);
bool lsp_is_updating(const struct lsp *lsp);

/* Forgets the sent paths up to that one (RFC 8231 section 7.2). */
void lsp_drop_updates(struct lsp *lsp, uint32_t last_srp_id);

/* Brings the ledger in line with the paths. */
MUST_CHECK bool lsp_rebook(struct lsp *lsp);

#endif
