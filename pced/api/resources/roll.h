/* The addresses of the peers at one moment, in order: a cursor that no peer's leaving can harm. */
#ifndef PCED_API_RESOURCES_ROLL_H
#define PCED_API_RESOURCES_ROLL_H

#include "pced/daemon.h"

/* Starts zeroed. */
struct roll {
	VEC(struct addr) addresses;
	size_t next;
	bool is_taken;
};

/* Of those that are connected, have LSPs or are configured.  Does nothing the second time. */
MUST_CHECK bool roll_take(struct roll *roll, const struct daemon *daemon);

/* NULL after the last. */
const struct addr *roll_next(struct roll *roll);
void roll_free(struct roll *roll);

#endif
