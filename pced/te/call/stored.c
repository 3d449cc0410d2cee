#include "pced/te/call/stored.h"

#include "pced/daemon.h"
#include "pced/te/tunnel/tunnel.h"

const struct yang_data *
te_stored_tunnel(const struct daemon *daemon, const char *name)
{
	return datastore_find(datastore_running(daemon->datastore), &tunnel_owner, &name);
}

static const struct tunnel_path *
reverse_of(const struct plan *plan, const struct tunnel_path *forward)
{
	plan_each_path(path, plan)
		if (path->forward == forward)
			return path;
	return NULL;
}

bool
te_stored_resources(struct daemon *daemon, const char *name, const char *path_name,
		    enum te_role role, struct arena *arena, struct ted_numbers *resources)
{
	const struct tunnel *tunnel = tunnel_find(daemon->tunnels, name);
	const struct tunnel_path *path =
		tunnel ? plan_find(&tunnel->plan, ROLE_PRIMARY, path_name) : NULL;
	const struct lsp_path *route;

	if (path && role == TE_PRIMARY_REVERSE_PATH)
		path = reverse_of(&tunnel->plan, path);
	route = path ? leg_route(tunnel_leg_on(tunnel, path)) : NULL;
	*resources = (struct ted_numbers){ 0 };
	return !route || lsp_path_resources(route, &daemon->ledger, arena, resources);
}
