/* pcectl topology show: loads files or the daemon's networks, and picks the elements to print. */
#include "pced/ctl/topology_show.h"

#include <getopt.h>
#include <string.h>

#include "base/program.h"
#include "pced/ctl/remote.h"
#include "pced/ctl/topology.h"

/* The value of --network, --node and --link, by kind of element; NULL if not given. */
struct choice {
	const char *name[TED_ELEMENT_KINDS];
};

static int
print_usage(void)
{
	fputs("Usage: pcectl [--json] topology show [OPTION]... [FILE]...\n"
	      "Print the networks, nodes and links of topology files, as pced understands them.\n"
	      "Without a file: those of the daemon, with their state and free bandwidth now.\n"
	      "\n"
	      "  --node NODE     print every fact of a node, given by id, name or address\n"
	      "  --link LINK     print every fact of a link, given by id\n"
	      "  --network NAME  keep to one network, given by id or topology identifier\n"
	      "  --json          print every fact of each element, as JSON\n"
	      "  --strict        refuse a file that needs a repair\n"
	      "  --yang-dir DIR  also load the YANG modules in DIR\n"
	      "  --state-dir DIR, --url URL, --cacert FILE   choose the daemon; see pcectl --help\n"
	      "  --help          print this text\n"
	      "\n"
	      "Exit status: 0 done; 2 if a file does not load, or lacks what was asked for.\n",
	      stdout);
	return EXIT_DONE;
}

struct ted_snapshot *
show_load(const struct ted_import *import)
{
	struct warnings warnings = { 0 };
	struct error error;
	struct ted_snapshot *snapshot = ted_import(import, &warnings, &error);

	program_print_warnings(stderr, &warnings);
	warnings_free(&warnings);
	if (!snapshot)
		program_fail("%s", error.text);
	return snapshot;
}

static bool
is_in_scope(const struct ted_graph *graph, const struct choice *choice,
	    const struct ted_origin *origin)
{
	const char *name = choice->name[TED_ELEMENT_NETWORK];

	return !name || ted_network_is_called(&graph->networks[origin->network], name);
}

/* By its id, or by ORIGIN/ID.  The graph's own index lacks the idle links. */
static bool
has_id(struct ted_element element, const char *text)
{
	size_t length = strlen(element.origin->id);

	return strcmp(text, element.id) == 0 ||
	       (strncmp(text, element.origin->id, length) == 0 && text[length] == '/' &&
		strcmp(text + length + 1, element.id) == 0);
}

/* Those that have the id given, or all if it is NULL. */
static bool
pick_by_id(const struct ted_graph *graph, const struct choice *choice, enum ted_element_kind kind,
	   const char *id, show_elements *picked, struct error *error)
{
	for (uint32_t i = 0; i < ted_element_count(graph, kind); i++) {
		struct ted_element element = ted_element_at(graph, kind, i);

		if (is_in_scope(graph, choice, element.origin) && (!id || has_id(element, id)) &&
		    !vec_push(picked, element))
			return error_no_memory(error);
	}
	return true;
}

static bool
pick_by_name(const struct ted_graph *graph, const struct choice *choice, show_elements *picked,
	     struct error *error)
{
	const char *name = choice->name[TED_ELEMENT_NODE];

	for (uint32_t i = 0; i < graph->network_count; i++) {
		uint32_t node = is_in_scope(graph, choice, graph->networks[i].origins[0])
					? ted_node_by_text(graph, i, name)
					: TED_NONE;

		if (node == TED_AMBIGUOUS)
			return error_set(error, "several nodes are called '%s'; give an id", name);
		if (node != TED_NONE &&
		    !vec_push(picked, ted_element_at(graph, TED_ELEMENT_NODE, node)))
			return error_no_memory(error);
	}
	return true;
}

static bool
asks_for_facts(const struct choice *choice)
{
	return choice->name[TED_ELEMENT_NODE] || choice->name[TED_ELEMENT_LINK];
}

static bool
pick_kind(const struct ted_graph *graph, const struct choice *choice, enum ted_element_kind kind,
	  show_elements *picked, struct error *error)
{
	const char *name = choice->name[kind];
	size_t before = picked->count;

	if (!pick_by_id(graph, choice, kind, kind == TED_ELEMENT_NETWORK ? NULL : name, picked,
			error))
		return false;
	if (name && kind == TED_ELEMENT_NODE && picked->count == before &&
	    !pick_by_name(graph, choice, picked, error))
		return false;
	if (name && picked->count == before)
		return error_set(error, "there is no %s '%s'", ted_element_noun(kind), name);
	return true;
}

static bool
pick(const struct ted_graph *graph, const struct choice *choice, show_elements *picked,
     struct error *error)
{
	if (!pick_kind(graph, choice, TED_ELEMENT_NETWORK, picked, error))
		return false;
	if (asks_for_facts(choice))
		picked->count = 0;
	for (enum ted_element_kind kind = TED_ELEMENT_NODE; kind < TED_ELEMENT_KINDS; kind++)
		if ((choice->name[kind] || !asks_for_facts(choice)) &&
		    !pick_kind(graph, choice, kind, picked, error))
			return false;
	return true;
}

static bool
print(struct ted_description *description, show_elements *picked, const struct choice *choice,
      bool as_json)
{
	if (as_json)
		return show_json(description, picked);
	return asks_for_facts(choice) ? show_facts(description, picked)
				      : show_tables(description, picked);
}

static int
show(const struct ted_import *import, const struct choice *choice, bool as_json)
{
	struct ted_snapshot *snapshot = show_load(import);
	struct ted_description description = { .snapshot = snapshot };
	show_elements picked = { 0 };
	struct error error;
	bool ok;

	if (!snapshot)
		return EXIT_BAD_INPUT;
	ok = pick(snapshot->graph, choice, &picked, &error) &&
	     (print(&description, &picked, choice, as_json) || error_no_memory(&error));
	vec_free(&picked);
	ted_description_free(&description);
	ted_snapshot_release(snapshot);
	return ok ? EXIT_DONE : program_fail("%s", error.text);
}

/* The importer would refuse that as a file.  A network would have an id. */
static bool
is_empty(FILE *body)
{
	char start[256] = "";
	size_t length = fread(start, 1, sizeof(start) - 1, body);

	return fseek(body, 0, SEEK_SET) == 0 && length < sizeof(start) - 1 &&
	       !strstr(start, "network-id");
}

static int
show_live(const struct ctl_options *options, const struct choice *choice)
{
	const struct client_request request = {
		.method = EVHTTP_REQ_GET,
		.target = "/restconf/data/ietf-network:networks",
		.advice = "without a daemon, topology show needs a file"
	};
	struct client_reply reply;
	char name[32];
	int status = remote_ask(options, request, &reply);

	if (status != EXIT_DONE)
		return status;
	snprintf(name, sizeof(name), "/dev/fd/%d", fileno(reply.body));
	if (!is_empty(reply.body))
		status = show(
			&(struct ted_import){ .files = (const char *[]){ name }, .file_count = 1 },
			choice, options->json);
	else if (options->json)
		puts("{\"elements\": []}");
	else
		puts("No networks; give pced --topology FILE, or pcectl apply one.");
	client_reply_free(&reply);
	return status;
}

static const struct option known[] = {
	{ "network", required_argument, NULL, TED_ELEMENT_NETWORK },
	{ "node", required_argument, NULL, TED_ELEMENT_NODE },
	{ "link", required_argument, NULL, TED_ELEMENT_LINK },
	{ "strict", no_argument, NULL, 's' },
	{ "yang-dir", required_argument, NULL, 'y' },
	COMMON_OPTIONS,
	{ 0 },
};

static int
run(struct ctl_options options, int argc, char *argv[])
{
	struct ted_import import = { 0 };
	struct choice choice = { 0 };
	int option;

	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		if (option < TED_ELEMENT_KINDS && choice.name[option])
			return program_fail("--%s is given twice", known[option].name);
		if (option < TED_ELEMENT_KINDS)
			choice.name[option] = optarg;
		else if (!command_take_option(&options, option, optarg) &&
			 !ctl_take_import_option(option, &options, &import))
			return option == 'h' ? print_usage() : program_bad_option(option, argv);
	}
	import.files = (const char *const *)argv + optind;
	import.file_count = (size_t)(argc - optind);
	if (import.file_count)
		return show(&import, &choice, options.json);
	if (import.strict || import.yang_dir)
		return program_fail("--strict and --yang-dir need a file");
	return show_live(&options, &choice);
}

const struct command topology_show_command = {
	.name = "show",
	.summary = "print the daemon's nodes and links, or those of files",
	.run = run,
	.operands = "[FILE...]",
	.options = known,
};
