#include <string.h>

#include "base/clock.h"
#include "pced/forecast/internal.h"
#include "pced/networks/networks.h"
#include "pced/te/globals/owners.h"

/* Of tunnels and LSPs that are passed over in one turn of the loop. */
#define STEPS_PER_TURN 2000

static struct forecast *
forecast_of(struct job *job)
{
	return CONTAINER_OF(job, struct forecast, job);
}

static void
stop_walking(struct attempt *attempt)
{
	tunnel_walk_end(&attempt->tunnels);
	lsp_walk_end(&attempt->lsps);
}

static void
attempt_free(struct attempt *attempt)
{
	stop_walking(attempt);
	ted_snapshot_release(attempt->present);
	ted_snapshot_release(attempt->future);
	vec_free(&attempt->postponed);
	vec_free(&attempt->leaving);
	free(attempt->leaving_on);
	vec_free(&attempt->lines);
	arena_free(&attempt->arena);
	*attempt = (struct attempt){ 0 };
}

/* These take one step of a pass.  At API_STEP_ITEM there is a subject. */
static enum api_step
step_changes(struct forecast *forecast)
{
	struct attempt *attempt = &forecast->attempt;
	const struct datastore_change *change;
	const char *name;

	if (attempt->next == forecast->change_count)
		return API_STEP_END;
	change = &forecast->changes[attempt->next++];
	if (change->owner != &tunnel_owner)
		return API_STEP_SKIP;
	name = yang_text(change->after ? change->after : change->before, "name");
	return subject_take_tunnel(forecast, tunnel_find(forecast->daemon->tunnels, name),
				   change->after, true)
		       ? API_STEP_ITEM
		       : API_STEP_FAILED;
}

static bool
uses_a_change(const struct forecast *forecast, const struct tunnel *tunnel)
{
	/* The names come first among the changes. */
	for (size_t i = 0; tunnel->plan.uses.count && i < forecast->change_count &&
			   forecast->changes[i].owner != &tunnel_owner;
	     i++) {
		const struct datastore_change *change = &forecast->changes[i];
		const char *name =
			yang_text(change->after ? change->after : change->before, "name");

		for (enum te_global_kind kind = 0; kind < TE_GLOBAL_KINDS; kind++)
			vec_each(use, &tunnel->plan.uses)
				if (change->owner == &te_global_owners[kind] &&
				    *use == plan_use(kind, name))
					return true;
	}
	return false;
}

static bool
is_concerned(const struct forecast *forecast, const struct lsp *lsp)
{
	return lsp && ((lsp->is_stuck && forecast->may_free_bandwidth) ||
		       attempt_touches(&forecast->attempt, lsp));
}

static enum api_step
step_tunnels(struct forecast *forecast)
{
	const struct tunnel *tunnel;
	bool is_edited, is_touched = forecast->changes_all;

	if (!forecast->changes_all && !forecast->changes_names && !forecast->may_free_bandwidth)
		return API_STEP_END;
	tunnel = tunnel_walk_next(&forecast->attempt.tunnels, forecast->daemon->tunnels);
	if (!tunnel)
		return API_STEP_END;
	if (!tunnel->plan.data ||
	    tunnel->plan.data != datastore_find(forecast->candidate, &tunnel_owner,
						(const char *[]){ tunnel->name }))
		return API_STEP_SKIP;
	is_edited = uses_a_change(forecast, tunnel);
	for (size_t i = 0; i < LEGS; i++)
		is_touched |= is_concerned(forecast, leg_lsp(&tunnel->legs[i]));
	if (!is_edited && !is_touched)
		return API_STEP_SKIP;
	return subject_take_tunnel(forecast, tunnel, tunnel->plan.data, is_edited)
		       ? API_STEP_ITEM
		       : API_STEP_FAILED;
}

static enum api_step
step_lsps(struct forecast *forecast)
{
	struct lsp *lsp;
	enum api_step step = forecast->may_free_bandwidth ? lsp_walk_next(&forecast->attempt.lsps,
									  forecast->daemon, &lsp)
							  : API_STEP_END;

	if (step != API_STEP_ITEM)
		return step;
	if (lsp->intent || !is_concerned(forecast, lsp))
		return API_STEP_SKIP;
	return subject_take_lsp(forecast, lsp) ? API_STEP_ITEM : API_STEP_FAILED;
}

static bool
take_again(struct forecast *forecast, const struct postponed *postponed)
{
	struct daemon *daemon = forecast->daemon;
	const struct peer *peer = peer_find(daemon, &postponed->peer);
	const struct lsp *lsp = peer ? lsp_find_named(peer, postponed->name) : NULL;

	if (postponed->peer.family != ADDR_NONE)
		return !lsp || subject_take_lsp(forecast, lsp);
	return subject_take_tunnel(
		forecast, tunnel_find(daemon->tunnels, postponed->name),
		datastore_find(forecast->candidate, &tunnel_owner, &postponed->name),
		postponed->is_edited);
}

static enum api_step
step_postponed(struct forecast *forecast)
{
	struct attempt *attempt = &forecast->attempt;

	if (attempt->next == attempt->postponed.count)
		return API_STEP_END;
	if (attempt->leaving.count)
		return forecast_book(&attempt->future,
				     attempt->leaving.items[--attempt->leaving.count], false)
			       ? API_STEP_SKIP
			       : API_STEP_FAILED;
	return take_again(forecast, &attempt->postponed.items[attempt->next++]) ? API_STEP_ITEM
										: API_STEP_FAILED;
}

static enum job_outcome
conclude(struct forecast *forecast, unsigned caveats)
{
	forecast->attempt.tally.caveats |= caveats;
	stop_walking(&forecast->attempt);
	forecast->done(forecast->argument);
	return JOB_DONE;
}

/* After many steps it runs with no subject, which lets the loop go on. */
static enum job_outcome
find_subject(struct forecast *forecast)
{
	static enum api_step (*const steps[PASSES])(
		struct forecast *) = { step_changes, step_tunnels, step_lsps, step_postponed };
	struct attempt *attempt = &forecast->attempt;

	for (unsigned i = 0; i < STEPS_PER_TURN && attempt->pass < PASSES; i++) {
		enum api_step step = steps[attempt->pass](forecast);

		if (step == API_STEP_ITEM)
			return JOB_READY;
		if (step == API_STEP_FAILED)
			return conclude(forecast, 1U << CAVEAT_OUT_OF_MEMORY);
		if (step == API_STEP_END) {
			attempt->pass++;
			attempt->next = 0;
		}
	}
	return attempt->pass < PASSES ? JOB_READY : conclude(forecast, 0);
}

static enum job_outcome
prepare(struct job *job)
{
	struct forecast *forecast = forecast_of(job);
	struct attempt *attempt = &forecast->attempt;

	subject_free(&forecast->subject);
	if (clock_ms() > forecast->deadline)
		return conclude(forecast, 1U << CAVEAT_OUT_OF_TIME);
	if (!attempt->present || !ted_same_topology(attempt->present, job->snapshot)) {
		attempt_free(attempt);
		if (!attempt_begin(attempt, forecast->daemon, job->snapshot))
			return conclude(forecast, 1U << CAVEAT_OUT_OF_MEMORY);
	}
	return attempt->is_ready ? find_subject(forecast) : JOB_READY;
}

static void
run(struct job *job, struct path_engine *engine)
{
	struct subject *subject = &forecast_of(job)->subject;

	if (!forecast_of(job)->attempt.is_ready)
		attempt_compare(&forecast_of(job)->attempt);
	else if (subject->snapshot)
		subject_compute(subject, &job->is_cancelled, engine);
}

static enum job_outcome
finish(struct job *job)
{
	struct forecast *forecast = forecast_of(job);

	if (!forecast->attempt.is_ready ||
	    (forecast->subject.snapshot && !subject_conclude(forecast)))
		return conclude(forecast, 1U << CAVEAT_OUT_OF_MEMORY);
	return JOB_AGAIN;
}

static void
free_if_unused(struct forecast *forecast)
{
	if (forecast->is_queued || !forecast->is_ended)
		return;
	subject_free(&forecast->subject);
	attempt_free(&forecast->attempt);
	free(forecast);
}

static void
destroy(struct job *job)
{
	forecast_of(job)->is_queued = false;
	free_if_unused(forecast_of(job));
}

static void
note_change(struct forecast *forecast, const struct datastore_change *change)
{
	if (change->owner == &te_enable_owner) {
		forecast->changes_all = true;
		forecast->globals.is_disabled =
			change->after && strcmp(change->after->text, "false") == 0;
	}
	for (enum te_global_kind kind = 0; kind < TE_GLOBAL_KINDS; kind++)
		forecast->changes_names |= change->owner == &te_global_owners[kind];
	if (change->owner == &te_global_owners[TE_SRLG])
		forecast->changes_costs |=
			yang_find(change->before, "cost") || yang_find(change->after, "cost");
	forecast->may_free_bandwidth |= change->before != NULL;
}

struct forecast *
forecast_start(struct daemon *daemon, const struct datastore_view *candidate,
	       const struct datastore_change *changes, size_t change_count,
	       void (*done)(void *argument), void *argument)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };
	struct forecast *forecast = malloc(sizeof(*forecast));

	if (!forecast)
		return NULL;
	*forecast = (struct forecast){
		.job = { .kind = &kind, .reads_ledger = true },
		.daemon = daemon,
		.candidate = candidate,
		.changes = changes,
		.change_count = change_count,
		.globals = te_globals_of(daemon, candidate),
		.done = done,
		.argument = argument,
		.may_free_bandwidth = networks_candidate(daemon) != NULL,
		.deadline = clock_ms() + FORECAST_TIME_LIMIT_MS,
		.is_queued = daemon->ledger.snapshot != NULL,
	};
	for (size_t i = 0; i < change_count; i++)
		note_change(forecast, &changes[i]);
	if (forecast->is_queued)
		queue_submit(&daemon->queue, &daemon->what_ifs, &forecast->job);
	else
		conclude(forecast, 1U << CAVEAT_NO_TOPOLOGY);
	return forecast;
}

void
forecast_end(struct forecast *forecast)
{
	if (!forecast)
		return;
	stop_walking(&forecast->attempt);
	forecast->is_ended = true;
	if (forecast->is_queued)
		queue_cancel(&forecast->daemon->queue, &forecast->job);
	else
		free_if_unused(forecast);
}
