/*
 * The HTTP server: /healthz and discovery for anyone; /restconf and /metrics for those who have
 * the token.
 */
#ifndef PCED_API_HTTP_H
#define PCED_API_HTTP_H

#include "base/list.h"
#include "base/writer.h"
#include "pced/api/contact.h"

struct daemon;

struct http {
	struct daemon *daemon;
	struct evhttp *server;
	struct endpoint endpoint; /* as bound */
	struct token token;
	struct contact_files contact;
	struct list exchanges;
};

MUST_CHECK bool http_open(struct http *http, struct daemon *daemon, struct error *error);

/* Tells pcectl how to reach the daemon under the present options.  Failure is only logged. */
void http_publish(struct http *http);

/* Exchanges that still wait are freed, so their handlers must be gone by now. */
void http_close(struct http *http);

#endif
