/* te/enable and te/globals in the datastore and in the API. */
#ifndef PCED_TE_GLOBALS_OWNERS_H
#define PCED_TE_GLOBALS_OWNERS_H

#include "pced/api/resource.h"
#include "pced/datastore/datastore.h"
#include "pced/te/globals/globals.h"

extern const struct datastore_owner te_enable_owner, te_global_owners[TE_GLOBAL_KINDS];

/* What is configured, and then what only the topology files define. */
extern const struct api_resource te_global_resources[TE_GLOBAL_KINDS];

/* The daemon's globals as an edit would leave them, for as long as it is vetted. */
struct te_globals te_globals_of(const struct daemon *daemon,
				const struct datastore_view *candidate);

/* Call once a topology is in force. */
void te_globals_follow_topology(struct daemon *daemon);

#endif
