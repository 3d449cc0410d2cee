/*
 * Tries every list of SIDs on the simulated routers.  It leaves out only what
 * docs/segment-routing.md says that pced never pushes.
 */
#include <string.h>

#include "tests/unit/sr/network.h"

struct hunt {
	const struct sim_network *network;
	const struct sim_demand *demand;
	uint32_t to_go[SIM_NODES];
	struct sim_rank rival, best;
};

/* A list so far, and where it leaves the packets. */
struct attempt {
	struct sim_list list;
	unsigned used; /* groups of the last entry; all of them once nothing more may go there */
	unsigned sids_left;
	uint32_t ends;
};

static void extend(struct hunt *hunt, const struct attempt *attempt);

int
sim_rank_compare(const struct sim_demand *demand, struct sim_rank a, struct sim_rank b)
{
	int by_cost = (a.cost > b.cost) - (a.cost < b.cost);
	int by_entries = (a.entries > b.entries) - (a.entries < b.entries);

	return (demand->wants_fewest && by_entries) || !by_cost ? by_entries : by_cost;
}

static bool
is_split(uint32_t ends)
{
	return ends & (ends - 1);
}

static void
try_list(struct hunt *hunt, struct attempt *attempt)
{
	const struct sim_demand *demand = hunt->demand;
	struct sim_outcome outcome = sim_forward(hunt->network, demand, &attempt->list);
	struct sim_rank rank = { outcome.worst[demand->objective], (uint32_t)attempt->list.count };

	if (outcome.faults & SIM_LASTING_FAULTS ||
	    (is_split(outcome.ends) && demand->via != SIM_NONE))
		return;
	if (!is_split(outcome.ends))
		rank.cost += hunt->to_go[__builtin_ctz(outcome.ends)];
	if (rank.cost >= SIM_FAR || sim_rank_compare(demand, rank, hunt->rival) > 0 ||
	    sim_rank_compare(demand, rank, hunt->best) >= 0)
		return;
	if (!outcome.faults)
		hunt->best = rank;
	attempt->ends = outcome.ends;
	/* Only an End.X SID leaves something to do at the destination. */
	if (--attempt->sids_left &&
	    (outcome.ends != 1U << demand->destination || outcome.faults & SIM_MISDELIVERED))
		extend(hunt, attempt);
}

static void
try_label(struct hunt *hunt, struct attempt attempt, uint32_t label)
{
	attempt.list.labels[attempt.list.count++] = label;
	if (label != SIM_NONE)
		try_list(hunt, &attempt);
}

/* RFC 9800 section 6.2 */
static void
try_sid(struct hunt *hunt, struct attempt attempt, const struct sim_prefix *prefix, uint32_t link)
{
	struct sim_address sid = sim_sid(prefix, link), *last;
	unsigned block = prefix->block_groups, own = sim_sid_groups(prefix, link) - block;

	last = &attempt.list.sids[attempt.list.count ? attempt.list.count - 1 : 0];
	if (prefix->states_structure && attempt.used + own <= SIM_GROUPS &&
	    memcmp(last->group, sid.group, block * sizeof(*sid.group)) == 0) {
		memcpy(&last->group[attempt.used], &sid.group[block], own * sizeof(*sid.group));
		attempt.used += own;
	} else {
		attempt.list.sids[attempt.list.count++] = sid;
		attempt.used = block + own;
	}
	if (!prefix->is_micro || !hunt->demand->packs)
		attempt.used = SIM_GROUPS;
	try_list(hunt, &attempt);
}

/* SIM_NONE unless all routers that hold packets have the same label for it. */
static uint32_t
common_label(const struct sim_network *network, uint32_t ends, const struct sim_prefix *prefix)
{
	uint32_t label = sim_label(network, (uint32_t)__builtin_ctz(ends), prefix);

	for (; ends; ends &= ends - 1)
		if (sim_label(network, (uint32_t)__builtin_ctz(ends), prefix) != label)
			return SIM_NONE;
	return label;
}

static void
extend_by_labels(struct hunt *hunt, const struct attempt *attempt)
{
	const struct sim_network *network = hunt->network;

	for (uint32_t i = 0; i < network->prefix_count; i++)
		try_label(hunt, *attempt,
			  common_label(network, attempt->ends, &network->prefixes[i]));
	for (uint32_t i = 0; i < network->link_count; i++)
		if (attempt->ends == 1U << network->links[i].from)
			try_label(hunt, *attempt, network->links[i].label);
}

static void
extend_by_locator(struct hunt *hunt, const struct attempt *attempt, const struct sim_prefix *prefix)
{
	const struct sim_network *network = hunt->network;
	bool has_arrived = attempt->ends == 1U << hunt->demand->destination;
	bool moves = attempt->ends & ~prefix->owners;

	if (!prefix->block_groups ||
	    (prefix->algorithm == SIM_FLEX) != (hunt->demand->algorithm == SIM_FLEX))
		return;
	if (moves != has_arrived)
		try_sid(hunt, *attempt, prefix, SIM_NONE);
	for (uint32_t i = 0; !has_arrived && i < network->link_count; i++)
		if (sim_has_sid(network, prefix, i) &&
		    network->links[i].from != hunt->demand->destination &&
		    sim_admits(network, hunt->demand, &network->links[i]))
			try_sid(hunt, *attempt, prefix, i);
}

static void
extend(struct hunt *hunt, const struct attempt *attempt)
{
	if (!hunt->demand->is_srv6)
		extend_by_labels(hunt, attempt);
	for (uint32_t i = 0; hunt->demand->is_srv6 && i < hunt->network->prefix_count; i++)
		extend_by_locator(hunt, attempt, &hunt->network->prefixes[i]);
}

struct sim_rank
sim_best(const struct sim_network *network, const struct sim_demand *demand, unsigned most_sids,
	 struct sim_rank rival)
{
	struct hunt hunt = { network, demand, .rival = rival, .best = { SIM_FAR, SIM_FAR } };
	uint32_t weights[SIM_LINKS] = { 0 };

	for (uint32_t i = 0; i < network->link_count; i++)
		weights[i] = sim_admits(network, demand, &network->links[i])
				     ? network->links[i].metric[demand->objective]
				     : SIM_FAR;
	for (uint32_t node = 0; node < network->node_count; node++)
		hunt.to_go[node] = node == demand->destination ? 0 : SIM_FAR;
	sim_relax(network, weights, hunt.to_go);
	extend(&hunt, &(struct attempt){ .used = SIM_GROUPS,
					 .sids_left = most_sids,
					 .ends = 1U << demand->source });
	return hunt.best;
}
