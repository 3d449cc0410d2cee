/* What earlier revisions and drafts of the modules called things, and where they put them. */
#ifndef YANG_CHECK_OLDER_H
#define YANG_CHECK_OLDER_H

#include "yang/check/member.h"

/* A member that now has another name, and may have moved into a container. */
struct yang_move {
	const char *container; /* NULL if it stayed where it was */
	const char *name;
};

/* NULL unless `parent` once had a member of this name. */
const struct yang_move *yang_older_member(const struct lysc_node *parent, const char *name);

/* Whether `parent` once had a container of this name around what are now its own members. */
bool yang_older_level(const struct lysc_node *parent, const char *name);

/* If the container once was a leaf, the name of the child that now holds that value. */
const char *yang_older_leaf(const struct lysc_node *container);

/* The present name, without a module, of an identity that has moved or changed; else NULL. */
const char *yang_older_identity(const struct yang_name *name);

/* The present name of a value of an enumeration; else NULL. */
const char *yang_older_enum(const struct lysc_node *leaf, const char *name);

#endif
