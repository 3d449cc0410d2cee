#include "pced/api/resources/tunnel_facts.h"

#include <string.h>

#include "pced/api/resources/names.h"
#include "pced/daemon.h"
#include "ted/labels.h"

const char *const tunnel_status_names[TUNNEL_STATUSES] = {
	[TUNNEL_UP] = "up",
	[TUNNEL_DEGRADED] = "degraded",
	[TUNNEL_GOING_UP] = "going-up",
	[TUNNEL_DOWN] = "down",
	[TUNNEL_WAITING] = "waiting",
	[TUNNEL_NO_PATH] = "no-path",
	[TUNNEL_SENT] = "sent",
	[TUNNEL_FAILED] = "failed",
	[TUNNEL_ORPHANED] = "orphaned",
	[TUNNEL_REPLACING] = "replacing",
	[TUNNEL_COMPUTED] = "computed",
	[TUNNEL_DISABLED] = "disabled",
};

const struct leg *
leg_of_lsp(const struct lsp *lsp)
{
	return lsp->intent && leg_lsp(lsp->intent->leg) ? lsp->intent->leg : NULL;
}

struct lsp *
lsp_by_own_name(const struct daemon *daemon, const char *name)
{
	const char *at = strrchr(name, '@');
	const struct peer *peer = at ? peer_by_text(daemon, at + 1) : NULL;

	return peer ? table_get(&peer->lsps_by_name, name, (size_t)(at - name)) : NULL;
}

struct tunnel_item
tunnel_item_named(const struct daemon *daemon, const char *name)
{
	struct tunnel *tunnel = tunnel_find(daemon->tunnels, name);
	const struct te_kept_tunnel *kept = te_kept_find(&daemon->te_kept, name);
	struct lsp *lsp = tunnel || kept ? NULL : lsp_by_own_name(daemon, name);

	return (struct tunnel_item){ tunnel,
				     lsp && !leg_of_lsp(lsp) && !lsp->is_unborn ? lsp : NULL,
				     kept };
}

static enum tunnel_status
short_of_up(const struct lsp *lsp)
{
	return lsp_state_of(lsp) == LSP_STATE_GOING_UP ? TUNNEL_GOING_UP : TUNNEL_DOWN;
}

static struct verdict
leg_verdict(const struct leg *leg)
{
	static const enum tunnel_status statuses[INTENT_STATES] = {
		[INTENT_WAITING] = TUNNEL_WAITING,
		[INTENT_NO_PATH] = TUNNEL_NO_PATH,
		[INTENT_SENT] = TUNNEL_SENT,
		[INTENT_FAILED] = TUNNEL_FAILED,
		[INTENT_DOWN] = TUNNEL_DOWN,
		[INTENT_UP] = TUNNEL_UP,
		[INTENT_ORPHANED] = TUNNEL_ORPHANED,
		[INTENT_DELETING] = TUNNEL_REPLACING,
		[INTENT_DELETION_FAILED] = TUNNEL_REPLACING,
	};
	struct verdict verdict = { statuses[intent_state(leg->intent)],
				   intent_problem(leg->intent) };
	const struct finding *finding = &leg->path->finding;

	if (leg->path->is_undefined || (finding->failure && !leg_lsp(leg)))
		verdict = (struct verdict){ leg_is_up(leg) ? TUNNEL_UP : TUNNEL_NO_PATH,
					    finding->why };
	if (verdict.status == TUNNEL_DOWN)
		verdict.status = short_of_up(leg_lsp(leg));
	if (leg->fault)
		verdict.problem = leg->fault;
	if (verdict.status == TUNNEL_UP && verdict.problem)
		verdict.status = TUNNEL_DEGRADED;
	return verdict;
}

struct verdict
path_verdict(const struct tunnel *tunnel, const struct tunnel_path *path)
{
	const struct leg *leg = tunnel_leg_on(tunnel, path);

	if (leg)
		return leg_verdict(leg);
	for (size_t i = 0; i < LEGS; i++)
		if (tunnel->legs[i].path == path && tunnel->legs[i].fault)
			return (struct verdict){ TUNNEL_FAILED, tunnel->legs[i].fault };
	if (path->finding.failure || path->is_void)
		return (struct verdict){ path->finding.failure ? TUNNEL_NO_PATH : TUNNEL_DISABLED,
					 path->finding.why };
	if (!path->finding.routes)
		return (struct verdict){ TUNNEL_WAITING, "it is being computed" };
	return (struct verdict){ TUNNEL_COMPUTED,
				 path->is_packet ? NULL : "pced signals only packet LSPs" };
}

const struct tunnel_path *
tunnel_main_path(const struct tunnel *tunnel)
{
	const struct leg *working = &tunnel->legs[LEG_WORKING],
			 *protecting = &tunnel->legs[LEG_PROTECTING];

	if (protecting->path && !leg_is_up(working) && (leg_is_up(protecting) || !working->path))
		return protecting->path;
	return working->path ? working->path : tunnel->plan.paths;
}

static const char *
why_disabled(const struct tunnel *tunnel)
{
	if (tunnel->plan.admin_state == PLAN_AUTO)
		return "its admin-state is auto, and no client layer asks for it";
	return tunnel->plan.admin_state == PLAN_DOWN ? "its admin-state is down"
						     : "te/enable is false";
}

/* An LSP that is withdrawn for a failure is missed; one that an operator has locked out is not. */
static struct verdict
tunnel_verdict(const struct tunnel *tunnel)
{
	const struct tunnel_path *main = tunnel_main_path(tunnel);
	struct verdict verdict;

	if (!main)
		return (struct verdict){ tunnel_is_up(tunnel) ? TUNNEL_DEGRADED : TUNNEL_FAILED,
					 tunnel->fault };
	if (!tunnel_is_enabled(tunnel))
		return (struct verdict){ TUNNEL_DISABLED, why_disabled(tunnel) };
	verdict = path_verdict(tunnel, main);
	for (size_t i = 0; i < LEGS && verdict.status == TUNNEL_UP; i++) {
		const struct leg *leg = &tunnel->legs[i];

		if (leg->path && (protection_wants(leg) || tunnel->flags & TUNNEL_IS_SWITCHED))
			verdict = path_verdict(tunnel, leg->path);
	}
	if (verdict.status != TUNNEL_UP && verdict.status != TUNNEL_ORPHANED &&
	    tunnel_is_up(tunnel))
		verdict.status = TUNNEL_DEGRADED;
	return verdict;
}

struct verdict
tunnel_item_verdict(struct tunnel_item item)
{
	const char *problem;

	if (item.tunnel)
		return tunnel_verdict(item.tunnel);
	if (item.kept)
		return (struct verdict){ TUNNEL_COMPUTED, NULL };
	if (lsp_is_stale(item.lsp))
		return (struct verdict){ TUNNEL_WAITING, "its router's session has ended" };
	problem = item.lsp->intent ? intent_problem(item.lsp->intent) : lsp_problem(item.lsp);
	if (!lsp_is_up(item.lsp))
		return (struct verdict){ short_of_up(item.lsp), problem };
	return (struct verdict){ problem ? TUNNEL_DEGRADED : TUNNEL_UP, problem };
}

static bool
copy_name(const char **name, struct arena *arena)
{
	return !*name || (*name = arena_strdup(arena, *name));
}

static bool
ends_of_lsp(const struct lsp *lsp, struct arena *arena, struct path_request *request)
{
	struct demand *demand = lsp_demand(lsp);
	bool ok;

	if (!demand)
		return false;
	request->source = demand->request.source;
	request->destination = demand->request.destination;
	request->network = demand->request.network;
	ok = copy_name(&request->source.name, arena) &&
	     copy_name(&request->destination.name, arena) && copy_name(&request->network, arena);
	demand_release(demand);
	return ok;
}

/* A name that is undefined does not keep the ends from being read. */
bool
tunnel_item_ends(struct tunnel_item item, struct arena *arena, struct path_request *request)
{
	struct te_reader reader = { .arena = arena };
	const struct tunnel_path *main = item.tunnel ? tunnel_main_path(item.tunnel) : NULL;
	struct te_path path;

	*request = (struct path_request){ 0 };
	if (item.kept) {
		te_kept_ends(item.kept, request);
		return true;
	}
	if (!item.tunnel)
		return ends_of_lsp(item.lsp, arena, request);
	te_read_path(&reader, &item.tunnel->tunnels->daemon->te_globals,
		     (struct te_layers){ .path = main ? main->data : NULL,
					 .tunnel = item.tunnel->plan.data },
		     &path);
	*request = path.request;
	return te_reader_finish(&reader, NULL) || reader.fault != TE_NO_MEMORY;
}

static uint64_t
add_cost(uint64_t sum, enum ted_metric metric, uint32_t value)
{
	return sum == PATH_UNKNOWN_COST || value == TED_UNSTATED
		       ? PATH_UNKNOWN_COST
		       : sum + path_metric_term(metric, value);
}

/* That of the worst branch.  Each link comes after those that lead to it. */
static uint64_t
cost_of(const struct ted_graph *graph, const struct te_found *found, enum ted_metric metric,
	uint64_t *arrivals)
{
	const uint32_t *links = found->links.items;
	uint64_t cost = 0;

	for (uint32_t i = 0; i < found->links.count; i++) {
		uint64_t before = 0;

		for (uint32_t j = found->is_segment_routed || !i ? 0 : i - 1; j < i; j++)
			if (graph->links[links[j]].destination == graph->links[links[i]].source)
				before = MAX(before, arrivals[j]);
		arrivals[i] = add_cost(before, metric,
				       ted_gauge_of(graph, ted_link_arc(graph, links[i]), metric));
		cost = MAX(cost, arrivals[i]);
	}
	vec_each(share, &found->shares)
		if (*share - graph->link_count < graph->turn_count)
			cost = add_cost(cost, metric,
					graph->turns[*share - graph->link_count].metric[metric]);
	return cost;
}

/* Where the label leads from that node; TED_NONE if that is not one known node. */
static uint32_t
read_label(const struct ted_graph *graph, uint32_t node, uint32_t label, struct path_step *step)
{
	const struct ted_node *reader = &graph->nodes[node];

	*step = (struct path_step){ .link = TED_NONE, .label = label };
	ted_each_arc(arc, graph, TED_FORWARD, node) {
		const struct ted_link *link = &graph->links[arc->link];

		for (uint32_t i = 0; i < link->sid_count; i++)
			if (ted_sid_label(reader, link->sids[i]) == label) {
				step->link = arc->link;
				return arc->node;
			}
	}
	step->sid = ted_node_sid_by_label(&graph->networks[reader->network], reader, label);
	return step->sid && !step->sid->owners.count ? step->sid->node : TED_NONE;
}

/* So that a label stack shows where its segments lead, as far as that can be told. */
static void
find_steps(struct yang_builder *b, struct te_found *found)
{
	const struct ted_graph *graph = found->snapshot->graph;
	struct path_step *steps = arena_alloc(&b->arena, found->route.count, sizeof(*steps));
	uint32_t node = graph->links[found->links.items[0]].source;

	found->steps = steps;
	for (const struct path_hop *hop = found->route.hops;
	     steps && node != TED_NONE && found->step_count < found->route.count &&
	     hop->kind == PATH_HOP_LABEL;
	     hop++)
		node = read_label(graph, node, hop->number, &steps[found->step_count++]);
}

struct te_found
found_on(struct yang_builder *b, const struct daemon *daemon, const struct lsp_path *route,
	 bool is_segment_routed)
{
	const struct ledger *ledger = &daemon->ledger;
	struct te_found found = { .snapshot = ledger->snapshot,
				  .is_segment_routed = is_segment_routed,
				  .bandwidth = route->bandwidth };
	uint64_t *costs =
		arena_alloc(&b->arena, TED_METRICS + (size_t)route->account_count, sizeof(*costs));
	struct ted_numbers all;

	if (!costs || !lsp_path_route(route, &b->arena, &found.route) ||
	    !lsp_path_resources(route, ledger, &b->arena, &all)) {
		yang_run_out(b);
		return (struct te_found){ 0 };
	}
	if (!ledger->snapshot || route->fault || !route->has_own_links ||
	    all.count < route->account_count)
		return found;
	found.links.items = all.items;
	while (found.links.count < all.count &&
	       all.items[found.links.count] < ledger->snapshot->graph->link_count)
		found.links.count++;
	found.shares = (struct ted_numbers){ all.items + found.links.count,
					     all.count - found.links.count };
	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++)
		costs[metric] =
			cost_of(ledger->snapshot->graph, &found, metric, costs + TED_METRICS);
	found.cost = costs;
	if (is_segment_routed && found.links.count)
		find_steps(b, &found);
	return found;
}
