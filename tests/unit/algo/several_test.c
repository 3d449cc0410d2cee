/* The k best paths, against brute force. */
#include <criterion/criterion.h>

#include "ted/estimate.h"
#include "tests/unit/algo/trial.h"

static struct {
	unsigned none, fewer, all;
} seen;

static bool
check_several(struct trial *trial)
{
	struct oracle_answer best[ORACLE_SEVERAL], judged[ORACLE_SEVERAL];
	size_t wanted = random_in(&trial->random, 2, ORACLE_SEVERAL), count;
	struct path_results *results = &trial->results;

	trial->question.is_one_of_several = true;
	count = oracle_several(&trial->model, &trial->question, wanted, best);
	path_find_several(&trial->engine, &trial->context.context, &trial->question.request, wanted,
			  results);
	seen.none += count == 0;
	seen.fewer += count > 1 && count < wanted;
	seen.all += count == wanted;
	REQUIRE(trial, results->count > 0);
	if (count == 0)
		REQUIRE(trial, results->items[0].failure == PATH_NOT_FOUND ||
				       results->items[0].failure == PATH_NO_INCLUSION_HOP);
	for (size_t i = 0; i < count; i++) {
		trial->best = best[i];
		REQUIRE(trial, i < results->count);
		REQUIRE(trial,
			trial_judge(trial, &trial->question, &results->items[i], &judged[i]));
		REQUIRE(trial, !results->items[i].is_unproven);
		REQUIRE(trial, compare_ranks(judged[i].rank, best[i].rank, RANK_MOVED) == 0);
		for (size_t earlier = 0; earlier < i; earlier++)
			REQUIRE(trial, judged[earlier].way != judged[i].way);
	}
	REQUIRE(trial, results->count == MAX(count, 1));
	return true;
}

static void
compare(struct trial_plan plan)
{
	unsigned enough = plan.networks * plan.questions / 100;

	if (trials_run(&plan, check_several))
		cr_assert(seen.none > enough && seen.fewer > enough && seen.all > enough,
			  "%u without a path, %u with fewer than wanted, %u with all", seen.none,
			  seen.fewer, seen.all);
}

Test(several, paths)
{
	compare((struct trial_plan){ 110000000, 1000, 15, MODEL_SMALL, .setup = PATH_RSVP_TE });
}

Test(several, paths_by_landmarks)
{
	compare((struct trial_plan){ 120000000, 100, 40, MODEL_SMALL, .setup = PATH_RSVP_TE,
				     .padding = TED_TABLE_NODES });
}

Test(several, paths_through_matrices)
{
	compare((struct trial_plan){ 130000000, 1000, 15, MODEL_MATRICES, .setup = PATH_RSVP_TE });
}

Test(several, segments)
{
	compare((struct trial_plan){ 140000000, 600, 15, MODEL_SMALL, .setup = PATH_SR_MPLS });
}

Test(several, segments_through_matrices)
{
	compare((struct trial_plan){ 150000000, 1000, 15, MODEL_MATRICES, .setup = PATH_SR_MPLS });
}
