/* From CBOR to a struct, on libcbor's streaming decoder, which allocates nothing. */
#include <cbor.h>
#include <inttypes.h>

#include "base/addr.h"
#include "base/reader.h"
#include "pced/store/record.h"

#define MAX_DEPTH 32 /* of what is skipped */

enum token_kind {
	TOKEN_OTHER, /* whole in itself, and of no use to us */
	TOKEN_NUMBER,
	TOKEN_STRING,
	TOKEN_ARRAY,
	TOKEN_MAP,
	TOKEN_PIECES, /* a string of indefinite length */
	TOKEN_TAG,
	TOKEN_BREAK,
};

struct token {
	enum token_kind kind;
	bool is_indefinite;
	uint64_t number; /* the value, or how many bytes, items or pairs */
	const uint8_t *bytes;
};

struct parser {
	struct reader rest;
	struct arena *arena;
	struct error *error;
};

#define ON_NUMBER(name, type, kind_)                                                          \
	static void name(void *token, type number)                                            \
	{                                                                                     \
		*(struct token *)token = (struct token){ .kind = (kind_), .number = number }; \
	}
#define ON_INDEFINITE(name, kind_)                                                                 \
	static void name(void *token)                                                              \
	{                                                                                          \
		*(struct token *)token = (struct token){ .kind = (kind_), .is_indefinite = true }; \
	}

ON_NUMBER(on_u8, uint8_t, TOKEN_NUMBER)
ON_NUMBER(on_u16, uint16_t, TOKEN_NUMBER)
ON_NUMBER(on_u32, uint32_t, TOKEN_NUMBER)
ON_NUMBER(on_u64, uint64_t, TOKEN_NUMBER)
ON_NUMBER(on_array, size_t, TOKEN_ARRAY)
ON_NUMBER(on_map, size_t, TOKEN_MAP)
ON_NUMBER(on_tag, uint64_t, TOKEN_TAG)
ON_INDEFINITE(on_open_array, TOKEN_ARRAY)
ON_INDEFINITE(on_open_map, TOKEN_MAP)
ON_INDEFINITE(on_pieces, TOKEN_PIECES)
ON_INDEFINITE(on_break, TOKEN_BREAK)

static void
on_string(void *token, cbor_data bytes, size_t length)
{
	*(struct token *)token =
		(struct token){ .kind = TOKEN_STRING, .number = length, .bytes = bytes };
}

static const struct cbor_callbacks callbacks = {
	.uint8 = on_u8,
	.uint16 = on_u16,
	.uint32 = on_u32,
	.uint64 = on_u64,
	.negint8 = cbor_null_negint8_callback,
	.negint16 = cbor_null_negint16_callback,
	.negint32 = cbor_null_negint32_callback,
	.negint64 = cbor_null_negint64_callback,
	.byte_string = on_string,
	.byte_string_start = on_pieces,
	.string = on_string,
	.string_start = on_pieces,
	.array_start = on_array,
	.indef_array_start = on_open_array,
	.map_start = on_map,
	.indef_map_start = on_open_map,
	.tag = on_tag,
	.float2 = cbor_null_float2_callback,
	.float4 = cbor_null_float4_callback,
	.float8 = cbor_null_float8_callback,
	.undefined = cbor_null_undefined_callback,
	.null = cbor_null_null_callback,
	.boolean = cbor_null_boolean_callback,
	.indef_break = on_break,
};

static bool read_member(struct parser *p, const struct record_field *field, char *parent);

/* No count may exceed the bytes that are left, which bounds what is allocated for it. */
static bool
next_token(struct parser *p, struct token *token)
{
	size_t left = p->rest.left;

	*token = (struct token){ .bytes = p->rest.next };
	if (left) {
		struct cbor_decoder_result result =
			cbor_stream_decode(p->rest.next, left, &callbacks, token);

		if (result.status == CBOR_DECODER_FINISHED && rd_skip(&p->rest, result.read) &&
		    (token->kind == TOKEN_NUMBER || token->kind == TOKEN_TAG ||
		     token->number < left))
			return true;
	}
	return error_set(p->error, "the record is cut short, or is not CBOR");
}

static bool
expect(struct parser *p, const struct token *token, enum token_kind kind, const char *noun)
{
	if (token->kind == kind && (!token->is_indefinite || kind == TOKEN_MAP))
		return true;
	error_set(p->error, "%s was expected", noun);
	return false;
}

/* The rest of the item that starts with `head`. */
static bool
skip(struct parser *p, const struct token *head, unsigned depth)
{
	uint64_t left = head->kind == TOKEN_TAG     ? 1
			: head->kind == TOKEN_MAP   ? 2 * head->number
			: head->kind == TOKEN_ARRAY ? head->number
						    : 0;
	struct token token;

	if (head->kind == TOKEN_BREAK || depth > MAX_DEPTH)
		return error_set(p->error, "the record is nested wrongly, or too deeply");
	while (head->is_indefinite || left--) {
		if (!next_token(p, &token))
			return false;
		if (head->is_indefinite && token.kind == TOKEN_BREAK)
			break;
		if (!skip(p, &token, depth + 1))
			return false;
	}
	return true;
}

static bool
set_number(struct parser *p, void *member, size_t size, uint64_t most, uint64_t number)
{
	if ((most && number > most) || (size < sizeof(number) && number >> 8 * size))
		return error_set(p->error, "%" PRIu64 " is too large", number);
	if (size == sizeof(uint8_t))
		*(uint8_t *)member = (uint8_t)number;
	else if (size == sizeof(uint16_t))
		*(uint16_t *)member = (uint16_t)number;
	else if (size == sizeof(uint32_t))
		*(uint32_t *)member = (uint32_t)number;
	else
		*(uint64_t *)member = number;
	return true;
}

static bool
read_string(struct parser *p, enum record_kind kind, const struct token *token, void *member)
{
	size_t length = token->number;
	void *copy;

	if (kind == RECORD_KIND_ADDRESS) {
		if (length != 4 && length != 16)
			return error_set(p->error, "no address has %zu bytes", length);
		*(struct addr *)member =
			addr_from_bytes(length == 4 ? ADDR_IPV4 : ADDR_IPV6, token->bytes);
		return true;
	}
	if (kind == RECORD_KIND_TEXT && memchr(token->bytes, '\0', length))
		return error_set(p->error, "the text holds a zero byte");
	copy = arena_alloc(p->arena, length + 1, 1);
	if (!copy)
		return error_no_memory(p->error);
	memcpy(copy, token->bytes, length);
	if (kind == RECORD_KIND_TEXT)
		*(const char **)member = copy;
	else
		*(struct record_bytes *)member = (struct record_bytes){ copy, length };
	return true;
}

/* Keys are mostly the positions in their table. */
static const struct record_field *
field_of(const struct record_shape *shape, uint64_t key)
{
	if (key < shape->count && shape->fields[key].key == key)
		return &shape->fields[key];
	for (size_t i = 0; i < shape->count; i++)
		if (shape->fields[i].key == key)
			return &shape->fields[i];
	return NULL;
}

static bool
read_struct(struct parser *p, const struct record_shape *shape, const struct token *head,
	    char *value)
{
	struct token key, unknown;

	for (uint64_t i = 0; head->is_indefinite || i < head->number; i++) {
		const struct record_field *field;

		if (!next_token(p, &key))
			return false;
		if (head->is_indefinite && key.kind == TOKEN_BREAK)
			break;
		if (!expect(p, &key, TOKEN_NUMBER, "a key"))
			return false;
		field = field_of(shape, key.number);
		if (field && !read_member(p, field, value))
			return error_locate(p->error, "%s", field->name);
		if (!field && (!next_token(p, &unknown) || !skip(p, &unknown, 0)))
			return false;
	}
	return true;
}

static bool
read_items(struct parser *p, const struct record_field *field, size_t count, char *parent)
{
	struct record_field item = record_item_of(field);
	char *items = parent + field->offset;

	if (field->kind == RECORD_KIND_LIST) {
		items = arena_alloc(p->arena, count, item.size);
		if (!items)
			return error_no_memory(p->error);
		memcpy(parent + field->offset, &items, sizeof(items));
		if (!set_number(p, parent + field->count_offset, field->count_size, 0, count))
			return false;
	} else if (count > field->size / item.size) {
		return error_set(p->error, "%zu items are too many", count);
	}
	for (size_t i = 0; i < count; i++)
		if (!read_member(p, &item, items + i * item.size))
			return false;
	return true;
}

static bool
read_member(struct parser *p, const struct record_field *field, char *parent)
{
	char *member = parent + field->offset;
	struct token token;

	if (!next_token(p, &token))
		return false;
	switch (field->kind) {
	case RECORD_KIND_NUMBER:
		return expect(p, &token, TOKEN_NUMBER, "a number") &&
		       set_number(p, member, field->size, field->most, token.number);
	case RECORD_KIND_STRUCT:
		return expect(p, &token, TOKEN_MAP, "a map") &&
		       read_struct(p, field->shape, &token, member);
	case RECORD_KIND_ARRAY:
	case RECORD_KIND_LIST:
		return expect(p, &token, TOKEN_ARRAY, "an array") &&
		       read_items(p, field, token.number, parent);
	default:
		return expect(p, &token, TOKEN_STRING, "a string") &&
		       read_string(p, field->kind, &token, member);
	}
}

bool
record_read(struct record_bytes record, const struct record_shape *shape, struct arena *arena,
	    void *value, struct error *error)
{
	struct parser p = { { record.bytes, record.length }, arena, error };
	struct record_field whole = { .kind = RECORD_KIND_STRUCT, .shape = shape };

	memset(value, 0, shape->size);
	return read_member(&p, &whole, value) &&
	       (!p.rest.left || error_set(error, "%zu bytes follow the record", p.rest.left));
}
