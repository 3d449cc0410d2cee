/* The benchmark: one workload, given to pced's search, to Boost's, and to the daemon. */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BENCH_NO_PATH UINT64_MAX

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
};

struct bench_workload {
	const char *name;
	uint32_t node_count, link_count, query_count;
	struct bench_link *links;
	struct bench_query *queries;
};

/* Microseconds. */
struct bench_times {
	double mean, median, p99;
};

/* workload.c.  Like all of the benchmark, these exit on failure. */
void bench_load(struct bench_workload *workload, const char *name, const char *path);
void bench_unload(struct bench_workload *workload);
struct ted_snapshot *bench_snapshot(const struct bench_workload *workload);
void bench_write_topology(const struct bench_workload *workload, const char *path);
uint32_t bench_address(uint32_t node);

/* measure.c */
void bench_require(bool condition, const char *what);
void *bench_alloc(size_t count, size_t size);
double bench_clock(int clock);

/* Sorts the samples. */
struct bench_times bench_summarise(double *samples, size_t count);

/* boost.cc.  There are two ways to stop Boost at the target; neither is always the faster. */
struct bench_boost *bench_boost_new(const struct bench_workload *workload);
uint64_t bench_boost_search(struct bench_boost *boost, const struct bench_filter *filter,
			    struct bench_query query, bool stops_by_exception);
void bench_boost_free(struct bench_boost *boost);

/* daemon.c: starts pced, and checks each of its answers against `costs`. */
struct bench_daemon_times {
	struct bench_times cpu;        /* per request, over batches of pipelined requests */
	struct bench_times round_trip; /* of one request at a time */
};

struct bench_daemon_times bench_daemon(const char *program, const struct bench_workload *workload,
				       const struct bench_filter *filter, const uint64_t *costs);

#ifdef __cplusplus
}
#endif

#endif
