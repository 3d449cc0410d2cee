/* A peer's LSPs: by PLSP-ID within a session, and by name across sessions (RFC 8231 section 7.3.2).
 */
#include "pced/lsp/lsp.h"

#include <string.h>

#include "pced/daemon.h"

void
lsp_log(const struct lsp *lsp, enum log_level level, const char *format, ...)
{
	struct writer subject = { 0 };
	va_list arguments;

	if (!log_wants(level))
		return;
	wr_printf(&subject, "peer %s: LSP %s", addr_text(&lsp->peer->addr).s, lsp->name);
	va_start(arguments, format);
	log_about(level, wr_text(&subject), format, arguments);
	va_end(arguments);
	wr_free(&subject);
}

static struct lsp *
find_named(const struct peer *peer, const char *name)
{
	return table_get(&peer->lsps_by_name, name, strlen(name));
}

struct lsp *
lsp_new(struct peer *peer, const char *name)
{
	size_t length = strlen(name);
	struct lsp *lsp = calloc(1, sizeof(*lsp) + length + 1);

	if (!lsp)
		return NULL;
	memcpy(lsp->name, name, length + 1);
	if (!table_put(&peer->lsps_by_name, lsp->name, length, lsp)) {
		free(lsp);
		return NULL;
	}
	lsp->peer = peer;
	lsp->is_provisional = !peer->is_synchronised;
	list_init(&lsp->paths);
	list_append(&peer->lsps, &lsp->entry);
	return lsp;
}

static void
clear_id(struct lsp *lsp)
{
	if (lsp->plsp_id)
		table_remove(&lsp->peer->lsps_by_id, &lsp->plsp_id, sizeof(lsp->plsp_id));
	lsp->plsp_id = 0;
}

bool
lsp_set_id(struct lsp *lsp, uint32_t plsp_id)
{
	lsp->plsp_id = plsp_id;
	if (table_put(&lsp->peer->lsps_by_id, &lsp->plsp_id, sizeof(plsp_id), lsp))
		return true;
	lsp->plsp_id = 0;
	return false;
}

void
lsp_free(struct lsp *lsp)
{
	struct peer *peer = lsp->peer;

	lsp_cancel_repair(lsp);
	lsp_cancel_trace(lsp);
	ledger_release(&peer->daemon->ledger, &lsp->booking);
	list_each(entry, &lsp->paths)
		lsp_path_free(CONTAINER_OF(entry, struct lsp_path, entry));
	clear_id(lsp);
	if (find_named(peer, lsp->name) == lsp)
		table_remove(&peer->lsps_by_name, lsp->name, strlen(lsp->name));
	list_remove(&lsp->entry);
	event_destroy(lsp->timer);
	demand_release(lsp->demand);
	free(lsp);
}

struct lsp *
lsp_find(const struct peer *peer, uint32_t plsp_id)
{
	return table_get(&peer->lsps_by_id, &plsp_id, sizeof(plsp_id));
}

struct lsp *
lsp_find_stale(const struct peer *peer, const char *name)
{
	struct lsp *lsp = find_named(peer, name);

	return lsp && !lsp->plsp_id ? lsp : NULL;
}

struct lsp *
lsp_find_by_route(const struct peer *peer, const struct demand *demand, struct path_route route)
{
	list_each(entry, &peer->lsps) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp, entry);
		const struct lsp_path *path = lsp_current_path(lsp);

		if (lsp->plsp_id && path && path_route_equal(lsp_path_route(path), route) &&
		    addr_equal(&lsp->demand->request.source.addr, &demand->request.source.addr) &&
		    addr_equal(&lsp->demand->request.destination.addr,
			       &demand->request.destination.addr))
			return lsp;
	}
	return NULL;
}

enum lsp_status
lsp_status(const struct lsp *lsp)
{
	const struct lsp_path *path = lsp_current_path(lsp);

	if (!lsp->plsp_id)
		return LSP_STALE;
	if (!lsp->is_delegated)
		return LSP_UNDELEGATED;
	if (lsp_is_updating(lsp))
		return LSP_UPDATING;
	return !path || path->fault || lsp_overfull_link(lsp) != TED_NONE ? LSP_VIOLATING
									  : LSP_RIGHT;
}

const char *
lsp_status_name(enum lsp_status status)
{
	static const char *const names[LSP_STATUSES] = {
		[LSP_RIGHT] = "right",       [LSP_VIOLATING] = "violating",
		[LSP_UPDATING] = "updating", [LSP_UNDELEGATED] = "undelegated",
		[LSP_STALE] = "stale",
	};

	return names[status];
}

/* They keep their bookings, those of unconfirmed updates too: the router is still forwarding. */
bool
lsps_make_stale(struct peer *peer)
{
	list_each(entry, &peer->lsps) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp, entry);

		/* RFC 8231 section 5.6: an unfinished synchronisation leaves nothing behind. */
		if (lsp->is_provisional) {
			lsp_free(lsp);
			continue;
		}
		clear_id(lsp);
		lsp->is_delegated = false;
		lsp_cancel_repair(lsp);
		lsp_forget_failures(lsp);
	}
	return !list_is_empty(&peer->lsps);
}

size_t
lsps_purge_stale(struct peer *peer)
{
	size_t count = 0;

	list_each(entry, &peer->lsps) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp, entry);

		if (!lsp->plsp_id) {
			lsp_free(lsp);
			count++;
		}
	}
	return count;
}
