/* Indexes the SRv6 SIDs, and finds how each may be compressed (RFC 9800 section 6). */
#include "ted/draft/draft.h"
#include "ted/srv6.h"

static bool
is_zero_from(const struct addr *addr, unsigned position)
{
	struct addr leading = ted_leading_bits(addr, position);

	return addr_equal(&leading, addr);
}

/* Section 6.1: a SID whose structure is invalid is one that cannot be compressed. */
static void
measure(struct ted_srv6_sid *sid)
{
	struct ted_sid_structure parts = sid->structure;
	unsigned own = parts.node + parts.function, known = parts.block + own;
	bool is_sound = parts.block && own && is_zero_from(&sid->addr, known) &&
			!is_zero_from(&sid->addr, parts.block);

	sid->length = TED_SID_BITS;
	if (!is_sound)
		return;
	if (!(sid->behaviour.flavours & TED_NEXT_CSID)) {
		sid->width = (uint8_t)(own + parts.argument);
	} else if (known + parts.argument == TED_SID_BITS) {
		sid->is_micro = true;
		sid->width = (uint8_t)own;
		sid->length = (uint8_t)known;
	}
}

static bool
number_blocks(struct ted_builder *builder, struct ted_srv6_sid *sids, uint32_t count)
{
	struct prefix *blocks = arena_alloc(&builder->scratch, count, sizeof(*blocks));
	struct table firsts = { 0 };
	bool ok = blocks != NULL;

	for (uint32_t i = 0; ok && i < count; i++) {
		uint8_t length = sids[i].structure.block;
		const struct ted_srv6_sid *first;

		blocks[i] = (struct prefix){ ted_leading_bits(&sids[i].addr, length), length };
		first = table_get(&firsts, &blocks[i], sizeof(*blocks));
		sids[i].block = first ? first->block : (uint32_t)firsts.count + 1;
		ok = first || table_put(&firsts, &blocks[i], sizeof(*blocks), &sids[i]);
	}
	table_free(&firsts);
	return ok;
}

static void
list_lengths(struct ted_srv6 *srv6)
{
	bool is_used[TED_SID_BITS + 1] = { 0 };

	for (uint32_t i = 0; i < srv6->sid_count; i++)
		is_used[srv6->sids[i].length] = true;
	for (unsigned length = TED_SID_BITS; length > 0; length--)
		if (is_used[length])
			srv6->lengths[srv6->length_count++] = (uint8_t)length;
}

static bool
agree(const struct addr *a, const struct addr *b, unsigned length)
{
	struct addr x = ted_leading_bits(a, length), y = ted_leading_bits(b, length);

	return addr_equal(&x, &y);
}

/*
 * `inner` lies within the micro-SID `outer`.  A SID that looks like the rest of `inner` when it
 * follows `outer` would make the router take the two for `inner`, so it may follow nothing.
 */
static void
bar_lookalikes(struct ted_builder *builder, struct ted_srv6_sid *sids, uint32_t count,
	       const struct ted_srv6_sid *outer, const struct ted_srv6_sid *inner)
{
	unsigned block = outer->structure.block, rest = inner->length - outer->length;
	struct ted_srv6_sid key = { .route.origin = outer->route.origin,
				    .addr = ted_leading_bits(&outer->addr, block) };
	uint32_t low = 0, high = count;

	ted_copy_bits(&key.addr, block, &inner->addr, outer->length, rest);
	while (low < high) {
		uint32_t middle = low + (high - low) / 2;

		if (ted_srv6_sid_compare(&sids[middle], &key) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	for (; low < count && sids[low].route.origin == key.route.origin &&
	       agree(&sids[low].addr, &key.addr, block + rest);
	     low++) {
		if (sids[low].width)
			draft_warn(builder, builder->nodes.items[sids[low].route.node]->facts.place,
				   "SID %s is not compressed: behind %s it would read as %s",
				   addr_text(&sids[low].addr).s, addr_text(&outer->addr).s,
				   addr_text(&inner->addr).s);
		sids[low].width = 0;
	}
}

static void
bar_ambiguous_pairs(struct ted_builder *builder, struct ted_srv6_sid *sids, uint32_t count)
{
	for (const struct ted_srv6_sid *outer = sids; outer < sids + count; outer++)
		for (const struct ted_srv6_sid *inner = outer + 1;
		     outer->is_micro && inner < sids + count &&
		     inner->route.origin == outer->route.origin &&
		     agree(&inner->addr, &outer->addr, outer->length);
		     inner++)
			bar_lookalikes(builder, sids, count, outer, inner);
}

/* Counts the SID in the first pass, when the lists have no room yet, and enters it in the second.
 */
static void
enter(struct ted_srv6_sids *list, const struct ted_srv6_sid *sid)
{
	if (list->items)
		list->items[list->count] = sid;
	list->count++;
}

static void
enter_all(const struct ted_srv6 *srv6, struct ted_srv6_sids *of_node, struct ted_srv6_sids *of_link,
	  struct ted_srv6_sids *anycast)
{
	for (const struct ted_srv6_sid *sid = srv6->sids; sid < srv6->sids + srv6->sid_count;
	     sid++) {
		if (sid->link != TED_NONE)
			enter(&of_link[sid->link], sid);
		else if (sid->behaviour.function == TED_SRV6_END)
			enter(sid->route.owners.count ? anycast : &of_node[sid->route.node], sid);
	}
}

static bool
list_by_owner(struct ted_graph *graph, struct ted_srv6 *srv6)
{
	size_t count = (size_t)graph->node_count + graph->link_count + 1;
	struct ted_srv6_sids *lists = arena_alloc(&graph->arena, count, sizeof(*lists));

	if (!lists)
		return false;
	srv6->of_node = lists;
	srv6->of_link = lists + graph->node_count;
	enter_all(srv6, lists, lists + graph->node_count, &lists[count - 1]);
	for (struct ted_srv6_sids *list = lists; list < lists + count; list++) {
		if (list->count == 0)
			continue;
		list->items =
			arena_alloc(&graph->arena, list->count, sizeof(struct ted_srv6_sid *));
		list->count = 0;
		if (!list->items)
			return false;
	}
	enter_all(srv6, lists, lists + graph->node_count, &lists[count - 1]);
	srv6->anycast = lists[count - 1];
	return true;
}

static bool
has_tail_limits(const struct ted_graph *graph)
{
	for (uint32_t node = 0; node < graph->node_count; node++)
		for (enum ted_srv6_msd kind = 0; kind < TED_SRV6_MSDS; kind++)
			if (kind != TED_MAX_H_ENCAPS &&
			    ted_srv6_msd(graph, node, kind) != TED_NO_MSD)
				return true;
	return false;
}

bool
draft_index_srv6_sids(struct ted_builder *builder, struct ted_srv6_sid *sids, uint32_t count)
{
	struct ted_graph *graph = builder->graph;
	struct ted_srv6 *srv6 = arena_alloc(&graph->arena, 1, sizeof(*srv6));

	if (!srv6)
		return false;
	*srv6 = (struct ted_srv6){ .sids = sids,
				   .sid_count = count,
				   .has_tail_limits = has_tail_limits(graph) };
	for (uint32_t i = 0; i < count; i++)
		measure(&sids[i]);
	bar_ambiguous_pairs(builder, sids, count);
	list_lengths(srv6);
	graph->srv6 = srv6;
	return number_blocks(builder, sids, count) && list_by_owner(graph, srv6);
}
