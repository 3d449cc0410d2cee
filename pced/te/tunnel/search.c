/* The computations of a survey. */
#include "pced/te/tunnel/company.h"
#include "pced/te/tunnel/inquiry.h"

static struct path_result *
best_of(const struct path_search *search)
{
	return search->results.count && !search->results.items[0].failure ? search->results.items
									  : NULL;
}

static struct ted_numbers
links_of(const struct path_search *search)
{
	const struct path_result *best = best_of(search);

	if (search->links.count || !best)
		return search->links;
	return (struct ted_numbers){ best->trace.links.items, (uint32_t)best->trace.links.count };
}

static void
refuse(struct path_search *search, enum path_failure failure, const char *why)
{
	struct path_result *result;

	search->results.count = 0;
	result = path_results_add(&search->results);
	if (result) {
		result->failure = failure;
		error_set(&result->why, "%s", why);
	}
}

static void
find(struct path_engine *engine, struct path_context context, struct path_search *search)
{
	path_find_several(engine, &context, &search->request, search->wanted_routes,
			  &search->results);
	context.time_limit_ms = EXPLAIN_TIME_LIMIT_MS;
	if (search->results.count && search->results.items[0].failure == PATH_NOT_FOUND)
		path_explain(engine, &context, &search->request, search->results.items);
}

static void
find_old_route(struct path_engine *engine, struct path_context context, struct path_search *search)
{
	struct path_trace trace = { 0 };
	struct path_ends ends;
	struct error why;

	if (path_find_ends(context.snapshot->graph, &search->request, &ends, &why) != PATH_OK) {
		find(engine, context, search);
	} else if (!path_trace(&engine->tracer, context.snapshot, ends, search->old_route,
			       search->links, &trace, &why)) {
		search->results.count = 0;
	} else if (trace.is_broken) {
		refuse(search, PATH_NOT_FOUND, why.text);
	} else {
		context.confined =
			(struct ted_numbers){ trace.links.items, (uint32_t)trace.links.count };
		search->request.is_bidirectional = false;
		find(engine, context, search);
	}
	if (search->results.count && !best_of(search))
		error_locate(&search->results.items[0].why,
			     "it may not be rerouted, and on its old route");
	path_trace_free(&trace);
}

static void
find_way_back(struct path_engine *engine, struct path_context context, struct path_search *search)
{
	const struct ted_graph *graph = context.snapshot->graph;
	struct ted_numbers there = links_of(search->forward);
	uint32_t *back = calloc((size_t)there.count + 1, sizeof(*back));

	search->results.count = 0;
	if (!back)
		return;
	context.confined = (struct ted_numbers){ back, 0 };
	vec_each(link, &there)
		if (*link < graph->link_count && graph->gauges[*link].reverse != TED_NONE)
			back[context.confined.count++] = graph->gauges[*link].reverse;
	qsort(back, context.confined.count, sizeof(*back), compare_u32);
	if (context.confined.count)
		find(engine, context, search);
	else
		refuse(search, PATH_NOT_FOUND, "it is co-routed, and the way there has no route");
	free(back);
}

static struct path_member
member_for(const struct path_search *search)
{
	return (struct path_member){ .request = &search->request,
				     .credits = search->credits.items,
				     .credit_count = search->credits.count };
}

/* Gives the search, which has a route by itself, what the set has for that member. */
static bool
find_in_set(struct path_engine *engine, struct path_context context, const struct path_set *set,
	    size_t member, struct path_search *search, struct path_set_result *result)
{
	path_find_set(engine, &context, set, result);
	context.time_limit_ms = EXPLAIN_TIME_LIMIT_MS;
	if (result->failure == PATH_NOT_FOUND)
		path_explain_set(engine, &context, set, result);
	if (result->failure) {
		refuse(search, result->failure, result->why.text);
		return false;
	}
	path_result_swap(best_of(search), &result->paths.items[member]);
	search->results.count = 1;
	return true;
}

static void
keep_from_primary(struct path_engine *engine, struct path_context context,
		  struct path_search *search)
{
	static const struct path_membership places[] = { { .member = 0 }, { .member = 1 } };
	struct path_search *primary = search->primary;
	bool is_pair =
		search->moves_primary && !primary->links.count && primary->wanted_routes == 1;
	struct path_member members[] = {
		is_pair ? member_for(primary) : (struct path_member){ .fixed = links_of(primary) },
		member_for(search),
	};
	struct path_group group = search->apart;
	struct path_set set = { members, COUNT_OF(members), &group, 1 };
	struct path_set_result result = { 0 };

	group.members = places;
	group.member_count = COUNT_OF(places);
	if (find_in_set(engine, context, &set, 1, search, &result) && is_pair)
		path_result_swap(best_of(primary), &result.paths.items[0]);
	/* Its later secondaries must take it as it now is. */
	primary->links = links_of(primary);
	path_set_result_free(&result);
}

static struct path_context
context_for(struct path_context common, const struct path_search *search)
{
	common.present = search->present;
	common.credits = search->credits.items;
	common.credit_count = search->credits.count;
	return common;
}

/* `present` has a bit for each of the company that is in the set.  False without memory. */
static bool
list_groups(struct survey_inquiry *inquiry, uint64_t present, struct path_set *set)
{
	struct path_group *groups =
		arena_alloc(&inquiry->arena, inquiry->ties.count, sizeof(*groups));

	set->groups = groups;
	vec_each(tie, &inquiry->ties) {
		struct path_membership *places =
			arena_alloc(&inquiry->arena, set->member_count, sizeof(*places));
		struct path_group group = { .members = places, .diversity = tie->diversity };

		if (!groups || !places)
			return false;
		for (uint32_t i = 0, member = 0; i < inquiry->company.count; i++) {
			if ((present & tie->members) >> i & 1)
				places[group.member_count++].member = member;
			member += (present >> i & 1) != 0;
		}
		if (group.member_count > 1)
			groups[set->group_count++] = group;
	}
	return true;
}

/* A companion that has no route even by itself is in nobody's way. */
static void
keep_from_company(struct survey_inquiry *inquiry, struct path_context common,
		  struct path_engine *engine)
{
	struct path_search *own = inquiry->searches;
	struct path_member members[COMPANY_MAX];
	struct path_set set = { .members = members };
	struct path_set_result result = { 0 };
	uint64_t present = 0;
	size_t own_member = 0;

	for (size_t i = 0; i < inquiry->company.count; i++) {
		struct path_search *search = inquiry->company.items[i];

		if (search == own)
			own_member = set.member_count;
		else if (search->is_wanted)
			find(engine, context_for(common, search), search);
		if (!links_of(search).count)
			continue;
		present |= UINT64_C(1) << i;
		members[set.member_count++] =
			search->is_wanted ? member_for(search)
					  : (struct path_member){ .fixed = search->links };
	}
	if (!list_groups(inquiry, present, &set))
		own->results.count = 0;
	else if (set.group_count)
		find_in_set(engine, context_for(common, own), &set, own_member, own, &result);
	own->links = links_of(own);
	path_set_result_free(&result);
}

void
searches_run(struct survey_inquiry *inquiry, struct path_context common, struct path_engine *engine)
{
	for (size_t i = 0; i < inquiry->path_count; i++) {
		struct path_search *search = &inquiry->searches[i];
		struct path_context context = context_for(common, search);

		if (!search->is_wanted)
			continue;
		if (i == 0 && inquiry->has_too_many_companions)
			refuse(search, PATH_PCE_UNAVAILABLE,
			       "its associations tie too many tunnels together to compute it "
			       "ahead");
		else if (search->old_route.count)
			find_old_route(engine, context, search);
		else if (search->forward)
			find_way_back(engine, context, search);
		else
			find(engine, context, search);
		if (!best_of(search) || search->old_route.count)
			continue;
		if (i == 0 && inquiry->company.count)
			keep_from_company(inquiry, common, engine);
		if (search->primary && links_of(search->primary).count)
			keep_from_primary(engine, context, search);
	}
}
