/*
 * Subscriptions.  A GET of a stream's URL is one too, which no RPC has established.
 *
 * All of them share one slice of each turn of the loop.  One makes more text only when its
 * connection has taken the last, so a reader holds no more memory by being slow; it is dropped
 * when it takes too long over that.
 */
#ifndef PCED_API_EVENTS_SUBSCRIPTION_H
#define PCED_API_EVENTS_SUBSCRIPTION_H

#include "pced/api/events/message.h"
#include "pced/api/events/terms.h"
#include "pced/api/events/tracker.h"

#define NEVER UINT64_MAX

struct events {
	struct daemon *daemon;
	struct list subscriptions, ready;
	struct event *turn;
	struct datastore_observer observer;
	uint32_t last_id;
	size_t record_count; /* of all trackers */
};

/* The GET that takes the events.  The times are by clock_ms(). */
struct receiver {
	struct exchange *exchange; /* NULL until there is one */
	bool has_started;          /* the reply has begun */
	uint64_t last_sent;
	uint64_t overdue_at; /* 0 once the connection has taken all */
};

struct subscription {
	struct events *events;
	struct list entry, among_ready;
	uint32_t id;
	const char *user;
	char *uri; /* NULL for a stream's URL */
	struct terms terms;
	uint64_t established_at;
	struct event *timer;

	struct receiver receiver;
	struct messages out;
	uint64_t excluded_count;
	VEC(struct subject) subjects;

	struct update *update; /* the push-update that is under way */
	uint64_t update_due;
	bool is_tracking;
	struct tracker tracker;
	uint32_t patch_id;
	uint64_t edit_count; /* of the patch that is under way */
};

static inline struct yang_builder *
subscription_builder(struct subscription *subscription)
{
	return &subscription->receiver.exchange->builder;
}

/* events.c.  Makes daemon->events if there is none.  NULL without memory. */
struct events *events_open(struct daemon *daemon);

/* subscription.c.  For the exchange's user; takes the filter.  NULL after failing the exchange. */
struct subscription *subscription_new(struct exchange *exchange, const struct terms *terms);
void subscription_free(struct subscription *subscription);
struct subscription *subscription_find(const struct daemon *daemon, uint64_t id);

/* Each takes what it is given. */
void subscription_attach(struct subscription *subscription, struct exchange *exchange);
void subscription_modify(struct subscription *subscription, const struct terms *terms);
void subscription_resync(struct subscription *subscription);

/* Tells the receiver, unless `reason` is NULL: an identity for subscription-terminated. */
void subscription_end(struct subscription *subscription, const char *reason);

/* Writes an event of its stream, if the filter lets it through. */
void subscription_offer(struct subscription *subscription, const struct yang_data *notification);

/* Gives it a part of the next turn. */
void subscription_wake(struct subscription *subscription);
void subscriptions_take_turn(struct events *events);

/* receiver.c.  Returns whether the exchange is a GET of events; if not, it has been ended. */
MUST_CHECK bool receiver_check_request(struct exchange *exchange);
void receiver_attach(struct subscription *subscription, struct exchange *exchange);
void receiver_start(struct subscription *subscription);

/* Hands the text so far to the connection.  False without memory. */
MUST_CHECK bool receiver_send(struct subscription *subscription);

/* Ends the exchange, after the text so far. */
void receiver_end(struct subscription *subscription);

/* update.c.  To cut one short is to mark it as incomplete; false if none is under way. */
void update_begin(struct subscription *subscription);
void update_step(struct subscription *subscription);
bool update_cut_short(struct subscription *subscription);
void update_free(struct subscription *subscription);

/* patch.c.  The first edit begins a patch.  patch_end() returns whether one had begun. */
void patch_add_edit(struct subscription *subscription, enum change_type type,
		    const struct yang_data *data);
bool patch_end(struct subscription *subscription);

/* state.c.  To a subscription's entry, or to subscription-modified. */
void subscription_describe(const struct subscription *subscription, struct yang_builder *b,
			   struct yang_data *object);

#endif
