/* RESTCONF's errors (RFC 8040 section 7), for a reply that holds them within something else. */
#ifndef PCED_API_ERRORS_H
#define PCED_API_ERRORS_H

#include "pced/api/exchange.h"

struct error_kind {
	int status;
	const char *type, *tag, *application_tag;
};

/* Returns false.  `info` is NULL, or the whole member "error-info" in the exchange's encoding. */
bool exchange_fail_as(struct exchange *exchange, const struct error_kind *kind, const char *message,
		      const struct writer *info);

/* Adds an entry to a container "errors", and returns the status that goes with it. */
int errors_add(struct exchange *exchange, struct yang_data *errors,
	       const struct yang_refusal *refusal, bool is_patch);

#endif
