/* A back end spells one encoding.  It has no state, so parts of a document can be written apart. */
#ifndef YANG_OUTPUT_BACK_END_H
#define YANG_OUTPUT_BACK_END_H

#include "yang/data.h"
#include "yang/encoding.h"

/* Where a member stands among its object's, or an entry among its list's. */
struct place {
	const struct lysc_node *schema; /* NULL for the document, and for a kept member */
	size_t indent;
	bool is_first;
	bool names_module; /* the module is not that of the object around it */
	bool is_uncounted; /* it is not known yet how many entries the member has */
	const char *name;  /* if it is not the schema's */
};

struct back_end {
	size_t document_indent, array_indent; /* the levels that each adds to what it holds */

	/* Around all entries of a member.  An end, or a beginning, that needs no bytes is NULL. */
	void (*begin_member)(struct writer *out, const struct place *member, size_t entry_count);
	void (*end_member)(struct writer *out, const struct place *member);

	void (*begin_object)(struct writer *out, const struct place *entry, size_t member_count);
	void (*end_object)(struct writer *out, const struct place *entry, size_t member_count);
	void (*leaf)(struct writer *out, const struct place *entry, const struct yang_data *leaf);
	void (*kept)(struct writer *out, const struct place *member, const struct yang_kept *kept);

	/*
	 * For an identity of a module that is not loaded, given what stands before its name:
	 * the module's name, or the namespace that XML has left in its place.
	 */
	bool (*can_name_module)(const char *module, size_t length);
};

extern const struct back_end json_back_end, xml_back_end, cbor_back_end;

static inline bool
has_entries(const struct lysc_node *schema)
{
	return schema && (schema->nodetype & (LYS_LIST | LYS_LEAFLIST));
}

static inline const char *
name_at(const struct place *place)
{
	return place->name ? place->name : place->schema->name;
}

#endif
