/* Between PCEP's subobjects and the routes of algo/. */
#ifndef PCED_PEER_ROUTES_H
#define PCED_PEER_ROUTES_H

#include "algo/compute.h"
#include "pcep/build.h"

/* An ERO or RRO, or NULL for an empty route.  False without memory. */
MUST_CHECK bool route_from_pcep(const struct pcep_object *object, struct arena *arena,
				struct path_route *route);

/* Adds an ERO.  Each SID has an NAI of the given family where the topology has the addresses. */
void route_put_computed(struct pcep_builder *b, const struct ted_graph *graph,
			const struct path_result *result, enum addr_family family);

/* The same with each SID's algorithm, for a peer that has agreed to it (RFC 9933 section 5.1). */
void route_put_with_algorithms(struct pcep_builder *b, const struct ted_graph *graph,
			       const struct path_result *result, enum addr_family family);

#endif
