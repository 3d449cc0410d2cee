/* pcectl's side of RESTCONF: finds the daemon, and sends it one request. */
#ifndef PCED_CTL_CLIENT_H
#define PCED_CTL_CLIENT_H

#include <event2/http.h>
#include <stdio.h>

#include "base/error.h"
#include "pced/ctl/ctl.h"

struct client_request {
	enum evhttp_cmd_type method;
	const char *target; /* the path and the query */
	const char *json;   /* may be NULL */
};

struct client_reply {
	int status;
	FILE *body; /* temporary, since it may be vast; at its start; the caller closes it */
};

/* False, with no body, unless a whole reply came. */
MUST_CHECK bool client_send(const struct ctl_options *options, struct client_request request,
			    struct client_reply *reply, struct error *error);

/* Takes a body that has no end, piece by piece.  It returns whether to go on. */
struct client_follower {
	bool (*take)(void *argument, const unsigned char *bytes, size_t length);
	void *argument;
};

/* A GET of server-sent events.  Only a refusal leaves anything in the reply's body. */
MUST_CHECK bool client_follow(const struct ctl_options *options, const char *target,
			      const struct client_follower *follower, struct client_reply *reply,
			      struct error *error);

#endif
