#include "pced/compute/queue.h"

#include "base/clock.h"

/* Enough to keep a thread busy between two turns of the loop, and few enough to stay fair. */
#define JOBS_PER_THREAD 64

/* Bounds how long a finished job waits behind a slow one of the same batch. */
#define SWEEP_MS 2

#define RETRY_MS 100

/* How often a job lets a more urgent one pass before it insists on its turn. */
#define MAX_OVERTAKEN 256

/* A refusal goes unexplained if so many wait already, or once it has waited so long. */
#define MAX_EXPLAINING 64
#define EXPLAIN_PATIENCE_MS 2000

void
lane_init(struct lane *lane)
{
	*lane = (struct lane){ 0 };
	list_init(&lane->jobs);
}

/* Keeps a lane on the queue's lists exactly while it has jobs. */
static void
review_lane(struct queue *queue, struct lane *lane)
{
	if (list_is_empty(&lane->jobs)) {
		list_remove(&lane->entry);
		return;
	}
	if (!list_is_linked(&lane->entry))
		list_append(&queue->lanes, &lane->entry);
	event_defer(queue->dispatch);
}

static void
line_up(struct queue *queue, struct job *job, struct list *after)
{
	job->state = JOB_WAITING;
	list_insert_after(after, &job->entry);
	queue->waiting++;
	review_lane(queue, job->lane);
}

/* The entry of its lane that the job is to follow. */
static struct list *
overtake(const struct job *job)
{
	struct list *place = job->lane->jobs.previous;

	for (; place != &job->lane->jobs; place = place->previous) {
		struct job *other = CONTAINER_OF(place, struct job, entry);

		if (!other->yields || other->priority >= job->priority ||
		    other->overtaken == MAX_OVERTAKEN)
			break;
		other->overtaken++;
	}
	return place;
}

void
queue_submit(struct queue *queue, struct lane *lane, struct job *job)
{
	job->lane = lane;
	job->ticket = ++queue->last_ticket;
	if (job->is_trace)
		list_append(&queue->traces, &job->among_traces);
	line_up(queue, job, overtake(job));
}

static void
leave_traces(struct queue *queue, struct job *job)
{
	if (queue->traces.next == &job->among_traces) {
		list_move_all(&queue->lanes, &queue->lanes_behind_traces);
		event_defer(queue->dispatch);
	}
	list_remove(&job->among_traces);
}

static void
drop_snapshot(struct job *job)
{
	ted_snapshot_release(job->snapshot);
	job->snapshot = NULL;
}

enum job_outcome
job_await(const struct job *job, enum path_failure failure, unsigned conflict)
{
	bool is_undecided =
		failure == PATH_PCE_UNAVAILABLE || (failure == PATH_NOT_FOUND && conflict == 0);

	return job->reads_ledger && (is_undecided ||
				     conflict & (PATH_BANDWIDTH | PATH_DIVERSITY | PATH_SPLIT))
		       ? JOB_AWAITS_BANDWIDTH
		       : JOB_AWAITS_TOPOLOGY;
}

/* Whether what the job is about to await has happened while it ran. */
static bool
has_come(const struct queue *queue, const struct job *job, enum job_outcome awaited)
{
	return job->changes_seen != queue->changes ||
	       (awaited == JOB_AWAITS_BANDWIDTH && job->releases_seen != queue->ledger->releases);
}

static void
settle(struct queue *queue, struct job *job, enum job_outcome outcome)
{
	drop_snapshot(job);
	job->state = JOB_IDLE;
	if (outcome == JOB_DONE) {
		leave_traces(queue, job);
		job->kind->destroy(job);
	} else if (outcome == JOB_AGAIN) {
		line_up(queue, job, &job->lane->jobs);
	} else if (has_come(queue, job, outcome)) {
		queue_submit(queue, job->lane, job);
	} else {
		list_append(outcome == JOB_AWAITS_TOPOLOGY ? &queue->awaiting_topology
							   : &queue->awaiting_bandwidth,
			    &job->entry);
	}
}

static void
free_lane_of(struct queue *queue, const struct job *job)
{
	if (job->books)
		job->lane->is_booking = false;
	review_lane(queue, job->lane);
}

void
queue_cancel(struct queue *queue, struct job *job)
{
	leave_traces(queue, job);
	if (job->state == JOB_RUNNING)
		free_lane_of(queue, job);
	if (job->state == JOB_RUNNING || job->state == JOB_EXPLAINING) {
		job->is_cancelled = true;
		return;
	}
	queue->waiting -= job->state == JOB_WAITING;
	list_remove(&job->entry);
	/* Its next job may not have to wait for the traces. */
	list_remove(&job->lane->entry);
	review_lane(queue, job->lane);
	job->kind->destroy(job);
}

static bool
is_behind_traces(const struct queue *queue, const struct job *job)
{
	return job->reads_ledger && !list_is_empty(&queue->traces) &&
	       CONTAINER_OF(queue->traces.next, struct job, among_traces)->ticket <=
		       MAX(job->ticket, queue->topology_ticket);
}

static void
start_job(struct queue *queue, struct job *job, struct ted_snapshot *snapshot, struct list *batch)
{
	enum job_outcome outcome;

	list_remove(&job->entry);
	queue->waiting--;
	job->snapshot = ted_snapshot_share(snapshot);
	job->releases_seen = queue->ledger->releases;
	job->changes_seen = queue->changes;
	job->explain = NULL;
	outcome = job->kind->prepare(job);
	if (outcome != JOB_READY) {
		settle(queue, job, outcome);
		return;
	}
	job->state = JOB_RUNNING;
	job->lane->is_booking |= job->books;
	list_append(batch, &job->entry);
	queue->running++;
}

/* A lane that waits for its own booking leaves the lists, until free_lane_of() brings it back. */
static void
give_turn(struct queue *queue, struct lane *lane, struct ted_snapshot *snapshot, struct list *batch)
{
	struct job *job = CONTAINER_OF(lane->jobs.next, struct job, entry);

	if (job->books && lane->is_booking)
		return;
	if (is_behind_traces(queue, job)) {
		list_append(&queue->lanes_behind_traces, &lane->entry);
		return;
	}
	start_job(queue, job, snapshot, batch);
	if (!list_is_empty(&lane->jobs) && !list_is_linked(&lane->entry))
		list_append(&queue->lanes, &lane->entry);
}

static void
on_dispatch(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct queue *queue = argument;
	struct list batch;

	list_init(&batch);
	while (queue->ledger->snapshot && queue->running - queue->explaining < queue->capacity &&
	       !list_is_empty(&queue->lanes)) {
		struct ted_snapshot *snapshot = ledger_publish(queue->ledger);

		if (!snapshot) {
			timer_set(queue->dispatch, RETRY_MS);
			break;
		}
		give_turn(queue, CONTAINER_OF(list_pop(&queue->lanes), struct lane, entry),
			  snapshot, &batch);
	}
	if (!list_is_empty(&batch))
		workers_give(&queue->workers, &batch);
	if (queue->running > 1 && queue->workers.threads.count &&
	    !evtimer_pending(queue->sweep, NULL))
		timer_set(queue->sweep, SWEEP_MS);
}

static void
run_job(struct job *job, struct path_engine *engine)
{
	uint64_t start = clock_us();

	if (!job->is_cancelled)
		job->kind->run(job, engine);
	job->run_us = clock_us() - start;
}

static void
explain_job(struct job *job, struct path_engine *engine)
{
	if (!job->is_cancelled && clock_ms() < job->explain_by)
		job->explain(job, engine);
}

static void
start_explaining(struct queue *queue, struct job *job)
{
	struct list batch;

	job->state = JOB_EXPLAINING;
	job->explain_by = clock_ms() + EXPLAIN_PATIENCE_MS;
	queue->explaining++;
	list_init(&batch);
	list_append(&batch, &job->entry);
	workers_give(&queue->explainer, &batch);
}

static enum job_outcome
conclude(const struct queue *queue, struct job *job)
{
	if (job->is_cancelled)
		return JOB_DONE;
	return ted_same_topology(job->snapshot, queue->ledger->snapshot) ? job->kind->finish(job)
									 : JOB_AGAIN;
}

static void
finish_job(struct queue *queue, struct job *job)
{
	if (job->state == JOB_EXPLAINING) {
		queue->explaining--;
	} else if (!job->is_cancelled) {
		if (!job->is_trace)
			histogram_add(&queue->search_times, job->run_us);
		free_lane_of(queue, job);
		if (job->explain && queue->explaining < MAX_EXPLAINING) {
			start_explaining(queue, job);
			return;
		}
	}
	queue->running--;
	job->state = JOB_IDLE;
	settle(queue, job, conclude(queue, job));
}

static void
collect(void *argument)
{
	struct queue *queue = argument;
	struct list done;

	list_init(&done);
	workers_take(&queue->workers, &done);
	if (queue->explaining)
		workers_take(&queue->explainer, &done);
	for (struct list *entry; (entry = list_pop(&done));)
		finish_job(queue, CONTAINER_OF(entry, struct job, entry));
	event_defer(queue->dispatch);
}

static void
on_sweep(UNUSED evutil_socket_t fd, UNUSED short what, void *queue)
{
	collect(queue);
}

static void
wake(struct queue *queue, struct list *sleepers)
{
	for (struct list *entry; (entry = list_pop(sleepers));) {
		struct job *job = CONTAINER_OF(entry, struct job, entry);

		queue_submit(queue, job->lane, job);
	}
}

void
queue_follow_topology(struct queue *queue)
{
	queue->topology_ticket = queue->last_ticket;
	queue->changes++;
	wake(queue, &queue->awaiting_bandwidth);
	wake(queue, &queue->awaiting_topology);
	event_defer(queue->dispatch);
}

void
queue_follow_ledger(struct queue *queue)
{
	if (queue->releases_seen != queue->ledger->releases)
		wake(queue, &queue->awaiting_bandwidth);
	queue->releases_seen = queue->ledger->releases;
}

size_t
queue_runnable(const struct queue *queue)
{
	return queue->running - queue->explaining;
}

void
queue_run(struct queue *queue, size_t index)
{
	struct list *entry = queue->workers.waiting.next;
	struct path_engine engine = { 0 };
	struct job *job;

	while (index--)
		entry = entry->next;
	list_remove(entry);
	job = CONTAINER_OF(entry, struct job, entry);
	run_job(job, &engine);
	if (job->explain)
		job->explain(job, &engine);
	job->explain = NULL;
	path_engine_free(&engine);
	finish_job(queue, job);
	event_defer(queue->dispatch);
}

bool
queue_init(struct queue *queue, struct event_base *loop, struct ledger *ledger, unsigned threads,
	   struct error *error)
{
	*queue = (struct queue){
		.ledger = ledger,
		.dispatch = evtimer_new(loop, on_dispatch, queue),
		.sweep = evtimer_new(loop, on_sweep, queue),
		.capacity = (size_t)MAX(threads, 1) * JOBS_PER_THREAD,
	};
	list_init(&queue->lanes);
	list_init(&queue->lanes_behind_traces);
	list_init(&queue->traces);
	list_init(&queue->awaiting_bandwidth);
	list_init(&queue->awaiting_topology);
	workers_init(&queue->workers, run_job, false);
	workers_init(&queue->explainer, explain_job, true);
	return workers_start(&queue->workers, loop, threads, collect, queue, error) &&
	       workers_start(&queue->explainer, loop, MIN(threads, 1), collect, queue, error) &&
	       ((queue->dispatch && queue->sweep) || error_no_memory(error));
}

void
queue_free(struct queue *queue)
{
	struct list cancelled;

	if (!queue->ledger)
		return;
	list_init(&cancelled);
	workers_stop(&queue->workers, &cancelled);
	workers_stop(&queue->explainer, &cancelled);
	for (struct list *entry; (entry = list_pop(&cancelled));)
		settle(queue, CONTAINER_OF(entry, struct job, entry), JOB_DONE);
	event_destroy(queue->dispatch);
	event_destroy(queue->sweep);
}
