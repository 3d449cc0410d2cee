#include "pced/api/body.h"

#include <event2/buffer.h>
#include <string.h>

#include "pced/api/media.h"
#include "pced/config/settings.h"
#include "yang/bytes.h"
#include "yang/read.h"

#define NAME "body"
#define TOPOLOGY "/ietf-network:networks"

struct delivery {
	struct body *body;
	const struct body_reading *reading;
	bool is_taken; /* from then on, a culprit has its place */
};

bool
body_open(struct body *body, struct exchange *exchange, size_t limit)
{
	struct evbuffer *input = evhttp_request_get_input_buffer(exchange->request);
	const char *type = exchange_header(exchange, "Content-Type");
	bool may_patch = exchange->method == EVHTTP_REQ_PATCH;

	if (!evbuffer_get_length(input))
		return true;
	if (evbuffer_get_length(input) > limit)
		return exchange_fail(exchange, API_TOO_BIG, "a body may have %zu bytes", limit);
	body->is_yang_patch = may_patch && media_parse_patch(type, &body->encoding);
	if (!body->is_yang_patch && !media_parse(type, &body->encoding)) {
		if (may_patch)
			exchange_set_header(exchange, "Accept-Patch", MEDIA_PATCH_TYPES);
		return exchange_fail(exchange, API_WRONG_MEDIA, "the Content-Type must be %s",
				     may_patch ? "one of " MEDIA_PATCH_TYPES : MEDIA_TYPES);
	}
	body->bytes = evbuffer_new();
	return (body->bytes && evbuffer_add_buffer(body->bytes, input) == 0) ||
	       exchange_no_memory(exchange);
}

static bool
take_document(void *argument, const struct yang_data *document, struct yang_report *report)
{
	struct delivery *delivery = argument;
	const struct body_reading *reading = delivery->reading;

	delivery->is_taken = true;
	/* RFC 8040 section 4.5: for the datastore, the wrapper is no mistake. */
	if (reading->parent && !reading->parent->schema)
		report->repairs[YANG_REPAIR_RESTCONF].count = 0;
	if (!reading->content_of && reading->parent)
		for (struct yang_data *top = document->first_child; top; top = top->next)
			top->parent = reading->parent;
	return reading->take(reading->argument, (struct yang_data *)document, report);
}

static const struct lysc_node *
content_of(void *argument, const struct yang_data *object)
{
	const struct body_reading *reading = ((const struct delivery *)argument)->reading;

	return reading->content_of(reading->argument, object);
}

/* Puts the culprit where it would stand in the datastore. */
static void
graft(struct yang_data *data, const struct body_reading *reading)
{
	for (; data && data->parent; data = data->parent) {
		const struct lysc_node *above = data->parent->schema;

		if (reading->content_of ? above && above->nodetype == LYS_ANYDATA : !above) {
			data->parent = reading->parent;
			return;
		}
	}
}

static void
on_refusal(void *argument, const struct yang_report *report)
{
	const struct delivery *delivery = argument;

	if (delivery->reading->parent && !delivery->is_taken)
		graft((struct yang_data *)report->culprit, delivery->reading);
	yang_report_refusal(report, report->failed_line ? NAME : NULL, &delivery->body->refusal);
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

static bool
read_file(struct delivery *delivery, FILE *file)
{
	static const struct yang_consumer consumer = { "/", take_document };
	const struct body_reading *own = delivery->reading;
	const struct yang_reading reading = {
		.context = own->tops[0]->module->ctx,
		.tops = own->tops,
		.top_count = own->top_count,
		.refuses_unknown = true,
		.refuses_state = true,
		.tolerated = lys_find_path(own->tops[0]->module->ctx, NULL, TOPOLOGY, false),
		.secrets = settings_secrets,
		.raw_members = own->raw_members,
		.consumers = &consumer,
		.consumer_count = 1,
		.argument = delivery,
		.content_of = own->content_of ? content_of : NULL,
		.on_refusal = on_refusal,
	};
	struct error error;

	return yang_read(&reading, file, NAME, &delivery->body->warnings, &error);
}

bool
body_read(struct body *body, const struct body_reading *reading)
{
	size_t length = evbuffer_get_length(body->bytes);
	uint8_t *bytes = evbuffer_pullup(body->bytes, -1);
	FILE *file;
	bool ok;

	warnings_free(&body->warnings);
	body->refusal = (struct yang_refusal){ .fault = YANG_FAULT_RESOURCE };
	error_no_memory(&body->refusal.error);
	if (bytes && !is_as_declared(bytes, length, body->encoding)) {
		body->refusal.fault = YANG_FAULT_SYNTAX;
		return error_set(&body->refusal.error, "the body is not %s",
				 media_type_of(body->encoding));
	}
	file = bytes ? fmemopen(bytes, length, "r") : NULL;
	if (!file)
		return false;
	ok = read_file(&(struct delivery){ body, reading, false }, file);
	fclose(file);
	return ok;
}

void
body_free(struct body *body)
{
	if (body->bytes)
		evbuffer_free(body->bytes);
	warnings_free(&body->warnings);
}
