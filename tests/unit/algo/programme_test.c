/* Networks of 30 to 80 nodes, against an integer programme. */
#include <criterion/criterion.h>

#include "ted/estimate.h"
#include "tests/unit/algo/trial.h"

/* Those that rank paths by more than one sum, and what a flow cannot express. */
#define NOT_LINEAR                                                            \
	(FEATURE(DESIRED_EXCLUSIONS) | FEATURE(WISHES) | FEATURE(MUST_PASS) | \
	 FEATURE(BOTTLENECK) | FEATURE(TOLLS))

static struct {
	unsigned found, refused, by_hops, by_bounds;
} seen;

/* Desired exclusions become mandatory, and a loss is minimised in steps that a double can tell. */
static void
make_linear(struct question *question)
{
	struct path_request *request = &question->request;

	for (size_t i = 0; i < request->exclusion_count; i++)
		question->exclusions[i].is_desired = false;
	if (request->objective == TED_METRIC_LOSS)
		request->weights[TED_METRIC_LOSS] = 1;
}

/* Whether the product has a cheaper path for that request. */
static bool
is_cheaper(struct trial *trial, const struct path_request *request)
{
	path_find(&trial->engine, &trial->context.context, request, &trial->result);
	return trial->result.failure == PATH_OK &&
	       trial->result.score.cost < trial->best.rank[RANK_COST];
}

static void
count_binding(struct trial *trial)
{
	struct path_request without_hops = trial->question.request;
	struct path_request without_bounds = without_hops;

	without_hops.include_count = 0;
	memset(without_bounds.bounds, 0, sizeof(without_bounds.bounds));
	seen.by_hops += is_cheaper(trial, &without_hops);
	seen.by_bounds += is_cheaper(trial, &without_bounds);
}

static bool
check_least_cost(struct trial *trial)
{
	struct path_result *result = &trial->result;
	struct oracle_answer judged;

	make_linear(&trial->question);
	trial->best = oracle_solve(&trial->model, &trial->question);
	path_find(&trial->engine, &trial->context.context, &trial->question.request, result);
	if (!trial->best.exists) {
		REQUIRE(trial, result->failure == PATH_NOT_FOUND ||
				       result->failure == PATH_NO_INCLUSION_HOP);
		seen.refused++;
		return true;
	}
	REQUIRE(trial, trial_judge(trial, &trial->question, result, &judged));
	REQUIRE(trial, !result->is_unproven);
	REQUIRE(trial, result->score.cost == trial->best.rank[RANK_COST]);
	REQUIRE(trial, compare_ranks(judged.rank, trial->best.rank, RANKS) <= 0);
	seen.found++;
	count_binding(trial);
	return true;
}

static void
compare(struct trial_plan plan)
{
	unsigned enough = plan.networks * plan.questions / 40;

	if (trials_run(&plan, check_least_cost))
		cr_assert(seen.found > 10 * enough && seen.refused > enough &&
				  seen.by_hops > enough && seen.by_bounds > enough,
			  "%u found, %u refused; hops bind %u times, bounds %u times", seen.found,
			  seen.refused, seen.by_hops, seen.by_bounds);
}

Test(programme, paths_by_table)
{
	compare((struct trial_plan){ 410000000, 60, 8, MODEL_MEDIUM, .setup = PATH_RSVP_TE,
				     .left_out = NOT_LINEAR });
}

Test(programme, paths_by_landmarks)
{
	compare((struct trial_plan){ 420000000, 40, 8, MODEL_MEDIUM, .setup = PATH_RSVP_TE,
				     .padding = TED_TABLE_NODES, .left_out = NOT_LINEAR });
}

Test(programme, paths_with_include_hops)
{
	compare((struct trial_plan){ 440000000, 30, 8, MODEL_MEDIUM, .setup = PATH_RSVP_TE,
				     .left_out = NOT_LINEAR, .always = FEATURE(INCLUDES) });
}

static bool
check_oracles_agree(struct trial *trial)
{
	struct oracle_answer solved;

	/* Metrics near 32 bits are beyond the solver's precision. */
	if (trial->model.links[0].is.gauge[TED_METRIC_IGP] > UINT16_MAX)
		return true;
	make_linear(&trial->question);
	trial->best = oracle_best(&trial->model, &trial->question);
	solved = oracle_solve(&trial->model, &trial->question);
	REQUIRE(trial, solved.exists == trial->best.exists);
	REQUIRE(trial, solved.rank[RANK_COST] == trial->best.rank[RANK_COST]);
	return true;
}

Test(programme, agrees_with_brute_force)
{
	trials_run(&(struct trial_plan){ 430000000, 200, 10, MODEL_SMALL, .setup = PATH_RSVP_TE,
					 .left_out = NOT_LINEAR },
		   check_oracles_agree);
}
