/* More than one path, with no filter.  pced goes from addresses to checked routes. */
#include "tests/bench/trial.h"

static uint64_t
igraph_several(struct trial *trial, struct bench_query query)
{
	return bench_igraph_search(trial->baseline, query);
}

static uint64_t
pced_several(struct trial *trial, struct bench_query query)
{
	struct path_results *results = &trial->results;
	uint64_t digest = 0;

	path_find_several(&trial->engine, &(struct path_context){ .snapshot = trial->snapshot },
			  trial_request(trial, query), BENCH_SEVERAL, results);
	for (size_t i = 0; i < results->count && !results->items[i].failure; i++)
		digest = bench_digest(digest, results->items[i].trace.cost[TED_METRIC_TE]);
	return digest;
}

void
trial_several(struct trial *trial)
{
	uint32_t count = trial->plan.count.several;

	report_table("8 shortest");
	trial_filter(trial, NULL);
	trial->baseline = bench_igraph_new(&trial->workload);
	trial_duel(trial, (struct duel){ "", "igraph", igraph_several, pced_several,
					 trial->workload.queries, count, count, NULL,
					 trial->plan.target.several });
	bench_igraph_free(trial->baseline);
}

static uint64_t
lemon_pair(struct trial *trial, struct bench_query query)
{
	return bench_lemon_search(trial->baseline, query);
}

static uint64_t
pced_pair(struct trial *trial, struct bench_query query)
{
	static const struct path_membership both[] = { { .member = 0 }, { .member = 1 } };
	static const struct path_group group = { .members = both,
						 .member_count = COUNT_OF(both),
						 .diversity = PATH_LINK_DIVERSE };
	const struct path_request *request = trial_request(trial, query);
	const struct path_member members[] = { { .request = request }, { .request = request } };
	const struct path_result *paths;

	path_find_set(&trial->engine, &(struct path_context){ .snapshot = trial->snapshot },
		      &(struct path_set){ members, COUNT_OF(members), &group, 1 }, &trial->set);
	if (trial->set.failure == PATH_NOT_FOUND)
		return BENCH_NO_PATH;
	bench_require(!trial->set.failure, trial->set.why.text);
	paths = trial->set.paths.items;
	return paths[0].trace.cost[TED_METRIC_TE] + paths[1].trace.cost[TED_METRIC_TE];
}

void
trial_pair(struct trial *trial)
{
	uint32_t count = trial->plan.count.pair;

	report_table("Disjoint pair");
	trial_filter(trial, NULL);
	trial->baseline = bench_lemon_new(&trial->workload);
	trial_duel(trial,
		   (struct duel){ "", "LEMON", lemon_pair, pced_pair, trial->workload.queries,
				  count, count, NULL, trial->plan.target.pair });
	bench_lemon_free(trial->baseline);
}
