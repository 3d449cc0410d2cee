/*
 * Gathers the requests that are computed together: those that an SVEC lists, in however many
 * messages (RFC 5440 section 7.13.3), and those of one message that share a disjoint group.
 * Sets that have a request in common become one.
 *
 * A set that is cancelled is remembered until its SyncTimer ends, since a late member must not be
 * answered as if it stood alone.
 */
#ifndef PCED_COMPUTE_SYNC_H
#define PCED_COMPUTE_SYNC_H

#include "pced/compute/question.h"

/* With a `fault`, that is the answer to each of its requests.  False without memory. */
MUST_CHECK bool syncs_add_svec(struct peer *peer, const struct pcep_object *svec,
			       uint16_t objective, const struct pcep_fault *fault);

/* Whether an SVEC has listed that request. */
bool syncs_list(const struct peer *peer, uint32_t request_id);

/* How many requests wait for the rest of their sets. */
size_t syncs_gathered(const struct peer *peer);

/* False, with the PCErr to send, if a request gathered so far contradicts it about a group. */
MUST_CHECK bool syncs_agree(const struct peer *peer, const struct question *question,
			    struct pcep_fault *fault);

/* `size` is that of its objects.  False, with the PCErr to send, if it was not taken. */
MUST_CHECK bool syncs_take(struct peer *peer, const struct question *question, size_t size,
			   struct pcep_fault *fault);
void syncs_note_rejection(struct peer *peer, uint32_t request_id);

/* After each message: starts the sets that are whole, and cancels those that never will be. */
void syncs_settle(struct peer *peer);

/* The set goes on without that request. */
void syncs_cancel(struct peer *peer, uint32_t request_id);
void syncs_free(struct peer *peer);

#endif
