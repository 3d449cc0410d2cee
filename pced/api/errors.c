#include "pced/api/errors.h"

#include "yang/schema.h"

static const struct error_kind protocol_kinds[] = {
	[API_INVALID] = { 400, "application", "invalid-value", NULL },
	[API_MALFORMED] = { 400, "rpc", "malformed-message", NULL },
	[API_UNKNOWN_MEMBER] = { 400, "application", "unknown-element", NULL },
	[API_MISSING_MEMBER] = { 400, "application", "missing-element", NULL },
	[API_UNAUTHORISED] = { 401, "protocol", "access-denied", NULL },
	[API_FORBIDDEN] = { 403, "protocol", "access-denied", NULL },
	[API_NOT_FOUND] = { 404, "application", "invalid-value", NULL },
	[API_WRONG_METHOD] = { 405, "protocol", "operation-not-supported", NULL },
	[API_NOT_ACCEPTABLE] = { 406, "protocol", "invalid-value", NULL },
	[API_EXISTS] = { 409, "application", "resource-denied", NULL },
	[API_IN_THE_WAY] = { 409, "application", "in-use", NULL },
	[API_STALE] = { 412, "protocol", "operation-failed", NULL },
	[API_TOO_BIG] = { 413, "protocol", "too-big", NULL },
	[API_WRONG_MEDIA] = { 415, "protocol", "invalid-value", NULL },
	[API_TOO_OFTEN] = { 429, "protocol", "resource-denied", NULL },
	[API_FAILED] = { 500, "application", "operation-failed", NULL },
	[API_UNSUPPORTED] = { 501, "application", "operation-not-supported", NULL },
	[API_UNAVAILABLE] = { 503, "application", "operation-failed", NULL },
};

/* The tags are those of RFC 7950 sections 8.3.1 and 15; for "exists", of RFC 8040 section 4.4.1. */
static const struct error_kind data_kinds[] = {
	[YANG_FAULT_VALUE] = { 400, "application", "invalid-value", NULL },
	[YANG_FAULT_SYNTAX] = { 400, "rpc", "malformed-message", NULL },
	[YANG_FAULT_UNKNOWN] = { 400, "application", "unknown-element", NULL },
	[YANG_FAULT_UNSUPPORTED] = { 400, "application", "invalid-value", "not-supported" },
	[YANG_FAULT_MISSING] = { 400, "application", "missing-element", NULL },
	[YANG_FAULT_NO_CASE] = { 409, "application", "data-missing", "missing-choice" },
	[YANG_FAULT_TWO_CASES] = { 400, "application", "bad-element", NULL },
	[YANG_FAULT_TOO_FEW] = { 412, "application", "operation-failed", "too-few-elements" },
	[YANG_FAULT_TOO_MANY] = { 412, "application", "operation-failed", "too-many-elements" },
	[YANG_FAULT_NOT_UNIQUE] = { 412, "application", "operation-failed", "data-not-unique" },
	[YANG_FAULT_MUST] = { 412, "application", "operation-failed", "must-violation" },
	[YANG_FAULT_DANGLING] = { 409, "application", "data-missing", "instance-required" },
	[YANG_FAULT_EXISTS] = { 409, "application", "resource-denied", NULL },
	[YANG_FAULT_ABSENT] = { 404, "application", "invalid-value", NULL },
	[YANG_FAULT_NO_POINT] = { 400, "application", "bad-attribute", "missing-instance" },
	[YANG_FAULT_IN_USE] = { 409, "application", "in-use", NULL },
	[YANG_FAULT_STALE] = { 412, "protocol", "operation-failed", NULL },
	[YANG_FAULT_TOO_BIG] = { 413, "application", "too-big", NULL },
	[YANG_FAULT_RESOURCE] = { 500, "application", "operation-failed", NULL },
};

static void
add_error(struct yang_builder *b, struct yang_data *errors, const struct error_kind *kind,
	  const char *path, const char *message)
{
	struct yang_data *error = yang_add(b, errors, "error");

	yang_put(b, error, "error-type", kind->type);
	yang_put(b, error, "error-tag", kind->tag);
	yang_put(b, error, "error-app-tag", kind->application_tag);
	yang_put(b, error, "error-path", *path ? path : NULL);
	yang_put(b, error, "error-message", message);
}

int
errors_add(struct exchange *exchange, struct yang_data *errors, const struct yang_refusal *refusal,
	   bool is_patch)
{
	struct error_kind kind = data_kinds[refusal->fault];

	/* RFC 8072 section 3 */
	if (is_patch && refusal->fault == YANG_FAULT_EXISTS)
		kind.tag = "data-exists";
	if (is_patch && refusal->fault == YANG_FAULT_ABSENT)
		kind.tag = "data-missing";
	add_error(&exchange->builder, errors, &kind, refusal->path, refusal->error.text);
	return kind.status;
}

/* What the builder failed at is given up, so that the failure can be told. */
static struct yang_data *
new_errors(struct exchange *exchange)
{
	struct yang_builder *b = &exchange->builder;

	b->failed = false;
	return yang_new(b, yang_schema_template(b->context, "ietf-restconf", "yang-errors"));
}

bool
exchange_send_refusal(struct exchange *exchange, const struct yang_refusal *refusal)
{
	struct yang_data *errors = new_errors(exchange);

	exchange_reply_tree(exchange, errors_add(exchange, errors, refusal, false), errors);
	return false;
}

bool
exchange_refuse(struct exchange *exchange, const struct yang_report *report)
{
	struct yang_refusal refusal;

	yang_report_refusal(report, NULL, &refusal);
	return exchange_send_refusal(exchange, &refusal);
}

bool
exchange_fail_as(struct exchange *exchange, const struct error_kind *kind, const char *message,
		 const struct writer *info)
{
	struct yang_builder *b = &exchange->builder;
	struct yang_data *errors = new_errors(exchange);

	add_error(b, errors, kind, "", message);
	if (info && !info->failed && !b->failed &&
	    !yang_keep(errors->first_child, info->bytes, info->length, &b->arena))
		yang_run_out(b);
	exchange_reply_tree(exchange, kind->status, errors);
	return false;
}

bool
exchange_fail(struct exchange *exchange, enum api_error error, const char *format, ...)
{
	char message[sizeof(struct error)];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	return exchange_fail_as(exchange, &protocol_kinds[error], message, NULL);
}

bool
exchange_no_memory(struct exchange *exchange)
{
	return exchange_fail(exchange, API_FAILED, "out of memory");
}
