#include "pced/lsp/reconcile/reoptimise.h"

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/lsp/intent/intent.h"
#include "pced/lsp/reconcile/reconcile.h"

#define MAX_FLAPS 30
#define SLICE 4096

static enum intent_reoptimisation
freedom_of(const struct lsp *lsp)
{
	return lsp->intent ? lsp->intent->reoptimisation : INTENT_REOPTIMISED_FREELY;
}

bool
lsp_want_better_path(struct lsp *lsp, bool takes_any_gain)
{
	if (!lsp_is_movable(lsp) || lsp->is_unborn || freedom_of(lsp) == INTENT_REOPTIMISED_NEVER)
		return false;
	lsp->wants_better_path = true;
	lsp->takes_any_gain |= takes_any_gain;
	if (!schedule_has(lsp))
		lsp_reconcile(lsp);
	return true;
}

static bool
want_better_path(struct lsp *lsp, bool is_demanded)
{
	return (is_demanded || freedom_of(lsp) == INTENT_REOPTIMISED_FREELY) &&
	       lsp_want_better_path(lsp, is_demanded);
}

bool
lsp_reoptimise(struct lsp *lsp, struct error *error)
{
	if (freedom_of(lsp) == INTENT_REOPTIMISED_NEVER)
		return error_set(error, "LSP %s is locked down or frozen", lsp->name);
	if (!lsp->is_delegated || !lsp_is_movable(lsp))
		return error_set(error, "LSP %s is %s", lsp->name,
				 lsp->is_delegated ? "not ready to be moved" : "not delegated");
	lsp_cancel_repair(lsp);
	lsp_forget_failures(lsp);
	return want_better_path(lsp, true);
}

/* The first LSP of the peers from that one on, or NULL. */
static struct lsp *
first_from(const struct daemon *daemon, const struct list *entry)
{
	for (; entry != &daemon->peers; entry = entry->next) {
		const struct peer *peer = CONTAINER_OF(entry, struct peer, entry);

		if (!list_is_empty(&peer->lsps))
			return CONTAINER_OF(peer->lsps.next, struct lsp, entry);
	}
	return NULL;
}

static struct lsp *
first_of_all(const struct lsps *lsps)
{
	return first_from(lsps->daemon, lsps->daemon->peers.next);
}

static struct lsp *
next_of_all(const struct lsp *lsp)
{
	return lsp->entry.next == &lsp->peer->lsps
		       ? first_from(lsp->peer->daemon, lsp->peer->entry.next)
		       : CONTAINER_OF(lsp->entry.next, struct lsp, entry);
}

size_t
lsps_reoptimise(struct lsps *lsps)
{
	size_t count = 0;

	for (struct lsp *lsp = first_of_all(lsps); lsp; lsp = next_of_all(lsp))
		count += want_better_path(lsp, true);
	return count;
}

static void
on_slice(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct reoptimiser *reoptimiser = argument;

	for (unsigned i = 0; reoptimiser->next && i < SLICE; i++) {
		struct lsp *lsp = reoptimiser->next;

		reoptimiser->next = next_of_all(lsp);
		if (lsp_traits(lsp)->bandwidth >= reoptimiser->least_swept)
			want_better_path(lsp, false);
	}
	if (reoptimiser->next)
		timer_set(reoptimiser->slice, 0);
}

static void
sweep(struct lsps *lsps, uint64_t least_bandwidth)
{
	struct reoptimiser *reoptimiser = &lsps->reoptimiser;

	reoptimiser->least_swept = reoptimiser->next
					   ? MIN(reoptimiser->least_swept, least_bandwidth)
					   : least_bandwidth;
	reoptimiser->next = first_of_all(lsps);
	event_defer(reoptimiser->slice);
}

void
reoptimiser_forget(const struct lsp *lsp)
{
	struct reoptimiser *reoptimiser = &lsps_of(lsp)->reoptimiser;

	if (reoptimiser->next == lsp)
		reoptimiser->next = next_of_all(lsp);
}

static void
sweep_soon(struct lsps *lsps)
{
	uint64_t delay = lsps->settings.reoptimise_after_ms;

	if (delay && !evtimer_pending(lsps->reoptimiser.settling, NULL))
		timer_set(lsps->reoptimiser.settling, delay);
}

void
reoptimiser_note_bandwidth(struct lsps *lsps, uint64_t least_lacked)
{
	lsps->reoptimiser.least_due = MIN(lsps->reoptimiser.least_due, least_lacked);
	sweep_soon(lsps);
}

void
reoptimiser_note_topology(struct lsps *lsps)
{
	reoptimiser_note_bandwidth(lsps, 0);
}

/* Routers that have yet to return after a restart may be using any link. */
static bool
must_wait(const struct lsps *lsps)
{
	for (unsigned priority = 0; priority < TED_PRIORITIES; priority++)
		if (lsps->schedule.running[SCHEDULE_REOPTIMISATION * TED_PRIORITIES + priority])
			return true;
	return lsps->restored_peers > 0;
}

/* A link's flaps are forgiven once it has been steady for as long as the longest damping. */
static void
age_flaps(struct lsps *lsps)
{
	struct reoptimiser *reoptimiser = &lsps->reoptimiser;
	uint64_t now = clock_ms(), next = UINT64_MAX;
	size_t kept = 0;

	vec_each(flap, &reoptimiser->flaps) {
		if (flap->damped_until > now)
			next = MIN(next, flap->damped_until);
		if (flap->damped_until + lsps->settings.longest_damping_ms > now)
			reoptimiser->flaps.items[kept++] = *flap;
	}
	reoptimiser->flaps.count = kept;
	if (next != UINT64_MAX)
		timer_set(reoptimiser->damping, next - now);
}

static void
on_settled(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct lsps *lsps = argument;

	if (must_wait(lsps)) {
		sweep_soon(lsps);
		return;
	}
	sweep(lsps, lsps->reoptimiser.least_due);
	lsps->reoptimiser.least_due = UINT64_MAX;
}

static void
on_damping_over(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct lsps *lsps = argument;

	age_flaps(lsps);
	lsps->reoptimiser.least_due = 0;
	if (lsps->settings.reoptimise_after_ms)
		timer_set(lsps->reoptimiser.settling, 0);
}

static void
on_period(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct lsps *lsps = argument;

	if (!lsps->restored_peers)
		sweep(lsps, 0);
	reoptimiser_restart_period(lsps);
}

void
reoptimiser_restart_period(struct lsps *lsps)
{
	if (lsps->settings.reoptimise_every_ms)
		timer_set(lsps->reoptimiser.period, lsps->settings.reoptimise_every_ms);
	else
		evtimer_del(lsps->reoptimiser.period);
}

/* Without memory the link is not damped, which harms no path. */
void
reoptimiser_note_return(struct lsps *lsps, uint32_t account)
{
	struct reoptimiser *reoptimiser = &lsps->reoptimiser;
	uint64_t first = MIN(lsps->settings.reoptimise_after_ms, UINT32_MAX);
	struct flap *found = NULL;

	age_flaps(lsps);
	vec_each(flap, &reoptimiser->flaps)
		if (flap->account == account)
			found = flap;
	if (!found && vec_push(&reoptimiser->flaps, (struct flap){ .account = account }))
		found = &reoptimiser->flaps.items[reoptimiser->flaps.count - 1];
	if (!found)
		return;
	found->damped_until =
		clock_ms() + MIN(first << found->count, lsps->settings.longest_damping_ms);
	found->count = MIN(found->count + 1, MAX_FLAPS);
	age_flaps(lsps);
}

bool
reoptimiser_damped_links(struct lsps *lsps, struct arena *arena, struct ted_numbers *links)
{
	const struct ledger *ledger = &lsps->daemon->ledger;
	uint32_t *items = arena_alloc(arena, lsps->reoptimiser.flaps.count, sizeof(*items));
	uint64_t now = clock_ms();

	*links = (struct ted_numbers){ items, 0 };
	if (!items)
		return false;
	vec_each(flap, &lsps->reoptimiser.flaps) {
		uint32_t link = ledger->accounts.items[flap->account].resource;

		if (flap->damped_until > now && link < ledger->snapshot->graph->link_count)
			items[links->count++] = link;
	}
	qsort(items, links->count, sizeof(*items), compare_u32);
	return true;
}

static bool
gains_enough(uint64_t present, uint64_t best, unsigned percent)
{
	return (double)(present - best) * 100 >= (double)present * percent;
}

/* The least gain is of the objective.  To meet a wish, or to save a segment, is always enough. */
bool
reoptimiser_is_gain(const struct lsp *lsp, const struct path_score *present,
		    const struct path_score *best)
{
	unsigned percent = lsp->takes_any_gain ? 0 : lsps_of(lsp)->settings.least_gain_percent;

	if (path_score_compare(best, present) >= 0)
		return false;
	if (best->waived != present->waived || best->unmet != present->unmet ||
	    best->segments != present->segments)
		return true;
	return best->strain != present->strain
		       ? gains_enough(present->strain, best->strain, percent)
		       : gains_enough(present->cost, best->cost, percent);
}

bool
reoptimiser_may_move(const struct lsp *lsp)
{
	return clock_ms() >= lsp->peer->next_reoptimisation;
}

static void
time_next(struct peer *peer)
{
	uint64_t now = clock_ms();

	if (!list_is_empty(&peer->held_back))
		timer_set(peer->pace_timer,
			  peer->next_reoptimisation > now
				  ? peer->next_reoptimisation - now
				  : peer->daemon->lsps.settings.reoptimise_pace_ms);
}

void
reoptimiser_note_move(struct lsp *lsp)
{
	lsp->peer->next_reoptimisation = clock_ms() + lsps_of(lsp)->settings.reoptimise_pace_ms;
	time_next(lsp->peer);
}

void
reoptimiser_hold_back(struct lsp *lsp)
{
	list_append(&lsp->peer->held_back, &lsp->turn);
	time_next(lsp->peer);
}

/* The timer is set again, since this one may turn out to stay. */
void
reoptimiser_let_next_go(struct peer *peer)
{
	struct list *entry = list_pop(&peer->held_back);

	if (entry)
		schedule_add(CONTAINER_OF(entry, struct lsp, turn), true);
	time_next(peer);
}

bool
reoptimiser_init(struct lsps *lsps)
{
	struct reoptimiser *reoptimiser = &lsps->reoptimiser;

	reoptimiser->period = evtimer_new(lsps->daemon->loop, on_period, lsps);
	reoptimiser->settling = evtimer_new(lsps->daemon->loop, on_settled, lsps);
	reoptimiser->damping = evtimer_new(lsps->daemon->loop, on_damping_over, lsps);
	reoptimiser->slice = evtimer_new(lsps->daemon->loop, on_slice, reoptimiser);
	reoptimiser->least_due = UINT64_MAX;
	return reoptimiser->slice && reoptimiser->period && reoptimiser->settling &&
	       reoptimiser->damping;
}

void
reoptimiser_free(struct lsps *lsps)
{
	event_destroy(lsps->reoptimiser.period);
	event_destroy(lsps->reoptimiser.settling);
	event_destroy(lsps->reoptimiser.damping);
	event_destroy(lsps->reoptimiser.slice);
	vec_free(&lsps->reoptimiser.flaps);
}
