#include "pced/lsp/report/sync.h"

#include "pced/daemon.h"
#include "pced/lsp/extension.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"

static struct lsp *
lsp_of(struct list *entry)
{
	return CONTAINER_OF(entry, struct lsp, entry);
}

static size_t
purge_stale(struct peer *peer)
{
	size_t count = 0;

	list_each(entry, &peer->lsps) {
		if (lsp_is_stale(lsp_of(entry))) {
			lsp_free(lsp_of(entry));
			count++;
		}
	}
	peer->daemon->lsps.restored_peers -= peer->is_restored;
	peer->is_restored = false;
	return count;
}

void
sync_expire_state(struct peer *peer)
{
	size_t count = purge_stale(peer);

	if (count)
		peer_log(peer, LOG_LEVEL_INFO,
			 "%zu LSPs were not reported again in time, and are forgotten", count);
}

/* By priority, since each takes its place in line as it is found to need a path. */
static void
reconcile_all(struct peer *peer)
{
	unsigned priorities = 0;

	list_each(entry, &peer->lsps)
		priorities |= 1U << lsp_traits(lsp_of(entry))->setup_priority;
	for (uint8_t priority = 0; priority < TED_PRIORITIES; priority++) {
		if (!(priorities >> priority & 1))
			continue;
		list_each(entry, &peer->lsps)
			if (lsp_traits(lsp_of(entry))->setup_priority == priority)
				lsp_reconcile(lsp_of(entry));
	}
}

void
sync_finish(struct peer *peer)
{
	struct lsps *lsps = &peer->daemon->lsps;
	size_t gone = purge_stale(peer), count = 0, delegated = 0;

	evtimer_del(peer->state_timer);
	list_each(entry, &peer->lsps) {
		lsp_of(entry)->is_provisional = false;
		count += lsp_of(entry)->plsp_id != 0;
		delegated += lsp_of(entry)->is_delegated;
	}
	peer_log(peer, LOG_LEVEL_INFO,
		 "synchronised: %zu LSPs, %zu delegated, %zu gone since its last session", count,
		 delegated, gone);
	peer->is_synchronised = peer->is_settling = true;
	timer_set(peer->settling_timer, lsps->settings.adoption_delay_ms);
	intents_review(lsps);
	reconcile_all(peer);
	schedule_offer_bandwidth(lsps);
}

void
sync_end_settling(struct peer *peer)
{
	peer->is_settling = false;
	list_each(entry, &peer->lsps)
		if (lsp_of(entry)->intent)
			lsp_reconcile(lsp_of(entry));
	intents_review_soon(&peer->daemon->lsps);
}

/* It keeps its booking, that of unconfirmed updates too: the router is still forwarding. */
static void
make_stale(struct lsp *lsp)
{
	if (lsp->intent)
		intent_lose_session(lsp->intent);
	lsp_halt(lsp);
	lsp_set_id(lsp, 0);
	lsp->is_delegated = lsp->is_unborn = false;
	lsp_announce(lsp, LSP_EVENT_STALE);
}

/* The timeout runs from the end of the last session that synchronised, however many follow. */
void
sync_lose_session(struct peer *peer)
{
	peer->is_synchronised = peer->is_settling = false;
	evtimer_del(peer->settling_timer);
	list_each(entry, &peer->lsps) {
		struct lsp *lsp = lsp_of(entry);

		/* An unfinished synchronisation leaves nothing behind. */
		if (lsp->is_provisional || (lsp->is_unborn && !lsp->paths))
			lsp_free(lsp);
		else if (!lsp_is_stale(lsp))
			make_stale(lsp);
	}
	if (!list_is_empty(&peer->lsps) && !evtimer_pending(peer->state_timer, NULL))
		timer_set(peer->state_timer, peer->daemon->lsps.settings.state_timeout_ms);
}
