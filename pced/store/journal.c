#include "pced/store/journal.h"

#include <stdio.h>

#define CHUNKS "!chunk/"

static const struct record_field switch_fields[] = {
	RECORD_NUMBER(0, struct journal_switch, version),
	RECORD_NUMBER(1, struct journal_switch, length),
};
const struct record_shape journal_switch_shape = RECORD_SHAPE(struct journal_switch, switch_fields);

/* What was left in the back end. */
struct remains {
	bool has_chunks, has_switch;
	struct journal_switch header;
	struct writer changes;
};

static bool
put(struct store_backend *backend, const char *key, struct record_bytes record, struct error *error)
{
	struct store_change change = { STORE_PUT, store_text(key), record };

	return backend->stage(backend, &change, error) && backend->commit(backend, error);
}

static bool
discard(struct store_backend *backend, struct error *error)
{
	struct store_change chunks = { STORE_DELETE_PREFIX, store_text(CHUNKS), { 0 } };
	struct store_change flip = { STORE_DELETE, store_text(JOURNAL_SWITCH), { 0 } };

	return backend->stage(backend, &flip, error) && backend->stage(backend, &chunks, error) &&
	       backend->commit(backend, error);
}

static bool
apply(struct store_backend *backend, const struct writer *changes, struct error *error)
{
	struct reader rest = { changes->bytes, changes->length };
	struct store_change change;
	size_t count = 0, bytes = 0;

	while (store_next_change(&rest, &change)) {
		size_t size = change.key.length + change.record.length;

		if (count && (count == backend->max_changes || bytes + size > backend->max_bytes)) {
			if (!backend->commit(backend, error))
				return false;
			count = bytes = 0;
		}
		if (!backend->stage(backend, &change, error))
			return false;
		count++;
		bytes += size;
	}
	return !count || backend->commit(backend, error);
}

static bool
take_switch(UNUSED struct record_bytes key, struct record_bytes record, void *argument,
	    struct error *error)
{
	struct remains *remains = argument;

	remains->has_switch = true;
	return record_read(record, &journal_switch_shape, NULL, &remains->header, error);
}

static bool
take_chunk(UNUSED struct record_bytes key, struct record_bytes record, void *argument,
	   struct error *error)
{
	struct remains *remains = argument;

	remains->has_chunks = true;
	if (remains->has_switch)
		wr_bytes(&remains->changes, record.bytes, record.length);
	return !remains->changes.failed || error_no_memory(error);
}

static bool
finish(struct store_backend *backend, const struct remains *remains, struct error *error)
{
	if (remains->changes.length != remains->header.length)
		return error_set(
			error, "%s is damaged: part of its last edit is missing; restore a backup",
			backend->name);
	if (!remains->has_switch && !remains->has_chunks)
		return true;
	return apply(backend, &remains->changes, error) && discard(backend, error);
}

bool
journal_settle(struct journal *journal, struct error *error)
{
	struct store_backend *backend = journal->backend;
	struct remains remains = { 0 };

	if (journal->is_settled)
		return true;
	journal->is_settled =
		backend->scan(backend, JOURNAL_SWITCH, take_switch, &remains, error) &&
		backend->scan(backend, CHUNKS, take_chunk, &remains, error) &&
		finish(backend, &remains, error);
	wr_free(&remains.changes);
	return journal->is_settled;
}

static bool
write_chunks(struct store_backend *backend, const struct writer *changes, struct error *error)
{
	char key[sizeof(CHUNKS) + 16];
	size_t room = MIN(STORE_MAX_RECORD, backend->max_bytes - sizeof(key));

	for (size_t at = 0; at < changes->length; at += room) {
		struct record_bytes chunk = { changes->bytes + at,
					      MIN(room, changes->length - at) };

		snprintf(key, sizeof(key), CHUNKS "%016zx", at);
		if (!put(backend, key, chunk, error))
			return false;
	}
	return true;
}

static bool
write_switch(struct journal *journal, size_t length, struct error *error)
{
	struct journal_switch header = { journal->version, length };
	struct writer record = { 0 };
	bool ok;

	record_write(&record, &journal_switch_shape, &header);
	ok = record.failed ? error_no_memory(error)
			   : put(journal->backend, JOURNAL_SWITCH,
				 (struct record_bytes){ record.bytes, record.length }, error);
	wr_free(&record);
	return ok;
}

bool
journal_write(struct journal *journal, const struct store_edit *edit, struct error *error)
{
	struct store_backend *backend = journal->backend;
	bool is_made = write_chunks(backend, &edit->changes, error) &&
		       write_switch(journal, edit->changes.length, error);
	struct error later; /* journal_settle() will meet it again, if it lasts */

	journal->is_settled =
		(!is_made || apply(backend, &edit->changes, &later)) && discard(backend, &later);
	return is_made;
}
