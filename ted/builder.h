/*
 * Makes a snapshot from what a source says about its networks.  A source gives the facts as it
 * found them, in any order within a network; the builder applies the defaults, resolves the
 * references, and sets aside with a warning what cannot be trusted.  It copies all it is given
 * but the details, which a source makes in ted_builder_arena().
 */
#ifndef TED_BUILDER_H
#define TED_BUILDER_H

#include "base/error.h"
#include "ted/snapshot.h"
#include "ted/template.h"

struct ted_builder;

/* `warnings` must outlive the builder.  NULL when memory runs out. */
struct ted_builder *ted_builder_new(struct warnings *warnings);
void ted_builder_free(struct ted_builder *builder);

/* Names the graph in force, to which the templates' change policies refer.  It is only read. */
void ted_builder_succeed(struct ted_builder *builder, const struct ted_graph *previous);

/* What is allocated here lives as long as the graph. */
struct arena *ted_builder_arena(struct ted_builder *builder);

/* These fail on a repeated id, or when memory runs out.  The builder can then only be freed. */
MUST_CHECK bool ted_builder_add_node(struct ted_builder *builder, const struct ted_node_facts *node,
				     struct error *error);
MUST_CHECK bool ted_builder_add_link(struct ted_builder *builder, const struct ted_link_facts *link,
				     struct error *error);

/* Takes the caller's reference in any case.  A name may recur, but not within one file. */
MUST_CHECK bool ted_builder_add_template(struct ted_builder *builder, struct ted_template *template,
					 const char *file, struct error *error);

enum ted_name_kind {
	TED_NAME_ADMIN_GROUP,
	TED_NAME_SRLG,
	TED_NAME_CONSTRAINT,
	TED_NAME_KINDS,
};

/* A name may recur with the same meaning. */
MUST_CHECK bool ted_builder_add_name(struct ted_builder *builder, enum ted_name_kind kind,
				     struct ted_name name, struct error *error);

/* Closes the network that holds the nodes and links added since the last such call. */
MUST_CHECK bool ted_builder_end_network(struct ted_builder *builder,
					const struct ted_network_facts *network,
					struct error *error);

/* Frees the builder in any case.  NULL on failure. */
struct ted_snapshot *ted_builder_finish(struct ted_builder *builder, struct error *error);

#endif
