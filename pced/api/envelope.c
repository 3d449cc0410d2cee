#include "pced/api/envelope.h"

#include <cbor.h>
#include <string.h>

#include "yang/output/escape.h"

#define MODULE "ietf-restconf"
#define NAMESPACE "urn:ietf:params:xml:ns:yang:" MODULE

/* RFC 8949 */
enum {
	CBOR_BYTE_ARRAY_OF_ONE = 0x81,
	CBOR_BYTE_MAP_OF_ONE = 0xa1,
	CBOR_BYTE_OPEN_MAP = 0xbf,
	CBOR_BYTE_NULL = 0xf6,
	CBOR_BYTE_BREAK = 0xff,
};

static void
put_string(struct writer *out, enum yang_encoding encoding, const char *text)
{
	unsigned char head[9];

	if (encoding == YANG_JSON) {
		escape_json(out, text, strlen(text));
	} else if (encoding == YANG_XML) {
		escape_xml_value(out, text);
	} else {
		wr_bytes(out, head, cbor_encode_string_start(strlen(text), head, sizeof(head)));
		wr_bytes(out, text, strlen(text));
	}
}

/* `module` and `namespace` are NULL within the parent's module. */
static void
put_name(struct writer *out, enum yang_encoding encoding, const char *name, const char *module,
	 const char *namespace)
{
	char full[256];

	if (encoding == YANG_XML) {
		wr_printf(out, "<%s%s%s%s>", name, module ? " xmlns=\"" : "",
			  module ? namespace : "", module ? "\"" : "");
		return;
	}
	snprintf(full, sizeof(full), "%s%s%s", module ? module : "", module ? ":" : "", name);
	put_string(out, encoding, full);
	if (encoding == YANG_JSON)
		wr_printf(out, ": ");
}

static void
begin_document(struct writer *out, enum yang_encoding encoding, const char *name)
{
	if (encoding != YANG_XML)
		wr_u8(out, encoding == YANG_JSON ? '{' : CBOR_BYTE_MAP_OF_ONE);
	put_name(out, encoding, name, MODULE, NAMESPACE);
}

static void
begin_member(struct envelope *envelope, const char *name, const struct lys_module *module)
{
	if (envelope->needs_comma && envelope->encoding == YANG_JSON)
		wr_printf(&envelope->out, ", ");
	if (envelope->has_begun)
		put_name(&envelope->out, envelope->encoding, name, module ? module->name : NULL,
			 module ? module->ns : NULL);
	else
		begin_document(&envelope->out, envelope->encoding, name);
	envelope->has_begun = envelope->needs_comma = true;
}

static void
end_member(struct envelope *envelope, const char *name)
{
	if (envelope->encoding == YANG_XML)
		wr_printf(&envelope->out, "</%s>", name);
	envelope->needs_comma = true;
}

static void
put_byte(struct envelope *envelope, uint8_t json, uint8_t cbor)
{
	if (envelope->encoding != YANG_XML)
		wr_u8(&envelope->out, envelope->encoding == YANG_JSON ? json : cbor);
}

static void
open_level(struct envelope *envelope, struct envelope_level level)
{
	begin_member(envelope, level.name, NULL);
	if (level.is_entry)
		put_byte(envelope, '[', CBOR_BYTE_ARRAY_OF_ONE);
	put_byte(envelope, '{', CBOR_BYTE_OPEN_MAP);
	envelope->open[envelope->depth++] = level;
	envelope->needs_comma = false;
}

void
envelope_open(struct envelope *envelope, const char *name)
{
	open_level(envelope, (struct envelope_level){ name, false });
}

void
envelope_open_only_entry(struct envelope *envelope, const char *name)
{
	open_level(envelope, (struct envelope_level){ name, true });
}

void
envelope_close(struct envelope *envelope)
{
	struct envelope_level level = envelope->open[--envelope->depth];

	put_byte(envelope, '}', CBOR_BYTE_BREAK);
	if (level.is_entry && envelope->encoding == YANG_JSON)
		wr_u8(&envelope->out, ']');
	end_member(envelope, level.name);
}

void
envelope_put(struct envelope *envelope, const char *name, const char *text)
{
	begin_member(envelope, name, NULL);
	put_string(&envelope->out, envelope->encoding, text);
	end_member(envelope, name);
}

void
envelope_put_operation(struct envelope *envelope, const struct lysc_node *operation)
{
	begin_member(envelope, operation->name, operation->module);
	if (envelope->encoding == YANG_JSON)
		wr_printf(&envelope->out, "[null]");
	else if (envelope->encoding == YANG_CBOR)
		wr_u8(&envelope->out, CBOR_BYTE_NULL);
	end_member(envelope, operation->name);
}

struct writer *
envelope_finish(struct envelope *envelope)
{
	while (envelope->depth)
		envelope_close(envelope);
	if (envelope->encoding != YANG_CBOR)
		wr_printf(&envelope->out, "%s\n", envelope->encoding == YANG_JSON ? "}" : "");
	return &envelope->out;
}

void
envelope_begin_datastore(struct writer *out, enum yang_encoding encoding)
{
	begin_document(out, encoding, "data");
}

void
envelope_end_datastore(struct writer *out, enum yang_encoding encoding)
{
	if (encoding != YANG_CBOR)
		wr_printf(out, "%s\n", encoding == YANG_JSON ? "}" : "</data>");
}
