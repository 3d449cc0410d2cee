/* The resources above the data, and the checks that all requests share. */
#include "pced/api/restconf.h"

#include <string.h>

#include "pced/api/envelope.h"
#include "pced/api/media.h"

#define LIBRARY_VERSION "2019-01-04"

bool
restconf_check_method(struct exchange *exchange, unsigned allowed)
{
	static const struct {
		unsigned method;
		const char *name;
	} methods[] = {
		{ EVHTTP_REQ_GET, "GET" },
		{ EVHTTP_REQ_HEAD, "HEAD" },
		{ EVHTTP_REQ_POST, "POST" },
		{ EVHTTP_REQ_DELETE, "DELETE" },
	};
	char names[80] = "OPTIONS";

	if (exchange->method & allowed)
		return true;
	for (size_t i = 0, length = strlen(names); i < COUNT_OF(methods); i++)
		if (methods[i].method & allowed)
			length += (size_t)snprintf(names + length, sizeof(names) - length, ", %s",
						   methods[i].name);
	exchange_set_header(exchange, "Allow", names);
	if (exchange->method != EVHTTP_REQ_OPTIONS)
		return exchange_fail(exchange, API_WRONG_METHOD, "this resource takes %s", names);
	exchange_reply(exchange, STATUS_OK);
	return false;
}

bool
restconf_check_no_query(struct exchange *exchange)
{
	return !exchange->query.tqh_first ||
	       exchange_fail(exchange, API_INVALID,
			     "the query parameter \"%s\" is not supported here",
			     exchange->query.tqh_first->key);
}

static void
write_root(UNUSED const struct exchange *exchange, struct envelope *body)
{
	envelope_open(body, "restconf");
	envelope_open(body, "data");
	envelope_close(body);
	envelope_open(body, "operations");
	envelope_close(body);
	envelope_put(body, "yang-library-version", LIBRARY_VERSION);
}

static void
write_library_version(UNUSED const struct exchange *exchange, struct envelope *body)
{
	envelope_put(body, "yang-library-version", LIBRARY_VERSION);
}

static void
write_operations(const struct exchange *exchange, struct envelope *body)
{
	envelope_open(body, "operations");
	for (const struct api_operation *const *each = api_operations; *each; each++)
		envelope_put_operation(body, api_schema(exchange, (*each)->path));
}

/* Returns whether the path is one of theirs. */
static bool
serve_template(struct exchange *exchange, const char *path)
{
	static const struct {
		const char *path;
		void (*write)(const struct exchange *exchange, struct envelope *body);
	} templates[] = {
		{ "", write_root },
		{ "/", write_root },
		{ "/yang-library-version", write_library_version },
		{ "/operations", write_operations },
	};
	struct envelope body = { .encoding = exchange->encoding };

	for (size_t i = 0; i < COUNT_OF(templates); i++) {
		if (strcmp(path, templates[i].path) != 0)
			continue;
		if (restconf_check_method(exchange, READING_METHODS) &&
		    restconf_check_no_query(exchange)) {
			templates[i].write(exchange, &body);
			exchange_reply_with(exchange, STATUS_OK, NULL, envelope_finish(&body));
		}
		return true;
	}
	return false;
}

static void
serve_operation(struct exchange *exchange, const char *encoded)
{
	size_t length;
	char *path = evhttp_uridecode(encoded, false, &length);
	const struct api_operation *const *each = api_operations;
	const struct lysc_node_action *rpc;

	while (path && *each && (strlen(path) != length || strcmp((*each)->path, path) != 0))
		each++;
	if (!path) {
		exchange_no_memory(exchange);
	} else if (!*each) {
		exchange_fail(exchange, API_NOT_FOUND,
			      "no such operation; GET /restconf/operations lists them");
	} else if (restconf_check_method(exchange, EVHTTP_REQ_POST) &&
		   restconf_check_no_query(exchange)) {
		rpc = (const struct lysc_node_action *)api_schema(exchange, (*each)->path);
		restconf_read_body(exchange, &rpc->input.node, (*each)->run);
	}
	free(path);
}

/* Section 4.8: a parameter may appear once. */
static bool
read_query(struct exchange *exchange)
{
	const char *query = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(exchange->request));

	if (query && evhttp_parse_query_str(query, &exchange->query) != 0)
		return exchange_fail(exchange, API_INVALID, "the query is not NAME=VALUE&...");
	for (const struct evkeyval *each = exchange->query.tqh_first; each;
	     each = each->next.tqe_next)
		if (exchange_parameter(exchange, each->key) != each->value)
			return exchange_fail(exchange, API_INVALID,
					     "the query parameter \"%s\" is repeated", each->key);
	return true;
}

/* What follows the segments of `prefix`, or NULL. */
static const char *
below(const char *path, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncmp(path, prefix, length) == 0 && (!path[length] || path[length] == '/')
		       ? path + length
		       : NULL;
}

static void
serve_data(struct exchange *exchange, const char *path)
{
	struct yang_report report = { 0 };
	const struct target *target = target_parse(NULL, path, &exchange->builder, &report);

	if (!target)
		exchange_refuse(exchange, &report);
	else if (restconf_check_method(exchange, READING_METHODS))
		restconf_get(exchange, target);
	yang_report_free(&report);
}

void
restconf_serve(struct exchange *exchange, const char *path)
{
	const char *data = below(path, "/data"), *operation = below(path, "/operations");

	if (!media_negotiate(exchange_header(exchange, "Accept"), &exchange->encoding)) {
		exchange_fail(exchange, API_NOT_ACCEPTABLE, "accept " MEDIA_TYPES);
		return;
	}
	if (!read_query(exchange) || serve_template(exchange, path))
		return;
	if (operation)
		serve_operation(exchange, operation);
	else if (!data)
		exchange_fail(exchange, API_NOT_FOUND, "below /restconf are data and operations");
	else
		serve_data(exchange, data);
}
