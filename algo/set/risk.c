#include "algo/set/risk.h"

#include <inttypes.h>
#include <string.h>

void
risks_settle(risks_t *risks)
{
	size_t kept = 0;

	vec_sort(risks, compare_u64);
	vec_each(risk, risks)
		if (kept == 0 || risks->items[kept - 1] != *risk)
			risks->items[kept++] = *risk;
	risks->count = kept;
}

bool
risks_have(const risk_t *sorted, size_t count, risk_t risk)
{
	return count && bsearch(&risk, sorted, count, sizeof(risk), compare_u64);
}

static uint32_t
first_unpaired(const struct ted_graph *graph, uint32_t from, uint32_t to)
{
	ted_each_arc(arc, graph, TED_FORWARD, from)
		if (arc->node == to && graph->gauges[arc->link].reverse == TED_NONE)
			return arc->link;
	return TED_NONE;
}

static bool
expose(exposures_t *out, risk_t risk, uint32_t depth)
{
	return vec_push(out, (struct exposure){ risk, depth });
}

static bool
expose_link(const struct ted_graph *graph, uint32_t id, uint32_t depth, exposures_t *out)
{
	const struct ted_link *link = &graph->links[id];
	uint32_t reverse = graph->gauges[id].reverse, ahead, back;

	if (!expose(out, risk_of(RISK_LINK, MIN(id, reverse), 0), depth))
		return false;
	back = reverse == TED_NONE ? first_unpaired(graph, link->destination, link->source)
				   : TED_NONE;
	if (back == TED_NONE)
		return true;
	ahead = first_unpaired(graph, link->source, link->destination);
	return expose(out, risk_of(RISK_SPAN, MIN(ahead, back), ahead > back), depth);
}

static struct ted_numbers
srlgs_of(const struct ted_graph *graph, uint32_t resource)
{
	const struct ted_turn *turn;

	if (resource < graph->link_count)
		return graph->links[resource].srlgs;
	turn = ted_turn_of(graph, resource);
	return turn ? turn->srlgs : (struct ted_numbers){ 0 };
}

static bool
expose_srlgs(const struct ted_graph *graph, uint32_t resource, uint32_t depth, exposures_t *out)
{
	struct ted_numbers srlgs = srlgs_of(graph, resource);

	for (uint32_t i = 0; i < srlgs.count; i++)
		if (!expose(out, risk_of(RISK_SRLG, srlgs.items[i], 0), depth))
			return false;
	return true;
}

static void
settle_exposures(exposures_t *exposures)
{
	size_t kept = 0;

	/* An exposure begins with its risk. */
	vec_sort(exposures, compare_u64);
	vec_each(next, exposures) {
		struct exposure *last = kept ? &exposures->items[kept - 1] : NULL;

		if (last && last->risk == next->risk)
			last->depth = MIN(last->depth, next->depth);
		else
			exposures->items[kept++] = *next;
	}
	exposures->count = kept;
}

bool
risks_of_path(const struct ted_graph *graph, struct ted_numbers links, struct ted_numbers shares,
	      unsigned diversity, exposures_t *out)
{
	bool ok = true;

	out->count = 0;
	for (uint32_t i = 0; ok && i < links.count; i++) {
		uint32_t id = links.items[i], depth = MIN(i, links.count - 1 - i);

		if (diversity & PATH_LINK_DIVERSE)
			ok &= expose_link(graph, id, depth, out);
		if (diversity & PATH_NODE_DIVERSE)
			ok &= expose(out, risk_of(RISK_NODE, graph->links[id].source, 0), depth) &&
			      expose(out, risk_of(RISK_NODE, graph->links[id].destination, 0),
				     depth);
		if (diversity & PATH_SRLG_DIVERSE)
			ok &= expose_srlgs(graph, id, depth, out);
	}
	for (uint32_t i = 0; ok && diversity & PATH_SRLG_DIVERSE && i < shares.count; i++)
		ok = expose_srlgs(graph, shares.items[i], links.count / 2, out);
	settle_exposures(out);
	return ok;
}

static uint32_t *
chain_of(const struct srlg_index *index, uint32_t srlg)
{
	return &index->chains[(srlg * UINT64_C(0x9e3779b97f4a7c15)) >> 32 & index->mask];
}

static bool
build_index(const struct ted_graph *graph, struct srlg_index *index)
{
	size_t size = 1;

	index->entries.count = 0;
	for (uint32_t resource = 0; resource < graph->link_count + graph->turn_count; resource++) {
		struct ted_numbers srlgs = srlgs_of(graph, resource);

		for (uint32_t i = 0; i < srlgs.count; i++)
			if (!vec_push(&index->entries,
				      (struct srlg_entry){ srlgs.items[i], resource, TED_NONE }))
				return false;
	}
	while (size < index->entries.count)
		size *= 2;
	index->chains = malloc(size * sizeof(*index->chains));
	if (!index->chains)
		return false;
	memset(index->chains, 0xff, size * sizeof(*index->chains));
	index->mask = (uint32_t)size - 1;
	vec_each(entry, &index->entries) {
		entry->next = *chain_of(index, entry->srlg);
		*chain_of(index, entry->srlg) = (uint32_t)(entry - index->entries.items);
	}
	return true;
}

void
srlg_index_free(struct srlg_index *index)
{
	vec_free(&index->entries);
	free(index->chains);
}

static bool
add_srlg(const struct ted_graph *graph, struct srlg_index *index, uint32_t srlg, resources_t *out)
{
	if (!index->chains && !build_index(graph, index))
		return false;
	for (uint32_t i = *chain_of(index, srlg); i != TED_NONE; i = index->entries.items[i].next)
		if (index->entries.items[i].srlg == srlg &&
		    !vec_push(out, index->entries.items[i].resource))
			return false;
	return true;
}

static bool
add_span(const struct ted_graph *graph, risk_t risk, resources_t *out)
{
	const struct ted_link *first = &graph->links[risk_id(risk)];
	uint32_t from = risk_detail(risk) ? first->destination : first->source;
	uint32_t to = risk_detail(risk) ? first->source : first->destination;

	ted_each_arc(arc, graph, TED_FORWARD, from)
		if (arc->node == to && graph->gauges[arc->link].reverse == TED_NONE &&
		    !vec_push(out, arc->link))
			return false;
	return true;
}

static bool
add_node(const struct ted_graph *graph, uint32_t node, resources_t *out)
{
	for (enum ted_direction side = TED_FORWARD; side <= TED_BACKWARD; side++)
		ted_each_arc(arc, graph, side, node)
			if (!vec_push(out, arc->link))
				return false;
	return true;
}

bool
risk_resources(const struct ted_graph *graph, struct srlg_index *index, risk_t risk,
	       resources_t *out)
{
	uint32_t id = risk_id(risk);

	switch (risk_kind(risk)) {
	case RISK_LINK:
		return vec_push(out, id) && (graph->gauges[id].reverse == TED_NONE ||
					     vec_push(out, graph->gauges[id].reverse));
	case RISK_NODE:
		return add_node(graph, id, out);
	case RISK_SRLG:
		return add_srlg(graph, index, id, out);
	case RISK_SPAN:
		return add_span(graph, risk, out);
	default:
		return true;
	}
}

void
risk_print(struct writer *out, const struct ted_graph *graph, risk_t risk)
{
	if (risk_kind(risk) == RISK_NODE)
		wr_printf(out, "node %s", graph->nodes[risk_id(risk)].name);
	else if (risk_kind(risk) == RISK_SRLG)
		wr_printf(out, "SRLG %" PRIu32, risk_id(risk));
	else
		ted_resource_print(out, graph, risk_id(risk));
}
