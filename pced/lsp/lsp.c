/* A peer's LSPs: by PLSP-ID within a session, by name across sessions (RFC 8231 section 7.3.2). */
#include "pced/lsp/lsp.h"

#include <string.h>

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/lsp/extension.h"
#include "pced/lsp/history.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"

struct lsps *
lsps_of(const struct lsp *lsp)
{
	return &lsp->peer->daemon->lsps;
}

struct ledger *
lsp_ledger(const struct lsp *lsp)
{
	return &lsp->peer->daemon->ledger;
}

void
lsp_vlog(const struct lsp *lsp, enum log_level level, const char *format, va_list arguments)
{
	struct writer subject = { 0 };

	if (!log_wants(level))
		return;
	wr_printf(&subject, "peer %s: LSP %s", addr_text(&lsp->peer->addr).s, lsp->name);
	log_about(level, wr_text(&subject), format, arguments);
	wr_free(&subject);
}

void
lsp_log(const struct lsp *lsp, enum log_level level, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	lsp_vlog(lsp, level, format, arguments);
	va_end(arguments);
}

void
lsp_fail_memory(struct lsp *lsp)
{
	lsp_log(lsp, LOG_LEVEL_ERROR, "out of memory");
	if (lsp->peer->connection)
		peer_fail_memory(lsp->peer);
}

struct lsp *
lsp_new(struct peer *peer, const char *name)
{
	size_t length = strlen(name);
	struct lsp *lsp = calloc(1, MAX(sizeof(*lsp), offsetof(struct lsp, name) + length + 1));

	if (!lsp)
		return NULL;
	memcpy(lsp->name, name, length + 1);
	if (!table_put(&peer->lsps_by_name, lsp->name, length, lsp)) {
		free(lsp);
		return NULL;
	}
	lsp->peer = peer;
	list_append(&peer->lsps, &lsp->entry);
	return lsp;
}

bool
lsp_set_id(struct lsp *lsp, uint32_t plsp_id)
{
	struct table *by_id = &lsp->peer->lsps_by_id;

	if (lsp->plsp_id)
		table_remove(by_id, &lsp->plsp_id, sizeof(plsp_id));
	lsp->plsp_id = plsp_id;
	if (!plsp_id || table_put(by_id, &lsp->plsp_id, sizeof(plsp_id), lsp))
		return true;
	lsp->plsp_id = 0;
	return false;
}

void
lsp_free(struct lsp *lsp)
{
	if (lsp_is_stale(lsp) && lsp->former_id)
		lsp->peer->sync.version = 0;
	lsp_announce(lsp, LSP_EVENT_REMOVED);
	lsp_halt(lsp);
	reoptimiser_forget(lsp);
	lsp_cancel_trace(lsp);
	ledger_release(lsp_ledger(lsp), &lsp->booking);
	while (lsp->paths)
		lsp_remove_path(lsp, lsp->paths);
	lsp_set_id(lsp, 0);
	if (lsp_find_named(lsp->peer, lsp->name) == lsp)
		table_remove(&lsp->peer->lsps_by_name, lsp->name, strlen(lsp->name));
	list_remove(&lsp->entry);
	intents_lose_lsp(lsp);
	lsp_detach_all(lsp);
	lsp_forget_history(lsp);
	free(lsp->terms);
	free(lsp);
}

struct lsp *
lsp_find(const struct peer *peer, uint32_t plsp_id)
{
	return table_get(&peer->lsps_by_id, &plsp_id, sizeof(plsp_id));
}

struct lsp *
lsp_find_named(const struct peer *peer, const char *name)
{
	return table_get(&peer->lsps_by_name, name, strlen(name));
}

static bool
has_ends_of(const struct lsp *lsp, const struct path_request *request)
{
	struct demand *own = lsp_demand(lsp);
	bool is_same = own && addr_equal(&own->request.source.addr, &request->source.addr) &&
		       addr_equal(&own->request.destination.addr, &request->destination.addr);

	demand_release(own);
	return is_same;
}

struct lsp *
lsp_find_by_route(const struct peer *peer, const struct demand *demand, struct path_route route)
{
	list_each(entry, &peer->lsps) {
		struct lsp *lsp = CONTAINER_OF(entry, struct lsp, entry);
		const struct lsp_path *path = lsp_current_path(lsp);

		if (lsp->plsp_id && path && lsp_path_has_route(path, route) &&
		    has_ends_of(lsp, &demand->request))
			return lsp;
	}
	return NULL;
}

struct lsp *
lsp_at(const struct ledger *ledger, uint32_t account, size_t position)
{
	struct booking *booking = ledger_tenant(ledger, account, position);

	return booking && !booking->is_hold ? CONTAINER_OF(booking, struct lsp, booking) : NULL;
}

bool
lsp_is_stale(const struct lsp *lsp)
{
	return !lsp->plsp_id && !lsp->is_unborn;
}

bool
lsp_is_up(const struct lsp *lsp)
{
	return lsp->operational == PCEP_LSP_UP || lsp->operational == PCEP_LSP_ACTIVE;
}

void
lsp_note_operational(struct lsp *lsp)
{
	lsp->operational = PCEP_LSP_DOWN;
	lsp_each_path(path, lsp)
		if (!path->srp_id && !lsp_is_up(lsp))
			lsp->operational = path->operational;
	if (!lsp_is_up(lsp))
		lsp->up_since = 0;
	else if (!lsp->up_since)
		lsp->up_since = (uint32_t)(clock_ms() / 1000 + 1);
}

enum lsp_status
lsp_status(const struct lsp *lsp)
{
	const struct lsp_path *path = lsp_current_path(lsp);

	if (lsp_is_stale(lsp))
		return LSP_STALE;
	if (!lsp->is_delegated && !lsp->is_unborn)
		return LSP_UNDELEGATED;
	if (lsp_is_updating(lsp))
		return LSP_UPDATING;
	return !path || path->fault || group_fault(lsp) || lsp_overfull_account(lsp) != TED_NONE
		       ? LSP_VIOLATING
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

const char *
lsp_problem(const struct lsp *lsp)
{
	const struct lsp_path *path = lsp_current_path(lsp);

	if (lsp->activity && lsp->activity->obstacle)
		return lsp->activity->obstacle;
	if (lsp->activity && lsp->activity->failure)
		return lsp->activity->failure;
	if (group_refusal(lsp))
		return group_refusal(lsp);
	if (!path)
		return "it has no path";
	if (path->fault)
		return path->fault;
	if (group_fault(lsp))
		return group_fault(lsp);
	return lsp_overfull_account(lsp) != TED_NONE ? "a link of its path is overfull" : NULL;
}

const struct lsp_traits *
lsp_traits(const struct lsp *lsp)
{
	return lsp->intent ? &lsp->intent->traits : &lsp->terms->traits;
}

void
lsp_note_traits(struct lsp *lsp)
{
	uint8_t *worst = &lsps_of(lsp)->worst_hold_priority;

	if (lsp_traits(lsp)->bandwidth)
		*worst = MAX(*worst, lsp_traits(lsp)->hold_priority);
	groups_follow_terms(lsp);
}

struct demand *
lsp_demand(const struct lsp *lsp)
{
	struct demand *demand = lsp->intent ? intent_demand(lsp->intent, lsp->peer)
					    : terms_demand(lsp->terms, lsp->peer);

	if (demand && auto_bandwidth_of(lsp))
		demand->request.bandwidth = lsp_traits(lsp)->bandwidth;
	if (demand && lsp->is_bidirectional)
		demand->request.is_bidirectional = true;
	if (demand && group_refusal(lsp)) {
		const char *copy = arena_strdup(&demand->arena, group_refusal(lsp));

		demand->unsupported = copy ? copy : "a group does not admit it";
	}
	return demand;
}

uint8_t
lsp_te_class(const struct lsp *lsp)
{
	const struct lsp_traits *traits = lsp_traits(lsp);
	uint8_t te_class = traits->setup_priority;

	lsp_settings_find_class(&lsps_of(lsp)->settings, traits->class_type, &te_class);
	return te_class;
}

uint64_t
lsp_limit(const struct lsp *lsp, uint32_t account)
{
	return ledger_limit(lsp_ledger(lsp), account, lsp_traits(lsp)->class_type,
			    lsp_te_class(lsp));
}

uint32_t
lsp_overfull_account(const struct lsp *lsp)
{
	for (uint32_t i = 0; i < lsp->booking.count; i++) {
		struct claim claim = booking_claim(&lsp->booking, i);

		if (claim.bandwidth > claim.leaving &&
		    ledger_staying(lsp_ledger(lsp), claim.account) > lsp_limit(lsp, claim.account))
			return claim.account;
	}
	return TED_NONE;
}
