#include "pced/peer/routes.h"

/* In an RRO: the address is the node's id, not an interface (RFC 4561 section 3). */
#define RRO_NODE_ID 0x20

static struct path_hop
address_hop(const struct addr *addr, bool is_loose)
{
	return (struct path_hop){ .kind = PATH_HOP_ADDRESS, .is_loose = is_loose, .addr = *addr };
}

/* Without a SID, the router resolves the NAI (RFC 8664 section 5.2.2). */
static struct path_hop
hop_from_segment(const struct pcep_segment *segment)
{
	if (!(segment->flags & PCEP_SR_NO_SID))
		return (struct path_hop){ .kind = segment->flags & PCEP_SR_LABEL ? PATH_HOP_LABEL
										 : PATH_HOP_INDEX,
					  .number = segment->sid };
	if (segment->nai_type == PCEP_NAI_IPV4_NODE || segment->nai_type == PCEP_NAI_IPV6_NODE)
		return address_hop(&segment->local, true);
	if (segment->nai_type == PCEP_NAI_UNNUMBERED)
		return (struct path_hop){ .kind = PATH_HOP_UNNUMBERED,
					  .addr = segment->remote,
					  .number = segment->remote_interface };
	return address_hop(&segment->remote, false);
}

static bool
is_address(const struct pcep_subobject *subobject)
{
	return !subobject->is_raw &&
	       (subobject->type == PCEP_SUB_IPV4 || subobject->type == PCEP_SUB_IPV6);
}

static bool
is_unnumbered(const struct pcep_subobject *subobject)
{
	return !subobject->is_raw && subobject->type == PCEP_SUB_UNNUMBERED;
}

static struct path_hop
hop_from_pcep(const struct pcep_subobject *subobject)
{
	if (is_address(subobject) && prefix_is_host(&subobject->prefix))
		return address_hop(&subobject->prefix.addr, subobject->is_loose);
	if (is_unnumbered(subobject))
		return (struct path_hop){ .kind = PATH_HOP_UNNUMBERED,
					  .is_loose = subobject->is_loose,
					  .addr = subobject->unnumbered.router_id,
					  .number = subobject->unnumbered.interface };
	if (!subobject->is_raw && subobject->type == PCEP_SUB_SR)
		return hop_from_segment(&subobject->sr);
	return (struct path_hop){ .kind = PATH_HOP_OPAQUE };
}

/* A label says nothing of the way, and a node's id less than the interface that follows it. */
static bool
is_redundant(const struct pcep_object *object, size_t index)
{
	const struct pcep_subobject *hop = &object->route.hops.items[index], *next = hop + 1;

	if (hop->type == PCEP_SUB_LABEL)
		return true;
	if (object->object_class != PCEP_OBJ_RRO || !is_address(hop) ||
	    !(hop->flags & RRO_NODE_ID) || index + 1 == object->route.hops.count)
		return false;
	return is_unnumbered(next) || (is_address(next) && !(next->flags & RRO_NODE_ID));
}

bool
route_from_pcep(const struct pcep_object *object, struct arena *arena, struct path_route *route)
{
	size_t count = object ? object->route.hops.count : 0;
	struct path_hop *hops = arena_alloc(arena, count, sizeof(*hops));

	*route = (struct path_route){ hops, 0 };
	for (size_t i = 0; hops && i < count; i++)
		if (!is_redundant(object, i))
			hops[route->count++] = hop_from_pcep(&object->route.hops.items[i]);
	return hops != NULL;
}

bool
exclusion_from_pcep(const struct pcep_subobject *subobject, struct path_exclusion *exclusion)
{
	static const enum path_place_kind kinds[] = {
		[PCEP_EXCLUDE_INTERFACE] = PATH_LINK,
		[PCEP_EXCLUDE_NODE] = PATH_NODE,
		[PCEP_EXCLUDE_SRLGS] = PATH_SRLGS_OF_LINK,
	};

	*exclusion = (struct path_exclusion){ .place.kind = PATH_SRLG,
					      .is_desired = subobject->is_desired };
	if (!subobject->is_raw && subobject->type == PCEP_SUB_SRLG) {
		exclusion->place.number = subobject->number;
		return true;
	}
	if (subobject->exclusion >= COUNT_OF(kinds))
		return false;
	exclusion->place.kind = kinds[subobject->exclusion];
	if (is_address(subobject)) {
		exclusion->place.prefix = subobject->prefix;
	} else if (is_unnumbered(subobject)) {
		exclusion->place.is_unnumbered = true;
		exclusion->place.prefix = prefix_of_host(&subobject->unnumbered.router_id);
		exclusion->place.number = subobject->unnumbered.interface;
	}
	return exclusion->place.prefix.addr.family != ADDR_NONE;
}

static void
put_adjacency(struct pcep_builder *b, const struct ted_graph *graph, const struct path_step *step,
	      enum addr_family family)
{
	const struct ted_link *link = &graph->links[step->link];
	const struct addr *local = ted_pick_address(link->local.addr, family);
	const struct addr *remote = ted_pick_address(link->remote.addr, family);
	struct pcep_segment unnumbered = {
		.nai_type = PCEP_NAI_UNNUMBERED,
		.flags = PCEP_SR_LABEL,
		.sid = step->label,
		.local = graph->nodes[link->source].router_id[0],
		.remote = graph->nodes[link->destination].router_id[0],
		.local_interface = link->local.number,
		.remote_interface = link->remote.number,
	};

	if (local->family != ADDR_NONE && local->family == remote->family)
		pcep_put_label(b, step->label, local, remote);
	else if (link->local.has_number && link->remote.has_number &&
		 unnumbered.local.family != ADDR_NONE && unnumbered.remote.family != ADDR_NONE)
		pcep_put_hop(b, &(struct pcep_subobject){ .type = PCEP_SUB_SR, .sr = unnumbered });
	else
		pcep_put_label(b, step->label, NULL, NULL);
}

void
route_put_computed(struct pcep_builder *b, const struct ted_graph *graph,
		   const struct path_result *result, enum addr_family family)
{
	pcep_put_route(b, PCEP_OBJ_ERO);
	for (size_t i = 0; i < result->hops.count; i++) {
		const struct path_hop *hop = &result->hops.items[i];
		const struct path_step *step = &result->steps.items[i];

		if (hop->kind == PATH_HOP_ADDRESS)
			pcep_put_address(b, &hop->addr);
		else if (hop->kind == PATH_HOP_UNNUMBERED)
			pcep_put_unnumbered(b, &hop->addr, hop->number);
		else if (step->sid)
			pcep_put_label(b, step->label, &step->sid->addr, NULL);
		else
			put_adjacency(b, graph, step, family);
	}
}
