/*
 * What is true of a node or a link now, in place of what its source states.  Wherever the two
 * differ, a leaf of the module pced says by how much.  So a client can write back what it has read,
 * and no booking or failure is taken for a fact.
 */
#ifndef PCED_NETWORKS_LIVE_H
#define PCED_NETWORKS_LIVE_H

#include "pced/compute/ledger.h"
#include "yang/build.h"

/* Both leave alone an entry that the graph lacks, or that takes no part in TE. */
void live_show_node(struct yang_builder *builder, struct yang_data *node,
		    const struct ledger *ledger, const char *network);
void live_show_link(struct yang_builder *builder, struct yang_data *link,
		    const struct ledger *ledger, const char *network);

/* Brings back what was stated, in any part of a topology.  Runs in any thread. */
void live_undo(struct yang_builder *builder, struct yang_data *data);

#endif
