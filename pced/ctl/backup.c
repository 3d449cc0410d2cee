/* pcectl backup and restore.  They work on the store's files, and need no daemon. */
#include <inttypes.h>
#include <signal.h>

#include "base/json.h"
#include "base/program.h"
#include "pced/api/contact.h"
#include "pced/ctl/command.h"
#include "pced/store/backup.h"

struct action {
	const char *name, *about, *done;
	bool (*run)(const char *directory, const char *file, struct store_summary *summary,
		    struct error *error);
};

static int
print_usage(const struct action *action)
{
	printf("Usage: pcectl [--json] [--state-dir DIR] %s FILE\n"
	       "\n"
	       "%s\n"
	       "\n"
	       "  --state-dir DIR  the directory that pced is given with that flag;\n"
	       "                   by default, that of the pced that is running\n"
	       "  --help           print this text\n",
	       action->name, action->about);
	return EXIT_DONE;
}

static int
print_json(const char *file, const struct store_summary *summary)
{
	struct json json;

	json_start(&json, stdout, true);
	json_object(&json, NULL);
	json_string(&json, "file", file);
	json_uint(&json, "records", summary->records);
	json_uint(&json, "format", summary->version);
	if (summary->set_aside[0])
		json_string(&json, "set_aside", summary->set_aside);
	json_object_end(&json);
	return json_finish(&json) ? EXIT_DONE : program_fail("out of memory");
}

static int
perform(const struct action *action, const char *directory, const char *file, bool is_json)
{
	struct store_summary summary;
	struct error error;

	/* A limit on the size of files is then reported like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
	if (!action->run(directory, file, &summary, &error))
		return program_fail("%s", error.text);
	if (is_json)
		return print_json(file, &summary);
	program_print_line(stdout, "%" PRIu64 " record%s %s %s", summary.records,
			   summary.records == 1 ? "" : "s", action->done, file);
	if (summary.set_aside[0])
		program_print_line(stdout, "the old store is in %s", summary.set_aside);
	return EXIT_DONE;
}

static const struct option known[] = {
	{ "state-dir", required_argument, NULL, 's' },
	{ "json", no_argument, NULL, 'j' },
	{ "help", no_argument, NULL, 'h' },
	{ 0 },
};

static int
run(const struct action *action, struct ctl_options options, int argc, char *argv[])
{
	const char *directory = options.state_dir;
	struct contact daemon;
	struct error ignored;
	int option;

	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		if (option == 's')
			directory = optarg;
		else if (option == 'j')
			options.json = true;
		else if (option == 'h')
			return print_usage(action);
		else
			return program_bad_option(option, argv);
	}
	if (argc - optind != 1)
		return program_fail("%s takes one file; see --help", action->name);
	if (!directory && contact_find(options.url, &daemon, &ignored))
		directory = daemon.state_dir;
	if (!directory || !directory[0])
		return program_fail(
			"%s needs --state-dir DIR, unless one pced with a store is running",
			action->name);
	return perform(action, directory, argv[optind], options.json);
}

static int
run_backup(struct ctl_options options, int argc, char *argv[])
{
	static const struct action backup = {
		"backup",
		"Writes a verified copy of the store to FILE, whether pced is running or not.",
		"saved in",
		store_backup,
	};

	return run(&backup, options, argc, argv);
}

static int
run_restore(struct ctl_options options, int argc, char *argv[])
{
	static const struct action restore = {
		"restore",
		"Verifies a backup, and makes it the store.  pced must be stopped.\n"
		"The old store is kept, in a new directory within DIR.",
		"restored from",
		store_restore,
	};

	return run(&restore, options, argc, argv);
}

const struct command backup_command = {
	.name = "backup",
	.summary = "save the store",
	.run = run_backup,
	.operands = "FILE",
	.options = known,
};

const struct command restore_command = {
	.name = "restore",
	.summary = "replace the store; pced must be stopped",
	.run = run_restore,
	.operands = "FILE",
	.options = known,
};
