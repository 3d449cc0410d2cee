/* From bytes to a message, by the layouts.  Lists are measured first, then read into one array. */
#include "pcep/layout.h"
#include "pcep/words.h"

struct decoder {
	struct arena *arena;
	const uint8_t *message;     /* its first byte, to say where a fault lies */
	struct pcep_object *object; /* the one being read */
	uint8_t setup_type;         /* of the latest RP or SRP */
	struct pcep_fault *fault;   /* why the latest step failed */
};

/* The part of an element that is still to be read. */
struct body {
	struct reader bytes;
	uint64_t word; /* its low `bits` bits come before the bytes */
	unsigned bits;
};

static bool read_tlvs(struct decoder *d, const struct pcep_space *space, struct reader *rd,
		      struct pcep_tlvs *list);
static bool read_subobjects(struct decoder *d, const struct pcep_space *space, struct reader *rd,
			    struct pcep_subobjects *list);

static bool
too_short(struct decoder *d)
{
	return pcep_fail(d->fault, PCERR_MALFORMED_OBJECT, "it is too short");
}

static bool
misframed(struct decoder *d, const struct pcep_space *space, const uint8_t *header)
{
	pcep_fail(d->fault, PCERR_MALFORMED_OBJECT, "the %s at byte %td has an impossible length",
		  space->noun, header - d->message);
	if (!space->is_nested) {
		d->fault->error = 0;
		d->fault->close = PCEP_CLOSE_MALFORMED;
	}
	return false;
}

static void *
allocate(struct decoder *d, size_t count, size_t size)
{
	void *memory = arena_alloc(d->arena, count, size);

	if (!memory)
		pcep_fail_memory(d->fault);
	return memory;
}

static inline bool
take_bits(struct body *body, unsigned bits, uint64_t *value)
{
	for (uint8_t byte; body->bits < bits; body->bits += 8) {
		if (!rd_u8(&body->bytes, &byte))
			return false;
		body->word = body->word << 8 | byte;
	}
	body->bits -= bits;
	*value = body->word >> body->bits;
	body->word ^= *value << body->bits;
	return true;
}

static bool
read_number(const struct pcep_field *field, struct body *body, void *member)
{
	uint64_t value;

	if (!take_bits(body, field->bits, &value))
		return false;
	if (field->size == sizeof(uint8_t))
		*(uint8_t *)member = (uint8_t)value;
	else if (field->size == sizeof(uint16_t))
		*(uint16_t *)member = (uint16_t)value;
	else if (field->size == sizeof(uint32_t))
		*(uint32_t *)member = (uint32_t)value;
	else if (field->size == sizeof(uint64_t))
		*(uint64_t *)member = value;
	return true;
}

static bool
read_address(const struct pcep_field *field, struct reader *rd, struct addr *addr)
{
	addr->family = field->bits == 32 ? ADDR_IPV4 : ADDR_IPV6;
	return field->bits == 32 ? rd_bytes(rd, addr->bytes, 4) : rd_bytes(rd, addr->bytes, 16);
}

static bool
read_numbers(struct decoder *d, const struct pcep_field *field, struct body *body, size_t count,
	     struct pcep_numbers *list)
{
	uint32_t *items = allocate(d, count, sizeof(*items));
	uint64_t value;

	if (!items)
		return false;
	for (size_t i = 0; i < count; i++) {
		if (!take_bits(body, field->bits, &value))
			return too_short(d);
		items[i] = (uint32_t)value;
	}
	*list = (struct pcep_numbers){ items, count };
	return true;
}

static bool
read_counted(struct decoder *d, const struct pcep_field *field, struct body *body,
	     struct pcep_numbers *list)
{
	struct reader *rd = &body->bytes;
	uint8_t count;

	if (!rd_u8(rd, &count))
		return too_short(d);
	return read_numbers(d, field, body, count, list) &&
	       rd_skip(rd, MIN(pcep_padding((size_t)(rd->next - d->message)), rd->left));
}

static struct pcep_bytes
take_rest(struct reader *rd)
{
	struct pcep_bytes rest = { rd->next, rd->left };

	*rd = (struct reader){ rd->next + rd->left, 0 };
	return rest;
}

static bool
read_text(struct decoder *d, struct reader *rd, const char **text)
{
	struct pcep_bytes rest = take_rest(rd);

	/* Padding that was counted into the length is no part of the text. */
	while (rest.length && rest.bytes[rest.length - 1] == '\0')
		rest.length--;
	if (!rest.length || memchr(rest.bytes, '\0', rest.length))
		return pcep_fail(d->fault, PCERR_MALFORMED_OBJECT,
				 "it is empty or holds a zero byte");
	*text = arena_strndup(d->arena, (const char *)rest.bytes, rest.length);
	return *text || pcep_fail_memory(d->fault);
}

static bool read_fields(struct decoder *d, const struct pcep_field *fields, struct body *body,
			void *element);

static inline bool
read_field(struct decoder *d, const struct pcep_field *field, struct body *body, void *element)
{
	void *member = (char *)element + field->offset;
	struct reader *rd = &body->bytes;

	switch (field->kind) {
	case PCEP_FIELD_FLOAT:
		return rd_float(rd, member) || too_short(d);
	case PCEP_FIELD_ADDRESS:
		return read_address(field, rd, member) || too_short(d);
	case PCEP_FIELD_COUNTED:
		return read_counted(d, field, body, member);
	case PCEP_FIELD_CHOICE:
		return read_fields(d, field->choose(element), body, element);
	case PCEP_FIELD_NUMBERS:
	case PCEP_FIELD_PAIRS:
		return read_numbers(d, field, body, rd->left * 8 / field->bits, member);
	case PCEP_FIELD_BYTES:
		*(struct pcep_bytes *)member = take_rest(rd);
		return true;
	case PCEP_FIELD_TEXT:
		return read_text(d, rd, member);
	case PCEP_FIELD_TLVS:
		return !rd->left || read_tlvs(d, field->space, rd, member);
	case PCEP_FIELD_SUBOBJECTS:
		return !rd->left || read_subobjects(d, field->space, rd, member);
	default:
		return read_number(field, body, member) || too_short(d);
	}
}

static bool
read_fields(struct decoder *d, const struct pcep_field *fields, struct body *body, void *element)
{
	for (const struct pcep_field *field = fields; field->kind != PCEP_FIELD_END; field++)
		if (!read_field(d, field, body, element))
			return false;
	return true;
}

/* Notes the current fault on the object, unless it has one.  False if it costs the session. */
static bool
note_fault(struct decoder *d, const struct pcep_space *space, const struct pcep_layout *layout,
	   struct pcep_bytes raw)
{
	const char *class_name = pcep_class_words(d->object->object_class);
	ptrdiff_t place = raw.bytes - d->message - space->header_size;

	if (d->object->fault && !d->fault->close)
		return true;
	if (space == &pcep_object_space)
		pcep_fault_locate(d->fault, "%s object at byte %td", class_name, place);
	else if (!d->fault->close)
		pcep_fault_locate(d->fault, "%s object, %s %s at byte %td", class_name,
				  layout->name, space->noun, place);
	if (d->fault->close)
		return false;
	d->object->fault = arena_copy(d->arena, d->fault, 1, sizeof(*d->fault));
	return d->object->fault || pcep_fail_memory(d->fault);
}

/* Fills in an object, TLV or subobject, or leaves it raw.  False if that costs the session. */
static bool
read_element(struct decoder *d, const struct pcep_space *space, unsigned code,
	     struct pcep_bytes raw, void *element, bool *is_raw)
{
	const struct pcep_layout *layout = pcep_layout_of(space, code);
	struct body body = { .bytes = { raw.bytes, raw.length } };

	*is_raw = true;
	if (!layout || !layout->fields)
		return true;
	if (read_fields(d, layout->fields, &body, element)) {
		*is_raw = body.bytes.left > 0;
		/* The check goes first: a bad field is often why bytes are left over. */
		if (!layout->check || layout->check(element, d->fault)) {
			if (!*is_raw)
				return true;
			pcep_fail(d->fault, PCERR_MALFORMED_OBJECT, "it is %zu bytes too long",
				  body.bytes.left);
		}
	}
	return (layout->is_private && !d->fault->close) || note_fault(d, space, layout, raw);
}

static bool
read_tlvs(struct decoder *d, const struct pcep_space *space, struct reader *rd,
	  struct pcep_tlvs *list)
{
	struct pcep_tlv *tlv;
	struct reader value;
	size_t count = 0;

	for (struct reader rest = *rd; rest.left; count++) {
		const uint8_t *header = rest.next;

		if (!pcep_split_tlv(&rest, &(uint16_t){ 0 }, &value))
			return misframed(d, space, header);
	}
	tlv = allocate(d, count, sizeof(*tlv));
	if (!tlv)
		return false;
	*list = (struct pcep_tlvs){ tlv, count };
	for (; rd->left && pcep_split_tlv(rd, &tlv->type, &value); tlv++) {
		tlv->raw = take_rest(&value);
		if (!read_element(d, space, tlv->type, tlv->raw, tlv, &tlv->is_raw))
			return false;
	}
	return true;
}

static bool
split_subobject(struct reader *rd, uint8_t *first, struct reader *body)
{
	uint8_t length;

	return rd_u8(rd, first) && rd_u8(rd, &length) && length >= 4 && length % 4 == 0 &&
	       rd_split(rd, length - 2U, body);
}

static bool
read_subobjects(struct decoder *d, const struct pcep_space *space, struct reader *rd,
		struct pcep_subobjects *list)
{
	struct pcep_subobject *hop;
	struct reader body;
	size_t count = 0;
	uint8_t first;

	for (struct reader rest = *rd; rest.left; count++) {
		const uint8_t *header = rest.next;

		if (!split_subobject(&rest, &first, &body))
			return misframed(d, space, header);
	}
	hop = allocate(d, count, sizeof(*hop));
	if (!hop)
		return false;
	*list = (struct pcep_subobjects){ hop, count };
	for (; split_subobject(rd, &first, &body); hop++) {
		hop->is_loose = space->top_bit && first & PCEP_SUBOBJECT_TOP_BIT;
		hop->type = hop->is_loose ? first ^ PCEP_SUBOBJECT_TOP_BIT : first;
		hop->is_draft = hop->type == PCEP_SUB_DRAFT_SR && space->has_draft_sr &&
				d->setup_type == PCEP_SETUP_SR &&
				d->object->object_class != PCEP_OBJ_IRO;
		if (hop->is_draft)
			hop->type = PCEP_SUB_SR;
		hop->raw = take_rest(&body);
		if (!read_element(d, space, hop->type, hop->raw, hop, &hop->is_raw))
			return false;
	}
	return true;
}

static bool
split_object(struct reader *rd, uint16_t *header, struct reader *body)
{
	uint16_t length;

	return rd_u16(rd, header) && rd_u16(rd, &length) && length >= PCEP_HEADER_SIZE &&
	       length % 4 == 0 && rd_split(rd, (size_t)length - PCEP_HEADER_SIZE, body);
}

static bool
read_object(struct decoder *d, uint16_t header, struct reader body, struct pcep_object *object)
{
	unsigned code = header >> 4;

	object->object_class = (uint8_t)(code >> 4);
	object->type = code & 0xf;
	object->is_mandatory = header & PCEP_OBJECT_P;
	object->is_ignored = header & PCEP_OBJECT_I;
	object->raw = take_rest(&body);
	d->object = object;
	if (!read_element(d, &pcep_object_space, code, object->raw, object, &object->is_raw))
		return false;
	if (object->object_class == PCEP_OBJ_RP || object->object_class == PCEP_OBJ_SRP)
		d->setup_type = pcep_setup_type(object);
	return true;
}

static bool
read_objects(struct decoder *d, struct reader rd, struct pcep_objects *list)
{
	struct pcep_object *object;
	struct reader body;
	size_t count = 0;
	uint16_t header;

	for (struct reader rest = rd; rest.left; count++) {
		const uint8_t *start = rest.next;

		if (!split_object(&rest, &header, &body))
			return misframed(d, &pcep_object_space, start);
	}
	object = allocate(d, count, sizeof(*object));
	if (!object)
		return false;
	*list = (struct pcep_objects){ object, count };
	while (split_object(&rd, &header, &body))
		if (!read_object(d, header, body, object++))
			return false;
	return true;
}

bool
pcep_frame(struct pcep_bytes stream, size_t *length, struct pcep_fault *fault)
{
	struct reader rd = { stream.bytes, stream.length };
	uint8_t first;
	uint16_t stated;

	*length = 0;
	if (!rd_u8(&rd, &first) || !rd_skip(&rd, 1) || !rd_u16(&rd, &stated))
		return true;
	if (first >> PCEP_VERSION_SHIFT != PCEP_VERSION)
		return pcep_fail_session(fault, 0, PCEP_CLOSE_MALFORMED,
					 "the message header has version %u, not 1",
					 first >> PCEP_VERSION_SHIFT);
	if (stated < PCEP_HEADER_SIZE)
		return pcep_fail_session(fault, 0, PCEP_CLOSE_MALFORMED,
					 "the message header has length %u, less than its own",
					 stated);
	if (stated <= stream.length)
		*length = stated;
	return true;
}

bool
pcep_decode(struct pcep_bytes wire, struct arena *arena, struct pcep_message *message,
	    struct pcep_fault *fault)
{
	struct decoder d = { .arena = arena, .fault = fault };
	struct reader rd;
	size_t length;

	*message = (struct pcep_message){ 0 };
	if (!pcep_frame(wire, &length, fault))
		return false;
	if (!length || length != wire.length)
		return pcep_fail_session(fault, 0, PCEP_CLOSE_MALFORMED,
					 "%zu bytes are not one whole message", wire.length);
	d.message = arena_copy(arena, wire.bytes, length, 1);
	if (!d.message)
		return pcep_fail_memory(fault);
	message->length = (uint16_t)length;
	rd = (struct reader){ d.message, length };
	if (rd_skip(&rd, 1) && rd_u8(&rd, &message->type) && rd_skip(&rd, 2) &&
	    read_objects(&d, rd, &message->objects))
		return true;
	message->objects = (struct pcep_objects){ 0 };
	return pcep_fault_locate(fault, "%s", pcep_message_words(message->type));
}
