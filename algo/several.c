/*
 * The k best loop-free paths, by Yen's scheme as Lawler put it: the paths that are left fall into
 * classes by where they leave one that has been found.  A class is searched only when a lower bound
 * says that it may hold the next path, which spares most of them.
 */
#include <string.h>

#include "algo/solver.h"

/* The paths that follow found path `parent` for `position` links, and then go another way. */
struct branch {
	struct path_score score;    /* of its best path if `is_exact`, else no worse than that */
	uint64_t ties[TED_METRICS]; /* its values of the tie metrics, in their order; or 0 */
	uint32_t parent, position;
	bool is_exact;
};

struct listing {
	struct path_engine *engine;
	struct path_context context;
	const struct path_request *request;
	struct path_results *results;
	VEC(struct branch) open;
	VEC(struct branch) origins; /* of each path found; the first has no parent */
	VEC(uint32_t) barred;

	/* Where a link filter and one metric are all there is, a class takes one plain search. */
	bool is_plain;
	struct solver solver;
	uint64_t *bans;
	VEC(uint32_t) own_bans;
	const struct ted_estimate *estimate;
};

static const uint32_t *
links_of(const struct listing *listing, uint32_t path)
{
	return listing->results->items[path].trace.links.items;
}

/* Other paths have left the same prefix before: each bars its next link. */
static bool
describe(struct listing *listing, struct branch branch, struct path_detour *detour)
{
	uint32_t position = branch.position;

	detour->prefix = (struct ted_numbers){ links_of(listing, branch.parent), position };
	for (listing->barred.count = 0; branch.parent != TED_NONE && branch.position == position;
	     branch = listing->origins.items[branch.parent])
		if (!vec_push(&listing->barred, links_of(listing, branch.parent)[position]))
			return false;
	detour->barred =
		(struct ted_numbers){ listing->barred.items, (uint32_t)listing->barred.count };
	return true;
}

static bool
ban(struct listing *listing, uint32_t link)
{
	uint64_t bit = (uint64_t)1 << link % 64;

	if (listing->bans[link / 64] & bit)
		return true;
	if (!vec_push(&listing->own_bans, link))
		return false;
	listing->bans[link / 64] |= bit;
	return true;
}

static bool
ban_ways_back(struct listing *listing, const struct path_detour *detour)
{
	const struct ted_graph *graph = listing->solver.query.graph;
	bool ok = true;

	for (uint32_t i = 0; i < detour->barred.count; i++)
		ok &= ban(listing, detour->barred.items[i]);
	for (uint32_t i = 0; i < detour->prefix.count; i++)
		ted_each_arc(arc, graph, TED_BACKWARD, graph->links[detour->prefix.items[i]].source)
			ok &= ban(listing, arc->link);
	return ok;
}

static void
lift_bans(struct listing *listing)
{
	vec_each(link, &listing->own_bans)
		listing->bans[*link / 64] &= ~((uint64_t)1 << *link % 64);
	listing->own_bans.count = 0;
}

static void
prepend(struct search *search, const struct query *query, struct ted_numbers prefix)
{
	struct path_step *steps = search->steps.items;

	memmove(steps + prefix.count, steps, search->steps.count * sizeof(*steps));
	search->steps.count += prefix.count;
	for (uint32_t i = 0; i < prefix.count; i++) {
		steps[i] = (struct path_step){ .link = prefix.items[i] };
		search->cost +=
			ted_link_arc(query->graph, prefix.items[i])->metric[query->objective];
	}
}

/* Leaves the path in the search. */
static enum search_status
search_plainly(struct listing *listing, const struct path_detour *detour, struct path_score *score)
{
	struct search *search = &listing->engine->search;
	struct query *query = &listing->solver.query;
	uint32_t source = query->ends.source;
	enum search_status status;

	query->ends.source = query->graph->links[detour->barred.items[0]].source;
	status = ban_ways_back(listing, detour) ? search_cheapest(search, query) : SEARCH_TOO_LARGE;
	lift_bans(listing);
	query->ends.source = source;
	if (status == SEARCH_FOUND)
		prepend(search, query, detour->prefix);
	score->cost = search->cost;
	return status;
}

/* Leaves the path in `next`. */
static enum search_status
search_fully(struct listing *listing, const struct path_detour *detour, struct path_result *next,
	     struct branch *branch)
{
	struct path_context context = listing->context;

	context.detour = detour;
	path_find(listing->engine, &context, listing->request, next);
	branch->score = next->score;
	for (size_t i = 0; i < listing->request->tie_metric_count; i++)
		branch->ties[i] = next->trace.cost[listing->request->tie_metrics[i]];
	if (next->failure == PATH_NOT_FOUND)
		return SEARCH_NONE;
	return next->failure || next->is_unproven ? SEARCH_TIMED_OUT : SEARCH_FOUND;
}

/* The cheapest that the estimates allow for the rest of a path that does not go on by `link`. */
static uint64_t
least_without(const struct listing *listing, uint32_t link, uint32_t node_before)
{
	const struct query *query = &listing->solver.query;
	uint64_t least = QUERY_UNLIMITED;

	ted_each_arc(arc, query->graph, TED_FORWARD, query->graph->links[link].source) {
		uint64_t cost = arc->metric[query->objective] +
				ted_at_least(listing->estimate, arc->node, query->ends.destination);

		if (arc->link != link && arc->node != node_before)
			least = MIN(least, cost);
	}
	return least;
}

/* Divides what is left of the class that gave the latest path. */
static bool
open_branches(struct listing *listing, struct branch origin)
{
	const struct ted_graph *graph = listing->context.snapshot->graph;
	uint32_t parent = (uint32_t)listing->origins.count, before = TED_NONE;
	const struct path_result *path = &listing->results->items[parent];
	uint64_t so_far = 0;

	for (uint32_t i = 0; i < path->trace.links.count; i++) {
		uint32_t link = path->trace.links.items[i];
		struct branch branch = { .score = path->score, .parent = parent, .position = i };
		uint64_t rest = listing->is_plain && i >= origin.position
					? least_without(listing, link, before)
					: 0;

		if (i >= origin.position && rest != QUERY_UNLIMITED) {
			branch.score.cost = MAX(branch.score.cost, so_far + rest);
			if (!vec_push(&listing->open, branch))
				return false;
		}
		if (listing->is_plain)
			so_far +=
				ted_link_arc(graph, link)->metric[listing->solver.query.objective];
		before = graph->links[link].source;
	}
	return vec_push(&listing->origins, origin);
}

static int
compare_branches(const struct listing *listing, const struct branch *a, const struct branch *b)
{
	int order = listing->is_plain ? COMPARE(a->score.cost, b->score.cost)
				      : path_score_compare(&a->score, &b->score);

	for (size_t i = 0; order == 0 && i < listing->request->tie_metric_count; i++)
		order = COMPARE(a->ties[i], b->ties[i]);
	return order;
}

/* Of equal ones, one that is known to have such a path. */
static struct branch *
most_promising(const struct listing *listing)
{
	struct branch *best = NULL;

	vec_each(branch, &listing->open) {
		int order = best ? compare_branches(listing, branch, best) : -1;

		if (order < 0 || (order == 0 && branch->is_exact && !best->is_exact))
			best = branch;
	}
	return best;
}

static enum search_status
deliver_plainly(struct listing *listing, struct path_result *next)
{
	const struct path_result *first = &listing->results->items[0];

	next->failure = PATH_OK;
	next->ends = first->ends;
	next->bandwidth = first->bandwidth;
	next->score = (struct path_score){ .cost = listing->engine->search.cost };
	next->is_unproven = false;
	listing->solver.result = next;
	listing->solver.has_path = false;
	return solver_deliver(&listing->solver) == SEARCH_FOUND ? SEARCH_FOUND : SEARCH_WITHHELD;
}

/* Only the score of a class is kept, so it is searched again if its turn comes later. */
static enum search_status
find_next(struct listing *listing, struct path_result *next, struct branch *origin)
{
	for (struct branch *best; (best = most_promising(listing));) {
		struct path_detour detour;
		enum search_status status;

		if (search_must_stop(&listing->engine->search) ||
		    !describe(listing, *best, &detour))
			return SEARCH_TIMED_OUT;
		status = listing->is_plain ? search_plainly(listing, &detour, &best->score)
					   : search_fully(listing, &detour, next, best);
		if (status != SEARCH_FOUND && status != SEARCH_NONE)
			return status;
		best->is_exact = true;
		if (status == SEARCH_FOUND &&
		    compare_branches(listing, best, most_promising(listing)) > 0)
			continue;
		*origin = *best;
		*best = listing->open.items[--listing->open.count];
		if (status == SEARCH_FOUND)
			return listing->is_plain ? deliver_plainly(listing, next) : status;
	}
	return SEARCH_NONE;
}

static bool
is_plain(const struct solver *solver)
{
	const struct query *query = &solver->query;

	return query->request->setup == PATH_RSVP_TE && !query->graph->matrix_count &&
	       !query->is_guided && !query->request->is_bidirectional &&
	       query->criterion_count == 1 && criterion_is_in_arcs(&query->criteria[0]) &&
	       query->criteria[0].limit == QUERY_UNLIMITED && solver_ranks_by_cost(solver);
}

static void
find_first(struct listing *listing, struct path_result *first)
{
	static const struct path_detour any;
	struct solver *solver = &listing->solver;
	struct path_context context = listing->context;

	if (solver_begin(solver, listing->engine, &context, listing->request, first) != PATH_OK)
		return;
	if (is_plain(solver)) {
		solver_end(solver, solver_optimise(solver));
		listing->bans = query_bans(&solver->query, &listing->engine->search.places);
		listing->estimate = ted_estimate_of(solver->query.graph, solver->query.objective);
		listing->is_plain = listing->bans && listing->estimate;
	} else {
		context.detour = &any;
		path_find(listing->engine, &context, listing->request, first);
	}
}

static enum search_status
find_more(struct listing *listing, size_t wanted)
{
	struct path_results *results = listing->results;
	struct branch origin = { .parent = TED_NONE };
	enum search_status status = SEARCH_FOUND;

	while (status == SEARCH_FOUND && results->count < wanted) {
		struct path_result *next =
			open_branches(listing, origin) ? path_results_add(results) : NULL;

		if (!next)
			return SEARCH_TOO_LARGE;
		status = find_next(listing, next, &origin);
		results->count -= status != SEARCH_FOUND;
	}
	return status;
}

void
path_find_several(struct path_engine *engine, const struct path_context *context,
		  const struct path_request *request, size_t wanted, struct path_results *results)
{
	struct listing listing = { engine, *context, request, results, .is_plain = false };
	enum search_status status;

	listing.context.deadline = path_deadline(context);
	listing.context.has_holds = false;
	results->count = 0;
	if (!path_results_add(results))
		return;
	find_first(&listing, &results->items[0]);
	if (results->items[0].failure || results->items[0].is_unproven)
		return;
	status = find_more(&listing, wanted);
	results->items[results->count - 1].is_unproven =
		status != SEARCH_FOUND && status != SEARCH_NONE;
	vec_free(&listing.open);
	vec_free(&listing.origins);
	vec_free(&listing.barred);
	vec_free(&listing.own_bans);
}
