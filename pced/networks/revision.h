/* What this folder's files share of one edit, while it is built. */
#ifndef PCED_NETWORKS_REVISION_H
#define PCED_NETWORKS_REVISION_H

#include "pced/datastore/mount.h"
#include "pced/networks/networks.h"

struct revision {
	struct edit *edit;
	struct edit_context context;
	struct atlas *before; /* held, since the trees of the changes point into it */
	struct atlas *after;  /* not shared yet; NULL until a step reaches the topology */
	struct packer packer;
	uint64_t *last_serial;
};

/* steps.c.  False with the report failed. */
MUST_CHECK bool revision_perform(struct revision *revision, const struct edit_step *step);
MUST_CHECK bool revision_revert(struct revision *revision, struct networks_part part);

/* The kind of the innermost element that is the target or holds it; else TED_ENTRY_KINDS. */
enum ted_entry_kind kind_around(const struct lexicon *lexicon, const struct target *target);

/* That element.  The target must have one, and its keys. */
struct atlas_item item_around(const struct atlas *atlas, const struct target *target);

/* Whether there is any element within a target that lies above them all. */
bool atlas_has_any(const struct atlas *atlas, const struct target *target);

/* records.c.  Adds what turns the earlier edits into the later.  False with the report failed. */
MUST_CHECK bool revision_record(const struct revision *revision);
MUST_CHECK bool edits_load(struct atlas *atlas, struct store *store, uint64_t *last_serial,
			   struct error *error);

/* preview.c.  Lists the changes for the request, in trees of the builder. */
MUST_CHECK bool revision_preview(const struct revision *revision, struct yang_builder *builder);

#endif
