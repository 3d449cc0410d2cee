/* Loads the topology files on a thread of its own, so that the loop goes on serving. */
#ifndef PCED_FEED_FILES_H
#define PCED_FEED_FILES_H

#include <pthread.h>

#include "pced/loop.h"
#include "pced/options.h"

struct feed_result {
	struct ted_snapshot *snapshot; /* NULL if the files are bad */
	uint32_t *matches; /* where each link of the topology in force is now; see ted_match_links()
			    */
	struct error error;
};

/* Returns whether it put the topology in force. */
typedef bool feed_callback(const struct feed_result *result, void *argument);

struct feed {
	const struct options *options;
	feed_callback *callback;
	void *argument;
	struct doorbell done;
	bool is_loading, must_load_again;

	/* The thread's, while it runs. */
	pthread_t thread;
	struct ted_import import;
	struct arena names; /* its own, since a reload replaces the options */
	struct ted_snapshot *in_force;
	struct feed_result result;
};

MUST_CHECK bool feed_init(struct feed *feed, struct event_base *loop, const struct options *options,
			  feed_callback *callback, void *argument, struct error *error);

/* The callback follows on the loop, and takes its own reference to what it keeps. */
void feed_load(struct feed *feed);

/* Not while it is loading. */
void feed_free(struct feed *feed);

#endif
