/* The data that a URL names (RFC 8040 section 3.5.3), as steps from the innermost outwards. */
#ifndef PCED_DATASTORE_TARGET_H
#define PCED_DATASTORE_TARGET_H

#include "yang/build.h"
#include "yang/report.h"

struct target {
	const struct target *parent;    /* NULL for the datastore */
	const struct lysc_node *schema; /* likewise; the last step may be an action */
	const char **keys;              /* of a list or leaf-list; NULL for all its entries */
};

/* `path` starts from `base`, or from the datastore if that is NULL.  NULL with a failed report. */
const struct target *target_parse(const struct target *base, const char *path,
				  struct yang_builder *builder, struct yang_report *report);

/* The child of `parent` that a step names, or NULL with a report failed by `fault`. */
const struct lysc_node *target_child(const struct ly_ctx *context, const struct lysc_node *parent,
				     const char *name, enum yang_fault fault,
				     struct yang_report *report);

/* The target of a node whose parent is at `parent`.  NULL without memory. */
const struct target *target_below(const struct target *parent, const struct yang_data *data,
				  struct yang_builder *builder);

/* The step of the target that has this schema, or NULL. */
const struct target *target_step(const struct target *target, const struct lysc_node *schema);

bool target_is_whole_list(const struct target *target);

/* Whether `data` is of this step's schema, and has its keys. */
bool target_matches(const struct target *step, const struct yang_data *data);

/* The target's data, or its first entry, at or below `from`; NULL if there is none. */
struct yang_data *target_find(const struct target *target, struct yang_data *from);

/* Nodes with nothing but their keys, for the paths in messages.  NULL without memory. */
struct yang_data *target_sketch(const struct target *target, struct yang_builder *builder);

/* Appends the path of a node's URL. */
void target_write(struct writer *out, const struct yang_data *data);

#endif
