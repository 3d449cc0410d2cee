/* From SVECs and associations to the set that the engine takes, for requests and LSPs alike. */
#ifndef PCED_COMPUTE_GROUPS_H
#define PCED_COMPUTE_GROUPS_H

#include "algo/set/pairs.h"
#include "pced/compute/question.h"

/* A zeroed struct is empty. */
struct grouping {
	/* The caller adds these first: each with the request of a demand, and the fixed ones last.
	 */
	VEC(struct path_member) members;

	VEC(struct path_group) groups;
	VEC(struct path_pair) pairs;
	VEC(struct path_membership) places;        /* of each group in turn */
	VEC(const struct membership *) statements; /* beside those; NULL for an SVEC's */
};

/* The questions are the first members.  This and the next are false without memory. */
MUST_CHECK bool grouping_add_tie(struct grouping *grouping, const struct tie *tie,
				 const struct agenda *agenda);

/* Adds the associations of the members that are not fixed. */
MUST_CHECK bool grouping_finish(struct grouping *grouping, const struct ted_graph *graph);

/* Whether it may fail for another reason than a lack of bandwidth for all its members. */
bool grouping_is_strict(const struct grouping *grouping);

struct path_set grouping_set(const struct grouping *grouping);
void grouping_solve(const struct grouping *grouping, struct path_engine *engine,
		    const struct path_context *context, struct path_set_result *result);

/* The PCEP_DISJOINT_* that a member has got. */
uint32_t grouping_achieved(const struct grouping *grouping, const struct path_set_result *result,
			   const struct membership *statement);

/* The kind of diversity that a PCEP_OF_MIN_SHARED_* counts; else 0. */
unsigned grouping_least_shared(unsigned objective);

void grouping_clear(struct grouping *grouping);
void grouping_free(struct grouping *grouping);

#endif
