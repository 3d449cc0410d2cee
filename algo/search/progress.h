/*
 * What a path must remember of where it has been: the include hops and wishes that it has met,
 * how far it has followed a detour's prefix, and the scarce nodes and resources that it has used.
 */
#ifndef ALGO_SEARCH_PROGRESS_H
#define ALGO_SEARCH_PROGRESS_H

#include <string.h>

#include "algo/search/query.h"

/* Among the scarce resources, these mark a node or link that the way there may pass only once. */
#define SCARCE_NODE ((uint32_t)1 << 31)
#define SCARCE_PASSAGE ((uint32_t)1 << 30)

/* How the last entry of an SRv6 list stands; see algo/search/sr/srv6.c. */
struct sid_packing {
	uint32_t block;
	uint16_t room;           /* bits */
	uint8_t fate, next_fate; /* of the routing header, if this entry is the last, or the next */
};

struct progress {
	uint64_t drawn; /* a bit for each scarce one */
	uint64_t unmet; /* a bit for each wish that is being followed */
	uint32_t leg;   /* how many include hops are behind it */
	uint32_t depth; /* links so far, counted up to one beyond the prefix */
	struct sid_packing packing;
};

/* Derives the query's part on progress from its request and limits. */
void progress_plan(struct query *query);
struct progress progress_at_source(const struct query *query);

bool progress_take_rare_link(const struct query *query, const struct ted_arc *arc,
			     struct progress *progress);

/* These return false if the path may not go that way.  The arc is a forward one, and admitted. */
bool progress_take_turn(const struct query *query, const struct ted_turn *turn,
			const struct ted_turn *back, struct progress *progress);

static inline bool
progress_take_link(const struct query *query, const struct ted_arc *arc, struct progress *progress)
{
	return (!query->is_guided && !query->scarce_count) ||
	       progress_take_rare_link(query, arc, progress);
}

/* Whether a path may end like that. */
bool progress_is_complete(const struct query *query, const struct progress *progress);

/* Whether whatever may follow `b` may follow `a`. */
static inline bool
progress_covers(const struct progress *a, const struct progress *b)
{
	return !(a->drawn & ~b->drawn) && !(a->unmet & ~b->unmet) && a->leg == b->leg &&
	       a->depth == b->depth && memcmp(&a->packing, &b->packing, sizeof(a->packing)) == 0;
}

/* For ECMP branches that meet.  False if they have not met the same include hops. */
static inline bool
progress_merge(struct progress *all, const struct progress *branch)
{
	all->drawn |= branch->drawn;
	all->unmet |= branch->unmet;
	return all->leg == branch->leg;
}

#endif
