/* Whether a trace has room for a bandwidth. */
#include "algo/check/verdict.h"

static uint64_t
free_on(const struct path_room *room, uint32_t resource)
{
	uint64_t offer = room->snapshot->graph->offer[room->request->priority][resource];
	struct ted_load load = ted_load_of(room->snapshot, resource);
	uint64_t used = load.booked + (room->ignores_holds ? 0 : load.held);

	for (size_t i = 0; i < room->credit_count; i++)
		if (room->credits[i].resource == resource)
			offer += MIN(room->credits[i].bandwidth, TED_UNLIMITED - offer);
	return offer - MIN(offer, used);
}

/* On a bundle, no more than on its emptiest component. */
static uint64_t
free_for_one_lsp(const struct path_room *room, uint32_t resource)
{
	const struct ted_graph *graph = room->snapshot->graph;
	const struct ted_limits *limits =
		resource < graph->link_count ? graph->links[resource].limits : NULL;
	uint64_t widest = limits && limits->component_count ? 0 : TED_UNLIMITED;

	for (uint32_t i = 0; limits && i < limits->component_count; i++)
		widest = MAX(widest, free_on(room, limits->first_component + i));
	return MIN(widest, free_on(room, resource));
}

/* What one LSP may take there, however much is free. */
static uint64_t
largest_lsp(const struct path_room *room, uint32_t resource)
{
	const struct ted_graph *graph = room->snapshot->graph;
	const struct ted_turn *turn =
		resource < graph->link_count ? NULL : ted_turn_of(graph, resource);

	if (resource < graph->link_count && graph->links[resource].limits)
		return graph->links[resource].limits->max_lsp[room->request->priority];
	return turn ? turn->max_lsp : TED_UNLIMITED;
}

/* Counts through the links and then the shares. */
static uint32_t
resource_at(const struct path_trace *trace, size_t position)
{
	return position < trace->links.count ? trace->links.items[position]
					     : trace->shares.items[position - trace->links.count];
}

uint64_t
path_room_for(const struct path_room *room, const struct path_trace *trace, uint32_t *narrowest)
{
	const struct path_request *request = room->request;
	/* This spares the counting where a path cannot come back. */
	bool may_repeat = trace->segments > 1 || trace->is_srv6 || trace->shares.count ||
			  request->include_count || request->wish_count;
	uint64_t least = TED_UNLIMITED;

	*narrowest = TED_NONE;
	for (size_t i = 0; i < trace->links.count + trace->shares.count; i++) {
		uint32_t resource = resource_at(trace, i);
		uint64_t left = free_for_one_lsp(room, resource),
			 largest = largest_lsp(room, resource);
		unsigned uses = 1;

		for (size_t j = 0; may_repeat && j < i; j++)
			uses += resource_at(trace, j) == resource;
		left = MIN(uses > 1 ? left / uses : left, largest);
		if (left < least) {
			least = left;
			*narrowest = resource;
		}
	}
	return least;
}

uint32_t
path_room_shortage(const struct path_room *room, const struct path_trace *trace, struct error *why)
{
	uint32_t narrowest;
	uint64_t most;

	if (room->request->bandwidth == 0)
		return TED_NONE;
	most = path_room_for(room, trace, &narrowest);
	if (most >= room->request->bandwidth)
		return TED_NONE;
	verdict_blame(room->snapshot->graph, narrowest, "has room for only ",
		      bandwidth_text(most).s, why);
	return narrowest;
}

uint32_t
path_find_shortage(const struct ted_snapshot *snapshot, const struct path_request *request,
		   const struct path_trace *trace, const struct path_credit *credits,
		   size_t credit_count, struct error *why)
{
	struct path_room room = { snapshot, request, credits, credit_count, false };

	return path_room_shortage(&room, trace, why);
}
