/* Describes the network to pced. */
#include <criterion/criterion.h>
#include <stdio.h>

#include "ted/builder.h"
#include "tests/sim/net.h"

#define BEHAVIOUR_END 1 /* RFC 8986 section 10.2 */
#define BEHAVIOUR_END_X 5
#define LOCATOR_BITS 48

struct link_id
net_link_id(unsigned link)
{
	struct link_id id;

	snprintf(id.s, sizeof(id.s), "%u", link);
	return id;
}

static void *
lasting(struct ted_builder *builder, const void *item, size_t size)
{
	void *copy = arena_copy(ted_builder_arena(builder), item, 1, size);

	cr_assert_not_null(copy);
	return copy;
}

static struct addr
sid_address(unsigned node, uint8_t kind, unsigned last)
{
	const uint8_t bytes[16] = {
		0xfc, [SID_NODE_BYTE] = node, [SID_KIND_BYTE] = kind, [SID_LINK_BYTE] = last
	};

	return addr_from_bytes(ADDR_IPV6, bytes);
}

static struct ted_srv6_adverts
advertise(struct ted_builder *builder, struct addr sid, uint16_t behaviour)
{
	struct ted_srv6_advert advert = { .addr = sid, .code_point = behaviour };

	return (struct ted_srv6_adverts){ lasting(builder, &advert, sizeof(advert)), 1 };
}

static const struct ted_node_detail *
node_detail(struct ted_builder *builder, unsigned node)
{
	struct ted_srv6_locator locator = {
		.prefix = { sid_address(node, 0, 0), LOCATOR_BITS },
		.sids = advertise(builder, sid_address(node, 0, 1), BEHAVIOUR_END),
	};
	struct ted_srv6_node srv6 = { { TED_NO_MSD, TED_NO_MSD, TED_NO_MSD, TED_NO_MSD },
				      lasting(builder, &locator, sizeof(locator)),
				      1 };
	struct ted_node_detail detail = { .srv6 = lasting(builder, &srv6, sizeof(srv6)) };

	return lasting(builder, &detail, sizeof(detail));
}

static void
add_node(struct ted_builder *builder, unsigned node)
{
	struct addr ipv4 = net_address(node, ADDR_IPV4), ipv6 = net_address(node, ADDR_IPV6);
	struct ted_prefix_facts prefix = { .prefix = prefix_of_host(&ipv4),
					   .sid = { .value = node, .kind = TED_SID_GLOBAL_INDEX } };
	struct ted_node_facts facts = { .id = (char[]){ (char)('A' + node), 0 },
					.te_node_id = ipv4,
					.router_ids = &ipv6,
					.router_id_count = 1,
					.prefixes = &prefix,
					.prefix_count = 1,
					.detail = node_detail(builder, node) };
	struct error error;

	cr_assert(ted_builder_add_node(builder, &facts, &error), "%s", error.text);
}

static void
add_link(struct ted_builder *builder, const struct net_link *link, unsigned index)
{
	struct link_id id = net_link_id(index);
	struct ted_link_detail detail = { .end_x_sids = advertise(
						  builder, sid_address(link->from, 0xe, index),
						  BEHAVIOUR_END_X) };
	struct ted_link_facts facts = {
		.id = id.s,
		.source = (char[]){ (char)('A' + link->from), 0 },
		.destination = (char[]){ (char)('A' + link->to), 0 },
		.te_metric = TED_STATED(link->te),
		.igp_metric = TED_STATED(link->igp),
		.reservable = TED_STATED(link->capacity),
		.affinity = { &link->colours, 1 },
		.sids = &(struct ted_sid){ .value = LINK_LABEL + index, .kind = TED_SID_LABEL },
		.sid_count = 1,
		.detail = lasting(builder, &detail, sizeof(detail)),
	};
	struct error error;

	for (unsigned i = 0; i < TED_PRIORITIES; i++)
		if (link->allotments[i])
			facts.unreserved[i] = TED_STATED(link->allotments[i]);
	cr_assert(ted_builder_add_link(builder, &facts, &error), "%s", error.text);
}

struct ted_snapshot *
net_snapshot(const struct net *net)
{
	struct ted_network_facts facts = {
		.id = NET_ID,
		.srgb = { &(struct ted_label_range){ NODE_LABEL, NODE_LABEL + 999 }, 1 }
	};
	struct warnings warnings = { 0 };
	struct ted_builder *builder = ted_builder_new(&warnings);
	struct ted_snapshot *snapshot;
	struct error error;

	cr_assert_not_null(builder);
	for (unsigned node = 0; node < net->node_count; node++)
		add_node(builder, node);
	for (unsigned link = 0; link < net->link_count; link++)
		add_link(builder, &net->links[link], link);
	cr_assert(ted_builder_end_network(builder, &facts, &error), "%s", error.text);
	snapshot = ted_builder_finish(builder, &error);
	cr_assert_not_null(snapshot, "%s", error.text);
	cr_assert_eq(warnings.lines.count, 0, "%s", warnings.lines.items[0]);
	return snapshot;
}

uint32_t
net_link_in(const struct ted_graph *graph, unsigned link)
{
	return ted_link_by_id(graph, 0, net_link_id(link).s);
}
