/*
 * A million delegated LSPs in a real pced, with its store: the memory that they take, and what it
 * costs when a link fails under some of them.  The same failures are timed before the rest arrive.
 */
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "tests/bench/fleet.h"
#include "tests/bench/trial.h"

#define TOTAL 1000000
#define MOVERS 10000 /* the LSPs that are ever on the link */
#define MOVING_ROUTERS 100
#define RESTING_ROUTERS 900
#define ROUNDS 3
#define MOST_BYTES 1024
#define MOST_GROWTH 1.5 /* of a failure's cost, for a hundred times the LSPs */

static const struct load {
	const char *label;
	uint32_t count;
} loads[] = { { "100 on the link", 100 },
	      { "1,000 on the link", 1000 },
	      { "10,000 on the link", MOVERS } };

struct scale {
	struct process pced;
	const char *link;
	itineraries_t over_link, elsewhere;
	struct fleet movers, rest;
	uint32_t total;
};

/* Milliseconds, from the operator's request. */
struct failure {
	double first, last, cpu;
};

static const struct path_trace *
find(struct trial *trial, struct bench_query query, struct ted_numbers banned)
{
	struct path_context context = { .snapshot = trial->snapshot, .banned = banned };

	path_find(&trial->engine, &context, trial_request(trial, query), &trial->result);
	return trial->result.failure ? NULL : &trial->result.trace;
}

static uint32_t
busiest_link(struct trial *trial)
{
	uint32_t *uses = bench_alloc(trial->snapshot->graph->link_count, sizeof(*uses)), best = 0;

	for (uint32_t i = 0; i < trial->workload.query_count; i++) {
		const struct path_trace *trace =
			find(trial, trial->workload.queries[i], (struct ted_numbers){ 0 });

		for (size_t hop = 0; trace && hop < trace->links.count; hop++)
			if (++uses[trace->links.items[hop]] > uses[best])
				best = trace->links.items[hop];
	}
	free(uses);
	return best;
}

static void
add_route(struct scale *scale, const struct ted_graph *graph, const struct path_trace *trace,
	  uint32_t link)
{
	itinerary_t route = { 0 };
	bool is_over_link = false,
	     ok = vec_push(&route, graph->links[trace->links.items[0]].source);

	vec_each(hop, &trace->links) {
		ok = ok && vec_push(&route, graph->links[*hop].destination);
		is_over_link |= *hop == link;
	}
	bench_require(ok && vec_push(is_over_link ? &scale->over_link : &scale->elsewhere, route),
		      "out of memory");
}

/* The best paths of those queries that could do without the link. */
static void
choose_routes(struct scale *scale, struct trial *trial)
{
	const struct ted_graph *graph = trial->snapshot->graph;
	uint32_t link = busiest_link(trial);
	size_t hops = 0;

	scale->link = ted_link_given_id(graph, link);
	for (uint32_t i = 0; i < trial->workload.query_count; i++)
		if (find(trial, trial->workload.queries[i], (struct ted_numbers){ &link, 1 }))
			add_route(
				scale, graph,
				find(trial, trial->workload.queries[i], (struct ted_numbers){ 0 }),
				link);
	bench_require(scale->over_link.count && scale->elsewhere.count,
		      "the graph has no link to spare");
	vec_each(route, &scale->elsewhere)
		hops += route->count - 1;
	report_number("", "Hops, mean", (double)hops / (double)scale->elsewhere.count);
}

static bool
is_at_rest(const struct scale *scale)
{
	struct writer metrics = { 0 };
	char all_right[64];
	bool is_done;

	snprintf(all_right, sizeof(all_right), "\npced_lsps{state=\"right\"} %" PRIu32 "\n",
		 scale->total);
	process_response(process_request(&scale->pced, "/metrics", NULL), &metrics);
	is_done = strstr(wr_text(&metrics), all_right) &&
		  strstr(wr_text(&metrics), "\npced_work_pending 0\n");
	wr_free(&metrics);
	return is_done;
}

/* Until pced has stopped using the processor, its store too, and every LSP is right. */
static void
await_rest(const struct scale *scale)
{
	double deadline = bench_clock(CLOCK_MONOTONIC) + 600e6, before;

	do {
		bench_require(bench_clock(CLOCK_MONOTONIC) < deadline,
			      "pced does not come to rest");
		before = bench_clock(scale->pced.cpu);
		poll(NULL, 0, 150);
	} while (bench_clock(scale->pced.cpu) - before > 500 || !is_at_rest(scale));
}

static int
request_state(const struct scale *scale, const char *state)
{
	char input[128];

	snprintf(input, sizeof(input), "{\"pced:input\":{\"link\":\"%s\",\"state\":\"%s\"}}",
		 scale->link, state);
	return process_request(&scale->pced, "/restconf/operations/pced:set-link-state", input);
}

static void
take_response(int fd)
{
	struct writer response = { 0 };

	process_response(fd, &response);
	wr_free(&response);
}

static struct failure
fail_link(struct scale *scale, uint32_t count)
{
	struct fleet *movers = &scale->movers;
	double start, cpu;
	int request;

	fleet_put_back(movers, count);
	await_rest(scale);
	start = bench_clock(CLOCK_MONOTONIC);
	cpu = bench_clock(scale->pced.cpu);
	request = request_state(scale, "down");
	fleet_obey(movers, count);
	cpu = bench_clock(scale->pced.cpu) - cpu;
	take_response(request);
	take_response(request_state(scale, "up"));
	return (struct failure){ (movers->first_update_at - start) / 1000,
				 (movers->last_update_at - start) / 1000, cpu / 1000 };
}

static struct failure
median_failure(struct scale *scale, uint32_t count)
{
	double first[ROUNDS], last[ROUNDS], cpu[ROUNDS];

	for (size_t i = 0; i < ROUNDS; i++) {
		struct failure failure = fail_link(scale, count);

		first[i] = failure.first;
		last[i] = failure.last;
		cpu[i] = failure.cpu;
	}
	return (struct failure){ bench_summarise(first, ROUNDS).median,
				 bench_summarise(last, ROUNDS).median,
				 bench_summarise(cpu, ROUNDS).median };
}

static void
add_the_rest(struct scale *scale)
{
	double cpu = bench_clock(scale->pced.cpu);

	fleet_launch(&scale->rest, &scale->pced);
	scale->total = TOTAL;
	await_rest(scale);
	report_number("", "CPU to take in, trace and store an LSP",
		      (bench_clock(scale->pced.cpu) - cpu) / scale->rest.lsp_count);
}

static void
measure(struct scale *scale)
{
	struct failure among_few[COUNT_OF(loads)];

	/* The first failure clears the link, and has the search's estimates made. */
	fail_link(scale, MOVERS);
	for (size_t i = 0; i < COUNT_OF(loads); i++)
		among_few[i] = median_failure(scale, loads[i].count);
	add_the_rest(scale);
	for (size_t i = 0; i < COUNT_OF(loads); i++) {
		struct failure failure = median_failure(scale, loads[i].count);

		report_number(loads[i].label, "ms to the first update", failure.first);
		report_number(loads[i].label, "ms to the last update", failure.last);
		report_number(loads[i].label, "ms of CPU", failure.cpu);
		report_ratio(loads[i].label, "times that among 10,000 LSPs",
			     failure.cpu / among_few[i].cpu, -MOST_GROWTH);
	}
	report_ratio("", "Bytes of pced's whole resident memory for each",
		     process_memory(&scale->pced, "VmRSS") / TOTAL, -MOST_BYTES);
	report_number("", "The same at its peak", process_memory(&scale->pced, "VmHWM") / TOTAL);
}

static void
free_routes(itineraries_t *routes)
{
	vec_each(route, routes)
		vec_free(route);
	vec_free(routes);
}

/* Reoptimisation is off, or it would put the LSPs back on the link between two failures. */
void
trial_lsps(struct trial *trial)
{
	static const char *const flags[] = { "--state-dir=" PROCESS_STATE_DIR, "--keepalive=0",
					     "--reoptimize-after=0", NULL };
	struct scale scale = {
		.movers = { &scale.over_link, MOVING_ROUTERS, MOVERS, .first_address = 0x7f010001 },
		.rest = { &scale.elsewhere, RESTING_ROUTERS, TOTAL - MOVERS,
			  .first_address = 0x7f020001 },
		.total = MOVERS,
	};
	struct rlimit files;

	if (trial->plan.target.daemon == 0)
		return;
	if (getrlimit(RLIMIT_NOFILE, &files) == 0)
		setrlimit(RLIMIT_NOFILE, &(struct rlimit){ files.rlim_max, files.rlim_max });
	report_table("A million LSPs");
	trial_filter(trial, &bench_light);
	choose_routes(&scale, trial);
	bench_write_topology(&trial->workload, PROCESS_TOPOLOGY);
	scale.pced = process_start(trial->program, flags);
	fleet_launch(&scale.movers, &scale.pced);
	measure(&scale);
	fleet_free(&scale.movers);
	fleet_free(&scale.rest);
	process_stop(&scale.pced);
	free_routes(&scale.over_link);
	free_routes(&scale.elsewhere);
}
