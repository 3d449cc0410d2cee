/* Between SIDs and MPLS labels (RFC 8660 section 2.4). */
#ifndef TED_LABELS_H
#define TED_LABELS_H

#include "ted/graph.h"

/* Labels below 16 are reserved (RFC 3032 section 2.1). */
#define TED_FIRST_LABEL 16
#define TED_LAST_LABEL 0xfffff

uint32_t ted_block_size(const struct ted_label_block *block);

/* The index that `label` has in the block, or TED_NONE. */
uint32_t ted_block_index(const struct ted_label_block *block, uint32_t label);

/* The label by which `reader` knows the SID, or TED_NONE if it has none for it. */
uint32_t ted_sid_label(const struct ted_node *reader, struct ted_sid sid);

/* The node or anycast SID that `reader` takes the label for, or NULL. */
const struct ted_node_sid *ted_node_sid_by_label(const struct ted_network *network,
						 const struct ted_node *reader, uint32_t label);

/* Ascends as ted_network.sids does. */
static inline uint64_t
ted_sid_key(uint32_t origin, struct ted_sid sid)
{
	return (uint64_t)origin << 34 | (uint64_t)sid.kind << 32 | sid.value;
}

/* The order of ted_network.sids, for qsort() and bsearch(). */
int ted_node_sid_compare(const void *a, const void *b);

#endif
