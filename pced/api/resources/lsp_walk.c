#include "pced/api/resources/lsp_walk.h"

static struct lsp *
lsp_after(const struct peer *peer, const struct list *entry)
{
	return entry->next == &peer->lsps ? NULL : CONTAINER_OF(entry->next, struct lsp, entry);
}

static void
advance(struct lsp_walk *walk)
{
	walk->next = walk->name ? NULL : lsp_after(walk->next->peer, &walk->next->entry);
}

static void
on_lsp_changed(struct lsp_extension *self, struct lsp *lsp, enum lsp_event event)
{
	struct lsp_walk *walk = CONTAINER_OF(self, struct lsp_walk, watch);

	if (event == LSP_EVENT_REMOVED && lsp == walk->next)
		advance(walk);
}

static enum api_step
enter_next_peer(struct lsp_walk *walk, struct daemon *daemon)
{
	const struct addr *addr;
	const struct peer *peer;

	if (!roll_take(&walk->roll, daemon))
		return API_STEP_FAILED;
	addr = roll_next(&walk->roll);
	if (!addr)
		return API_STEP_END;
	peer = peer_find(daemon, addr);
	if (peer && (walk->peer.family == ADDR_NONE || addr_equal(addr, &walk->peer)))
		walk->next = walk->name ? lsp_find_named(peer, walk->name)
					: lsp_after(peer, &peer->lsps);
	return API_STEP_SKIP;
}

enum api_step
lsp_walk_next(struct lsp_walk *walk, struct daemon *daemon, struct lsp **lsp)
{
	if (!list_is_linked(&walk->watch.entry)) {
		walk->watch.lsp_changed = on_lsp_changed;
		lsps_extend(&daemon->lsps, &walk->watch);
	}
	if (!walk->next)
		return enter_next_peer(walk, daemon);
	*lsp = walk->next;
	advance(walk);
	return lsp_find_named((*lsp)->peer, (*lsp)->name) == *lsp ? API_STEP_ITEM : API_STEP_SKIP;
}

void
lsp_walk_end(struct lsp_walk *walk)
{
	list_remove(&walk->watch.entry);
	roll_free(&walk->roll);
}
