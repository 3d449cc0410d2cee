#include "tests/unit/store/support.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

static const struct record_field note_fields[] = {
	RECORD_NUMBER(0, struct note, number),
	RECORD_BYTES(1, struct note, filling),
};
const struct record_shape note_shape = RECORD_SHAPE(struct note, note_fields);

char scratch[256], directory[300];
struct error error;

void
make_scratch(void)
{
	snprintf(scratch, sizeof(scratch), "%s/pced-store-XXXXXX", getenv("TMPDIR") ?: "/tmp");
	cr_assert(mkdtemp(scratch));
	snprintf(directory, sizeof(directory), "%s/lib/state", scratch);
}

static int
remove_entry(const char *path, UNUSED const struct stat *file, UNUSED int kind,
	     UNUSED struct FTW *place)
{
	return remove(path);
}

void
remove_scratch(void)
{
	nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

struct store *
open_store(void)
{
	struct store *store = store_open(directory, NULL, &error);

	cr_assert(store, "%s", error.text);
	return store;
}

void
put_note(struct store_edit *edit, const char *collection, unsigned key, uint64_t number,
	 size_t filling)
{
	static uint8_t zeros[STORE_MAX_RECORD + 1];
	char text[16];

	snprintf(text, sizeof(text), "%08u", key);
	store_put(edit, collection, store_text(text), &note_shape,
		  &(struct note){ number, { zeros, filling } });
}

static bool
count_note(UNUSED struct record_bytes key, struct record_bytes record, void *argument,
	   struct error *why)
{
	struct tally *tally = argument;
	struct arena arena = { 0 };
	struct note note;
	bool ok = record_read(record, &note_shape, &arena, &note, why);

	tally->least = tally->count++ ? MIN(tally->least, note.number) : note.number;
	tally->most = MAX(tally->most, note.number);
	tally->sum += note.number;
	arena_free(&arena);
	return ok;
}

struct tally
tally_of(struct store *store, const char *collection)
{
	struct tally tally = { 0 };

	cr_assert(store_load(store, collection, count_note, &tally, &error), "%s", error.text);
	return tally;
}

static void
note_outcome(const struct error *refusal, void *is_durable)
{
	*(bool *)is_durable = !refusal;
	if (refusal)
		error = *refusal;
}

bool
commit_and_wait(struct store *store, struct store_edit *edit)
{
	bool is_durable = false;

	if (store_commit(store, edit, note_outcome, &is_durable, &error))
		store_flush(store);
	return is_durable;
}

bool
write_notes(struct store *store, unsigned count, uint64_t number, size_t filling)
{
	struct store_edit edit = { 0 };

	for (unsigned key = 0; key < count; key++)
		put_note(&edit, NOTES, key, number, filling);
	return commit_and_wait(store, &edit);
}

struct tally
stored_notes(void)
{
	struct store *store = open_store();
	struct tally tally = tally_of(store, NOTES);

	store_close(store);
	return tally;
}

void
crash_after(void (*work)(struct store *store))
{
	pid_t child = fork();
	int status;

	if (child == 0) {
		struct store *store = store_open(directory, NULL, &error);

		if (store)
			work(store);
		_exit(!store);
	}
	cr_assert(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

uint32_t
fingerprint(void)
{
	static const char *const names[] = { STORE_FILE, STORE_LOG };
	uint8_t block[4096];
	uLong sum = 0;

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		int fd = open(store_path(directory, names[i]).s, O_RDONLY);

		for (ssize_t length; fd >= 0 && (length = read(fd, block, sizeof(block))) > 0;)
			sum = crc32_z(sum + i, block, (size_t)length);
		if (fd >= 0)
			close(fd);
	}
	return (uint32_t)sum;
}

void
overwrite(const char *path, long offset, const void *bytes, size_t length)
{
	int fd = open(path, O_WRONLY | O_CREAT, 0600);

	cr_assert(fd >= 0 && pwrite(fd, bytes, length, offset) == (ssize_t)length);
	close(fd);
}

/* Changes are held back until the commit, as a client of etcd would. */
static bool
stage(struct store_backend *backend, const struct store_change *change, UNUSED struct error *why)
{
	struct narrow *narrow = CONTAINER_OF(backend, struct narrow, backend);
	struct writer *staged = &narrow->staged.changes;

	narrow->bytes += change->key.length + change->record.length;
	if (++narrow->changes > backend->max_changes || narrow->bytes > backend->max_bytes)
		abort();
	wr_u8(staged, change->action);
	wr_u16(staged, change->key.length);
	wr_u32(staged, change->record.length);
	wr_bytes(staged, change->key.bytes, change->key.length);
	wr_bytes(staged, change->record.bytes, change->record.length);
	return true;
}

static bool
commit(struct store_backend *backend, struct error *why)
{
	struct narrow *narrow = CONTAINER_OF(backend, struct narrow, backend);
	struct reader rest = { narrow->staged.changes.bytes, narrow->staged.changes.length };
	bool ok = ++narrow->commits < narrow->fails_from || !narrow->fails_from ||
		  error_set(why, "out of order");

	for (struct store_change change; ok && store_next_change(&rest, &change);)
		ok = narrow->inner->stage(narrow->inner, &change, why);
	ok = ok && narrow->inner->commit(narrow->inner, why);
	narrow->changes = narrow->bytes = 0;
	store_edit_free(&narrow->staged);
	return ok;
}

static bool
scan(struct store_backend *backend, const char *prefix, store_visitor *visit, void *argument,
     struct error *why)
{
	struct store_backend *inner = CONTAINER_OF(backend, struct narrow, backend)->inner;

	return inner->scan(inner, prefix, visit, argument, why);
}

static void
close_narrow(struct store_backend *backend)
{
	struct store_backend *inner = CONTAINER_OF(backend, struct narrow, backend)->inner;

	inner->close(inner);
}

struct store *
open_narrow(struct narrow *narrow, const struct store_format *format)
{
	narrow->backend = (struct store_backend){ "narrow", 128,  1536 << 10,  stage,
						  commit,   scan, close_narrow };
	narrow->inner = store_open_directory(directory, &error);
	return narrow->inner ? store_open_on(&narrow->backend, format, NULL, &error) : NULL;
}
