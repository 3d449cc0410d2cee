/*
 * ietf-network:networks as a part of the running datastore.
 *
 *	steps -> a copy of the atlas -> a graph -> records -> the store -> in force
 *	(the datastore's thread)                                           (loop)
 *
 * So an edit is valid exactly if its result can be imported, and is in force when it is
 * acknowledged.  Edits and the reading of files take turns; see feed_hold().
 */
#ifndef PCED_NETWORKS_NETWORKS_H
#define PCED_NETWORKS_NETWORKS_H

#include "pced/datastore/edit.h"
#include "pced/networks/atlas.h"

struct networks;

/* Sets daemon->networks, and gives the feed the stored edits.  The datastore must be open. */
MUST_CHECK bool networks_open(struct daemon *daemon, struct error *error);

/* After the feed, and all else that holds an atlas.  Accepts NULL. */
void networks_close(struct networks *networks);

/* That of the topology in force; NULL until there is one. */
const struct atlas *networks_atlas(const struct daemon *daemon);

/* From its vetting until it is finished: the topology that an edit would give, if another. */
const struct feed_result *networks_candidate(const struct daemon *daemon);

/* A part of the topology.  All of it if `network` is NULL; the whole network if `id` is. */
struct networks_part {
	const char *network;
	enum ted_entry_kind kind;
	const char *id;
};

/* For the `build` of an edit that reaches the mount: forgets the edits of that part. */
MUST_CHECK bool networks_revert(struct networks *networks, struct edit *edit,
				struct networks_part part);

#endif
