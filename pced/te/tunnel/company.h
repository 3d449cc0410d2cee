/*
 * The tunnels that diversity associations tie together, by their most preferred paths.  The
 * reconciler keeps their LSPs apart; this lets a survey do the same for those that have none.
 */
#ifndef PCED_TE_TUNNEL_COMPANY_H
#define PCED_TE_TUNNEL_COMPANY_H

#include "base/list.h"

#define COMPANY_MAX 64

struct tunnel;

/* A tunnel's place in one association. */
struct seat {
	uint64_t group; /* a hash of what names it */
	unsigned diversity;
	struct tunnel *tunnel;
	struct circle *circle; /* NULL unless it is taken */
	struct list entry;
};

/* In the order of their names, so that each member's survey finds the same set. */
struct company {
	struct tunnel *members[COMPANY_MAX];
	size_t count;
	bool is_too_large;
};

/* Take and leave the seats of its plan.  The first is false without memory. */
MUST_CHECK bool company_join(struct tunnel *tunnel);
void company_leave(struct tunnel *tunnel);

/* The tunnel, and all that are tied to it, if only through others. */
void company_gather(struct tunnel *tunnel, struct company *company);

/* Has the others surveyed again. */
void company_alert(struct tunnel *tunnel);

/* A bit for each member that is in the seat's association. */
uint64_t company_mask(const struct company *company, const struct seat *seat);

#endif
