/*
 * The names of te/globals.  One is looked up in the running datastore, and then among those that
 * the topology files define.
 */
#ifndef PCED_TE_GLOBALS_GLOBALS_H
#define PCED_TE_GLOBALS_GLOBALS_H

#include "algo/request.h"
#include "ted/snapshot.h"
#include "yang/data.h"

#define TE_GLOBALS_PATH "/ietf-te:te/globals"
#define TE_ADMIN_GROUP_PATH TE_GLOBALS_PATH "/named-admin-groups/named-admin-group"
#define TE_SRLG_PATH TE_GLOBALS_PATH "/named-srlgs/named-srlg"
#define TE_CONSTRAINT_PATH TE_GLOBALS_PATH "/named-path-constraints/named-path-constraint"

struct datastore_view;
struct ly_ctx;

enum te_global_kind {
	TE_ADMIN_GROUP,
	TE_SRLG,
	TE_CONSTRAINT,
	TE_GLOBAL_KINDS,
};

/* Starts zeroed but for the snapshot and the listener. */
struct te_globals {
	struct ted_snapshot *const *snapshot; /* where the one in force, or NULL, is found */
	bool is_disabled;                     /* te/enable is false */

	/*
	 * Is told when a name has come, changed or gone.  With a NULL name any path may be
	 * concerned: te/enable, the cost of an SRLG or the names in the topology have changed.
	 */
	void (*changed)(void *argument, enum te_global_kind kind, const char *name);
	void *argument;

	/* Private.  While nothing is configured, `find` may be NULL. */
	const struct yang_data *(*find)(const struct datastore_view *view, enum te_global_kind kind,
					const char *name);
	const struct datastore_view *view;
	bool has_stale_costs;
	struct table filed_constraints;
	struct arena filed_arena;
	struct writer filed_digest;
};

/* The bit position of a group, or the value of an SRLG. */
struct ted_fact te_global_number(const struct te_globals *globals, enum te_global_kind kind,
				 const char *name);

/* An entry of named-path-constraint, or NULL. */
const struct yang_data *te_global_constraint(const struct te_globals *globals, const char *name);

struct ted_name_list te_filed_names(const struct te_globals *globals, enum te_global_kind kind);

/* The name of a kind's list, and of the leaf that has the number of a group or an SRLG. */
const char *te_global_list(enum te_global_kind kind);
const char *te_global_leaf(enum te_global_kind kind);

/* filed.c.  Takes the constraints of the snapshot, but for those that pced cannot honour. */
void te_globals_read_files(struct te_globals *globals, const struct ly_ctx *context,
			   struct warnings *warnings);
void te_globals_free(struct te_globals *globals);

#endif
