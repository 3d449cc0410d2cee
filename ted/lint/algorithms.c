/* Flexible algorithms and SRv6 SIDs that would not serve as their author expects. */
#include <string.h>

#include "ted/lint/checks.h"
#include "ted/srv6.h"

static bool
same_numbers(struct ted_numbers a, struct ted_numbers b)
{
	return a.count == b.count &&
	       (a.count == 0 || memcmp(a.items, b.items, a.count * sizeof(*a.items)) == 0);
}

static bool
same_terms(const struct ted_definition *a, const struct ted_definition *b)
{
	return a->metric == b->metric && a->calculation == b->calculation &&
	       same_numbers(a->exclude_any, b->exclude_any) &&
	       same_numbers(a->include_any, b->include_any) &&
	       same_numbers(a->include_all, b->include_all) &&
	       same_numbers(a->exclude_srlgs, b->exclude_srlgs);
}

static void
check_definition(struct lint *lint, const struct ted_node *node,
		 const struct ted_definition *definition)
{
	struct ted_winner winner =
		ted_algorithm_of(lint->graph, definition->algorithm)->winners[node->origin];

	if (winner.definition == definition && definition->calculation > TED_STRICT_SPF)
		lint_warn(
			lint, node->origin,
			"node %s: no path uses algorithm %u, since its calculation type is not SPF",
			node->id, definition->algorithm);
	if (definition->priority == winner.definition->priority &&
	    !same_terms(definition, winner.definition))
		lint_warn(
			lint, node->origin,
			"node %s defines algorithm %u otherwise than node %s, at the same priority",
			node->id, definition->algorithm, lint->graph->nodes[winner.node].id);
}

void
lint_algorithms(struct lint *lint)
{
	const struct ted_graph *graph = lint->graph;

	for (uint32_t id = 0; id < graph->node_count; id++) {
		const struct ted_node *node = &graph->nodes[id];

		for (uint32_t i = 0; i < node->detail->definition_count; i++)
			check_definition(lint, node, &node->detail->definitions[i]);
		for (unsigned number = TED_FIRST_FLEX_ALGORITHM;
		     node->detail->algorithms && number <= UINT8_MAX; number++)
			if (ted_takes_part(graph, id, (uint8_t)number) &&
			    !ted_definition_of(graph, node->origin, (uint8_t)number))
				lint_warn(
					lint, node->origin,
					"node %s takes part in algorithm %u, which no node defines",
					node->id, number);
	}
}

void
lint_micro_sids(struct lint *lint)
{
	const struct ted_srv6 *srv6 = lint->graph->srv6;

	for (uint32_t i = 0; srv6 && i < srv6->sid_count; i++) {
		const struct ted_srv6_sid *sid = &srv6->sids[i];

		if (sid->behaviour.flavours & TED_NEXT_CSID && !sid->is_micro)
			lint_warn(
				lint, sid->route.origin,
				"node %s: SID %s is not compressed: a micro-SID needs a structure "
				"of 128 bits, with an argument of zero",
				lint->graph->nodes[sid->route.node].id, addr_text(&sid->addr).s);
	}
}
