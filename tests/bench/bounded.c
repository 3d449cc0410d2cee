/* The least-cost path within a bound on delay: against Boost, and with one worker against two. */
#include "tests/bench/trial.h"
#include "tests/unit/random.h"

struct posed {
	struct bench_query *queries;
	uint64_t *costs;
};

/* Connected pairs.  One bound in ten is just too tight, and the others lie where they bind. */
static struct posed
pose(struct trial *trial, const struct bench_filter *filter, uint32_t count)
{
	struct posed posed = { bench_alloc(count, sizeof(*posed.queries)),
			       bench_alloc(count, sizeof(*posed.costs)) };
	uint32_t last = trial->workload.node_count - 1;
	struct random random = { 2 };

	trial_filter(trial, filter);
	trial->baseline = bench_labels_new(&trial->workload, filter);
	for (uint32_t i = 0; i < count;) {
		struct bench_query *query = &posed.queries[i];

		query->from = random_in(&random, 0, last);
		query->to = random_in(&random, 0, last);
		i += bench_labels_pose(trial->baseline, query,
				       i % 10 == 9 ? 0 : random_in(&random, 10, 90),
				       &posed.costs[i]);
	}
	return posed;
}

static void
dispose(struct trial *trial, struct posed posed)
{
	bench_labels_free(trial->baseline);
	free(posed.queries);
	free(posed.costs);
}

static uint64_t
boost_labels(struct trial *trial, struct bench_query query)
{
	return bench_labels_search(trial->baseline, query);
}

static void
compare(struct trial *trial, const struct bench_filter *filter, unsigned divisor, double target)
{
	uint32_t count = trial->plan.count.bounded / divisor;
	struct posed posed = pose(trial, filter, count + DUEL_WARM_UP);

	trial_duel(trial, (struct duel){ filter->name, "Boost", boost_labels, trial_search,
					 posed.queries, count, trial->plan.count.unguided / divisor,
					 posed.costs, target });
	dispose(trial, posed);
}

void
trial_bounded(struct trial *trial)
{
	report_table("Delay-bounded");
	compare(trial, &bench_light, 1, trial->plan.target.bounded);
	compare(trial, &bench_heavy, 2, 0);
}

static void
compare_workers(struct bench_traffic traffic, const char *label, double target)
{
	struct bench_pace paces[2];

	bench_workers(traffic, paces);
	report_number(label, "answers a second, one worker", 1e6 / paces[0].elapsed);
	report_number(label, "cores in use, one worker", paces[0].cpu / paces[0].elapsed);
	report_number(label, "cores in use, two", paces[1].cpu / paces[1].elapsed);
	report_ratio(label, "two give times the answers", paces[0].elapsed / paces[1].elapsed,
		     target);
}

/* Returns how many queries are left. */
static uint32_t
drop_refusals(struct posed posed, uint32_t count)
{
	uint32_t kept = 0;

	for (uint32_t i = 0; i < count; i++) {
		posed.queries[kept] = posed.queries[i];
		posed.costs[kept] = posed.costs[i];
		kept += posed.costs[i] != BENCH_NO_PATH;
	}
	return kept;
}

/* Refusals are explained by a further thread, so with them one worker is not one thread's work. */
void
trial_workers(struct trial *trial)
{
	struct bench_workload workload = trial->workload;
	struct bench_traffic traffic = { trial->program, &workload, &bench_light, NULL };
	struct posed posed;

	if (trial->plan.target.workers == 0)
		return;
	workload.query_count = trial->plan.count.bounded / 2;
	posed = pose(trial, &bench_light, workload.query_count);
	workload.queries = posed.queries;
	traffic.costs = posed.costs;
	report_table("Workers");
	compare_workers(traffic, "A tenth refused", 0);
	workload.query_count = drop_refusals(posed, workload.query_count);
	compare_workers(traffic, "None refused", trial->plan.target.workers);
	dispose(trial, posed);
}
