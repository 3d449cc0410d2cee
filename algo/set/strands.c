/* One path of a split, with the most that it can carry. */
#include "algo/set/splitter.h"

uint64_t
ground_width(const struct splitter *splitter, const struct ground *ground, struct use use)
{
	for (size_t i = 0; i < ground->ban_count; i++) {
		const struct decision *ban = &ground->bans[i];

		if (ban->part == ground->part && ban->use.resource == use.resource &&
		    ban->use.times < use.times)
			return 0;
	}
	return splitter_room(splitter, &ground->context, use.resource) / use.times;
}

uint32_t
ground_component(const struct splitter *splitter, const struct ground *ground, struct use use)
{
	const struct ted_limits *bundle = room_bundle(splitter->graph, use.resource);
	uint32_t best = TED_NONE;
	uint64_t best_width = 0;

	for (uint32_t i = 0; bundle && i < bundle->component_count; i++) {
		struct use component = { bundle->first_component + i, use.times };
		uint64_t width = ground_width(splitter, ground, component);

		if (i == 0 || width > best_width) {
			best = component.resource;
			best_width = width;
		}
	}
	return best;
}

static uint64_t
largest_lsp(const struct splitter *splitter, uint32_t resource)
{
	const struct ted_graph *graph = splitter->graph;
	const struct ted_turn *turn = ted_turn_of(graph, resource);

	if (resource < graph->link_count && graph->links[resource].limits)
		return graph->links[resource].limits->max_lsp[splitter->request.priority];
	return turn ? turn->max_lsp : TED_UNLIMITED;
}

static uint64_t
width_of(const struct splitter *splitter, const struct ground *ground, struct use use)
{
	struct use component = { ground_component(splitter, ground, use), use.times };
	uint64_t whole = ground_width(splitter, ground, use);
	uint64_t largest = largest_lsp(splitter, use.resource);
	uint64_t one =
		component.resource == TED_NONE ? whole : ground_width(splitter, ground, component);

	return MIN(MIN(whole, one), largest);
}

static bool
sort_resources(struct splitter *splitter, const struct path_trace *trace)
{
	bool ok = true;

	splitter->resources.count = 0;
	vec_each(link, &trace->links)
		ok &= vec_push(&splitter->resources, *link);
	vec_each(share, &trace->shares)
		ok &= vec_push(&splitter->resources, *share);
	vec_sort(&splitter->resources, compare_u32);
	return work_has_memory(&splitter->work, ok);
}

static const struct strand *
make_strand(struct splitter *splitter, const struct ground *ground, const struct path_result *path)
{
	struct strand strand = { .width = splitter->most,
				 .score = path->score,
				 .bandwidth = splitter->request.bandwidth,
				 .ban_count = ground->ban_count };
	struct use *uses =
		sort_resources(splitter, &path->trace)
			? work_alloc(&splitter->work, splitter->resources.count, sizeof(*uses))
			: NULL;

	if (!uses)
		return NULL;
	vec_each(resource, &splitter->resources) {
		if (strand.use_count == 0 || uses[strand.use_count - 1].resource != *resource)
			uses[strand.use_count++].resource = *resource;
		uses[strand.use_count - 1].times++;
	}
	for (size_t i = 0; i < strand.use_count; i++) {
		uint64_t width = width_of(splitter, ground, uses[i]);

		strand.width = MIN(strand.width, width);
	}
	strand.uses = uses;
	if (strand.width >= strand.bandwidth)
		return work_copy(&splitter->work, &strand, 1, sizeof(strand));
	work_doubt(&splitter->work, "a path was found that has no room for its part");
	return NULL;
}

const struct strand *
strand_find(struct splitter *splitter, const struct ground *ground, uint64_t bandwidth)
{
	struct path_result *path = &splitter->work.memory->latest.items[ground->part];
	struct path_context context = ground->context;
	struct ted_snapshot *narrowed = NULL;
	bool ok = true;

	splitter->request.bandwidth = bandwidth;
	for (size_t i = 0; i < ground->ban_count; i++)
		if (ground->bans[i].part == ground->part)
			ok &= room_narrow(
				&context, splitter->request.priority, ground->bans[i].use.resource,
				saturated_product(bandwidth, ground->bans[i].use.times), &narrowed);
	if (narrowed)
		context.snapshot = narrowed;
	ok = work_has_memory(&splitter->work, ok) &&
	     work_find(&splitter->work, &context, &splitter->request, path);
	ted_snapshot_release(narrowed);
	return ok ? make_strand(splitter, ground, path) : NULL;
}

/* Halving closes in on the width, and asking for one byte more than the best ends the search. */
const struct strand *
strand_widest(struct splitter *splitter, const struct ground *ground, uint64_t least, uint64_t most)
{
	const struct strand *best = least <= most ? strand_find(splitter, ground, least) : NULL;

	for (bool halves = true; best && best->width < most; halves = !halves) {
		uint64_t asked = best->width + (halves ? divide_up(most - best->width, 2) : 1);
		const struct strand *wider = strand_find(splitter, ground, asked);

		if (wider)
			best = wider;
		else
			most = asked - 1;
	}
	return best;
}
