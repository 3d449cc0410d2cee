/* From a struct to CBOR.  Each writer says whether its value is other than zero. */
#include <cbor.h>

#include "base/addr.h"
#include "pced/store/record.h"

#define MAX_HEAD 9 /* bytes of a CBOR item's type and argument */

static bool write_member(struct writer *wr, const struct record_field *field, const char *parent);

static uint64_t
number_at(const void *member, size_t size)
{
	switch (size) {
	case sizeof(uint8_t):
		return *(const uint8_t *)member;
	case sizeof(uint16_t):
		return *(const uint16_t *)member;
	case sizeof(uint32_t):
		return *(const uint32_t *)member;
	default:
		return *(const uint64_t *)member;
	}
}

static bool
write_number(struct writer *wr, uint64_t number)
{
	unsigned char head[MAX_HEAD];

	wr_bytes(wr, head, cbor_encode_uint(number, head, sizeof(head)));
	return number;
}

static bool
write_bytes(struct writer *wr, const void *bytes, size_t length)
{
	unsigned char head[MAX_HEAD];

	wr_bytes(wr, head, cbor_encode_bytestring_start(length, head, sizeof(head)));
	wr_bytes(wr, bytes, length);
	return length;
}

/* CBOR's text must be UTF-8, and a router's names need not be. */
static bool
write_text(struct writer *wr, const char *text)
{
	unsigned char head[MAX_HEAD];
	size_t length = 0;

	if (!text)
		return false;
	for (; text[length]; length++)
		if (text[length] & 0x80)
			return write_bytes(wr, text, strlen(text));
	wr_bytes(wr, head, cbor_encode_string_start(length, head, sizeof(head)));
	wr_bytes(wr, text, length);
	return true;
}

static bool
write_struct(struct writer *wr, const struct record_shape *shape, const void *value)
{
	unsigned char head[MAX_HEAD];
	bool has_members = false;

	wr_bytes(wr, head, cbor_encode_indef_map_start(head, sizeof(head)));
	for (const struct record_field *field = shape->fields; field < shape->fields + shape->count;
	     field++) {
		size_t start = wr->length;

		if (field->applies && !field->applies(value))
			continue;
		write_number(wr, field->key);
		if (write_member(wr, field, value))
			has_members = true;
		else if (!wr->failed)
			wr_rewind(wr, start);
	}
	wr_bytes(wr, head, cbor_encode_break(head, sizeof(head)));
	return has_members;
}

static bool
write_items(struct writer *wr, const struct record_field *field, const char *items, size_t count)
{
	struct record_field item = record_item_of(field);
	bool has_any = count && field->kind == RECORD_KIND_LIST;
	unsigned char head[MAX_HEAD];

	wr_bytes(wr, head, cbor_encode_array_start(count, head, sizeof(head)));
	for (size_t i = 0; i < count; i++)
		has_any |= write_member(wr, &item, items + i * item.size);
	return has_any;
}

static bool
write_member(struct writer *wr, const struct record_field *field, const char *parent)
{
	const void *member = parent + field->offset;
	const struct record_bytes *bytes;
	const char *items;

	switch (field->kind) {
	case RECORD_KIND_NUMBER:
		return write_number(wr, number_at(member, field->size));
	case RECORD_KIND_ADDRESS:
		return write_bytes(wr, ((const struct addr *)member)->bytes, addr_size(member));
	case RECORD_KIND_TEXT:
		return write_text(wr, *(const char *const *)member);
	case RECORD_KIND_BYTES:
		bytes = member;
		return write_bytes(wr, bytes->bytes, bytes->length);
	case RECORD_KIND_STRUCT:
		return write_struct(wr, field->shape, member);
	case RECORD_KIND_ARRAY:
		return write_items(wr, field, member, field->size / field->item_size);
	default:
		memcpy(&items, member, sizeof(items));
		return write_items(wr, field, items,
				   number_at(parent + field->count_offset, field->count_size));
	}
}

void
record_write(struct writer *wr, const struct record_shape *shape, const void *value)
{
	write_struct(wr, shape, value);
}
