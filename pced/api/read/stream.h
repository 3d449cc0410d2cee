/*
 * A reply with long lists.  It goes out in slices: the next is made only when the client has
 * taken the last, and each takes the loop for about a millisecond.
 */
#ifndef PCED_API_READ_STREAM_H
#define PCED_API_READ_STREAM_H

#include "pced/api/read/source.h"

typedef VEC(const struct data_source *) stream_lists_t;

struct stream_plan {
	/* What to write around the lists; see yang_write_part(). */
	const struct yang_data *object;
	const struct lysc_node *member;

	struct selection selection;
	stream_lists_t lists;
	stream_lists_t inner_lists; /* within the entries of those */
	uint64_t offset, limit;     /* in entries of each list that is not an inner one */
};

/* Ends the exchange, now or later.  Takes the plan's vectors. */
void stream_start(struct exchange *exchange, struct stream_plan *plan);

void stream_plan_free(struct stream_plan *plan);

#endif
