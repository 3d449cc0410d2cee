/*
 * Decides which prefix SIDs a path may use.  A label that has two meanings, or none, could send
 * traffic anywhere, so such a SID is set aside with a warning.  Each origin has SIDs of its own.
 */
#include <inttypes.h>

#include "ted/draft/draft.h"
#include "ted/labels.h"

enum use {
	USE_NONE,
	USE_NODE,
	USE_ANYCAST,
};

/* A prefix that a node advertises, with its SID if it has one. */
struct advert {
	struct ted_prefix_facts facts;
	uint32_t origin, node;
	uint64_t claim; /* what the SID occupies: equal claims collide */
	enum use use;
};

struct adverts {
	struct ted_builder *builder;
	struct advert *first, *end;
};

static int
compare_prefixes(const struct advert *x, const struct advert *y)
{
	const struct prefix *a = &x->facts.prefix, *b = &y->facts.prefix;
	int order = addr_compare(&a->addr, &b->addr);

	if (x->origin != y->origin)
		return COMPARE(x->origin, y->origin);
	return order ? order : COMPARE(a->length, b->length);
}

static int
by_prefix(const void *a, const void *b)
{
	const struct advert *x = a, *y = b;
	int order = compare_prefixes(x, y);

	if (order == 0 && x->node == y->node)
		return COMPARE(x->facts.algorithm, y->facts.algorithm);
	return order ? order : COMPARE(x->node, y->node);
}

static int
by_claim(const void *a, const void *b)
{
	const struct advert *x = a, *y = b;

	return x->origin == y->origin && x->claim != y->claim ? COMPARE(x->claim, y->claim)
							      : by_prefix(a, b);
}

static int
by_node(const void *a, const void *b)
{
	const struct advert *x = a, *y = b;

	if (x->node != y->node)
		return COMPARE(x->node, y->node);
	return x->facts.algorithm != y->facts.algorithm
		       ? COMPARE(x->facts.algorithm, y->facts.algorithm)
		       : by_claim(a, b);
}

static void
sort(const struct adverts *all, int (*compare)(const void *, const void *))
{
	qsort(all->first, (size_t)(all->end - all->first), sizeof(*all->first), compare);
}

/* The end of the run of adverts that have the prefix of `start`. */
static struct advert *
end_of_prefix(const struct adverts *all, struct advert *start)
{
	struct advert *end = start;

	while (end < all->end && compare_prefixes(start, end) == 0)
		end++;
	return end;
}

static struct ted_place
place_of(const struct adverts *all, const struct advert *advert)
{
	return all->builder->nodes.items[advert->node]->facts.place;
}

static bool
collect(struct adverts *all)
{
	struct ted_builder *builder = all->builder;
	size_t count = 0;

	vec_each(node, &builder->nodes)
		count += (*node)->facts.prefix_count;
	all->first = all->end = arena_alloc(&builder->scratch, count, sizeof(*all->first));
	if (!all->first)
		return false;
	vec_each(node, &builder->nodes)
		for (size_t i = 0; i < (*node)->facts.prefix_count; i++)
			*all->end++ = (struct advert){ .facts = (*node)->facts.prefixes[i],
						       .origin = (*node)->origin->index,
						       .node = (*node)->index };
	return true;
}

/* How many addresses `advert` lies after `base`, which sorts before it; or TED_NONE. */
static uint32_t
distance(const struct advert *base, const struct advert *advert)
{
	const struct addr *from = &base->facts.prefix.addr, *to = &advert->facts.prefix.addr;
	int64_t difference = 0;

	if (base->origin != advert->origin || from->family != to->family)
		return TED_NONE;
	for (size_t i = 0; i < addr_size(from) && difference < TED_NONE; i++)
		difference = difference * 256 + to->bytes[i] - from->bytes[i];
	return (uint32_t)MIN(difference, TED_NONE);
}

/* A range gives the host prefixes that follow the SIDs that follow, unless they have their own. */
static void
apply_ranges(const struct adverts *all)
{
	const struct advert *base = NULL;

	for (struct advert *advert = all->first; advert < all->end; advert++) {
		struct ted_prefix_facts *facts = &advert->facts;
		uint32_t step, left;

		if (!prefix_is_host(&facts->prefix))
			continue;
		step = base ? distance(base, advert) : TED_NONE;
		left = base && step < base->facts.range ? base->facts.range - step : 0;
		if (facts->sid.kind != TED_SID_NONE) {
			if (facts->range > MAX(left, 1))
				base = advert;
		} else if (left && step <= UINT32_MAX - base->facts.sid.value) {
			facts->sid = base->facts.sid;
			facts->sid.value += step;
			facts->algorithm = base->facts.algorithm;
		}
	}
}

/* An absolute label inside its owner's SRGB occupies that index. */
static uint64_t
claim_of(const struct ted_node *owner, struct ted_sid sid)
{
	uint32_t index =
		sid.kind == TED_SID_LABEL ? ted_block_index(&owner->srgb, sid.value) : TED_NONE;

	if (index != TED_NONE)
		return (uint64_t)TED_SID_GLOBAL_INDEX << 32 | index;
	return (uint64_t)sid.kind << 32 | sid.value;
}

static void
mark_use(const struct adverts *all, struct advert *advert, bool is_anycast)
{
	const struct ted_node *owner = &all->builder->laid_nodes[advert->node];
	struct ted_sid sid = advert->facts.sid;

	advert->claim = claim_of(owner, sid);
	if (sid.kind == TED_SID_NONE || (!is_anycast && !prefix_is_host(&advert->facts.prefix)))
		return;
	if (!ted_takes_part(all->builder->graph, advert->node, advert->facts.algorithm))
		draft_warn(all->builder, place_of(all, advert),
			   "node %s: SID %" PRIu32
			   " is not used: the node takes no part in algorithm %u",
			   owner->id, sid.value, advert->facts.algorithm);
	else if (ted_sid_label(owner, sid) != TED_NONE)
		advert->use = is_anycast ? USE_ANYCAST : USE_NODE;
	else
		draft_warn(all->builder, place_of(all, advert),
			   "node %s: SID %" PRIu32 " is not used: %s", owner->id, sid.value,
			   sid.kind == TED_SID_LABEL ? "it is no valid label"
						     : "it is outside the node's SRGB");
}

/* A SID leads to one node if no other node has its prefix: anycast leads to the nearest. */
static void
mark_uses(const struct adverts *all)
{
	for (struct advert *start = all->first, *end; start < all->end; start = end) {
		end = end_of_prefix(all, start);
		for (struct advert *advert = start; advert < end; advert++)
			mark_use(all, advert, start->node != end[-1].node);
	}
}

/* Flexible algorithms each have their own way; all others have the IGP's. */
static bool
go_alike(uint8_t a, uint8_t b)
{
	return a == b || MAX(a, b) < TED_FIRST_FLEX_ALGORITHM;
}

static void
unmark_collisions(const struct adverts *all)
{
	const struct ted_node *nodes = all->builder->laid_nodes;

	for (struct advert *start = all->first, *end; start < all->end; start = end) {
		const struct advert *rival = NULL;

		for (end = start;
		     end < all->end && end->origin == start->origin && end->claim == start->claim;
		     end++)
			if (compare_prefixes(start, end) != 0 ||
			    !go_alike(start->facts.algorithm, end->facts.algorithm))
				rival = end;
		if (!rival || rival->facts.sid.kind == TED_SID_NONE)
			continue;
		draft_warn(all->builder, place_of(all, rival),
			   "SID %" PRIu32
			   " is not used: %s at node %s and %s at node %s both have it",
			   rival->facts.sid.value, addr_text(&start->facts.prefix.addr).s,
			   nodes[start->node].id, addr_text(&rival->facts.prefix.addr).s,
			   nodes[rival->node].id);
		for (struct advert *advert = start; advert < end; advert++)
			advert->use = USE_NONE;
	}
}

/* An advert of the run that has a SID of that algorithm, if all that do have the same. */
static const struct advert *
agreed_anycast(const struct adverts *all, const struct advert *start, const struct advert *end,
	       uint8_t algorithm)
{
	const struct advert *agreed = NULL;

	for (const struct advert *advert = start; advert < end; advert++) {
		if (advert->facts.sid.kind == TED_SID_NONE ||
		    advert->facts.algorithm != algorithm ||
		    !ted_takes_part(all->builder->graph, advert->node, algorithm))
			continue;
		if (advert->use != USE_ANYCAST)
			return NULL;
		if (agreed && agreed->claim != advert->claim) {
			draft_warn(
				all->builder, place_of(all, advert),
				"anycast prefix %s: its SID is not used: its nodes disagree on it",
				addr_text(&advert->facts.prefix.addr).s);
			return NULL;
		}
		/* An absolute label stands at every router, so an index that equals it says more.
		 */
		if (!agreed || advert->facts.sid.kind == TED_SID_GLOBAL_INDEX)
			agreed = advert;
	}
	return agreed;
}

static struct ted_node_sid
sid_of(const struct advert *advert)
{
	struct ted_node_sid sid = { .sid = advert->facts.sid,
				    .addr = advert->facts.prefix.addr,
				    .prefix_length = advert->facts.prefix.length,
				    .algorithm = advert->facts.algorithm,
				    .node = advert->node,
				    .origin = advert->origin };

	sid.sid.family = sid.addr.family;
	return sid;
}

/* The IGP leads to whoever has the prefix; a flexible algorithm, to those with its SID. */
static bool
list_owners(const struct adverts *all, const struct advert *start, const struct advert *end,
	    struct ted_node_sid *sid)
{
	uint32_t *owners =
		arena_alloc(&all->builder->graph->arena, (size_t)(end - start), sizeof(*owners));
	uint32_t count = 0;

	if (!owners)
		return false;
	for (const struct advert *advert = start; advert < end; advert++) {
		if ((count && owners[count - 1] == advert->node) ||
		    !go_alike(advert->facts.algorithm, sid->algorithm) ||
		    (sid->algorithm >= TED_FIRST_FLEX_ALGORITHM && advert->use != USE_ANYCAST))
			continue;
		owners[count++] = advert->node;
	}
	sid->owners = (struct ted_numbers){ owners, count };
	sid->node = owners[0];
	return true;
}

/* Here and below, *next moves past the SIDs that are added. */
static bool
add_anycast_sids(const struct adverts *all, struct ted_node_sid **next)
{
	for (struct advert *start = all->first, *end; start < all->end; start = end) {
		struct ted_algorithm_set seen = { 0 };

		end = end_of_prefix(all, start);
		for (const struct advert *advert = start; advert < end; advert++) {
			uint8_t algorithm = advert->facts.algorithm;
			const struct advert *agreed;

			if (advert->use != USE_ANYCAST || ted_set_has(&seen, algorithm))
				continue;
			ted_set_add(&seen, algorithm);
			agreed = agreed_anycast(all, start, end, algorithm);
			if (!agreed)
				continue;
			**next = sid_of(agreed);
			if (!list_owners(all, start, end, (*next)++))
				return false;
		}
	}
	return true;
}

static void
add_node_sids(const struct adverts *all, struct ted_node_sid **next)
{
	for (const struct advert *advert = all->first; advert < all->end; advert++) {
		struct ted_node *owner = &all->builder->laid_nodes[advert->node];

		if (advert->use != USE_NODE)
			continue;
		if (owner->sid_count++ == 0)
			owner->sids = *next;
		*(*next)++ = sid_of(advert);
	}
}

static bool
index_network(struct ted_graph *graph, struct ted_network *network)
{
	uint64_t *keys = arena_alloc(&graph->arena, network->sid_count, sizeof(*keys));
	uint32_t count = 0;

	qsort(network->sids, network->sid_count, sizeof(*network->sids), ted_node_sid_compare);
	network->anycast_sids =
		arena_alloc(&graph->arena, network->anycast_sid_count, sizeof(*network->sids));
	network->sid_keys = keys;
	if (!keys || !network->anycast_sids)
		return false;
	for (uint32_t i = 0; i < network->sid_count; i++) {
		const struct ted_node_sid *sid = network->sids[i];

		keys[i] = ted_sid_key(sid->origin, sid->sid);
		network->has_absolute_sids |= sid->sid.kind == TED_SID_LABEL;
		if (sid->owners.count)
			network->anycast_sids[count++] = sid;
	}
	return true;
}

static bool
index_sids(struct ted_graph *graph, const struct ted_node_sid *sids, const struct ted_node_sid *end)
{
	struct ted_network *networks = graph->networks;

	for (const struct ted_node_sid *sid = sids; sid < end; sid++)
		networks[graph->nodes[sid->node].network].sid_count++;
	for (struct ted_network *n = networks; n < networks + graph->network_count; n++) {
		n->sids = arena_alloc(&graph->arena, n->sid_count, sizeof(*n->sids));
		n->sid_count = 0;
		if (!n->sids)
			return false;
	}
	for (const struct ted_node_sid *sid = sids; sid < end; sid++) {
		struct ted_network *network = &networks[graph->nodes[sid->node].network];

		network->sids[network->sid_count++] = sid;
		network->anycast_sid_count += sid->owners.count > 0;
	}
	for (uint32_t i = 0; i < graph->network_count; i++)
		if (!index_network(graph, &networks[i]))
			return false;
	return true;
}

static bool
publish(const struct adverts *all)
{
	struct ted_graph *graph = all->builder->graph;
	struct ted_node_sid *sids, *next;
	size_t count = 0;

	for (const struct advert *advert = all->first; advert < all->end; advert++)
		count += advert->use != USE_NONE;
	sids = next = arena_alloc(&graph->arena, count, sizeof(*sids));
	sort(all, by_prefix);
	if (!sids || !add_anycast_sids(all, &next))
		return false;
	sort(all, by_node);
	add_node_sids(all, &next);
	return index_sids(graph, sids, next);
}

bool
draft_vet_prefix_sids(struct ted_builder *builder)
{
	struct adverts all = { .builder = builder };

	if (!collect(&all))
		return false;
	sort(&all, by_prefix);
	apply_ranges(&all);
	mark_uses(&all);
	sort(&all, by_claim);
	unmark_collisions(&all);
	return publish(&all);
}
