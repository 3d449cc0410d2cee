/*
 * What a subscription follows, and how it reads that.  A subject is a list, or a container or leaf
 * that changes as one.  Its data comes from the same sources as a GET's does.  A list may lie in
 * the entries of an outer one, which has one key and is read without it; that key then comes before
 * its own.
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
	const char *path;               /* of the source */
	const struct lysc_node *schema; /* the source's, or a member's of it */
	const struct herald *herald;    /* in a stream */
	struct subject *outer;          /* NULL for most */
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
	VEC(const char *) outer_keys; /* of the entries that it goes through; one NULL if none */
	size_t entered;
	const char *keys[1 + FILTER_MOST_KEYS];
	bool has_one; /* at most, in each of those: the instance with these keys */
	void *cursor;
	bool is_over;
};

/* Once the subscription has a receiver. */
MUST_CHECK bool subjects_list(struct subscription *subscription);
void subjects_select(struct subscription *subscription);

/* The name of a node that the filter mentions and no on-change subscription has; or NULL. */
const char *restless_node_in(const struct filter *filter);

/* What is selected of one instance, with the nodes above it; NULL if nothing is. */
const struct yang_data *subject_view(struct subscription *subscription, struct subject *subject,
				     const char *const *keys);

/* A document with all that is selected but the lists. */
struct yang_data *subjects_view_all_but_lists(struct subscription *subscription);

/* The value of an outer list's key. */
const char *subject_key_of(const struct yang_data *entry);

/* `outer_key` keeps it to that entry of the outer list; it may be NULL. */
void walk_begin(struct walk *walk, struct subscription *subscription, struct subject *subject,
		const char *outer_key);

/* NULL if this step has found none. */
const struct yang_data *walk_next(struct walk *walk, struct subscription *subscription);
void walk_end(struct walk *walk);

#endif
