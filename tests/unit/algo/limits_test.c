/* A search that a limit ends may give less, but never says anything false. */
#include <criterion/criterion.h>

#include "tests/unit/algo/trial.h"

enum limit {
	LIMIT_MEMORY,
	LIMIT_DEADLINE,
	LIMIT_CANCELLATION,
	LIMITS,
};

static struct {
	unsigned ended[LIMITS], proven, unproven, cut_short;
} seen;

static enum limit
draw_limit(struct trial *trial, struct path_context *context)
{
	static const atomic_bool is_cancelled = true;
	enum limit limit = random_percent(&trial->random, 70)
				   ? LIMIT_MEMORY
				   : random_in(&trial->random, LIMIT_DEADLINE, LIMIT_CANCELLATION);
	uint32_t magnitude =
		random_in(&trial->random, 6, trial->plan->shape == MODEL_MEDIUM ? 17 : 13);

	*context = trial->context.context;
	if (limit == LIMIT_MEMORY)
		context->memory_limit = random_in(&trial->random, 1, 1U << magnitude);
	else if (limit == LIMIT_DEADLINE)
		context->deadline = 1;
	else
		context->is_cancelled = &is_cancelled;
	return limit;
}

/* On a medium network, the product without limits stands in for brute force. */
static bool
find_best(struct trial *trial)
{
	if (trial->plan->shape != MODEL_MEDIUM) {
		trial->best = oracle_best(&trial->model, &trial->question);
		return true;
	}
	path_find(&trial->engine, &trial->context.context, &trial->question.request,
		  &trial->result);
	REQUIRE(trial, trial->result.failure != PATH_PCE_UNAVAILABLE && !trial->result.is_unproven);
	return trial->result.failure ||
	       trial_judge(trial, &trial->question, &trial->result, &trial->best);
}

/* An explanation that a limit cuts short may name too much, but what it says must hold. */
static bool
check_explanation(struct trial *trial)
{
	static struct question question;
	unsigned others = path_constraints_of(&trial->question.request) & ~trial->result.conflict;
	struct path_relaxed relaxed;

	trial_relax(trial, &(struct path_remedy){ .dropped = others }, &relaxed, &question);
	REQUIRE(trial, !trial->result.conflict || !oracle_has_path(&trial->model, &question));
	vec_each(remedy, &trial->result.remedies) {
		trial_relax(trial, remedy, &relaxed, &question);
		REQUIRE(trial, oracle_has_path(&trial->model, &question));
	}
	return true;
}

static bool
check_one(struct trial *trial)
{
	struct path_result *result = &trial->result;
	struct path_context context;
	enum limit limit = draw_limit(trial, &context);
	struct oracle_answer judged;

	REQUIRE(trial, find_best(trial));
	path_compute(&trial->engine, &context, &trial->question.request, result);
	seen.ended[limit] += result->failure == PATH_PCE_UNAVAILABLE || result->is_unproven;
	if (result->failure) {
		REQUIRE(trial, result->hops.count == 0 && result->why.text[0] != '\0');
		REQUIRE(trial, result->failure == PATH_PCE_UNAVAILABLE || !trial->best.exists);
		return result->failure != PATH_NOT_FOUND || trial->plan->shape == MODEL_MEDIUM ||
		       check_explanation(trial);
	}
	REQUIRE(trial, trial_judge(trial, &trial->question, result, &judged));
	REQUIRE(trial, result->is_unproven || trial_is_best(trial, &judged));
	seen.unproven += result->is_unproven;
	seen.proven += !result->is_unproven;
	return true;
}

static bool
check_several(struct trial *trial)
{
	struct oracle_answer best[ORACLE_SEVERAL], judged;
	struct path_results *results = &trial->results;
	struct path_context context;
	const struct path_result *last;
	size_t count;

	draw_limit(trial, &context);
	trial->question.is_one_of_several = true;
	count = oracle_several(&trial->model, &trial->question, ORACLE_SEVERAL, best);
	path_find_several(&trial->engine, &context, &trial->question.request, ORACLE_SEVERAL,
			  results);
	REQUIRE(trial, results->count > 0);
	if (results->items[0].failure) {
		REQUIRE(trial, results->items[0].failure == PATH_PCE_UNAVAILABLE || count == 0);
		return true;
	}
	last = &results->items[results->count - 1];
	REQUIRE(trial, results->count == count || (results->count < count && last->is_unproven));
	for (size_t i = 0; i < results->count; i++) {
		trial->best = best[i];
		REQUIRE(trial, trial_judge(trial, &trial->question, &results->items[i], &judged));
		REQUIRE(trial,
			results->items[i].is_unproven ||
				compare_ranks(judged.rank, best[i].rank, RANK_TIE_METRICS) == 0);
	}
	seen.cut_short += results->count < count;
	return true;
}

static void
limit_one(struct trial_plan plan)
{
	if (trials_run(&plan, check_one))
		cr_assert(seen.ended[LIMIT_MEMORY] && seen.proven && seen.unproven &&
				  (plan.shape != MODEL_MEDIUM ||
				   (seen.ended[LIMIT_DEADLINE] && seen.ended[LIMIT_CANCELLATION])),
			  "%u, %u and %u ended; %u proven, %u unproven", seen.ended[LIMIT_MEMORY],
			  seen.ended[LIMIT_DEADLINE], seen.ended[LIMIT_CANCELLATION], seen.proven,
			  seen.unproven);
}

static void
limit_several(struct trial_plan plan)
{
	if (trials_run(&plan, check_several))
		cr_assert_gt(seen.cut_short, 0);
}

Test(limits, paths)
{
	limit_one((struct trial_plan){ 310000000, 700, 15, MODEL_SMALL, .setup = PATH_RSVP_TE });
}

Test(limits, paths_through_matrices)
{
	limit_one((struct trial_plan){ 320000000, 700, 15, MODEL_MATRICES, .setup = PATH_RSVP_TE });
}

Test(limits, segments)
{
	limit_one((struct trial_plan){ 330000000, 700, 15, MODEL_SMALL, .setup = PATH_SR_MPLS });
}

Test(limits, medium_networks)
{
	limit_one((struct trial_plan){ 340000000, 60, 10, MODEL_MEDIUM, .setup = PATH_RSVP_TE,
				       .left_out = FEATURE(INCLUDES) | FEATURE(WISHES) |
						   FEATURE(MUST_PASS) });
}

Test(limits, several_paths)
{
	limit_several(
		(struct trial_plan){ 350000000, 400, 15, MODEL_SMALL, .setup = PATH_RSVP_TE });
}

Test(limits, several_stacks)
{
	limit_several(
		(struct trial_plan){ 360000000, 300, 15, MODEL_SMALL, .setup = PATH_SR_MPLS });
}
