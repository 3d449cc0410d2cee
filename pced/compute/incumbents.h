/* The paths in use that bear on a request: the LSP that it replaces, and the rest of its groups. */
#ifndef PCED_COMPUTE_INCUMBENTS_H
#define PCED_COMPUTE_INCUMBENTS_H

#include "pced/compute/question.h"

/* A member of a disjoint group that stays where it is: an LSP, or a reply not yet reported. */
struct incumbent {
	struct demand *demand; /* a reference; for its ends and its memberships */
	VEC(struct path_hop) hops;
	VEC(uint32_t) links; /* where it was last known to lead */
};

typedef VEC(struct incumbent) incumbents_t;

/* The PLSP-ID of the LSP that a request names outright, or by its RRO; else 0. */
uint32_t incumbent_replaced_by(const struct peer *peer, const struct demand *request);

/* NULL if there is no such LSP. */
const char *incumbent_name(const struct peer *peer, uint32_t plsp_id);

/* Sets what the LSP that the question replaces has now.  False without memory. */
MUST_CHECK bool incumbent_credit(const struct peer *peer, struct question *question);

/* Adds the other members of the questions' groups, whoever's they are.  False without memory. */
MUST_CHECK bool incumbents_find(incumbents_t *found, const struct peer *peer,
				const struct question *questions, size_t count);
void incumbents_free(incumbents_t *incumbents);

#endif
