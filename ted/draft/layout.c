/* Turns the drafts into the graph's flat arrays and indexes, and its first snapshot. */
#include "ted/draft/draft.h"
#include "ted/estimate.h"

static bool
name_network(struct ted_graph *graph, struct ted_network *network)
{
	struct writer id = { 0 };

	for (uint32_t i = 0; i < network->origin_count; i++)
		wr_printf(&id, "%s%s", i ? "+" : "", network->origins[i]->id);
	network->id = id.failed ? NULL : arena_strdup(&graph->arena, wr_text(&id));
	wr_free(&id);
	return network->id != NULL;
}

static bool
gather_origins(struct ted_graph *graph)
{
	struct ted_origin *end = graph->origins + graph->file_network_count;
	const struct ted_origin **next =
		arena_alloc(&graph->arena, graph->file_network_count, sizeof(struct ted_origin *));

	if (!next)
		return false;
	for (const struct ted_origin *origin = graph->origins; origin < end; origin++)
		graph->networks[origin->network].origin_count++;
	for (uint32_t i = 0; i < graph->network_count; i++) {
		graph->networks[i].origins = next;
		next += graph->networks[i].origin_count;
		graph->networks[i].origin_count = 0;
	}
	for (const struct ted_origin *origin = graph->origins; origin < end; origin++) {
		struct ted_network *network = &graph->networks[origin->network];

		network->origins[network->origin_count++] = origin;
	}
	return true;
}

static bool
lay_out_networks(struct ted_builder *builder)
{
	struct ted_graph *graph = builder->graph;
	size_t count = builder->origins.count;
	bool ok;

	graph->origins = arena_alloc(&graph->arena, count, sizeof(*graph->origins));
	graph->networks = arena_alloc(&graph->arena, count, sizeof(*graph->networks));
	if (!graph->origins || !graph->networks)
		return false;
	vec_each(each, &builder->origins) {
		const struct draft_origin *draft = *each;

		graph->origins[graph->file_network_count++] = (struct ted_origin){
			.id = draft->facts.id,
			.network = draft->network,
			.detail = draft->facts.detail,
		};
		graph->network_count = MAX(graph->network_count, draft->network + 1);
	}
	ok = gather_origins(graph);
	for (uint32_t i = 0; ok && i < graph->network_count; i++)
		ok = name_network(graph, &graph->networks[i]);
	return ok;
}

static enum ted_state
state_of(const struct ted_builder *builder, uint32_t resource)
{
	uint32_t link_count = builder->graph->link_count;
	const struct draft_link *link;

	if (resource >= link_count)
		return builder->resources.items[resource - link_count].state;
	link = builder->drafts[resource];
	/* A member that is an arc too is there for the IGP alone: paths take its bundle. */
	return link->part_of ? MAX(link->facts.state, TED_DRAINED) : link->facts.state;
}

static struct ted_snapshot *
first_snapshot(struct ted_builder *builder)
{
	struct ted_snapshot *snapshot = ted_snapshot_new(builder->graph);

	for (uint32_t i = 0; snapshot && i < builder->graph->resource_count; i++) {
		if (!ted_set_state(&snapshot, i, state_of(builder, i))) {
			ted_snapshot_release(snapshot);
			return NULL;
		}
	}
	return snapshot;
}

struct ted_snapshot *
draft_lay_out(struct ted_builder *builder, struct error *error)
{
	struct ted_snapshot *snapshot = NULL;

	builder->graph->estimates = ted_estimates_new();
	if (builder->graph->estimates && lay_out_networks(builder) &&
	    draft_lay_out_nodes(builder) && draft_lay_out_links(builder) &&
	    draft_lay_out_resources(builder) && draft_lay_out_arcs(builder)) {
		if (!draft_index_names(builder, error))
			return NULL;
		if (draft_settle_algorithms(builder) && draft_vet_prefix_sids(builder) &&
		    draft_vet_adjacency_sids(builder) && draft_vet_srv6_sids(builder))
			snapshot = first_snapshot(builder);
	}
	if (!snapshot)
		error_no_memory(error);
	return snapshot;
}
