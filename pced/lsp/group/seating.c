/* What a placement needs to know of its members, and whether that still holds. */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/group/placement.h"
#include "pced/lsp/reconcile/reconcile.h"

/* Further along a chain of groups, members stay where they are. */
#define MAX_MOVABLE 64

typedef VEC(struct lsp *) company_t;

bool
place_binds(const struct place *place)
{
	struct pcep_disjointness asked = membership_diversity(&place->terms);

	return place->is_admitted && place->group->count > 1 &&
	       (asked.flags || asked.objective || place_partner(place));
}

static bool
invite(company_t *company, struct lsp *lsp)
{
	if (!lsp->is_marked)
		lsp->is_marked = vec_push(company, lsp);
	return lsp->is_marked;
}

static bool
invite_fellows(company_t *company, const struct member *member)
{
	member_each_place(place, member) {
		if (!place_binds(place))
			continue;
		group_each_place(other, place->group)
			if (!invite(company, other->member->lsp))
				return false;
	}
	return true;
}

static bool
gather(company_t *company, struct lsp *lsp)
{
	bool ok = invite(company, lsp);

	for (size_t i = 0; ok && i < MIN(company->count, MAX_MOVABLE); i++)
		ok = invite_fellows(company, member_of_lsp(company->items[i]));
	vec_each(invited, company)
		(*invited)->is_marked = false;
	return ok;
}

/* Of all that would make its seat another. */
static uint64_t
digest_of(struct lsp *lsp)
{
	const struct lsp_path *path = lsp_current_path(lsp);
	uint64_t digest = digest_add(0, lsp_traits(lsp)->bandwidth);

	digest = digest_add(
		digest, (unsigned)lsp_is_movable(lsp) << 3 | (unsigned)lsp_is_pausing(lsp) << 2 |
				(unsigned)(lsp->tracing != NULL) << 1 | lsp_is_wrong(lsp));
	for (uint32_t i = 0; path && i < path->account_count; i++)
		digest = digest_add(digest, path->accounts[i]);
	return digest;
}

static bool
take_credits(struct plan_seat *seat)
{
	const struct lsp *lsp = seat->lsp;
	const struct preemption *preemption = lsp->activity ? lsp->activity->preemption : NULL;

	return booking_credits(&lsp->booking, &seat->credits) &&
	       (!preemption || credits_add_booking(&seat->credits, &preemption->reservation)) &&
	       credits_add_other_classes(&seat->credits, lsp_ledger(lsp),
					 lsp_traits(lsp)->class_type,
					 seat->demand->request.priority);
}

static bool
take_demand(struct plan_seat *seat, const struct member *member)
{
	struct demand *demand = seat->demand = lsp_demand(seat->lsp);
	struct membership *admitted;
	size_t count = 0;

	if (!demand)
		return false;
	admitted = arena_alloc(&demand->arena, demand->membership_count, sizeof(*admitted));
	seat->achieved = arena_alloc(&demand->arena, demand->membership_count, sizeof(uint32_t));
	if (!admitted || !seat->achieved)
		return false;
	member_each_place(place, member) {
		const struct membership *stated = demand_membership(demand, &place->group->id);

		seat->is_outcast |= place->is_outcast;
		if (stated && place_binds(place))
			admitted[count++] = *stated;
	}
	demand->memberships = admitted;
	demand->membership_count = count;
	return true;
}

static bool
take_path(struct plan_seat *seat, struct arena *arena)
{
	const struct lsp_path *path = lsp_current_path(seat->lsp);
	uint32_t count, *links;

	if (!lsp_laid_resources(seat->lsp, arena, &seat->laid))
		return false;
	count = resources_links(lsp_ledger(seat->lsp)->snapshot->graph, seat->laid);
	if (count == 0)
		return true;
	links = arena_copy(arena, seat->laid.items, count, sizeof(*links));
	if (!links)
		return false;
	qsort(links, count, sizeof(*links), compare_u32);
	seat->present = (struct ted_numbers){ links, count };
	seat->cost = path->cost;
	return true;
}

/* A right LSP is moved for another's sake only if nothing speaks against it. */
static bool
may_move(const struct group_plan *plan, struct plan_seat *seat)
{
	struct lsp *lsp = seat->lsp;

	if (!lsp_is_movable(lsp))
		return false;
	if (lsp_needs_path(lsp))
		return !plan->is_reoptimisation && (lsp->is_in_repair || !lsp_must_pause(lsp));
	return !lsp_is_pausing(lsp) && !seat->demand->unsupported &&
	       !(plan->is_reoptimisation &&
		 (lsp_is_updating(lsp) || lsp->peer->load.overloaded.is_in_force));
}

static bool
fill(struct plan_seat *seat, struct group_plan *plan, bool is_within_reach)
{
	struct lsp *lsp = seat->lsp;

	if (!take_demand(seat, member_of_lsp(lsp)) || !take_path(seat, &plan->arena) ||
	    !take_credits(seat))
		return false;
	seat->is_movable = is_within_reach && may_move(plan, seat);
	seat->is_due = seat->is_movable && lsp_needs_path(lsp);
	seat->is_wrong = lsp_is_wrong_alone(lsp) || group_fault_is_strict(lsp);
	seat->is_pressing =
		seat->is_due && (seat->is_wrong || lsp_current_path(lsp)->has_lost_link);
	seat->wants_explanation = !lsp->is_explained;
	seat->digest = digest_of(lsp);
	return true;
}

static unsigned
importance_of(const struct plan_seat *seat)
{
	return (unsigned)!seat_comes_first(seat) << 5 | (unsigned)seat->is_outcast << 4 |
	       (unsigned)lsp_traits(seat->lsp)->setup_priority << 1 | !seat->laid.count;
}

/* The outcome must not depend on whose turn it was. */
static int
compare_seats(const void *one, const void *other)
{
	const struct plan_seat *a = one, *b = other;
	int order = COMPARE(importance_of(a), importance_of(b));

	if (order == 0)
		order = addr_compare(&a->lsp->peer->addr, &b->lsp->peer->addr);
	return order ? order : strcmp(a->lsp->name, b->lsp->name);
}

static void
introduce(struct placement *placement)
{
	struct group_plan *plan = &placement->plan;

	vec_sort(&plan->seats, compare_seats);
	vec_each(seat, &plan->seats) {
		seat->placement = placement;
		member_of_lsp(seat->lsp)->seat = seat;
	}
	vec_each(seat, &plan->seats) {
		member_each_place(place, member_of_lsp(seat->lsp)) {
			const struct place *partner = place_partner(place);

			if (partner && partner->member->seat &&
			    partner->member->seat->placement == placement)
				seat->partner = partner->member->seat;
		}
	}
}

/* Without a link that it could clear, there are no tolls, and it loses. */
static void
open_contest(struct group_plan *plan, const struct lsp *lsp)
{
	plan->contender = member_of_lsp(lsp)->seat;
	if (!victims_price_links(lsp, &plan->contender->credits, &plan->tolls))
		plan->tolls.count = 0;
}

static enum seating
seat_all(struct placement *placement, const struct lsp *claimant, const company_t *company,
	 struct placement **rival)
{
	struct group_plan *plan = &placement->plan;

	vec_each(lsp, company) {
		const struct plan_seat *taken = member_of_lsp(*lsp)->seat;

		*rival = taken ? taken->placement : NULL;
		if (taken || (*lsp)->tracing)
			return taken ? SEATING_TAKEN : SEATING_UNTRACED;
	}
	for (size_t i = 0; i < company->count; i++)
		if (!vec_push(&plan->seats, (struct plan_seat){ .lsp = company->items[i] }) ||
		    !fill(&plan->seats.items[i], plan, i < MAX_MOVABLE))
			return SEATING_NO_MEMORY;
	if (plan->is_reoptimisation && !claimant->takes_any_gain &&
	    !reoptimiser_damped_links(placement->lsps, &plan->arena, &plan->banned))
		return SEATING_NO_MEMORY;
	introduce(placement);
	if (!plan->is_reoptimisation && member_of_lsp(claimant)->contest == CONTEST_DUE)
		open_contest(plan, claimant);
	return SEATING_DONE;
}

enum seating
placement_seat(struct placement *placement, struct lsp *lsp, struct placement **rival)
{
	company_t company = { 0 };
	enum seating seating = gather(&company, lsp) ? seat_all(placement, lsp, &company, rival)
						     : SEATING_NO_MEMORY;

	vec_free(&company);
	return seating;
}

void
placement_unseat(struct placement *placement)
{
	vec_each(seat, &placement->plan.seats)
		if (seat->lsp && seat->placement)
			member_of_lsp(seat->lsp)->seat = NULL;
}

bool
seat_still_fits(struct plan_seat *seat)
{
	const struct ted_snapshot *present;
	struct error ignored;

	if (!seat->demand->request.bandwidth)
		return true;
	present = ledger_publish(lsp_ledger(seat->lsp));
	return present && take_credits(seat) &&
	       path_find_shortage(present, &seat->demand->request, &seat->result.trace,
				  seat->credits.items, seat->credits.count, &ignored) == TED_NONE;
}

bool
placement_still_stands(struct placement *placement)
{
	if (placement->is_upset)
		return false;
	vec_each(seat, &placement->plan.seats)
		if (seat->digest != digest_of(seat->lsp) ||
		    (seat->outcome == SEAT_PLACED && !placement->plan.contender &&
		     !seat_still_fits(seat)))
			return false;
	return true;
}
