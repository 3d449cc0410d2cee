#include "pced/compute/workers.h"

#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "pced/compute/queue.h"

/* Waking the loop costs as much as a search, so results are announced in batches. */
#define BATCH 32

#define BACKGROUND_NICENESS 10

/* Hands in a finished job, if any, and waits for the next; NULL when it is time to stop. */
static struct job *
exchange(struct workers *workers, struct job *finished)
{
	struct list *next = NULL;

	pthread_mutex_lock(&workers->lock);
	if (finished) {
		list_append(&workers->done, &finished->entry);
		if (++workers->unannounced >= BATCH || workers->is_background ||
		    list_is_empty(&workers->waiting)) {
			workers->unannounced = 0;
			pthread_mutex_unlock(&workers->lock);
			doorbell_ring(&workers->finished);
			pthread_mutex_lock(&workers->lock);
		}
	}
	while (!workers->is_stopping && !(next = list_pop(&workers->waiting)))
		pthread_cond_wait(&workers->has_work, &workers->lock);
	/* One wakes another while there is work, so that a single job wakes a single thread. */
	if (!list_is_empty(&workers->waiting))
		pthread_cond_signal(&workers->has_work);
	pthread_mutex_unlock(&workers->lock);
	return next ? CONTAINER_OF(next, struct job, entry) : NULL;
}

/* On Linux, each thread has a niceness of its own.  Raising it needs no privilege. */
static void
yield_processor(void)
{
	id_t thread = (id_t)gettid();

	setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + BACKGROUND_NICENESS);
}

static void *
work(void *argument)
{
	struct workers *workers = argument;
	struct path_engine engine = { 0 };

	if (workers->is_background)
		yield_processor();
	for (struct job *job = NULL; (job = exchange(workers, job));)
		workers->run(job, &engine);
	path_engine_free(&engine);
	return NULL;
}

void
workers_init(struct workers *workers, void (*run)(struct job *, struct path_engine *),
	     bool is_background)
{
	*workers = (struct workers){ .run = run,
				     .is_background = is_background,
				     .lock = PTHREAD_MUTEX_INITIALIZER,
				     .has_work = PTHREAD_COND_INITIALIZER };
	list_init(&workers->waiting);
	list_init(&workers->done);
}

bool
workers_start(struct workers *workers, struct event_base *loop, unsigned count,
	      void (*callback)(void *), void *argument, struct error *error)
{
	if (!doorbell_init(&workers->finished, loop, callback, argument, error))
		return false;
	if (!vec_reserve(&workers->threads, count))
		return error_no_memory(error);
	for (; workers->threads.count < count; workers->threads.count++) {
		int failure = thread_start(&workers->threads.items[workers->threads.count], work,
					   workers);

		if (failure)
			return error_set(error, "cannot start a thread: %s", strerror(failure));
	}
	return true;
}

void
workers_give(struct workers *workers, struct list *jobs)
{
	pthread_mutex_lock(&workers->lock);
	list_move_all(&workers->waiting, jobs);
	pthread_mutex_unlock(&workers->lock);
	pthread_cond_signal(&workers->has_work);
}

void
workers_take(struct workers *workers, struct list *jobs)
{
	pthread_mutex_lock(&workers->lock);
	list_move_all(jobs, &workers->done);
	workers->unannounced = 0;
	pthread_mutex_unlock(&workers->lock);
}

void
workers_stop(struct workers *workers, struct list *jobs)
{
	pthread_mutex_lock(&workers->lock);
	workers->is_stopping = true;
	pthread_mutex_unlock(&workers->lock);
	pthread_cond_broadcast(&workers->has_work);
	vec_each(thread, &workers->threads)
		pthread_join(*thread, NULL);
	list_move_all(jobs, &workers->waiting);
	list_move_all(jobs, &workers->done);
	vec_free(&workers->threads);
	doorbell_free(&workers->finished);
}
