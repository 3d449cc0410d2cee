/* Routes a request, and serves the resources above the data. */
#include "pced/api/restconf.h"

#include <string.h>

#include "pced/api/envelope.h"
#include "pced/api/events/api.h"
#include "pced/api/media.h"
#include "pced/api/query.h"
#include "pced/api/read/selection.h"
#include "pced/daemon.h"
#include "pced/datastore/edit.h"
#include "yang/schema.h"

#define LIBRARY_VERSION "2019-01-04"

/* RFC 8527 section 3.1 */
static const char *const roots[] = {
	[API_UNIFIED] = RESTCONF_ROOT "/data",
	[API_RUNNING] = RESTCONF_ROOT "/ds/ietf-datastores:running",
	[API_INTENDED] = RESTCONF_ROOT "/ds/ietf-datastores:intended",
	[API_OPERATIONAL] = RESTCONF_ROOT "/ds/ietf-datastores:operational",
};

const char *
restconf_root_of(enum api_datastore datastore)
{
	return roots[datastore];
}

bool
restconf_check_method(struct exchange *exchange, unsigned allowed)
{
	static const struct {
		unsigned method;
		const char *name;
	} methods[] = {
		{ EVHTTP_REQ_GET, "GET" },     { EVHTTP_REQ_HEAD, "HEAD" },
		{ EVHTTP_REQ_POST, "POST" },   { EVHTTP_REQ_PUT, "PUT" },
		{ EVHTTP_REQ_PATCH, "PATCH" }, { EVHTTP_REQ_DELETE, "DELETE" },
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
	if (allowed & EVHTTP_REQ_PATCH)
		exchange_set_header(exchange, "Accept-Patch", MEDIA_PATCH_TYPES);
	exchange_reply(exchange, STATUS_OK);
	return false;
}

/* Section 3.3.  `member` is NULL for all of it. */
static void
serve_root(struct exchange *exchange, const char *member)
{
	static const char *const parameters[] = { "depth", "fields", NULL };
	struct yang_builder *b = &exchange->builder;
	const struct lysc_node *schema =
		yang_schema_template(b->context, "ietf-restconf", "yang-api");
	struct selection selection;
	struct yang_data *root;

	if (!restconf_check_method(exchange, READING_METHODS) ||
	    !query_check(exchange, member ? NULL : parameters, NULL) ||
	    !selection_read(&selection, exchange, schema))
		return;
	root = yang_new(b, schema);
	yang_add(b, root, "data");
	yang_add(b, root, "operations");
	yang_put(b, root, "yang-library-version", LIBRARY_VERSION);
	if (root)
		selection_apply(&selection, root);
	if (member)
		exchange_reply_data(exchange, root,
				    yang_schema_child(b->context, schema, member, strlen(member)));
	else
		exchange_reply_tree(exchange, STATUS_OK, root);
}

static void
list_operations(struct exchange *exchange)
{
	struct envelope body = { .encoding = exchange->encoding };

	if (!restconf_check_method(exchange, READING_METHODS) || !query_check(exchange, NULL, NULL))
		return;
	envelope_begin_operations(&body);
	for (const struct api_operation *const *each = api_operations; *each; each++) {
		const struct lysc_node *schema = api_schema(exchange, (*each)->path);

		if (schema && schema->nodetype == LYS_RPC)
			envelope_put_operation(&body, schema);
	}
	exchange_reply_with(exchange, STATUS_OK, NULL, envelope_end_operations(&body));
}

static unsigned
methods_of(const struct exchange *exchange, const struct target *target)
{
	const struct lysc_node *schema = target->schema;
	unsigned methods = READING_METHODS;

	if ((exchange->datastore != API_UNIFIED && exchange->datastore != API_RUNNING) ||
	    target_is_whole_list(target) || !datastore_covers(exchange->daemon->datastore, target))
		return methods;
	methods |= EVHTTP_REQ_PUT | EVHTTP_REQ_PATCH;
	if (schema)
		methods |= EVHTTP_REQ_DELETE;
	if (!schema || yang_schema_next_child(schema, NULL))
		methods |= EVHTTP_REQ_POST;
	return methods;
}

static void
serve_target(struct exchange *exchange, const struct target *target)
{
	if (target->schema && target->schema->nodetype == LYS_ACTION)
		restconf_serve_action(exchange, target);
	else if (exchange->method & READING_METHODS)
		restconf_get(exchange, target);
	else if (restconf_check_method(exchange, methods_of(exchange, target)))
		restconf_write(exchange, target);
}

static void
serve_data(struct exchange *exchange, const char *path)
{
	struct yang_report report = { 0 };
	const struct target *target = target_parse(NULL, path, &exchange->builder, &report);
	struct warnings warnings = { 0 };

	yang_report_warnings(&report, NULL, &warnings);
	exchange_warn(exchange, &warnings);
	if (target)
		serve_target(exchange, target);
	else
		exchange_refuse(exchange, &report);
	warnings_free(&warnings);
	yang_report_free(&report);
}

/* What follows the segments of `prefix`, or NULL.  Many clients escape a colon. */
static const char *
below(const char *path, const char *prefix)
{
	for (; *prefix; prefix++) {
		if (*prefix == ':' && strncasecmp(path, "%3A", 3) == 0)
			path += 3;
		else if (*path++ != *prefix)
			return NULL;
	}
	return !*path || *path == '/' ? path : NULL;
}

static bool
is_itself(const char *rest)
{
	return rest && (!*rest || strcmp(rest, "/") == 0);
}

static void
route(struct exchange *exchange, const char *path)
{
	const char *rest;

	for (size_t i = 0; i < COUNT_OF(roots); i++) {
		if ((rest = below(path, roots[i] + strlen(RESTCONF_ROOT)))) {
			exchange->datastore = (enum api_datastore)i;
			serve_data(exchange, rest);
			return;
		}
	}
	if (is_itself(path))
		serve_root(exchange, NULL);
	else if (is_itself(below(path, "/yang-library-version")))
		serve_root(exchange, "yang-library-version");
	else if (is_itself(rest = below(path, "/operations")))
		list_operations(exchange);
	else if (rest)
		restconf_serve_rpc(exchange, rest);
	else
		exchange_fail(
			exchange, API_NOT_FOUND,
			"below /restconf are data and operations, and ds/ietf-datastores:running, "
			":intended and :operational");
}

void
restconf_serve(struct exchange *exchange, const char *path)
{
	const char *file = below(path, SCHEMA_FOLDER), *rest;

	if (!query_read(exchange))
		return;
	if (file)
		restconf_get_module(exchange, file + (*file == '/'));
	else if ((rest = below(path, STREAMS_FOLDER)))
		events_serve_stream(exchange, rest);
	else if ((rest = below(path, SUBSCRIPTIONS_FOLDER)))
		events_serve_subscription(exchange, rest);
	else if (!media_negotiate(exchange_header(exchange, "Accept"), &exchange->encoding))
		exchange_fail(exchange, API_NOT_ACCEPTABLE, "accept " MEDIA_TYPES);
	else
		route(exchange, path);
}
