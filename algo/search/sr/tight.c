/*
 * The shortest label stack that costs no more than the cheapest path.
 *
 * Every branch of such a stack is a cheapest path, so it stays among the "spots" and "ways" that
 * those paths make up.  Stacks are built backward from the destination.  A ruler tells where the
 * IGP takes a node segment, so only the links of those spots are ever read.
 *
 * Few spots need a ruler.  If all paths to one spot pass another that ends a stack as short, then
 * whatever segment leads to the first has a part that leads to the second, and the first is
 * skipped.  On a single path that is greedy encoding.  Whatever is out of the ordinary, such as a
 * router without a SID or a failure that bends the IGP, is left to the general search.
 */
#include "algo/search/sr/sr.h"
#include "ted/labels.h"

/* A stack's rank: its labels, and then how many of them are adjacencies. */
#define RANK_LABEL ((uint64_t)1 << 32)
#define RANK_NONE UINT64_MAX

/* Until a path is known there may be none, and a search from one end would be slow to tell. */
#define MOST_SPOTS_ON_TRUST 1024

/* Spots come after those that lead to them; the first is the source. */
struct spot {
	uint32_t node;
	uint32_t ways;      /* the first of those that enter it, or TED_NONE */
	uint32_t dominator; /* the last spot that all paths to it pass */

	/* The best stack from here, by its top label: a link, or else the SID of spot `next`. */
	uint64_t rank;
	uint32_t next, link;
	const struct ted_node_sid *sid; /* its own, once a segment may end here */

	uint32_t aim;       /* the spot at which the ruler aimed when this was last touched */
	uint32_t good_ways; /* that begin the IGP's way there, and all go on among the spots */
};

struct way {
	uint32_t from, link, next;
};

struct tight {
	struct search *search;
	const struct query *query;
	struct segment_memory *memory;
	struct spot *spots;
	uint32_t stamp;
	uint64_t limit; /* the cheapest path costs no more */
	bool has_path;
};

static bool
is_ordinary(const struct query *query)
{
	return query->request->setup == PATH_SR_MPLS && query->criterion_count == 1 &&
	       criterion_is_in_arcs(&query->criteria[0]) && !query->is_guided &&
	       !query->scarce_count && !query->weights && !query->graph->matrix_count &&
	       !query->graph->free_link_count && sr_admits_protection(query->request, true);
}

/* Here and below, false means that the short cut does not apply. */
static bool
leave_spot(struct tight *tight, uint32_t node, uint64_t so_far)
{
	struct search *search = tight->search;
	struct segment_memory *memory = tight->memory;
	enum ted_metric metric = tight->query->criteria[0].metric;

	ted_each_arc(arc, tight->query->graph, TED_FORWARD, node) {
		struct visit *visit = &search->visits[TED_FORWARD][arc->node];
		uint64_t cost = so_far + arc->metric[metric], whole;
		struct way way = { (uint32_t)memory->spots.count - 1, arc->link, TED_NONE };

		if (cost > tight->limit || (visit->stamp == tight->stamp && cost > visit->cost))
			continue;
		whole = cost + ted_ruler_read(&memory->to_destination, arc->node);
		if (whole > tight->limit || !query_admits(tight->query, arc))
			continue;
		if (visit->stamp == tight->stamp && cost == visit->cost)
			way.next = visit->link;
		else
			heap_push(&search->queues[TED_FORWARD], whole, (uint32_t)cost, arc->node);
		*visit = (struct visit){ cost, tight->stamp, (uint32_t)memory->ways.count };
		if (arc->node == tight->query->ends.destination) {
			tight->limit = cost;
			tight->has_path = true;
		}
		if (cost == so_far || !vec_push(&memory->ways, way))
			return false;
	}
	return true;
}

static uint32_t
dominator_of(const struct segment_memory *memory, uint32_t ways)
{
	const struct spot *spots = memory->spots.items;
	uint32_t common = ways == TED_NONE ? 0 : memory->ways.items[ways].from;

	for (; ways != TED_NONE; ways = memory->ways.items[ways].next) {
		uint32_t other = memory->ways.items[ways].from;

		while (common != other)
			if (common > other)
				common = spots[common].dominator;
			else
				other = spots[other].dominator;
	}
	return common;
}

/* A* that keeps every tie.  Among equal promises the nearer goes first, so the destination last. */
static bool
find_spots(struct tight *tight)
{
	const struct query *query = tight->query;
	struct segment_memory *memory = tight->memory;
	struct visit *visits = tight->search->visits[TED_FORWARD];
	heap_t *queue = &tight->search->queues[TED_FORWARD];

	if (!ted_ruler_aim(&memory->to_destination, query->graph, query->criteria[0].metric,
			   TED_BACKWARD, query->ends.destination))
		return false;
	memory->spots.count = memory->ways.count = queue->count = 0;
	visits[query->ends.source] = (struct visit){ 0, tight->stamp, TED_NONE };
	heap_push(queue, 0, 0, query->ends.source);
	while (queue->count) {
		struct heap_entry next = heap_pop(queue);
		struct visit visit = visits[next.item];

		if (next.rank != visit.cost)
			continue;
		if (!vec_push(&memory->spots,
			      (struct spot){ .node = next.item,
					     .ways = visit.link,
					     .dominator = dominator_of(memory, visit.link),
					     .rank = RANK_NONE }))
			return false;
		tight->spots = memory->spots.items;
		/* What still waits could get here over a link that costs nothing. */
		if (next.item == query->ends.destination)
			return queue->count == 0 || queue->items[0].key > visit.cost;
		if ((!tight->has_path && memory->spots.count > MOST_SPOTS_ON_TRUST) ||
		    !leave_spot(tight, next.item, visit.cost))
			return false;
	}
	return false;
}

/* Whether the link begins a shortest way to where the ruler aims, from a node that far. */
static bool
is_on_course(struct ted_ruler *ruler, const struct ted_arc *arc, uint64_t distance)
{
	return arc->metric[TED_METRIC_IGP] <= distance && !(arc->flags & TED_ARC_NO_IGP) &&
	       ted_ruler_read(ruler, arc->node) == distance - arc->metric[TED_METRIC_IGP];
}

/* The ruler counts links that are down.  Whether some branch that begins with this one has none. */
static bool
is_alive(const struct tight *tight, const struct ted_arc *first)
{
	struct ted_ruler *ruler = &tight->memory->to_segment_end;

	while (first && ted_state_of(tight->query->snapshot, first->link) != TED_DOWN) {
		uint32_t node = first->node;
		uint64_t distance = ted_ruler_read(ruler, node);

		if (distance == 0)
			return true;
		first = NULL;
		ted_each_arc(arc, tight->query->graph, TED_FORWARD, node)
			if (!first && is_on_course(ruler, arc, distance) &&
			    ted_state_of(tight->query->snapshot, arc->link) != TED_DOWN)
				first = arc;
	}
	return false;
}

enum verdict {
	SEGMENT_GOOD,
	SEGMENT_BAD,
	SEGMENT_UNSURE,
};

/* The segment is good if all of the IGP's next hops are good ways. */
static enum verdict
judge(const struct tight *tight, const struct spot *spot)
{
	struct ted_ruler *ruler = &tight->memory->to_segment_end;
	const struct query *query = tight->query;
	bool has_failures = query->snapshot->state_changes > 0;
	uint64_t distance = ted_ruler_read(ruler, spot->node);
	uint32_t hops = 0, alive = 0;

	if ((spot->good_ways > 1 && !sr_may_branch(query)) || (!spot->good_ways && !has_failures))
		return SEGMENT_BAD;
	ted_each_arc(arc, query->graph, TED_FORWARD, spot->node)
		hops += is_on_course(ruler, arc, distance);
	if (hops && hops == spot->good_ways)
		return SEGMENT_GOOD;
	if (!has_failures)
		return SEGMENT_BAD;
	ted_each_arc(arc, query->graph, TED_FORWARD, spot->node)
		alive += is_on_course(ruler, arc, distance) && is_alive(tight, arc);
	return alive > spot->good_ways ? SEGMENT_BAD : SEGMENT_UNSURE;
}

static void
propose(const struct tight *tight, uint32_t from, uint32_t to, uint32_t link)
{
	struct spot *spot = &tight->spots[from];
	uint64_t rank = tight->spots[to].rank + RANK_LABEL + (link != TED_NONE);

	if (rank < spot->rank) {
		spot->rank = rank;
		spot->next = to;
		spot->link = link;
	}
}

/* Counts the ways into a spot whose segment is good.  Returns the earliest spot that they leave. */
static uint32_t
touch_spots_before(const struct tight *tight, uint32_t good, uint32_t aim)
{
	struct ted_ruler *ruler = &tight->memory->to_segment_end;
	const struct way *ways = tight->memory->ways.items;
	uint32_t earliest = good;

	for (uint32_t way = tight->spots[good].ways; way != TED_NONE; way = ways[way].next) {
		struct spot *before = &tight->spots[ways[way].from];

		if (before->aim != aim)
			before->good_ways = 0;
		before->aim = aim;
		before->good_ways +=
			is_on_course(ruler, ted_link_arc(tight->query->graph, ways[way].link),
				     ted_ruler_read(ruler, before->node));
		earliest = MIN(earliest, ways[way].from);
	}
	return earliest;
}

/* Whether every router among the spots has a label for it. */
static bool
is_known_to_all(const struct tight *tight, const struct ted_node_sid *sid)
{
	const struct ted_graph *graph = tight->query->graph;

	if (sid->algorithm != TED_SPF)
		return false;
	if (sid->sid.kind == TED_SID_LABEL || sid->sid.value < graph->smallest_srgb)
		return true;
	vec_each(spot, &tight->memory->spots)
		if (sid->sid.value >= ted_block_size(&graph->nodes[spot->node].srgb))
			return false;
	return true;
}

static bool
propose_node_segments(const struct tight *tight, uint32_t end)
{
	static const struct fan_node anywhere = { .index_limit = UINT32_MAX, .is_strict = true };
	struct ted_ruler *ruler = &tight->memory->to_segment_end;
	struct spot *spots = tight->spots;
	uint32_t earliest;

	spots[end].sid = mpls_node_sid(tight->query, spots[end].node, &anywhere);
	if (!spots[end].sid || !is_known_to_all(tight, spots[end].sid) ||
	    !ted_ruler_aim(ruler, tight->query->graph, TED_ROUTED_IGP, TED_BACKWARD,
			   spots[end].node) ||
	    !ruler->is_exact)
		return false;
	earliest = touch_spots_before(tight, end, end);
	for (uint32_t spot = end; spot-- > earliest;) {
		enum verdict verdict =
			spots[spot].aim == end ? judge(tight, &spots[spot]) : SEGMENT_BAD;
		uint32_t touched;

		if (verdict == SEGMENT_UNSURE)
			return false;
		if (verdict == SEGMENT_BAD)
			continue;
		propose(tight, spot, end, TED_NONE);
		touched = touch_spots_before(tight, spot, end);
		earliest = MIN(earliest, touched);
	}
	return true;
}

static void
propose_adjacencies(const struct tight *tight, uint32_t end)
{
	const struct way *ways = tight->memory->ways.items;
	uint64_t rank = tight->spots[end].rank + RANK_LABEL + 1;

	for (uint32_t way = tight->spots[end].ways; way != TED_NONE; way = ways[way].next)
		if (rank < tight->spots[ways[way].from].rank &&
		    mpls_adjacency_sid(tight->query, ways[way].link))
			propose(tight, ways[way].from, end, ways[way].link);
}

static bool
rank_spots(const struct tight *tight)
{
	struct spot *spots = tight->spots;
	uint32_t last = (uint32_t)tight->memory->spots.count - 1;

	spots[last].rank = 0;
	for (uint32_t end = last; end > 0; end--) {
		uint64_t rank = spots[end].rank;

		if (rank == RANK_NONE || rank + RANK_LABEL >= spots[0].rank ||
		    spots[spots[end].dominator].rank <= rank)
			continue;
		if (!propose_node_segments(tight, end))
			return false;
		propose_adjacencies(tight, end);
	}
	return spots[0].rank != RANK_NONE;
}

static bool
fits_head_end(const struct tight *tight)
{
	const struct way *ways = tight->memory->ways.items;
	uint64_t labels = tight->spots[0].rank / RANK_LABEL;

	vec_each(spot, &tight->memory->spots)
		for (uint32_t way = spot->ways; way != TED_NONE; way = ways[way].next)
			if (ways[way].from == 0 &&
			    labels > sr_head_limit(tight->query, ways[way].link))
				return false;
	return true;
}

static bool
write_steps(const struct tight *tight)
{
	const struct ted_graph *graph = tight->query->graph;
	struct search *search = tight->search;

	search->steps.count = 0;
	for (const struct spot *spot = tight->spots; spot->rank; spot = &tight->spots[spot->next]) {
		struct path_step step = { .link = spot->link };

		if (spot->link == TED_NONE) {
			step.sid = tight->spots[spot->next].sid;
			step.label = mpls_label(graph, spot->node, step.sid);
		} else {
			step.label = ted_sid_label(&graph->nodes[spot->node],
						   *mpls_adjacency_sid(tight->query, spot->link));
		}
		if (step.label == TED_NONE || !vec_push(&search->steps, step))
			return false;
	}
	return true;
}

enum tight_outcome
tight_find(struct search *search, const struct query *query, bool is_cost_known)
{
	uint64_t limit = is_cost_known ? search->cost : query->criteria[0].limit;
	struct tight tight = { .search = search,
			       .query = query,
			       .memory = search->segments,
			       .stamp = ++search->stamp,
			       .limit = MIN(limit, UINT32_MAX),
			       .has_path = is_cost_known };

	if (!is_ordinary(query) || !find_spots(&tight))
		return TIGHT_UNKNOWN;
	search->cost = tight.limit;
	return rank_spots(&tight) && fits_head_end(&tight) && write_steps(&tight) ? TIGHT_STACK
										  : TIGHT_COST;
}
