#include "pced/ctl/document.h"

#include <errno.h>
#include <unistd.h>
#include <zlib.h>

#include "pced/api/body.h"
#include "pced/api/media.h"
#include "yang/bytes.h"

#define CBOR_MAP 5
#define CBOR_TEXT 3
#define CBOR_SELF_DESCRIBED "\xd9\xd9\xf7"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static bool
read_all(gzFile file, struct writer *bytes, struct error *error)
{
	char block[65536];
	int length, code;

	while ((length = gzread(file, block, sizeof(block))) > 0) {
		wr_bytes(bytes, block, (size_t)length);
		if (bytes->length > EDIT_BODY_LIMIT)
			return error_set(error, "it is over %zu MiB; split it",
					 (size_t)EDIT_BODY_LIMIT >> 20);
	}
	gzerror(file, &code);
	if (code != Z_OK)
		return error_set(error, "%s",
				 code == Z_ERRNO ? strerror(errno)
						 : "its gzip is damaged or cut short");
	return !bytes->failed || error_no_memory(error);
}

static void
set_top(struct document *document, const char *name, size_t length)
{
	const char *colon = memchr(name, ':', length), *start = colon ? colon + 1 : name;

	snprintf(document->top, sizeof(document->top), "%.*s", (int)(name + length - start), start);
}

/* RFC 8949 section 3: what follows an item's first byte, before its content. */
static size_t
argument_size(uint8_t first)
{
	unsigned info = first & 0x1f;

	return info >= 24 && info <= 27 ? (size_t)1 << (info - 24) : 0;
}

static bool
look_at_cbor(struct document *document, const uint8_t *bytes, size_t length)
{
	size_t at = has_prefix(bytes, length, CBOR_SELF_DESCRIBED) ? 3 : 0, size, name_length;

	if (at == length || bytes[at] >> 5 != CBOR_MAP)
		return false;
	document->encoding = YANG_CBOR;
	at += 1 + argument_size(bytes[at]);
	if (at + 1 >= length || bytes[at] >> 5 != CBOR_TEXT)
		return true;
	size = argument_size(bytes[at]);
	name_length = size ? bytes[at + 1] : bytes[at] & 0x1fU;
	if (size <= 1 && at + 1 + size + name_length <= length)
		set_top(document, (const char *)bytes + at + 1 + size, name_length);
	return true;
}

/* Passes the declaration and the comments. */
static const char *
find_element(const char *text)
{
	while (text && (text = strchr(text, '<')) && (text[1] == '?' || text[1] == '!'))
		text = strstr(text, strncmp(text, "<!--", 4) == 0 ? "-->" : ">");
	return text;
}

static bool
look_at_text(struct document *document, const char *text)
{
	const char *start;

	text += count_leading_space(text, strlen(text));
	if (*text != '{' && *text != '<')
		return false;
	document->encoding = *text == '{' ? YANG_JSON : YANG_XML;
	start = *text == '{' ? strchr(text, '"') : find_element(text);
	if (start)
		set_top(document, start + 1, strcspn(start + 1, "\" \t\r\n/>"));
	return true;
}

static bool
look_at(struct document *document, struct error *error)
{
	struct writer *bytes = &document->bytes;

	if (has_prefix(bytes->bytes, bytes->length, BYTE_ORDER_MARK))
		wr_consume(bytes, strlen(BYTE_ORDER_MARK));
	if (!bytes->length)
		return error_set(error, "it is empty");
	return look_at_cbor(document, bytes->bytes, bytes->length) ||
	       look_at_text(document, wr_text(bytes)) ||
	       error_set(error, "expected YANG data as JSON, XML or CBOR");
}

bool
document_read(struct document *document, const char *path, struct error *error)
{
	bool is_input = strcmp(path, "-") == 0, ok;
	gzFile file = is_input ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path, "rb");

	*document = (struct document){ .name = is_input ? "standard input" : path };
	ok = file ? read_all(file, &document->bytes, error) && look_at(document, error)
		  : error_set(error, "%s", strerror(errno));
	if (file)
		gzclose(file);
	return ok || error_locate(error, "%s", document->name);
}

struct client_request
document_request(const struct document *document, enum evhttp_cmd_type method, const char *target)
{
	return (struct client_request){
		.method = method,
		.target = target,
		.body = document->bytes.bytes,
		.length = document->bytes.length,
		.type = media_type_of(document->encoding),
		.name = document->name,
		.patience_seconds = CLIENT_LONG_PATIENCE_SECONDS,
	};
}
