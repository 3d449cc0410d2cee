/*
 * Brings back what an earlier run knew, before any peer connects; with or without a topology.
 * LSPs come back as stale: they book their paths until their router has synchronised or the state
 * timeout ends, and meanwhile no LSP is reoptimised but on demand.  See also intent_restore() and
 * lsps_override_link().
 */
#ifndef PCED_LSP_RESTORE_H
#define PCED_LSP_RESTORE_H

#include "pced/lsp/lsp.h"

struct restored_path {
	struct path_route route;
	uint64_t bandwidth;
	uint16_t lsp_id;
};

struct restored_lsp {
	const char *name;
	struct pcep_bytes terms; /* the `objects` of struct lsp_terms; empty if it had none */
	uint8_t setup_type;
	bool is_created, is_bidirectional;
	const struct restored_path *paths; /* in their order, those that were only sent too */
	size_t path_count;
};

/* Makes the peer too, if it is new.  NULL if the record is damaged, or memory ran out. */
struct lsp *lsp_restore(struct daemon *daemon, const struct addr *peer,
			const struct restored_lsp *record, struct error *error);

#endif
