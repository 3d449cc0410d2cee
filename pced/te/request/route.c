/* A path as the route objects of ietf-te. */
#include <libyang/libyang.h>
#include <openssl/evp.h>

#include "pced/te/request/result.h"

struct listing {
	struct yang_builder *builder;
	struct yang_data *parent;
	const char *path;
	const struct ted_graph *graph; /* may be NULL */
	uint32_t count;
};

static struct yang_data *
add_hop(struct listing *listing, const char *kind)
{
	struct yang_data *entry = yang_add(listing->builder, listing->parent, listing->path);

	yang_put_number(listing->builder, entry, "index", ++listing->count);
	return yang_add(listing->builder, entry, kind);
}

/* The hops of a recorded route have neither a type nor a direction. */
static void
qualify(struct listing *listing, struct yang_data *hop, const char *leaf, const char *value)
{
	if (hop && lys_find_child(hop->schema, hop->schema->module, leaf, 0, LYS_LEAF, 0))
		yang_put(listing->builder, hop, leaf, value);
}

static void
name_node(struct listing *listing, struct yang_data *hop, uint32_t id)
{
	const struct ted_node *node = &listing->graph->nodes[id];
	const struct addr *address = ted_pick_address(node->router_id, ADDR_IPV4);

	if (address->family != ADDR_NONE)
		yang_put(listing->builder, hop, "node-id", addr_text(address).s);
	else
		yang_put(listing->builder, hop, "node-id-uri", node->id);
}

static void
put_node(struct listing *listing, uint32_t node, bool is_loose)
{
	struct yang_data *hop = add_hop(listing, "numbered-node-hop");

	name_node(listing, hop, node);
	qualify(listing, hop, "hop-type", is_loose ? "loose" : "strict");
}

/* False if the topology has no name for it. */
static bool
put_interface(struct listing *listing, uint32_t node, const struct ted_interface *interface,
	      const char *direction)
{
	const struct addr *address =
		ted_pick_address(interface->addr, (enum addr_family)interface->te_family);
	bool is_numbered = address->family != ADDR_NONE &&
			   (interface->te_family != ADDR_NONE || !interface->has_number);
	struct yang_data *hop;

	if (!is_numbered && !interface->has_number && interface->port == TED_NONE)
		return false;
	hop = add_hop(listing, is_numbered ? "numbered-link-hop" : "unnumbered-link-hop");
	if (is_numbered)
		yang_put(listing->builder, hop, "link-tp-id", addr_text(address).s);
	else if (interface->has_number)
		yang_put_number(listing->builder, hop, "link-tp-id", interface->number);
	else
		yang_put(listing->builder, hop, "link-tp-id-uri",
			 listing->graph->nodes[node].ports[interface->port].id);
	if (!is_numbered)
		name_node(listing, hop, node);
	qualify(listing, hop, "direction", direction);
	return true;
}

static void
put_link(struct listing *listing, uint32_t id)
{
	const struct ted_link *link = &listing->graph->links[id];

	if (!put_interface(listing, link->destination, &link->remote, "incoming"))
		put_interface(listing, link->source, &link->local, "outgoing");
	put_node(listing, link->destination, false);
}

/* RFC 3471 section 3.2.1: an MPLS label is right-justified in 32 bits.  A SID is its address. */
static void
put_label(struct listing *listing, const struct path_hop *hop)
{
	struct addr bytes = hop->kind == PATH_HOP_SRV6 ? hop->addr : addr_from_u32(hop->number);
	unsigned char base64[2 * sizeof(bytes.bytes)];

	EVP_EncodeBlock(base64, bytes.bytes, (int)addr_size(&bytes));
	yang_put(listing->builder, add_hop(listing, "label-hop"), "te-label/generic",
		 (const char *)base64);
}

static bool
is_interface(const struct ted_graph *graph, const struct addr *addr)
{
	struct prefix host = prefix_of_host(addr);
	size_t count = 0;
	const struct ted_address *found = graph ? ted_addresses_in(graph, &host, &count) : NULL;

	return count && found->role == TED_ADDRESS_INTERFACE;
}

/* As a router was told it, or has reported it. */
static void
put_bare_hop(struct listing *listing, const struct path_hop *hop)
{
	struct yang_builder *builder = listing->builder;
	struct yang_data *data = NULL;

	if (hop->kind == PATH_HOP_LABEL || hop->kind == PATH_HOP_SRV6) {
		put_label(listing, hop);
	} else if (hop->kind == PATH_HOP_UNNUMBERED) {
		data = add_hop(listing, "unnumbered-link-hop");
		yang_put_number(builder, data, "link-tp-id", hop->number);
		yang_put(builder, data, "node-id", addr_text(&hop->addr).s);
	} else if (hop->kind == PATH_HOP_ADDRESS && is_interface(listing->graph, &hop->addr)) {
		data = add_hop(listing, "numbered-link-hop");
		yang_put(builder, data, "link-tp-id", addr_text(&hop->addr).s);
	} else if (hop->kind == PATH_HOP_ADDRESS) {
		data = add_hop(listing, "numbered-node-hop");
		yang_put(builder, data, "node-id", addr_text(&hop->addr).s);
	}
	if (hop->is_loose)
		qualify(listing, data, "hop-type", "loose");
}

static void
put_segments(struct listing *listing, const struct te_found *found)
{
	const struct path_step *step = found->steps, *end = step + found->step_count;

	for (size_t i = 0; i < found->route.count; i++) {
		for (unsigned n = 0; n <= found->route.hops[i].packed && step < end; n++, step++)
			if (step->link != TED_NONE)
				put_link(listing, step->link);
			else if (step->sid && !step->sid->owners.count)
				put_node(listing, step->sid->node, true);
		put_label(listing, &found->route.hops[i]);
	}
}

void
te_put_route(struct yang_builder *builder, struct yang_data *parent, const char *path,
	     const struct te_found *found)
{
	struct listing listing = { builder, parent, path,
				   found->snapshot ? found->snapshot->graph : NULL, 0 };

	if (listing.graph && found->is_segment_routed && found->step_count)
		put_segments(&listing, found);
	else if (listing.graph && !found->is_segment_routed && found->links.count)
		for (uint32_t i = 0; i < found->links.count; i++)
			put_link(&listing, found->links.items[i]);
	else
		for (size_t i = 0; i < found->route.count; i++)
			put_bare_hop(&listing, &found->route.hops[i]);
}
