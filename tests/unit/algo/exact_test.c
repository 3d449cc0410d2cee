/* The best path under random mixes of all constraints, against brute force. */
#include <criterion/criterion.h>

#include "ted/estimate.h"
#include "tests/unit/algo/trial.h"

#define ENOUGH 5

static struct {
	unsigned found, refused, unknown_hops, branching, revisits, reshuffled;
	struct {
		unsigned found, refused, binding;
	} with[FEATURES];
} seen;

/* Whether the answer to the question without that feature would be a wrong one. */
static bool
is_binding(const struct trial *trial, enum feature feature)
{
	static struct question without;
	struct oracle_answer other;

	question_random(&without, &trial->model, &trial->witness, trial->plan->setup,
			trial->features & ~((uint64_t)1 << feature), trial->question_seed);
	other = oracle_best(&trial->model, &without);
	if (!other.exists || !trial->best.exists)
		return other.exists != trial->best.exists;
	other = oracle_judge(&trial->model, &trial->question, &other.route);
	return !other.exists || compare_ranks(other.rank, trial->best.rank, RANKS) != 0;
}

static void
count(const struct trial *trial)
{
	seen.found += trial->best.exists;
	seen.refused += !trial->best.exists;
	seen.branching += trial->best.has_branches;
	seen.revisits += trial->best.revisits_node;
	for (enum feature feature = 0; feature < FEATURES; feature++) {
		if (!(trial->features >> feature & 1))
			continue;
		seen.with[feature].found += trial->best.exists;
		seen.with[feature].refused += !trial->best.exists;
		if (seen.with[feature].binding < ENOUGH)
			seen.with[feature].binding += is_binding(trial, feature);
	}
}

/* The same seed gives the same path, and another seed one that is as good. */
static bool
check_chance(struct trial *trial)
{
	struct path_request request = trial->question.request;
	struct oracle_route first = trial_read_route(&trial->model, path_route_of(&trial->result));
	struct oracle_answer again;

	for (int i = 0; i < 2; i++, request.seed++) {
		bool is_same;

		path_find(&trial->engine, &trial->context.context, &request, &trial->result);
		REQUIRE(trial, trial_judge(trial, &trial->question, &trial->result, &again));
		REQUIRE(trial, compare_ranks(again.rank, trial->best.rank, RANKS) == 0);
		is_same = again.route.count == first.count &&
			  memcmp(again.route.hops, first.hops, first.count * sizeof(*first.hops)) ==
				  0;
		REQUIRE(trial, is_same || i > 0);
		seen.reshuffled += !is_same;
	}
	return true;
}

static bool
check_best(struct trial *trial)
{
	static struct terms terms;
	const struct path_request *request = &trial->question.request;
	struct path_result *result = &trial->result;
	struct oracle_answer judged;

	trial->best = oracle_best(&trial->model, &trial->question);
	count(trial);
	path_find(&trial->engine, &trial->context.context, request, result);
	if (!trial->best.exists) {
		terms_set(&terms, &trial->model, &trial->question);
		seen.unknown_hops += terms.has_unknown_hop;
		REQUIRE(trial, result->failure == (terms.has_unknown_hop ? PATH_NO_INCLUSION_HOP
									 : PATH_NOT_FOUND));
		return true;
	}
	REQUIRE(trial, trial_judge(trial, &trial->question, result, &judged));
	REQUIRE(trial, !result->is_unproven);
	REQUIRE(trial, compare_ranks(judged.rank, trial->best.rank, RANK_TIE_METRICS) == 0);
	REQUIRE(trial, trial_is_best(trial, &judged));
	for (int i = 0; i < request->tie_metric_count; i++)
		REQUIRE(trial, result->trace.cost[request->tie_metrics[i]] ==
				       judged.rank[RANK_TIE_METRICS + i]);
	return request->tie_breaker != PATH_RANDOM || check_chance(trial);
}

/* Every feature must have made a difference, or the comparison proves little. */
static void
compare(struct trial_plan plan)
{
	if (!trials_run(&plan, check_best))
		return;
	cr_log_info("%u found, %u refused", seen.found, seen.refused);
	cr_assert_gt(seen.found, seen.refused / 2);
	cr_assert_gt(seen.refused, seen.found / 4);
	cr_assert_geq(seen.unknown_hops, ENOUGH);
	cr_assert_geq(seen.reshuffled, ENOUGH);
	cr_assert(plan.setup == PATH_RSVP_TE || seen.branching >= ENOUGH);
	cr_assert(plan.shape != MODEL_MATRICES || seen.revisits >= ENOUGH);
	for (enum feature feature = 0; feature < FEATURES; feature++)
		if (trial_features(&plan) >> feature & 1)
			cr_expect(seen.with[feature].found >= ENOUGH &&
					  seen.with[feature].refused >= ENOUGH &&
					  seen.with[feature].binding >= ENOUGH,
				  "%s: %u found, %u refused, %u binding", feature_name(feature),
				  seen.with[feature].found, seen.with[feature].refused,
				  seen.with[feature].binding);
}

Test(exact, paths_by_table)
{
	compare((struct trial_plan){ 10000000, 3000, 20, MODEL_SMALL, .setup = PATH_RSVP_TE });
}

Test(exact, paths_by_landmarks)
{
	compare((struct trial_plan){ 20000000, 300, 60, MODEL_SMALL, .setup = PATH_RSVP_TE,
				     .padding = TED_TABLE_NODES });
}

Test(exact, paths_through_matrices)
{
	compare((struct trial_plan){ 30000000, 3000, 20, MODEL_MATRICES, .setup = PATH_RSVP_TE });
}

Test(exact, paths_through_matrices_by_landmarks)
{
	compare((struct trial_plan){ 40000000, 300, 60, MODEL_MATRICES, .setup = PATH_RSVP_TE,
				     .padding = TED_TABLE_NODES });
}

/* Labels and bandwidth on the way back decide too seldom in a general mix. */
Test(exact, both_ways_through_matrices)
{
	uint64_t features = FEATURE(BANDWIDTH) | FEATURE(OBJECTIVE) | FEATURE(INCLUDES);

	trials_run(&(struct trial_plan){ 90000000, 6000, 15, MODEL_MATRICES, .setup = PATH_RSVP_TE,
					 .left_out = ~features, .always = FEATURE(BOTH_WAYS) },
		   check_best);
}

Test(exact, segments_by_table)
{
	compare((struct trial_plan){ 50000000, 2000, 20, MODEL_SMALL, .setup = PATH_SR_MPLS });
}

Test(exact, segments_by_landmarks)
{
	compare((struct trial_plan){ 60000000, 300, 60, MODEL_SMALL, .setup = PATH_SR_MPLS,
				     .padding = TED_TABLE_NODES });
}

Test(exact, segments_through_matrices)
{
	compare((struct trial_plan){ 70000000, 3000, 20, MODEL_MATRICES, .setup = PATH_SR_MPLS });
}

Test(exact, segments_through_matrices_by_landmarks)
{
	compare((struct trial_plan){ 80000000, 300, 60, MODEL_MATRICES, .setup = PATH_SR_MPLS,
				     .padding = TED_TABLE_NODES });
}
