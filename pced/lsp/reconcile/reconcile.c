/* Decides whether an LSP needs another path. */
#include "pced/lsp/reconcile/reconcile.h"

#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/preempt.h"
#include "pced/lsp/report/delegation.h"

/* An initiation cannot be overtaken: a second would create the LSP again. */
bool
lsp_is_movable(const struct lsp *lsp)
{
	if (!peer_is_ready(lsp->peer) || lsp_operation(lsp) ||
	    (lsp->intent && !intent_wants_path(lsp->intent)))
		return false;
	return lsp->is_unborn ? !lsp_is_updating(lsp) : lsp->is_delegated;
}

static const char *
outside_cause(const struct lsp *lsp)
{
	if (lsp->activity && lsp->activity->cause)
		return lsp->activity->cause;
	if (auto_bandwidth_is_due(lsp))
		return "its router asks for another bandwidth";
	return lsp->intent && intent_is_unsent(lsp->intent) ? "its intent has changed" : NULL;
}

bool
lsp_is_wrong_alone(struct lsp *lsp)
{
	const struct lsp_path *path = lsp_current_path(lsp);

	if (lsp->must_make_room && lsp_overfull_account(lsp) == TED_NONE)
		lsp->must_make_room = false;
	return !path || path->fault || lsp->must_make_room || lsp_must_yield(lsp) ||
	       outside_cause(lsp);
}

bool
lsp_is_wrong(struct lsp *lsp)
{
	return lsp_is_wrong_alone(lsp) || group_fault(lsp);
}

bool
lsp_needs_path(struct lsp *lsp)
{
	return lsp_is_movable(lsp) && !lsp->tracing &&
	       (lsp_is_wrong(lsp) || lsp_current_path(lsp)->has_lost_link);
}

void
lsp_print_reason(struct writer *out, const struct lsp *lsp)
{
	const struct lsp_path *path = lsp_current_path(lsp);
	const struct ledger *ledger = lsp_ledger(lsp);
	uint32_t account = lsp->must_make_room ? lsp_overfull_account(lsp) : TED_NONE;

	if (!path) {
		wr_printf(out, "it has no path");
	} else if (path->fault) {
		wr_printf(out, "%s", path->fault);
	} else if (lsp_must_yield(lsp)) {
		wr_printf(out, "pre-empted by LSP %s", lsp->activity->evictor->lsp->name);
	} else if (account != TED_NONE) {
		ted_resource_print(out, ledger->snapshot->graph,
				   ledger->accounts.items[account].resource);
		wr_printf(out, " is overfull");
	} else if (outside_cause(lsp)) {
		wr_printf(out, "%s", outside_cause(lsp));
	} else if (group_fault(lsp)) {
		wr_printf(out, "%s", group_fault(lsp));
	} else {
		wr_printf(out, "a link of its path has failed");
	}
}

/* It may have been counted on to leave an overfull link, so its links are looked at again. */
void
lsp_cancel_repair(struct lsp *lsp)
{
	bool was_in_repair = lsp->is_in_repair;

	lsp->is_in_repair = lsp->is_stuck = lsp->is_explained = false;
	schedule_remove(lsp);
	if (!was_in_repair)
		return;
	preemption_end(lsp);
	if (lsp->activity)
		activity_set_text(&lsp->activity->obstacle, NULL);
	ledger_review(lsp_ledger(lsp), &lsp->booking);
}

void
lsp_halt(struct lsp *lsp)
{
	lsp_cancel_repair(lsp);
	preemption_release(lsp);
	lsp_free_activity(lsp);
	lsp->has_failed_setup = lsp->wants_better_path = lsp->takes_any_gain = false;
}

/* One that stayed right while its router refused a move keeps its back-off for the next. */
static void
rest(struct lsp *lsp)
{
	const struct lsp_activity *activity = lsp->activity;

	if (lsp->has_failed_setup || lsp_overfull_account(lsp) != TED_NONE)
		return;
	if (activity && (activity->retry == LSP_HAS_TRIED || !activity->doublings))
		lsp_forget_failures(lsp);
}

static void
leave_on_path(struct lsp *lsp)
{
	bool is_idle = !lsp_is_updating(lsp) && !lsp_operation(lsp);

	if (is_idle)
		preemption_release(lsp);
	if (!lsp_is_movable(lsp)) {
		schedule_remove(lsp);
		lsp->wants_better_path = lsp->takes_any_gain = false;
		lsp_pursue_control(lsp);
		lsp_trim_activity(lsp);
		return;
	}
	if (is_idle)
		rest(lsp);
	ledger_review(lsp_ledger(lsp), &lsp->booking);
	if (is_idle && lsp->wants_better_path && !lsp_is_pausing(lsp) && !schedule_has(lsp))
		schedule_add(lsp, false);
}

void
lsp_reconcile(struct lsp *lsp)
{
	events_note_lsp(lsp);
	if (lsp->intent)
		intent_pursue(lsp->intent);
	if (lsp_needs_path(lsp)) {
		if (lsp->is_in_repair || lsp_must_pause(lsp))
			return;
		schedule_remove(lsp);
		lsp->is_in_repair = true;
		schedule_add(lsp, false);
		return;
	}
	if (lsp->is_in_repair || lsp->tracing)
		lsp_cancel_repair(lsp);
	if (!lsp->tracing)
		leave_on_path(lsp);
}

void
lsp_review(struct lsp *lsp)
{
	lsp_cancel_repair(lsp);
	/* If this spoils an update on its way, the router is not to blame. */
	if (lsp_is_updating(lsp) && lsp->activity)
		lsp->activity->retry = LSP_MAY_TRY;
	else if (lsp_is_movable(lsp))
		lsp_forget_failures(lsp);
	if (lsp_trace_all(lsp))
		lsp_reconcile(lsp);
	else
		lsp_fail_memory(lsp);
}

void
lsp_demand_move(struct lsp *lsp, const char *why)
{
	if (!lsp_activity(lsp))
		return;
	activity_set_text(&lsp->activity->cause, why);
	lsp_reconcile(lsp);
}
