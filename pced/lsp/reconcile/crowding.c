/*
 * pced never overfills a link, but reports and new topologies can.  Then just enough delegated
 * LSPs are moved off it: the least important first, and among equals the latest to arrive.
 */
#include "pced/daemon.h"
#include "pced/lsp/reconcile/reconcile.h"

struct crowd {
	struct ledger *ledger;
	uint32_t account;
	size_t size;

	/* What will stay on the link, and the least that it offers any candidate who stays. */
	uint64_t load, ceiling;
};

static uint64_t
staying(const struct lsp *lsp, uint32_t account)
{
	struct claim claim = booking_claim_on(&lsp->booking, account);

	return claim.bandwidth - claim.leaving;
}

/*
 * Counts out those whose repair is under way, and those that only the store says are there.
 * Returns the hold priorities of all, as bits.
 */
static unsigned
survey(struct crowd *crowd)
{
	unsigned priorities = 0;

	for (size_t i = 0; i < crowd->size; i++) {
		const struct lsp *lsp = lsp_at(crowd->ledger, crowd->account, i);

		if (lsp && ((lsp->is_in_repair && !lsp->is_stuck) || lsp->peer->is_restored))
			crowd->load -= staying(lsp, crowd->account);
		else if (lsp && lsp->is_delegated)
			priorities |= 1U << lsp_traits(lsp)->hold_priority;
	}
	return priorities;
}

/* The LSP at that position, if it has this hold priority and could be told to leave. */
static struct lsp *
candidate_at(const struct crowd *crowd, size_t position, int priority)
{
	struct lsp *lsp = lsp_at(crowd->ledger, crowd->account, position);

	return lsp && lsp_traits(lsp)->hold_priority == priority && !lsp->is_in_repair &&
			       lsp_is_movable(lsp) && !lsp_is_pausing(lsp) &&
			       staying(lsp, crowd->account)
		       ? lsp
		       : NULL;
}

static void
choose(struct crowd *crowd, int priority)
{
	for (size_t i = crowd->size; i-- > 0;) {
		struct lsp *lsp = candidate_at(crowd, i, priority);

		if (!lsp)
			continue;
		lsp->must_make_room = crowd->load > lsp_limit(lsp, crowd->account);
		if (lsp->must_make_room)
			crowd->load -= staying(lsp, crowd->account);
		else
			crowd->ceiling = MIN(crowd->ceiling, lsp_limit(lsp, crowd->account));
	}
}

/* A small LSP that was chosen early may stay after all, since a large one has to go anyway. */
static void
spare_or_move(struct crowd *crowd, int priority)
{
	for (size_t i = 0; i < crowd->size; i++) {
		struct lsp *lsp = candidate_at(crowd, i, priority);
		uint64_t load, ceiling;

		if (!lsp || !lsp->must_make_room)
			continue;
		load = crowd->load + staying(lsp, crowd->account);
		ceiling = MIN(crowd->ceiling, lsp_limit(lsp, crowd->account));
		lsp->must_make_room = load > ceiling;
		if (lsp->must_make_room) {
			lsp_reconcile(lsp);
		} else {
			crowd->load = load;
			crowd->ceiling = ceiling;
		}
	}
}

static void
relieve(struct ledger *ledger, uint32_t account)
{
	struct crowd crowd = { ledger, account, ledger->accounts.items[account].tenants.count,
			       ledger_staying(ledger, account), TED_UNLIMITED };
	unsigned priorities = survey(&crowd);

	for (int priority = TED_PRIORITIES - 1; priority >= 0; priority--)
		if (priorities >> priority & 1)
			choose(&crowd, priority);
	for (int priority = 0; priority < TED_PRIORITIES; priority++)
		if (priorities >> priority & 1)
			spare_or_move(&crowd, priority);
}

void
lsps_relieve_overfull_links(struct ledger *ledger)
{
	for (uint32_t account; (account = ledger_next_overfull(ledger)) != TED_NONE;)
		relieve(ledger, account);
}
