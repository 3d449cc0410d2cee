/* What the text and the JSON of a report have in common. */
#include <string.h>

#include "pced/whatif/whatif.h"

const struct path_request *
path_request_of(const struct path_report *report, size_t index)
{
	const struct path_options *options = report->options;

	return &options->queries.items[options->queries.count > 1 ? index : 0].terms.request;
}

uint32_t
path_node_after(const struct ted_graph *graph, const struct path_step *step)
{
	return step->sid ? step->sid->node : graph->links[step->link].destination;
}

/* The minimum delay mostly just repeats the delay. */
bool
path_shows_metric(const struct path_request *request, const struct path_trace *trace,
		  enum ted_metric metric)
{
	return trace->cost[metric] != PATH_UNKNOWN_COST &&
	       (metric != TED_METRIC_MIN_DELAY || path_gauges_needed(request) >> metric & 1 ||
		memchr(request->tie_metrics, (int)metric, request->tie_metric_count));
}

bool
path_has_own_cost(const struct path_report *report, const struct path_request *request)
{
	return criteria_blend(request, report->has_srlg_costs);
}

unsigned
path_diversity_achieved(const struct path_report *report)
{
	unsigned kinds = PATH_LINK_DIVERSE | PATH_NODE_DIVERSE | PATH_SRLG_DIVERSE;

	vec_each(achieved, &report->result.achieved)
		kinds &= *achieved;
	return kinds;
}
