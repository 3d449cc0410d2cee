/* Lays out the nodes, with their ports and the index of their addresses. */
#include <string.h>

#include "ted/draft/draft.h"
#include "ted/labels.h"

typedef VEC(struct ted_address) address_list;

static void
keep_first_of_family(struct addr pair[2], const struct addr *addr)
{
	struct addr *slot = &pair[addr->family == ADDR_IPV6];

	if (slot->family == ADDR_NONE && !addr_is_unspecified(addr))
		*slot = *addr;
}

static struct ted_port
port_of(const struct ted_port_facts *facts, uint32_t position)
{
	struct ted_interface interface = {
		.has_number = facts->te_number.is_stated,
		.number = (uint32_t)facts->te_number.value,
		.port = position,
	};

	if (!addr_is_unspecified(&facts->te_address))
		interface.te_family = facts->te_address.family;
	keep_first_of_family(interface.addr, &facts->te_address);
	for (size_t i = 0; i < facts->address_count; i++)
		keep_first_of_family(interface.addr, &facts->addresses[i]);
	return (struct ted_port){ facts->id, interface, facts->state, facts->detail };
}

static const char *
name_of(const struct ted_node_facts *facts)
{
	if (facts->name && *facts->name)
		return facts->name;
	return facts->igp_name && *facts->igp_name ? facts->igp_name : facts->id;
}

static bool
fill_node(struct ted_builder *builder, const struct draft_node *draft)
{
	const struct ted_node_facts *facts = &draft->facts;
	struct ted_port *ports =
		arena_alloc(&builder->graph->arena, facts->port_count, sizeof(*ports));

	for (uint32_t i = 0; ports && i < facts->port_count; i++)
		ports[i] = port_of(&draft->ports[i].facts, i);
	builder->laid_nodes[draft->index] = (struct ted_node){
		.id = facts->id,
		.name = name_of(facts),
		.network = draft->origin->network,
		.origin = draft->origin->index,
		.srgb = facts->srgb.ranges ? facts->srgb : draft->origin->facts.srgb,
		.srlb = facts->srlb,
		.msd = draft_msd(facts->msd),
		.state = (uint8_t)facts->state,
		.ports = ports,
		.port_count = (uint32_t)facts->port_count,
		.detail = facts->detail,
	};
	return ports != NULL;
}

/* The addresses of one node.  Failure is sticky. */
struct listing {
	address_list *addresses;
	struct ted_node *node;
	uint32_t index;
	bool failed;
};

/* Callers go through the roles in their order. */
static void
list_address(struct listing *listing, const struct addr *addr, enum ted_address_role role)
{
	if (addr_is_unspecified(addr))
		return;
	if (role <= TED_ADDRESS_ROUTER_ID)
		keep_first_of_family(listing->node->router_id, addr);
	listing->failed |= !vec_push(listing->addresses,
				     (struct ted_address){ *addr, (uint8_t)role, listing->index });
}

static void
list_port(struct listing *listing, const struct ted_port_facts *port)
{
	list_address(listing, &port->te_address, TED_ADDRESS_INTERFACE);
	for (size_t i = 0; i < port->address_count; i++)
		if (!addr_equal(&port->addresses[i], &port->te_address))
			list_address(listing, &port->addresses[i], TED_ADDRESS_INTERFACE);
}

static bool
is_new_host(const struct ted_prefix_facts *prefixes, size_t index)
{
	const struct prefix *prefix = &prefixes[index].prefix;

	return prefix_is_host(prefix) &&
	       (index == 0 || memcmp(&prefixes[index - 1].prefix, prefix, sizeof(*prefix)) != 0);
}

static bool
list_node(address_list *addresses, const struct draft_node *draft, struct ted_node *node)
{
	struct listing listing = { addresses, node, draft->index, false };
	const struct ted_node_facts *facts = &draft->facts;

	list_address(&listing, &facts->te_node_id, TED_ADDRESS_TE_NODE_ID);
	for (size_t i = 0; i < facts->router_id_count; i++)
		list_address(&listing, &facts->router_ids[i], TED_ADDRESS_ROUTER_ID);
	for (size_t i = 0; i < facts->prefix_count; i++)
		if (is_new_host(facts->prefixes, i))
			list_address(&listing, &facts->prefixes[i].prefix.addr,
				     TED_ADDRESS_HOST_PREFIX);
	for (size_t i = 0; i < facts->port_count; i++)
		list_port(&listing, &draft->ports[i].facts);
	for (size_t i = 0; i < facts->detail->signalling_address_count; i++)
		list_address(&listing, &facts->detail->signalling_addresses[i],
			     TED_ADDRESS_INTERFACE);
	return !listing.failed;
}

static int
compare_addresses(const void *a, const void *b, void *nodes)
{
	const struct ted_address *x = a, *y = b;
	uint32_t x_network = ((const struct ted_node *)nodes)[x->node].network;
	uint32_t y_network = ((const struct ted_node *)nodes)[y->node].network;
	int order = addr_compare(&x->addr, &y->addr);

	if (order != 0 || x_network != y_network)
		return order ? order : COMPARE(x_network, y_network);
	return x->role != y->role ? COMPARE(x->role, y->role) : COMPARE(x->node, y->node);
}

static bool
index_addresses(struct ted_builder *builder, const address_list *addresses)
{
	struct ted_graph *graph = builder->graph;
	size_t count = addresses->count;
	struct ted_address *all = arena_copy(&graph->arena, addresses->items, count, sizeof(*all));

	if (!all)
		return false;
	qsort_r(all, count, sizeof(*all), compare_addresses, builder->laid_nodes);
	graph->addresses = all;
	graph->address_count = count;
	for (size_t i = 1; i < count; i++) {
		const struct ted_node *one = &graph->nodes[all[i - 1].node];
		const struct ted_node *other = &graph->nodes[all[i].node];

		if (all[i].role <= TED_ADDRESS_ROUTER_ID && all[i].role == all[i - 1].role &&
		    one != other && one->network == other->network &&
		    addr_equal(&all[i].addr, &all[i - 1].addr))
			draft_warn(builder, builder->nodes.items[all[i].node]->facts.place,
				   "nodes %s and %s both have the id %s", one->id, other->id,
				   addr_text(&all[i].addr).s);
	}
	return true;
}

static bool
is_shared(const struct ted_graph *graph, const struct ted_address *one, size_t other_index)
{
	const struct ted_address *other =
		other_index < graph->address_count ? &graph->addresses[other_index] : NULL;

	return other && other->node != one->node && addr_equal(&other->addr, &one->addr) &&
	       graph->nodes[other->node].network == graph->nodes[one->node].network;
}

/* For want of an id, a host prefix names its node in an ERO, unless it is anycast. */
static void
name_by_host_prefixes(struct ted_builder *builder)
{
	const struct ted_graph *graph = builder->graph;

	for (size_t i = 0; i < graph->address_count; i++) {
		const struct ted_address *address = &graph->addresses[i];

		if (address->role == TED_ADDRESS_HOST_PREFIX &&
		    !(i && is_shared(graph, address, i - 1)) && !is_shared(graph, address, i + 1))
			keep_first_of_family(builder->laid_nodes[address->node].router_id,
					     &address->addr);
	}
}

bool
draft_lay_out_nodes(struct ted_builder *builder)
{
	struct ted_graph *graph = builder->graph;
	struct ted_node *nodes = arena_alloc(&graph->arena, builder->nodes.count, sizeof(*nodes));
	address_list addresses = { 0 };
	bool ok = nodes != NULL;

	graph->nodes = builder->laid_nodes = nodes;
	graph->node_count = (uint32_t)builder->nodes.count;
	for (uint32_t i = 0; ok && i < graph->node_count; i++)
		ok = fill_node(builder, builder->nodes.items[i]) &&
		     list_node(&addresses, builder->nodes.items[i], &nodes[i]);
	graph->smallest_srgb = UINT32_MAX;
	for (uint32_t i = 0; ok && i < graph->node_count; i++)
		graph->smallest_srgb = MIN(graph->smallest_srgb, ted_block_size(&nodes[i].srgb));
	ok = ok && index_addresses(builder, &addresses);
	vec_free(&addresses);
	if (ok)
		name_by_host_prefixes(builder);
	return ok;
}
