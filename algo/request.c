#include "algo/request.h"

#include <inttypes.h>

#include "ted/detail.h"

static bool
has_bits(struct ted_numbers mask)
{
	for (uint32_t i = 0; i < mask.count; i++)
		if (mask.items[i])
			return true;
	return false;
}

static bool
has_includes(const struct path_request *request)
{
	for (size_t i = 0; i < request->wish_count; i++)
		if (request->wishes[i].kind == PATH_MUST_PASS)
			return true;
	return request->include_count > 0;
}

static unsigned
segment_constraints_of(const struct path_request *request)
{
	unsigned constraints = PATH_SIDS;

	if (request->setup == PATH_RSVP_TE)
		return 0;
	if (!request->ignores_msd || request->max_segments.is_set)
		constraints |= PATH_DEPTH;
	if (request->algorithm.is_set && !request->algorithm.is_preferred)
		constraints |= PATH_ALGORITHM;
	return constraints;
}

unsigned
path_constraints_of(const struct path_request *request)
{
	unsigned constraints = segment_constraints_of(request);

	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		if (request->bounds[metric].is_set)
			constraints |= PATH_BOUND(metric);
	for (size_t i = 0; i < request->ceiling_count; i++)
		constraints |= PATH_CEILING(request->ceilings[i].gauge);
	if (request->bandwidth)
		constraints |= PATH_BANDWIDTH;
	if (has_bits(request->exclude_any) || has_bits(request->include_any) ||
	    has_bits(request->include_all))
		constraints |= PATH_AFFINITIES;
	if (request->exclusion_count)
		constraints |= PATH_EXCLUSIONS;
	if (has_includes(request))
		constraints |= PATH_INCLUDES;
	if (request->least_protection)
		constraints |= PATH_LINK_PROTECTION;
	if (request->enforces_protection)
		constraints |= PATH_ENFORCED_PROTECTION;
	if (request->is_bidirectional)
		constraints |= PATH_BOTH_WAYS;
	return constraints;
}

unsigned
path_gauges_needed(const struct path_request *request)
{
	unsigned weighted = 0, gauges = 0;

	for (unsigned metric = 0; metric < TED_METRICS; metric++) {
		weighted |= (unsigned)(request->weights[metric] > 0) << metric;
		gauges |= (unsigned)request->bounds[metric].is_set << metric;
	}
	gauges |= weighted ? weighted : 1U << request->objective;
	for (size_t i = 0; i < request->ceiling_count; i++)
		gauges |= 1U << request->ceilings[i].gauge;
	if (request->bottleneck == PATH_LEAST_UTILISATION)
		gauges |= 1U << TED_GAUGE_UTILISATION;
	if (request->bottleneck == PATH_LEAST_RESERVED_UTILISATION)
		gauges |= 1U << TED_GAUGE_RESERVED_UTILISATION;
	/* Every link has the metrics before the delay. */
	return gauges & ~0U << TED_METRIC_DELAY;
}

bool
path_reads_ledger(const struct path_request *request)
{
	return request->bandwidth || request->bottleneck == PATH_LEAST_LOAD ||
	       request->bottleneck == PATH_MOST_RESIDUAL || request->tie_breaker == PATH_MIN_FILL ||
	       request->tie_breaker == PATH_MAX_FILL;
}

uint64_t
path_msd(const struct ted_graph *graph, const struct path_request *request, uint32_t source)
{
	bool is_srv6 = request->setup == PATH_SRV6;
	uint64_t msd =
		is_srv6 ? ted_srv6_msd(graph, source, TED_MAX_H_ENCAPS) : graph->nodes[source].msd;

	if (msd == TED_NO_MSD && request->session_msd.is_set)
		msd = request->session_msd.limit;
	/* One SRv6 SID needs no routing header (RFC 9352 section 4.3). */
	return is_srv6 ? MAX(msd, 1) : msd;
}

enum ted_metric
path_objective_of(const struct ted_graph *graph, const struct path_request *request,
		  uint32_t source)
{
	const struct path_algorithm *algorithm = &request->algorithm;
	const struct ted_definition *definition = NULL;

	if (request->setup != PATH_RSVP_TE && algorithm->is_set && algorithm->sets_objective)
		definition =
			ted_definition_of(graph, graph->nodes[source].origin, algorithm->number);
	return definition ? definition->metric : request->objective;
}

static uint32_t
find_end(const struct ted_graph *graph, uint32_t network, const struct path_end *end)
{
	return end->name ? ted_node_by_text(graph, network, end->name)
			 : ted_node_by_address(graph, network, &end->addr);
}

static enum path_failure
unknown_end(enum path_failure failure, const struct path_end *end, bool is_ambiguous,
	    struct error *why)
{
	struct addr_text address = addr_text(&end->addr);

	error_set(why, "%s: %s has the %s %s", path_failure_info(failure)->words,
		  is_ambiguous ? "more than one node" : "no node",
		  end->name ? "id, name or address" : "address", end->name ? end->name : address.s);
	return failure;
}

static enum path_failure
no_topology(const struct path_request *request, struct error *why)
{
	if (request->network)
		error_set(why, "no topology: none of the loaded networks is called %s",
			  request->network);
	else
		error_set(why, "no topology: no nodes are loaded");
	return PATH_NO_TOPOLOGY;
}

/* All links of a node are of one layer, and so are those of a path. */
static bool
starts_in_layer(const struct ted_graph *graph, const struct path_request *request, uint32_t source)
{
	const uint32_t *first = &graph->first_arc[TED_FORWARD][source];

	return !request->layers || first[0] == first[1] ||
	       request->layers >> graph->links[first[0]].layer & 1;
}

enum path_failure
path_find_ends(const struct ted_graph *graph, const struct path_request *request,
	       struct path_ends *ends, struct error *why)
{
	/* The best that any network offers: a node, else TED_AMBIGUOUS, else TED_NONE. */
	uint32_t source = TED_NONE, destination = TED_NONE;
	bool has_network = false, has_other_layer = false;

	for (uint32_t network = 0; network < graph->network_count; network++) {
		if (request->network &&
		    !ted_network_is_called(&graph->networks[network], request->network))
			continue;
		has_network = true;
		ends->source = find_end(graph, network, &request->source);
		ends->destination = find_end(graph, network, &request->destination);
		if (ends->source < TED_AMBIGUOUS && ends->destination < TED_AMBIGUOUS) {
			if (starts_in_layer(graph, request, ends->source))
				return PATH_OK;
			has_other_layer = true;
		}
		source = MIN(source, ends->source);
		destination = MIN(destination, ends->destination);
	}
	ends->source = source < TED_AMBIGUOUS ? source : TED_NONE;
	ends->destination = destination < TED_AMBIGUOUS ? destination : TED_NONE;
	if (!has_network || graph->node_count == 0)
		return no_topology(request, why);
	if (ends->source == TED_NONE)
		return unknown_end(PATH_SOURCE_UNKNOWN, &request->source, source == TED_AMBIGUOUS,
				   why);
	if (ends->destination == TED_NONE)
		return unknown_end(PATH_DESTINATION_UNKNOWN, &request->destination,
				   destination == TED_AMBIGUOUS, why);
	if (has_other_layer) {
		error_set(why, "no topology: the links of %s are of another switching capability",
			  graph->nodes[source].name);
		return PATH_NO_TOPOLOGY;
	}
	error_set(why, "%s is in network %s and %s is in network %s, and no link joins networks",
		  graph->nodes[source].name, graph->networks[graph->nodes[source].network].id,
		  graph->nodes[destination].name,
		  graph->networks[graph->nodes[destination].network].id);
	return PATH_NOT_FOUND;
}

enum path_place_kind
path_place_kind(const struct ted_graph *graph, uint32_t network, const struct path_place *place)
{
	const struct ted_address *address;
	struct prefix host = prefix_of_host(&place->prefix.addr);
	bool is_interface = false;
	size_t count;

	if (place->kind != PATH_NODE_OR_LINK)
		return place->kind;
	if (path_place_is_at_router(place))
		return PATH_LINK;
	if (place->name)
		return ted_node_by_text(graph, network, place->name) == TED_NONE ? PATH_LINK
										 : PATH_NODE;
	if (place->prefix.length != host.length)
		return PATH_NODE;
	for (address = ted_addresses_in(graph, &host, &count); count; address++, count--) {
		if (graph->nodes[address->node].network != network)
			continue;
		if (address->role != TED_ADDRESS_INTERFACE)
			return PATH_NODE;
		is_interface = true;
	}
	return is_interface ? PATH_LINK : PATH_NODE;
}

void
path_place_print(struct writer *out, const struct path_place *place)
{
	if (place->kind == PATH_SRLG)
		wr_printf(out, "SRLG %" PRIu32, place->number);
	else if (place->name)
		wr_printf(out, "%s", place->name);
	else if (place->prefix.length == prefix_of_host(&place->prefix.addr).length)
		wr_printf(out, "%s", addr_text(&place->prefix.addr).s);
	else
		wr_printf(out, "%s/%u", addr_text(&place->prefix.addr).s, place->prefix.length);
	if (place->port)
		wr_printf(out, "#%s", place->port);
	else if (place->is_unnumbered)
		wr_printf(out, "#%" PRIu32, place->number);
}
