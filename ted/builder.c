/* Collects a source's facts as drafts, and at the end takes them through the stages. */
#include <string.h>

#include "ted/draft/draft.h"

struct ted_builder *
ted_builder_new(struct warnings *warnings)
{
	struct ted_builder *builder = calloc(1, sizeof(*builder));
	struct ted_graph *graph = calloc(1, sizeof(*graph));

	if (!builder || !graph) {
		free(builder);
		free(graph);
		return NULL;
	}
	atomic_init(&graph->references, 1);
	builder->graph = graph;
	builder->warnings = warnings;
	return builder;
}

void
ted_builder_free(struct ted_builder *builder)
{
	if (!builder)
		return;
	vec_each(node, &builder->nodes) {
		table_free(&(*node)->port_ids);
		table_free(&(*node)->twin_port_ids);
		vec_free(&(*node)->turns);
	}
	vec_each(origin, &builder->origins) {
		table_free(&(*origin)->nodes);
		table_free(&(*origin)->links);
		table_free(&(*origin)->te_node_ids);
		table_free(&(*origin)->te_addresses);
		vec_free(&(*origin)->underlays);
	}
	for (enum ted_name_kind kind = 0; kind < TED_NAME_KINDS; kind++) {
		table_free(&builder->names[kind]);
		vec_free(&builder->name_lists[kind]);
	}
	vec_free(&builder->doubts);
	vec_free(&builder->origins);
	vec_free(&builder->nodes);
	vec_free(&builder->links);
	vec_free(&builder->resources);
	table_free(&builder->origin_ids);
	table_free(&builder->node_templates);
	table_free(&builder->link_templates);
	arena_free(&builder->scratch);
	ted_graph_release(builder->graph);
	free(builder);
}

void
ted_builder_succeed(struct ted_builder *builder, const struct ted_graph *previous)
{
	builder->previous = previous;
}

struct arena *
ted_builder_arena(struct ted_builder *builder)
{
	return &builder->graph->arena;
}

/* The network that is being read.  NULL without memory. */
static struct draft_origin *
open_origin(struct ted_builder *builder)
{
	struct draft_origin *origin = builder->open;

	if (origin)
		return origin;
	origin = arena_alloc(&builder->scratch, 1, sizeof(*origin));
	if (!origin || !vec_push(&builder->origins, origin))
		return NULL;
	origin->index = (uint32_t)builder->origins.count - 1;
	builder->open = origin;
	return origin;
}

static bool
put(struct table *table, const char *id, void *draft)
{
	return table_put(table, id, strlen(id), draft);
}

static bool
add_ports(struct ted_builder *builder, struct draft_node *node)
{
	size_t count = node->facts.port_count;

	node->ports = arena_alloc(&builder->scratch, count, sizeof(*node->ports));
	for (size_t i = 0; node->ports && i < count; i++) {
		struct ted_port_facts *facts = &node->ports[i].facts;

		*facts = node->facts.ports[i];
		node->ports[i].node = node;
		if (!draft_copy_port(builder, facts) ||
		    !put(&node->port_ids, facts->id, &node->ports[i]))
			return false;
	}
	node->facts.ports = NULL;
	return node->ports != NULL;
}

bool
ted_builder_add_node(struct ted_builder *builder, const struct ted_node_facts *facts,
		     struct error *error)
{
	struct draft_origin *origin = open_origin(builder);
	struct draft_node *node = arena_alloc(&builder->scratch, 1, sizeof(*node));

	if (!origin || !node)
		return error_no_memory(error);
	if (draft_node_by_id(origin, facts->id))
		return error_set(error, "the network already has a node '%s'", facts->id);
	node->facts = *facts;
	node->origin = origin;
	node->index = (uint32_t)builder->nodes.count;
	return (vec_push(&builder->nodes, node) && draft_copy_node(builder, &node->facts) &&
		add_ports(builder, node) && put(&origin->nodes, node->facts.id, node)) ||
	       error_no_memory(error);
}

bool
ted_builder_add_link(struct ted_builder *builder, const struct ted_link_facts *facts,
		     struct error *error)
{
	struct draft_origin *origin = open_origin(builder);
	struct draft_link *link = arena_alloc(&builder->scratch, 1, sizeof(*link));

	if (!origin || !link)
		return error_no_memory(error);
	if (table_get(&origin->links, facts->id, strlen(facts->id)))
		return error_set(error, "the network already has a link '%s'", facts->id);
	link->facts = *facts;
	link->origin = origin;
	link->id = TED_NONE;
	return (vec_push(&builder->links, link) && draft_copy_link(builder, &link->facts) &&
		put(&origin->links, link->facts.id, link)) ||
	       error_no_memory(error);
}

bool
ted_builder_end_network(struct ted_builder *builder, const struct ted_network_facts *facts,
			struct error *error)
{
	const struct draft_origin *earlier = draft_origin_by_id(builder, facts->id);
	struct draft_origin *origin = open_origin(builder);

	if (earlier && earlier->facts.place.file)
		return error_set(error,
				 "a network '%s' is already loaded, from %s; two descriptions of "
				 "one network are not merged",
				 facts->id, earlier->facts.place.file);
	if (earlier)
		return error_set(error, "a network '%s' is already loaded", facts->id);
	if (!origin)
		return error_no_memory(error);
	origin->facts = *facts;
	builder->open = NULL;
	return (draft_copy_network(builder, &origin->facts) &&
		put(&builder->origin_ids, origin->facts.id, origin)) ||
	       error_no_memory(error);
}

static bool
refine(struct ted_builder *builder, struct error *error)
{
	if (builder->open)
		return error_set(error, "some nodes or links belong to no network");
	if (!draft_settle_globals(builder, error) || !draft_apply_templates(builder, error))
		return false;
	if (!draft_apply_sources(builder) || !draft_take_te_data(builder))
		return error_no_memory(error);
	draft_resolve_ends(builder);
	if (!draft_relate_origins(builder) || !draft_join_domains(builder))
		return error_no_memory(error);
	draft_set_aside_open_links(builder);
	draft_separate_layers(builder);
	return (draft_resolve_bundles(builder) && draft_resolve_matrices(builder) &&
		draft_settle_states(builder) && draft_form_pools(builder) &&
		draft_number_networks(builder)) ||
	       error_no_memory(error);
}

struct ted_snapshot *
ted_builder_finish(struct ted_builder *builder, struct error *error)
{
	struct ted_snapshot *snapshot =
		refine(builder, error) ? draft_lay_out(builder, error) : NULL;

	draft_sum_up_warnings(builder);
	ted_builder_free(builder);
	return snapshot;
}
