/* What connectivity matrices add to a trace: each link is continued from each that leads to it. */
#include <string.h>

#include "algo/check/walk.h"

static bool
has_label(const struct walk *walk, size_t from, const struct ted_turn *turn, uint32_t out)
{
	const struct ted_link *in = &walk->graph->links[walk->trace->links.items[from]];

	return ted_labels_meet(walk->tracer->arrivals.items[from].labels, in->labels,
			       turn->from_labels) &&
	       ted_labels_meet(turn->to_labels, walk->graph->links[out].labels, NULL);
}

/* Signalling lets a node choose among its entries for two ports; under a label it takes the first.
 */
static const struct ted_turn *
choose_turn(const struct walk *walk, size_t from, uint32_t out)
{
	uint32_t count;
	const struct ted_turn *turns =
		ted_turns_between(walk->graph, walk->trace->links.items[from], out, &count);
	const struct ted_turn *chosen = NULL;

	if (walk->is_forwarded_by_label)
		count = MIN(count, 1);
	for (uint32_t i = 0; i < count; i++)
		if (has_label(walk, from, &turns[i], out) &&
		    (!chosen || walk_expects(walk, turns[i].resource)))
			chosen = &turns[i];
	return chosen;
}

static void
refuse_turn(struct walk *walk, uint32_t in, uint32_t out)
{
	const struct ted_link *links = walk->graph->links;

	if (!walk->trace->is_broken)
		error_set(walk->why,
			  "the connectivity matrix of %s does not lead from link %s to link %s",
			  walk->graph->nodes[links[out].source].name, links[in].id, links[out].id);
	walk->trace->is_broken = true;
}

static void
continue_from(struct walk *walk, size_t from, size_t place, struct arrival *arrival)
{
	uint32_t out = walk->trace->links.items[place];
	const struct ted_turn *turn = NULL;

	if (walk->graph->nodes[walk->graph->links[out].source].matrix) {
		turn = choose_turn(walk, from, out);
		if (!turn)
			refuse_turn(walk, walk->trace->links.items[from], out);
	}
	if (turn) {
		walk->is_out_of_memory |=
			!vec_push(&walk->trace->shares, turn->resource) ||
			!vec_push(&walk->trace->crossings,
				  (struct path_crossing){ (uint32_t)from, (uint32_t)place, turn });
		arrival->labels = walk->is_forwarded_by_label ? NULL : turn->to_labels;
	}
	for (unsigned metric = 0; metric < TED_METRICS; metric++) {
		uint64_t cost = walk->tracer->arrivals.items[from].cost[metric] +
				(turn ? path_metric_term(metric, turn->metric[metric]) : 0);

		arrival->cost[metric] = MAX(arrival->cost[metric], cost);
	}
}

/* The link at `place` follows links of its own stretch, or, at the start, of the one before. */
static void
arrive(struct walk *walk, size_t first, size_t place)
{
	const uint32_t *trace = walk->trace->links.items;
	const struct ted_link *links = walk->graph->links;
	uint32_t node = links[trace[place]].source;
	bool is_at_start = node == links[trace[first]].source;
	struct arrival arrival = { 0 };

	for (size_t from = is_at_start ? walk->last_stretch : first;
	     from < (is_at_start ? first : place); from++)
		if (links[trace[from]].destination == node)
			continue_from(walk, from, place, &arrival);
	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		arrival.cost[metric] +=
			walk_metric(walk->graph, ted_link_arc(walk->graph, trace[place]), metric);
	walk->tracer->arrivals.items[place] = arrival;
}

void
walk_cross_matrices(struct walk *walk, size_t first)
{
	struct path_trace *trace = walk->trace;

	if (!walk->graph->matrix_count || first == trace->links.count)
		return;
	walk->is_out_of_memory |= !vec_reserve(&walk->tracer->arrivals, trace->links.count);
	if (walk->is_out_of_memory)
		return;
	memset(trace->cost, 0, sizeof(trace->cost));
	for (size_t place = first; place < trace->links.count; place++) {
		arrive(walk, first, place);
		if (walk->graph->links[trace->links.items[place]].destination != walk->at)
			continue;
		for (unsigned metric = 0; metric < TED_METRICS; metric++)
			trace->cost[metric] = MAX(trace->cost[metric],
						  walk->tracer->arrivals.items[place].cost[metric]);
	}
	walk->last_stretch = first;
}
