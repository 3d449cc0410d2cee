/* The reference answers.  Slow and plain on purpose, and blind to the product's data structures. */
#include <string.h>

#include "tests/unit/algo/model.h"

#define FAR (UINT64_MAX / 4)
#define NO_LINK UINT32_MAX
#define SEVERAL_LINKS (NO_LINK - 1)

/* A route so far; where it branches, the worst of its branches. */
struct route {
	bool is_valid;
	uint32_t at, last_link, msd, hops;
	uint32_t labels; /* that the last link may carry, as far as is known */
	uint64_t cost[TED_ARC_METRICS];
	uint8_t crossings[MODEL_LINKS], turnings[MODEL_NODES][MODEL_TURNS];
};

struct oracle {
	const struct model *model;
	const struct model_request *asked;
	const struct path_route *only; /* if set, no other route is tried */
	bool is_sr;
	uint64_t igp[MODEL_NODES][MODEL_NODES];
	uint8_t labels_tried[MODEL_LINKS]; /* on the present path: a bit for each set of labels */
	struct model_answer best;
};

static bool
suits(const struct oracle *oracle, uint64_t groups, uint32_t srlgs)
{
	const struct model_request *asked = oracle->asked;
	uint64_t excluded = asked->excluded_srlgs;

	if (asked->excluded_risks)
		excluded |= oracle->model->links[__builtin_ctzll(asked->excluded_risks)].srlgs;
	return !(groups & asked->exclude_any) &&
	       (!asked->include_any || groups & asked->include_any) &&
	       (groups & asked->include_all) == asked->include_all && !(srlgs & excluded);
}

static bool
allows(const struct oracle *oracle, uint32_t index)
{
	const struct model_request *asked = oracle->asked;
	const struct path_request *request = &asked->request;
	const struct model_link *link = &oracle->model->links[index];

	if (link->metric[TED_METRIC_DELAY] == TED_UNSTATED &&
	    (request->objective == TED_METRIC_DELAY || request->bounds[TED_METRIC_DELAY].is_set))
		return false;
	return link->state == TED_UP && suits(oracle, link->groups, link->srlgs) &&

	       !(asked->excluded_links >> index & 1) &&
	       !(asked->excluded_nodes >> link->from & 1) &&
	       !(asked->excluded_nodes >> link->to & 1);
}

/* The ways to go on to a link: turns of the node's matrix, or one NULL if it has none. */
static uint32_t
ways_to(const struct oracle *oracle, const struct route *route, uint32_t out,
	const struct model_turn **ways)
{
	const struct model_node *node = &oracle->model->nodes[route->at];
	bool is_listed = false, lists_allowed = false;
	uint32_t count = 0;

	ways[0] = NULL;
	if (!node->has_matrix || route->last_link == NO_LINK)
		return 1;
	for (const struct model_turn *turn = node->turns; turn < node->turns + node->turn_count;
	     turn++) {
		bool is_allowed =
			(turn->verdict ? turn->verdict : node->unlisted.verdict) != MODEL_DENIED;
		bool is_pair = turn->in == route->last_link && turn->out == out;

		lists_allowed |= is_allowed;
		is_listed |= is_pair;
		if (is_pair && is_allowed)
			ways[count++] = turn;
	}
	if (!is_listed &&
	    (node->unlisted.verdict ? node->unlisted.verdict == MODEL_ALLOWED : !lists_allowed))
		ways[count++] = &node->unlisted;
	return count;
}

static struct route
over(const struct oracle *oracle, struct route route, const struct model_turn *turn, uint32_t index)
{
	const struct model_link *link = &oracle->model->links[index];
	const struct path_request *request = &oracle->asked->request;
	uint32_t labels = link->labels & (turn ? turn->to_labels : MODEL_ALL_LABELS);

	route.is_valid &= allows(oracle, index) && labels &&
			  (!request->bandwidth ||
			   link->booked + request->bandwidth * ++route.crossings[index] <=
				   link->offer[request->priority]);
	if (turn) {
		const struct model_node *node = &oracle->model->nodes[route.at];
		unsigned uses = turn == &node->unlisted
					? 1
					: ++route.turnings[route.at][turn - node->turns];

		route.is_valid &= suits(oracle, turn->groups, turn->srlgs) &&
				  route.labels & turn->from_labels &&
				  request->bandwidth * uses <= turn->bandwidth;
	}
	if (route.last_link == NO_LINK) {
		route.msd = link->msd ? link->msd : oracle->model->nodes[link->from].msd;
		if (!route.msd)
			route.msd = request->session_msd.is_set
					    ? (uint32_t)request->session_msd.limit
					    : 99;
	}
	for (int metric = 0; metric < TED_ARC_METRICS; metric++)
		route.cost[metric] +=
			(uint64_t)link->metric[metric] + (turn ? turn->metric[metric] : 0);
	route.at = link->to;
	route.last_link = index;
	route.labels = oracle->is_sr ? link->labels : labels;
	return route;
}

static struct route
forwarded_over(const struct oracle *oracle, struct route route, uint32_t index)
{
	const struct model_turn *ways[MODEL_TURNS + 1];

	route.is_valid &= ways_to(oracle, &route, index, ways) > 0;
	return over(oracle, route, ways[0], index);
}

/* Follows each shortest IGP path to `all->at` separately, and returns how many there are. */
static uint32_t
add_branches(const struct oracle *oracle, struct route branch, struct route *all)
{
	uint32_t count = 0;

	if (branch.at == all->at) {
		all->is_valid &= branch.is_valid;
		all->last_link = all->last_link == NO_LINK || all->last_link == branch.last_link
					 ? branch.last_link
					 : SEVERAL_LINKS;
		all->labels = branch.labels;
		memcpy(all->crossings, branch.crossings, sizeof(all->crossings));
		memcpy(all->turnings, branch.turnings, sizeof(all->turnings));
		all->msd = MIN(all->msd, branch.msd);
		for (int metric = 0; metric < TED_ARC_METRICS; metric++)
			all->cost[metric] = MAX(all->cost[metric], branch.cost[metric]);
		return 1;
	}
	branch.is_valid &= all->at + 1 < oracle->model->nodes[branch.at].srgb_size;
	for (uint32_t i = 0; i < oracle->model->link_count; i++) {
		const struct model_link *link = &oracle->model->links[i];

		if (link->from == branch.at && link->state != TED_DOWN &&
		    link->metric[TED_METRIC_IGP] + oracle->igp[link->to][all->at] ==
			    oracle->igp[link->from][all->at])
			count += add_branches(oracle, forwarded_over(oracle, branch, i), all);
	}
	return count;
}

static struct route
by_node_sid(const struct oracle *oracle, const struct route *route, uint32_t to)
{
	const struct model_node *node = &oracle->model->nodes[to];
	struct route all = {
		.is_valid = true, .at = to, .last_link = NO_LINK, .msd = 99, .hops = route->hops
	};

	if (route->at == to || oracle->igp[route->at][to] >= FAR || !node->has_sid ||
	    to + 1 >= node->srgb_size)
		return (struct route){ 0 };
	if (add_branches(oracle, *route, &all) > 1 && oracle->asked->request.bandwidth)
		all.is_valid = false;
	if (all.last_link == SEVERAL_LINKS && node->has_matrix && to != oracle->asked->destination)
		all.is_valid = false;
	return all;
}

static void
floyd_warshall(struct oracle *oracle)
{
	const struct model *model = oracle->model;
	uint64_t(*igp)[MODEL_NODES] = oracle->igp;

	for (uint32_t a = 0; a < MODEL_NODES; a++)
		for (uint32_t b = 0; b < MODEL_NODES; b++)
			igp[a][b] = a == b ? 0 : FAR;
	for (const struct model_link *l = model->links; l < model->links + model->link_count; l++)
		if (l->state != TED_DOWN)
			igp[l->from][l->to] = MIN(igp[l->from][l->to], l->metric[TED_METRIC_IGP]);
	for (uint32_t via = 0; via < model->node_count; via++)
		for (uint32_t a = 0; a < model->node_count; a++)
			for (uint32_t b = 0; b < model->node_count; b++)
				igp[a][b] = MIN(igp[a][b], igp[a][via] + igp[via][b]);
}

/* Notes the route if it is the best answer so far.  Returns whether to continue it. */
static bool
consider(struct oracle *oracle, const struct route *route)
{
	const struct path_request *request = &oracle->asked->request;
	struct model_answer answer = { route->cost[request->objective],
				       oracle->is_sr ? route->hops : 0 };
	int by_cost = COMPARE(answer.cost, oracle->best.cost),
	    by_depth = COMPARE(answer.segments, oracle->best.segments);
	bool is_depth_first = request->fewest_segments && oracle->best.cost != MODEL_NO_PATH;

	for (int metric = 0; metric < TED_ARC_METRICS; metric++)
		if (request->bounds[metric].is_set &&
		    route->cost[metric] > request->bounds[metric].limit)
			return false;
	if (!route->is_valid || answer.segments > MIN(route->msd, request->max_segments.limit))
		return false;
	if (route->at != oracle->asked->destination)
		return true;
	if ((!oracle->only || route->hops == oracle->only->count) &&
	    (is_depth_first ? 2 * by_depth + by_cost : 2 * by_cost + by_depth) < 0)
		oracle->best = answer;
	return false;
}

/* Whether the route may go on with the hop that has this label, or this last byte of its address.
 */
static bool
may_take(const struct oracle *oracle, const struct route *route, uint32_t value)
{
	const struct path_hop *hop;

	if (!oracle->only || route->hops >= oracle->only->count)
		return !oracle->only;
	hop = &oracle->only->hops[route->hops];
	return value == (oracle->is_sr ? hop->number : hop->addr.bytes[3]);
}

static void
try_paths(struct oracle *oracle, struct route path, uint32_t visited)
{
	const struct model_turn *ways[MODEL_TURNS + 1];

	if (!consider(oracle, &path))
		return;
	if (!oracle->model->nodes[path.at].has_matrix)
		visited |= 1U << path.at;
	for (uint32_t i = 0; i < oracle->model->link_count; i++) {
		const struct model_link *link = &oracle->model->links[i];

		if (link->from != path.at || visited >> link->to & 1 || !may_take(oracle, &path, i))
			continue;
		for (uint32_t way = ways_to(oracle, &path, i, ways); way--;) {
			struct route next = over(oracle, path, ways[way], i);
			uint8_t tried = oracle->labels_tried[i];

			next.hops++;
			oracle->labels_tried[i] |= 1 << next.labels;
			if (tried != oracle->labels_tried[i] &&
			    next.cost[oracle->asked->request.objective] <= oracle->best.cost)
				try_paths(oracle, next, visited);
			oracle->labels_tried[i] = tried;
		}
	}
}

static void
try_segments(struct oracle *oracle, struct route route)
{
	const struct model *model = oracle->model;

	if (!consider(oracle, &route) || route.hops == oracle->asked->request.max_segments.limit)
		return;
	for (uint32_t i = 0; i < model->node_count + model->link_count; i++) {
		uint32_t link = i - model->node_count;
		struct route next = { 0 };

		if (i < model->node_count &&
		    may_take(oracle, &route, model->nodes[route.at].srgb_first + i + 1))
			next = by_node_sid(oracle, &route, i);
		else if (i >= model->node_count && model->links[link].from == route.at &&
			 model->links[link].has_sid && may_take(oracle, &route, 900 + link))
			next = forwarded_over(oracle, route, link);
		next.hops++;
		try_segments(oracle, next);
	}
}

struct model_answer
model_best(const struct model *model, const struct model_request *request,
	   const struct path_route *only)
{
	struct route start = {
		.is_valid = true, .at = request->source, .last_link = NO_LINK, .msd = 99
	};
	struct oracle oracle = { model, request, only, request->request.setup == PATH_SR_MPLS,
				 .best.cost = MODEL_NO_PATH };

	if (oracle.is_sr) {
		floyd_warshall(&oracle);
		try_segments(&oracle, start);
	} else {
		try_paths(&oracle, start, 0);
	}
	return oracle.best;
}
