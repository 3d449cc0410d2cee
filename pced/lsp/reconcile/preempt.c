#include "pced/lsp/reconcile/preempt.h"

#include "pced/daemon.h"
#include "pced/lsp/history.h"
#include "pced/lsp/reconcile/reconcile.h"

/* Some victims may move and others refuse; the first are not sent to and fro for ever. */
#define MAX_VAIN_PREEMPTIONS 3

static unsigned
vain_preemptions(const struct lsp *lsp)
{
	return lsp->activity && lsp->activity->vain_topology == lsp_ledger(lsp)->topologies
		       ? lsp->activity->vain_preemptions
		       : 0;
}

/* A router that is awaited after a restart may turn out to have made room. */
bool
lsp_may_preempt(const struct lsp *lsp)
{
	const struct lsps *lsps = lsps_of(lsp);

	return lsps->settings.preempts && !lsps->restored_peers && lsp_traits(lsp)->bandwidth &&
	       lsp_traits(lsp)->setup_priority < lsps->worst_hold_priority &&
	       vain_preemptions(lsp) < MAX_VAIN_PREEMPTIONS;
}

/* With the reservation, and with or without what is leaving. */
static bool
is_too_full(const struct preemption *preemption, uint32_t id, bool counts_leaving)
{
	const struct account *account = &lsp_ledger(preemption->lsp)->accounts.items[id];

	return account->load.booked + account->load.held - (counts_leaving ? 0 : account->leaving) >
	       lsp_limit(preemption->lsp, id);
}

bool
lsp_must_yield(const struct lsp *lsp)
{
	const struct preemption *evictor = lsp->activity ? lsp->activity->evictor : NULL;

	if (!evictor)
		return false;
	vec_each(account, &evictor->contested) {
		struct claim claim = booking_claim_on(&lsp->booking, *account);

		if (claim.bandwidth > claim.leaving && is_too_full(evictor, *account, false))
			return true;
	}
	return false;
}

bool
preemption_is_under_way(const struct lsp *lsp)
{
	const struct preemption *preemption = lsp->activity ? lsp->activity->preemption : NULL;
	bool awaits_departure = false;

	if (!preemption || preemption->victims.count)
		return preemption != NULL;
	vec_each(account, &preemption->contested) {
		if (is_too_full(preemption, *account, false))
			return false;
		awaits_departure |= is_too_full(preemption, *account, true);
	}
	return awaits_departure;
}

static bool
list_claims(const struct lsp *lsp, const struct path_trace *trace, claims_t *claims)
{
	const struct ledger *ledger = lsp_ledger(lsp);
	uint64_t bandwidth = lsp_traits(lsp)->bandwidth;

	return claims_add_resources(claims, ledger, trace->links.items, trace->links.count,
				    bandwidth) &&
	       claims_add_resources(claims, ledger, trace->shares.items, trace->shares.count,
				    bandwidth);
}

/* Holds what the LSP's own booking lacks of the claims. */
static bool
reserve(const struct lsp *lsp, struct booking *reservation, claims_t *claims)
{
	vec_each(claim, claims)
		claim->bandwidth -= MIN(claim->bandwidth,
					booking_claim_on(&lsp->booking, claim->account).bandwidth);
	reservation->is_hold = true;
	return ledger_book(lsp_ledger(lsp), reservation, claims, lsp_traits(lsp)->class_type);
}

static void
let_go(struct lsp *victim)
{
	victim->activity->evictor = NULL;
	victim->activity->can_yield = false;
	ledger_release(lsp_ledger(victim), &victim->activity->detour);
}

/* Those that were held back wait as for bandwidth. */
static void
seek_agreement(struct preemption *preemption)
{
	if (preemption->is_agreed)
		return;
	vec_each(victim, &preemption->victims)
		if (!(*victim)->activity->can_yield)
			return;
	preemption->is_agreed = true;
	vec_each(victim, &preemption->victims)
		lsp_record(preemption->lsp, LSP_RECORD_PREEMPTION, "pre-empts LSP %s of peer %s",
			   (*victim)->name, addr_text(&(*victim)->peer->addr).s);
	schedule_offer_bandwidth(lsps_of(preemption->lsp));
}

/* The last of several waits too, so that they go in the order of their priorities. */
bool
preemption_holds_back(struct lsp *victim, const struct path_trace *detour)
{
	struct lsp_activity *activity = victim->activity;
	struct preemption *evictor = activity ? activity->evictor : NULL;
	claims_t claims = { 0 };
	bool must_wait;

	if (!evictor)
		return false;
	must_wait = !evictor->is_agreed && evictor->victims.count > 1 &&
		    !lsp_current_path(victim)->fault && list_claims(victim, detour, &claims) &&
		    reserve(victim, &activity->detour, &claims);
	vec_free(&claims);
	if (!must_wait)
		ledger_release(lsp_ledger(victim), &activity->detour);
	activity->can_yield = true;
	seek_agreement(evictor);
	return must_wait;
}

void
preemption_note_move(const struct lsp *victim)
{
	if (victim->activity && victim->activity->evictor)
		victim->activity->evictor->has_moved_some = true;
}

void
preemption_release(struct lsp *victim)
{
	struct preemption *evictor = victim->activity ? victim->activity->evictor : NULL;

	if (!evictor)
		return;
	let_go(victim);
	vec_each(other, &evictor->victims)
		if (*other == victim)
			*other = evictor->victims.items[--evictor->victims.count];
	seek_agreement(evictor);
	if (evictor->victims.count == 0)
		schedule_offer_bandwidth(lsps_of(victim));
}

void
preemption_take_stuck_victim(struct lsp *victim)
{
	struct preemption *evictor = victim->activity->evictor;
	struct error why;

	error_set(&why, "pre-empted by LSP %s, and it has no other path", evictor->lsp->name);
	if (lsps_of(victim)->settings.tears_down_victims &&
	    dialect_can_tear_down(victim->peer->dialect) && !lsp_is_updating(victim)) {
		victim->activity->can_yield = true;
		seek_agreement(evictor);
		lsp_start_operation(victim, LSP_TEARDOWN, why.text);
		return;
	}
	if (!victim->activity->could_not_yield)
		lsp_record(victim, LSP_RECORD_PREEMPTION, "stays, although it is %s", why.text);
	victim->activity->could_not_yield = victims_epoch(lsp_ledger(victim));
	preemption_end(evictor->lsp);
}

static void
destroy(struct preemption *preemption)
{
	ledger_release(lsp_ledger(preemption->lsp), &preemption->reservation);
	event_destroy(preemption->timer);
	vec_free(&preemption->contested);
	vec_free(&preemption->victims);
	free(preemption);
}

/* A victim that is still in repair finds at its turn that it need not move. */
void
preemption_end(struct lsp *lsp)
{
	struct preemption *preemption = lsp->activity ? lsp->activity->preemption : NULL;

	if (!preemption)
		return;
	lsp->activity->preemption = NULL;
	vec_each(victim, &preemption->victims) {
		let_go(*victim);
		preemption->has_moved_some |= lsp_is_updating(*victim);
	}
	lsp->activity->vain_preemptions = vain_preemptions(lsp) + preemption->has_moved_some;
	lsp->activity->vain_topology = lsp_ledger(lsp)->topologies;
	destroy(preemption);
	schedule_offer_bandwidth(lsps_of(lsp));
}

static void
on_timeout(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct lsp *lsp = argument;

	lsp_cancel_repair(lsp);
	lsp_fail(lsp, 0, "the LSPs in its way have not left in time");
	lsp_reconcile(lsp);
}

static bool
plan(struct preemption *preemption, const struct path_trace *trace)
{
	struct lsp *lsp = preemption->lsp;
	claims_t claims = { 0 };
	bool ok = list_claims(lsp, trace, &claims) &&
		  victims_choose(lsp, &claims, &preemption->contested, &preemption->victims) &&
		  preemption->contested.count;

	vec_each(victim, &preemption->victims)
		ok = ok && lsp_activity(*victim);
	ok = ok && lsp_activity(lsp) && reserve(lsp, &preemption->reservation, &claims);
	vec_free(&claims);
	return ok;
}

/* A victim may take one time-out to move, and its old path another to go. */
bool
preemption_start(struct lsp *lsp, const struct path_trace *trace)
{
	struct preemption *preemption = calloc(1, sizeof(*preemption));

	if (!preemption)
		return false;
	preemption->lsp = lsp;
	preemption->timer = evtimer_new(lsp->peer->daemon->loop, on_timeout, lsp);
	if (!preemption->timer || !plan(preemption, trace)) {
		destroy(preemption);
		return false;
	}
	lsp->activity->preemption = preemption;
	timer_set(preemption->timer, 2 * lsps_of(lsp)->settings.update_timeout_ms);
	vec_each(victim, &preemption->victims)
		(*victim)->activity->evictor = preemption;
	/* From the end, since one that need not move after all leaves the list. */
	for (size_t i = preemption->victims.count; i-- > 0;)
		lsp_reconcile(preemption->victims.items[i]);
	return true;
}
