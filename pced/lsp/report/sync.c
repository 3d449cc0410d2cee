#include "pced/lsp/report/sync.h"

#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/lsp/extension.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/peer/connection.h"

static struct lsp *
lsp_of(struct list *entry)
{
	return CONTAINER_OF(entry, struct lsp, entry);
}

size_t
sync_purge_stale(struct peer *peer)
{
	size_t count = 0;

	list_each(entry, &peer->lsps) {
		if (lsp_is_stale(lsp_of(entry))) {
			lsp_free(lsp_of(entry));
			count++;
		} else if (peer->is_restored) {
			ledger_review(&peer->daemon->ledger, &lsp_of(entry)->booking);
		}
	}
	if (peer->is_restored)
		schedule_offer_bandwidth(&peer->daemon->lsps);
	peer->daemon->lsps.restored_peers -= peer->is_restored;
	peer->is_restored = false;
	return count;
}

/* An incremental synchronisation that takes this long loses the LSPs that it builds on. */
static void
withdraw_presumption(struct peer *peer)
{
	if (peer->sync.kind != SYNC_INCREMENTAL || peer->sync.phase == SYNC_OVER)
		return;
	list_each(entry, &peer->lsps)
		if (lsp_of(entry)->is_presumed)
			sync_make_stale(lsp_of(entry));
	peer_end_session(peer, "its incremental synchronisation has outlasted the state timeout");
}

void
sync_expire_state(struct peer *peer)
{
	size_t count;

	withdraw_presumption(peer);
	count = sync_purge_stale(peer);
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
sync_resume(struct peer *peer)
{
	struct lsps *lsps = &peer->daemon->lsps;

	trigger_end(peer);
	evtimer_del(peer->state_timer);
	list_each(entry, &peer->lsps)
		lsp_of(entry)->is_provisional = false;
	peer->sync.phase = SYNC_OVER;
	peer->is_synchronised = peer->is_settling = true;
	events_note_peer(peer);
	timer_set(peer->settling_timer, lsps->settings.adoption_delay_ms);
	intents_review(lsps);
	reconcile_all(peer);
	schedule_offer_bandwidth(lsps);
}

void
sync_finish(struct peer *peer)
{
	static const char *const manners[] = { [SYNC_FULL] = "",
					       [SYNC_INCREMENTAL] = " incrementally",
					       [SYNC_AVOIDED] = " by its database version",
					       [SYNC_REPEATED] = " again" };
	size_t gone = sync_purge_stale(peer) + speaker_supersede_all(peer), delegated = 0;
	enum sync_kind kind = peer->sync.kind;

	if (kind == SYNC_REPEATED)
		gone += trigger_purge_doubted(peer);
	else if (kind != SYNC_FULL && !peer->is_synchronised)
		avoidance_drop_updates(peer);
	list_each(entry, &peer->lsps)
		delegated += lsp_of(entry)->is_delegated;
	peer_log(peer, LOG_LEVEL_INFO, "synchronised%s: %zu LSPs, %zu delegated, %zu gone%s",
		 manners[kind], peer->lsps_by_id.count, delegated, gone,
		 kind == SYNC_REPEATED ? "" : " since its last session");
	sync_resume(peer);
}

void
sync_begin(struct peer *peer)
{
	if (!peer->is_stateful) {
		peer->sync.version = 0;
		return;
	}
	if (!avoidance_choose_kind(peer))
		return;
	if (peer->sync.kind == SYNC_AVOIDED) {
		sync_finish(peer);
		peer->sync.phase = SYNC_SKIPPED;
	} else if (pcep_session_agreed(&peer->connection->session, PCEP_STATEFUL_TRIGGERED_SYNC)) {
		trigger_await_turn(peer);
	} else {
		peer->sync.phase = SYNC_DUE;
	}
}

/* A router that could have skipped its synchronisation may send a full one, or an empty delta. */
static bool
starts_needless_sync(const struct peer *peer, const struct pcep_lsp_group *report)
{
	return peer->sync.phase == SYNC_SKIPPED && report->lsp->lsp.flags & PCEP_LSP_SYNC &&
	       !pcep_session_agreed(&peer->connection->session,
				    PCEP_STATEFUL_DB_VERSION | PCEP_STATEFUL_DELTA_SYNC);
}

bool
sync_admit_report(struct peer *peer, const struct pcep_lsp_group *report, struct pcep_fault *fault)
{
	struct sync_state *sync = &peer->sync;

	if (sync->phase == SYNC_UNTRIGGERED)
		return pcep_fail(fault, PCERR_SYNC_BEFORE_TRIGGER,
				 "a report before pced has asked for the synchronisation");
	if (!avoidance_check_version(peer, report, fault))
		return false;
	if (starts_needless_sync(peer, report))
		trigger_doubt_paths(peer);
	else if (sync->phase == SYNC_SKIPPED)
		sync->phase = SYNC_OVER;
	else if (sync->phase == SYNC_DUE)
		sync->phase = SYNC_UNDER_WAY;
	sync->has_progressed |= (report->lsp->lsp.flags & PCEP_LSP_SYNC) != 0;
	return true;
}

void
sync_note_report(struct lsp *lsp, const struct pcep_lsp_group *report)
{
	lsp->is_presumed = false;
	lsp_reported_path(lsp, report->ids ? report->ids->lsp_id : 0)->is_doubted = false;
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
void
sync_make_stale(struct lsp *lsp)
{
	if (lsp->intent)
		intent_lose_session(lsp->intent);
	lsp_halt(lsp);
	lsp->former_id = lsp->plsp_id;
	lsp->was_delegated = lsp->is_delegated;
	lsp_each_path(path, lsp)
		path->is_doubted = false;
	lsp_set_id(lsp, 0);
	lsp->is_delegated = lsp->is_unborn = lsp->is_presumed = false;
	lsp_announce(lsp, LSP_EVENT_STALE);
}

/* The timeout runs from the end of the last session that synchronised, however many follow. */
void
sync_start_state_timer(struct peer *peer)
{
	if (!list_is_empty(&peer->lsps) && !evtimer_pending(peer->state_timer, NULL))
		timer_set(peer->state_timer, peer->daemon->lsps.settings.state_timeout_ms);
}

void
sync_lose_session(struct peer *peer)
{
	peer->is_synchronised = peer->is_settling = false;
	peer->sync.phase = SYNC_OVER;
	trigger_end(peer);
	evtimer_del(peer->settling_timer);
	list_each(entry, &peer->lsps) {
		struct lsp *lsp = lsp_of(entry);

		/* An unfinished synchronisation leaves nothing behind. */
		if (lsp->is_provisional || (lsp->is_unborn && !lsp->paths))
			lsp_free(lsp);
		else if (!lsp_is_stale(lsp))
			sync_make_stale(lsp);
	}
	if (peer->sync.has_gap)
		peer->sync.version = 0;
	sync_start_state_timer(peer);
}
