/* What the IGP does with a packet: Dijkstra from both ends, then every equal-cost branch. */
#include "algo/check/walk.h"

#define UNREACHED (UINT64_MAX / 4)

struct igp_node {
	uint64_t distance[2];        /* from the source, and to the destination */
	uint64_t worst[TED_METRICS]; /* of its branches to the destination */
	uint32_t stamp;
	bool is_on_a_branch;
};

struct spf {
	struct path_tracer *tracer;
	const struct ted_snapshot *snapshot;
	uint64_t shortest;
};

void
path_tracer_free(struct path_tracer *tracer)
{
	free(tracer->nodes);
	vec_free(&tracer->arrivals);
	vec_free(&tracer->queues[TED_FORWARD]);
	vec_free(&tracer->queues[TED_BACKWARD]);
	*tracer = (struct path_tracer){ 0 };
}

static bool
start_run(struct path_tracer *tracer, const struct ted_graph *graph)
{
	if (graph->node_count > tracer->capacity || tracer->stamp == UINT32_MAX) {
		free(tracer->nodes);
		tracer->capacity = tracer->stamp = 0;
		tracer->nodes = calloc(graph->node_count, sizeof(*tracer->nodes));
		if (!tracer->nodes)
			return false;
		tracer->capacity = graph->node_count;
	}
	tracer->stamp++;
	tracer->queues[TED_FORWARD].count = tracer->queues[TED_BACKWARD].count = 0;
	return vec_reserve(&tracer->queues[TED_FORWARD], (size_t)graph->link_count + 1) &&
	       vec_reserve(&tracer->queues[TED_BACKWARD], (size_t)graph->link_count + 1);
}

static bool
is_in_igp(const struct spf *spf, const struct ted_arc *arc)
{
	return !(arc->flags & TED_ARC_NO_IGP) && ted_state_of(spf->snapshot, arc->link) != TED_DOWN;
}

static struct igp_node *
node_of(const struct spf *spf, uint32_t id)
{
	struct igp_node *node = &spf->tracer->nodes[id];

	if (node->stamp != spf->tracer->stamp)
		*node = (struct igp_node){ .distance = { UNREACHED, UNREACHED },
					   .stamp = spf->tracer->stamp };
	return node;
}

static void
reach(struct spf *spf, enum ted_direction side, uint32_t id, uint64_t distance)
{
	struct igp_node *node = node_of(spf, id);

	if (distance >= node->distance[side])
		return;
	node->distance[side] = distance;
	spf->shortest = MIN(spf->shortest, distance + node->distance[!side]);
	heap_push(&spf->tracer->queues[side], distance, 0, id);
}

static void
relax(struct spf *spf, enum ted_direction side, struct heap_entry from)
{
	if (from.key > node_of(spf, from.item)->distance[side])
		return;
	ted_each_arc(arc, spf->snapshot->graph, side, from.item)
		if (is_in_igp(spf, arc))
			reach(spf, side, arc->node, from.key + arc->metric[TED_METRIC_IGP]);
}

/* Leaves every node of every shortest path with its exact distance from the source. */
static void
measure(struct spf *spf, struct path_ends ends)
{
	heap_t *forward = &spf->tracer->queues[TED_FORWARD];
	heap_t *backward = &spf->tracer->queues[TED_BACKWARD];

	reach(spf, TED_FORWARD, ends.source, 0);
	reach(spf, TED_BACKWARD, ends.destination, 0);
	while (forward->count && backward->count &&
	       forward->items[0].key + backward->items[0].key <= spf->shortest) {
		if (forward->count <= backward->count)
			relax(spf, TED_FORWARD, heap_pop(forward));
		else
			relax(spf, TED_BACKWARD, heap_pop(backward));
	}
	/* One side or the other has now settled each such node; carry the first through the second.
	 */
	while (forward->count) {
		struct heap_entry next = heap_pop(forward);

		if (next.key + node_of(spf, next.item)->distance[TED_BACKWARD] == spf->shortest)
			relax(spf, TED_FORWARD, next);
	}
}

/* Notes that the branches into `node` include this link, and queues the node before it. */
static void
take_link(struct spf *spf, const struct igp_node *node, const struct ted_arc *arc,
	  struct path_trace *trace)
{
	struct igp_node *before = node_of(spf, arc->node);

	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		before->worst[metric] =
			MAX(before->worst[metric],
			    node->worst[metric] + walk_metric(spf->snapshot->graph, arc, metric));
	if (before->is_on_a_branch)
		trace->has_branches = true;
	else
		heap_push(&spf->tracer->queues[TED_FORWARD],
			  spf->shortest - before->distance[TED_FORWARD], 0, arc->node);
	before->is_on_a_branch = true;
}

/* Walks back from the destination, farthest node first, so the links come out in reverse. */
static bool
collect(struct spf *spf, uint32_t destination, struct path_trace *trace)
{
	heap_t *queue = &spf->tracer->queues[TED_FORWARD];

	node_of(spf, destination)->is_on_a_branch = true;
	heap_push(queue, 0, 0, destination);
	while (queue->count) {
		uint32_t id = heap_pop(queue).item;
		const struct igp_node *node = node_of(spf, id);

		ted_each_arc(arc, spf->snapshot->graph, TED_BACKWARD, id) {
			uint64_t via = node_of(spf, arc->node)->distance[TED_FORWARD] +
				       arc->metric[TED_METRIC_IGP];

			if (via != node->distance[TED_FORWARD] || !is_in_igp(spf, arc))
				continue;
			if (!vec_push(&trace->links, arc->link))
				return false;
			take_link(spf, node, arc, trace);
		}
	}
	return true;
}

enum igp_outcome
igp_nearest(struct path_tracer *tracer, const struct ted_snapshot *snapshot, uint32_t from,
	    struct ted_numbers nodes, uint32_t *nearest)
{
	uint64_t least = UNREACHED;

	for (uint32_t i = 0; i < nodes.count; i++) {
		struct spf spf = { tracer, snapshot, UNREACHED };

		if (!start_run(tracer, snapshot->graph))
			return IGP_NO_MEMORY;
		measure(&spf, (struct path_ends){ from, nodes.items[i] });
		if (spf.shortest <= least)
			*nearest = spf.shortest < least ? nodes.items[i] : TED_AMBIGUOUS;
		least = MIN(least, spf.shortest);
	}
	return least == UNREACHED ? IGP_UNREACHABLE : IGP_REACHED;
}

enum igp_outcome
igp_follow(struct path_tracer *tracer, const struct ted_snapshot *snapshot, struct path_ends ends,
	   struct path_trace *trace)
{
	struct spf spf = { tracer, snapshot, UNREACHED };
	size_t first = trace->links.count;

	if (!start_run(tracer, snapshot->graph))
		return IGP_NO_MEMORY;
	measure(&spf, ends);
	if (spf.shortest == UNREACHED)
		return IGP_UNREACHABLE;
	if (!collect(&spf, ends.destination, trace))
		return IGP_NO_MEMORY;
	for (size_t low = first, high = trace->links.count - 1; low < high; low++, high--) {
		uint32_t link = trace->links.items[low];

		trace->links.items[low] = trace->links.items[high];
		trace->links.items[high] = link;
	}
	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		trace->cost[metric] += node_of(&spf, ends.source)->worst[metric];
	return IGP_REACHED;
}
