/*
 * Who gives way.  On one link the choice is exact: as few as can be of the best hold priority
 * concerned, then of the next, and so on.  A path is priced link by link, so a victim that is on
 * several of its links is paid for more than once; it is moved only once.
 */
#include "pced/daemon.h"
#include "pced/lsp/reconcile/preempt.h"
#include "pced/lsp/reconcile/reconcile.h"

/* A victim costs as much as sixteen of the next worse hold priority. */
#define TOLL_BITS_PER_PRIORITY 4

struct candidate {
	struct lsp *lsp;
	uint64_t bandwidth;
	size_t overlap; /* how many of the contested links it is on */
	size_t position;
	uint8_t priority;
};

typedef VEC(struct candidate) candidates_t;

uint64_t
victims_epoch(const struct ledger *ledger)
{
	return ledger->departures + ledger->topologies;
}

static uint64_t
staying(const struct lsp *lsp, uint32_t account)
{
	struct claim claim = booking_claim_on(&lsp->booking, account);

	return claim.bandwidth - claim.leaving;
}

static uint64_t
above(uint64_t load, uint64_t limit)
{
	return load - MIN(load, limit);
}

/* By how much the claim does not fit now. */
static uint64_t
shortage(const struct lsp *lsp, struct claim claim)
{
	struct ted_load load = lsp_ledger(lsp)->accounts.items[claim.account].load;
	uint64_t own = booking_claim_on(&lsp->booking, claim.account).bandwidth;

	return above(load.booked + load.held - own + claim.bandwidth,
		     lsp_limit(lsp, claim.account));
}

static bool
shares_allotment(const struct lsp *other, const struct lsp *lsp)
{
	return lsp_traits(other)->class_type == lsp_traits(lsp)->class_type;
}

/* The most that victims of other class types can free: they only share the link's total. */
static uint64_t
encroachment(const struct lsp *lsp, uint32_t account)
{
	return ledger_encroachment(lsp_ledger(lsp), account, lsp_traits(lsp)->class_type,
				   lsp_te_class(lsp));
}

/* What is freed once the moves under way are done, and these victims have left too. */
struct relief {
	uint64_t own_class, other_classes;
};

static struct relief
relief_by(const struct lsp *lsp, uint32_t account, const victims_t *victims)
{
	struct relief relief = { lsp_ledger(lsp)->accounts.items[account].leaving -
					 booking_claim_on(&lsp->booking, account).leaving,
				 0 };

	vec_each(victim, victims)
		*(shares_allotment(*victim, lsp) ? &relief.own_class : &relief.other_classes) +=
			staying(*victim, account);
	return relief;
}

/* By how much the claim does not fit even then. */
static uint64_t
excess(const struct lsp *lsp, struct claim claim, const victims_t *victims)
{
	struct relief relief = relief_by(lsp, claim.account, victims);

	return above(shortage(lsp, claim),
		     relief.own_class +
			     MIN(relief.other_classes, encroachment(lsp, claim.account)));
}

/* The part of that which only its own class type can free. */
static uint64_t
excess_in_class(const struct lsp *lsp, struct claim claim, const victims_t *victims)
{
	return above(shortage(lsp, claim), relief_by(lsp, claim.account, victims).own_class +
						   encroachment(lsp, claim.account));
}

static bool
could_yield(const struct lsp *other, const struct lsp *lsp)
{
	const struct lsp_activity *activity = other->activity;

	if (lsp_traits(other)->hold_priority <= lsp_traits(lsp)->setup_priority ||
	    !lsp_is_movable(other) || other->is_marked || lsp_is_updating(other) ||
	    lsp_is_pausing(other))
		return false;
	return !activity ||
	       (!activity->evictor && activity->could_not_yield != victims_epoch(lsp_ledger(lsp)));
}

/* The most important first, then the largest, then the latest to arrive. */
static int
compare_candidates(const void *one, const void *other)
{
	const struct candidate *a = one, *b = other;

	if (a->priority != b->priority)
		return COMPARE(a->priority, b->priority);
	if (a->bandwidth != b->bandwidth)
		return COMPARE(b->bandwidth, a->bandwidth);
	return a->overlap != b->overlap ? COMPARE(b->overlap, a->overlap)
					: COMPARE(b->position, a->position);
}

static bool
gather(const struct lsp *lsp, uint32_t account, bool takes_any_class, const accounts_t *contested,
       candidates_t *all)
{
	const struct ledger *ledger = lsp_ledger(lsp);

	for (size_t i = 0; i < ledger->accounts.items[account].tenants.count; i++) {
		struct lsp *other = lsp_at(ledger, account, i);
		struct candidate candidate = { other, .position = i };

		if (!other || other == lsp || !could_yield(other, lsp) ||
		    !(takes_any_class || shares_allotment(other, lsp)))
			continue;
		candidate.bandwidth = staying(other, account);
		candidate.priority = lsp_traits(other)->hold_priority;
		vec_each(link, contested)
			candidate.overlap += staying(other, *link) > 0;
		if (candidate.bandwidth && !vec_push(all, candidate))
			return false;
	}
	vec_sort(all, compare_candidates);
	return true;
}

/* Of those that would do alone, one that clears most links, and then the smallest. */
static const struct candidate *
best_single(const struct candidate *first, const struct candidate *end, uint64_t needed)
{
	const struct candidate *best = first;

	for (const struct candidate *next = first; next < end && next->bandwidth >= needed; next++)
		if (next->overlap > best->overlap ||
		    (next->overlap == best->overlap && next->bandwidth < best->bandwidth))
			best = next;
	return best;
}

/* Each priority gives only what all the worse ones together cannot. */
static bool
pick(const candidates_t *all, uint64_t needed, victims_t *victims)
{
	const struct candidate *first = all->items, *end;
	uint64_t rest = 0;

	vec_each(candidate, all)
		rest += candidate->bandwidth;
	if (rest < needed)
		return false;
	for (; needed; first = end) {
		for (end = first; end < all->items + all->count && end->priority == first->priority;
		     end++)
			rest -= end->bandwidth;
		for (; needed > rest; first++) {
			const struct candidate *chosen = best_single(first, end, needed - rest);

			if (!vec_push(victims, chosen->lsp))
				return false;
			needed = above(needed, chosen->bandwidth);
		}
	}
	return true;
}

static bool
add_victims(const struct lsp *lsp, struct claim claim, bool takes_any_class,
	    const accounts_t *contested, victims_t *victims)
{
	uint64_t needed = (takes_any_class ? excess : excess_in_class)(lsp, claim, victims);
	candidates_t all = { 0 };
	bool ok;

	if (needed == 0)
		return true;
	vec_each(victim, victims)
		(*victim)->is_marked = true;
	ok = gather(lsp, claim.account, takes_any_class, contested, &all);
	vec_each(victim, victims)
		(*victim)->is_marked = false;
	ok = ok && pick(&all, needed, victims);
	vec_free(&all);
	return ok;
}

/* Adds to the victims until the claim fits: its class type's allotment, and then the link. */
static bool
clear_link(const struct lsp *lsp, struct claim claim, const accounts_t *contested,
	   victims_t *victims)
{
	return add_victims(lsp, claim, false, contested, victims) &&
	       add_victims(lsp, claim, true, contested, victims);
}

static uint32_t
toll_for(const victims_t *victims)
{
	uint64_t toll = 0;

	vec_each(victim, victims)
		toll += UINT64_C(1)
			<< TOLL_BITS_PER_PRIORITY *
				   (TED_PRIORITIES - 1 - lsp_traits(*victim)->hold_priority);
	return (uint32_t)MIN(toll, INT32_MAX);
}

/*
 * A hold soon ends or becomes an LSP, so nobody is moved for holds alone.  All claims on a bundle's
 * component count as leaving, and are no promise of room.
 */
static bool
is_worth_clearing(const struct lsp *lsp, struct claim claim)
{
	const struct ledger *ledger = lsp_ledger(lsp);
	const struct account *account = &ledger->accounts.items[claim.account];
	const struct ted_share *share = ted_share_of(ledger->snapshot->graph, account->resource);

	return account->load.booked && shortage(lsp, claim) > account->load.held &&
	       claim.bandwidth <= lsp_limit(lsp, claim.account) &&
	       (!share || share->position == TED_NONE);
}

bool
victims_price_links(const struct lsp *lsp, credits_t *credits, tolls_t *tolls)
{
	const struct ledger *ledger = lsp_ledger(lsp);
	victims_t victims = { 0 };
	bool ok = true;

	for (uint32_t link = 0; ok && link < ledger->snapshot->graph->resource_count; link++) {
		struct claim claim = { ledger->account_of[link], lsp_traits(lsp)->bandwidth, 0 };

		victims.count = 0;
		if (is_worth_clearing(lsp, claim) &&
		    clear_link(lsp, claim, &(accounts_t){ 0 }, &victims))
			ok = vec_push(credits,
				      (struct path_credit){ link, shortage(lsp, claim) }) &&
			     vec_push(tolls, (struct path_toll){ link, toll_for(&victims) });
	}
	vec_free(&victims);
	credits_merge(credits);
	return ok && tolls->count;
}

static bool
clears_all(const struct lsp *lsp, const claims_t *claims, const victims_t *victims)
{
	vec_each(claim, claims)
		if (shortage(lsp, *claim) && excess(lsp, *claim, victims))
			return false;
	return true;
}

/* One that was chosen for an early link may be spared, given those that the later links need. */
static void
spare(const struct lsp *lsp, const claims_t *claims, victims_t *victims)
{
	for (uint8_t priority = 0; priority < TED_PRIORITIES; priority++) {
		for (size_t i = victims->count; i-- > 0;) {
			struct lsp *victim = victims->items[i];

			if (lsp_traits(victim)->hold_priority != priority)
				continue;
			victims->items[i] = victims->items[--victims->count];
			if (!clears_all(lsp, claims, victims))
				victims->items[victims->count++] = victim;
		}
	}
}

bool
victims_choose(const struct lsp *lsp, const claims_t *claims, accounts_t *contested,
	       victims_t *victims)
{
	vec_each(claim, claims)
		if (shortage(lsp, *claim) && !vec_push(contested, claim->account))
			return false;
	vec_each(claim, claims)
		if (!clear_link(lsp, *claim, contested, victims))
			return false;
	spare(lsp, claims, victims);
	return true;
}
