/*
 * Finds what has changed for a subscription to a stream, or on change.
 *
 * It keeps a record of each entry that the receiver knows: its keys, and a digest of its content.
 * A record whose entry may have changed gets in line, once; in its turn the entry is described and
 * compared.  So changes that come faster than they can be sent merge, and no queue can overflow.
 * Where it is not known which entries have changed, a scan compares them all.  One also runs now
 * and then unasked, for values that change without any event.
 */
#ifndef PCED_API_EVENTS_TRACKER_H
#define PCED_API_EVENTS_TRACKER_H

#include "pced/api/events/subject.h"

struct tracker {
	struct list due;
	struct list batch;     /* those that go into one patch */
	struct list held_back; /* they have changed within the dampening period */
	bool is_holding_back;  /* this batch */
	uint64_t damped_until;

	struct walk scan;
	struct list unseen; /* the records that it has yet to meet */
	uint64_t scan_began;
	unsigned scan_steps;
	bool is_learning; /* the first scans find the state that changes are measured from */
	size_t learnt;    /* how many subjects they have begun */

	struct writer keys; /* scratch, for record.c */
};

/* The subjects must be listed.  Unless it is to learn, the receiver is taken to know nothing. */
void tracker_init(struct subscription *subscription, bool is_learning);
void tracker_free(struct subscription *subscription);

/* See events_changed(). */
void tracker_mark(struct subscription *subscription, const char *path, const char *const *keys);

/* For a push-update: it replaces all that the receiver knows, with these views. */
void tracker_forget(struct subscription *subscription);
void tracker_learn(struct subscription *subscription, struct subject *subject,
		   const struct yang_data *view);

/* Does a little work.  Returns from when on there is more, by clock_ms(). */
uint64_t tracker_step(struct subscription *subscription, uint64_t now);

/* Ends the patch and the scan that are under way.  What is left of them is done later. */
void tracker_interrupt(struct subscription *subscription);

#endif
