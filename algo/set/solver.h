/*
 * The search for a set: best-first branching on conflicts.
 *
 * Each member takes its best path alone.  Where two paths share what they must not, one of the two
 * has to avoid it, so the search tries both; a relaxed group may also concede it.  Every path comes
 * from path_find(), and so meets all of its member's constraints.
 *
 *   solver.c     seats the members, and keeps the best set so far
 *   options.c    a member's best path under some bans, found once
 *   conflicts.c  what is wrong with a choice of paths, and the ways out
 *   relax.c      least-cost flows, which bound the answer and are often the answer
 *   sharing.c    the same for a group that has to share something
 *   greedy.c     good sets early, which prune the search and outlast its deadline
 *   branch.c     the search itself
 */
#ifndef ALGO_SET_SOLVER_H
#define ALGO_SET_SOLVER_H

#include "algo/set/risk.h"
#include "algo/set/room.h"

/* How good a set is: less is better, and an earlier member outweighs all later ones. */
struct rank {
	uint64_t broken; /* relaxed groups that lack their diversity */
	uint64_t shared; /* risks that are counted */
	struct path_score score;
};

/* A member's best path under some bans.  Twins have theirs in common. */
struct option {
	uint32_t id, member;
	const risk_t *bans; /* ascending */
	size_t ban_count;
	struct ted_numbers confined;

	bool exists;
	struct path_score score;
	const struct exposure *risks; /* ascending */
	size_t risk_count;
	struct ted_numbers draws; /* its resources, if it has bandwidth; one for each use */
};

/* A member. */
struct seat {
	const struct path_request *request;
	struct path_context context;
	struct path_ends ends;
	uint32_t twin;  /* the first member that differs from this one in nothing */
	unsigned kinds; /* of the risks that matter to it */
	bool is_fixed, is_first, owns_credits;
	const struct option *alone;  /* with no ban */
	const struct option *latest; /* whose path is in the memory's latest result */
};

enum role {
	ROLE_ABSENT,
	ROLE_PLAIN,
	ROLE_FIRST,
};

/* A group. */
struct rule {
	unsigned asked, counted; /* enum path_diversity */
	bool is_relaxed;
	uint8_t *roles; /* enum role, by member */

	/* What flows prove of the members in `clique`. */
	struct ted_numbers clique;
	bool must_break;
	uint64_t least_cost;   /* while the diversity holds */
	uint64_t least_shared; /* once it is broken */
	uint64_t sharing_cost; /* the least with which no more than that is shared */
};

/* Two members that a group keeps apart. */
struct rivalry {
	uint32_t members[2], group;
};

/* The group's paths share that risk, or, with CONCEDE_GROUP, lack their diversity. */
struct concession {
	uint64_t group;
	risk_t risk;
};

#define CONCEDE_GROUP UINT64_MAX

/* An option for each member, or NULL for one that is left out; and what has been conceded. */
struct choice {
	const struct option **options;
	struct concession *concessions; /* ascending */
	size_t concession_count;
};

/* A way out of a conflict: the member avoids the risk, or, if there is none, it is conceded. */
struct way {
	uint32_t member;
	risk_t risk;
};

/* Every valid set takes at least one of the ways. */
struct conflict {
	uint32_t depth;
	uint32_t group; /* TED_NONE for want of room */
	uint32_t first_way, way_count;
};

/* What conflicts_survey() found. */
struct survey {
	bool is_valid;
	struct rank rank;               /* of the paths as they are */
	VEC(struct conflict) conflicts; /* that are not conceded, those nearest an end first */
	VEC(struct way) ways;
	VEC(struct concession) sharing; /* all that could be conceded */
	VEC(uint64_t) uses;
	VEC(struct room_claim) claims;
};

struct solver {
	struct work work;
	const struct ted_graph *graph;
	const struct path_set *set;
	struct path_set_result *result;
	size_t count; /* of members */
	struct seat *seats;
	struct rule *rules;
	VEC(struct rivalry) rivalries;
	bool is_lenient;             /* some group may share something, at a price */
	bool has_first_cap;          /* members that come shortest first have been placed */
	struct path_score first_cap; /* what their scores add up to */
	const struct option **roots; /* clear of the fixed members */

	bool is_found;
	struct rank best;
	const struct option **best_options;

	struct table options;
	uint32_t option_count;
	struct survey survey;
	struct srlg_index srlgs;
	risks_t bans;
	resources_t banned;
	exposures_t exposures;
};

/* set.c: the whole search, and the check of its answer. */
void set_solve(struct path_engine *engine, const struct path_context *context,
	       const struct path_set *set, struct work_goal goal, struct path_set_result *result);

/* Gives the set the failure and the words of its first member that has no path by itself. */
void set_blame_member(struct path_set_result *result);

/* solver.c.  False if a member has no path by itself, or at a limit.  Close it in any case. */
bool solver_open(struct solver *solver, struct path_engine *engine,
		 const struct path_context *context, const struct path_set *set,
		 struct work_goal goal, struct path_set_result *result);
void solver_run(struct solver *solver);
void solver_close(struct solver *solver);

struct path_context member_context(const struct path_context *common,
				   const struct path_member *member);

/* Puts the groups in force, which solver_run() does by itself. */
void solver_add_rivalries(struct solver *solver);

/* Whether the group keeps the two members apart. */
bool rule_parts(const struct rule *rule, uint32_t a, uint32_t b);

/* Surveys the choice, and keeps it if it is valid and the best so far. */
void solver_offer(struct solver *solver, const struct choice *choice);

/* Whether no set of that rank or worse is wanted. */
bool solver_spurns(const struct solver *solver, const struct rank *rank);

/* Whether every option exists, and the members that come shortest first are no worse off. */
bool solver_allows(const struct solver *solver, const struct option *const *options);

const struct option **solver_copy(struct solver *solver, const struct option *const *options);
int rank_compare(const struct rank *a, const struct rank *b);
struct path_score score_of_options(const struct solver *solver,
				   const struct option *const *options);

/* options.c.  These never return NULL: once the work is halted, no new option exists. */
const struct option *option_alone(struct solver *solver, uint32_t member);
const struct option *option_fixed(struct solver *solver, uint32_t member);
const struct option *option_confined(struct solver *solver, uint32_t member,
				     struct ted_numbers links);
const struct option *option_without(struct solver *solver, const struct option *base, risk_t ban);

/* Clear of the rivals that are among `options`, as far as their groups demand, or wish. */
const struct option *option_apart(struct solver *solver, uint32_t member, const struct option *base,
				  const struct option *const *options, bool heeds_wishes);

/* Puts the option's path into the member's latest result. */
bool option_recall(struct solver *solver, uint32_t member, const struct option *option);

/* Adds the option's bans to its member's context, until the next call; all but those on room. */
struct path_context option_context(struct solver *solver, const struct option *option);

/* twins.c */
bool seats_are_twins(const struct solver *solver, uint32_t a, uint32_t b);

/* Once the search is over: of two twins, the earlier gets the better path. */
void twins_put_best_first(struct solver *solver);

/* conflicts.c */
void conflicts_survey(struct solver *solver, const struct choice *choice);
bool conflicts_exempt(const struct solver *solver, const struct rivalry *rivalry, risk_t risk);

/* The kinds of risk that two paths share. */
unsigned conflicts_between(const struct solver *solver, const struct rivalry *rivalry,
			   const struct option *const *options);
bool choice_concedes(const struct choice *choice, uint64_t group, risk_t risk);
void choice_concede(struct solver *solver, struct choice *choice, uint64_t group, risk_t risk);
void survey_free(struct survey *survey);

/* relax.c.  False if there can be no set. */
bool relax_groups(struct solver *solver);

/* Whether nothing more is to be done: the best set so far is as good as the flows allow. */
bool relax_is_settled(const struct solver *solver);

/* Raises a lower bound on the sets that follow from a choice to what the flows prove. */
void relax_raise(const struct solver *solver, const struct choice *choice, struct rank *bound);

/* greedy.c: moves each member out of the way of those before it, counting from `first`. */
void greedy_complete(struct solver *solver, const struct option *const *options, uint32_t first);

/* The same from a path without branches for that member. */
void greedy_unbranch(struct solver *solver, uint32_t member);

/* branch.c */
void branch_search(struct solver *solver, const struct option **roots);

#endif
