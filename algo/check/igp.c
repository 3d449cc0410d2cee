/*
 * What routers do with a packet for a prefix: each sends it over every link that brings it nearer
 * to an owner.  The graph's ruler gives those distances for the IGP, unless a link on the way is
 * down; else a search from the owners does.
 */
#include <string.h>

#include "algo/check/walk.h"
#include "ted/estimate_ruler.h"

struct igp_node {
	uint32_t stamp; /* of the walk that has given it a place */
	uint32_t place;
};

struct igp_distance {
	uint64_t to_owner;
	uint32_t stamp;
	bool is_owner;
};

struct igp_memory {
	uint32_t stamp;
	VEC(struct igp_node) nodes;
	VEC(struct igp_distance) distances;
	VEC(struct stand) places; /* the nodes on the branches */
	VEC(uint32_t) arrived;    /* those places that are owners */
	heap_t queue;
	struct ted_ruler ruler;
};

struct spf {
	struct walk *walk;
	struct igp_memory *memory;
	struct ted_numbers owners;
	const uint32_t *weights; /* of a flexible algorithm */
	unsigned metric; /* whose ruler never overrates a distance; TED_NONE if there is none */
	uint32_t search; /* the stamp of the distances; 0 while the ruler gives them */
};

void
path_tracer_free(struct path_tracer *tracer)
{
	struct igp_memory *memory = tracer->igp;

	if (memory) {
		vec_free(&memory->nodes);
		vec_free(&memory->distances);
		vec_free(&memory->places);
		vec_free(&memory->arrived);
		vec_free(&memory->queue);
		ted_ruler_free(&memory->ruler);
		free(memory);
	}
	vec_free(&tracer->arrivals);
	vec_free(&tracer->stands);
	*tracer = (struct path_tracer){ 0 };
}

static struct igp_memory *
ready_memory(struct path_tracer *tracer, const struct ted_graph *graph)
{
	struct igp_memory *memory = tracer->igp;
	size_t count = graph->node_count;

	if (!memory)
		memory = tracer->igp = calloc(1, sizeof(*memory));
	if (!memory || !vec_reserve(&memory->queue, count + graph->link_count))
		return NULL;
	if (count > memory->nodes.count || memory->stamp > UINT32_MAX / 2) {
		if (!vec_reserve(&memory->nodes, count) || !vec_reserve(&memory->distances, count))
			return NULL;
		memset(memory->nodes.items, 0, count * sizeof(*memory->nodes.items));
		memset(memory->distances.items, 0, count * sizeof(*memory->distances.items));
		memory->nodes.count = count;
		memory->stamp = 0;
	}
	return memory;
}

/* TED_FAR if the algorithm never routes over the link. */
static uint64_t
weight_of(const struct spf *spf, const struct ted_arc *arc)
{
	if (arc->flags & TED_ARC_NO_IGP ||
	    (spf->weights && spf->weights[arc->link] == TED_UNSTATED))
		return TED_FAR;
	return spf->weights ? spf->weights[arc->link] : arc->metric[TED_METRIC_IGP];
}

static bool
is_down(const struct spf *spf, const struct ted_arc *arc)
{
	return ted_state_of(spf->walk->snapshot, arc->link) == TED_DOWN;
}

static inline uint64_t
distance_of(const struct spf *spf, uint32_t node)
{
	const struct igp_distance *known = &spf->memory->distances.items[node];

	if (!spf->search)
		return ted_ruler_read(&spf->memory->ruler, node);
	return known->stamp == spf->search ? known->to_owner : TED_FAR;
}

static bool
is_owner(const struct spf *spf, uint32_t node)
{
	return spf->search ? spf->memory->distances.items[node].is_owner
			   : node == spf->owners.items[0];
}

static uint64_t
promise_of(const struct spf *spf, uint32_t node)
{
	return distance_of(spf, node) +
	       (spf->metric == TED_NONE ? 0 : ted_ruler_read(&spf->memory->ruler, node));
}

static void
reach(const struct spf *spf, uint32_t node, uint64_t distance, bool owns)
{
	if (distance >= distance_of(spf, node))
		return;
	spf->memory->distances.items[node] = (struct igp_distance){ distance, spf->search, owns };
	heap_push(&spf->memory->queue, promise_of(spf, node), 0, node);
}

/* The distance of the farthest node that has packets, as far as it is known. */
static uint64_t
horizon(const struct spf *spf)
{
	const struct walk *walk = spf->walk;
	uint64_t farthest = distance_of(spf, walk->at);

	for (size_t i = 0; walk->is_split && i < walk->tracer->stands.count; i++) {
		uint64_t distance = distance_of(spf, walk->tracer->stands.items[i].node);

		farthest = MAX(farthest, distance);
	}
	return farthest;
}

/* A* from the owners, until every node on a shortest path of the packets has its distance. */
static bool
measure(struct spf *spf)
{
	const struct walk *walk = spf->walk;
	heap_t *queue = &spf->memory->queue;

	if (walk->is_split)
		spf->metric = TED_NONE;
	if (spf->metric != TED_NONE &&
	    !ted_ruler_aim(&spf->memory->ruler, walk->graph, spf->metric, TED_FORWARD, walk->at))
		return false;
	spf->search = ++spf->memory->stamp;
	queue->count = 0;
	for (uint32_t i = 0; i < spf->owners.count; i++)
		reach(spf, spf->owners.items[i], 0, true);
	while (queue->count && queue->items[0].key <= MIN(horizon(spf), TED_FAR - 1)) {
		struct heap_entry next = heap_pop(queue);
		uint64_t distance = distance_of(spf, next.item);

		if (next.key != promise_of(spf, next.item))
			continue;
		ted_each_arc(arc, walk->graph, TED_BACKWARD, next.item)
			if (!is_down(spf, arc))
				reach(spf, arc->node, distance + weight_of(spf, arc), false);
	}
	return true;
}

/* Brings packets to a node, where they join any that other branches have brought. */
static bool
bring(const struct spf *spf, const struct stand *packets, uint64_t distance)
{
	struct igp_memory *memory = spf->memory;
	struct igp_node *node = &memory->nodes.items[packets->node];

	if (node->stamp == memory->stamp) {
		uint64_t *worst = memory->places.items[node->place].cost;

		for (unsigned metric = 0; metric < TED_METRICS; metric++)
			worst[metric] = MAX(worst[metric], packets->cost[metric]);
		return true;
	}
	*node = (struct igp_node){ memory->stamp, (uint32_t)memory->places.count };
	heap_push(&memory->queue, TED_FAR - distance, 0, node->place);
	return vec_push(&memory->places, *packets);
}

static enum igp_outcome
forward_from(const struct spf *spf, uint32_t place, uint64_t distance)
{
	struct walk *walk = spf->walk;
	size_t before = walk->trace->links.count;

	ted_each_arc(arc, walk->graph, TED_FORWARD, spf->memory->places.items[place].node) {
		uint64_t weight = weight_of(spf, arc);
		struct stand packets;

		if (weight > distance || distance_of(spf, arc->node) != distance - weight)
			continue;
		if (is_down(spf, arc)) {
			if (spf->search)
				continue;
			return IGP_UNREACHABLE;
		}
		packets.node = arc->node;
		for (unsigned metric = 0; metric < TED_METRICS; metric++)
			packets.cost[metric] = spf->memory->places.items[place].cost[metric] +
					       walk_metric(walk->graph, arc, metric);
		walk->is_uncertain |= weight == 0;
		if (!vec_push(&walk->trace->links, arc->link) ||
		    !bring(spf, &packets, distance - weight))
			return IGP_NO_MEMORY;
	}
	walk->trace->has_branches |= walk->trace->links.count > before + 1;
	return walk->trace->links.count > before ? IGP_REACHED : IGP_UNREACHABLE;
}

static enum igp_outcome
set_out(const struct spf *spf)
{
	const struct walk *walk = spf->walk;
	struct stand only = { .node = walk->at };
	const struct stand *stands = walk->is_split ? walk->tracer->stands.items : &only;
	size_t count = walk->is_split ? walk->tracer->stands.count : 1;

	memcpy(only.cost, walk->trace->cost, sizeof(only.cost));
	spf->memory->stamp++;
	spf->memory->places.count = spf->memory->arrived.count = spf->memory->queue.count = 0;
	for (size_t i = 0; i < count; i++) {
		uint64_t distance = distance_of(spf, stands[i].node);

		if (distance >= TED_FAR)
			return IGP_UNREACHABLE;
		if (!bring(spf, &stands[i], distance))
			return IGP_NO_MEMORY;
	}
	return IGP_REACHED;
}

static enum igp_outcome
arrive(const struct spf *spf)
{
	struct walk *walk = spf->walk;

	walk->tracer->stands.count = 0;
	memset(walk->trace->cost, 0, sizeof(walk->trace->cost));
	vec_each(place, &spf->memory->arrived) {
		const struct stand *stand = &spf->memory->places.items[*place];

		for (unsigned metric = 0; metric < TED_METRICS; metric++)
			walk->trace->cost[metric] =
				MAX(walk->trace->cost[metric], stand->cost[metric]);
		walk->at = stand->node;
		if (!vec_push(&walk->tracer->stands, *stand))
			return IGP_NO_MEMORY;
	}
	walk->is_split = walk->tracer->stands.count > 1;
	return IGP_REACHED;
}

/* The farthest node goes first, so that all its branches are in.  A failure leaves no trace. */
static enum igp_outcome
forward(const struct spf *spf)
{
	struct path_trace *trace = spf->walk->trace;
	struct igp_memory *memory = spf->memory;
	size_t link_count = trace->links.count;
	bool had_branches = trace->has_branches;
	enum igp_outcome outcome = set_out(spf);

	spf->walk->is_uncertain = false;
	while (outcome == IGP_REACHED && memory->queue.count) {
		struct heap_entry next = heap_pop(&memory->queue);

		if (!is_owner(spf, memory->places.items[next.item].node))
			outcome = forward_from(spf, next.item, TED_FAR - next.key);
		else if (!vec_push(&memory->arrived, next.item))
			outcome = IGP_NO_MEMORY;
	}
	if (outcome == IGP_REACHED)
		return arrive(spf);
	trace->links.count = link_count;
	trace->has_branches = had_branches;
	return outcome;
}

static bool
choose_algorithm(struct spf *spf, uint8_t number)
{
	const struct ted_graph *graph = spf->walk->graph;
	const struct ted_definition *definition;

	if (number <= TED_STRICT_SPF)
		return true;
	definition = ted_definition_of(graph, graph->nodes[spf->walk->at].origin, number);
	if (!definition)
		return false;
	spf->weights = ted_algorithm_of(graph, number)->weights;
	spf->metric = definition->metric < TED_ARC_METRICS ? definition->metric : TED_NONE;
	return true;
}

enum igp_outcome
igp_follow(struct walk *walk, uint8_t algorithm, struct ted_numbers owners)
{
	struct spf spf = { .walk = walk,
			   .memory = ready_memory(walk->tracer, walk->graph),
			   .owners = owners,
			   .metric = TED_ROUTED_IGP };

	if (!spf.memory)
		return IGP_NO_MEMORY;
	if (!choose_algorithm(&spf, algorithm))
		return IGP_UNREACHABLE;
	if (!spf.weights && owners.count == 1) {
		enum igp_outcome outcome = IGP_UNREACHABLE;

		if (!ted_ruler_aim(&spf.memory->ruler, walk->graph, TED_ROUTED_IGP, TED_BACKWARD,
				   owners.items[0]))
			return IGP_NO_MEMORY;
		if (spf.memory->ruler.is_exact)
			outcome = forward(&spf);
		if (outcome != IGP_UNREACHABLE)
			return outcome;
	}
	return measure(&spf) ? forward(&spf) : IGP_NO_MEMORY;
}
