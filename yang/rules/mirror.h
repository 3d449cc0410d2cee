/* A tree of ours as one of libyang's, with its defaults.  Each copy's `priv` is its original. */
#ifndef YANG_RULES_MIRROR_H
#define YANG_RULES_MIRROR_H

#include <libyang/libyang.h>

#include "yang/data.h"

/* NULL when memory runs out.  The copy of `tree` has parents; lyd_free_all() frees them all. */
struct lyd_node *yang_mirror(const struct yang_data *tree);

#endif
