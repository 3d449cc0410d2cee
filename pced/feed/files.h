/*
 * Loads the topology files on a thread of its own, so that the loop goes on serving, and lays the
 * edits over them.  It keeps what the topology in force was made of.
 */
#ifndef PCED_FEED_FILES_H
#define PCED_FEED_FILES_H

#include <pthread.h>

#include "pced/loop.h"
#include "pced/options.h"

struct atlas;

struct feed_result {
	struct atlas *atlas;
	struct ted_snapshot *snapshot; /* NULL if the files are bad */
	uint32_t *matches; /* where each link of the topology in force is now; see ted_match_links()
			    */
	struct warnings warnings;
	struct error error;
};

/* Returns whether it put the topology in force. */
typedef bool feed_callback(const struct feed_result *result, void *argument);

struct feed {
	const struct options *options;
	feed_callback *callback;
	void *argument;
	struct doorbell done;
	bool is_loading, is_held, must_load_again;

	/* They change only on the loop, and not while a load or an edit is being built. */
	struct atlas *atlas; /* at first, only the stored edits; see networks_open() */
	struct ted_snapshot *in_force;
	struct warnings warnings;

	/* The thread's, while it runs. */
	pthread_t thread;
	struct ted_import import;
	struct arena names; /* its own, since a reload replaces the options */
	struct feed_result result;
};

MUST_CHECK bool feed_init(struct feed *feed, struct event_base *loop, const struct options *options,
			  feed_callback *callback, void *argument, struct error *error);

/* The callback follows on the loop, and takes its own reference to what it keeps. */
void feed_load(struct feed *feed);

/*
 * For an edit, which makes a result of its own: no load starts until the release.  False while one
 * is under way, or none has succeeded.
 */
MUST_CHECK bool feed_hold(struct feed *feed);
void feed_release(struct feed *feed);

/* Does what would otherwise delay the first requests, or the loop.  False without memory. */
MUST_CHECK bool feed_prepare(const struct feed *feed, struct feed_result *result);

/* These keep parts of a result that is put in force.  It needs feed_result_free() all the same. */
void feed_take_atlas(struct feed *feed, struct feed_result *result);
void feed_take_graph(struct feed *feed, struct feed_result *result);
void feed_result_free(struct feed_result *result);

/* Not while it is loading. */
void feed_free(struct feed *feed);

#endif
