#include "pced/store/directory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define LONGEST_NAME 64 /* of ours, with its slashes */
#define MARK_DIGITS 20

static const char advice[] = "restore a backup with 'pcectl restore FILE', or move the files "
			     "store.* out of that directory to start with an empty store";

/* The database, with the lock and the mark. */
struct local {
	struct store_backend backend;
	struct database database;
	int lock, mark;
};

static bool
fail(struct error *error, const char *action, const char *path)
{
	return error_set(error, "cannot %s %s: %s", action, path, strerror(errno));
}

struct store_path
store_path(const char *directory, const char *name)
{
	struct store_path path;

	snprintf(path.s, sizeof(path.s), "%s/%s", directory, name);
	return path;
}

bool
store_sync(const char *path, struct error *error)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	bool ok = (fd >= 0 && fsync(fd) == 0) || fail(error, "sync", path);

	if (fd >= 0)
		close(fd);
	return ok;
}

static bool
sync_parent(const char *path, struct error *error)
{
	char copy[PATH_MAX];

	snprintf(copy, sizeof(copy), "%s", path);
	return store_sync(dirname(copy), error);
}

bool
store_publish(const char *draft, const char *path, struct error *error)
{
	return store_sync(draft, error) &&
	       (rename(draft, path) == 0 || fail(error, "write", path)) && sync_parent(path, error);
}

/* With its parents.  Only the last is private. */
static bool
make_directory(const char *directory, mode_t mode, struct error *error)
{
	char copy[PATH_MAX];
	const char *parent;

	if (access(directory, F_OK) == 0)
		return true;
	snprintf(copy, sizeof(copy), "%s", directory);
	parent = dirname(copy);
	if (errno == ENOENT && strcmp(parent, directory) != 0 &&
	    !make_directory(parent, 0755, error))
		return false;
	if (mkdir(directory, mode) != 0 && errno != EEXIST)
		return fail(error, "make the directory", directory);
	return sync_parent(directory, error);
}

int
store_lock(const char *directory, struct error *error)
{
	int fd;

	if (strlen(directory) >= PATH_MAX - LONGEST_NAME) {
		error_set(error, "the name of the state directory is too long");
		return -1;
	}
	if (!make_directory(directory, 0700, error))
		return -1;
	fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) == 0)
		return fd;
	if (errno == EWOULDBLOCK)
		error_set(error,
			  "the store in %s is in use by a running pced; stop that one first, or "
			  "choose another --state-dir",
			  directory);
	else
		fail(error, "use the directory", directory);
	if (fd >= 0)
		close(fd);
	return -1;
}

uint64_t
store_read_mark(const char *directory)
{
	int fd = open(store_path(directory, STORE_MARK).s, O_RDONLY | O_CLOEXEC);
	char text[MARK_DIGITS + 1] = "";
	bool is_whole = fd >= 0 && read(fd, text, MARK_DIGITS) == MARK_DIGITS;

	if (fd >= 0)
		close(fd);
	return is_whole && strspn(text, "0123456789") == MARK_DIGITS ? strtoull(text, NULL, 10) : 0;
}

/* A mark that lags only detects less, so it is not synced, and a failure is no refusal. */
static bool
write_mark(const struct local *local)
{
	char text[MARK_DIGITS + 2];

	snprintf(text, sizeof(text), "%0*" PRIu64 "\n", MARK_DIGITS, local->database.commits);
	return pwrite(local->mark, text, MARK_DIGITS + 1, 0) > 0;
}

bool
store_make_draft(const char *directory, struct error *error)
{
	static const char *const leftovers[] = { STORE_DRAFT, STORE_DRAFT "-journal",
						 STORE_DRAFT "-wal", STORE_DRAFT "-shm" };
	struct store_path draft = store_path(directory, STORE_DRAFT);
	struct stat owner;
	bool ok;
	int fd;

	for (size_t i = 0; i < COUNT_OF(leftovers); i++)
		unlink(store_path(directory, leftovers[i]).s);
	fd = open(draft.s, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (fd < 0)
		return fail(error, "make", draft.s);
	/* What root restores must be of use to the daemon's user. */
	ok = geteuid() != 0 ||
	     (stat(directory, &owner) == 0 &&
	      (fchown(fd, owner.st_uid, owner.st_gid) == 0 || errno == EPERM || errno == EINVAL)) ||
	     fail(error, "make", draft.s);
	close(fd);
	return ok;
}

static bool
create(const char *directory, struct error *error)
{
	struct store_path draft = store_path(directory, STORE_DRAFT);
	struct database database = { 0 };
	bool ok = store_make_draft(directory, error) &&
		  database_open(&database, draft.s, true, advice, error) &&
		  database_create(&database, error) && database_use_log(&database, error);

	database_close(&database);
	ok = ok && store_publish(draft.s, store_path(directory, STORE_FILE).s, error);
	if (!ok)
		unlink(draft.s);
	return ok;
}

static bool
has_file(const char *directory, const char *name)
{
	return access(store_path(directory, name).s, F_OK) == 0;
}

/* SQLite would take an empty file for a new database, and delete its log. */
static bool
find_or_create(const char *directory, struct error *error)
{
	struct store_path path = store_path(directory, STORE_FILE);
	struct stat file;

	if (has_file(directory, STORE_RESTORED))
		return error_set(
			error, "a restore into %s was interrupted; run 'pcectl restore FILE' again",
			directory);
	if (lstat(path.s, &file) != 0 && errno == ENOENT) {
		if (has_file(directory, STORE_LOG) || has_file(directory, STORE_MARK))
			return error_set(error, "%s is missing, but was there before; %s", path.s,
					 advice);
		return create(directory, error);
	}
	if (stat(path.s, &file) != 0)
		return fail(error, "open", path.s);
	return file.st_size > 0 ||
	       error_set(error, "%s is damaged (it is empty), and is left as it is; %s", path.s,
			 advice);
}

static struct store_backend *
inner(struct store_backend *backend)
{
	return &CONTAINER_OF(backend, struct local, backend)->database.backend;
}

static bool
stage(struct store_backend *backend, const struct store_change *change, struct error *error)
{
	return inner(backend)->stage(inner(backend), change, error);
}

static bool
commit(struct store_backend *backend, struct error *error)
{
	struct local *local = CONTAINER_OF(backend, struct local, backend);

	if (!inner(backend)->commit(inner(backend), error))
		return false;
	if (local->mark < 0)
		local->mark = openat(local->lock, STORE_MARK, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
	write_mark(local);
	return true;
}

static bool
scan(struct store_backend *backend, const char *prefix, store_visitor *visit, void *argument,
     struct error *error)
{
	return inner(backend)->scan(inner(backend), prefix, visit, argument, error);
}

static void
close_local(struct store_backend *backend)
{
	struct local *local = CONTAINER_OF(backend, struct local, backend);

	database_close(&local->database);
	if (local->mark >= 0)
		close(local->mark);
	if (local->lock >= 0)
		close(local->lock);
	free(local);
}

struct store_backend *
store_open_directory(const char *directory, struct error *error)
{
	struct local *local = malloc(sizeof(*local));

	if (!local) {
		error_no_memory(error);
		return NULL;
	}
	*local = (struct local){
		.backend = { local->database.path, SIZE_MAX, SIZE_MAX, stage, commit, scan,
			     close_local },
		.lock = store_lock(directory, error),
		.mark = -1,
	};
	if (local->lock >= 0 && find_or_create(directory, error) &&
	    database_open(&local->database, store_path(directory, STORE_FILE).s, true, advice,
			  error) &&
	    database_verify(&local->database, store_read_mark(directory), error)) {
		database_keep_log(&local->database);
		return &local->backend;
	}
	close_local(&local->backend);
	return NULL;
}

struct store *
store_open(const char *directory, struct event_base *loop, struct error *error)
{
	struct store_backend *backend = store_open_directory(directory, error);

	return backend ? store_open_on(backend, &store_format, loop, error) : NULL;
}
