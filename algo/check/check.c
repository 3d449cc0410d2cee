/* Judges a trace by a request, in the plainest way: link by link, constraint by constraint. */
#include "algo/check/verdict.h"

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
is_always_excluded(const struct path_exclusion *exclusion)
{
	return !exclusion->is_desired && exclusion->leg == 0;
}

static bool
check_gauges(const struct ted_graph *graph, const struct path_request *request, unsigned needed,
	     uint32_t id, struct error *why)
{
	const struct ted_arc *arc = ted_link_arc(graph, id);

	for (unsigned gauge = TED_METRIC_DELAY; needed >> gauge; gauge++)
		if (needed >> gauge & 1 && ted_gauge_of(graph, arc, gauge) == TED_UNSTATED)
			return error_set(why, "link %s states no %s", graph->links[id].id,
					 path_metric_name(gauge));
	for (size_t i = 0; i < request->ceiling_count; i++) {
		struct path_ceiling ceiling = request->ceilings[i];
		uint32_t value = ted_gauge_of(graph, arc, ceiling.gauge);

		if (value > ceiling.limit)
			return error_set(why, "the %s of link %s is %s, above the limit of %s",
					 path_metric_name(ceiling.gauge), graph->links[id].id,
					 path_gauge_text(ceiling.gauge, value).s,
					 path_gauge_text(ceiling.gauge, ceiling.limit).s);
	}
	return true;
}

static bool
has_right_protection(const struct path_request *request, enum ted_protection protection)
{
	if (request->setup == PATH_RSVP_TE && request->enforces_protection &&
	    request->prefers_protection != (protection > TED_UNPROTECTED))
		return false;
	return protection >= request->least_protection;
}

/* `needed` is as path_gauges_needed() has it. */
static bool
check_link(const struct ted_snapshot *snapshot, const struct path_request *request, unsigned needed,
	   uint32_t id, struct error *why)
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
	if (!has_right_protection(request, graph->gauges[id].protection))
		return error_set(why, "the protection of link %s is %s", link->id,
				 ted_protection_name(graph->gauges[id].protection));
	for (size_t i = 0; i < request->exclusion_count; i++)
		if (is_always_excluded(&request->exclusions[i]) &&
		    verdict_touches(graph, &request->exclusions[i].place, id))
			return error_set(why, "link %s is excluded", link->id);
	return check_gauges(graph, request, needed, id, why);
}

bool
verdict_blame(const struct ted_graph *graph, uint32_t resource, const char *cause,
	      const char *amount, struct error *why)
{
	struct writer name = { 0 };

	ted_resource_print(&name, graph, resource);
	error_set(why, "%s %s%s", wr_text(&name), cause, amount);
	wr_free(&name);
	return false;
}

static bool
check_turn(const struct ted_graph *graph, const struct path_request *request,
	   const struct ted_turn *turn, struct error *why)
{
	if (request->bandwidth > turn->max_lsp)
		return verdict_blame(graph, turn->resource, "takes no LSP above ",
				     bandwidth_text(turn->max_lsp).s, why);
	if (turn->has_affinity && !has_right_groups(request, turn->affinity))
		return verdict_blame(graph, turn->resource, "does not match the affinities", "",
				     why);
	for (size_t i = 0; i < request->exclusion_count; i++)
		if (is_always_excluded(&request->exclusions[i]) &&
		    verdict_at_risk(graph, graph->nodes[turn->node].network,
				    &request->exclusions[i].place, turn->srlgs))
			return verdict_blame(graph, turn->resource, "is in an excluded SRLG", "",
					     why);
	return true;
}

static bool
check_resources(const struct ted_snapshot *snapshot, const struct path_request *request,
		const struct path_trace *trace, struct error *why)
{
	const struct ted_graph *graph = snapshot->graph;
	unsigned needed = path_gauges_needed(request);

	vec_each(link, &trace->links)
		if (!check_link(snapshot, request, needed, *link, why))
			return false;
	vec_each(share, &trace->shares) {
		const struct ted_turn *turn = ted_turn_of(graph, *share);

		if (turn && !check_turn(graph, request, turn, why))
			return false;
		if (*share < graph->link_count &&
		    !check_link(snapshot, request, needed, *share, why))
			return false;
	}
	return true;
}

static bool
check_bounds(const struct path_request *request, const uint64_t cost[TED_METRICS], const char *way,
	     struct error *why)
{
	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++) {
		const struct path_bound *bound = &request->bounds[metric];

		if (bound->is_set && cost[metric] > bound->limit)
			return error_set(why, "its %s%s is %s, above the bound of %s",
					 path_metric_name(metric), way,
					 path_metric_text(metric, cost[metric]).s,
					 path_metric_text(metric, bound->limit).s);
	}
	return true;
}

bool
path_check(const struct ted_snapshot *snapshot, const struct path_request *request,
	   const struct path_trace *trace, struct error *why)
{
	if (request->is_bidirectional && !trace->has_way_back)
		return error_set(why, "it has no way back");
	if (!check_resources(snapshot, request, trace, why) ||
	    !check_bounds(request, trace->cost, "", why) ||
	    (request->is_bidirectional &&
	     !check_bounds(request, trace->cost_back, " on the way back", why)))
		return false;
	if (request->bandwidth && trace->has_branches)
		return error_set(why, "it spreads its bandwidth over equal-cost branches");
	return verdict_on_order(snapshot->graph, request, trace, why) &&
	       verdict_on_segments(snapshot->graph, request, trace, why);
}
