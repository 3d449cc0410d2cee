/*
 * A batch takes all that is urgent, and of the rest a bounded amount.  A record is written only if
 * it differs from the stored one, so routers that report the same again cost the disk nothing.
 */
#include <endian.h>
#include <inttypes.h>

#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"

/* So that making a batch holds the loop for a few milliseconds, and writing it for few more. */
#define BATCH_RECORDS 1024
#define BATCH_BYTES ((size_t)1 << 20)

#define RETRY_MS 1000

static const struct keep_collection *const collections[KEEP_KINDS] = {
	[KEEP_INTENT] = &keep_intents,
	[KEEP_BOOKING] = &keep_bookings,
	[KEEP_PEER] = &keep_peers,
};

static struct keep_entry *
entry_of(struct list *turn)
{
	return CONTAINER_OF(turn, struct keep_entry, turn);
}

static void
begin_soon(struct keeper *keeper)
{
	if (!keeper->is_writing && !evtimer_pending(keeper->next_batch, NULL))
		timer_set(keeper->next_batch, 0);
}

static void
line_up(struct keeper *keeper, struct keep_entry *entry)
{
	list_remove(&entry->turn);
	list_append(entry->is_urgent ? &keeper->urgent : &keeper->due[entry->kind], &entry->turn);
}

void
batch_add(struct keeper *keeper, struct keep_entry *entry, enum keep_kind kind)
{
	entry->has_changed_again = entry->is_being_written;
	if (list_is_linked(&entry->turn))
		return;
	entry->kind = kind;
	keeper->entry_count++;
	line_up(keeper, entry);
	begin_soon(keeper);
}

void
batch_hurry(struct keeper *keeper, struct keep_entry *entry)
{
	entry->is_urgent = true;
	if (!entry->is_being_written)
		line_up(keeper, entry);
}

void
batch_withdraw(struct keeper *keeper, struct keep_entry *entry)
{
	keeper->entry_count -= list_is_linked(&entry->turn);
	list_remove(&entry->turn);
	entry->is_being_written = entry->has_changed_again = entry->is_urgent = false;
}

static void
remove_key(struct keeper *keeper, enum keep_kind kind, uint64_t key)
{
	keeper->has_leftovers |= !vec_push(&keeper->removals[kind].keys, key);
	begin_soon(keeper);
}

void
batch_remove(struct keeper *keeper, struct keep_entry *entry)
{
	batch_withdraw(keeper, entry);
	if (entry->key)
		remove_key(keeper, entry->kind, entry->key);
}

static struct record_bytes
key_bytes(uint64_t key, uint64_t *room)
{
	*room = htobe64(key);
	return (struct record_bytes){ (const uint8_t *)room, sizeof(*room) };
}

/* Only bookings can wait: an intent or a peer must be gone before another takes its name. */
static void
stage_removals(struct keeper *keeper, enum keep_kind kind, struct store_edit *edit)
{
	struct keep_removals *removals = &keeper->removals[kind];
	uint64_t room;

	removals->count = removals->keys.count;
	if (kind == KEEP_BOOKING)
		removals->count = MIN(removals->count, BATCH_RECORDS);
	removals->first = removals->keys.count - removals->count;
	for (size_t i = removals->first; i < removals->keys.count; i++)
		store_delete(edit, collections[kind]->name,
			     key_bytes(removals->keys.items[i], &room));
}

static void
forget_removals(struct keep_removals *removals)
{
	size_t end = removals->first + removals->count;

	if (removals->count)
		memmove(&removals->keys.items[removals->first], &removals->keys.items[end],
			(removals->keys.count - end) * sizeof(uint64_t));
	removals->keys.count -= removals->count;
	if (removals->keys.count == 0)
		vec_free(&removals->keys);
}

/* Whether the record in `keeper->record` is to be written. */
static bool
is_news(struct keeper *keeper, struct keep_entry *entry)
{
	uint64_t digest = digest_bytes(keeper->record.bytes, keeper->record.length);

	if (digest == entry->digest)
		return false;
	entry->digest = digest;
	if (keeper->record.length <= STORE_MAX_RECORD)
		return true;
	log_error("store: one of the %s is too large to be kept", collections[entry->kind]->name);
	keeper->has_leftovers = true;
	return false;
}

static void
stage(struct keeper *keeper, struct keep_entry *entry, struct store_edit *edit)
{
	const struct keep_collection *collection = collections[entry->kind];
	uint64_t room;

	arena_reset(&keeper->scratch);
	wr_rewind(&keeper->record, 0);
	if (!collection->save(keeper, entry) || keeper->record.failed) {
		edit->changes.failed = true;
	} else if (!is_news(keeper, entry)) {
		batch_withdraw(keeper, entry);
		return;
	}
	if (!entry->key)
		entry->key = ++keeper->last_key & KEEP_MAX_KEY;
	store_put_encoded(edit, collection->name, key_bytes(entry->key, &room),
			  (struct record_bytes){ keeper->record.bytes, keeper->record.length });
	list_remove(&entry->turn);
	list_append(&keeper->being_written, &entry->turn);
	entry->is_being_written = true;
	entry->is_urgent = false;
}

/* A peer is marked with each of its LSPs, and stays so until a batch has taken the last of them. */
static void
stage_peers(struct keeper *keeper, struct store_edit *edit)
{
	bool is_last = list_is_empty(&keeper->due[KEEP_INTENT]) &&
		       list_is_empty(&keeper->due[KEEP_BOOKING]) &&
		       keeper->removals[KEEP_BOOKING].first == 0;
	struct list peers;

	keeper->is_complete = is_last && !keeper->has_leftovers;
	list_init(&peers);
	list_move_all(&peers, &keeper->due[KEEP_PEER]);
	list_each(turn, &peers) {
		stage(keeper, entry_of(turn), edit);
		if (!is_last)
			batch_add(keeper, entry_of(turn), KEEP_PEER);
	}
}

static void
stage_all(struct keeper *keeper, struct store_edit *edit)
{
	size_t count = 0;

	for (enum keep_kind kind = 0; kind < KEEP_KINDS; kind++)
		stage_removals(keeper, kind, edit);
	list_each(turn, &keeper->urgent)
		stage(keeper, entry_of(turn), edit);
	for (struct list *due = keeper->due; due < &keeper->due[KEEP_PEER]; due++)
		while (!list_is_empty(due) && count++ < BATCH_RECORDS &&
		       edit->changes.length < BATCH_BYTES)
			stage(keeper, entry_of(due->next), edit);
	stage_peers(keeper, edit);
	if (list_is_empty(&keeper->due[KEEP_INTENT]))
		list_move_all(&keeper->covered_waiters, &keeper->waiters);
}

static void
take_success(struct keeper *keeper)
{
	list_each(turn, &keeper->being_written) {
		struct keep_entry *entry = entry_of(turn);

		if (entry->has_changed_again)
			line_up(keeper, entry);
		else
			batch_withdraw(keeper, entry);
		entry->is_being_written = entry->has_changed_again = false;
	}
	for (enum keep_kind kind = 0; kind < KEEP_KINDS; kind++)
		forget_removals(&keeper->removals[kind]);
	if (keeper->is_refused)
		log_info("store: it takes writes again");
	keeper->is_refused = false;
	gates_end_batch(keeper);
	if (keep_backlog(keeper->daemon) || !list_is_empty(&keeper->waiters))
		begin_soon(keeper);
	waiters_release(&keeper->covered_waiters, NULL);
}

static void
take_refusal(struct keeper *keeper, const struct error *refusal)
{
	list_each(turn, &keeper->being_written) {
		struct keep_entry *entry = entry_of(turn);

		entry->digest = 0;
		entry->is_being_written = entry->has_changed_again = entry->is_urgent = false;
		line_up(keeper, entry);
	}
	if (!keeper->is_refused)
		log_error("store: %s; pced carries on from memory, and keeps trying",
			  refusal->text);
	keeper->is_refused = true;
	gates_give_up(keeper);
	timer_set(keeper->next_batch, RETRY_MS);
	list_move_all(&keeper->covered_waiters, &keeper->waiters);
	waiters_release(&keeper->covered_waiters, refusal);
}

static void
on_written(const struct error *refusal, void *argument)
{
	struct keeper *keeper = argument;

	keeper->is_writing = false;
	if (refusal)
		take_refusal(keeper, refusal);
	else
		take_success(keeper);
}

void
batch_begin(struct keeper *keeper)
{
	struct store_edit edit = { 0 };
	struct error error;

	if (keeper->is_writing)
		return;
	keeper->is_writing = true;
	evtimer_del(keeper->next_batch);
	gates_begin_batch(keeper);
	stage_all(keeper, &edit);
	if (edit.count == 0)
		on_written(NULL, keeper);
	else if (!store_commit(keeper->daemon->store, &edit, on_written, keeper, &error))
		on_written(&error, keeper);
}

size_t
keep_backlog(const struct daemon *daemon)
{
	const struct keeper *keeper = daemon->lsps.keeper;
	size_t count = keeper ? keeper->entry_count : 0;

	for (enum keep_kind kind = 0; keeper && kind < KEEP_KINDS; kind++)
		count += keeper->removals[kind].keys.count;
	return count;
}

struct loading {
	struct keeper *keeper;
	enum keep_kind kind;
};

static bool
load_record(struct record_bytes stored_key, struct record_bytes record, void *argument,
	    struct error *error)
{
	const struct loading *loading = argument;
	const struct keep_collection *collection = collections[loading->kind];
	struct keeper *keeper = loading->keeper;
	struct keep_entry *entry = NULL;
	uint64_t key;

	if (stored_key.length != sizeof(key) || stored_key.bytes[0])
		return error_set(error, "%s: a key is no serial number", collection->name);
	memcpy(&key, stored_key.bytes, sizeof(key));
	key = be64toh(key);
	keeper->last_key = MAX(keeper->last_key, key);
	arena_reset(&keeper->scratch);
	if (!collection->load(keeper, record, &entry, error))
		return error_locate(error, "%s, record %" PRIu64, collection->name, key);
	if (!entry) {
		remove_key(keeper, loading->kind, key);
		return true;
	}
	batch_remove(keeper, entry);
	*entry = (struct keep_entry){ .digest = digest_bytes(record.bytes, record.length),
				      .key = key & KEEP_MAX_KEY,
				      .kind = loading->kind };
	return true;
}

bool
batch_load(struct keeper *keeper, enum keep_kind kind, struct error *error)
{
	return store_load(keeper->daemon->store, collections[kind]->name, load_record,
			  &(struct loading){ keeper, kind }, error);
}

static void
on_due(UNUSED evutil_socket_t fd, UNUSED short what, void *keeper)
{
	batch_begin(keeper);
}

bool
batch_init(struct keeper *keeper)
{
	for (enum keep_kind kind = 0; kind < KEEP_KINDS; kind++)
		list_init(&keeper->due[kind]);
	list_init(&keeper->urgent);
	list_init(&keeper->waiters);
	list_init(&keeper->covered_waiters);
	list_init(&keeper->being_written);
	keeper->next_batch = evtimer_new(keeper->daemon->loop, on_due, keeper);
	return keeper->next_batch != NULL;
}

void
batch_free(struct keeper *keeper)
{
	waiters_dismiss(&keeper->waiters);
	for (enum keep_kind kind = 0; kind < KEEP_KINDS; kind++)
		vec_free(&keeper->removals[kind].keys);
	event_destroy(keeper->next_batch);
}
