/* The shape of the hierarchy: the node with the fewest neighbours is taken out first. */
#include <string.h>

#include "base/heap.h"
#include "ted/estimate_hierarchy.h"

/* The budget.  The first is for one node, the others for each node and link of the graph. */
#define MAX_RISES 256
#define EDGES_EACH 3
#define JOINS_EACH 48

#define NO_PAIR UINT64_MAX

enum outcome {
	GOING,
	OVER_BUDGET,
	OUT_OF_MEMORY,
};

struct vertex {
	uint32_t first_end; /* of its edges, those to nodes that are gone included */
	uint32_t degree;    /* counts those that remain; once it is gone, its rises */
	uint32_t level;     /* the most nodes below it in a line */
	bool is_gone;
};

struct edge_end {
	uint32_t neighbour, next;
};

/* Links without their directions, and the shortcuts. */
struct contraction {
	struct vertex *vertices;
	VEC(struct edge_end) ends;
	uint64_t *pairs; /* the edges again, hashed, so that a hub's need not be read through */
	unsigned pair_bits;
	heap_t queue;
	size_t edges_left, joins_left;
};

static uint64_t *
find_pair(uint64_t *pairs, unsigned bits, uint64_t pair)
{
	size_t slot = pair * UINT64_C(0x9e3779b97f4a7c15) >> (64 - bits);

	while (pairs[slot] != pair && pairs[slot] != NO_PAIR)
		slot = (slot + 1) & (((size_t)1 << bits) - 1);
	return &pairs[slot];
}

static bool
grow_pairs(struct contraction *c)
{
	unsigned bits = c->pairs ? c->pair_bits + 1 : 12;
	uint64_t *pairs = malloc(sizeof(*pairs) << bits);

	if (!pairs)
		return false;
	memset(pairs, 0xff, sizeof(*pairs) << bits);
	for (size_t i = 0; c->pairs && i < (size_t)1 << c->pair_bits; i++)
		if (c->pairs[i] != NO_PAIR)
			*find_pair(pairs, bits, c->pairs[i]) = c->pairs[i];
	free(c->pairs);
	c->pairs = pairs;
	c->pair_bits = bits;
	return true;
}

static void
add_end(struct contraction *c, uint32_t node, uint32_t neighbour)
{
	struct vertex *vertex = &c->vertices[node];

	c->ends.items[c->ends.count] = (struct edge_end){ neighbour, vertex->first_end };
	vertex->first_end = (uint32_t)c->ends.count++;
	vertex->degree++;
}

static enum outcome
join(struct contraction *c, uint32_t a, uint32_t b)
{
	uint64_t pair = (uint64_t)MIN(a, b) << 32 | MAX(a, b);
	uint64_t *slot = find_pair(c->pairs, c->pair_bits, pair);

	if (a == b || *slot == pair)
		return GOING;
	if (!c->edges_left--)
		return OVER_BUDGET;
	if (!vec_reserve(&c->ends, c->ends.count + 2))
		return OUT_OF_MEMORY;
	*slot = pair;
	add_end(c, a, b);
	add_end(c, b, a);
	/* There are two ends to a pair, so the table stays half empty. */
	return c->ends.count >> c->pair_bits && !grow_pairs(c) ? OUT_OF_MEMORY : GOING;
}

/* A chain's ends get no precedence: by level, it is halved again and again, and stays low. */
static uint64_t
urgency(const struct vertex *vertex)
{
	return (uint64_t)MAX(vertex->degree, 2) << 32 | vertex->level;
}

static enum outcome
enqueue(struct contraction *c, uint32_t node)
{
	if (!vec_reserve(&c->queue, c->queue.count + 1))
		return OUT_OF_MEMORY;
	heap_push(&c->queue, urgency(&c->vertices[node]), node, node);
	return GOING;
}

static enum outcome
take_out(struct contraction *c, uint32_t node)
{
	struct vertex *vertex = &c->vertices[node];
	size_t joins = (size_t)vertex->degree * vertex->degree / 2, count = 0;
	enum outcome outcome = GOING;
	uint32_t rises[MAX_RISES];

	if (vertex->degree > MAX_RISES || joins > c->joins_left)
		return OVER_BUDGET;
	c->joins_left -= joins;
	vertex->is_gone = true;
	for (uint32_t end = vertex->first_end; end != TED_NONE; end = c->ends.items[end].next)
		if (!c->vertices[c->ends.items[end].neighbour].is_gone)
			rises[count++] = c->ends.items[end].neighbour;
	for (size_t i = 0; outcome == GOING && i < count; i++) {
		struct vertex *above = &c->vertices[rises[i]];

		above->degree--;
		above->level = MAX(above->level, vertex->level + 1);
		for (size_t j = i + 1; outcome == GOING && j < count; j++)
			outcome = join(c, rises[i], rises[j]);
		if (outcome == GOING)
			outcome = enqueue(c, rises[i]);
	}
	return outcome;
}

static enum outcome
contract(struct contraction *c, const struct ted_graph *graph, uint32_t *order)
{
	enum outcome outcome = GOING;

	for (uint32_t node = 0; node < graph->node_count; node++)
		c->vertices[node].first_end = TED_NONE;
	for (uint32_t node = 0; node < graph->node_count; node++)
		ted_each_arc(arc, graph, TED_FORWARD, node)
			if (outcome == GOING)
				outcome = join(c, node, arc->node);
	for (uint32_t node = 0; outcome == GOING && node < graph->node_count; node++)
		outcome = enqueue(c, node);
	while (outcome == GOING && c->queue.count) {
		struct heap_entry next = heap_pop(&c->queue);
		const struct vertex *vertex = &c->vertices[next.item];

		if (vertex->is_gone || next.key != urgency(vertex))
			continue;
		*order++ = next.item;
		outcome = take_out(c, next.item);
	}
	return outcome;
}

/* Each node's list is filled from its end, by the nodes above it from the top down. */
static bool
list_rises(struct contraction *c, uint32_t node_count, struct ted_hierarchy *hierarchy)
{
	uint32_t total = 0;

	hierarchy->first_rise = calloc((size_t)node_count + 1, sizeof(*hierarchy->first_rise));
	hierarchy->rises = calloc(c->ends.count / 2 + 1, sizeof(*hierarchy->rises));
	if (!hierarchy->first_rise || !hierarchy->rises)
		return false;
	for (uint32_t node = 0; node < node_count; node++) {
		total += c->vertices[node].degree;
		hierarchy->first_rise[node] = total;
		hierarchy->height = MAX(hierarchy->height, c->vertices[node].level + 1);
	}
	hierarchy->first_rise[node_count] = total;
	for (uint32_t i = node_count; i-- > 0;) {
		uint32_t node = hierarchy->order[i];

		c->vertices[node].is_gone = false;
		for (uint32_t end = c->vertices[node].first_end; end != TED_NONE;
		     end = c->ends.items[end].next) {
			uint32_t below = c->ends.items[end].neighbour;

			if (c->vertices[below].is_gone)
				hierarchy->rises[--hierarchy->first_rise[below]] = node;
		}
	}
	return true;
}

bool
ted_hierarchy_build(struct ted_hierarchy *hierarchy, const struct ted_graph *graph)
{
	size_t size = (size_t)graph->node_count + graph->link_count;
	struct contraction c = {
		.vertices = calloc((size_t)graph->node_count + 1, sizeof(*c.vertices)),
		.edges_left = MIN(EDGES_EACH * size, UINT32_MAX / 2),
		.joins_left = JOINS_EACH * size,
	};
	uint32_t *order = calloc((size_t)graph->node_count + 1, sizeof(*order));
	enum outcome outcome =
		c.vertices && order && grow_pairs(&c) ? contract(&c, graph, order) : OUT_OF_MEMORY;

	*hierarchy = (struct ted_hierarchy){ .order = order };
	if (outcome == GOING && !list_rises(&c, graph->node_count, hierarchy))
		outcome = OUT_OF_MEMORY;
	if (outcome != GOING)
		ted_hierarchy_free(hierarchy);
	free(c.vertices);
	free(c.pairs);
	vec_free(&c.ends);
	vec_free(&c.queue);
	return outcome != OUT_OF_MEMORY;
}

void
ted_hierarchy_free(struct ted_hierarchy *hierarchy)
{
	free(hierarchy->order);
	free(hierarchy->first_rise);
	free(hierarchy->rises);
	*hierarchy = (struct ted_hierarchy){ 0 };
}
