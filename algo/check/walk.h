/* A trace in the making.  Private to the checker. */
#ifndef ALGO_CHECK_WALK_H
#define ALGO_CHECK_WALK_H

#include "algo/check/check.h"

struct walk {
	struct path_tracer *tracer;
	const struct ted_snapshot *snapshot;
	const struct ted_graph *graph;
	struct ted_numbers expected;
	struct path_trace *trace;
	struct error *why;
	uint32_t at;
	size_t last_stretch; /* where in the trace the links of the latest hop begin */
	bool is_forwarded_by_label;
	bool is_lost; /* a label meant nothing, so no later one can be placed */
	bool is_out_of_memory;
};

/* What the link adds to that metric of a path. */
static inline uint64_t
walk_metric(const struct ted_graph *graph, const struct ted_arc *arc, enum ted_metric metric)
{
	uint32_t value = ted_gauge_of(graph, arc, metric);

	return value == TED_UNSTATED && metric >= TED_METRIC_DELAY
		       ? 0
		       : path_metric_term(metric, value);
}

bool walk_expects(const struct walk *walk, uint32_t resource);

/* Takes the links from `first` on, which one hop has added, through the matrices on their way. */
void walk_cross_matrices(struct walk *walk, size_t first);

enum igp_outcome {
	IGP_REACHED,
	IGP_UNREACHABLE,
	IGP_NO_MEMORY,
};

/* Finds which of the nodes the IGP reaches first; TED_AMBIGUOUS if several tie. */
enum igp_outcome igp_nearest(struct path_tracer *tracer, const struct ted_snapshot *snapshot,
			     uint32_t from, struct ted_numbers nodes, uint32_t *nearest);

/* Continues the trace over all of the IGP's shortest paths between two different nodes. */
enum igp_outcome igp_follow(struct path_tracer *tracer, const struct ted_snapshot *snapshot,
			    struct path_ends ends, struct path_trace *trace);

#endif
