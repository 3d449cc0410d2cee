/*
 * What a subscription follows, and how it reads that.  A subject is a list, or a container or leaf
 * that changes as one.  Its data comes from the same sources as a GET's does.
 *
 * The trees that these functions give are in the builder of the receiver's exchange, and last
 * until the next is made.  Failure shows in that builder.
 */
#ifndef PCED_API_EVENTS_SUBJECT_H
#define PCED_API_EVENTS_SUBJECT_H

#include "base/table.h"
#include "pced/api/events/streams.h"
#include "pced/api/read/source.h"

struct subscription;

struct subject {
	struct data_source source;
	bool has_inner_lists;
	const char *path;               /* of the source */
	const struct lysc_node *schema; /* the source's, or a member's of it */
	const struct herald *herald;    /* in a stream */
	bool is_selected;

	/* The tracker's. */
	struct table records_by_keys;
	struct list records;
	bool needs_scan;
	uint64_t rests_until, sweeps_at;
};

/* A walk over what is selected of a subject.  Starts zeroed, and is zeroed again by its end. */
struct walk {
	struct subject *subject;
	struct arena arena;
	void *cursor; /* NULL if there is one instance at most */
	const char *keys[FILTER_MOST_KEYS];
	bool is_over;
};

/* Once the subscription has a receiver. */
MUST_CHECK bool subjects_list(struct subscription *subscription);
void subjects_select(struct subscription *subscription);

/* The name of a node that the filter mentions and no on-change subscription has; or NULL. */
const char *restless_node_in(const struct filter *filter);

/* What is selected of one instance, with the nodes above it; NULL if nothing is. */
const struct yang_data *subject_view(struct subscription *subscription,
				     const struct subject *subject, const char *const *keys);

/* A document with all that is selected but the lists. */
struct yang_data *subjects_view_all_but_lists(struct subscription *subscription);

void walk_begin(struct walk *walk, struct subscription *subscription, struct subject *subject);

/* NULL if this step has found none. */
const struct yang_data *walk_next(struct walk *walk, struct subscription *subscription);
void walk_end(struct walk *walk);

#endif
