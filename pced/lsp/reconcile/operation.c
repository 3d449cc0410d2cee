/*
 * An update or initiation books its path from the moment it is sent, beside the old one.  Like any
 * operation it is known by its SRP-ID until a report, a PCErr or a time-out settles it.
 */
#include <inttypes.h>

#include "pced/daemon.h"
#include "pced/lsp/history.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/keep/keep.h"
#include "pced/lsp/reconcile/messages.h"
#include "pced/lsp/reconcile/preempt.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pcep/words.h"

/* Each update restarts the time-out, so those that a silent router never answers could pile up. */
#define MAX_UPDATES 16

enum lsp_operation
lsp_operation(const struct lsp *lsp)
{
	return lsp->activity ? lsp->activity->operation : LSP_NO_OPERATION;
}

static bool
is_operation(const struct lsp *lsp, uint32_t srp_id)
{
	return lsp_operation(lsp) && lsp->activity->srp_id == srp_id;
}

bool
lsp_awaits(const struct lsp *lsp, uint32_t srp_id)
{
	return is_operation(lsp, srp_id) || lsp_sent_path(lsp, srp_id);
}

const char *
lsp_operation_name(const struct lsp *lsp, uint32_t srp_id)
{
	static const char *const names[] = {
		[LSP_DELETION] = "deletion",
		[LSP_ADOPTION] = "adoption",
		[LSP_CONTROL_REQUEST] = "control request",
		[LSP_TEARDOWN] = "teardown",
		[LSP_RESYNCHRONISATION] = "resynchronisation",
	};
	const struct lsp_path *path = lsp_sent_path(lsp, srp_id);

	if (is_operation(lsp, srp_id))
		return names[lsp_operation(lsp)];
	return path && path->is_initiation ? "initiation" : "update";
}

/* Routers answer in order, so the operation that a PCErr means is near the front of the list. */
static void
await_answer(struct lsp *lsp)
{
	struct lsp_activity *activity = lsp->activity;

	activity->retry = LSP_HAS_TRIED;
	list_remove(&activity->awaiting);
	list_append(&lsp->peer->awaiting, &activity->awaiting);
	timer_set(activity->timer, lsps_of(lsp)->settings.update_timeout_ms);
}

/* Returns whether it has no answer left to wait for. */
static bool
stop_waiting(struct lsp *lsp)
{
	if (lsp_is_updating(lsp) || lsp_operation(lsp))
		return false;
	if (lsp->activity && list_is_linked(&lsp->activity->awaiting)) {
		list_remove(&lsp->activity->awaiting);
		evtimer_del(lsp->activity->timer);
	}
	return true;
}

void
lsp_confirm(struct lsp *lsp, uint32_t srp_id)
{
	lsp_record(lsp, LSP_RECORD_CONFIRMED, "the router has taken the path of %s %" PRIu32,
		   lsp_operation_name(lsp, srp_id), srp_id);
	lsp_drop_updates(lsp, srp_id);
	preemption_note_move(lsp);
	if (stop_waiting(lsp) && lsp->intent)
		intent_note_confirmed(lsp->intent);
}

void
lsp_end_operation(struct lsp *lsp)
{
	lsp->activity->operation = LSP_NO_OPERATION;
	if (stop_waiting(lsp))
		lsp_forget_failures(lsp);
}

void
lsp_fail(struct lsp *lsp, uint32_t srp_id, const char *format, ...)
{
	struct writer text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	wr_vprintf(&text, format, arguments);
	va_end(arguments);
	if (is_operation(lsp, srp_id))
		lsp->activity->operation = LSP_NO_OPERATION;
	else if (lsp_sent_path(lsp, srp_id))
		lsp_drop_updates(lsp, srp_id);
	lsp_record(lsp, LSP_RECORD_FAILED, "%s", wr_text(&text));
	if (lsp_activity(lsp))
		activity_set_text(&lsp->activity->failure, wr_text(&text));
	wr_free(&text);
	if (!stop_waiting(lsp))
		return;
	lsp_cancel_repair(lsp);
	lsp_pause(lsp);
	preemption_release(lsp);
}

static void
carry_on(struct lsp *lsp)
{
	if (lsp_rebook(lsp))
		lsp_reconcile(lsp);
	else
		lsp_fail_memory(lsp);
}

void
lsp_time_out(struct lsp *lsp)
{
	lsp->is_overdue = lsp->is_unborn;
	while (lsp_is_updating(lsp) || lsp_operation(lsp)) {
		uint32_t srp_id = lsp_is_updating(lsp) ? lsp_current_path(lsp)->srp_id
						       : lsp->activity->srp_id;

		lsp_fail(lsp, srp_id, "the router has not answered %s %" PRIu32,
			 lsp_operation_name(lsp, srp_id), srp_id);
	}
	carry_on(lsp);
}

bool
lsps_take_refusal(struct peer *peer, uint32_t srp_id, unsigned error)
{
	list_each(entry, &peer->awaiting) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp_activity, awaiting)->lsp;

		if (!lsp_awaits(lsp, srp_id))
			continue;
		lsp_fail(lsp, srp_id, "the router refused %s %" PRIu32 " with %s",
			 lsp_operation_name(lsp, srp_id), srp_id, pcep_error_text(error).s);
		carry_on(lsp);
		return true;
	}
	return false;
}

void
lsp_start_operation(struct lsp *lsp, enum lsp_operation operation, const char *why)
{
	struct lsp_activity *activity = lsp_activity(lsp);
	uint32_t srp_id = activity ? message_send_operation(lsp, operation) : 0;

	if (!srp_id) {
		lsp_fail_memory(lsp);
		return;
	}
	lsp_cancel_repair(lsp);
	activity->operation = operation;
	activity->srp_id = srp_id;
	await_answer(lsp);
	lsp_record(lsp, LSP_RECORD_SENT, "%s %" PRIu32 " sent (%s)",
		   lsp_operation_name(lsp, srp_id), srp_id, why);
}

static struct lsp_path *
path_of(const struct lsp *lsp, const struct path_request *request, const struct path_result *result)
{
	struct lsp_path *path = lsp_path_new(path_route_of(result), request->bandwidth);

	if (!path)
		return NULL;
	path->cost = result->trace.cost[request->objective];
	path->is_initiation = lsp->is_unborn;
	if (lsp_path_follow(path, lsp_ledger(lsp), &result->trace))
		return path;
	lsp_path_free(path);
	return NULL;
}

static void
make_room_for_update(struct lsp *lsp)
{
	uint32_t oldest = 0;
	size_t count = 0;

	lsp_each_path(path, lsp)
		if (path->srp_id && count++ == 0)
			oldest = path->srp_id;
	if (count >= MAX_UPDATES)
		lsp_drop_updates(lsp, oldest);
}

static void
record_path(struct lsp *lsp, const struct path_request *request, const struct path_result *result,
	    const char *why)
{
	struct writer text = { 0 };

	path_links_print(&text, lsp_ledger(lsp)->snapshot->graph, result->trace.links.items,
			 result->trace.links.count);
	wr_printf(&text, ", %s %s", path_metric_name(request->objective),
		  path_metric_text(request->objective, result->trace.cost[request->objective]).s);
	if (request->bandwidth)
		wr_printf(&text, ", %s", bandwidth_text(request->bandwidth).s);
	if (request->setup != PATH_RSVP_TE) {
		wr_printf(&text, request->setup == PATH_SR_MPLS ? ", labels" : ", SIDs");
		vec_each(hop, &result->hops) {
			wr_u8(&text, ' ');
			path_hop_print(&text, hop);
		}
	}
	lsp_record(lsp, LSP_RECORD_SENT, "%s %s (%s)", lsp->is_unborn ? "initiated on" : "new path",
		   wr_text(&text), why);
	wr_free(&text);
}

void
lsp_send_path(struct lsp *lsp, const struct demand *demand, const struct path_result *result,
	      const char *why)
{
	struct lsp_path *path = lsp_activity(lsp) ? path_of(lsp, &demand->request, result) : NULL;
	struct error error;

	if (!path) {
		lsp_fail_memory(lsp);
		return;
	}
	lsp_cancel_repair(lsp);
	make_room_for_update(lsp);
	path->srp_id = peer_next_srp_id(lsp->peer);
	lsp_add_path(lsp, path);
	keep_before_sending(lsp);
	if (!(lsp_rebook(lsp) || error_no_memory(&error)) ||
	    !message_send_path(lsp, path->srp_id, demand, result, &error)) {
		lsp_fail(lsp, path->srp_id, "its new path cannot be sent: %s", error.text);
		carry_on(lsp);
		return;
	}
	record_path(lsp, &demand->request, result, why);
	activity_set_text(&lsp->activity->cause, NULL);
	lsp->activity->vain_preemptions = 0;
	lsp->must_make_room = lsp->wants_better_path = lsp->takes_any_gain = false;
	await_answer(lsp);
	if (lsp->intent)
		intent_note_sent(lsp->intent);
}
