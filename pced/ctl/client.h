/* pcectl's side of RESTCONF: finds the daemon, and sends it one request. */
#ifndef PCED_CTL_CLIENT_H
#define PCED_CTL_CLIENT_H

#include <event2/http.h>
#include <stdio.h>

#include "base/error.h"
#include "pced/ctl/ctl.h"

/* For what the daemon may be long about. */
#define CLIENT_LONG_PATIENCE_SECONDS 900

/* Takes a body that has no end, piece by piece.  It returns whether to go on. */
struct client_follower {
	bool (*take)(void *argument, const unsigned char *bytes, size_t length);
	void *argument;
};

/* All but the first two may be left zero. */
struct client_request {
	enum evhttp_cmd_type method;
	const char *target; /* the path and the query */

	const void *body;
	size_t length;
	const char *name;          /* of the file that the body is from */
	const char *type, *accept; /* YANG data as JSON by default */

	const struct client_follower *follower; /* then only a refusal leaves a body in the reply */
	int patience_seconds;
	bool is_quiet;      /* it shows no progress */
	const char *advice; /* for when no daemon is found */
};

struct client_reply {
	int status;
	FILE *body; /* temporary, since it may be vast; at its start */
	struct warnings warnings;
};

/* False, with nothing to free, unless a whole reply came. */
MUST_CHECK bool client_send(const struct ctl_options *options, struct client_request request,
			    struct client_reply *reply, struct error *error);
void client_reply_free(struct client_reply *reply);

#endif
