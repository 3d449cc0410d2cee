#include "pced/datastore/datastore.h"
#include "pced/te/tunnel/tunnel.h"

/* What others refer to comes first. */
const struct datastore_owner *const datastore_owners[] = {
	&tunnel_owner,
	NULL,
};
