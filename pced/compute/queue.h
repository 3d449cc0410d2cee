/*
 * Decides when each job runs.  Jobs wait in lanes, one for each peer, which take turns.
 *
 * Three rules make a peer's messages take effect in their order although threads run at once:
 *  - nothing runs before the first topology is loaded;
 *  - a job that reads the ledger waits for the traces submitted before it, which find out what
 *    the reported LSPs book;
 *  - a lane runs one job that books at a time.
 * A job whose topology was replaced while it ran is run again.
 *
 * Priority counts within a lane, so that no peer gains on another by calling all its work urgent.
 * Refusals are explained by a thread of their own, and hold up neither a worker nor their lane.
 */
#ifndef PCED_COMPUTE_QUEUE_H
#define PCED_COMPUTE_QUEUE_H

#include "algo/compute.h"
#include "base/histogram.h"
#include "pced/compute/ledger.h"
#include "pced/compute/workers.h"

/* For one explanation, so that those behind it come to their turn. */
#define EXPLAIN_TIME_LIMIT_MS 500

struct job;

enum job_outcome {
	JOB_READY, /* from prepare(): run it */
	JOB_DONE,
	JOB_AGAIN,            /* run it again, keeping its place */
	JOB_AWAITS_BANDWIDTH, /* again once some comes free, or the topology changes */
	JOB_AWAITS_TOPOLOGY,
};

struct job_kind {
	/* On the loop, just before it runs: takes what it needs of the daemon's state. */
	enum job_outcome (*prepare)(struct job *job);
	/* On a worker. */
	void (*run)(struct job *job, struct path_engine *engine);
	/* On the loop. */
	enum job_outcome (*finish)(struct job *job);
	/* On the loop, when it is done or cancelled and no worker has it. */
	void (*destroy)(struct job *job);
};

struct job {
	const struct job_kind *kind;
	bool is_trace, reads_ledger, books;
	struct ted_snapshot *snapshot; /* from prepare() to finish() */

	/* It goes ahead of the waiting jobs of lower priority that yield, up to one that does not.
	 */
	uint8_t priority;
	bool yields;

	/* run() may set this.  It is called before finish(), unless too many wait for the same. */
	void (*explain)(struct job *job, struct path_engine *engine);
	atomic_bool is_cancelled; /* for both of those to watch */

	/* The queue's. */
	enum {
		JOB_IDLE,
		JOB_WAITING,
		JOB_RUNNING,
		JOB_EXPLAINING,
	} state;
	uint16_t overtaken;
	struct lane *lane;
	struct list entry, among_traces;
	uint64_t ticket, releases_seen, changes_seen, explain_by, run_us;
};

struct lane {
	struct list jobs, entry;
	bool is_booking;
	struct syncs *syncs; /* the work that waits for the rest of its set, or NULL: see sync.h */
};

struct queue {
	struct ledger *ledger;
	struct workers workers, explainer;
	struct event *dispatch, *sweep;
	struct list lanes; /* that may have a job to run */
	struct list lanes_behind_traces;
	struct list traces; /* unfinished, oldest first */
	struct list awaiting_bandwidth, awaiting_topology;
	uint64_t last_ticket, topology_ticket, releases_seen;
	uint64_t changes; /* counts the calls of queue_follow_topology() */
	size_t waiting, running, capacity;
	size_t explaining; /* of those running */
	struct histogram search_times;
};

/* With no threads, jobs run only in queue_run(). */
MUST_CHECK bool queue_init(struct queue *queue, struct event_base *loop, struct ledger *ledger,
			   unsigned threads, struct error *error);

/* Every job must have been cancelled. */
void queue_free(struct queue *queue);

void lane_init(struct lane *lane);

/* The queue owns the job until it destroys it. */
void queue_submit(struct queue *queue, struct lane *lane, struct job *job);

/* Only destroy() is called from now on.  Not from the job's own callbacks. */
void queue_cancel(struct queue *queue, struct job *job);

/* What might help a job that found no path.  `conflict` is 0 if that is unexplained. */
enum job_outcome job_await(const struct job *job, enum path_failure failure, unsigned conflict);

/* Call when a load has ended, after the traces of a new topology have been submitted. */
void queue_follow_topology(struct queue *queue);
void queue_follow_ledger(struct queue *queue);

/* For a simulation: how many jobs have been prepared, and running and finishing one of them. */
size_t queue_runnable(const struct queue *queue);
void queue_run(struct queue *queue, size_t index);

#endif
