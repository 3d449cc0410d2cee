/*
 * Entity tags, times of modification and conditional requests (RFC 8040 section 3.4.1; RFC 9110
 * section 13).  Both stand for a revision of the running datastore.
 */
#ifndef PCED_API_PRECONDITIONS_H
#define PCED_API_PRECONDITIONS_H

#include "pced/api/exchange.h"

/* The headers, or NULL; copies, which outlast a client that leaves. */
struct preconditions {
	const char *match, *none_match, *unmodified_since;
};

/* Failure shows in the exchange's builder. */
struct preconditions preconditions_of(struct exchange *exchange);

/* Why a write may not go on, or NULL.  Runs in any thread. */
const char *preconditions_refuse_write(const struct preconditions *preconditions, bool exists,
				       uint64_t revision);

/* Sets the validators, and returns whether to go on; if not, the exchange has ended. */
MUST_CHECK bool preconditions_check_read(struct exchange *exchange, uint64_t revision,
					 bool may_be_unmodified);

/* ETag and Last-Modified. */
void preconditions_set_validators(struct exchange *exchange, uint64_t revision);

#endif
