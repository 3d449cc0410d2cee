/*
 * Private to the import: where in the YANG models each fact is.  docs/topologies.md and
 * docs/model.md list them for users.
 *
 * Failure is sticky: a reader fails the report and returns, and the entry's consumer looks at the
 * report once.  Every reader accepts NULL for absent data, and then leaves its result alone.
 */
#ifndef TED_IMPORT_IMPORTER_H
#define TED_IMPORT_IMPORTER_H

#include "ted/builder.h"
#include "yang/report.h"

/* The beginnings of paths; TOPO_NODE_L3 and the like end with a slash. */
#define TOPO_TE "ietf-te-topology:te"
#define TOPO_NETWORK_L3 "ietf-l3-unicast-topology:l3-topology-attributes/"
#define TOPO_NODE_L3 "ietf-l3-unicast-topology:l3-node-attributes/"
#define TOPO_LINK_L3 "ietf-l3-unicast-topology:l3-link-attributes/"
#define TOPO_SR "ietf-sr-mpls-topology:sr-mpls"
#define TOPO_ONE_WAY "ietf-te-topology-packet:performance-metrics-one-way"
#define TE_TYPE(name) "ietf-te-types:" name

#define NOT_APPLIED(what) "not applied: paths take no account of " what

struct importer {
	struct ted_builder *builder;
	struct yang_report *report;
	const char *file;
	struct arena *kept;    /* for details */
	struct arena *scratch; /* for the other facts, which the builder copies */
	size_t label_ranges;   /* how many the import has made */
};

/* values.c */

static inline struct ted_fact
import_number(const struct yang_data *data, const char *path)
{
	const struct yang_data *leaf = yang_find(data, path);

	return leaf && leaf->is_number ? TED_STATED(leaf->number) : (struct ted_fact){ 0 };
}

void import_fact(const struct yang_data *data, const char *path, struct ted_fact *fact);

/* These return NULL if there is nothing to return, or the report has failed for want of memory. */
void *import_new(struct importer *importer, struct arena *arena, size_t count, size_t size);
const char *import_text(struct importer *importer, const struct yang_data *data, const char *path);

/* A kept copy, unless all its bytes are zero: most elements then need no detail. */
void *import_keep(struct importer *importer, const void *record, size_t size);

/* A te-common-status, which may be NULL. */
enum ted_state import_state(const char *status);
void import_admin_state(const struct yang_data *holder, struct ted_fact *state);

/* The worse of the holder's admin-status and oper-status. */
enum ted_state import_both_states(const struct yang_data *holder);

void import_numbers(struct importer *importer, struct arena *arena, const struct yang_data *data,
		    const char *path, struct ted_numbers *numbers);
void import_names(struct importer *importer, const struct yang_data *data, const char *path,
		  struct ted_names *names);
void import_address(struct importer *importer, const struct yang_data *leaf, struct addr *addr);
const struct addr *import_addresses(struct importer *importer, struct arena *arena,
				    const struct yang_data *data, const char *path, size_t *count);
void import_te_tp_id(struct importer *importer, const struct yang_data *leaf, struct addr *address,
		     struct ted_fact *number);

/* A hex-string as one number: word i holds bits 32i to 32i + 31. */
void import_bits(struct importer *importer, const char *text, struct ted_numbers *bits);

/* A binary value without its leading zero bytes. */
const uint8_t *import_binary(struct importer *importer, const char *base64, size_t *length);
const struct ted_location *import_location(struct importer *importer,
					   const struct yang_data *holder);

/* Each entry at `path` has a network-ref, and the leaves `id` and `port` unless they are NULL. */
void import_references(struct importer *importer, const struct yang_data *data, const char *path,
		       const char *id, const char *port, struct ted_references *references);

/* Likewise for a container of ietf-l3-te-topology. */
const struct ted_reference *import_twin(struct importer *importer, const struct yang_data *data,
					const char *path, const char *id, const char *port);

/* bandwidth.c.  `holder` has the te-bandwidth container, the lists or the performance metrics. */
void import_bandwidth(struct importer *importer, const struct yang_data *holder,
		      struct ted_fact *fact);
void import_by_priority(struct importer *importer, const struct yang_data *holder, const char *list,
			struct ted_fact facts[TED_PRIORITIES]);
void import_capabilities(struct importer *importer, const struct yang_data *holder,
			 const char *list, struct ted_capabilities *capabilities);
const struct ted_performance *import_performance(struct importer *importer,
						 const struct yang_data *holder);

/* labels.c.  `holder` has the label-restrictions, or the te-label. */
const struct ted_label_set *import_labels(struct importer *importer,
					  const struct yang_data *holder);
struct ted_fact import_label(struct importer *importer, const struct yang_data *holder);

/* matrix.c */
const struct ted_matrix_facts *import_matrix(struct importer *importer,
					     const struct yang_data *attributes);
void import_tunnel_points(struct importer *importer, const struct yang_data *te,
			  struct ted_node_detail *detail);

/* underlay.c */
const struct ted_underlay *import_underlay(struct importer *importer,
					   const struct yang_data *holder);
const struct ted_external *import_external(struct importer *importer,
					   const struct yang_data *holder);

/* sr.c.  `sr` is an sr-mpls container; `list` is "srgb" or "srlb". */
void import_label_block(struct importer *importer, const struct yang_data *sr, const char *list,
			struct ted_label_block *block);
void import_prefixes(struct importer *importer, const struct yang_data *node,
		     struct ted_node_facts *facts, struct ted_node_detail *detail);
void import_adjacency_sids(struct importer *importer, const struct yang_data *sr,
			   struct ted_link_facts *facts, struct ted_link_detail *detail);
void import_msds(const struct yang_data *sr, const char *list, struct ted_fact *msd,
		 struct ted_fact *erld);

/* algorithms.c.  The node's prefixes must have been read. */
void import_node_algorithms(struct importer *importer, const struct yang_data *node,
			    const struct ted_node_facts *facts, struct ted_node_detail *detail);
void import_end_x_sids(struct importer *importer, const struct yang_data *link,
		       struct ted_link_detail *detail);

/* node.c, link.c and network.c */
void import_node(struct importer *importer, const struct yang_data *node,
		 struct ted_node_facts *facts);
void import_link(struct importer *importer, const struct yang_data *link,
		 struct ted_link_facts *facts);
void import_network(struct importer *importer, const struct yang_data *network,
		    struct ted_network_facts *facts);

/* What an element has in common with its templates and its information sources. */
void import_node_attributes(struct importer *importer, const struct yang_data *attributes,
			    struct ted_node_facts *facts, struct ted_node_detail *detail);
void import_link_attributes(struct importer *importer, const struct yang_data *attributes,
			    struct ted_link_facts *facts, struct ted_link_detail *detail);

/* sources.c */
enum import_element {
	IMPORT_NODE,
	IMPORT_LINK,
};

void import_sources(struct importer *importer, const struct yang_data *te,
		    enum import_element element, struct ted_sources *sources);
void import_template(struct importer *importer, const struct yang_data *entry,
		     enum import_element element, struct ted_template *template);

#endif
