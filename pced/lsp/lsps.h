/* What all LSPs share, and the calls by which the daemon drives them. */
#ifndef PCED_LSP_LSPS_H
#define PCED_LSP_LSPS_H

#include "base/error.h"
#include "pced/lsp/settings.h"
#include "ted/snapshot.h"

struct daemon;

struct lsps {
	struct daemon *daemon;
	struct lsp_settings settings;
	struct arena settings_arena;
};

/* After the ledger and the queue, and with the default settings. */
MUST_CHECK bool lsps_init(struct lsps *lsps, struct daemon *daemon, struct error *error);

/* After the peers, and before the queue.  Accepts a zeroed struct. */
void lsps_free(struct lsps *lsps);

/* Copies the settings, at any time.  If they are refused, the old ones stay. */
MUST_CHECK bool lsps_configure(struct lsps *lsps, const struct lsp_settings *settings,
			       struct error *error);

/* Puts a topology in force; see ted_match_links().  Without memory, changes nothing. */
MUST_CHECK bool lsps_adopt_topology(struct lsps *lsps, struct ted_snapshot *snapshot,
				    const uint32_t *matches);

/* For the ledger's callback. */
void lsps_follow_ledger(struct lsps *lsps);

#endif
