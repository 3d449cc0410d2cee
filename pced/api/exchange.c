#include "pced/api/exchange.h"

#include <event2/buffer.h>
#include <string.h>

#include "pced/api/envelope.h"
#include "pced/api/media.h"
#include "pced/daemon.h"
#include "yang/write.h"

static void
on_close(UNUSED struct evhttp_connection *connection, void *argument)
{
	struct exchange *exchange = argument;

	/* libevent leaves an unanswered request to us, unless the whole server is being freed. */
	if (!evhttp_request_get_connection(exchange->request))
		evhttp_request_free(exchange->request);
	exchange->request = NULL;
	if (exchange->abandon)
		exchange->abandon(exchange->argument);
}

struct exchange *
exchange_new(struct daemon *daemon, struct evhttp_request *request)
{
	struct exchange *exchange = calloc(1, sizeof(*exchange));

	if (!exchange) {
		evhttp_send_error(request, HTTP_INTERNAL, NULL);
		return NULL;
	}
	exchange->daemon = daemon;
	exchange->request = request;
	exchange->method = evhttp_request_get_command(request);
	exchange->query.tqh_last = &exchange->query.tqh_first;
	exchange->builder.context = daemon->schema;
	list_append(&daemon->http.exchanges, &exchange->entry);
	evhttp_connection_set_closecb(evhttp_request_get_connection(request), on_close, exchange);
	/* RFC 8040 section 5.5 */
	exchange_set_header(exchange, "Cache-Control", "no-cache");
	return exchange;
}

struct evhttp_request *
exchange_end(struct exchange *exchange)
{
	struct evhttp_request *request = exchange->request;

	if (request)
		evhttp_connection_set_closecb(evhttp_request_get_connection(request), NULL, NULL);
	list_remove(&exchange->entry);
	evhttp_clear_headers(&exchange->query);
	arena_free(&exchange->builder.arena);
	free(exchange);
	return request;
}

const char *
exchange_header(const struct exchange *exchange, const char *name)
{
	if (!exchange->request)
		return NULL;
	return evhttp_find_header(evhttp_request_get_input_headers(exchange->request), name);
}

const char *
exchange_parameter(const struct exchange *exchange, const char *name)
{
	return evhttp_find_header(&exchange->query, name);
}

void
exchange_set_header(struct exchange *exchange, const char *name, const char *value)
{
	if (exchange->request)
		evhttp_add_header(evhttp_request_get_output_headers(exchange->request), name,
				  value);
}

void
exchange_reply(struct exchange *exchange, int status)
{
	struct evhttp_request *request = exchange_end(exchange);

	if (request)
		evhttp_send_reply(request, status, NULL, NULL);
}

static bool
attach(struct exchange *exchange, const struct writer *body)
{
	if (!exchange->request || exchange->method == EVHTTP_REQ_HEAD)
		return !body->failed;
	return !body->failed && evbuffer_add(evhttp_request_get_output_buffer(exchange->request),
					     body->bytes, body->length) == 0;
}

void
exchange_reply_with(struct exchange *exchange, int status, const char *media_type,
		    struct writer *body)
{
	if (attach(exchange, body))
		exchange_set_header(exchange, "Content-Type",
				    media_type ? media_type : media_type_of(exchange->encoding));
	else
		status = HTTP_INTERNAL;
	wr_free(body);
	exchange_reply(exchange, status);
}

void
exchange_reply_data(struct exchange *exchange, const struct yang_data *object,
		    const struct lysc_node *member)
{
	struct yang_report report = { 0 };
	struct yang_writing writing = { .encoding = exchange->encoding, .report = &report };
	struct writer body = { 0 };

	if (exchange->builder.failed) {
		exchange_fail(exchange, API_FAILED, "%s", exchange->builder.error.text);
		return;
	}
	yang_write_part(&writing, exchange->builder.context, object, member, &body);
	yang_report_free(&report);
	exchange_reply_with(exchange, STATUS_OK, NULL, &body);
}

static const struct error_kind {
	int status;
	const char *type, *tag;
} error_kinds[] = {
	[API_INVALID] = { 400, "application", "invalid-value" },
	[API_MALFORMED] = { 400, "rpc", "malformed-message" },
	[API_UNKNOWN_MEMBER] = { 400, "application", "unknown-element" },
	[API_MISSING_MEMBER] = { 400, "application", "missing-element" },
	[API_UNAUTHORISED] = { 401, "protocol", "access-denied" },
	[API_NOT_FOUND] = { 404, "application", "invalid-value" },
	[API_WRONG_METHOD] = { 405, "protocol", "operation-not-supported" },
	[API_NOT_ACCEPTABLE] = { 406, "protocol", "invalid-value" },
	[API_EXISTS] = { 409, "application", "resource-denied" }, /* section 4.4.1 */
	[API_IN_THE_WAY] = { 409, "application", "in-use" },
	[API_TOO_BIG] = { 413, "protocol", "too-big" },
	[API_WRONG_MEDIA] = { 415, "protocol", "invalid-value" },
	[API_FAILED] = { 500, "application", "operation-failed" },
	[API_UNAVAILABLE] = { 503, "application", "operation-failed" },
};

bool
exchange_fail(struct exchange *exchange, enum api_error error, const char *format, ...)
{
	const struct error_kind *kind = &error_kinds[error];
	struct envelope body = { .encoding = exchange->encoding };
	char message[sizeof(struct error)];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	yang_clean_text(message);
	envelope_open(&body, "errors");
	envelope_open_only_entry(&body, "error");
	envelope_put(&body, "error-type", kind->type);
	envelope_put(&body, "error-tag", kind->tag);
	envelope_put(&body, "error-message", message);
	exchange_reply_with(exchange, kind->status, NULL, envelope_finish(&body));
	return false;
}

bool
exchange_no_memory(struct exchange *exchange)
{
	return exchange_fail(exchange, API_FAILED, "out of memory");
}
