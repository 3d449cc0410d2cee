/*
 * The path checker.  It forwards a route through the topology as the routers would, and judges
 * where it went by the request.  It shares no code with the searches, so a fault in one of them
 * stops here.  Routes that routers report go through it too.
 */
#ifndef ALGO_CHECK_CHECK_H
#define ALGO_CHECK_CHECK_H

#include "algo/request.h"
#include "algo/route.h"
#include "base/heap.h"
#include "ted/snapshot.h"

#define PATH_UNKNOWN_COST UINT64_MAX

/* Where a route leads. */
struct path_trace {
	VEC(uint32_t) links;        /* of every ECMP branch, each after those that lead to it */
	VEC(uint32_t) shares;       /* the other resources that it draws on: turns and pools */
	uint64_t cost[TED_METRICS]; /* of the worst branch; PATH_UNKNOWN_COST if a link lacks it */
	size_t segments;            /* 0 unless it is a label stack */
	size_t first_segment_links; /* how many of the links the top label leads over */
	bool has_branches;
	bool is_broken; /* it does not reach the destination for sure; `links` is a best effort */
};

/* One thread's memory for tracing.  A zeroed struct is ready. */
struct path_tracer {
	struct igp_node *nodes;
	size_t capacity;
	uint32_t stamp;
	heap_t queues[2];
	VEC(struct arrival {
		uint64_t cost[TED_ARC_METRICS];
		const struct ted_label_set *labels;
	}) arrivals; /* at the end of each link of the trace, where nodes have matrices */
};

void path_tracer_free(struct path_tracer *tracer);
void path_trace_free(struct path_trace *trace);

/*
 * Follows the route from the source.  Where a hop fits several parallel links or matrix entries,
 * one of the `expected` resources is taken.  A broken route is explained in `why`.  False only
 * without memory.
 */
MUST_CHECK bool path_trace(struct path_tracer *tracer, const struct ted_snapshot *snapshot,
			   struct path_ends ends, struct path_route route,
			   struct ted_numbers expected, struct path_trace *trace,
			   struct error *why);

/* The same for the links among `expected`, where the topology has no addresses to make a route of.
 */
MUST_CHECK bool path_trace_links(struct path_tracer *tracer, const struct ted_snapshot *snapshot,
				 struct path_ends ends, struct ted_numbers expected,
				 struct path_trace *trace, struct error *why);

/* Whether an unbroken trace meets every constraint but the room for its bandwidth. */
bool path_check(const struct ted_snapshot *snapshot, const struct path_request *request,
		const struct path_trace *trace, struct error *why);

/* A resource without that room, given what is booked and held less the credits; else TED_NONE. */
uint32_t path_find_shortage(const struct ted_snapshot *snapshot, const struct path_request *request,
			    const struct path_trace *trace, const struct path_credit *credits,
			    size_t credit_count, struct error *why);

#endif
