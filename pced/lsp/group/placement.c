#include "pced/lsp/group/placement.h"

#include "pced/daemon.h"
#include "pced/lsp/reconcile/reconcile.h"

static struct placement *
placement_of(struct job *job)
{
	return CONTAINER_OF(job, struct placement, job);
}

static struct lsp *
claimant_of(const struct placement *placement)
{
	return list_is_empty(&placement->claim)
		       ? NULL
		       : CONTAINER_OF(placement->claim.next, struct lsp, turn);
}

/* Lets go of the members, does one last thing with the LSP if it is still there, and makes way. */
static enum job_outcome
conclude(struct placement *placement, void (*last_step)(struct placement *, struct lsp *))
{
	struct lsps *lsps = placement->lsps;
	struct lsp *lsp = claimant_of(placement);

	list_remove(&placement->entry);
	lsps->schedule.running[placement->rank]--;
	placement_unseat(placement);
	if (lsp) {
		list_remove(&lsp->turn);
		last_step(placement, lsp);
	}
	schedule_add_all(lsps, &placement->waiting);
	return JOB_DONE;
}

static void
fail_memory(UNUSED struct placement *placement, struct lsp *lsp)
{
	lsp_fail_memory(lsp);
}

static void
reconsider(UNUSED struct placement *placement, struct lsp *lsp)
{
	lsp_cancel_repair(lsp);
	lsp_reconcile(lsp);
}

/* As a new job, which waits for the traces that have been submitted since. */
static void
go_back_in_line(UNUSED struct placement *placement, struct lsp *lsp)
{
	schedule_add(lsp, true);
}

static void
await_pace(UNUSED struct placement *placement, struct lsp *lsp)
{
	reoptimiser_hold_back(lsp);
}

static void
carry_out(struct placement *placement, struct lsp *lsp)
{
	placement_carry_out(placement, lsp);
}

static bool
is_still_wanted(const struct placement *placement, struct lsp *lsp)
{
	if (!lsp || !placement->plan.is_reoptimisation)
		return lsp && lsp_needs_path(lsp);
	return lsp_is_movable(lsp) && !lsp->tracing && !lsp_is_updating(lsp) && !lsp_is_wrong(lsp);
}

static enum job_outcome
prepare(struct job *job)
{
	struct placement *placement = placement_of(job), *rival = NULL;
	struct lsp *lsp = claimant_of(placement);

	placement_unseat(placement);
	group_plan_clear(&placement->plan);
	placement->is_upset = false;
	placement->offers_seen = placement->lsps->schedule.offers;
	if (!is_still_wanted(placement, lsp))
		return conclude(placement, reconsider);
	switch (member_of_lsp(lsp) ? placement_seat(placement, lsp, &rival) : SEATING_UNTRACED) {
	case SEATING_DONE:
		return JOB_READY;
	case SEATING_TAKEN:
		list_move_all(&rival->waiting, &placement->claim);
		return conclude(placement, reconsider);
	case SEATING_UNTRACED:
		return conclude(placement, go_back_in_line);
	default:
		return conclude(placement, fail_memory);
	}
}

static void
run(struct job *job, struct path_engine *engine)
{
	group_plan_find(&placement_of(job)->plan, job, engine);
}

static enum job_outcome
finish(struct job *job)
{
	struct placement *placement = placement_of(job);
	struct lsp *lsp = claimant_of(placement);

	if (!is_still_wanted(placement, lsp))
		return conclude(placement, reconsider);
	if (placement->plan.is_out_of_memory)
		return conclude(placement, fail_memory);
	if (!placement_still_stands(placement) ||
	    schedule_must_yield(placement->lsps, placement->rank))
		return conclude(placement, go_back_in_line);
	if (placement->plan.is_reoptimisation && placement_is_gain(placement, lsp) &&
	    !reoptimiser_may_move(lsp))
		return conclude(placement, await_pace);
	return conclude(placement, carry_out);
}

static void
destroy(struct job *job)
{
	group_plan_free(&placement_of(job)->plan);
	free(placement_of(job));
}

static bool
is_bound(const struct lsp *lsp)
{
	const struct member *member = member_of_lsp(lsp);

	if (member)
		member_each_place(place, member)
			if (place_binds(place))
				return true;
	return false;
}

bool
placement_start(UNUSED struct lsp_extension *self, struct lsp *lsp, unsigned rank,
		struct lane *lane)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };
	struct lsps *lsps = lsps_of(lsp);
	struct placement *placement;

	if (!is_bound(lsp))
		return false;
	placement = calloc(1, sizeof(*placement));
	if (!placement) {
		lsp_fail_memory(lsp);
		return true;
	}
	placement->job.kind = &kind;
	placement->job.reads_ledger = true; /* and so comes after the traces of its members */
	placement->job.books = lsp_traits(lsp)->bandwidth > 0;
	placement->lsps = lsps;
	placement->rank = rank;
	placement->plan.is_reoptimisation = !lsp->is_in_repair;
	list_init(&placement->claim);
	list_init(&placement->waiting);
	list_append(&placement->claim, &lsp->turn);
	list_append(&lsps->groups.placements, &placement->entry);
	lsps->schedule.running[rank]++;
	queue_submit(&lsps->daemon->queue, lane, &placement->job);
	return true;
}

void
placement_lose_member(struct member *member)
{
	if (!member->seat)
		return;
	member->seat->placement->is_upset = true;
	member->seat->lsp = NULL;
	member->seat = NULL;
}

/* A member that was alone is being repaired as if it had no group. */
void
placements_upset(struct group *group)
{
	group_each_place(place, group) {
		struct member *member = place->member;

		if (member->seat)
			member->seat->placement->is_upset = true;
		if (member->lsp->repair && place_binds(place))
			lsp_cancel_repair(member->lsp);
	}
}

/* The LSPs have gone already. */
void
placements_cancel(struct lsps *lsps)
{
	for (struct list *entry; (entry = list_pop(&lsps->groups.placements));)
		queue_cancel(&lsps->daemon->queue,
			     &CONTAINER_OF(entry, struct placement, entry)->job);
}
