/* The compiled YANG schemas, against which all YANG data is read and written. */
#ifndef YANG_SCHEMA_H
#define YANG_SCHEMA_H

#include "base/error.h"

struct ly_ctx;
struct lysc_node;

/*
 * Compiles the built-in modules, and every *.yang in `yang_dir` unless that is NULL.  A module
 * there takes the place of a built-in one of the same name.  All are implemented, with all of
 * their features.  No other file is read.  The caller frees the result with ly_ctx_destroy().
 *
 * On failure returns NULL, and `error` names the file, the line or schema node, and the cause.
 * Runs in any thread.  From the first call on, libyang prints nothing and keeps its last error.
 */
struct ly_ctx *yang_schema_load(const char *yang_dir, struct error *error);

/* The built-in modules with that revision of ietf-te: only to be offered to clients. */
struct ly_ctx *yang_schema_load_draft_29(struct error *error);

/*
 * The containers, lists and leaves at the top of all modules, and those that an object may have,
 * keys first.  Both start with NULL for `previous`, and end with NULL.
 */
const struct lysc_node *yang_schema_next_top(const struct ly_ctx *context,
					     const struct lysc_node *previous);
const struct lysc_node *yang_schema_next_child(const struct lysc_node *parent,
					       const struct lysc_node *previous);

/*
 * The one of those that a step of a path names, or NULL: "module:name", or "name" within the
 * parent's module (RFC 7951 section 4).  `parent` is NULL for the top.
 */
const struct lysc_node *yang_schema_child(const struct ly_ctx *context,
					  const struct lysc_node *parent, const char *step,
					  size_t length);

/* Whether `node` is `ancestor`, or lies below it.  NULL is the top. */
bool yang_schema_is_within(const struct lysc_node *node, const struct lysc_node *ancestor);

/* The container of a "yang-data" template (RFC 8040 section 8) of a built-in module. */
const struct lysc_node *yang_schema_template(const struct ly_ctx *context, const char *module,
					     const char *name);

#endif
