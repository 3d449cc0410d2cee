/*
 * What clients have changed within an element of a file: the subtrees that they have removed, and
 * a tree with the nodes that they have set.  Failure shows in the builder.
 */
#ifndef PCED_NETWORKS_AMENDMENT_H
#define PCED_NETWORKS_AMENDMENT_H

#include "pced/datastore/target.h"
#include "pced/networks/sheet.h"

struct amendment {
	struct yang_builder *builder;
	struct writer removals; /* as in struct element; it needs wr_free() */
	struct yang_data *additions;
};

void amendment_apply(const struct lexicon *lexicon, const struct element *amended,
		     struct yang_data *tree, struct yang_builder *builder);

/* To go on from `amended`, which may be NULL.  `tree` gives the keys. */
struct amendment amendment_open(const struct lexicon *lexicon, const struct element *amended,
				const struct yang_data *tree, struct yang_builder *builder);

/* Both note a step that has been performed on `tree`.  The second needs a target below it. */
void amendment_merge(struct amendment *amendment, struct yang_data *tree,
		     const struct target *target, const struct yang_data *data);
void amendment_replace(struct amendment *amendment, struct yang_data *tree,
		       const struct target *target);

#endif
