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
	struct ted_numbers banned; /* if there are any, they replace the context's */

	/*
	 * If there are any: the links and turns of an LSP that stays, and is booked already.  It
	 * needs no request, and gets an empty result.
	 */
	struct ted_numbers fixed;
};

/* An SVEC, or an association of RFC 8800.  A member may be in several. */
struct path_group {
	const struct path_membership {
		uint32_t member;
		/* The P flag: its own best path.  Those with the flag need not differ. */
		bool is_shortest_first;
	} * members;
	size_t member_count;
	unsigned diversity; /* enum path_diversity */

	/* Where the diversity cannot be had, the paths share as little as they can. */
	bool is_relaxed;

	/* MSL, MSN or MSS: the one kind to count, in a strict group too.  0: all that is asked. */
	unsigned least_shared;
};

/* All members must also have room at once, whatever their groups. */
struct path_set {
	const struct path_member *members;
	size_t member_count;
	const struct path_group *groups;
	size_t group_count;
};

/* Changes with which there is an answer.  Each works by itself, and is 0 if none was found. */
struct path_set_remedies {
	unsigned diversity;  /* keep only these kinds in every strict group */
	size_t member_count; /* keep only so many of the members, from the first */
	bool drops_shortest_first;
	uint64_t bandwidth; /* for a split: ask for this much */
	uint32_t max_paths; /* allow so many paths */
	bool drops_minimum;
};

/* A zeroed struct is ready, and one may be used again. */
struct path_set_result {
	enum path_failure failure;
	struct path_results paths; /* one for each member; on failure, those at fault have theirs */
	VEC(unsigned) achieved; /* the asked kinds that hold, for each membership of each group */
	bool is_unproven;
	bool is_blocked_by_holds;
	unsigned conflict; /* PATH_DIVERSITY if each member has a path by itself */
	struct path_set_remedies remedies;
	struct error why;
};

/*
 * The set whose scores add up to the least.  A refusal is proven, and path_explain_set() then
 * explains it, within a time limit of its own.
 */
void path_find_set(struct path_engine *engine, const struct path_context *context,
		   const struct path_set *set, struct path_set_result *result);
void path_explain_set(struct path_engine *engine, const struct path_context *context,
		      const struct path_set *set, struct path_set_result *result);

/* The most that a LOAD-BALANCING object can allow, and that is searched for. */
#define PATH_MAX_SPLIT 255

/* RFC 5440 section 7.16. */
struct path_split {
	uint32_t max_paths;
	uint64_t min_bandwidth; /* of each */
};

/*
 * As few paths as will carry the request's bandwidth together, and then the least sum of their
 * scores.  They come best first, and each result states its part.
 */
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
