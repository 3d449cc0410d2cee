/* Random networks and demands.  Small metrics make ties, and so ECMP, common. */
#include "tests/unit/sr/network.h"

#include <string.h>

#define FIRST_ADJACENCY_LABEL 900
#define FIRST_ABSOLUTE_LABEL 5000

/* How often each oddity turns up in one network, in percent.  Mostly it is never. */
struct habits {
	uint32_t own_srgb, short_srgb, no_node_sid, no_adjacency_sid, absolute, strict;
	uint32_t failure, own_te_metric, tail_limit, full_sid, other_block;
	unsigned block_groups;
	bool has_tiers;
};

static uint32_t
maybe(struct random *random, uint32_t percent, uint32_t value)
{
	return random_percent(random, percent) ? value : 0;
}

static uint32_t
limit(struct random *random, uint32_t percent, uint32_t low, uint32_t high)
{
	return random_percent(random, percent) ? random_in(random, low, high) : SIM_NONE;
}

static struct habits
invent_habits(struct random *random)
{
	struct habits habits;

	habits.own_srgb = maybe(random, 50, 40);
	habits.short_srgb = maybe(random, 25, 30);
	habits.no_node_sid = maybe(random, 50, 45);
	habits.no_adjacency_sid = maybe(random, 40, 50);
	habits.absolute = maybe(random, 20, 30);
	habits.strict = maybe(random, 30, 60);
	habits.failure = maybe(random, 40, 10);
	habits.own_te_metric = maybe(random, 75, 60);
	habits.tail_limit = maybe(random, 30, 40);
	habits.full_sid = maybe(random, 50, 40);
	habits.other_block = maybe(random, 30, 30);
	habits.block_groups = random_percent(random, 50) ? 2 : 5;
	habits.has_tiers = random_percent(random, 25);
	if (habits.has_tiers)
		habits.no_node_sid = habits.no_adjacency_sid = 85;
	return habits;
}

static void
invent_node(struct random *random, const struct habits *habits, struct sim_node *node)
{
	node->srgb[0].first = 1000;
	node->srgb[0].size = 100;
	if (random_percent(random, habits->own_srgb)) {
		node->srgb[0].first += random_in(random, 0, 2);
		node->srgb[0].size = random_in(random, 2, 8);
		node->srgb[1].first = 2000;
		node->srgb[1].size = 100;
	}
	if (random_percent(random, habits->short_srgb)) {
		node->srgb[0].size = random_in(random, 5, 12);
		node->srgb[1].size = 0;
	}
	node->msd = limit(random, 30, 1, 4);
	node->max_encapsulation = limit(random, 30, 0, 3);
	node->max_segments_left = limit(random, habits->tail_limit, 0, 2);
	node->max_pop = limit(random, habits->tail_limit, 0, 3);
	node->max_decapsulation = limit(random, habits->tail_limit, 0, 3);
	node->runs_strict = random_percent(random, 85);
	node->runs_flex = random_percent(random, 90);
}

static uint32_t
degree_of(const struct sim_network *network, uint32_t node)
{
	uint32_t degree = 0;

	for (uint32_t i = 0; i < network->link_count; i++)
		degree += network->links[i].from == node;
	return degree;
}

static void
join(struct random *random, const struct habits *habits, struct sim_network *network, uint32_t a,
     uint32_t b)
{
	uint32_t igp = habits->has_tiers ? 1 : random_in(random, 1, 2);

	for (int way = 0; a != b && way < 2; way++) {
		struct sim_link link = { .from = way ? b : a, .to = way ? a : b };

		link.metric[SIM_IGP] = igp + maybe(random, 10, 2);
		link.metric[SIM_TE] = random_percent(random, habits->own_te_metric)
					      ? random_in(random, 1, 6)
					      : link.metric[SIM_IGP];
		link.metric[SIM_DELAY] = random_in(random, 1, 5);
		link.metric[SIM_HOPS] = 1;
		link.colours = maybe(random, 20, 1);
		link.colours |= maybe(random, 15, 2);
		link.colours |= maybe(random, 85, 4);
		link.capacity = random_percent(random, 15) ? 10 : 100;
		link.msd = limit(random, 10, 1, 4);
		if (random_percent(random, habits->failure))
			link.state = random_percent(random, 50) ? SIM_DOWN : SIM_DRAINED;
		link.label = random_percent(random, habits->no_adjacency_sid)
				     ? SIM_NONE
				     : FIRST_ADJACENCY_LABEL + degree_of(network, link.from);
		link.has_end_x = !random_percent(random, habits->no_adjacency_sid);
		link.is_protected = random_percent(random, 40);
		network->links[network->link_count++] = link;
	}
}

/* A chain with short cuts keeps the paths long, and the degrees low. */
static void
join_chain(struct random *random, const struct habits *habits, struct sim_network *network)
{
	for (uint32_t node = 1; node < network->node_count; node++)
		for (uint32_t count = random_in(random, 1, 3); count; count--)
			join(random, habits, network, node,
			     random_in(random, node > 3 ? node - 3 : 0, node - 1));
}

static uint32_t
tier_of(const struct sim_network *network, uint32_t node)
{
	return (node + 1 + (node == network->node_count - 1)) / 2;
}

/*
 * Pairs of routers lie between the first node and the last, and the IGP prefers a dear link past
 * them all.  The best list then often splits its packets over a pair by an anycast SID.
 */
static void
join_tiers(struct random *random, const struct habits *habits, struct sim_network *network)
{
	join(random, habits, network, 0, network->node_count - 1);
	for (uint32_t i = 0; i < network->link_count; i++) {
		network->links[i].metric[SIM_TE] = network->links[i].metric[SIM_DELAY] = 99;
		network->links[i].metric[SIM_IGP] = tier_of(network, network->node_count - 1) - 1;
	}
	for (uint32_t a = 0; a < network->node_count; a++)
		for (uint32_t b = a + 1; b < network->node_count; b++)
			if (tier_of(network, b) == tier_of(network, a) + 1)
				join(random, habits, network, a, b);
}

static void
add_prefix(struct random *random, const struct habits *habits, struct sim_network *network,
	   uint32_t owners, uint32_t algorithm)
{
	uint32_t number = network->prefix_count++;
	struct sim_prefix *prefix = &network->prefixes[number];

	*prefix = (struct sim_prefix){ .owners = owners, .algorithm = algorithm, .sid = number };
	prefix->is_absolute = random_percent(random, habits->absolute);
	if (prefix->is_absolute)
		prefix->sid += FIRST_ABSOLUTE_LABEL;
	if (algorithm == SIM_STRICT)
		return;
	prefix->block_groups = habits->block_groups;
	prefix->locator.group[0] = 0xfc00 + random_percent(random, habits->other_block);
	prefix->locator.group[prefix->block_groups] = (uint16_t)(0x100 + number);
	prefix->is_micro = !random_percent(random, habits->full_sid);
	prefix->states_structure = prefix->is_micro || random_percent(random, 50);
	prefix->pops_early = random_percent(random, 40);
	prefix->pops_last = random_percent(random, 30);
}

static void
add_tier_prefixes(struct random *random, const struct habits *habits, struct sim_network *network)
{
	uint32_t last = network->node_count - 1;

	for (uint32_t node = 1; node + 1 < last && network->prefix_count < 4; node += 2)
		add_prefix(random, habits, network, 3U << node, 0);
}

/* The anycast SIDs come first, so that every SRGB holds them. */
static void
invent_prefixes(struct random *random, const struct habits *habits, struct sim_network *network)
{
	uint32_t last = network->node_count - 1;

	if (habits->has_tiers)
		add_tier_prefixes(random, habits, network);
	for (uint32_t count = habits->has_tiers ? 0 : maybe(random, 70, 4); count; count--) {
		bool is_flex = random_percent(random, 30);
		uint32_t owners = 0;

		for (uint32_t picks = random_in(random, 2, 3); picks; picks--) {
			uint32_t node = random_in(random, 0, last);

			owners |= (uint32_t)(!is_flex || network->nodes[node].runs_flex) << node;
		}
		if (owners & (owners - 1))
			add_prefix(random, habits, network, owners, is_flex ? SIM_FLEX : 0);
	}
	for (uint32_t node = 0; node <= last; node++) {
		if ((habits->has_tiers && node == last) ||
		    !random_percent(random, habits->no_node_sid))
			add_prefix(random, habits, network, 1U << node, 0);
		if (network->nodes[node].runs_flex && !random_percent(random, habits->no_node_sid))
			add_prefix(random, habits, network, 1U << node, SIM_FLEX);
		if (network->nodes[node].runs_strict && random_percent(random, habits->strict))
			add_prefix(random, habits, network, 1U << node, SIM_STRICT);
	}
}

void
sim_invent_network(struct random *random, uint32_t node_count, struct sim_network *network)
{
	struct habits habits = invent_habits(random);

	memset(network, 0, sizeof(*network));
	network->node_count = node_count;
	for (uint32_t node = 0; node < node_count; node++)
		invent_node(random, &habits, &network->nodes[node]);
	network->has_tiers = habits.has_tiers;
	(habits.has_tiers ? join_tiers : join_chain)(random, &habits, network);
	invent_prefixes(random, &habits, network);
	for (uint32_t i = 0; i < 2; i++) {
		struct sim_definition *definition = &network->definitions[i];

		definition->node = i ? node_count - 1 : random_in(random, 0, node_count - 2);
		definition->priority = random_in(random, 1, 2);
		definition->metric = random_in(random, SIM_IGP, SIM_DELAY);
		definition->exclude_any = maybe(random, 50, 2);
		definition->include_any = maybe(random, 30, 4);
	}
	sim_converge(network);
}

static uint32_t
node_between(struct random *random, uint32_t percent, const struct sim_network *network,
	     const struct sim_demand *demand)
{
	uint32_t node = limit(random, percent, 0, network->node_count - 1);

	return node == demand->source || node == demand->destination ? SIM_NONE : node;
}

struct sim_demand
sim_invent_demand(struct random *random, const struct sim_network *network, bool is_srv6)
{
	static const uint32_t algorithms[] = { SIM_NONE, SIM_NONE, SIM_NONE, SIM_NONE, SIM_NONE,
					       SIM_FLEX, SIM_FLEX, SIM_FLEX, 0,        SIM_STRICT };
	uint32_t count = network->node_count;
	struct sim_demand demand = { .source = random_in(random, 0, count - 1),
				     .is_srv6 = is_srv6 };

	demand.destination = (demand.source + random_in(random, 1, count - 1)) % count;
	if (network->has_tiers && random_percent(random, 70)) {
		demand.source = 0;
		demand.destination = count - 1;
	}
	demand.packs = is_srv6 && random_percent(random, 60);
	demand.wants_fewest = random_percent(random, 15);
	demand.algorithm = algorithms[random_in(random, 0, is_srv6 ? 8 : 9)];
	demand.objective = random_percent(random, 60) ? SIM_TE : random_in(random, 0, SIM_HOPS);
	if (demand.algorithm == SIM_FLEX && random_percent(random, 50))
		demand.objective = sim_winner(network)->metric;
	for (enum sim_metric metric = 0; metric < SIM_METRICS; metric++)
		demand.bounds[metric] =
			limit(random, 10, 2, metric == SIM_HOPS ? count : 2 * count);
	demand.exclude_any = maybe(random, 30, 1);
	demand.excluded = node_between(random, 20, network, &demand);
	demand.via = node_between(random, 15, network, &demand);
	demand.bandwidth = maybe(random, 20, 50);
	demand.session_msd = limit(random, 40, 1, 4);
	if (random_percent(random, 10))
		demand.protection =
			random_percent(random, 50) ? SIM_PROTECTED_SIDS : SIM_UNPROTECTED_SIDS;
	return demand;
}
