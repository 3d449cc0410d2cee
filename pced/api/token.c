#include "pced/api/token.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

static bool
fail(struct error *error, const char *action, const char *path)
{
	return error_set(error, "cannot %s %s: %s", action, path, strerror(errno));
}

/* With its parents.  Only the last is private. */
static bool
make_directory(const char *directory, struct error *error)
{
	char parent[PATH_MAX];

	for (const char *slash = directory; (slash = strchr(slash + 1, '/')) && slash[1];) {
		snprintf(parent, sizeof(parent), "%.*s", (int)(slash - directory), directory);
		mkdir(parent, 0755);
	}
	return mkdir(directory, 0700) == 0 || errno == EEXIST ||
	       fail(error, "make the directory", directory);
}

bool
token_make(struct token *token, struct error *error)
{
	unsigned char secret[32];

	if (getentropy(secret, sizeof(secret)) != 0)
		return fail(error, "make", "a token");
	for (size_t i = 0; i < sizeof(secret); i++)
		snprintf(&token->text[2 * i], 3, "%02x", secret[i]);
	return true;
}

/* Under another name first, so that a crash cannot leave half a token.  mkstemp() gives 0600. */
static bool
create(const char *path, struct error *error)
{
	char draft[PATH_MAX + 8];
	struct token token;
	bool ok;
	int fd;

	if (!token_make(&token, error))
		return false;
	snprintf(draft, sizeof(draft), "%s.XXXXXX", path);
	fd = mkstemp(draft);
	if (fd < 0)
		return fail(error, "make", path);
	ok = (dprintf(fd, "%s\n", token.text) > 0 && fsync(fd) == 0 && rename(draft, path) == 0) ||
	     fail(error, "write", path);
	if (!ok)
		unlink(draft);
	close(fd);
	return ok;
}

static bool
name_file(char path[PATH_MAX], const char *directory, struct error *error)
{
	return snprintf(path, PATH_MAX, "%s/token", directory) < PATH_MAX ||
	       error_set(error, "the name of the state directory is too long");
}

bool
token_load(struct token *token, const char *directory, struct error *error)
{
	char path[PATH_MAX];

	return name_file(path, directory, error) && make_directory(directory, error) &&
	       (access(path, F_OK) == 0 || create(path, error)) &&
	       token_read(token, directory, error);
}

bool
token_read(struct token *token, const char *directory, struct error *error)
{
	char path[PATH_MAX];
	FILE *file;

	if (!name_file(path, directory, error))
		return false;
	file = fopen(path, "re");
	if (!file)
		return fail(error, "read", path);
	if (!fgets(token->text, sizeof(token->text), file))
		token->text[0] = '\0';
	fclose(file);
	token->text[strcspn(token->text, " \r\n")] = '\0';
	return token->text[0] ||
	       error_set(error, "%s is empty; remove it to get a new token", path);
}

bool
token_is_shown(const char *token, const char *authorization)
{
	static const char scheme[] = "Bearer ";
	size_t length = strlen(token);
	volatile unsigned char difference = 0;

	if (!length || !authorization || strncasecmp(authorization, scheme, strlen(scheme)) != 0)
		return false;
	authorization += strlen(scheme);
	if (strlen(authorization) != length)
		return false;
	/* In constant time. */
	for (size_t i = 0; i < length; i++)
		difference |= (unsigned char)(authorization[i] ^ token[i]);
	return difference == 0;
}
