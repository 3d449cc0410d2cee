/*
 * A top-level container whose data the datastore does not keep itself: the topology, which files
 * set too, and which is valid only as a whole.  Its steps share the edit's order, its commit and
 * its fate.
 */
#ifndef PCED_DATASTORE_MOUNT_H
#define PCED_DATASTORE_MOUNT_H

#include "pced/datastore/edit.h"

struct store;

struct datastore_mount {
	const struct lysc_node *schema;

	/* Before an edit that reaches it.  If false, all edits wait for datastore_retry(). */
	bool (*acquire)(struct datastore_mount *mount);

	/*
	 * On the edit's thread; false with its report failed.  If a step's target is the datastore,
	 * its data is the container, or NULL.  The review adds the records.
	 */
	bool (*perform)(struct datastore_mount *mount, struct edit *edit,
			const struct edit_step *step);
	bool (*review)(struct datastore_mount *mount, bool *has_changed);

	/* A change is durable.  False if it could not be put in force. */
	bool (*switch_over)(struct datastore_mount *mount);

	/* After each edit that acquired it, whatever became of that. */
	void (*release)(struct datastore_mount *mount);

	/* As datastore_has() and datastore_revision().  `latest` is the datastore's own. */
	bool (*has)(const struct datastore_mount *mount, bool is_candidate,
		    const struct target *target);
	uint64_t (*revision)(const struct datastore_mount *mount, bool is_candidate,
			     const struct target *target, uint64_t latest);
};

/* There is room for one. */
void datastore_mount(struct datastore *datastore, struct datastore_mount *mount);
void datastore_retry(struct datastore *datastore);

/* The rest is what a mount shares with the datastore's own files. */

struct edit_context {
	struct yang_report *report;
	struct yang_builder *scratch; /* for one step */
	struct store_edit *records;
	uint64_t revision;
	bool wants_changes;
};

struct edit_context edit_context(struct edit *edit);

/* For the request alone: its owner must have no functions.  False without memory. */
MUST_CHECK bool edit_show_change(struct edit *edit, struct datastore_change change);

bool edit_refuse(struct edit *edit, enum yang_fault fault, const struct target *target,
		 const char *why);

/* Whether the operation can go on, given that its target exists or not. */
MUST_CHECK bool edit_check_existence(struct edit *edit, const struct edit_step *step, bool exists);

MUST_CHECK bool entry_check_size(const struct yang_data *tree, struct yang_report *report);

/* A step whose target lies within `root`, a copy of an entry. */
MUST_CHECK bool tree_perform(struct edit *edit, struct yang_data *root,
			     const struct edit_step *step);
void tree_merge(struct yang_builder *builder, struct yang_data *to, const struct yang_data *from);
void tree_unlink(struct yang_data *data);

uint64_t revision_after(uint64_t last);

#endif
