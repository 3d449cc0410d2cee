#include "algo/search/query.h"

#include <string.h>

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

void
query_enforce(struct query *query, unsigned constraints)
{
	const struct path_request *request = query->request;
	bool has_masks = constraints & PATH_AFFINITIES;

	query->constraints = constraints;
	query->exclude_any = has_masks ? word_of(request->exclude_any, 0) : 0;
	query->include_any = has_masks ? word_of(request->include_any, 0) : 0;
	query->include_all = has_masks ? word_of(request->include_all, 0) : 0;
	query->has_wide_masks = has_masks && mask_width(request) > 1;
	query->bandwidth = constraints & PATH_BANDWIDTH ? request->bandwidth : 0;
	query->needs_delay =
		query->objective == TED_METRIC_DELAY || query_is_bounded(query, TED_METRIC_DELAY);
	query->needs_addresses = request->needs_route && request->setup == PATH_RSVP_TE &&
				 query->graph->unaddressed_link_count;
	query->has_rare_tests = query->needs_addresses || query->include_any ||
				query->has_wide_masks || query->needs_delay ||
				constraints & PATH_EXCLUSIONS;
}

void
query_init(struct query *query, const struct ted_snapshot *snapshot,
	   const struct path_request *request, struct path_ends ends)
{
	*query = (struct query){
		.snapshot = snapshot,
		.graph = snapshot->graph,
		.request = request,
		.ends = ends,
		.objective = request->objective,
		.max_segments = request->max_segments.is_set
					? (uint32_t)MIN(request->max_segments.limit, UINT32_MAX)
					: UINT32_MAX,
		.offer = snapshot->graph->offer[request->priority],
	};
	query_enforce(query, path_constraints_of(request));
}

uint64_t
query_credit(const struct query *query, uint32_t resource)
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

static bool
has_excluded_srlg(const struct exclusions *exclusions, const struct ted_numbers *srlgs)
{
	for (uint32_t i = 0; exclusions->srlgs.count && i < srlgs->count; i++)
		if (bsearch(&srlgs->items[i], exclusions->srlgs.items, exclusions->srlgs.count,
			    sizeof(uint32_t), compare_u32))
			return true;
	return false;
}

static bool
is_excluded(const struct query *query, uint32_t link)
{
	return query->exclusions->links.items[link / 64] >> link % 64 & 1 ||
	       has_excluded_srlg(query->exclusions, &query->graph->links[link].srlgs);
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
	if (query->constraints & PATH_EXCLUSIONS &&
	    has_excluded_srlg(query->exclusions, &turn->srlgs))
		return false;
	return !(query->constraints & PATH_AFFINITIES) || !turn->has_affinity ||
	       matches_wide_masks(query->request, turn->affinity);
}

bool
query_admits_rare(const struct query *query, const struct ted_arc *arc)
{
	if (query->needs_delay && arc->metric[TED_METRIC_DELAY] == TED_UNSTATED)
		return false;
	if (query->needs_addresses && !ted_link_is_addressed(query->graph, arc->link))
		return false;
	if (query->constraints & PATH_EXCLUSIONS && is_excluded(query, arc->link))
		return false;
	if (query->has_wide_masks)
		return matches_wide_masks(query->request, query->graph->links[arc->link].affinity);
	return !query->include_any || arc->affinity & query->include_any;
}

static bool
exclude_link(const struct ted_graph *graph, const struct path_exclusion *exclusion, uint32_t link,
	     struct exclusions *out)
{
	struct ted_numbers srlgs = graph->links[link].srlgs;

	if (exclusion->place.kind != PATH_SRLGS_OF_LINK) {
		out->links.items[link / 64] |= (uint64_t)1 << link % 64;
		return true;
	}
	for (uint32_t i = 0; i < srlgs.count; i++)
		if (!vec_push(&out->srlgs, srlgs.items[i]))
			return false;
	return true;
}

static bool
names_interface(const struct path_exclusion *exclusion, const struct ted_interface *interface,
		const struct ted_address *found)
{
	if (exclusion->place.kind == PATH_NODE)
		return true;
	if (exclusion->place.is_unnumbered)
		return interface->has_number && interface->number == exclusion->place.number;
	/* RFC 5521 section 2.1.1: the SRLGs of whatever resource the address names. */
	if (exclusion->place.kind == PATH_SRLGS_OF_LINK && found->role != TED_ADDRESS_INTERFACE)
		return true;
	return addr_equal(&found->addr, &interface->addr[0]) ||
	       addr_equal(&found->addr, &interface->addr[1]);
}

/* `found` is the address by which the node was reached, if any. */
static bool
exclude_at_node(const struct ted_graph *graph, const struct path_exclusion *exclusion,
		uint32_t node, const struct ted_address *found, struct exclusions *out)
{
	bool ok = true;

	ted_each_arc(arc, graph, TED_FORWARD, node)
		if (names_interface(exclusion, &graph->links[arc->link].local, found))
			ok &= exclude_link(graph, exclusion, arc->link, out);
	ted_each_arc(arc, graph, TED_BACKWARD, node)
		if (names_interface(exclusion, &graph->links[arc->link].remote, found))
			ok &= exclude_link(graph, exclusion, arc->link, out);
	return ok;
}

static bool
add_exclusion(const struct query *query, const struct path_exclusion *exclusion,
	      struct exclusions *out)
{
	const struct ted_graph *graph = query->graph;
	uint32_t network = graph->nodes[query->ends.source].network, found;
	const struct ted_address *address;
	size_t count;

	if (exclusion->place.kind == PATH_SRLG)
		return vec_push(&out->srlgs, exclusion->place.number);
	if (exclusion->place.name && exclusion->place.kind == PATH_NODE) {
		found = ted_node_by_text(graph, network, exclusion->place.name);
		return found >= TED_AMBIGUOUS ||
		       exclude_at_node(graph, exclusion, found, NULL, out);
	}
	if (exclusion->place.name) {
		found = ted_link_by_id(graph, network, exclusion->place.name);
		return found == TED_NONE || exclude_link(graph, exclusion, found, out);
	}
	for (address = ted_addresses_in(graph, &exclusion->place.prefix, &count); count;
	     address++, count--)
		if (graph->nodes[address->node].network == network &&
		    !exclude_at_node(graph, exclusion, address->node, address, out))
			return false;
	return true;
}

bool
query_exclude(struct query *query, struct exclusions *exclusions, const bool *is_waived)
{
	const struct path_request *request = query->request;
	size_t words = query->graph->link_count / 64 + 1;

	if (!vec_reserve(&exclusions->links, words))
		return false;
	memset(exclusions->links.items, 0, words * sizeof(uint64_t));
	exclusions->srlgs.count = 0;
	for (size_t i = 0; i < request->exclusion_count; i++)
		if (!is_waived[i] && !add_exclusion(query, &request->exclusions[i], exclusions))
			return false;
	vec_sort(&exclusions->srlgs, compare_u32);
	query->exclusions = exclusions;
	return true;
}
