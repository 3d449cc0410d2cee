#include "pced/lsp/group/plan.h"

#include <string.h>

#include "base/clock.h"

/* Of one search among several; members that have lost their paths wait for all of them. */
#define ATTEMPT_TIME_LIMIT_MS 2000
#define EXPLANATION_TIME_LIMIT_MS 100

#define KINDS ((unsigned)PATH_LINK_DIVERSE | PATH_NODE_DIVERSE | PATH_SRLG_DIVERSE)

struct planner {
	struct group_plan *plan;
	struct path_engine *engine;
	struct path_context context;
	uint64_t deadline;
};

int
sharing_compare(struct sharing a, struct sharing b)
{
	return a.failing_pairs != b.failing_pairs ? COMPARE(a.failing_pairs, b.failing_pairs)
						  : COMPARE(a.risks, b.risks);
}

static bool
is_first_in(const struct membership *membership)
{
	return membership_diversity(membership).flags & PCEP_DISJOINT_SHORTEST_FIRST;
}

bool
seat_comes_first(const struct plan_seat *seat)
{
	for (size_t i = 0; i < seat->demand->membership_count; i++)
		if (is_first_in(&seat->demand->memberships[i]))
			return true;
	return false;
}

/* Only a reoptimisation moves a right LSP for the sake of a protection group. */
static void
add_sharing(struct sharing *sharing, const struct group_plan *plan, const struct plan_seat *a,
	    const struct plan_seat *b)
{
	for (size_t i = 0; a->partner != b && i < a->demand->membership_count; i++) {
		const struct membership *one = &a->demand->memberships[i];
		const struct membership *other = demand_membership(b->demand, &one->group);
		struct pcep_disjointness asked = membership_diversity(one);
		unsigned least = grouping_least_shared(asked.objective),
			 kinds = asked.flags & KINDS;

		if (!other || (is_first_in(one) && is_first_in(other)) ||
		    demand_overrules(a->demand, one) || demand_overrules(b->demand, other) ||
		    (one->group.type == PCEP_ASSOCIATION_PROTECTION && !plan->is_reoptimisation))
			continue;
		sharing->failing_pairs +=
			footprints_overlap(&a->footprint, &b->footprint, kinds).lost != 0;
		sharing->risks +=
			footprints_overlap(&a->footprint, &b->footprint, least ? least : kinds)
				.count;
	}
}

/* The path that the others have to reckon with while it does not move. */
static struct ted_numbers
resting_place(const struct plan_seat *seat)
{
	bool is_away = seat->is_outcast || (seat->is_candidate && seat->outcome != SEAT_HOPELESS);

	return is_away ? (struct ted_numbers){ 0 } : seat->laid;
}

/* The same form as `laid`. */
static struct ted_numbers
resources_of(struct planner *planner, const struct path_trace *trace)
{
	struct group_plan *plan = planner->plan;
	uint32_t *all =
		arena_alloc(&plan->arena, trace->links.count + trace->shares.count, sizeof(*all));
	uint32_t count = 0;

	plan->is_out_of_memory |= !all;
	if (!all)
		return (struct ted_numbers){ 0 };
	vec_each(link, &trace->links)
		all[count++] = *link;
	vec_each(share, &trace->shares)
		if (*share >= planner->context.snapshot->graph->link_count)
			all[count++] = *share;
	return (struct ted_numbers){ all, count };
}

/* Of the latest attempt, or else of the paths as they are. */
static struct sharing
measure(struct planner *planner, bool is_attempt)
{
	struct group_plan *plan = planner->plan;
	const struct path_result *next = plan->result.paths.items;
	struct sharing sharing = { 0 };

	vec_each(seat, &plan->seats) {
		struct ted_numbers resources = !is_attempt ? seat->laid
					       : seat->is_moving
						       ? resources_of(planner, &next++->trace)
						       : resting_place(seat);

		plan->is_out_of_memory |= !footprint_take(
			&seat->footprint, planner->context.snapshot->graph, resources);
		for (const struct plan_seat *other = plan->seats.items; other < seat; other++)
			add_sharing(&sharing, plan, other, seat);
	}
	return sharing;
}

static bool
list_members(struct group_plan *plan)
{
	bool ok = true;

	grouping_clear(&plan->grouping);
	vec_each(seat, &plan->seats)
		if (seat->is_moving)
			ok &= vec_push(&plan->grouping.members,
				       (struct path_member){ .request = &seat->demand->request,
							     .credits = seat->credits.items,
							     .credit_count = seat->credits.count,
							     .present = seat->present });
	vec_each(seat, &plan->seats)
		if (!seat->is_moving && resting_place(seat).count)
			ok &= vec_push(&plan->grouping.members,
				       (struct path_member){ .request = &seat->demand->request,
							     .fixed = resting_place(seat) });
	return ok;
}

/* Moves the candidates that are taken, and perhaps the right ones too.  Whether all have paths. */
static bool
attempt(struct planner *planner, bool moves_all)
{
	struct group_plan *plan = planner->plan;

	vec_each(seat, &plan->seats)
		seat->is_moving = seat->is_candidate
					  ? seat->is_taken
					  : moves_all && seat->is_movable && !seat->is_due;
	if (!list_members(plan) ||
	    !grouping_finish(&plan->grouping, planner->context.snapshot->graph)) {
		plan->is_out_of_memory = true;
		return false;
	}
	planner->context.deadline = MIN(planner->deadline, clock_ms() + ATTEMPT_TIME_LIMIT_MS);
	grouping_solve(&plan->grouping, planner->engine, &planner->context, &plan->result);
	return !plan->result.failure;
}

static void
adopt(struct group_plan *plan, struct sharing sharing)
{
	struct path_result *next = plan->result.paths.items;

	plan->after = sharing;
	vec_each(seat, &plan->seats) {
		if (!seat->is_moving) {
			if (seat->outcome == SEAT_PLACED)
				seat->outcome = SEAT_STAYS;
			continue;
		}
		seat->outcome = SEAT_PLACED;
		path_result_swap(&seat->result, next++);
		for (size_t i = 0; i < seat->demand->membership_count; i++)
			seat->achieved[i] = grouping_achieved(&plan->grouping, &plan->result,
							      &seat->demand->memberships[i]);
	}
}

static bool
has_bystander(const struct group_plan *plan)
{
	vec_each(seat, &plan->seats)
		if (seat->is_movable && !seat->is_due && !seat->is_candidate)
			return true;
	return false;
}

/* False, with the outcome as it was, if those taken cannot all have paths. */
static bool
place_taken(struct planner *planner)
{
	struct group_plan *plan = planner->plan;
	bool is_placed = attempt(planner, false);
	struct sharing sharing;

	if (is_placed)
		adopt(plan, measure(planner, true));
	if ((is_placed && !plan->after.failing_pairs && !plan->after.risks) ||
	    !has_bystander(plan) || !attempt(planner, true))
		return is_placed;
	sharing = measure(planner, true);
	if (!is_placed || sharing_compare(sharing, plan->after) < 0)
		adopt(plan, sharing);
	return true;
}

static bool
is_hopeful(const struct plan_seat *seat)
{
	return seat && seat->is_candidate && seat->outcome != SEAT_HOPELESS;
}

static void
shut_out(struct plan_seat *seat, const struct path_set_result *result)
{
	seat->is_taken = false;
	seat->outcome = SEAT_SHUT_OUT;
	seat->result.failure = result->failure ? result->failure : PATH_PCE_UNAVAILABLE;
	seat->result.why = result->why;
	if (result->failure == PATH_NOT_FOUND && result->conflict != PATH_BOTH_WAYS)
		error_set(&seat->result.why, "it has a path by itself, but none beside the other "
					     "members of its groups");
	/* An LSP that is not wrong keeps its path, and the rest must reckon with that. */
	seat->is_candidate = seat->is_wrong || !seat->is_due;
}

/* One direction of a co-routed pair is of no use without the other. */
static void
take_in_turn(struct planner *planner)
{
	struct group_plan *plan = planner->plan;

	vec_each(seat, &plan->seats)
		seat->is_taken = false;
	vec_each(seat, &plan->seats) {
		struct plan_seat *partner = is_hopeful(seat->partner) ? seat->partner : NULL;

		if (!is_hopeful(seat) || seat->outcome != SEAT_STAYS)
			continue;
		seat->is_taken = true;
		if (partner)
			partner->is_taken = true;
		if (place_taken(planner))
			continue;
		shut_out(seat, &plan->result);
		if (partner)
			shut_out(partner, &plan->result);
	}
}

static void
try_alone(struct planner *planner, struct plan_seat *seat)
{
	struct path_context context = planner->context;
	struct path_result *result = &seat->result;

	context.credits = seat->credits.items;
	context.credit_count = seat->credits.count;
	context.deadline = planner->deadline;
	if (seat->demand->unsupported) {
		result->failure = PATH_PCE_UNAVAILABLE;
		error_set(&result->why, "%s", seat->demand->unsupported);
	} else {
		path_find(planner->engine, &context, &seat->demand->request, result);
	}
	if (result->failure)
		seat->outcome = SEAT_HOPELESS;
	context.deadline = clock_ms() + EXPLANATION_TIME_LIMIT_MS;
	if (result->failure == PATH_NOT_FOUND && seat->wants_explanation)
		path_explain(planner->engine, &context, &seat->demand->request, result);
}

/* RFC 8800 section 5.5: one with the P flag has its best path, whoever is on it now. */
static void
displace_for(struct group_plan *plan, const struct plan_seat *first)
{
	vec_each(seat, &plan->seats)
		if (seat->is_movable && !seat_comes_first(seat) &&
		    demands_share_group(seat->demand, first->demand))
			seat->is_candidate = true;
}

static void
repair(struct planner *planner)
{
	struct group_plan *plan = planner->plan;
	bool has_any = false;

	vec_each(seat, &plan->seats) {
		if (!seat->is_due)
			continue;
		seat->is_candidate = true;
		try_alone(planner, seat);
		if (is_hopeful(seat) && seat_comes_first(seat))
			displace_for(plan, seat);
	}
	vec_each(seat, &plan->seats) {
		seat->is_taken = is_hopeful(seat);
		has_any |= seat->is_taken;
	}
	if (has_any && !place_taken(planner))
		take_in_turn(planner);
}

static void
contend(struct planner *planner)
{
	struct group_plan *plan = planner->plan;

	planner->context.tolls = plan->tolls.items;
	planner->context.toll_count = plan->tolls.count;
	plan->contender->is_candidate = plan->contender->is_taken = true;
	if (plan->tolls.count && attempt(planner, false))
		adopt(plan, plan->before);
}

void
group_plan_find(struct group_plan *plan, const struct job *job, struct path_engine *engine)
{
	struct planner planner = {
		.plan = plan,
		.engine = engine,
		.context = { .snapshot = job->snapshot,
			     .is_cancelled = &job->is_cancelled,
			     .banned = plan->banned },
		.deadline = clock_ms() + PATH_TIME_LIMIT_MS,
	};

	plan->before = plan->after = measure(&planner, false);
	if (plan->contender)
		contend(&planner);
	else if (!plan->is_reoptimisation)
		repair(&planner);
	else if (has_bystander(plan) && attempt(&planner, true))
		adopt(plan, measure(&planner, true));
}

void
group_plan_clear(struct group_plan *plan)
{
	vec_each(seat, &plan->seats) {
		free(seat->reason);
		demand_release(seat->demand);
		vec_free(&seat->credits);
		path_result_free(&seat->result);
		footprint_free(&seat->footprint);
	}
	plan->seats.count = 0;
	plan->banned.count = 0;
	plan->tolls.count = 0;
	plan->contender = NULL;
	plan->is_out_of_memory = false;
	arena_reset(&plan->arena);
}

void
group_plan_free(struct group_plan *plan)
{
	group_plan_clear(plan);
	vec_free(&plan->seats);
	vec_free(&plan->tolls);
	grouping_free(&plan->grouping);
	path_set_result_free(&plan->result);
	arena_free(&plan->arena);
}
