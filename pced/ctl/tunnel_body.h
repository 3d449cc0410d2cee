/* From the options of pcectl tunnel and pcectl constraint to an entry of ietf-te. */
#ifndef PCED_CTL_TUNNEL_BODY_H
#define PCED_CTL_TUNNEL_BODY_H

#include "pced/ctl/remote.h"

#define PATH_LIMITS                                                                           \
	"max-delay", "max-hops", "via", "avoid", "exclude-any", "include-any", "include-all", \
		"exclude-srlg"
#define PATH_LIMITS_USAGE                                                               \
	"  --max-delay TIME, --max-hops N\n"                                            \
	"  --via NODE,...         pass these, in order\n"                               \
	"  --avoid NODE,...\n"                                                          \
	"  --exclude-any GROUP,..., --include-any GROUP,..., --include-all GROUP,...\n" \
	"  --exclude-srlg SRLG,...  by the names of pcectl admin-group and pcectl srlg\n"

/* In the order of the enumeration in tunnel_body.c. */
#define TUNNEL_OWN_OPTIONS \
	"type", "bandwidth", "priority", "color", "binding-label", "admin", "description"
#define TUNNEL_OPTIONS \
	TUNNEL_OWN_OPTIONS, "network", "minimize", PATH_LIMITS, "constraint", "protect"

typedef bool body_writer(struct json *json, const struct invocation *invocation,
			 struct error *error);

/* The operands are the name and, for a new tunnel, its two ends. */
body_writer tunnel_write_body, constraint_write_body;

/* Frees the target, and returns an exit status. */
int tunnel_send_body(const struct invocation *invocation, body_writer *write,
		     enum evhttp_cmd_type method, struct writer target);

#endif
