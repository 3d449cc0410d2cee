/*
 * A reply with long lists.  It goes out in slices: the next is made only when the client has
 * taken the last, and each takes the loop for about a millisecond.
 */
#ifndef PCED_API_READ_STREAM_H
#define PCED_API_READ_STREAM_H

#include "pced/api/read/source.h"

struct stream_plan {
	/* What to write around the lists; see yang_write_part(). */
	const struct yang_data *object;
	const struct lysc_node *member;

	struct selection selection;
	VEC(const struct data_source *) lists;
	uint64_t offset, limit; /* in entries of each list */
};

/* Ends the exchange, now or later.  Takes the plan's vector. */
void stream_start(struct exchange *exchange, struct stream_plan *plan);

#endif
