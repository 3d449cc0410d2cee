/* The queue of edits, and the thread that writes them. */
#include <stdio.h>

#include "base/list.h"
#include "pced/loop.h"
#include "pced/store/journal.h"

/* Edits that wait share a transaction, up to a size that keeps the first from waiting long. */
#define BATCH_BYTES ((size_t)4 << 20)

struct ticket {
	struct list entry;
	struct store_edit edit;
	store_callback *callback;
	void *argument;
	bool is_refused;
	struct error *refusal; /* NULL if there was no memory for it */
};

struct store {
	struct store_backend *backend;
	struct journal journal;
	pthread_mutex_t backend_lock; /* of those two */

	/* The caller's side. */
	struct doorbell finished;
	size_t unanswered, backlog;
	pthread_t thread;
	bool has_thread;

	pthread_mutex_t lock; /* of what follows */
	pthread_cond_t has_waiting, has_done;
	struct list waiting, done; /* of struct ticket */
	bool is_stopping;
};

static struct ticket *
ticket_of(struct list *entry)
{
	return CONTAINER_OF(entry, struct ticket, entry);
}

static bool
fits(const struct store_backend *backend, size_t count, size_t bytes)
{
	return count <= backend->max_changes && bytes <= backend->max_bytes;
}

static bool
stage(struct store_backend *backend, const struct store_edit *edit, struct error *error)
{
	struct reader rest = { edit->changes.bytes, edit->changes.length };
	struct store_change change;

	while (store_next_change(&rest, &change))
		if (!backend->stage(backend, &change, error))
			return false;
	return true;
}

/* Several edits fit one transaction.  A single one need not. */
static bool
write_together(struct store *store, struct list *first, size_t count, struct error *error)
{
	const struct store_edit *edit = &ticket_of(first)->edit;

	if (!journal_settle(&store->journal, error))
		return false;
	if (!fits(store->backend, edit->count, edit->changes.length))
		return journal_write(&store->journal, edit, error);
	for (struct list *entry = first; count; entry = entry->next, count--)
		if (!stage(store->backend, &ticket_of(entry)->edit, error))
			return false;
	return store->backend->commit(store->backend, error);
}

/* An edit is refused only for its own sake, so a batch that fails is tried again in halves. */
static void
write_batch(struct store *store, struct list *first, size_t count)
{
	struct ticket *ticket = ticket_of(first);
	struct list *middle = first;
	struct error error;

	if (write_together(store, first, count, &error))
		return;
	if (count == 1) {
		ticket->is_refused = true;
		ticket->refusal = malloc(sizeof(error));
		if (ticket->refusal)
			*ticket->refusal = error;
		return;
	}
	for (size_t i = 0; i < count / 2; i++)
		middle = middle->next;
	write_batch(store, first, count / 2);
	write_batch(store, middle, count - count / 2);
}

/* Moves at least one ticket, and returns how many. */
static size_t
take_batch(const struct store_backend *backend, struct list *from, struct list *batch)
{
	size_t taken = 0, count = 0, bytes = 0;

	for (; !list_is_empty(from); taken++) {
		const struct store_edit *edit = &ticket_of(from->next)->edit;

		count += edit->count;
		bytes += edit->changes.length;
		if (taken && (bytes > BATCH_BYTES || !fits(backend, count, bytes)))
			break;
		list_append(batch, list_pop(from));
	}
	return taken;
}

/* Adds the waiting tickets to `work`.  False when it is time to stop. */
static bool
await_work(struct store *store, struct list *work)
{
	pthread_mutex_lock(&store->lock);
	while (list_is_empty(work) && list_is_empty(&store->waiting) && !store->is_stopping)
		pthread_cond_wait(&store->has_waiting, &store->lock);
	list_move_all(work, &store->waiting);
	pthread_mutex_unlock(&store->lock);
	return !list_is_empty(work);
}

static void
hand_in(struct store *store, struct list *batch)
{
	pthread_mutex_lock(&store->lock);
	list_move_all(&store->done, batch);
	pthread_mutex_unlock(&store->lock);
	pthread_cond_signal(&store->has_done);
	if (store->finished.event)
		doorbell_ring(&store->finished);
}

static void *
write_edits(void *argument)
{
	struct store *store = argument;
	struct list work, batch;

	list_init(&work);
	list_init(&batch);
	while (await_work(store, &work)) {
		size_t count = take_batch(store->backend, &work, &batch);

		pthread_mutex_lock(&store->backend_lock);
		write_batch(store, batch.next, count);
		pthread_mutex_unlock(&store->backend_lock);
		hand_in(store, &batch);
	}
	return NULL;
}

static void
answer(struct store *store, struct ticket *ticket)
{
	static const struct error unexplained = { "the store refused a write, and memory ran out" };
	const struct error *refusal = ticket->refusal ? ticket->refusal : &unexplained;

	store->unanswered--;
	store->backlog -= ticket->edit.changes.length;
	store_edit_free(&ticket->edit);
	if (ticket->callback)
		ticket->callback(ticket->is_refused ? refusal : NULL, ticket->argument);
	free(ticket->refusal);
	free(ticket);
}

/* One at a time, so that the order holds if a callback flushes. */
static struct list *
take_done(struct store *store, bool waits)
{
	struct list *entry;

	pthread_mutex_lock(&store->lock);
	while (!(entry = list_pop(&store->done)) && waits)
		pthread_cond_wait(&store->has_done, &store->lock);
	pthread_mutex_unlock(&store->lock);
	return entry;
}

/* What the callbacks commit is answered on a later turn of the loop. */
static void
on_finished(void *argument)
{
	struct store *store = argument;
	struct list *entry;

	for (size_t left = store->unanswered; left && (entry = take_done(store, false)); left--)
		answer(store, ticket_of(entry));
}

void
store_flush(struct store *store)
{
	while (store->unanswered)
		answer(store, ticket_of(take_done(store, true)));
}

size_t
store_backlog(const struct store *store)
{
	return store->backlog;
}

bool
store_commit(struct store *store, struct store_edit *edit, store_callback *callback, void *argument,
	     struct error *error)
{
	struct ticket *ticket = NULL;

	if (store_edit_check(edit, error) && !(ticket = malloc(sizeof(*ticket))))
		error_no_memory(error);
	if (!ticket) {
		store_edit_free(edit);
		return false;
	}
	*ticket = (struct ticket){ .edit = *edit, .callback = callback, .argument = argument };
	store->unanswered++;
	store->backlog += edit->changes.length;
	*edit = (struct store_edit){ 0 };
	pthread_mutex_lock(&store->lock);
	list_append(&store->waiting, &ticket->entry);
	pthread_mutex_unlock(&store->lock);
	pthread_cond_signal(&store->has_waiting);
	return true;
}

bool
store_commit_now(struct store *store, struct store_edit *edit, struct error *error)
{
	struct ticket ticket = { .edit = *edit };
	bool ok;

	pthread_mutex_lock(&store->backend_lock);
	ok = store_edit_check(edit, error) && write_together(store, &ticket.entry, 1, error);
	pthread_mutex_unlock(&store->backend_lock);
	store_edit_free(edit);
	return ok;
}

struct loading {
	size_t prefix_length;
	store_visitor *visit;
	void *argument;
};

static bool
visit_without_prefix(struct record_bytes key, struct record_bytes record, void *argument,
		     struct error *error)
{
	const struct loading *loading = argument;

	key.bytes += loading->prefix_length;
	key.length -= loading->prefix_length;
	return loading->visit(key, record, loading->argument, error);
}

bool
store_load(struct store *store, const char *collection, store_visitor *visit, void *argument,
	   struct error *error)
{
	struct loading loading = { strlen(collection) + 1, visit, argument };
	char prefix[STORE_MAX_COLLECTION + 2];
	bool ok;

	if (snprintf(prefix, sizeof(prefix), "%s/", collection) >= (int)sizeof(prefix))
		return error_set(error, "no collection can be named '%s'", collection);
	pthread_mutex_lock(&store->backend_lock);
	ok = journal_settle(&store->journal, error) &&
	     store->backend->scan(store->backend, prefix, visit_without_prefix, &loading, error);
	pthread_mutex_unlock(&store->backend_lock);
	return ok;
}

/* The version is read before anything is written, and again since the journal may change it. */
static bool
recover(struct store *store, const struct store_format *format, struct error *error)
{
	uint32_t version;

	return store_read_version(store->backend, format, &version, error) &&
	       journal_settle(&store->journal, error) &&
	       store_read_version(store->backend, format, &version, error) &&
	       store_upgrade(store, format, version, error);
}

static bool
start(struct store *store, struct event_base *loop, struct error *error)
{
	int failure;

	if (loop && !doorbell_init(&store->finished, loop, on_finished, store, error))
		return false;
	failure = thread_start(&store->thread, write_edits, store);
	store->has_thread = !failure;
	return !failure || error_set(error, "cannot start a thread: %s", strerror(failure));
}

struct store *
store_open_on(struct store_backend *backend, const struct store_format *format,
	      struct event_base *loop, struct error *error)
{
	struct store *store = malloc(sizeof(*store));

	if (!store) {
		backend->close(backend);
		error_no_memory(error);
		return NULL;
	}
	*store = (struct store){
		.backend = backend,
		.journal = { .backend = backend, .version = format->version },
		.backend_lock = PTHREAD_MUTEX_INITIALIZER,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.has_waiting = PTHREAD_COND_INITIALIZER,
		.has_done = PTHREAD_COND_INITIALIZER,
	};
	list_init(&store->waiting);
	list_init(&store->done);
	if (recover(store, format, error) && start(store, loop, error))
		return store;
	store_close(store);
	return NULL;
}

void
store_close(struct store *store)
{
	if (!store)
		return;
	store_flush(store);
	if (store->has_thread) {
		pthread_mutex_lock(&store->lock);
		store->is_stopping = true;
		pthread_mutex_unlock(&store->lock);
		pthread_cond_signal(&store->has_waiting);
		pthread_join(store->thread, NULL);
	}
	doorbell_free(&store->finished);
	store->backend->close(store->backend);
	free(store);
}
