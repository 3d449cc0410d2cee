/* A report as JSON. */
#include "base/json.h"
#include "pced/whatif/whatif.h"

static void
json_branch(struct json *json, const struct ted_graph *graph, const struct path_result *path)
{
	uint32_t at = path->ends.source;

	json_array(json, "nodes");
	json_string(json, NULL, graph->nodes[at].id);
	vec_each(link, &path->trace.links) {
		if (graph->links[*link].source != at)
			continue;
		at = graph->links[*link].destination;
		json_string(json, NULL, graph->nodes[at].id);
	}
	json_array_end(json);
}

static void
json_step(struct json *json, const struct ted_graph *graph, const struct path_step *step)
{
	if (step->sid && step->sid->owners.count) {
		json_array(json, "anycast");
		for (uint32_t i = 0; i < step->sid->owners.count; i++)
			json_string(json, NULL, graph->nodes[step->sid->owners.items[i]].id);
		json_array_end(json);
		return;
	}
	json_string(json, "node", graph->nodes[path_node_after(graph, step)].id);
	if (!step->sid)
		json_string(json, "link", graph->links[step->link].id);
}

/* `steps` are those that the hop stands for. */
static void
json_hop(struct json *json, const struct ted_graph *graph, const struct path_step *steps,
	 const struct path_hop *hop)
{
	json_object(json, NULL);
	if (hop->kind == PATH_HOP_LABEL)
		json_uint(json, "label", hop->number);
	else
		json_string(json, hop->kind == PATH_HOP_SRV6 ? "sid" : "address",
			    addr_text(&hop->addr).s);
	if (hop->kind == PATH_HOP_UNNUMBERED)
		json_uint(json, "interface", hop->number);
	if (hop->has_algorithm && hop->algorithm)
		json_uint(json, "algorithm", hop->algorithm);
	json_step(json, graph, &steps[hop->packed]);
	if (hop->packed) {
		json_array(json, "micro-sids");
		for (size_t i = 0; i <= hop->packed; i++) {
			json_object(json, NULL);
			json_step(json, graph, &steps[i]);
			json_object_end(json);
		}
		json_array_end(json);
	}
	json_object_end(json);
}

static void
json_route(struct json *json, const struct ted_graph *graph, const struct path_request *request,
	   const struct path_result *path)
{
	const struct path_step *steps = path->steps.items;

	json_array(json, request->setup == PATH_RSVP_TE ? "ero" : "segments");
	vec_each(hop, &path->hops) {
		json_hop(json, graph, steps, hop);
		steps += 1 + hop->packed;
	}
	json_array_end(json);
}

static void
json_metrics(struct json *json, const struct path_request *request, const struct path_trace *trace)
{
	json_object(json, "metrics");
	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++) {
		if (!path_shows_metric(request, trace, metric))
			continue;
		if (metric == TED_METRIC_LOSS)
			json_double(json, path_gauge_keyword(metric),
				    path_loss_percent(trace->cost[metric]));
		else
			json_uint(json, path_gauge_keyword(metric), trace->cost[metric]);
	}
	json_object_end(json);
}

static void
json_way_back(struct json *json, const struct ted_graph *graph, const struct path_trace *trace)
{
	json_array(json, "reverse-links");
	vec_each(share, &trace->shares)
		if (*share < graph->link_count)
			json_string(json, NULL, graph->links[*share].id);
	json_array_end(json);
}

static void
json_path(struct json *json, const struct path_report *report, size_t index)
{
	const struct ted_graph *graph = report->graph;
	const struct path_request *request = path_request_of(report, index);
	const struct path_result *path = &report->result.paths.items[index];

	json_branch(json, graph, path);
	json_array(json, "links");
	vec_each(link, &path->trace.links)
		json_string(json, NULL, graph->links[*link].id);
	json_array_end(json);
	if (request->is_bidirectional)
		json_way_back(json, graph, &path->trace);
	json_bool(json, "ecmp", path->trace.has_branches);
	json_metrics(json, request, &path->trace);
	if (path_has_own_cost(report, request))
		json_uint(json, "cost", path->score.cost);
	if (request->wish_count)
		json_uint(json, "unmet", path->score.unmet);
	if (path->score.waived)
		json_bool(json, "waived", true);
	if (report->options->split.max_paths)
		json_uint(json, "bandwidth", 8 * path->bandwidth);
	if (path->has_route)
		json_route(json, graph, request, path);
}

static void
json_constraints(struct json *json, const char *key, unsigned constraints)
{
	json_array(json, key);
	for (; constraints; constraints &= constraints - 1)
		json_string(json, NULL, path_constraint_keyword(constraints & -constraints).s);
	json_array_end(json);
}

/* As its option takes it: bits per second, microseconds or percent. */
static void
json_nearest_value(struct json *json, const struct path_remedy *remedy)
{
	static const unsigned percentages = PATH_CEILING(TED_METRIC_LOSS) |
					    PATH_CEILING(TED_GAUGE_UTILISATION) |
					    PATH_CEILING(TED_GAUGE_RESERVED_UTILISATION);

	if (remedy->eased == PATH_BOUND(TED_METRIC_LOSS))
		json_double(json, "value", path_loss_percent(remedy->value));
	else if (remedy->eased & percentages)
		json_double(json, "value", (double)remedy->value / TED_PERCENT);
	else
		json_uint(json, "value",
			  remedy->eased == PATH_BANDWIDTH ? 8 * remedy->value : remedy->value);
}

static void
json_remedy(struct json *json, const struct ted_graph *graph, const struct path_remedy *remedy)
{
	json_object(json, NULL);
	json_constraints(json, "drop", remedy->dropped);
	if (remedy->eased) {
		json_string(json, "change", path_constraint_keyword(remedy->eased).s);
		json_nearest_value(json, remedy);
	}
	if (remedy->bottleneck < graph->link_count)
		json_string(json, "bottleneck", graph->links[remedy->bottleneck].id);
	json_object_end(json);
}

static void
json_failure(struct json *json, const struct path_report *report)
{
	const struct path_set_result *result = &report->result;

	json_string(json, "error", path_failure_info(result->failure)->identity);
	json_string(json, "message", result->why.text);
	if (!result->conflict)
		return;
	json_constraints(json, "conflict", result->conflict);
	json_array(json, "remedies");
	if (report->options->queries.count == 1 && result->paths.count &&
	    result->paths.items->failure)
		vec_each(remedy, &result->paths.items->remedies)
			json_remedy(json, report->graph, remedy);
	json_array_end(json);
}

static void
json_list(struct json *json, const struct path_report *report)
{
	json_array(json, "paths");
	for (size_t i = 0; i < report->result.paths.count; i++) {
		json_object(json, NULL);
		json_path(json, report, i);
		json_object_end(json);
	}
	json_array_end(json);
	if (!report->options->group.diversity)
		return;
	json_array(json, "diverse");
	for (size_t kind = 0; kind < COUNT_OF(path_diversity_names); kind++)
		if (path_diversity_achieved(report) >> kind & 1)
			json_string(json, NULL, path_diversity_names[kind]);
	json_array_end(json);
}

bool
path_print_json(FILE *out, const struct path_report *report)
{
	struct json json;

	json_start(&json, out, true);
	json_object(&json, NULL);
	if (report->result.failure)
		json_failure(&json, report);
	else if (report->is_list)
		json_list(&json, report);
	else
		json_path(&json, report, 0);
	if (!report->result.failure && report->result.is_unproven)
		json_bool(&json, "proven", false);
	json_object_end(&json);
	return json_finish(&json);
}
