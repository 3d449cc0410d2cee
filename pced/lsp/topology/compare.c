/*
 * Compares two snapshots in all that the checker reads.  What a link offers is not among it: the
 * ledger finds the links that have become overfull.
 */
#include <string.h>

#include "pced/lsp/topology/change.h"

struct survey {
	struct change *change;
	struct comparison graphs;
	const struct ted_snapshot *old, *new;
	bool *is_altered; /* by new node */
};

static void
note(struct change *change, numbers_t *list, uint32_t number)
{
	change->is_out_of_memory |= !vec_push(list, number);
}

void
change_add_state(struct change *change, uint32_t old_id, enum ted_state before, uint32_t new_id,
		 enum ted_state after)
{
	if (after == before)
		return;
	note(change, after == TED_DOWN ? &change->lost : &change->altered, old_id);
	change->may_help |= after < before;
	if (before == TED_DOWN)
		note(change, &change->attractive, new_id);
	if (after == TED_UP)
		note(change, &change->returned, new_id);
}

void
change_free(struct change *change)
{
	vec_free(&change->lost);
	vec_free(&change->altered);
	vec_free(&change->attractive);
	vec_free(&change->returned);
}

static bool
numbers_equal(struct ted_numbers a, struct ted_numbers b)
{
	return a.count == b.count &&
	       (a.count == 0 || memcmp(a.items, b.items, a.count * sizeof(*a.items)) == 0);
}

static bool
labels_equal(const struct ted_label_set *a, const struct ted_label_set *b)
{
	if (!a || !b || a->count != b->count)
		return !a && !b;
	return a->count == 0 || memcmp(a->ranges, b->ranges, a->count * sizeof(*a->ranges)) == 0;
}

static bool
interfaces_equal(const struct ted_interface *a, const struct ted_interface *b, bool has_matrix)
{
	return addr_equal(&a->addr[0], &b->addr[0]) && addr_equal(&a->addr[1], &b->addr[1]) &&
	       a->has_number == b->has_number && a->number == b->number &&
	       (!has_matrix || a->port == b->port);
}

static uint32_t
match_of(const struct survey *survey, uint32_t resource)
{
	return resource == TED_NONE ? TED_NONE : survey->graphs.matches[resource];
}

static bool
limits_equal(const struct survey *survey, const struct ted_limits *a, const struct ted_limits *b)
{
	if (!a || !b)
		return a == b;
	return memcmp(a->max_lsp, b->max_lsp, sizeof(a->max_lsp)) == 0 &&
	       match_of(survey, a->pool) == b->pool && a->component_count == b->component_count;
}

static bool
links_equal(const struct survey *survey, uint32_t old_id, uint32_t new_id)
{
	const struct ted_graph *old = survey->graphs.old, *new = survey->graphs.new;
	const struct ted_link *a = &old->links[old_id], *b = &new->links[new_id];
	const struct ted_arc *arc_a = ted_link_arc(old, old_id), *arc_b = ted_link_arc(new, new_id);
	const struct ted_gauges *gauges_a = &old->gauges[old_id], *gauges_b = &new->gauges[new_id];

	return memcmp(arc_a->metric, arc_b->metric, sizeof(arc_a->metric)) == 0 &&
	       arc_a->flags == arc_b->flags &&
	       memcmp(gauges_a->value, gauges_b->value, sizeof(gauges_a->value)) == 0 &&
	       gauges_a->protection == gauges_b->protection &&
	       numbers_equal(a->affinity, b->affinity) && numbers_equal(a->srlgs, b->srlgs) &&
	       interfaces_equal(&a->local, &b->local, new->nodes[b->source].matrix) &&
	       interfaces_equal(&a->remote, &b->remote, new->nodes[b->destination].matrix) &&
	       a->layer == b->layer && strcmp(a->id, b->id) == 0 && have_same_link_sids(a, b) &&
	       labels_equal(a->labels, b->labels) && limits_equal(survey, a->limits, b->limits);
}

static bool
turns_equal(const struct ted_turn *a, const struct ted_turn *b)
{
	return a->id == b->id && a->from == b->from && a->to == b->to &&
	       a->is_allowed == b->is_allowed && a->max_lsp == b->max_lsp &&
	       memcmp(a->metric, b->metric, sizeof(a->metric)) == 0 &&
	       a->has_affinity == b->has_affinity && numbers_equal(a->affinity, b->affinity) &&
	       numbers_equal(a->srlgs, b->srlgs) && labels_equal(a->from_labels, b->from_labels) &&
	       labels_equal(a->to_labels, b->to_labels);
}

static bool
matrices_equal(const struct ted_matrix *a, const struct ted_matrix *b)
{
	if (!a || !b)
		return a == b;
	if (a->entry_count != b->entry_count || !a->default_turn != !b->default_turn ||
	    (a->default_turn && !turns_equal(a->default_turn, b->default_turn)))
		return false;
	for (uint32_t i = 0; i < a->entry_count; i++)
		if (!turns_equal(&a->entries[i], &b->entries[i]))
			return false;
	return true;
}

static bool
nodes_equal(const struct comparison *graphs, const struct ted_node *a, const struct ted_node *b)
{
	return strcmp(a->id, b->id) == 0 && strcmp(a->name, b->name) == 0 &&
	       strcmp(graphs->old->networks[a->network].id, graphs->new->networks[b->network].id) ==
		       0 &&
	       addr_equal(&a->router_id[0], &b->router_id[0]) &&
	       addr_equal(&a->router_id[1], &b->router_id[1]) && have_same_node_sids(a, b) &&
	       matrices_equal(a->matrix, b->matrix);
}

static void
alter_node(struct survey *survey, uint32_t node)
{
	if (node != TED_NONE)
		survey->is_altered[node] = survey->change->may_help = true;
}

static void
match_nodes(struct survey *survey, uint32_t *nodes)
{
	const struct ted_graph *old = survey->graphs.old, *new = survey->graphs.new;
	uint32_t old_origin = TED_NONE, origin = TED_NONE, matched = 0;

	for (uint32_t node = 0; node < old->node_count; node++) {
		if (old->nodes[node].origin != old_origin) {
			old_origin = old->nodes[node].origin;
			origin = ted_origin_by_id(new, old->origins[old_origin].id);
		}
		nodes[node] = origin == TED_NONE
				      ? TED_NONE
				      : ted_origin_node(new, origin, ted_node_given_id(old, node));
		if (nodes[node] == TED_NONE)
			continue;
		matched++;
		if (!nodes_equal(&survey->graphs, &old->nodes[node], &new->nodes[nodes[node]]))
			alter_node(survey, nodes[node]);
	}
	survey->change->may_help |= matched < new->node_count;
}

static const struct ted_address *
entries_for(const struct ted_graph *graph, const struct addr *addr, size_t *count)
{
	struct prefix host = prefix_of_host(addr);

	return ted_addresses_in(graph, &host, count);
}

/* An address that comes or goes with a link of its own leaves the node's other links alone. */
static bool
is_only_of_link(const struct ted_graph *graph, const struct ted_address *entry)
{
	size_t family = entry->addr.family == ADDR_IPV6;

	ted_each_arc(arc, graph, TED_FORWARD, entry->node)
		if (entry->role == TED_ADDRESS_INTERFACE &&
		    addr_equal(&graph->links[arc->link].local.addr[family], &entry->addr))
			return true;
	return false;
}

/* Alters every node that has or had the address, unless the same ones do. */
static void
compare_address(struct survey *survey, const struct addr *addr)
{
	const struct comparison *graphs = &survey->graphs;
	size_t old_count, new_count;
	const struct ted_address *old = entries_for(graphs->old, addr, &old_count);
	const struct ted_address *new = entries_for(graphs->new, addr, &new_count);
	bool is_same = old_count == new_count;

	for (size_t i = 0; is_same && i < old_count; i++)
		is_same = graphs->nodes[old[i].node] == new[i].node &&old[i].role == new[i].role;
	if (is_same ||
	    (old_count + new_count == 1 &&
	     is_only_of_link(old_count ? graphs->old : graphs->new, old_count ? old : new)))
		return;
	for (size_t i = 0; i < old_count; i++)
		alter_node(survey, graphs->nodes[old[i].node]);
	for (size_t i = 0; i < new_count; i++)
		alter_node(survey, new[i].node);
}

static bool
offers_more(const struct survey *survey, uint32_t old_id, uint32_t new_id)
{
	for (int priority = 0; priority < TED_PRIORITIES; priority++)
		if (survey->graphs.new->offer[priority][new_id] >
		    survey->graphs.old->offer[priority][old_id])
			return true;
	return false;
}

static void
compare_link(struct survey *survey, uint32_t old_id, uint32_t new_id)
{
	const struct ted_graph *old = survey->graphs.old, *new = survey->graphs.new;
	const struct ted_arc *before = ted_link_arc(old, old_id),
			     *after = ted_link_arc(new, new_id);
	struct change *change = survey->change;

	if (links_equal(survey, old_id, new_id) && !survey->is_altered[new->links[new_id].source] &&
	    !survey->is_altered[after->node])
		return;
	note(change, &change->altered, old_id);
	change->may_help = true;
	if (after->metric[TED_METRIC_IGP] < before->metric[TED_METRIC_IGP] ||
	    before->flags & ~after->flags & TED_ARC_NO_IGP)
		note(change, &change->attractive, new_id);
}

static void
compare_resources(struct survey *survey, bool *is_known)
{
	const struct ted_graph *old = survey->graphs.old, *new = survey->graphs.new;
	struct change *change = survey->change;

	for (uint32_t id = 0; id < old->resource_count; id++) {
		uint32_t now = match_of(survey, id);

		if (now == TED_NONE || is_known[now]) {
			note(change, &change->lost, id);
			continue;
		}
		is_known[now] = true;
		change_add_state(change, id, ted_state_of(survey->old, id), now,
				 ted_state_of(survey->new, now));
		change->may_help |= offers_more(survey, id, now);
		if (id < old->link_count)
			compare_link(survey, id, now);
	}
	for (uint32_t id = 0; id < new->resource_count; id++) {
		change->may_help |= !is_known[id];
		if (!is_known[id] && id < new->link_count)
			note(change, &change->attractive, id);
	}
}

static void
compare_all(struct survey *survey, uint32_t *nodes, bool *is_known)
{
	const struct ted_graph *old = survey->graphs.old, *new = survey->graphs.new;

	match_nodes(survey, nodes);
	for (size_t i = 0; i < old->address_count; i++)
		compare_address(survey, &old->addresses[i].addr);
	for (size_t i = 0; i < new->address_count; i++)
		compare_address(survey, &new->addresses[i].addr);
	compare_resources(survey, is_known);
	if (!have_same_shared_sids(&survey->graphs))
		survey->change->concerns_all_segments = survey->change->may_help = true;
}

void
change_compare(struct change *change, const struct ted_snapshot *old,
	       const struct ted_snapshot *new, const uint32_t *matches)
{
	uint32_t *nodes = calloc((size_t)old->graph->node_count + 1, sizeof(*nodes));
	bool *is_altered = calloc((size_t) new->graph->node_count + 1, sizeof(*is_altered));
	bool *is_known = calloc((size_t) new->graph->resource_count + 1, sizeof(*is_known));
	struct survey survey = {
		change, { old->graph, new->graph, matches, nodes }, old, new, is_altered
	};

	if (nodes && is_altered && is_known)
		compare_all(&survey, nodes, is_known);
	else
		change->is_out_of_memory = true;
	free(nodes);
	free(is_altered);
	free(is_known);
}
