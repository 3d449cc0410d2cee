#include "pced/peer/overload.h"

#include <inttypes.h>

#include "base/clock.h"
#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/peer/connection.h"

/* In the time that a request may wait. */
#define LOOKS 8

static uint64_t
limit_of(const struct overload *overload)
{
	return overload->daemon->options->overload_ms;
}

static void
keep_looking(struct overload *overload)
{
	if (limit_of(overload) && !evtimer_pending(overload->timer, NULL))
		timer_set(overload->timer, limit_of(overload) / LOOKS + 1);
}

static uint64_t
longest_wait(const struct overload *overload, uint64_t now)
{
	if (list_is_empty(&overload->tickets))
		return 0;
	return now - CONTAINER_OF(overload->tickets.next, struct overload_ticket, entry)->since;
}

static uint64_t
wait_of_repairs(struct overload *overload, uint64_t now)
{
	if (!schedule_has_backlog(&overload->daemon->lsps))
		overload->repairs_since = 0;
	else if (!overload->repairs_since)
		overload->repairs_since = now;
	return overload->repairs_since ? now - overload->repairs_since : 0;
}

/* Returns whether it has changed. */
static bool
gauge_read(struct overload_gauge *gauge, uint64_t wait, uint64_t limit, uint64_t now)
{
	bool was_high = gauge->is_high;

	if (2 * wait >= limit)
		gauge->last_long_wait = now;
	gauge->is_high = limit && (was_high ? now - gauge->last_long_wait < limit : wait >= limit);
	return gauge->is_high != was_high;
}

static void
notify(struct peer *peer, enum pcep_notification code)
{
	if (!peer_is_up(peer))
		return;
	pcep_write_notification(&peer->connection->session.out, code, NULL, peer->dialect->order);
	connection_wake(peer->connection);
}

static void
tell_of_overload(struct peer *peer, bool is_overloaded)
{
	if (peer->load.knows_of_overload == is_overloaded)
		return;
	peer->load.knows_of_overload = is_overloaded;
	peer->load.told_of_overload_at = clock_ms();
	notify(peer, is_overloaded ? PCNTF_OVERLOADED : PCNTF_OVERLOAD_OVER);
	events_note_own_overload(peer);
}

static void
announce_requests(struct overload *overload, uint64_t wait)
{
	bool is_high = overload->requests.is_high;

	if (is_high)
		log_warning("overloaded: a request has waited %" PRIu64 " ms for its turn", wait);
	else
		log_info("no longer overloaded");
	list_each(entry, &overload->daemon->peers) {
		struct peer *peer = CONTAINER_OF(entry, struct peer, entry);

		tell_of_overload(peer, is_high && peer->inquiry_count[INQUIRY_OPEN]);
	}
}

static void
resume_adjustments(struct overload *overload)
{
	list_each(entry, &overload->daemon->peers) {
		struct peer *peer = CONTAINER_OF(entry, struct peer, entry);

		if (!peer->load.knows_of_overwhelm)
			continue;
		peer->load.knows_of_overwhelm = false;
		notify(peer, PCNTF_AUTO_BANDWIDTH_RESUMED);
		auto_bandwidth_review(peer);
	}
}

static void
on_look(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct overload *overload = argument;
	uint64_t now = clock_ms(), limit = limit_of(overload), wait = longest_wait(overload, now);
	uint64_t of_repairs = wait_of_repairs(overload, now);

	if (gauge_read(&overload->requests, wait, limit, now))
		announce_requests(overload, wait);
	if (gauge_read(&overload->adjustments, MAX(wait, of_repairs), limit, now) &&
	    !overload->adjustments.is_high)
		resume_adjustments(overload);
	if (!list_is_empty(&overload->tickets) || overload->repairs_since ||
	    overload->requests.is_high || overload->adjustments.is_high)
		keep_looking(overload);
	if (!evtimer_pending(overload->timer, NULL))
		overload->repairs_since = 0;
}

void
overload_take_ticket(struct peer *peer, struct overload_ticket *ticket)
{
	struct overload *overload = &peer->daemon->lsps.overload;

	ticket->since = clock_ms();
	list_append(&overload->tickets, &ticket->entry);
	if (overload->requests.is_high)
		tell_of_overload(peer, true);
	keep_looking(overload);
}

void
overload_return_ticket(struct overload_ticket *ticket)
{
	list_remove(&ticket->entry);
}

void
overload_note_adjustment(struct peer *peer)
{
	struct overload *overload = &peer->daemon->lsps.overload;

	keep_looking(overload);
	if (!overload->adjustments.is_high || peer->load.knows_of_overwhelm)
		return;
	peer_log(peer, LOG_LEVEL_WARNING, "its auto-bandwidth adjustments wait; sent PCNtf 5/1");
	peer->load.knows_of_overwhelm = true;
	notify(peer, PCNTF_AUTO_BANDWIDTH_OVERWHELMED);
	auto_bandwidth_review(peer);
}

/* The backlog is taken to need as long again as it has waited, and then it must stay away. */
uint16_t
overload_seconds(const struct overload *overload)
{
	uint64_t left = longest_wait(overload, clock_ms()) + limit_of(overload);

	return overload->requests.is_high ? (uint16_t)MIN(left / 1000 + 1, UINT16_MAX) : 0;
}

bool
overload_init(struct overload *overload, struct daemon *daemon)
{
	overload->daemon = daemon;
	list_init(&overload->tickets);
	overload->timer = evtimer_new(daemon->loop, on_look, overload);
	return overload->timer != NULL;
}

void
overload_free(struct overload *overload)
{
	event_destroy(overload->timer);
}
