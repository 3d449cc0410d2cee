/*
 * How data of the current ietf-te is written for a client of draft-ietf-teas-yang-te-29.  The way
 * there, for input, is in yang/check/older.h.
 */
#ifndef YANG_OUTPUT_DRAFT29_H
#define YANG_OUTPUT_DRAFT29_H

#include "yang/data.h"

/* In the `number` of an "error-reason": it stands in for path-computation-error-no-server. */
#define DRAFT29_NO_SERVER 1

/* Whether the draft has no place for it. */
bool draft29_lacks(const struct yang_data *data);

/* NULL if the node has kept its name. */
const char *draft29_name(const struct lysc_node *schema);

/* The leaf that stands for a container which was a leaf itself; else `data`. */
const struct yang_data *draft29_content(const struct yang_data *data);

struct draft29_text {
	char s[96];
};

/* The leaf's value as the draft spells it, which may be in `room`. */
const char *draft29_value(const struct yang_data *leaf, struct draft29_text *room);

/* Whether the object needs the draft's leaf "enable"; then `leaf` is one to write by that name. */
bool draft29_enables(const struct yang_data *object, struct yang_data *leaf);

#endif
