/*
 * Better guides for a search whose labels multiply, from sweeps back from the destination.
 *
 * Rulers mislead where the filter closes the links that they count on, so the first survey takes
 * the least spending and cost to go under the filter.  Where cheap links spend much, even those
 * say little, as no path has both.  The second then seeks the blend of the two that bounds the
 * cost best: the Lagrangian relaxation, by the steps of LARAC.
 *
 * A sweep keeps to the places that the one before it stamped, and stamps only those through which
 * a path can keep the limits.  Each path that it finds within the bound lowers the limit on cost,
 * and is left in the search in case the deadline comes.
 */
#include "algo/search/tradeoff_run.h"

#define MAX_BLENDS 10

struct sweep {
	struct tradeoff_run *run;
	struct tradeoff_sums weights;
	uint64_t limit;
};

bool
tradeoff_aim(const struct tradeoff_run *run, enum ted_direction direction, uint32_t node)
{
	const struct ted_graph *graph = run->query->graph;

	return ted_ruler_aim(&run->memory->spending_ruler, graph, run->bounded, direction, node) &&
	       ted_ruler_aim(&run->memory->cost_ruler, graph, run->query->objective, direction,
			     node);
}

static bool
is_worth_reaching(const struct sweep *sweep, uint32_t node, uint64_t to_go)
{
	const struct tradeoff *memory = sweep->run->memory;
	const struct tradeoff_place *place = &memory->places.items[node];

	if (place->stamp == memory->stamp)
		return to_go < place->blend_to_go;
	return !sweep->run->is_surveyed || place->stamp == memory->stamp - 1;
}

static void
reach(const struct sweep *sweep, uint32_t node, uint32_t link, uint64_t to_go)
{
	const struct tradeoff_run *run = sweep->run;
	struct tradeoff *memory = run->memory;
	struct tradeoff_place *place = &memory->places.items[node];
	struct tradeoff_sums before = {
		sweep->weights.cost ? ted_ruler_read(&memory->cost_ruler, node) : 0,
		sweep->weights.spent ? ted_ruler_read(&memory->spending_ruler, node) : 0,
	};
	uint64_t whole = tradeoff_blend(sweep->weights, before) + to_go;

	if (before.cost > run->limit.cost || before.spent > run->limit.spent ||
	    whole > sweep->limit)
		return;
	place->stamp = memory->stamp;
	place->link = link;
	place->blend_to_go = to_go;
	if (!sweep->weights.spent)
		place->to_go.cost = to_go;
	if (!sweep->weights.cost)
		place->to_go.spent = to_go;
	/* The rank is no more than a way to tell a stale entry. */
	heap_push(&memory->queue, whole, link, node);
}

static struct tradeoff_sums
sums_of_arc(const struct tradeoff_run *run, const struct ted_arc *arc)
{
	return (struct tradeoff_sums){ arc->metric[run->query->objective],
				       arc->metric[run->bounded] };
}

static void
keep_as_answer(struct tradeoff_run *run, struct tradeoff_sums sums)
{
	struct search *search = run->search;

	search->steps.count = 0;
	for (uint32_t node = run->query->ends.source; node != run->query->ends.destination;) {
		uint32_t link = run->memory->places.items[node].link;

		search->steps.items[search->steps.count++] = (struct path_step){ .link = link };
		node = ted_link_arc(run->query->graph, link)->node;
	}
	search->cost = run->limit.cost = sums.cost;
	run->thrifty = sums;
}

/* Takes note of the path that the sweep has found from the source. */
static void
follow_links(struct tradeoff_run *run)
{
	struct tradeoff_sums sums = { 0, 0 };

	for (uint32_t node = run->query->ends.source; node != run->query->ends.destination;) {
		const struct ted_arc *arc =
			ted_link_arc(run->query->graph, run->memory->places.items[node].link);

		sums.cost += sums_of_arc(run, arc).cost;
		sums.spent += sums_of_arc(run, arc).spent;
		node = arc->node;
	}
	if (sums.spent > run->limit.spent)
		run->cheap = sums;
	else if (sums.cost <= run->limit.cost)
		keep_as_answer(run, sums);
}

static enum search_status
sweep_by(struct tradeoff_run *run, struct tradeoff_sums weights)
{
	struct sweep sweep = { run, weights, tradeoff_blend(weights, run->limit) };
	const struct query *query = run->query;
	struct tradeoff *memory = run->memory;

	memory->stamp++;
	memory->queue.count = run->place_count = 0;
	if (!vec_reserve(&memory->queue, (size_t)query->graph->link_count + 1))
		return SEARCH_TOO_LARGE;
	reach(&sweep, query->ends.destination, TED_NONE, 0);
	while (memory->queue.count) {
		struct heap_entry next = heap_pop(&memory->queue);
		const struct tradeoff_place *place = &memory->places.items[next.item];

		if (next.rank != place->link)
			continue;
		if (run->place_count++ % TRADEOFF_ROUNDS_UNWATCHED == 0 &&
		    search_must_stop(run->search))
			return SEARCH_TIMED_OUT;
		ted_each_arc(arc, query->graph, TED_BACKWARD, next.item) {
			uint64_t to_go =
				place->blend_to_go + tradeoff_blend(weights, sums_of_arc(run, arc));

			if (is_worth_reaching(&sweep, arc->node, to_go) && query_admits(query, arc))
				reach(&sweep, arc->node, arc->link, to_go);
		}
	}
	if (memory->places.items[query->ends.source].stamp != memory->stamp)
		return SEARCH_NONE;
	run->is_surveyed = true;
	follow_links(run);
	return SEARCH_FOUND;
}

enum search_status
tradeoff_survey(struct tradeoff_run *run)
{
	enum search_status status;

	if (!tradeoff_aim(run, TED_FORWARD, run->query->ends.source))
		return SEARCH_TOO_LARGE;
	status = sweep_by(run, (struct tradeoff_sums){ .spent = 1 });
	return status == SEARCH_FOUND ? sweep_by(run, (struct tradeoff_sums){ .cost = 1 }) : status;
}

/* That in which the two paths are equal, or near it: no blend of sums may overflow. */
static struct tradeoff_sums
next_blend(const struct tradeoff_run *run)
{
	struct tradeoff_sums weights = { run->cheap.spent - run->thrifty.spent,
					 run->thrifty.cost - run->cheap.cost };
	uint64_t most = TED_FAR / 4 / MAX(MAX(run->limit.cost, run->limit.spent), UINT32_MAX);

	while (weights.cost > most || weights.spent > most)
		weights = (struct tradeoff_sums){ weights.cost / 2, weights.spent / 2 };
	return (struct tradeoff_sums){ MAX(weights.cost, 1), MAX(weights.spent, 1) };
}

enum search_status
tradeoff_survey_blends(struct tradeoff_run *run)
{
	enum search_status status = SEARCH_FOUND;

	for (int i = 0; status == SEARCH_FOUND && i < MAX_BLENDS; i++) {
		struct tradeoff_sums blend;

		if (run->cheap.spent <= run->limit.spent || run->cheap.cost >= run->thrifty.cost)
			break;
		blend = next_blend(run);
		if (blend.cost == run->blend.cost && blend.spent == run->blend.spent)
			break;
		run->blend = blend;
		status = sweep_by(run, blend);
	}
	return status;
}

uint64_t
tradeoff_least_cost(const struct tradeoff_run *run)
{
	const struct tradeoff_place *start = &run->memory->places.items[run->query->ends.source];
	uint64_t allowance = run->blend.spent * run->limit.spent;

	if (!run->blend.cost || start->blend_to_go <= allowance)
		return start->to_go.cost;
	return MAX(start->to_go.cost, (start->blend_to_go - allowance) / run->blend.cost);
}
