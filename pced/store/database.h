/*
 * One SQLite file as a back end.  directory.h has the rest of what makes it a store.
 *
 * SQLite guards its structure but not what it holds, so every record has a checksum.  It also takes
 * a damaged or missing log for one that ends early, so the commits are counted: in the file, and
 * again in a mark beside it, which is written later and so is never rightly ahead.
 */
#ifndef PCED_STORE_DATABASE_H
#define PCED_STORE_DATABASE_H

#include <limits.h>

#include "pced/store/backend.h"

enum database_statement {
	DATABASE_PUT = STORE_PUT,
	DATABASE_DELETE = STORE_DELETE,
	DATABASE_DELETE_PREFIX = STORE_DELETE_PREFIX,
	DATABASE_BEGIN,
	DATABASE_COUNT,
	DATABASE_COMMIT,
	DATABASE_STATEMENTS,
};

struct database {
	struct store_backend backend; /* its `close` is left to the owner */
	struct sqlite3 *db;
	struct sqlite3_stmt *statements[DATABASE_STATEMENTS]; /* from the first write on */
	char path[PATH_MAX];
	const char *advice;        /* what to do if it is damaged */
	uint64_t commits, records; /* as database_verify() found them; the first is kept up */
	bool is_damaged;
};

/*
 * Opens a file that exists.  Nothing is written to it before the first transaction, and nothing
 * after damage is found.  Close it even if this fails.
 */
MUST_CHECK bool database_open(struct database *database, const char *path, bool is_writable,
			      const char *advice, struct error *error);
void database_close(struct database *database);

/* Reads all of it.  False if it is damaged, no store, or has fewer commits than that. */
MUST_CHECK bool database_verify(struct database *database, uint64_t least_commits,
				struct error *error);

/* Gives an empty file its tables. */
MUST_CHECK bool database_create(struct database *database, struct error *error);

/* Turns on the log, which lets a backup read while the daemon writes. */
MUST_CHECK bool database_use_log(struct database *database, struct error *error);

/* Leaves the log's files when it is closed, so that it can be opened again on a full disk. */
void database_keep_log(struct database *database);

/* Writes it as it is at one moment into an empty file, which is not synced. */
MUST_CHECK bool database_copy(struct database *database, const char *target, struct error *error);

/* Says that it is damaged, why, and what to do.  Returns false. */
bool database_damaged(struct database *database, const char *cause, struct error *error);

#endif
