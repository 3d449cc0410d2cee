/* pcectl path: computes on topology files, or asks the daemon. */
#include <libyang/libyang.h>

#include "base/program.h"
#include "pced/ctl/remote.h"
#include "pced/ctl/topology_show.h"
#include "pced/te/globals/globals.h"
#include "pced/whatif/whatif.h"
#include "yang/schema.h"

enum {
	OPT_OPERAND = 1,
	OPT_TOPOLOGY = 256,
	OPT_YANG_DIR,
	OPT_STRICT,
	OPT_AND,
	OPT_QUESTION,
};

static const struct option own_options[] = {
	COMMON_OPTIONS,
	{ "topology", required_argument, NULL, OPT_TOPOLOGY },
	{ "yang-dir", required_argument, NULL, OPT_YANG_DIR },
	{ "strict", no_argument, NULL, OPT_STRICT },
	{ "and", no_argument, NULL, OPT_AND },
	{ 0 },
};

struct arguments {
	struct ctl_options options;
	struct path_options question;
	VEC(const char *) files;
	struct ted_import import;
	bool wants_help;
};

static int
print_usage(void)
{
	fputs("Usage: pcectl [--json] path SOURCE DESTINATION [OPTION]...\n"
	      "Compute the best path between two nodes, given by id, name or any address.\n"
	      "The daemon answers with the links and the bandwidth as they are now, and books "
	      "nothing.\n"
	      "\n"
	      "  --topology FILE              compute on this, with no daemon; repeatable\n"
	      "  --network ID                 which network, by its id or its topology identifier\n"
	      "  --strict                     refuse a topology that needs a repair\n"
	      "  --yang-dir DIR               also load the YANG modules in DIR\n"
	      "  --time-limit TIME            for the search, and again for explaining; 10s by "
	      "default\n"
	      "\n"
	      "Constraints.  Those that name a limit or a place can be repeated.\n",
	      stdout);
	path_terms_print_help(stdout);
	fputs("  --constraint NAME            a named-path-constraint; other options override it\n"
	      "  --present LINK               a link that the LSP is on now, and stays on in a "
	      "tie\n"
	      "  --present-bandwidth RATE     what it has there, and may use again\n"
	      "\n"
	      "Several paths\n"
	      "  --paths N                    the N best, or with --disjoint N diverse ones "
	      "(default 2)\n"
	      "  --disjoint KINDS             link, node or srlg, or several with commas\n"
	      "  --and SOURCE DESTINATION     another path of the set, with the constraints after "
	      "it\n"
	      "  --shortest-first             this path of the set keeps its own best cost\n"
	      "  --relaxed                    share as little as possible, rather than fail\n"
	      "  --least-shared KIND          the same, counting only links, nodes or SRLGs\n"
	      "  --split N                    spread the bandwidth over at most N paths\n"
	      "  --min-bandwidth RATE         of each of those\n"
	      "\n",
	      stdout);
	printf("%s\nExit status: 0 there is a path; 1 there is none; 2 bad usage or input.\n",
	       common_usage);
	return EXIT_DONE;
}

/* For getopt_long().  NULL without memory. */
static struct option *
list_options(void)
{
	const size_t own = COUNT_OF(own_options) - 1;
	struct option *all;
	size_t count = 0;
	bool takes_value;

	while (path_option_at(count, &takes_value))
		count++;
	all = calloc(own + count + 1, sizeof(*all));
	for (size_t i = 0; all && i < own; i++)
		all[i] = own_options[i];
	/* Each has a value of its own, so that an ambiguous abbreviation is refused. */
	for (size_t i = 0; all && i < count; i++) {
		const char *name = path_option_at(i, &takes_value);

		all[own + i] = (struct option){ name, takes_value ? required_argument : no_argument,
						NULL, OPT_QUESTION + (int)i };
	}
	return all;
}

static bool
take_option(struct arguments *arguments, const struct option *option, struct error *error)
{
	switch (option->val) {
	case OPT_TOPOLOGY:
		return vec_push(&arguments->files, optarg) || error_no_memory(error);
	case OPT_YANG_DIR:
		arguments->import.yang_dir = optarg;
		return true;
	case OPT_STRICT:
		arguments->import.strict = true;
		return true;
	case OPT_AND:
		return path_options_add_query(&arguments->question, error);
	default:
		return command_take_option(&arguments->options, option->val, optarg) ||
		       path_options_set(&arguments->question, option->name,
					option->has_arg ? optarg : NULL, error);
	}
}

static int
read_arguments(struct arguments *arguments, const struct option *known, int argc, char *argv[])
{
	struct error error;
	int option, index = 0;

	if (!path_options_add_query(&arguments->question, &error))
		return program_fail("%s", error.text);
	optind = 0;
	/* The "-" keeps operands in their place, after the --and that they belong to. */
	while ((option = getopt_long(argc, argv, "-:h", known, &index)) != -1) {
		arguments->wants_help = option == 'h';
		if (arguments->wants_help)
			return print_usage();
		if (option == OPT_OPERAND)
			path_options_add_end(&arguments->question, optarg);
		else if (option < OPT_TOPOLOGY)
			return program_bad_option(option, argv);
		else if (!take_option(arguments, &known[index], &error))
			return program_fail("%s", error.text);
	}
	while (optind < argc)
		path_options_add_end(&arguments->question, argv[optind++]);
	if (!path_options_finish(&arguments->question, &error))
		return program_fail("%s", error.text);
	if (!arguments->files.count && (arguments->import.strict || arguments->import.yang_dir))
		return program_fail("--strict and --yang-dir need --topology FILE");
	return EXIT_DONE;
}

/* Only a named constraint needs the schemas, which take a while to load. */
static bool
bind_to_files(struct arguments *arguments, struct ted_snapshot *snapshot, struct error *error)
{
	struct te_globals globals = { .snapshot = &snapshot };
	struct warnings warnings = { 0 };
	struct ly_ctx *context = NULL;
	bool ok;

	vec_each(query, &arguments->question.queries)
		if (query->constraint && !context &&
		    !(context = yang_schema_load(arguments->import.yang_dir, error)))
			return false;
	if (context)
		te_globals_read_files(&globals, context, &warnings);
	program_print_warnings(stderr, &warnings);
	warnings_free(&warnings);
	ok = path_options_bind(&arguments->question, snapshot, &globals, error);
	te_globals_free(&globals);
	ly_ctx_destroy(context);
	return ok;
}

static int
compute_here(struct arguments *arguments)
{
	struct path_report report = { .options = &arguments->question };
	struct path_engine engine = { 0 };
	struct ted_snapshot *snapshot;
	struct error error;
	int status;

	arguments->import.files = arguments->files.items;
	arguments->import.file_count = arguments->files.count;
	snapshot = show_load(&arguments->import);
	if (!snapshot)
		return EXIT_BAD_INPUT;
	if (!bind_to_files(arguments, snapshot, &error))
		status = program_fail("%s", error.text);
	else if (!path_report_compute(&report, &engine,
				      (struct path_context){ .snapshot = snapshot }))
		status = program_fail("out of memory");
	else if (!(arguments->options.json ? path_print_json : path_print_text)(stdout, &report))
		status = program_fail("cannot write the output");
	else
		status = report.result.failure ? EXIT_NO : EXIT_DONE;
	path_set_result_free(&report.result);
	path_engine_free(&engine);
	ted_snapshot_release(snapshot);
	return status;
}

static void
write_query(struct json *json, const struct path_query *query)
{
	json_object(json, NULL);
	json_string(json, "source", query->ends[0]);
	json_string(json, "destination", query->ends[1]);
	if (query->given.count)
		json_array(json, "option");
	vec_each(given, &query->given) {
		json_object(json, NULL);
		json_string(json, "name", given->name);
		if (given->text)
			json_string(json, "value", given->text);
		json_object_end(json);
	}
	if (query->given.count)
		json_array_end(json);
	json_object_end(json);
}

static int
ask_daemon(const struct arguments *arguments)
{
	struct client_request request = {
		.method = EVHTTP_REQ_POST,
		.target = "/restconf/operations/pced:compute-path",
		.patience_seconds = CLIENT_LONG_PATIENCE_SECONDS,
		.advice = "to compute without a daemon, give --topology FILE",
	};
	struct remote_input input;
	yajl_val tree = NULL;
	const char *report;
	int status;

	remote_input_start(&input);
	json_object(&input.json, "pced:input");
	json_array(&input.json, "path");
	vec_each(query, &arguments->question.queries)
		write_query(&input.json, query);
	json_array_end(&input.json);
	json_string(&input.json, "format", arguments->options.json ? "json" : "text");
	json_object_end(&input.json);
	status = remote_input_finish(&input, &request)
			 ? remote_fetch(&arguments->options, request, &tree)
			 : program_fail("out of memory");
	report = reply_text(tree, "pced:output/report");
	if (report)
		fputs(report, stdout);
	if (status == EXIT_DONE && !reply_flag(tree, "pced:output/found"))
		status = report ? EXIT_NO : program_fail("the reply holds no report");
	yajl_tree_free(tree);
	free(input.text);
	return status;
}

static int
run(struct ctl_options options, int argc, char *argv[])
{
	struct arguments arguments = { .options = options };
	struct option *known = list_options();
	int status = known ? read_arguments(&arguments, known, argc, argv)
			   : program_fail("out of memory");

	if (status == EXIT_DONE && !arguments.wants_help)
		status = arguments.files.count ? compute_here(&arguments) : ask_daemon(&arguments);
	path_options_free(&arguments.question);
	vec_free(&arguments.files);
	free(known);
	return status;
}

const struct command path_command = {
	.name = "path",
	.summary = "the best path now, or in a topology file; books nothing",
	.run = run,
	.operands = "SOURCE DESTINATION",
	.options = own_options,
	.option_at = path_option_at,
	.hints =
		(const struct hint[]){
			{ "disjoint|least-shared", "link|node|srlg" },
			{ "metric", "te|igp|hops|delay|delay-variation|min-delay|loss" },
			{ "objective", "load|residual|utilisation|reserved-utilisation" },
			{ "link-protection", "unprotected|shared|1-for-1|1-plus-1|enhanced" },
			{ "local-protection", "required|preferred|avoided|forbidden" },
			{ 0 } },
};
