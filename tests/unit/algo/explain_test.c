/* Conflicts and remedies, against brute force. */
#include <criterion/criterion.h>

#include "tests/unit/algo/trial.h"

/* Less than the topology's unit of loss, and more than the tolerance of a bound. */
#define LOSS_STEP 1000
#define CONSTRAINT_BITS 32

static struct {
	unsigned conflicts_of[3]; /* one constraint, two, and more */
	unsigned in_conflict[CONSTRAINT_BITS], eased[CONSTRAINT_BITS];
	unsigned dropped, bottlenecks, blocked_by_holds;
} seen;

static bool
has_path_after(const struct trial *trial, struct path_remedy remedy)
{
	static struct question question;
	struct path_relaxed relaxed;

	trial_relax(trial, &remedy, &relaxed, &question);
	return oracle_has_path(&trial->model, &question);
}

/* Those that mean nothing without segments. */
static unsigned
constraints_on_segments(const struct trial *trial)
{
	return trial->plan->setup == PATH_RSVP_TE ? 0 : PATH_DEPTH | PATH_ENFORCED_PROTECTION;
}

static bool
is_coherent(const struct trial *trial, unsigned constraints)
{
	return constraints & PATH_SIDS || !(constraints & constraints_on_segments(trial));
}

static bool
check_conflict(struct trial *trial)
{
	unsigned all = path_constraints_of(&trial->question.request);
	unsigned conflict = trial->result.conflict;
	int size = __builtin_popcount(conflict);

	REQUIRE(trial, !(conflict & ~all) && is_coherent(trial, conflict));
	REQUIRE(trial, !has_path_after(trial, (struct path_remedy){ .dropped = all & ~conflict }));
	for (unsigned dropped = all; dropped; dropped = (dropped - 1) & all)
		if (__builtin_popcount(all & ~dropped) < size && is_coherent(trial, all & ~dropped))
			REQUIRE(trial,
				has_path_after(trial, (struct path_remedy){ .dropped = dropped }));
	if (size)
		seen.conflicts_of[MIN(size, 3) - 1]++;
	for (int bit = 0; bit < CONSTRAINT_BITS; bit++)
		seen.in_conflict[bit] += conflict >> bit & 1;
	return true;
}

/* The named resource has just the value that the remedy offers, or room for it several times. */
static bool
check_bottleneck(struct trial *trial, const struct path_remedy *remedy)
{
	static struct terms terms;
	uint32_t index = 0;

	while (index < MODEL_RESOURCES && trial->image.resources[index] != remedy->bottleneck)
		index++;
	REQUIRE(trial, index < (remedy->eased == PATH_BANDWIDTH ? MODEL_RESOURCES : MODEL_LINKS));
	terms_set(&terms, &trial->model, &trial->question);
	if (remedy->eased == PATH_BANDWIDTH)
		REQUIRE(trial, terms.of[index].free == remedy->value ||
				       (trial->model.turn_count &&
					terms.of[index].free / 2 >= remedy->value));
	else
		REQUIRE(trial,
			model_gauge(&trial->model.links[index],
				    __builtin_ctz(remedy->eased) - TED_METRICS) == remedy->value);
	seen.bottlenecks++;
	return true;
}

/* Nothing changes but what the remedy names. */
static bool
check_relaxed(struct trial *trial, const struct path_remedy *remedy,
	      const struct path_request *after)
{
	unsigned before = path_constraints_of(&trial->question.request), gone = remedy->dropped;

	if (gone & PATH_SIDS)
		gone |= constraints_on_segments(trial);
	REQUIRE(trial, (remedy->dropped | remedy->eased) != 0);
	REQUIRE(trial, !((remedy->dropped | remedy->eased) & ~before));
	REQUIRE(trial, __builtin_popcount(remedy->eased) <= 1);
	REQUIRE(trial, path_constraints_of(after) == (before & ~gone));
	return true;
}

static bool
check_remedy(struct trial *trial, const struct path_remedy *remedy)
{
	static struct question question;
	static struct path_result result;
	struct path_remedy nearer = *remedy;
	uint64_t step = remedy->eased == PATH_BOUND(TED_METRIC_LOSS) ? LOSS_STEP : 1;
	struct path_relaxed relaxed;
	struct oracle_answer judged;
	bool works;

	trial_relax(trial, remedy, &relaxed, &question);
	REQUIRE(trial, check_relaxed(trial, remedy, &question.request));
	REQUIRE(trial, oracle_has_path(&trial->model, &question));
	path_find(&trial->engine, &trial->context.context, &question.request, &result);
	works = trial_judge(trial, &question, &result, &judged);
	path_result_free(&result);
	REQUIRE(trial, works);
	seen.dropped += remedy->dropped != 0;
	if (!remedy->eased)
		return true;
	seen.eased[__builtin_ctz(remedy->eased)]++;
	nearer.value += remedy->eased == PATH_BANDWIDTH ? 1 : -step;
	REQUIRE(trial, remedy->value < step || !has_path_after(trial, nearer));
	return remedy->bottleneck == TED_NONE || check_bottleneck(trial, remedy);
}

static bool
check_holds(struct trial *trial)
{
	bool is_blocked;

	trial->question.ignores_holds = true;
	is_blocked = oracle_has_path(&trial->model, &trial->question);
	trial->question.ignores_holds = false;
	REQUIRE(trial, trial->result.is_blocked_by_holds == is_blocked);
	seen.blocked_by_holds += is_blocked;
	return true;
}

static bool
check_explanation(struct trial *trial)
{
	struct path_result *result = &trial->result;

	path_compute(&trial->engine, &trial->context.context, &trial->question.request, result);
	if (result->failure != PATH_NOT_FOUND)
		return true;
	REQUIRE(trial, !oracle_has_path(&trial->model, &trial->question));
	REQUIRE(trial, result->why.text[0] != '\0');
	REQUIRE(trial, check_conflict(trial) && check_holds(trial));
	REQUIRE(trial, result->remedies.count > 0 || result->conflict == 0);
	vec_each(remedy, &result->remedies)
		REQUIRE(trial, check_remedy(trial, remedy));
	return true;
}

static void
compare(struct trial_plan plan)
{
	unsigned easable = (PATH_BANDWIDTH | (PATH_BANDWIDTH - 1)) & ~PATH_CEILING(TED_METRIC_HOPS);
	unsigned others = PATH_AFFINITIES | PATH_EXCLUSIONS | PATH_INCLUDES | PATH_LINK_PROTECTION |
			  PATH_ENFORCED_PROTECTION;

	easable |= plan.setup == PATH_RSVP_TE ? 0 : PATH_DEPTH;
	others |= plan.setup == PATH_RSVP_TE ? PATH_BOTH_WAYS : PATH_SIDS;
	if (!trials_run(&plan, check_explanation))
		return;
	cr_assert(seen.conflicts_of[0] && seen.conflicts_of[1] && seen.conflicts_of[2]);
	cr_assert(seen.dropped && seen.bottlenecks && seen.blocked_by_holds);
	for (int bit = 0; bit < CONSTRAINT_BITS; bit++) {
		cr_expect(seen.in_conflict[bit] || !((easable | others) >> bit & 1), "bit %d", bit);
		cr_expect(seen.eased[bit] || !(easable >> bit & 1), "bit %d", bit);
	}
}

Test(explain, paths)
{
	compare((struct trial_plan){ 210000000, 1000, 15, MODEL_SMALL, .setup = PATH_RSVP_TE });
}

Test(explain, paths_through_matrices)
{
	compare((struct trial_plan){ 220000000, 1000, 15, MODEL_MATRICES, .setup = PATH_RSVP_TE });
}

Test(explain, segments)
{
	compare((struct trial_plan){ 230000000, 600, 15, MODEL_SMALL, .setup = PATH_SR_MPLS });
}

Test(explain, segments_through_matrices)
{
	compare((struct trial_plan){ 240000000, 1000, 15, MODEL_MATRICES, .setup = PATH_SR_MPLS });
}
