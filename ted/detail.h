/*
 * The rest of what a topology says: for people, for the builder, and for searches across layers.
 * Elements that state none of it share one empty record.
 *
 * A pointer is NULL, and so are a list's items, where the topology is silent.  Identities are
 * written as "module:name", binary values in base64, and bandwidth in bytes per second.
 */
#ifndef TED_DETAIL_H
#define TED_DETAIL_H

#include "ted/graph.h"

struct ted_location {
	bool has_position, has_altitude;
	double latitude, longitude; /* degrees */
	int64_t altitude;           /* millimetres */
};

/* Names a network, a node or link of it, or a termination point of that node. */
struct ted_reference {
	const char *network, *id, *port;
};

struct ted_references {
	const struct ted_reference *items;
	uint32_t count;
};

/* An interface switching capability (RFC 4202), or what a tunnel termination point adapts. */
struct ted_capability {
	const char *switching, *encoding;
	enum ted_layer layer;
	struct ted_fact max_lsp[TED_PRIORITIES];
	struct ted_fact min_lsp, mtu;
	struct ted_fact bandwidth; /* of an adaptation */
};

struct ted_capabilities {
	const struct ted_capability *items;
	uint32_t count;
};

/* One way, as measured (RFC 7471). */
struct ted_performance {
	struct ted_fact delay, min_delay, max_delay, delay_variation; /* microseconds */
	struct ted_fact loss;                                         /* millionths of a percent */
	struct ted_fact residual, available, utilised;
	bool is_anomalous; /* one of these is marked as abnormal */
};

/* A node or a termination point, by whichever of its names the topology gives. */
struct ted_locator {
	const char *node_id, *port_id;
	struct addr te_node_id;
	struct addr te_address;    /* te-tp-id, where that is an address */
	struct ted_fact te_number; /* te-tp-id, where that is a number */
};

struct ted_hop {
	struct ted_locator at;
	bool is_link, is_incoming, is_loose;
	struct ted_fact as_number, label; /* for a hop that is neither a node nor a link */
};

struct ted_underlay_path {
	const char *network;
	const struct ted_hop *hops;
	uint32_t hop_count;
};

/* What carries a link or a turn (RFC 8795 section 5.8). */
struct ted_underlay {
	bool is_disabled;
	const struct ted_underlay_path *paths; /* the primary, then the backups */
	uint32_t path_count;
	const char *protection;
	const char *tunnel_points[2]; /* source and destination */
	const char **tunnels;
	uint32_t tunnel_count;
};

/* The far end of an inter-domain link (RFC 8795 section 4.3). */
struct ted_external {
	const char *network;
	struct ted_locator at;
};

/* What one information source says of a node or link (RFC 8795 section 5.7). */
struct ted_source {
	const char *kind, *instance;
	struct ted_fact credibility; /* higher is better */
	bool is_own;                 /* these are the attributes of the element itself */

	/* One of these, unless this is the element's only source.  Its detail is never NULL. */
	const struct ted_node_facts *node;
	const struct ted_link_facts *link;
};

/* Most credible first. */
struct ted_sources {
	const struct ted_source *items;
	uint32_t count;
};

/* Highest priority first; see ted/template.h. */
struct ted_templates {
	struct ted_template **items;
	uint32_t count;
};

/* RFC 8795 section 3.6. */
struct ted_tunnel_point {
	const char *id, *name;
	enum ted_state state;
	const char *switching, *encoding, *protection;
	struct ted_numbers locks; /* inter-layer lock ids */
	struct ted_capabilities clients;
	const struct ted_matrix_facts *local_links; /* see ted_tunnel_point_reaches() */
	const struct ted_location *location;
	struct ted_references supports; /* their network is that of the node's underlay */
};

/* As advertised, whether or not a path may use it. */
struct ted_prefix_sid {
	struct prefix prefix;
	const char *algorithm, *last_hop_behaviour;
	struct ted_sid sid;
	uint32_t range;
	uint8_t flex_algorithm; /* if that is what `algorithm` cannot name; else 0 */
	bool is_node, is_readvertised;
};

/* An End or End.X SID as advertised.  Those that a path may use are in ted/srv6.h. */
struct ted_srv6_advert {
	struct addr addr;
	bool is_protected;
	uint16_t code_point; /* of its behaviour */
	struct ted_sid_structure structure;
};

struct ted_srv6_adverts {
	const struct ted_srv6_advert *items;
	uint32_t count;
};

struct ted_srv6_locator {
	struct prefix prefix; /* without host bits */
	uint8_t algorithm;
	struct ted_srv6_adverts sids;
};

/* RFC 9352 section 4. */
enum ted_srv6_msd {
	TED_MAX_SEGMENTS_LEFT,
	TED_MAX_END_POP,
	TED_MAX_H_ENCAPS,
	TED_MAX_END_D,
	TED_SRV6_MSDS,
};

struct ted_srv6_node {
	uint16_t msd[TED_SRV6_MSDS]; /* each may be TED_NO_MSD */
	const struct ted_srv6_locator *locators;
	uint32_t locator_count;
};

struct ted_network_detail {
	const char *file;
	uint32_t provider_id, client_id;
	const char *topology_id;
	const char *name, *criterion;
	struct ted_fact preference; /* lower is better */
	const struct ted_location *location;
	struct ted_references supports;
	const char *te_network; /* where an L3 network has its TE data */
};

struct ted_node_detail {
	struct ted_fact domain, erld;
	bool is_abstract, is_pseudonode;
	const struct addr *signalling_addresses;
	size_t signalling_address_count;
	const struct ted_location *location;
	const struct ted_prefix_sid *prefix_sids;
	uint32_t prefix_sid_count;
	const struct ted_algorithm_set *algorithms; /* see ted_takes_part() */
	const struct ted_definition *definitions;   /* of flexible algorithms, winning or not */
	uint32_t definition_count;
	const struct ted_srv6_node *srv6;
	const struct ted_tunnel_point *tunnel_points;
	uint32_t tunnel_point_count;
	const char *underlay_network;
	struct ted_references supports;
	const struct ted_reference *te_twin; /* where an L3 node has its TE data */
	struct ted_sources sources;
	struct ted_templates templates;
};

struct ted_port_detail {
	const char *name;
	const char *plug; /* inter-domain-plug-id, in hexadecimal without leading zero bytes */
	struct ted_numbers locks;
	struct ted_capabilities capabilities;
	const struct ted_location *location;
	struct ted_references supports;
	const struct ted_reference *te_twin;
};

struct ted_link_detail {
	const char *name, *protection;
	bool is_abstract, is_transitional;
	struct ted_fact erld;
	struct ted_numbers nsrlgs;
	struct ted_capabilities capabilities;
	const struct ted_performance *performance;
	const struct ted_sid *set_sids; /* adjacency SIDs that select any link of a set */
	uint32_t set_sid_count;
	struct ted_srv6_adverts end_x_sids;
	const struct ted_external *external;
	const struct ted_underlay *underlay;
	struct ted_references supports;
	const struct ted_reference *te_twin;
	struct ted_sources sources;
	struct ted_templates templates;
};

enum ted_idle_reason {
	TED_IDLE_OPEN = 1,     /* it lacks a known node at an end */
	TED_IDLE_JOINED,       /* it is the receiving domain's view of an inter-domain link */
	TED_IDLE_MEMBER,       /* it is a component of a bundle */
	TED_IDLE_TRANSITIONAL, /* it leads from one layer to another (RFC 8795 section 3.4) */
	TED_IDLE_SERVER_LAYER, /* one of its nodes also has links of a higher layer */
};

/* A link that is loaded, but that no path takes as such. */
struct ted_idle_link {
	struct ted_link link; /* an end that is not known is TED_NONE */
	enum ted_idle_reason reason;
	uint32_t part_of;                /* the link that stands for it, or TED_NONE */
	const char *nodes[2], *ports[2]; /* source and destination, as the topology names them */
	uint32_t metric[TED_ARC_METRICS];
	uint64_t offer[TED_PRIORITIES];
	enum ted_state state;
};

static inline uint16_t
ted_srv6_msd(const struct ted_graph *graph, uint32_t node, enum ted_srv6_msd kind)
{
	const struct ted_srv6_node *srv6 = graph->nodes[node].detail->srv6;

	return srv6 ? srv6->msd[kind] : TED_NO_MSD;
}

#endif
