/* The paths for an agenda: of one request, of one that balances load, or of a set. */
#ifndef PCED_COMPUTE_SOLUTION_H
#define PCED_COMPUTE_SOLUTION_H

#include "pced/compute/groups.h"
#include "pced/compute/incumbents.h"

struct solution {
	struct agenda agenda;
	incumbents_t incumbents;
	bool has_holds;

	/* What other class types have booked outside the questions' allotment (RFC 4125). */
	credits_t exemptions;
	credits_t all_credits; /* those, if there are any, with a single question's own */

	struct grouping grouping; /* the incumbents follow the questions */
	struct path_set_result result;
};

/* solution.c.  On the loop: takes what it needs of the daemon's state.  False without memory. */
MUST_CHECK bool solution_prepare(struct solution *solution, const struct peer *peer);

/* On a worker. */
void solution_find(struct solution *solution, const struct job *job, struct path_engine *engine);
void solution_explain(struct solution *solution, const struct job *job, struct path_engine *engine);

/* Whether any question is in a disjoint group. */
bool solution_has_groups(const struct solution *solution);

/* Whether a question of a set that failed has no path even by itself. */
bool solution_blames(const struct solution *solution, size_t question);
struct answer solution_answer(const struct solution *solution, const struct ted_graph *graph,
			      size_t question);

/* Turns the result into a failure of the daemon's own making. */
void solution_fail(struct solution *solution, enum path_failure failure, const char *why);
void solution_free(struct solution *solution);

/* grant.c, on the loop.  False if it has lost a race, for bandwidth or with a group's member. */
bool solution_still_stands(struct solution *solution, const struct job *job,
			   const struct peer *peer);

/* Holds every path, or without memory none.  Returns how many holds that takes, or -1. */
int solution_hold(const struct solution *solution, const struct job *job, struct peer *peer);

/* Takes back the peer's latest holds. */
void solution_release(struct peer *peer, int count);

#endif
