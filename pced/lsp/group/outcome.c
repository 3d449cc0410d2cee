/* What is done with a plan: updates, and for those that it leaves out, RFC 8800 section 5.6. */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/lsp/group/placement.h"
#include "pced/lsp/history.h"
#include "pced/lsp/reconcile/preempt.h"
#include "pced/lsp/reconcile/reconcile.h"

static bool
is_cheaper(const struct lsp *lsp, uint64_t present, uint64_t best)
{
	return reoptimiser_is_gain(lsp, &(struct path_score){ .cost = present },
				   &(struct path_score){ .cost = best });
}

/* Those with the P flag count before the group's diversity, and that before the rest. */
bool
placement_is_gain(const struct placement *placement, const struct lsp *lsp)
{
	const struct group_plan *plan = &placement->plan;
	int order = sharing_compare(plan->after, plan->before);
	uint64_t present = 0, best = 0;

	vec_each(seat, &plan->seats) {
		uint64_t cost = seat->result.trace.cost[seat->demand->request.objective];

		if (seat->outcome != SEAT_PLACED)
			continue;
		if (seat_comes_first(seat) && is_cheaper(lsp, seat->cost, cost))
			return true;
		present += seat->cost;
		best += cost;
	}
	return order < 0 || (order == 0 && is_cheaper(lsp, present, best));
}

static bool
is_worth_sending(const struct placement *placement, const struct lsp *lsp)
{
	const struct group_plan *plan = &placement->plan;

	if (plan->is_reoptimisation)
		return placement_is_gain(placement, lsp);
	vec_each(seat, &plan->seats)
		if (seat->is_pressing && seat->outcome == SEAT_PLACED)
			return true;
	return sharing_compare(plan->after, plan->before) < 0;
}

static bool
has_same_links(const struct plan_seat *seat)
{
	const struct path_trace *trace = &seat->result.trace;

	if (!seat->present.count || trace->links.count != seat->present.count)
		return false;
	vec_each(link, &trace->links)
		if (!bsearch(link, seat->present.items, seat->present.count, sizeof(*link),
			     compare_u32))
			return false;
	return true;
}

/* Before any is sent, since that changes what is wrong with the others. */
static void
note_reason(const struct placement *placement, struct plan_seat *seat)
{
	struct writer why = { 0 };

	if (has_same_links(seat) && !lsp_is_wrong_alone(seat->lsp)) {
		seat->outcome = SEAT_STAYS;
		return;
	}
	if (seat->is_due)
		lsp_print_reason(&why, seat->lsp);
	else
		wr_printf(&why, placement->plan.is_reoptimisation
					? "better paths for its group"
					: "to make way for another member of its group");
	activity_set_text(&seat->reason, wr_text(&why));
	wr_free(&why);
}

/* With no seat, the status is that nothing is achieved. */
static void
promise(struct lsp *lsp, const struct plan_seat *seat, bool is_in_force)
{
	member_each_place(place, member_of_lsp(lsp)) {
		const struct membership *stated =
			seat ? demand_membership(seat->demand, &place->group->id) : NULL;

		place->has_promise = is_in_force && (stated || !seat);
		place->promised = stated ? seat->achieved[stated - seat->demand->memberships] : 0;
	}
}

/* Where class types share a link, a path that fitted alone may not after the others are booked. */
static void
send_path(const struct placement *placement, struct plan_seat *seat)
{
	struct lsp *lsp = seat->lsp;

	if (!seat_still_fits(seat))
		return;
	member_of_lsp(lsp)->contest = CONTEST_NONE;
	if (placement->plan.is_reoptimisation)
		reoptimiser_note_move(lsp);
	promise(lsp, seat, true);
	lsp_send_path(lsp, seat->demand, &seat->result, seat->reason ? seat->reason : "its group");
	promise(lsp, seat, false);
}

/* Whether one that is in the way would move, if only it were asked a little later. */
static bool
has_hindered_member(const struct group_plan *plan)
{
	vec_each(seat, &plan->seats) {
		const struct lsp *lsp = seat->lsp;

		if (!seat->is_movable && seat->laid.count &&
		    (!peer_is_ready(lsp->peer) || lsp_is_stale(lsp) || lsp->is_unborn ||
		     lsp_is_pausing(lsp) || lsp_operation(lsp)))
			return true;
	}
	return false;
}

static void
try_again_later(struct lsp *lsp)
{
	struct lsps *lsps = lsps_of(lsp);

	member_each_place(place, member_of_lsp(lsp))
		if (!list_is_linked(&place->group->among_undecided))
			list_append(&lsps->groups.undecided, &place->group->among_undecided);
	if (!evtimer_pending(lsps->groups.retry, NULL))
		timer_set(lsps->groups.retry, lsps->settings.first_pause_ms);
}

static void
cast_out(struct place *place)
{
	struct lsp *lsp = place->member->lsp;
	struct pcep_object subject = { .object_class = PCEP_OBJ_LSP,
				       .type = 1,
				       .lsp.plsp_id = lsp->plsp_id };
	struct pcep_fault fault;

	place->is_outcast = true;
	group_touch(place->group, lsps_of(lsp));
	if (lsp->intent || !lsp->plsp_id || !peer_is_up(lsp->peer))
		return;
	pcep_fail(&fault, PCERR_CANNOT_JOIN, "no path of it is disjoint from those of group %u",
		  place->group->id.id);
	lsp_record(lsp, LSP_RECORD_FAILED, "an association is refused: %s", fault.text);
	peer_refuse(lsp->peer, &fault, NULL, &subject);
}

/* Whether the fault lies with a newcomer: the LSP itself, or one whose path is in its way. */
static bool
cast_out_newcomers(struct place *own)
{
	bool has_any = false;

	if (!own->has_stood) {
		if (!own->is_outcast)
			cast_out(own);
		return true;
	}
	group_each_place(place, own->group) {
		if (own->fault && !place->has_stood && !place->is_outcast && place->achieved) {
			cast_out(place);
			has_any = true;
		}
	}
	return has_any;
}

/* A member that has stood in a strict group goes down rather than stay on a path against it. */
static bool
must_go_down(const struct plan_seat *seat)
{
	bool is_strict = false, is_spared = false;

	member_each_place(place, member_of_lsp(seat->lsp)) {
		if (!place_is_strictly_disjoint(place) || !place_binds(place))
			continue;
		group_judge(place->group);
		is_strict |= place->fault || !seat->laid.count;
		is_spared |= cast_out_newcomers(place);
	}
	return is_strict && !is_spared && lsp_current_path(seat->lsp) &&
	       dialect_can_tear_down(seat->lsp->peer->dialect);
}

static void
tear_down(struct lsp *lsp)
{
	promise(lsp, NULL, true);
	lsp_start_operation(lsp, LSP_TEARDOWN,
			    "no path is disjoint from those of its strict group");
	promise(lsp, NULL, false);
}

static void
reconsider(struct lsp *lsp)
{
	lsp_cancel_repair(lsp);
	lsp_reconcile(lsp);
}

static void
await_room(struct lsp *lsp)
{
	schedule_remove(lsp);
	schedule_park(lsp, true);
}

/* Whether it is to pre-empt others, or is doing so.  A co-routed pair would need room both ways. */
static bool
may_win_room(const struct plan_seat *seat, bool is_its_turn)
{
	struct lsp *lsp = seat->lsp;
	struct member *member = member_of_lsp(lsp);
	bool has_lost = member->contest == CONTEST_LOST;

	if (member->contest == CONTEST_DUE && schedule_has(lsp))
		return true;
	member->contest = CONTEST_NONE;
	if (preemption_is_under_way(lsp)) {
		await_room(lsp);
		return true;
	}
	preemption_end(lsp);
	if (has_lost || (lsp->is_stuck && !is_its_turn) || seat->result.failure != PATH_NOT_FOUND ||
	    !lsp_may_preempt(lsp) || !seat->is_wrong || !lsp->is_in_repair ||
	    (seat->partner && seat->partner->is_movable))
		return false;
	member->contest = CONTEST_DUE;
	schedule_remove(lsp);
	schedule_add(lsp, true);
	return true;
}

/* Once its victims have left, or if it has lost, it is placed as usual. */
static void
end_contest(const struct plan_seat *seat)
{
	struct lsp *lsp = seat->lsp;
	bool has_won = seat->outcome == SEAT_PLACED && preemption_start(lsp, &seat->result.trace);

	member_of_lsp(lsp)->contest = has_won ? CONTEST_NONE : CONTEST_LOST;
	if (has_won)
		await_room(lsp);
	else
		schedule_add(lsp, true);
}

static void
leave_out(const struct placement *placement, const struct plan_seat *seat)
{
	struct lsp *lsp = seat->lsp;
	bool is_proven = seat->outcome == SEAT_SHUT_OUT && seat->result.failure == PATH_NOT_FOUND;

	if (may_win_room(seat, seat->lsp == placement->claimant))
		return;
	if (auto_bandwidth_fall_back(lsp)) {
		reconsider(lsp);
		return;
	}
	if (lsp_must_yield(lsp)) {
		preemption_take_stuck_victim(lsp);
		reconsider(lsp);
		return;
	}
	if (is_proven && (has_hindered_member(&placement->plan) || lsp_is_updating(lsp))) {
		try_again_later(lsp);
	} else if (is_proven && must_go_down(seat)) {
		tear_down(lsp);
		return;
	}
	if (!lsp_is_wrong(lsp)) {
		reconsider(lsp);
		return;
	}
	if (!lsp->is_stuck)
		ledger_review(lsp_ledger(lsp), &lsp->booking);
	if (seat->outcome == SEAT_STAYS)
		lsp_leave_stuck(lsp, PATH_NOT_FOUND, "no other path suits its groups better");
	else
		lsp_leave_stuck(lsp, seat->result.failure, seat->result.why.text);
}

static void
tolerate(const struct plan_seat *seat)
{
	member_each_place(place, member_of_lsp(seat->lsp)) {
		struct group *group = place->group;

		group_judge(group);
		if (!place->is_admitted || group->tolerated == group->digest)
			continue;
		group->tolerated = group->digest;
		group_touch(group, lsps_of(seat->lsp));
	}
}

static void
settle(const struct placement *placement, const struct plan_seat *seat, bool takes_any_gain)
{
	struct lsp *lsp = seat->lsp;
	struct lsp_path *path = lsp_current_path(lsp);

	if (placement->plan.is_reoptimisation && (takes_any_gain || !lsp->takes_any_gain))
		lsp->wants_better_path = lsp->takes_any_gain = false;
	if (path && seat->is_due && seat->outcome != SEAT_PLACED && !lsp_is_wrong(lsp))
		path->has_lost_link = false;
	if (seat->is_due && seat->outcome != SEAT_PLACED && lsp_needs_path(lsp))
		leave_out(placement, seat);
	else
		reconsider(lsp);
}

/* Something may have come free while the search ran. */
static void
catch_up(const struct placement *placement)
{
	struct lsps *lsps = placement->lsps;

	if (lsps->schedule.offers != placement->offers_seen ||
	    lsps->daemon->ledger.releases != placement->job.releases_seen)
		schedule_offer_bandwidth(lsps);
}

static void
move_members(struct placement *placement, const struct lsp *lsp)
{
	struct group_plan *plan = &placement->plan;
	bool is_worth = is_worth_sending(placement, lsp), takes_any_gain = lsp->takes_any_gain;

	vec_each(seat, &plan->seats) {
		if (seat->outcome == SEAT_PLACED && is_worth)
			note_reason(placement, seat);
		else if (seat->outcome == SEAT_PLACED)
			seat->outcome = SEAT_STAYS;
	}
	vec_each(seat, &plan->seats)
		if (seat->outcome == SEAT_PLACED)
			send_path(placement, seat);
	vec_each(seat, &plan->seats)
		if (seat->is_movable)
			tolerate(seat);
	vec_each(seat, &plan->seats)
		if (seat->is_movable || seat->lsp == lsp)
			settle(placement, seat, takes_any_gain);
}

void
placement_carry_out(struct placement *placement, const struct lsp *lsp)
{
	placement->claimant = lsp;
	if (placement->plan.contender)
		end_contest(placement->plan.contender);
	else
		move_members(placement, lsp);
	catch_up(placement);
}
