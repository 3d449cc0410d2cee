/* Puts the same queries to pced and to a baseline, and compares their costs and CPU times. */
#include <inttypes.h>
#include <stdio.h>
#include <time.h>

#include "base/program.h"
#include "tests/bench/trial.h"

#define TURNS 4

void
trial_filter(struct trial *trial, const struct bench_filter *filter)
{
	trial->filter = filter;
	trial->request = (struct path_request){ 0 };
	if (!filter)
		return;
	trial->request.bandwidth = filter->bandwidth;
	trial->request.exclude_any = (struct ted_numbers){ &filter->exclude_any, 1 };
}

const struct path_request *
trial_request(struct trial *trial, struct bench_query query)
{
	trial->request.source.addr = addr_from_u32(bench_address(query.from));
	trial->request.destination.addr = addr_from_u32(bench_address(query.to));
	return &trial->request;
}

uint64_t
trial_search(struct trial *trial, struct bench_query pair)
{
	struct search *search = &trial->engine.search;
	enum search_status status;
	struct query query;

	trial->request.bounds[TED_METRIC_DELAY] =
		(struct path_bound){ pair.max_delay > 0, pair.max_delay };
	bench_require(search_prepare(search, trial->snapshot->graph), "out of memory");
	search->deadline = UINT64_MAX;
	query_init(&query, trial->snapshot, &trial->request,
		   (struct path_ends){ pair.from, pair.to });
	status = search_best(search, &query);
	bench_require(status == SEARCH_FOUND || status == SEARCH_NONE, "a search met a limit");
	return status == SEARCH_FOUND ? search->cost : BENCH_NO_PATH;
}

void
trial_expect(struct bench_query query, uint64_t cost, uint64_t expected)
{
	if (cost != expected)
		exit(program_fail("from node %" PRIu32 " to %" PRIu32 " the cost is %" PRIu64
				  ", not %" PRIu64,
				  query.from, query.to, cost, expected));
}

struct record {
	uint64_t *costs;
	double *times;
};

/* One of the turns over the first `count` queries. */
static void
take_turn(struct trial *trial, contender *run, const struct bench_query *queries, uint32_t count,
	  unsigned turn, struct record record)
{
	for (uint32_t i = count * turn / TURNS; i < count * (turn + 1) / TURNS; i++) {
		double start = bench_clock(CLOCK_THREAD_CPUTIME_ID);

		record.costs[i] = run(trial, queries[i]);
		record.times[i] = bench_cpu_since(start);
	}
}

static double
sum_of(const double *times, uint32_t count)
{
	double sum = 0;

	for (uint32_t i = 0; i < count; i++)
		sum += times[i];
	return sum;
}

static void
report_duel(struct duel duel, double *theirs, double *ours)
{
	double ratio = sum_of(theirs, duel.baseline_count) / sum_of(ours, duel.baseline_count);
	struct bench_times baseline = bench_summarise(theirs, duel.baseline_count);
	struct bench_times pced = bench_summarise(ours, duel.count);
	char name[32];

	if (duel.costs)
		report_cell(duel.label, "queries for the ratio / in all", "%" PRIu32 " / %" PRIu32,
			    duel.baseline_count, duel.count);
	else
		report_number(duel.label, "Queries", duel.count);
	snprintf(name, sizeof(name), "%s, mean", duel.baseline_name);
	report_number(duel.label, name, baseline.mean);
	report_spread(duel.label, duel.baseline_name, baseline);
	report_number(duel.label, "pced, mean", pced.mean);
	report_spread(duel.label, "pced", pced);
	report_ratio(duel.label, *duel.label ? "times faster" : "Times faster", ratio, duel.target);
}

/*
 * Each query is timed once, so none finds its own data in the caches.  The two take turns, so that
 * a drift in the machine's speed hits both.
 */
void
trial_duel(struct trial *trial, struct duel duel)
{
	struct record theirs = { bench_alloc(duel.count, sizeof(uint64_t)),
				 bench_alloc(duel.count, sizeof(double)) };
	struct record ours = { bench_alloc(duel.count, sizeof(uint64_t)),
			       bench_alloc(duel.count, sizeof(double)) };

	/* Memory is allocated, and estimates are built, on other queries. */
	duel.baseline(trial, duel.queries[duel.count]);
	for (uint32_t i = 0; i < DUEL_WARM_UP; i++)
		duel.pced(trial, duel.queries[duel.count + i]);
	for (unsigned turn = 0; turn < TURNS; turn++) {
		take_turn(trial, duel.baseline, duel.queries, duel.baseline_count, turn, theirs);
		take_turn(trial, duel.pced, duel.queries, duel.count, turn, ours);
	}
	for (uint32_t i = 0; i < duel.count; i++) {
		if (i < duel.baseline_count)
			trial_expect(duel.queries[i], ours.costs[i], theirs.costs[i]);
		if (duel.costs)
			trial_expect(duel.queries[i], ours.costs[i], duel.costs[i]);
	}
	report_duel(duel, theirs.times, ours.times);
	free(theirs.costs);
	free(theirs.times);
	free(ours.costs);
	free(ours.times);
}
