/*
 * The names of te/globals.  One is looked up in the running datastore, and then among those that
 * the topology files define.
 */
#ifndef PCED_TE_GLOBALS_GLOBALS_H
#define PCED_TE_GLOBALS_GLOBALS_H

#include "algo/request.h"
#include "ted/snapshot.h"
#include "yang/data.h"

struct datastore_view;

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

	/* Private.  Without a datastore, `find` is NULL. */
	const struct yang_data *(*find)(const struct datastore_view *view, enum te_global_kind kind,
					const char *name);
	const struct datastore_view *view;
	VEC(struct path_srlg_cost) srlg_costs;
};

/* The bit position of a group, or the value of an SRLG. */
struct ted_fact te_global_number(const struct te_globals *globals, enum te_global_kind kind,
				 const char *name);

/* An entry of named-path-constraint, or NULL. */
const struct yang_data *te_global_constraint(const struct te_globals *globals, const char *name);

/* "named-srlg" and so on. */
const char *te_global_list(enum te_global_kind kind);

#endif
