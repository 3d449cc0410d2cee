/*
 * The builder's insides, private to ted/.  It keeps every network as a draft until the last one
 * is in, since any may refer to any other.  Then stages refine the drafts, and lay them out.
 */
#ifndef TED_DRAFT_DRAFT_H
#define TED_DRAFT_DRAFT_H

#include "ted/builder.h"
#include "ted/srv6.h"

enum draft_side {
	DRAFT_SOURCE,
	DRAFT_DESTINATION,
	DRAFT_SIDES,
};

/* In a draft, the facts are the builder's own copy, and their detail is never NULL. */
struct draft_origin {
	struct ted_network_facts facts;
	uint32_t index, network;
	struct table nodes, links;              /* by id, to their drafts */
	struct table te_node_ids, te_addresses; /* see draft_locate() */
	bool refers_to_te;                      /* some of its elements have twins */
	uint32_t previous; /* the same origin in the graph in force, or TED_NONE */

	VEC(struct draft_origin *) underlays; /* those that it rests on directly */
	struct draft_origin *merged_into;     /* NULL for the one that stands for its network */

	/* These decide its rank. */
	uint64_t preference;
	bool is_abstract, is_underlay;
	enum ted_layer layer;
};

/* Here and below, the twin of an L3 element is the TE element that it refers to. */
struct draft_port {
	struct ted_port_facts facts;
	struct draft_node *node;
	struct draft_port *twin;
	struct draft_pool *pool; /* of the multi-access links that leave by it */
	bool has_open_link, has_whole_link;
	bool is_settled;
};

struct draft_node {
	struct ted_node_facts facts;
	struct draft_origin *origin;
	struct draft_node *twin;
	uint32_t index;
	enum ted_layer layer; /* the highest of its links */
	bool is_settled;
	struct ted_node_detail *own_detail; /* see draft_node_detail() */
	struct draft_port *ports;
	struct table port_ids, twin_port_ids;  /* both lead to its own ports */
	struct draft_link *links[DRAFT_SIDES]; /* those that have it on that side */
	VEC(struct draft_turn) turns;          /* a default turn comes last */
};

struct draft_end {
	struct draft_node *node; /* each is NULL if it is not known */
	struct draft_port *port;
};

struct draft_turn {
	struct ted_turn turn;
	uint64_t offer;
};

struct draft_pool {
	uint64_t offer[TED_PRIORITIES];
	uint32_t link_count, resource;
};

struct draft_component {
	struct draft_port *ports[DRAFT_SIDES]; /* each may be NULL */
	struct draft_link *member;             /* may be NULL */
	uint64_t offer[TED_PRIORITIES];
	enum ted_state state;
};

struct draft_link {
	struct ted_link_facts facts;
	struct draft_origin *origin;
	struct draft_end ends[DRAFT_SIDES];
	struct draft_link *next[DRAFT_SIDES]; /* in the lists of its nodes */
	struct draft_link *twin, *part_of;
	struct draft_link *other_half;      /* the receiving domain's view of it */
	struct draft_component *components; /* as many as in the facts */
	struct draft_pool *pool;
	struct ted_link_detail *own_detail; /* see draft_link_detail() */
	uint32_t id;                        /* in the graph, once it has a place */
	uint8_t idle;                       /* enum ted_idle_reason, or 0 */
	uint8_t layer;                      /* enum ted_layer */
	bool is_joined[DRAFT_SIDES];        /* that end was open */
	bool is_settled;
};

/* A resource that is no link. */
struct draft_resource {
	uint64_t offer[TED_PRIORITIES];
	enum ted_state state;
};

/* The warnings that have one format. */
struct draft_doubt {
	const char *format;
	size_t count;
	struct error last; /* of those that are shown; it waits for the count */
};

typedef VEC(struct ted_name) draft_name_list;

struct ted_builder {
	struct ted_graph *graph; /* its arena takes all that outlives the builder */
	struct arena scratch;
	const struct ted_graph *previous; /* may be NULL */
	bool ran_out_of_memory;           /* in a function that has no way to say so */
	struct warnings *warnings;
	VEC(struct draft_doubt) doubts;

	VEC(struct draft_origin *) origins;
	VEC(struct draft_node *) nodes;
	VEC(struct draft_link *) links;
	bool has_te_index; /* see draft_locate() */
	struct table origin_ids, node_templates, link_templates;
	struct table names[TED_NAME_KINDS];
	draft_name_list name_lists[TED_NAME_KINDS];
	struct draft_origin *open; /* the network that is being read, or NULL */

	/* The graph's arrays, while they are being filled. */
	struct ted_node *laid_nodes;
	struct ted_link *laid_links;
	struct draft_link **drafts; /* of laid_links */
	VEC(struct draft_resource) resources;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define draft_each_link(link, node, side) \
	for (struct draft_link *link = (node)->links[side]; link; link = link->next[side])
/* NOLINTEND(bugprone-macro-parentheses) */

/* warn.c.  Only the first few warnings of each format are given, and then their number. */
PRINTF_LIKE(3, 4)
void draft_warn(struct ted_builder *builder, struct ted_place place, const char *format, ...);
void draft_sum_up_warnings(struct ted_builder *builder);

/* Here and below, false means that memory ran out. */

/* copy.c.  These replace what the facts point to with copies. */
MUST_CHECK bool draft_copy_node(struct ted_builder *builder, struct ted_node_facts *facts);
MUST_CHECK bool draft_copy_port(struct ted_builder *builder, struct ted_port_facts *facts);
MUST_CHECK bool draft_copy_link(struct ted_builder *builder, struct ted_link_facts *facts);
MUST_CHECK bool draft_copy_network(struct ted_builder *builder, struct ted_network_facts *facts);

/* Makes *set the ascending union of itself and `more`. */
MUST_CHECK bool draft_unite(struct arena *arena, struct ted_numbers *set, struct ted_numbers more);

/* inherit.c.  The element takes the attributes that it lacks, and the others too if they win. */
MUST_CHECK bool draft_node_inherit(struct ted_builder *builder, struct draft_node *node,
				   const struct ted_node_facts *from, bool wins);
MUST_CHECK bool draft_link_inherit(struct ted_builder *builder, struct draft_link *link,
				   const struct ted_link_facts *from, bool wins);

/* The element's detail as one that may be written.  NULL without memory. */
struct ted_node_detail *draft_node_detail(struct ted_builder *builder, struct draft_node *node);
struct ted_link_detail *draft_link_detail(struct ted_builder *builder, struct draft_link *link);

/* ends.c.  The lookups pass a NULL id, origin or node on as a NULL result. */
struct draft_origin *draft_origin_by_id(const struct ted_builder *builder, const char *id);
struct draft_node *draft_node_by_id(const struct draft_origin *origin, const char *id);
struct draft_link *draft_link_by_id(const struct draft_origin *origin, const char *id);
struct draft_port *draft_twin_port_by_id(const struct draft_node *node, const char *id);
struct draft_port *draft_port_by_id(const struct draft_node *node, const char *id);
void draft_attach(struct draft_link *link, enum draft_side side, struct draft_end end);

/* Has no node unless all that the locator names is found, and found once. */
struct draft_end draft_locate(struct ted_builder *builder, struct draft_origin *origin,
			      const struct ted_locator *at);

/* origins.c.  The better origin comes first. */
int draft_compare_origins(const struct draft_origin *a, const struct draft_origin *b);

/* The origin that stands for all those merged with this one. */
struct draft_origin *draft_group_of(struct draft_origin *origin);

/* halves.c.  Makes one link of the two that describe one direction of an inter-domain link. */
MUST_CHECK bool draft_pair_halves(struct ted_builder *builder);

/* The stages, in their order. */
MUST_CHECK bool draft_settle_globals(struct ted_builder *builder, struct error *error);
MUST_CHECK bool draft_apply_templates(struct ted_builder *builder, struct error *error);
MUST_CHECK bool draft_apply_sources(struct ted_builder *builder);
MUST_CHECK bool draft_take_te_data(struct ted_builder *builder);
void draft_resolve_ends(struct ted_builder *builder);
MUST_CHECK bool draft_relate_origins(struct ted_builder *builder);
MUST_CHECK bool draft_join_domains(struct ted_builder *builder);
void draft_set_aside_open_links(struct ted_builder *builder);
void draft_separate_layers(struct ted_builder *builder);
MUST_CHECK bool draft_resolve_bundles(struct ted_builder *builder);
MUST_CHECK bool draft_resolve_matrices(struct ted_builder *builder);
MUST_CHECK bool draft_settle_states(struct ted_builder *builder);
MUST_CHECK bool draft_form_pools(struct ted_builder *builder);
MUST_CHECK bool draft_number_networks(struct ted_builder *builder);
struct ted_snapshot *draft_lay_out(struct ted_builder *builder, struct error *error);

/* bundle.c.  The most that one LSP can have by these capabilities, or TED_UNLIMITED. */
uint64_t draft_max_lsp(struct ted_capabilities capabilities, enum ted_layer layer, int priority);

/* The parts of draft_lay_out(), in their order. */
MUST_CHECK bool draft_lay_out_nodes(struct ted_builder *builder);
MUST_CHECK bool draft_lay_out_links(struct ted_builder *builder);
MUST_CHECK bool draft_lay_out_resources(struct ted_builder *builder);
MUST_CHECK bool draft_lay_out_arcs(struct ted_builder *builder);
MUST_CHECK bool draft_index_names(struct ted_builder *builder, struct error *error);
MUST_CHECK bool draft_settle_algorithms(struct ted_builder *builder);
MUST_CHECK bool draft_vet_prefix_sids(struct ted_builder *builder);
MUST_CHECK bool draft_vet_adjacency_sids(struct ted_builder *builder);
MUST_CHECK bool draft_vet_srv6_sids(struct ted_builder *builder);

/* srv6_index.c.  The SIDs are in the graph's arena, and in their order. */
MUST_CHECK bool draft_index_srv6_sids(struct ted_builder *builder, struct ted_srv6_sid *sids,
				      uint32_t count);

static inline enum draft_side
draft_other_side(enum draft_side side)
{
	return side == DRAFT_SOURCE ? DRAFT_DESTINATION : DRAFT_SOURCE;
}

static inline const char *
draft_node_id(const struct draft_link *link, enum draft_side side)
{
	return side == DRAFT_SOURCE ? link->facts.source : link->facts.destination;
}

static inline const char *
draft_port_id(const struct draft_link *link, enum draft_side side)
{
	return side == DRAFT_SOURCE ? link->facts.source_port : link->facts.destination_port;
}

static inline uint16_t
draft_msd(struct ted_fact msd)
{
	return msd.is_stated ? (uint16_t)MIN(msd.value, UINT8_MAX) : TED_NO_MSD;
}

#endif
