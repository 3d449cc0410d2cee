/* The actions of ietf-te on one tunnel. */
#include "pced/daemon.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/te/tunnel/tunnel.h"

/* What has failed before gets another try. */
static void
start_afresh(struct tunnel *tunnel)
{
	plan_each_path(path, &tunnel->plan) {
		path->shunned_in = 0;
		path_forget_former(path);
	}
	tunnel_set_orders(tunnel, tunnel->command,
			  tunnel->flags & ~(unsigned)TUNNEL_IS_HAND_PICKED);
	tunnel->is_impatient = true;
	survey_forget(tunnel);
}

static bool
reoptimise(struct tunnel *tunnel, struct error *error)
{
	const struct leg *working = &tunnel->legs[LEG_WORKING];

	if (working->intent && working->path->is_locked)
		return error_set(error, "its path %s is locked down; set it up again instead",
				 working->path->name);
	start_afresh(tunnel);
	tunnel_each_leg(leg, tunnel) {
		if (!leg_lsp(leg) || !leg->path || leg->path->is_locked)
			continue;
		leg->is_released = leg->wants_best_route = true;
		lsp_review(leg_lsp(leg));
	}
	return true;
}

/* Each intent is put again at once, and starts once its LSP has gone. */
static bool
set_up_again(struct tunnel *tunnel, struct error *error)
{
	bool has_intent = false;

	tunnel_each_leg(leg, tunnel) {
		if (leg->intent && leg->path && leg->path->is_undefined)
			return error_set(error, "%s", leg->path->finding.why);
		has_intent |= leg->intent != NULL;
	}
	if (!has_intent)
		return error_set(error, "it is to have no LSP");
	start_afresh(tunnel);
	tunnel_each_leg(leg, tunnel) {
		leg_withdraw(leg);
		leg->path = NULL;
	}
	return true;
}

static bool
switch_path(struct tunnel *tunnel, struct error *error)
{
	struct leg *leg = &tunnel->legs[LEG_WORKING];
	struct path_list options;
	size_t at = 0;

	if (tunnel->legs[LEG_PROTECTING].path && tunnel->command > COMMAND_MANUAL_SWITCH)
		return error_set(error, "a protection command is in effect; clear that first");
	if (tunnel->legs[LEG_PROTECTING].path)
		return protection_obey(tunnel,
				       tunnel->flags & TUNNEL_SPARES_WORKING
					       ? TE_TYPE("clear")
					       : TE_TYPE("action-manual-switch"),
				       error);
	leg_list_options(leg, &options);
	while (at < options.count && options.items[at] != leg->path)
		at++;
	for (size_t i = 1; leg->intent && i < options.count; i++) {
		struct tunnel_path *path = options.items[(at + i) % options.count];

		if (!path->finding.routes)
			continue;
		leg_leave(leg, false);
		leg_take_path(leg, path);
		leg->wants_best_route = true;
		tunnel_set_orders(tunnel, tunnel->command, tunnel->flags | TUNNEL_IS_HAND_PICKED);
		return true;
	}
	return error_set(error, "it has no other path with a route");
}

bool
tunnel_act(struct tunnel *tunnel, enum tunnel_action action, struct error *error)
{
	if (!tunnel->plan.path_count)
		return error_set(error, "%s", tunnel->fault ? tunnel->fault : "out of memory");
	if (tunnel->flags & TUNNEL_IS_FROZEN)
		return error_set(error, "it is frozen; use clear-freeze first");
	if (action == ACTION_REOPTIMISE)
		return reoptimise(tunnel, error);
	return action == ACTION_RESETUP ? set_up_again(tunnel, error) : switch_path(tunnel, error);
}
