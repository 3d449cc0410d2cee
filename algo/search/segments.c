/*
 * The best list of SR segments.  Encoding a path afterwards would not be exact under a limit on
 * the depth, so the search steps by whole segments.
 *
 * A node segment spreads over all of the IGP's shortest paths, on links that the query excludes
 * as well.  It is usable only if every branch meets the query, and it costs what its worst branch
 * does.  One "fan", an IGP search from where the partial path ends, finds all such segments.
 */

#include "algo/search/search.h"
#include "ted/labels.h"

/* Where the head end sets no limit: as many as one PCEP message holds. */
#define DEEPEST_STACK 4000

/* What the IGP's shortest paths from one node do, up to another.  Their costs lie apart. */
struct fan_node {
	uint64_t distance;
	struct progress progress;
	uint32_t stamp;
	uint32_t entry;       /* the last link; TED_AMBIGUOUS if the branches differ in it */
	uint32_t index_limit; /* the smallest SRGB among the routers on the way */
	uint16_t depth_limit;
	bool is_usable; /* every branch meets the query */
	bool is_settled;
};

/* A slot for each node, and then, where there are matrices, for the end of each link. */
struct segment_memory {
	VEC(struct fan_node) slots;
	VEC(uint64_t) worst; /* by slot and criterion */
};

/* Some of a node segment's branches, in the making. */
struct branches {
	struct fan_node at;
	uint64_t worst[QUERY_MAX_CRITERIA];
};

struct fan {
	struct search *search;
	struct fan_node *nodes;
	const struct query *query;
	const struct ted_estimate *estimate;
	struct partial from;
	uint32_t from_index, stamp;
	size_t usable_in_queue;
};

static uint64_t *
worst_at(const struct fan *fan, size_t slot)
{
	return &fan->search->segments->worst.items[slot * fan->query->criterion_count];
}

static void
store_branches(const struct fan *fan, size_t slot, const struct branches *branches)
{
	fan->nodes[slot] = branches->at;
	if (branches->at.is_usable)
		criteria_copy(fan->query, worst_at(fan, slot), branches->worst);
}

/* RFC 8664 section 5.1: the link's MSD, else the node's, else the session's. */
static uint16_t
depth_limit_via(const struct query *query, const struct partial *from, uint32_t link)
{
	uint64_t msd;

	if (from->segments > 0)
		return from->depth_limit;
	if (query->request->ignores_msd)
		return (uint16_t)MIN(query->max_segments, DEEPEST_STACK);
	msd = query->graph->links[link].msd;
	if (msd == TED_NO_MSD)
		msd = path_msd(query->graph, query->request, from->node);
	return (uint16_t)MIN(MIN(msd, query->max_segments), DEEPEST_STACK);
}

/* First the destination's address family, then the protection that was asked for. */
static int
merit_of(const struct query *query, struct ted_sid sid)
{
	const struct path_request *request = query->request;
	uint8_t family = request->destination.addr.family == ADDR_IPV6 ? ADDR_IPV6 : ADDR_IPV4;

	return 2 * (sid.family == family) + (sid.is_protected == request->prefers_protection);
}

static bool
is_better_sid(const struct query *query, struct ted_sid sid, struct ted_sid chosen)
{
	return chosen.kind == TED_SID_NONE || merit_of(query, sid) > merit_of(query, chosen);
}

/* RFC 9488 section 5 */
static bool
admits_protection(const struct path_request *request, bool is_protected)
{
	return !request->enforces_protection || is_protected == request->prefers_protection;
}

/* Takes a turn, if it is open.  Labels cannot choose among entries, so the first counts. */
static bool
take_turn(const struct query *query, uint32_t in, uint32_t out, uint64_t *cost,
	  struct progress *progress)
{
	uint32_t count;
	const struct ted_turn *turn = ted_turns_between(query->graph, in, out, &count);

	if (count == 0 || !turn_is_open(query, turn, in, NULL, out))
		return false;
	criteria_add_turn(query, turn, NULL, cost);
	return progress_take_turn(query, turn, NULL, progress);
}

static bool
offer_segment(const struct fan *fan, struct partial *next, const uint64_t *cost)
{
	bool needs_more = next->node != fan->query->ends.destination;

	next->parent = fan->from_index;
	next->segments = fan->from.segments + 1;
	next->adjacencies = (uint16_t)(fan->from.adjacencies + (next->step.link != TED_NONE));
	return next->segments + needs_more > next->depth_limit ||
	       partials_offer(fan->search, fan->query, next, cost);
}

static bool
offer_adjacency(const struct fan *fan, const struct ted_arc *arc)
{
	const struct ted_graph *graph = fan->query->graph;
	const struct ted_link *link = &graph->links[arc->link];
	struct partial next = { .node = arc->node,
				.step.link = arc->link,
				.progress = fan->from.progress,
				.entry = entry_into(fan->query, arc->node, arc->link) };
	uint64_t cost[QUERY_MAX_CRITERIA] = { 0 };
	struct ted_sid sid = { 0 };

	for (uint32_t i = 0; i < link->sid_count; i++)
		if (admits_protection(fan->query->request, link->sids[i].is_protected) &&
		    is_better_sid(fan->query, link->sids[i], sid))
			sid = link->sids[i];
	if (sid.kind == TED_SID_NONE || !query_admits(fan->query, arc))
		return true;
	next.step.label = ted_sid_label(&graph->nodes[link->source], sid);
	next.depth_limit = depth_limit_via(fan->query, &fan->from, arc->link);
	criteria_copy(fan->query, cost, partials_cost(fan->search, fan->query, fan->from_index));
	criteria_add_link(fan->query, arc, cost);
	if (fan->from.entry != TED_NONE &&
	    !take_turn(fan->query, fan->from.entry, arc->link, cost, &next.progress))
		return true;
	return !progress_take_link(fan->query, arc, &next.progress) ||
	       offer_segment(fan, &next, cost);
}

static bool
offer_node_segment(const struct fan *fan, uint32_t node)
{
	const struct ted_graph *graph = fan->query->graph;
	const struct fan_node *reached = &fan->nodes[node];
	struct partial next = { .node = node,
				.step.link = TED_NONE,
				.progress = reached->progress,
				.depth_limit = reached->depth_limit };
	struct ted_sid sid = { 0 };

	for (uint32_t i = 0; i < graph->nodes[node].sid_count; i++) {
		const struct ted_node_sid *candidate = &graph->nodes[node].sids[i];

		/* Every router on the way swaps the label, and needs the index in its SRGB. */
		if ((candidate->sid.kind == TED_SID_LABEL ||
		     candidate->sid.value < reached->index_limit) &&
		    is_better_sid(fan->query, candidate->sid, sid)) {
			sid = candidate->sid;
			next.step.sid = candidate;
		}
	}
	/* The next segment must know by which port its packets arrive. */
	next.entry = entry_into(fan->query, node, reached->entry);
	if (sid.kind == TED_SID_NONE || next.entry == TED_AMBIGUOUS)
		return true;
	next.step.label = ted_sid_label(&graph->nodes[fan->from.node], sid);
	/* The label can be another node's absolute SID at this router. */
	if (ted_node_sid_by_label(&graph->networks[graph->nodes[node].network],
				  &graph->nodes[fan->from.node], next.step.label)
		    ->node != node)
		return true;
	return offer_segment(fan, &next, worst_at(fan, node));
}

static bool
is_in_igp(const struct query *query, const struct ted_arc *arc)
{
	return !(arc->flags & TED_ARC_NO_IGP) &&
	       ted_state_of(query->snapshot, arc->link) != TED_DOWN;
}

/* Routers need not agree on the shortest paths over a link of IGP metric zero. */
static bool
has_free_entrance(const struct query *query, uint32_t node)
{
	ted_each_arc(arc, query->graph, TED_BACKWARD, node)
		if (arc->metric[TED_METRIC_IGP] == 0 && is_in_igp(query, arc))
			return true;
	return false;
}

/* The worst of the branches that reach a node, once they have crossed it towards `out`. */
static bool
cross_node(const struct fan *fan, uint32_t node, uint32_t out, struct branches *onward)
{
	const struct query *query = fan->query;
	const struct fan_node *reached = &fan->nodes[node];

	criteria_copy(query, onward->worst, worst_at(fan, node));
	onward->at.progress = reached->progress;
	if (node == fan->from.node)
		return fan->from.entry == TED_NONE ||
		       take_turn(query, fan->from.entry, out, onward->worst, &onward->at.progress);
	if (!query->graph->matrix_count || !query->graph->nodes[node].matrix)
		return true;
	/* Every branch is merged in below, with the wishes that its turn meets. */
	onward->at.progress.unmet = 0;
	ted_each_arc(arc, query->graph, TED_BACKWARD, node) {
		size_t slot = (size_t)query->graph->node_count + arc->link;
		struct branches branch = { .at = fan->nodes[slot] };

		if (branch.at.stamp != fan->stamp || branch.at.distance != reached->distance)
			continue;
		criteria_copy(query, branch.worst, worst_at(fan, slot));
		if (!take_turn(query, arc->link, out, branch.worst, &branch.at.progress) ||
		    !progress_merge(&onward->at.progress, &branch.at.progress))
			return false;
		criteria_merge(query, onward->worst, branch.worst);
	}
	return true;
}

/* The branches that reach a usable node, continued over one more link. */
static void
continue_branches(const struct fan *fan, uint32_t node, const struct ted_arc *arc,
		  struct branches *branch)
{
	const struct query *query = fan->query;
	const struct fan_node *before = &fan->nodes[node];
	uint32_t srgb_size;

	if (fan->search->corridor[arc->node].stamp != fan->search->corridor_stamp ||
	    !query_admits(query, arc) || !cross_node(fan, node, arc->link, branch) ||
	    !progress_take_link(query, arc, &branch->at.progress))
		return;
	criteria_add_link(query, arc, branch->worst);
	branch->at.is_usable = corridor_allows(fan->search, query, arc->node,
					       branch->at.progress.leg, branch->worst) &&
			       !has_free_entrance(query, arc->node);
	if (!branch->at.is_usable)
		return;
	srgb_size = ted_block_size(&query->graph->nodes[node].srgb);
	branch->at.index_limit = MIN(before->index_limit, srgb_size);
	branch->at.depth_limit = node == fan->from.node
					 ? depth_limit_via(query, &fan->from, arc->link)
					 : before->depth_limit;
}

/* Bandwidth is booked on one path, and a detour is one, so neither may be spread. */
static void
merge_branches(const struct fan *fan, uint32_t node, const struct branches *branch)
{
	struct fan_node *known = &fan->nodes[node];

	known->is_usable = known->is_usable && branch->at.is_usable && !fan->query->bandwidth &&
			   !fan->query->extras.detour &&
			   progress_merge(&known->progress, &branch->at.progress);
	if (!known->is_usable)
		return;
	known->entry = TED_AMBIGUOUS;
	known->index_limit = MIN(known->index_limit, branch->at.index_limit);
	known->depth_limit = MIN(known->depth_limit, branch->at.depth_limit);
	criteria_merge(fan->query, worst_at(fan, node), branch->worst);
}

/*
 * The fan is aimed at the destination, where its usable part lies.  Counting the estimate a
 * little less than the distance makes keys rise along every link, so that a node is settled only
 * after all of its branches have arrived.
 */
static void
enqueue(const struct fan *fan, uint32_t node, uint64_t distance)
{
	uint64_t ahead = ted_at_least(fan->estimate, node, fan->query->ends.destination);

	heap_push(&fan->search->queues[TED_FORWARD], 64 * distance + 63 * ahead, 0, node);
}

static void
spread_from(struct fan *fan, uint32_t node)
{
	struct fan_node *nodes = fan->nodes;

	ted_each_arc(arc, fan->query->graph, TED_FORWARD, node) {
		struct fan_node *known = &nodes[arc->node];
		uint64_t distance = nodes[node].distance + arc->metric[TED_METRIC_IGP];
		bool is_known = known->stamp == fan->stamp;
		struct branches branch;

		if ((is_known && (known->is_settled || distance > known->distance)) ||
		    !is_in_igp(fan->query, arc))
			continue;
		branch.at = (struct fan_node){ .distance = distance,
					       .stamp = fan->stamp,
					       .entry = arc->link };
		if (nodes[node].is_usable)
			continue_branches(fan, node, arc, &branch);
		if (fan->query->graph->matrix_count)
			store_branches(fan, (size_t)fan->query->graph->node_count + arc->link,
				       &branch);
		fan->usable_in_queue -= is_known && known->is_usable;
		if (is_known && distance == known->distance) {
			merge_branches(fan, arc->node, &branch);
		} else {
			store_branches(fan, arc->node, &branch);
			enqueue(fan, arc->node, distance);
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
	struct partial passing = fan->from;

	passing.node = node;
	passing.entry = entry_into(fan->query, node, reached->entry);
	passing.progress = reached->progress;
	return partials_beat(fan->search, fan->query, &passing, worst_at(fan, node));
}

static bool
offer_node_segments(struct fan *fan)
{
	heap_t *queue = &fan->search->queues[TED_FORWARD];
	struct fan_node *root = &fan->nodes[fan->from.node];
	bool is_last = fan->from.segments + 1 == fan->from.depth_limit;

	*root = (struct fan_node){ .stamp = fan->stamp,
				   .progress = fan->from.progress,
				   .index_limit = UINT32_MAX,
				   .is_usable = true };
	criteria_copy(fan->query, worst_at(fan, fan->from.node),
		      partials_cost(fan->search, fan->query, fan->from_index));
	queue->count = 0;
	enqueue(fan, fan->from.node, 0);
	/* What lies beyond unusable nodes is unusable too. */
	for (fan->usable_in_queue = 1; fan->usable_in_queue > 0;) {
		uint32_t node = heap_pop(queue).item;
		struct fan_node *reached = &fan->nodes[node];

		if (reached->is_settled)
			continue;
		reached->is_settled = true;
		fan->usable_in_queue -= reached->is_usable;
		if (reached->is_usable && reached != root && is_outdone_at(fan, node))
			reached->is_usable = false;
		if (reached->is_usable && reached != root && !offer_node_segment(fan, node))
			return false;
		if (is_last && node == fan->query->ends.destination)
			break;
		spread_from(fan, node);
	}
	return true;
}

static bool
extend_by_segments(struct search *search, const struct query *query, uint32_t index)
{
	struct fan fan = {
		.search = search,
		.nodes = search->segments->slots.items,
		.query = query,
		.estimate = ted_estimate_of(query->graph, TED_METRIC_IGP),
		.from = search->partials.items[index],
		.from_index = index,
		.stamp = ++search->stamp,
	};

	if (!fan.estimate ||
	    (admits_protection(query->request, true) && !offer_node_segments(&fan)))
		return false;
	ted_each_arc(arc, query->graph, TED_FORWARD, fan.from.node)
		if (!offer_adjacency(&fan, arc))
			return false;
	return true;
}

static bool
make_room(struct search *search, const struct query *query)
{
	const struct ted_graph *graph = query->graph;
	size_t slots = (size_t)graph->node_count + (graph->matrix_count ? graph->link_count : 0);
	struct segment_memory *memory = search->segments;

	if (!memory)
		memory = search->segments = calloc(1, sizeof(*memory));
	if (!memory || !vec_reserve(&memory->slots, slots) ||
	    !vec_reserve(&memory->worst, slots * query->criterion_count))
		return false;
	while (memory->slots.count < slots)
		memory->slots.items[memory->slots.count++].stamp = 0;
	return true;
}

void
segment_memory_free(struct segment_memory *memory)
{
	if (!memory)
		return;
	vec_free(&memory->slots);
	vec_free(&memory->worst);
	free(memory);
}

enum search_status
search_segments(struct search *search, const struct query *query, uint64_t limit)
{
	enum search_status status;

	if (!make_room(search, query))
		return SEARCH_TOO_LARGE;
	status = corridor_lay(search, query, limit);
	return status == SEARCH_FOUND ? partials_run(search, query, extend_by_segments) : status;
}
