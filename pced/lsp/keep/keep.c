#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"

static struct keeper *
keeper_of(struct lsp_extension *extension)
{
	return CONTAINER_OF(extension, struct keeper, extension);
}

void
keep_note_peer(struct peer *peer)
{
	if (peer->daemon->lsps.keeper)
		batch_add(peer->daemon->lsps.keeper, &peer->kept, KEEP_PEER);
}

/* One that loses its session only because pced stops will be back. */
void
keep_forget_peer(struct peer *peer)
{
	struct keeper *keeper = peer->daemon->lsps.keeper;

	if (!keeper)
		return;
	list_remove(&peer->gate.entry);
	if (peer->daemon->is_stopping)
		batch_withdraw(keeper, &peer->kept);
	else
		batch_remove(keeper, &peer->kept);
}

/* An LSP that is yet to be initiated is no more than its intent. */
void
keep_note_lsp(struct lsp *lsp)
{
	struct keeper *keeper = lsps_of(lsp)->keeper;

	if (!keeper || (lsp->is_unborn && !lsp->paths && !lsp->kept.key))
		return;
	batch_add(keeper, &lsp->kept, KEEP_BOOKING);
	keep_note_peer(lsp->peer);
}

static void
follow_lsp(struct lsp_extension *self, struct lsp *lsp, enum lsp_event event)
{
	if (event == LSP_EVENT_REMOVED) {
		batch_remove(keeper_of(self), &lsp->kept);
		keep_note_peer(lsp->peer);
	} else {
		keep_note_lsp(lsp);
	}
}

static void
follow_intent(struct lsp_extension *self, struct intent *intent, enum intent_event event)
{
	if (event == INTENT_EVENT_REMOVED)
		batch_remove(keeper_of(self), &intent->kept);
	else
		batch_add(keeper_of(self), &intent->kept, KEEP_INTENT);
}

void
keep_before_sending(struct lsp *lsp)
{
	struct keeper *keeper = lsps_of(lsp)->keeper;

	if (!keeper || keeper->is_lagging || (!lsp->intent && !lsp_current_path(lsp)->bandwidth))
		return;
	keep_note_lsp(lsp);
	batch_hurry(keeper, &lsp->kept);
	if (lsp->intent) {
		batch_add(keeper, &lsp->intent->kept, KEEP_INTENT);
		batch_hurry(keeper, &lsp->intent->kept);
	}
	gate_close(keeper, lsp->peer);
}

bool
keep_is_refused(const struct daemon *daemon)
{
	return daemon->lsps.keeper && daemon->lsps.keeper->is_refused;
}

static void
log_restored(const struct daemon *daemon)
{
	const struct lsps *lsps = &daemon->lsps;
	size_t count = 0, intents = 0;

	list_each(entry, &daemon->peers)
		count += CONTAINER_OF(entry, struct peer, entry)->lsps_by_name.count;
	for (const struct intent *i = NULL; (i = intent_next(lsps, i));)
		intents++;
	if (daemon->peers_by_address.count || intents || lsps->overrides->links.count)
		log_info("store: restored %zu peers, %zu LSPs, %zu intents and %zu link overrides",
			 daemon->peers_by_address.count, count, intents,
			 lsps->overrides->links.count);
}

static bool
load(struct keeper *keeper, struct error *error)
{
	bool ok = keep_load_links(keeper, error);

	for (enum keep_kind kind = 0; ok && kind < KEEP_KINDS; kind++)
		ok = batch_load(keeper, kind, error);
	return ok || error_locate(error, "the store cannot be loaded, and stays as it is");
}

bool
keep_open(struct daemon *daemon, struct error *error)
{
	struct keeper *keeper;

	if (!daemon->store)
		return true;
	keeper = daemon->lsps.keeper = calloc(1, sizeof(*keeper));
	if (!keeper)
		return error_no_memory(error);
	keeper->daemon = daemon;
	keeper->extension.lsp_changed = follow_lsp;
	keeper->extension.intent_changed = follow_intent;
	lsps_extend(&daemon->lsps, &keeper->extension);
	if (((batch_init(keeper) && gates_init(keeper)) || error_no_memory(error)) &&
	    load(keeper, error)) {
		log_restored(daemon);
		return true;
	}
	keep_abandon(daemon);
	return false;
}

void
keep_flush(struct daemon *daemon)
{
	struct keeper *keeper = daemon->lsps.keeper;

	if (!keeper)
		return;
	do {
		batch_begin(keeper);
		store_flush(daemon->store);
	} while (keep_backlog(daemon) && !keeper->is_refused);
}

/* The entries that are still in line stay linked, and nothing follows their links again. */
void
keep_abandon(struct daemon *daemon)
{
	struct keeper *keeper = daemon->lsps.keeper;

	if (!keeper)
		return;
	store_flush(daemon->store);
	list_remove(&keeper->extension.entry);
	batch_free(keeper);
	event_destroy(keeper->patience);
	arena_free(&keeper->scratch);
	wr_free(&keeper->record);
	free(keeper);
	daemon->lsps.keeper = NULL;
}

void
keep_close(struct daemon *daemon)
{
	keep_flush(daemon);
	if (keep_backlog(daemon))
		log_error("store: %zu records are left unwritten", keep_backlog(daemon));
	keep_abandon(daemon);
}
