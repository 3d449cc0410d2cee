#include "pced/api/exchange.h"

#include <event2/buffer.h>
#include <string.h>

#include "pced/api/guard/audit.h"
#include "pced/api/media.h"
#include "pced/daemon.h"
#include "yang/write.h"

/* Clients limit the number of headers. */
#define MOST_WARNINGS 40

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

static struct evhttp_request *
end_with(struct exchange *exchange, int status)
{
	struct evhttp_request *request = exchange->request;

	if (exchange->audit)
		audit_end(exchange, status);
	if (request)
		evhttp_connection_set_closecb(evhttp_request_get_connection(request), NULL, NULL);
	list_remove(&exchange->entry);
	evhttp_clear_headers(&exchange->query);
	arena_free(&exchange->builder.arena);
	free(exchange);
	return request;
}

struct evhttp_request *
exchange_end(struct exchange *exchange)
{
	return end_with(exchange, 0);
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
exchange_write_origin(const struct exchange *exchange, struct writer *out)
{
	static const char allowed[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_:[]";
	const struct daemon *daemon = exchange->daemon;
	const char *host = exchange_header(exchange, "Host");

	wr_printf(out, "%s://", daemon->options->http_tls ? "https" : "http");
	if (host && *host && !host[strspn(host, allowed)])
		wr_printf(out, "%s", host);
	else
		wr_printf(out, "%s", endpoint_text(&daemon->http.endpoint).s);
}

void
exchange_reply(struct exchange *exchange, int status)
{
	struct evhttp_request *request = end_with(exchange, status);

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
exchange_warn(struct exchange *exchange, const struct warnings *warnings)
{
	for (size_t i = 0; i < MIN(warnings->lines.count, MOST_WARNINGS); i++)
		exchange_set_header(exchange, "Pced-Warning", warnings->lines.items[i]);
}

void
exchange_reply_tree(struct exchange *exchange, int status, struct yang_data *tree)
{
	struct yang_report report = { 0 };
	struct yang_writing writing = { .encoding = exchange->encoding, .report = &report };
	struct writer body = { .failed = exchange->builder.failed };

	if (!body.failed)
		yang_write_part(&writing, exchange->builder.context,
				&(struct yang_data){ .first_child = tree }, tree->schema, &body);
	yang_report_free(&report);
	exchange_reply_with(exchange, status, NULL, &body);
}

void
exchange_reply_data(struct exchange *exchange, const struct yang_data *object,
		    const struct lysc_node *member)
{
	struct yang_report report = { 0 };
	struct yang_writing writing = { .encoding = exchange->encoding,
					.report = &report,
					.is_draft_29 = exchange->daemon->options->writes_draft_29 };
	struct writer body = { 0 };

	if (exchange->builder.failed) {
		exchange_fail(exchange, API_FAILED, "%s", exchange->builder.error.text);
		return;
	}
	yang_write_part(&writing, exchange->builder.context, object, member, &body);
	yang_report_free(&report);
	exchange_reply_with(exchange, STATUS_OK, NULL, &body);
}
