/* The parameters of a request (RFC 8040 section 4.8).  False means that the exchange has failed. */
#ifndef PCED_API_QUERY_H
#define PCED_API_QUERY_H

#include "pced/api/exchange.h"

MUST_CHECK bool query_read(struct exchange *exchange);

/* Refuses a parameter that is in neither list.  Each ends with NULL, or is NULL. */
MUST_CHECK bool query_check(struct exchange *exchange, const char *const *names,
			    const char *const *more_names);

/* The place of a parameter's value among `values`.  *index stays if the parameter is absent. */
MUST_CHECK bool query_choose(struct exchange *exchange, const char *name, const char *const *values,
			     unsigned *index);

#endif
