#include "pced/api/events/subscription.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "pced/api/events/api.h"
#include "pced/api/events/events.h"
#include "pced/daemon.h"

#define MOST_SUBSCRIPTIONS 128
#define MOST_OF_ONE_USER 32

/* The upper half is for dynamic subscriptions (RFC 8639 section 6). */
#define DYNAMIC_IDS 0x80000000U

#define TURN_US 2000
#define SLICE_BYTES 65536
#define UNCLAIMED_MS 60000
#define HEARTBEAT_MS 15000

struct subscription *
subscription_find(const struct daemon *daemon, uint64_t id)
{
	if (!daemon->events)
		return NULL;
	list_each(entry, &daemon->events->subscriptions)
		if (CONTAINER_OF(entry, struct subscription, entry)->id == id)
			return CONTAINER_OF(entry, struct subscription, entry);
	return NULL;
}

void
subscription_wake(struct subscription *subscription)
{
	struct events *events = subscription->events;

	if (list_is_empty(&events->ready))
		timer_set(events->turn, 0);
	if (!list_is_linked(&subscription->among_ready))
		list_append(&events->ready, &subscription->among_ready);
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *subscription)
{
	subscription_wake(subscription);
}

static void
note_change_of_list(const struct subscription *subscription)
{
	events_changed(subscription->events->daemon, subscriptions_resource.path, NULL);
}

static bool
check_room(const struct events *events, struct exchange *exchange)
{
	size_t all = 0, own = 0;

	list_each(entry, &events->subscriptions) {
		all++;
		own += strcmp(CONTAINER_OF(entry, struct subscription, entry)->user,
			      exchange->user) == 0;
	}
	return (all < MOST_SUBSCRIPTIONS && own < MOST_OF_ONE_USER) ||
	       refuse(exchange, REFUSAL_NO_RESOURCES,
		      "there may be %d subscriptions, and %d of one user; delete one",
		      MOST_SUBSCRIPTIONS, MOST_OF_ONE_USER);
}

static struct subscription *
allocate(struct events *events)
{
	struct subscription *subscription = calloc(1, sizeof(*subscription));

	if (!subscription ||
	    !(subscription->timer = evtimer_new(events->daemon->loop, on_timer, subscription))) {
		free(subscription);
		return NULL;
	}
	subscription->events = events;
	do
		subscription->id = ++events->last_id | DYNAMIC_IDS;
	while (subscription_find(events->daemon, subscription->id));
	list_append(&events->subscriptions, &subscription->entry);
	return subscription;
}

struct subscription *
subscription_new(struct exchange *exchange, const struct terms *terms)
{
	struct events *events = events_open(exchange->daemon);
	struct subscription *subscription = NULL;

	if (!events || (check_room(events, exchange) && !(subscription = allocate(events))))
		exchange_no_memory(exchange);
	if (!subscription) {
		filter_free(terms->filter);
		return NULL;
	}
	subscription->user = exchange->user;
	subscription->terms = *terms;
	subscription->established_at = clock_ms();
	subscription->update_due = NEVER;
	messages_init(&subscription->out, events->daemon, terms->encoding);
	subscription_wake(subscription);
	note_change_of_list(subscription);
	return subscription;
}

/* The walks go first, since they may point into the exchange. */
void
subscription_free(struct subscription *subscription)
{
	list_remove(&subscription->entry);
	list_remove(&subscription->among_ready);
	update_free(subscription);
	tracker_free(subscription);
	if (subscription->receiver.exchange)
		exchange_end(subscription->receiver.exchange);
	note_change_of_list(subscription);
	vec_free(&subscription->subjects);
	messages_free(&subscription->out);
	filter_free(subscription->terms.filter);
	event_destroy(subscription->timer);
	free(subscription->uri);
	free(subscription);
}

/* A state change notification (RFC 8639 section 2.7), which no filter holds back. */
static void
put_state(struct subscription *subscription, const char *name, const char *reason)
{
	struct yang_builder b = { .context = subscription->events->daemon->schema };
	struct yang_data *notification = notification_new(&b, name);

	if (strcmp(name, SN "subscription-modified") == 0)
		subscription_describe(subscription, &b, notification);
	else
		yang_put_number(&b, notification, "id", subscription->id);
	yang_put(&b, notification, "reason", reason);
	if (b.failed)
		subscription->out.text.failed = true;
	else
		message_put(&subscription->out, notification);
	arena_free(&b.arena);
}

/* Brings the event that is under way to an end, so that another can follow. */
static void
interrupt(struct subscription *subscription)
{
	if (update_cut_short(subscription) && subscription->is_tracking)
		subscription->update_due = 0;
	tracker_interrupt(subscription);
}

void
subscription_end(struct subscription *subscription, const char *reason)
{
	if (subscription->receiver.exchange) {
		interrupt(subscription);
		if (reason)
			put_state(subscription, SN "subscription-terminated", reason);
		receiver_end(subscription);
	}
	subscription_free(subscription);
}

/* Only a suspension can give these reasons. */
static void
give_up(struct subscription *subscription, const char *reason, const char *words)
{
	log_warning("subscription %" PRIu32 " of the user %s is dropped: %s", subscription->id,
		    subscription->user, words);
	interrupt(subscription);
	put_state(subscription, SN "subscription-suspended", reason);
	subscription_end(subscription, SN "suspension-timeout");
}

/* RFC 8641 section 4.2: without an anchor, the first update is at once. */
static void
start_period(struct subscription *subscription)
{
	const struct terms *terms = &subscription->terms;
	uint64_t period = terms->period_ms, wait = 0;

	if (terms->has_anchor)
		wait = (terms->anchor_ms % period + period - clock_wall_ms() % period) % period;
	subscription->update_due = clock_ms() + wait;
}

void
subscription_attach(struct subscription *subscription, struct exchange *exchange)
{
	const struct terms *terms = &subscription->terms;

	receiver_attach(subscription, exchange);
	if (!subjects_list(subscription)) {
		give_up(subscription, SN "insufficient-resources", "out of memory");
		return;
	}
	if (terms->period_ms)
		start_period(subscription);
	else
		tracker_init(subscription, !terms->syncs_on_start);
	if (terms->syncs_on_start)
		subscription->update_due = 0;
	subscription_wake(subscription);
}

/* What enters the selection is created, and what leaves it is deleted. */
static void
follow_filter(struct subscription *subscription)
{
	vec_each(subject, &subscription->subjects)
		subject->needs_scan |= !subscription->terms.stream;
	subjects_select(subscription);
}

void
subscription_modify(struct subscription *subscription, const struct terms *terms)
{
	struct terms old = subscription->terms;

	interrupt(subscription);
	subscription->terms = *terms;
	if (old.filter != terms->filter) {
		filter_free(old.filter);
		follow_filter(subscription);
	}
	if (terms->period_ms)
		start_period(subscription);
	if (subscription->tracker.damped_until)
		subscription->tracker.damped_until += terms->dampening_ms - old.dampening_ms;
	if (subscription->receiver.exchange)
		put_state(subscription, SN "subscription-modified", NULL);
	subscription_wake(subscription);
	note_change_of_list(subscription);
}

void
subscription_resync(struct subscription *subscription)
{
	interrupt(subscription);
	subscription->update_due = 0;
	subscription_wake(subscription);
}

static bool
has_stopped(const struct subscription *subscription)
{
	return subscription->terms.stop_ms && clock_wall_ms() >= subscription->terms.stop_ms;
}

void
subscription_offer(struct subscription *subscription, const struct yang_data *notification)
{
	if (!filter_passes(subscription->terms.filter, notification->parent))
		subscription->excluded_count++;
	else if (!has_stopped(subscription))
		message_put(&subscription->out, notification);
}

/* Updates that had to be left out were a suspension (RFC 8641 section 3.11.1). */
static void
begin_update(struct subscription *subscription, uint64_t now)
{
	uint64_t period = subscription->terms.period_ms;
	uint64_t missed = period ? (now - subscription->update_due) / period : 0;

	if (missed) {
		put_state(subscription, SN "subscription-suspended", YP "period-unsupported");
		put_state(subscription, SN "subscription-resumed", NULL);
	}
	subscription->update_due =
		period ? subscription->update_due + (missed + 1) * period : NEVER;
	update_begin(subscription);
}

/* Returns from when on there is more to do. */
static uint64_t
step(struct subscription *subscription, uint64_t now)
{
	if (subscription->update)
		update_step(subscription);
	else if (subscription->update_due <= now)
		begin_update(subscription, now);
	else if (subscription->is_tracking)
		return tracker_step(subscription, now);
	else
		return subscription->update_due;
	return now;
}

static uint64_t
work(struct subscription *subscription, uint64_t end_us)
{
	const struct yang_builder *builder = subscription_builder(subscription);
	uint64_t now_us = clock_us(), next;

	do
		next = step(subscription, now_us / 1000);
	while (next <= now_us / 1000 && !builder->failed &&
	       subscription->out.text.length < SLICE_BYTES && (now_us = clock_us()) < end_us);
	return next;
}

/* A comment shows both ends that the connection lives. */
static uint64_t
beat(struct subscription *subscription)
{
	uint64_t due = subscription->receiver.last_sent + HEARTBEAT_MS;

	if (subscription->update || subscription->edit_count || subscription->out.text.length)
		return NEVER;
	if (clock_ms() >= due)
		wr_printf(&subscription->out.text, ":\n\n");
	return due;
}

static void
wake_at(struct subscription *subscription, uint64_t time)
{
	uint64_t now = clock_ms(), wall = clock_wall_ms(), stop = subscription->terms.stop_ms;

	if (stop)
		time = MIN(time, now + (stop > wall ? stop - wall : 0));
	if (time <= now)
		subscription_wake(subscription);
	else
		timer_set(subscription->timer, MIN(time - now, HEARTBEAT_MS));
}

static void
feed(struct subscription *subscription, uint64_t end_us)
{
	struct receiver *receiver = &subscription->receiver;
	const struct yang_builder *builder = subscription_builder(subscription);
	uint64_t next = NEVER;

	if (!receiver->overdue_at) {
		uint64_t more = work(subscription, end_us), heartbeat;

		if (!receiver->has_started && !subscription->tracker.is_learning)
			receiver_start(subscription);
		heartbeat = receiver->has_started ? beat(subscription) : NEVER;
		next = MIN(more, heartbeat);
	}
	if (builder->failed)
		give_up(subscription, SN "insufficient-resources", builder->error.text);
	else if (!receiver_send(subscription))
		give_up(subscription, SN "insufficient-resources", "out of memory");
	else
		wake_at(subscription, receiver->overdue_at ? receiver->overdue_at : next);
}

static void
serve(struct subscription *subscription, uint64_t end_us)
{
	const struct receiver *receiver = &subscription->receiver;
	uint64_t expiry = subscription->established_at + UNCLAIMED_MS;

	if (has_stopped(subscription) || (!receiver->exchange && clock_ms() >= expiry))
		subscription_end(subscription, NULL);
	else if (!receiver->exchange)
		wake_at(subscription, expiry);
	else if (receiver->overdue_at && clock_ms() >= receiver->overdue_at)
		give_up(subscription, SN "unsupportable-volume", "it reads too slowly");
	else
		feed(subscription, end_us);
}

void
subscriptions_take_turn(struct events *events)
{
	uint64_t end_us = clock_us() + TURN_US;

	for (struct list *entry; clock_us() < end_us && (entry = list_pop(&events->ready));)
		serve(CONTAINER_OF(entry, struct subscription, among_ready), end_us);
	if (!list_is_empty(&events->ready))
		timer_set(events->turn, 0);
}
