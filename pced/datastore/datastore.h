/*
 * The running datastore (RFC 8342): the configuration that clients have written.
 *
 * It is made of entries.  An entry is one instance of a node that has an owner: a list, container
 * or leaf with nothing but containers above it.  What has no owner cannot be written, but for
 * the topology (mount.h).  An entry is an immutable tree, found by a hash of its keys, and one
 * record of the store; so an edit costs in proportion to the entries that it touches.
 *
 * An edit (edit.h) passes these stages, one edit at a time, or else changes nothing:
 *
 *	build, validate -> vet -> store -> switch -> apply -> settle -> acknowledge
 *	(a thread)         (loop)          (loop, at once)    (loop)
 *
 * Owners run on the loop.  Between the changes of a large edit, the loop goes on.
 */
#ifndef PCED_DATASTORE_DATASTORE_H
#define PCED_DATASTORE_DATASTORE_H

#include "base/list.h"
#include "yang/report.h"

struct daemon;
struct datastore;

/* The entries as they are, or as an edit would leave them. */
struct datastore_view;

/* The trees have their parents, and no defaults.  An entry that stays the same is no change. */
struct datastore_change {
	const struct datastore_owner *owner;
	const struct yang_data *before; /* NULL if the entry is new */
	const struct yang_data *after;  /* NULL if it is deleted */
};

/* A struct in the owner's own file, and a line in owners.c.  Any of the functions may be NULL. */
struct datastore_owner {
	const char *path; /* of a list, its order must be the system's */

	/*
	 * Judges a change that is valid by the schema, and changes nothing: it may be a dry run,
	 * or be refused later.  To refuse, return yang_fail() or yang_refuse() with the node that
	 * is to blame.  The client also gets each yang_remark().
	 */
	bool (*vet)(struct daemon *daemon, const struct datastore_view *candidate,
		    const struct datastore_change *change, struct yang_report *report);

	/*
	 * The change is durable, and the running view has the whole edit.  Changes come in the
	 * order of owners.c.  At start, each stored entry comes as a new one, without vetting, and
	 * before there is a topology.  `after` may be kept until it comes back as `before`.
	 */
	void (*apply)(struct daemon *daemon, const struct datastore_change *change);

	/* After the last change of an edit that had one for this owner, and once at start. */
	void (*settle)(struct daemon *daemon);
};

/* Hears of each edit that changed something, once it is applied.  The changes last for the call. */
struct datastore_observer {
	void (*committed)(struct datastore_observer *observer,
			  const struct datastore_change *changes, size_t count);
	struct list entry; /* list_remove() ends it */
};

void datastore_observe(struct datastore *datastore, struct datastore_observer *observer);

/* owners.c.  Ends with NULL. */
extern const struct datastore_owner *const datastore_owners[];

/*
 * Sets daemon->datastore, loads it from daemon->store if there is one, and applies it.  Fails if
 * a record does not fit the schema.
 */
MUST_CHECK bool datastore_open(struct daemon *daemon, const struct datastore_owner *const *owners,
			       struct error *error);

/*
 * The first is due once the store is closed: an edit that is durable is applied, and the others
 * are refused.  The second frees the entries, so it comes after their owners.  Both accept NULL.
 */
void datastore_stop(struct datastore *datastore);
void datastore_close(struct datastore *datastore);

const struct datastore_owner *const *datastore_owners_of(const struct datastore *datastore);
const struct datastore_view *datastore_running(const struct datastore *datastore);

/* `keys` are canonical and in their order; NULL for what is not a list.  NULL if it is absent. */
const struct yang_data *datastore_find(const struct datastore_view *view,
				       const struct datastore_owner *owner,
				       const char *const *keys);

/*
 * The entries in the order of their creation; NULL after the last.  The cursor starts as 0, and
 * stays good across edits.
 */
const struct yang_data *datastore_next(const struct datastore_view *view,
				       const struct datastore_owner *owner, uint64_t *cursor);

#endif
