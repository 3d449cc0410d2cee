/*
 * The schema as one reading sees it: the members that each object may have, without the choices
 * and cases between them.  It is built as far as the document goes, and libyang's tree, which
 * threads may share, is never written.
 */
#ifndef YANG_CHECK_MEMBER_H
#define YANG_CHECK_MEMBER_H

#include "yang/name.h"

struct yang_member {
	const struct lysc_node *schema; /* NULL for the document */
	size_t name_length;
	struct yang_member *children; /* NULL until expanded */
	size_t child_count;
	uint64_t seen_in;         /* the serial number of the last object that had this member */
	struct yang_data *latest; /* its last instance in that object, or NULL */
};

/*
 * Make the document: its first member is followed by the given others, or by all other top-level
 * nodes of all modules.  These fail only when memory runs out.
 */
MUST_CHECK bool yang_member_root(struct yang_member *root, const struct lysc_node *first,
				 const struct lysc_node *const *others, size_t other_count,
				 struct arena *arena);
MUST_CHECK bool yang_member_whole_root(struct yang_member *root, const struct lysc_node *first,
				       struct arena *arena);
MUST_CHECK bool yang_member_expand(struct yang_member *member, struct arena *arena);

/* These take an expanded parent.  They return NULL if it has no such child. */
struct yang_member *yang_member_find(const struct yang_member *parent, const struct yang_name *name,
				     struct yang_choice *choice);
struct yang_member *yang_member_named(const struct yang_member *parent, const char *name);
struct yang_member *yang_member_of_schema(const struct yang_member *parent,
					  const struct lysc_node *schema);

/* Reports a name that yang_member_find() did not know, with what it probably meant.  Slow. */
struct yang_tally *yang_member_report_unknown(const struct yang_member *parent,
					      const struct yang_name *name,
					      const struct ly_ctx *context, enum yang_fate fate,
					      struct yang_report *report);

/* The same, for a document that may have none.  Returns false. */
bool yang_member_refuse_unknown(const struct yang_member *parent, const struct yang_name *name,
				struct yang_report *report);

#endif
