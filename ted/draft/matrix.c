/* Turns each node's connectivity matrix (RFC 8795 sections 3.7 and 5.6) into turns. */
#include <inttypes.h>

#include "ted/draft/draft.h"

static uint32_t
position_of(const struct draft_node *node, const char *port_id)
{
	bool is_twins = node->twin && node->facts.matrix == node->twin->facts.matrix;
	const struct draft_port *port =
		is_twins ? draft_twin_port_by_id(node, port_id) : draft_port_by_id(node, port_id);

	return port ? (uint32_t)(port - node->ports) : TED_NONE;
}

/* Sets `values` to what the names stand for.  False without memory. */
static bool
look_up(struct ted_builder *builder, const struct draft_node *node, struct ted_name_list known,
	struct ted_names names, struct ted_numbers *values)
{
	uint32_t *items = arena_alloc(&builder->scratch, names.count, sizeof(*items));

	*values = (struct ted_numbers){ items, 0 };
	for (uint32_t i = 0; items && i < names.count; i++) {
		const struct ted_name *found = ted_find_name(known, names.items[i]);

		if (found)
			items[values->count++] = found->value;
		else
			draft_warn(builder, node->facts.place,
				   "node %s: its matrix names '%s', which no te/globals defines",
				   node->facts.id, names.items[i]);
	}
	return items != NULL;
}

static bool
add_named(struct ted_builder *builder, const struct draft_node *node,
	  const struct ted_turn_facts *facts, struct ted_turn *turn)
{
	struct ted_graph *graph = builder->graph;
	struct ted_numbers groups, srlgs;

	if (!facts->affinity_names.count && !facts->srlg_names.count)
		return true;
	turn->has_affinity |= facts->affinity_names.count > 0;
	return look_up(builder, node, graph->globals.admin_groups, facts->affinity_names,
		       &groups) &&
	       look_up(builder, node, graph->globals.srlgs, facts->srlg_names, &srlgs) &&
	       ted_set_bits(&graph->arena, &turn->affinity, groups) &&
	       draft_unite(&graph->arena, &turn->srlgs, srlgs);
}

static bool
add_turn(struct ted_builder *builder, struct draft_node *node, const struct ted_turn_facts *facts,
	 uint32_t from, uint32_t to)
{
	struct ted_turn turn = {
		.from = from,
		.to = to,
		.max_lsp = facts->bandwidth.is_stated ? facts->bandwidth.value : TED_UNLIMITED,
		.has_affinity = facts->affinity.items != NULL,
		.affinity = facts->affinity,
		.from_labels = facts->from_labels,
		.to_labels = facts->to_labels,
		.node = node->index,
		.id = facts->id,
		.is_allowed = facts->is_allowed.value,
		.underlay = facts->underlay,
	};
	/* The default stands for many pairs of ports, which do not share its bandwidth. */
	uint64_t offer = from == TED_NONE ? TED_UNLIMITED : turn.max_lsp;

	for (int metric = 0; metric < TED_METRICS; metric++)
		turn.metric[metric] = (uint32_t)MIN(facts->metric[metric].value, UINT32_MAX - 1);
	return draft_unite(&builder->graph->arena, &turn.srlgs, facts->srlgs) &&
	       add_named(builder, node, facts, &turn) &&
	       vec_push(&node->turns, (struct draft_turn){ turn, offer });
}

static bool
add_entry(struct ted_builder *builder, struct draft_node *node, size_t index)
{
	struct ted_turn_facts entry = ted_matrix_facts_entry(node->facts.matrix, index);
	uint32_t from = position_of(node, entry.from), to = position_of(node, entry.to);

	if (from != TED_NONE && to != TED_NONE)
		return add_turn(builder, node, &entry, from, to);
	draft_warn(builder, node->facts.place,
		   "node %s: matrix entry %" PRIu32 " is not used: it does not name two of the "
		   "node's termination points",
		   node->facts.id, entry.id);
	return true;
}

static bool
resolve_matrix(struct ted_builder *builder, struct draft_node *node)
{
	const struct ted_matrix_facts *matrix = node->facts.matrix;
	struct ted_turn_facts defaults = matrix->defaults;

	for (size_t i = 0; i < matrix->entry_count; i++)
		if (!add_entry(builder, node, i))
			return false;
	defaults.id = 0;
	defaults.is_allowed = TED_STATED(ted_matrix_facts_allow_unlisted(matrix));
	return add_turn(builder, node, &defaults, TED_NONE, TED_NONE);
}

bool
draft_resolve_matrices(struct ted_builder *builder)
{
	vec_each(node, &builder->nodes)
		if ((*node)->facts.matrix && !resolve_matrix(builder, *node))
			return false;
	return true;
}
