/* A report for people. */
#include <inttypes.h>
#include <string.h>

#include "base/program.h"
#include "pced/whatif/whatif.h"

static void
describe_step(struct writer *text, const struct ted_graph *graph, const struct path_step *step)
{
	const struct ted_node_sid *sid = step->sid;

	if (!sid || sid->owners.count == 0)
		wr_printf(text, "to %s, ", graph->nodes[path_node_after(graph, step)].name);
	for (uint32_t i = 0; sid && i < sid->owners.count; i++)
		wr_printf(text, "%s%s, ", i ? "" : "to the nearest of ",
			  graph->nodes[sid->owners.items[i]].name);
	if (!sid)
		wr_printf(text, "over link %s", graph->links[step->link].id);
	else if (sid->algorithm >= TED_FIRST_FLEX_ALGORITHM)
		wr_printf(text, "by algorithm %u", sid->algorithm);
	else
		wr_printf(text, "by the IGP");
}

/* A container of micro-SIDs stands before the first of its steps. */
static void
print_steps(FILE *out, const struct ted_graph *graph, const struct path_result *path,
	    struct writer *text)
{
	const struct path_hop *hop = path->hops.items;
	int width = path->has_route && path->steps.count > path->hops.count ? 39 : 18;
	size_t packed = 0;

	vec_each(step, &path->steps) {
		wr_rewind(text, 0);
		if (packed) {
			packed--;
		} else if (path->has_route) {
			path_hop_print(text, hop);
			packed = hop++->packed;
		}
		wr_printf(text, "%*s ", MAX(width - (int)strlen(wr_text(text)), 0), "");
		describe_step(text, graph, step);
		program_print_line(out, "  %s", wr_text(text));
	}
}

static void
print_metrics(FILE *out, const struct path_request *request, const struct path_result *path,
	      const uint64_t *cost)
{
	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++)
		if (path_shows_metric(request, &path->trace, metric) &&
		    (cost == path->trace.cost || metric < TED_METRIC_DELAY ||
		     request->bounds[metric].is_set))
			fprintf(out, "%s%s %s", metric ? ", " : "", path_metric_name(metric),
				path_metric_text(metric, cost[metric]).s);
	fputc('\n', out);
}

static void
print_score(FILE *out, const struct path_report *report, const struct path_request *request,
	    const struct path_result *path)
{
	if (path_has_own_cost(report, request))
		fprintf(out, "Cost with weights and SRLG costs: %" PRIu64 "\n", path->score.cost);
	if (path->bandwidth != request->bandwidth)
		fprintf(out, "Carries %s\n", bandwidth_text(path->bandwidth).s);
	if (path->score.unmet)
		fprintf(out, "Wishes of weight %" PRIu64 " are not met\n", path->score.unmet);
	if (path->score.waived)
		fprintf(out, "What was to hold only if possible does not all hold\n");
}

static const char *
heading_of(const struct path_request *request, const struct path_result *path)
{
	if (request->setup != PATH_RSVP_TE)
		return request->setup == PATH_SR_MPLS ? "Labels, top first" : "SIDs, first to last";
	return path->has_route ? "Explicit route"
			       : "Links (a node lacks the address that an explicit route needs)";
}

static void
print_path(FILE *out, const struct path_report *report, const struct path_request *request,
	   const struct path_result *path, struct writer *text)
{
	const struct ted_graph *graph = report->graph;
	const struct path_trace *trace = &path->trace;

	wr_rewind(text, 0);
	path_links_print(text, graph, trace->links.items, trace->links.count);
	program_print_line(out, "%s%s", wr_text(text),
			   trace->has_branches ? " (and equal-cost branches)" : "");
	print_metrics(out, request, path, trace->cost);
	if (request->is_bidirectional) {
		fprintf(out, "On the way back: ");
		print_metrics(out, request, path, trace->cost_back);
	}
	print_score(out, report, request, path);
	fprintf(out, "%s:\n", heading_of(request, path));
	print_steps(out, graph, path, text);
}

static void
print_diversity(FILE *out, const struct path_report *report)
{
	unsigned asked = report->options->group.diversity,
		 achieved = path_diversity_achieved(report);
	const char *separator = "\nThe paths are ";

	for (size_t kind = 0; kind < COUNT_OF(path_diversity_names); kind++) {
		if (!(asked >> kind & 1))
			continue;
		fprintf(out, "%s%s%s-diverse", separator, achieved >> kind & 1 ? "" : "not ",
			path_diversity_names[kind]);
		separator = ", ";
	}
	fprintf(out, ".\n");
}

bool
path_print_text(FILE *out, const struct path_report *report)
{
	const struct path_set_result *result = &report->result;
	struct writer text = { 0 };
	bool ok;

	if (result->failure) {
		program_print_line(out, "%s: %s", path_failure_info(result->failure)->identity,
				   result->why.text);
		return true;
	}
	for (size_t i = 0; i < result->paths.count; i++) {
		if (report->is_list)
			fprintf(out, "%sPath %zu: ", i ? "\n" : "", i + 1);
		print_path(out, report, path_request_of(report, i), &result->paths.items[i], &text);
	}
	if (report->options->group.diversity)
		print_diversity(out, report);
	if (result->is_unproven)
		fprintf(out, "Not proven best: the search reached its limit of time or memory.\n");
	else if (result->paths.count < report->options->path_count)
		fprintf(out, "\nThere are no more paths.\n");
	ok = !text.failed;
	wr_free(&text);
	return ok;
}
