/*
 * A simulated segment-routing network.  Its routers know their own tables and the packet in hand,
 * and nothing of pced: only snapshot.c and the tests include the product's headers.
 */
#ifndef TESTS_UNIT_SR_NETWORK_H
#define TESTS_UNIT_SR_NETWORK_H

#include <stddef.h>

#include "tests/unit/random.h"

#define SIM_NODES 16
#define SIM_LINKS (6 * SIM_NODES)
#define SIM_PREFIXES (3 * SIM_NODES + 4)
#define SIM_ENTRIES 32
#define SIM_GROUPS 8 /* of 16 bits, in an IPv6 address */
#define SIM_NONE UINT32_MAX
#define SIM_FAR (UINT32_MAX / 4)

#define SIM_STRICT 1
#define SIM_FLEX 128

enum sim_metric {
	SIM_IGP,
	SIM_TE,
	SIM_DELAY,
	SIM_HOPS,
	SIM_METRICS
};
enum sim_state {
	SIM_UP,
	SIM_DRAINED,
	SIM_DOWN
};

struct sim_address {
	uint16_t group[SIM_GROUPS];
};

/* Each depth may be SIM_NONE. */
struct sim_node {
	struct {
		uint32_t first, size;
	} srgb[2];
	uint32_t msd, max_encapsulation, max_segments_left, max_pop, max_decapsulation;
	bool runs_strict, runs_flex;
};

struct sim_link {
	uint32_t from, to;
	uint32_t metric[SIM_METRICS];
	uint32_t colours, capacity, msd;
	enum sim_state state;
	uint32_t label; /* may be SIM_NONE; other routers give the same one another meaning */
	bool has_end_x; /* in each locator that is its router's alone */
	bool is_protected;
};

/* A destination of the IGP, as an MPLS prefix SID and as an SRv6 locator with an End SID. */
struct sim_prefix {
	uint32_t owners; /* a bit for each */
	uint32_t algorithm;
	uint32_t sid; /* an index or a label */
	bool is_absolute;

	struct sim_address locator; /* the block, and a group for the node */
	unsigned block_groups;      /* 0 if it has no locator */
	bool is_micro, states_structure, pops_early, pops_last;
};

struct sim_definition {
	uint32_t node, priority;
	enum sim_metric metric;
	uint32_t exclude_any, include_any;
};

struct sim_network {
	uint32_t node_count, link_count, prefix_count;
	bool has_tiers; /* of anycast pairs, from the first node to the last */
	struct sim_node nodes[SIM_NODES];
	struct sim_link links[SIM_LINKS];
	struct sim_prefix prefixes[SIM_PREFIXES];
	struct sim_definition definitions[2]; /* rivals for SIM_FLEX */

	/* From sim_converge(): the links by which a router forwards a prefix. */
	struct sim_route {
		uint8_t count, links[SIM_LINKS / 4];
	} routes[SIM_NODES][SIM_PREFIXES];
};

/* What an LSP asks for.  A limit, a node or the algorithm may be SIM_NONE. */
struct sim_demand {
	uint32_t source, destination;
	bool is_srv6, packs, wants_fewest;
	enum sim_metric objective;
	uint32_t algorithm;
	uint32_t bounds[SIM_METRICS];
	uint32_t exclude_any, excluded, via, bandwidth, session_msd;
	enum {
		SIM_ANY_SIDS,
		SIM_PROTECTED_SIDS,
		SIM_UNPROTECTED_SIDS
	} protection;
};

/* What the head end pushes, first to last. */
struct sim_list {
	size_t count;
	uint32_t labels[SIM_ENTRIES];
	struct sim_address sids[SIM_ENTRIES];
};

enum sim_fault {
	SIM_DROPPED = 1 << 0,
	SIM_BAD_LINK = 1 << 1,
	SIM_OVER_BOUND = 1 << 2,
	SIM_SPREAD = 1 << 3, /* bandwidth goes two ways */
	SIM_WRONG_ALGORITHM = 1 << 4,
	SIM_WRONG_PROTECTION = 1 << 5,
	SIM_LOOP = 1 << 6,
	SIM_TOO_DEEP = 1 << 7,

	/* A longer list may mend these. */
	SIM_MISDELIVERED = 1 << 8,
	SIM_MISSES_HOP = 1 << 9,
	SIM_HEADER_TOO_LONG = 1 << 10,
};

#define SIM_ALL_FAULTS ((1U << 11) - 1)
#define SIM_LASTING_FAULTS (SIM_MISDELIVERED - 1U)

/* What became of the packets on all branches. */
struct sim_outcome {
	unsigned faults, branches;
	uint32_t ends; /* a bit for each node at which the list ran out */
	uint32_t worst[SIM_METRICS];
	bool crossed[SIM_LINKS];
};

/* How good a list is. */
struct sim_rank {
	uint32_t cost, entries;
};

/* network.c */
void sim_invent_network(struct random *random, uint32_t node_count, struct sim_network *network);
struct sim_demand sim_invent_demand(struct random *random, const struct sim_network *network,
				    bool is_srv6);

static inline bool
sim_owns(const struct sim_prefix *prefix, uint32_t node)
{
	return prefix->owners >> node & 1;
}

static inline bool
sim_is_anycast(const struct sim_prefix *prefix)
{
	return prefix->owners & (prefix->owners - 1);
}

/* igp.c */
void sim_converge(struct sim_network *network);
const struct sim_definition *sim_winner(const struct sim_network *network);
bool sim_is_in_flex(const struct sim_network *network, const struct sim_link *link);

/* Lowers each distance to that of the way to a node whose distance is set.  Weights may be far. */
void sim_relax(const struct sim_network *network, const uint32_t *weights, uint32_t *distances);

/* routers.c.  The label is SIM_NONE if the router has none; the link is SIM_NONE for End. */
uint32_t sim_label(const struct sim_network *network, uint32_t node,
		   const struct sim_prefix *prefix);
bool sim_has_sid(const struct sim_network *network, const struct sim_prefix *prefix, uint32_t link);
struct sim_address sim_sid(const struct sim_prefix *prefix, uint32_t link);
unsigned sim_sid_groups(const struct sim_prefix *prefix, uint32_t link);
bool sim_admits(const struct sim_network *network, const struct sim_demand *demand,
		const struct sim_link *link);
struct sim_outcome sim_forward(const struct sim_network *network, const struct sim_demand *demand,
			       const struct sim_list *list);

/* brute.c.  The best list of so many SIDs at most, if it is no worse than `rival`; else far. */
struct sim_rank sim_best(const struct sim_network *network, const struct sim_demand *demand,
			 unsigned most_sids, struct sim_rank rival);
int sim_rank_compare(const struct sim_demand *demand, struct sim_rank a, struct sim_rank b);

/* snapshot.c.  Nodes and links are named by their numbers. */
struct ted_snapshot *sim_snapshot(const struct sim_network *network);

#endif
