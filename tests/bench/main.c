/* Usage: search PCED NAME=GRAPH...  Runs in a scratch directory; tests/bench/run sets it up. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "algo/compute.h"
#include "tests/bench/bench.h"

#define ROUNDS 5
#define GIGABIT UINT64_C(125000000)

static const struct bench_filter filters[] = {
	{ "light", 3 * GIGABIT / 2, 0x1 },
	{ "heavy", 8 * GIGABIT, 0x3 },
};

/* How many times faster than Boost pced is to be, with the light filter. */
static const struct target {
	const char *graph;
	double search, daemon;
} targets[] = { { "rf1239", 4, 0 }, { "Kdl", 3, 0 }, { "isp10k", 20, 5 }, { "isp50k", 40, 0 } };

struct trial {
	const struct bench_workload *workload;
	const struct bench_filter *filter;
	struct bench_boost *boost;
	struct ted_snapshot *snapshot;
	struct path_request request;
	struct path_engine engine;
	struct path_result result;
	uint64_t *costs;
};

typedef uint64_t contender(struct trial *trial, struct bench_query query);

static uint64_t
boost_throwing(struct trial *trial, struct bench_query query)
{
	return bench_boost_search(trial->boost, trial->filter, query, true);
}

static uint64_t
boost_draining(struct trial *trial, struct bench_query query)
{
	return bench_boost_search(trial->boost, trial->filter, query, false);
}

/* As much as Boost does: from two node numbers and a filter to a path and its cost. */
static uint64_t
pced_search(struct trial *trial, struct bench_query pair)
{
	struct search *search = &trial->engine.search;
	struct query query;

	bench_require(search_prepare(search, trial->snapshot->graph), "out of memory");
	query_init(&query, trial->snapshot, &trial->request,
		   (struct path_ends){ pair.from, pair.to });
	return search_best(search, &query) == SEARCH_FOUND ? search->cost : BENCH_NO_PATH;
}

/* Addresses in, and a checked label stack out, or an explanation. */
static uint64_t
pced_segments(struct trial *trial, struct bench_query pair)
{
	struct path_request request = trial->request;

	request.setup = PATH_SR_MPLS;
	request.source.addr = addr_from_u32(bench_address(pair.from));
	request.destination.addr = addr_from_u32(bench_address(pair.to));
	path_compute(&trial->engine, &(struct path_context){ .snapshot = trial->snapshot },
		     &request, &trial->result);
	return trial->result.failure ? BENCH_NO_PATH : trial->result.trace.cost[TED_METRIC_TE];
}

/* The mean CPU time of a query.  Every cost must be the one that Boost found. */
static double
time_all(struct trial *trial, contender *run)
{
	const struct bench_workload *workload = trial->workload;
	double start = bench_clock(CLOCK_THREAD_CPUTIME_ID);

	for (uint32_t i = 0; i < workload->query_count; i++)
		bench_require(run(trial, workload->queries[i]) == trial->costs[i],
			      "the costs differ");
	return (bench_clock(CLOCK_THREAD_CPUTIME_ID) - start) / workload->query_count;
}

static struct bench_times
time_each(struct trial *trial, contender *run)
{
	const struct bench_workload *workload = trial->workload;
	double *samples = bench_alloc(workload->query_count, sizeof(*samples));
	struct bench_times times;

	for (uint32_t i = 0; i < workload->query_count; i++) {
		double start = bench_clock(CLOCK_MONOTONIC);

		bench_require(run(trial, workload->queries[i]) == trial->costs[i],
			      "the costs differ");
		samples[i] = bench_clock(CLOCK_MONOTONIC) - start;
	}
	times = bench_summarise(samples, workload->query_count);
	free(samples);
	return times;
}

static void
print_ratio(double ratio, double target)
{
	printf("%7.1fx", ratio);
	if (target > 0)
		printf("  target %.0fx %s", target, ratio >= target ? "met" : "MISSED");
	putchar('\n');
}

/* Returns Boost's time.  The rounds interleave, so that a drift in the machine's speed hits all. */
static double
compare_searches(struct trial *trial, double target)
{
	contender *const contenders[] = { boost_throwing, boost_draining, pced_search };
	double rounds[COUNT_OF(contenders)][ROUNDS], means[COUNT_OF(contenders)], boost;
	struct bench_times each, sr;

	for (size_t round = 0; round < ROUNDS; round++)
		for (size_t i = 0; i < COUNT_OF(contenders); i++)
			rounds[i][round] = time_all(trial, contenders[i]);
	for (size_t i = 0; i < COUNT_OF(contenders); i++)
		means[i] = bench_summarise(rounds[i], ROUNDS).median;
	boost = MIN(means[0], means[1]);
	each = time_each(trial, pced_search);
	sr = time_each(trial, pced_segments);
	printf("    %-22s %9.2f\n", "Boost Dijkstra", boost);
	printf("    %-22s %9.2f %9.2f %9.2f", "pced search", means[2], each.median, each.p99);
	print_ratio(boost / means[2], target);
	printf("    %-22s %9.2f %9.2f %9.2f\n", "pced checked SR stack", sr.mean, sr.median,
	       sr.p99);
	return boost;
}

static void
compare_daemon(const struct trial *trial, const char *pced, double boost, double target)
{
	struct bench_daemon_times times =
		bench_daemon(pced, trial->workload, trial->filter, trial->costs);

	printf("    %-22s %9.2f %9.2f %9.2f", "daemon CPU, pipelined", times.cpu.mean,
	       times.cpu.median, times.cpu.p99);
	print_ratio(boost / times.cpu.mean, target);
	printf("    %-22s %9.2f %9.2f %9.2f\n", "daemon round trip", times.round_trip.mean,
	       times.round_trip.median, times.round_trip.p99);
}

static void
run_filter(struct trial *trial, const struct bench_filter *filter, const char *pced,
	   const struct target *target)
{
	const struct bench_workload *workload = trial->workload;
	bool is_light = filter == &filters[0];
	uint32_t dropped = 0, cut_off = 0;
	double boost;

	trial->filter = filter;
	trial->request = (struct path_request){ .bandwidth = filter->bandwidth,
						.exclude_any = { &filter->exclude_any, 1 } };
	for (const struct bench_link *link = workload->links;
	     link < workload->links + workload->link_count; link++)
		dropped +=
			link->bandwidth < filter->bandwidth || link->groups & filter->exclude_any;
	for (uint32_t i = 0; i < workload->query_count; i++) {
		trial->costs[i] = boost_throwing(trial, workload->queries[i]);
		cut_off += trial->costs[i] == BENCH_NO_PATH;
	}
	printf("  %s filter: drops %.1f%% of links, cuts off %.0f%% of pairs\n", filter->name,
	       100.0 * dropped / workload->link_count, 100.0 * cut_off / workload->query_count);
	boost = compare_searches(trial, is_light ? target->search : 0);
	if (target->daemon > 0)
		compare_daemon(trial, pced, boost, is_light ? target->daemon : 0);
}

static void
run_graph(const char *name, const char *path, const char *pced)
{
	struct bench_workload workload;
	struct trial trial = { .workload = &workload };
	struct target target = { 0 };
	double start;

	for (size_t i = 0; i < COUNT_OF(targets); i++)
		if (strcmp(name, targets[i].graph) == 0)
			target = targets[i];
	bench_load(&workload, name, path);
	trial.boost = bench_boost_new(&workload);
	trial.snapshot = bench_snapshot(&workload);
	trial.costs = bench_alloc(workload.query_count, sizeof(*trial.costs));
	start = bench_clock(CLOCK_THREAD_CPUTIME_ID);
	bench_require(ted_estimate_of(trial.snapshot->graph, TED_METRIC_TE), "out of memory");
	printf("\n%s: %u nodes, %u links, %u queries; pced prepares for %.0f ms\n", name,
	       workload.node_count, workload.link_count, workload.query_count,
	       (bench_clock(CLOCK_THREAD_CPUTIME_ID) - start) / 1000);
	bench_require(ted_estimate_of(trial.snapshot->graph, TED_METRIC_IGP), "out of memory");
	for (size_t i = 0; i < COUNT_OF(filters); i++)
		run_filter(&trial, &filters[i], pced, &target);
	free(trial.costs);
	path_result_free(&trial.result);
	path_engine_free(&trial.engine);
	ted_snapshot_release(trial.snapshot);
	bench_boost_free(trial.boost);
	bench_unload(&workload);
}

int
main(int argc, char *argv[])
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	printf("%-26s %9s %9s %9s  faster\n", "Microseconds per query", "mean", "median", "99%");
	for (int i = 2; i < argc; i++) {
		const char *name = strsep(&argv[i], "=");

		bench_require(argv[i], "expected NAME=GRAPH");
		run_graph(name, argv[i], argv[1]);
	}
	printf("\nEvery cost was equal to Boost's.\n");
	return 0;
}
