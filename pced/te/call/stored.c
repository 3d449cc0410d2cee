#include "pced/te/call/stored.h"

#include <string.h>

#include "pced/daemon.h"
#include "pced/datastore/datastore.h"

const struct yang_data *
te_stored_tunnel(const struct daemon *daemon, const char *name)
{
	for (const struct datastore_owner *const *owner = datastore_owners; *owner; owner++)
		if (strcmp((*owner)->path, "/ietf-te:te/tunnels/tunnel") == 0)
			return datastore_find(datastore_running(daemon->datastore), *owner, &name);
	return NULL;
}

bool
te_tunnel_name_is_taken(struct daemon *daemon, const char *name)
{
	return te_stored_tunnel(daemon, name) != NULL;
}

bool
te_stored_resources(UNUSED struct daemon *daemon, UNUSED const char *tunnel,
		    UNUSED const char *path, UNUSED enum te_role role, UNUSED struct arena *arena,
		    struct ted_numbers *resources)
{
	*resources = (struct ted_numbers){ 0 };
	return true;
}
