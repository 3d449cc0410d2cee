#include "pced/lsp/reconcile/schedule.h"

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/lsp/extension.h"
#include "pced/lsp/reconcile/reconcile.h"

/* Bandwidth comes free all the time, so the more LSPs are stuck, the less often they are tried. */
#define RETRIES_PER_MS 8

/* How many jobs of one rank there may be.  The lesser classes leave the workers to requests. */
static const unsigned windows[SCHEDULE_CLASSES] = { 32, 4, 4 };

static unsigned
rank_of(const struct lsp *lsp)
{
	enum schedule_class kind = SCHEDULE_REOPTIMISATION;

	if (lsp->is_in_repair)
		kind = lsp->is_stuck ? SCHEDULE_RETRY : SCHEDULE_REPAIR;
	return kind * TED_PRIORITIES + MIN(lsp_traits(lsp)->setup_priority, TED_PRIORITIES - 1U);
}

static void
line_up(struct lsp *lsp, bool goes_first)
{
	struct list *waiting = &lsps_of(lsp)->schedule.waiting[rank_of(lsp)];

	list_insert_after(goes_first ? waiting : waiting->previous, &lsp->turn);
}

/* A peer's LSPs share a lane, and so get bandwidth in their order. */
static void
give_turn(struct schedule *schedule, struct lsp *lsp, unsigned rank)
{
	struct lane *lane =
		&schedule->lanes[rank / TED_PRIORITIES][lsp->peer->serial % SCHEDULE_LANES];

	if (peer_load_defer(lsp) || extensions_compute(lsp, rank, lane) ||
	    repair_start(lsp, rank, lane))
		return;
	lsp_fail_memory(lsp);
}

void
schedule_advance(struct lsps *lsps)
{
	struct schedule *schedule = &lsps->schedule;

	if (schedule->is_advancing)
		return;
	schedule->is_advancing = true;
	for (unsigned rank = 0; rank < SCHEDULE_RANKS;) {
		struct list *waiting = &schedule->waiting[rank];

		if (!list_is_empty(waiting) &&
		    schedule->running[rank] < windows[rank / TED_PRIORITIES]) {
			give_turn(schedule, CONTAINER_OF(list_pop(waiting), struct lsp, turn),
				  rank);
			rank = 0;
		} else if (schedule->running[rank++]) {
			break;
		}
	}
	schedule->is_advancing = false;
}

void
schedule_add(struct lsp *lsp, bool goes_first)
{
	line_up(lsp, goes_first);
	schedule_advance(lsps_of(lsp));
}

void
schedule_park(struct lsp *lsp, bool awaits_bandwidth)
{
	struct schedule *schedule = &lsps_of(lsp)->schedule;

	list_append(awaits_bandwidth ? &schedule->awaiting_bandwidth : &schedule->awaiting_topology,
		    &lsp->turn);
}

bool
schedule_has(const struct lsp *lsp)
{
	return lsp->repair || list_is_linked(&lsp->turn);
}

/* The place of a job is filled later: the next in line may be about to go too. */
void
schedule_remove(struct lsp *lsp)
{
	list_remove(&lsp->turn);
	if (!lsp->repair)
		return;
	repair_cancel(lsp);
	event_defer(lsps_of(lsp)->schedule.refill);
}

bool
schedule_must_yield(const struct lsps *lsps, unsigned rank)
{
	for (unsigned better = 0; better < rank; better++)
		if (lsps->schedule.running[better] ||
		    !list_is_empty(&lsps->schedule.waiting[better]))
			return true;
	return false;
}

static size_t
wake(struct list *parked, bool only_segments)
{
	size_t count = 0;

	list_each(entry, parked) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp, turn);

		if (only_segments && lsp_traits(lsp)->setup_type == PCEP_SETUP_RSVP_TE)
			continue;
		list_remove(entry);
		line_up(lsp, false);
		count++;
	}
	return count;
}

void
schedule_add_all(struct lsps *lsps, struct list *turns)
{
	wake(turns, false);
	schedule_advance(lsps);
}

bool
schedule_has_backlog(const struct lsps *lsps)
{
	for (unsigned priority = 0; priority < TED_PRIORITIES; priority++)
		if (!list_is_empty(
			    &lsps->schedule.waiting[SCHEDULE_REPAIR * TED_PRIORITIES + priority]))
			return true;
	return false;
}

static void
on_retry(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct lsps *lsps = argument;
	struct schedule *schedule = &lsps->schedule;

	schedule->next_retry =
		clock_ms() + wake(&schedule->awaiting_bandwidth, false) / RETRIES_PER_MS;
	schedule_advance(lsps);
}

static void
on_refill(UNUSED evutil_socket_t fd, UNUSED short what, void *lsps)
{
	schedule_advance(lsps);
}

void
schedule_offer_bandwidth(struct lsps *lsps)
{
	struct schedule *schedule = &lsps->schedule;
	uint64_t now;

	schedule->offers++;
	if (list_is_empty(&schedule->awaiting_bandwidth) || evtimer_pending(schedule->retry, NULL))
		return;
	now = clock_ms();
	if (now < schedule->next_retry)
		timer_set(schedule->retry, schedule->next_retry - now);
	else
		event_defer(schedule->retry);
}

void
schedule_offer_topology(struct lsps *lsps, bool only_segments)
{
	wake(&lsps->schedule.awaiting_bandwidth, only_segments);
	wake(&lsps->schedule.awaiting_topology, only_segments);
	schedule_advance(lsps);
}

bool
schedule_init(struct lsps *lsps)
{
	struct schedule *schedule = &lsps->schedule;

	for (unsigned rank = 0; rank < SCHEDULE_RANKS; rank++)
		list_init(&schedule->waiting[rank]);
	for (size_t kind = 0; kind < SCHEDULE_CLASSES; kind++)
		for (size_t lane = 0; lane < SCHEDULE_LANES; lane++)
			lane_init(&schedule->lanes[kind][lane]);
	list_init(&schedule->awaiting_bandwidth);
	list_init(&schedule->awaiting_topology);
	schedule->retry = evtimer_new(lsps->daemon->loop, on_retry, lsps);
	schedule->refill = evtimer_new(lsps->daemon->loop, on_refill, lsps);
	return schedule->retry && schedule->refill;
}

void
schedule_free(struct lsps *lsps)
{
	event_destroy(lsps->schedule.retry);
	event_destroy(lsps->schedule.refill);
}
