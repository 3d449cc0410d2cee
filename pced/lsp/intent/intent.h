/*
 * Intents: LSPs that an operator wants, and that pced initiates (RFC 8281).  An intent is known by
 * its name, which is the LSP's too.  It waits for a peer that speaks for its head end, takes over
 * the LSP if that has one, and creates it again whenever it vanishes.
 */
#ifndef PCED_LSP_INTENT_INTENT_H
#define PCED_LSP_INTENT_INTENT_H

#include "pced/lsp/lsp.h"
#include "pcep/auto_bandwidth.h"

#define INTENT_MAX_NAME 255

/* What the tunnel that it serves must know of it after a restart; see te/tunnel/tunnel.h. */
struct intent_note {
	const char *tunnel, *path; /* NULL if it serves none */
	uint8_t leg, role, command, flags;
};

struct intent_spec {
	struct intent_note note;
	struct path_request request; /* its `priority` is the setup priority */
	uint8_t hold_priority, class_type;
	struct pcep_auto_bandwidth auto_bandwidth; /* the request's bandwidth is then the first */

	/* Its groups.  pced keeps to one even if the router does not speak that type. */
	const struct membership *memberships;
	size_t membership_count;

	/* Intents with the same ends and colour are the candidate paths of one SR policy. */
	struct ted_fact color, preference;
	const char *policy_name, *candidate_name; /* may be NULL */

	struct ted_fact binding_label;
	struct addr binding_sid; /* for SRv6 */
	bool asks_for_binding;   /* the router is to choose one */
};

/* What an intent needs to know of its past; to be stored with it. */
struct intent_progress {
	bool was_sent;      /* a router may have its LSP */
	bool is_unsent;     /* the router has yet to confirm a change */
	bool drops_binding; /* that change withdraws the binding SID */
	bool is_deleted;    /* it lives on only until its LSP has gone */
};

enum intent_reoptimisation {
	INTENT_REOPTIMISED_FREELY,
	INTENT_REOPTIMISED_ON_DEMAND, /* not by the daemon's timers */
	INTENT_REOPTIMISED_NEVER,
};

struct intent {
	struct intent_spec spec;
	struct intent_progress progress;
	struct lsp *lsp; /* NULL while it waits for a peer */

	/* What follows once this one's LSP is deleted, after a change that no update can make. */
	struct intent *successor;

	/* Its tunnel's to set. */
	struct leg *leg;
	char *first_choice; /* ids of links, then "": its first path, if that will do; freed with it
			     */
	uint8_t reoptimisation; /* enum intent_reoptimisation */
	bool is_held;           /* a broken path is not repaired, unless the router must be told */

	/* Private. */
	struct lsps *lsps;
	struct list entry, among_unsettled;
	struct lsp_traits traits;
	struct arena arena;
	char *obstacle;         /* why it waits */
	bool is_on_its_way;     /* the latest change, in an update */
	unsigned setbacks;      /* they lengthen the pause before the next try */
	unsigned lost_sessions; /* during a deletion */
	uint64_t sent_at;
	struct keep_entry kept;
	char name[];
};

enum intent_state {
	INTENT_WAITING, /* for its router, or for a name or room there */
	INTENT_NO_PATH,
	INTENT_SENT,
	INTENT_FAILED, /* and to be tried again */
	INTENT_DOWN,   /* the router has it, and it is not up */
	INTENT_UP,
	INTENT_ORPHANED, /* the router has not delegated it to pced */
	INTENT_DELETING,
	INTENT_DELETION_FAILED,
	INTENT_STATES,
};

/* Whether intent_put() would take it, memory apart.  The error names what is wrong. */
MUST_CHECK bool intent_check(const struct lsps *lsps, const char *name,
			     const struct intent_spec *spec, struct error *error);

/*
 * Creates or changes an intent, and copies all that the specification points to.  A change of its
 * ends, setup type or colour deletes the LSP and creates another; so does one of its binding SID,
 * unless its router is known to follow RFC 9604.
 */
MUST_CHECK bool intent_put(struct lsps *lsps, const char *name, const struct intent_spec *spec,
			   struct error *error);

/* The same for one from an earlier run; `successor` may be NULL.  False without memory. */
MUST_CHECK bool intent_restore(struct lsps *lsps, const char *name, const struct intent_spec *spec,
			       struct intent_progress progress,
			       const struct intent_spec *successor);

/* Deletes the LSP and then the intent, which may be gone at once. */
void intent_delete(struct intent *intent);

/* Asks the router again, even if pced had given up.  False unless the LSP is being deleted. */
MUST_CHECK bool lsp_retry_deletion(struct lsp *lsp, struct error *error);

/* Frees the intent, and leaves its LSP, if any, to its router. */
void intent_abandon(struct intent *intent);

/* Deleted ones are found too, for as long as they live.  NULL if there is none, or no more. */
struct intent *intent_find(const struct lsps *lsps, const char *name);
struct intent *intent_next(const struct lsps *lsps, const struct intent *previous_or_null);

enum intent_state intent_state(const struct intent *intent);
const char *intent_state_name(enum intent_state state);

/* Why it is not up, in words; may be NULL. */
const char *intent_problem(const struct intent *intent);

#endif
