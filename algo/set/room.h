/* Free bandwidth, and whether several paths fit into it together. */
#ifndef ALGO_SET_ROOM_H
#define ALGO_SET_ROOM_H

#include "algo/set/work.h"

/* What is free for a path at that priority, with the context's credits. */
uint64_t room_on(const struct path_context *context, uint8_t priority, uint32_t resource);

/*
 * Leaves no more than `most` of the resource, in `*copy`.  That starts as NULL, becomes a private
 * snapshot, and is the caller's to release.  False without memory.
 */
MUST_CHECK bool room_narrow(const struct path_context *context, uint8_t priority, uint32_t resource,
			    uint64_t most, struct ted_snapshot **copy);

/* The snapshot as it would be with every hold released.  NULL without memory. */
struct ted_snapshot *room_without_holds(const struct ted_snapshot *snapshot);

/* The link's components, or NULL if the resource is no bundle. */
const struct ted_limits *room_bundle(const struct ted_graph *graph, uint32_t resource);

/* One member's use of a resource. */
struct room_claim {
	const struct path_context *context; /* the member's */
	uint32_t member, times;
	uint64_t bandwidth; /* all times together */
	uint8_t priority;
	bool owns_credits; /* what it has booked already is no loss to the others */
};

/* On a bundle, each claim must also lie on one component (RFC 4201 section 4). */
bool room_holds(struct work *work, uint32_t resource, const struct room_claim *claims,
		size_t count);

#endif
