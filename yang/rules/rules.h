/*
 * The rules between nodes, which the reader leaves alone (RFC 7950 section 8.1), for one tree of
 * configuration or of an operation's input.  The tree may have containers above it, and they
 * count for paths; what stands beside it does not.  All of it runs in any thread.
 *
 * XPath is left to libyang, on a copy that is made only if the tree has a node that needs it.
 */
#ifndef YANG_RULES_RULES_H
#define YANG_RULES_RULES_H

#include "yang/build.h"
#include "yang/report.h"

/* Answers for references that lead out of the tree: whether such a leaf has this value. */
struct yang_outside {
	bool (*has)(const void *argument, const struct lysc_node *leaf, const char *value);
	const void *argument;
};

/* Mandatory nodes, choices, numbers of entries, and "unique". */
MUST_CHECK bool yang_check_structure(const struct yang_data *tree, struct yang_report *report);

/* "when" and "must"; and references, unless `outside` is NULL. */
MUST_CHECK bool yang_check_conditions(const struct yang_data *tree,
				      const struct yang_outside *outside,
				      struct yang_report *report);

/* The leaf beyond a tree of `root` of which `leaf` requires an instance, or NULL. */
const struct lysc_node *yang_outside_target(const struct lysc_node *leaf,
					    const struct lysc_node *root);

/* Adds the defaults of configuration that are in use (RFC 7950 section 7.6.1).  `tree` may be a
 * leaf. */
void yang_add_defaults(struct yang_builder *builder, struct yang_data *tree, bool tags);

/* Whether it is a leaf that has the value of its default. */
bool yang_has_default_value(const struct yang_data *data);

/*
 * Whether a leaf that is absent may mean something other than its default, as where a path inherits
 * it.  Such a default is not in use: to add it, or to trim it, would change the configuration.
 * `within` is the leaf or any node above it in its tunnel.
 */
bool yang_default_gives_way(const struct lysc_node *leaf, const struct yang_data *within);

#endif
