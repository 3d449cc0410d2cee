/*
 * Links that an operator has taken out of use.  They are known by the ids that their source gave,
 * and so stay out across reloads, even if they leave the topology for a while.
 */
#ifndef PCED_LSP_TOPOLOGY_OVERRIDES_H
#define PCED_LSP_TOPOLOGY_OVERRIDES_H

#include "pced/lsp/lsps.h"

struct link_override {
	char *origin, *link;
	enum ted_state state;
};

struct overrides {
	VEC(struct link_override) links;
	struct ted_snapshot *imported; /* the topology in force, without them */
};

/*
 * One direction of a link is then no better than that: TED_DRAINED if the IGP still forwards over
 * it, else TED_DOWN.  TED_UP ends the override.  The link need not exist.  False without memory.
 */
MUST_CHECK bool lsps_override_link(struct lsps *lsps, const char *origin, const char *link,
				   enum ted_state state);

MUST_CHECK bool overrides_init(struct lsps *lsps);
void overrides_free(struct lsps *lsps);

/* For a new topology: before it is put in force, and after. */
MUST_CHECK bool overrides_apply(const struct lsps *lsps, struct ted_snapshot **snapshot);
void overrides_note_import(struct lsps *lsps, struct ted_snapshot *snapshot);

#endif
