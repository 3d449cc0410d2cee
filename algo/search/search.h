/*
 * The exact searches, and the memory that one thread reuses for them.
 *
 *   cheapest.c  least cost under the link filter; answers most requests alone
 *   tradeoff.c  the same under one bound on another metric
 *   bounded.c   the same under any criteria and progress, and through connectivity matrices
 *   segments.c  the same as a list of SR segments, no deeper than the head end can push
 *
 * The last two keep every partial path that no other beats (partials.c), inside the corridor of
 * nodes that can lie on an answer at all (corridor.c).
 */
#ifndef ALGO_SEARCH_SEARCH_H
#define ALGO_SEARCH_SEARCH_H

#include "algo/route.h"
#include "algo/search/criteria.h"
#include "algo/search/progress.h"
#include "algo/search/tradeoff.h"
#include "base/clock.h"
#include "base/heap.h"

/* Inlines all that the function calls.  Left to themselves, compilers call query_admits(). */
#define SEARCH_INNER_LOOP __attribute__((flatten))

enum search_status {
	SEARCH_FOUND,
	SEARCH_NONE, /* proven */
	SEARCH_TIMED_OUT,
	SEARCH_TOO_LARGE, /* out of memory, or at the limit on it */
	SEARCH_UNPROVEN,  /* one of those two, but there is an answer, which may not be the best */
	SEARCH_WITHHELD,  /* the checker has refused the answer */
};

/* A record counts only while its stamp is the current one, so nothing is cleared between runs. */
struct visit {
	uint64_t cost;
	uint32_t stamp;
	uint32_t link; /* by which the node was reached */
};

/* What the corridor knows of a node. */
struct corridor_node {
	uint32_t stamp;
	uint32_t partials; /* the first of those that end here, or TED_NONE */
};

/* A path from the source, as its last step and what came before.  Its costs lie apart. */
struct partial {
	struct path_step step;
	struct progress progress;
	uint32_t node, parent;
	uint32_t entry; /* the link that led here, if the node's matrix cares; else TED_NONE */
	uint32_t next;  /* at the same node */

	/* Those that the turn before that link left for it, and for its reverse; NULL for all. */
	const struct ted_label_set *labels, *back_labels;
	uint16_t segments, adjacencies; /* how many it has */
	uint16_t depth_limit;           /* which depends on the first link */
	bool is_beaten;
};

/* The next node that a leg is known to pass, and the least cost from there to the end. */
struct signpost {
	uint32_t node;
	uint64_t rest;
};

struct search {
	uint64_t deadline;               /* by clock_ms() */
	const atomic_bool *is_cancelled; /* may be NULL */
	size_t memory_limit;             /* bytes of partial paths; 0 for any */
	uint32_t stamp, corridor_stamp;
	size_t node_capacity;
	struct visit *visits[2];
	heap_t queues[2];
	VEC(uint32_t) stack;
	struct places places;

	/* Allocated when first needed: plain searches do not pay for them. */
	struct corridor_node *corridor;
	VEC(uint64_t) to_go;                 /* exact, by node of the corridor and criterion */
	uint64_t limits[QUERY_MAX_CRITERIA]; /* of the corridor */
	struct compass compasses[QUERY_MAX_CRITERIA];
	VEC(struct signpost) signposts; /* by leg and criterion */
	VEC(struct partial) partials;
	VEC(uint64_t) costs; /* by partial and criterion; for SR, of the worst ECMP branch */
	heap_t frontier;
	struct segment_memory *segments;
	struct tradeoff tradeoff;

	/* The answer. */
	VEC(struct path_step) steps;
	uint64_t cost; /* by the first criterion */
};

/* Makes room for a graph; every search needs this first.  False without memory. */
MUST_CHECK bool search_prepare(struct search *search, const struct ted_graph *graph);
void search_free(struct search *search);

/* Accepts NULL. */
void segment_memory_free(struct segment_memory *memory);

/* The best answer by whichever searches the query calls for. */
enum search_status search_best(struct search *search, const struct query *query);

enum search_status search_cheapest(struct search *search, const struct query *query);

/* Like that, it minimises `query->objective` and sees no matrix, progress or other limit. */
enum search_status search_tradeoff(struct search *search, const struct query *query,
				   enum ted_metric bounded, uint64_t limit);

/* These look only for answers that cost at most `limit`. */
enum search_status search_bounded(struct search *search, const struct query *query, uint64_t limit);
enum search_status search_segments(struct search *search, const struct query *query,
				   uint64_t limit);

/* Lays the corridor for paths that meet the bounds and cost at most `limit`. */
enum search_status corridor_lay(struct search *search, const struct query *query, uint64_t limit);

/* The least that is still to come by that criterion, from a node of the corridor. */
static inline uint64_t
corridor_to_go(const struct search *search, const struct query *query, uint32_t node, uint32_t leg,
	       unsigned criterion)
{
	uint64_t direct = search->to_go.items[(size_t)node * query->criterion_count + criterion],
		 around;
	const struct signpost *signpost;

	if (leg == query->request->include_count)
		return direct;
	signpost = &search->signposts.items[(size_t)leg * query->criterion_count + criterion];
	around = compass_at_least(&search->compasses[criterion], node, signpost->node) +
		 signpost->rest;
	return MAX(direct, around);
}

/* Whether a partial path of those costs, ending there, can still become an answer. */
static inline bool
corridor_allows(const struct search *search, const struct query *query, uint32_t node, uint32_t leg,
		const uint64_t *cost)
{
	if (search->corridor[node].stamp != search->corridor_stamp)
		return false;
	for (unsigned i = 0; i < query->criterion_count; i++)
		if (cost[i] + corridor_to_go(search, query, node, leg, i) > search->limits[i])
			return false;
	return true;
}

static inline bool
search_must_stop(const struct search *search)
{
	return clock_ms() > search->deadline ||
	       (search->is_cancelled && atomic_load(search->is_cancelled));
}

/* Whether a path that came by `in`, with those labels left to it, may go on to `out` by the turn.
 */
static inline bool
turn_is_open(const struct query *query, const struct ted_turn *turn, uint32_t in,
	     const struct ted_label_set *labels, uint32_t out)
{
	return query_admits_turn(query, turn) &&
	       ted_labels_meet(labels, query->graph->links[in].labels, turn->from_labels) &&
	       ted_labels_meet(turn->to_labels, query->graph->links[out].labels, NULL);
}

/* What a partial path must remember of the link that leads to `node`. */
static inline uint32_t
entry_into(const struct query *query, uint32_t node, uint32_t link)
{
	return query->graph->matrix_count && query->graph->nodes[node].matrix &&
			       node != query->ends.destination
		       ? link
		       : TED_NONE;
}

/* Offers each continuation of a partial path to partials_offer(); false as that is. */
typedef bool partials_extend(struct search *search, const struct query *query, uint32_t partial);

/* Extends the most promising partial path until one ends at the destination. */
enum search_status partials_run(struct search *search, const struct query *query,
				partials_extend *extend);

/* Whether one of those that end at its node, which must be in the corridor, beats it. */
bool partials_beat(const struct search *search, const struct query *query,
		   const struct partial *partial, const uint64_t *cost);

/* Keeps the path unless it is hopeless or beaten.  False if there is no room for it. */
MUST_CHECK bool partials_offer(struct search *search, const struct query *query,
			       const struct partial *partial, const uint64_t *cost);

/* Valid until the next offer. */
static inline const uint64_t *
partials_cost(const struct search *search, const struct query *query, uint32_t partial)
{
	return &search->costs.items[(size_t)partial * query->criterion_count];
}

#endif
