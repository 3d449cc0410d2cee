/* The product's checker against the oracle, on right and wrong routes. */
#include <criterion/criterion.h>

#include "tests/unit/algo/trial.h"

#define ROUTES 4

static struct {
	unsigned valid, broken;
	unsigned refused_for[FEATURES]; /* the route would be valid but for that one */
} seen;

/* The best route for a looser question with another aim, as a router might report it. */
static struct oracle_route
earlier_route(struct trial *trial)
{
	static struct question earlier;
	uint64_t features = trial->features & random_next(&trial->random);

	question_random(&earlier, &trial->model, &trial->witness, trial->plan->setup, features,
			trial->question_seed);
	earlier.request.prefers_protection ^= random_percent(&trial->random, 20);
	for (uint32_t link = 0; link < trial->model.link_count; link++)
		earlier.circumstances[link].toll = random_in(&trial->random, 0, 9);
	return oracle_best(&trial->model, &earlier).route;
}

/* Each hop starts where the last one ended, but heeds no state, matrix or missing SID. */
static struct oracle_route
wandering_route(struct trial *trial)
{
	const struct model *model = &trial->model;
	struct oracle_route route = { 0 };
	uint32_t at = trial->question.source, visited = 0;
	bool may_loop = trial->plan->setup == PATH_SR_MPLS ||
			trial->question.request.include_count || trial->question.request.wish_count;

	for (int tries = 0; tries < 60 && route.count < 6 && at != trial->question.destination;
	     tries++) {
		uint32_t link = random_in(&trial->random, 0, model->link_count - 1);
		uint32_t hop = link, to = model->links[link].to;

		if (!may_loop && (route.count == 0 || !model->nodes[at].turn_count))
			visited |= 1U << at;
		if (visited >> to & 1)
			continue;
		if (trial->plan->setup == PATH_SR_MPLS && random_percent(&trial->random, 15) &&
		    to != at)
			hop = model->nodes[at].srgb_first + to + 1;
		else if (model->links[link].from != at)
			continue;
		else if (trial->plan->setup == PATH_SR_MPLS)
			hop = MODEL_ADJACENCY_LABEL(link, random_percent(&trial->random, 50));
		route.hops[route.count++] = hop;
		at = to;
	}
	return route;
}

static void
count_refusal(const struct trial *trial, const struct oracle_route *route)
{
	static struct question without;

	for (enum feature feature = 0; feature < FEATURES; feature++) {
		if (!(trial->features >> feature & 1) || seen.refused_for[feature])
			continue;
		question_random(&without, &trial->model, &trial->witness, trial->plan->setup,
				trial->features & ~((uint64_t)1 << feature), trial->question_seed);
		seen.refused_for[feature] += oracle_judge(&trial->model, &without, route).exists;
	}
}

static bool
is_accepted(struct trial *trial, const struct oracle_route *route)
{
	const struct path_context *context = &trial->context.context;
	const struct path_request *request = &trial->question.request;
	struct path_result *result = &trial->result;
	struct path_hop hops[ORACLE_HOPS];

	for (uint32_t i = 0; i < route->count; i++)
		hops[i] = trial_hop(trial, route->hops[i]);
	result->why.text[0] = '\0';
	if (path_find_ends(context->snapshot->graph, request, &result->ends, &result->why) ||
	    !path_trace(&trial->engine.tracer, context->snapshot, result->ends,
			(struct path_route){ hops, route->count }, (struct ted_numbers){ 0 },
			&result->trace, &result->why))
		cr_assert_fail("%s", result->why.text);
	if (request->is_bidirectional && !result->trace.is_broken &&
	    !path_trace_back(context->snapshot, &result->trace, &result->why))
		cr_assert_fail("out of memory");
	seen.broken += result->trace.is_broken;
	return !result->trace.is_broken &&
	       path_check(context->snapshot, request, &result->trace, &result->why) &&
	       path_find_shortage(context->snapshot, request, &result->trace, context->credits,
				  context->credit_count, &result->why) == TED_NONE;
}

static bool
check_route(struct trial *trial, struct oracle_route route)
{
	const struct path_trace *trace = &trial->result.trace;

	trial->best = oracle_judge(&trial->model, &trial->question, &route);
	trial->best.route = route;
	if (!trial->best.exists) {
		count_refusal(trial, &route);
		REQUIRE(trial, !is_accepted(trial, &route));
		REQUIRE(trial, trial->result.why.text[0] != '\0');
		return true;
	}
	seen.valid++;
	REQUIRE(trial, is_accepted(trial, &route));
	REQUIRE(trial, memcmp(trace->cost, trial->best.cost, sizeof(trace->cost)) == 0);
	REQUIRE(trial, trace->has_branches == trial->best.has_branches);
	REQUIRE(trial, trace->segments == (trial->plan->setup == PATH_RSVP_TE ? 0 : route.count));
	return true;
}

static bool
check_routes(struct trial *trial)
{
	/* An ERO does not say which of two rival entries it takes. */
	if (trial->model.has_rival_turns && trial->plan->setup == PATH_RSVP_TE)
		return true;
	for (int i = 0; i < ROUTES; i++) {
		struct oracle_route route = i % 2 ? wandering_route(trial) : earlier_route(trial);

		if (route.count > 0)
			REQUIRE(trial, check_route(trial, route));
	}
	return true;
}

static void
compare(struct trial_plan plan)
{
	uint64_t binding =
		(FEATURE(OBJECTIVE) - 1) & ~FEATURE(DESIRED_EXCLUSIONS) & ~FEATURE(WISHES);

	plan.left_out = FEATURES_OF_CONTEXT;
	if (!trials_run(&plan, check_routes))
		return;
	cr_assert(seen.valid > plan.networks && seen.broken > plan.networks);
	for (enum feature feature = 0; feature < FEATURES; feature++)
		if (((binding | FEATURE(DEPTH)) & trial_features(&plan)) >> feature & 1)
			cr_expect(seen.refused_for[feature], "%s", feature_name(feature));
}

Test(check, paths)
{
	compare((struct trial_plan){ 510000000, 800, 15, MODEL_SMALL, .setup = PATH_RSVP_TE });
}

Test(check, paths_through_matrices)
{
	compare((struct trial_plan){ 520000000, 1500, 15, MODEL_MATRICES, .setup = PATH_RSVP_TE });
}

Test(check, segments)
{
	compare((struct trial_plan){ 530000000, 600, 15, MODEL_SMALL, .setup = PATH_SR_MPLS });
}

Test(check, segments_through_matrices)
{
	compare((struct trial_plan){ 540000000, 1000, 15, MODEL_MATRICES, .setup = PATH_SR_MPLS });
}
