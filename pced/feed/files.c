#include "pced/feed/files.h"

#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "pced/networks/atlas.h"
#include "ted/estimate.h"

static void
log_warnings(const struct warnings *warnings)
{
	vec_each(line, &warnings->lines)
		log_warning("%s", *line);
	if (warnings->omitted)
		log_warning("and %zu more warnings about the topology", warnings->omitted);
}

bool
feed_prepare(const struct feed *feed, struct feed_result *result)
{
	const struct ted_snapshot *in_force = feed->in_force;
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

	feed->import.previous = feed->in_force ? feed->in_force->graph : NULL;
	result->atlas = atlas_import(feed->atlas, &feed->import, &result->snapshot,
				     &result->warnings, &result->error);
	log_warnings(&result->warnings);
	if (result->snapshot && !feed_prepare(feed, result)) {
		feed_result_free(result);
		error_no_memory(&result->error);
	}
	doorbell_ring(&feed->done);
	return NULL;
}

void
feed_take_atlas(struct feed *feed, struct feed_result *result)
{
	atlas_release(feed->atlas);
	feed->atlas = atlas_share(result->atlas);
}

void
feed_take_graph(struct feed *feed, struct feed_result *result)
{
	ted_snapshot_release(feed->in_force);
	feed->in_force = ted_snapshot_share(result->snapshot);
	warnings_free(&feed->warnings);
	feed->warnings = result->warnings;
	result->warnings = (struct warnings){ 0 };
}

void
feed_result_free(struct feed_result *result)
{
	atlas_release(result->atlas);
	ted_snapshot_release(result->snapshot);
	free(result->matches);
	warnings_free(&result->warnings);
	*result = (struct feed_result){ 0 };
}

static void
deliver(struct feed *feed)
{
	struct feed_result *result = &feed->result;

	if (feed->callback(result, feed->argument)) {
		feed_take_atlas(feed, result);
		feed_take_graph(feed, result);
	}
	feed_result_free(result);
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
	feed->must_load_again = feed->is_loading || feed->is_held;
	if (feed->must_load_again)
		return;
	failure = copy_import(feed) ? thread_start(&feed->thread, load, feed) : ENOMEM;
	feed->is_loading = !failure;
	if (failure) {
		error_set(&feed->result.error, "cannot start a thread: %s", strerror(failure));
		deliver(feed);
	}
}

bool
feed_hold(struct feed *feed)
{
	feed->is_held = !feed->is_loading && feed->in_force;
	return feed->is_held;
}

void
feed_release(struct feed *feed)
{
	feed->is_held = false;
	if (feed->must_load_again)
		feed_load(feed);
}

void
feed_free(struct feed *feed)
{
	doorbell_free(&feed->done);
	arena_free(&feed->names);
	atlas_release(feed->atlas);
	warnings_free(&feed->warnings);
	ted_snapshot_release(feed->in_force);
}
