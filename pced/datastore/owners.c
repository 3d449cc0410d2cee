#include "pced/te/globals/owners.h"
#include "pced/datastore/datastore.h"
#include "pced/te/tunnel/tunnel.h"

/* What others refer to comes first. */
const struct datastore_owner *const datastore_owners[] = {
	&te_enable_owner,
	&te_global_owners[TE_ADMIN_GROUP],
	&te_global_owners[TE_SRLG],
	&te_global_owners[TE_CONSTRAINT],
	&tunnel_owner,
	NULL,
};
