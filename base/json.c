#include "base/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <yajl/yajl_gen.h>

#include "base/writer.h"

static void
print(void *out, const char *text, size_t length)
{
	fwrite(text, 1, length, out);
}

void
json_start(struct json *json, FILE *out, bool indented)
{
	json->generator = yajl_gen_alloc(NULL);
	json->failed = !json->generator;
	if (json->failed)
		return;
	yajl_gen_config(json->generator, yajl_gen_print_callback, print, out);
	yajl_gen_config(json->generator, yajl_gen_beautify, (int)indented);
	yajl_gen_config(json->generator, yajl_gen_indent_string, "  ");
}

bool
json_finish(struct json *json)
{
	if (json->generator)
		yajl_gen_free(json->generator);
	json->generator = NULL;
	return !json->failed;
}

/* Writes the key, if there is one; false once the output has failed. */
static bool
begin_value(struct json *json, const char *key)
{
	if (!json->failed && key)
		json->failed = yajl_gen_string(json->generator, (const uint8_t *)key, strlen(key));
	return !json->failed;
}

static void
punctuate(struct json *json, const char *key, yajl_gen_status (*mark)(yajl_gen))
{
	if (begin_value(json, key))
		json->failed = mark(json->generator);
}

void
json_object(struct json *json, const char *key)
{
	punctuate(json, key, yajl_gen_map_open);
}

void
json_object_end(struct json *json)
{
	punctuate(json, NULL, yajl_gen_map_close);
}

void
json_array(struct json *json, const char *key)
{
	punctuate(json, key, yajl_gen_array_open);
}

void
json_array_end(struct json *json)
{
	punctuate(json, NULL, yajl_gen_array_close);
}

void
json_empty(struct json *json, const char *key)
{
	json_array(json, key);
	if (begin_value(json, NULL))
		json->failed = yajl_gen_null(json->generator);
	json_array_end(json);
}

void
json_bool(struct json *json, const char *key, bool value)
{
	if (begin_value(json, key))
		json->failed = yajl_gen_bool(json->generator, value);
}

static void
put_number(struct json *json, const char *key, const char *digits)
{
	if (begin_value(json, key))
		json->failed = yajl_gen_number(json->generator, digits, strlen(digits));
}

void
json_uint(struct json *json, const char *key, uint64_t value)
{
	char digits[24];

	snprintf(digits, sizeof(digits), "%" PRIu64, value);
	put_number(json, key, digits);
}

void
json_double(struct json *json, const char *key, double value)
{
	char digits[32];

	snprintf(digits, sizeof(digits), "%.15g", value);
	if (isfinite(value))
		put_number(json, key, digits);
	else
		json_string(json, key, digits);
}

/* RFC 3629 section 4.  yajl's own test lets overlong forms and surrogates through. */
static bool
is_utf8(const uint8_t *text, size_t length)
{
	static const uint32_t least[] = { 0, 0x80, 0x800, 0x10000 };

	for (size_t i = 0; i < length;) {
		uint32_t code = text[i++];
		size_t more = (size_t)(code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);

		if (code < 0x80)
			continue;
		if (more == 0 || code >= 0xf8 || more > length - i)
			return false;
		code &= 0x3fU >> more;
		for (size_t end = i + more; i < end; i++) {
			if ((text[i] & 0xc0) != 0x80)
				return false;
			code = code << 6 | (text[i] & 0x3f);
		}
		if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
			return false;
	}
	return true;
}

void
json_span(struct json *json, const char *key, const void *text, size_t length)
{
	const uint8_t *bytes = text;
	struct writer ascii = { 0 };

	if (!is_utf8(bytes, length)) {
		for (size_t i = 0; i < length; i++)
			wr_u8(&ascii, bytes[i] < 0x80 ? bytes[i] : '?');
		json->failed |= ascii.failed;
		bytes = ascii.bytes;
	}
	if (begin_value(json, key))
		json->failed = yajl_gen_string(json->generator, bytes, length);
	wr_free(&ascii);
}

void
json_string(struct json *json, const char *key, const char *text)
{
	json_span(json, key, text, strlen(text));
}
