#include "algo/set/pairs.h"

#include <string.h>

#include "algo/search/query.h"
#include "algo/set/solver.h"
#include "base/arena.h"

struct pairing {
	const struct path_context *context;
	const struct ted_graph *graph;
	const struct path_set *set;
	const struct path_pair *pairs;
	size_t pair_count;
	unsigned side; /* of the leaders, in pairs that have no fixed member */

	struct arena arena;
	struct path_member *members; /* as they are put to the solver */
	bool *is_open;               /* by link: it is not to be banned */
};

struct couple {
	uint32_t leader, follower;
};

static bool
is_fixed(const struct pairing *pairing, uint32_t member)
{
	return pairing->set->members[member].fixed.count;
}

static struct couple
couple_of(const struct pairing *pairing, size_t index)
{
	const uint32_t *members = pairing->pairs[index].members;
	unsigned side = is_fixed(pairing, members[!pairing->side]) ? !pairing->side : pairing->side;

	return (struct couple){ members[side], members[!side] };
}

/* Bans every link that is not open, and closes all again.  False without memory. */
static bool
ban_the_rest(struct pairing *pairing, uint32_t member)
{
	struct ted_numbers common = pairing->context->banned;
	uint32_t links = pairing->graph->link_count, count = 0;
	uint32_t *banned =
		arena_alloc(&pairing->arena, (size_t)links + common.count, sizeof(*banned));

	if (!banned)
		return false;
	for (uint32_t link = 0; link < links; link++)
		if (!pairing->is_open[link])
			banned[count++] = link;
	vec_each(resource, &common)
		banned[count++] = *resource;
	memset(pairing->is_open, 0, links * sizeof(*pairing->is_open));
	pairing->members[member].banned = (struct ted_numbers){ banned, count };
	return true;
}

static bool
confine(struct pairing *pairing, uint32_t member, struct ted_numbers links, bool is_reversed)
{
	const struct ted_graph *graph = pairing->graph;

	vec_each(link, &links) {
		uint32_t open = is_reversed && *link < graph->link_count
					? graph->gauges[*link].reverse
					: *link;

		if (open < graph->link_count)
			pairing->is_open[open] = true;
	}
	return ban_the_rest(pairing, member);
}

/* A follower whose ends are unknown has no path anyway, and its own search will say why. */
static bool
open_way_back(struct pairing *pairing, const struct path_member *follower)
{
	const struct path_request *request = follower->request;
	const struct ted_graph *graph = pairing->graph;
	bool *is_waived = arena_alloc(&pairing->arena, request->exclusion_count + 1, sizeof(bool));
	struct path_context own = member_context(pairing->context, follower);
	struct places places = { 0 };
	struct path_ends ends;
	struct query query;
	struct error ignored;
	bool ok = is_waived != NULL;

	if (!ok || path_find_ends(graph, request, &ends, &ignored))
		return ok;
	for (size_t i = 0; i < request->exclusion_count; i++)
		is_waived[i] = request->exclusions[i].is_desired;
	query_init(&query, pairing->context->snapshot, request, ends);
	query.ledger.credits = own.credits;
	query.ledger.credit_count = own.credit_count;
	ok = query_resolve(&query, &places, is_waived);
	for (uint32_t link = 0; ok && link < graph->link_count; link++) {
		uint32_t reverse = graph->gauges[link].reverse;

		pairing->is_open[link] =
			reverse != TED_NONE && query_admits(&query, ted_link_arc(graph, reverse));
	}
	places_free(&places);
	return ok;
}

/* The follower keeps its place among the members, and takes no room on a path that it will not
 * have. */
static bool
let_lead(struct pairing *pairing, struct couple couple)
{
	struct path_member *follower = &pairing->members[couple.follower];
	struct path_request *weightless;

	if (is_fixed(pairing, couple.leader))
		return is_fixed(pairing, couple.follower) ||
		       confine(pairing, couple.follower, pairing->members[couple.leader].fixed,
			       true);
	weightless = arena_copy(&pairing->arena, follower->request, 1, sizeof(*weightless));
	if (!weightless || !open_way_back(pairing, follower))
		return false;
	weightless->bandwidth = 0;
	follower->request = weightless;
	return ban_the_rest(pairing, couple.leader);
}

static bool
has_member(const struct path_group *group, uint32_t member)
{
	for (size_t i = 0; i < group->member_count; i++)
		if (group->members[i].member == member)
			return true;
	return false;
}

/* Where both are in a group, or the follower has no path yet, one stands for the two. */
static uint32_t
stand_in(const struct pairing *pairing, const struct path_group *group, uint32_t member,
	 bool are_led)
{
	for (size_t i = 0; i < pairing->pair_count; i++) {
		struct couple couple = couple_of(pairing, i);

		if (is_fixed(pairing, couple.leader)) {
			if (member == couple.leader && has_member(group, couple.follower))
				return couple.follower;
		} else if (member == couple.follower &&
			   (!are_led || has_member(group, couple.leader))) {
			return couple.leader;
		}
	}
	return member;
}

/* Every membership keeps its position, and so its entry in the result. */
static bool
solve(struct pairing *pairing, struct path_engine *engine, bool are_led,
      struct path_set_result *result)
{
	struct path_set set = *pairing->set;
	struct path_group *groups =
		arena_alloc(&pairing->arena, set.group_count + 1, sizeof(*groups));

	for (size_t g = 0; groups && g < set.group_count; g++) {
		const struct path_group *group = &set.groups[g];
		struct path_membership *places = arena_copy(&pairing->arena, group->members,
							    group->member_count, sizeof(*places));

		if (!places)
			return false;
		for (size_t i = 0; i < group->member_count; i++)
			places[i].member = stand_in(pairing, group, places[i].member, are_led);
		groups[g] = *group;
		groups[g].members = places;
	}
	set.members = pairing->members;
	set.groups = groups;
	if (groups)
		path_find_set(engine, pairing->context, &set, result);
	return groups != NULL;
}

static bool
find_leaders(struct pairing *pairing, struct path_engine *engine, struct path_set_result *result)
{
	const struct path_set *set = pairing->set;

	pairing->members =
		arena_copy(&pairing->arena, set->members, set->member_count, sizeof(*set->members));
	if (!pairing->members)
		return false;
	for (size_t i = 0; i < pairing->pair_count; i++)
		if (!let_lead(pairing, couple_of(pairing, i)))
			return false;
	return solve(pairing, engine, false, result);
}

/* The whole set is solved again, so that room and diversity are checked in both directions. */
static bool
find_followers(struct pairing *pairing, struct path_engine *engine, struct path_set_result *result)
{
	for (size_t i = 0; i < pairing->pair_count; i++) {
		struct couple couple = couple_of(pairing, i);
		const struct path_trace *trace = &result->paths.items[couple.leader].trace;
		struct ted_numbers links = { trace->links.items, (uint32_t)trace->links.count };

		if (is_fixed(pairing, couple.leader))
			continue;
		pairing->members[couple.follower] = pairing->set->members[couple.follower];
		if (!confine(pairing, couple.leader, links, false) ||
		    !confine(pairing, couple.follower, links, true))
			return false;
	}
	return solve(pairing, engine, true, result);
}

/* A search under these bans does not tell whether a member has a path by itself. */
static void
fail(struct path_set_result *result, enum path_failure failure, const char *why)
{
	result->failure = failure;
	result->paths.count = result->achieved.count = 0;
	result->conflict = PATH_BOTH_WAYS;
	error_set(&result->why, "%s", why);
}

/* False without memory. */
static bool
search(struct pairing *pairing, struct path_engine *engine, struct path_set_result *result)
{
	for (pairing->side = 0; pairing->side < 2; pairing->side++) {
		if (!find_leaders(pairing, engine, result))
			return false;
		if (result->failure == PATH_NOT_FOUND)
			fail(result, PATH_NOT_FOUND,
			     "no route serves both directions of the co-routed pair");
		if (result->failure)
			return true;
		if (!find_followers(pairing, engine, result))
			return false;
		if (result->failure != PATH_NOT_FOUND)
			return true;
	}
	fail(result, PATH_PCE_UNAVAILABLE,
	     "the best route of each co-routed direction fails the other, and no more are tried");
	return true;
}

void
path_find_paired_set(struct path_engine *engine, const struct path_context *context,
		     const struct path_set *set, const struct path_pair *pairs, size_t pair_count,
		     struct path_set_result *result)
{
	struct path_context timed = *context;
	struct pairing pairing = { .context = &timed,
				   .graph = context->snapshot->graph,
				   .set = set,
				   .pairs = pairs,
				   .pair_count = pair_count };

	if (pair_count == 0) {
		path_find_set(engine, context, set, result);
		return;
	}
	timed.deadline = path_deadline(context);
	pairing.is_open = arena_alloc(&pairing.arena, pairing.graph->link_count + 1U, sizeof(bool));
	if (!pairing.is_open || !search(&pairing, engine, result))
		fail(result, PATH_PCE_UNAVAILABLE, "out of memory");
	arena_free(&pairing.arena);
}
