/* te/lsps: each LSP that a router has reported, as its latest instance. */

#include "pced/api/resources/all.h"
#include "pced/api/resources/lsp_walk.h"
#include "pced/api/resources/te_device.h"
#include "pced/api/resources/tunnel_facts.h"
#include "pced/lsp/reconcile/messages.h"

#define ROUTE "lsp-actual-route-information/lsp-actual-route-information"

static uint16_t
id_of(const struct lsp *lsp)
{
	const struct lsp_path *instance = lsp_latest_reported(lsp);

	for (const struct lsp_path *path = lsp->paths; path && !instance; path = path->next)
		if (!path->srp_id)
			instance = path;
	return instance ? instance->lsp_id : 0;
}

/* The addresses of its ends; the peer's stands in for a source that has none. */
static bool
find_ends(const struct lsp *lsp, struct addr ends[2])
{
	struct demand *demand = lsp_demand(lsp);

	if (!demand)
		return false;
	message_end_points(lsp, &demand->request, ends);
	if (addr_is_unspecified(&ends[0]))
		ends[0] = lsp->peer->addr;
	demand_release(demand);
	return true;
}

void
describe_own_name(struct yang_builder *b, struct yang_data *parent, const char *path,
		  const struct lsp *lsp)
{
	struct writer name = { 0 };

	wr_printf(&name, "%s@%s", lsp->name, addr_text(&lsp->peer->addr).s);
	yang_put(b, parent, path, name.failed ? yang_run_out(b) : wr_text(&name));
	wr_free(&name);
}

/* PCEP lets two LSPs of a head end have one LSP ID.  The protecting one then goes by its own name.
 */
static const char *
tunnel_name_of(const struct lsp *lsp)
{
	const struct leg *leg = leg_of_lsp(lsp);
	const struct lsp *working =
		leg && leg_kind(leg) & LEG_PROTECTING ? leg_lsp(leg - LEG_PROTECTING) : NULL;

	if (!leg || (working && !working->is_unborn && id_of(working) == id_of(lsp)))
		return NULL;
	return leg->tunnel->name;
}

static void
describe_keys(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp,
	      struct addr ends[2])
{
	const char *tunnel = tunnel_name_of(lsp);

	if (!find_ends(lsp, ends))
		yang_run_out(b);
	if (tunnel)
		yang_put(b, entry, "tunnel-name", tunnel);
	else
		describe_own_name(b, entry, "tunnel-name", lsp);
	yang_put_number(b, entry, "lsp-id", id_of(lsp));
	yang_put(b, entry, "node", addr_text(&ends[0]).s);
}

struct yang_data *
describe_lsp_reference(struct yang_builder *b, struct yang_data *path, const struct lsp *lsp)
{
	struct yang_data *reference = lsp->is_unborn ? NULL : yang_add(b, path, "lsps/lsp");
	struct addr ends[2] = { 0 };

	if (reference)
		describe_keys(b, reference, lsp, ends);
	return reference;
}

const char *
lsp_signalling(const struct lsp *lsp)
{
	return lsp_traits(lsp)->setup_type == PCEP_SETUP_RSVP_TE ? TE_TYPE("path-setup-rsvp")
								 : TE_TYPE("path-setup-sr");
}

/* NULL while its router's word is out of date. */
static const char *
state_of(const struct lsp *lsp)
{
	static const char *const states[LSP_STATES] = {
		[LSP_STATE_UP] = TE_TYPE("lsp-state-up"),
		[LSP_STATE_DOWN] = TE_TYPE("lsp-state-down"),
		[LSP_STATE_GOING_UP] = TE_TYPE("lsp-state-setting-up"),
		[LSP_STATE_GOING_DOWN] = TE_TYPE("lsp-state-tearing-down"),
	};
	enum lsp_state state = lsp_state_of(lsp);

	if (state == LSP_STATE_DOWN && lsp->has_failed_setup)
		return TE_TYPE("lsp-state-setup-failed");
	if (state == LSP_STATE_DOWN && lsp->is_stuck && !lsp_current_path(lsp))
		return TE_TYPE("lsp-path-computation-failed");
	return states[state];
}

static void
describe_protection(struct yang_builder *b, struct yang_data *entry, const struct leg *leg)
{
	const struct tunnel *tunnel = leg->tunnel;
	const struct tunnel_path *standby = tunnel->legs[LEG_PROTECTING].path;
	bool is_protecting = leg_kind(leg) & LEG_PROTECTING;

	if (!standby)
		return;
	yang_put(b, entry, "lsp-resource-status",
		 is_protecting &&
				 standby->recovery.protection_type == PCEP_PROTECTION_SHARED_REROUTE
			 ? "secondary"
			 : "primary");
	yang_put_bool(b, entry, "lockout-of-normal", tunnel->flags & TUNNEL_IS_LOCKED_OUT);
	yang_put_bool(b, entry, "freeze", tunnel->flags & TUNNEL_IS_FROZEN);
	yang_put(b, entry, "lsp-protection-role", is_protecting ? "protecting" : "working");
	yang_put(b, entry, "lsp-protection-state", protection_state(tunnel));
}

static void
describe(struct yang_builder *b, struct yang_data *entry, struct daemon *daemon, const void *item)
{
	const struct lsp *lsp = item;
	const struct lsp_path *reported = lsp_latest_reported(lsp);
	struct te_found found = { .snapshot = daemon->ledger.snapshot };
	struct addr ends[2] = { 0 };

	describe_keys(b, entry, lsp, ends);
	yang_put(b, entry, "source", addr_text(&ends[0]).s);
	if (ends[1].family != ADDR_NONE)
		yang_put(b, entry, "destination", addr_text(&ends[1]).s);
	yang_put(b, entry, "operational-state", state_of(lsp));
	yang_put(b, entry, "signaling-type", lsp_signalling(lsp));
	yang_put(b, entry, "origin-type", "ingress");
	describe_lsp_device(b, entry, lsp, reported, &ends[0]);
	if (leg_of_lsp(lsp))
		describe_protection(b, entry, leg_of_lsp(lsp));
	if (reported && !lsp_path_route(reported, &b->arena, &found.route))
		yang_run_out(b);
	else
		te_put_route(b, entry, ROUTE, &found);
}

static bool
has_keys(const struct lsp *lsp, const char *const *keys)
{
	struct addr ends[2], node;

	return lsp && !lsp->is_unborn && id_of(lsp) == strtoul(keys[1], NULL, 10) &&
	       find_ends(lsp, ends) && addr_parse(keys[2], &node) && addr_equal(&node, &ends[0]);
}

static const void *
find(struct exchange *exchange, const char *const *keys)
{
	const struct tunnel *tunnel = tunnel_find(exchange->daemon->tunnels, keys[0]);
	const struct lsp *lsp = lsp_by_own_name(exchange->daemon, keys[0]);

	for (size_t i = 0; tunnel && i < LEGS; i++)
		if (has_keys(leg_lsp(&tunnel->legs[i]), keys))
			return leg_lsp(&tunnel->legs[i]);
	return has_keys(lsp, keys) && !tunnel_name_of(lsp) ? lsp : NULL;
}

static enum api_step
next(struct daemon *daemon, void *walk, const void **item)
{
	struct lsp *lsp = NULL;
	enum api_step step = lsp_walk_next(walk, daemon, &lsp);

	*item = lsp;
	return step == API_STEP_ITEM && lsp->is_unborn ? API_STEP_SKIP : step;
}

static void
end(void *walk)
{
	lsp_walk_end(walk);
}

const struct api_resource te_lsp_resource = {
	.path = "/ietf-te:te/lsps/lsp",
	.describe = describe,
	.find = find,
	.walk = { .cursor_size = sizeof(struct lsp_walk), .next = next, .end = end },
};
