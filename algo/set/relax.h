/*
 * A group as a flow: a unit for each member, over the links that any of them may use.  Every valid
 * set contains such a flow, so there is no set without one, and none that costs less.  Where the
 * members are alike and only links or nodes must differ, the flow is the answer.
 */
#ifndef ALGO_SET_RELAX_H
#define ALGO_SET_RELAX_H

#include "algo/set/filter.h"
#include "algo/set/solver.h"

#define BY_OBJECTIVE TED_METRICS

struct relaxation {
	struct solver *solver;
	struct rule *rule;
	struct flow_demand *demands;
	struct filter *filters; /* one for each kind of member */
	size_t filter_count;
	unsigned metric; /* or BY_OBJECTIVE */
	uint64_t link_capacity;
};

/* relax.c.  `data` is a relaxation. */
struct flow_terms relaxation_terms(const void *data, const struct ted_arc *arc);
enum flow_status relaxation_flow(struct relaxation *relaxation, struct flow_problem problem);

/* Makes sets of the last flow's paths, and offers them to the solver. */
void relaxation_offer(const struct relaxation *relaxation);

/* sharing.c: for a group that cannot have its diversity, bounds what it shares and then costs. */
void relaxation_share(struct relaxation *relaxation);

#endif
