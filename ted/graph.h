/*
 * The traffic-engineering graph: everything that the topology says and that only an import
 * changes.  It is immutable, so any thread may read it.  What changes between imports, link
 * state and bookings, is in the snapshot.
 *
 * Nodes and links have dense ids.  A link has one direction, and parallel links are separate
 * links.  Searches read the arcs and the offers; names and addresses lie apart, out of their way.
 * What binds a path besides its links is in ted/resource.h, and what no search reads is in
 * ted/detail.h.
 */
#ifndef TED_GRAPH_H
#define TED_GRAPH_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/addr.h"
#include "base/arena.h"
#include "base/table.h"
#include "base/vec.h"
#include "ted/algorithms.h"
#include "ted/gauges.h"
#include "ted/globals.h"
#include "ted/label_set.h"
#include "ted/resource.h"
#include "ted/values.h"

/* A prefix SID.  It leads to its node, or to the nearest of its owners, by its algorithm. */
struct ted_node_sid {
	struct ted_sid sid;
	struct addr addr; /* of the prefix that it belongs to */
	uint8_t prefix_length, algorithm;
	uint32_t node, origin;
	struct ted_numbers owners; /* only of an anycast SID: ascending, and `node` is the first */
};

struct ted_node {
	const char *id;   /* unique in its network */
	const char *name; /* for people; the id if the topology gives no other */
	uint32_t network, origin;
	struct addr router_id[2]; /* the IPv4 and the IPv6 address that name it best, if any */
	struct ted_label_block srgb, srlb;
	const struct ted_node_sid *sids; /* its own alone: by algorithm, then best first */
	uint32_t sid_count;
	uint16_t msd;
	bool is_renamed; /* its id is ORIGIN/ID, since a merged network has the plain one twice */
	uint8_t state;   /* enum ted_state, as imported; its links are no better */
	const struct ted_matrix *matrix; /* NULL if any link may follow any other at no cost */
	const struct ted_port *ports;
	uint32_t port_count;
	const struct ted_node_detail *detail; /* never NULL */
};

/* One end of a link.  It may have addresses, a number, both or neither. */
struct ted_interface {
	struct addr addr[2]; /* IPv4 and IPv6 */
	uint8_t te_family;   /* which of them is the te-tp-id; ADDR_NONE if neither */
	bool has_number;     /* it is an unnumbered interface (RFC 3477) */
	uint32_t number;
	uint32_t port; /* the position of the termination point in its node, or TED_NONE */
};

/* A link termination point. */
struct ted_port {
	const char *id;
	struct ted_interface interface;
	enum ted_state state;
	const struct ted_port_detail *detail; /* never NULL */
};

struct ted_link {
	const char *id; /* unique in its network */
	uint32_t source, destination;
	struct ted_interface local, remote;
	struct ted_numbers srlgs;    /* ascending */
	struct ted_numbers affinity; /* word i holds administrative groups 32i to 32i + 31 */
	const struct ted_sid *sids;  /* adjacency SIDs that select this link alone, best first */
	uint32_t sid_count;
	uint16_t msd;
	bool is_renamed;     /* as for a node */
	bool has_igp_metric; /* its arcs have no mere default */
	uint8_t layer;       /* enum ted_layer; all links of a node have the same */
	uint32_t origin;
	const struct ted_label_set *labels;
	const struct ted_limits *limits;      /* NULL for an ordinary link */
	const struct ted_link_detail *detail; /* never NULL */
};

enum ted_arc_flag {
	TED_ARC_LIMITED = 1 << 0, /* the link has limits */
	TED_ARC_NO_IGP = 1 << 1,  /* it joins two origins, so no node segment leads over it */
};

/* A link as a search meets it at one of its ends. */
struct ted_arc {
	uint32_t node; /* the other end */
	uint32_t link;
	uint32_t metric[TED_ARC_METRICS];
	uint32_t affinity; /* the first word */
	uint32_t flags;    /* enum ted_arc_flag */
};

/* In the order in which they claim an address that several nodes have. */
enum ted_address_role {
	TED_ADDRESS_TE_NODE_ID,
	TED_ADDRESS_ROUTER_ID,
	TED_ADDRESS_HOST_PREFIX,
	TED_ADDRESS_INTERFACE,
};

struct ted_address {
	struct addr addr;
	uint8_t role; /* enum ted_address_role */
	uint32_t node;
};

/* A network as its source gave it: a namespace of ids, and an IGP with its own SIDs. */
struct ted_origin {
	const char *id;
	uint32_t network;                          /* of which it is the whole or a part */
	struct table renamed_nodes, renamed_links; /* by the id that the source gave */
	const struct ted_network_detail *detail;   /* never NULL */
};

/* One origin, or several that links join.  Networks share the graph but no link. */
struct ted_network {
	const char *id; /* those of its origins, joined by "+" */
	const struct ted_origin **origins;
	uint32_t origin_count;
	struct table nodes, links;        /* by id, to struct ted_node and struct ted_link */
	const struct ted_node_sid **sids; /* all its prefix SIDs: by origin, kind and value */
	const uint64_t *sid_keys;         /* see ted_sid_key() */
	uint32_t sid_count;
	bool has_absolute_sids;
	const struct ted_node_sid **anycast_sids; /* those among them, in the same order */
	uint32_t anycast_sid_count;
};

struct ted_graph {
	uint32_t network_count, node_count, link_count;
	uint32_t resource_count; /* links, then turns, then pools and components */
	uint32_t turn_count;
	uint32_t matrix_count;           /* nodes that have a matrix */
	uint32_t file_network_count;     /* origins */
	uint32_t idle_link_count;        /* links that are loaded but left out of the search */
	uint32_t open_link_count;        /* those of them that lack a known node at an end */
	uint32_t unaddressed_link_count; /* those for which ted_link_is_addressed() is false */
	uint32_t free_link_count;        /* those of IGP metric 0 */
	uint32_t smallest_srgb;          /* every node has a label for an index below this */

	/* Compressed sparse rows.  Links are numbered as their forward arcs are. */
	const uint32_t *first_arc[2];
	const struct ted_arc *arcs[2];

	/* Bytes per second on offer, by setup priority and resource, before any booking. */
	const uint64_t *offer[TED_PRIORITIES];

	struct ted_network *networks; /* in the order in which they are offered to a request */
	struct ted_origin *origins;   /* in the order of their sources */
	const struct ted_node *nodes;
	const struct ted_link *links;
	const struct ted_gauges *gauges; /* by link */
	const struct ted_turn *turns;
	const struct ted_share *shares; /* the pools and components */
	const struct ted_idle_link *idle_links;
	const struct ted_address *addresses; /* by address, then network, then role */
	size_t address_count;
	struct ted_globals globals;
	const struct ted_algorithm *algorithms; /* the flexible ones, ascending */
	uint32_t algorithm_count;
	const struct ted_srv6 *srv6; /* see ted/srv6.h; NULL if there are no such SIDs */

	/* See ted/template.h.  The retired ones are older versions that some elements keep. */
	VEC(struct ted_template *) templates, retired_templates;

	struct ted_estimates *estimates; /* see ted/estimate.h */
	atomic_uint references;
	struct arena arena;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define ted_each_arc(arc, graph, direction, node)                                                 \
	for (const struct ted_arc *                                                               \
		     arc = (graph)->arcs[direction] + (graph)->first_arc[direction][node],        \
		    *arc##_end =                                                                  \
			    (graph)->arcs[direction] + (graph)->first_arc[direction][(node) + 1]; \
	     arc < arc##_end; arc++)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline const struct ted_arc *
ted_link_arc(const struct ted_graph *graph, uint32_t link)
{
	return &graph->arcs[TED_FORWARD][link];
}

/* A metric or any other gauge of the arc's link, or TED_UNSTATED. */
static inline uint32_t
ted_gauge_of(const struct ted_graph *graph, const struct ted_arc *arc, unsigned gauge)
{
	return gauge < TED_ARC_METRICS ? arc->metric[gauge]
				       : graph->gauges[arc->link].value[gauge - TED_ARC_METRICS];
}

/* Of a pair that holds an IPv4 and an IPv6 address: that of `family`, else the other. */
static inline const struct addr *
ted_pick_address(const struct addr pair[2], enum addr_family family)
{
	bool is_ipv6 = family == ADDR_IPV6;

	return &pair[pair[is_ipv6].family != ADDR_NONE ? is_ipv6 : !is_ipv6];
}

/* Whether the far end has an address, without which no ERO can name the link. */
bool ted_link_is_addressed(const struct ted_graph *graph, uint32_t link);

/* Frees the graph with its last reference.  Snapshots hold the references. */
void ted_graph_release(struct ted_graph *graph);

/* The entries of `addresses` within the prefix: the first, and through `count` how many. */
const struct ted_address *ted_addresses_in(const struct ted_graph *graph,
					   const struct prefix *prefix, size_t *count);

/*
 * Whether `text` is the network's id or, of one of its origins, the network id, the topology-id
 * or "PROVIDER/CLIENT/TOPOLOGY" (RFC 8795 section 5.4).
 */
bool ted_network_is_called(const struct ted_network *network, const char *text);

/* These return a node of that network, TED_NONE or TED_AMBIGUOUS. */
uint32_t ted_node_by_address(const struct ted_graph *graph, uint32_t network,
			     const struct addr *addr);

/* Whether the addresses are equal, or some node has both.  The graph may be NULL. */
bool ted_share_node(const struct ted_graph *graph, const struct addr *a, const struct addr *b);

/* `text` is an id or ORIGIN/ID, else an address, else a name in any case. */
uint32_t ted_node_by_text(const struct ted_graph *graph, uint32_t network, const char *text);

/* A link of that network, or TED_NONE.  `id` may be ORIGIN/ID. */
uint32_t ted_link_by_id(const struct ted_graph *graph, uint32_t network, const char *id);

/* By the ids that the source gave, which a merge does not change.  TED_NONE if there is none. */
uint32_t ted_origin_by_id(const struct ted_graph *graph, const char *id);
uint32_t ted_origin_node(const struct ted_graph *graph, uint32_t origin, const char *id);
uint32_t ted_origin_link(const struct ted_graph *graph, uint32_t origin, const char *id);
const char *ted_node_given_id(const struct ted_graph *graph, uint32_t node);
const char *ted_link_given_id(const struct ted_graph *graph, uint32_t link);

/*
 * For each resource of `from`, the same one in `to`, or TED_NONE.  Links match by their ids and
 * ends, turns by their node and entry id, pools and components by their link and position.
 */
void ted_match_links(const struct ted_graph *from, const struct ted_graph *to, uint32_t *matches);

#endif
