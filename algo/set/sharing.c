/*
 * The flow that shares the fewest links and nodes.
 *
 * Each unit too many on an edge pays a penalty.  For two paths that is the whole answer.  With
 * more, an edge counts once however many share it, so the search branches on a crowded edge: either
 * it is paid for and free to all, or it takes no more than its capacity.
 */
#include "algo/set/relax.h"

#define MAX_FLOWS 2000

struct outcome {
	uint64_t shared, cost;
};

struct sharing {
	struct relaxation *relaxation;
	struct flow_problem problem;
	uint8_t *modes;
	struct outcome best;
	unsigned flows;
};

static bool
is_better(struct outcome a, struct outcome b)
{
	return a.shared != b.shared ? a.shared < b.shared : a.cost < b.cost;
}

/* More than the members' paths can cost together, or 0 if sums of it might overflow. */
static uint64_t
choose_penalty(const struct relaxation *relaxation)
{
	const struct ted_graph *graph = relaxation->solver->graph;
	uint64_t sum = 1, count = relaxation->rule->clique.count;

	for (uint32_t link = 0; link < graph->link_count; link++) {
		struct flow_terms terms = relaxation_terms(relaxation, ted_link_arc(graph, link));

		sum = saturated_sum(sum, terms.capacity ? terms.cost * count : 0);
	}
	return saturated_product(sum, 8 * count * graph->node_count) < INT64_MAX ? sum : 0;
}

/*
 * An edge takes no more of the excess than all members but one.  And each penalty that the last
 * path had to pay marks a cut, apart from the others, that is too small for all of the members.
 */
static struct outcome
bound_of(const struct sharing *sharing, const struct flow *flow, uint64_t paid)
{
	uint64_t penalty = sharing->problem.penalty, excess = flow->cost / penalty;
	uint64_t others = sharing->relaxation->rule->clique.count - 1;
	uint64_t cuts = excess - MIN(excess, flow->earlier_cost / penalty);
	uint64_t shared = MAX(cuts, divide_up(excess, others));

	return (struct outcome){ paid + shared,
				 shared * others == excess ? flow->cost % penalty : 0 };
}

static void
explore(struct sharing *sharing, uint64_t paid)
{
	struct rule *rule = sharing->relaxation->rule;
	const struct flow *flow = &sharing->relaxation->solver->work.memory->flow;
	struct outcome bound, found;
	uint32_t edge;

	if (++sharing->flows > MAX_FLOWS ||
	    relaxation_flow(sharing->relaxation, sharing->problem) != FLOW_COMPLETE)
		return;
	bound = bound_of(sharing, flow, paid);
	found = (struct outcome){ paid + flow->crowded.count,
				  flow->cost % sharing->problem.penalty };
	if (sharing->flows == 1) {
		rule->least_shared = bound.shared;
		rule->sharing_cost = bound.cost;
	}
	if (is_better(found, sharing->best)) {
		sharing->best = found;
		relaxation_offer(sharing->relaxation);
	}
	if (!is_better(bound, sharing->best))
		return;
	edge = flow->crowded.items[0];
	sharing->modes[edge] = FLOW_FREE;
	explore(sharing, paid + 1);
	sharing->modes[edge] = FLOW_HARD;
	explore(sharing, paid);
	sharing->modes[edge] = FLOW_SOFT;
}

void
relaxation_share(struct relaxation *relaxation)
{
	struct work *work = &relaxation->solver->work;
	const struct ted_graph *graph = relaxation->solver->graph;
	struct rule *rule = relaxation->rule;
	struct sharing sharing = {
		.relaxation = relaxation,
		.problem.limits_nodes = rule->counted & PATH_NODE_DIVERSE,
		.modes = work_alloc(work, (size_t)graph->link_count + graph->node_count, 1),
		.best = { UINT64_MAX, 0 },
	};

	relaxation->metric = BY_OBJECTIVE;
	relaxation->link_capacity = rule->counted & PATH_LINK_DIVERSE ? 1 : rule->clique.count;
	sharing.problem.modes = sharing.modes;
	sharing.problem.penalty = choose_penalty(relaxation);
	if (sharing.problem.penalty)
		explore(&sharing, 0);
	if (sharing.best.shared != UINT64_MAX && sharing.flows <= MAX_FLOWS && !work->is_halted) {
		rule->least_shared = sharing.best.shared;
		rule->sharing_cost = sharing.best.cost;
	}
}
