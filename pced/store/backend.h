/*
 * What the store asks of a database: ordered keys, and small transactions that are atomic and
 * durable.  Collections, large edits, the format and the thread are built above it.
 *
 * A record's key is "COLLECTION/KEY".  Keys that start with "!" are the store's own.
 */
#ifndef PCED_STORE_BACKEND_H
#define PCED_STORE_BACKEND_H

#include "base/reader.h"
#include "pced/store/store.h"

enum store_action {
	STORE_PUT,
	STORE_DELETE,
	STORE_DELETE_PREFIX,
};

struct store_change {
	enum store_action action;
	struct record_bytes key, record;
};

/* Its functions are called from one thread at a time.  A prefix never ends with 0xff. */
struct store_backend {
	const char *name; /* for messages */

	/* Of one transaction, which takes at least two changes, and any one record. */
	size_t max_changes, max_bytes;

	/* The first change begins a transaction, and a failure of either function undoes it. */
	bool (*stage)(struct store_backend *backend, const struct store_change *change,
		      struct error *error);
	bool (*commit)(struct store_backend *backend, struct error *error);

	bool (*scan)(struct store_backend *backend, const char *prefix, store_visitor *visit,
		     void *argument, struct error *error);
	void (*close)(struct store_backend *backend);
};

/* Turns one format's records into the next one's: it loads them, and says what is to change. */
typedef bool store_migration(struct store *store, struct store_edit *edit, struct error *error);

struct store_format {
	uint32_t version;                   /* from 1 */
	store_migration *const *migrations; /* the first leads from version 1 to 2, and so on */
};

extern const struct store_format store_format;

/* As store_open().  It takes over the back end, even if it fails. */
struct store *store_open_on(struct store_backend *backend, const struct store_format *format,
			    struct event_base *loop, struct error *error);

/* Writes nothing.  False if the format is newer or unreadable.  An empty store has version 0. */
MUST_CHECK bool store_read_version(struct store_backend *backend, const struct store_format *format,
				   uint32_t *version, struct error *error);

/* Writes the version of an empty store, and migrates an older one step by step. */
MUST_CHECK bool store_upgrade(struct store *store, const struct store_format *format,
			      uint32_t version, struct error *error);

/* Writes on the caller's thread, and leaves `edit` empty. */
MUST_CHECK bool store_commit_now(struct store *store, struct store_edit *edit, struct error *error);

/* store_put() for one of the store's own keys. */
void store_put_own(struct store_edit *edit, const char *key, const struct record_shape *shape,
		   const void *value);

MUST_CHECK bool store_edit_check(const struct store_edit *edit, struct error *error);

/* Takes the next of an edit's changes.  False at their end, or if they are cut short. */
MUST_CHECK bool store_next_change(struct reader *changes, struct store_change *change);

#endif
