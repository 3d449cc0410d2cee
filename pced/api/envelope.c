#include "pced/api/envelope.h"

#include <cbor.h>
#include <string.h>

#define MODULE "ietf-restconf"
#define NAMESPACE "urn:ietf:params:xml:ns:yang:" MODULE

/* RFC 8949 */
enum {
	CBOR_BYTE_MAP_OF_ONE = 0xa1,
	CBOR_BYTE_OPEN_MAP = 0xbf,
	CBOR_BYTE_NULL = 0xf6,
	CBOR_BYTE_BREAK = 0xff,
};

/* Identifiers need no escapes. */
static void
put_name(struct writer *out, enum yang_encoding encoding, const char *name, const char *module,
	 const char *namespace)
{
	unsigned char head[9];

	if (encoding == YANG_XML) {
		wr_printf(out, "<%s xmlns=\"%s\">", name, namespace);
	} else if (encoding == YANG_JSON) {
		wr_printf(out, "\"%s:%s\": ", module, name);
	} else {
		wr_bytes(out, head,
			 cbor_encode_string_start(strlen(module) + 1 + strlen(name), head,
						  sizeof(head)));
		wr_printf(out, "%s:%s", module, name);
	}
}

static void
put_byte(struct writer *out, enum yang_encoding encoding, uint8_t json, uint8_t cbor)
{
	if (encoding != YANG_XML)
		wr_u8(out, encoding == YANG_JSON ? json : cbor);
}

static void
begin_document(struct writer *out, enum yang_encoding encoding, const char *name)
{
	put_byte(out, encoding, '{', CBOR_BYTE_MAP_OF_ONE);
	put_name(out, encoding, name, MODULE, NAMESPACE);
}

static void
end_document(struct writer *out, enum yang_encoding encoding, const char *name)
{
	if (encoding == YANG_JSON)
		wr_printf(out, "}\n");
	else if (encoding == YANG_XML)
		wr_printf(out, "</%s>\n", name);
}

void
envelope_begin_operations(struct envelope *envelope)
{
	begin_document(&envelope->out, envelope->encoding, "operations");
	put_byte(&envelope->out, envelope->encoding, '{', CBOR_BYTE_OPEN_MAP);
}

void
envelope_put_operation(struct envelope *envelope, const struct lysc_node *operation)
{
	struct writer *out = &envelope->out;

	if (envelope->needs_comma && envelope->encoding == YANG_JSON)
		wr_printf(out, ", ");
	envelope->needs_comma = true;
	put_name(out, envelope->encoding, operation->name, operation->module->name,
		 operation->module->ns);
	if (envelope->encoding == YANG_JSON)
		wr_printf(out, "[null]");
	else if (envelope->encoding == YANG_XML)
		wr_printf(out, "</%s>", operation->name);
	else
		wr_u8(out, CBOR_BYTE_NULL);
}

struct writer *
envelope_end_operations(struct envelope *envelope)
{
	put_byte(&envelope->out, envelope->encoding, '}', CBOR_BYTE_BREAK);
	end_document(&envelope->out, envelope->encoding, "operations");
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
	end_document(out, encoding, "data");
}
