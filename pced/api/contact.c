#include "pced/api/contact.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/writer.h"

#define NAME_IN_STATE_DIR "contact"

struct path {
	char s[PATH_MAX];
};

/* Too long a result is empty, and so names no file. */
static struct path
join(const char *folder, const char *name)
{
	struct path path;

	if (snprintf(path.s, sizeof(path.s), "%s/%s", folder, name) >= (int)sizeof(path.s))
		path.s[0] = '\0';
	return path;
}

static struct path
runtime_folder(void)
{
	const char *runtime = secure_getenv("XDG_RUNTIME_DIR");
	char name[32];

	snprintf(name, sizeof(name), "pced-%lu", (unsigned long)geteuid());
	return runtime && *runtime ? join(runtime, "pced") : join(P_tmpdir, name);
}

/* Under /tmp, someone else may have made it first. */
static bool
is_private(const char *folder)
{
	struct stat status;

	return lstat(folder, &status) == 0 && S_ISDIR(status.st_mode) &&
	       status.st_uid == geteuid() && !(status.st_mode & (S_IRWXG | S_IRWXO));
}

static bool
read_line(FILE *file, char *line, int size)
{
	char *end;

	if (!fgets(line, size, file))
		return false;
	end = strchr(line, '\n');
	if (end)
		*end = '\0';
	return end || fgetc(file) == '\n';
}

/* The directory comes last, since its name may hold any character. */
static bool
read_lines(FILE *file, struct contact *contact)
{
	return read_line(file, contact->url, sizeof(contact->url)) &&
	       read_line(file, contact->token.text, sizeof(contact->token.text)) &&
	       read_line(file, contact->fingerprint, sizeof(contact->fingerprint)) &&
	       (fread(contact->state_dir, 1, sizeof(contact->state_dir) - 1, file) || feof(file));
}

/* False, with errno set, if there is no such file; with ESRCH if its daemon has died. */
static bool
read_contact(const char *path, struct contact *contact)
{
	FILE *file = fopen(path, "re");
	bool is_alive;

	if (!file)
		return false;
	*contact = (struct contact){ 0 };
	is_alive = flock(fileno(file), LOCK_SH | LOCK_NB) != 0 && read_lines(file, contact);
	fclose(file);
	errno = ESRCH;
	return is_alive;
}

/* Calls `visit`, unless that is NULL, for each daemon that lives, and clears away the others. */
static void
each_contact(void (*visit)(const struct contact *, void *), void *argument)
{
	struct path folder = runtime_folder();
	DIR *listing = is_private(folder.s) ? opendir(folder.s) : NULL;

	if (!listing)
		return;
	for (const struct dirent *entry; (entry = readdir(listing));) {
		struct path path = join(folder.s, entry->d_name);
		struct contact contact;

		if (entry->d_name[strspn(entry->d_name, "0123456789")])
			continue;
		if (!read_contact(path.s, &contact)) {
			if (errno == ESRCH)
				unlink(path.s);
		} else if (visit) {
			visit(&contact, argument);
		}
	}
	closedir(listing);
}

static void
release(struct contact_file *published)
{
	if (published->file)
		fclose(published->file);
	free(published->path);
	*published = (struct contact_file){ 0 };
}

/* It gets its name only once it is whole and locked.  mkostemp() gives 0600. */
static bool
publish(struct contact_file *published, const struct contact *contact, const char *folder,
	const char *name, struct error *error)
{
	struct path draft = join(folder, ".contact.XXXXXX");
	int fd = mkostemp(draft.s, O_CLOEXEC);
	struct contact_file fresh = { fd < 0 ? NULL : fdopen(fd, "w"),
				      strdup(join(folder, name).s) };
	bool ok = fresh.file && fresh.path && flock(fd, LOCK_EX) == 0 &&
		  fprintf(fresh.file, "%s\n%s\n%s\n%s", contact->url, contact->token.text,
			  contact->fingerprint, contact->state_dir) > 0 &&
		  fflush(fresh.file) == 0 && rename(draft.s, fresh.path) == 0;

	if (ok) {
		release(published);
		*published = fresh;
		return true;
	}
	error_set(error, "cannot write in %s: %s", folder, strerror(errno));
	if (fd >= 0)
		unlink(draft.s);
	if (fd >= 0 && !fresh.file)
		close(fd);
	release(&fresh);
	return false;
}

static bool
publish_at_runtime(struct contact_file *published, const struct contact *contact,
		   struct error *error)
{
	struct path folder = runtime_folder();
	char name[32];

	if (mkdir(folder.s, 0700) != 0 && errno != EEXIST)
		return error_set(error, "cannot make %s: %s", folder.s, strerror(errno));
	if (!is_private(folder.s))
		return error_set(error, "%s is not private to this user", folder.s);
	each_contact(NULL, NULL);
	snprintf(name, sizeof(name), "%ld", (long)getpid());
	return publish(published, contact, folder.s, name, error);
}

bool
contact_publish(struct contact_files *files, const struct contact *contact, const char *state_dir,
		struct error *error)
{
	bool is_in_state = !state_dir ||
			   publish(&files->in_state, contact, state_dir, NAME_IN_STATE_DIR, error);

	return publish_at_runtime(&files->in_runtime, contact, error) && is_in_state;
}

static void
withdraw(struct contact_file *published)
{
	if (published->path)
		unlink(published->path);
	release(published);
}

void
contact_withdraw(struct contact_files *files)
{
	withdraw(&files->in_runtime);
	withdraw(&files->in_state);
}

bool
contact_in_state_dir(const char *state_dir, struct contact *contact, struct error *error)
{
	if (read_contact(join(state_dir, NAME_IN_STATE_DIR).s, contact))
		return true;
	if (errno == ENOENT || errno == ESRCH)
		return error_set(error, "no pced is running with the state directory %s",
				 state_dir);
	return error_set(error, "cannot read in %s: %s", state_dir, strerror(errno));
}

struct search {
	const char *url;
	struct contact *found;
	size_t count;
	struct writer urls;
};

static void
consider(const struct contact *contact, void *argument)
{
	struct search *search = argument;

	if (search->url && strcmp(search->url, contact->url) != 0)
		return;
	*search->found = *contact;
	wr_printf(&search->urls, "%s%s", search->count++ ? ", " : "", contact->url);
}

bool
contact_find(const char *url, struct contact *contact, struct error *error)
{
	struct search search = { .url = url, .found = contact };

	each_contact(consider, &search);
	if (search.count > 1)
		error_set(error, "several daemons are running; choose with --url: %s",
			  wr_text(&search.urls));
	else if (!search.count && url)
		error_set(error, "no token is known for %s; give --state-dir, or set PCED_TOKEN",
			  url);
	else if (!search.count)
		error_set(error,
			  "no pced of this user is running; start one, or name another's with "
			  "--state-dir or --url");
	wr_free(&search.urls);
	return search.count == 1;
}
