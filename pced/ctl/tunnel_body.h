/* From the options of pcectl tunnel create and set to an entry of te/tunnels. */
#ifndef PCED_CTL_TUNNEL_BODY_H
#define PCED_CTL_TUNNEL_BODY_H

#include "pced/ctl/remote.h"

/* What `set` takes comes first.  tunnel_write_body() finds the values by these positions. */
#define TUNNEL_OWN_OPTIONS \
	"type", "bandwidth", "priority", "color", "binding-label", "admin", "description"
#define TUNNEL_OPTIONS                                                                      \
	TUNNEL_OWN_OPTIONS, "network", "minimize", "max-delay", "max-hops", "via", "avoid", \
		"constraint", "protect"

/* The operands are the name and, unless they end there, the two ends. */
MUST_CHECK bool tunnel_write_body(struct json *json, const struct invocation *invocation,
				  struct error *error);

#endif
