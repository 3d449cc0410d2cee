/* Binds a question to a topology, and computes its answer. */
#include "pced/te/globals/globals.h"
#include "pced/whatif/whatif.h"

/* The LSP's bandwidth is booked, or part of what the topology leaves out of the link's offer. */
static bool
credit_link(const struct ted_snapshot *snapshot, struct path_query *query, uint32_t link)
{
	const struct ted_graph *graph = snapshot->graph;
	uint64_t offer = graph->offer[query->terms.request.priority][link];
	uint64_t reserved =
		graph->gauges[link].reservable - MIN(offer, graph->gauges[link].reservable);
	uint64_t taken = MAX(reserved, ted_load_of(snapshot, link).booked);

	return vec_push(&query->credits,
			(struct path_credit){ link, MIN(query->present_bandwidth, taken) });
}

static bool
bind_present(const struct ted_snapshot *snapshot, struct path_query *query, struct error *error)
{
	const struct ted_graph *graph = snapshot->graph;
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
		if (!vec_push(&query->present, link) || !credit_link(snapshot, query, link))
			return error_no_memory(error);
		link = graph->gauges[link].reverse;
		if (query->terms.request.is_bidirectional && link != TED_NONE &&
		    !credit_link(snapshot, query, link))
			return error_no_memory(error);
	}
	vec_sort(&query->present, compare_u32);
	/* A credit begins with its resource. */
	vec_sort(&query->credits, compare_u32);
	return true;
}

static struct ted_fact
look_up(const void *globals, bool is_srlg, const char *name)
{
	return te_global_number(globals, is_srlg ? TE_SRLG : TE_ADMIN_GROUP, name);
}

bool
path_options_bind(struct path_options *options, const struct ted_snapshot *snapshot,
		  const struct te_globals *globals, struct error *error)
{
	struct path_names names = { look_up, globals };

	vec_each(query, &options->queries)
		if (!path_terms_bind(&query->terms, snapshot->graph, &names, error) ||
		    !path_query_inherit(query, globals, error) ||
		    !bind_present(snapshot, query, error))
			return false;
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

bool
path_report_compute(struct path_report *report, struct path_engine *engine,
		    struct path_context context)
{
	const struct path_options *options = report->options;
	struct path_member only = member_of(options->queries.items);

	context.time_limit_ms = options->time_limit_ms;
	report->graph = context.snapshot->graph;
	report->has_srlg_costs = ted_has_srlg_costs(context.snapshot);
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
