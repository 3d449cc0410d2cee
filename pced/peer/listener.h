/* The listening sockets, and who may connect to them. */
#ifndef PCED_PEER_LISTENER_H
#define PCED_PEER_LISTENER_H

#include <event2/listener.h>

#include "pced/config/peer_settings.h"
#include "pced/loop.h"

struct listeners {
	struct daemon *daemon;
	VEC(struct evconnlistener *) sockets;
	struct event *resume;

	/* Callers that only the topology can vouch for, while it is first loaded. */
	VEC(struct caller {
		int fd;
		struct addr addr;
		bool is_signed;
	}) waiting;
};

MUST_CHECK bool listeners_open(struct listeners *listeners, struct daemon *daemon,
			       struct error *error);
void listeners_admit_waiting(struct listeners *listeners);

/* After a failure, the same call with the rules swapped undoes what was done. */
MUST_CHECK bool listeners_change_keys(struct listeners *listeners, const struct peer_rules *old,
				      const struct peer_rules *rules, struct error *error);

/* May be repeated. */
void listeners_close(struct listeners *listeners);

/*
 * Binds, also while an earlier process's connections linger, and logs where.  NULL on failure.
 * The result must not be freed while the loop runs.
 */
struct evconnlistener *listener_bind(struct event_base *loop, const char *protocol,
				     const struct endpoint *endpoint, struct error *error);
struct endpoint listener_endpoint(struct evconnlistener *socket);

#endif
