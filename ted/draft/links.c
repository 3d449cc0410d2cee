/* Lays out the links: those that the search takes as arcs, and the idle ones apart. */
#include <inttypes.h>

#include "ted/draft/draft.h"

static uint64_t
igp_metric_of(const struct ted_link_facts *facts)
{
	if (facts->igp_metric.is_stated)
		return facts->igp_metric.value;
	return facts->l3_metric.is_stated ? facts->l3_metric.value : 1;
}

static void
set_metrics(struct ted_builder *builder, const struct ted_link_facts *facts,
	    uint32_t metric[TED_ARC_METRICS])
{
	uint64_t igp = igp_metric_of(facts);
	uint64_t te = facts->te_metric.is_stated ? facts->te_metric.value : igp;
	struct ted_fact delay = facts->delay;

	if (!delay.is_stated && facts->detail->performance)
		delay = facts->detail->performance->delay;
	if (MAX(igp, te) > UINT32_MAX)
		draft_warn(builder, facts->place, "link %s: metric %" PRIu64 " is read as %" PRIu32,
			   facts->id, MAX(igp, te), UINT32_MAX);
	metric[TED_METRIC_IGP] = (uint32_t)MIN(igp, UINT32_MAX);
	metric[TED_METRIC_TE] = (uint32_t)MIN(te, UINT32_MAX);
	metric[TED_METRIC_HOPS] = 1;
	metric[TED_METRIC_DELAY] =
		delay.is_stated ? (uint32_t)MIN(delay.value, TED_UNSTATED - 1) : TED_UNSTATED;
}

static uint32_t
node_at(struct draft_end end)
{
	return end.node ? end.node->index : TED_NONE;
}

static struct ted_interface
interface_at(const struct ted_graph *graph, struct draft_end end)
{
	if (!end.port)
		return (struct ted_interface){ .port = TED_NONE };
	return graph->nodes[end.node->index].ports[end.port - end.node->ports].interface;
}

static bool
fill_link(struct ted_builder *builder, const struct draft_link *draft, struct ted_link *link)
{
	const struct ted_link_facts *facts = &draft->facts;

	*link = (struct ted_link){
		.id = facts->id,
		.source = node_at(draft->ends[DRAFT_SOURCE]),
		.destination = node_at(draft->ends[DRAFT_DESTINATION]),
		.local = interface_at(builder->graph, draft->ends[DRAFT_SOURCE]),
		.remote = interface_at(builder->graph, draft->ends[DRAFT_DESTINATION]),
		.affinity = facts->affinity,
		.sids = facts->sids,
		.sid_count = (uint32_t)facts->sid_count,
		.msd = draft_msd(facts->msd),
		.has_igp_metric = facts->igp_metric.is_stated || facts->l3_metric.is_stated,
		.layer = draft->layer,
		.origin = draft->origin->index,
		.labels = facts->labels,
		.detail = facts->detail,
	};
	return draft_unite(&builder->graph->arena, &link->srlgs, facts->srlgs);
}

/*
 * The first half of a counting sort, which keeps a node's links in the source's order: each
 * first_arc[node + 1] is then the place of the node's next arc, and ends up as it should be.
 */
static uint32_t *
count_arcs(struct ted_builder *builder, enum draft_side side)
{
	struct ted_graph *graph = builder->graph;
	uint32_t *first = arena_alloc(&graph->arena, (size_t)graph->node_count + 2, sizeof(*first));

	if (!first)
		return NULL;
	vec_each(draft, &builder->links)
		if (!(*draft)->idle)
			first[(*draft)->ends[side].node->index + 2]++;
	for (uint32_t node = 0; node < graph->node_count; node++)
		first[node + 2] += first[node + 1];
	return first;
}

static struct ted_arc
forward_arc(struct ted_builder *builder, const struct draft_link *draft)
{
	const struct draft_end *ends = draft->ends;
	struct ted_arc arc = {
		.node = ends[DRAFT_DESTINATION].node->index,
		.link = draft->id,
		.affinity = draft->facts.affinity.count ? draft->facts.affinity.items[0] : 0,
	};

	if (builder->laid_links[draft->id].limits)
		arc.flags |= TED_ARC_LIMITED;
	if (ends[DRAFT_SOURCE].node->origin != ends[DRAFT_DESTINATION].node->origin)
		arc.flags |= TED_ARC_NO_IGP;
	set_metrics(builder, &draft->facts, arc.metric);
	return arc;
}

static bool
lay_out_gauges(struct ted_builder *builder)
{
	struct ted_graph *graph = builder->graph;
	struct ted_gauges *gauges = arena_alloc(&graph->arena, graph->link_count, sizeof(*gauges));

	if (!gauges)
		return false;
	for (uint32_t link = 0; link < graph->link_count; link++)
		gauges[link] = ted_gauges_from(&builder->drafts[link]->facts);
	ted_gauges_pair(graph, gauges);
	graph->gauges = gauges;
	return true;
}

bool
draft_lay_out_arcs(struct ted_builder *builder)
{
	struct ted_graph *graph = builder->graph;
	struct ted_arc *forward = arena_alloc(&graph->arena, graph->link_count, sizeof(*forward));
	struct ted_arc *backward = arena_alloc(&graph->arena, graph->link_count, sizeof(*backward));
	uint32_t *first = count_arcs(builder, DRAFT_DESTINATION);

	if (!forward || !backward || !first)
		return false;
	vec_each(draft, &builder->links) {
		struct ted_arc arc;
		uint32_t place;

		if ((*draft)->idle)
			continue;
		arc = forward[(*draft)->id] = forward_arc(builder, *draft);
		graph->free_link_count += arc.metric[TED_METRIC_IGP] == 0;
		place = first[arc.node + 1]++;
		arc.node = graph->links[arc.link].source;
		backward[place] = arc;
	}
	graph->first_arc[TED_BACKWARD] = first;
	graph->arcs[TED_FORWARD] = forward;
	graph->arcs[TED_BACKWARD] = backward;
	return lay_out_gauges(builder);
}

static bool
keep_name(struct ted_builder *builder, const char *name, const char **kept)
{
	*kept = name ? arena_strdup(&builder->graph->arena, name) : NULL;
	return *kept || !name;
}

static bool
fill_idle_link(struct ted_builder *builder, const struct draft_link *draft,
	       struct ted_idle_link *idle)
{
	const struct ted_link_facts *facts = &draft->facts;

	idle->reason = (enum ted_idle_reason)draft->idle;
	idle->part_of = draft->part_of ? draft->part_of->id : TED_NONE;
	idle->state = facts->state;
	set_metrics(builder, facts, idle->metric);
	for (int p = 0; p < TED_PRIORITIES; p++)
		idle->offer[p] = ted_link_facts_offer(facts, p);
	builder->graph->open_link_count += idle->reason == TED_IDLE_OPEN;
	return fill_link(builder, draft, &idle->link) &&
	       keep_name(builder, facts->source, &idle->nodes[DRAFT_SOURCE]) &&
	       keep_name(builder, facts->source_port, &idle->ports[DRAFT_SOURCE]) &&
	       keep_name(builder, facts->destination, &idle->nodes[DRAFT_DESTINATION]) &&
	       keep_name(builder, facts->destination_port, &idle->ports[DRAFT_DESTINATION]);
}

static bool
lay_out_idle_links(struct ted_builder *builder)
{
	struct ted_graph *graph = builder->graph;
	struct ted_idle_link *next;

	graph->idle_link_count = (uint32_t)builder->links.count - graph->link_count;
	graph->idle_links = next =
		arena_alloc(&graph->arena, graph->idle_link_count, sizeof(*next));
	if (!next)
		return false;
	vec_each(draft, &builder->links)
		if ((*draft)->idle && !fill_idle_link(builder, *draft, next++))
			return false;
	return true;
}

bool
draft_lay_out_links(struct ted_builder *builder)
{
	struct ted_graph *graph = builder->graph;
	uint32_t *first = count_arcs(builder, DRAFT_SOURCE);

	if (!first)
		return false;
	graph->first_arc[TED_FORWARD] = first;
	graph->link_count = first[graph->node_count + 1];
	graph->links = builder->laid_links =
		arena_alloc(&graph->arena, graph->link_count, sizeof(*graph->links));
	builder->drafts =
		arena_alloc(&builder->scratch, graph->link_count, sizeof(struct draft_link *));
	if (!graph->links || !builder->drafts)
		return false;
	vec_each(each, &builder->links) {
		struct draft_link *draft = *each;

		if (draft->idle)
			continue;
		draft->id = first[draft->ends[DRAFT_SOURCE].node->index + 1]++;
		builder->drafts[draft->id] = draft;
		if (!fill_link(builder, draft, &builder->laid_links[draft->id]))
			return false;
		graph->unaddressed_link_count += !ted_link_is_addressed(graph, draft->id);
	}
	return lay_out_idle_links(builder);
}
