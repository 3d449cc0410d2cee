/* pcectl path: computes on topology files, without a daemon. */
#include "pced/ctl/path.h"

#include "base/program.h"
#include "pced/ctl/ctl.h"
#include "ted/import.h"

static bool
is_interface(const struct ted_graph *graph, const struct prefix *prefix)
{
	size_t count;
	const struct ted_address *addresses = ted_addresses_in(graph, prefix, &count);

	for (size_t i = 0; i < count; i++)
		if (addresses[i].role == TED_ADDRESS_INTERFACE)
			return true;
	return false;
}

/* A misspelt exclusion would exclude nothing, and the path would look right. */
static int
vet_exclusion(const struct ted_graph *graph, uint32_t network, struct path_exclusion *exclusion)
{
	const char *name = exclusion->place.name;
	uint32_t node;

	if (exclusion->place.kind == PATH_NODE) {
		node = ted_node_by_text(graph, network, name);
		if (node >= TED_AMBIGUOUS)
			return program_fail(
				"--exclude-node %s: %s node has that id, name or address", name,
				node == TED_NONE ? "no" : "more than one");
	} else if (exclusion->place.kind == PATH_LINK &&
		   ted_link_by_id(graph, network, name) == TED_NONE) {
		if (!prefix_parse(name, &exclusion->place.prefix) ||
		    !is_interface(graph, &exclusion->place.prefix))
			return program_fail(
				"--exclude-link %s: no link has that id or interface address",
				name);
		exclusion->place.name = NULL;
	}
	return EXIT_DONE;
}

static int
vet_exclusions(const struct ted_graph *graph, struct path_options *options)
{
	struct path_ends ends;
	struct error why;

	if (path_find_ends(graph, &options->request, &ends, &why) != PATH_OK)
		return EXIT_DONE;
	vec_each(exclusion, &options->exclusions)
		if (vet_exclusion(graph, graph->nodes[ends.source].network, exclusion) != EXIT_DONE)
			return EXIT_BAD_INPUT;
	return EXIT_DONE;
}

static int
compute(const struct ted_snapshot *snapshot, const struct path_options *options)
{
	struct path_engine engine = { 0 };
	struct path_result result = { 0 };
	int status;

	path_compute(&engine, &(struct path_context){ .snapshot = snapshot }, &options->request,
		     &result);
	status = result.failure ? EXIT_NO : EXIT_DONE;
	if (!(options->json ? path_print_json : path_print_text)(snapshot->graph, &options->request,
								 &result))
		status = program_fail("cannot write the output");
	path_result_free(&result);
	path_engine_free(&engine);
	return status;
}

static int
load_and_compute(struct path_options *options)
{
	struct ted_import import = { .files = options->files.items,
				     .file_count = options->files.count,
				     .yang_dir = options->yang_dir,
				     .strict = options->strict };
	struct warnings warnings = { 0 };
	struct error error;
	struct ted_snapshot *snapshot = ted_import(&import, &warnings, &error);
	int status;

	program_print_warnings(stderr, &warnings);
	warnings_free(&warnings);
	if (!snapshot)
		return program_fail("%s", error.text);
	status = vet_exclusions(snapshot->graph, options);
	if (status == EXIT_DONE)
		status = compute(snapshot, options);
	ted_snapshot_release(snapshot);
	return status;
}

int
ctl_path(struct ctl_options options, int argc, char *argv[])
{
	struct path_options path = { .json = options.json };
	int status = path_options_parse(&path, argc, argv);

	if (path.help)
		path_options_print_usage();
	else if (status == EXIT_DONE)
		status = load_and_compute(&path);
	path_options_free(&path);
	return status;
}
