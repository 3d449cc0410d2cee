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

/* An object with long lists: the reply, or an entry of one of the reply's lists. */
struct level {
	struct yang_writing writing;      /* with a gap for each list */
	const struct data_source **lists; /* likewise */
	void **cursors;
	struct writer frame; /* the object without the lists' entries */
	size_t frame_sent;
	size_t current;  /* the list being sent; past the last when there is none */
	uint64_t passed; /* how many of its items have gone by */
	uint64_t offset, limit;
	struct arena arena;
};

struct stream {
	struct exchange *exchange;
	struct stream_plan plan;
	struct yang_report report;
	struct level outer, inner;
	struct yang_builder builder;
	struct event *turn;
};

void
stream_plan_free(struct stream_plan *plan)
{
	vec_free(&plan->lists);
	vec_free(&plan->inner_lists);
}

static void
close_level(struct level *level)
{
	for (size_t i = 0; i < level->writing.gap_count; i++) {
		const struct api_resource *resource = level->lists[i]->resource;

		if (resource && resource->walk.end)
			resource->walk.end(level->cursors[i]);
	}
	wr_free(&level->frame);
	arena_free(&level->arena);
	*level = (struct level){ 0 };
}

static bool
open_level(struct stream *stream, struct level *level, size_t most_lists)
{
	const struct exchange *exchange = stream->exchange;

	level->writing = (struct yang_writing){
		.encoding = exchange->encoding,
		.gaps = arena_alloc(&level->arena, most_lists, sizeof(struct yang_gap)),
		.report = &stream->report,
		.is_draft_29 = exchange->daemon->options->writes_draft_29,
	};
	level->lists = arena_alloc(&level->arena, most_lists, sizeof(void *));
	level->cursors = arena_alloc(&level->arena, most_lists, sizeof(void *));
	level->limit = UINT64_MAX;
	return level->writing.gaps && level->lists && level->cursors;
}

static bool
add_list(struct stream *stream, struct level *level, const struct data_source *list,
	 const void *outer)
{
	size_t i = level->writing.gap_count;

	level->lists[i] = list;
	level->writing.gaps[i].list = list->schema;
	level->cursors[i] = source_new_cursor(list, &level->arena);
	if (!level->cursors[i])
		return false;
	if (list->resource && list->resource->walk.enter)
		list->resource->walk.enter(stream->exchange->daemon, level->cursors[i], outer);
	level->current = ++level->writing.gap_count;
	return true;
}

static bool
is_done(const struct level *level)
{
	return level->current == level->writing.gap_count;
}

static struct exchange *
destroy(struct stream *stream)
{
	struct exchange *exchange = stream->exchange;

	close_level(&stream->inner);
	close_level(&stream->outer);
	stream_plan_free(&stream->plan);
	yang_report_free(&stream->report);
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
advance(struct level *level, struct writer *out)
{
	size_t count = level->writing.gap_count, end = level->frame.length;

	level->current = count;
	level->passed = 0;
	for (size_t i = 0; i < count; i++) {
		struct yang_gap *gap = &level->writing.gaps[i];

		if (gap->offset <= end) {
			level->current = i;
			end = gap->offset;
		}
	}
	if (level->current < count)
		level->writing.gaps[level->current].offset = SIZE_MAX;
	wr_bytes(out, level->frame.bytes + level->frame_sent, end - level->frame_sent);
	level->frame_sent = end;
}

static bool
has_inner_lists(const struct stream *stream, const struct data_source *list)
{
	vec_each(inner, &stream->plan.inner_lists)
		if ((*inner)->outer == list)
			return true;
	return false;
}

/* Writes the entry as the inner level's frame, and sends its beginning. */
static void
descend(struct stream *stream, const struct yang_data *entry, const void *item, struct writer *out)
{
	struct level *outer = &stream->outer, *inner = &stream->inner;
	bool ok;

	close_level(inner);
	ok = open_level(stream, inner, stream->plan.inner_lists.count);
	vec_each(list, &stream->plan.inner_lists)
		if (ok && (*list)->outer == outer->lists[outer->current] &&
		    !source_is_empty(*list, stream->exchange->daemon, item))
			ok = add_list(stream, inner, *list, item);
	if (ok)
		yang_write_into_gap(&inner->writing, entry, &outer->writing.gaps[outer->current],
				    &inner->frame);
	if (ok && !inner->frame.failed)
		advance(inner, out);
	else
		out->failed = true;
}

/* The offset counts entries of the reply, and only by content can an item fail to be one. */
static void
write_item(struct stream *stream, struct level *level, const void *item, struct writer *out)
{
	const struct selection *selection = &stream->plan.selection;
	const struct data_source *list = level->lists[level->current];
	bool has_lists = has_inner_lists(stream, list);
	struct yang_data *entry;

	if (selection->content != CONTENT_NONCONFIG && level->passed < level->offset) {
		level->passed++;
		return;
	}
	entry = source_describe(list, stream->exchange->daemon, selection->defaults, item,
				&stream->builder);
	if (!stream->builder.failed && (selection_apply(selection, entry) || has_lists) &&
	    level->passed++ >= level->offset) {
		if (has_lists)
			descend(stream, entry, item, out);
		else
			yang_write_into_gap(&level->writing, entry,
					    &level->writing.gaps[level->current], out);
	}
	arena_reset(&stream->builder.arena);
}

static void
step(struct stream *stream, struct writer *out)
{
	struct level *level = is_done(&stream->inner) ? &stream->outer : &stream->inner;
	const void *item = NULL;
	enum api_step result =
		level->writing.gaps[level->current].count >= level->limit
			? API_STEP_END
			: source_next(level->lists[level->current], stream->exchange->daemon,
				      level->cursors[level->current], &item);

	if (result == API_STEP_END)
		advance(level, out);
	else if (result == API_STEP_FAILED)
		out->failed = true;
	else if (result == API_STEP_ITEM)
		write_item(stream, level, item, out);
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

	if (is_done(&stream->outer) && stream->outer.frame_sent) {
		evhttp_send_reply_end(exchange_end(destroy(stream)));
		return;
	}
	if (is_done(&stream->outer))
		advance(&stream->outer, &slice);
	while (slice.length < SLICE_BYTES && !slice.failed && !stream->builder.failed &&
	       !is_done(&stream->outer)) {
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
	enum yang_encoding encoding = stream->outer.writing.encoding;

	if (!plan->member)
		envelope_begin_datastore(&stream->outer.frame, encoding);
	yang_write_part(&stream->outer.writing, stream->builder.context, plan->object, plan->member,
			&stream->outer.frame);
	if (!plan->member)
		envelope_end_datastore(&stream->outer.frame, encoding);
}

static bool
prepare(struct stream *stream)
{
	struct level *outer = &stream->outer;

	stream->builder.context = stream->exchange->builder.context;
	stream->turn = evtimer_new(stream->exchange->daemon->loop, on_turn, stream);
	if (!stream->turn || !open_level(stream, outer, stream->plan.lists.count))
		return false;
	outer->offset = stream->plan.offset;
	outer->limit = stream->plan.limit;
	vec_each(list, &stream->plan.lists)
		if (!add_list(stream, outer, *list, source_outer_item(*list)))
			return false;
	write_frame(stream);
	return !outer->frame.failed;
}

static bool
begin_walks(struct stream *stream, struct error *error)
{
	for (size_t i = 0; i < stream->plan.lists.count; i++) {
		const struct api_resource *resource = stream->plan.lists.items[i]->resource;

		if (resource && resource->walk.begin &&
		    !resource->walk.begin(stream->exchange, stream->outer.cursors[i], error))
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
		stream_plan_free(plan);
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
