/*
 * What a request passes before it is served: who sent it, how often they ask, whether their role
 * allows it, and its size.  The settings are read for each request, so a reload also binds the
 * connections that are open.
 *
 *   guard.c     those steps
 *   identify.c  from a token or a certificate to a user
 *   audit.c     the record of every attempt to write
 */
#ifndef PCED_API_GUARD_GUARD_H
#define PCED_API_GUARD_GUARD_H

#include <openssl/ssl.h>

#include "base/table.h"
#include "pced/api/exchange.h"
#include "pced/config/users.h"

/* How much of a rate has been used.  A second's worth may come at once. */
struct allowance {
	uint64_t paid_us; /* when the requests so far would be due at that rate */
	char user[];
};

/* A zeroed struct is ready. */
struct guard {
	struct table allowances; /* by the user's name */
	struct arena arena;
	uint64_t strangers_paid_us;
};

/* Refuses the request, or sets the exchange's user. */
MUST_CHECK bool guard_admit(struct guard *guard, struct exchange *exchange, const char *path);
void guard_free(struct guard *guard);

/* Prepares a connection's handshake. */
void guard_greet(SSL *tls, const struct daemon *daemon);

/* identify.c.  `tls` is NULL for a connection in the clear.  NULL, with the reason, for nobody. */
const struct user *guard_identify(struct exchange *exchange, SSL *tls, struct error *why);

#endif
