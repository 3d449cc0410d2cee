/* A state directory for each test, and a collection of numbered notes to keep in it. */
#ifndef TESTS_UNIT_STORE_SUPPORT_H
#define TESTS_UNIT_STORE_SUPPORT_H

#include <criterion/criterion.h>

#include "pced/store/directory.h"

#define NOTES "notes"

struct note {
	uint64_t number;
	struct record_bytes filling;
};

/* Over the notes of a collection. */
struct tally {
	uint64_t count, sum, least, most;
};

extern const struct record_shape note_shape;
extern char scratch[256], directory[300]; /* the second is within the first, and is not made */
extern struct error error;

void make_scratch(void);
void remove_scratch(void);

#define expect_error(words) \
	cr_assert(strstr(error.text, words), "'%s' is not in: %s", words, error.text)

/* Those that can fail fail the test. */
struct store *open_store(void);
void put_note(struct store_edit *edit, const char *collection, unsigned key, uint64_t number,
	      size_t filling);
struct tally tally_of(struct store *store, const char *collection);

/* Commits and waits.  False, with `error` set, if the edit is refused. */
bool commit_and_wait(struct store *store, struct store_edit *edit);

/* Sets the notes 0 to count - 1 to that number, in one edit. */
bool write_notes(struct store *store, unsigned count, uint64_t number, size_t filling);

/* Opens the store, and closes it again. */
struct tally stored_notes(void);

/* Runs that in a process which ends without closing the store. */
void crash_after(void (*work)(struct store *store));

/* Over the bytes of the store's file and log. */
uint32_t fingerprint(void);
void overwrite(const char *path, long offset, const void *bytes, size_t length);

/* The real back end with etcd's limits, which it enforces, and commits that can be made to fail. */
struct narrow {
	struct store_backend backend, *inner;
	size_t changes, bytes;
	unsigned commits;
	unsigned fails_from; /* that commit, counted from 1, and all after it; 0 for none */
	struct store_edit staged;
};

struct store *open_narrow(struct narrow *narrow, const struct store_format *format);

#endif
