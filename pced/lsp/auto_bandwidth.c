#include "pced/lsp/auto_bandwidth.h"

#include "pced/daemon.h"
#include "pced/lsp/intent/intent.h"
#include "pced/lsp/reconcile/preempt.h"
#include "pced/lsp/reconcile/reconcile.h"

/* An LSP has this while its reports carry the attributes. */
struct adjustment {
	struct lsp_attachment attachment;
	struct pcep_auto_bandwidth reported;
	uint64_t wish;
	bool is_pending;      /* no path has had the bandwidth since it was wished for */
	bool has_fallen_back; /* until the next report */
};

static struct adjustment *
adjustment_of(const struct lsp *lsp)
{
	struct lsp_attachment *attachment = lsp_attachment(lsp, &lsps_of(lsp)->auto_bandwidth);

	return attachment ? CONTAINER_OF(attachment, struct adjustment, attachment) : NULL;
}

const struct pcep_auto_bandwidth *
auto_bandwidth_of(const struct lsp *lsp)
{
	const struct adjustment *adjustment = adjustment_of(lsp);

	if (lsp->intent)
		return lsp->intent->spec.auto_bandwidth.is_enabled
			       ? &lsp->intent->spec.auto_bandwidth
			       : NULL;
	return adjustment ? &adjustment->reported : NULL;
}

bool
auto_bandwidth_is_asking(const struct lsp *lsp, const struct pcep_lsp_group *report)
{
	return report->intended.auto_bandwidth && lsp->peer->has_auto_bandwidth &&
	       report->lsp->lsp.flags & PCEP_LSP_DELEGATE && lsp->peer->may_delegate &&
	       !lsp_traits(lsp)->is_unsupported && !lsp->is_given_back &&
	       (!lsp->intent || auto_bandwidth_of(lsp));
}

static uint64_t
within_limits(const struct pcep_auto_bandwidth *settings, uint64_t bandwidth)
{
	const struct pcep_knob *least = &settings->knobs[PCEP_AUTO_MINIMUM],
			       *most = &settings->knobs[PCEP_AUTO_MAXIMUM];

	if (least->is_stated)
		bandwidth = MAX(bandwidth, demand_bandwidth(least->bandwidth));
	return most->is_stated ? MIN(bandwidth, demand_bandwidth(most->bandwidth)) : bandwidth;
}

static bool
is_put_off(const struct lsp *lsp, const struct adjustment *adjustment)
{
	return adjustment->has_fallen_back || overload_stops_adjustments(lsp->peer);
}

bool
auto_bandwidth_is_due(const struct lsp *lsp)
{
	const struct adjustment *adjustment = adjustment_of(lsp);
	const struct lsp_path *path = adjustment ? lsp_current_path(lsp) : NULL;

	return path && adjustment->is_pending && auto_bandwidth_of(lsp) &&
	       !is_put_off(lsp, adjustment) && path->bandwidth != lsp_traits(lsp)->bandwidth;
}

/* A bandwidth can make a path wrong: one that is too large for a link, or that has branches. */
static void
set_bandwidth(struct lsp *lsp, uint64_t bandwidth)
{
	bool has_changed = lsp_traits(lsp)->bandwidth != bandwidth;

	lsp->terms->traits.bandwidth = bandwidth;
	if (lsp->intent)
		lsp->intent->traits.bandwidth = bandwidth;
	if (!has_changed)
		return;
	lsp_note_traits(lsp);
	lsp_cancel_repair(lsp);
	if (!lsp_trace_all(lsp))
		lsp_fail_memory(lsp);
}

void
auto_bandwidth_aim(struct lsp *lsp)
{
	const struct pcep_auto_bandwidth *settings = auto_bandwidth_of(lsp);
	struct adjustment *adjustment = adjustment_of(lsp);
	const struct lsp_path *path = lsp_current_path(lsp);
	uint64_t target;

	if (!adjustment || !settings)
		return;
	target = within_limits(settings, adjustment->wish);
	if (path && path->bandwidth == target && !lsp_is_updating(lsp))
		adjustment->is_pending = false;
	set_bandwidth(lsp, path && adjustment->is_pending && is_put_off(lsp, adjustment)
				   ? path->bandwidth
				   : target);
}

bool
auto_bandwidth_fall_back(struct lsp *lsp)
{
	const struct lsp_path *path = lsp_current_path(lsp);

	if (!auto_bandwidth_is_due(lsp) || path->bandwidth > lsp_traits(lsp)->bandwidth ||
	    !(path->fault || lsp->must_make_room || lsp_must_yield(lsp)))
		return false;
	lsp_log(lsp, LOG_LEVEL_WARNING, "no path has room for %s, so it keeps its %s for now",
		bandwidth_text(lsp_traits(lsp)->bandwidth).s, bandwidth_text(path->bandwidth).s);
	adjustment_of(lsp)->has_fallen_back = true;
	auto_bandwidth_aim(lsp);
	return true;
}

void
auto_bandwidth_review(struct peer *peer)
{
	list_each(entry, &peer->lsps) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp, entry);
		const struct adjustment *adjustment = adjustment_of(lsp);

		if (adjustment && adjustment->is_pending) {
			auto_bandwidth_aim(lsp);
			lsp_reconcile(lsp);
		}
	}
}

/* During make-before-break, the instance that is leaving may still state what it had. */
static bool
is_of_older_instance(const struct lsp *lsp, const struct pcep_lsp_group *report)
{
	const struct lsp_path *path = lsp_reported_path(lsp, report->ids ? report->ids->lsp_id : 0);

	return path->next && !path->next->srp_id;
}

/* A router need not repeat the bandwidth of an LSP that it was told to create. */
static void
take_wish(struct lsp *lsp, struct adjustment *adjustment, const struct pcep_lsp_group *report)
{
	const struct pcep_object *stated = report->intended.bandwidth;
	uint64_t wish = stated ? demand_bandwidth(stated->bandwidth) : 0;

	if (wish == adjustment->wish || (!stated && lsp->intent) ||
	    is_of_older_instance(lsp, report))
		return;
	adjustment->wish = wish;
	adjustment->is_pending = true;
	if (lsp->is_delegated && lsp->peer->is_synchronised && !lsp_is_updating(lsp))
		overload_note_adjustment(lsp->peer);
}

static struct adjustment *
attach(struct lsp_extension *self, struct lsp *lsp)
{
	struct adjustment *adjustment = calloc(1, sizeof(*adjustment));

	if (!adjustment)
		return NULL;
	adjustment->wish = lsp_traits(lsp)->bandwidth;
	adjustment->is_pending = true;
	lsp_attach(lsp, self, &adjustment->attachment);
	return adjustment;
}

/* RFC 8733 section 5.1 */
static void
refuse_attributes(struct lsp *lsp, const struct pcep_lsp_group *report)
{
	struct pcep_fault fault;

	pcep_fail(&fault, PCERR_AUTO_BANDWIDTH_NOT_AGREED,
		  "LSP %s has auto-bandwidth attributes, which the Open did not announce",
		  lsp->name);
	statistics_count(lsp->peer, COUNT_REPORTS_REFUSED, 1);
	peer_refuse(lsp->peer, &fault, report->srp, NULL);
}

static bool
read_report(struct lsp_extension *self, struct lsp *lsp, const struct pcep_lsp_group *report)
{
	const struct pcep_tlvs *stated = report->intended.auto_bandwidth;
	struct adjustment *adjustment = adjustment_of(lsp);
	struct error error;

	if (stated && !lsp->peer->has_auto_bandwidth)
		refuse_attributes(lsp, report);
	if (!stated || !lsp->peer->has_auto_bandwidth) {
		if (adjustment)
			lsp_detach(lsp, &adjustment->attachment);
		return true;
	}
	if (!adjustment && !(adjustment = attach(self, lsp)))
		return false;
	if (!pcep_auto_bandwidth_read(&adjustment->reported, *stated, &error))
		lsp_log(lsp, LOG_LEVEL_WARNING, "an auto-bandwidth attribute is ignored: %s",
			error.text);
	adjustment->has_fallen_back &= lsp_is_updating(lsp);
	take_wish(lsp, adjustment, report);
	auto_bandwidth_aim(lsp);
	return true;
}

/* New limits hold for the bandwidth that it has, too. */
static void
follow_intent(UNUSED struct lsp_extension *self, struct intent *intent, enum intent_event event)
{
	const struct pcep_auto_bandwidth *settings = &intent->spec.auto_bandwidth;

	if (event != INTENT_EVENT_CHANGED || !settings->is_enabled)
		return;
	intent->traits.bandwidth = within_limits(settings, intent->traits.bandwidth);
	if (intent->lsp)
		auto_bandwidth_aim(intent->lsp);
}

/* RFC 8733 section 5.2: a message without the TLV would turn the feature off. */
static void
put(UNUSED struct lsp_extension *self, const struct lsp *lsp, enum lsp_place place,
    struct pcep_builder *b)
{
	if (place == LSP_PLACE_LSPA_TLVS && lsp->peer->has_auto_bandwidth && auto_bandwidth_of(lsp))
		pcep_auto_bandwidth_put(b, auto_bandwidth_of(lsp));
}

static void
release(UNUSED struct lsp_extension *self, struct lsp_attachment *attachment)
{
	free(CONTAINER_OF(attachment, struct adjustment, attachment));
}

void
auto_bandwidth_init(struct lsps *lsps)
{
	lsps->auto_bandwidth = (struct lsp_extension){
		.intent_changed = follow_intent,
		.read_report = read_report,
		.put = put,
		.release = release,
	};
	lsps_extend(lsps, &lsps->auto_bandwidth);
}
