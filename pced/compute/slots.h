/* The sets that sync.c gathers, each with a slot for every request. */
#ifndef PCED_COMPUTE_SLOTS_H
#define PCED_COMPUTE_SLOTS_H

#include "pced/compute/question.h"

struct slot {
	uint32_t id;
	bool is_listed, is_rejected;
	struct sync *sync;
	struct list entry, among_grouped;
	struct question question; /* its demand is NULL until it has come */
	size_t weight;
};

struct sync {
	struct list entry, among_touched;
	struct list slots;
	size_t count, missing;
	ties_t ties;
	uint64_t deadline;
	bool has_rejection, is_cancelled;
	struct pcep_fault fault; /* if it has an error: why the set is refused */
};

struct syncs {
	struct peer *peer;
	struct table slots;  /* those listed, by request id */
	struct list all;     /* oldest first */
	struct list touched; /* by the present message */
	struct list grouped; /* its slots that are in disjoint groups */
	struct event *timer;
	size_t weight;
};

/* NULL without memory. */
struct slot *slot_new(struct syncs *syncs, struct sync *sync, uint32_t id, bool is_listed);

/* Sets how many bytes it counts as. */
void slot_weigh(struct syncs *syncs, struct slot *slot, size_t weight);
void slot_free(struct syncs *syncs, struct slot *slot);

/* Has the set looked at when the message ends. */
void sync_touch(struct syncs *syncs, struct sync *sync);

/* Takes the tie.  If there is no room for it, the set is at fault. */
void sync_add_tie(struct sync *sync, struct tie tie);

/* Returns the one that remains. */
struct sync *sync_merge(struct syncs *syncs, struct sync *a, struct sync *b);
void sync_free(struct syncs *syncs, struct sync *sync);

#endif
