/* The RPCs on subscriptions, and the GETs that fetch events (RFC 8650 section 3). */
#include <inttypes.h>
#include <string.h>

#include "base/units.h"
#include "pced/api/events/api.h"
#include "pced/api/events/subscription.h"
#include "pced/api/query.h"
#include "pced/api/restconf.h"

const char *const *
events_raw_members(const struct api_operation *operation)
{
	return operation == &establish_subscription_operation ||
			       operation == &modify_subscription_operation
		       ? terms_raw_members
		       : NULL;
}

static char *
make_uri(const struct exchange *exchange, uint32_t id)
{
	struct writer text = { 0 };
	char *uri;

	exchange_write_origin(exchange, &text);
	wr_printf(&text, RESTCONF_ROOT SUBSCRIPTIONS_FOLDER "/%" PRIu32, id);
	uri = text.failed ? NULL : strdup(wr_text(&text));
	wr_free(&text);
	return uri;
}

static void
establish(struct exchange *exchange, const struct yang_data *input)
{
	struct yang_builder *b = &exchange->builder;
	struct subscription *subscription;
	struct yang_data *output;
	struct terms terms;

	if (!terms_from_input(&terms, NULL, exchange, input) ||
	    !(subscription = subscription_new(exchange, &terms)))
		return;
	subscription->uri = make_uri(exchange, subscription->id);
	output = api_output(exchange, &establish_subscription_operation);
	yang_put_number(b, output, "id", subscription->id);
	yang_put(b, output, "ietf-restconf-subscribed-notifications:uri",
		 subscription->uri ? subscription->uri : yang_run_out(b));
	if (b->failed)
		subscription_free(subscription);
	api_reply_output(exchange, output);
}

const struct api_operation establish_subscription_operation = { "/" SN "establish-subscription",
								establish };

/* One that the caller has established.  NULL after it has failed the exchange. */
static struct subscription *
find_own(struct exchange *exchange, uint64_t id, enum refusal refusal)
{
	struct subscription *subscription = subscription_find(exchange->daemon, id);

	if (subscription && subscription->uri && strcmp(subscription->user, exchange->user) == 0)
		return subscription;
	refuse(exchange, refusal, "the user %s has established no subscription %" PRIu64,
	       exchange->user, id);
	return NULL;
}

static uint64_t
id_in(const struct yang_data *input)
{
	return yang_find(input, "id")->number;
}

static void
modify(struct exchange *exchange, const struct yang_data *input)
{
	struct subscription *subscription = find_own(exchange, id_in(input), REFUSAL_NO_SUCH);
	struct terms terms;

	if (!subscription || !terms_from_input(&terms, &subscription->terms, exchange, input))
		return;
	subscription_modify(subscription, &terms);
	exchange_reply(exchange, STATUS_OK);
}

const struct api_operation modify_subscription_operation = { "/" SN "modify-subscription", modify };

static void
delete_own(struct exchange *exchange, const struct yang_data *input)
{
	struct subscription *subscription = find_own(exchange, id_in(input), REFUSAL_NO_SUCH);

	if (!subscription)
		return;
	subscription_end(subscription, NULL);
	exchange_reply(exchange, STATUS_OK);
}

const struct api_operation delete_subscription_operation = { "/" SN "delete-subscription",
							     delete_own };

static void
kill_any(struct exchange *exchange, const struct yang_data *input)
{
	struct subscription *subscription = subscription_find(exchange->daemon, id_in(input));

	if (!subscription) {
		refuse(exchange, REFUSAL_NO_SUCH, "there is no subscription %" PRIu64,
		       id_in(input));
		return;
	}
	subscription_end(subscription, SN "no-such-subscription");
	exchange_reply(exchange, STATUS_OK);
}

const struct api_operation kill_subscription_operation = { "/" SN "kill-subscription", kill_any };

static void
resync(struct exchange *exchange, const struct yang_data *input)
{
	struct subscription *subscription =
		find_own(exchange, id_in(input), REFUSAL_NO_SUCH_TO_RESYNC);

	if (!subscription)
		return;
	if (!subscription->terms.syncs_on_start) {
		refuse(exchange, REFUSAL_SYNC,
		       "only a subscription on change, with sync-on-start, can be resynchronised");
		return;
	}
	subscription_resync(subscription);
	exchange_reply(exchange, STATUS_OK);
}

const struct api_operation resync_subscription_operation = { "/" YP "resync-subscription", resync };

void
events_serve_subscription(struct exchange *exchange, const char *path)
{
	struct subscription *subscription;
	uint64_t id = 0;

	if (!*path || !number_parse(path + 1, UINT32_MAX, &id)) {
		exchange_fail(exchange, API_NOT_FOUND, "establish-subscription gives the URL");
		return;
	}
	subscription = find_own(exchange, id, REFUSAL_NO_SUCH);
	if (subscription && subscription->receiver.exchange)
		exchange_fail(exchange, API_IN_THE_WAY, "the subscription has a receiver already");
	else if (subscription && query_check(exchange, NULL, NULL) &&
		 receiver_check_request(exchange))
		subscription_attach(subscription, exchange);
}

/* "/NAME/json" or "/NAME/xml" */
static bool
read_stream_path(struct terms *terms, struct exchange *exchange, const char *path)
{
	const char *name = path + (*path == '/'), *end = strchrnul(name, '/');
	struct error error;

	terms->stream = stream_named(name, (size_t)(end - name), &error);
	terms->encoding = strcmp(end, "/xml") == 0 ? YANG_XML : YANG_JSON;
	if (!terms->stream)
		return exchange_fail(exchange, API_NOT_FOUND, "%s", error.text);
	return terms->encoding == YANG_XML || strcmp(end, "/json") == 0 ||
	       exchange_fail(exchange, API_NOT_FOUND, "a stream's URL ends with /json or /xml");
}

void
events_serve_stream(struct exchange *exchange, const char *path)
{
	struct subscription *subscription;
	struct terms terms = { 0 };

	if (!read_stream_path(&terms, exchange, path) || !terms_from_query(&terms, exchange))
		return;
	if (!receiver_check_request(exchange))
		filter_free(terms.filter);
	else if ((subscription = subscription_new(exchange, &terms)))
		subscription_attach(subscription, exchange);
}
