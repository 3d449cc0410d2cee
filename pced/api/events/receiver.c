/* The reply that carries a subscription's events, as server-sent events (RFC 8040 section 6.3). */
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "base/clock.h"
#include "pced/api/events/subscription.h"
#include "pced/api/restconf.h"

#define MEDIA_TYPE "text/event-stream"

/* A reader has this long for what it was given, and more if that is much. */
#define PATIENCE_MS 10000
#define LEAST_BYTES_PER_MS 64

/* What the kernel may hold beyond what is in flight.  More would only hide a slow reader. */
#define KERNEL_BYTES 65536

/* A reader that was dropped has this long to come for its last events. */
#define LINGER_SECONDS 30

static struct bufferevent *
channel_of(const struct exchange *exchange)
{
	return evhttp_connection_get_bufferevent(evhttp_request_get_connection(exchange->request));
}

bool
receiver_check_request(struct exchange *exchange)
{
	const char *accept = exchange_header(exchange, "Accept");

	if (!restconf_check_method(exchange, READING_METHODS))
		return false;
	if (accept && *accept && !strcasestr(accept, MEDIA_TYPE) && !strcasestr(accept, "text/*") &&
	    !strstr(accept, "*/*"))
		return exchange_fail(exchange, API_NOT_ACCEPTABLE, "accept " MEDIA_TYPE);
	if (exchange->method == EVHTTP_REQ_GET)
		return true;
	exchange_set_header(exchange, "Content-Type", MEDIA_TYPE);
	exchange_reply(exchange, STATUS_OK);
	return false;
}

/* RFC 8639 section 1.3: a dynamic subscription ends with its connection. */
static void
abandon(void *subscription)
{
	subscription_free(subscription);
}

void
receiver_attach(struct subscription *subscription, struct exchange *exchange)
{
	subscription->receiver.exchange = exchange;
	exchange->abandon = abandon;
	exchange->argument = subscription;
	bufferevent_disable(channel_of(exchange), EV_READ);
}

/* The connection is read only to see it close, so what the client says there is not taken. */
void
receiver_start(struct subscription *subscription)
{
	struct exchange *exchange = subscription->receiver.exchange;
	struct bufferevent *channel = channel_of(exchange);

	exchange_set_header(exchange, "Content-Type", MEDIA_TYPE);
	exchange_set_header(exchange, "Connection", "close");
	evhttp_send_reply_start(exchange->request, STATUS_OK, NULL);
	setsockopt(bufferevent_getfd(channel), IPPROTO_TCP, TCP_NOTSENT_LOWAT,
		   &(int){ KERNEL_BYTES }, sizeof(int));
	bufferevent_set_timeouts(channel, NULL,
				 &(struct timeval){ PATIENCE_MS / 1000 + LINGER_SECONDS, 0 });
	bufferevent_setwatermark(channel, EV_READ, 0, 1);
	bufferevent_enable(channel, EV_READ);
	subscription->receiver.has_started = true;
}

/* Under TLS the call is deferred, and may be about an earlier write. */
static void
on_drained(struct evhttp_connection *connection, void *argument)
{
	struct subscription *subscription = argument;

	if (evbuffer_get_length(
		    bufferevent_get_output(evhttp_connection_get_bufferevent(connection))))
		return;
	subscription->receiver.overdue_at = 0;
	subscription_wake(subscription);
}

bool
receiver_send(struct subscription *subscription)
{
	struct receiver *receiver = &subscription->receiver;
	struct writer *text = &subscription->out.text;
	struct evbuffer *chunk;

	if (text->failed || !text->length || !receiver->has_started)
		return !text->failed;
	chunk = evbuffer_new();
	text->failed = !chunk || evbuffer_add(chunk, text->bytes, text->length) != 0;
	if (!text->failed) {
		receiver->last_sent = clock_ms();
		if (!receiver->overdue_at)
			receiver->overdue_at =
				clock_ms() + PATIENCE_MS + text->length / LEAST_BYTES_PER_MS;
		evhttp_send_reply_chunk_with_cb(receiver->exchange->request, chunk, on_drained,
						subscription);
		wr_free(text);
	}
	if (chunk)
		evbuffer_free(chunk);
	return !text->failed;
}

/* If text has been lost, only a cut can tell the client so. */
void
receiver_end(struct subscription *subscription)
{
	struct evhttp_request *request;
	bool is_whole;

	if (!subscription->receiver.has_started)
		receiver_start(subscription);
	is_whole = receiver_send(subscription);
	request = exchange_end(subscription->receiver.exchange);
	subscription->receiver.exchange = NULL;
	if (is_whole)
		evhttp_send_reply_end(request);
	else
		evhttp_connection_free(evhttp_request_get_connection(request));
}
