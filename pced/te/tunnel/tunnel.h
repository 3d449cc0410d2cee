/*
 * te/tunnels.  A tunnel has up to four legs, each an intent: the working and the protecting LSP,
 * there and back.  A leg is on one of the tunnel's paths at a time, and changes paths by a change
 * of its intent, so make-before-break.  The reconciler does the rest.
 *
 * Every event only marks the tunnel as due; tunnel_steer() then compares and acts.  A path that no
 * LSP speaks for is surveyed in the background, which gives its state and tells when a leg can
 * take it.  No step looks at a tunnel that it does not concern.
 *
 *   plan.h         the configuration
 *   tunnels.c      edits, events, the start
 *   steer.c        which path each leg takes; restoration
 *   protection.c   which legs there are; the commands of RFC 4427
 *   leg.c          a leg and its intent
 *   survey.c       the background computations; inquiry.c asks, and search.c answers
 *   company.h      the tunnels that are surveyed together
 *   actions.c      what an operator can ask for
 */
#ifndef PCED_TE_TUNNEL_TUNNEL_H
#define PCED_TE_TUNNEL_TUNNEL_H

#include "pced/compute/queue.h"
#include "pced/datastore/datastore.h"
#include "pced/lsp/extension.h"
#include "pced/store/store.h"
#include "pced/te/tunnel/plan.h"

/* The values of these three are stored.  The first are bits, too. */
enum leg_kind {
	LEG_WORKING = 0,
	LEG_PROTECTING = 1,
	LEG_REVERSE = 2,
	LEGS = 4,
};

/* Weakest first. */
enum protection_command {
	COMMAND_NONE,
	COMMAND_MANUAL_SWITCH,
	COMMAND_FORCED_SWITCH,
	COMMAND_LOCKOUT,
};

enum tunnel_flag {
	TUNNEL_IS_FROZEN = 1 << 0,
	TUNNEL_IS_LOCKED_OUT = 1 << 1,  /* of normal traffic */
	TUNNEL_IS_SWITCHED = 1 << 2,    /* to protection, after a failure */
	TUNNEL_IS_HAND_PICKED = 1 << 3, /* an operator has chosen its path */
	TUNNEL_SPARES_WORKING = 1 << 4, /* so it has no working LSP */
};

enum tunnel_action {
	ACTION_NONE,
	ACTION_REOPTIMISE,
	ACTION_RESETUP,
	ACTION_SWITCH_PATH,
};

struct leg {
	struct tunnel *tunnel;
	struct tunnel_path *path; /* may be NULL; a leg that is withdrawn keeps it */
	struct intent *intent;    /* NULL while it is withdrawn */
	char *fault;              /* why the intent is not as it should be */
	uint64_t broken_since;    /* by clock_ms(); 0 while its route is whole */
	uint64_t changed_ms;      /* since 1970: when its state last did */
	uint8_t state;            /* enum intent_state */
	bool is_outdated;         /* its intent must be put again */
	bool is_released;         /* it may be repaired whatever its restoration says */
	bool has_been_up, has_failed;
	bool wants_best_route;
};

struct tunnel {
	struct tunnels *tunnels;
	struct plan plan; /* without paths if it has a fault; the legs then stay as they are */
	char *fault;
	struct leg legs[LEGS];
	char *first_choice; /* for its working intent, from a path that was kept under its name */

	uint8_t command; /* enum protection_command */
	uint8_t flags;   /* enum tunnel_flag */
	uint8_t action;  /* enum tunnel_action, to be done in its turn */
	bool was_up;
	bool must_be_read, is_edited; /* again, for a global; and that is one which it names */
	bool is_impatient;            /* it goes back to a better path without waiting */
	uint64_t changed_ms;          /* since 1970: when it went up or down */
	uint64_t failed_since;        /* by clock_ms(), as are these: its working LSP */
	uint64_t wakes_at, reoptimises_at;
	struct event *timer; /* NULL until it is needed */

	struct survey *survey;
	uint64_t surveyed_in; /* the topology; 0 if its findings are outdated */
	struct list entry, among_due, among_users, among_surveyed, among_rivals;
	char name[];
};

struct tunnels {
	struct daemon *daemon;
	struct lsp_extension extension;
	struct table by_name, circles; /* for the second, see company.h */
	struct list all, users;        /* the second name some global */
	struct list rivals;            /* they wait for the name that another's LSP has */
	struct list walks;
	struct list due;
	struct event *turn;
	size_t actions_due;
	struct list waiters; /* for those to be done */
	struct arena scratch;
	uint64_t topology; /* counts them, from 1 */
	bool has_started;

	struct list to_survey, surveyed, short_of_bandwidth;
	struct event *next_survey, *retry;
	struct lane lane;
	unsigned survey_count;
};

/* A walk over the tunnels, between whose steps any may come or go.  Starts zeroed. */
struct tunnel_walk {
	struct list entry;
	struct list *next;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define tunnel_each_leg(each, tunnel) \
	for (struct leg *each = (tunnel)->legs; each < (tunnel)->legs + LEGS; each++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* tunnels.c */
extern const struct datastore_owner tunnel_owner;

/* After the intents are restored, and before the datastore is opened. */
MUST_CHECK bool tunnels_open(struct daemon *daemon, struct error *error);

/* Before the peers and the datastore.  Accepts NULL. */
void tunnels_close(struct tunnels *tunnels);

/*
 * Has every tunnel do this in its turn.  `done`, unless NULL, is called once all have, or with a
 * refusal if pced stops first.  False, with nothing done, without memory.
 */
MUST_CHECK bool tunnels_act(struct tunnels *tunnels, enum tunnel_action action,
			    store_callback *done, void *argument);

struct tunnel *tunnel_find(const struct tunnels *tunnels, const char *name);
struct tunnel *tunnel_walk_next(struct tunnel_walk *walk, struct tunnels *tunnels);
void tunnel_walk_end(struct tunnel_walk *walk);
void tunnel_mark_due(struct tunnel *tunnel);

/* Whether any waits for its turn or its survey.  Accepts NULL. */
bool tunnels_are_busy(const struct tunnels *tunnels);

/* steer.c */
void tunnel_steer(struct tunnel *tunnel);

/* Whether that time has come; if not, the tunnel is steered again then. */
bool tunnel_has_waited(struct tunnel *tunnel, uint64_t since, uint64_t wait_ms);

/* Whether it is to have LSPs at all; and whether its routers report one up, in each direction. */
bool tunnel_is_enabled(const struct tunnel *tunnel);
bool tunnel_is_up(const struct tunnel *tunnel);

/* The paths that the leg may take, as the other legs now are. */
void leg_list_options(const struct leg *leg, struct path_list *options);
void leg_take_path(struct leg *leg, struct tunnel_path *path);

/* Whether a fresh survey has found it a route, and nothing speaks against that. */
bool path_is_usable(const struct tunnel *tunnel, const struct tunnel_path *path);
bool path_is_shunned(const struct tunnel *tunnel, const struct tunnel_path *path);

/* leg.c */
enum leg_kind leg_kind(const struct leg *leg);

/* The leg that has an intent for the path, or NULL. */
const struct leg *tunnel_leg_on(const struct tunnel *tunnel, const struct tunnel_path *path);

/* NULL where there is none.  The route is the one that the LSP is on, or moving to. */
struct lsp *leg_lsp(const struct leg *leg);
const struct lsp_path *leg_route(const struct leg *leg);

/* Up by its router's word; and on a route without a fault as well. */
bool leg_is_up(const struct leg *leg);
bool leg_is_sound(const struct leg *leg);

/* Makes its intent ask for its path; on failure, sets its fault. */
void leg_put(struct leg *leg);
void leg_withdraw(struct leg *leg);

/* Takes on an intent of an earlier run.  leg_recall() finds the path that its note names. */
void leg_adopt(struct tunnel *tunnel, struct intent *intent);
void leg_recall(struct leg *leg);
const struct intent_note *leg_note_of(const struct intent *intent);

/* Remembers the route on which its path has failed, and shuns that path if `is_to_blame`. */
void leg_leave(struct leg *leg, bool is_to_blame);

/* The name that its LSP has on that path. */
void leg_write_name(struct writer *out, const struct plan *plan, enum leg_kind kind,
		    const struct tunnel_path *path);

/* protection.c */
void protection_select(struct tunnel *tunnel);
bool protection_wants(const struct leg *leg);

/* The state of RFC 4427's switching, as an identity of ietf-te-types. */
const char *protection_state(const struct tunnel *tunnel);

/* `command` is such an identity too.  False, with nothing changed, if it cannot be obeyed. */
MUST_CHECK bool protection_obey(struct tunnel *tunnel, const char *command, struct error *error);

/* Sets its command and flags, which its intents keep across a restart. */
void tunnel_set_orders(struct tunnel *tunnel, enum protection_command command, unsigned flags);

/* survey.c */
MUST_CHECK bool surveys_init(struct tunnels *tunnels);
void surveys_follow_topology(struct tunnels *tunnels);
void surveys_follow_bandwidth(struct tunnels *tunnels);

/* Has the tunnel surveyed, if its findings are missing or outdated. */
void survey_request(struct tunnel *tunnel);

/* Outdates its findings, and stops a survey that is under way. */
void survey_forget(struct tunnel *tunnel);
bool path_needs_survey(const struct tunnel *tunnel, const struct tunnel_path *path);

/* actions.c.  The caller steers the tunnel, or marks it as due. */
MUST_CHECK bool tunnel_act(struct tunnel *tunnel, enum tunnel_action action, struct error *error);

#endif
