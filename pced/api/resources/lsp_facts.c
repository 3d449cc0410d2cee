#include "pced/api/resources/lsp_facts.h"

#include "pced/daemon.h"

const char *const lsp_state_names[LSP_STATES] = {
	[LSP_STATE_UP] = "up",
	[LSP_STATE_DOWN] = "down",
	[LSP_STATE_GOING_UP] = "going-up",
	[LSP_STATE_GOING_DOWN] = "going-down",
	[LSP_STATE_UNSENT] = "unsent",
	[LSP_STATE_SENT] = "sent",
	[LSP_STATE_UNKNOWN] = "unknown",
};

enum lsp_state
lsp_state_of(const struct lsp *lsp)
{
	if (lsp->is_unborn)
		return lsp_is_updating(lsp) ? LSP_STATE_SENT : LSP_STATE_UNSENT;
	if (lsp_is_stale(lsp))
		return LSP_STATE_UNKNOWN;
	if (lsp_is_up(lsp))
		return LSP_STATE_UP;
	if (lsp->operational == PCEP_LSP_GOING_UP)
		return LSP_STATE_GOING_UP;
	return lsp->operational == PCEP_LSP_GOING_DOWN ? LSP_STATE_GOING_DOWN : LSP_STATE_DOWN;
}

static const struct lsp_path *
latest(const struct lsp *lsp, bool is_sent)
{
	const struct lsp_path *found = NULL;

	for (const struct lsp_path *path = lsp->paths; path; path = path->next)
		if (path->hop_count && (path->srp_id != 0) == is_sent)
			found = path;
	return found;
}

const struct lsp_path *
lsp_latest_reported(const struct lsp *lsp)
{
	return latest(lsp, false);
}

const struct lsp_path *
lsp_latest_sent(const struct lsp *lsp)
{
	return latest(lsp, true);
}

struct path_ends
request_ends(const struct daemon *daemon, const struct path_request *request)
{
	struct path_ends ends = { TED_NONE, TED_NONE };
	struct error why;

	if (daemon->ledger.snapshot)
		path_find_ends(daemon->ledger.snapshot->graph, request, &ends, &why);
	return ends;
}

void
describe_end(struct yang_builder *b, struct yang_data *parent, const char *path,
	     const struct daemon *daemon, uint32_t node, const struct path_end *end)
{
	if (node != TED_NONE)
		yang_put(b, parent, path, daemon->ledger.snapshot->graph->nodes[node].name);
	else if (end->name)
		yang_put(b, parent, path, end->name);
	else if (end->addr.family != ADDR_NONE)
		yang_put(b, parent, path, addr_text(&end->addr).s);
}

/* A path that awaits its trace only has the links of its forerunner. */
static bool
write_nodes(struct writer *out, const struct ledger *ledger, const struct lsp_path *path,
	    struct arena *arena)
{
	struct ted_numbers resources;
	uint32_t count = 0;

	if (!ledger->snapshot || (path->knowledge != LSP_PATH_TRACED && !path->has_own_links))
		return true;
	if (!lsp_path_resources(path, ledger, arena, &resources))
		return false;
	while (count < resources.count &&
	       resources.items[count] < ledger->snapshot->graph->link_count)
		count++;
	path_links_print(out, ledger->snapshot->graph, resources.items, count);
	return true;
}

static bool
write_hops(struct writer *out, const struct lsp_path *path, struct arena *arena)
{
	struct path_route route;

	if (!lsp_path_route(path, arena, &route))
		return false;
	for (size_t i = 0; i < route.count; i++) {
		wr_printf(out, "%s", i ? " " : "");
		path_hop_print(out, &route.hops[i]);
	}
	return true;
}

void
describe_route(struct yang_builder *b, struct yang_data *route, const struct ledger *ledger,
	       const struct lsp_path *path)
{
	struct writer nodes = { 0 }, hops = { 0 };

	if (!write_nodes(&nodes, ledger, path, &b->arena) || !write_hops(&hops, path, &b->arena) ||
	    nodes.failed || hops.failed)
		yang_run_out(b);
	yang_put(b, route, "nodes", nodes.length ? wr_text(&nodes) : NULL);
	yang_put(b, route, "hops", wr_text(&hops));
	wr_free(&nodes);
	wr_free(&hops);
}
