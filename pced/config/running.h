/*
 * What the configuration file has for the running datastore: ietf-te:te.  It goes in as one edit,
 * which replaces the file's earlier entries and leaves those of clients alone.
 */
#ifndef PCED_CONFIG_RUNNING_H
#define PCED_CONFIG_RUNNING_H

#include "yang/report.h"

#define RUNNING_IN_FILE "/ietf-te:te"

struct daemon;

/* `refusal` is NULL if the edit is in force. */
typedef void running_callback(struct daemon *daemon, const struct yang_refusal *refusal);

/* From the daemon's present options.  False, with no callback, when memory runs out. */
MUST_CHECK bool running_submit_file(struct daemon *daemon, running_callback *callback);

#endif
