/* Whether a link or a node is the place that a request names. */

#include <string.h>

#include "algo/check/verdict.h"

static bool
has_srlg(struct ted_numbers srlgs, uint32_t srlg)
{
	for (uint32_t i = 0; i < srlgs.count; i++)
		if (srlgs.items[i] == srlg)
			return true;
	return false;
}

bool
verdict_names_node(const struct ted_graph *graph, const struct path_place *place, uint32_t node)
{
	const struct ted_address *addresses;
	size_t count;

	if (place->name)
		return ted_node_by_text(graph, graph->nodes[node].network, place->name) == node;
	addresses = ted_addresses_in(graph, &place->prefix, &count);
	for (size_t i = 0; i < count; i++)
		if (addresses[i].node == node)
			return true;
	return false;
}

static bool
is_named_interface(const struct ted_graph *graph, const struct path_place *place, uint32_t node,
		   const struct ted_interface *interface)
{
	if (place->port)
		return interface->port != TED_NONE && verdict_names_node(graph, place, node) &&
		       strcmp(place->port, graph->nodes[node].ports[interface->port].id) == 0;
	if (place->is_unnumbered)
		return interface->has_number && interface->number == place->number &&
		       verdict_names_node(graph, place, node);
	return prefix_contains(&place->prefix, &interface->addr[0]) ||
	       prefix_contains(&place->prefix, &interface->addr[1]);
}

static bool
is_named_link(const struct ted_graph *graph, const struct path_place *place,
	      const struct ted_link *link)
{
	if (place->name && !path_place_is_at_router(place))
		return ted_link_by_id(graph, graph->nodes[link->source].network, place->name) ==
		       (uint32_t)(link - graph->links);
	return (place->way != PATH_INCOMING &&
		is_named_interface(graph, place, link->source, &link->local)) ||
	       (place->way != PATH_OUTGOING &&
		is_named_interface(graph, place, link->destination, &link->remote));
}

static bool
is_at_named_router(const struct ted_graph *graph, const struct path_place *place,
		   const struct ted_link *link)
{
	size_t count;
	const struct ted_address *addresses = ted_addresses_in(graph, &place->prefix, &count);

	if (path_place_is_at_router(place))
		return false;
	if (place->name)
		return ted_link_by_id(graph, graph->nodes[link->source].network, place->name) ==
			       TED_NONE &&
		       (verdict_names_node(graph, place, link->source) ||
			verdict_names_node(graph, place, link->destination));
	for (size_t i = 0; i < count; i++)
		if (addresses[i].role != TED_ADDRESS_INTERFACE &&
		    (addresses[i].node == link->source || addresses[i].node == link->destination))
			return true;
	return false;
}

bool
verdict_at_risk(const struct ted_graph *graph, uint32_t network, const struct path_place *place,
		struct ted_numbers srlgs)
{
	if (place->kind != PATH_SRLGS_OF_LINK)
		return place->kind == PATH_SRLG && has_srlg(srlgs, place->number);
	for (uint32_t i = 0; srlgs.count && i < graph->link_count; i++) {
		const struct ted_link *other = &graph->links[i];

		for (uint32_t s = 0; s < other->srlgs.count; s++)
			if (has_srlg(srlgs, other->srlgs.items[s]) &&
			    graph->nodes[other->source].network == network &&
			    (is_named_link(graph, place, other) ||
			     is_at_named_router(graph, place, other)))
				return true;
	}
	return false;
}

bool
verdict_touches(const struct ted_graph *graph, const struct path_place *place, uint32_t id)
{
	const struct ted_link *link = &graph->links[id];
	uint32_t network = graph->nodes[link->source].network;

	switch (path_place_kind(graph, network, place)) {
	case PATH_NODE:
		return verdict_names_node(graph, place, link->source) ||
		       verdict_names_node(graph, place, link->destination);
	case PATH_LINK:
		return is_named_link(graph, place, link);
	default:
		return verdict_at_risk(graph, network, place, link->srlgs);
	}
}
