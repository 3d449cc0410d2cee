#include "algo/set/flow.h"

#include "algo/set/work.h"

#define UNREACHED UINT64_MAX

/* A node; or, if nodes are limited, the half of it that its links of one direction touch. */
struct flow_vertex {
	int64_t potential;
	uint64_t label[2];  /* by the side that searches: 1 more than the distance, or 0 */
	uint32_t parent[2]; /* TED_NONE at a terminal */
	uint32_t edge[2];
	bool undoes[2]; /* the step takes flow off its edge */
	bool is_end, has_flow, is_changed;
};

struct flow_terminal {
	uint32_t vertex;
	uint64_t amount; /* that has yet to leave or arrive */
};

struct run {
	struct flow *flow;
	const struct flow_problem *problem;
	uint64_t distance; /* through the best meeting of the two sides */
	uint32_t meeting;
};

/* One more unit over an edge, or one less. */
struct step {
	int64_t cost;
	uint64_t room; /* for how many units that cost holds */
};

static uint32_t
vertex_of(const struct flow_problem *problem, uint32_t node, enum ted_direction half)
{
	return problem->limits_nodes ? 2 * node + half : node;
}

static struct step
step_over(const struct flow_problem *problem, uint32_t edge, struct flow_terms terms,
	  uint64_t amount, bool undoes)
{
	uint64_t penalty =
		problem->penalty && problem->modes[edge] == FLOW_SOFT ? problem->penalty : 0;

	if (problem->penalty && problem->modes[edge] == FLOW_FREE)
		terms.capacity = UINT64_MAX;
	if (undoes && amount > terms.capacity)
		return (struct step){ -(int64_t)(terms.cost + penalty), amount - terms.capacity };
	if (undoes)
		return (struct step){ -(int64_t)terms.cost, amount };
	if (amount < terms.capacity)
		return (struct step){ (int64_t)terms.cost, terms.capacity - amount };
	return (struct step){ (int64_t)(terms.cost + penalty), penalty ? UINT64_MAX : 0 };
}

static struct step
step_over_link(const struct run *run, const struct ted_arc *arc, uint64_t amount, bool undoes)
{
	struct flow_terms terms = run->problem->terms(run->problem->data, arc);

	if (!terms.capacity)
		return (struct step){ 0 };
	return step_over(run->problem, arc->link, terms, amount, undoes);
}

static struct step
step_through_node(const struct run *run, uint32_t node, bool undoes)
{
	const struct flow_problem *problem = run->problem;
	struct flow_terms terms = { !run->flow->vertices[vertex_of(problem, node, 0)].is_end, 0 };
	uint32_t edge = problem->graph->link_count + node;

	return step_over(problem, edge, terms, run->flow->amounts[edge], undoes);
}

static void
label(struct run *run, enum ted_direction side, uint32_t id, uint64_t distance)
{
	struct flow *flow = run->flow;
	struct flow_vertex *vertex = &flow->vertices[id];
	uint64_t opposite = vertex->label[!side];

	if (!vertex->label[side] && !opposite)
		flow->labelled.items[flow->labelled.count++] = id;
	vertex->label[side] = distance + 1;
	heap_push(&flow->queues[side], distance, 0, id);
	if (opposite && distance + opposite - 1 < run->distance) {
		run->distance = distance + opposite - 1;
		run->meeting = id;
	}
}

static inline void
relax(struct run *run, enum ted_direction side, uint32_t from, uint32_t to, uint32_t edge,
      bool undoes, struct step step)
{
	struct flow_vertex *here = &run->flow->vertices[from], *there = &run->flow->vertices[to];
	int64_t slope = here->potential - there->potential;
	uint64_t reduced = (uint64_t)(step.cost + (side == TED_FORWARD ? slope : -slope));

	if (!step.room || (there->label[side] && there->label[side] <= here->label[side] + reduced))
		return;
	there->parent[side] = from;
	there->edge[side] = edge;
	there->undoes[side] = undoes;
	label(run, side, to, here->label[side] - 1 + reduced);
}

/* Links that run against the search can only be undone. */
static void
relax_links(struct run *run, enum ted_direction side, uint32_t from, enum ted_direction half)
{
	const struct flow_problem *problem = run->problem;
	bool undoes = half != side, has_flow = run->flow->vertices[from].has_flow;

	if (undoes && !has_flow)
		return;
	ted_each_arc(arc, problem->graph, half, from >> problem->limits_nodes) {
		uint64_t amount = has_flow ? run->flow->amounts[arc->link] : 0;

		if (amount || !undoes)
			relax(run, side, from, vertex_of(problem, arc->node, !half), arc->link,
			      undoes, step_over_link(run, arc, amount, undoes));
	}
}

static void
settle_next(struct run *run, enum ted_direction side)
{
	struct heap_entry next = heap_pop(&run->flow->queues[side]);
	uint32_t from = next.item, node = from / 2;
	enum ted_direction half = from % 2;

	if (next.key + 1 != run->flow->vertices[from].label[side])
		return;
	if (run->problem->limits_nodes) {
		relax_links(run, side, from, half);
		relax(run, side, from, from ^ 1, run->problem->graph->link_count + node,
		      half == side, step_through_node(run, node, half == side));
	} else {
		relax_links(run, side, from, TED_FORWARD);
		relax_links(run, side, from, TED_BACKWARD);
	}
}

static void
search(struct run *run)
{
	struct flow *flow = run->flow;
	heap_t *forward = &flow->queues[TED_FORWARD], *backward = &flow->queues[TED_BACKWARD];

	run->distance = UNREACHED;
	for (enum ted_direction side = TED_FORWARD; side <= TED_BACKWARD; side++) {
		flow->queues[side].count = 0;
		vec_each(terminal, &flow->terminals[side]) {
			if (!terminal->amount || flow->vertices[terminal->vertex].label[side])
				continue;
			flow->vertices[terminal->vertex].parent[side] = TED_NONE;
			label(run, side, terminal->vertex, 0);
		}
	}
	while (forward->count && backward->count &&
	       forward->items[0].key + backward->items[0].key < run->distance)
		settle_next(run, forward->count <= backward->count ? TED_FORWARD : TED_BACKWARD);
}

static struct flow_vertex *
change(struct flow *flow, uint32_t id)
{
	if (!flow->vertices[id].is_changed)
		flow->changed.items[flow->changed.count++] = id;
	flow->vertices[id].is_changed = true;
	return &flow->vertices[id];
}

static struct step
step_along(const struct run *run, uint32_t edge, bool undoes)
{
	const struct ted_graph *graph = run->problem->graph;

	if (edge >= graph->link_count)
		return step_through_node(run, edge - graph->link_count, undoes);
	return step_over_link(run, ted_link_arc(graph, edge), run->flow->amounts[edge], undoes);
}

static struct step
step_to(const struct run *run, enum ted_direction side, const struct flow_vertex *vertex)
{
	return step_along(run, vertex->edge[side], vertex->undoes[side]);
}

/* The terminal at which that half of the path ends.  Lowers `amount` to what the half can take. */
static struct flow_terminal *
measure_half(const struct run *run, enum ted_direction side, uint64_t *amount)
{
	const struct flow_vertex *vertices = run->flow->vertices;
	struct flow_terminal *terminal = run->flow->terminals[side].items;
	uint32_t id = run->meeting;

	for (; vertices[id].parent[side] != TED_NONE; id = vertices[id].parent[side]) {
		uint64_t room = step_to(run, side, &vertices[id]).room;

		*amount = MIN(*amount, room);
	}
	while (terminal->vertex != id || !terminal->amount)
		terminal++;
	*amount = MIN(*amount, terminal->amount);
	return terminal;
}

static bool
fill_half(const struct run *run, enum ted_direction side, uint64_t amount)
{
	struct flow *flow = run->flow;

	for (uint32_t id = run->meeting;; id = flow->vertices[id].parent[side]) {
		struct flow_vertex *vertex = change(flow, id);
		uint32_t edge = vertex->edge[side];

		vertex->has_flow = true;
		if (vertex->parent[side] == TED_NONE)
			return true;
		if (!flow->amounts[edge] && !vec_push(&flow->edges, edge))
			return false;
		flow->cost += amount * (uint64_t)step_to(run, side, vertex).cost;
		flow->amounts[edge] += vertex->undoes[side] ? -amount : amount;
	}
}

static bool
augment(const struct run *run)
{
	uint64_t amount = UINT64_MAX;
	struct flow_terminal *source = measure_half(run, TED_FORWARD, &amount);
	struct flow_terminal *destination = measure_half(run, TED_BACKWARD, &amount);

	source->amount -= amount;
	destination->amount -= amount;
	run->flow->delivered += amount;
	run->flow->earlier_cost = run->flow->cost;
	return fill_half(run, TED_FORWARD, amount) && fill_half(run, TED_BACKWARD, amount);
}

/*
 * The distance is divided into two radii, within which the labels of each side are final.  Moving
 * a potential by how far inside they lie keeps every reduced cost from falling below zero, and
 * makes it zero along the path.  This also clears the labels.
 */
static void
mend_potentials(const struct run *run)
{
	struct flow *flow = run->flow;
	const heap_t *forward = &flow->queues[TED_FORWARD];
	uint64_t distance = run->distance == UNREACHED ? 0 : run->distance;
	uint64_t ahead = forward->count ? MIN(forward->items[0].key, distance) : distance;
	uint64_t behind = distance - ahead;

	vec_each(id, &flow->labelled) {
		uint64_t *labels = flow->vertices[*id].label;
		uint64_t from_source = labels[TED_FORWARD] - 1, to_go = labels[TED_BACKWARD] - 1;

		if (from_source < ahead)
			change(flow, *id)->potential -= (int64_t)(ahead - from_source);
		if (to_go < behind)
			change(flow, *id)->potential += (int64_t)(behind - to_go);
		labels[TED_FORWARD] = labels[TED_BACKWARD] = 0;
	}
	flow->labelled.count = 0;
}

static void
forget(struct flow *flow)
{
	vec_each(id, &flow->changed)
		flow->vertices[*id] = (struct flow_vertex){ 0 };
	vec_each(edge, &flow->edges)
		flow->amounts[*edge] = 0;
	flow->changed.count = flow->edges.count = flow->crowded.count = 0;
	flow->terminals[TED_FORWARD].count = flow->terminals[TED_BACKWARD].count = 0;
	flow->cost = flow->delivered = 0;
}

static bool
make_room(struct flow *flow, const struct flow_problem *problem)
{
	size_t vertices = (size_t)problem->graph->node_count << problem->limits_nodes;
	size_t edges = (size_t)problem->graph->link_count + problem->graph->node_count;

	if (vertices > flow->vertex_capacity) {
		free(flow->vertices);
		flow->vertices = calloc(vertices, sizeof(*flow->vertices));
		flow->vertex_capacity = flow->vertices ? vertices : 0;
	}
	if (edges > flow->edge_capacity) {
		free(flow->amounts);
		flow->amounts = calloc(edges, sizeof(*flow->amounts));
		flow->edge_capacity = flow->amounts ? edges : 0;
	}
	/* A search queues each terminal once, and each edge once in each direction at most. */
	return flow->vertices && flow->amounts && vec_reserve(&flow->labelled, vertices) &&
	       vec_reserve(&flow->changed, vertices) &&
	       vec_reserve(&flow->queues[TED_FORWARD], 2 * edges + vertices) &&
	       vec_reserve(&flow->queues[TED_BACKWARD], 2 * edges + vertices);
}

static bool
add_terminal(const struct run *run, enum ted_direction side, uint32_t node, uint64_t amount)
{
	change(run->flow, vertex_of(run->problem, node, 0))->is_end = true;
	return vec_push(&run->flow->terminals[side],
			(struct flow_terminal){ vertex_of(run->problem, node, side), amount });
}

/* They are those on which a unit less would save the penalty, which is more than any cost. */
static bool
list_crowded(const struct run *run)
{
	struct flow *flow = run->flow;

	vec_sort(&flow->edges, compare_u32);
	vec_each(edge, &flow->edges)
		if ((edge == flow->edges.items || edge[-1] != *edge) && flow->amounts[*edge] &&
		    step_along(run, *edge, true).cost <= -(int64_t)run->problem->penalty &&
		    !vec_push(&flow->crowded, *edge))
			return false;
	return true;
}

enum flow_status
flow_solve(struct flow *flow, const struct flow_problem *problem)
{
	struct run run = { .flow = flow, .problem = problem };
	uint64_t total = 0;

	forget(flow);
	if (!make_room(flow, problem))
		return FLOW_NO_MEMORY;
	for (size_t i = 0; i < problem->demand_count; i++) {
		const struct flow_demand *demand = &problem->demands[i];

		if (!add_terminal(&run, TED_FORWARD, demand->ends.source, demand->amount) ||
		    !add_terminal(&run, TED_BACKWARD, demand->ends.destination, demand->amount))
			return FLOW_NO_MEMORY;
		total += demand->amount;
	}
	while (flow->delivered < total) {
		if (work_is_late(problem->context))
			return FLOW_LATE;
		search(&run);
		mend_potentials(&run);
		if (run.distance == UNREACHED)
			return FLOW_SHORT;
		if (!augment(&run))
			return FLOW_NO_MEMORY;
	}
	return !problem->penalty || list_crowded(&run) ? FLOW_COMPLETE : FLOW_NO_MEMORY;
}

void
flow_free(struct flow *flow)
{
	free(flow->amounts);
	free(flow->vertices);
	vec_free(&flow->edges);
	vec_free(&flow->crowded);
	vec_free(&flow->labelled);
	vec_free(&flow->changed);
	for (enum ted_direction side = TED_FORWARD; side <= TED_BACKWARD; side++) {
		vec_free(&flow->terminals[side]);
		vec_free(&flow->queues[side]);
	}
}
