#include "algo/route.h"

#include <assert.h>
#include <inttypes.h>

static_assert(sizeof(struct path_hop) == 11 + sizeof(struct addr), "a hop must have no padding");

static bool
hop_equal(const struct path_hop *a, const struct path_hop *b)
{
	return a->kind == b->kind && a->is_loose == b->is_loose && addr_equal(&a->addr, &b->addr) &&
	       (a->kind == PATH_HOP_SRV6 || a->number == b->number);
}

bool
path_route_equal(struct path_route a, struct path_route b)
{
	for (size_t i = 0; a.count == b.count && i < a.count; i++)
		if (!hop_equal(&a.hops[i], &b.hops[i]))
			return false;
	return a.count == b.count;
}

static bool
has_parallel(const struct ted_graph *graph, uint32_t link)
{
	ted_each_arc(arc, graph, TED_FORWARD, graph->links[link].source)
		if (arc->link != link && arc->node == graph->links[link].destination)
			return true;
	return false;
}

static bool
address_hop(const struct addr *addr, struct path_hop *hop)
{
	*hop = (struct path_hop){ .kind = PATH_HOP_ADDRESS, .addr = *addr };
	return addr->family != ADDR_NONE;
}

/* RFC 3477 section 4: the router id is always an IPv4 address. */
static bool
unnumbered_hop(const struct ted_node *node, const struct ted_interface *interface,
	       struct path_hop *hop)
{
	if (!interface->has_number || node->router_id[0].family != ADDR_IPV4)
		return false;
	*hop = (struct path_hop){ .kind = PATH_HOP_UNNUMBERED,
				  .addr = node->router_id[0],
				  .number = interface->number };
	return true;
}

bool
path_hop_for_link(const struct ted_graph *graph, uint32_t id, enum addr_family family,
		  struct path_hop *hop)
{
	const struct ted_link *link = &graph->links[id];
	const struct ted_node *far = &graph->nodes[link->destination];
	const struct addr *interface = ted_pick_address(link->remote.addr, family);

	if (link->remote.te_family != ADDR_NONE)
		return address_hop(interface, hop);
	if (unnumbered_hop(far, &link->remote, hop))
		return true;
	/* The far node's id would leave the choice among parallel links to the router. */
	if (has_parallel(graph, id) &&
	    (address_hop(interface, hop) ||
	     unnumbered_hop(&graph->nodes[link->source], &link->local, hop) ||
	     address_hop(ted_pick_address(link->local.addr, family), hop)))
		return true;
	return address_hop(ted_pick_address(far->router_id, family), hop) ||
	       address_hop(interface, hop);
}

void
path_hop_print(struct writer *out, const struct path_hop *hop)
{
	switch (hop->kind) {
	case PATH_HOP_ADDRESS:
	case PATH_HOP_SRV6:
		wr_printf(out, "%s", addr_text(&hop->addr).s);
		break;
	case PATH_HOP_UNNUMBERED:
		wr_printf(out, "%s#%" PRIu32, addr_text(&hop->addr).s, hop->number);
		break;
	case PATH_HOP_LABEL:
		wr_printf(out, "%" PRIu32, hop->number);
		break;
	case PATH_HOP_INDEX:
		wr_printf(out, "index %" PRIu32, hop->number);
		break;
	default:
		wr_printf(out, "?");
	}
}

void
path_links_print(struct writer *out, const struct ted_graph *graph, const uint32_t *links,
		 size_t count)
{
	uint32_t at;

	if (count == 0)
		return;
	at = graph->links[links[0]].source;
	wr_printf(out, "%s", graph->nodes[at].name);
	for (size_t i = 0; i < count; i++) {
		if (graph->links[links[i]].source != at)
			continue;
		at = graph->links[links[i]].destination;
		wr_printf(out, " > %s", graph->nodes[at].name);
	}
}
