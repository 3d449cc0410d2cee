/*
 * The exact searches, and the memory that one thread reuses for them.
 *
 *   cheapest.c  least cost under the link filter; answers most requests alone
 *   bounded.c   the same under bounds on other metrics, and through connectivity matrices
 *   segments.c  the same as a list of SR segments, no deeper than the head end can push
 *
 * The last two keep every partial path that no other beats (partials.c), inside the corridor of
 * nodes that can lie on an answer at all (corridor.c).
 */
#ifndef ALGO_SEARCH_SEARCH_H
#define ALGO_SEARCH_SEARCH_H

#include "algo/route.h"
#include "algo/search/query.h"
#include "base/heap.h"
#include "ted/estimate.h"

#define SEARCH_UNLIMITED UINT64_MAX

enum search_status {
	SEARCH_FOUND,
	SEARCH_NONE, /* proven */
	SEARCH_TIMED_OUT,
	SEARCH_TOO_LARGE, /* out of memory, or at the limit on partial paths */
};

/* A record counts only while its stamp is the current one, so nothing is cleared between runs. */
struct visit {
	uint64_t cost;
	uint32_t stamp;
	uint32_t link; /* by which the node was reached */
};

/* What the corridor knows of a node. */
struct corridor_node {
	uint64_t to_go[TED_ARC_METRICS]; /* exact, for the metrics that the corridor was narrowed by
					  */
	uint32_t stamp;
	uint32_t partials; /* the first of those that end here, or TED_NONE */
};

/* A path from the source, as its last step and what came before. */
struct partial {
	uint64_t cost[TED_ARC_METRICS]; /* for SR, of the worst ECMP branch */
	struct path_step step;
	uint32_t node, parent;
	uint32_t entry; /* the link that led here, if the node's matrix cares; else TED_NONE */
	const struct ted_label_set
		*labels; /* those that the turn before that link left; NULL for all */
	uint32_t drawn;  /* see query_draw() */
	uint32_t next;   /* at the same node */
	uint16_t segments, adjacencies; /* how many it has */
	uint16_t depth_limit;           /* which depends on the first link */
	bool is_beaten;
};

/* What the IGP's shortest paths from one node do, up to another. */
struct fan_node {
	uint64_t distance;
	uint64_t worst[TED_ARC_METRICS];
	uint32_t stamp;
	uint32_t entry; /* the last link; TED_AMBIGUOUS if the branches differ in it */
	uint32_t drawn;
	uint32_t index_limit; /* the smallest SRGB among the routers on the way */
	uint16_t depth_limit;
	bool is_usable; /* every branch meets the query */
	bool is_settled;
};

struct search {
	uint64_t deadline; /* by clock_ms() */
	uint32_t stamp, corridor_stamp;
	size_t node_capacity;
	struct visit *visits[2];
	heap_t queues[2];
	VEC(uint32_t) stack;
	struct exclusions exclusions;

	/* Allocated when first needed: plain searches do not pay for them. */
	struct corridor_node *corridor;
	struct fan_node *fan;
	VEC(struct fan_node) fan_entries; /* by link, for those that enter a node with a matrix */
	uint64_t
		limits[TED_ARC_METRICS]; /* of the corridor; SEARCH_UNLIMITED where there is none */
	unsigned tracked; /* a bit for each metric that the corridor was narrowed by */
	VEC(struct partial) partials;
	heap_t frontier;

	/* The answer. */
	VEC(struct path_step) steps;
	uint64_t cost;
};

/* Makes room for a graph; every search needs this first.  False without memory. */
MUST_CHECK bool search_prepare(struct search *search, const struct ted_graph *graph);
void search_free(struct search *search);

/* The best answer under the constraints in force, by whichever searches they call for. */
enum search_status search_best(struct search *search, const struct query *query);

enum search_status search_cheapest(struct search *search, const struct query *query);

/* These look only for answers that cost at most `limit`. */
enum search_status search_bounded(struct search *search, const struct query *query, uint64_t limit);
enum search_status search_segments(struct search *search, const struct query *query,
				   uint64_t limit);

/* Lays the corridor for paths that meet the bounds and cost at most `limit`. */
enum search_status corridor_lay(struct search *search, const struct query *query, uint64_t limit);

/* Whether a partial path of that cost, ending there, can still become an answer. */
static inline bool
corridor_allows(const struct search *search, uint32_t node, const uint64_t cost[TED_ARC_METRICS])
{
	const struct corridor_node *place = &search->corridor[node];

	if (place->stamp != search->corridor_stamp)
		return false;
	for (unsigned metric = 0; metric < TED_ARC_METRICS; metric++)
		if (search->tracked >> metric & 1 &&
		    cost[metric] + place->to_go[metric] > search->limits[metric])
			return false;
	return true;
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
bool partials_beat(const struct search *search, const struct partial *partial);

/* Keeps the path unless it is hopeless or beaten.  False if there is no room for it. */
MUST_CHECK bool partials_offer(struct search *search, const struct query *query,
			       const struct partial *partial);

#endif
