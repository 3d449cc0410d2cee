/*
 * The reference answers.  Slow and plain on purpose, and blind to the product's data structures.
 *
 *   terms.c        what each link and turn means to a question
 *   branch.c       one packet's way, link by link
 *   brute_force.c  every path, or every list of segments with every ECMP branch of each
 *   programme.c    the same question as an integer programme
 */
#ifndef TESTS_UNIT_ALGO_ORACLE_H
#define TESTS_UNIT_ALGO_ORACLE_H

#include "tests/unit/algo/question.h"

#define ORACLE_HOPS MODEL_NODES
#define ORACLE_SEVERAL 8
#define TERMS_NO_LEG QUESTION_ITEMS /* as a number of hops met: only what binds every leg */

/* The figures that decide between paths, in their order.  Less is better. */
enum rank {
	RANK_WAIVED,
	RANK_TOLL,
	RANK_UNMET,
	RANK_FEWEST_SEGMENTS,
	RANK_STRAIN,
	RANK_COST,
	RANK_TIE_METRICS, /* those before this are a struct path_score */
	RANK_MOVED = RANK_TIE_METRICS + TED_METRICS,
	RANK_FILL,
	RANK_SEGMENTS,
	RANK_ADJACENCIES,
	RANKS,
};

struct oracle_route {
	uint32_t count;
	uint32_t hops[ORACLE_HOPS]; /* links, or labels */
};

struct oracle_answer {
	bool exists;
	uint64_t rank[RANKS];
	uint64_t cost[TED_METRICS]; /* of the worst branch, or PATH_UNKNOWN_COST */
	struct oracle_route route;
	uint64_t way; /* a hash of its branches */
	bool has_branches, has_loop, revisits_node;
};

/* One link or turn, as a question sees it. */
struct term {
	bool is_usable;
	uint64_t free, objective, strain;
	uint64_t cost[TED_METRICS]; /* or PATH_UNKNOWN_COST */
	long double delivery;
};

struct terms {
	const struct model *model;
	const struct question *question;
	const struct path_request *request;
	bool is_loop_free;
	struct term of[MODEL_RESOURCES];

	/* A bit for each exclusion or wish that a resource touches, and each hop that names it. */
	uint64_t exclusions[MODEL_RESOURCES], wishes[MODEL_RESOURCES];
	uint32_t link_hops[MODEL_LINKS], node_hops[MODEL_NODES];
	bool has_unknown_hop;
};

/* What has come together in one direction. */
struct tally {
	uint64_t cost[TED_METRICS];
	long double delivery;
	uint32_t labels; /* that the last link may still carry */
};

enum {
	BRANCH_LINK,
	BRANCH_TURN,
	BRANCH_BACK_LINK,
	BRANCH_BACK_TURN,
	BRANCH_USES,
};

/* A way from the source, as its last link and what came before. */
struct branch {
	const struct branch *before; /* NULL at the source */
	uint32_t at, hops_met, msd;
	uint32_t uses[BRANCH_USES]; /* the resources that the last step took, or MODEL_NONE */
	struct tally forth, back;
	uint64_t objective, toll, strain, least_free, moved, waived, wishes;
	uint64_t way; /* a hash of its links, in order */
	bool has_loop;
};

void terms_set(struct terms *terms, const struct model *model, const struct question *question);

/* How many include hops are met after that link; MODEL_NONE if a strict one forbids it. */
uint32_t terms_hops_after(const struct terms *terms, uint32_t met, uint32_t link);

/* Adds the desired exclusions that the resource breaks.  False if it breaks a mandatory one. */
bool terms_exclude(const struct terms *terms, uint32_t met, uint32_t resource, uint64_t *waived);

/* Whether the link by itself may be used once so many hops are met. */
bool terms_admit(const struct terms *terms, uint32_t met, uint32_t link);

struct branch branch_start(const struct terms *terms);

/* Goes on over the turn, if any, and the link.  False if that breaks a constraint. */
bool branch_extend(const struct terms *terms, const struct branch *branch, uint32_t turn,
		   uint32_t link, struct branch *next);

int compare_ranks(const uint64_t *a, const uint64_t *b, enum rank count);

struct oracle_answer oracle_best(const struct model *model, const struct question *question);
bool oracle_has_path(const struct model *model, const struct question *question);

/* Forwards along that route alone.  The answer does not exist if it breaks a constraint. */
struct oracle_answer oracle_judge(const struct model *model, const struct question *question,
				  const struct oracle_route *route);

/* The best `wanted` over different links, best first.  Returns how many there are. */
size_t oracle_several(const struct model *model, const struct question *question, size_t wanted,
		      struct oracle_answer answers[ORACLE_SEVERAL]);

/* The least cost by GLPK, for RSVP-TE without matrices, wishes or any figure but the cost. */
struct oracle_answer oracle_solve(const struct model *model, const struct question *question);

#endif
