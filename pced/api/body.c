/* The body of a request, through the reader that files go through. */
#include <event2/buffer.h>
#include <string.h>

#include "pced/api/media.h"
#include "pced/api/restconf.h"
#include "yang/bytes.h"
#include "yang/read.h"
#include "yang/schema.h"

#define NAME "body"

struct delivery {
	struct exchange *exchange;
	const struct lysc_node *schema;
	restconf_taker *take;
	struct yang_refusal refusal;
};

/* A mandatory leaf that `object`, which may be NULL, or something within it lacks; or NULL. */
static const struct lysc_node *
find_missing(const struct lysc_node *schema, const struct yang_data *object)
{
	const struct lysc_node *child = NULL, *missing = NULL;

	while (!missing && (child = yang_schema_next_child(schema, child))) {
		const struct yang_data *data = yang_child_of_schema(object, child);

		/* libyang marks a container that has a mandatory member as mandatory too. */
		if (!data && (child->flags & LYS_MAND_TRUE) && child->parent == schema)
			return child;
		for (; data && !data->text && !missing; data = yang_next_entry(data))
			missing = find_missing(child, data);
	}
	return missing;
}

static void
deliver(const struct delivery *delivery, const struct yang_data *data)
{
	const struct lysc_node *missing = find_missing(delivery->schema, data);

	if (missing)
		exchange_fail(delivery->exchange, API_MISSING_MEMBER, "\"%s\" lacks \"%s\"",
			      missing->parent->name, missing->name);
	else
		delivery->take(delivery->exchange, data);
}

static bool
take_document(void *argument, const struct yang_data *document, struct yang_report *report)
{
	const struct delivery *delivery = argument;
	struct warnings warnings = { 0 };

	yang_report_warnings(report, NAME, &warnings);
	vec_each(line, &warnings.lines)
		exchange_set_header(delivery->exchange, "Pced-Warning", *line);
	warnings_free(&warnings);
	deliver(delivery, document->first_child);
	return true;
}

static void
on_refusal(void *argument, const struct yang_report *report)
{
	yang_report_refusal(report, NAME, &((struct delivery *)argument)->refusal);
}

/* The reader goes by the content, and would also unpack a small body into a vast one. */
static bool
is_as_declared(const uint8_t *bytes, size_t length, enum yang_encoding encoding)
{
	size_t space = count_leading_space((const char *)bytes, length);

	if (encoding == YANG_CBOR)
		return bytes[0] >> 5 == 5 || has_prefix(bytes, length, "\xd9\xd9\xf7");
	return has_prefix(bytes + space, length - space, encoding == YANG_JSON ? "{" : "<");
}

static void
read_bytes(struct delivery *delivery, uint8_t *bytes, size_t length)
{
	static const struct yang_consumer consumer = { "/", take_document };
	const struct yang_reading reading = {
		.context = delivery->schema->module->ctx,
		.tops = &delivery->schema,
		.top_count = 1,
		.refuses_unknown = true,
		.refuses_state = true,
		.consumers = &consumer,
		.consumer_count = 1,
		.argument = delivery,
		.on_refusal = on_refusal,
	};
	FILE *file = fmemopen(bytes, length, "r");
	struct warnings warnings = { 0 };
	struct error error;

	if (!file) {
		exchange_no_memory(delivery->exchange);
		return;
	}
	if (!yang_read(&reading, file, NAME, &warnings, &error))
		exchange_send_refusal(delivery->exchange, &delivery->refusal);
	warnings_free(&warnings);
	fclose(file);
}

void
restconf_read_body(struct exchange *exchange, const struct lysc_node *schema, restconf_taker *take)
{
	struct delivery delivery = { exchange, schema, take, { 0 } };
	struct evbuffer *body = evhttp_request_get_input_buffer(exchange->request);
	size_t length = evbuffer_get_length(body);
	enum yang_encoding encoding;
	uint8_t *bytes;

	if (!length)
		deliver(&delivery, NULL);
	else if (length > BODY_LIMIT)
		exchange_fail(exchange, API_TOO_BIG, "a body may have %zu bytes", BODY_LIMIT);
	else if (!media_parse(exchange_header(exchange, "Content-Type"), &encoding))
		exchange_fail(exchange, API_WRONG_MEDIA, "the Content-Type must be " MEDIA_TYPES);
	else if (!(bytes = evbuffer_pullup(body, -1)))
		exchange_no_memory(exchange);
	else if (!is_as_declared(bytes, length, encoding))
		exchange_fail(exchange, API_MALFORMED, "the body is not %s",
			      media_type_of(encoding));
	else
		read_bytes(&delivery, bytes, length);
}
