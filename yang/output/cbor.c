/* The CBOR back end (RFC 9254, with names as keys): the shortest heads, and lengths if known. */
#include <cbor.h>

#include "yang/bytes.h"
#include "yang/output/back_end.h"

#define LONGEST_HEAD 9
#define OPEN_ARRAY 0x9f /* RFC 8949 section 3.2.2 */
#define BREAK 0xff

/* `encode` is one of libcbor's encoders, whose types of number differ. */
#define PUT_HEAD(out, encode, number)                                    \
	do {                                                             \
		unsigned char head[LONGEST_HEAD];                        \
		wr_bytes(out, head, encode(number, head, sizeof(head))); \
	} while (0)

static void
put_string(struct writer *out, const char *text)
{
	PUT_HEAD(out, cbor_encode_string_start, strlen(text));
	put_text(out, text);
}

static void
put_integer(struct writer *out, bool is_negative, uint64_t magnitude)
{
	if (is_negative && magnitude)
		PUT_HEAD(out, cbor_encode_negint, magnitude - 1);
	else
		PUT_HEAD(out, cbor_encode_uint, magnitude);
}

/* The digits of a canonical number, as if it had no point. */
static void
put_digits(struct writer *out, const char *text)
{
	uint64_t magnitude = 0;

	for (const char *c = text; *c; c++)
		if (*c >= '0' && *c <= '9')
			magnitude = magnitude * 10 + (uint64_t)(*c - '0');
	put_integer(out, *text == '-', magnitude);
}

/* Section 6.3.  The exponent is that of the type, so equal values have equal bytes. */
static void
put_decimal(struct writer *out, const struct lysc_type_dec *type, const char *text)
{
	const char *point = strchr(text, '.');
	int padding = type->fraction_digits - (point ? (int)strlen(point + 1) : 0);
	char digits[48];

	snprintf(digits, sizeof(digits), "%s%.*d", text, padding, 0);
	PUT_HEAD(out, cbor_encode_tag, YANG_TAG_DECIMAL);
	PUT_HEAD(out, cbor_encode_array_start, 2);
	put_integer(out, true, type->fraction_digits);
	put_digits(out, digits);
}

/* Section 6.6. */
static void
put_enum(struct writer *out, const struct lysc_type_enum *type, const char *name)
{
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(type->enums); i++)
		if (strcmp(type->enums[i].name, name) == 0)
			put_integer(out, type->enums[i].value < 0,
				    (uint64_t)llabs(type->enums[i].value));
}

/* Section 6.7, as one byte string.  Canonical text has the names in the order of the bits. */
static void
put_bits(struct writer *out, const struct lysc_type_bits *type, const char *names)
{
	struct writer bytes = { 0 };

	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(type->bits); i++) {
		const struct lysc_type_bitenum_item *bit = &type->bits[i];
		size_t length = strcspn(names, " ");

		if (length != strlen(bit->name) || !has_prefix(names, length, bit->name))
			continue;
		names += length + (names[length] == ' ');
		wr_zeros(&bytes, bit->position / 8 + 1 - bytes.length);
		if (!bytes.failed)
			bytes.bytes[bit->position / 8] |= (uint8_t)(1U << bit->position % 8);
	}
	PUT_HEAD(out, cbor_encode_bytestring_start, bytes.length);
	wr_bytes(out, bytes.bytes, bytes.length);
	out->failed |= bytes.failed;
	wr_free(&bytes);
}

/* Section 6.12: within a union, these types are text behind a tag.  0 for the others. */
static uint64_t
tag_in_union(enum yang_syntax syntax)
{
	switch (syntax) {
	case YANG_BITS:
		return YANG_TAG_BITS;
	case YANG_ENUM:
		return YANG_TAG_ENUM;
	case YANG_IDENTITY:
		return YANG_TAG_IDENTITY;
	case YANG_INSTANCE:
		return YANG_TAG_INSTANCE;
	default:
		return 0;
	}
}

static void
put_untagged(struct writer *out, enum yang_syntax syntax, const struct yang_data *leaf)
{
	switch (syntax) {
	case YANG_NUMBER:
		put_digits(out, leaf->text);
		break;
	case YANG_BOOLEAN:
		PUT_HEAD(out, cbor_encode_bool, strcmp(leaf->text, "true") == 0);
		break;
	case YANG_NULL:
		PUT_HEAD(out, cbor_encode_ctrl, CBOR_CTRL_NULL);
		break;
	case YANG_DECIMAL:
		put_decimal(out, (const struct lysc_type_dec *)leaf->type, leaf->text);
		break;
	case YANG_BINARY:
		PUT_HEAD(out, cbor_encode_bytestring_start, base64_decoded_length(leaf->text));
		base64_decode(out, leaf->text);
		break;
	case YANG_BITS:
		put_bits(out, (const struct lysc_type_bits *)leaf->type, leaf->text);
		break;
	case YANG_ENUM:
		put_enum(out, (const struct lysc_type_enum *)leaf->type, leaf->text);
		break;
	default:
		put_string(out, leaf->text);
	}
}

static void
put_leaf(struct writer *out, UNUSED const struct place *entry, const struct yang_data *leaf)
{
	enum yang_syntax syntax = yang_syntax_of(leaf->schema, leaf->type, YANG_CBOR);

	if (leaf->type != yang_type_of(leaf->schema) && tag_in_union(syntax)) {
		PUT_HEAD(out, cbor_encode_tag, tag_in_union(syntax));
		syntax = YANG_STRING;
	}
	put_untagged(out, syntax, leaf);
}

static void
begin_member(struct writer *out, const struct place *member, size_t entry_count)
{
	const char *module = member->schema->module->name, *name = name_at(member);

	if (member->names_module) {
		PUT_HEAD(out, cbor_encode_string_start, strlen(module) + 1 + strlen(name));
		wr_printf(out, "%s:%s", module, name);
	} else {
		put_string(out, name);
	}
	if (member->is_uncounted)
		wr_u8(out, OPEN_ARRAY);
	else if (has_entries(member->schema))
		PUT_HEAD(out, cbor_encode_array_start, entry_count);
}

static void
end_member(struct writer *out, const struct place *member)
{
	if (member->is_uncounted)
		wr_u8(out, BREAK);
}

static void
begin_object(struct writer *out, UNUSED const struct place *entry, size_t member_count)
{
	PUT_HEAD(out, cbor_encode_map_start, member_count);
}

static void
put_kept(struct writer *out, UNUSED const struct place *member, const struct yang_kept *kept)
{
	wr_bytes(out, kept->bytes, kept->length);
}

const struct back_end cbor_back_end = {
	.begin_member = begin_member,
	.end_member = end_member,
	.begin_object = begin_object,
	.leaf = put_leaf,
	.kept = put_kept,
	.can_name_module = is_identifier,
};
