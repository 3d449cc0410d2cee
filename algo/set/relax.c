#include "algo/set/relax.h"

struct flow_terms
relaxation_terms(const void *data, const struct ted_arc *arc)
{
	const struct relaxation *relaxation = data;
	struct flow_terms terms = { 0, FILTER_MAX_COST };

	for (size_t i = 0; i < relaxation->filter_count; i++) {
		const struct filter *filter = &relaxation->filters[i];
		uint64_t cost;

		if (!query_admits(&filter->query, arc))
			continue;
		cost = relaxation->metric == BY_OBJECTIVE ? filter_cost(filter, arc)
							  : arc->metric[relaxation->metric];
		terms = (struct flow_terms){ relaxation->link_capacity, MIN(terms.cost, cost) };
	}
	return terms;
}

enum flow_status
relaxation_flow(struct relaxation *relaxation, struct flow_problem problem)
{
	problem.demands = relaxation->demands;
	problem.demand_count = relaxation->rule->clique.count;
	problem.terms = relaxation_terms;
	problem.data = relaxation;
	return work_flow(&relaxation->solver->work, problem);
}

/* The flow's links that no member has taken yet, each as often as it has units. */
typedef resources_t stock_t;

static bool
fill_stock(const struct solver *solver, stock_t *stock)
{
	const struct flow *flow = &solver->work.memory->flow;
	size_t kinds = 0;

	stock->count = 0;
	vec_each(edge, &flow->edges)
		if (*edge < solver->graph->link_count && flow->amounts[*edge] &&
		    !vec_push(stock, *edge))
			return false;
	vec_sort(stock, compare_u32);
	vec_each(link, stock)
		if (kinds == 0 || stock->items[kinds - 1] != *link)
			stock->items[kinds++] = *link;
	stock->count = kinds;
	for (size_t i = 0; i < kinds; i++)
		for (uint64_t unit = 1; unit < flow->amounts[stock->items[i]]; unit++)
			if (!vec_reserve(stock, stock->count + 1) ||
			    !vec_push(stock, stock->items[i]))
				return false;
	return true;
}

static uint32_t *
find_in_stock(const stock_t *stock, uint32_t link)
{
	vec_each(item, stock)
		if (*item == link)
			return item;
	return NULL;
}

static bool
has_in_stock(const stock_t *stock, struct ted_numbers links)
{
	for (uint32_t i = 0; i < links.count; i++)
		if (!find_in_stock(stock, links.items[i]))
			return false;
	return links.count > 0;
}

/* Segments that spread over several of the flow's paths would leave none for the others. */
static const struct option *
keep_one_branch(struct solver *solver, uint32_t member, const struct path_trace *trace)
{
	uint32_t *links = work_alloc(&solver->work, trace->links.count, sizeof(*links));
	uint32_t node = solver->seats[member].ends.source, count = 0;

	vec_each(link, &trace->links) {
		if (!links || solver->graph->links[*link].source != node)
			continue;
		links[count++] = *link;
		node = solver->graph->links[*link].destination;
	}
	return option_confined(solver, member, (struct ted_numbers){ links, count });
}

static const struct option *
take_path(struct solver *solver, uint32_t member, struct ted_numbers links, stock_t *stock)
{
	const struct path_trace *trace = &solver->work.memory->latest.items[member].trace;
	const struct option *option = option_confined(solver, member, links);

	if (option->exists && trace->has_branches)
		option = keep_one_branch(solver, member, trace);
	for (size_t i = 0; option->exists && i < trace->links.count; i++) {
		uint32_t *item = find_in_stock(stock, trace->links.items[i]);

		if (item)
			*item = stock->items[--stock->count];
	}
	return option;
}

/* Those whose present path is in the flow keep it.  The others choose in turn, from `start`. */
static bool
share_out(const struct relaxation *relaxation, uint32_t start, const struct option **options,
	  stock_t *stock)
{
	struct solver *solver = relaxation->solver;
	struct ted_numbers clique = relaxation->rule->clique;

	if (!work_has_memory(&solver->work, fill_stock(solver, stock)))
		return false;
	for (uint32_t turn = 0; turn < 2 * clique.count; turn++) {
		uint32_t member = clique.items[(start + turn) % clique.count];
		struct ted_numbers links = solver->seats[member].context.present;

		if (options[member]->confined.count ||
		    (turn < clique.count && !has_in_stock(stock, links)))
			continue;
		if (turn >= clique.count)
			links = (struct ted_numbers){ stock->items, (uint32_t)stock->count };
		options[member] = take_path(solver, member, links, stock);
		if (!options[member]->exists)
			return false;
	}
	return true;
}

bool
relax_is_settled(const struct solver *solver)
{
	struct rank bound = { .score = score_of_options(solver, solver->roots) };

	relax_raise(solver, &(struct choice){ .options = solver->roots }, &bound);
	return solver->work.is_halted || solver_spurns(solver, &bound);
}

/* A path of the flow is also a good start for the others to keep clear of, since it is no trap. */
void
relaxation_offer(const struct relaxation *relaxation)
{
	struct solver *solver = relaxation->solver;
	struct ted_numbers clique = relaxation->rule->clique;
	stock_t stock = { 0 };

	for (uint32_t start = 0; start < clique.count && !relax_is_settled(solver); start++) {
		const struct option **options = solver_copy(solver, solver->roots);
		uint32_t first = clique.items[start];

		if (!options || (start > 0 && relaxation->filter_count == 1))
			break;
		if (share_out(relaxation, start, options, &stock))
			greedy_complete(solver, options, first);
		if (relax_is_settled(solver) || !options[first]->exists)
			continue;
		for (uint32_t member = 0; member < solver->count; member++)
			options[member] = member == first ? options[member] : solver->roots[member];
		greedy_complete(solver, options, first);
	}
	vec_free(&stock);
}

/* The sum of the members' bounds on a metric, or UINT64_MAX if one has none. */
static uint64_t
allowance_of(const struct relaxation *relaxation, enum ted_metric metric)
{
	struct ted_numbers clique = relaxation->rule->clique;
	uint64_t sum = 0;

	for (uint32_t i = 0; i < clique.count; i++) {
		struct path_bound bound =
			relaxation->solver->seats[clique.items[i]].request->bounds[metric];

		sum = saturated_sum(sum, bound.is_set ? bound.limit : UINT64_MAX);
	}
	return sum;
}

/* False if the diversity cannot be had. */
static bool
relax_strictly(struct relaxation *relaxation)
{
	struct flow_problem problem = { .limits_nodes =
						relaxation->rule->asked & PATH_NODE_DIVERSE };
	const struct flow *flow = &relaxation->solver->work.memory->flow;
	enum flow_status status = relaxation_flow(relaxation, problem);

	if (status != FLOW_COMPLETE)
		return status != FLOW_SHORT;
	relaxation->rule->least_cost = flow->cost;
	relaxation_offer(relaxation);
	for (enum ted_metric metric = 0; metric < TED_ARC_METRICS; metric++) {
		uint64_t allowance = allowance_of(relaxation, metric);

		if (allowance == UINT64_MAX || relax_is_settled(relaxation->solver))
			continue;
		relaxation->metric = metric;
		if (relaxation_flow(relaxation, problem) != FLOW_COMPLETE)
			break;
		if (flow->cost > allowance)
			return false;
		relaxation_offer(relaxation);
	}
	return true;
}

/* The members that move and must all differ: of those that come shortest first, only one. */
static void
gather_clique(struct solver *solver, struct rule *rule)
{
	uint32_t *members = work_alloc(&solver->work, solver->count, sizeof(*members));
	bool has_first = false;

	rule->clique.items = members;
	for (uint32_t member = 0; members && member < solver->count; member++) {
		enum role role = rule->roles[member];

		if (role == ROLE_ABSENT || solver->seats[member].is_fixed ||
		    (role == ROLE_FIRST && has_first))
			continue;
		has_first |= role == ROLE_FIRST;
		members[rule->clique.count++] = member;
	}
}

static void
open_filters(struct relaxation *relaxation)
{
	struct solver *solver = relaxation->solver;
	struct ted_numbers clique = relaxation->rule->clique;

	relaxation->demands = work_alloc(&solver->work, clique.count, sizeof(struct flow_demand));
	relaxation->filters = work_alloc(&solver->work, clique.count, sizeof(struct filter));
	for (uint32_t i = 0; i < clique.count && !solver->work.is_halted; i++) {
		const struct seat *seat = &solver->seats[clique.items[i]];
		struct path_context context;

		relaxation->demands[i] = (struct flow_demand){ seat->ends, 1 };
		if (seat->twin != clique.items[i])
			continue;
		context = option_context(solver, solver->roots[clique.items[i]]);
		filter_open(&relaxation->filters[relaxation->filter_count++], &solver->work,
			    &context, seat->request, seat->ends);
	}
}

static void
relax_group(struct solver *solver, struct rule *rule)
{
	struct relaxation relaxation = { solver, rule, .metric = BY_OBJECTIVE, .link_capacity = 1 };

	gather_clique(solver, rule);
	if (rule->clique.count < 2)
		return;
	open_filters(&relaxation);
	rule->must_break = !solver->work.is_halted && !relax_strictly(&relaxation);
	if (rule->must_break && rule->is_relaxed)
		relaxation_share(&relaxation);
	for (size_t i = 0; i < relaxation.filter_count; i++)
		filter_close(&relaxation.filters[i]);
}

bool
relax_groups(struct solver *solver)
{
	for (size_t group = 0; group < solver->set->group_count && !relax_is_settled(solver);
	     group++) {
		struct rule *rule = &solver->rules[group];

		if (rule->asked & PATH_LINK_DIVERSE)
			relax_group(solver, rule);
		if (rule->must_break && !rule->is_relaxed)
			return false;
	}
	return true;
}

static bool
is_broken(const struct solver *solver, const struct choice *choice, size_t group)
{
	return solver->rules[group].must_break || choice_concedes(choice, group, CONCEDE_GROUP);
}

static uint64_t
least_shared_in(const struct solver *solver, const struct choice *choice, size_t group)
{
	uint64_t conceded = 0;

	for (size_t i = 0; i < choice->concession_count; i++)
		conceded += choice->concessions[i].group == group &&
			    choice->concessions[i].risk != CONCEDE_GROUP;
	return MAX(conceded, solver->rules[group].least_shared);
}

void
relax_raise(const struct solver *solver, const struct choice *choice, struct rank *bound)
{
	uint64_t apart = bound->score.cost;

	for (size_t group = 0; group < solver->set->group_count; group++) {
		const struct rule *rule = &solver->rules[group];
		uint64_t shared = least_shared_in(solver, choice, group), own = 0;
		uint64_t least = !is_broken(solver, choice, group) ? rule->least_cost
				 : shared == rule->least_shared    ? rule->sharing_cost
								   : 0;

		bound->broken += is_broken(solver, choice, group);
		bound->shared += shared;
		for (uint32_t i = 0; i < rule->clique.count; i++)
			own += choice->options[rule->clique.items[i]]->score.cost;
		bound->score.cost = MAX(bound->score.cost, apart - own + least);
	}
}
