#include "interop/pcc/lsp.h"

#include <string.h>

#include "base/reader.h"
#include "interop/pcc/binding.h"
#include "interop/pcc/groups.h"
#include "interop/pcc/show.h"

/* What a report says beyond the state of the LSP itself. */
struct occasion {
	uint32_t srp_id, srp_flags;
	unsigned lsp_flags;
};

static bool
configure(struct router *router, struct lsp *lsp)
{
	struct binding_order order = { .added = spec_binding(&lsp->spec) };

	order.adds = pcep_binding_has_value(&order.added);
	return groups_configure(router, lsp) && binding_obey(router, lsp, &order);
}

struct lsp *
lsp_add(struct router *router, const struct lsp_spec *spec, bool is_initiated)
{
	size_t length = strlen(spec->name);
	struct lsp *lsp = calloc(1, sizeof(*lsp) + (is_initiated ? length + 1 : 0));

	if (!lsp || !vec_push(&router->lsps, lsp)) {
		free(lsp);
		return NULL;
	}
	lsp->spec = *spec;
	lsp->plsp_id = (uint32_t)router->lsps.count;
	lsp->instance = 1;
	lsp->is_initiated = lsp->is_answered = is_initiated;
	if (is_initiated)
		lsp->spec.name = memcpy(lsp->name, spec->name, length);
	router->fleet->unanswered += !is_initiated;
	if (!is_initiated && !configure(router, lsp))
		return NULL;
	return table_put(&router->names, lsp->spec.name, length, lsp) ? lsp : NULL;
}

struct lsp *
lsp_find(const struct router *router, uint32_t plsp_id)
{
	return plsp_id >= 1 && plsp_id <= router->lsps.count ? router->lsps.items[plsp_id - 1]
							     : NULL;
}

static void
free_lsp(struct router *router, struct lsp *lsp)
{
	if (!lsp)
		return;
	binding_release(router, lsp);
	groups_free(lsp);
	free((void *)lsp->ero.bytes);
	free(lsp);
}

void
lsp_free_all(struct router *router)
{
	vec_each(lsp, &router->lsps)
		free_lsp(router, *lsp);
	vec_free(&router->lsps);
	table_free(&router->names);
	table_free(&router->bindings);
}

static unsigned
flags_of(const struct lsp *lsp, unsigned extra)
{
	bool is_up = lsp->ero.length && !(extra & PCEP_LSP_REMOVE);

	return extra | (lsp->is_delegated ? PCEP_LSP_DELEGATE : 0) |
	       (lsp->is_shut ? 0 : PCEP_LSP_ADMIN_UP) | (lsp->is_initiated ? PCEP_LSP_CREATED : 0) |
	       PCEP_LSP_STATE_FLAGS(is_up ? PCEP_LSP_ACTIVE : PCEP_LSP_DOWN);
}

/* A strict address, interface or segment is recorded in the very bytes that asked for it. */
static bool
is_recordable(struct pcep_bytes ero)
{
	struct reader rd = { ero.bytes, ero.length };
	uint8_t type, length;

	if (!ero.bytes)
		return false;
	while (rd_u8(&rd, &type) && rd_u8(&rd, &length) && rd_skip(&rd, length - 2U))
		if (type != PCEP_SUB_IPV4 && type != PCEP_SUB_IPV6 && type != PCEP_SUB_UNNUMBERED &&
		    type != PCEP_SUB_SR && type != PCEP_SUB_SRV6)
			return false;
	return true;
}

static void
finish(struct router *router, struct pcep_builder *b)
{
	if (!pcep_end(b))
		pcep_session_close(&router->session, PCEP_CLOSE_UNEXPLAINED,
				   "a message of ours is too long, or memory ran out");
}

static bool
can_report(const struct router *router, const struct lsp *lsp)
{
	return router->has_session && router->session.state == PCEP_UP &&
	       pcep_session_agreed(&router->session, 0) &&
	       pcep_set_has(pcep_session_setup_types(&router->session), lsp->spec.setup_type);
}

static void
put_attributes(struct pcep_builder *b, const struct pcep_session *session,
	       const struct lsp_spec *spec)
{
	spec_put_attributes(b, spec,
			    pcep_agrees_on_algorithms(&session->config.local, &session->peer,
						      spec->setup_type));
}

static void
report(struct router *router, struct lsp *lsp, struct occasion occasion)
{
	const struct lsp_spec *spec = &lsp->spec;
	struct pcep_lsp_ids ids = { spec->from, spec->from, spec->to, lsp->instance,
				    (uint16_t)lsp->plsp_id };
	struct pcep_object route = { PCEP_OBJ_ERO, .type = 1, .is_raw = true, .raw = lsp->ero };
	struct pcep_builder b;

	if (!can_report(router, lsp))
		return;
	b = pcep_begin(&router->session.out, PCEP_MSG_PCRPT);
	pcep_put_srp(&b, occasion.srp_flags, occasion.srp_id, spec->setup_type);
	pcep_put_lsp(&b, lsp->plsp_id, flags_of(lsp, occasion.lsp_flags), spec->name, &ids);
	binding_put(&b, router, lsp);
	groups_put(&b, router, lsp);
	pcep_put(&b, &route);
	route.object_class = PCEP_OBJ_RRO;
	if (!(occasion.lsp_flags & PCEP_LSP_REMOVE) && is_recordable(lsp->ero))
		pcep_put(&b, &route);
	put_attributes(&b, &router->session, spec);
	groups_put_vendor(&b, router, lsp);
	finish(router, &b);
}

void
lsp_report(struct router *router, struct lsp *lsp, uint32_t srp_id)
{
	report(router, lsp, (struct occasion){ .srp_id = srp_id });
}

void
lsp_delete(struct router *router, struct lsp *lsp, uint32_t srp_id)
{
	report(router, lsp,
	       (struct occasion){ srp_id, srp_id ? PCEP_SRP_REMOVE : 0, PCEP_LSP_REMOVE });
	show_note(router, lsp, SHOW_DELETED, srp_id ? "by the PCE" : "its state timed out");
	table_remove(&router->names, lsp->spec.name, strlen(lsp->spec.name));
	router->lsps.items[lsp->plsp_id - 1] = NULL;
	free_lsp(router, lsp);
}

static void
note_expiry(struct router *router, uint64_t expires_at)
{
	if (expires_at && (!router->next_expiry || expires_at < router->next_expiry))
		router->next_expiry = expires_at;
}

void
lsp_lose_pce(struct router *router, struct lsp *lsp, uint64_t now)
{
	uint64_t timeout = router->fleet->settings.state_timeout_ms;

	if (timeout && lsp->is_initiated && !lsp->expires_at)
		lsp->expires_at = now + timeout;
	note_expiry(router, lsp->expires_at);
}

void
lsp_expire(struct router *router, uint64_t now)
{
	router->next_expiry = 0;
	vec_each(lsp, &router->lsps) {
		if (*lsp && (*lsp)->expires_at && (*lsp)->expires_at <= now)
			lsp_delete(router, *lsp, 0);
		else if (*lsp)
			note_expiry(router, (*lsp)->expires_at);
	}
}

static void
mark_answered(struct router *router, struct lsp *lsp)
{
	router->fleet->unanswered -= !lsp->is_answered;
	lsp->is_answered = true;
}

void
lsp_give_up(struct router *router, struct lsp *lsp, const char *why)
{
	mark_answered(router, lsp);
	show_note(router, lsp, SHOW_NO_PATH, why);
}

static void
request(struct router *router, struct lsp *lsp)
{
	struct pcep_builder b = pcep_begin(&router->session.out, PCEP_MSG_PCREQ);

	pcep_put_rp(&b, 0, lsp->plsp_id, lsp->spec.setup_type);
	pcep_put_end_points(&b, &lsp->spec.from, &lsp->spec.to);
	pcep_put_class_type(&b, lsp->spec.class_type);
	if (pcep_session_agreed(&router->session, 0))
		pcep_put_lsp(&b, lsp->plsp_id, PCEP_LSP_ADMIN_UP, lsp->spec.name, NULL);
	put_attributes(&b, &router->session, &lsp->spec);
	groups_put(&b, router, lsp);
	finish(router, &b);
}

static void
rejoin(struct router *router, struct lsp *lsp, bool is_late)
{
	const struct pcep_session *session = &router->session;
	bool is_supported = pcep_set_has(pcep_session_setup_types(session), lsp->spec.setup_type);

	lsp->is_orphan |= lsp->is_initiated && is_late;
	lsp->is_delegated = !lsp->is_orphan && lsp->spec.delegates &&
			    pcep_session_agreed(session, PCEP_STATEFUL_UPDATE);
	if (lsp->is_delegated)
		lsp->expires_at = 0;
	lsp->is_requesting = lsp->spec.requests && !lsp->ero.length && is_supported;
	if (lsp->is_requesting)
		return;
	report(router, lsp, (struct occasion){ .lsp_flags = PCEP_LSP_SYNC });
	if (!lsp->ero.length && !is_supported)
		lsp_give_up(router, lsp, "the PCE does not offer this path setup type");
	else if (!lsp->ero.length && !pcep_session_agreed(session, PCEP_STATEFUL_UPDATE))
		lsp_give_up(router, lsp, "the PCE takes no delegations");
}

/* The end marker (RFC 8231 section 5.6), or the word that an LSP is gone. */
static void
report_bare(struct router *router, uint32_t plsp_id, uint32_t srp_id)
{
	struct pcep_builder b;

	if (router->session.state != PCEP_UP || !pcep_session_agreed(&router->session, 0))
		return;
	b = pcep_begin(&router->session.out, PCEP_MSG_PCRPT);
	if (srp_id)
		pcep_put_srp(&b, 0, srp_id, PCEP_SETUP_RSVP_TE);
	pcep_put_lsp(&b, plsp_id, plsp_id ? PCEP_LSP_REMOVE : 0, NULL, NULL);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	finish(router, &b);
}

void
lsp_resynchronise(struct router *router, uint32_t plsp_id, uint32_t srp_id)
{
	struct lsp *one = lsp_find(router, plsp_id);

	if (one && !one->is_requesting) {
		lsp_report(router, one, srp_id);
		return;
	}
	vec_each(lsp, &router->lsps)
		if (!plsp_id && *lsp && !(*lsp)->is_requesting)
			report(router, *lsp, (struct occasion){ srp_id, 0, PCEP_LSP_SYNC });
	report_bare(router, plsp_id, srp_id);
}

void
lsp_synchronise(struct router *router, uint64_t now)
{
	uint64_t patience = router->fleet->settings.redelegation_ms;
	bool is_late = patience && now - router->lost_at >= patience;

	vec_each(lsp, &router->lsps)
		if (*lsp)
			rejoin(router, *lsp, is_late);
	report_bare(router, 0, 0);
	vec_each(lsp, &router->lsps)
		if (*lsp && (*lsp)->is_requesting && router->session.state == PCEP_UP)
			request(router, *lsp);
}

static bool
is_same(struct pcep_bytes a, struct pcep_bytes b)
{
	return a.length == b.length && (!a.length || memcmp(a.bytes, b.bytes, a.length) == 0);
}

/* RSVP-TE makes before it breaks: the new instance is up before the old one goes. */
static void
move(struct router *router, struct lsp *lsp, struct pcep_bytes ero, uint32_t srp_id)
{
	struct lsp old = *lsp;
	bool is_replaced =
		old.ero.length && ero.length && old.spec.setup_type == PCEP_SETUP_RSVP_TE;
	uint8_t *copy = NULL;

	if (ero.length) {
		copy = malloc(ero.length);
		if (!copy) {
			fleet_abort(router->fleet, "out of memory");
			return;
		}
		memcpy(copy, ero.bytes, ero.length);
	}
	lsp->ero = (struct pcep_bytes){ copy, ero.length };
	if (is_replaced)
		lsp->instance = (uint16_t)(lsp->instance % UINT16_MAX + 1);
	lsp_report(router, lsp, srp_id);
	old.groups = NULL;
	old.binding = old.withdrawn_binding = NULL;
	if (is_replaced)
		report(router, &old, (struct occasion){ .lsp_flags = PCEP_LSP_REMOVE });
	free((void *)old.ero.bytes);
}

void
lsp_follow(struct router *router, struct lsp *lsp, const struct pcep_path *path, uint32_t srp_id)
{
	struct pcep_bytes ero = path ? path->ero->raw : (struct pcep_bytes){ 0 };
	bool is_change = !is_same(ero, lsp->ero);

	if (ero.length && is_change)
		show_path(router, lsp, path);
	else if (!ero.length && (is_change || !lsp->is_answered || lsp->is_initiated))
		lsp_give_up(router, lsp,
			    lsp->is_shut ? "the PCE shut it down" : "the PCE sent an empty path");
	mark_answered(router, lsp);
	if (is_change)
		move(router, lsp, ero, srp_id);
	else
		lsp_report(router, lsp, srp_id);
}
