#include "pced/feed/files.h"

#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "ted/estimate.h"

static void
log_warnings(const struct warnings *warnings)
{
	vec_each(line, &warnings->lines)
		log_warning("%s", *line);
	if (warnings->omitted)
		log_warning("and %zu more warnings about the topology", warnings->omitted);
}

/* Does now what would otherwise delay the first requests, or the loop. */
static bool
prepare(const struct ted_snapshot *in_force, struct feed_result *result)
{
	const struct ted_graph *graph = result->snapshot->graph;
	bool has_sids = false;

	for (uint32_t i = 0; i < graph->network_count; i++)
		has_sids |= graph->networks[i].sid_count > 0;
	if (!ted_estimate_of(graph, TED_METRIC_TE) ||
	    (has_sids && !ted_estimate_of(graph, TED_METRIC_IGP)))
		return false;
	if (!in_force)
		return true;
	result->matches =
		calloc((size_t)in_force->graph->resource_count + 1, sizeof(*result->matches));
	if (result->matches)
		ted_match_links(in_force->graph, graph, result->matches);
	return result->matches != NULL;
}

static void *
load(void *argument)
{
	struct feed *feed = argument;
	struct feed_result *result = &feed->result;
	struct warnings warnings = { 0 };

	feed->import.previous = feed->in_force ? feed->in_force->graph : NULL;
	result->snapshot = ted_import(&feed->import, &warnings, &result->error);
	log_warnings(&warnings);
	warnings_free(&warnings);
	if (result->snapshot && !prepare(feed->in_force, result)) {
		ted_snapshot_release(result->snapshot);
		result->snapshot = NULL;
		error_no_memory(&result->error);
	}
	doorbell_ring(&feed->done);
	return NULL;
}

static void
deliver(struct feed *feed)
{
	struct feed_result *result = &feed->result;

	if (feed->callback(result, feed->argument)) {
		ted_snapshot_release(feed->in_force);
		feed->in_force = result->snapshot;
	} else {
		ted_snapshot_release(result->snapshot);
	}
	free(result->matches);
	*result = (struct feed_result){ 0 };
}

static void
on_done(void *argument)
{
	struct feed *feed = argument;

	pthread_join(feed->thread, NULL);
	feed->is_loading = false;
	deliver(feed);
	if (feed->must_load_again)
		feed_load(feed);
}

bool
feed_init(struct feed *feed, struct event_base *loop, const struct options *options,
	  feed_callback *callback, void *argument, struct error *error)
{
	*feed = (struct feed){ .options = options, .callback = callback, .argument = argument };
	return doorbell_init(&feed->done, loop, on_done, feed, error);
}

static bool
copy_import(struct feed *feed)
{
	struct ted_import import = options_import(feed->options);
	const char **files;

	arena_reset(&feed->names);
	files = arena_alloc(&feed->names, import.file_count, sizeof(*files));
	for (size_t i = 0; files && i < import.file_count; i++)
		if (!(files[i] = arena_strdup(&feed->names, import.files[i])))
			return false;
	feed->import = import;
	feed->import.files = files;
	if (import.yang_dir)
		feed->import.yang_dir = arena_strdup(&feed->names, import.yang_dir);
	return files && (feed->import.yang_dir || !import.yang_dir);
}

void
feed_load(struct feed *feed)
{
	int failure;

	/* The load under way may have read a file before it changed. */
	feed->must_load_again = feed->is_loading;
	if (feed->is_loading)
		return;
	failure = copy_import(feed) ? thread_start(&feed->thread, load, feed) : ENOMEM;
	feed->is_loading = !failure;
	if (failure) {
		error_set(&feed->result.error, "cannot start a thread: %s", strerror(failure));
		deliver(feed);
	}
}

void
feed_free(struct feed *feed)
{
	doorbell_free(&feed->done);
	arena_free(&feed->names);
	ted_snapshot_release(feed->in_force);
}
