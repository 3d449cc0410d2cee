/* Paths that are computed together: diverse sets, and one demand over several paths. */
#ifndef ALGO_SET_SET_H
#define ALGO_SET_SET_H

#include "algo/compute.h"

/* What two paths may not share.  A link and its reverse are one; an end of both is exempt. */
enum path_diversity {
	PATH_LINK_DIVERSE = 1 << 0,
	PATH_NODE_DIVERSE = 1 << 1, /* which implies the first */
	PATH_SRLG_DIVERSE = 1 << 2,
};

struct path_member {
	const struct path_request *request;
	const struct path_credit *credits; /* as in a context; they replace the set's own */
	size_t credit_count;
	struct ted_numbers present;

	/* If there are any: the links and turns of an LSP that stays.  It gets an empty result. */
	struct ted_numbers fixed;
};

/* An SVEC, or an association of RFC 8800.  A member may be in several. */
struct path_group {
	const struct path_membership {
		uint32_t member;
		/* The P flag: its own best path, which need not differ from others with the flag.
		 */
		bool is_shortest_first;
	} * members;
	size_t member_count;
	unsigned diversity; /* enum path_diversity */

	/* Where the diversity cannot be had, the paths share as little as they can. */
	bool is_relaxed;
	unsigned least_shared; /* MSL, MSN or MSS, as the one kind to count; 0 for all that is asked
				*/
};

/* All members must also have room at once, whatever their groups. */
struct path_set {
	const struct path_member *members;
	size_t member_count;
	const struct path_group *groups;
	size_t group_count;
};

/* A zeroed struct is ready, and one may be used again. */
struct path_set_result {
	enum path_failure failure;
	struct path_results paths; /* one for each member; on failure, those at fault have theirs */
	VEC(unsigned) achieved; /* enum path_diversity, for each membership of each group in turn */
	bool is_unproven;
	bool is_blocked_by_holds;
	unsigned conflict; /* PATH_DIVERSITY if each member has a path by itself */
	struct error why;
};

/* The set whose scores add up to the least.  A refusal is explained by path_explain_set(). */
void path_find_set(struct path_engine *engine, const struct path_context *context,
		   const struct path_set *set, struct path_set_result *result);
void path_explain_set(struct path_engine *engine, const struct path_context *context,
		      const struct path_set *set, struct path_set_result *result);

/* RFC 5440 section 7.16. */
struct path_split {
	uint32_t max_paths;
	uint64_t min_bandwidth; /* of each */
};

/* As few paths as will carry the request's bandwidth together; each result states its part. */
void path_find_split(struct path_engine *engine, const struct path_context *context,
		     const struct path_request *request, struct path_split split,
		     struct path_set_result *result);
void path_explain_split(struct path_engine *engine, const struct path_context *context,
			const struct path_request *request, struct path_split split,
			struct path_set_result *result);

void path_set_result_free(struct path_set_result *result);

/* Accepts NULL. */
void set_memory_free(struct set_memory *memory);

#endif
