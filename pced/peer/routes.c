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
hop_from_nai(const struct pcep_segment *segment)
{
	if (segment->nai_type == PCEP_NAI_IPV4_NODE || segment->nai_type == PCEP_NAI_IPV6_NODE)
		return address_hop(&segment->local, true);
	if (segment->nai_type == PCEP_NAI_UNNUMBERED)
		return (struct path_hop){ .kind = PATH_HOP_UNNUMBERED,
					  .addr = segment->remote,
					  .number = segment->remote_interface };
	return address_hop(&segment->remote, false);
}

static struct path_hop
hop_from_segment(const struct pcep_segment *segment)
{
	if (segment->flags & PCEP_SR_NO_SID)
		return hop_from_nai(segment);
	return (struct path_hop){
		.kind = segment->flags & PCEP_SR_LABEL ? PATH_HOP_LABEL : PATH_HOP_INDEX,
		.number = segment->sid,
	};
}

static struct path_hop
hop_from_srv6(const struct pcep_segment *segment)
{
	const struct pcep_sid_structure *parts = &segment->structure;

	if (segment->flags & PCEP_SRV6_NO_SID)
		return hop_from_nai(segment);
	return (struct path_hop){
		.kind = PATH_HOP_SRV6,
		.addr = segment->srv6_sid,
		.behaviour = segment->behavior,
		.structure = { parts->block, parts->node, parts->function, parts->argument },
	};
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
	if (!subobject->is_raw && subobject->type == PCEP_SUB_SRV6)
		return hop_from_srv6(&subobject->sr);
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

static void
name_adjacency(struct pcep_segment *segment, const struct ted_graph *graph, uint32_t id,
	       enum addr_family family)
{
	const struct ted_link *link = &graph->links[id];
	const struct addr *local = ted_pick_address(link->local.addr, family);
	const struct addr *remote = ted_pick_address(link->remote.addr, family);
	const struct addr *near = &graph->nodes[link->source].router_id[0];
	const struct addr *far = &graph->nodes[link->destination].router_id[0];

	if (local->family != ADDR_NONE && local->family == remote->family) {
		segment->local = *local;
		segment->remote = *remote;
	} else if (link->local.has_number && link->remote.has_number && near->family != ADDR_NONE &&
		   far->family != ADDR_NONE) {
		segment->nai_type = PCEP_NAI_UNNUMBERED;
		segment->local = *near;
		segment->remote = *far;
		segment->local_interface = link->local.number;
		segment->remote_interface = link->remote.number;
	}
}

static struct pcep_segment
segment_of(const struct ted_graph *graph, const struct path_hop *hop, const struct path_step *step,
	   enum addr_family family)
{
	struct pcep_segment segment = { 0 };

	if (step->sid)
		segment.local = step->sid->addr;
	else
		name_adjacency(&segment, graph, step->link,
			       hop->kind == PATH_HOP_SRV6 ? ADDR_IPV6 : family);
	if (hop->kind != PATH_HOP_SRV6) {
		segment.sid = hop->number;
		return segment;
	}
	/* SRv6 has no NAI for IPv4 (RFC 9603 section 4.3.2), nor for several micro-SIDs. */
	if (hop->packed || segment.local.family != ADDR_IPV6)
		segment = (struct pcep_segment){ 0 };
	segment.srv6_sid = hop->addr;
	segment.behavior = hop->behaviour;
	segment.structure =
		(struct pcep_sid_structure){ hop->structure.block, hop->structure.node,
					     hop->structure.function, hop->structure.argument };
	return segment;
}

static void
put_route(struct pcep_builder *b, const struct ted_graph *graph, const struct path_result *result,
	  enum addr_family family, bool with_algorithms)
{
	const struct path_step *step = result->steps.items;

	pcep_put_route(b, PCEP_OBJ_ERO);
	vec_each(hop, &result->hops) {
		if (hop->kind == PATH_HOP_ADDRESS) {
			pcep_put_address(b, &hop->addr);
		} else if (hop->kind == PATH_HOP_UNNUMBERED) {
			pcep_put_unnumbered(b, &hop->addr, hop->number);
		} else {
			struct pcep_segment segment = segment_of(graph, hop, step, family);

			if (with_algorithms && hop->has_algorithm) {
				segment.flags |= PCEP_SR_ALGORITHM;
				segment.algorithm = hop->algorithm;
			}
			pcep_put_segment(b, &segment);
		}
		step += 1 + hop->packed;
	}
}

void
route_put_computed(struct pcep_builder *b, const struct ted_graph *graph,
		   const struct path_result *result, enum addr_family family)
{
	put_route(b, graph, result, family, false);
}

void
route_put_with_algorithms(struct pcep_builder *b, const struct ted_graph *graph,
			  const struct path_result *result, enum addr_family family)
{
	put_route(b, graph, result, family, true);
}
