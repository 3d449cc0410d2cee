/*
 * The store's files in the state directory.  Whoever writes them holds a lock on the directory
 * itself, which ends with its process.  A file gets its name only when it is whole and synced.
 */
#ifndef PCED_STORE_DIRECTORY_H
#define PCED_STORE_DIRECTORY_H

#include "pced/store/database.h"

#define STORE_FILE "store.db"
#define STORE_LOG "store.db-wal"
#define STORE_LOG_INDEX "store.db-shm"
#define STORE_MARK "store.mark" /* see database.h */
#define STORE_DRAFT "store.new"
#define STORE_RESTORED "store.restored" /* exists only while it takes the place of the others */

/* Returned by value, for use within one expression. */
struct store_path {
	char s[PATH_MAX];
};

struct store_path store_path(const char *directory, const char *name);

/* Makes the directory if need be, and locks it.  Returns the lock's descriptor, or -1. */
int store_lock(const char *directory, struct error *error);

/* The commits that the store had at least; 0 if it is not known. */
uint64_t store_read_mark(const char *directory);

/* Makes STORE_DRAFT anew and empty, for the directory's owner. */
MUST_CHECK bool store_make_draft(const char *directory, struct error *error);

/* Syncs a file or a directory.  In this process, SQLite must not have it open. */
MUST_CHECK bool store_sync(const char *path, struct error *error);

/* Syncs the file, renames it, and syncs the directory that it is then in. */
MUST_CHECK bool store_publish(const char *draft, const char *path, struct error *error);

/* The back end of store_open(), verified. */
struct store_backend *store_open_directory(const char *directory, struct error *error);

#endif
