/* Keeps those adjacency SIDs whose label, at their node, means their link and nothing else. */
#include <inttypes.h>

#include "ted/draft/draft.h"
#include "ted/labels.h"

/* One adjacency SID, as its owner reads it. */
struct local_label {
	uint32_t label, link;
};

typedef VEC(struct local_label) local_labels;

static int
by_label(const void *a, const void *b)
{
	const struct local_label *x = a, *y = b;

	return COMPARE(x->label, y->label);
}

static bool
is_on_another_link(const local_labels *labels, struct local_label key)
{
	const struct local_label *first = labels->items, *end = first + labels->count;
	const struct local_label *found =
		bsearch(&key, first, labels->count, sizeof(key), by_label);

	while (found > first && by_label(found - 1, &key) == 0)
		found--;
	for (; found && found < end && by_label(found, &key) == 0; found++)
		if (found->link != key.link)
			return true;
	return false;
}

static const char *
fault_of(const struct ted_graph *graph, const struct ted_node *owner, const local_labels *labels,
	 struct local_label key)
{
	const struct ted_node_sid *prefix =
		ted_node_sid_by_label(&graph->networks[owner->network], owner, key.label);

	if (key.label == TED_NONE)
		return "it gives no label at its node";
	if (is_on_another_link(labels, key))
		return "another link of its node has it too";
	if (prefix)
		return prefix->owners.count ? "its label is also an anycast SID"
					    : "its label is also a node SID";
	return NULL;
}

static void
vet_link(struct ted_builder *builder, const local_labels *labels, uint32_t id)
{
	struct ted_link *link = &builder->laid_links[id];
	const struct ted_node *owner = &builder->laid_nodes[link->source];
	/* The builder made this array, and the graph is not published yet. */
	struct ted_sid *sids = (struct ted_sid *)link->sids;
	uint32_t kept = 0;

	for (uint32_t i = 0; i < link->sid_count; i++) {
		struct local_label key = { ted_sid_label(owner, sids[i]), id };
		const char *fault = fault_of(builder->graph, owner, labels, key);

		if (fault)
			draft_warn(builder, builder->drafts[id]->facts.place,
				   "link %s: SID %" PRIu32 " is not used: %s", link->id,
				   sids[i].value, fault);
		else
			sids[kept++] = sids[i];
	}
	link->sid_count = kept;
}

static bool
vet_node(struct ted_builder *builder, uint32_t node, local_labels *labels)
{
	const struct ted_graph *graph = builder->graph;

	labels->count = 0;
	ted_each_arc(arc, graph, TED_FORWARD, node) {
		const struct ted_link *link = &graph->links[arc->link];

		for (uint32_t i = 0; i < link->sid_count; i++) {
			uint32_t label = ted_sid_label(&graph->nodes[node], link->sids[i]);

			if (!vec_push(labels, (struct local_label){ label, arc->link }))
				return false;
		}
	}
	if (labels->count == 0)
		return true;
	vec_sort(labels, by_label);
	ted_each_arc(arc, graph, TED_FORWARD, node)
		vet_link(builder, labels, arc->link);
	return true;
}

bool
draft_vet_adjacency_sids(struct ted_builder *builder)
{
	local_labels labels = { 0 };
	bool ok = true;

	for (uint32_t node = 0; ok && node < builder->graph->node_count; node++)
		ok = vet_node(builder, node, &labels);
	vec_free(&labels);
	return ok;
}
