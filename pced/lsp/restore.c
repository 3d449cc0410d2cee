#include "pced/lsp/restore.h"

#include "pced/daemon.h"
#include "pced/lsp/reconcile/reconcile.h"

static struct peer *
restore_peer(struct daemon *daemon, const struct addr *addr)
{
	struct peer *peer = peer_find(daemon, addr);

	if (!peer)
		peer = peer_new(daemon, addr);
	if (!peer || peer->is_restored)
		return peer;
	peer->is_restored = true;
	daemon->lsps.restored_peers++;
	timer_set(peer->state_timer, daemon->lsps.settings.state_timeout_ms);
	return peer;
}

static bool
restore_paths(struct lsp *lsp, const struct restored_lsp *record)
{
	for (size_t i = 0; i < record->path_count; i++) {
		const struct restored_path *stored = &record->paths[i];
		struct lsp_path *path =
			lsp_path_new(stored->route, MIN(stored->bandwidth, LEDGER_MAX_BANDWIDTH));

		if (!path)
			return false;
		path->lsp_id = stored->lsp_id;
		lsp_add_path(lsp, path);
	}
	return lsp_trace_all(lsp);
}

struct lsp *
lsp_restore(struct daemon *daemon, const struct addr *addr, const struct restored_lsp *record,
	    struct error *error)
{
	struct peer *peer = restore_peer(daemon, addr);
	struct lsp_terms *terms = peer ? terms_from_bytes(record->terms, record->setup_type) : NULL;
	struct demand *demand = terms ? terms_judge(terms, peer) : NULL;
	struct lsp *lsp = demand ? lsp_new(peer, record->name) : NULL;

	demand_release(demand);
	if (!lsp) {
		free(terms);
		error_set(error, "LSP %s: its constraints are damaged, or memory ran out",
			  record->name);
		return NULL;
	}
	lsp->terms = terms;
	lsp->is_created = record->is_created;
	lsp->is_bidirectional = record->is_bidirectional;
	lsp_note_traits(lsp);
	if (restore_paths(lsp, record))
		return lsp;
	lsp_free(lsp);
	error_no_memory(error);
	return NULL;
}
