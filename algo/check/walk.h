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
	bool is_lost;      /* a label meant nothing, so no later one can be placed */
	bool is_split;     /* an anycast SID has left the packets at all of the tracer's stands */
	bool is_uncertain; /* the latest stretch has a link that counts nothing */
	bool is_header_popped; /* of SRv6 */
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

/* Both break the trace.  After the second, the walk cannot go on. */
void walk_fault(struct walk *walk, const struct path_hop *hop, const char *cause);
void walk_lose(struct walk *walk, const struct path_hop *hop, const char *cause);

void walk_cross_link(struct walk *walk, uint32_t link);

/* Routes the packets to the SID's owners.  False if they do not get there. */
bool walk_follow_sid(struct walk *walk, const struct path_hop *hop, const struct ted_node_sid *sid);

void walk_read_label(struct walk *walk, const struct path_hop *hop);

/* `left` of the list's `total` entries follow this one. */
void walk_read_srv6(struct walk *walk, const struct path_hop *hop, size_t left, size_t total);

/* Takes the links from `first` on, which one hop has added, through the matrices on their way. */
void walk_cross_matrices(struct walk *walk, size_t first);

enum igp_outcome {
	IGP_REACHED,
	IGP_UNREACHABLE,
	IGP_NO_MEMORY,
};

/*
 * Continues the trace over all of the algorithm's shortest paths to the nearest of the owners, and
 * leaves those in the tracer's stands.
 */
enum igp_outcome igp_follow(struct walk *walk, uint8_t algorithm, struct ted_numbers owners);

#endif
