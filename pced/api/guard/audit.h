/* A line for each attempt to write, which is out before its reply is. */
#ifndef PCED_API_GUARD_AUDIT_H
#define PCED_API_GUARD_AUDIT_H

#include "pced/api/exchange.h"

/* Notes what the line needs of the request, which may be gone by the end.  False without memory. */
MUST_CHECK bool audit_begin(struct exchange *exchange, const char *path);

/* `status` is 0 if the client has left before the outcome was known. */
void audit_end(const struct exchange *exchange, int status);

#endif
