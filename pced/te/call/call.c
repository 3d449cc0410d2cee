#include "pced/te/call/call.h"

#include "pced/api/resource.h"
#include "pced/daemon.h"
#include "pced/te/call/operation.h"

void
call_release(struct call *call)
{
	if (--call->references)
		return;
	vec_each(item, &call->items)
		te_kept_path_free((*item)->kept);
	vec_free(&call->items);
	vec_free(&call->bonds);
	table_free(&call->items_by_id);
	arena_free(&call->arena);
	free(call);
}

void
call_reply_if_complete(struct call *call)
{
	struct exchange *exchange = call->exchange;

	if (!list_is_empty(&call->batches))
		return;
	call->exchange = NULL;
	exchange->abandon = NULL;
	api_reply_output(exchange, call->output);
}

static struct batch *
pop_batch(struct call *call)
{
	struct list *entry = list_pop(&call->batches);

	return entry ? CONTAINER_OF(entry, struct batch, entry) : NULL;
}

static void
abandon(void *argument)
{
	struct call *call = argument;

	call->references++;
	for (struct batch *batch; (batch = pop_batch(call));)
		queue_cancel(&call->daemon->queue, &batch->job);
	call_reply_if_complete(call);
	call_release(call);
}

static void
read_call(struct call *call, struct te_reader *reader, const struct yang_data *info)
{
	if (!yang_find(info, CALL_MODULE "path-request")) {
		te_refuse(reader, TE_INVALID, info,
			  "the input has no \"" CALL_MODULE "path-request\"");
		return;
	}
	call_list_items(call, reader, info);
	if (reader->fault && reader->fault != TE_UNDEFINED)
		return;
	call_translate(call, reader);
	call_read_sets(call, reader, info);
	vec_each(item, &call->items)
		if (!(*item)->is_stored)
			response_prepare(call, reader, *item);
	if (!reader->fault)
		call_make_batches(call, reader);
}

static enum path_failure
obstacle_to(const struct call *call, const struct item *item, struct error *why)
{
	const struct path_request *request = &item->path.request;
	bool has_source = te_end_is_given(&request->source);

	if (call->daemon->te_globals.is_disabled) {
		error_set(why, "TE is off; set te/enable to true");
		return PATH_PCE_UNAVAILABLE;
	}
	if (has_source && te_end_is_given(&request->destination))
		return PATH_OK;
	error_set(why, "request %u has no %s, and no hop to include that could stand for one",
		  item->id, has_source ? "destination" : "source");
	return has_source ? PATH_DESTINATION_UNKNOWN : PATH_SOURCE_UNKNOWN;
}

/* Answers at once if the batch needs no search. */
static void
start(struct call *call, struct batch *batch)
{
	enum path_failure failure = PATH_OK;
	struct error why;

	for (size_t i = 0; !failure && i < batch->items.count; i++)
		failure = obstacle_to(call, batch->items.items[i], &why);
	if (!failure) {
		call_batch_start(batch);
		return;
	}
	vec_each(item, &batch->items)
		if (!(*item)->is_stored)
			response_fail(call, *item, failure, why.text);
	call_batch_free(batch);
}

static void
refuse(struct call *call, const struct te_reader *reader)
{
	struct yang_report report = { 0 };

	for (struct batch *batch; (batch = pop_batch(call));)
		call_batch_free(batch);
	te_reader_report(reader, &report);
	exchange_refuse(call->exchange, &report);
	yang_report_free(&report);
}

/* A kept path shows among the tunnels, and decides the route of one that takes its name. */
static bool
check_role(struct exchange *exchange, const struct yang_data *input)
{
	const struct yang_data *request =
		yang_find(input, "path-compute-info/" CALL_MODULE "path-request");

	while (request && !yang_find(request, "requested-state"))
		request = yang_next_entry(request);
	return !request || exchange->may_write ||
	       exchange_fail(exchange, API_FORBIDDEN,
			     "the user %s is read-only; requested-state needs the role read-write",
			     exchange->user);
}

static void
compute_paths(struct exchange *exchange, const struct yang_data *input)
{
	struct te_reader reader = { 0 };
	struct call *call;

	if (!check_role(exchange, input))
		return;
	call = calloc(1, sizeof(*call));
	if (!call) {
		exchange_no_memory(exchange);
		return;
	}
	reader.arena = &call->arena;
	call->daemon = exchange->daemon;
	call->exchange = exchange;
	call->output = api_output(exchange, &te_path_compute_operation);
	call->serial = ++call->daemon->te_kept.calls;
	call->references = 1;
	lane_init(&call->lane);
	list_init(&call->batches);
	read_call(call, &reader, yang_find(input, "path-compute-info"));
	if (te_reader_finish(&reader, input)) {
		exchange->abandon = abandon;
		exchange->argument = call;
		list_each(entry, &call->batches)
			start(call, CONTAINER_OF(entry, struct batch, entry));
		call_reply_if_complete(call);
	} else {
		refuse(call, &reader);
	}
	call_release(call);
}

const struct api_operation te_path_compute_operation = { "/ietf-te:tunnels-path-compute",
							 compute_paths };
