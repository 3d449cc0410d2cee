/* From elements to bytes, by the layouts.  Each length is filled in once its element is whole. */
#include "pcep/build.h"
#include "pcep/layout.h"

/* Bits that do not make up a whole byte yet. */
struct pending {
	uint64_t word;
	unsigned bits;
};

static void put_tlv(struct pcep_builder *b, const struct pcep_space *space,
		    const struct pcep_tlv *tlv);
static void put_subobject(struct pcep_builder *b, const struct pcep_space *space,
			  const struct pcep_subobject *hop);
static void put_fields(struct pcep_builder *b, const struct pcep_field *fields,
		       const void *element);

/* The low `size` bytes of `value`.  A reply is mostly these, so the usual case makes no call. */
static inline void
put_uint(struct writer *wr, uint64_t value, size_t size)
{
	uint8_t *bytes;

	if (wr->capacity - wr->length > size)
		wr->length += size;
	else
		wr_zeros(wr, size);
	if (wr->failed)
		return;
	for (bytes = wr->bytes + wr->length; size; size--, value >>= 8)
		*--bytes = (uint8_t)value;
}

static inline void
put_bits(struct pcep_builder *b, struct pending *pending, uint64_t value, unsigned bits)
{
	b->is_invalid |= bits < 64 && value >> bits;
	pending->word = pending->bits ? pending->word << bits | value : value;
	pending->bits += bits;
	if (pending->bits % 8 == 0) {
		put_uint(b->wr, pending->word, pending->bits / 8);
		pending->bits = 0;
	}
}

static void
align(struct pcep_builder *b)
{
	put_uint(b->wr, 0, pcep_padding(b->wr->length - b->start));
}

static void
put_address(struct pcep_builder *b, const struct pcep_field *field, const struct addr *addr)
{
	b->is_invalid |= addr->family != (field->bits == 32 ? ADDR_IPV4 : ADDR_IPV6);
	wr_bytes(b->wr, addr->bytes, field->bits / 8);
}

static void
put_numbers(struct pcep_builder *b, const struct pcep_field *field, const struct pcep_numbers *list)
{
	struct pending pending = { 0 };

	if (field->kind == PCEP_FIELD_COUNTED)
		put_bits(b, &pending, list->count, 8);
	for (size_t i = 0; i < list->count; i++)
		put_bits(b, &pending, list->items[i], field->bits);
}

static void
put_raw(struct pcep_builder *b, const struct pcep_bytes *raw)
{
	wr_bytes(b->wr, raw->bytes, raw->length);
}

static void
put_text(struct pcep_builder *b, const char *const *text)
{
	if (*text && **text)
		wr_bytes(b->wr, *text, strlen(*text));
	else
		b->is_invalid = true;
}

static void
put_tlvs(struct pcep_builder *b, const struct pcep_space *space, const struct pcep_tlvs *list)
{
	for (size_t i = 0; i < list->count; i++)
		put_tlv(b, space, &list->items[i]);
	b->tail = space;
}

static void
put_subobjects(struct pcep_builder *b, const struct pcep_space *space,
	       const struct pcep_subobjects *list)
{
	for (size_t i = 0; i < list->count; i++)
		put_subobject(b, space, &list->items[i]);
	b->tail = space;
}

static inline void
put_field(struct pcep_builder *b, const struct pcep_field *field, const void *element,
	  struct pending *pending)
{
	const void *member = pcep_member(field, element);

	switch (field->kind) {
	case PCEP_FIELD_RESERVED:
		put_bits(b, pending, 0, field->bits);
		break;
	case PCEP_FIELD_FLOAT:
		wr_float(b->wr, *(const float *)member);
		break;
	case PCEP_FIELD_ADDRESS:
		put_address(b, field, member);
		break;
	case PCEP_FIELD_CHOICE:
		put_fields(b, field->choose(element), element);
		break;
	case PCEP_FIELD_COUNTED:
	case PCEP_FIELD_NUMBERS:
	case PCEP_FIELD_PAIRS:
		put_numbers(b, field, member);
		break;
	case PCEP_FIELD_BYTES:
		put_raw(b, member);
		break;
	case PCEP_FIELD_TEXT:
		put_text(b, member);
		break;
	case PCEP_FIELD_TLVS:
		put_tlvs(b, field->space, member);
		break;
	case PCEP_FIELD_SUBOBJECTS:
		put_subobjects(b, field->space, member);
		break;
	default:
		put_bits(b, pending, pcep_number(field, element), field->bits);
	}
}

static void
put_fields(struct pcep_builder *b, const struct pcep_field *fields, const void *element)
{
	struct pending pending = { 0 };

	for (const struct pcep_field *field = fields; field->kind != PCEP_FIELD_END; field++)
		put_field(b, field, element, &pending);
}

/* `raw` is NULL for a typed element. */
static void
put_body(struct pcep_builder *b, const struct pcep_layout *layout, const void *element,
	 const struct pcep_bytes *raw)
{
	if (raw)
		put_raw(b, raw);
	else if (layout && layout->fields)
		put_fields(b, layout->fields, element);
	else
		b->is_invalid = true;
}

/* Padding is left to whatever follows, since a TLV's length omits that of its last sub-TLV. */
static void
put_tlv(struct pcep_builder *b, const struct pcep_space *space, const struct pcep_tlv *tlv)
{
	size_t value;

	align(b);
	put_uint(b->wr, (uint32_t)tlv->type << 16, PCEP_HEADER_SIZE);
	value = b->wr->length;
	put_body(b, pcep_layout_of(space, tlv->type), tlv, tlv->is_raw ? &tlv->raw : NULL);
	if (!b->wr->failed)
		wr_patch_u16(b->wr, value - 2, (uint16_t)(b->wr->length - value));
}

static void
put_subobject(struct pcep_builder *b, const struct pcep_space *space,
	      const struct pcep_subobject *hop)
{
	unsigned first = hop->is_draft ? PCEP_SUB_DRAFT_SR : hop->type;
	size_t start = b->wr->length, length;

	if (hop->is_loose && space->top_bit)
		first |= PCEP_SUBOBJECT_TOP_BIT;
	put_uint(b->wr, first << 8, space->header_size);
	put_body(b, pcep_layout_of(space, hop->type), hop, hop->is_raw ? &hop->raw : NULL);
	length = b->wr->length - start;
	b->is_invalid |= length > UINT8_MAX || length % 4;
	if (!b->wr->failed)
		b->wr->bytes[start + 1] = (uint8_t)length;
}

/* An object or TLV whose length overflows makes the message too long, which pcep_end() sees. */
static void
end_object(struct pcep_builder *b)
{
	if (!b->object_start)
		return;
	align(b);
	wr_patch_u16(b->wr, b->object_start + 2, (uint16_t)(b->wr->length - b->object_start));
}

struct pcep_builder
pcep_begin(struct writer *wr, enum pcep_message_type type)
{
	struct pcep_builder b = { .wr = wr, .start = wr->length, .type = (uint8_t)type };

	put_uint(wr, (PCEP_VERSION << PCEP_VERSION_SHIFT) << 8 | b.type, 2);
	put_uint(wr, 0, 2);
	return b;
}

void
pcep_put(struct pcep_builder *b, const struct pcep_object *object)
{
	unsigned header = PCEP_OBJECT_CODE((unsigned)object->object_class, object->type) << 4 |
			  (object->is_mandatory ? PCEP_OBJECT_P : 0) |
			  (object->is_ignored ? PCEP_OBJECT_I : 0);

	end_object(b);
	b->object_start = b->wr->length;
	b->tail = NULL;
	b->is_invalid |= object->type > 0xf;
	put_uint(b->wr, header << 16, PCEP_HEADER_SIZE);
	put_body(b, pcep_object_layout(object), object, object->is_raw ? &object->raw : NULL);
}

void
pcep_put_tlv(struct pcep_builder *b, const struct pcep_tlv *tlv)
{
	if (b->tail && b->tail->header_size == PCEP_HEADER_SIZE)
		put_tlvs(b, b->tail, &(struct pcep_tlvs){ tlv, 1 });
	else
		b->is_invalid = true;
}

void
pcep_put_hop(struct pcep_builder *b, const struct pcep_subobject *hop)
{
	if (b->tail && b->tail->header_size != PCEP_HEADER_SIZE)
		put_subobjects(b, b->tail, &(struct pcep_subobjects){ hop, 1 });
	else
		b->is_invalid = true;
}

bool
pcep_end(struct pcep_builder *b)
{
	struct writer *wr = b->wr;

	end_object(b);
	if (wr->failed || b->is_invalid || wr->length - b->start > PCEP_MAX_MESSAGE) {
		wr->length = b->start;
		return false;
	}
	wr_patch_u16(wr, b->start + 2, (uint16_t)(wr->length - b->start));
	return true;
}
