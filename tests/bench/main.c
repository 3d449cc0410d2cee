/* Usage: search PCED PART,... NAME=GRAPH...  Runs in a scratch directory, which run.py sets up. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "ted/estimate.h"
#include "tests/bench/trial.h"

static const struct plan plans[] = {
	{ "rf1239",
	  500,
	  { .plain = 4, .bounded = 50, .several = 20 },
	  { .bounded = 4000, .unguided = 4000, .several = 1000, .pair = 4000, .segments = 4000 } },
	{ "Kdl",
	  5000,
	  { .plain = 3, .bounded = 40, .several = 20 },
	  { .bounded = 4000, .unguided = 4000, .several = 200, .pair = 4000, .segments = 2000 } },
	{ "isp10k",
	  20000,
	  { .plain = 20, .daemon = 5, .bounded = 800, .several = 20, .pair = 3 },
	  { .bounded = 1000, .unguided = 200, .several = 40, .pair = 1000, .segments = 600 } },
	{ "isp50k",
	  UINT32_MAX,
	  { .plain = 40, .bounded = 1000, .several = 20, .pair = 3, .workers = 1.7 },
	  { .bounded = 1000, .unguided = 10, .several = 12, .pair = 400, .segments = 200 } },
};

static const struct part {
	const char *name;
	void (*run)(struct trial *trial);
} parts[] = {
	{ "plain", trial_plain },     { "bounded", trial_bounded }, { "several", trial_several },
	{ "pair", trial_pair },       { "sr", trial_segments },     { "daemon", trial_daemon },
	{ "workers", trial_workers }, { "lsps", trial_lsps },
};

static struct plan
plan_for(const struct bench_workload *workload)
{
	const struct plan *plan = plans;

	while (workload->node_count > plan->most_nodes)
		plan++;
	if (strcmp(workload->name, plan->graph) == 0)
		return *plan;
	return (struct plan){ .graph = workload->name, .count = plan->count };
}

static void
report_preparation(const char *row, double start, bool is_done)
{
	bench_require(is_done, "out of memory");
	report_number("", row, bench_cpu_since(start) / 1000);
}

/* This is done once for each graph that is loaded, and is no part of a query. */
static void
prepare(const struct ted_graph *graph)
{
	double start = bench_clock(CLOCK_THREAD_CPUTIME_ID);
	const struct ted_hierarchy *hierarchy;

	report_table("Graph");
	report_number("", "Nodes", graph->node_count);
	report_number("", "Links", graph->link_count);
	report_preparation("Table or landmarks, ms for each metric", start,
			   ted_estimate_of(graph, TED_METRIC_TE));
	bench_require(ted_estimate_of(graph, TED_METRIC_IGP) &&
			      ted_estimate_of(graph, TED_METRIC_DELAY),
		      "out of memory");
	if (graph->node_count <= TED_TABLE_NODES)
		return;
	start = bench_clock(CLOCK_THREAD_CPUTIME_ID);
	hierarchy = ted_hierarchy_of(graph);
	report_preparation("Hierarchy, ms", start, hierarchy);
	start = bench_clock(CLOCK_THREAD_CPUTIME_ID);
	if (hierarchy->order)
		report_preparation("Hierarchy, ms more for each metric", start,
				   ted_lengths_of(graph, TED_METRIC_TE));
}

static void
run_graph(const char *name, const char *path, const char *program, const char *chosen)
{
	struct trial trial = { .program = program };

	bench_load(&trial.workload, name, path);
	trial.plan = plan_for(&trial.workload);
	trial.snapshot = bench_snapshot(&trial.workload);
	report_column(name);
	prepare(trial.snapshot->graph);
	for (size_t i = 0; i < COUNT_OF(parts); i++)
		if (strstr(chosen, parts[i].name))
			parts[i].run(&trial);
	path_set_result_free(&trial.set);
	path_results_free(&trial.results);
	path_result_free(&trial.result);
	path_engine_free(&trial.engine);
	ted_snapshot_release(trial.snapshot);
	bench_unload(&trial.workload);
}

int
main(int argc, char *argv[])
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	for (int i = 3; i < argc; i++) {
		const char *name = strsep(&argv[i], "=");

		bench_require(argv[i], "expected NAME=GRAPH");
		run_graph(name, argv[i], argv[1], argv[2]);
	}
	report_print();
	return 0;
}
