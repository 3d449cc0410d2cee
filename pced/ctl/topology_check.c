/* pcectl topology check: loads files as pced would, and says what they hold. */
#include <getopt.h>
#include <inttypes.h>

#include "base/json.h"
#include "base/program.h"
#include "pced/ctl/topology.h"
#include "ted/import.h"
#include "ted/lint.h"

static int
print_usage(void)
{
	fputs("Usage: pcectl [--json] topology check [OPTION]... FILE...\n"
	      "Load topology files together, as pced would, and say what they hold.\n"
	      "A file is JSON, XML, CBOR or a REPETITA graph, plain or gzipped.\n"
	      "\n"
	      "  --json          print the counts and the warnings as JSON\n"
	      "  --strict        refuse a file that needs a repair\n"
	      "  --yang-dir DIR  also load the YANG modules in DIR\n"
	      "  --help          print this text\n"
	      "\n"
	      "Exit status: 0 if the files load, with or without warnings; 2 if not.\n",
	      stdout);
	return EXIT_DONE;
}

static uint32_t
count_links(const struct ted_graph *graph)
{
	return graph->link_count + graph->idle_link_count;
}

static int
print_json(const struct ted_graph *graph, const struct warnings *warnings)
{
	struct json json;

	json_start(&json, stdout, true);
	json_object(&json, NULL);
	json_uint(&json, "networks", graph->file_network_count);
	json_uint(&json, "nodes", graph->node_count);
	json_uint(&json, "links", count_links(graph));
	json_array(&json, "warnings");
	vec_each(line, &warnings->lines)
		json_string(&json, NULL, *line);
	if (warnings->omitted) {
		char more[64];

		snprintf(more, sizeof(more), "and %zu more", warnings->omitted);
		json_string(&json, NULL, more);
	}
	json_array_end(&json);
	json_object_end(&json);
	return json_finish(&json) ? EXIT_DONE : program_fail("cannot write the output");
}

static void
print_count(uint32_t count, const char *noun, const char *after)
{
	printf("%" PRIu32 " %s%s%s", count, noun, count == 1 ? "" : "s", after);
}

static int
print_text(const struct ted_graph *graph, const struct warnings *warnings)
{
	program_print_warnings(stdout, warnings);
	print_count(graph->file_network_count, "network", ", ");
	print_count(graph->node_count, "node", ", ");
	print_count(count_links(graph), "link", "");
	if (graph->open_link_count)
		printf(" (%" PRIu32 " open-ended, which no path uses)", graph->open_link_count);
	putchar('\n');
	return EXIT_DONE;
}

static int
check(const struct ted_import *import, bool as_json)
{
	struct warnings warnings = { 0 };
	struct error error;
	struct ted_snapshot *snapshot = ted_import(import, &warnings, &error);
	int status;

	if (snapshot && (ted_lint(snapshot->graph, &warnings) || error_no_memory(&error))) {
		status = (as_json ? print_json : print_text)(snapshot->graph, &warnings);
	} else {
		/* A misspelt member that was skipped often explains the error. */
		program_print_warnings(stderr, &warnings);
		status = program_fail("%s", error.text);
	}
	ted_snapshot_release(snapshot);
	warnings_free(&warnings);
	return status;
}

static const struct option known[] = {
	CTL_IMPORT_OPTIONS,
	{ 0 },
};

static int
run(struct ctl_options options, int argc, char *argv[])
{
	struct ted_import import = { 0 };
	int option;

	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		if (!ctl_take_import_option(option, &options, &import))
			return option == 'h' ? print_usage() : program_bad_option(option, argv);
	}
	import.files = (const char *const *)argv + optind;
	import.file_count = (size_t)(argc - optind);
	if (!import.file_count)
		return program_fail("topology check needs a file; see --help");
	return check(&import, options.json);
}

const struct command topology_check_command = {
	.name = "check",
	.summary = "load files as pced would, and report on them",
	.run = run,
	.operands = "FILE...",
	.options = known,
};
