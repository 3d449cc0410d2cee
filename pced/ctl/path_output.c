/* A result, for people and as JSON. */
#include <inttypes.h>

#include "base/json.h"
#include "base/program.h"
#include "pced/ctl/path.h"

static uint32_t
node_after(const struct ted_graph *graph, const struct path_step *step)
{
	return step->sid ? step->sid->node : graph->links[step->link].destination;
}

static void
print_step(const struct ted_graph *graph, const struct path_result *result, size_t index,
	   struct writer *hop)
{
	const struct path_step *step = &result->steps.items[index];
	const char *node = graph->nodes[node_after(graph, step)].name;

	wr_rewind(hop, 0);
	if (result->has_route)
		path_hop_print(hop, &result->hops.items[index]);
	if (step->sid)
		program_print_line(stdout, "  %-18s to %s, by the IGP", wr_text(hop), node);
	else
		program_print_line(stdout, "  %-18s to %s, over link %s", wr_text(hop), node,
				   graph->links[step->link].id);
}

bool
path_print_text(const struct ted_graph *graph, const struct path_request *request,
		const struct path_result *result)
{
	const struct path_trace *trace = &result->trace;
	struct writer text = { 0 };
	bool ok;

	if (result->failure) {
		program_print_line(stdout, "%s: %s", path_failure_info(result->failure)->identity,
				   result->why.text);
		return true;
	}
	path_links_print(&text, graph, trace->links.items, trace->links.count);
	program_print_line(stdout, "%s%s", wr_text(&text),
			   trace->has_branches ? " (and equal-cost branches)" : "");
	for (enum ted_metric metric = 0; metric < TED_ARC_METRICS; metric++)
		if (trace->cost[metric] != PATH_UNKNOWN_COST)
			printf("%s%s %s", metric ? ", " : "", path_metric_name(metric),
			       path_metric_text(metric, trace->cost[metric]).s);
	printf("\n%s:\n",
	       request->setup == PATH_SR_MPLS ? "Labels, top first"
	       : result->has_route
		       ? "Explicit route"
		       : "Links (a node lacks the address that an explicit route needs)");
	ok = !text.failed;
	for (size_t i = 0; i < result->steps.count; i++)
		print_step(graph, result, i, &text);
	wr_free(&text);
	return ok;
}

static void
json_branch(struct json *json, const struct ted_graph *graph, const struct path_result *result)
{
	uint32_t at = result->ends.source;

	json_array(json, "nodes");
	json_string(json, NULL, graph->nodes[at].id);
	vec_each(link, &result->trace.links) {
		if (graph->links[*link].source != at)
			continue;
		at = graph->links[*link].destination;
		json_string(json, NULL, graph->nodes[at].id);
	}
	json_array_end(json);
}

static void
json_hop(struct json *json, const struct ted_graph *graph, const struct path_step *step,
	 const struct path_hop *hop)
{
	json_object(json, NULL);
	if (hop->kind == PATH_HOP_LABEL)
		json_uint(json, "label", hop->number);
	else
		json_string(json, "address", addr_text(&hop->addr).s);
	if (hop->kind == PATH_HOP_UNNUMBERED)
		json_uint(json, "interface", hop->number);
	json_string(json, "node", graph->nodes[node_after(graph, step)].id);
	if (!step->sid)
		json_string(json, "link", graph->links[step->link].id);
	json_object_end(json);
}

static void
json_path(struct json *json, const struct ted_graph *graph, const struct path_request *request,
	  const struct path_result *result)
{
	static const char *const keys[TED_ARC_METRICS] = { "te", "igp", "hops", "delay" };
	const struct path_trace *trace = &result->trace;

	json_branch(json, graph, result);
	json_array(json, "links");
	vec_each(link, &trace->links)
		json_string(json, NULL, graph->links[*link].id);
	json_array_end(json);
	json_bool(json, "ecmp", trace->has_branches);
	json_object(json, "metrics");
	for (enum ted_metric metric = 0; metric < TED_ARC_METRICS; metric++)
		if (trace->cost[metric] != PATH_UNKNOWN_COST)
			json_uint(json, keys[metric], trace->cost[metric]);
	json_object_end(json);
	if (!result->has_route)
		return;
	json_array(json, request->setup == PATH_SR_MPLS ? "segments" : "ero");
	for (size_t i = 0; i < result->hops.count; i++)
		json_hop(json, graph, &result->steps.items[i], &result->hops.items[i]);
	json_array_end(json);
}

bool
path_print_json(const struct ted_graph *graph, const struct path_request *request,
		const struct path_result *result)
{
	struct json json;

	json_start(&json, stdout, true);
	json_object(&json, NULL);
	if (result->failure) {
		json_string(&json, "error", path_failure_info(result->failure)->identity);
		json_string(&json, "message", result->why.text);
	} else {
		json_path(&json, graph, request, result);
	}
	json_object_end(&json);
	return json_finish(&json);
}
