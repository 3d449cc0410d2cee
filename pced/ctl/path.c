/* pcectl path: computes on topology files, without a daemon. */
#include "pced/ctl/path.h"

#include "base/program.h"
#include "pced/ctl/ctl.h"
#include "ted/import.h"

/* The LSP's bandwidth is part of what the topology leaves out of the link's offer. */
static bool
credit_link(const struct ted_graph *graph, struct path_query *query, uint32_t link)
{
	uint64_t offer = graph->offer[query->terms.request.priority][link];
	uint64_t reserved =
		graph->gauges[link].reservable - MIN(offer, graph->gauges[link].reservable);

	return vec_push(&query->credits,
			(struct path_credit){ link, MIN(query->present_bandwidth, reserved) });
}

static bool
bind_present(const struct ted_graph *graph, struct path_query *query, struct error *error)
{
	struct path_ends ends;

	if (path_find_ends(graph, &query->terms.request, &ends, error) != PATH_OK)
		return true;
	vec_each(id, &query->present_links) {
		uint32_t link = ted_link_by_id(graph, graph->nodes[ends.source].network, *id);

		if (link == TED_NONE)
			return error_set(error, "--present %s: no link has that id", *id);
		vec_each(known, &query->present)
			if (*known == link)
				return error_set(error, "--present %s: that link is given twice",
						 *id);
		if (!vec_push(&query->present, link) || !credit_link(graph, query, link))
			return error_no_memory(error);
		link = graph->gauges[link].reverse;
		if (query->terms.request.is_bidirectional && link != TED_NONE &&
		    !credit_link(graph, query, link))
			return error_no_memory(error);
	}
	vec_sort(&query->present, compare_u32);
	/* A credit begins with its resource. */
	vec_sort(&query->credits, compare_u32);
	return true;
}

static struct path_member
member_of(const struct path_query *query)
{
	return (struct path_member){
		.request = &query->terms.request,
		.credits = query->credits.items,
		.credit_count = query->credits.count,
		.present = { query->present.items, (uint32_t)query->present.count },
	};
}

static bool
compute_set(struct path_engine *engine, const struct path_context *context,
	    struct path_report *report)
{
	const struct path_options *options = report->options;
	bool are_alike = options->queries.count == 1;
	size_t count = !are_alike            ? options->queries.count
		       : options->path_count ? options->path_count
					     : 2;
	struct path_member *members = calloc(count, sizeof(*members));
	struct path_membership *memberships = calloc(count, sizeof(*memberships));
	struct path_group group = options->group;
	struct path_set set = { members, count, &group, group.diversity ? 1 : 0 };
	bool ok = members && memberships;

	group.members = memberships;
	group.member_count = count;
	for (uint32_t i = 0; ok && i < count; i++) {
		const struct path_query *query = &options->queries.items[are_alike ? 0 : i];
		bool is_copy = are_alike && i > 0;

		members[i] = is_copy ? (struct path_member){ .request = &query->terms.request }
				     : member_of(query);
		memberships[i] =
			(struct path_membership){ i, query->is_shortest_first && !is_copy };
	}
	if (ok)
		path_find_set(engine, context, &set, &report->result);
	if (ok && report->result.failure == PATH_NOT_FOUND)
		path_explain_set(engine, context, &set, &report->result);
	free(members);
	free(memberships);
	return ok;
}

static bool
compute_best(struct path_engine *engine, const struct path_context *context,
	     struct path_report *report)
{
	const struct path_request *request = path_request_of(report, 0);
	struct path_set_result *result = &report->result;
	struct path_result *first;

	if (report->options->path_count)
		path_find_several(engine, context, request, report->options->path_count,
				  &result->paths);
	else if (path_results_add(&result->paths))
		path_find(engine, context, request, result->paths.items);
	if (result->paths.count == 0)
		return false;
	first = result->paths.items;
	path_explain(engine, context, request, first);
	result->failure = first->failure;
	result->conflict = first->conflict;
	result->why = first->why;
	result->is_unproven = result->paths.items[result->paths.count - 1].is_unproven;
	return true;
}

/* False without memory. */
static bool
compute(struct path_engine *engine, const struct ted_snapshot *snapshot, struct path_report *report)
{
	const struct path_options *options = report->options;
	struct path_context context = { .snapshot = snapshot,
					.time_limit_ms = options->time_limit_ms };
	struct path_member only = member_of(options->queries.items);

	report->is_list = true;
	if (options->group.diversity || options->queries.count > 1)
		return compute_set(engine, &context, report);
	context.credits = only.credits;
	context.credit_count = only.credit_count;
	context.present = only.present;
	if (!options->split.max_paths) {
		report->is_list = options->path_count;
		return compute_best(engine, &context, report);
	}
	path_find_split(engine, &context, only.request, options->split, &report->result);
	if (report->result.failure == PATH_NOT_FOUND)
		path_explain_split(engine, &context, only.request, options->split, &report->result);
	return true;
}

static int
compute_and_print(struct ted_snapshot *snapshot, struct path_options *options)
{
	struct path_engine engine = { 0 };
	struct path_report report = { .graph = snapshot->graph, .options = options };
	struct error error;
	int status;

	vec_each(query, &options->queries)
		if (!path_terms_bind(&query->terms, snapshot->graph, &error) ||
		    !path_bind_constraint(options, snapshot, query, &error) ||
		    !bind_present(snapshot->graph, query, &error))
			return program_fail("%s", error.text);
	if (!compute(&engine, snapshot, &report))
		status = program_fail("out of memory");
	else if (!(options->json ? path_print_json : path_print_text)(&report))
		status = program_fail("cannot write the output");
	else
		status = report.result.failure ? EXIT_NO : EXIT_DONE;
	path_set_result_free(&report.result);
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
	status = compute_and_print(snapshot, options);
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
