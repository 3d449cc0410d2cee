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

/* The links of a trace over which the IGP takes one hop of the route. */
struct path_spread {
	uint32_t first, count;
};

/* A turn between two links of a trace, by their positions. */
struct path_crossing {
	uint32_t from, to;
	const struct ted_turn *turn;
};

/* Where a route leads. */
struct path_trace {
	VEC(uint32_t) links;  /* of every ECMP branch, each after those that lead to it */
	VEC(uint32_t) shares; /* what else it draws on: turns, pools, and the way back */
	VEC(struct path_spread) spreads;
	VEC(struct path_crossing) crossings;
	uint64_t cost[TED_METRICS]; /* of the worst branch; PATH_UNKNOWN_COST if a link lacks it */
	uint64_t cost_back[TED_METRICS]; /* these two are set by path_trace_back() */
	bool has_way_back;
	size_t segments;            /* labels, or entries of an SRv6 list */
	size_t first_segment_links; /* how many of the links the top label leads over */
	bool has_protected_sid, has_unprotected_sid; /* a prefix SID is protected */
	struct ted_algorithm_set algorithms;         /* of its prefix SIDs and SRv6 SIDs */
	bool is_srv6;
	bool is_too_deep; /* for an SRv6 MSD of the router `too_deep_at` */
	uint32_t too_deep_at;
	bool has_split; /* an anycast SID leads to several nodes */
	bool has_branches;
	bool is_broken; /* it does not reach the destination for sure; `links` is a best effort */
};

/* One thread's memory for tracing.  A zeroed struct is ready. */
struct path_tracer {
	struct igp_memory *igp;
	VEC(struct stand {
		uint32_t node;
		uint64_t cost[TED_METRICS];
	}) stands; /* where the latest prefix SID has left the packets */
	VEC(struct arrival {
		uint64_t cost[TED_METRICS];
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

/* Adds the same links the other way, for a bidirectional LSP.  False only without memory. */
MUST_CHECK bool path_trace_back(const struct ted_snapshot *snapshot, struct path_trace *trace,
				struct error *why);

/* Whether an unbroken trace meets every constraint but the room for its bandwidth. */
bool path_check(const struct ted_snapshot *snapshot, const struct path_request *request,
		const struct path_trace *trace, struct error *why);

/* The weight of the wishes that some branch leaves unmet.  UINT64_MAX without memory. */
uint64_t path_unmet_wishes(const struct ted_graph *graph, const struct path_request *request,
			   const struct path_trace *trace);

/* Where some branch comes to a node without a matrix, or to an end or a link, a second time. */
struct path_loop {
	uint32_t link; /* by which it does so; TED_NONE if it never does */
	bool repeats_link;
};

/* Finds the first such place and the last. */
bool path_find_loops(const struct ted_graph *graph, const struct path_trace *trace,
		     struct path_loop loops[2]);

/* What a path is judged against when it asks for bandwidth. */
struct path_room {
	const struct ted_snapshot *snapshot;
	const struct path_request *request;
	const struct path_credit *credits;
	size_t credit_count;
	bool ignores_holds;
};

/* The most bandwidth that the trace has room for, and in `narrowest` what limits it. */
uint64_t path_room_for(const struct path_room *room, const struct path_trace *trace,
		       uint32_t *narrowest);

/* A resource without the room, given what is booked and held less the credits; else TED_NONE. */
uint32_t path_room_shortage(const struct path_room *room, const struct path_trace *trace,
			    struct error *why);
uint32_t path_find_shortage(const struct ted_snapshot *snapshot, const struct path_request *request,
			    const struct path_trace *trace, const struct path_credit *credits,
			    size_t credit_count, struct error *why);

#endif
