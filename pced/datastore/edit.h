/*
 * A transaction on the running datastore.  Its steps change a candidate, which becomes the running
 * view only if all of it is valid, vetted and durable; see datastore.h.
 */
#ifndef PCED_DATASTORE_EDIT_H
#define PCED_DATASTORE_EDIT_H

#include "base/list.h"
#include "pced/datastore/datastore.h"
#include "pced/datastore/target.h"

/* RFC 8072 section 2.5, in the order of its enumeration; then RFC 8040's plain PATCH. */
enum edit_operation {
	EDIT_CREATE,
	EDIT_DELETE,
	EDIT_INSERT,
	EDIT_MERGE,
	EDIT_MOVE,
	EDIT_REPLACE,
	EDIT_REMOVE,
	EDIT_UPDATE, /* a merge into what must exist */
};

/* In a list that the user orders.  Without one, an entry stays where it is, or goes last. */
enum edit_place {
	EDIT_UNPLACED,
	EDIT_BEFORE,
	EDIT_AFTER,
	EDIT_FIRST,
	EDIT_LAST,
};

struct edit_step {
	enum edit_operation operation;
	const struct target *target;
	const struct yang_data *data; /* the target's new node, with its parents; it is copied */
	enum edit_place place;
	const struct target *point; /* for EDIT_BEFORE and EDIT_AFTER */
};

struct edit;

/* Lives until its `finish` is called. */
struct edit_request {
	/*
	 * Performs the steps, or fails the report.  It runs on another thread, so it may touch only
	 * what belongs to the request.
	 */
	bool (*build)(struct edit_request *request, struct edit *edit, struct yang_report *report);

	/*
	 * On the loop.  Unless the report has failed, the edit is in force, or it was a dry run.
	 * The report, its culprit and the changes last only for the call.
	 */
	void (*finish)(struct edit_request *request, const struct yang_report *report,
		       const struct datastore_change *changes, size_t change_count);

	bool is_dry_run; /* it ends after the vetting */

	/*
	 * May be NULL.  On the loop, for a dry run that is sound and would change something.  The
	 * arguments last until `finish`, which waits for datastore_resume() unless pced stops.
	 */
	void (*examine)(struct edit_request *request, const struct datastore_view *candidate,
			const struct datastore_change *changes, size_t change_count);

	/*
	 * The entries that it writes are the configuration file's, and no client may change them.
	 * To replace what is above the entries deletes only such.
	 */
	bool is_from_file;

	bool wants_all_changes; /* those of the mount too, which cost a tree each */
	bool reaches_mount;     /* its steps may; see datastore_reaches_mount() */

	struct list entry;
};

/* Edits take effect in their order.  `finish` is never called from within this. */
void datastore_submit(struct datastore *datastore, struct edit_request *request);
void datastore_resume(struct datastore *datastore);

/* For `build`.  False with the report failed. */
MUST_CHECK bool edit_perform(struct edit *edit, const struct edit_step *step);

/* From within a consumer of yang_read(), whose report fails too, while the culprit exists. */
MUST_CHECK bool edit_perform_for(struct edit *edit, const struct edit_step *step,
				 struct yang_report *reader);

const struct datastore_view *edit_candidate(const struct edit *edit);

/* Whether the target is there.  A container that has no meaning of its own is if it holds data. */
bool datastore_has(const struct datastore_view *view, const struct target *target);

/* Whether the target is the datastore, or is in the topology; see mount.h. */
bool datastore_reaches_mount(const struct datastore *datastore, const struct target *target);

/* Whether some owner's entries are within the target, or hold it. */
bool datastore_covers(const struct datastore *datastore, const struct target *target);

/*
 * When the entry that holds the target last changed; above the entries, when any did.  It is in
 * microseconds since 1970, and no two edits have the same.
 */
uint64_t datastore_revision(const struct datastore_view *view, const struct target *target);

#endif
