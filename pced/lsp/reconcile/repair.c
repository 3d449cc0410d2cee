/* The job that looks for an LSP's next path, and what is done with its result. */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/lsp/history.h"
#include "pced/lsp/intent/intent.h"
#include "pced/lsp/reconcile/preempt.h"
#include "pced/lsp/reconcile/reconcile.h"

/* Victims may stop being candidates while a way past them is computed. */
#define MAX_CONTESTS 3

struct repair {
	struct job job;
	struct lsp *lsp;
	unsigned rank;
	uint64_t offers_seen;
	bool is_reoptimisation, wants_explanation;
	bool is_contest; /* it may use the bandwidth of less important LSPs */
	unsigned contests;

	struct demand *demand;
	credits_t credits;
	tolls_t tolls;
	struct ted_numbers present, banned, first_choice;
	struct arena arena;

	struct path_result result;
	struct path_result staying; /* in a reoptimisation: the best over its present links */
	enum path_failure failure;  /* of the search that led to the contest */
	struct error why;
};

static struct repair *
repair_of(struct job *job)
{
	return CONTAINER_OF(job, struct repair, job);
}

static void
detach(struct repair *repair)
{
	lsps_of(repair->lsp)->schedule.running[repair->rank]--;
	repair->lsp->repair = NULL;
}

void
repair_cancel(struct lsp *lsp)
{
	struct repair *repair = lsp->repair;

	detach(repair);
	queue_cancel(&lsp->peer->daemon->queue, &repair->job);
}

/* Lets go of the LSP, does one last thing with it, and makes way for the next. */
static enum job_outcome
conclude(struct repair *repair, void (*last_step)(struct repair *repair))
{
	struct lsps *lsps = lsps_of(repair->lsp);

	detach(repair);
	last_step(repair);
	schedule_advance(lsps);
	return JOB_DONE;
}

static void
fail_memory(struct repair *repair)
{
	lsp_fail_memory(repair->lsp);
}

static void
reconsider(struct repair *repair)
{
	lsp_cancel_repair(repair->lsp);
	lsp_reconcile(repair->lsp);
}

static void
stay(struct repair *repair)
{
	struct lsp *lsp = repair->lsp;

	lsp_current_path(lsp)->has_lost_link = false;
	lsp->wants_better_path = lsp->takes_any_gain = false;
	reconsider(repair);
}

static void
go_back_in_line(struct repair *repair)
{
	schedule_add(repair->lsp, true);
}

static void
move(struct repair *repair)
{
	struct writer why = { 0 };

	if (repair->is_reoptimisation) {
		reoptimiser_note_move(repair->lsp);
		wr_printf(&why, "a better path than its own");
	} else {
		lsp_print_reason(&why, repair->lsp);
	}
	lsp_send_path(repair->lsp, repair->demand, &repair->result, wr_text(&why));
	wr_free(&why);
}

static void
await_pace(struct repair *repair)
{
	reoptimiser_hold_back(repair->lsp);
}

/* Something may have come free while the search ran. */
static void
await_change(struct repair *repair)
{
	struct lsp *lsp = repair->lsp;
	const struct lsps *lsps = lsps_of(lsp);
	bool has_missed = lsps->schedule.offers != repair->offers_seen ||
			  lsp_ledger(lsp)->releases != repair->job.releases_seen;

	schedule_remove(lsp);
	schedule_park(lsp, repair->job.reads_ledger);
	if (has_missed && repair->job.reads_ledger)
		schedule_offer_bandwidth(lsps_of(lsp));
}

/* An empty ERO would take it down, or send it along the IGP. */
void
lsp_leave_stuck(struct lsp *lsp, enum path_failure failure, const char *why)
{
	struct writer reason = { 0 };

	if (!lsp->is_explained && lsp_activity(lsp)) {
		lsp->peer->daemon->statistics.failures[ASKER_LSP][failure]++;
		lsp_print_reason(&reason, lsp);
		lsp_record(lsp, LSP_RECORD_STUCK, "violating (%s), and left as it is; %s: %s",
			   wr_text(&reason), path_failure_info(failure)->identity, why);
		activity_set_text(&lsp->activity->obstacle, why);
		lsp->activity->obstacle_kind = (uint8_t)failure;
		wr_free(&reason);
		lsp_announce(lsp, LSP_EVENT_STUCK);
	}
	lsp->is_in_repair = lsp->is_stuck = lsp->is_explained = true;
	schedule_remove(lsp);
	schedule_park(lsp, lsp_traits(lsp)->bandwidth > 0);
}

/* An explanation takes many searches, so it waits until the others have their paths. */
static void
give_up(struct repair *repair)
{
	struct lsp *lsp = repair->lsp;

	if (auto_bandwidth_fall_back(lsp)) {
		reconsider(repair);
		return;
	}
	if (lsp_must_yield(lsp)) {
		preemption_take_stuck_victim(lsp);
		reconsider(repair);
		return;
	}
	if (!lsp->is_stuck)
		ledger_review(lsp_ledger(lsp), &lsp->booking);
	lsp->is_stuck = true;
	if (!lsp->is_explained && !repair->wants_explanation && repair->failure == PATH_NOT_FOUND) {
		schedule_add(lsp, false);
		return;
	}
	lsp_leave_stuck(lsp, repair->failure, repair->why.text);
	await_change(repair);
}

static bool
is_still_wanted(struct repair *repair)
{
	struct lsp *lsp = repair->lsp;

	if (!repair->is_reoptimisation)
		return lsp_needs_path(lsp);
	return lsp_is_movable(lsp) && !lsp->tracing && !lsp_is_updating(lsp) && !lsp_is_wrong(lsp);
}

/* What it has booked or reserved is its to use again. */
static bool
take_credits(struct repair *repair)
{
	const struct lsp *lsp = repair->lsp;
	const struct preemption *preemption = lsp->activity ? lsp->activity->preemption : NULL;

	repair->credits.count = 0;
	return !repair->job.reads_ledger ||
	       (credits_add_booking(&repair->credits, &lsp->booking) &&
		(!preemption || credits_add_booking(&repair->credits, &preemption->reservation)) &&
		(!lsp->activity || credits_add_booking(&repair->credits, &lsp->activity->detour)) &&
		credits_add_other_classes(&repair->credits, lsp_ledger(lsp),
					  lsp_traits(lsp)->class_type,
					  repair->demand->request.priority));
}

static bool
is_severed(const struct lsp_path *path, const struct ledger *ledger)
{
	for (uint32_t i = 0; path->fault && i < path->account_count; i++) {
		uint32_t resource = ledger->accounts.items[path->accounts[i]].resource;

		if (resource == TED_NONE || ted_state_of(ledger->snapshot, resource) == TED_DOWN)
			return true;
	}
	return false;
}

/*
 * Ascending, and without the resources that are no links.  A severed path has none: it cannot tie,
 * and to look for what is left of it would double the cost of its repair.
 */
static bool
take_present_links(struct repair *repair)
{
	const struct lsp_path *path = lsp_current_path(repair->lsp);
	const struct ledger *ledger = lsp_ledger(repair->lsp);
	uint32_t *links =
		path ? arena_alloc(&repair->arena, path->account_count, sizeof(*links)) : NULL;

	repair->present = (struct ted_numbers){ links, 0 };
	if (!links)
		return !path;
	if (is_severed(path, ledger))
		return true;
	for (uint32_t i = 0; i < path->account_count; i++)
		if (ledger->accounts.items[path->accounts[i]].resource <
		    ledger->snapshot->graph->link_count)
			links[repair->present.count++] =
				ledger->accounts.items[path->accounts[i]].resource;
	qsort(links, repair->present.count, sizeof(*links), compare_u32);
	return true;
}

static bool
take_first_choice(struct repair *repair)
{
	const struct ted_graph *graph = repair->job.snapshot->graph;
	struct intent *intent = repair->lsp->intent;
	uint32_t count = 0, *links;
	struct path_ends ends;

	repair->first_choice.count = 0;
	if (intent && lsp_current_path(repair->lsp)) {
		free(intent->first_choice);
		intent->first_choice = NULL;
	}
	if (!intent || !intent->first_choice ||
	    path_find_ends(graph, &repair->demand->request, &ends, &repair->result.why))
		return true;
	for (const char *id = intent->first_choice; *id; id += strlen(id) + 1)
		count++;
	repair->first_choice.items = links = arena_alloc(&repair->arena, count + 1, sizeof(*links));
	for (const char *id = intent->first_choice; links && *id; id += strlen(id) + 1) {
		uint32_t link = ted_link_by_id(graph, graph->nodes[ends.source].network, id);

		if (link != TED_NONE)
			links[repair->first_choice.count++] = link;
	}
	return links != NULL;
}

static enum job_outcome
prepare(struct job *job)
{
	struct repair *repair = repair_of(job);
	struct lsp *lsp = repair->lsp;

	if (!is_still_wanted(repair))
		return conclude(repair, reconsider);
	arena_reset(&repair->arena);
	repair->tolls.count = repair->banned.count = 0;
	repair->offers_seen = lsps_of(lsp)->schedule.offers;
	if (!take_credits(repair) || !take_present_links(repair) || !take_first_choice(repair) ||
	    (repair->is_reoptimisation && !lsp->takes_any_gain &&
	     !reoptimiser_damped_links(lsps_of(lsp), &repair->arena, &repair->banned)))
		return conclude(repair, fail_memory);
	if (repair->is_contest && !victims_price_links(lsp, &repair->credits, &repair->tolls))
		return conclude(repair, give_up);
	return JOB_READY;
}

static struct path_context
context_of(struct repair *repair)
{
	return (struct path_context){
		.snapshot = repair->job.snapshot,
		.credits = repair->credits.items,
		.credit_count = repair->credits.count,
		.is_cancelled = &repair->job.is_cancelled,
		.banned = repair->banned,
		.present = repair->present,
		.tolls = repair->tolls.items,
		.toll_count = repair->tolls.count,
	};
}

static void
explain(struct job *job, struct path_engine *engine)
{
	struct repair *repair = repair_of(job);
	struct path_context context = context_of(repair);

	context.time_limit_ms = EXPLAIN_TIME_LIMIT_MS;
	path_explain(engine, &context, &repair->demand->request, &repair->result);
}

static void
run(struct job *job, struct path_engine *engine)
{
	struct repair *repair = repair_of(job);
	struct path_context context = context_of(repair);

	if (repair->demand->unsupported) {
		repair->result.failure = PATH_PCE_UNAVAILABLE;
		error_set(&repair->result.why, "%s", repair->demand->unsupported);
		return;
	}
	context.confined = repair->first_choice;
	path_find(engine, &context, &repair->demand->request, &repair->result);
	if (repair->result.failure && context.confined.count) {
		context.confined.count = 0;
		path_find(engine, &context, &repair->demand->request, &repair->result);
	}
	if (repair->result.failure == PATH_NOT_FOUND && repair->wants_explanation &&
	    !repair->is_contest)
		job->explain = explain;
	if (repair->result.failure || !repair->is_reoptimisation)
		return;
	context.banned.count = 0;
	context.confined = repair->present;
	path_find(engine, &context, &repair->demand->request, &repair->staying);
}

/* Whether the path still has room, or has lost a race for it. */
static bool
still_fits(struct repair *repair)
{
	const struct ted_snapshot *present;

	if (!repair->job.books)
		return true;
	present = ledger_publish(lsp_ledger(repair->lsp));
	return present && take_credits(repair) &&
	       path_find_shortage(present, &repair->demand->request, &repair->result.trace,
				  repair->credits.items, repair->credits.count,
				  &repair->result.why) == TED_NONE;
}

/* A path that the IGP has mended stays if none is better. */
static bool
can_stay(struct repair *repair)
{
	const struct path_result *result = &repair->result;
	struct lsp *lsp = repair->lsp;

	if (repair->is_reoptimisation)
		return result->failure || repair->staying.failure ||
		       !reoptimiser_is_gain(lsp, &repair->staying.score, &result->score);
	return !lsp_is_wrong(lsp) &&
	       (result->failure || lsp_current_path(lsp)->cost <=
					   result->trace.cost[repair->demand->request.objective]);
}

static enum job_outcome
take_failure(struct repair *repair)
{
	struct lsp *lsp = repair->lsp;

	if (repair->is_contest)
		return conclude(repair, give_up);
	repair->failure = repair->result.failure;
	repair->why = repair->result.why;
	if (preemption_is_under_way(lsp))
		return conclude(repair, await_change);
	preemption_end(lsp);
	if (repair->failure != PATH_NOT_FOUND || !lsp_may_preempt(lsp) ||
	    ++repair->contests > MAX_CONTESTS)
		return conclude(repair, give_up);
	repair->is_contest = true;
	return JOB_AGAIN;
}

static enum job_outcome
finish(struct job *job)
{
	struct repair *repair = repair_of(job);
	struct lsp *lsp = repair->lsp;

	if (!is_still_wanted(repair))
		return conclude(repair, reconsider);
	if (can_stay(repair))
		return conclude(repair, stay);
	if (repair->result.failure)
		return take_failure(repair);
	if (schedule_must_yield(lsps_of(lsp), repair->rank))
		return conclude(repair, go_back_in_line);
	if (repair->is_reoptimisation && !reoptimiser_may_move(lsp))
		return conclude(repair, await_pace);
	if (still_fits(repair))
		return conclude(repair, preemption_holds_back(lsp, &repair->result.trace)
						? await_change
						: move);
	if (repair->is_contest && preemption_start(lsp, &repair->result.trace))
		return conclude(repair, await_change);
	repair->is_contest = false;
	return JOB_AGAIN;
}

static void
destroy(struct job *job)
{
	struct repair *repair = repair_of(job);

	demand_release(repair->demand);
	vec_free(&repair->credits);
	vec_free(&repair->tolls);
	arena_free(&repair->arena);
	path_result_free(&repair->result);
	path_result_free(&repair->staying);
	free(repair);
}

bool
repair_start(struct lsp *lsp, unsigned rank, struct lane *lane)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };
	struct repair *repair = calloc(1, sizeof(*repair));

	if (repair)
		repair->demand = lsp_demand(lsp);
	if (!repair || !repair->demand) {
		free(repair);
		return false;
	}
	repair->job.kind = &kind;
	repair->job.reads_ledger = path_reads_ledger(&repair->demand->request);
	repair->job.books = repair->demand->request.bandwidth > 0;
	repair->lsp = lsp;
	repair->rank = rank;
	repair->is_reoptimisation = !lsp->is_in_repair;
	repair->wants_explanation = lsp->is_stuck && !lsp->is_explained;
	lsp->repair = repair;
	lsps_of(lsp)->schedule.running[rank]++;
	queue_submit(&lsp->peer->daemon->queue, lane, &repair->job);
	return true;
}
