/* The streams, as RFC 8040 section 9.2 and RFC 8639 section 3.1 list them; the subscriptions. */
#include "pced/api/events/api.h"
#include "pced/api/events/subscription.h"
#include "pced/api/restconf.h"
#include "pced/daemon.h"

static struct yang_data *
add_stream(struct yang_builder *b, struct yang_data *streams, const struct event_stream *stream)
{
	struct yang_data *entry = yang_entry(b, streams, "stream", stream->name);

	yang_put(b, entry, "description", stream->description);
	return entry;
}

static void
add_access(struct exchange *exchange, struct yang_data *entry, const char *stream,
	   const char *encoding)
{
	struct yang_builder *b = &exchange->builder;
	struct writer url = { 0 };

	exchange_write_origin(exchange, &url);
	wr_printf(&url, RESTCONF_ROOT STREAMS_FOLDER "/%s/%s", stream, encoding);
	yang_put(b, yang_entry(b, entry, "access", encoding), "location",
		 url.failed ? yang_run_out(b) : wr_text(&url));
	wr_free(&url);
}

static void
describe_restconf_streams(struct exchange *exchange, struct yang_data *streams)
{
	for (const struct event_stream *stream = event_streams; stream->name; stream++) {
		struct yang_data *entry = add_stream(&exchange->builder, streams, stream);

		add_access(exchange, entry, stream->name, "json");
		add_access(exchange, entry, stream->name, "xml");
	}
}

const struct api_resource restconf_streams_resource = {
	.path = "/ietf-restconf-monitoring:restconf-state/streams",
	.describe_to = describe_restconf_streams,
};

static void
describe_streams(struct yang_builder *b, struct yang_data *streams, UNUSED struct daemon *daemon,
		 UNUSED const void *item)
{
	for (const struct event_stream *stream = event_streams; stream->name; stream++)
		add_stream(b, streams, stream);
}

const struct api_resource streams_resource = {
	.path = "/" SN "streams",
	.describe = describe_streams,
};

void
subscription_describe(const struct subscription *subscription, struct yang_builder *b,
		      struct yang_data *object)
{
	yang_put_number(b, object, "id", subscription->id);
	yang_put(b, object, "ietf-restconf-subscribed-notifications:uri", subscription->uri);
	terms_describe(&subscription->terms, b, object);
}

static void
describe_subscriptions(struct yang_builder *b, struct yang_data *subscriptions,
		       struct daemon *daemon, UNUSED const void *item)
{
	if (!daemon->events)
		return;
	list_each(entry, &daemon->events->subscriptions) {
		const struct subscription *each = CONTAINER_OF(entry, struct subscription, entry);
		struct yang_data *data = yang_add(b, subscriptions, "subscription");
		struct yang_data *receiver = yang_entry(b, data, "receivers/receiver", each->user);

		subscription_describe(each, b, data);
		yang_put_number(b, receiver, "sent-event-records", each->out.count);
		yang_put_number(b, receiver, "excluded-event-records", each->excluded_count);
		yang_put(b, receiver, "state", "active");
	}
}

const struct api_resource subscriptions_resource = {
	.path = "/" SN "subscriptions",
	.describe = describe_subscriptions,
};
