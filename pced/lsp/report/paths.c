/* What a report does to an LSP's paths, and to the updates and holds that awaited it. */
#include <inttypes.h>

#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/lsp/extension.h"
#include "pced/lsp/history.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/lsp/report/report.h"

/* Make-before-break needs two; a router that never withdraws the old must not pile them up. */
#define MAX_REPORTED_PATHS 16

static bool
is_reported(const struct lsp *lsp, struct path_route route)
{
	lsp_each_path(path, lsp)
		if (!path->srp_id && lsp_path_has_route(path, route))
			return true;
	return false;
}

static size_t
count_reported(const struct lsp *lsp)
{
	size_t count = 0;

	lsp_each_path(path, lsp)
		count += !path->srp_id;
	return count;
}

/*
 * The latest update with the reported ERO.  The SRP-ID proves less: routers repeat old ones.  But
 * one that changes only the attributes has failed if its answer has an error.
 */
static struct lsp_path *
find_accepted(const struct report *report)
{
	uint32_t failed = report_error_words(report->group) ? report->group->srp_id : 0;
	struct lsp_path *accepted = NULL;

	lsp_each_path(path, report->lsp)
		if (path->srp_id && path->srp_id != failed &&
		    lsp_path_has_route(path, report->asked))
			accepted = path;
	return accepted;
}

/* Not while the RRO is still the old one; and a route that was there before must be meant. */
static bool
has_moved_to(const struct report *report, const struct lsp_path *accepted)
{
	return !is_reported(report->lsp, report->actual) ||
	       (path_route_equal(report->asked, report->actual) &&
		accepted->srp_id == report->group->srp_id);
}

/* Without its claims on components, which are chosen anew. */
static bool
take_links_of_hold(struct lsp_path *path, const struct hold *hold, struct arena *scratch)
{
	uint32_t *accounts = arena_alloc(scratch, hold->booking.count, sizeof(*accounts));
	size_t count = 0;

	for (uint32_t i = 0; accounts && i < hold->booking.count; i++)
		if (!booking_claim(&hold->booking, i).leaving)
			accounts[count++] = booking_claim(&hold->booking, i).account;
	return accounts && lsp_path_set_accounts(path, accounts, count);
}

/* A new session replaces all that was known; LSP ID 0 stands for the whole tunnel. */
static void
drop_superseded(const struct report *report, const struct lsp_path *kept)
{
	lsp_each_path(path, report->lsp) {
		bool is_same =
			path->lsp_id == report->lsp_id || report->lsp_id == 0 || path->lsp_id == 0;

		if (path != kept && (report->was_stale || (!path->srp_id && is_same)))
			lsp_remove_path(report->lsp, path);
	}
}

/* A router need not repeat the bandwidth of an LSP that it was told to create. */
static uint64_t
bandwidth_of(const struct report *report, const struct lsp_path *forerunner)
{
	const struct pcep_object *actual = report->group->actual.bandwidth;
	const struct lsp *lsp = report->lsp;
	uint64_t intended = lsp->terms->traits.bandwidth;

	/* With auto-bandwidth, only an update gives a path what its router asks for. */
	if (auto_bandwidth_is_asking(lsp, report->group)) {
		if (actual && !(forerunner && forerunner->srp_id))
			return demand_bandwidth(actual->bandwidth);
		if (forerunner && forerunner->hop_count)
			return forerunner->bandwidth;
	}
	if (lsp->intent && intended == 0)
		intended = forerunner ? forerunner->bandwidth : lsp_traits(lsp)->bandwidth;
	return MAX(intended, actual ? demand_bandwidth(actual->bandwidth) : 0);
}

/*
 * The newer instance, if the report is about the one that make-before-break is leaving.  A
 * synchronisation has them in any order, so there the LSP IDs decide, which may wrap.
 */
static struct lsp_path *
find_successor(const struct report *report)
{
	bool is_sync = report->group->lsp->lsp.flags & PCEP_LSP_SYNC, is_past = false;

	if (report->was_stale || report->lsp_id == 0)
		return NULL;
	lsp_each_path(path, report->lsp) {
		uint16_t lead = (uint16_t)(path->lsp_id - report->lsp_id);

		if (path->srp_id || path->lsp_id == 0)
			continue;
		if (lead == 0)
			is_past = true;
		else if (is_past || (is_sync && lead <= INT16_MAX))
			return path;
	}
	return NULL;
}

/* Until it is traced, it is taken to lead where its forerunner did, so the booking has no gap. */
static struct lsp_path *
add_path(const struct report *report, const struct lsp_path *forerunner, const struct hold *hold)
{
	struct lsp_path *path = lsp_path_new(report->actual, 0);
	struct lsp_path *successor =
		forerunner && forerunner->srp_id ? NULL : find_successor(report);
	struct lsp *lsp = report->lsp;

	if (!path)
		return NULL;
	path->lsp_id = report->lsp_id;
	if (hold ? !take_links_of_hold(path, hold, &lsp->peer->daemon->message)
		 : forerunner && report->actual.count &&
			    !lsp_path_set_accounts(path, forerunner->accounts,
						   forerunner->account_count)) {
		lsp_path_free(path);
		return NULL;
	}
	path->has_own_links =
		hold || (forerunner && lsp_path_has_route(forerunner, report->actual));
	drop_superseded(report, NULL);
	lsp_add_path_before(lsp, path, successor);
	if (count_reported(lsp) > MAX_REPORTED_PATHS) {
		lsp_log(lsp, LOG_LEVEL_WARNING, "has more than %d paths; the oldest is forgotten",
			MAX_REPORTED_PATHS);
		lsp_remove_path(lsp, lsp->paths == path ? path->next : lsp->paths);
	}
	return lsp_trace(lsp, path) ? path : NULL;
}

static void
record_rerouting(const struct report *report)
{
	struct writer hops = { 0 };

	if (report->is_first || is_reported(report->lsp, report->actual) ||
	    lsp_awaits(report->lsp, report->group->srp_id))
		return;
	for (size_t i = 0; i < report->actual.count; i++) {
		wr_u8(&hops, ' ');
		path_hop_print(&hops, &report->actual.hops[i]);
	}
	lsp_record(report->lsp, LSP_RECORD_REROUTED, "the router has %s%s",
		   report->actual.count ? "put it on" : "taken its path away", wr_text(&hops));
	wr_free(&hops);
	/* An update that was given up for unanswered has been carried out after all. */
	if (report->lsp->activity && report->group->srp_id && report->actual.count &&
	    !report_error_words(report->group))
		activity_set_text(&report->lsp->activity->failure, NULL);
}

/* A report that only repeats itself must not take up the hold of another LSP. */
static struct hold *
find_hold(const struct report *report, bool is_new)
{
	struct peer *peer = report->lsp->peer;
	struct demand *demand;
	struct hold *hold;

	if (list_is_empty(&peer->holds) || (!is_new && !report->demand))
		return NULL;
	demand = terms_demand(report->lsp->terms, peer);
	hold = demand ? holds_match(&peer->daemon->holds, &peer->holds, demand, report->asked)
		      : NULL;
	demand_release(demand);
	return hold;
}

static void
take_up_hold(struct lsp *lsp, struct lsp_path *path, struct hold *hold)
{
	struct holds *holds = &lsp->peer->daemon->holds;

	/* The topology has changed since the reply: the trace will show whether for the worse. */
	if (hold->topology != holds->ledger->topologies && path->knowledge != LSP_PATH_TRACED) {
		path->has_lost_link = true;
		path->cost_before_loss = hold->cost;
	}
	lsp->is_bidirectional = hold->demand->request.is_bidirectional;
	holds_remove(holds, hold);
}

static bool
take_path(const struct report *report, const struct lsp_path *confirmed)
{
	struct lsp *lsp = report->lsp;
	struct lsp_path *path = lsp_reported_path(lsp, report->lsp_id);
	const struct lsp_path *forerunner = confirmed ? confirmed : path;
	bool is_new = !path || confirmed || !lsp_path_has_route(path, report->actual);
	struct hold *hold = confirmed ? NULL : find_hold(report, is_new);
	uint64_t bandwidth = bandwidth_of(report, forerunner);

	if (is_new && !confirmed)
		record_rerouting(report);
	if (is_new)
		path = add_path(report, forerunner, hold);
	else
		drop_superseded(report, path);
	if (!path)
		return false;
	path->bandwidth = bandwidth;
	if (hold)
		take_up_hold(lsp, path, hold);
	return true;
}

static void
take_other_path(const struct report *report, const struct lsp_path *sent)
{
	const char *error = report_error_words(report->group);
	struct error how;

	if (error)
		error_set(&how, "an error: %s", error);
	else if (report->asked.count && report->asked.count < sent->hop_count)
		error_set(&how, "another path, of %zu hops and not %" PRIu32, report->asked.count,
			  sent->hop_count);
	else
		error_set(&how, report->asked.count ? "another path" : "no path");
	lsp_fail(report->lsp, sent->srp_id, "the router answered %s %" PRIu32 " with %s",
		 lsp_operation_name(report->lsp, sent->srp_id), sent->srp_id, how.text);
}

bool
report_take_path(const struct report *report)
{
	struct lsp *lsp = report->lsp;
	const struct lsp_path *accepted = report->was_stale ? NULL : find_accepted(report);
	const struct lsp_path *confirmed =
		accepted && has_moved_to(report, accepted) ? accepted : NULL;

	if (!take_path(report, confirmed))
		return false;
	if (confirmed)
		lsp_confirm(lsp, confirmed->srp_id);
	else if (!accepted && lsp_sent_path(lsp, report->group->srp_id))
		take_other_path(report, lsp_sent_path(lsp, report->group->srp_id));
	return lsp_rebook(lsp);
}

/* RFC 8231 section 7.3: identifiers name one path; if zero (or absent), the whole tunnel goes. */
bool
report_remove_path(struct lsp *lsp, const struct pcep_lsp_group *group)
{
	uint16_t lsp_id = group->ids ? group->ids->lsp_id : 0;
	struct lsp_path *path = lsp_reported_path(lsp, lsp_id);
	const char *error = report_error_words(group);

	/* Make-before-break removes the new path if it fails. */
	lsp->has_failed_setup |= path && path == lsp_current_path(lsp);
	if (path)
		lsp_remove_path(lsp, path);
	/* The tunnel ends with its last path. */
	if (lsp_id == 0 || count_reported(lsp) == 0) {
		lsp_log(lsp, LOG_LEVEL_INFO, "removed");
		if (lsp->intent)
			intent_note_removal(lsp->intent);
		lsp_free(lsp);
		return true;
	}
	if (lsp_sent_path(lsp, group->srp_id) && !path)
		lsp_fail(lsp, group->srp_id, "the router has given up update %" PRIu32 "%s%s",
			 group->srp_id, error ? ": " : "", error ? error : "");
	lsp_note_operational(lsp);
	if (!lsp_rebook(lsp))
		return false;
	lsp_announce(lsp, LSP_EVENT_REPORTED);
	lsp_reconcile(lsp);
	return true;
}
