#include "pced/api/read/stream.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>

#include "base/clock.h"
#include "pced/api/envelope.h"
#include "pced/api/media.h"
#include "pced/daemon.h"
#include "yang/write.h"

#define SLICE_BYTES 65536
#define SLICE_MS 2

struct stream {
	struct exchange *exchange;
	struct stream_plan plan;
	struct yang_report report;
	struct yang_writing writing; /* with a gap for each list */
	void **cursors;              /* likewise */
	struct writer frame;         /* the reply without the lists' entries */
	size_t frame_sent;
	size_t current;  /* the list being sent; past the last when there is none */
	uint64_t passed; /* how many of its items have gone by */
	struct yang_builder builder;
	struct event *turn;
};

static struct exchange *
destroy(struct stream *stream)
{
	struct exchange *exchange = stream->exchange;

	for (size_t i = 0; stream->cursors && i < stream->plan.lists.count; i++) {
		const struct api_resource *resource = stream->plan.lists.items[i]->resource;

		if (stream->cursors[i] && resource && resource->walk.end)
			resource->walk.end(stream->cursors[i]);
	}
	vec_free(&stream->plan.lists);
	yang_report_free(&stream->report);
	wr_free(&stream->frame);
	arena_free(&stream->builder.arena);
	event_destroy(stream->turn);
	free(stream);
	return exchange;
}

static void
abandon(void *stream)
{
	exchange_end(destroy(stream));
}

/* The status has gone out, so only a cut can tell the client that the reply is not whole. */
static void
cut(struct stream *stream, const char *why)
{
	log_error("a reply was cut short: %s", why);
	evhttp_connection_free(evhttp_request_get_connection(exchange_end(destroy(stream))));
}

/* Sends the frame up to the next gap, or to its end. */
static void
advance(struct stream *stream, struct writer *out)
{
	size_t count = stream->writing.gap_count, end = stream->frame.length;

	stream->current = count;
	stream->passed = 0;
	for (size_t i = 0; i < count; i++) {
		struct yang_gap *gap = &stream->writing.gaps[i];

		if (gap->offset <= end) {
			stream->current = i;
			end = gap->offset;
		}
	}
	if (stream->current < count)
		stream->writing.gaps[stream->current].offset = SIZE_MAX;
	wr_bytes(out, stream->frame.bytes + stream->frame_sent, end - stream->frame_sent);
	stream->frame_sent = end;
}

/* The offset counts entries of the reply, and only by content can an item fail to be one. */
static void
write_item(struct stream *stream, const void *item, struct writer *out)
{
	const struct stream_plan *plan = &stream->plan;
	struct yang_data *entry;

	if (plan->selection.content != CONTENT_NONCONFIG && stream->passed < plan->offset) {
		stream->passed++;
		return;
	}
	entry = source_describe(plan->lists.items[stream->current], stream->exchange->daemon,
				plan->selection.defaults, item, &stream->builder);
	if (!stream->builder.failed && selection_apply(&plan->selection, entry) &&
	    stream->passed++ >= plan->offset)
		yang_write_into_gap(&stream->writing, entry, &stream->writing.gaps[stream->current],
				    out);
	arena_reset(&stream->builder.arena);
}

static void
step(struct stream *stream, struct writer *out)
{
	const struct data_source *list = stream->plan.lists.items[stream->current];
	const void *item = NULL;
	enum api_step result = stream->writing.gaps[stream->current].count >= stream->plan.limit
				       ? API_STEP_END
				       : source_next(list, stream->exchange->daemon,
						     stream->cursors[stream->current], &item);

	if (result == API_STEP_END)
		advance(stream, out);
	else if (result == API_STEP_FAILED)
		out->failed = true;
	else if (result == API_STEP_ITEM)
		write_item(stream, item, out);
}

static bool
is_done(const struct stream *stream)
{
	return stream->current == stream->writing.gap_count;
}

/*
 * Not at once: libevent is still at work on the connection.  Under TLS the call is deferred, and
 * may be about an earlier write.
 */
static void
on_drained(struct evhttp_connection *connection, void *argument)
{
	struct bufferevent *channel = evhttp_connection_get_bufferevent(connection);
	struct stream *stream = argument;

	if (!evbuffer_get_length(bufferevent_get_output(channel)))
		timer_set(stream->turn, 0);
}

static bool
send_slice(struct stream *stream, const struct writer *slice)
{
	struct evbuffer *chunk = evbuffer_new();
	bool ok = chunk && !slice->failed &&
		  (!slice->length || evbuffer_add(chunk, slice->bytes, slice->length) == 0);

	if (ok && slice->length)
		evhttp_send_reply_chunk_with_cb(stream->exchange->request, chunk, on_drained,
						stream);
	else if (ok)
		timer_set(stream->turn, 0);
	if (chunk)
		evbuffer_free(chunk);
	return ok;
}

static void
on_turn(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct stream *stream = argument;
	uint64_t deadline = clock_ms() + SLICE_MS;
	struct writer slice = { 0 };

	if (is_done(stream) && stream->frame_sent) {
		evhttp_send_reply_end(exchange_end(destroy(stream)));
		return;
	}
	if (is_done(stream))
		advance(stream, &slice);
	while (slice.length < SLICE_BYTES && !slice.failed && !stream->builder.failed &&
	       !is_done(stream)) {
		step(stream, &slice);
		if (clock_ms() >= deadline)
			break;
	}
	if (stream->builder.failed)
		cut(stream, stream->builder.error.text);
	else if (!send_slice(stream, &slice))
		cut(stream, "out of memory");
	wr_free(&slice);
}

static void
write_frame(struct stream *stream)
{
	const struct stream_plan *plan = &stream->plan;
	enum yang_encoding encoding = stream->writing.encoding;

	if (!plan->member)
		envelope_begin_datastore(&stream->frame, encoding);
	yang_write_part(&stream->writing, stream->builder.context, plan->object, plan->member,
			&stream->frame);
	if (!plan->member)
		envelope_end_datastore(&stream->frame, encoding);
}

static bool
prepare(struct stream *stream)
{
	struct exchange *exchange = stream->exchange;
	struct arena *arena = &exchange->builder.arena;
	size_t count = stream->current = stream->plan.lists.count;
	struct yang_gap *gaps = arena_alloc(arena, count, sizeof(*gaps));

	stream->writing =
		(struct yang_writing){ .encoding = exchange->encoding,
				       .gaps = gaps,
				       .gap_count = count,
				       .report = &stream->report,
				       .is_draft_29 = exchange->daemon->options->writes_draft_29 };
	stream->builder.context = exchange->builder.context;
	stream->cursors = arena_alloc(arena, count, sizeof(*stream->cursors));
	stream->turn = evtimer_new(exchange->daemon->loop, on_turn, stream);
	if (!gaps || !stream->cursors || !stream->turn)
		return false;
	for (size_t i = 0; i < count; i++) {
		const struct data_source *list = stream->plan.lists.items[i];

		gaps[i].list = list->schema;
		stream->cursors[i] = source_new_cursor(list, arena);
		if (!stream->cursors[i])
			return false;
	}
	write_frame(stream);
	return !stream->frame.failed;
}

static bool
begin_walks(struct stream *stream, struct error *error)
{
	for (size_t i = 0; i < stream->plan.lists.count; i++) {
		const struct api_resource *resource = stream->plan.lists.items[i]->resource;

		if (resource && resource->walk.begin &&
		    !resource->walk.begin(stream->exchange, stream->cursors[i], error))
			return false;
	}
	return true;
}

static void
begin_sending(struct stream *stream)
{
	struct exchange *exchange = stream->exchange;
	struct evhttp_connection *connection = evhttp_request_get_connection(exchange->request);

	exchange->abandon = abandon;
	exchange->argument = stream;
	evhttp_send_reply_start(exchange->request, STATUS_OK, NULL);
	/* A client that only listens must not time out.  libevent reads again afterwards. */
	bufferevent_disable(evhttp_connection_get_bufferevent(connection), EV_READ);
	timer_set(stream->turn, 0);
}

void
stream_start(struct exchange *exchange, struct stream_plan *plan)
{
	struct stream *stream = calloc(1, sizeof(*stream));
	struct error error;

	if (!stream) {
		vec_free(&plan->lists);
		exchange_no_memory(exchange);
		return;
	}
	stream->exchange = exchange;
	stream->plan = *plan;
	if (!prepare(stream)) {
		exchange_no_memory(destroy(stream));
	} else if (!begin_walks(stream, &error)) {
		exchange_fail(destroy(stream), API_INVALID, "%s", error.text);
	} else {
		exchange_set_header(exchange, "Content-Type", media_type_of(exchange->encoding));
		if (exchange->method == EVHTTP_REQ_HEAD)
			exchange_reply(destroy(stream), STATUS_OK);
		else
			begin_sending(stream);
	}
}
