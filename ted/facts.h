/*
 * What a source says about a network, before any default is applied or reference resolved.
 * Whatever is left zero is unstated: a list is stated if its items are not NULL.
 */
#ifndef TED_FACTS_H
#define TED_FACTS_H

#include "ted/detail.h"

/* Where an element was read, for warnings. */
struct ted_place {
	const char *file; /* NULL if it has none; must outlive the builder */
	uint32_t line;    /* 0 if it has none */
};

struct ted_names {
	const char **items;
	uint32_t count;
};

/* A termination point. */
struct ted_port_facts {
	const char *id;
	struct addr te_address;    /* te-tp-id, where that is an address */
	struct ted_fact te_number; /* te-tp-id, where that is a number; else an unnumbered id */
	const struct addr *addresses;
	size_t address_count;
	enum ted_state state;
	const struct ted_port_detail *detail;
};

struct ted_prefix_facts {
	struct prefix prefix;
	struct ted_sid sid; /* only one that the whole network knows */
	uint32_t range;     /* if above 1, the prefixes that follow have the SIDs that follow */
	uint8_t algorithm;  /* a prefix is listed for each, in a row */
};

/* An entry of a connectivity matrix, or the defaults of its entries. */
struct ted_turn_facts {
	uint32_t id;
	const char *from, *to; /* port ids */
	struct ted_fact is_allowed;
	struct ted_fact metric[TED_METRICS];
	struct ted_fact bandwidth; /* bytes/s */
	struct ted_numbers affinity, srlgs;
	struct ted_names affinity_names, srlg_names; /* more of both; see ted/globals.h */
	const struct ted_label_set *from_labels, *to_labels;
	const struct ted_underlay *underlay; /* a detail */
};

struct ted_matrix_facts {
	struct ted_turn_facts defaults;
	const struct ted_turn_facts *entries;
	size_t entry_count;
};

struct ted_node_facts {
	const char *id, *name;
	const char *igp_name; /* for want of a name */
	struct addr te_node_id;
	const struct addr *router_ids;
	size_t router_id_count;
	const struct ted_prefix_facts *prefixes;
	size_t prefix_count;
	const struct ted_port_facts *ports;
	size_t port_count;
	struct ted_label_block srgb, srlb;
	struct ted_fact msd;
	enum ted_state state;
	struct ted_fact admin_state; /* enum ted_state; the worse of the two counts */
	const struct ted_matrix_facts *matrix;
	struct ted_names templates;
	const struct ted_node_detail *detail;
	struct ted_place place;
};

/* A component of a bundle (RFC 4201). */
struct ted_component_facts {
	const char *source_port, *destination_port;
	struct ted_fact bandwidth; /* else that of its member link, else that of its ports */
	uint32_t sequence;
};

struct ted_link_facts {
	const char *id;
	const char *source, *source_port, *destination, *destination_port;
	enum ted_state state;
	struct ted_fact admin_state; /* as for a node */
	struct ted_fact te_metric, igp_metric, delay;
	struct ted_fact l3_metric; /* for want of an IGP metric */
	struct ted_fact max_bandwidth, reservable, unreserved[TED_PRIORITIES]; /* bytes/s */
	struct ted_fact max_lsp; /* at every priority; capabilities may state less */
	struct ted_fact is_multi_access;
	struct ted_numbers srlgs, affinity;
	const struct ted_label_set *labels;
	const struct ted_component_facts *components;
	size_t component_count;
	const struct ted_sid *sids; /* best first; none that a set of links shares */
	size_t sid_count;
	struct ted_fact msd;
	struct ted_names templates;
	const struct ted_link_detail *detail;
	struct ted_place place;
};

struct ted_network_facts {
	const char *id;
	struct ted_label_block srgb; /* for nodes that state none */
	const struct ted_network_detail *detail;
	struct ted_place place;
};

/* Unreserved, else reservable, else the link's maximum; and never more than is reservable. */
uint64_t ted_link_facts_offer(const struct ted_link_facts *link, int priority);

/* The entry, with the defaults for what it leaves out (RFC 8795 section 5.6). */
struct ted_turn_facts ted_matrix_facts_entry(const struct ted_matrix_facts *matrix, size_t index);

/* The defaults decide this; if they do not, only a pure deny list allows what it does not name. */
bool ted_matrix_facts_allow_unlisted(const struct ted_matrix_facts *matrix);

/* Whether a tunnel can begin or end by that port, and on what terms (RFC 8795 section 3.8). */
bool ted_tunnel_point_reaches(const struct ted_tunnel_point *point, const char *port,
			      struct ted_turn_facts *terms);

#endif
