/*
 * Emulated routers on one event loop.
 *
 * fleet.c makes the routers and decides when the run is over.  router.c keeps one connected,
 * lsp.c holds and reports its LSPs, with their groups.c and binding.c.  obey.c acts on what the
 * PCE says, orders.c on its updates and initiations, and show.c tells the user.
 */
#ifndef INTEROP_PCC_FLEET_H
#define INTEROP_PCC_FLEET_H

#include "interop/pcc/plan.h"
#include "pcep/association.h"
#include "pcep/session.h"

struct fleet_settings {
	struct endpoint pce;
	struct addr source;  /* of the first router; ADDR_NONE for the default */
	size_t router_count; /* 0 for one to each head end */
	uint8_t keepalive;
	uint8_t msd; /* 0 for no limit */
	bool is_stateless, once, json;
	enum pcep_policy_form policy_form;
	uint64_t timeout_ms, redelegation_ms, state_timeout_ms; /* each 0 for none */
};

struct lsp {
	struct lsp_spec spec;
	uint32_t plsp_id;  /* also the id of its request */
	uint16_t instance; /* the RSVP LSP ID */
	bool is_delegated, is_initiated, is_shut, is_requesting;
	bool is_answered;      /* with a path, a refusal or an error */
	struct pcep_bytes ero; /* the body of the object; empty while the LSP is down */
	bool is_orphan;      /* initiated, and waiting for a PCE to adopt it (RFC 8281 section 6) */
	uint64_t expires_at; /* of an initiated one that no PCE holds; else 0 */
	struct membership *groups;
	struct pcep_binding *binding, *withdrawn_binding; /* or NULL */
	char name[]; /* of an initiated one; `spec.name` serves for all */
};

struct router {
	struct fleet *fleet;
	struct addr source;
	struct addr head_end;   /* for an initiated LSP that names no source */
	VEC(struct lsp *) lsps; /* by PLSP-ID - 1; NULL where one was deleted */
	struct table names, bindings;
	uint32_t bindings_chosen;

	int socket; /* -1 between connections */
	struct event *readable, *writable, *timer, *expiry;
	bool has_session, is_synchronised, is_draining;
	struct pcep_session session;
	uint8_t session_id;
	unsigned failures;              /* connections since one last lasted */
	uint64_t connected_at, lost_at; /* the second, of the latest session that came up */
	uint64_t next_expiry;           /* no LSP expires sooner; 0 if none does */
};

struct fleet {
	struct fleet_settings settings;
	const struct ted_graph *graph; /* may be NULL */
	struct event_base *loop;
	struct router *routers;
	size_t router_count;
	struct arena scratch; /* for the message being handled */

	size_t connected, synchronised; /* routers */
	size_t unanswered;              /* LSPs */
	bool is_stopping;
	int status;

	int name_width;
	char last_trouble[sizeof(((struct pcep_fault *)0)->text)];
};

/* Returns the exit status.  The plan must outlive the call. */
int fleet_run(const struct fleet_settings *settings, const struct plan *plan);

/* Looks whether the run is over.  Called whenever a router has done something. */
void fleet_review(struct fleet *fleet);

/* Ends the run with exit status 2, for a fault of our own. */
PRINTF_LIKE(2, 3) void fleet_abort(struct fleet *fleet, const char *format, ...);

#endif
