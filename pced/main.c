/* pced: a stateful Path Computation Element. */
#include <inttypes.h>

#include "base/program.h"
#include "pced/config/settings.h"
#include "pced/daemon.h"
#include "ted/lint.h"

static int
check(struct options *options)
{
	struct ted_import import = options_import(options);
	struct warnings warnings = { 0 };
	struct error error;
	struct ted_snapshot *snapshot = ted_import(&import, &warnings, &error);
	bool ok = snapshot && (ted_lint(snapshot->graph, &warnings) || error_no_memory(&error));
	int status = EXIT_DONE;

	program_print_warnings(stderr, &warnings);
	warnings_free(&warnings);
	if (!ok)
		status = program_fail("%s", error.text);
	else if (options->running.length)
		status = daemon_check(options, snapshot);
	if (ok && status == EXIT_DONE)
		printf("The settings and the topology are valid: %" PRIu32 " nodes, %" PRIu32
		       " links.\n",
		       snapshot->graph->node_count, snapshot->graph->link_count);
	ted_snapshot_release(snapshot);
	return status;
}

static int
run(struct options *options)
{
	switch (options->action) {
	case ACTION_HELP:
		settings_print_usage();
		return EXIT_DONE;
	case ACTION_VERSION:
		return program_version();
	case ACTION_CHECK:
		return check(options);
	default:
		return daemon_run(options);
	}
}

int
main(int argc, char *argv[])
{
	struct options options;
	int status = options_parse(&options, argc, argv);

	if (status == EXIT_DONE)
		status = run(&options);
	options_free(&options);
	return program_finish(status);
}
