/*
 * Structs as CBOR maps with integer keys, by a table of their members:
 *
 *	static const struct record_field fields[] = {
 *		RECORD_TEXT(0, struct intent, name),
 *		RECORD_STRUCT(1, struct intent, request, &path_request_shape),
 *	};
 *	const struct record_shape intent_shape = RECORD_SHAPE(struct intent, fields);
 *
 * A member that is zero is left out, a key that is absent reads as zero, and a key that is unknown
 * is skipped.  So members may come and go, as long as no key is ever given another meaning.
 * Equal values give equal bytes.
 */
#ifndef PCED_STORE_RECORD_H
#define PCED_STORE_RECORD_H

#include <string.h>

#include "base/arena.h"
#include "base/error.h"
#include "base/writer.h"

struct record_bytes {
	const uint8_t *bytes;
	size_t length;
};

enum record_kind {
	RECORD_KIND_NUMBER,  /* any unsigned type, an enum or a bool */
	RECORD_KIND_ADDRESS, /* struct addr */
	RECORD_KIND_TEXT,    /* const char *; NULL and "" stay apart */
	RECORD_KIND_BYTES,   /* struct record_bytes */
	RECORD_KIND_STRUCT,
	RECORD_KIND_ARRAY,
	RECORD_KIND_LIST, /* a pointer, and another member that counts the items */
};

struct record_field {
	const char *name;
	unsigned key;
	enum record_kind kind;
	size_t offset, size;
	uint64_t most; /* the largest number that is valid; 0 for any that fits */
	const struct record_shape *shape; /* of a struct, or of items that are not numbers */
	size_t item_size, count_offset, count_size;

	/* For the members of a union: whether the struct holds this one.  Optional. */
	bool (*applies)(const void *value);
};

struct record_shape {
	const struct record_field *fields;
	size_t count, size;
};

/* clang-format off */
/* NOLINTBEGIN(bugprone-macro-parentheses,bugprone-sizeof-expression): these name members. */
#define RECORD_MEMBER(kind_, key_, type, member) \
	.name = #member, .key = (key_), .kind = RECORD_KIND_##kind_, \
	.offset = offsetof(type, member), .size = sizeof(((type *)0)->member)
#define RECORD_ITEMS(type, member, shape_) \
	.shape = (shape_), .item_size = sizeof(*((type *)0)->member)

#define RECORD_NUMBER(key, type, member)         { RECORD_MEMBER(NUMBER, key, type, member) }
#define RECORD_UP_TO(key, type, member, most_)   { RECORD_MEMBER(NUMBER, key, type, member), .most = (most_) }
#define RECORD_BOOL(key, type, member)           RECORD_UP_TO(key, type, member, 1)
#define RECORD_ADDRESS(key, type, member)        { RECORD_MEMBER(ADDRESS, key, type, member) }
#define RECORD_TEXT(key, type, member)           { RECORD_MEMBER(TEXT, key, type, member) }
#define RECORD_BYTES(key, type, member)          { RECORD_MEMBER(BYTES, key, type, member) }
#define RECORD_STRUCT(key, type, member, shape_) { RECORD_MEMBER(STRUCT, key, type, member), .shape = (shape_) }

/* `shape` is NULL for numbers. */
#define RECORD_ARRAY(key, type, member, shape) \
	{ RECORD_MEMBER(ARRAY, key, type, member), RECORD_ITEMS(type, member, shape) }
#define RECORD_LIST(key, type, member, count, shape) \
	{ RECORD_MEMBER(LIST, key, type, member), RECORD_ITEMS(type, member, shape), \
	  .count_offset = offsetof(type, count), .count_size = sizeof(((type *)0)->count) }

#define RECORD_SHAPE(type, fields) { (fields), COUNT_OF(fields), sizeof(type) }
/* NOLINTEND(bugprone-macro-parentheses,bugprone-sizeof-expression) */
/* clang-format on */

void record_write(struct writer *wr, const struct record_shape *shape, const void *value);

/*
 * Sets all of `value`, with its text, bytes and lists in the arena; a shape without such needs
 * none.  False if the record is not of that shape, or memory ran out.
 */
MUST_CHECK bool record_read(struct record_bytes record, const struct record_shape *shape,
			    struct arena *arena, void *value, struct error *error);

/* How the items of an array or list are written and read. */
static inline struct record_field
record_item_of(const struct record_field *field)
{
	return (struct record_field){
		.kind = field->shape ? RECORD_KIND_STRUCT : RECORD_KIND_NUMBER,
		.size = field->item_size,
		.most = field->most,
		.shape = field->shape,
	};
}

#endif
