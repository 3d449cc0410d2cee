/* The statistics of peers and sessions, as ietf-pcep-stats has them (RFC 9826). */
#ifndef PCED_API_RESOURCES_COUNTERS_H
#define PCED_API_RESOURCES_COUNTERS_H

#include "pced/api/resource.h"
#include "pced/peer/peer.h"

/* A yang:timestamp for a time by clock_ms(), which is 0 for never. */
uint32_t timestamp_of(const struct daemon *daemon, uint64_t time);

void counters_describe_peer(struct yang_builder *b, struct yang_data *entry,
			    const struct daemon *daemon, const struct addr *addr);
void counters_describe_session(struct yang_builder *b, struct yang_data *session,
			       const struct peer *peer);

#endif
