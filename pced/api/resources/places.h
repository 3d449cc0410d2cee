/* Nodes and links as an operator names them, in any network of the topology in force. */
#ifndef PCED_API_RESOURCES_PLACES_H
#define PCED_API_RESOURCES_PLACES_H

#include "pced/daemon.h"

typedef VEC(uint32_t) link_ids_t;

/* Whether `text` is an id, the name or an address of the node, which may be TED_NONE. */
bool node_is_called(const struct daemon *daemon, uint32_t node, const char *text);

/* Refuses a text that names no node. */
MUST_CHECK bool node_check(const struct daemon *daemon, const char *text, struct error *error);

/*
 * Add links, and refuse a name that fits none, or fits some in several networks.  `network` may be
 * NULL.  A link id stands for one direction, and an interface address for both.
 */
MUST_CHECK bool links_called(const struct daemon *daemon, const char *network, const char *text,
			     link_ids_t *links, struct error *error);
MUST_CHECK bool links_between(const struct daemon *daemon, const char *network,
			      const char *const nodes[2], link_ids_t *links, struct error *error);

#endif
