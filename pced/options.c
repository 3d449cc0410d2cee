#include "pced/options.h"

#include <getopt.h>
#include <libyang/libyang.h>
#include <string.h>

#include "base/program.h"
#include "pced/config/settings.h"
#include "yang/schema.h"

#define FIRST_SETTING 256 /* among the values of getopt_long() */

bool
options_give(struct options *options, struct given given)
{
	given.text = arena_strdup(&options->arena, given.text);
	given.place = arena_strdup(&options->arena, given.place);
	return given.text && given.place && vec_push(&options->given, given);
}

const struct given *
options_given(const struct options *options, const struct setting *setting,
	      const struct given *previous)
{
	size_t i = previous ? (size_t)(previous - options->given.items) + 1 : 0;

	for (; i < options->given.count; i++)
		if (options->given.items[i].setting == setting)
			return &options->given.items[i];
	return NULL;
}

static bool
give_flag(struct options *options, const struct setting *setting, const char *text)
{
	struct error place;

	error_set(&place, "--%s%s%s", setting->name, text ? " " : "", text ? text : "");
	return options_give(options,
			    (struct given){ setting, text ? text : "true", place.text, true });
}

static struct option *
list_flags(struct arena *arena)
{
	static const struct option actions[] = {
		{ "check", no_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
	};
	struct option *flags =
		arena_alloc(arena, COUNT_OF(actions) + setting_count + 1, sizeof(*flags));
	size_t count = COUNT_OF(actions);

	if (!flags)
		return NULL;
	memcpy(flags, actions, sizeof(actions));
	for (size_t i = 0; i < setting_count; i++)
		if (!(settings[i].traits & SETTING_HAS_NO_FLAG))
			flags[count++] = (struct option){ settings[i].name,
							  settings[i].argument ? required_argument
									       : no_argument,
							  NULL, FIRST_SETTING + (int)i };
	return flags;
}

static int
read_arguments(struct options *options, int argc, char *argv[])
{
	const struct option *known = list_flags(&options->arena);
	int option;

	if (!known)
		return program_fail("out of memory");
	while ((option = getopt_long(argc, argv, ":hV", known, NULL)) != -1) {
		if (option >= FIRST_SETTING) {
			if (!give_flag(options, &settings[option - FIRST_SETTING], optarg))
				return program_fail("out of memory");
		} else if (option == 'c') {
			options->action = ACTION_CHECK;
		} else if (option == 'h' || option == 'V') {
			options->action = option == 'h' ? ACTION_HELP : ACTION_VERSION;
			return EXIT_DONE;
		} else {
			return program_bad_option(option, argv);
		}
	}
	if (optind < argc)
		return program_fail("unexpected argument '%s'; a topology is given with --topology",
				    argv[optind]);
	return EXIT_DONE;
}

static bool
apply(struct options *options, const struct given *given, struct error *error)
{
	const char *fault =
		given->setting->set((char *)options + given->setting->offset, given->text);

	return !fault || error_set(error, "%s: %s", given->place, fault);
}

static bool
apply_all(struct options *options, struct error *error)
{
	vec_each(given, &options->given)
		if (!apply(options, given, error))
			return false;
	return true;
}

/* `schema` may be NULL: a start without a file need not wait for one. */
static bool
read_file(struct options *options, const struct ly_ctx *schema, struct warnings *warnings,
	  struct error *error)
{
	struct ly_ctx *own = NULL;
	bool ok;

	vec_each(given, &options->given)
		if (strcmp(given->setting->name, "config") == 0 && !apply(options, given, error))
			return false;
	if (!options->config_file)
		return true;
	if (!schema)
		schema = own = yang_schema_load(NULL, error);
	ok = schema && settings_read_file(options, schema, warnings, error);
	ly_ctx_destroy(own);
	return ok;
}

int
options_parse(struct options *options, int argc, char *argv[])
{
	struct warnings warnings = { 0 };
	struct error error;
	int status;
	bool ok;

	settings_set_defaults(options);
	status = read_arguments(options, argc, argv);
	if (status != EXIT_DONE || options->action == ACTION_HELP ||
	    options->action == ACTION_VERSION)
		return status;
	ok = read_file(options, NULL, &warnings, &error) && apply_all(options, &error) &&
	     settings_complete(options, &warnings, &error);
	program_print_warnings(stderr, &warnings);
	warnings_free(&warnings);
	return ok ? EXIT_DONE : program_fail("%s", error.text);
}

static bool
has_changed(const struct options *fresh, const struct options *old, const struct setting *setting)
{
	const struct given *a = NULL, *b = NULL;

	do {
		a = options_given(fresh, setting, a);
		b = options_given(old, setting, b);
	} while (a && b && strcmp(a->text, b->text) == 0);
	return a || b;
}

static bool
keep_old_value(struct options *fresh, const struct options *old, const struct setting *setting)
{
	size_t count = 0;

	vec_each(given, &fresh->given)
		if (given->setting != setting)
			fresh->given.items[count++] = *given;
	fresh->given.count = count;
	for (const struct given *given = NULL; (given = options_given(old, setting, given));)
		if (!options_give(fresh, *given))
			return false;
	return true;
}

/* A value that would stop the next start is a fault now. */
static bool
check_new_value(const struct options *fresh, const struct setting *setting, struct error *error)
{
	struct options scratch = { 0 };
	bool ok = true;

	for (const struct given *given = NULL;
	     ok && (given = options_given(fresh, setting, given));)
		ok = apply(&scratch, given, error);
	options_free(&scratch);
	return ok;
}

static bool
defer_to_restart(struct options *fresh, const struct options *old, struct warnings *warnings,
		 struct error *error)
{
	for (const struct setting *each = settings; each < settings + setting_count; each++) {
		if (!(each->traits & SETTING_NEEDS_RESTART) || !has_changed(fresh, old, each))
			continue;
		if (!check_new_value(fresh, each, error))
			return false;
		warnings_add(warnings, "the change to \"%s\" needs a restart", each->name);
		if (!keep_old_value(fresh, old, each))
			return error_no_memory(error);
	}
	return true;
}

bool
options_reread(struct options *fresh, const struct options *old, const struct ly_ctx *schema,
	       struct warnings *warnings, struct error *error)
{
	settings_set_defaults(fresh);
	vec_each(given, &old->given)
		if (given->is_flag && !options_give(fresh, *given))
			return error_no_memory(error);
	return read_file(fresh, schema, warnings, error) &&
	       defer_to_restart(fresh, old, warnings, error) && apply_all(fresh, error) &&
	       settings_complete(fresh, warnings, error);
}

void
options_free(struct options *options)
{
	vec_free(&options->given);
	vec_free(&options->topologies);
	vec_free(&options->listen);
	vec_free(&options->allow);
	vec_free(&options->peers.rules);
	SSL_CTX_free(options->pcep_tls);
	SSL_CTX_free(options->http_tls);
	vec_free(&options->users);
	if (options->audit_file)
		fclose(options->audit_file);
	wr_free(&options->running);
	arena_free(&options->arena);
}

struct ted_import
options_import(const struct options *options)
{
	return (struct ted_import){ .files = options->topologies.items,
				    .file_count = options->topologies.count,
				    .yang_dir = options->yang_dir,
				    .strict = options->strict };
}
