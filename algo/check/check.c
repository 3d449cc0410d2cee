/* Judges a trace by a request, in the plainest way: link by link, constraint by constraint. */
#include "algo/check/check.h"

#include <inttypes.h>
#include <string.h>

static bool
has_group(struct ted_numbers groups, uint32_t group)
{
	return group / 32 < groups.count && groups.items[group / 32] >> group % 32 & 1;
}

/* Counts the groups of the mask, and those of them that are present. */
static void
count_groups(struct ted_numbers mask, struct ted_numbers groups, unsigned *asked, unsigned *present)
{
	*asked = *present = 0;
	for (uint32_t word = 0; word < mask.count; word++) {
		for (uint32_t rest = mask.items[word]; rest; rest &= rest - 1) {
			*asked += 1;
			*present += has_group(groups, word * 32 + (uint32_t)__builtin_ctz(rest));
		}
	}
}

static bool
has_right_groups(const struct path_request *request, struct ted_numbers groups)
{
	unsigned asked, present;

	count_groups(request->exclude_any, groups, &asked, &present);
	if (present > 0)
		return false;
	count_groups(request->include_any, groups, &asked, &present);
	if (asked > 0 && present == 0)
		return false;
	count_groups(request->include_all, groups, &asked, &present);
	return present == asked;
}

static bool
has_srlg(struct ted_numbers srlgs, uint32_t srlg)
{
	for (uint32_t i = 0; i < srlgs.count; i++)
		if (srlgs.items[i] == srlg)
			return true;
	return false;
}

static bool
is_named_node(const struct ted_graph *graph, const struct path_exclusion *exclusion, uint32_t node)
{
	const struct ted_address *addresses;
	size_t count;

	if (exclusion->place.name)
		return ted_node_by_text(graph, graph->nodes[node].network, exclusion->place.name) ==
		       node;
	addresses = ted_addresses_in(graph, &exclusion->place.prefix, &count);
	for (size_t i = 0; i < count; i++)
		if (addresses[i].node == node)
			return true;
	return false;
}

static bool
is_named_interface(const struct ted_graph *graph, const struct path_exclusion *exclusion,
		   uint32_t node, const struct ted_interface *interface)
{
	if (exclusion->place.is_unnumbered)
		return interface->has_number && interface->number == exclusion->place.number &&
		       is_named_node(graph, exclusion, node);
	return prefix_contains(&exclusion->place.prefix, &interface->addr[0]) ||
	       prefix_contains(&exclusion->place.prefix, &interface->addr[1]);
}

static bool
is_named_link(const struct ted_graph *graph, const struct path_exclusion *exclusion,
	      const struct ted_link *link)
{
	if (exclusion->place.name)
		return strcmp(exclusion->place.name, link->id) == 0;
	return is_named_interface(graph, exclusion, link->source, &link->local) ||
	       is_named_interface(graph, exclusion, link->destination, &link->remote);
}

static bool
is_at_named_router(const struct ted_graph *graph, const struct path_exclusion *exclusion,
		   const struct ted_link *link)
{
	size_t count;
	const struct ted_address *addresses =
		ted_addresses_in(graph, &exclusion->place.prefix, &count);

	for (size_t i = 0; !exclusion->place.name && !exclusion->place.is_unnumbered && i < count;
	     i++)
		if (addresses[i].role != TED_ADDRESS_INTERFACE &&
		    (addresses[i].node == link->source || addresses[i].node == link->destination))
			return true;
	return false;
}

/* Whether the exclusion rules out one of these SRLGs. */
static bool
is_at_risk(const struct ted_graph *graph, uint32_t network, const struct path_exclusion *exclusion,
	   struct ted_numbers srlgs)
{
	if (exclusion->place.kind != PATH_SRLGS_OF_LINK)
		return exclusion->place.kind == PATH_SRLG &&
		       has_srlg(srlgs, exclusion->place.number);
	for (uint32_t i = 0; srlgs.count && i < graph->link_count; i++) {
		const struct ted_link *other = &graph->links[i];

		for (uint32_t s = 0; s < other->srlgs.count; s++)
			if (has_srlg(srlgs, other->srlgs.items[s]) &&
			    graph->nodes[other->source].network == network &&
			    (is_named_link(graph, exclusion, other) ||
			     is_at_named_router(graph, exclusion, other)))
				return true;
	}
	return false;
}

static bool
is_excluded(const struct ted_graph *graph, const struct path_exclusion *exclusion,
	    const struct ted_link *link)
{
	switch (exclusion->place.kind) {
	case PATH_NODE:
		return is_named_node(graph, exclusion, link->source) ||
		       is_named_node(graph, exclusion, link->destination);
	case PATH_LINK:
		return is_named_link(graph, exclusion, link);
	default:
		return is_at_risk(graph, graph->nodes[link->source].network, exclusion,
				  link->srlgs);
	}
}

static bool
check_link(const struct ted_snapshot *snapshot, const struct path_request *request, uint32_t id,
	   struct error *why)
{
	const struct ted_graph *graph = snapshot->graph;
	const struct ted_link *link = &graph->links[id];
	enum ted_state state = ted_state_of(snapshot, id);

	if (state != TED_UP)
		return error_set(why, "link %s is %s", link->id,
				 state == TED_DOWN ? "down" : "drained");
	if (!has_right_groups(request, link->affinity))
		return error_set(why, "link %s does not match the affinities", link->id);
	if (link->limits && request->bandwidth > link->limits->max_lsp[request->priority])
		return error_set(why, "link %s takes no LSP above %s", link->id,
				 bandwidth_text(link->limits->max_lsp[request->priority]).s);
	if (path_gauges_needed(request) >> TED_METRIC_DELAY & 1 &&
	    ted_link_arc(graph, id)->metric[TED_METRIC_DELAY] == TED_UNSTATED)
		return error_set(why, "link %s states no delay", link->id);
	for (size_t i = 0; i < request->exclusion_count; i++)
		if (!request->exclusions[i].is_desired &&
		    is_excluded(graph, &request->exclusions[i], link))
			return error_set(why, "link %s is excluded", link->id);
	return true;
}

static bool
blame(const struct ted_graph *graph, uint32_t resource, const char *cause, const char *amount,
      struct error *why)
{
	struct writer name = { 0 };

	ted_resource_print(&name, graph, resource);
	error_set(why, "%s %s%s", wr_text(&name), cause, amount);
	wr_free(&name);
	return false;
}

static bool
check_turn(const struct ted_graph *graph, uint32_t network, const struct path_request *request,
	   const struct ted_turn *turn, struct error *why)
{
	if (request->bandwidth > turn->max_lsp)
		return blame(graph, turn->resource, "takes no LSP above ",
			     bandwidth_text(turn->max_lsp).s, why);
	if (turn->has_affinity && !has_right_groups(request, turn->affinity))
		return blame(graph, turn->resource, "does not match the affinities", "", why);
	for (size_t i = 0; i < request->exclusion_count; i++)
		if (!request->exclusions[i].is_desired &&
		    is_at_risk(graph, network, &request->exclusions[i], turn->srlgs))
			return blame(graph, turn->resource, "is in an excluded SRLG", "", why);
	return true;
}

/* The head end pushes the stack onto each link by which the first segment leaves it. */
static bool
check_depth(const struct ted_graph *graph, const struct path_request *request,
	    const struct path_trace *trace, struct error *why)
{
	uint64_t limit = request->max_segments.is_set ? request->max_segments.limit : UINT64_MAX;

	for (size_t i = 0; i < trace->first_segment_links; i++) {
		const struct ted_link *link = &graph->links[trace->links.items[i]];

		if (link->source != graph->links[trace->links.items[0]].source)
			continue;
		if (link->msd != TED_NO_MSD)
			limit = MIN(limit, link->msd);
		else if (graph->nodes[link->source].msd != TED_NO_MSD)
			limit = MIN(limit, graph->nodes[link->source].msd);
		else if (request->session_msd.is_set)
			limit = MIN(limit, request->session_msd.limit);
	}
	return trace->segments <= limit ||
	       error_set(why, "it has %zu segments, and the limit is %" PRIu64, trace->segments,
			 limit);
}

bool
path_check(const struct ted_snapshot *snapshot, const struct path_request *request,
	   const struct path_trace *trace, struct error *why)
{
	const struct ted_graph *graph = snapshot->graph;

	vec_each(link, &trace->links)
		if (!check_link(snapshot, request, *link, why))
			return false;
	vec_each(share, &trace->shares) {
		const struct ted_turn *turn = ted_turn_of(graph, *share);
		uint32_t network = graph->nodes[graph->links[trace->links.items[0]].source].network;

		if (turn && !check_turn(graph, network, request, turn, why))
			return false;
	}
	for (enum ted_metric metric = 0; metric < TED_ARC_METRICS; metric++) {
		const struct path_bound *bound = &request->bounds[metric];

		if (bound->is_set && trace->cost[metric] > bound->limit)
			return error_set(why, "its %s is %s, above the bound of %s",
					 path_metric_name(metric),
					 path_metric_text(metric, trace->cost[metric]).s,
					 path_metric_text(metric, bound->limit).s);
	}
	if (request->bandwidth && trace->has_branches)
		return error_set(why, "it spreads its bandwidth over equal-cost branches");
	return check_depth(graph, request, trace, why);
}

/* What a path is judged against when it asks for bandwidth. */
struct room {
	const struct ted_snapshot *snapshot;
	const struct path_request *request;
	const struct path_credit *credits;
	size_t credit_count;
};

static uint64_t
free_on(const struct room *room, uint32_t resource)
{
	uint64_t offer = room->snapshot->graph->offer[room->request->priority][resource];
	struct ted_load load = ted_load_of(room->snapshot, resource);
	uint64_t used = load.booked + load.held;

	for (size_t i = 0; i < room->credit_count; i++)
		if (room->credits[i].resource == resource)
			used -= MIN(used, room->credits[i].bandwidth);
	return offer - MIN(offer, used);
}

/* On a bundle, no more than on its emptiest component. */
static uint64_t
free_for_one_lsp(const struct room *room, uint32_t resource)
{
	const struct ted_graph *graph = room->snapshot->graph;
	const struct ted_limits *limits =
		resource < graph->link_count ? graph->links[resource].limits : NULL;
	uint64_t widest = limits && limits->component_count ? 0 : TED_UNLIMITED;

	for (uint32_t i = 0; limits && i < limits->component_count; i++)
		widest = MAX(widest, free_on(room, limits->first_component + i));
	return MIN(widest, free_on(room, resource));
}

/* `may_repeat` spares the counting where a path cannot come back. */
static uint32_t
first_without_room(const struct room *room, const uint32_t *resources, size_t count,
		   bool may_repeat, struct error *why)
{
	for (size_t i = 0; i < count; i++) {
		uint64_t left = free_for_one_lsp(room, resources[i]);
		unsigned uses = 1;

		for (size_t j = 0; may_repeat && j < i; j++)
			uses += resources[j] == resources[i];
		if (left / uses < room->request->bandwidth) {
			blame(room->snapshot->graph, resources[i], "has room for only ",
			      bandwidth_text(left).s, why);
			return resources[i];
		}
	}
	return TED_NONE;
}

uint32_t
path_find_shortage(const struct ted_snapshot *snapshot, const struct path_request *request,
		   const struct path_trace *trace, const struct path_credit *credits,
		   size_t credit_count, struct error *why)
{
	struct room room = { snapshot, request, credits, credit_count };
	bool may_repeat = trace->segments > 1 || trace->shares.count;
	uint32_t link;

	if (request->bandwidth == 0)
		return TED_NONE;
	link = first_without_room(&room, trace->links.items, trace->links.count, may_repeat, why);
	return link != TED_NONE ? link
				: first_without_room(&room, trace->shares.items,
						     trace->shares.count, true, why);
}
