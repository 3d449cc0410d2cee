#include "algo/search/criteria.h"

#include <string.h>

static bool
has_weights(const struct path_request *request)
{
	static const uint8_t none[TED_METRICS];

	return memcmp(request->weights, none, sizeof(none)) != 0;
}

static uint64_t
weight_of(const struct path_request *request, enum ted_metric metric)
{
	return has_weights(request) ? request->weights[metric] : metric == request->objective;
}

/* A cost can be added to a cost, but not to a measured delay or loss. */
static bool
takes_named_srlg_costs(const struct path_request *request)
{
	return has_weights(request) || request->objective < TED_METRIC_DELAY;
}

bool
criteria_blend(const struct path_request *request, bool has_named_srlg_costs)
{
	return has_weights(request) || request->srlg_cost_count ||
	       (has_named_srlg_costs && takes_named_srlg_costs(request));
}

struct criterion
criterion_of_objective(const struct query *query)
{
	const struct path_request *request = query->request;
	bool is_blend = criteria_blend(request, ted_has_srlg_costs(query->snapshot));

	return (struct criterion){ is_blend ? CRITERION_BLEND : CRITERION_METRIC,
				   is_blend ? TED_METRIC_TE : request->objective, QUERY_UNLIMITED };
}

/* The search that only filters goes by this metric. */
static enum ted_metric
guide_of(const struct query *query)
{
	enum ted_metric objective = query->request->objective;

	if (criterion_is_in_arcs(&query->criteria[0]))
		return query->criteria[0].metric;
	return objective < TED_ARC_METRICS ? objective : TED_METRIC_TE;
}

void
criteria_aim(struct query *query, struct criterion goal)
{
	struct criterion *all = query->criteria;
	unsigned kept = 0;

	for (unsigned i = 0; i < query->criterion_count; i++) {
		if (all[i].kind == goal.kind && all[i].metric == goal.metric)
			goal.limit = MIN(goal.limit, all[i].limit);
		else if (all[i].limit != QUERY_UNLIMITED)
			all[kept++] = all[i];
	}
	memmove(all + 1, all, kept * sizeof(*all));
	all[0] = goal;
	query->criterion_count = kept + 1;
	query->objective = guide_of(query);
}

void
criteria_init(struct query *query)
{
	const struct path_request *request = query->request;

	query->criterion_count = 0;
	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++) {
		uint64_t limit = request->bounds[metric].limit;

		if (!request->bounds[metric].is_set)
			continue;
		query->criteria[query->criterion_count++] =
			(struct criterion){ CRITERION_METRIC, metric, limit };
		if (request->is_bidirectional)
			query->criteria[query->criterion_count++] =
				(struct criterion){ CRITERION_REVERSE, metric, limit };
	}
	criteria_aim(query, criterion_of_objective(query));
}

static uint64_t
cost_of_srlg(const struct query *query, uint32_t srlg)
{
	const struct path_request *request = query->request;

	for (size_t i = 0; i < request->srlg_cost_count; i++)
		if (request->srlg_costs[i].srlg == srlg)
			return request->srlg_costs[i].cost;
	return takes_named_srlg_costs(request) ? ted_cost_of_srlg(query->snapshot, srlg) : 0;
}

/* In a weighted sum, loss counts in about the topology's unit. */
static uint64_t
blend(const struct query *query, const uint32_t values[TED_METRICS], struct ted_numbers srlgs)
{
	const struct path_request *request = query->request;
	uint64_t sum = 0;

	if (!has_weights(request))
		sum = path_metric_term(request->objective, values[request->objective]);
	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++)
		if (request->weights[metric])
			sum += request->weights[metric] *
			       (path_metric_term(metric, values[metric]) /
				(metric == TED_METRIC_LOSS ? PATH_LOSS_STEPS : 1));
	for (uint32_t i = 0; i < srlgs.count; i++)
		sum += cost_of_srlg(query, srlgs.items[i]);
	return sum;
}

static uint64_t
blend_link(const struct query *query, const struct ted_arc *arc)
{
	uint32_t values[TED_METRICS];

	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		values[metric] = ted_gauge_of(query->graph, arc, metric);
	return blend(query, values, query->graph->links[arc->link].srlgs);
}

static uint64_t
toll_of(const struct query *query, uint32_t resource)
{
	/* A toll begins with its resource. */
	const struct path_toll *toll =
		bsearch(&resource, query->extras.tolls, query->extras.toll_count, sizeof(*toll),
			compare_u32);

	return toll ? toll->amount : 0;
}

/* Of the link and its pool. */
static uint64_t
toll_of_link(const struct query *query, uint32_t link)
{
	const struct ted_limits *limits = query->graph->links[link].limits;

	return toll_of(query, link) + (limits ? toll_of(query, limits->pool) : 0);
}

/* A multiplicative hash, mixed twice so that neighbouring links and seeds are unrelated. */
static uint64_t
chance_of(uint32_t seed, uint32_t link)
{
	uint64_t bits = ((uint64_t)seed << 32 | link) * 0x9e3779b97f4a7c15;

	return (bits ^ bits >> 29) * 0x9e3779b97f4a7c15 >> 48;
}

uint64_t
criterion_of_rare_link(const struct query *query, const struct criterion *criterion,
		       const struct ted_arc *arc)
{
	struct ted_numbers present = query->extras.present;

	switch (criterion->kind) {
	case CRITERION_BLEND:
		return blend_link(query, arc);
	case CRITERION_TOLL:
		return toll_of_link(query, arc->link) +
		       (query->request->is_bidirectional
				? toll_of_link(query, query_reverse(query, arc->link)->link)
				: 0);
	case CRITERION_STRAY:
		return !bsearch(&arc->link, present.items, present.count, sizeof(uint32_t),
				compare_u32);
	case CRITERION_CHANCE:
		return chance_of(query->request->seed, arc->link);
	case CRITERION_REVERSE:
		arc = query_reverse(query, arc->link);
		break;
	case CRITERION_METRIC:
		break;
	}
	return path_metric_term(criterion->metric,
				ted_gauge_of(query->graph, arc, criterion->metric));
}

void
criteria_add_turn(const struct query *query, const struct ted_turn *turn,
		  const struct ted_turn *back, uint64_t *cost)
{
	for (unsigned i = 0; i < query->criterion_count; i++) {
		enum criterion_kind kind = query->criteria[i].kind;
		enum ted_metric metric = query->criteria[i].metric;

		if (kind == CRITERION_METRIC)
			cost[i] += path_metric_term(metric, turn->metric[metric]);
		else if (kind == CRITERION_REVERSE && back)
			cost[i] += path_metric_term(metric, back->metric[metric]);
		else if (kind == CRITERION_BLEND)
			cost[i] += blend(query, turn->metric, turn->srlgs);
		else if (kind == CRITERION_TOLL)
			cost[i] += toll_of(query, turn->resource) +
				   (back ? toll_of(query, back->resource) : 0);
	}
}

bool
compass_init(struct compass *compass, const struct query *query, const struct criterion *criterion)
{
	compass->count = 0;
	for (enum ted_metric metric = 0; metric < TED_ARC_METRICS; metric++) {
		uint64_t weight = criterion->kind == CRITERION_BLEND
					  ? weight_of(query->request, metric)
					  : criterion->kind == CRITERION_METRIC &&
						    criterion->metric == metric;

		if (weight == 0)
			continue;
		compass->terms[compass->count].weight = weight;
		compass->terms[compass->count].estimate = ted_estimate_of(query->graph, metric);
		if (!compass->terms[compass->count++].estimate)
			return false;
	}
	return true;
}
