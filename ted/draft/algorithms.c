/* Elects each flexible algorithm's definition, and prunes the links by it (RFC 9350). */
#include "ted/draft/draft.h"

#define FLEX_ALGORITHMS (UINT8_MAX + 1 - TED_FIRST_FLEX_ALGORITHM)

/* Section 5.3: the highest priority, then the highest router id. */
static bool
beats(const struct ted_graph *graph, struct ted_winner rival, struct ted_winner holder)
{
	const struct ted_node *a = &graph->nodes[rival.node], *b = &graph->nodes[holder.node];

	if (!holder.definition)
		return true;
	if (rival.definition->priority != holder.definition->priority)
		return rival.definition->priority > holder.definition->priority;
	return addr_compare(ted_pick_address(a->router_id, ADDR_IPV4),
			    ted_pick_address(b->router_id, ADDR_IPV4)) > 0;
}

/* Leaves winners[algorithm][origin], and NULL for an algorithm that nobody defines. */
static bool
elect(struct ted_graph *graph, struct ted_winner *winners[FLEX_ALGORITHMS])
{
	for (uint32_t node = 0; node < graph->node_count; node++) {
		const struct ted_node_detail *detail = graph->nodes[node].detail;
		uint32_t origin = graph->nodes[node].origin;

		for (uint32_t i = 0; i < detail->definition_count; i++) {
			struct ted_winner rival = { &detail->definitions[i], node };
			struct ted_winner **held =
				&winners[rival.definition->algorithm - TED_FIRST_FLEX_ALGORITHM];

			if (!*held) {
				*held = arena_alloc(&graph->arena, graph->file_network_count,
						    sizeof(**held));
				graph->algorithm_count++;
			}
			if (!*held)
				return false;
			if (beats(graph, rival, (*held)[origin]))
				(*held)[origin] = rival;
		}
	}
	return true;
}

static bool
meets_affinities(const struct ted_definition *definition, struct ted_numbers groups)
{
	bool has_any = definition->include_any.count == 0;

	for (uint32_t i = 0; i < MIN(definition->exclude_any.count, groups.count); i++)
		if (groups.items[i] & definition->exclude_any.items[i])
			return false;
	for (uint32_t i = 0; i < definition->include_all.count; i++)
		if (definition->include_all.items[i] & ~(i < groups.count ? groups.items[i] : 0))
			return false;
	for (uint32_t i = 0; i < MIN(definition->include_any.count, groups.count); i++)
		has_any |= (groups.items[i] & definition->include_any.items[i]) != 0;
	return has_any;
}

static bool
shares_srlg(struct ted_numbers excluded, struct ted_numbers srlgs)
{
	for (uint32_t i = 0; excluded.count && i < srlgs.count; i++)
		if (bsearch(&srlgs.items[i], excluded.items, excluded.count, sizeof(uint32_t),
			    compare_u32))
			return true;
	return false;
}

/* Section 13.  A link that lacks the metric is pruned: no default stands in for it. */
static uint32_t
weight_of(const struct ted_builder *builder, const struct ted_algorithm *algorithm, uint32_t id)
{
	const struct ted_graph *graph = builder->graph;
	const struct ted_link *link = &graph->links[id];
	const struct ted_definition *definition =
		algorithm->winners[graph->nodes[link->source].origin].definition;
	uint32_t weight;

	if (!definition || definition->calculation > TED_STRICT_SPF ||
	    !ted_takes_part(graph, link->source, algorithm->number) ||
	    !ted_takes_part(graph, link->destination, algorithm->number) ||
	    !meets_affinities(definition, link->affinity) ||
	    shares_srlg(definition->exclude_srlgs, link->srlgs) ||
	    (definition->metric == TED_METRIC_TE &&
	     !builder->drafts[id]->facts.te_metric.is_stated))
		return TED_UNSTATED;
	weight = ted_gauge_of(graph, ted_link_arc(graph, id), definition->metric);
	return definition->metric == TED_METRIC_MIN_DELAY ? weight : MIN(weight, TED_UNSTATED - 1);
}

static bool
weigh_links(struct ted_builder *builder, struct ted_algorithm *algorithm)
{
	struct ted_graph *graph = builder->graph;
	uint32_t *weights = arena_alloc(&graph->arena, graph->link_count, sizeof(*weights));

	for (uint32_t link = 0; weights && link < graph->link_count; link++)
		weights[link] = weight_of(builder, algorithm, link);
	algorithm->weights = weights;
	return weights != NULL;
}

bool
draft_settle_algorithms(struct ted_builder *builder)
{
	struct ted_graph *graph = builder->graph;
	struct ted_winner *winners[FLEX_ALGORITHMS] = { 0 };
	struct ted_algorithm *next;

	if (!elect(graph, winners))
		return false;
	graph->algorithms = next =
		arena_alloc(&graph->arena, graph->algorithm_count, sizeof(*next));
	for (unsigned i = 0; next && i < FLEX_ALGORITHMS; i++) {
		if (!winners[i])
			continue;
		next->number = (uint8_t)(TED_FIRST_FLEX_ALGORITHM + i);
		next->winners = winners[i];
		if (!weigh_links(builder, next++))
			return false;
	}
	return next != NULL;
}
