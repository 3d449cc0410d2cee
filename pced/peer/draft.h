/* A demand while it is being read.  Failure is sticky, so the readers need not return it. */
#ifndef PCED_PEER_DRAFT_H
#define PCED_PEER_DRAFT_H

#include "pced/peer/demand.h"

struct draft {
	const struct peer *peer;
	struct demand *demand;
	struct stated *stated;
	struct pcep_fault *fault; /* the first thing that cannot be honoured */
	bool is_report, is_refused, is_out_of_memory, has_objective;
};

/* draft.c.  `objects` bounds how many will be kept.  False without memory. */
MUST_CHECK bool draft_begin(struct draft *draft, uint8_t setup_type, size_t objects);

/* Zeroed memory that lasts as long as the demand, or NULL. */
void *draft_alloc(struct draft *draft, size_t count, size_t size);
struct pcep_bytes draft_copy(struct draft *draft, struct pcep_bytes data);
struct stated *draft_keep(struct draft *draft, const struct pcep_object *object,
			  unsigned constraints);

PRINTF_LIKE(3, 4) void draft_refuse(struct draft *draft, unsigned error, const char *format, ...);

/* For an object that cannot be honoured: it is ignored if it is optional, and else refused. */
PRINTF_LIKE(4, 5)
void draft_pass_over(struct draft *draft, const struct pcep_object *object, unsigned error,
		     const char *format, ...);

/* constraints.c: all attributes but associations and load balancing. */
void draft_read_attributes(struct draft *draft, const struct pcep_attributes *attributes);

/* places.c.  Either may be NULL. */
void draft_read_places(struct draft *draft, const struct pcep_object *iro,
		       const struct pcep_object *xro);

/* memberships.c */
void draft_join_groups(struct draft *draft, struct pcep_objects associations);
void draft_read_groups(struct draft *draft, struct pcep_objects associations);

#endif
