/* Seeded random networks and requests, against brute force. */
#include <criterion/criterion.h>

#include "tests/unit/algo/model.h"

#define REQUESTS_PER_GRAPH 12

struct trial {
	uint64_t seed;
	struct random random;
	struct model model;
	struct model_request asked;
	struct ted_snapshot *snapshot;
	struct path_engine engine;
	struct path_result result;
	unsigned found, refused, revisits;
};

/* Criterion's assertions are too slow for an inner loop unless they fail. */
#define EXPECT(trial, condition)                                                                \
	do {                                                                                    \
		if (!(condition))                                                               \
			cr_assert_fail("seed %llu: %s (%s)", (unsigned long long)(trial)->seed, \
				       #condition, (trial)->result.why.text);                   \
	} while (0)

/* The named constraints must be a conflict by themselves. */
static void
verify_conflict(struct trial *trial)
{
	unsigned conflict = trial->result.conflict;
	struct model_request only = trial->asked;

	if (conflict & PATH_SIDS)
		return;
	only.request.setup = PATH_RSVP_TE;
	for (int metric = 0; metric < TED_ARC_METRICS; metric++)
		only.request.bounds[metric].is_set &= conflict >> metric & 1;
	if (!(conflict & PATH_BANDWIDTH))
		only.request.bandwidth = 0;
	if (!(conflict & PATH_AFFINITIES))
		only.exclude_any = only.include_any = only.include_all = 0;
	if (!(conflict & PATH_EXCLUSIONS))
		only.excluded_nodes = only.excluded_links = only.excluded_srlgs =
			only.excluded_risks = 0;
	EXPECT(trial, model_best(&trial->model, &only, NULL).cost == MODEL_NO_PATH);
}

static bool
revisits_node(const struct trial *trial)
{
	uint32_t visited = 0;

	vec_each(link, &trial->result.trace.links) {
		uint32_t node = 1U << trial->snapshot->graph->links[*link].destination;

		if (visited & node)
			return !trial->result.trace.has_branches;
		visited |= node;
	}
	return false;
}

static void
compare_with_brute_force(struct trial *trial)
{
	const struct path_request *request = &trial->asked.request;
	struct model_answer best = model_best(&trial->model, &trial->asked, NULL);
	struct path_result *result = &trial->result;
	struct path_route route;

	path_compute(&trial->engine, &(struct path_context){ .snapshot = trial->snapshot }, request,
		     result);
	if (best.cost == MODEL_NO_PATH) {
		EXPECT(trial, result->failure == PATH_NOT_FOUND);
		verify_conflict(trial);
		trial->refused++;
		return;
	}
	EXPECT(trial, result->failure == PATH_OK);
	EXPECT(trial, result->trace.cost[request->objective] == best.cost);
	EXPECT(trial, result->trace.segments == best.segments);
	route = path_route_of(result);
	EXPECT(trial, model_best(&trial->model, &trial->asked, &route).cost == best.cost);
	trial->revisits += revisits_node(trial);
	trial->found++;
}

/* A route that was right for one request is judged by another, as happens to reported routes. */
static void
compare_checker(struct trial *trial)
{
	struct model_request *asked = &trial->asked;
	struct path_result *result = &trial->result;
	const struct model_request earlier = *asked;
	struct path_route route = path_route_of(result);
	bool is_right;

	/* Another request may be served by another of two rival entries. */
	if (result->failure || trial->model.has_rival_turns)
		return;
	model_random_request(asked, &trial->model, &trial->random, earlier.request.setup);
	asked->source = earlier.source;
	asked->destination = earlier.destination;
	is_right = path_check(trial->snapshot, &asked->request, &result->trace, &result->why) &&
		   path_find_shortage(trial->snapshot, &asked->request, &result->trace, NULL, 0,
				      &result->why) == TED_NONE;
	EXPECT(trial, is_right == (model_best(&trial->model, asked, &route).cost != MODEL_NO_PATH));
}

static void
run_trials(uint64_t first_seed, unsigned graphs, uint32_t padding, enum path_setup setup,
	   bool has_matrices)
{
	struct trial trial = { 0 };

	for (trial.seed = first_seed; trial.seed < first_seed + graphs; trial.seed++) {
		trial.random.state = trial.seed;
		if (has_matrices)
			model_random_with_matrices(&trial.model, &trial.random,
						   setup == PATH_RSVP_TE);
		else
			model_random(&trial.model, &trial.random);
		trial.snapshot = model_snapshot(&trial.model, padding);
		for (int i = 0; i < REQUESTS_PER_GRAPH; i++) {
			model_random_request(&trial.asked, &trial.model, &trial.random, setup);
			compare_with_brute_force(&trial);
			compare_checker(&trial);
		}
		ted_snapshot_release(trial.snapshot);
	}
	/* Both outcomes must be common, or the comparison proves little. */
	cr_assert_gt(trial.found, graphs * REQUESTS_PER_GRAPH / 5);
	cr_assert_gt(trial.refused, graphs * REQUESTS_PER_GRAPH / 5);
	cr_assert(has_matrices ? trial.revisits > 0 : setup == PATH_SR_MPLS || trial.revisits == 0);
	path_result_free(&trial.result);
	path_engine_free(&trial.engine);
}

Test(exact, paths_by_table)
{
	run_trials(0, 5000, 0, PATH_RSVP_TE, false);
}

Test(exact, paths_by_landmarks)
{
	run_trials(100000, 1000, TED_TABLE_NODES, PATH_RSVP_TE, false);
}

Test(exact, segments_by_table)
{
	run_trials(200000, 5000, 0, PATH_SR_MPLS, false);
}

Test(exact, segments_by_landmarks)
{
	run_trials(300000, 1000, TED_TABLE_NODES, PATH_SR_MPLS, false);
}

Test(exact, paths_through_matrices)
{
	run_trials(400000, 10000, 0, PATH_RSVP_TE, true);
}

Test(exact, segments_through_matrices)
{
	run_trials(500000, 10000, 0, PATH_SR_MPLS, true);
}
