/* Carries the LSPs over a change of the topology, at a cost that grows with those concerned. */
#include "pced/daemon.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/lsp/topology/change.h"
#include "pced/lsp/topology/overrides.h"

static size_t
size_of(const struct ledger *ledger, uint32_t account)
{
	return ledger->accounts.items[account].tenants.count;
}

/* Without memory an LSP is reviewed at once, which only spoils the order.  A review books nothing.
 */
void
lsps_review_accounts(struct lsps *lsps, const uint32_t *accounts, size_t count,
		     bool (*is_concerned)(const struct lsp *, const void *), const void *argument)
{
	const struct ledger *ledger = &lsps->daemon->ledger;
	VEC(struct lsp *) by_priority[TED_PRIORITIES] = { 0 };

	for (size_t a = 0; a < count; a++) {
		for (size_t i = 0; i < size_of(ledger, accounts[a]); i++) {
			struct lsp *lsp = lsp_at(ledger, accounts[a], i);

			if (!lsp || lsp->is_marked ||
			    (is_concerned && !is_concerned(lsp, argument)))
				continue;
			lsp->is_marked =
				vec_push(&by_priority[lsp_traits(lsp)->setup_priority], lsp);
			if (!lsp->is_marked)
				lsp_review(lsp);
		}
	}
	for (size_t priority = 0; priority < TED_PRIORITIES; priority++) {
		vec_each(lsp, &by_priority[priority]) {
			(*lsp)->is_marked = false;
			lsp_review(*lsp);
		}
		vec_free(&by_priority[priority]);
	}
}

static void
note_loss(const struct ledger *ledger, uint32_t account)
{
	for (size_t i = 0; i < size_of(ledger, account); i++) {
		struct lsp *lsp = lsp_at(ledger, account, i);

		if (!lsp)
			continue;
		lsp_each_path(path, lsp) {
			if (path->has_lost_link || !lsp_path_uses(path, account))
				continue;
			path->has_lost_link = true;
			path->cost_before_loss = path->cost;
		}
	}
}

void
change_name_accounts(struct change *change, const struct ledger *ledger)
{
	vec_each(resource, &change->lost)
		*resource = ledger->account_of[*resource];
	vec_each(resource, &change->altered)
		*resource = ledger->account_of[*resource];
}

static void
review_account(struct lsps *lsps, uint32_t account)
{
	lsps_review_accounts(lsps, &account, 1, NULL, NULL);
}

/* Those that have lost a link are losing traffic, and go first. */
void
change_follow(struct lsps *lsps, const struct change *change)
{
	const struct ledger *ledger = &lsps->daemon->ledger;

	vec_each(account, &change->lost)
		note_loss(ledger, *account);
	lsps_review_accounts(lsps, change->lost.items, change->lost.count, NULL, NULL);
	lsps_review_accounts(lsps, change->altered.items, change->altered.count, NULL, NULL);
	if (change->may_help)
		review_account(lsps, ACCOUNT_UNSETTLED);
	if (change->concerns_all_segments ||
	    (change->attractive.count && size_of(ledger, ACCOUNT_FOLLOWS_IGP) &&
	     !attraction_start(lsps, &change->attractive)))
		review_account(lsps, ACCOUNT_FOLLOWS_IGP);
	vec_each(link, &change->returned)
		reoptimiser_note_return(lsps, ledger->account_of[*link]);
	if (change->may_help)
		reoptimiser_note_topology(lsps);
	/* The IGP's way round a lost link may be one that a segment could not take before. */
	if (change->may_help || change->lost.count)
		schedule_offer_topology(lsps, !change->may_help);
	intents_review_soon(lsps);
	network_announce(lsps, NETWORK_EVENT_TOPOLOGY);
}

static bool
adopt(struct lsps *lsps, struct ted_snapshot *snapshot, const uint32_t *matches)
{
	struct ledger *ledger = &lsps->daemon->ledger;
	struct change change = { 0 };
	bool ok;

	if (ledger->snapshot)
		change_compare(&change, ledger->snapshot, snapshot, matches);
	change_name_accounts(&change, ledger);
	ok = !change.is_out_of_memory && ledger_adopt(ledger, snapshot, matches);
	if (ok)
		change_follow(lsps, &change);
	change_free(&change);
	return ok;
}

bool
lsps_adopt_topology(struct lsps *lsps, struct ted_snapshot *snapshot, const uint32_t *matches)
{
	struct ted_snapshot *overridden = ted_snapshot_share(snapshot);
	bool ok = overrides_apply(lsps, &overridden) && adopt(lsps, overridden, matches);

	if (ok)
		overrides_note_import(lsps, snapshot);
	ted_snapshot_release(overridden);
	return ok;
}
