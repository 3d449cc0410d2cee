/*
 * The XML namespace declarations in force, and the modules that they stand for.  Values need
 * them as well as names do (RFC 7950 sections 9.10.3 and 9.13.2).
 */
#ifndef YANG_SCOPE_H
#define YANG_SCOPE_H

#include <libyang/libyang.h>

#include "base/writer.h"
#include "yang/limits.h"

/* Followed by its name, the namespace of a standard module (RFC 8407 section 4.9). */
#define YANG_IETF_NAMESPACE "urn:ietf:params:xml:ns:yang:"

struct yang_binding {
	char *prefix; /* empty for the default namespace; owns `uri` too */
	const char *uri;
	const char *module; /* the URI itself, where the module's name cannot be known */
	size_t depth;       /* of the element that declares it */
};

/* Starts zeroed but for the context. */
struct yang_scope {
	const struct ly_ctx *context;
	struct yang_binding bindings[YANG_NAMESPACE_LIMIT];
	size_t count;
};

/* There must be room for it.  False when memory runs out. */
MUST_CHECK bool yang_scope_declare(struct yang_scope *scope, const char *prefix, const char *uri,
				   size_t depth);

/* Forgets what was declared at this depth and below it. */
void yang_scope_leave(struct yang_scope *scope, size_t depth);

/* NULL if the prefix is not declared. */
const struct yang_binding *yang_scope_find(const struct yang_scope *scope, const char *prefix,
					   size_t length);

/* Appends a name as JSON has it, "module:name".  False for an undeclared prefix, which stays. */
bool yang_scope_qualify(const struct yang_scope *scope, const char *name, struct writer *out);

/* The same for an instance-identifier, in which JSON names only a module that changes. */
void yang_scope_qualify_path(const struct yang_scope *scope, const char *path, struct writer *out);

/* The same for XPath, in which each prefix that is declared becomes its module's name. */
void yang_scope_qualify_xpath(const struct yang_scope *scope, const char *text, struct writer *out);

/* One name within an instance-identifier. */
struct yang_step {
	const char *start; /* of the prefix if there is one, else of the name */
	size_t prefix_length;
	const char *name;
};

/* Finds the next name from `path` on, which must not be within quotes. */
bool yang_path_next_step(const char *path, struct yang_step *step);

#endif
