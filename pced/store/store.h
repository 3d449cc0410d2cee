/*
 * What must outlive the daemon: records, each under a key in a named collection.
 *
 *	struct store_edit edit = { 0 };
 *
 *	store_put(&edit, "intents", store_text(name), &intent_shape, &intent);
 *	store_delete(&edit, "bookings", store_text(name));
 *	if (!store_commit(store, &edit, on_stored, context, &error))
 *		...
 *
 * An edit of any size takes effect whole or not at all, and edits take effect in their order.  A
 * thread of the store's own writes them, as many to one disk sync as are waiting.  One that is
 * refused, as on a full disk, changes nothing and does not hold up the next.
 *
 * The daemon keeps its state in memory and reads the store once, so there is no look-up by key.
 */
#ifndef PCED_STORE_STORE_H
#define PCED_STORE_STORE_H

#include "pced/store/record.h"

/* What every back end can hold, in bytes.  Anything larger is made of several records. */
#define STORE_MAX_COLLECTION 32
#define STORE_MAX_KEY 1024
#define STORE_MAX_RECORD ((size_t)1 << 20)

struct event_base;
struct store;

/* A zeroed struct is an empty edit.  Failure is sticky, and store_commit() reports it. */
struct store_edit {
	struct writer changes;
	size_t count;
	const char *flaw; /* why it is invalid, or NULL */
};

/* Gives false, with the error set, to end the loading.  The bytes last only for the call. */
typedef bool store_visitor(struct record_bytes key, struct record_bytes record, void *argument,
			   struct error *error);

/* `refusal` is NULL if the edit is durable. */
typedef void store_callback(const struct error *refusal, void *argument);

/*
 * Opens the store in that directory, making both if need be, and brings it to the present format.
 * NULL, with its records untouched, if it is in use, damaged or of a newer format.  Callbacks run
 * on `loop`; if that is NULL, only within store_flush().
 */
struct store *store_open(const char *directory, struct event_base *loop, struct error *error);

/* Flushes first.  Accepts NULL. */
void store_close(struct store *store);

/* Visits a collection's durable records in the order of their keys.  It blocks: use it at start. */
MUST_CHECK bool store_load(struct store *store, const char *collection, store_visitor *visit,
			   void *argument, struct error *error);

static inline struct record_bytes
store_text(const char *key)
{
	return (struct record_bytes){ (const uint8_t *)key, strlen(key) };
}

/* A collection is named with small letters and hyphens.  Key and value are copied. */
void store_put(struct store_edit *edit, const char *collection, struct record_bytes key,
	       const struct record_shape *shape, const void *value);
void store_put_encoded(struct store_edit *edit, const char *collection, struct record_bytes key,
		       struct record_bytes record);
void store_delete(struct store_edit *edit, const char *collection, struct record_bytes key);
void store_clear(struct store_edit *edit, const char *collection);

/* Only for an edit that is not committed. */
void store_edit_free(struct store_edit *edit);

/*
 * Queues the edit, and leaves `edit` empty.  The callback, which may be NULL, runs once and never
 * from within this call.  False, with no callback, if the edit is invalid or memory ran out.
 */
MUST_CHECK bool store_commit(struct store *store, struct store_edit *edit, store_callback *callback,
			     void *argument, struct error *error);

/* The bytes of edits whose callbacks have yet to run, for a writer that must not outrun the disk.
 */
size_t store_backlog(const struct store *store);

/* Blocks until every edit has had its callback, those that the callbacks commit included. */
void store_flush(struct store *store);

#endif
