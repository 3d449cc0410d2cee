/* A request made ready for searching one snapshot: its nodes found, its constraints a filter. */
#ifndef ALGO_SEARCH_QUERY_H
#define ALGO_SEARCH_QUERY_H

#include "algo/request.h"
#include "ted/snapshot.h"

struct path_toll {
	uint32_t resource, amount;
};

/* What may be done about bookings. */
struct query_ledger {
	const struct path_credit *credits; /* ascending by resource */
	size_t credit_count;
	bool ignores_holds;
};

#define QUERY_MAX_SCARCE 32

struct query {
	const struct ted_snapshot *snapshot;
	const struct ted_graph *graph;
	const struct path_request *request;
	struct path_ends ends;
	struct query_ledger ledger;

	/* A copy of the query may be given another objective, or fewer constraints. */
	enum ted_metric objective;
	unsigned constraints; /* those in force, as enum path_constraint */
	uint32_t max_segments;

	/* The filter, derived from the above by query_enforce(). */
	uint32_t exclude_any, include_any, include_all; /* first words */
	uint64_t bandwidth;
	const uint64_t *offer;
	bool needs_delay, needs_addresses;
	bool has_wide_masks;
	bool has_rare_tests; /* whether query_admits_rare() has anything to test */

	/* What query_exclude() made of the exclusions. */
	const struct exclusions *exclusions;

	/*
	 * Labels and matrices can lead a path twice over one resource.  That is rare, so it is
	 * forbidden only for those that an earlier answer has overdrawn.
	 */
	const uint32_t *scarce;
	unsigned scarce_count;
};

/* Kept from one query to the next, for its memory. */
struct exclusions {
	VEC(uint64_t) links; /* a bit each */
	VEC(uint32_t) srlgs; /* ascending */
};

/* Starts with all of the request's constraints.  If it has exclusions, query_exclude() follows. */
void query_init(struct query *query, const struct ted_snapshot *snapshot,
		const struct path_request *request, struct path_ends ends);
void query_enforce(struct query *query, unsigned constraints);

/* `is_waived` has an entry for each of the request's exclusions.  False without memory. */
MUST_CHECK bool query_exclude(struct query *query, struct exclusions *exclusions,
			      const bool *is_waived);

bool query_admits_rare(const struct query *query, const struct ted_arc *arc);
bool query_admits_turn(const struct query *query, const struct ted_turn *turn);
bool query_fits_limits(const struct query *query, uint32_t link);
uint64_t query_credit(const struct query *query, uint32_t resource);

static inline bool
query_is_bounded(const struct query *query, enum ted_metric metric)
{
	return query->constraints & 1U << metric;
}

static inline bool
query_fits(const struct query *query, uint32_t resource)
{
	struct ted_load load = ted_load_of(query->snapshot, resource);
	uint64_t used = load.booked + (query->ledger.ignores_holds ? 0 : load.held);
	uint64_t offer = query->offer[resource], spare = offer - query->bandwidth;

	return query->bandwidth <= offer &&
	       (used <= spare || used - spare <= query_credit(query, resource));
}

/* Notes in `drawn` that a path uses the resource.  False if that is once too often. */
static inline bool
query_draw(const struct query *query, uint32_t resource, uint32_t *drawn)
{
	for (unsigned i = 0; query->bandwidth && i < query->scarce_count; i++) {
		if (query->scarce[i] != resource)
			continue;
		if (*drawn >> i & 1)
			return false;
		*drawn |= 1U << i;
	}
	return true;
}

/* The same for a link with its pool. */
static inline bool
query_draw_link(const struct query *query, uint32_t link, uint32_t *drawn)
{
	const struct ted_limits *limits =
		query->scarce_count ? query->graph->links[link].limits : NULL;

	return query_draw(query, link, drawn) &&
	       (!limits || query_draw(query, limits->pool, drawn));
}

/* Whether a path may use the link.  Searches ask this last, since it reads the most memory. */
static inline bool
query_admits(const struct query *query, const struct ted_arc *arc)
{
	if ((arc->affinity & query->exclude_any) | (~arc->affinity & query->include_all))
		return false;
	if (ted_state_of(query->snapshot, arc->link) != TED_UP)
		return false;
	if (query->bandwidth &&
	    (!query_fits(query, arc->link) ||
	     (arc->flags & TED_ARC_LIMITED && !query_fits_limits(query, arc->link))))
		return false;
	return !query->has_rare_tests || query_admits_rare(query, arc);
}

#endif
