/*
 * The HTTP server: /healthz and discovery for anyone; /restconf and /metrics for those whom
 * the guard admits.
 */
#ifndef PCED_API_HTTP_H
#define PCED_API_HTTP_H

#include "base/list.h"
#include "base/writer.h"
#include "pced/api/contact.h"
#include "pced/api/guard/guard.h"

struct daemon;

struct http {
	struct daemon *daemon;
	struct evhttp *server;
	struct endpoint endpoint; /* as bound */
	struct token token;
	struct guard guard;
	struct contact_files contact;
	struct list exchanges;
};

MUST_CHECK bool http_open(struct http *http, struct daemon *daemon, struct error *error);

/* Follows the present options, and tells pcectl how to reach the daemon.  Failure is logged. */
void http_configure(struct http *http);

/* Exchanges that still wait are freed, so their handlers must be gone by now. */
void http_close(struct http *http);

#endif
