/* What all writing methods share: their parameters, preconditions and replies. */
#include "pced/api/write/write.h"

#include "pced/api/query.h"
#include "pced/api/restconf.h"
#include "pced/daemon.h"
#include "pced/forecast/forecast.h"

static bool
check_preconditions(struct write *write, struct yang_report *report)
{
	const struct datastore_view *view = edit_candidate(write->edit);
	const struct target *target = write->step.target;
	bool exists =
		!target->schema || lysc_is_np_cont(target->schema) || datastore_has(view, target);
	const char *why;

	/* RFC 8072 section 2.1 */
	if (!exists && write->body.is_yang_patch)
		return yang_refuse(report, YANG_FAULT_ABSENT,
				   target_sketch(target, &write->builder), "it is not configured");
	why = preconditions_refuse_write(&write->preconditions, exists,
					 datastore_revision(view, target));
	return !why || yang_refuse(report, YANG_FAULT_STALE, target_sketch(target, &write->builder),
				   "%s", why);
}

static bool
build(struct edit_request *request, struct edit *edit, struct yang_report *report)
{
	struct write *write = CONTAINER_OF(request, struct write, request);

	write->edit = edit;
	if (!check_preconditions(write, report))
		return false;
	if (write->method == EVHTTP_REQ_DELETE)
		return edit_perform(edit, &write->step);
	write->is_refused = !(write->body.is_yang_patch ? patch_build(write) : plain_build(write));
	return !write->is_refused || yang_fail_here(report, NULL, "the body is refused");
}

static void
resume(void *datastore)
{
	datastore_resume(datastore);
}

static void
examine(struct edit_request *request, const struct datastore_view *candidate,
	const struct datastore_change *changes, size_t change_count)
{
	struct write *write = CONTAINER_OF(request, struct write, request);
	struct daemon *daemon = write->exchange->daemon;

	write->forecast =
		forecast_start(daemon, candidate, changes, change_count, resume, daemon->datastore);
	if (write->forecast)
		return;
	yang_run_out(&write->exchange->builder);
	datastore_resume(daemon->datastore);
}

static void
destroy(struct write *write)
{
	forecast_end(write->forecast);
	body_free(&write->body);
	wr_free(&write->location);
	arena_free(&write->builder.arena);
	free(write);
}

static void
reply_refused(const struct write *write, const struct yang_report *report)
{
	struct yang_refusal refusal = write->body.refusal;

	if (!write->is_refused)
		yang_report_refusal(report, NULL, &refusal);
	if (write->patch_id)
		patch_reply(write, &refusal);
	else
		exchange_send_refusal(write->exchange, &refusal);
}

static void
reply_done(struct write *write, const struct datastore_change *changes, size_t change_count)
{
	struct exchange *exchange = write->exchange;
	const struct datastore_view *running = datastore_running(exchange->daemon->datastore);
	const struct target *target = write->created ? write->created : write->step.target;

	if (write->method != EVHTTP_REQ_DELETE)
		preconditions_set_validators(exchange, datastore_revision(running, target));
	if (write->created)
		exchange_set_header(exchange, "Location", wr_text(&write->location));
	if (write->wants_report)
		preview_reply(write, changes, change_count);
	else if (write->patch_id)
		patch_reply(write, NULL);
	else
		exchange_reply(exchange, write->has_created ? STATUS_CREATED : STATUS_NO_CONTENT);
}

static void
finish(struct edit_request *request, const struct yang_report *report,
       const struct datastore_change *changes, size_t change_count)
{
	struct write *write = CONTAINER_OF(request, struct write, request);

	yang_report_warnings(report, NULL, &write->body.warnings);
	exchange_warn(write->exchange, &write->body.warnings);
	if (report->failed)
		reply_refused(write, report);
	else if (request->is_dry_run)
		preview_reply(write, changes, change_count);
	else
		reply_done(write, changes, change_count);
	destroy(write);
}

static bool
read_point(struct write *write)
{
	struct exchange *exchange = write->exchange;
	const char *path = exchange_parameter(exchange, "point");
	struct yang_report report = { 0 };

	if (path && !(write->step.point = target_parse(NULL, path, &exchange->builder, &report)))
		exchange_fail(exchange, API_INVALID, "point: %s", report.cause.text);
	yang_report_free(&report);
	return !path || write->step.point;
}

/* RFC 8040 sections 4.8.5 and 4.8.6 */
static bool
read_parameters(struct write *write)
{
	static const char *const always[] = { "dry-run", "report", NULL };
	static const char *const placing[] = { "insert", "point", NULL };
	static const char *const switches[] = { "false", "true", NULL };
	static const char *const places[] = { "before", "after", "first", "last", NULL };
	struct exchange *exchange = write->exchange;
	bool may_place = exchange->method & (EVHTTP_REQ_POST | EVHTTP_REQ_PUT);
	unsigned is_dry_run = false, wants_report = false, place = 0;

	if (!query_check(exchange, always, may_place ? placing : NULL) ||
	    !query_choose(exchange, "dry-run", switches, &is_dry_run) ||
	    !query_choose(exchange, "report", switches, &wants_report) ||
	    !query_choose(exchange, "insert", places, &place))
		return false;
	write->request.is_dry_run = is_dry_run;
	write->wants_report = wants_report;
	write->request.wants_all_changes = is_dry_run || wants_report;
	if (exchange_parameter(exchange, "insert"))
		write->step.place = (enum edit_place)(EDIT_BEFORE + place);
	return read_point(write);
}

/* False after it has failed the exchange. */
static bool
prepare(struct write *write)
{
	struct exchange *exchange = write->exchange;
	bool needs_body = exchange->method != EVHTTP_REQ_DELETE;

	if (!read_parameters(write) || !body_open(&write->body, exchange, EDIT_BODY_LIMIT))
		return false;
	if (needs_body != (write->body.bytes != NULL))
		return exchange_fail(exchange, API_INVALID, "this method %s body",
				     needs_body ? "needs a" : "takes no");
	write->preconditions = preconditions_of(exchange);
	wr_printf(&write->location, "%s", restconf_root_of(exchange->datastore));
	return !exchange->builder.failed || exchange_no_memory(exchange);
}

static enum edit_operation
operation_of(enum evhttp_cmd_type method)
{
	switch (method) {
	case EVHTTP_REQ_POST:
		return EDIT_CREATE;
	case EVHTTP_REQ_PUT:
		return EDIT_REPLACE;
	case EVHTTP_REQ_PATCH:
		return EDIT_UPDATE;
	default:
		return EDIT_DELETE;
	}
}

void
restconf_write(struct exchange *exchange, const struct target *target)
{
	struct write *write = malloc(sizeof(*write));

	if (!write) {
		exchange_no_memory(exchange);
		return;
	}
	*write = (struct write){
		.request = { .build = build,
			     .examine = examine,
			     .finish = finish,
			     .reaches_mount =
				     datastore_reaches_mount(exchange->daemon->datastore, target) },
		.exchange = exchange,
		.datastore = exchange->daemon->datastore,
		.method = exchange->method,
		.step = { .operation = operation_of(exchange->method), .target = target },
		.builder.context = exchange->builder.context,
	};
	if (prepare(write))
		datastore_submit(exchange->daemon->datastore, &write->request);
	else
		destroy(write);
}
