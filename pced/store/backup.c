#include "pced/store/backup.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "pced/store/directory.h"

static const char *const parts[] = { STORE_FILE, STORE_LOG, STORE_LOG_INDEX, STORE_MARK };

/* What is copied, and what is known about it. */
struct source {
	const char *path, *advice;
	uint64_t least_commits;
};

static bool
copy_out(const struct source *source, const char *draft, struct error *error)
{
	struct database database = { 0 };
	struct stat file;
	bool ok;

	if (stat(source->path, &file) != 0)
		return error_set(error, "cannot read %s: %s", source->path, strerror(errno));
	if (!S_ISREG(file.st_mode) || !file.st_size)
		return error_set(error, "%s is empty, or is not a file; %s", source->path,
				 source->advice);
	ok = database_open(&database, source->path, false, source->advice, error) &&
	     database_copy(&database, draft, error);
	database_close(&database);
	return ok;
}

/* It is the copy that is verified, since the source may change meanwhile. */
static bool
copy(const struct source *source, const char *draft, bool is_for_use, struct store_summary *summary,
     struct error *error)
{
	struct database database = { 0 };
	char absolute[PATH_MAX];
	bool ok;

	if (!realpath(draft, absolute))
		return error_set(error, "cannot write %s: %s", draft, strerror(errno));
	ok = copy_out(source, absolute, error) &&
	     database_open(&database, draft, true, source->advice, error);
	snprintf(database.path, sizeof(database.path), "%s", source->path);
	ok = ok && database_verify(&database, source->least_commits, error) &&
	     store_read_version(&database.backend, &store_format, &summary->version, error) &&
	     (!is_for_use || database_use_log(&database, error));
	summary->records = database.records;
	database_close(&database);
	return ok;
}

static bool
is_same_file(const struct stat *file, const char *path)
{
	struct stat other;

	return stat(path, &other) == 0 && other.st_dev == file->st_dev &&
	       other.st_ino == file->st_ino;
}

/* Renaming onto a link would replace the link, so `target` is what it leads to. */
static bool
choose_target(const char *directory, const char *file, char target[static PATH_MAX],
	      struct error *error)
{
	struct stat old;

	if (strlen(file) >= PATH_MAX)
		return error_set(error, "the name of the backup is too long");
	if (!realpath(file, target) || stat(target, &old) != 0) {
		snprintf(target, PATH_MAX, "%s", file);
		return true;
	}
	if (!S_ISREG(old.st_mode))
		return error_set(error, "%s is not a regular file", file);
	for (size_t i = 0; i < COUNT_OF(parts); i++)
		if (is_same_file(&old, store_path(directory, parts[i]).s))
			return error_set(error, "%s is part of the store itself", file);
	return true;
}

bool
store_backup(const char *directory, const char *file, struct store_summary *summary,
	     struct error *error)
{
	struct store_path path = store_path(directory, STORE_FILE);
	struct source source = { path.s, "keep the backups that you have",
				 store_read_mark(directory) };
	char target[PATH_MAX], draft[PATH_MAX + 8];
	bool ok;
	int fd;

	*summary = (struct store_summary){ 0 };
	if (!choose_target(directory, file, target, error))
		return false;
	snprintf(draft, sizeof(draft), "%s.XXXXXX", target);
	fd = mkostemp(draft, O_CLOEXEC);
	if (fd < 0)
		return error_set(error, "cannot write %s: %s", file, strerror(errno));
	close(fd);
	ok = copy(&source, draft, false, summary, error) && store_publish(draft, target, error);
	if (!ok)
		unlink(draft);
	return ok;
}

static bool
make_aside(const char *directory, char aside[static PATH_MAX], struct error *error)
{
	time_t now = time(NULL);
	char name[48];
	struct tm utc;

	strftime(name, sizeof(name), "replaced-%Y%m%dT%H%M%SZ-XXXXXX", gmtime_r(&now, &utc));
	snprintf(aside, PATH_MAX, "%s/%s", directory, name);
	return mkdtemp(aside) || error_set(error, "cannot make %s: %s", aside, strerror(errno));
}

static bool
set_aside(const char *directory, char aside[static PATH_MAX], struct error *error)
{
	for (size_t i = 0; i < COUNT_OF(parts); i++) {
		struct store_path path = store_path(directory, parts[i]);
		struct stat file;

		if (lstat(path.s, &file) != 0 && errno == ENOENT)
			continue;
		if (!aside[0] && !make_aside(directory, aside, error))
			return false;
		if (rename(path.s, store_path(aside, parts[i]).s) != 0)
			return error_set(error, "cannot move %s: %s", path.s, strerror(errno));
	}
	return !aside[0] || (store_sync(aside, error) && store_sync(directory, error));
}

bool
store_restore(const char *directory, const char *file, struct store_summary *summary,
	      struct error *error)
{
	struct store_path draft = store_path(directory, STORE_DRAFT);
	struct store_path restored = store_path(directory, STORE_RESTORED);
	struct source source = { file, "nothing was restored", 0 };
	int lock = store_lock(directory, error);
	bool ok;

	*summary = (struct store_summary){ 0 };
	if (lock < 0)
		return false;
	ok = store_make_draft(directory, error) && copy(&source, draft.s, true, summary, error) &&
	     store_publish(draft.s, restored.s, error) &&
	     set_aside(directory, summary->set_aside, error) &&
	     store_publish(restored.s, store_path(directory, STORE_FILE).s, error);
	unlink(draft.s);
	close(lock);
	return ok;
}
