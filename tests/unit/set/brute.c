/* Lists every path or list of segments of each member, and tries every combination. */
#include <criterion/criterion.h>

#include "tests/unit/set/net.h"

#define LINKS 64
#define NODES 32
#define FAR 1000000
#define BIT(number) (UINT64_C(1) << (number))

struct route {
	uint64_t links, nodes, srlgs, ends;
	uint8_t uses[LINKS], turns[NODES];
	uint64_t cost, delay, bandwidth;
	bool is_fixed;
};

typedef VEC(struct route) routes_t;

struct lister {
	const struct net *net;
	const struct net_member *member;
	uint32_t distance[NODES][NODES];
	routes_t routes;
};

static bool
admits(const struct net *net, const struct net_member *member, uint32_t id)
{
	const struct net_link *link = &net->links[id];

	return !(link->groups & member->exclude_any) &&
	       (!member->is_bidirectional || link->back != TED_NONE);
}

static uint64_t
cost_of(const struct net_member *member, const struct net_link *link)
{
	return member->by_igp ? link->igp : link->te;
}

static struct route
start(const struct net_member *member)
{
	return (struct route){ .nodes = BIT(member->from),
			       .ends = BIT(member->from) | BIT(member->to),
			       .bandwidth = member->fixed_count ? 0 : member->bandwidth,
			       .is_fixed = member->fixed_count };
}

static void
cross(const struct net *net, const struct net_member *member, struct route *route, uint32_t id)
{
	const struct net_link *link = &net->links[id];

	route->links |= BIT(id);
	route->nodes |= BIT(link->to);
	route->srlgs |= link->srlgs;
	route->uses[id]++;
	if (member->is_bidirectional) {
		route->srlgs |= net->links[link->back].srlgs;
		route->uses[link->back]++;
	}
	if (link->from != member->from && net->transit[link->from]) {
		route->srlgs |= net->transit_srlgs[link->from];
		route->turns[link->from]++;
	}
}

static bool
fits_components(const uint64_t room[2], const struct route *const *routes, size_t count,
		uint32_t link)
{
	for (unsigned sides = 0; sides < 1U << count; sides++) {
		uint64_t drawn[2] = { 0, 0 };

		for (size_t i = 0; i < count; i++)
			drawn[sides >> i & 1] += routes[i]->bandwidth * routes[i]->uses[link];
		if (drawn[0] <= room[0] && drawn[1] <= room[1])
			return true;
	}
	return false;
}

static bool
have_room(const struct net *net, const struct route *const *routes, size_t count)
{
	uint64_t pooled[NODES] = { 0 }, pool[NODES] = { 0 };

	for (uint32_t id = 0; id < net->link_count; id++) {
		const struct net_link *link = &net->links[id];
		uint64_t drawn = 0;

		for (size_t i = 0; i < count; i++) {
			drawn += routes[i]->bandwidth * routes[i]->uses[id];
			if (routes[i]->uses[id] && link->max_lsp &&
			    routes[i]->bandwidth > link->max_lsp)
				return false;
		}
		if (drawn && (drawn + link->booked > link->offer ||
			      (link->components[0] &&
			       !fits_components(link->components, routes, count, id))))
			return false;
		pooled[link->from] += link->is_pooled ? drawn : 0;
		pool[link->from] = MAX(pool[link->from], link->is_pooled ? link->offer : 0);
	}
	for (uint32_t node = 0; node < net->node_count; node++) {
		for (size_t i = 0; i < count; i++)
			if (routes[i]->turns[node] && routes[i]->bandwidth > net->transit[node])
				return false;
		if (pooled[node] > pool[node])
			return false;
	}
	return true;
}

static void
keep(struct lister *lister, const struct route *route)
{
	if ((lister->member->max_delay && route->delay > lister->member->max_delay) ||
	    !have_room(lister->net, &route, 1))
		return;
	vec_each(known, &lister->routes)
		if (known->cost <= route->cost && memcmp(known->uses, route->uses, LINKS) == 0)
			return;
	if (!vec_push(&lister->routes, *route))
		abort();
}

static struct route
extended(const struct lister *lister, struct route route, uint32_t id)
{
	cross(lister->net, lister->member, &route, id);
	route.cost += cost_of(lister->member, &lister->net->links[id]);
	route.delay += lister->net->links[id].delay;
	return route;
}

static void
list_paths(struct lister *lister, struct route route, uint32_t node)
{
	if (node == lister->member->to) {
		keep(lister, &route);
		return;
	}
	for (uint32_t id = 0; id < lister->net->link_count; id++) {
		const struct net_link *link = &lister->net->links[id];

		if (link->from == node && !(route.nodes & BIT(link->to)) &&
		    admits(lister->net, lister->member, id))
			list_paths(lister, extended(lister, route, id), link->to);
	}
}

/* What the IGP's shortest paths to a node do. */
struct fan {
	uint64_t links, cost, delay, branches;
};

static void
spread(const struct lister *lister, uint32_t node, uint32_t target, struct fan so_far,
       struct fan *fan)
{
	if (node == target)
		*fan = (struct fan){ fan->links | so_far.links, MAX(fan->cost, so_far.cost),
				     MAX(fan->delay, so_far.delay), fan->branches + 1 };
	for (uint32_t id = 0; node != target && id < lister->net->link_count; id++) {
		const struct net_link *link = &lister->net->links[id];

		if (link->from == node && link->igp + lister->distance[link->to][target] ==
						  lister->distance[node][target])
			spread(lister, link->to, target,
			       (struct fan){ so_far.links | BIT(id),
					     so_far.cost + cost_of(lister->member, link),
					     so_far.delay + link->delay, 0 },
			       fan);
	}
}

static bool
add_node_segment(const struct lister *lister, struct route *route, uint32_t node, uint32_t target)
{
	struct fan fan = { 0 };

	spread(lister, node, target, fan, &fan);
	route->cost += fan.cost;
	route->delay += fan.delay;
	for (uint32_t id = 0; id < lister->net->link_count; id++) {
		if (!(fan.links & BIT(id)))
			continue;
		if (!admits(lister->net, lister->member, id))
			return false;
		cross(lister->net, lister->member, route, id);
	}
	return fan.branches == 1 || (fan.branches && !lister->member->bandwidth);
}

static void
list_segments(struct lister *lister, struct route route, uint32_t node, unsigned depth)
{
	if (node == lister->member->to)
		keep(lister, &route);
	if (node == lister->member->to || depth == NET_MSD)
		return;
	for (uint32_t id = 0; id < lister->net->link_count; id++)
		if (lister->net->links[id].from == node && admits(lister->net, lister->member, id))
			list_segments(lister, extended(lister, route, id),
				      lister->net->links[id].to, depth + 1);
	for (uint32_t target = 0; target < lister->net->node_count; target++) {
		struct route longer = route;

		if (target != node && add_node_segment(lister, &longer, node, target))
			list_segments(lister, longer, target, depth + 1);
	}
}

static void
measure_distances(struct lister *lister)
{
	const struct net *net = lister->net;

	for (uint32_t a = 0; a < net->node_count; a++)
		for (uint32_t b = 0; b < net->node_count; b++)
			lister->distance[a][b] = a == b ? 0 : FAR;
	for (uint32_t round = 0; round < net->node_count; round++)
		for (const struct net_link *link = net->links; link < net->links + net->link_count;
		     link++)
			for (uint32_t b = 0; b < net->node_count; b++)
				lister->distance[link->from][b] =
					MIN(lister->distance[link->from][b],
					    link->igp + lister->distance[link->to][b]);
}

static struct route
fixed_route(const struct net *net, const struct net_member *member)
{
	struct route route = start(member);

	for (uint32_t i = 0; i < member->fixed_count; i++)
		cross(net, member, &route, member->fixed[i]);
	return route;
}

static int
compare_routes(const void *a, const void *b)
{
	return COMPARE(((const struct route *)a)->cost, ((const struct route *)b)->cost);
}

static routes_t
list_routes(const struct net *net, const struct net_member *member)
{
	struct lister lister = { .net = net, .member = member };

	if (member->fixed_count) {
		struct route route = fixed_route(net, member);

		keep(&lister, &route);
	} else if (member->is_sr) {
		measure_distances(&lister);
		list_segments(&lister, start(member), member->from, 0);
	} else {
		list_paths(&lister, start(member), member->from);
	}
	vec_sort(&lister.routes, compare_routes);
	return lister.routes;
}

bool
brute_fix(const struct net *net, struct net_member *member, struct random *random)
{
	routes_t routes;
	uint64_t links;

	*member = (struct net_member){ .from = member->from, .to = member->to };
	routes = list_routes(net, member);
	links = routes.count ? routes.items[random_in(random, 0, MIN(routes.count - 1, 3))].links
			     : 0;
	vec_free(&routes);
	for (uint32_t node = member->from, id = 0; links && node != member->to;
	     id = (id + 1) % LINKS) {
		if (links & BIT(id) && net->links[id].from == node) {
			member->fixed[member->fixed_count++] = id;
			node = net->links[id].to;
		}
	}
	return links;
}

/* A bit for each of them that is shared. */
struct common {
	uint64_t links, spans, nodes, srlgs;
};

static void
add_common(const struct net *net, const struct route *a, const struct route *b,
	   struct common *common)
{
	for (uint64_t mine = a->links; mine; mine &= mine - 1) {
		uint32_t id = __builtin_ctzll(mine);
		const struct net_link *link = &net->links[id];
		bool has_back = link->back != TED_NONE && !net->has_no_ports;

		if (b->links & (BIT(id) | (has_back ? BIT(link->back) : 0)))
			common->links |= BIT(has_back ? MIN(id, link->back) : id);
		for (uint64_t theirs = b->links; theirs && !has_back; theirs &= theirs - 1) {
			const struct net_link *other = &net->links[__builtin_ctzll(theirs)];

			if (other->from == link->to && other->to == link->from &&
			    (other->back == TED_NONE || net->has_no_ports))
				common->spans |= BIT(MIN(link->from, link->to) * 8 +
						     MAX(link->from, link->to));
		}
	}
	common->nodes |= a->nodes & b->nodes & ~(a->ends & b->ends);
	common->srlgs |= a->srlgs & b->srlgs;
}

static uint64_t
count_common(struct common common, unsigned kinds)
{
	return (kinds & LINK
			? __builtin_popcountll(common.links) + __builtin_popcountll(common.spans)
			: 0) +
	       (kinds & NODE ? __builtin_popcountll(common.nodes) : 0) +
	       (kinds & SRLG ? __builtin_popcountll(common.srlgs) : 0);
}

/* Of the first `count` members. */
static struct verdict
judge(const struct net *net, const struct net_set *set, const struct route *const *routes,
      size_t count)
{
	struct verdict verdict = { .is_valid = true };

	for (const struct net_group *group = set->groups; group < set->groups + set->group_count;
	     group++) {
		unsigned asked = group->diversity | (group->diversity & NODE ? LINK : 0);
		struct common common = { 0 };

		for (size_t a = 0; a < count; a++)
			for (size_t b = 0; b < a; b++)
				if (group->members >> a & group->members >> b & 1 &&
				    !(group->firsts >> a & group->firsts >> b & 1) &&
				    !(routes[a]->is_fixed && routes[b]->is_fixed))
					add_common(net, routes[a], routes[b], &common);
		verdict.is_valid &= group->is_relaxed || !count_common(common, asked);
		verdict.broken += count_common(common, asked) > 0;
		verdict.shared +=
			count_common(common, group->least_shared ? group->least_shared : asked);
	}
	for (size_t i = 0; i < count; i++)
		verdict.cost += routes[i]->cost;
	verdict.is_valid = verdict.is_valid && have_room(net, routes, count);
	return verdict;
}

static bool
beats(struct verdict a, struct verdict b)
{
	if (!a.is_valid || !b.is_valid)
		return a.is_valid;
	if (a.broken != b.broken)
		return a.broken < b.broken;
	return a.shared != b.shared ? a.shared < b.shared : a.cost < b.cost;
}

struct combiner {
	const struct net *net;
	const struct net_set *set;
	routes_t routes[NET_MEMBERS];
	const struct route *chosen[NET_MEMBERS];
	unsigned firsts;
	uint64_t first_budget;
	struct verdict best;
};

/* No later member makes the verdict on the earlier ones any better. */
static void
combine(struct combiner *combiner, size_t count, uint64_t spent_on_firsts)
{
	struct verdict verdict = judge(combiner->net, combiner->set, combiner->chosen, count);

	if (spent_on_firsts > combiner->first_budget || !beats(verdict, combiner->best))
		return;
	if (count == combiner->set->member_count) {
		combiner->best = verdict;
		return;
	}
	vec_each(route, &combiner->routes[count]) {
		combiner->chosen[count] = route;
		combine(combiner, count + 1,
			spent_on_firsts + (combiner->firsts >> count & 1 ? route->cost : 0));
	}
}

struct verdict
brute_set(const struct net *net, const struct net_set *set)
{
	struct combiner combiner = { net, set, .first_budget = UINT64_MAX };
	struct net_set firsts = { 0 };

	for (uint32_t group = 0; group < set->group_count; group++)
		combiner.firsts |= set->groups[group].firsts & set->groups[group].members;
	for (uint32_t i = 0; i < set->member_count; i++) {
		combiner.routes[i] = list_routes(net, &set->members[i]);
		if (combiner.firsts >> i & 1)
			firsts.members[firsts.member_count++] = set->members[i];
	}
	if (firsts.member_count)
		combiner.first_budget = brute_set(net, &firsts).cost;
	combine(&combiner, 0, 0);
	for (uint32_t i = 0; i < set->member_count; i++)
		vec_free(&combiner.routes[i]);
	return combiner.best;
}

/* The listed route that the product's path is, or one that no link has room for. */
static struct route
route_of(const struct net *net, struct net_member member, const struct trial *trial, size_t index)
{
	const struct path_result *path = &trial->result.paths.items[index];
	struct route route = fixed_route(net, &member), found = { .uses = { 1 }, .bandwidth = FAR };
	routes_t routes;

	member.bandwidth = path->bandwidth;
	routes = list_routes(net, &member);
	vec_each(link, &path->trace.links)
		cross(net, &member, &route, trial_net_link(trial, *link));
	vec_each(known, &routes)
		if (known->cost == path->score.cost && memcmp(known->uses, route.uses, LINKS) == 0)
			found = *known;
	vec_free(&routes);
	return found;
}

struct verdict
judge_set(const struct net *net, const struct net_set *set, const struct trial *trial)
{
	struct route routes[NET_MEMBERS];
	const struct route *chosen[NET_MEMBERS];

	for (uint32_t i = 0; i < set->member_count; i++) {
		routes[i] = route_of(net, set->members[i], trial, i);
		chosen[i] = &routes[i];
	}
	return judge(net, set, chosen, set->member_count);
}

struct verdict
judge_split(const struct net *net, const struct net_member *member, const struct trial *trial)
{
	struct net_set set = { .member_count = trial->result.paths.count };
	struct verdict verdict;

	for (uint32_t i = 0; i < set.member_count; i++)
		set.members[i] = *member;
	verdict = judge_set(net, &set, trial);
	verdict.shared = set.member_count;
	return verdict;
}

struct divider {
	const struct net *net;
	struct path_split split;
	routes_t routes;
	struct route parts[NET_MEMBERS];
	const struct route *chosen[NET_MEMBERS];
	struct verdict best;
};

static void
divide(struct divider *divider, size_t first_route, size_t count, uint64_t left, uint64_t cost)
{
	struct verdict verdict = { true, 0, count + (left > 0), cost };

	if (verdict.shared > divider->split.max_paths || !beats(verdict, divider->best) ||
	    !have_room(divider->net, divider->chosen, count))
		return;
	if (left == 0)
		divider->best = verdict;
	for (size_t i = first_route; i < divider->routes.count; i++) {
		for (uint64_t part = left; part >= MAX(divider->split.min_bandwidth, 1); part--) {
			divider->parts[count] = divider->routes.items[i];
			divider->parts[count].bandwidth = part;
			divider->chosen[count] = &divider->parts[count];
			divide(divider, i, count + 1, left - part,
			       cost + divider->parts[count].cost);
		}
	}
}

struct verdict
brute_split(const struct net *net, const struct net_member *member, struct path_split split)
{
	struct net_member thin = *member;
	struct divider divider = { .net = net, .split = split };

	thin.bandwidth = 1;
	divider.routes = list_routes(net, &thin);
	divide(&divider, 0, 0, member->bandwidth, 0);
	vec_free(&divider.routes);
	return divider.best;
}
