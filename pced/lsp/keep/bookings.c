/* An LSP is kept as its terms and its routes, which are traced anew on the next run's topology. */
#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"
#include "pced/lsp/reconcile/reconcile.h"

/* Of all paths of one LSP, so that its record fits the store.  One message holds fewer. */
#define MAX_HOPS 16384

/* The oldest paths are left out if there are too many hops. */
static bool
save_paths(const struct lsp *lsp, struct arena *arena, struct kept_booking *kept)
{
	size_t count = 0, hops = 0;
	struct kept_path *paths;

	for (const struct lsp_path *path = lsp->paths; path; path = path->next) {
		count++;
		hops += path->hop_count;
	}
	kept->paths = paths = arena_alloc(arena, count, sizeof(*paths));
	for (const struct lsp_path *path = lsp->paths; paths && path; path = path->next) {
		if (hops > MAX_HOPS) {
			hops -= path->hop_count;
			kept->is_partial = true;
			continue;
		}
		paths[kept->path_count] = (struct kept_path){
			.bandwidth = MIN(path->bandwidth, LEDGER_MAX_BANDWIDTH),
			.srp_id = path->srp_id,
			.lsp_id = path->lsp_id,
			.operational = path->operational,
			.is_initiation = path->is_initiation,
		};
		if (!lsp_path_route(path, arena, &paths[kept->path_count++].route))
			return false;
	}
	return paths != NULL;
}

static bool
save(struct keeper *keeper, struct keep_entry *entry)
{
	const struct lsp *lsp = CONTAINER_OF(entry, struct lsp, kept);
	struct kept_booking kept = {
		.peer = lsp->peer->addr,
		.name = lsp->name,
		.has_terms = lsp->terms != NULL,
		.has_intent = lsp->intent != NULL,
		.is_created = lsp->is_created,
		.is_bidirectional = lsp->is_bidirectional,
		.plsp_id = lsp_is_stale(lsp) ? lsp->former_id : lsp->plsp_id,
		.is_delegated = lsp_is_stale(lsp) ? lsp->was_delegated : lsp->is_delegated,
		.is_partial = lsp->attachments || lsp->is_declined || lsp->is_given_back,
	};

	if (lsp->terms) {
		kept.terms = (struct record_bytes){ lsp->terms->objects, lsp->terms->length };
		kept.setup_type = lsp->terms->traits.setup_type;
		kept.has_more_associations = lsp->terms->has_more_associations;
	}
	if (!save_paths(lsp, &keeper->scratch, &kept))
		return false;
	record_write(&keeper->record, &kept_booking_shape, &kept);
	return true;
}

static bool
restore_terms(struct lsp *lsp, const struct kept_booking *kept)
{
	struct demand *demand;

	lsp->terms = terms_from_bytes((struct pcep_bytes){ kept->terms.bytes, kept->terms.length },
				      kept->setup_type);
	if (!lsp->terms)
		return false;
	lsp->terms->has_more_associations = kept->has_more_associations;
	demand = terms_judge(lsp->terms, lsp->peer);
	if (!demand)
		return false;
	demand_release(demand);
	return true;
}

static bool
restore_paths(struct lsp *lsp, const struct kept_booking *kept)
{
	for (const struct kept_path *stored = kept->paths;
	     stored && stored < kept->paths + kept->path_count; stored++) {
		struct lsp_path *path = lsp_path_new(stored->route, stored->bandwidth);

		if (!path)
			return false;
		path->srp_id = stored->srp_id;
		path->lsp_id = stored->lsp_id;
		path->operational = stored->operational & 7U;
		path->is_initiation = stored->is_initiation;
		lsp_add_path(lsp, path);
		lsp->peer->last_srp_id = MAX(lsp->peer->last_srp_id, stored->srp_id);
	}
	lsp_note_operational(lsp);
	return lsp_trace_all(lsp);
}

/* As after a session's end: the intent has the LSP, and is unsettled until that is reported. */
static bool
restore(struct lsp *lsp, struct intent *intent, const struct kept_booking *kept,
	struct error *error)
{
	lsp->is_created = kept->is_created;
	lsp->is_bidirectional = kept->is_bidirectional;
	lsp->former_id = kept->has_terms && !kept->is_partial ? kept->plsp_id : 0;
	lsp->was_delegated = kept->is_delegated;
	lsp->peer->has_partial_lsps |= kept->is_partial;
	if (kept->has_terms && !restore_terms(lsp, kept))
		return error_set(error, "its constraints are damaged, or memory ran out");
	if (intent) {
		/* Of two, the earlier had gone, and its deletion was still in line. */
		if (intent->lsp)
			lsp_free(intent->lsp);
		intent->lsp = lsp;
		lsp->intent = intent;
	}
	lsp_note_traits(lsp);
	if (!restore_paths(lsp, kept))
		return error_no_memory(error);
	lsp_announce(lsp, LSP_EVENT_STALE);
	return true;
}

static bool
load(struct keeper *keeper, struct record_bytes record, struct keep_entry **entry,
     struct error *error)
{
	struct kept_booking kept;
	struct intent *intent;
	struct peer *peer;
	struct lsp *lsp;

	if (!record_read(record, &kept_booking_shape, &keeper->scratch, &kept, error))
		return false;
	if (!kept.name || kept.peer.family == ADDR_NONE)
		return error_set(error, "it has no name, or no peer");
	intent = kept.has_intent ? intent_find(&keeper->daemon->lsps, kept.name) : NULL;
	if (!kept.has_terms && (!intent || !kept.path_count))
		return true;
	peer = keep_restore_peer(keeper->daemon, &kept.peer, true);
	lsp = peer ? lsp_new(peer, kept.name) : NULL;
	if (!lsp)
		return error_no_memory(error);
	*entry = &lsp->kept;
	return restore(lsp, intent, &kept, error) || error_locate(error, "LSP %s", kept.name);
}

const struct keep_collection keep_bookings = { "bookings", save, load };
