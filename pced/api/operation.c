/* Invokes an RPC or an action (RFC 8040 section 3.6). */
#include <string.h>

#include "pced/api/body.h"
#include "pced/api/events/api.h"
#include "pced/api/query.h"
#include "pced/api/restconf.h"
#include "yang/rules/rules.h"

struct call {
	struct exchange *exchange;
	const struct api_operation *operation;
};

static const struct api_operation *
operation_of(const struct exchange *exchange, const struct lysc_node *schema)
{
	const struct api_operation *const *each = api_operations;

	while (*each && api_schema(exchange, (*each)->path) != schema)
		each++;
	return *each;
}

static bool
take_input(void *argument, struct yang_data *document, struct yang_report *report)
{
	const struct call *call = argument;
	const struct yang_data *input = document->first_child;
	const struct lysc_node_action *schema =
		(const struct lysc_node_action *)api_schema(call->exchange, call->operation->path);
	struct warnings warnings = { 0 };

	if (!input &&
	    !yang_check_structure(&(struct yang_data){ .schema = &schema->input.node }, report)) {
		report->culprit = NULL;
		return false;
	}
	if (input &&
	    !(yang_check_structure(input, report) && yang_check_conditions(input, NULL, report)))
		return false;
	yang_report_warnings(report, "body", &warnings);
	exchange_warn(call->exchange, &warnings);
	warnings_free(&warnings);
	call->operation->run(call->exchange, input);
	return true;
}

static void
invoke(struct call call, const struct lysc_node *schema, struct yang_data *parent)
{
	const struct lysc_node *input = &((const struct lysc_node_action *)schema)->input.node;
	const struct body_reading reading = {
		.tops = &input,
		.top_count = 1,
		.parent = parent,
		.take = take_input,
		.argument = &call,
		.raw_members = events_raw_members(call.operation),
	};
	struct yang_report report = { 0 };
	struct body body = { 0 };

	if (body_open(&body, call.exchange, INPUT_BODY_LIMIT)) {
		if (!body.bytes && !take_input(&call, &(struct yang_data){ 0 }, &report))
			exchange_refuse(call.exchange, &report);
		else if (body.bytes && !body_read(&body, &reading))
			exchange_send_refusal(call.exchange, &body.refusal);
	}
	yang_report_free(&report);
	body_free(&body);
}

static bool
check_request(struct exchange *exchange)
{
	return restconf_check_method(exchange, EVHTTP_REQ_POST) &&
	       query_check(exchange, NULL, NULL);
}

void
restconf_serve_rpc(struct exchange *exchange, const char *encoded)
{
	size_t length;
	char *path = evhttp_uridecode(encoded, false, &length);
	const struct api_operation *const *each = api_operations;
	const struct lysc_node *schema;

	while (path && *each && (strlen(path) != length || strcmp((*each)->path, path) != 0))
		each++;
	schema = path && *each ? api_schema(exchange, path) : NULL;
	if (!path)
		exchange_no_memory(exchange);
	else if (!schema || schema->nodetype != LYS_RPC)
		exchange_fail(exchange, API_NOT_FOUND,
			      "no such operation; GET /restconf/operations lists them");
	else if (check_request(exchange))
		invoke((struct call){ exchange, *each }, schema, NULL);
	free(path);
}

void
restconf_serve_action(struct exchange *exchange, const struct target *target)
{
	const struct api_operation *operation = operation_of(exchange, target->schema);
	struct yang_data *parent = target_sketch(target->parent, &exchange->builder);

	for (const struct target *step = target; step; step = step->parent) {
		if (!exchange->keys)
			exchange->keys = step->keys;
		if (step->keys)
			exchange->outer_keys = step->keys;
	}
	/* RFC 8527 section 3.1 */
	if (exchange->datastore != API_UNIFIED && exchange->datastore != API_OPERATIONAL)
		exchange_fail(exchange, API_NOT_FOUND,
			      "actions are in /restconf/data and in the operational datastore");
	else if (!operation)
		exchange_fail(exchange, API_UNSUPPORTED, "pced does not have the action \"%s\"",
			      target->schema->name);
	else if (!parent)
		exchange_no_memory(exchange);
	else if (check_request(exchange) && restconf_check_exists(exchange, target->parent))
		invoke((struct call){ exchange, operation }, target->schema, parent);
}
