/* The way back of a co-routed bidirectional path. */
#include <string.h>

#include "algo/check/walk.h"

static void
refuse(struct path_trace *trace, const char *cause, const char *what, struct error *why)
{
	if (!trace->is_broken)
		error_set(why, "on the way back, %s %s", cause, what);
	trace->is_broken = true;
}

static bool
take_link(const struct ted_graph *graph, uint32_t link, struct path_trace *trace)
{
	const struct ted_limits *limits = graph->links[link].limits;

	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++)
		trace->cost_back[metric] += walk_metric(graph, ted_link_arc(graph, link), metric);
	return vec_push(&trace->shares, link) &&
	       (!limits || limits->pool == TED_NONE || vec_push(&trace->shares, limits->pool));
}

/* Signalling names only the way there, so the node takes its first entry for these ports. */
static bool
take_turn(const struct ted_graph *graph, uint32_t in, uint32_t out,
	  const struct ted_label_set **labels, struct path_trace *trace, struct error *why)
{
	const struct ted_node *node = &graph->nodes[graph->links[out].source];
	uint32_t count = 0;
	const struct ted_turn *turn =
		node->matrix ? ted_turns_between(graph, in, out, &count) : NULL;
	bool is_open = count &&
		       ted_labels_meet(*labels, graph->links[in].labels, turn->from_labels) &&
		       ted_labels_meet(turn->to_labels, graph->links[out].labels, NULL);

	*labels = is_open ? turn->to_labels : NULL;
	if (node->matrix && !is_open)
		refuse(trace, "there is no way through the connectivity matrix of", node->name,
		       why);
	for (enum ted_metric metric = 0; is_open && metric < TED_METRICS; metric++)
		trace->cost_back[metric] += path_metric_term(metric, turn->metric[metric]);
	return !is_open || vec_push(&trace->shares, turn->resource);
}

bool
path_trace_back(const struct ted_snapshot *snapshot, struct path_trace *trace, struct error *why)
{
	const struct ted_graph *graph = snapshot->graph;
	const struct ted_label_set *labels = NULL;
	uint32_t before = TED_NONE;

	memset(trace->cost_back, 0, sizeof(trace->cost_back));
	trace->has_way_back = true;
	if (trace->has_branches)
		refuse(trace, "no one way answers", "equal-cost branches", why);
	for (size_t i = trace->links.count; i-- > 0;) {
		uint32_t link = graph->gauges[trace->links.items[i]].reverse;
		bool follows = before != TED_NONE && link != TED_NONE &&
			       graph->links[before].destination == graph->links[link].source;

		if (link == TED_NONE)
			refuse(trace, "no link is known to be the reverse of",
			       graph->links[trace->links.items[i]].id, why);
		else if ((follows && !take_turn(graph, before, link, &labels, trace, why)) ||
			 !take_link(graph, link, trace))
			return false;
		before = link;
	}
	return true;
}
