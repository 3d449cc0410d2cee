/*
 * RFC 8232 sections 3 and 4.  pced offers a version only while it holds exactly the database that
 * had it.  If the router builds on that, the stale LSPs are presumed to be as they were.
 */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/extension.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/keep/keep.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/lsp/report/report.h"
#include "pced/lsp/report/sync.h"
#include "pced/peer/connection.h"

void
sync_offer(const struct daemon *daemon, const struct addr *addr, struct pcep_capabilities *local)
{
	const struct peer *peer = peer_find(daemon, addr);

	if (!peer_settings_for(&daemon->options->peers, addr).optimises_sync)
		return;
	local->stateful_flags |= PCEP_STATEFUL_DB_VERSION | PCEP_STATEFUL_DELTA_SYNC |
				 PCEP_STATEFUL_TRIGGERED_SYNC | PCEP_STATEFUL_TRIGGERED_RESYNC;
	local->db_version = peer ? peer->sync.version : 0;
}

/* Its paths are judged again, since this session may allow fewer segments than the last. */
static bool
presume(struct lsp *lsp)
{
	if (!lsp_set_id(lsp, lsp->former_id))
		return false;
	lsp->is_presumed = true;
	lsp->is_delegated = lsp->was_delegated && lsp->peer->may_delegate;
	if (lsp->peer->is_restored && !report_review_terms(lsp))
		return false;
	intents_meet_lsp(lsp, false);
	lsp_announce(lsp, LSP_EVENT_REPORTED);
	return lsp_traits(lsp)->setup_type == PCEP_SETUP_RSVP_TE || lsp_trace_all(lsp);
}

static bool
presume_all(struct peer *peer)
{
	list_each(entry, &peer->lsps) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp, entry);

		if (lsp->former_id && !presume(lsp)) {
			peer->sync.version = 0;
			peer_fail_memory(peer);
			return false;
		}
	}
	return true;
}

static enum sync_kind
kind_agreed(const struct pcep_session *session)
{
	uint64_t ours = session->config.local.db_version, theirs = session->peer.db_version;

	if (!ours || !theirs)
		return SYNC_FULL;
	if (ours == theirs)
		return SYNC_AVOIDED;
	return pcep_session_agreed(session, PCEP_STATEFUL_DB_VERSION | PCEP_STATEFUL_DELTA_SYNC)
		       ? SYNC_INCREMENTAL
		       : SYNC_FULL;
}

bool
avoidance_choose_kind(struct peer *peer)
{
	const struct pcep_session *session = &peer->connection->session;
	struct sync_state *sync = &peer->sync;
	bool offer_stands = session->config.local.db_version == sync->version;

	sync->kind = kind_agreed(session);
	sync->counts_versions = pcep_session_agreed(session, PCEP_STATEFUL_DB_VERSION);
	sync->has_gap = false;
	if (sync->kind != SYNC_AVOIDED || !sync->counts_versions)
		sync->version = 0;
	if (sync->kind == SYNC_FULL)
		return true;
	if (offer_stands)
		return presume_all(peer);
	sync->version = 0;
	peer_end_session(peer,
			 "the LSPs that pced's Open vouched for are not its own, or are gone");
	return false;
}

bool
avoidance_check_version(const struct peer *peer, const struct pcep_lsp_group *report,
			struct pcep_fault *fault)
{
	if (!peer->sync.counts_versions)
		return true;
	if (!report->db_version)
		return pcep_fail_session(fault, PCERR_MISSING_DB_VERSION, PCEP_CLOSE_UNEXPLAINED,
					 "a report has no LSP-DB-VERSION TLV");
	if (*report->db_version == 0 || *report->db_version == UINT64_MAX)
		return pcep_fail_session(fault, PCERR_INVALID_DB_VERSION, PCEP_CLOSE_UNEXPLAINED,
					 "a report has a reserved database version");
	if (peer->sync.phase == SYNC_DUE && !report->is_end_of_sync &&
	    !(report->lsp->lsp.flags & PCEP_LSP_SYNC))
		return pcep_fail_session(
			fault, PCERR_DB_VERSION_MISMATCH, PCEP_CLOSE_UNEXPLAINED,
			"it skips its synchronisation, though the versions differ");
	return true;
}

/* A session that has ended meanwhile has not taken the report. */
void
avoidance_take_version(struct peer *peer, const struct pcep_lsp_group *report)
{
	struct sync_state *sync = &peer->sync;

	sync->version = sync->counts_versions && !sync->has_gap && peer_is_ready(peer)
				? *report->db_version
				: 0;
	if (sync->counts_versions)
		keep_note_peer(peer);
}

void
avoidance_drop_updates(struct peer *peer)
{
	list_each(entry, &peer->lsps) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp, entry);

		if (!lsp_is_updating(lsp))
			continue;
		lsp_drop_updates(lsp, lsp_current_path(lsp)->srp_id);
		if (!lsp_rebook(lsp))
			lsp_fail_memory(lsp);
	}
}

/* It keeps its booking until it is reported by its name, or purged. */
static void
stop_presuming(struct lsp *lsp)
{
	sync_make_stale(lsp);
	lsp->former_id = 0;
	sync_start_state_timer(lsp->peer);
}

/* A PLSP-ID is promised for one session only, so where the name disagrees, the name counts. */
struct lsp *
sync_identify(struct peer *peer, const struct pcep_lsp_group *report)
{
	struct lsp *lsp = lsp_find(peer, report->lsp->lsp.plsp_id), *named;

	if (!report->name || report->is_end_of_sync || peer->sync.kind == SYNC_FULL ||
	    (lsp && (!lsp->is_presumed || strcmp(lsp->name, report->name) == 0)))
		return lsp;
	if (lsp)
		stop_presuming(lsp);
	named = lsp_find_named(peer, report->name);
	if (named && named->is_presumed)
		stop_presuming(named);
	return NULL;
}
