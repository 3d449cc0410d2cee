#include "tests/sim/net.h"

#include <criterion/criterion.h>

#define FAR (UINT32_MAX / 2)

void
net_join(struct net *net, struct net_link link)
{
	cr_assert(net->link_count < NET_LINKS && MAX(link.from, link.to) < NET_NODES);
	net->node_count = MAX(net->node_count, MAX(link.from, link.to) + 1);
	net->links[net->link_count++] = link;
	net->links[net->link_count] = link;
	net->links[net->link_count].from = link.to;
	net->links[net->link_count++].to = link.from;
}

struct net
net_of(const char *text, uint64_t capacity)
{
	struct net net = { 0 };

	for (char *end; *text; text = end + (*end == ' ')) {
		uint32_t cost = (uint32_t)strtoul(text + 3, &end, 10);

		net_join(&net, (struct net_link){ .from = text[0] - 'A',
						  .to = text[1] - 'A',
						  .te = cost,
						  .igp = cost,
						  .capacity = capacity });
	}
	return net;
}

unsigned
net_link_between(const struct net *net, unsigned from, unsigned to)
{
	for (unsigned i = 0; i < net->link_count; i++)
		if (net->links[i].from == from && net->links[i].to == to)
			return i;
	return NET_NO_LINK;
}

uint64_t
net_path(const struct net *net, const char *path)
{
	uint64_t links = 0;

	for (; path[0] && path[1]; path++) {
		unsigned link = net_link_between(net, path[0] - 'A', path[1] - 'A');

		cr_assert_neq(link, NET_NO_LINK, "there is no link %.2s", path);
		links |= LINK_BIT(link);
	}
	return links;
}

struct addr
net_address(unsigned node, enum addr_family family)
{
	const uint8_t ipv6[16] = { 0x20, 0x01, 0x0d, 0xb8, [15] = node + 1 };

	return family == ADDR_IPV6 ? addr_from_bytes(family, ipv6)
				   : addr_from_u32(0x0a000001 + node);
}

unsigned
net_node_at(const struct addr *addr)
{
	unsigned node = addr->bytes[addr_size(addr) - 1] - 1U;
	struct addr own = net_address(node, addr->family);

	cr_assert(addr_equal(addr, &own), "%s is no node", addr_text(addr).s);
	return node;
}

static struct hop
read_hop(const struct pcep_subobject *hop)
{
	const uint8_t *sid = hop->sr.srv6_sid.bytes;

	if (hop->type == PCEP_SUB_SRV6)
		return sid[SID_KIND_BYTE] ? (struct hop){ HOP_END_X, sid[SID_LINK_BYTE] }
					  : (struct hop){ HOP_NODE_SEGMENT, sid[SID_NODE_BYTE] };
	if (hop->type != PCEP_SUB_SR)
		return (struct hop){ HOP_NEIGHBOUR, net_node_at(&hop->prefix.addr) };
	return hop->sr.sid >= LINK_LABEL
		       ? (struct hop){ HOP_LINK_SEGMENT, hop->sr.sid - LINK_LABEL }
		       : (struct hop){ HOP_NODE_SEGMENT, hop->sr.sid - NODE_LABEL };
}

struct route
net_read_route(const struct pcep_object *ero)
{
	struct route route = { 0 };

	if (!ero)
		return route;
	cr_assert_leq(ero->route.hops.count, NET_NODES);
	for (; route.count < ero->route.hops.count; route.count++)
		route.hops[route.count] = read_hop(&ero->route.hops.items[route.count]);
	return route;
}

static void
measure(const struct net *net, uint64_t links, unsigned target, uint32_t distance[NET_NODES])
{
	for (unsigned node = 0; node < NET_NODES; node++)
		distance[node] = node == target ? 0 : FAR;
	for (bool is_settled = false; !is_settled;) {
		is_settled = true;
		for (unsigned i = 0; i < net->link_count; i++) {
			const struct net_link *link = &net->links[i];

			if (link->is_down || !(links & LINK_BIT(i)) ||
			    distance[link->from] <= distance[link->to] + link->igp)
				continue;
			distance[link->from] = distance[link->to] + link->igp;
			is_settled = false;
		}
	}
}

bool
net_connects(const struct net *net, uint64_t links, unsigned from, unsigned to)
{
	uint32_t distance[NET_NODES];

	measure(net, links, to, distance);
	return distance[from] < FAR;
}

static void
descend(const struct net *net, const uint32_t *distance, unsigned at, struct walk *walk)
{
	unsigned ways = 0;

	for (unsigned i = 0; i < net->link_count; i++) {
		const struct net_link *link = &net->links[i];

		if (link->from != at || link->is_down ||
		    distance[at] != distance[link->to] + link->igp)
			continue;
		walk->links |= LINK_BIT(i);
		walk->forks |= ++ways > 1;
		descend(net, distance, link->to, walk);
	}
}

static void
follow_igp(const struct net *net, unsigned target, struct walk *walk)
{
	uint32_t distance[NET_NODES];

	measure(net, UINT64_MAX, target, distance);
	if (distance[walk->end] == FAR)
		walk->is_broken = true;
	else
		descend(net, distance, walk->end, walk);
	walk->end = target;
}

static void
cross(const struct net *net, unsigned link, struct walk *walk)
{
	cr_assert(link < net->link_count && net->links[link].from == walk->end,
		  "a hop does not start at %c", 'A' + walk->end);
	walk->is_broken |= net->links[link].is_down;
	walk->links |= LINK_BIT(link);
	walk->end = net->links[link].to;
}

struct walk
net_walk(const struct net *net, unsigned head, const struct route *route)
{
	struct walk walk = { .end = head };

	for (unsigned i = 0; i < route->count; i++) {
		struct hop hop = route->hops[i];

		if (hop.kind == HOP_END_X)
			follow_igp(net, net->links[hop.id].from, &walk);
		if (hop.kind == HOP_NODE_SEGMENT)
			follow_igp(net, hop.id, &walk);
		else if (hop.kind != HOP_NEIGHBOUR)
			cross(net, hop.id, &walk);
		else
			cross(net, net_link_between(net, walk.end, hop.id), &walk);
	}
	return walk;
}
