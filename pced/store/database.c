#include "pced/store/database.h"

#include <errno.h>
#include <sqlite3.h>
#include <stdio.h>
#include <zlib.h>

#define APPLICATION_ID 1885562212 /* "pced" */
#define LAYOUT 1                  /* of the tables; format.c has the version of what they hold */
#define BUSY_TIMEOUT_MS 10000

#define QUOTED(number) #number
#define TEXT_OF(number) QUOTED(number)

static const char schema[] = "PRAGMA application_id = " TEXT_OF(
	APPLICATION_ID) ";"
			"PRAGMA user_version = " TEXT_OF(
				LAYOUT) ";"
					"CREATE TABLE records (key BLOB PRIMARY KEY, record BLOB "
					"NOT NULL, sum INTEGER NOT NULL)"
					" WITHOUT ROWID;"
					"CREATE TABLE commits (count INTEGER NOT NULL);"
					"INSERT INTO commits VALUES (0);";

/* FULL syncs the log at every commit.  The limit lets the log shrink after a large edit. */
static const char settings[] = "PRAGMA journal_mode = WAL;"
			       "PRAGMA synchronous = FULL;"
			       "PRAGMA journal_size_limit = 16777216;"
			       "PRAGMA cache_size = -16384;";

static const char *const sql[DATABASE_STATEMENTS] = {
	[DATABASE_PUT] = "INSERT OR REPLACE INTO records VALUES (?1, ?2, ?3)",
	[DATABASE_DELETE] = "DELETE FROM records WHERE key = ?1",
	[DATABASE_DELETE_PREFIX] = "DELETE FROM records WHERE key >= ?1 AND key < ?2",
	[DATABASE_BEGIN] = "BEGIN IMMEDIATE",
	[DATABASE_COUNT] = "UPDATE commits SET count = count + 1",
	[DATABASE_COMMIT] = "COMMIT",
};

static struct database *
database_of(struct store_backend *backend)
{
	return CONTAINER_OF(backend, struct database, backend);
}

/* Closing would otherwise move the log into the file. */
static void
set_tidy_close(struct database *database, bool is_tidy)
{
	sqlite3_db_config(database->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, !is_tidy, NULL);
}

bool
database_damaged(struct database *database, const char *cause, struct error *error)
{
	database->is_damaged = true;
	if (database->db)
		set_tidy_close(database, false);
	return error_set(error, "%s is damaged (%s), and is left as it is; %s", database->path,
			 cause, database->advice);
}

/*
 * Reports SQLite's latest failure.  Our statements are constant, so none is wrong by itself.
 * sqlite3_system_errno() says nothing about a commit that failed.
 */
static bool
fail(struct database *database, const char *action, struct error *error)
{
	int code = sqlite3_errcode(database->db), cause = errno;
	const char *words = sqlite3_errmsg(database->db);

	if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR)
		return database_damaged(database, words, error);
	if (code == SQLITE_FULL)
		words = strerror(ENOSPC);
	else if (cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
		words = strerror(cause);
	return error_set(error, "cannot %s %s: %s", action, database->path, words);
}

static bool
prepare(struct database *database, const char *text, sqlite3_stmt **statement, struct error *error)
{
	return sqlite3_prepare_v2(database->db, text, -1, statement, NULL) == SQLITE_OK ||
	       fail(database, "read", error);
}

static uint32_t
checksum(struct record_bytes key, struct record_bytes record)
{
	uLong sum = crc32_z(key.length, key.bytes, key.length);

	return (uint32_t)(record.length ? crc32_z(sum, record.bytes, record.length) : sum);
}

static int
bind_bytes(sqlite3_stmt *statement, int place, struct record_bytes bytes)
{
	return sqlite3_bind_blob(statement, place, bytes.length ? (const void *)bytes.bytes : "",
				 (int)bytes.length, SQLITE_STATIC);
}

/* The least key beyond those with that prefix. */
static struct record_bytes
end_of(struct record_bytes prefix, uint8_t room[static STORE_MAX_COLLECTION + 1])
{
	if (!prefix.length)
		return store_text("\xff");
	prefix.length = MIN(prefix.length, STORE_MAX_COLLECTION + 1);
	memcpy(room, prefix.bytes, prefix.length);
	room[prefix.length - 1]++;
	return (struct record_bytes){ room, prefix.length };
}

static bool
run(struct database *database, enum database_statement which, struct error *error)
{
	sqlite3_stmt *statement = database->statements[which];
	bool ok = sqlite3_step(statement) == SQLITE_DONE || fail(database, "write", error);

	sqlite3_reset(statement);
	if (!ok && !sqlite3_get_autocommit(database->db))
		sqlite3_exec(database->db, "ROLLBACK", NULL, NULL, NULL);
	return ok;
}

bool
database_use_log(struct database *database, struct error *error)
{
	set_tidy_close(database, true);
	return sqlite3_exec(database->db, settings, NULL, NULL, NULL) == SQLITE_OK ||
	       fail(database, "write", error);
}

void
database_keep_log(struct database *database)
{
	sqlite3_file_control(database->db, "main", SQLITE_FCNTL_PERSIST_WAL, &(int){ 1 });
}

static bool
begin(struct database *database, struct error *error)
{
	if (database->is_damaged)
		return database_damaged(database, "as found earlier", error);
	if (!database->statements[0] && !database_use_log(database, error))
		return false;
	for (size_t i = 0; i < DATABASE_STATEMENTS; i++)
		if (!database->statements[i] &&
		    !prepare(database, sql[i], &database->statements[i], error))
			return false;
	return run(database, DATABASE_BEGIN, error);
}

static bool
stage(struct store_backend *backend, const struct store_change *change, struct error *error)
{
	struct database *database = database_of(backend);
	uint8_t room[STORE_MAX_COLLECTION + 1];
	sqlite3_stmt *statement;

	if (sqlite3_get_autocommit(database->db) && !begin(database, error))
		return false;
	statement = database->statements[change->action];
	bind_bytes(statement, 1, change->key);
	if (change->action == STORE_PUT) {
		bind_bytes(statement, 2, change->record);
		sqlite3_bind_int64(statement, 3, checksum(change->key, change->record));
	} else if (change->action == STORE_DELETE_PREFIX) {
		bind_bytes(statement, 2, end_of(change->key, room));
	}
	return run(database, (enum database_statement)change->action, error);
}

static bool
commit(struct store_backend *backend, struct error *error)
{
	struct database *database = database_of(backend);

	if (sqlite3_get_autocommit(database->db))
		return true;
	if (!run(database, DATABASE_COUNT, error) || !run(database, DATABASE_COMMIT, error))
		return false;
	database->commits++;
	return true;
}

static struct record_bytes
column(sqlite3_stmt *statement, int place)
{
	const uint8_t *bytes = sqlite3_column_blob(statement, place);

	return (struct record_bytes){ bytes, (size_t)sqlite3_column_bytes(statement, place) };
}

/* Finalizes the statement, whose rows are whole records. */
static bool
visit_rows(struct database *database, sqlite3_stmt *rows, store_visitor *visit, void *argument,
	   struct error *error)
{
	int status = SQLITE_DONE;
	bool ok = true;

	while (ok && (status = sqlite3_step(rows)) == SQLITE_ROW) {
		struct record_bytes key = column(rows, 0), record = column(rows, 1);

		if (!key.length || sqlite3_column_int64(rows, 2) != checksum(key, record))
			ok = database_damaged(database, "a record fails its checksum", error);
		else
			ok = visit(key, record, argument, error);
	}
	ok = ok && (status == SQLITE_DONE || fail(database, "read", error));
	sqlite3_finalize(rows);
	return ok;
}

static bool
scan(struct store_backend *backend, const char *prefix, store_visitor *visit, void *argument,
     struct error *error)
{
	struct database *database = database_of(backend);
	uint8_t room[STORE_MAX_COLLECTION + 1];
	sqlite3_stmt *rows;

	if (!prepare(database, "SELECT * FROM records WHERE key >= ?1 AND key < ?2 ORDER BY key",
		     &rows, error))
		return false;
	bind_bytes(rows, 1, store_text(prefix));
	bind_bytes(rows, 2, end_of(store_text(prefix), room));
	return visit_rows(database, rows, visit, argument, error);
}

static bool
ask_number(struct database *database, const char *question, uint64_t *number, struct error *error)
{
	sqlite3_stmt *rows;
	int status;
	bool ok;

	if (!prepare(database, question, &rows, error))
		return false;
	status = sqlite3_step(rows);
	ok = status == SQLITE_ROW || status == SQLITE_DONE || fail(database, "read", error);
	*number = status == SQLITE_ROW ? (uint64_t)sqlite3_column_int64(rows, 0) : 0;
	sqlite3_finalize(rows);
	return ok;
}

static bool
verify_identity(struct database *database, struct error *error)
{
	uint64_t application, layout;

	if (!ask_number(database, "PRAGMA application_id", &application, error) ||
	    !ask_number(database, "PRAGMA user_version", &layout, error))
		return false;
	if (application != APPLICATION_ID)
		return database_damaged(database, "it is not a store of pced", error);
	return layout <= LAYOUT ||
	       error_set(error,
			 "%s is of a newer pced; use that, or restore a backup that this one made",
			 database->path);
}

/* Pages that are out of order hold good records, but a search would miss them. */
struct census {
	struct database *database;
	uint8_t last[STORE_MAX_COLLECTION + 1 + STORE_MAX_KEY];
	size_t last_length;
};

static bool
count_record(struct record_bytes key, UNUSED struct record_bytes record, void *argument,
	     struct error *error)
{
	struct census *census = argument;
	int order = memcmp(census->last, key.bytes, MIN(census->last_length, key.length));

	if (order > 0 || (order == 0 && census->last_length >= key.length) ||
	    key.length > sizeof(census->last))
		return database_damaged(census->database, "its keys are out of order", error);
	memcpy(census->last, key.bytes, key.length);
	census->last_length = key.length;
	census->database->records += key.bytes[0] != '!';
	return true;
}

bool
database_verify(struct database *database, uint64_t least_commits, struct error *error)
{
	struct census census = { .database = database };
	sqlite3_stmt *rows;
	uint64_t is_sound;

	if (!verify_identity(database, error) ||
	    !ask_number(database, "SELECT quick_check = 'ok' FROM pragma_quick_check(1)", &is_sound,
			error) ||
	    !ask_number(database, "SELECT count FROM commits", &database->commits, error))
		return false;
	if (!is_sound)
		return database_damaged(database, "its pages do not fit together", error);
	if (database->commits < least_commits)
		return database_damaged(
			database,
			"it lacks its latest writes: its log was lost, or it was replaced by hand",
			error);
	database->records = 0;
	return prepare(database, "SELECT * FROM records ORDER BY key", &rows, error) &&
	       visit_rows(database, rows, count_record, &census, error);
}

bool
database_create(struct database *database, struct error *error)
{
	/* The caller syncs the file, and throws it away after a failure. */
	return (sqlite3_exec(database->db, "PRAGMA synchronous = OFF", NULL, NULL, NULL) ==
			SQLITE_OK &&
		sqlite3_exec(database->db, schema, NULL, NULL, NULL) == SQLITE_OK) ||
	       fail(database, "write", error);
}

bool
database_copy(struct database *database, const char *target, struct error *error)
{
	sqlite3_stmt *statement;
	bool ok;

	if (!verify_identity(database, error) ||
	    !prepare(database, "VACUUM INTO ?1", &statement, error))
		return false;
	sqlite3_bind_text(statement, 1, target, -1, SQLITE_STATIC);
	ok = sqlite3_step(statement) == SQLITE_DONE || fail(database, "copy", error);
	sqlite3_finalize(statement);
	return ok;
}

bool
database_open(struct database *database, const char *path, bool is_writable, const char *advice,
	      struct error *error)
{
	int flags =
		(is_writable ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY) | SQLITE_OPEN_NOMUTEX;
	char absolute[PATH_MAX]; /* SQLite has its own meaning for some relative names */

	*database = (struct database){
		.backend = { database->path, SIZE_MAX, SIZE_MAX, stage, commit, scan, NULL },
		.advice = advice,
	};
	snprintf(database->path, sizeof(database->path), "%s", path);
	if (!realpath(path, absolute))
		return error_set(error, "cannot open %s: %s", path, strerror(errno));
	if (sqlite3_open_v2(absolute, &database->db, flags, NULL) != SQLITE_OK)
		return database->db ? fail(database, "open", error) : error_no_memory(error);
	if (is_writable && sqlite3_db_readonly(database->db, "main"))
		return error_set(error, "cannot open %s: it is read-only", path);
	sqlite3_busy_timeout(database->db, BUSY_TIMEOUT_MS);
	set_tidy_close(database, false);
	return true;
}

void
database_close(struct database *database)
{
	for (size_t i = 0; i < DATABASE_STATEMENTS; i++)
		sqlite3_finalize(database->statements[i]);
	sqlite3_close(database->db);
	*database = (struct database){ 0 };
}
