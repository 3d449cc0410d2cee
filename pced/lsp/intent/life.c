/*
 * An intent and its LSP.  Creation and change are repairs like any other; adoption and deletion
 * are here.  Just after a synchronisation a router may still report or redelegate what it has, so
 * until it has settled nothing that it may have is created again or adopted.
 */
#include "pced/lsp/intent/life.h"

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/lsp/reconcile/reconcile.h"

bool
intent_is_its_lsp(const struct intent *intent, unsigned lsp_flags)
{
	return lsp_flags & PCEP_LSP_CREATED || intent->progress.was_sent;
}

static struct addr
reported_destination(const struct lsp *lsp)
{
	struct demand *demand = lsp && lsp->terms ? terms_demand(lsp->terms, lsp->peer) : NULL;
	struct addr destination = demand ? demand->request.destination.addr : (struct addr){ 0 };

	demand_release(demand);
	return destination;
}

/* Before there is a topology, it goes by what the router said last. */
bool
intent_rules_out(const struct intent *intent, const struct addr *destination)
{
	const struct ted_snapshot *snapshot = intent->lsps->daemon->ledger.snapshot;
	struct prefix host = prefix_of_host(destination);
	const struct ted_address *owners;
	struct path_ends ends;
	struct error ignored;
	size_t count;

	if (destination->family == ADDR_NONE || addr_is_unspecified(destination))
		return false;
	if (!snapshot) {
		struct addr former = reported_destination(intent->lsp);

		return former.family != ADDR_NONE && !addr_equal(&former, destination);
	}
	path_find_ends(snapshot->graph, &intent->spec.request, &ends, &ignored);
	owners = ted_addresses_in(snapshot->graph, &host, &count);
	for (size_t i = 0; i < count; i++)
		if (owners[i].node == ends.destination)
			return false;
	return count > 0 && ends.destination != TED_NONE;
}

bool
intent_owns(const struct intent *intent, const struct lsp *lsp, struct error *why)
{
	struct addr destination = reported_destination(lsp);

	if (!intent_is_its_lsp(intent, lsp->is_created ? PCEP_LSP_CREATED : 0))
		return error_set(why, "it has an LSP of that name, which no PCE has created");
	return !intent_rules_out(intent, &destination) ||
	       error_set(why, "it has an LSP of that name, which leads elsewhere");
}

static void
settle(struct intent *intent)
{
	list_remove(&intent->among_unsettled);
	activity_set_text(&intent->obstacle, NULL);
}

/* What the router does not repeat, it is trusted to have; what it has rounded, it will again. */
static void
compare_with_report(struct intent *intent, bool is_bandwidth_news)
{
	const struct lsp_traits *reported = &intent->lsp->terms->traits;
	struct intent_progress before = intent->progress;

	intent->is_on_its_way &= lsp_is_updating(intent->lsp);
	intent->progress.was_sent = true;
	intent->progress.is_unsent |=
		is_bandwidth_news && reported->bandwidth &&
		reported->bandwidth != demand_bandwidth((float)intent->traits.bandwidth) &&
		reported->bandwidth != intent->traits.bandwidth;
	if (before.was_sent != intent->progress.was_sent ||
	    before.is_unsent != intent->progress.is_unsent)
		intent_changed(intent);
}

/* The first setback is made good at once. */
static void
pause_after_setbacks(struct intent *intent)
{
	if (intent->setbacks < 2 || !lsp_activity(intent->lsp))
		return;
	intent->lsp->activity->doublings = intent->setbacks - 2;
	lsp_pause(intent->lsp);
}

void
intent_bind(struct intent *intent, struct lsp *lsp)
{
	intent->lsp = lsp;
	lsp->intent = intent;
	settle(intent);
	lsp_note_traits(lsp);
	if (!lsp->is_unborn) {
		auto_bandwidth_aim(lsp);
		compare_with_report(intent, true);
		lsp_each_path(path, lsp)
			if (path->bandwidth == 0)
				path->bandwidth = intent->traits.bandwidth;
	}
	lsp_cancel_repair(lsp);
	pause_after_setbacks(intent);
	if (lsp_trace_all(lsp))
		lsp_reconcile(lsp);
	else
		lsp_fail_memory(lsp);
}

void
intent_unbind(struct intent *intent)
{
	struct lsp *lsp = intent->lsp;

	if (lsp && (lsp->is_unborn || !lsp->terms)) {
		lsp_free(lsp);
	} else if (lsp) {
		lsp->intent = NULL;
		intent->lsp = NULL;
		lsp_note_traits(lsp);
		lsp_review(lsp);
	}
}

void
intents_meet_lsp(struct lsp *lsp, bool is_bandwidth_news)
{
	struct intent *intent = lsp->intent;

	if (intent) {
		settle(intent);
		compare_with_report(intent, is_bandwidth_news);
		if (intent->progress.is_deleted) {
			lsp_forget_failures(lsp);
			pause_after_setbacks(intent);
		}
		return;
	}
	/* Until the review, its router's own constraints must not move it. */
	if (lsp->peer->is_synchronised && intent_find(lsps_of(lsp), lsp->name))
		intents_review(lsps_of(lsp));
}

void
intents_lose_lsp(struct lsp *lsp)
{
	struct intent *intent = lsp->intent;

	if (intent) {
		intent->lsp = NULL;
		intent->is_on_its_way = false;
		intent_unsettle(intent);
	} else if (lsps_of(lsp)->intents->awaits_removal) {
		intents_review_soon(lsps_of(lsp));
	}
}

void
intent_note_sent(struct intent *intent)
{
	intent->is_on_its_way = true;
	if (intent->lsp->is_unborn)
		intent->sent_at = clock_ms();
	if (intent->progress.was_sent)
		return;
	intent->progress.was_sent = true;
	intent_changed(intent);
}

void
intent_note_confirmed(struct intent *intent)
{
	if (!intent->is_on_its_way || !intent->progress.is_unsent)
		return;
	intent->progress.is_unsent = intent->progress.drops_binding = false;
	intent_changed(intent);
}

/* A router that keeps removing what it has just created is not asked in a tight loop. */
void
intent_note_removal(struct intent *intent)
{
	if (clock_ms() - intent->sent_at > intent->lsps->settings.longest_pause_ms)
		intent->setbacks = 0;
	intent->setbacks++;
	intent->progress.was_sent = intent->progress.is_unsent = false;
	intent_changed(intent);
}

/* Some routers answer a deletion with an error and then hang up. */
void
intent_lose_session(struct intent *intent)
{
	const struct lsp *lsp = intent->lsp;

	if (lsp_operation(lsp) == LSP_DELETION ||
	    (intent->progress.is_deleted && lsp->activity && lsp->activity->failure)) {
		intent->lost_sessions++;
		intent->setbacks++;
	}
	intent_unsettle(intent);
}

static bool
keeps_broken_path(const struct intent *intent)
{
	const struct lsp_path *path = lsp_current_path(intent->lsp);

	return intent->is_held && path && (path->fault || path->has_lost_link) &&
	       !intent->progress.is_unsent;
}

bool
intent_wants_path(const struct intent *intent)
{
	const struct lsp *lsp = intent->lsp;

	return !intent->progress.is_deleted && !keeps_broken_path(intent) &&
	       !(lsp->is_unborn && lsp->peer->is_settling && intent->progress.was_sent &&
		 !lsp->activity);
}

bool
intent_is_unsent(const struct intent *intent)
{
	return intent->progress.is_unsent &&
	       !(intent->is_on_its_way && lsp_is_updating(intent->lsp));
}

/* Without its intent, an LSP that the router sets up late would never be deleted. */
static void
await_late_birth(struct intent *intent)
{
	const struct lsp_settings *settings = &intent->lsps->settings;
	uint64_t patience = settings->update_timeout_ms + settings->longest_pause_ms;

	/* The review frees the LSP, which the caller still needs. */
	if (!intent->lsp->is_overdue || clock_ms() - intent->sent_at >= patience)
		intent_unsettle(intent);
	else if (!lsp_is_pausing(intent->lsp))
		lsp_pause(intent->lsp);
}

void
intent_pursue(struct intent *intent)
{
	struct lsp *lsp = intent->lsp;
	const struct peer *peer = lsp->peer;
	bool is_orphan = !lsp->is_delegated && !peer->dialect->cannot_adopt;

	if (!peer_is_ready(peer) || lsp_operation(lsp) || lsp_is_updating(lsp))
		return;
	if (lsp->is_unborn && intent->progress.is_deleted)
		await_late_birth(intent);
	if (!lsp->plsp_id || !peer->may_initiate || lsp_is_pausing(lsp))
		return;
	if (is_orphan && !peer->is_settling)
		lsp_start_operation(lsp, LSP_ADOPTION, "pced created it, and it is not delegated");
	else if (!is_orphan && intent->progress.is_deleted &&
		 intent->lost_sessions < INTENT_MAX_LOST_SESSIONS)
		lsp_start_operation(lsp, LSP_DELETION,
				    intent->successor ? "it is being replaced"
						      : "its intent is deleted");
}
