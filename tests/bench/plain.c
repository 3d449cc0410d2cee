/* The least-cost path under a filter, against Boost's Dijkstra: the search, and the daemon. */
#include <time.h>

#include "tests/bench/trial.h"

#define ROUNDS 5

static uint64_t
boost_throwing(struct trial *trial, struct bench_query query)
{
	return bench_boost_search(trial->baseline, trial->filter, query, true);
}

static uint64_t
boost_draining(struct trial *trial, struct bench_query query)
{
	return bench_boost_search(trial->baseline, trial->filter, query, false);
}

/* The mean CPU time of a query. */
static double
time_all(struct trial *trial, contender *run, const uint64_t *costs)
{
	const struct bench_workload *workload = &trial->workload;
	double start = bench_clock(CLOCK_THREAD_CPUTIME_ID);

	for (uint32_t i = 0; i < workload->query_count; i++)
		trial_expect(workload->queries[i], run(trial, workload->queries[i]), costs[i]);
	return bench_cpu_since(start) / workload->query_count;
}

static struct bench_times
time_each(struct trial *trial)
{
	const struct bench_workload *workload = &trial->workload;
	double *samples = bench_alloc(workload->query_count, sizeof(*samples));
	struct bench_times times;

	for (uint32_t i = 0; i < workload->query_count; i++) {
		double start = bench_clock(CLOCK_THREAD_CPUTIME_ID);

		trial_search(trial, workload->queries[i]);
		samples[i] = bench_cpu_since(start);
	}
	times = bench_summarise(samples, workload->query_count);
	free(samples);
	return times;
}

/* The rounds interleave, so that a drift in the machine's speed hits all. */
static void
compare_searches(struct trial *trial, const uint64_t *costs)
{
	contender *const contenders[] = { boost_throwing, boost_draining, trial_search };
	double rounds[COUNT_OF(contenders)][ROUNDS], means[COUNT_OF(contenders)], boost;
	const char *label = trial->filter->name;
	uint32_t cut_off = 0;

	for (size_t round = 0; round < ROUNDS; round++)
		for (size_t i = 0; i < COUNT_OF(contenders); i++)
			rounds[i][round] = time_all(trial, contenders[i], costs);
	for (size_t i = 0; i < COUNT_OF(contenders); i++)
		means[i] = bench_summarise(rounds[i], ROUNDS).median;
	for (uint32_t i = 0; i < trial->workload.query_count; i++)
		cut_off += costs[i] == BENCH_NO_PATH;
	boost = MIN(means[0], means[1]);
	report_cell(label, "pairs cut off", "%.0f%%",
		    100.0 * cut_off / trial->workload.query_count);
	report_number(label, "Boost, mean", boost);
	report_number(label, "pced, mean", means[2]);
	report_spread(label, "pced", time_each(trial));
	report_ratio(label, "times faster", boost / means[2],
		     trial->filter == &bench_light ? trial->plan.target.plain : 0);
}

static void
compare_daemon(struct trial *trial, const uint64_t *costs)
{
	double throwing = time_all(trial, boost_throwing, costs);
	double draining = time_all(trial, boost_draining, costs);
	struct bench_daemon_times times = bench_daemon(
		(struct bench_traffic){ trial->program, &trial->workload, trial->filter, costs });
	const char *label = trial->filter->name;

	report_number(label, "CPU, mean", times.cpu.mean);
	report_spread(label, "CPU", times.cpu);
	report_spread(label, "round trip", times.round_trip);
	report_ratio(label, "times less CPU than Boost's search alone",
		     MIN(throwing, draining) / times.cpu.mean,
		     trial->filter == &bench_light ? trial->plan.target.daemon : 0);
}

static void
under_each_filter(struct trial *trial, void (*compare)(struct trial *, const uint64_t *costs))
{
	const struct bench_filter *filters[] = { &bench_light, &bench_heavy };
	const struct bench_workload *workload = &trial->workload;
	uint64_t *costs = bench_alloc(workload->query_count, sizeof(*costs));

	trial->baseline = bench_boost_new(workload);
	for (size_t i = 0; i < COUNT_OF(filters); i++) {
		trial_filter(trial, filters[i]);
		for (uint32_t j = 0; j < workload->query_count; j++)
			costs[j] = boost_throwing(trial, workload->queries[j]);
		compare(trial, costs);
	}
	bench_boost_free(trial->baseline);
	free(costs);
}

void
trial_plain(struct trial *trial)
{
	report_table("Least cost");
	under_each_filter(trial, compare_searches);
}

void
trial_daemon(struct trial *trial)
{
	if (trial->plan.target.daemon == 0)
		return;
	report_table("One request");
	under_each_filter(trial, compare_daemon);
}
