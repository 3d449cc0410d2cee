/*
 * A request made ready for searching one snapshot.  Its constraints become three things:
 *
 *   a filter, which judges each link by itself (query.c)
 *   criteria, which add up along a path: one to minimise, and others with limits (criteria.h)
 *   progress, for what depends on where the path has been (progress.h)
 */
#ifndef ALGO_SEARCH_QUERY_H
#define ALGO_SEARCH_QUERY_H

#include "algo/request.h"
#include "ted/snapshot.h"

#define QUERY_UNLIMITED UINT64_MAX

/* More than any link has free, as the bottleneck objectives count it. */
#define QUERY_AMPLE (UINT64_MAX / 2)

/* Each metric in each direction, and one of every other kind. */
#define QUERY_MAX_CRITERIA (2 * TED_METRICS + 4)

#define QUERY_MAX_SCARCE 64

struct path_toll {
	uint32_t resource, amount;
};

/* The paths that begin with `prefix`, and then take none of the `barred` links next. */
struct path_detour {
	struct ted_numbers prefix, barred;
};

/* What may be done about bookings. */
struct query_ledger {
	const struct path_credit *credits; /* ascending by resource */
	size_t credit_count;
	bool ignores_holds;
};

/* What the caller adds to the request; see struct path_context. */
struct query_extras {
	struct ted_numbers banned, confined, present;
	const struct path_toll *tolls;
	size_t toll_count;
	const struct path_detour *detour;
};

enum criterion_kind {
	CRITERION_METRIC,
	CRITERION_REVERSE, /* a metric of the way back */
	CRITERION_BLEND,   /* the objective, where it has weights or SRLG costs */
	CRITERION_TOLL,
	CRITERION_STRAY, /* links that the LSP is not on now */
	CRITERION_CHANCE,
};

struct criterion {
	enum criterion_kind kind;
	enum ted_metric metric;
	uint64_t limit;
};

enum mark_role {
	MARK_CROSSES,  /* the link is that include hop */
	MARK_ARRIVES,  /* it leads to that include hop */
	MARK_EXCLUDED, /* on the way to that include hop */
	MARK_WISHED,   /* that wish is about it */
	MARK_BARRED,   /* it must not follow the detour's prefix */
	MARK_BEHIND,   /* it would lead back into the prefix */
};

struct mark {
	uint32_t resource;
	uint16_t role, index;
};

/* What the request's places are in this graph.  Kept from one query to the next, for its memory. */
struct places {
	VEC(uint64_t) banned;   /* a bit for each resource */
	VEC(uint32_t) srlgs;    /* excluded; ascending */
	VEC(struct mark) marks; /* ascending */
	VEC(uint32_t)
	waypoints;            /* for each include hop a node that meeting it passes, or TED_NONE */
	uint32_t first_leg;   /* how many hops the source itself meets */
	uint32_t unknown_hop; /* the first that names nothing, or TED_NONE */
	struct named {
		VEC(uint32_t) nodes, links, srlgs;
	} named;
};

struct query {
	const struct ted_snapshot *snapshot;
	const struct ted_graph *graph;
	const struct path_request *request;
	struct path_ends ends;
	struct query_ledger ledger;
	struct query_extras extras;
	const struct places *places;

	/* Limits that are tightened to find the best path.  Call query_update() after a change. */
	uint64_t max_unmet;    /* the weight of wishes */
	uint64_t max_segments; /* besides the MSD */
	uint64_t max_strain;   /* of the request's bottleneck objective */
	uint64_t max_fullness; /* the strain of PATH_MOST_RESIDUAL, for min-fill */
	uint64_t max_slack;    /* some link must have no more than this free, for max-fill */

	/* The filter. */
	uint32_t exclude_any, include_any, include_all; /* first words */
	uint64_t bandwidth;
	const uint64_t *offer;
	const uint64_t *banned;  /* a bit for each resource; may be NULL */
	bool has_own_topology;   /* the request's algorithm does not follow the IGP */
	const uint32_t *weights; /* of that algorithm; NULL if it is not defined, and has no link */
	unsigned needed_gauges;
	unsigned tie_gauges; /* needed too, but only on the way there */
	bool needs_addresses, has_wide_masks;
	bool reads_gauges;   /* some test needs more of a link than its arc */
	bool has_rare_tests; /* whether query_admits_rare() has anything to test */

	/* Progress. */
	bool is_guided; /* by hops, wishes or a detour; the path must then have no loop */
	uint64_t to_pass, to_avoid; /* the wishes that are being followed, a bit each */
	uint64_t must_pass;

	/*
	 * A path can come twice to one node or resource.  That is rare, so it is forbidden only for
	 * those that an earlier answer has overdrawn or looped through.
	 */
	const uint32_t *scarce;
	unsigned scarce_count;

	/* The first is minimised.  If it is no metric of the arcs, `objective` is a mere guide. */
	enum ted_metric objective;
	unsigned criterion_count;
	struct criterion criteria[QUERY_MAX_CRITERIA];

	struct path_request
		adapted; /* what `request` points to, if an algorithm sets the objective */
};

/* Aimed at the request's objective.  If that or the extras name places, query_resolve() follows. */
void query_init(struct query *query, const struct ted_snapshot *snapshot,
		const struct path_request *request, struct path_ends ends);
void query_update(struct query *query);

/*
 * Finds what the request's places and the extras name.  `is_waived` has an entry for each of the
 * exclusions, or is NULL if all hold.  False without memory.
 */
MUST_CHECK bool query_resolve(struct query *query, struct places *places, const bool *is_waived);

/* Gives the query a set of banned resources, empty if it had none.  NULL without memory. */
uint64_t *query_bans(struct query *query, struct places *places);
void places_free(struct places *places);

bool query_admits_rare(const struct query *query, const struct ted_arc *arc);
bool query_admits_turn(const struct query *query, const struct ted_turn *turn);
bool query_fits_limits(const struct query *query, uint32_t link);

/* Bytes per second that the LSP could book there, up to QUERY_AMPLE. */
uint64_t query_free(const struct query *query, uint32_t resource);

/* How bad a bottleneck the link is by that objective: less is better. */
uint64_t query_strain(const struct query *query, enum path_bottleneck bottleneck, uint32_t link);

static inline const struct ted_arc *
query_reverse(const struct query *query, uint32_t link)
{
	return ted_link_arc(query->graph, query->graph->gauges[link].reverse);
}

static inline bool
query_fits(const struct query *query, uint32_t resource)
{
	struct ted_load load = ted_load_of(query->snapshot, resource);
	uint64_t used = load.booked + (query->ledger.ignores_holds ? 0 : load.held);
	uint64_t offer = query->offer[resource];

	return (query->bandwidth <= offer && used <= offer - query->bandwidth) ||
	       (query->ledger.credit_count && query->bandwidth <= query_free(query, resource));
}

static inline bool
query_passes_common_tests(const struct query *query, const struct ted_arc *arc)
{
	if ((arc->affinity & query->exclude_any) | (~arc->affinity & query->include_all))
		return false;
	if (ted_state_of(query->snapshot, arc->link) != TED_UP)
		return false;
	return !query->bandwidth ||
	       (query_fits(query, arc->link) &&
		(!(arc->flags & TED_ARC_LIMITED) || query_fits_limits(query, arc->link)));
}

/* Whether a path may use the link.  Searches ask this last, since it reads the most memory. */
static inline bool
query_admits(const struct query *query, const struct ted_arc *arc)
{
	return query_passes_common_tests(query, arc) &&
	       (!query->has_rare_tests || query_admits_rare(query, arc));
}

#endif
