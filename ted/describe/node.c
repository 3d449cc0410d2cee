/* Words for a node, with its ports and tunnel termination points. */
#include <stdio.h>
#include <string.h>

#include "ted/describe/say.h"

/* Chains each node's addresses, which the graph sorts by value.  Both arrays count from 1. */
static bool
chain_addresses(struct ted_description *d)
{
	const struct ted_graph *graph = d->snapshot->graph;

	if (d->first_address || d->failed)
		return !d->failed;
	d->first_address = calloc(graph->node_count, sizeof(*d->first_address));
	d->next_address = calloc(graph->address_count + 1, sizeof(*d->next_address));
	d->failed = !d->first_address || !d->next_address;
	for (uint32_t i = (uint32_t)graph->address_count; !d->failed && i > 0; i--) {
		uint32_t *first = &d->first_address[graph->addresses[i - 1].node];

		d->next_address[i] = *first;
		*first = i;
	}
	return !d->failed;
}

static void
say_addresses(struct ted_description *d, uint32_t node)
{
	static const char *const roles[] = {
		[TED_ADDRESS_TE_NODE_ID] = "TE node id",
		[TED_ADDRESS_ROUTER_ID] = "router id",
		[TED_ADDRESS_HOST_PREFIX] = "host prefix",
		[TED_ADDRESS_INTERFACE] = "interface address",
	};
	const struct ted_address *all = d->snapshot->graph->addresses;

	if (!chain_addresses(d))
		return;
	for (size_t role = 0; role < COUNT_OF(roles); role++)
		for (uint32_t i = d->first_address[node]; i; i = d->next_address[i])
			if (all[i - 1].role == role)
				say_address(d, roles[role], &all[i - 1].addr);
}

static void
say_port(struct ted_description *d, const struct ted_port *port)
{
	const struct ted_interface *interface = &port->interface;
	const struct ted_port_detail *detail = port->detail;
	size_t scope = say_enter(d, "port %s", port->id);

	say_text(d, "name", detail->name);
	say_state(d, "state", port->state);
	for (size_t i = 0; i < COUNT_OF(interface->addr); i++)
		say_address(d,
			    interface->addr[i].family == interface->te_family ? "TE id" : "address",
			    &interface->addr[i]);
	say_number(d, "unnumbered id",
		   (struct ted_fact){ interface->has_number, interface->number });
	say_text(d, "plug id", detail->plug);
	say_numbers(d, "inter-layer locks", detail->locks);
	say_capabilities(d, "capability", detail->capabilities);
	say_location(d, detail->location);
	say_supports(d, detail->supports);
	say_reference(d, "TE data in", detail->te_twin);
	say_leave(d, scope);
}

static void
say_tunnel_point(struct ted_description *d, const struct ted_tunnel_point *point)
{
	size_t scope = say_enter(d, "tunnel point %s", point->id);

	say_text(d, "name", point->name);
	say_state(d, "state", point->state);
	say_identity(d, "switching", point->switching);
	say_identity(d, "encoding", point->encoding);
	say_identity(d, "protection", point->protection);
	say_numbers(d, "inter-layer locks", point->locks);
	say_capabilities(d, "client", point->clients);
	say_matrix_facts(d, "local link", point->local_links);
	say_location(d, point->location);
	say_supports(d, point->supports);
	say_leave(d, scope);
}

static const char *
algorithm_of(const struct ted_prefix_sid *sid)
{
	static const char common[] = "ietf-segment-routing-common:prefix-sid-algorithm-";

	if (!sid->algorithm)
		return "any";
	return sid->algorithm +
	       (strncmp(sid->algorithm, common, strlen(common)) == 0 ? strlen(common) : 0);
}

static void
say_prefix_sid(struct ted_description *d, const struct ted_prefix_sid *sid)
{
	size_t scope = say_enter(d, "prefix %s/%u %s%s", addr_text(&sid->prefix.addr).s,
				 sid->prefix.length, sid->flex_algorithm ? "algorithm " : "",
				 algorithm_of(sid));

	say_sid(d, "SID", sid->sid);
	say_number(d, "range", (struct ted_fact){ sid->range > 1, sid->range });
	say_text(d, "last hop", sid->last_hop_behaviour);
	say_flag(d, "node flag", sid->is_node);
	say_flag(d, "readvertised", sid->is_readvertised);
	say_leave(d, scope);
}

void
say_node_detail(struct ted_description *d, const struct ted_node_detail *detail)
{
	say_number(d, "ERLD", detail->erld);
	for (uint32_t i = 0; i < detail->prefix_sid_count; i++)
		say_prefix_sid(d, &detail->prefix_sids[i]);
	say_node_algorithms(d, detail);
	say_number(d, "domain", detail->domain);
	say_flag(d, "abstract", detail->is_abstract);
	say_flag(d, "pseudonode", detail->is_pseudonode);
	for (size_t i = 0; i < detail->signalling_address_count; i++)
		say_address(d, "signalling address", &detail->signalling_addresses[i]);
	say_location(d, detail->location);
	say_text(d, "underlay network", detail->underlay_network);
	say_supports(d, detail->supports);
	say_reference(d, "TE data in", detail->te_twin);
	for (uint32_t i = 0; i < detail->tunnel_point_count; i++)
		say_tunnel_point(d, &detail->tunnel_points[i]);
}

static void
say_usable_sids(struct ted_description *d, const struct ted_node *node)
{
	if (node->sid_count && node->sids[0].algorithm < TED_FIRST_FLEX_ALGORITHM)
		say_sid(d, "node SID", node->sids[0].sid);
	for (uint32_t i = 0; i < node->sid_count; i++) {
		const struct ted_node_sid *sid = &node->sids[i];
		char fact[sizeof("algorithm 255 SID for ") + sizeof(struct addr_text)];

		if (sid->algorithm == TED_SPF)
			snprintf(fact, sizeof(fact), "SID for %s", addr_text(&sid->addr).s);
		else
			snprintf(fact, sizeof(fact), "algorithm %u SID for %s", sid->algorithm,
				 addr_text(&sid->addr).s);
		say_sid(d, fact, sid->sid);
	}
}

void
say_node(struct ted_description *d, uint32_t index)
{
	const struct ted_node *node = &d->snapshot->graph->nodes[index];

	if (node->is_renamed)
		say_text(d, "merged id", node->id);
	if (strcmp(node->name, node->id) != 0)
		say_text(d, "name", node->name);
	say_state(d, "state", node->state);
	for (size_t i = 0; i < COUNT_OF(node->router_id); i++)
		say_address(d, "address", &node->router_id[i]);
	say_addresses(d, index);
	say_block(d, "SRGB", node->srgb);
	say_block(d, "SRLB", node->srlb);
	say_msd(d, node->msd);
	say_usable_sids(d, node);
	say_node_detail(d, node->detail);
	for (uint32_t i = 0; i < node->port_count; i++)
		say_port(d, &node->ports[i]);
	say_matrix(d, node);
	say_templates(d, node->detail->templates);
	say_sources(d, node->detail->sources);
}
