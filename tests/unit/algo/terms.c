#include <string.h>

#include "tests/unit/algo/oracle.h"

#define FIRST_WAIVED_BIT 47

static uint64_t
groups_in(struct ted_numbers mask)
{
	return (mask.count > 0 ? mask.items[0] : 0) |
	       (mask.count > 1 ? (uint64_t)mask.items[1] << 32 : 0);
}

/* RFC 3209 section 4.7.4. */
static bool
has_affinity(const struct path_request *request, uint64_t groups)
{
	uint64_t any = groups_in(request->include_any), all = groups_in(request->include_all);

	return !(groups & groups_in(request->exclude_any)) && (!any || groups & any) &&
	       (groups & all) == all;
}

static bool
is_weighted(const struct path_request *request)
{
	for (int metric = 0; metric < TED_METRICS; metric++)
		if (request->weights[metric])
			return true;
	return false;
}

static bool
reads_metric(const struct path_request *request, enum ted_metric metric)
{
	return request->bounds[metric].is_set || request->weights[metric] ||
	       (request->objective == metric && !is_weighted(request));
}

static uint64_t
objective_of(const struct path_request *request, const struct term *term, uint32_t srlgs)
{
	uint64_t sum = is_weighted(request) ? 0 : term->cost[request->objective];

	for (int metric = 0; metric < TED_METRICS; metric++)
		sum += request->weights[metric] *
		       (term->cost[metric] / (metric == TED_METRIC_LOSS ? PATH_LOSS_STEPS : 1));
	for (size_t i = 0; i < request->srlg_cost_count; i++)
		if (srlgs >> request->srlg_costs[i].srlg & 1)
			sum += request->srlg_costs[i].cost;
	return sum;
}

static void
set_resource(struct terms *terms, uint32_t index)
{
	const struct model_resource *resource = model_resource(terms->model, index);
	const struct circumstance *circumstance = &terms->question->circumstances[index];
	const struct path_request *request = terms->request;
	uint64_t offer = resource->offer[request->priority];
	uint64_t taken = resource->booked + (terms->question->ignores_holds ? 0 : resource->held);
	struct term *term = &terms->of[index];

	if (offer != TED_UNLIMITED)
		offer += circumstance->credit;
	*term = (struct term){
		.is_usable = !circumstance->is_banned && has_affinity(request, resource->groups),
		.free = offer - MIN(offer, taken),
		.delivery = 1,
	};
	for (int metric = 0; metric < TED_METRICS; metric++) {
		uint32_t value = index < MODEL_LINKS
					 ? model_gauge(&terms->model->links[index], metric)
					 : resource->gauge[metric];

		if (value == TED_UNSTATED) {
			term->cost[metric] = PATH_UNKNOWN_COST;
			term->is_usable &= !reads_metric(request, metric);
			continue;
		}
		term->cost[metric] = path_metric_term(metric, value);
		if (metric == TED_METRIC_LOSS)
			term->delivery -= value / (100.0L * TED_PERCENT);
	}
	term->objective = objective_of(request, term, resource->srlgs);
	terms->exclusions[index] = terms->wishes[index] = 0;
}

static uint64_t
load_of(const struct model_link *link, uint64_t free)
{
	uint64_t whole = link->reservable.value, full = 100ULL * TED_PERCENT;

	if (!link->reservable.is_stated)
		return 0;
	return whole ? (full * (whole - MIN(free, whole)) + whole - 1) / whole : full;
}

static uint64_t
strain_of(const struct path_request *request, const struct model_link *link, uint64_t free)
{
	switch (request->bottleneck) {
	case PATH_LEAST_LOAD:
		return load_of(link, free);
	case PATH_MOST_RESIDUAL:
		return UINT64_MAX / 2 - MIN(free, UINT64_MAX / 2);
	case PATH_LEAST_UTILISATION:
		return model_gauge(link, TED_GAUGE_UTILISATION);
	case PATH_LEAST_RESERVED_UTILISATION:
		return model_gauge(link, TED_GAUGE_RESERVED_UTILISATION);
	default:
		return 0;
	}
}

static bool
has_protection(const struct path_request *request, const struct model_link *link)
{
	enum ted_protection protection =
		link->protection == TED_PROTECTIONS ? TED_UNPROTECTED : link->protection;

	if (request->enforces_protection && request->setup == PATH_RSVP_TE &&
	    request->prefers_protection != (protection >= TED_SHARED))
		return false;
	return protection >= request->least_protection;
}

static bool
is_within_confines(const struct terms *terms, uint32_t link)
{
	const struct circumstance *circumstances = terms->question->circumstances;
	uint32_t reverse = terms->model->links[link].reverse;

	return !terms->question->has_confined || circumstances[link].is_confined ||
	       (terms->request->is_bidirectional && reverse != MODEL_NONE &&
		circumstances[reverse].is_confined);
}

static void
set_link(struct terms *terms, uint32_t index)
{
	const struct model_link *link = &terms->model->links[index];
	const struct path_request *request = terms->request;
	struct term *term = &terms->of[index];

	set_resource(terms, index);
	term->strain = strain_of(request, link, term->free);
	term->is_usable &= link->state == TED_UP && term->strain != TED_UNSTATED &&
			   has_protection(request, link) && is_within_confines(terms, index);
	for (size_t i = 0; i < request->ceiling_count; i++) {
		uint32_t value = model_gauge(link, request->ceilings[i].gauge);

		term->is_usable &= value != TED_UNSTATED && value <= request->ceilings[i].limit;
	}
	terms->link_hops[index] = 0;
}

static void
set_hop(struct terms *terms, uint32_t hop)
{
	const struct model *model = terms->model;
	const struct path_place *place = &terms->request->includes[hop].place;
	bool is_link = place_is_link(model, place), is_known = false;

	for (uint32_t i = 0; i < (is_link ? model->link_count : model->node_count); i++) {
		if (!(is_link ? place_has_link : place_has_node)(model, place, i))
			continue;
		(is_link ? terms->link_hops : terms->node_hops)[i] |= 1U << hop;
		is_known = true;
	}
	terms->has_unknown_hop |= !is_known;
}

void
terms_set(struct terms *terms, const struct model *model, const struct question *question)
{
	const struct path_request *request = &question->request;

	terms->model = model;
	terms->question = question;
	terms->request = request;
	terms->is_loop_free =
		request->include_count || request->wish_count || question->is_one_of_several;
	terms->has_unknown_hop = false;
	memset(terms->node_hops, 0, sizeof(terms->node_hops));
	for (uint32_t i = 0; i < model->link_count; i++)
		set_link(terms, i);
	for (uint32_t i = 0; i < model->turn_count; i++)
		set_resource(terms, MODEL_LINKS + i);
	for (size_t i = 0; i < request->exclusion_count; i++)
		place_mark(model, &request->exclusions[i].place, 1ULL << i, terms->exclusions);
	for (size_t i = 0; i < request->wish_count; i++)
		place_mark(model, &request->wishes[i].place, 1ULL << i, terms->wishes);
	for (uint32_t i = 0; i < request->include_count; i++)
		set_hop(terms, i);
}

uint32_t
terms_hops_after(const struct terms *terms, uint32_t met, uint32_t link)
{
	uint32_t far_end = terms->node_hops[terms->model->links[link].to], after = met;

	while (terms->link_hops[link] >> after & 1)
		after++;
	while (far_end >> after & 1)
		after++;
	if (after > met || met == terms->request->include_count ||
	    terms->request->includes[met].is_loose)
		return after;
	/* Before a strict hop, a path may only move within the one before (RFC 3209 4.3.3.1). */
	return met > 0 && far_end >> (met - 1) & 1 ? met : MODEL_NONE;
}

bool
terms_exclude(const struct terms *terms, uint32_t met, uint32_t resource, uint64_t *waived)
{
	uint64_t bit = 1ULL << FIRST_WAIVED_BIT;

	for (size_t i = 0; terms->exclusions[resource] >> i; i++) {
		const struct path_exclusion *exclusion = &terms->request->exclusions[i];

		if (terms->exclusions[resource] >> i & 1 &&
		    (exclusion->leg == 0 ||
		     (terms->request->include_count && exclusion->leg == met + 1))) {
			if (!exclusion->is_desired)
				return false;
			*waived |= bit;
		}
		bit >>= exclusion->is_desired;
	}
	return true;
}

bool
terms_admit(const struct terms *terms, uint32_t met, uint32_t link)
{
	uint64_t waived = 0;

	return link != MODEL_NONE && terms->of[link].is_usable &&
	       terms->of[link].free >= terms->request->bandwidth &&
	       terms_exclude(terms, met, link, &waived);
}
