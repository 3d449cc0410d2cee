/* pcectl topology diff: what pced would see change from one file to another. */
#include <getopt.h>

#include "base/json.h"
#include "base/program.h"
#include "pced/ctl/topology.h"
#include "pced/ctl/topology_show.h"
#include "ted/diff.h"

static const char *const changes[] = {
	[TED_ADDED] = "added",
	[TED_REMOVED] = "removed",
	[TED_CHANGED] = "changed",
};

struct output {
	struct json json;
	bool names_networks;
	size_t count;
};

static int
print_usage(void)
{
	fputs("Usage: pcectl [--json] topology diff [OPTION]... OLD NEW\n"
	      "Say what was added, removed and changed, fact by fact, as pced understands the two\n"
	      "files.  Their encodings, their order and their repairs make no difference.\n"
	      "\n"
	      "  --json          print the differences as JSON\n"
	      "  --strict        refuse a file that needs a repair\n"
	      "  --yang-dir DIR  also load the YANG modules in DIR\n"
	      "  --help          print this text\n"
	      "\n"
	      "Exit status: 0 if they are the same; 1 if they differ; 2 if one does not load.\n",
	      stdout);
	return EXIT_DONE;
}

static void
print_text(const struct ted_difference *difference, void *argument)
{
	struct output *output = argument;

	output->count++;
	printf("%s ", changes[difference->change]);
	show_heading(difference->element, output->names_networks);
	for (size_t i = 0; i < difference->fact_count; i++) {
		const struct ted_fact_change *fact = &difference->facts[i];

		if (fact->old_text && fact->new_text)
			program_print_line(stdout, "  ~ %s: %s -> %s", fact->fact, fact->old_text,
					   fact->new_text);
		else if (fact->old_text)
			program_print_line(stdout, "  - %s: %s", fact->fact, fact->old_text);
		else
			program_print_line(stdout, "  + %s: %s", fact->fact, fact->new_text);
	}
}

static void
print_json(const struct ted_difference *difference, void *argument)
{
	struct output *output = argument;
	struct json *json = &output->json;

	output->count++;
	json_object(json, NULL);
	json_string(json, "change", changes[difference->change]);
	json_string(json, "kind", ted_element_noun(difference->element.kind));
	json_string(json, "network", difference->element.origin->id);
	json_string(json, "id", difference->element.id);
	json_array(json, "facts");
	for (size_t i = 0; i < difference->fact_count; i++) {
		const struct ted_fact_change *fact = &difference->facts[i];

		json_object(json, NULL);
		json_string(json, "fact", fact->fact);
		if (fact->old_text)
			json_string(json, "old", fact->old_text);
		if (fact->new_text)
			json_string(json, "new", fact->new_text);
		json_object_end(json);
	}
	json_array_end(json);
	json_object_end(json);
}

static int
compare(const struct ted_snapshot *old, const struct ted_snapshot *new, bool as_json)
{
	struct output output = {
		.names_networks =
			old->graph->file_network_count > 1 || new->graph->file_network_count > 1,
	};
	bool ok;

	if (as_json) {
		json_start(&output.json, stdout, true);
		json_object(&output.json, NULL);
		json_array(&output.json, "differences");
		ok = ted_diff(old, new, print_json, &output);
		json_array_end(&output.json);
		json_object_end(&output.json);
		ok &= json_finish(&output.json);
	} else {
		ok = ted_diff(old, new, print_text, &output);
	}
	if (!ok)
		return program_fail("out of memory");
	return output.count ? EXIT_NO : EXIT_DONE;
}

static int
diff(struct ted_import import, bool as_json)
{
	struct ted_snapshot *old = show_load(&import), *new;
	int status;

	import.files++;
	new = old ? show_load(&import) : NULL;
	status = new ? compare(old, new, as_json) : EXIT_BAD_INPUT;
	ted_snapshot_release(old);
	ted_snapshot_release(new);
	return status;
}

static const struct option known[] = {
	CTL_IMPORT_OPTIONS,
	{ 0 },
};

static int
run(struct ctl_options options, int argc, char *argv[])
{
	struct ted_import import = { .file_count = 1 };
	int option;

	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		if (!ctl_take_import_option(option, &options, &import))
			return option == 'h' ? print_usage() : program_bad_option(option, argv);
	}
	if (argc - optind != 2)
		return program_fail("topology diff needs two files; see --help");
	import.files = (const char *const *)argv + optind;
	return diff(import, options.json);
}

const struct command topology_diff_command = {
	.name = "diff",
	.summary = "say what differs between two files",
	.run = run,
	.operands = "OLD NEW",
	.options = known,
};
