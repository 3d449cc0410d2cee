#include "pced/lsp/report/delegation.h"

#include <inttypes.h>

#include "pced/daemon.h"
#include "pced/lsp/history.h"
#include "pced/lsp/reconcile/messages.h"
#include "pcep/words.h"

#define CONTROL_REQUESTS 5

/* A path that ignores a constraint would be wrong, so such an LSP stays the router's. */
static void
decline(const struct report *report)
{
	struct lsp *lsp = report->lsp;
	struct demand *demand = lsp->is_declined ? NULL : lsp_demand(lsp);

	if (!demand)
		return;
	lsp->is_declined = true;
	lsp_record(lsp, LSP_RECORD_FAILED,
		   "its delegation is declined, and its path left alone: %s",
		   demand->unsupported ? demand->unsupported : "its terms are not supported");
	demand_release(demand);
	if (!lsp->peer->dialect->ignores_returned_delegation &&
	    pcep_set_has(lsp->peer->setup_types, report->group->setup_type))
		message_decline(lsp->peer, report->group);
}

static void
log_ignored(const struct report *report)
{
	struct demand *demand =
		report->demand ? demand_share(report->demand) : lsp_demand(report->lsp);

	for (size_t i = 0; demand && i < demand->stated_count; i++)
		if (demand->stated[i].is_ignored)
			lsp_log(report->lsp, LOG_LEVEL_WARNING,
				"an optional %s object is not supported, and its path may not meet "
				"it",
				pcep_class_words(demand->stated[i].object_class));
	demand_release(demand);
}

static void
settle_operation(const struct report *report)
{
	struct lsp *lsp = report->lsp;
	enum lsp_operation operation = lsp_operation(lsp);
	uint32_t srp_id = operation ? lsp->activity->srp_id : 0;
	bool is_answer = operation && report->group->srp_id == srp_id;

	if (lsp->is_delegated && lsp->activity)
		lsp->activity->control_requests_left = 0;
	if (operation == LSP_RESYNCHRONISATION && is_answer)
		lsp_end_operation(lsp);
	if (operation == LSP_NO_OPERATION || operation == LSP_DELETION ||
	    operation == LSP_RESYNCHRONISATION)
		return;
	if (operation == LSP_TEARDOWN ? !lsp_current_path(lsp) : lsp->is_delegated)
		lsp_end_operation(lsp);
	else if (is_answer && operation != LSP_TEARDOWN)
		lsp_fail(lsp, srp_id, "the router has not granted %s %" PRIu32,
			 lsp_operation_name(lsp, srp_id), srp_id);
}

/* What a synchronisation brings is no news, and would fill the history. */
static void
note_change(struct lsp *lsp)
{
	const char *words = lsp->is_delegated ? "delegated" : "its delegation is revoked";

	if (!lsp->peer->is_synchronised) {
		lsp_log(lsp, LOG_LEVEL_DEBUG, "%s", words);
		return;
	}
	lsp_record(lsp, LSP_RECORD_DELEGATION, "%s", words);
	if (lsp->is_delegated && lsp->activity && !lsp->has_failed_setup)
		activity_set_text(&lsp->activity->failure, NULL);
	if (!lsp->is_delegated || !lsp_current_path(lsp) || !lsp_traits(lsp)->bandwidth)
		return;
	/* It has become a candidate for pre-emption. */
	schedule_offer_bandwidth(lsps_of(lsp));
}

/* RFC 8281 section 6.  The router no longer takes updates all the same, so it is an orphan. */
static void
protest_revocation(const struct report *report)
{
	const struct lsp *lsp = report->lsp;
	struct pcep_fault fault;

	if (!lsp->intent || !lsp->peer->is_synchronised || lsp->peer->dialect->cannot_adopt)
		return;
	pcep_fail(&fault, PCERR_IRREVOCABLE, "it has revoked LSP %s, which pced initiated",
		  lsp->name);
	peer_refuse(lsp->peer, &fault, NULL, report->group->lsp);
}

void
report_take_delegation(const struct report *report)
{
	struct lsp *lsp = report->lsp;
	bool is_offered = report->group->lsp->lsp.flags & PCEP_LSP_DELEGATE,
	     is_unsupported =
		     lsp_traits(lsp)->is_unsupported || (!lsp->intent && group_refusal(lsp)),
	     was_delegated = lsp->is_delegated;
	struct pcep_fault fault;

	lsp->is_given_back &= is_offered && !report->is_first;
	lsp->is_declined &= is_offered && is_unsupported && !report->is_first;
	lsp->is_delegated =
		is_offered && lsp->peer->may_delegate && !is_unsupported && !lsp->is_given_back;
	if (lsp->is_delegated && !lsp->intent && (!was_delegated || report->demand))
		log_ignored(report);
	if (is_offered && !lsp->peer->may_delegate) {
		pcep_fail(&fault, PCERR_NOT_DELEGATED,
			  "a delegation on a session without the update capability");
		statistics_count(lsp->peer, COUNT_REPORTS_REFUSED, 1);
		peer_refuse(lsp->peer, &fault, report->group->srp, report->group->lsp);
	} else if (is_offered && is_unsupported) {
		decline(report);
	} else if (lsp->is_delegated != was_delegated) {
		note_change(lsp);
		if (!is_offered)
			protest_revocation(report);
	}
	settle_operation(report);
}

static bool
can_be_asked(const struct lsp *lsp, struct error *error)
{
	if (!lsp->plsp_id || !peer_is_ready(lsp->peer) || !lsp->peer->may_delegate)
		return error_set(error, "LSP %s has no session on which it could be updated",
				 lsp->name);
	if (lsp->intent)
		return error_set(error, "LSP %s was initiated by pced, which keeps control of it",
				 lsp->name);
	if (lsp->peer->dialect->ignores_returned_delegation)
		return error_set(error, "a router of the %s dialect would take this for a new path",
				 lsp->peer->dialect->name);
	return true;
}

bool
lsp_return_delegation(struct lsp *lsp, struct error *error)
{
	if (!can_be_asked(lsp, error))
		return false;
	if (!lsp->is_delegated)
		return error_set(error, "LSP %s is not delegated", lsp->name);
	if (!message_give_back(lsp, error))
		return error_locate(error, "LSP %s", lsp->name);
	lsp->is_delegated = false;
	lsp->is_given_back = true;
	lsp_record(lsp, LSP_RECORD_DELEGATION, "its delegation is returned");
	lsp_reconcile(lsp);
	return true;
}

bool
lsp_request_delegation(struct lsp *lsp, struct error *error)
{
	if (!can_be_asked(lsp, error))
		return false;
	if (lsp->is_delegated)
		return error_set(error, "LSP %s is delegated already", lsp->name);
	if (lsp_traits(lsp)->is_unsupported)
		return error_set(error, "LSP %s has a constraint that pced does not support",
				 lsp->name);
	if (group_refusal(lsp))
		return error_set(error, "LSP %s: %s", lsp->name, group_refusal(lsp));
	lsp_forget_failures(lsp);
	if (!lsp_activity(lsp))
		return error_no_memory(error);
	lsp->is_given_back = false;
	lsp->activity->control_requests_left = CONTROL_REQUESTS;
	lsp_reconcile(lsp);
	return true;
}

void
lsp_pursue_control(struct lsp *lsp)
{
	struct lsp_activity *activity = lsp->activity;

	if (!activity || !activity->control_requests_left || activity->operation ||
	    lsp_is_pausing(lsp) || lsp_is_updating(lsp) || !peer_is_ready(lsp->peer))
		return;
	activity->control_requests_left--;
	lsp_start_operation(lsp, LSP_CONTROL_REQUEST, "an operator has asked for it");
}
