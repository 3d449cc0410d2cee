/* The parts of the benchmark, each of which runs on one graph at a time, and their report. */
#ifndef TESTS_BENCH_TRIAL_H
#define TESTS_BENCH_TRIAL_H

#include "algo/set/set.h"
#include "tests/bench/bench.h"

/* What holds for one graph.  Targets are in times faster than the baseline, or 0. */
struct plan {
	const char *graph;
	uint32_t most_nodes; /* other graphs up to this size get the same counts of queries */
	struct {
		double plain, daemon, bounded, several, pair, workers;
	} target;
	struct {
		uint32_t bounded, unguided, several, pair, segments;
	} count;
};

struct trial {
	const char *program; /* pced */
	struct plan plan;
	struct bench_workload workload;
	struct ted_snapshot *snapshot;
	struct path_engine engine;
	struct path_result result;
	struct path_results results;
	struct path_set_result set;

	/* Of the part that is running. */
	struct path_request request;
	const struct bench_filter *filter;
	void *baseline;
};

/* Answers a query, and returns its cost. */
typedef uint64_t contender(struct trial *trial, struct bench_query query);

/* The parts. */
void trial_plain(struct trial *trial);
void trial_daemon(struct trial *trial);
void trial_bounded(struct trial *trial);
void trial_workers(struct trial *trial);
void trial_lsps(struct trial *trial);
void trial_several(struct trial *trial);
void trial_pair(struct trial *trial);
void trial_segments(struct trial *trial);

/* duel.c */
#define DUEL_WARM_UP 32

struct duel {
	const char *label, *baseline_name;
	contender *baseline, *pced;
	const struct bench_query *queries; /* `count` of them, and DUEL_WARM_UP more */
	uint32_t count;
	uint32_t baseline_count; /* it may get only the first queries; the ratio is over those */
	const uint64_t *costs;   /* needed only then */
	double target;
};

void trial_duel(struct trial *trial, struct duel duel);

/* Starts a new request.  NULL is no filter. */
void trial_filter(struct trial *trial, const struct bench_filter *filter);

/* The request, between the addresses of the query's nodes. */
const struct path_request *trial_request(struct trial *trial, struct bench_query query);

/* As much as Boost does: from two node numbers and the request to a path and its cost. */
uint64_t trial_search(struct trial *trial, struct bench_query pair);

/* Exits, naming the query, unless the two are equal. */
void trial_expect(struct bench_query query, uint64_t cost, uint64_t expected);

/* report.c: tables in Markdown, with a column for each graph.  Rows begin with the label. */
void report_column(const char *graph);
void report_table(const char *title);
void report_cell(const char *label, const char *row, const char *format, ...) PRINTF_LIKE(3, 4);
void report_number(const char *label, const char *row, double number);
void report_spread(const char *label, const char *row, struct bench_times times);

/* A negative target is one not to exceed. */
void report_ratio(const char *label, const char *row, double ratio, double target);
void report_print(void);

#endif
