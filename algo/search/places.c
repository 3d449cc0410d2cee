/* Finds the nodes, links and SRLGs that a request names, and notes them for the searches. */
#include <string.h>

#include "algo/search/query.h"

static bool
name_link(const struct ted_graph *graph, enum path_place_kind kind, uint32_t link,
	  struct named *out)
{
	struct ted_numbers srlgs = graph->links[link].srlgs;

	if (kind != PATH_SRLGS_OF_LINK)
		return vec_push(&out->links, link);
	for (uint32_t i = 0; i < srlgs.count; i++)
		if (!vec_push(&out->srlgs, srlgs.items[i]))
			return false;
	return true;
}

static bool
names_interface(const struct ted_graph *graph, const struct path_place *place,
		const struct ted_interface *interface, const struct ted_address *found)
{
	if (place->port)
		return interface->port != TED_NONE &&
		       strcmp(graph->nodes[found->node].ports[interface->port].id, place->port) ==
			       0;
	if (place->is_unnumbered)
		return interface->has_number && interface->number == place->number;
	/* RFC 5521 section 2.1.1: the SRLGs of whatever resource the address names. */
	if (place->kind == PATH_SRLGS_OF_LINK && found->role != TED_ADDRESS_INTERFACE)
		return true;
	return addr_equal(&found->addr, &interface->addr[0]) ||
	       addr_equal(&found->addr, &interface->addr[1]);
}

static bool
name_at_address(const struct ted_graph *graph, const struct path_place *place,
		const struct ted_address *found, struct named *out)
{
	bool ok = true;

	if (place->kind == PATH_NODE)
		return vec_push(&out->nodes, found->node);
	ted_each_arc(arc, graph, TED_FORWARD, found->node)
		if (place->way != PATH_INCOMING &&
		    names_interface(graph, place, &graph->links[arc->link].local, found))
			ok &= name_link(graph, place->kind, arc->link, out);
	ted_each_arc(arc, graph, TED_BACKWARD, found->node)
		if (place->way != PATH_OUTGOING &&
		    names_interface(graph, place, &graph->links[arc->link].remote, found))
			ok &= name_link(graph, place->kind, arc->link, out);
	return ok;
}

static bool
name_by_text(const struct ted_graph *graph, uint32_t network, const struct path_place *place,
	     struct named *out)
{
	bool is_router = place->kind == PATH_NODE || path_place_is_at_router(place);
	uint32_t link = is_router ? TED_NONE : ted_link_by_id(graph, network, place->name);
	struct ted_address router = { .role = TED_ADDRESS_ROUTER_ID };

	if (link != TED_NONE)
		return name_link(graph, place->kind, link, out);
	if (place->kind == PATH_LINK && !is_router)
		return true;
	router.node = ted_node_by_text(graph, network, place->name);
	return router.node >= TED_AMBIGUOUS || name_at_address(graph, place, &router, out);
}

static bool
find_named(const struct query *query, struct path_place place, struct named *out)
{
	const struct ted_graph *graph = query->graph;
	uint32_t network = graph->nodes[query->ends.source].network;
	const struct ted_address *address;
	size_t count;

	out->nodes.count = out->links.count = out->srlgs.count = 0;
	place.kind = path_place_kind(graph, network, &place);
	if (place.kind == PATH_SRLG)
		return vec_push(&out->srlgs, place.number);
	if (place.name)
		return name_by_text(graph, network, &place, out);
	for (address = ted_addresses_in(graph, &place.prefix, &count); count; address++, count--)
		if (graph->nodes[address->node].network == network &&
		    !name_at_address(graph, &place, address, out))
			return false;
	return true;
}

static bool
add_links_at_nodes(const struct ted_graph *graph, enum ted_direction side, struct named *named)
{
	vec_each(node, &named->nodes)
		ted_each_arc(arc, graph, side, *node)
			if (!vec_push(&named->links, arc->link))
				return false;
	return true;
}

/* A path touches a node by any link that starts or ends there. */
static bool
add_links_around_nodes(const struct ted_graph *graph, struct named *named)
{
	return add_links_at_nodes(graph, TED_FORWARD, named) &&
	       add_links_at_nodes(graph, TED_BACKWARD, named);
}

static bool
add_if_at_risk(uint32_t resource, struct ted_numbers srlgs, struct named *named)
{
	for (uint32_t i = 0; i < srlgs.count; i++)
		if (bsearch(&srlgs.items[i], named->srlgs.items, named->srlgs.count,
			    sizeof(uint32_t), compare_u32))
			return vec_push(&named->links, resource);
	return true;
}

/* Adds the links and turns of the SRLGs, which takes a look at all there are. */
static bool
add_members_of_srlgs(const struct ted_graph *graph, struct named *named)
{
	bool ok = true;

	if (named->srlgs.count == 0)
		return true;
	vec_sort(&named->srlgs, compare_u32);
	for (uint32_t i = 0; ok && i < graph->link_count; i++)
		ok = add_if_at_risk(i, graph->links[i].srlgs, named);
	for (uint32_t i = 0; ok && i < graph->turn_count; i++)
		ok = add_if_at_risk(graph->turns[i].resource, graph->turns[i].srlgs, named);
	return ok;
}

static bool
mark_all(struct places *places, struct ted_numbers resources, enum mark_role role, size_t index)
{
	for (uint32_t i = 0; i < resources.count; i++)
		if (!vec_push(&places->marks,
			      (struct mark){ resources.items[i], (uint16_t)role, (uint16_t)index }))
			return false;
	return true;
}

static struct ted_numbers
named_links(const struct places *places)
{
	return (struct ted_numbers){ places->named.links.items,
				     (uint32_t)places->named.links.count };
}

static bool
mark_place(const struct query *query, struct places *places, const struct path_place *place,
	   enum mark_role role, size_t index)
{
	return find_named(query, *place, &places->named) &&
	       add_links_around_nodes(query->graph, &places->named) &&
	       add_members_of_srlgs(query->graph, &places->named) &&
	       mark_all(places, named_links(places), role, index);
}

static void
ban(uint64_t *banned, struct ted_numbers resources)
{
	for (uint32_t i = 0; i < resources.count; i++)
		banned[resources.items[i] / 64] |= (uint64_t)1 << resources.items[i] % 64;
}

uint64_t *
query_bans(struct query *query, struct places *places)
{
	size_t words = query->graph->resource_count / 64 + 1;

	if (!query->banned) {
		if (!vec_reserve(&places->banned, words))
			return NULL;
		memset(places->banned.items, 0, words * sizeof(uint64_t));
		query->banned = places->banned.items;
		query->has_rare_tests = true;
	}
	return places->banned.items;
}

static void
confine(const struct query *query, uint64_t *banned)
{
	struct ted_numbers links = query->extras.confined;
	uint32_t count = query->graph->link_count;

	memset(banned, 0xff, count / 64 * sizeof(*banned));
	banned[count / 64] = ((uint64_t)1 << count % 64) - 1;
	for (uint32_t i = 0; i < links.count; i++) {
		uint32_t link = links.items[i], back = query->graph->gauges[link].reverse;

		banned[link / 64] &= ~((uint64_t)1 << link % 64);
		if (query->request->is_bidirectional && back != TED_NONE)
			banned[back / 64] &= ~((uint64_t)1 << back % 64);
	}
}

static bool
exclude(const struct query *query, struct places *places, const struct path_exclusion *exclusion)
{
	size_t hops = query->request->include_count;

	if (exclusion->leg)
		return hops == 0 || exclusion->leg > hops + 1 ||
		       mark_place(query, places, &exclusion->place, MARK_EXCLUDED,
				  exclusion->leg - 1);
	if (!find_named(query, exclusion->place, &places->named) ||
	    !add_links_around_nodes(query->graph, &places->named))
		return false;
	ban(places->banned.items, named_links(places));
	vec_each(srlg, &places->named.srlgs)
		if (!vec_push(&places->srlgs, *srlg))
			return false;
	return true;
}

static bool
resolve_bans(struct query *query, struct places *places, const bool *is_waived)
{
	const struct path_request *request = query->request;
	const struct query_extras *extras = &query->extras;

	if (!request->exclusion_count && !extras->banned.count && !extras->confined.count)
		return true;
	if (!query_bans(query, places))
		return false;
	if (extras->confined.count)
		confine(query, places->banned.items);
	ban(places->banned.items, extras->banned);
	for (size_t i = 0; i < request->exclusion_count; i++)
		if (!(is_waived && is_waived[i]) &&
		    !exclude(query, places, &request->exclusions[i]))
			return false;
	vec_sort(&places->srlgs, compare_u32);
	return true;
}

/* Whether one of the links can meet the hop before too, whose marks are the latest. */
static bool
may_meet_both(const struct places *places, uint32_t hop, struct ted_numbers links)
{
	for (size_t i = places->marks.count; i-- > 0 &&
					     places->marks.items[i].role <= MARK_ARRIVES &&
					     places->marks.items[i].index + 1U == hop;)
		for (uint32_t j = 0; j < links.count; j++)
			if (places->marks.items[i].resource == links.items[j])
				return true;
	return false;
}

/* A node that all of the hop's links touch, no earlier than the hop before is met; or TED_NONE. */
static uint32_t
waypoint_of(const struct ted_graph *graph, const struct places *places, uint32_t hop)
{
	struct ted_numbers links = named_links(places);
	uint32_t node = links.count ? graph->links[links.items[0]].destination : TED_NONE;
	bool may_leave_it = false;

	for (uint32_t i = 1; i < links.count; i++) {
		if (graph->links[links.items[i]].destination == node)
			continue;
		if (graph->links[links.items[i]].source != node)
			return TED_NONE;
		may_leave_it = true;
	}
	return may_leave_it && may_meet_both(places, hop, links) ? TED_NONE : node;
}

static bool
resolve_hop(const struct query *query, struct places *places, uint32_t hop)
{
	struct named *named = &places->named;

	if (!find_named(query, query->request->includes[hop].place, named))
		return false;
	if (named->nodes.count + named->links.count == 0)
		places->unknown_hop = MIN(places->unknown_hop, hop);
	vec_each(node, &named->nodes)
		places->first_leg += places->first_leg == hop && *node == query->ends.source;
	return add_links_at_nodes(query->graph, TED_BACKWARD, named) &&
	       vec_push(&places->waypoints, waypoint_of(query->graph, places, hop)) &&
	       mark_all(places, named_links(places),
			named->nodes.count ? MARK_ARRIVES : MARK_CROSSES, hop);
}

static bool
resolve_detour(const struct ted_graph *graph, const struct path_detour *detour,
	       struct places *places)
{
	struct named *named = &places->named;

	named->nodes.count = named->links.count = 0;
	for (uint32_t i = 0; i < detour->prefix.count; i++) {
		uint32_t node = graph->links[detour->prefix.items[i]].destination;

		if (!graph->nodes[node].matrix && !vec_push(&named->nodes, node))
			return false;
	}
	return add_links_at_nodes(graph, TED_BACKWARD, named) &&
	       mark_all(places, named_links(places), MARK_BEHIND, 0) &&
	       mark_all(places, detour->prefix, MARK_BEHIND, 0) &&
	       mark_all(places, detour->barred, MARK_BARRED, 0);
}

static bool
resolve_marks(const struct query *query, struct places *places)
{
	const struct path_request *request = query->request;
	bool ok =
		!query->extras.detour || resolve_detour(query->graph, query->extras.detour, places);

	for (uint32_t hop = 0; ok && hop < request->include_count; hop++)
		ok = resolve_hop(query, places, hop);
	for (size_t i = 0; ok && i < request->wish_count; i++)
		ok = mark_place(query, places, &request->wishes[i].place, MARK_WISHED, i);
	return ok;
}

bool
query_resolve(struct query *query, struct places *places, const bool *is_waived)
{
	places->srlgs.count = places->marks.count = places->waypoints.count = 0;
	places->first_leg = 0;
	places->unknown_hop = TED_NONE;
	query->places = places;
	query->banned = NULL;
	if (!resolve_bans(query, places, is_waived) || !resolve_marks(query, places))
		return false;
	/* A mark begins with its resource. */
	vec_sort(&places->marks, compare_u32);
	query_update(query);
	return true;
}

void
places_free(struct places *places)
{
	vec_free(&places->banned);
	vec_free(&places->srlgs);
	vec_free(&places->marks);
	vec_free(&places->waypoints);
	vec_free(&places->named.nodes);
	vec_free(&places->named.links);
	vec_free(&places->named.srlgs);
}
