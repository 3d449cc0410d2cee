#include "algo/set/verify.h"

#include <inttypes.h>

/* A member's path. */
struct laid {
	struct ted_numbers lists[2]; /* its links, and then its other resources */
	struct path_ends ends;       /* TED_NONE for a fixed member, whose links tell */
};

static struct laid
laid_of(const struct path_result *path)
{
	const struct path_trace *trace = &path->trace;

	return (struct laid){ { { trace->links.items, (uint32_t)trace->links.count },
				{ trace->shares.items, (uint32_t)trace->shares.count } },
			      path->ends };
}

static uint32_t
length_of(const struct laid *path)
{
	return path->lists[0].count + path->lists[1].count;
}

static uint32_t
resource_at(const struct laid *path, uint32_t i)
{
	return i < path->lists[0].count ? path->lists[0].items[i]
					: path->lists[1].items[i - path->lists[0].count];
}

static bool
ends_at(const struct ted_graph *graph, const struct laid *path, uint32_t node)
{
	bool enters = false, leaves = false;

	if (path->ends.source != TED_NONE)
		return node == path->ends.source || node == path->ends.destination;
	for (uint32_t i = 0; i < path->lists[0].count; i++) {
		uint32_t link = path->lists[0].items[i];

		enters |= link < graph->link_count && graph->links[link].destination == node;
		leaves |= link < graph->link_count && graph->links[link].source == node;
	}
	return enters != leaves;
}

static bool
are_one_link(const struct ted_graph *graph, uint32_t a, uint32_t b)
{
	bool are_opposite = graph->links[a].source == graph->links[b].destination &&
			    graph->links[a].destination == graph->links[b].source;

	return a == b ||
	       (are_opposite &&
		(graph->gauges[a].reverse == b ||
		 (graph->gauges[a].reverse == TED_NONE && graph->gauges[b].reverse == TED_NONE)));
}

static bool
meet_at_node(const struct ted_graph *graph, const struct laid paths[2], uint32_t a, uint32_t b)
{
	const uint32_t nodes[] = { graph->links[a].source, graph->links[a].destination };

	for (size_t i = 0; i < COUNT_OF(nodes); i++)
		if ((nodes[i] == graph->links[b].source ||
		     nodes[i] == graph->links[b].destination) &&
		    !(ends_at(graph, &paths[0], nodes[i]) && ends_at(graph, &paths[1], nodes[i])))
			return true;
	return false;
}

static struct ted_numbers
srlgs_on(const struct ted_graph *graph, uint32_t resource)
{
	if (resource < graph->link_count)
		return graph->links[resource].srlgs;
	return ted_turn_of(graph, resource) ? ted_turn_of(graph, resource)->srlgs
					    : (struct ted_numbers){ 0 };
}

static bool
share_an_srlg(struct ted_numbers a, struct ted_numbers b)
{
	for (uint32_t i = 0; i < a.count; i++)
		for (uint32_t j = 0; j < b.count; j++)
			if (a.items[i] == b.items[j])
				return true;
	return false;
}

/* Those of the kinds in which the two paths are not diverse. */
static unsigned
kinds_lost(const struct ted_graph *graph, const struct laid paths[2], unsigned kinds)
{
	unsigned lost = 0;

	for (uint32_t i = 0; kinds && i < length_of(&paths[0]); i++) {
		for (uint32_t j = 0; j < length_of(&paths[1]); j++) {
			uint32_t a = resource_at(&paths[0], i), b = resource_at(&paths[1], j);

			if (kinds & PATH_SRLG_DIVERSE &&
			    share_an_srlg(srlgs_on(graph, a), srlgs_on(graph, b)))
				lost |= PATH_SRLG_DIVERSE;
			if (a >= graph->link_count || b >= graph->link_count)
				continue;
			if (are_one_link(graph, a, b))
				lost |= PATH_LINK_DIVERSE | PATH_NODE_DIVERSE;
			if (kinds & PATH_NODE_DIVERSE && meet_at_node(graph, paths, a, b))
				lost |= PATH_NODE_DIVERSE;
		}
	}
	return lost & kinds;
}

static struct laid
path_of(const struct path_set *set, const struct path_set_result *result, uint32_t member)
{
	if (set->members[member].fixed.count)
		return (struct laid){ { set->members[member].fixed }, { TED_NONE, TED_NONE } };
	return laid_of(&result->paths.items[member]);
}

static bool
comes_first(const struct path_group *group, uint32_t member)
{
	for (size_t i = 0; i < group->member_count; i++)
		if (group->members[i].member == member && group->members[i].is_shortest_first)
			return true;
	return false;
}

static bool
verify_membership(const struct ted_graph *graph, const struct path_set *set,
		  const struct path_set_result *result, const struct path_group *group,
		  uint32_t member, unsigned achieved, struct error *why)
{
	unsigned holds = group->diversity;

	for (size_t i = 0; i < group->member_count; i++) {
		uint32_t other = group->members[i].member;
		struct laid paths[] = { path_of(set, result, member), path_of(set, result, other) };
		unsigned lost;

		if (other == member || (comes_first(group, member) && comes_first(group, other)))
			continue;
		lost = kinds_lost(graph, paths, group->diversity);
		if (lost && !group->is_relaxed &&
		    !(set->members[member].fixed.count && set->members[other].fixed.count))
			return error_set(why, "paths %" PRIu32 " and %" PRIu32 " are not diverse",
					 member + 1, other + 1);
		holds &= ~lost;
	}
	return holds == achieved ||
	       error_set(why, "the diversity of path %" PRIu32 " is misreported", member + 1);
}

/* The paths that must have room together. */
struct bookings {
	const struct path_context *context;
	const struct path_set *set; /* NULL for a split */
	const struct path_request *request;
	const struct path_results *paths;
};

static struct path_context
context_of(const struct bookings *bookings, size_t index)
{
	struct path_context context = *bookings->context;

	if (bookings->set && bookings->set->members[index].credit_count) {
		context.credits = bookings->set->members[index].credits;
		context.credit_count = bookings->set->members[index].credit_count;
	}
	return context;
}

static uint64_t
demand_on(const struct path_result *path, uint32_t resource)
{
	struct laid laid = laid_of(path);
	uint64_t demand = 0;

	for (uint32_t i = 0; i < length_of(&laid); i++)
		demand += resource_at(&laid, i) == resource ? path->bandwidth : 0;
	return demand;
}

static uint64_t
credit_of(const struct path_context *context, uint32_t resource)
{
	for (size_t i = 0; i < context->credit_count; i++)
		if (context->credits[i].resource == resource)
			return context->credits[i].bandwidth;
	return 0;
}

/* What the path adds to `resource`, which is `used` or one of its components. */
static uint64_t
growth_of(const struct bookings *bookings, size_t index, uint32_t used, uint32_t resource)
{
	struct path_context own = context_of(bookings, index);
	uint64_t demand = demand_on(&bookings->paths->items[index], used);
	bool owns_credits = bookings->set && bookings->set->members[index].credit_count;
	uint64_t credit = owns_credits ? credit_of(&own, resource) : 0;

	return demand - MIN(demand, credit);
}

static const struct path_request *
request_of(const struct bookings *bookings, size_t index)
{
	return bookings->set ? bookings->set->members[index].request : bookings->request;
}

/* Whether each of the first `count` paths that is placed on the resource has room beside the rest.
 */
static bool
all_fit(const struct bookings *bookings, uint32_t used, uint32_t resource, const uint32_t *places,
	size_t count)
{
	const struct ted_snapshot *snapshot = bookings->context->snapshot;
	struct ted_load load = ted_load_of(snapshot, resource);
	long double growth = 0;

	for (size_t i = 0; i < count; i++)
		growth += places[i] == resource ? growth_of(bookings, i, used, resource) : 0;
	for (size_t i = 0; i < count; i++) {
		struct path_context own = context_of(bookings, i);
		uint64_t offer;

		if (places[i] != resource)
			continue;
		offer = snapshot->graph->offer[request_of(bookings, i)->priority][resource];
		if (offer != TED_UNLIMITED &&
		    growth - growth_of(bookings, i, used, resource) + load.booked + load.held +
				    demand_on(&bookings->paths->items[i], used) -
				    credit_of(&own, resource) >
			    offer)
			return false;
	}
	return true;
}

/* Tries the components of a bundle for each of its paths, from `next` on. */
static bool
can_place(const struct bookings *bookings, uint32_t link, uint32_t *places, size_t next)
{
	const struct ted_limits *limits = bookings->context->snapshot->graph->links[link].limits;

	while (next < bookings->paths->count && places[next] == TED_NONE)
		next++;
	if (next == bookings->paths->count)
		return true;
	for (uint32_t i = 0; i < limits->component_count; i++) {
		places[next] = limits->first_component + i;
		if (all_fit(bookings, link, places[next], places, next + 1) &&
		    can_place(bookings, link, places, next + 1))
			return true;
	}
	return false;
}

static bool
has_room(const struct bookings *bookings, uint32_t resource, uint32_t *places)
{
	const struct ted_graph *graph = bookings->context->snapshot->graph;
	const struct ted_limits *limits =
		resource < graph->link_count ? graph->links[resource].limits : NULL;

	for (size_t i = 0; i < bookings->paths->count; i++)
		places[i] = demand_on(&bookings->paths->items[i], resource) ? resource : TED_NONE;
	return all_fit(bookings, resource, resource, places, bookings->paths->count) &&
	       (!limits || !limits->component_count || can_place(bookings, resource, places, 0));
}

static bool
verify_room(const struct bookings *bookings, struct error *why)
{
	const struct path_results *paths = bookings->paths;
	uint32_t *places = calloc(paths->count + 1, sizeof(*places)), overdrawn = TED_NONE;
	struct writer name = { 0 };

	if (!places)
		return error_no_memory(why);
	for (size_t index = 0; index < paths->count; index++) {
		struct laid path = laid_of(&paths->items[index]);

		for (uint32_t i = 0; paths->items[index].bandwidth && i < length_of(&path); i++)
			if (!has_room(bookings, resource_at(&path, i), places))
				overdrawn = resource_at(&path, i);
	}
	free(places);
	if (overdrawn == TED_NONE)
		return true;
	ted_resource_print(&name, bookings->context->snapshot->graph, overdrawn);
	error_set(why, "together they overdraw %s", wr_text(&name));
	wr_free(&name);
	return false;
}

bool
set_verify(const struct path_context *context, const struct path_set *set,
	   const struct path_set_result *result, struct error *why)
{
	const unsigned *achieved = result->achieved.items;

	for (size_t i = 0; i < set->member_count; i++) {
		const struct path_result *path = &result->paths.items[i];

		if (!set->members[i].fixed.count &&
		    (path->failure || !path->trace.links.count ||
		     path->bandwidth != set->members[i].request->bandwidth))
			return error_set(why, "path %zu is missing", i + 1);
	}
	for (const struct path_group *group = set->groups; group != set->groups + set->group_count;
	     group++)
		for (size_t i = 0; i < group->member_count; i++)
			if (!verify_membership(context->snapshot->graph, set, result, group,
					       group->members[i].member, *achieved++, why))
				return false;
	return verify_room(
		&(struct bookings){ .context = context, .set = set, .paths = &result->paths }, why);
}

bool
split_verify(const struct path_context *context, const struct path_request *request, uint64_t least,
	     struct path_split split, const struct path_set_result *result, struct error *why)
{
	struct path_request part = *request;
	uint64_t left = request->bandwidth;

	if (result->paths.count == 0 || result->paths.count > split.max_paths)
		return error_set(why, "there are %zu of them", result->paths.count);
	for (size_t i = 0; i < result->paths.count; i++) {
		const struct path_result *path = &result->paths.items[i];

		if (path->failure || !path->trace.links.count)
			return error_set(why, "path %zu is missing", i + 1);
		if (path->bandwidth < split.min_bandwidth || path->bandwidth > left)
			return error_set(why, "path %zu has %s", i + 1,
					 bandwidth_text(path->bandwidth).s);
		part.bandwidth = path->bandwidth;
		if (!path_check(context->snapshot, &part, &path->trace, why))
			return false;
		left -= path->bandwidth;
	}
	if (left > request->bandwidth - least)
		return error_set(why, "they leave %s over", bandwidth_text(left).s);
	return verify_room(&(struct bookings){ .context = context,
					       .request = request,
					       .paths = &result->paths },
			   why);
}
