/* From a snapshot and a request to a checked path, or to the reason that there is none. */
#ifndef ALGO_COMPUTE_H
#define ALGO_COMPUTE_H

#include "algo/check/check.h"
#include "algo/search/search.h"

#define PATH_TIME_LIMIT_MS 10000
#define PATH_MEMORY_LIMIT ((size_t)512 << 20)

/* The circumstances of one computation.  Only the snapshot is needed. */
struct path_context {
	const struct ted_snapshot *snapshot;
	const struct path_credit *credits; /* ascending by resource */
	size_t credit_count;
	bool has_holds; /* some bandwidth is held, so it is worth asking whether only that blocks */

	uint32_t time_limit_ms;          /* 0: PATH_TIME_LIMIT_MS */
	uint64_t deadline;               /* by clock_ms(); if set, it replaces the time limit */
	size_t memory_limit;             /* bytes of partial paths; 0: PATH_MEMORY_LIMIT */
	const atomic_bool *is_cancelled; /* ends the search as its deadline would */

	struct ted_numbers banned; /* links and turns that the path must not use */
	struct ted_numbers
		confined; /* if there are any, the only links for its way there and back */
	struct ted_numbers present; /* ascending: the LSP's links, where it stays in a tie */

	/* Ascending by resource.  Their sum is minimised before all but the desired exclusions. */
	const struct path_toll *tolls;
	size_t toll_count;

	const struct path_detour *detour; /* for the next of several paths */
};

/* How good a path is: less is better, and an earlier member outweighs all later ones. */
struct path_score {
	uint64_t waived; /* a bit for each desired exclusion that gave way, the first at bit 47 */
	uint64_t toll;
	uint64_t unmet;    /* the weight of wishes */
	uint64_t segments; /* if the request minimises them */
	uint64_t strain;   /* of the bottleneck, if the request has such an objective */
	uint64_t cost;     /* the objective, with SRLG costs */
};

/* A change to the request with which there is a path.  See path_relax(). */
struct path_remedy {
	unsigned dropped;    /* enum path_constraint */
	unsigned eased;      /* one bound, ceiling, the bandwidth or the depth; or 0 */
	uint64_t value;      /* the nearest that works for that one */
	uint32_t bottleneck; /* the resource that limits the bandwidth or ceiling; else TED_NONE */
};

/* A zeroed struct is ready, and one may be used again. */
struct path_result {
	enum path_failure failure;
	struct path_ends ends;

	VEC(struct path_step) steps;
	VEC(struct path_hop) hops; /* none if `has_route` is false */
	bool has_route;            /* false if a node on the path has no address for an ERO */
	struct path_trace trace;
	uint64_t bandwidth; /* the request's, or this path's part of it */
	struct path_score score;
	bool is_unproven; /* the path is valid, but a limit ended the search for a better one */

	/* With PATH_NOT_FOUND. */
	bool is_blocked_by_holds;         /* there would be a path if they were released */
	unsigned conflict;                /* a smallest set of constraints that cannot be met */
	VEC(struct path_remedy) remedies; /* each works by itself */
	struct error why;
};

/* Several paths.  Entries beyond `count` keep their memory; a zeroed struct is ready. */
struct path_results {
	struct path_result *items;
	size_t count, capacity;
};

/* One thread's memory.  A zeroed struct is ready. */
struct path_engine {
	struct search search;
	struct path_tracer tracer;
	VEC(uint32_t) expected;
	VEC(bool) is_waived;
	struct path_result candidate;
	struct set_memory *sets; /* see algo/set/ */
};

/* The best path.  A refusal is proven, but not explained beyond a plain sentence. */
void path_find(struct path_engine *engine, const struct path_context *context,
	       const struct path_request *request, struct path_result *result);

/*
 * For a result of PATH_NOT_FOUND: sets the conflict, the remedies and the sentence.  This takes
 * many searches, and has a time limit of its own.
 */
void path_explain(struct path_engine *engine, const struct path_context *context,
		  const struct path_request *request, struct path_result *result);

/* Both of those. */
void path_compute(struct path_engine *engine, const struct path_context *context,
		  const struct path_request *request, struct path_result *result);

/*
 * Up to `wanted` loop-free paths over different links, best first; under SR, without ECMP.  There
 * is always a first result, which may be a failure as from path_find(), unless memory ran out.
 * If a limit ends the search for more, the last is marked as unproven.
 */
void path_find_several(struct path_engine *engine, const struct path_context *context,
		       const struct path_request *request, size_t wanted,
		       struct path_results *results);

/* A request that may point to its own changed ceilings. */
struct path_relaxed {
	struct path_request request;
	struct path_ceiling ceilings[TED_GAUGES];
	struct path_wish wishes[PATH_MAX_WISHES];
};

void path_relax(struct path_relaxed *relaxed, const struct path_request *original,
		const struct path_remedy *remedy);

/* "the bound on delay", for one enum path_constraint of a single path. */
void path_constraint_print(struct writer *out, unsigned constraint);

/* The context's deadline, for work of several searches to fix at its start. */
uint64_t path_deadline(const struct path_context *context);

int path_score_compare(const struct path_score *a, const struct path_score *b);

static inline struct path_route
path_route_of(const struct path_result *result)
{
	return (struct path_route){ result->hops.items, result->hops.count };
}

/* The NO-PATH-VECTOR of a failure (RFC 5440 section 7.5). */
uint32_t path_failure_vector(const struct path_result *result);

/* One more result at the end, or NULL without memory. */
struct path_result *path_results_add(struct path_results *results);
void path_result_swap(struct path_result *a, struct path_result *b);

void path_result_free(struct path_result *result);
void path_results_free(struct path_results *results);
void path_engine_free(struct path_engine *engine);

#endif
