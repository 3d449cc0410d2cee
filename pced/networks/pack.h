/*
 * Trees of topology data as a few bytes a node, so that all that was loaded can stay in memory.
 * The bytes mean something only to this process: they number the nodes of its schema.
 */
#ifndef PCED_NETWORKS_PACK_H
#define PCED_NETWORKS_PACK_H

#include <libyang/libyang.h>

#include "base/table.h"
#include "ted/import.h"
#include "yang/build.h"

/* A node of the schema; for a leaf, with one type that its value may have. */
struct word {
	const struct lysc_node *schema;
	const struct lysc_type *type;
};

/* It never changes, so any thread may read it. */
struct lexicon {
	const struct ly_ctx *context;
	const struct lysc_node *networks, *lists[TED_ENTRY_KINDS];
	VEC(struct word) words;
};

/* lexicon_free() is due either way. */
MUST_CHECK bool lexicon_init(struct lexicon *lexicon, const struct ly_ctx *context,
			     struct error *error);
void lexicon_free(struct lexicon *lexicon);

/* Starts zeroed but for the lexicon.  It must not outlive the schema of what it has packed. */
struct packer {
	const struct lexicon *lexicon;
	struct table codes; /* by word */
	struct arena arena;
	struct writer out;
};

/*
 * Leaves the bytes in packer->out; false without memory.  The tree may be of another context than
 * the lexicon's, and loses the nodes that only that one has.
 */
MUST_CHECK bool pack_tree(struct packer *packer, const struct yang_data *tree);
void packer_free(struct packer *packer);

/* The texts stay in the bytes.  NULL without memory. */
struct yang_data *pack_open(const struct lexicon *lexicon, const uint8_t *bytes,
			    struct yang_builder *builder);

#endif
