/*
 * Finds out, on a worker, where LSPs' paths lead and whether they meet their constraints.  A job
 * serves a batch of LSPs, so that a backlog of a million takes little memory.  Each round takes one
 * path of every member, and the job keeps its place in the queue until all are done.
 */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/peer/connection.h"

#define BATCH 16

/*
 * Every peer's requests for bandwidth wait for a trace.  If reports keep overtaking one, then after
 * so many rounds their peer is not read until it is done.
 */
#define PATIENT_ROUNDS 8

/* Copies, since the LSP may change while the worker runs; and the verdict. */
struct subject {
	struct demand *demand;
	struct path_route route;
	struct ted_numbers expected;
	struct path_trace trace;
	char *fault;
	bool is_judged;
};

struct tracing {
	struct job job;
	struct lsps *lsps;
	struct lsp *members[BATCH]; /* NULL for those that have left */
	unsigned count, remaining, rounds;
	bool is_in_callback;
	struct subject *subjects; /* for one round */
	struct arena arena;
};

static struct tracing *
tracing_of(struct job *job)
{
	return CONTAINER_OF(job, struct tracing, job);
}

static struct lsp_path *
find_path(const struct lsp *lsp, enum lsp_path_knowledge knowledge)
{
	lsp_each_path(path, lsp)
		if (path->knowledge == knowledge)
			return path;
	return NULL;
}

static void
close_batch(struct tracing *tracing)
{
	if (tracing->lsps->open_tracing == tracing)
		tracing->lsps->open_tracing = NULL;
}

static void
leave(struct lsp *lsp)
{
	struct tracing *tracing = lsp->tracing;
	struct peer *peer = lsp->peer;

	for (unsigned i = 0; i < tracing->count; i++)
		if (tracing->members[i] == lsp)
			tracing->members[i] = NULL;
	tracing->remaining--;
	lsp->tracing = NULL;
	if (tracing->rounds >= PATIENT_ROUNDS && --peer->overtaken_traces == 0 && peer->connection)
		connection_wake(peer->connection);
}

void
lsp_cancel_trace(struct lsp *lsp)
{
	struct tracing *tracing = lsp->tracing;

	if (!tracing)
		return;
	leave(lsp);
	if (tracing->remaining || tracing->is_in_callback)
		return;
	close_batch(tracing);
	queue_cancel(&lsp->peer->daemon->queue, &tracing->job);
}

static void
dismiss(struct lsp *lsp, bool has_memory)
{
	leave(lsp);
	if (has_memory)
		lsp_reconcile(lsp);
	else
		lsp_fail_memory(lsp);
}

static void
drop_subjects(struct tracing *tracing)
{
	for (unsigned i = 0; tracing->subjects && i < tracing->count; i++) {
		demand_release(tracing->subjects[i].demand);
		path_trace_free(&tracing->subjects[i].trace);
		free(tracing->subjects[i].fault);
	}
	tracing->subjects = NULL;
	arena_free(&tracing->arena);
}

/* A path that is being traced already was cut short by a new topology. */
static void
prepare_member(struct tracing *tracing, unsigned i)
{
	struct lsp *lsp = tracing->members[i];
	struct lsp_path *path = find_path(lsp, LSP_PATH_BEING_TRACED);
	struct subject *subject = tracing->subjects ? &tracing->subjects[i] : NULL;

	if (!path)
		path = find_path(lsp, LSP_PATH_TO_TRACE);
	if (path && subject && lsp_path_route(path, &tracing->arena, &subject->route) &&
	    lsp_path_resources(path, lsp_ledger(lsp), &tracing->arena, &subject->expected))
		subject->demand = lsp_demand(lsp);
	if (path && subject && subject->demand)
		path->knowledge = LSP_PATH_BEING_TRACED;
	else
		dismiss(lsp, !path);
}

static enum job_outcome
prepare(struct job *job)
{
	struct tracing *tracing = tracing_of(job);

	close_batch(tracing);
	drop_subjects(tracing);
	tracing->subjects = arena_alloc(&tracing->arena, tracing->count, sizeof(struct subject));
	tracing->is_in_callback = true;
	for (unsigned i = 0; i < tracing->count; i++)
		if (tracing->members[i])
			prepare_member(tracing, i);
	tracing->is_in_callback = false;
	return tracing->remaining ? JOB_READY : JOB_DONE;
}

/* With an unknown destination the path is wrong, but it still books the links that it crosses. */
static void
judge(struct subject *subject, const struct ted_snapshot *snapshot, struct path_tracer *tracer)
{
	const struct path_request *request = &subject->demand->request;
	struct path_trace *trace = &subject->trace;
	struct path_ends ends;
	struct error why, ignored;
	bool has_ends = path_find_ends(snapshot->graph, request, &ends, &why) == PATH_OK;

	trace->is_broken = true;
	if (ends.source != TED_NONE &&
	    !path_trace(tracer, snapshot, ends, subject->route, subject->expected, trace,
			has_ends ? &why : &ignored))
		return;
	if (has_ends && !trace->is_broken && request->is_bidirectional &&
	    !path_trace_back(snapshot, trace, &why))
		return;
	if (has_ends && !trace->is_broken && path_check(snapshot, request, trace, &why)) {
		subject->is_judged = true;
		return;
	}
	subject->fault = strdup(why.text);
	subject->is_judged = subject->fault != NULL;
}

static void
run(struct job *job, struct path_engine *engine)
{
	struct tracing *tracing = tracing_of(job);

	for (unsigned i = 0; i < tracing->count; i++)
		if (tracing->subjects[i].demand)
			judge(&tracing->subjects[i], job->snapshot, &engine->tracer);
}

static bool
take_verdict(struct lsp *lsp, struct lsp_path *path, struct subject *subject)
{
	if (!subject->is_judged || !lsp_path_follow(path, lsp_ledger(lsp), &subject->trace))
		return false;
	free(path->fault);
	path->fault = subject->fault;
	subject->fault = NULL;
	path->cost = path->fault ? PATH_UNKNOWN_COST
				 : subject->trace.cost[subject->demand->request.objective];
	path->has_lost_link &= !path->fault && path->cost > path->cost_before_loss;
	path->knowledge = LSP_PATH_TRACED;
	return lsp_rebook(lsp);
}

static void
finish_member(struct lsp *lsp, struct subject *subject)
{
	struct lsp_path *path = find_path(lsp, LSP_PATH_BEING_TRACED);

	if (path && !take_verdict(lsp, path, subject))
		dismiss(lsp, false);
	else if (!find_path(lsp, LSP_PATH_TO_TRACE))
		dismiss(lsp, true);
}

static enum job_outcome
finish(struct job *job)
{
	struct tracing *tracing = tracing_of(job);

	tracing->is_in_callback = true;
	for (unsigned i = 0; i < tracing->count; i++)
		if (tracing->members[i])
			finish_member(tracing->members[i], &tracing->subjects[i]);
	tracing->is_in_callback = false;
	if (++tracing->rounds == PATIENT_ROUNDS)
		for (unsigned i = 0; i < tracing->count; i++)
			if (tracing->members[i])
				tracing->members[i]->peer->overtaken_traces++;
	return tracing->remaining ? JOB_AGAIN : JOB_DONE;
}

static void
destroy(struct job *job)
{
	drop_subjects(tracing_of(job));
	free(tracing_of(job));
}

static bool
join_batch(struct lsp *lsp)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };
	struct daemon *daemon = lsp->peer->daemon;
	struct tracing *tracing = daemon->lsps.open_tracing;

	if (!tracing || tracing->count == BATCH) {
		tracing = calloc(1, sizeof(*tracing));
		if (!tracing)
			return false;
		tracing->job.kind = &kind;
		tracing->job.is_trace = true;
		tracing->lsps = &daemon->lsps;
		daemon->lsps.open_tracing = tracing;
		queue_submit(&daemon->queue, &daemon->traces, &tracing->job);
	}
	tracing->members[tracing->count++] = lsp;
	tracing->remaining++;
	lsp->tracing = tracing;
	return true;
}

bool
lsp_trace(struct lsp *lsp, struct lsp_path *path)
{
	if (path->hop_count == 0)
		return true;
	if (!lsp->tracing && !join_batch(lsp))
		return false;
	path->knowledge = LSP_PATH_TO_TRACE;
	return true;
}

bool
lsp_trace_all(struct lsp *lsp)
{
	lsp_each_path(path, lsp)
		if (!lsp_trace(lsp, path))
			return false;
	return true;
}
