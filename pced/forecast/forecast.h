/*
 * What an edit would do to the LSPs, for a dry run.  It follows the daemon's own rules: an LSP that
 * is still right stays, and any other gets the best path that is left.
 *
 * It takes one tunnel or LSP at a time, a subject, and books what it finds in a snapshot of its
 * own, so that subjects compete for bandwidth as they would.  What one leaves comes free only when
 * its router has answered, so only for those that had found no path.  Searches run on the workers,
 * which see only copies; the edit is read on the loop, and stays open meanwhile.
 *
 *   forecast.c   the job, and which subjects there are
 *   topology.c   the topology that the edit would give
 *   subject.c    what is asked about one, and whether its LSPs can stay
 *   outcome.c    which paths it then takes, and the reply
 */
#ifndef PCED_FORECAST_FORECAST_H
#define PCED_FORECAST_FORECAST_H

#include "pced/datastore/datastore.h"
#include "yang/build.h"

/* Other edits wait for a forecast, so it begins no further subject after this. */
#define FORECAST_TIME_LIMIT_MS 10000

struct forecast;

/*
 * The candidate and the changes must last until forecast_end().  `done` is called on the loop, and
 * perhaps at once.  NULL without memory.
 */
struct forecast *forecast_start(struct daemon *daemon, const struct datastore_view *candidate,
				const struct datastore_change *changes, size_t change_count,
				void (*done)(void *argument), void *argument);

/* Adds the container "forecast" of pced-restconf, unless it has nothing to say. */
void forecast_describe(const struct forecast *forecast, struct yang_builder *builder,
		       struct yang_data *parent);

/* Done or not, but not from within `done`.  Accepts NULL. */
void forecast_end(struct forecast *forecast);

#endif
