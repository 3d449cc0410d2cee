/* The benchmark: one workload, given to pced's searches, to other libraries', and to the daemon. */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BENCH_NO_PATH UINT64_MAX
#define BENCH_SEVERAL 8

struct bench_link {
	uint32_t from, to, metric, delay, groups;
	uint64_t bandwidth; /* bytes per second */
};

struct bench_filter {
	const char *name;
	uint64_t bandwidth;
	uint32_t exclude_any;
};

struct bench_query {
	uint32_t from, to;
	uint32_t max_delay; /* 0 if there is no bound */
};

struct bench_workload {
	const char *name;
	uint32_t node_count, link_count, query_count;
	struct bench_link *links;
	struct bench_query *queries;
};

/* Microseconds. */
struct bench_times {
	double mean, median, p99, worst;
};

/* workload.c.  Like all of the benchmark, these exit on failure. */
void bench_load(struct bench_workload *workload, const char *name, const char *path);
void bench_unload(struct bench_workload *workload);
struct ted_snapshot *bench_snapshot(const struct bench_workload *workload);
void bench_write_topology(const struct bench_workload *workload, const char *path);
uint32_t bench_address(uint32_t node);
bool bench_passes(const struct bench_filter *filter, const struct bench_link *link);
extern const struct bench_filter bench_light, bench_heavy;

/* measure.c */
void bench_require(bool condition, const char *what);
void *bench_alloc(size_t count, size_t size);
double bench_clock(int clock);

/* The thread's CPU time since `start`, less that of reading the clock. */
double bench_cpu_since(double start);

/* Folds one more cost into a number that stands for a list of them. */
uint64_t bench_digest(uint64_t digest, uint64_t cost);

/* Sorts the samples. */
struct bench_times bench_summarise(double *samples, size_t count);

/* boost.cc.  There are two ways to stop Boost at the target; neither is always the faster. */
struct bench_boost *bench_boost_new(const struct bench_workload *workload);
uint64_t bench_boost_search(struct bench_boost *boost, const struct bench_filter *filter,
			    struct bench_query query, bool stops_by_exception);
void bench_boost_free(struct bench_boost *boost);

/* boost_bounded.cc */
struct bench_labels *bench_labels_new(const struct bench_workload *workload,
				      const struct bench_filter *filter);
uint64_t bench_labels_search(struct bench_labels *labels, struct bench_query query);
void bench_labels_free(struct bench_labels *labels);

/*
 * Sets the bound so many percent of the way from the least delay to the cheapest path's, or for 0
 * just below, and gives the least cost within it.  False if the nodes are not connected.
 */
bool bench_labels_pose(struct bench_labels *labels, struct bench_query *query, unsigned percent,
		       uint64_t *cost);

/* igraph.cc: the digest of the costs of the BENCH_SEVERAL shortest paths. */
struct bench_igraph *bench_igraph_new(const struct bench_workload *workload);
uint64_t bench_igraph_search(struct bench_igraph *igraph, struct bench_query query);
void bench_igraph_free(struct bench_igraph *igraph);

/* lemon.cc: the cost of the best two paths that share no link. */
struct bench_lemon *bench_lemon_new(const struct bench_workload *workload);
uint64_t bench_lemon_search(struct bench_lemon *lemon, struct bench_query query);
void bench_lemon_free(struct bench_lemon *lemon);

/* daemon.c: these start pced, and check each of its answers against `costs`. */
struct bench_traffic {
	const char *program;
	const struct bench_workload *workload;
	const struct bench_filter *filter;
	const uint64_t *costs;
};

struct bench_daemon_times {
	struct bench_times cpu;        /* per request, over batches of pipelined requests */
	struct bench_times round_trip; /* of one request at a time */
};

/* Per request, while there are always some waiting. */
struct bench_pace {
	double elapsed, cpu;
};

struct bench_daemon_times bench_daemon(struct bench_traffic traffic);

/* With one worker, and with two. */
void bench_workers(struct bench_traffic traffic, struct bench_pace paces[2]);

#ifdef __cplusplus
}
#endif

#endif
