#include "interop/describe.h"

#include "base/units.h"
#include "base/vec.h"
#include "base/writer.h"
#include "pcep/layout.h"
#include "pcep/words.h"

struct key {
	char s[48];
};

static void put_fields(struct json *json, const struct pcep_field *fields, const void *element);

static struct key
key_of(const struct pcep_field *field, const char *suffix)
{
	struct key key;

	snprintf(key.s, sizeof(key.s), "%s_%s", field->name, suffix);
	return key;
}

static void
put_hex(struct json *json, const char *key, const struct pcep_bytes *data)
{
	static const char digits[] = "0123456789abcdef";
	struct writer text = { 0 };

	for (size_t i = 0; i < data->length; i++) {
		wr_u8(&text, (uint8_t)digits[data->bytes[i] >> 4]);
		wr_u8(&text, (uint8_t)digits[data->bytes[i] & 0xf]);
	}
	json->failed |= text.failed;
	json_string(json, key, wr_text(&text));
	wr_free(&text);
}

static void
put_flags(struct json *json, const struct pcep_flag *flags, uint64_t word)
{
	for (const struct pcep_flag *flag = flags; flag->mask; flag++) {
		if (flag->mask & (flag->mask - 1))
			json_uint(json, flag->name,
				  (word & flag->mask) >> __builtin_ctz(flag->mask));
		else
			json_bool(json, flag->name, word & flag->mask);
	}
}

static void
put_number(struct json *json, const struct pcep_field *field, uint64_t value)
{
	if (field->kind == PCEP_FIELD_CODE) {
		json_uint(json, key_of(field, "type").s, PCEP_CODE_TYPE(value));
		json_uint(json, key_of(field, "value").s, PCEP_CODE_VALUE(value));
	} else {
		json_uint(json, field->name, value);
	}
	if (field->kind == PCEP_FIELD_FLAGS)
		put_flags(json, field->flags, value);
	else if (field->words)
		json_string(json, key_of(field, "text").s, field->words((unsigned)value));
}

static void
put_numbers(struct json *json, const char *key, const struct pcep_numbers *list)
{
	json_array(json, key);
	vec_each(number, list)
		json_uint(json, NULL, *number);
	json_array_end(json);
}

static void
put_pairs(struct json *json, const char *key, const struct pcep_numbers *list)
{
	json_array(json, key);
	vec_each(pair, list) {
		json_object(json, NULL);
		json_uint(json, "type", PCEP_CODE_TYPE(*pair));
		json_uint(json, "value", PCEP_CODE_VALUE(*pair));
		json_object_end(json);
	}
	json_array_end(json);
}

/* `raw` is NULL for a typed element. */
static void
put_body(struct json *json, const struct pcep_layout *layout, const void *element,
	 const struct pcep_bytes *raw)
{
	if (layout && layout->name)
		json_string(json, "name", layout->name);
	if (raw)
		put_hex(json, "raw", raw);
	else if (layout)
		put_fields(json, layout->fields, element);
}

static void
put_tlvs(struct json *json, const struct pcep_field *field, const struct pcep_tlvs *list)
{
	json_array(json, field->name);
	vec_each(tlv, list) {
		json_object(json, NULL);
		json_uint(json, "type", tlv->type);
		put_body(json, pcep_layout_of(field->space, tlv->type), tlv,
			 tlv->is_raw ? &tlv->raw : NULL);
		json_object_end(json);
	}
	json_array_end(json);
}

static void
put_hop(struct json *json, const struct pcep_space *space, const struct pcep_subobject *hop)
{
	json_uint(json, "type", hop->is_draft ? PCEP_SUB_DRAFT_SR : hop->type);
	if (space->top_bit)
		json_bool(json, space->top_bit, hop->is_loose);
	put_body(json, pcep_layout_of(space, hop->type), hop, hop->is_raw ? &hop->raw : NULL);
}

static void
put_hops(struct json *json, const struct pcep_field *field, const struct pcep_subobjects *list)
{
	json_array(json, field->name);
	vec_each(hop, list) {
		json_object(json, NULL);
		put_hop(json, field->space, hop);
		json_object_end(json);
	}
	json_array_end(json);
}

static void
put_field(struct json *json, const struct pcep_field *field, const void *element)
{
	const void *member = pcep_member(field, element);

	switch (field->kind) {
	case PCEP_FIELD_RESERVED:
		break;
	case PCEP_FIELD_FLOAT:
		json_double(json, field->name, float_meant(*(const float *)member));
		break;
	case PCEP_FIELD_ADDRESS:
		json_string(json, field->name, addr_text(member).s);
		break;
	case PCEP_FIELD_CHOICE:
		put_fields(json, field->choose(element), element);
		break;
	case PCEP_FIELD_COUNTED:
	case PCEP_FIELD_NUMBERS:
		put_numbers(json, field->name, member);
		break;
	case PCEP_FIELD_PAIRS:
		put_pairs(json, field->name, member);
		break;
	case PCEP_FIELD_BYTES:
		put_hex(json, field->name, member);
		break;
	case PCEP_FIELD_TEXT:
		json_string(json, field->name, *(const char *const *)member);
		break;
	case PCEP_FIELD_TLVS:
		put_tlvs(json, field, member);
		break;
	case PCEP_FIELD_SUBOBJECTS:
		put_hops(json, field, member);
		break;
	default:
		put_number(json, field, pcep_number(field, element));
	}
}

static void
put_fields(struct json *json, const struct pcep_field *fields, const void *element)
{
	for (const struct pcep_field *field = fields; field->kind != PCEP_FIELD_END; field++)
		put_field(json, field, element);
}

void
describe_explicit_hop(struct json *json, const struct pcep_subobject *hop)
{
	put_hop(json, &pcep_explicit_space, hop);
}

void
describe_fault(struct json *json, const struct pcep_fault *fault)
{
	json_object(json, "fault");
	json_string(json, "text", fault->text);
	if (fault->error) {
		json_uint(json, "error_type", PCEP_CODE_TYPE(fault->error));
		json_uint(json, "error_value", PCEP_CODE_VALUE(fault->error));
	}
	if (fault->close)
		json_uint(json, "close_reason", fault->close);
	json_object_end(json);
}

void
describe_objects(struct json *json, struct pcep_objects objects)
{
	json_array(json, "objects");
	vec_each(object, &objects) {
		json_object(json, NULL);
		json_uint(json, "class", object->object_class);
		json_uint(json, "type", object->type);
		json_string(json, "name", pcep_class_words(object->object_class));
		json_bool(json, "p", object->is_mandatory);
		json_bool(json, "i", object->is_ignored);
		put_body(json, pcep_object_layout(object), object,
			 object->is_raw ? &object->raw : NULL);
		if (object->fault)
			describe_fault(json, object->fault);
		json_object_end(json);
	}
	json_array_end(json);
}
