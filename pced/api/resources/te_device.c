/* What a PCE knows of ietf-te-device: each link's interface, and an LSP's age and next hop. */
#include "pced/api/resources/te_device.h"

#include <string.h>

#include "base/clock.h"
#include "pced/api/resources/all.h"
#include "pced/daemon.h"
#include "ted/detail.h"

#define DEVICE "ietf-te-device:"

static void
describe_next_hop(struct yang_builder *b, struct yang_data *entry, const struct ted_graph *graph,
		  const struct ted_link *link)
{
	struct yang_data *info = yang_add(b, entry, DEVICE "downstream-info");
	const struct addr *hop = ted_pick_address(link->remote.addr, link->remote.te_family);
	const struct addr *router =
		ted_pick_address(graph->nodes[link->destination].router_id, ADDR_IPV4);

	if (hop->family != ADDR_NONE)
		yang_put(b, info, "nhop", addr_text(hop).s);
	else if (link->remote.has_number)
		yang_put_number(b, info, "nhop", link->remote.number);
	if (router->family != ADDR_NONE) {
		yang_put(b, info, "neighbor/id", addr_text(router).s);
		yang_put(b, info, "neighbor/type", "ip");
	}
}

/* The one link by which the path leaves its head end; NULL if that is unknown, or there is ECMP. */
static const struct ted_link *
first_link(const struct ted_graph *graph, struct ted_numbers resources, const struct addr *head)
{
	const struct ted_link *first = NULL;

	for (uint32_t i = 0; i < resources.count; i++) {
		const struct ted_link *link = resources.items[i] < graph->link_count
						      ? &graph->links[resources.items[i]]
						      : NULL;

		if (!link || link == first ||
		    ted_node_by_address(graph, graph->nodes[link->source].network, head) !=
			    link->source)
			continue;
		if (first)
			return NULL;
		first = link;
	}
	return first;
}

void
describe_lsp_device(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp,
		    const struct lsp_path *reported, const struct addr *head)
{
	const struct ledger *ledger = lsp_ledger(lsp);
	const struct ted_link *link = NULL;
	struct ted_numbers resources;

	if (lsp->up_since && !lsp_is_stale(lsp))
		yang_put_number(b, entry, DEVICE "lsp-timers/uptime",
				clock_ms() / 1000 + 1 - lsp->up_since);
	if (!reported || reported->knowledge != LSP_PATH_TRACED || !reported->has_own_links ||
	    !ledger->snapshot)
		return;
	if (lsp_path_resources(reported, ledger, &b->arena, &resources))
		link = first_link(ledger->snapshot->graph, resources, head);
	else
		yang_run_out(b);
	if (link)
		describe_next_hop(b, entry, ledger->snapshot->graph, link);
}

/* Both an item and the cursor, which walks the topology as it was at its start. */
struct interface {
	struct ted_snapshot *snapshot;
	uint32_t link, next;
};

/* The most significant byte comes first, in extended groups too (RFC 8776). */
static void
describe_groups(struct yang_builder *b, struct yang_data *entry, struct ted_numbers words)
{
	struct writer text = { 0 };

	for (size_t byte = (size_t)words.count * 4; byte-- > 0;)
		wr_printf(&text, "%02x%s", words.items[byte / 4] >> byte % 4 * 8 & 0xff,
			  byte ? ":" : "");
	if (text.failed)
		yang_run_out(b);
	else if (words.count)
		yang_put(b, entry, words.count > 1 ? "extended-admin-group" : "admin-group",
			 wr_text(&text));
	wr_free(&text);
}

static void
describe(struct yang_builder *b, struct yang_data *entry, UNUSED struct daemon *daemon,
	 const void *item)
{
	const struct interface *interface = item;
	const struct ted_graph *graph = interface->snapshot->graph;
	const struct ted_link *link = &graph->links[interface->link];
	struct writer name = { 0 };

	wr_printf(&name, "%s/%s", graph->origins[link->origin].id,
		  ted_link_given_id(graph, interface->link));
	yang_put(b, entry, "name", name.failed ? yang_run_out(b) : wr_text(&name));
	wr_free(&name);
	yang_put_number(b, entry, "te-metric",
			ted_link_arc(graph, interface->link)->metric[TED_METRIC_TE]);
	describe_groups(b, entry, link->affinity);
	for (uint32_t i = 0; i < link->srlgs.count; i++)
		yang_put_number(b, yang_add(b, entry, "values"), "value", link->srlgs.items[i]);
	for (uint32_t i = 0; i < link->detail->capabilities.count; i++) {
		const struct ted_capability *each = &link->detail->capabilities.items[i];

		yang_put(b, yang_entry(b, entry, "switching-capabilities", each->switching),
			 "encoding", each->encoding);
	}
}

static const void *
find(struct exchange *exchange, const char *const *keys)
{
	struct interface found = { exchange->daemon->ledger.snapshot, TED_NONE, 0 };
	const struct ted_graph *graph = found.snapshot ? found.snapshot->graph : NULL;

	for (uint32_t i = 0; graph && i < graph->file_network_count && found.link == TED_NONE;
	     i++) {
		size_t length = strlen(graph->origins[i].id);

		if (strncmp(keys[0], graph->origins[i].id, length) == 0 && keys[0][length] == '/')
			found.link = ted_origin_link(graph, i, keys[0] + length + 1);
	}
	if (found.link == TED_NONE)
		return NULL;
	return arena_copy(&exchange->builder.arena, &found, 1, sizeof(found));
}

static enum api_step
next(struct daemon *daemon, void *argument, const void **item)
{
	struct interface *cursor = argument;

	if (!cursor->snapshot && daemon->ledger.snapshot)
		cursor->snapshot = ted_snapshot_share(daemon->ledger.snapshot);
	if (!cursor->snapshot || cursor->next == cursor->snapshot->graph->link_count)
		return API_STEP_END;
	cursor->link = cursor->next++;
	*item = cursor;
	return API_STEP_ITEM;
}

static void
end(void *cursor)
{
	ted_snapshot_release(((struct interface *)cursor)->snapshot);
}

const struct api_resource te_interface_resource = {
	.path = "/ietf-te:te/" DEVICE "interfaces/interface",
	.describe = describe,
	.find = find,
	.is_learnt = true,
	.walk = { .cursor_size = sizeof(struct interface), .next = next, .end = end },
};
