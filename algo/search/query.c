#include "algo/search/query.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include "algo/search/criteria.h"
#include "algo/search/progress.h"

static uint32_t
word_of(struct ted_numbers mask, uint32_t index)
{
	return index < mask.count ? mask.items[index] : 0;
}

static uint32_t
mask_width(const struct path_request *request)
{
	uint32_t width = MAX(request->include_any.count, request->include_all.count);

	return MAX(width, request->exclude_any.count);
}

static bool
enforces_link_protection(const struct path_request *request)
{
	return request->enforces_protection && request->setup == PATH_RSVP_TE;
}

void
query_update(struct query *query)
{
	const struct path_request *request = query->request;

	query->reads_gauges = query->needed_gauges >> TED_ARC_METRICS || request->ceiling_count ||
			      request->least_protection || enforces_link_protection(request);
	query->has_rare_tests = query->reads_gauges || query->needed_gauges || query->tie_gauges ||
				query->needs_addresses || query->include_any ||
				query->has_wide_masks || query->banned || query->has_own_topology ||
				request->is_bidirectional || query->max_strain != QUERY_UNLIMITED ||
				query->max_fullness != QUERY_UNLIMITED;
	progress_plan(query);
}

/* RFC 9933 section 5.2.2 */
static void
apply_algorithm(struct query *query)
{
	const struct path_request *request = query->request;
	const struct ted_algorithm *algorithm;

	query->has_own_topology = request->setup != PATH_RSVP_TE && request->algorithm.is_set &&
				  request->algorithm.number > TED_STRICT_SPF;
	algorithm = query->has_own_topology
			    ? ted_algorithm_of(query->graph, request->algorithm.number)
			    : NULL;
	if (!algorithm)
		return;
	query->weights = algorithm->weights;
	if (!request->algorithm.sets_objective)
		return;
	query->adapted = *request;
	query->adapted.objective = path_objective_of(query->graph, request, query->ends.source);
	memset(query->adapted.weights, 0, sizeof(query->adapted.weights));
	query->request = &query->adapted;
}

void
query_init(struct query *query, const struct ted_snapshot *snapshot,
	   const struct path_request *request, struct path_ends ends)
{
	/* The criteria are most of it, and few are used. */
	memset(query, 0, offsetof(struct query, criteria));
	query->snapshot = snapshot;
	query->graph = snapshot->graph;
	query->request = request;
	query->ends = ends;
	apply_algorithm(query);
	query->max_unmet = query->max_strain = QUERY_UNLIMITED;
	query->max_fullness = query->max_slack = QUERY_UNLIMITED;
	query->max_segments =
		request->max_segments.is_set ? request->max_segments.limit : QUERY_UNLIMITED;
	query->exclude_any = word_of(request->exclude_any, 0);
	query->include_any = word_of(request->include_any, 0);
	query->include_all = word_of(request->include_all, 0);
	query->has_wide_masks = mask_width(request) > 1;
	query->bandwidth = request->bandwidth;
	query->offer = query->graph->offer[request->priority];
	query->needed_gauges = path_gauges_needed(query->request);
	query->needs_addresses = request->needs_route && request->setup == PATH_RSVP_TE &&
				 query->graph->unaddressed_link_count;
	criteria_init(query);
	query_update(query);
}

static uint64_t
credit_of(const struct query *query, uint32_t resource)
{
	const struct query_ledger *ledger = &query->ledger;
	const struct path_credit *credit;

	if (ledger->credit_count == 0)
		return 0;
	/* A credit begins with its resource. */
	credit = bsearch(&resource, ledger->credits, ledger->credit_count, sizeof(*credit),
			 compare_u32);
	return credit ? credit->bandwidth : 0;
}

uint64_t
query_free(const struct query *query, uint32_t resource)
{
	struct ted_load load = ted_load_of(query->snapshot, resource);
	uint64_t used = load.booked + (query->ledger.ignores_holds ? 0 : load.held);
	uint64_t offer = query->offer[resource];

	if (offer >= QUERY_AMPLE)
		return QUERY_AMPLE;
	offer += credit_of(query, resource);
	return offer - MIN(offer, used);
}

/* RFC 5541 section 4: (R - r) / R, rounded up. */
static uint64_t
load_of(const struct query *query, uint32_t link)
{
	uint64_t reservable = query->graph->gauges[link].reservable, room = query_free(query, link);

	if (reservable == TED_UNLIMITED)
		return 0;
	if (reservable == 0)
		return 100 * (uint64_t)TED_PERCENT;
	return (uint64_t)ceill((long double)(reservable - MIN(room, reservable)) *
			       (100 * TED_PERCENT) / (long double)reservable);
}

uint64_t
query_strain(const struct query *query, enum path_bottleneck bottleneck, uint32_t link)
{
	const struct ted_arc *arc = ted_link_arc(query->graph, link);

	switch (bottleneck) {
	case PATH_LEAST_LOAD:
		return load_of(query, link);
	case PATH_MOST_RESIDUAL:
		return QUERY_AMPLE - query_free(query, link);
	case PATH_LEAST_UTILISATION:
		return ted_gauge_of(query->graph, arc, TED_GAUGE_UTILISATION);
	case PATH_LEAST_RESERVED_UTILISATION:
		return ted_gauge_of(query->graph, arc, TED_GAUGE_RESERVED_UTILISATION);
	default:
		return 0;
	}
}

static bool
matches_wide_masks(const struct path_request *request, struct ted_numbers affinity)
{
	bool wants_any = false, has_any = false;

	for (uint32_t i = 0; i < mask_width(request); i++) {
		uint32_t groups = word_of(affinity, i);

		if ((groups & word_of(request->exclude_any, i)) |
		    (~groups & word_of(request->include_all, i)))
			return false;
		wants_any |= word_of(request->include_any, i) != 0;
		has_any |= (groups & word_of(request->include_any, i)) != 0;
	}
	return has_any || !wants_any;
}

/* `srlgs` is read only if some are excluded. */
static bool
is_banned(const struct query *query, uint32_t resource, const struct ted_numbers *srlgs)
{
	const struct places *places = query->places;

	if (!query->banned)
		return false;
	if (query->banned[resource / 64] >> resource % 64 & 1)
		return true;
	for (uint32_t i = 0; places && places->srlgs.count && i < srlgs->count; i++)
		if (bsearch(&srlgs->items[i], places->srlgs.items, places->srlgs.count,
			    sizeof(uint32_t), compare_u32))
			return true;
	return false;
}

/* RFC 4201 section 4: an LSP is not split, so it must fit one component of a bundle. */
bool
query_fits_limits(const struct query *query, uint32_t link)
{
	const struct ted_limits *limits = query->graph->links[link].limits;

	if (query->bandwidth > limits->max_lsp[query->request->priority] ||
	    (limits->pool != TED_NONE && !query_fits(query, limits->pool)))
		return false;
	for (uint32_t i = 0; i < limits->component_count; i++)
		if (query_fits(query, limits->first_component + i))
			return true;
	return limits->component_count == 0;
}

bool
query_admits_turn(const struct query *query, const struct ted_turn *turn)
{
	if (query->bandwidth &&
	    (query->bandwidth > turn->max_lsp || !query_fits(query, turn->resource)))
		return false;
	return !is_banned(query, turn->resource, &turn->srlgs) &&
	       (!turn->has_affinity || matches_wide_masks(query->request, turn->affinity));
}

static bool
states_gauges(const struct query *query, const struct ted_arc *arc, unsigned gauges)
{
	for (; gauges; gauges &= gauges - 1)
		if (ted_gauge_of(query->graph, arc, (unsigned)__builtin_ctz(gauges)) ==
		    TED_UNSTATED)
			return false;
	return true;
}

static bool
has_right_gauges(const struct query *query, const struct ted_arc *arc)
{
	const struct path_request *request = query->request;
	enum ted_protection protection = query->graph->gauges[arc->link].protection;

	if (!states_gauges(query, arc, query->needed_gauges))
		return false;
	for (size_t i = 0; i < request->ceiling_count; i++)
		if (ted_gauge_of(query->graph, arc, request->ceilings[i].gauge) >
		    request->ceilings[i].limit)
			return false;
	return protection >= request->least_protection &&
	       (!enforces_link_protection(request) ||
		(protection >= TED_SHARED) == request->prefers_protection);
}

/* What holds in each direction of a bidirectional path. */
static inline bool
passes_rare_tests(const struct query *query, const struct ted_arc *arc)
{
	if (query->needed_gauges >> TED_METRIC_DELAY & 1 &&
	    arc->metric[TED_METRIC_DELAY] == TED_UNSTATED)
		return false;
	if (is_banned(query, arc->link, &query->graph->links[arc->link].srlgs) ||
	    (query->reads_gauges && !has_right_gauges(query, arc)))
		return false;
	if (query->has_wide_masks)
		return matches_wide_masks(query->request, query->graph->links[arc->link].affinity);
	return !query->include_any || arc->affinity & query->include_any;
}

static bool
admits_reverse(const struct query *query, uint32_t link)
{
	return query->graph->gauges[link].reverse != TED_NONE &&
	       query_passes_common_tests(query, query_reverse(query, link)) &&
	       passes_rare_tests(query, query_reverse(query, link));
}

bool
query_admits_rare(const struct query *query, const struct ted_arc *arc)
{
	if (!passes_rare_tests(query, arc) || !states_gauges(query, arc, query->tie_gauges) ||
	    (query->needs_addresses && !ted_link_is_addressed(query->graph, arc->link)))
		return false;
	if (query->has_own_topology &&
	    (!query->weights || query->weights[arc->link] == TED_UNSTATED))
		return false;
	if (query->max_strain != QUERY_UNLIMITED &&
	    query_strain(query, query->request->bottleneck, arc->link) > query->max_strain)
		return false;
	if (query->max_fullness != QUERY_UNLIMITED &&
	    query_strain(query, PATH_MOST_RESIDUAL, arc->link) > query->max_fullness)
		return false;
	return !query->request->is_bidirectional || admits_reverse(query, arc->link);
}
