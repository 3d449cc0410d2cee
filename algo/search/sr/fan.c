/*
 * A prefix segment spreads over all the shortest paths of its algorithm, on links that the query
 * excludes as well.  It is usable only if every branch meets the query, and it costs what its
 * worst branch does.  One "fan", a search from where the list ends, finds all such segments.
 */
#include "algo/search/sr/sr.h"
#include "ted/labels.h"

struct fan {
	const struct stem *stem;
	struct search *search;
	const struct query *query;
	struct fan_node *nodes;
	const struct ted_estimate *estimate; /* NULL if the fan is not aimed */
	uint32_t root, stamp;
	size_t usable_in_queue;
};

static uint64_t *
worst_at(const struct stem *stem, size_t slot)
{
	return &stem->search->segments->worst.items[slot * stem->query->criterion_count];
}

static void
store(const struct fan *fan, size_t slot, const struct landing *branches)
{
	fan->nodes[slot] = branches->at;
	if (branches->at.is_usable)
		criteria_copy(fan->query, worst_at(fan->stem, slot), branches->cost);
}

const struct fan_node *
fan_node_at(const struct stem *stem, uint32_t node)
{
	const struct fan_node *known = &stem->search->segments->slots.items[node];

	return known->stamp == stem->search->stamp && known->is_settled ? known : NULL;
}

void
fan_landing(const struct stem *stem, uint32_t node, struct landing *landing)
{
	landing->node = node;
	landing->at = stem->search->segments->slots.items[node];
	landing->at.entry = entry_into(stem->query, node, landing->at.entry);
	criteria_copy(stem->query, landing->cost, worst_at(stem, node));
}

void
landing_of_stem(const struct stem *stem, struct landing *landing)
{
	const struct partial *from = &stem->from;

	landing->node = from->node;
	landing->at = (struct fan_node){
		.progress = from->progress,
		.entry = from->entry,
		.index_limit = UINT32_MAX,
		.depth_limit =
			from->segments ? from->depth_limit : sr_head_limit(stem->query, TED_NONE),
		.is_strict = true,
		.is_usable = true,
	};
	criteria_copy(stem->query, landing->cost,
		      partials_cost(stem->search, stem->query, stem->index));
}

/* Takes a turn, if it is open.  Labels cannot choose among entries, so the first counts. */
static bool
take_turn(const struct query *query, uint32_t in, uint32_t out, struct landing *branch)
{
	uint32_t count;
	const struct ted_turn *turn = ted_turns_between(query->graph, in, out, &count);

	if (count == 0 || !turn_is_open(query, turn, in, NULL, out))
		return false;
	criteria_add_turn(query, turn, NULL, branch->cost);
	return progress_take_turn(query, turn, NULL, &branch->at.progress);
}

/* For branches that have crossed the node before the link.  The query must admit it. */
static bool
take_link(const struct stem *stem, const struct ted_arc *arc, bool is_first, struct landing *branch)
{
	const struct query *query = stem->query;

	if (!progress_take_link(query, arc, &branch->at.progress))
		return false;
	criteria_add_link(query, arc, branch->cost);
	if (is_first && stem->from.segments == 0)
		branch->at.depth_limit = sr_head_limit(query, arc->link);
	return corridor_allows(stem->search, query, arc->node, branch->at.progress.leg,
			       branch->cost);
}

static bool
may_take(const struct stem *stem, const struct ted_arc *arc)
{
	return stem->search->corridor[arc->node].stamp == stem->search->corridor_stamp &&
	       query_admits(stem->query, arc);
}

bool
landing_cross(const struct stem *stem, const struct landing *from, const struct ted_arc *arc,
	      struct landing *to)
{
	if (from->at.entry == TED_AMBIGUOUS || !may_take(stem, arc))
		return false;
	to->node = arc->node;
	to->at = from->at;
	to->at.entry = entry_into(stem->query, arc->node, arc->link);
	criteria_copy(stem->query, to->cost, from->cost);
	return (from->at.entry == TED_NONE ||
		take_turn(stem->query, from->at.entry, arc->link, to)) &&
	       take_link(stem, arc, from->node == stem->from.node, to);
}

/* What the link counts for the routers' shortest paths, if they route over it. */
static bool
weigh(const struct query *query, const struct ted_arc *arc, uint32_t *weight)
{
	*weight = query->weights ? query->weights[arc->link] : arc->metric[TED_METRIC_IGP];
	return !(query->weights && *weight == TED_UNSTATED) && !(arc->flags & TED_ARC_NO_IGP) &&
	       ted_state_of(query->snapshot, arc->link) != TED_DOWN;
}

/* Routers need not agree on the shortest paths over a link that counts nothing. */
static bool
has_free_entrance(const struct query *query, uint32_t node)
{
	uint32_t weight;

	if (!query->weights && !query->graph->free_link_count)
		return false;
	ted_each_arc(arc, query->graph, TED_BACKWARD, node)
		if (weigh(query, arc, &weight) && weight == 0)
			return true;
	return false;
}

/* The worst of the branches that reach a node, once they have crossed it towards `out`. */
static bool
cross_node(const struct fan *fan, uint32_t node, uint32_t out, struct landing *onward)
{
	const struct query *query = fan->query;
	const struct fan_node *reached = &fan->nodes[node];

	criteria_copy(query, onward->cost, worst_at(fan->stem, node));
	onward->at.progress = reached->progress;
	if (node == fan->root)
		return reached->entry == TED_NONE || take_turn(query, reached->entry, out, onward);
	if (!query->graph->matrix_count || !query->graph->nodes[node].matrix)
		return true;
	/* Every branch is merged in below, with the wishes that its turn meets. */
	onward->at.progress.unmet = 0;
	ted_each_arc(arc, query->graph, TED_BACKWARD, node) {
		size_t slot = (size_t)query->graph->node_count + arc->link;
		struct landing branch = { .at = fan->nodes[slot] };

		if (branch.at.stamp != fan->stamp || branch.at.distance != reached->distance)
			continue;
		criteria_copy(query, branch.cost, worst_at(fan->stem, slot));
		if (!take_turn(query, arc->link, out, &branch) ||
		    !progress_merge(&onward->at.progress, &branch.at.progress))
			return false;
		criteria_merge(query, onward->cost, branch.cost);
	}
	return true;
}

/* The branches that reach a usable node, continued over one more link. */
static void
continue_branches(const struct fan *fan, uint32_t node, const struct ted_arc *arc,
		  struct landing *branch)
{
	const struct ted_graph *graph = fan->query->graph;
	const struct fan_node *before = &fan->nodes[node];
	uint32_t srgb_size;

	branch->at.depth_limit = before->depth_limit;
	branch->at.is_usable = may_take(fan->stem, arc) &&
			       cross_node(fan, node, arc->link, branch) &&
			       take_link(fan->stem, arc, node == fan->root, branch) &&
			       !has_free_entrance(fan->query, arc->node);
	if (!branch->at.is_usable)
		return;
	srgb_size = ted_block_size(&graph->nodes[node].srgb);
	branch->at.index_limit = MIN(before->index_limit, srgb_size);
	branch->at.is_strict = before->is_strict && ted_takes_part(graph, node, TED_STRICT_SPF);
}

static void
merge_branches(const struct fan *fan, uint32_t node, const struct landing *branch)
{
	struct fan_node *known = &fan->nodes[node];

	known->is_usable = known->is_usable && branch->at.is_usable && sr_may_branch(fan->query) &&
			   progress_merge(&known->progress, &branch->at.progress);
	if (!known->is_usable)
		return;
	known->entry = TED_AMBIGUOUS;
	known->index_limit = MIN(known->index_limit, branch->at.index_limit);
	known->depth_limit = MIN(known->depth_limit, branch->at.depth_limit);
	known->is_strict &= branch->at.is_strict;
	criteria_merge(fan->query, worst_at(fan->stem, node), branch->cost);
}

/*
 * The fan is aimed at the destination, where its usable part lies.  Counting the estimate a
 * little less than the distance makes keys rise along every link, so that a node is settled only
 * after all of its branches have arrived.
 */
static uint64_t
key_of(const struct fan *fan, uint32_t node, uint64_t distance)
{
	return 64 * distance +
	       (fan->estimate ? 63 * ted_at_least(fan->estimate, node, fan->query->ends.destination)
			      : 0);
}

static void
spread_from(struct fan *fan, uint32_t node, bool is_usable)
{
	struct fan_node *nodes = fan->nodes;

	ted_each_arc(arc, fan->query->graph, TED_FORWARD, node) {
		struct fan_node *known = &nodes[arc->node];
		bool is_known = known->stamp == fan->stamp;
		struct landing branch;
		uint64_t distance;
		uint32_t weight;

		if ((is_known && known->is_settled) || !weigh(fan->query, arc, &weight))
			continue;
		distance = nodes[node].distance + weight;
		if (is_known && distance > known->distance)
			continue;
		branch.at = (struct fan_node){ .distance = distance,
					       .stamp = fan->stamp,
					       .entry = arc->link };
		if (is_usable)
			continue_branches(fan, node, arc, &branch);
		if (fan->query->graph->matrix_count)
			store(fan, (size_t)fan->query->graph->node_count + arc->link, &branch);
		fan->usable_in_queue -= is_known && known->is_usable;
		if (is_known && distance == known->distance) {
			merge_branches(fan, arc->node, &branch);
		} else {
			store(fan, arc->node, &branch);
			heap_push(&fan->search->queues[TED_FORWARD],
				  key_of(fan, arc->node, distance), 0, arc->node);
		}
		fan->usable_in_queue += known->is_usable;
	}
}

/*
 * A list that reaches the node as cheaply, and with no more segments than are behind us, can go
 * on from there to wherever this segment could.  That confines most fans to a few nodes.
 */
static bool
is_outdone_at(const struct fan *fan, uint32_t node)
{
	const struct fan_node *reached = &fan->nodes[node];
	struct partial passing = fan->stem->from;

	passing.node = node;
	passing.entry = entry_into(fan->query, node, reached->entry);
	passing.progress = reached->progress;
	return node != fan->query->ends.destination &&
	       partials_beat(fan->search, fan->query, &passing, worst_at(fan->stem, node));
}

/* Pruning only lengthens an algorithm's paths, so the estimates of its metric hold for them. */
static bool
aim(struct fan *fan)
{
	const struct query *query = fan->query;
	enum ted_metric metric = TED_METRIC_IGP;

	if (query->weights) {
		const struct ted_definition *definition =
			ted_definition_of(query->graph, query->graph->nodes[fan->root].origin,
					  query->request->algorithm.number);

		if (!definition || definition->metric >= TED_ARC_METRICS)
			return true;
		metric = definition->metric;
	}
	fan->estimate = ted_estimate_of(query->graph, metric);
	return fan->estimate != NULL;
}

static bool
is_last_label(const struct stem *stem)
{
	return stem->query->request->setup == PATH_SR_MPLS &&
	       stem->from.segments + 1 == stem->from.depth_limit;
}

bool
fan_spread(const struct stem *stem, const struct landing *root, bool is_thorough)
{
	struct segment_memory *memory = stem->search->segments;
	heap_t *queue = &stem->search->queues[TED_FORWARD];
	struct fan fan = { .stem = stem,
			   .search = stem->search,
			   .query = stem->query,
			   .nodes = memory->slots.items,
			   .root = root->node,
			   .stamp = ++stem->search->stamp,
			   .usable_in_queue = 1 };
	uint64_t farthest = 0;

	if (!is_thorough && !aim(&fan))
		return false;
	store(&fan, root->node, root);
	fan.nodes[root->node].stamp = fan.stamp;
	memory->reached.count = queue->count = 0;
	heap_push(queue, 0, 0, root->node);
	/* What lies beyond unusable nodes is unusable too. */
	while (fan.usable_in_queue ||
	       (is_thorough && queue->count && queue->items[0].key <= farthest)) {
		struct heap_entry next = heap_pop(queue);
		struct fan_node *reached = &fan.nodes[next.item];
		bool goes_on = reached->is_usable;

		if (reached->is_settled)
			continue;
		reached->is_settled = true;
		fan.usable_in_queue -= reached->is_usable;
		if (reached->is_usable && next.item != root->node) {
			memory->reached.items[memory->reached.count++] = next.item;
			farthest = next.key;
			goes_on = is_thorough || !is_outdone_at(&fan, next.item);
		}
		if (!is_thorough && next.item == fan.query->ends.destination && is_last_label(stem))
			break;
		spread_from(&fan, next.item, goes_on);
	}
	return true;
}
