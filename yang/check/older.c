#include "yang/check/older.h"

#include <string.h>

/* The tables name a node without its module.  A row whose target a schema lacks does nothing. */
static bool
is_named(const struct lysc_node *node, const char *name)
{
	return node && (!name || strcmp(node->name, name) == 0);
}

const struct yang_move *
yang_older_member(const struct lysc_node *parent, const char *name)
{
	static const struct {
		const char *parent; /* NULL for any */
		const char *was;
		struct yang_move now;
	} moves[] = {
		{ "network", "provider-id", { "te-topology-identifier", "provider-id" } },
		{ "network", "client-id", { "te-topology-identifier", "client-id" } },
		{ "network", "te-topology-id", { "te-topology-identifier", "topology-id" } },
		{ NULL, "explicit-route-objects-always", { NULL, "explicit-route-objects" } },
		{ NULL, "lsp-record-route-information", { NULL, "lsp-actual-route-information" } },
		{ NULL, "src-tunnel-tp-id", { "source", "tunnel-tp-id" } },
		{ NULL, "dst-tunnel-tp-id", { "destination", "tunnel-tp-id" } },
		{ "candidate-secondary-reverse-path",
		  "secondary-path",
		  { NULL, "secondary-reverse-path" } },
		{ "lsp", "protection-group-ingress-node-id", { NULL, "ingress-node-id" } },
		{ "lsp", "protection-group-egress-node-id", { NULL, "egress-node-id" } },
		{ "input", "path-ref", { NULL, "path-name" } },
		{ "svec", "request-id-number", { NULL, "request-id" } },
		{ "secondary-reverse-path",
		  "primary-reverse-path-ref",
		  { NULL, "primary-reverse-path" } },
		{ "tunnel", "bandwidth-mpls", { NULL, "packet-bandwidth" } },
		{ "named-path-constraint", "bandwidth", { NULL, "packet-bandwidth" } },
	};

	for (size_t i = 0; i < COUNT_OF(moves); i++)
		if (is_named(parent, moves[i].parent) && strcmp(name, moves[i].was) == 0)
			return &moves[i].now;
	return NULL;
}

bool
yang_older_level(const struct lysc_node *parent, const char *name)
{
	if (is_named(parent, "te"))
		return strcmp(name, "config") == 0 || strcmp(name, "state") == 0;
	return is_named(parent, "path-constraints") && strcmp(name, "bandwidth-generic") == 0;
}

const char *
yang_older_leaf(const struct lysc_node *container)
{
	static const struct {
		const char *container, *leaf;
	} leaves[] = {
		{ "from", "tp-ref" },
		{ "to", "tp-ref" },
		{ "underlay-topology", "network-ref" },
		{ "source", "te-node-id" },
		{ "destination", "te-node-id" },
	};

	for (size_t i = 0; i < COUNT_OF(leaves); i++)
		if (is_named(container, leaves[i].container))
			return leaves[i].leaf;
	return NULL;
}

const char *
yang_older_identity(const struct yang_name *name)
{
	static const struct {
		const char *was, *now;
	} identities[] = {
		{ "tunnel-admin-auto", "tunnel-admin-state-auto" },
		{ "path-computation-error-no-server", "path-computation-error-pce-unavailable" },
		{ "svec-metric-cumul-te", "svec-metric-cumulative-te" },
		{ "svec-metric-cumul-igp", "svec-metric-cumulative-igp" },
		{ "svec-metric-cumul-hop", "svec-metric-cumulative-hop" },
		/* As the examples of draft-ietf-teas-yang-te-29 give the "admin-state". */
		{ "tunnel-state-up", "tunnel-admin-state-up" },
		{ "tunnel-state-down", "tunnel-admin-state-down" },
	};

	for (size_t i = 0; i < COUNT_OF(identities); i++)
		if (strcmp(name->local, identities[i].was) == 0)
			return identities[i].now;
	/* Their identities went to the modules of types. */
	if (yang_name_has_module(name, "ietf-te") || yang_name_has_module(name, "ietf-te-mpls") ||
	    yang_name_has_module(name, "ietf-te-path-computation"))
		return name->local;
	return NULL;
}

const char *
yang_older_enum(const struct lysc_node *leaf, const char *name)
{
	if (is_named(leaf, "specification-type") && strcmp(name, "specified") == 0)
		return "specified-value";
	return is_named(leaf, "type") && strcmp(name, "dotted-quad") == 0 ? "te-id" : NULL;
}
