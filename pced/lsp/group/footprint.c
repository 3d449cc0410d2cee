#include "pced/lsp/group/footprint.h"

#define ALL_KINDS ((unsigned)PATH_LINK_DIVERSE | PATH_NODE_DIVERSE | PATH_SRLG_DIVERSE)

static bool
is_cut(const struct lsp_path *path, const struct ledger *ledger)
{
	for (uint32_t i = 0; path->fault && i < path->account_count; i++) {
		uint32_t resource = ledger->accounts.items[path->accounts[i]].resource;

		if (resource == TED_NONE || (resource < ledger->snapshot->graph->link_count &&
					     ted_state_of(ledger->snapshot, resource) == TED_DOWN))
			return true;
	}
	return false;
}

/* The way back of a bidirectional LSP is among its resources too, and would hide its ends. */
bool
lsp_laid_resources(const struct lsp *lsp, struct arena *arena, struct ted_numbers *resources)
{
	const struct lsp_path *path = lsp_current_path(lsp);
	const struct ledger *ledger = lsp_ledger(lsp);
	const struct ted_graph *graph = ledger->snapshot ? ledger->snapshot->graph : NULL;
	struct ted_numbers all;
	uint32_t *kept, links = 0;

	*resources = (struct ted_numbers){ 0 };
	if (!graph || !path || !path->has_own_links || is_cut(path, ledger))
		return true;
	kept = arena_alloc(arena, path->account_count + 1U, sizeof(*kept));
	if (!kept || !lsp_path_resources(path, ledger, arena, &all))
		return false;
	vec_each(resource, &all)
		links += *resource < graph->link_count;
	if (lsp->is_bidirectional)
		links = (links + 1) / 2;
	resources->items = kept;
	vec_each(resource, &all)
		if (*resource < graph->link_count && resources->count < links)
			kept[resources->count++] = *resource;
	vec_each(resource, &all)
		if (*resource >= graph->link_count && links)
			kept[resources->count++] = *resource;
	return true;
}

uint32_t
resources_links(const struct ted_graph *graph, struct ted_numbers resources)
{
	uint32_t count = 0;

	while (count < resources.count && resources.items[count] < graph->link_count)
		count++;
	return count;
}

bool
resources_mirror(const struct ted_graph *graph, struct ted_numbers a, struct ted_numbers b)
{
	uint32_t count = resources_links(graph, a);
	bool is_mirror = count == resources_links(graph, b);

	for (uint32_t i = 0; is_mirror && i < count; i++)
		is_mirror = graph->gauges[a.items[i]].reverse == b.items[count - 1 - i];
	return is_mirror;
}

bool
footprint_take(struct footprint *footprint, const struct ted_graph *graph,
	       struct ted_numbers resources)
{
	uint32_t count = resources_links(graph, resources);

	footprint->risks.count = 0;
	if (count == 0)
		return true;
	footprint->ends =
		(struct path_ends){ graph->links[resources.items[0]].source,
				    graph->links[resources.items[count - 1]].destination };
	return risks_of_path(
		graph, (struct ted_numbers){ resources.items, count },
		(struct ted_numbers){ resources.items + count, resources.count - count }, ALL_KINDS,
		&footprint->risks);
}

void
footprint_free(struct footprint *footprint)
{
	vec_free(&footprint->risks);
}

static bool
ends_at(const struct footprint *footprint, risk_t risk)
{
	return risk_kind(risk) == RISK_NODE && (risk_id(risk) == footprint->ends.source ||
						risk_id(risk) == footprint->ends.destination);
}

/* An exposure begins with its risk. */
static bool
runs(const struct footprint *footprint, risk_t risk)
{
	return footprint->risks.count &&
	       bsearch(&risk, footprint->risks.items, footprint->risks.count,
		       sizeof(struct exposure), compare_u64);
}

struct overlap
footprints_overlap(const struct footprint *a, const struct footprint *b, unsigned kinds)
{
	struct overlap overlap = { 0 };

	vec_each(exposure, &a->risks) {
		risk_t risk = exposure->risk;
		unsigned lost = risk_diversity(risk);

		if (lost == PATH_LINK_DIVERSE)
			lost |= PATH_NODE_DIVERSE;
		if (!(lost & kinds) || !runs(b, risk_counterpart(risk)) ||
		    (ends_at(a, risk) && ends_at(b, risk)))
			continue;
		if (overlap.count++ == 0)
			overlap.example = risk;
		overlap.lost |= lost & kinds;
	}
	return overlap;
}
