/* What the commands that write share: an edit with its report, its dry run, and the wait for it. */
#ifndef PCED_CTL_EDIT_H
#define PCED_CTL_EDIT_H

#include "pced/ctl/remote.h"

/* Among a verb's options, and at the start of its flags. */
#define EDIT_OPTIONS "timeout"
#define EDIT_FLAGS "dry-run", "wait"

enum {
	EDIT_DRY_RUN,
	EDIT_WAIT,
	EDIT_FLAG_COUNT
};

#define EDIT_USAGE                                                                               \
	"  --dry-run              change nothing; show what would change, and which LSPs would " \
	"move\n"                                                                                 \
	"  --wait                 until the routers have followed; exit with 1 if a tunnel is "  \
	"not up\n"                                                                               \
	"  --timeout TIME         for that; 60s by default\n"

/* edit.c.  Whether any of those is given. */
bool edit_has_options(const struct invocation *invocation);

/* Sends the request to that target, which it frees. */
int apply_edit(const struct invocation *invocation, struct client_request request,
	       struct writer *target);

/* edit_wait.c.  `report` is the daemon's, of an edit that is in force. */
int edit_wait(const struct ctl_options *options, yajl_val report, uint64_t timeout_ms);

/* A line on how it is after a moment, for someone at a terminal. */
void edit_tell_of_tunnel(const struct ctl_options *options, const char *name);

/* The name in a change's target, decoded, for free(); NULL unless it is an entry of that list. */
char *edit_name_in(yajl_val change, const char *list);

#endif
