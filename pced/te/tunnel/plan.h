/*
 * What a tunnel's configuration says of its paths and their recovery.  A plan is small: it points
 * into the configuration, and constraints are read from there only when they are needed.
 */
#ifndef PCED_TE_TUNNEL_PLAN_H
#define PCED_TE_TUNNEL_PLAN_H

#include "pced/lsp/intent/intent.h"
#include "pced/te/request/path.h"
#include "pced/te/tunnel/company.h"

#define PLAN_MAX_PATHS 64 /* with those that are implied */

/* The values are stored.  A plan has its paths in this order. */
enum path_role {
	ROLE_PRIMARY,
	ROLE_SECONDARY,
	ROLE_PRIMARY_REVERSE,
	ROLE_SECONDARY_REVERSE,
	ROLES,
};

enum plan_admin_state {
	PLAN_UP,
	PLAN_DOWN,
	PLAN_AUTO,
};

struct reversion {
	uint64_t hold_off_ms; /* from a failure until pced acts */
	uint32_t wait_ms;     /* for which the better path must be usable again */
	bool is_disabled;
};

enum restoration_type {
	RESTORE_ANY,
	RESTORE_ALL, /* only once no LSP of the tunnel works */
	RESTORE_NONE,
};

struct recovery {
	struct reversion protection, restoration;
	uint8_t protection_type;  /* enum pcep_protection_type */
	uint8_t restoration_type; /* enum restoration_type */
};

/* What was last found for a path that has no LSP to speak for it. */
struct finding {
	struct lsp_path *routes; /* the best first; NULL after a failure */
	enum path_failure failure;
	char *why;
	uint64_t time_ms;      /* since 1970; 0 if nothing has been found out */
	uint64_t usable_since; /* by clock_ms() */
};

struct tunnel_path {
	const struct yang_data *data; /* NULL if it is implied */
	const char *name;
	struct tunnel_path *forward; /* the only one that a reverse path belongs to, or NULL */
	struct recovery recovery;
	uint64_t bandwidth;
	uint8_t role;  /* enum path_role */
	uint8_t setup; /* enum path_setup */
	uint8_t preference, wanted_routes, disjointness;
	bool is_compute_only, is_locked, is_segment;
	bool is_packet;    /* else it is only computed, since PCEP would need GMPLS */
	bool is_co_routed; /* of a reverse path */

	/* The configuration alone rules out a route; the finding says why. */
	bool is_void;
	bool is_undefined; /* for want of a name, so an LSP that it has is left as it is */

	struct finding finding;
	struct lsp_path *former; /* the route on which it failed, or NULL */

	/*
	 * A survey knows less than the reconciler and the router, so a path on which an LSP has
	 * failed is shunned until the topology changes.  If a survey too finds no route, the next
	 * that it finds is news; that ends the shunning, but only once, or two paths could
	 * alternate.
	 */
	uint64_t shunned_in; /* that topology; or 0 */
	bool is_pardoned, has_relapsed;
};

struct plan {
	const struct yang_data *data;
	const struct te_globals *globals;
	struct tunnel_path *paths; /* within a role, by preference */
	size_t path_count;
	VEC(uint64_t) uses; /* see plan_use() */
	VEC(struct seat) seats;
	struct recovery recovery;
	struct ted_fact reoptimise_every_s;
	enum plan_admin_state admin_state;
	bool is_bidirectional;
};

/* Some paths, in the order in which they are tried. */
struct path_list {
	struct tunnel_path *items[PLAN_MAX_PATHS];
	size_t count;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define plan_each_path(path, plan)                     \
	for (struct tunnel_path *path = (plan)->paths; \
	     path && path < (plan)->paths + (plan)->path_count; path++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* plan.c.  Reads all of a tunnel, and leaves any fault in the reader.  plan_free() is due. */
void plan_read(struct te_reader *reader, const struct daemon *daemon,
	       const struct te_globals *globals, const struct yang_data *data, struct plan *plan);
void plan_free(struct plan *plan);
void finding_clear(struct finding *finding);
void path_forget_former(struct tunnel_path *path);

/* How a plan remembers that it names a global. */
uint64_t plan_use(enum te_global_kind kind, const char *name);

/* roster.c.  Lists the paths, the implied ones too, with what can be said of each by itself. */
void plan_list_paths(struct te_reader *reader, struct plan *plan);

/* order.c */
struct tunnel_path *plan_find(const struct plan *plan, enum path_role role, const char *name);
bool path_is_reverse(const struct tunnel_path *path);

/* Whether a secondary path is signalled beside its primary, rather than after that has failed. */
bool path_stands_by(const struct tunnel_path *path);

/* These append what the list lacks: a primary's secondaries, and a forward path's ways back. */
void plan_add_secondaries(const struct plan *plan, const struct tunnel_path *primary,
			  struct path_list *list);
void plan_add_reverses(const struct plan *plan, const struct tunnel_path *forward,
		       struct path_list *list);

/* The primary path that lends to it: `active` if that may, else the most preferred that may. */
struct tunnel_path *plan_primary_of(const struct plan *plan, struct tunnel_path *path,
				    struct tunnel_path *active);

/* spec.c.  All of a path's intent but its note and the groups that pced makes up. */
struct path_spec {
	struct intent_spec intent;
	struct te_path stated;
	struct membership memberships[DEMAND_MAX_GROUPS];
};

/* `active` is as for plan_primary_of().  The result points into itself and the reader's arena. */
void plan_specify(struct te_reader *reader, const struct plan *plan, struct tunnel_path *path,
		  struct tunnel_path *active, struct path_spec *spec);

/* associations.c.  Those of the path, else those of the tunnel. */
void spec_read_associations(struct te_reader *reader, const struct plan *plan,
			    const struct tunnel_path *path, struct path_spec *spec);

/* Its place in a group of that type, or NULL. */
struct membership *spec_membership(struct path_spec *spec, enum pcep_association_type type);

/* Joins a group that is the tunnel's alone; `serial` tells apart those of one type. */
struct membership *spec_join_own(struct te_reader *reader, struct path_spec *spec,
				 const char *tunnel, enum pcep_association_type type,
				 uint8_t serial);

/* Gives the plan a seat in each diversity association of this path. */
void plan_add_seats(struct te_reader *reader, struct plan *plan, const struct path_spec *spec);

/* FNV-1a: it is the same in every run. */
uint64_t plan_hash(const char *text, uint8_t salt);

#endif
