/* RFC 8232 sections 5 and 6. */
#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/lsp/report/sync.h"
#include "pced/peer/connection.h"
#include "pcep/words.h"

/* Of routers that all come back at once, the first are served again while the others wait. */
#define MAX_TURNS 16

static void
watch_for_silence(struct peer *peer)
{
	peer->sync.has_progressed = false;
	timer_set(peer->sync.timer, peer->daemon->lsps.settings.update_timeout_ms);
}

static void
send_trigger(struct peer *peer)
{
	peer->sync.trigger_id = peer_next_srp_id(peer);
	if (!pcep_write_sync_trigger(&peer->connection->session.out, peer->sync.trigger_id, 0,
				     PCEP_SETUP_RSVP_TE))
		peer_fail_memory(peer);
	connection_wake(peer->connection);
	watch_for_silence(peer);
}

static void
on_next_turn(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct sync_desk *desk = argument;

	while (desk->turns < MAX_TURNS && !list_is_empty(&desk->waiting)) {
		struct peer *peer =
			CONTAINER_OF(list_pop(&desk->waiting), struct peer, sync.waiting);

		if (!peer_is_up(peer))
			continue;
		desk->turns++;
		peer->sync.has_turn = true;
		peer->sync.phase = SYNC_DUE;
		send_trigger(peer);
	}
}

void
trigger_await_turn(struct peer *peer)
{
	struct sync_desk *desk = &peer->daemon->lsps.sync;

	peer->sync.phase = SYNC_UNTRIGGERED;
	list_append(&desk->waiting, &peer->sync.waiting);
	event_defer(desk->next_turn);
}

void
trigger_end(struct peer *peer)
{
	struct sync_desk *desk = &peer->daemon->lsps.sync;

	list_remove(&peer->sync.waiting);
	evtimer_del(peer->sync.timer);
	if (peer->sync.has_turn) {
		desk->turns--;
		event_defer(desk->next_turn);
	}
	peer->sync.has_turn = false;
	peer->sync.trigger_id = 0;
}

static void
set_doubt(struct peer *peer, bool is_doubted)
{
	list_each(entry, &peer->lsps)
		lsp_each_path(path, CONTAINER_OF(entry, struct lsp, entry))
			path->is_doubted = is_doubted && !path->srp_id;
}

/* RFC 8231 section 5.6: no LSP is updated during a synchronisation. */
void
trigger_doubt_paths(struct peer *peer)
{
	set_doubt(peer, true);
	peer->is_synchronised = false;
	events_note_peer(peer);
	peer->sync.phase = SYNC_UNDER_WAY;
	peer->sync.kind = SYNC_REPEATED;
	peer->sync.version = 0;
	peer->sync.has_gap = false;
	watch_for_silence(peer);
}

/* Returns whether the LSP has gone with them. */
static bool
purge_doubted_paths(struct lsp *lsp)
{
	size_t kept = 0, gone = 0;

	lsp_each_path(path, lsp) {
		kept += !path->is_doubted && !path->srp_id;
		gone += path->is_doubted;
		if (path->is_doubted)
			lsp_remove_path(lsp, path);
	}
	if (gone == 0)
		return false;
	if (kept == 0) {
		if (lsp->intent)
			intent_note_removal(lsp->intent);
		lsp_free(lsp);
		return true;
	}
	lsp_note_operational(lsp);
	if (!lsp_rebook(lsp))
		lsp_fail_memory(lsp);
	return false;
}

size_t
trigger_purge_doubted(struct peer *peer)
{
	size_t count = 0;

	list_each(entry, &peer->lsps)
		count += purge_doubted_paths(CONTAINER_OF(entry, struct lsp, entry));
	return count;
}

/* What was known before a resynchronisation still holds.  A first one has nothing to go back to. */
static void
give_up(struct peer *peer, const char *why)
{
	struct sync_state *sync = &peer->sync;

	trigger_end(peer);
	if (sync->kind != SYNC_REPEATED) {
		peer_log(peer, LOG_LEVEL_WARNING, "its synchronisation is unfinished: %s", why);
		return;
	}
	peer_log(peer, LOG_LEVEL_WARNING, "its LSPs are kept without a resynchronisation: %s", why);
	set_doubt(peer, false);
	sync->has_gap = true;
	sync_resume(peer);
}

void
trigger_time_out(struct peer *peer)
{
	if (peer->sync.has_progressed)
		watch_for_silence(peer);
	else
		give_up(peer, "the router has sent no end marker");
}

bool
sync_take_error(struct peer *peer, uint32_t srp_id, unsigned error)
{
	struct error why;

	if (!peer->is_stateful || peer->is_synchronised ||
	    (srp_id ? srp_id != peer->sync.trigger_id : error != PCERR_CANNOT_SYNC))
		return false;
	error_set(&why, "the router sent %s", pcep_error_text(error).s);
	give_up(peer, why.text);
	return true;
}

static bool
can_be_asked(const struct peer *peer, struct error *error)
{
	struct addr_text name = addr_text(&peer->addr);

	if (!peer_is_up(peer))
		return error_set(error, "peer %s has no session", name.s);
	if (!pcep_session_agreed(&peer->connection->session,
				 PCEP_STATEFUL_UPDATE | PCEP_STATEFUL_TRIGGERED_RESYNC))
		return error_set(error,
				 "the session of peer %s lacks the capability TRIGGERED-RESYNC; a "
				 "reset makes it synchronise",
				 name.s);
	return peer->is_synchronised || error_set(error, "peer %s is synchronising", name.s);
}

bool
sync_repeat(struct peer *peer, struct error *error)
{
	if (!can_be_asked(peer, error))
		return false;
	peer_log(peer, LOG_LEVEL_INFO, "it is asked to report all its LSPs again");
	trigger_doubt_paths(peer);
	send_trigger(peer);
	return true;
}

bool
sync_repeat_lsp(struct lsp *lsp, struct error *error)
{
	if (!can_be_asked(lsp->peer, error))
		return false;
	if (!lsp->plsp_id)
		return error_set(error, "LSP %s has not been reported in this session", lsp->name);
	if (lsp_operation(lsp) || lsp_is_updating(lsp))
		return error_set(error, "LSP %s awaits its router's answer already", lsp->name);
	lsp_start_operation(lsp, LSP_RESYNCHRONISATION, "an operator has asked for it");
	return true;
}

bool
sync_desk_init(struct lsps *lsps)
{
	list_init(&lsps->sync.waiting);
	lsps->sync.next_turn = evtimer_new(lsps->daemon->loop, on_next_turn, &lsps->sync);
	return lsps->sync.next_turn != NULL;
}

void
sync_desk_free(struct lsps *lsps)
{
	table_free(&lsps->sync.peers_by_speaker);
	event_destroy(lsps->sync.next_turn);
}
