#include "pced/api/events/message.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "pced/daemon.h"

void
messages_init(struct messages *out, const struct daemon *daemon, enum yang_encoding encoding)
{
	*out = (struct messages){ .writing = { .encoding = encoding, .report = &out->report } };
	out->writing.is_draft_29 = daemon->options->writes_draft_29;
}

void
messages_free(struct messages *out)
{
	wr_free(&out->text);
	yang_report_free(&out->report);
}

static bool
is_json(const struct messages *out)
{
	return out->writing.encoding == YANG_JSON;
}

void
message_put_either(struct messages *out, const char *json, const char *xml)
{
	wr_printf(&out->text, "%s", is_json(out) ? json : xml);
}

void
message_put_leaf(struct messages *out, const char *name, const char *value)
{
	if (is_json(out))
		wr_printf(&out->text, ",\"%s\": \"%s\"", name, value);
	else
		wr_printf(&out->text, "<%s>%s</%s>", name, value, name);
}

/* Both encodings escape a line break in a value. */
void
message_put_written(struct messages *out, const uint8_t *bytes, size_t length)
{
	for (size_t at = 0; at < length;) {
		const uint8_t *line_end = memchr(bytes + at, '\n', length - at);
		size_t end = line_end ? (size_t)(line_end - bytes) : length;

		wr_bytes(&out->text, bytes + at, end - at);
		for (at = end + 1; at < length && bytes[at] == ' ';)
			at++;
	}
}

static void
put_data_from(struct messages *out, const struct yang_data *data, size_t start)
{
	struct writer written = { 0 };

	yang_write_part(&out->writing, data->schema->module->ctx, data->parent, data->schema,
			&written);
	if (written.failed)
		out->text.failed = true;
	else
		message_put_written(out, written.bytes + start, written.length - start);
	wr_free(&written);
}

void
message_put_data(struct messages *out, const struct yang_data *data)
{
	put_data_from(out, data, 0);
}

static void
begin(struct messages *out)
{
	uint64_t now = clock_wall_ms();
	time_t seconds = (time_t)(now / 1000);
	struct tm utc;
	char time[32];

	strftime(time, sizeof(time), "%Y-%m-%dT%H:%M:%S", gmtime_r(&seconds, &utc));
	message_put_either(out, "data: {\"ietf-restconf:notification\": {\"eventTime\": \"",
			   "data: <notification "
			   "xmlns=\"urn:ietf:params:xml:ns:netconf:notification:1.0\"><eventTime>");
	wr_printf(&out->text, "%s.%03u+00:00", time, (unsigned)(now % 1000));
	message_put_either(out, "\",", "</eventTime>");
	out->count++;
}

struct yang_data *
notification_new(struct yang_builder *builder, const char *name)
{
	char path[128];

	snprintf(path, sizeof(path), "/%s", name);
	return yang_add_schema(builder, yang_new(builder, NULL),
			       lys_find_path(builder->context, NULL, path, false));
}

/* In JSON, the notification's document has the time as its first member. */
void
message_put(struct messages *out, const struct yang_data *notification)
{
	begin(out);
	put_data_from(out, notification, is_json(out) ? strlen("{") : 0);
	message_put_either(out, "}\n\n", "</notification>\n\n");
}

void
message_begin_push(struct messages *out, const char *name, uint32_t id)
{
	begin(out);
	if (is_json(out))
		wr_printf(&out->text, "\"ietf-yang-push:%s\": {\"id\": %" PRIu32 ",", name, id);
	else
		wr_printf(&out->text,
			  "<%s xmlns=\"urn:ietf:params:xml:ns:yang:ietf-yang-push\"><id>%" PRIu32
			  "</id>",
			  name, id);
}

void
message_end_push(struct messages *out, const char *name, bool is_incomplete)
{
	if (is_incomplete)
		message_put_either(out, ",\"incomplete-update\": [null]", "<incomplete-update/>");
	if (is_json(out))
		wr_printf(&out->text, "}}}\n\n");
	else
		wr_printf(&out->text, "</%s></notification>\n\n", name);
}
