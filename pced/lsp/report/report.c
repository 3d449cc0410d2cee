#include "pced/lsp/report/report.h"

#include <inttypes.h>

#include "pced/daemon.h"
#include "pced/lsp/extension.h"
#include "pced/lsp/history.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/lsp/report/delegation.h"
#include "pced/lsp/report/sync.h"
#include "pced/peer/connection.h"
#include "pced/peer/routes.h"
#include "pcep/words.h"

/* The one LSP error code that is no failure (RFC 8231 section 7.3.3). */
#define BROUGHT_DOWN_ON_PURPOSE 6

static uint32_t
error_code(const struct pcep_lsp_group *group)
{
	const struct pcep_tlv *code = pcep_find_tlv(group->lsp->tlvs, PCEP_TLV_LSP_ERROR);

	return code ? code->value : 0;
}

const char *
report_error_words(const struct pcep_lsp_group *group)
{
	return error_code(group) ? pcep_lsp_error_words(error_code(group)) : NULL;
}

/* The reverse of a single-sided LSP is reported by the router at which it ends. */
static const struct addr *
signalling_end(const struct demand *demand)
{
	for (size_t i = 0; i < demand->membership_count; i++)
		if (membership_is_remote(&demand->memberships[i]))
			return &demand->request.destination.addr;
	return &demand->request.source.addr;
}

/* An initiated LSP keeps to its intent, whatever its router repeats of it. */
static bool
follow_terms(struct report *report)
{
	struct lsp *lsp = report->lsp;

	lsp_note_traits(lsp);
	if (!peer_note_head_end(lsp->peer, signalling_end(report->demand)))
		return false;
	if (lsp->intent && !report->was_stale)
		return true;
	lsp_cancel_repair(lsp);
	/* New constraints deserve a try at once, unless the router is failing it. */
	if (lsp->activity && !lsp_is_pausing(lsp))
		lsp->activity->retry = LSP_MAY_TRY;
	return lsp_trace_all(lsp);
}

bool
report_review_terms(struct lsp *lsp)
{
	struct report report = { .lsp = lsp,
				 .demand = terms_judge(lsp->terms, lsp->peer),
				 .was_stale = true };
	bool ok = report.demand && follow_terms(&report);

	demand_release(report.demand);
	return ok;
}

static bool
take_terms(struct report *report)
{
	struct lsp *lsp = report->lsp;
	const struct lsp_terms *earlier = report->is_first ? NULL : lsp->terms;
	struct lsp_terms *terms =
		terms_from_report(report->group, earlier, &lsp->peer->daemon->message);

	if (terms && earlier && terms_equal(terms, earlier)) {
		free(terms);
		return true;
	}
	report->demand = terms ? terms_judge(terms, lsp->peer) : NULL;
	if (!report->demand) {
		free(terms);
		return false;
	}
	report->is_bandwidth_news =
		lsp->terms ? lsp->terms->traits.bandwidth != terms->traits.bandwidth
			   : !lsp_sent_path(lsp, report->group->srp_id);
	free(lsp->terms);
	lsp->terms = terms;
	return follow_terms(report);
}

/* The router does not try such a path again until it gets an update (RFC 8231 section 6.2). */
static bool
is_failed_setup(const struct report *report)
{
	unsigned flags = report->group->lsp->lsp.flags;
	uint32_t code = error_code(report->group);

	return flags & PCEP_LSP_DELEGATE && report->lsp->peer->may_delegate &&
	       !lsp_traits(report->lsp)->is_unsupported && pcep_lsp_state(flags) == PCEP_LSP_DOWN &&
	       code && code != BROUGHT_DOWN_ON_PURPOSE;
}

/* A path that could not be set up is no path. */
static bool
read_routes(struct report *report)
{
	struct arena *arena = &report->lsp->peer->daemon->message;
	bool has_path = !is_failed_setup(report);

	if (!route_from_pcep(has_path ? report->group->ero : NULL, arena, &report->asked) ||
	    !route_from_pcep(has_path ? report->group->rro : NULL, arena, &report->actual))
		return false;
	if (report->actual.count == 0)
		report->actual = report->asked;
	return true;
}

/* During make-before-break, it is up while either instance is. */
static void
take_state(const struct report *report)
{
	struct lsp *lsp = report->lsp;
	enum pcep_lsp_state state = pcep_lsp_state(report->group->lsp->lsp.flags);
	struct lsp_path *path = lsp_reported_path(lsp, report->lsp_id);

	path->operational = state & 7;
	lsp_note_operational(lsp);
	if (is_failed_setup(report)) {
		lsp->has_failed_setup = true;
	} else if ((state == PCEP_LSP_UP || state == PCEP_LSP_ACTIVE) &&
		   path == lsp_current_path(lsp)) {
		lsp->has_failed_setup = false;
		if (lsp->activity && !lsp->activity->doublings)
			activity_set_text(&lsp->activity->failure, NULL);
	}
}

/* One that answers an operation is told with that. */
static void
take_error(const struct report *report)
{
	const char *words = report_error_words(report->group);
	struct lsp *lsp = report->lsp;

	if (!words || lsp_awaits(lsp, report->group->srp_id))
		return;
	lsp_record(lsp, LSP_RECORD_FAILED, "the router reports an error: %s", words);
	if (lsp_activity(lsp))
		activity_set_text(&lsp->activity->failure, words);
}

/* RFC 8231 section 5.6 */
static bool
is_over_limit(struct peer *peer)
{
	uint32_t limit = peer_max_lsps(peer);
	struct error why;

	if (!limit || peer->lsps_by_id.count < limit)
		return false;
	error_set(&why, "it reports more than its limit of %" PRIu32 " LSPs", limit);
	peer_log(peer, LOG_LEVEL_WARNING, "%s; sent PCNtf 4/1", why.text);
	pcep_write_notification(&peer->connection->session.out, PCNTF_RESOURCE_LIMIT, NULL,
				peer->dialect->order);
	peer_end_session(peer, why.text);
	return true;
}

/* Whether the report has the name of an intent's LSP, and is about another. */
static bool
is_namesake(const struct lsp *lsp, const struct pcep_lsp_group *group)
{
	return lsp->intent && !lsp->plsp_id &&
	       ((lsp->is_unborn && !intent_is_its_lsp(lsp->intent, group->lsp->lsp.flags)) ||
		(group->ids && intent_rules_out(lsp->intent, &group->ids->endpoint)));
}

/* Finds or makes the LSP that a first report in this session is about.  False without memory. */
static bool
enrol(struct peer *peer, struct report *report)
{
	const struct pcep_lsp_group *group = report->group;
	struct lsp *lsp = lsp_find_named(peer, group->name);

	if (lsp && is_namesake(lsp, group)) {
		lsp_free(lsp);
		lsp = NULL;
	}
	if (!lsp || lsp->plsp_id) {
		speaker_supersede(peer, group->name);
		lsp = lsp_new(peer, group->name);
		if (!lsp)
			return false;
		lsp->is_provisional = !peer->is_synchronised;
	} else if (lsp->is_unborn) {
		lsp_cancel_repair(lsp);
	} else {
		report->was_stale = true;
	}
	report->lsp = lsp;
	report->is_first = true;
	lsp->is_unborn = false;
	if (lsp_set_id(lsp, group->lsp->lsp.plsp_id) && take_terms(report))
		return true;
	lsp_free(lsp);
	return false;
}

static bool
take_rest(struct report *report)
{
	struct lsp *lsp = report->lsp;

	lsp->is_created |= (report->group->lsp->lsp.flags & PCEP_LSP_CREATED) != 0;
	take_error(report);
	if (!read_routes(report) || !report_take_path(report))
		return false;
	take_state(report);
	sync_note_report(lsp, report->group);
	groups_take_report(lsp, report->group);
	report_take_delegation(report);
	if (!extensions_read_report(lsp, report->group))
		return false;
	if (report->is_first)
		intents_meet_lsp(lsp, report->is_bandwidth_news);
	lsp_announce(lsp, LSP_EVENT_REPORTED);
	lsp_reconcile(lsp);
	return true;
}

static bool
take_report(struct peer *peer, struct lsp *lsp, const struct pcep_lsp_group *group)
{
	struct report report = { .group = group,
				 .lsp = lsp,
				 .lsp_id = group->ids ? group->ids->lsp_id : 0 };
	bool ok;

	if (group->lsp->lsp.flags & PCEP_LSP_REMOVE)
		return !lsp || report_remove_path(lsp, group);
	if (!lsp && is_over_limit(peer))
		return true;
	groups_check_departures(peer, lsp, group);
	ok = (lsp ? take_terms(&report) : enrol(peer, &report)) && take_rest(&report);
	demand_release(report.demand);
	return ok;
}

static bool
is_acceptable(struct peer *peer, struct lsp *lsp, const struct pcep_lsp_group *group,
	      struct pcep_fault *fault)
{
	const struct pcep_session *session = &peer->connection->session;

	/* RFC 8408 section 5 */
	if (lsp && lsp_sent_path(lsp, group->srp_id) &&
	    group->setup_type != lsp_traits(lsp)->setup_type)
		return pcep_fail_session(fault, PCERR_SETUP_TYPE_MISMATCH, PCEP_CLOSE_UNEXPLAINED,
					 "the report that answers update %" PRIu32
					 " has another setup type",
					 group->srp_id);
	if (!lsp && !group->name && !group->is_end_of_sync &&
	    !(group->lsp->lsp.flags & PCEP_LSP_REMOVE))
		return pcep_fail(fault, PCERR_MISSING_NAME,
				 "the first report of PLSP-ID %" PRIu32 " has no name",
				 group->lsp->lsp.plsp_id);
	return pcep_check_agreed(&session->config.local, &session->peer, group->objects,
				 group->setup_type, fault) &&
	       extensions_vet_report(peer, lsp, group, fault);
}

/* What comes before the trigger comes again after it. */
static void
refuse(struct peer *peer, const struct pcep_lsp_group *group, const struct pcep_fault *fault)
{
	peer->sync.has_gap |= peer->sync.phase != SYNC_UNTRIGGERED;
	statistics_count(peer, COUNT_REPORTS_REFUSED, 1);
	peer_refuse(peer, fault, group->srp, NULL);
}

/* False without memory. */
static bool
receive_report(struct peer *peer, const struct pcep_lsp_group *group)
{
	struct pcep_fault fault;
	struct lsp *lsp;
	bool ok = true;

	if (group->fault || !sync_admit_report(peer, group, &fault)) {
		refuse(peer, group, group->fault ? group->fault : &fault);
		return true;
	}
	lsp = sync_identify(peer, group);
	if (!is_acceptable(peer, lsp, group, &fault))
		refuse(peer, group, &fault);
	else if (group->is_end_of_sync)
		sync_finish(peer);
	else
		ok = take_report(peer, lsp, group);
	peer->sync.has_gap |= !ok;
	avoidance_take_version(peer, group);
	return ok;
}

void
lsps_receive_reports(struct peer *peer, const struct pcep_message *pcrpt)
{
	struct pcep_lsp_groups groups;
	bool ok = pcep_group_lsps(pcrpt, &peer->daemon->message, &groups);

	for (size_t i = 0; ok && i < groups.count && peer_is_up(peer); i++)
		ok = receive_report(peer, &groups.items[i]);
	if (!ok)
		peer_fail_memory(peer);
}
