/* What all LSPs share, and the calls by which the daemon drives them. */
#ifndef PCED_LSP_LSPS_H
#define PCED_LSP_LSPS_H

#include "pced/lsp/extension.h"
#include "pced/lsp/group/groups.h"
#include "pced/lsp/reconcile/reoptimise.h"
#include "pced/lsp/reconcile/schedule.h"
#include "pced/lsp/settings.h"

struct daemon;

struct lsps {
	struct daemon *daemon;
	struct lsp_settings settings;
	struct arena settings_arena;
	struct arena scratch; /* holds nothing across calls */
	struct list extensions;
	struct lsp_extension bindings;
	struct groups groups;

	struct schedule schedule;
	struct reoptimiser reoptimiser;
	struct tracing *open_tracing; /* the batch that LSPs may still join */
	struct list attractions;      /* see topology/attraction.c */
	struct intents *intents;
	struct overrides *overrides;
	struct sync_desk sync;
	struct overload overload;
	struct lsp_extension auto_bandwidth;
	struct keeper *keeper; /* NULL without a store */

	struct list records; /* of all histories, oldest first */
	size_t record_count;
	size_t restored_peers;       /* that have yet to synchronise or to time out */
	uint8_t worst_hold_priority; /* that any LSP with bandwidth has had */
	uint32_t last_peer_serial;
	uint64_t releases_seen; /* of the ledger's */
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
