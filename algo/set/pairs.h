/*
 * Sets in which some paths are co-routed: the one takes the other's links the other way, and each
 * keeps its own constraints.
 *
 * One of the two leads.  It is searched for over the links whose reverses the other may use, and
 * stands for both in the groups; so the objective is the leader's, and a refusal is proven.  The
 * other must then keep its bounds and hops on those links.  If it cannot, and the same happens when
 * it leads, the search gives up with PATH_PCE_UNAVAILABLE.
 */
#ifndef ALGO_SET_PAIRS_H
#define ALGO_SET_PAIRS_H

#include "algo/set/set.h"

/* A member is in one pair at most.  No group keeps the two apart. */
struct path_pair {
	uint32_t members[2];
};

/* As path_find_set().  The members must have no bans of their own. */
void path_find_paired_set(struct path_engine *engine, const struct path_context *context,
			  const struct path_set *set, const struct path_pair *pairs,
			  size_t pair_count, struct path_set_result *result);

#endif
