/* The threads that compute.  They run jobs, and touch nothing else. */
#ifndef PCED_COMPUTE_WORKERS_H
#define PCED_COMPUTE_WORKERS_H

#include "base/list.h"
#include "pced/loop.h"

struct job;
struct path_engine;

struct workers {
	void (*run)(struct job *job, struct path_engine *engine);
	bool is_background; /* they yield the processor to all other threads */
	VEC(pthread_t) threads;
	struct doorbell finished;

	pthread_mutex_t lock; /* of what follows */
	pthread_cond_t has_work;
	struct list waiting, done; /* of struct job */
	unsigned unannounced;
	bool is_stopping;
};

void workers_init(struct workers *workers, void (*run)(struct job *, struct path_engine *),
		  bool is_background);

/* The callback runs on the loop when jobs are done, though not for each one of a series. */
MUST_CHECK bool workers_start(struct workers *workers, struct event_base *loop, unsigned count,
			      void (*callback)(void *), void *argument, struct error *error);

/* Both move whole lists of jobs. */
void workers_give(struct workers *workers, struct list *jobs);
void workers_take(struct workers *workers, struct list *jobs);

/* Waits for the jobs that are running, and hands back all that it still has. */
void workers_stop(struct workers *workers, struct list *jobs);

#endif
