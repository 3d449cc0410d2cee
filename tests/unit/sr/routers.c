/* Forwards a packet hop by hop.  Where a router has several next hops, each gets a copy. */
#include <string.h>

#include "tests/unit/sr/network.h"

#define END_FUNCTION 0x0001 /* a micro-SID of a node has no function */
#define FIRST_END_X_FUNCTION 0xe000

struct flight {
	const struct sim_network *network;
	const struct sim_demand *demand;
	const struct sim_list *list;
	struct sim_outcome *outcome;
};

struct packet {
	uint32_t at;
	size_t entry;   /* of the list; its count once the list has run out */
	uint32_t label; /* the top one, as last swapped */
	struct sim_address destination;
	bool has_header;

	uint32_t visited; /* a bit for each node */
	uint32_t cost[SIM_METRICS];
};

static void receive(const struct flight *flight, struct packet packet);

static void
fault_if(const struct flight *flight, bool condition, enum sim_fault fault)
{
	flight->outcome->faults |= condition ? fault : 0;
}

bool
sim_admits(const struct sim_network *network, const struct sim_demand *demand,
	   const struct sim_link *link)
{
	return link->state == SIM_UP && !(link->colours & demand->exclude_any) &&
	       link->capacity >= demand->bandwidth && link->to != demand->excluded &&
	       (demand->algorithm != SIM_FLEX || sim_is_in_flex(network, link));
}

/* RFC 8664 section 5.1; RFC 9352 section 4.3 */
static bool
can_push(const struct flight *flight, const struct sim_link *link)
{
	const struct sim_node *head = &flight->network->nodes[link->from];
	uint32_t msd = flight->demand->is_srv6 ? head->max_encapsulation
		       : link->msd != SIM_NONE ? link->msd
					       : head->msd;

	return flight->list->count <= (msd != SIM_NONE ? msd : flight->demand->session_msd) ||
	       (flight->demand->is_srv6 && flight->list->count == 1);
}

static void
transmit(const struct flight *flight, struct packet packet, uint32_t number)
{
	const struct sim_link *link = &flight->network->links[number];
	const struct sim_demand *demand = flight->demand;

	flight->outcome->crossed[number] = true;
	fault_if(flight, !sim_admits(flight->network, demand, link), SIM_BAD_LINK);
	fault_if(flight, packet.cost[SIM_HOPS] == 0 && !can_push(flight, link), SIM_TOO_DEEP);
	fault_if(flight, demand->via != SIM_NONE && packet.visited >> link->to & 1, SIM_LOOP);
	for (enum sim_metric metric = 0; metric < SIM_METRICS; metric++) {
		packet.cost[metric] += link->metric[metric];
		fault_if(flight, packet.cost[metric] > demand->bounds[metric], SIM_OVER_BOUND);
	}
	packet.at = link->to;
	packet.visited |= 1U << link->to;
	receive(flight, packet);
}

static void
deliver(const struct flight *flight, struct packet packet)
{
	struct sim_outcome *outcome = flight->outcome;
	uint32_t via = flight->demand->via;

	outcome->ends |= 1U << packet.at;
	outcome->branches++;
	for (enum sim_metric metric = 0; metric < SIM_METRICS; metric++)
		if (packet.cost[metric] > outcome->worst[metric])
			outcome->worst[metric] = packet.cost[metric];
	fault_if(flight, packet.at != flight->demand->destination, SIM_MISDELIVERED);
	fault_if(flight, via != SIM_NONE && !(packet.visited >> via & 1), SIM_MISSES_HOP);
	fault_if(flight, flight->demand->bandwidth && outcome->branches > 1, SIM_SPREAD);
}

/* RFC 9488 section 5: the IGP protects what it routes. */
static void
note_protection(const struct flight *flight, bool is_protected)
{
	fault_if(flight,
		 flight->demand->protection ==
			 (is_protected ? SIM_UNPROTECTED_SIDS : SIM_PROTECTED_SIDS),
		 SIM_WRONG_PROTECTION);
}

static void
note_algorithm(const struct flight *flight, const struct sim_prefix *prefix)
{
	uint32_t wanted = flight->demand->algorithm;

	fault_if(flight,
		 wanted == SIM_NONE ? prefix->algorithm == SIM_FLEX : prefix->algorithm != wanted,
		 SIM_WRONG_ALGORITHM);
}

/* RFC 8660 section 2.4 */
uint32_t
sim_label(const struct sim_network *network, uint32_t node, const struct sim_prefix *prefix)
{
	const struct sim_node *router = &network->nodes[node];
	uint32_t beyond = prefix->sid - router->srgb[0].size;

	if (prefix->algorithm == SIM_STRICT && !router->runs_strict)
		return SIM_NONE;
	if (prefix->is_absolute)
		return prefix->sid;
	if (prefix->sid < router->srgb[0].size)
		return router->srgb[0].first + prefix->sid;
	return beyond < router->srgb[1].size ? router->srgb[1].first + beyond : SIM_NONE;
}

static void
route(const struct flight *flight, struct packet packet, const struct sim_prefix *prefix)
{
	const struct sim_network *network = flight->network;
	const struct sim_route *hops = &network->routes[packet.at][prefix - network->prefixes];

	note_protection(flight, true);
	fault_if(flight, hops->count == 0, SIM_DROPPED);
	for (unsigned i = 0; i < hops->count; i++) {
		packet.label = sim_label(network, network->links[hops->links[i]].to, prefix);
		transmit(flight, packet, hops->links[i]);
	}
}

static struct packet
next_entry(const struct flight *flight, struct packet packet)
{
	if (++packet.entry < flight->list->count) {
		packet.label = flight->list->labels[packet.entry];
		packet.destination = flight->list->sids[packet.entry];
	}
	return packet;
}

static bool
switch_label(const struct flight *flight, struct packet packet)
{
	const struct sim_network *network = flight->network;

	for (uint32_t i = 0; i < network->prefix_count; i++) {
		const struct sim_prefix *prefix = &network->prefixes[i];

		if (sim_label(network, packet.at, prefix) != packet.label)
			continue;
		note_algorithm(flight, prefix);
		if (sim_owns(prefix, packet.at))
			receive(flight, next_entry(flight, packet));
		else
			route(flight, packet, prefix);
		return true;
	}
	for (uint32_t i = 0; i < network->link_count; i++) {
		if (network->links[i].from != packet.at || network->links[i].label != packet.label)
			continue;
		note_protection(flight, network->links[i].is_protected);
		transmit(flight, next_entry(flight, packet), i);
		return true;
	}
	return false;
}

bool
sim_has_sid(const struct sim_network *network, const struct sim_prefix *prefix, uint32_t link)
{
	return prefix->block_groups &&
	       (link == SIM_NONE || (network->links[link].has_end_x &&
				     prefix->owners == 1U << network->links[link].from));
}

/* How many groups its block, node and function take. */
unsigned
sim_sid_groups(const struct sim_prefix *prefix, uint32_t link)
{
	return prefix->block_groups + (prefix->is_micro && link == SIM_NONE ? 1 : 2);
}

struct sim_address
sim_sid(const struct sim_prefix *prefix, uint32_t link)
{
	struct sim_address sid = prefix->locator;

	if (link != SIM_NONE)
		sid.group[prefix->block_groups + 1] = (uint16_t)(FIRST_END_X_FUNCTION + link);
	else if (!prefix->is_micro)
		sid.group[prefix->block_groups + 1] = END_FUNCTION;
	return sid;
}

static bool
begins_alike(struct sim_address a, struct sim_address b, unsigned groups)
{
	return memcmp(a.group, b.group, groups * sizeof(*a.group)) == 0;
}

/* RFC 9800 section 4.1.1.  False if the argument is zero. */
static bool
shift_argument(const struct sim_prefix *prefix, uint32_t link, struct sim_address *destination)
{
	struct sim_address shifted = *destination;
	unsigned from = sim_sid_groups(prefix, link);
	bool has_argument = false;

	for (unsigned to = prefix->block_groups; to < SIM_GROUPS; to++, from++) {
		shifted.group[to] = from < SIM_GROUPS ? destination->group[from] : 0;
		has_argument |= shifted.group[to] != 0;
	}
	*destination = shifted;
	return has_argument;
}

/* RFC 8986 sections 4.1 and 4.16, within the depths of RFC 9352 section 4. */
static struct packet
process_header(const struct flight *flight, struct packet packet, const struct sim_prefix *prefix)
{
	const struct sim_node *router = &flight->network->nodes[packet.at];
	size_t count = flight->list->count, left = count - 1 - packet.entry;

	if (packet.has_header && (left == 0 || (left == 1 && prefix->pops_early))) {
		bool pops = left == 1 || prefix->pops_last;

		fault_if(flight, count > (pops ? router->max_pop : router->max_decapsulation),
			 SIM_HEADER_TOO_LONG);
		packet.has_header = false;
	}
	return next_entry(flight, packet);
}

static bool
process_sid(const struct flight *flight, struct packet packet, const struct sim_prefix *prefix)
{
	const struct sim_network *network = flight->network;
	uint32_t link = packet.destination.group[prefix->block_groups + 1] - FIRST_END_X_FUNCTION;

	if (link >= network->link_count || !sim_has_sid(network, prefix, link))
		link = SIM_NONE;
	if (!begins_alike(packet.destination, sim_sid(prefix, link),
			  prefix->is_micro ? sim_sid_groups(prefix, link) : SIM_GROUPS))
		return false;
	fault_if(flight,
		 flight->list->count - 1 - packet.entry >
			 network->nodes[packet.at].max_segments_left,
		 SIM_TOO_DEEP);
	if (!prefix->is_micro || !shift_argument(prefix, link, &packet.destination))
		packet = process_header(flight, packet, prefix);
	if (link == SIM_NONE) {
		receive(flight, packet);
		return true;
	}
	/* These End.X SIDs do not decapsulate, so the packet would stay addressed to the last. */
	fault_if(flight, packet.entry == flight->list->count, SIM_MISDELIVERED);
	note_protection(flight, network->links[link].is_protected);
	transmit(flight, packet, link);
	return true;
}

static bool
route_ipv6(const struct flight *flight, struct packet packet)
{
	for (uint32_t i = 0; i < flight->network->prefix_count; i++) {
		const struct sim_prefix *prefix = &flight->network->prefixes[i];

		if (!prefix->block_groups ||
		    !begins_alike(packet.destination, prefix->locator, prefix->block_groups + 1))
			continue;
		note_algorithm(flight, prefix);
		if (sim_owns(prefix, packet.at))
			return process_sid(flight, packet, prefix);
		route(flight, packet, prefix);
		return true;
	}
	return false;
}

static void
receive(const struct flight *flight, struct packet packet)
{
	if (packet.entry == flight->list->count)
		deliver(flight, packet);
	else if (flight->demand->is_srv6)
		fault_if(flight, !route_ipv6(flight, packet), SIM_DROPPED);
	else
		fault_if(flight, packet.label == SIM_NONE || !switch_label(flight, packet),
			 SIM_DROPPED);
}

struct sim_outcome
sim_forward(const struct sim_network *network, const struct sim_demand *demand,
	    const struct sim_list *list)
{
	struct sim_outcome outcome = { 0 };

	receive(&(struct flight){ network, demand, list, &outcome },
		(struct packet){ .at = demand->source,
				 .label = list->labels[0],
				 .destination = list->sids[0],
				 .has_header = list->count > 1,
				 .visited = 1U << demand->source });
	return outcome;
}
