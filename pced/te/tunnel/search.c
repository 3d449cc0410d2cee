#include "pced/te/tunnel/search.h"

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

/* Returns the result; NULL without memory, unless there was one before. */
static struct path_result *
refuse(struct path_search *search, const char *why)
{
	struct path_result *result;

	search->results.count = 0;
	result = path_results_add(&search->results);
	if (result) {
		result->failure = PATH_NOT_FOUND;
		error_set(&result->why, "%s", why);
	}
	return result;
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
		refuse(search, why.text);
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
		refuse(search, "it is co-routed, and the way there has no route");
	free(back);
}

static struct path_member
member_for(const struct path_search *search)
{
	return (struct path_member){ .request = &search->request,
				     .credits = search->credits.items,
				     .credit_count = search->credits.count };
}

/* For a path that has a route by itself. */
static void
keep_apart(struct path_engine *engine, struct path_context context, struct path_search *search)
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
	path_find_set(engine, &context, &set, &result);
	context.time_limit_ms = EXPLAIN_TIME_LIMIT_MS;
	if (result.failure == PATH_NOT_FOUND)
		path_explain_set(engine, &context, &set, &result);
	if (result.failure) {
		refuse(search, result.why.text)->failure = result.failure;
	} else {
		path_result_swap(best_of(search), &result.paths.items[1]);
		if (is_pair)
			path_result_swap(best_of(primary), &result.paths.items[0]);
	}
	/* Its later secondaries must take it as it now is. */
	primary->links = links_of(primary);
	path_set_result_free(&result);
}

void
searches_run(struct path_search *searches, size_t count, const struct job *job,
	     struct path_engine *engine)
{
	for (struct path_search *search = searches; search < searches + count; search++) {
		struct path_context context = { .snapshot = job->snapshot,
						.credits = search->credits.items,
						.credit_count = search->credits.count,
						.is_cancelled = &job->is_cancelled };

		if (!search->is_wanted)
			continue;
		if (search->old_route.count)
			find_old_route(engine, context, search);
		else if (search->forward)
			find_way_back(engine, context, search);
		else
			find(engine, context, search);
		if (search->primary && best_of(search) && links_of(search->primary).count)
			keep_apart(engine, context, search);
	}
}
