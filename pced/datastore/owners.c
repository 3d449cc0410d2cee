#include "pced/datastore/datastore.h"

/* What others refer to comes first. */
const struct datastore_owner *const datastore_owners[] = {
	NULL,
};
