/*
 * libyang never searches for a module here.  All texts are gathered first, the built-in ones and
 * then the folder's, and a callback hands them over by name: the last of a name wins.
 */
#include "yang/schema.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include <libyang/libyang.h>

#include "base/arena.h"
#include "yang/modules/embedded.h"

struct source {
	const char *file, *text;
	const char *name; /* as the text gives it, whatever the file is called */
	bool is_submodule;
};

struct loader {
	struct arena arena;
	VEC(struct source) sources;
	size_t built_in_count; /* they come first */
	struct ly_ctx *context;
	const struct source *culprit; /* the text that libyang was parsing at its first error */
	uint32_t log_options;
	struct error *error;
};

/* Skips white space and comments (RFC 7950 section 6.1.1). */
static const char *
skip_separators(const char *text)
{
	for (;;) {
		const char *end;

		if (isspace((unsigned char)*text))
			text++;
		else if (strncmp(text, "//", 2) == 0)
			text += strcspn(text, "\n");
		else if (strncmp(text, "/*", 2) == 0 && (end = strstr(text + 2, "*/")))
			text = end + 2;
		else
			return text;
	}
}

static size_t
line_of(const char *text, const char *place)
{
	size_t line = 1;

	for (; text < place; text++)
		line += *text == '\n';
	return line;
}

/* RFC 7950 section 6.2. */
static size_t
identifier_length(const char *text)
{
	size_t length = 0;

	while (isalnum((unsigned char)text[length]) ||
	       (text[length] && strchr("_-.", text[length])))
		length++;
	return length;
}

static bool
starts_with_identifier(const char *text, const char *identifier)
{
	size_t length = strlen(identifier);

	return identifier_length(text) == length && strncmp(text, identifier, length) == 0;
}

static bool
add_source(struct loader *loader, const char *file, const char *text)
{
	struct source source = { .file = file, .text = text };
	const char *keyword = skip_separators(text);
	const char *name = skip_separators(keyword + identifier_length(keyword));

	name += *name == '"' || *name == '\'';
	source.is_submodule = starts_with_identifier(keyword, "submodule");
	if (!(source.is_submodule || starts_with_identifier(keyword, "module")) ||
	    identifier_length(name) == 0)
		return error_set(loader->error, "%s:%zu: expected \"module\" and its name", file,
				 line_of(text, keyword));
	source.name = arena_strndup(&loader->arena, name, identifier_length(name));
	return (source.name && vec_push(&loader->sources, source)) ||
	       error_no_memory(loader->error);
}

static const char *
join(struct arena *arena, const char *folder, const char *name)
{
	size_t size = strlen(folder) + sizeof("/") + strlen(name);
	char *path = arena_alloc(arena, size, 1);

	if (path)
		snprintf(path, size, "%s/%s", folder, name);
	return path;
}

static bool
add_built_in(struct loader *loader, const struct yang_embedded *modules)
{
	for (const struct yang_embedded *module = modules; module->file; module++) {
		const char *file = join(&loader->arena, "(built in)", module->file);

		if (!file)
			return error_no_memory(loader->error);
		if (!add_source(loader, file, module->text))
			return false;
	}
	loader->built_in_count = loader->sources.count;
	return true;
}

/* Returns NULL with errno set. */
static char *
read_text(struct arena *arena, const char *path, size_t size)
{
	char *text = arena_alloc(arena, size + 1, 1);
	FILE *stream;
	int cause;

	if (!text) {
		errno = ENOMEM;
		return NULL;
	}
	stream = fopen(path, "re");
	if (!stream)
		return NULL;
	text[fread(text, 1, size, stream)] = '\0';
	cause = ferror(stream) ? errno : 0;
	fclose(stream);
	errno = cause;
	return cause ? NULL : text;
}

static bool
add_file(struct loader *loader, const char *folder, const char *name)
{
	const char *path = join(&loader->arena, folder, name), *text;
	struct stat status;

	if (!path)
		return error_no_memory(loader->error);
	if (stat(path, &status) != 0)
		return error_set(loader->error, "%s: %s", path, strerror(errno));
	if (!S_ISREG(status.st_mode))
		return error_set(loader->error, "%s: not a regular file", path);
	text = read_text(&loader->arena, path, (size_t)status.st_size);
	if (!text)
		return error_set(loader->error, "%s: %s", path, strerror(errno));
	return add_source(loader, path, text);
}

static int
is_yang_file(const struct dirent *entry)
{
	return fnmatch("*.yang", entry->d_name, FNM_PERIOD) == 0;
}

/* In the order of the names, so that of several NAME@REVISION.yang the newest wins. */
static bool
add_folder(struct loader *loader, const char *folder)
{
	struct dirent **entries;
	int count = scandir(folder, &entries, is_yang_file, versionsort);
	bool ok = true;

	if (count < 0)
		return error_set(loader->error, "%s: %s", folder, strerror(errno));
	for (int i = 0; i < count; i++) {
		ok = ok && add_file(loader, folder, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return ok;
}

/* `name` may have more text after it.  A file named for `revision` goes before the last one. */
static const struct source *
find_source(struct loader *loader, const char *name, const char *revision)
{
	const struct source *last = NULL;

	vec_each(source, &loader->sources) {
		const char *dated = strrchr(source->file, '@');

		if (!starts_with_identifier(name, source->name))
			continue;
		if (revision && dated && strncmp(dated + 1, revision, strlen(revision)) == 0)
			return source;
		last = source;
	}
	return last;
}

static const struct ly_err_item *
first_error(const struct ly_ctx *context)
{
	const struct ly_err_item *item = ly_err_first(context);

	while (item && item->level != LY_LLERR)
		item = item->next;
	return item;
}

/* Imports nest, so the first text that comes back after an error is the one that holds it. */
static void
take_back_text(void *text, void *user_data)
{
	struct loader *loader = user_data;

	if (loader->culprit || !first_error(loader->context))
		return;
	/* A built-in text is sound: the fault is with the module that asked for it. */
	for (size_t i = loader->built_in_count; i < loader->sources.count; i++)
		if (loader->sources.items[i].text == text)
			loader->culprit = &loader->sources.items[i];
}

static LY_ERR
lend_text(const char *module, const char *revision, const char *submodule,
	  const char *submodule_revision, void *loader, LYS_INFORMAT *format, const char **text,
	  ly_module_imp_data_free_clb *take_back)
{
	const struct source *source = submodule ? find_source(loader, submodule, submodule_revision)
						: find_source(loader, module, revision);

	if (!source)
		return LY_ENOTFOUND;
	*format = LYS_IN_YANG;
	*text = source->text;
	*take_back = take_back_text;
	return LY_SUCCESS;
}

/* The last module that a schema path names.  What stands in braces is not part of the path. */
static const struct source *
owner_of_path(struct loader *loader, const char *path)
{
	const struct source *owner = NULL;

	for (; *path && *path != '{'; path++)
		if (*path == '/' && path[1 + identifier_length(path + 1)] == ':')
			owner = find_source(loader, path + 1, NULL);
	return owner;
}

/* libyang gives a syntax error's place as "Line number N.", and any other's as a schema path. */
static bool
report_failure(struct loader *loader, const struct source *suspect)
{
	static const char line_label[] = "ine number ";
	const struct ly_err_item *item = first_error(loader->context);
	const char *place = item && item->path ? item->path : "";
	const char *line = strstr(place, line_label), *path = strchr(place, '/');
	const struct source *source = loader->culprit ? loader->culprit : suspect;

	if (!source && path)
		source = owner_of_path(loader, path);
	error_set(loader->error, "%s", item ? item->msg : "libyang gives no reason");
	if (path)
		error_locate(loader->error, "%.*s", (int)strcspn(path, "\""), path);
	if (source && line)
		return error_locate(loader->error, "%s:%lu", source->file,
				    strtoul(line + strlen(line_label), NULL, 10));
	return error_locate(loader->error, "%s", source ? source->file : "YANG modules");
}

static bool
start_context(struct loader *loader)
{
	ly_ctx_destroy(loader->context);
	loader->context = NULL;
	loader->culprit = NULL;
	if (ly_ctx_new(NULL, LY_CTX_DISABLE_SEARCHDIRS, &loader->context) != LY_SUCCESS ||
	    ly_ctx_set_options(loader->context, LY_CTX_EXPLICIT_COMPILE) != LY_SUCCESS)
		return error_no_memory(loader->error);
	ly_ctx_set_module_imp_clb(loader->context, lend_text, loader);
	ly_temp_log_options(&loader->log_options);
	return true;
}

static bool
implement(struct loader *loader, const struct source *source)
{
	const char *all_features[] = { "*", NULL };

	return ly_ctx_load_module(loader->context, source->name, NULL, all_features) ||
	       report_failure(loader, source);
}

static bool
compile(struct loader *loader)
{
	if (!start_context(loader))
		return false;
	vec_each(source, &loader->sources) {
		if (source->is_submodule || source != find_source(loader, source->name, NULL) ||
		    implement(loader, source))
			continue;
		/* Once it has met an augment, libyang 2.1 loses line numbers.  Ask it afresh. */
		if (start_context(loader))
			implement(loader, source);
		return false;
	}
	if (ly_ctx_compile(loader->context) != LY_SUCCESS)
		return report_failure(loader, NULL);
	ly_ctx_set_module_imp_clb(loader->context, NULL, NULL);
	ly_err_clean(loader->context, NULL);
	return true;
}

static struct ly_ctx *
load(const struct yang_embedded *variants, const char *yang_dir, struct error *error)
{
	struct loader loader = { .log_options = LY_LOSTORE, .error = error };

	/* libyang drops a thread's own options at times, so the process's must be silent too. */
	ly_log_options(LY_LOSTORE_LAST);
	if (!add_built_in(&loader, yang_embedded) ||
	    (variants && !add_built_in(&loader, variants)) ||
	    (yang_dir && !add_folder(&loader, yang_dir)) || !compile(&loader)) {
		ly_ctx_destroy(loader.context);
		loader.context = NULL;
	}
	ly_temp_log_options(NULL);
	vec_free(&loader.sources);
	arena_free(&loader.arena);
	return loader.context;
}

struct ly_ctx *
yang_schema_load(const char *yang_dir, struct error *error)
{
	return load(NULL, yang_dir, error);
}

struct ly_ctx *
yang_schema_load_draft_29(struct error *error)
{
	return load(yang_embedded_draft_29, NULL, error);
}
