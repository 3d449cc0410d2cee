/* What a call needs to know of the tunnels that exist. */
#ifndef PCED_TE_CALL_STORED_H
#define PCED_TE_CALL_STORED_H

#include "pced/te/request/path.h"

struct daemon;

/* The configuration of a tunnel, or NULL. */
const struct yang_data *te_stored_tunnel(const struct daemon *daemon, const char *name);

/*
 * The links and turns of the LSP of a primary path, or of its reverse; none if it has no LSP.
 * False without memory.
 */
MUST_CHECK bool te_stored_resources(struct daemon *daemon, const char *name, const char *path_name,
				    enum te_role role, struct arena *arena,
				    struct ted_numbers *resources);

#endif
