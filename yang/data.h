/*
 * YANG data that has been checked against its schema, as a light tree in an arena.
 *
 * Paths are written as in RFC 7951: steps joined by "/", with "module:" before a name whose
 * module is not its parent's.  Every function that takes a node accepts NULL for an absent one.
 */
#ifndef YANG_DATA_H
#define YANG_DATA_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"
#include "base/writer.h"

/* A member that no schema knows, name and value, in the encoding in which it was read. */
struct yang_kept {
	struct yang_kept *next; /* a ring: the last leads to the first */
	size_t length;
	uint8_t bytes[];
};

/* A container, a leaf, or one entry of a list or leaf-list. */
struct yang_data {
	const struct lysc_node *schema; /* NULL for the document */
	struct yang_data *parent, *next;
	struct yang_data *first_child, *last_child; /* the entries of a list are adjacent */
	struct yang_kept *last_kept;
	const struct lysc_type *type; /* a leaf's; of a union, the member that the value is of */
	const char *text; /* a leaf's value in canonical form; an identity as "module:name" */
	uint64_t number;  /* the value again, if `is_number` */
	uint32_t line;    /* in CBOR, the offset */
	bool is_number;   /* the type, or that member of a union, is an unsigned integer */
	bool is_tagged;   /* it is written with the mark of a default (RFC 6243 section 3.4) */
};

/* Declares `entry` as each entry of a list or leaf-list in turn. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define yang_each(entry, data, path)                                       \
	for (const struct yang_data *entry = yang_find(data, path); entry; \
	     entry = yang_next_entry(entry))
/* NOLINTEND(bugprone-macro-parentheses) */

/* The first node at `path` below `data`, or NULL.  Defaults are not filled in. */
const struct yang_data *yang_find(const struct yang_data *data, const char *path);
const struct yang_data *yang_next_entry(const struct yang_data *entry);
size_t yang_count(const struct yang_data *data, const char *path);

/* The value of the leaf at `path`, or NULL. */
const char *yang_text(const struct yang_data *data, const char *path);

/* Whether the leaf at `path` is there and has this value. */
bool yang_is(const struct yang_data *data, const char *path, const char *value);

/* The first child of this schema, or NULL. */
const struct yang_data *yang_child_of_schema(const struct yang_data *data,
					     const struct lysc_node *schema);

/* Whether they are of one schema and, as entries of a list or leaf-list, have the same keys. */
bool yang_is_same_instance(const struct yang_data *a, const struct yang_data *b);

/* Makes `data` a child of its parent: the one behind `sibling`, or the last if that is NULL. */
void yang_link(struct yang_data *data, struct yang_data *sibling);

/* Takes `data` out of its parent.  `previous` is the child before it, or NULL for the first. */
void yang_unlink(struct yang_data *data, struct yang_data *previous);

/* False when memory runs out. */
MUST_CHECK bool yang_keep(struct yang_data *object, const uint8_t *member, size_t length,
			  struct arena *arena);

/* The first if `kept` is NULL; NULL after the last. */
const struct yang_kept *yang_next_kept(const struct yang_data *object,
				       const struct yang_kept *kept);

/* Appends "/module:name/list[key='value']/...", with those keys that are known. */
void yang_write_path(struct writer *out, const struct yang_data *data);

/* Whether that is an instance-identifier: no key is cut short, or has quotes of both kinds. */
bool yang_has_exact_path(const struct yang_data *data);

#endif
