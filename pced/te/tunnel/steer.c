/*
 * Which path each leg takes.  A leg stays on its path for as long as the reconciler can keep it
 * right there.  It then takes the first other one that has a route, and in time goes back.
 */
#include "base/clock.h"
#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/te/tunnel/tunnel.h"

#define RETRY_MS 1000      /* after an intent could not be put */
#define REFUSALS_ALLOWED 1 /* by the router, before the path counts as failed */

bool
tunnel_has_waited(struct tunnel *tunnel, uint64_t since, uint64_t wait_ms)
{
	if (clock_ms() >= since + wait_ms)
		return true;
	if (!tunnel->wakes_at || since + wait_ms < tunnel->wakes_at)
		tunnel->wakes_at = since + wait_ms;
	return false;
}

bool
tunnel_is_enabled(const struct tunnel *tunnel)
{
	return tunnel->plan.admin_state == PLAN_UP &&
	       !tunnel->tunnels->daemon->te_globals.is_disabled;
}

static bool
is_surveyed(const struct tunnel *tunnel, const struct tunnel_path *path)
{
	return tunnel->surveyed_in == tunnel->tunnels->topology && path->finding.time_ms;
}

bool
path_is_shunned(const struct tunnel *tunnel, const struct tunnel_path *path)
{
	return path->shunned_in == tunnel->tunnels->topology && !path->is_pardoned;
}

bool
path_is_usable(const struct tunnel *tunnel, const struct tunnel_path *path)
{
	return is_surveyed(tunnel, path) && path->finding.routes && !path_is_shunned(tunnel, path);
}

static void
list_forward(const struct leg *leg, struct path_list *all)
{
	const struct plan *plan = &leg->tunnel->plan;
	struct tunnel_path *working = leg->tunnel->legs[LEG_WORKING].path;

	if (leg_kind(leg) == LEG_PROTECTING && working) {
		plan_add_secondaries(plan, plan_primary_of(plan, working, NULL), all);
		return;
	}
	plan_each_path(path, plan)
		if (path->role == ROLE_PRIMARY)
			all->items[all->count++] = path;
	plan_each_path(path, plan)
		if (path->role == ROLE_PRIMARY && !path->is_compute_only)
			plan_add_secondaries(plan, path, all);
}

static bool
may_take(const struct leg *leg, const struct tunnel_path *path)
{
	const struct leg *opposite = &leg->tunnel->legs[leg_kind(leg) ^ LEG_PROTECTING];
	bool is_kept = path->is_undefined && path == leg->path && leg->intent;

	if (path->is_compute_only || (path->is_void && !is_kept))
		return false;
	if (leg_kind(leg) & LEG_REVERSE)
		return leg_kind(leg) == LEG_REVERSE || path != opposite->path;
	return path_stands_by(path) == (leg_kind(leg) == LEG_PROTECTING);
}

void
leg_list_options(const struct leg *leg, struct path_list *options)
{
	const struct tunnel_path *forward = leg->tunnel->legs[leg_kind(leg) & LEG_PROTECTING].path;
	size_t count = 0;

	options->count = 0;
	if (!(leg_kind(leg) & LEG_REVERSE))
		list_forward(leg, options);
	else if (forward && leg->tunnel->plan.is_bidirectional)
		plan_add_reverses(&leg->tunnel->plan, forward, options);
	for (size_t i = 0; i < options->count; i++)
		if (may_take(leg, options->items[i]))
			options->items[count++] = options->items[i];
	options->count = count;
}

/* The other legs' groups and inherited constraints depend on it. */
void
leg_take_path(struct leg *leg, struct tunnel_path *path)
{
	if (path == leg->path)
		return;
	if (path && leg->path && leg->intent)
		log_info("tunnel %s goes from path %s to path %s", leg->tunnel->name,
			 leg->path->name, path->name);
	leg->path = path;
	leg->is_released = true;
	leg->has_failed = false;
	tunnel_each_leg(each, leg->tunnel)
		each->is_outdated = true;
}

/* Whether its restoration lets a leg leave a broken route, by now. */
static bool
may_restore(struct leg *leg)
{
	const struct recovery *recovery = &leg->path->recovery;
	const struct leg *opposite = &leg->tunnel->legs[leg_kind(leg) ^ LEG_PROTECTING];

	if (leg->tunnel->flags & TUNNEL_IS_FROZEN || recovery->restoration_type == RESTORE_NONE ||
	    (recovery->restoration_type == RESTORE_ALL && leg_is_sound(opposite)))
		return false;
	return leg->broken_since ? tunnel_has_waited(leg->tunnel, leg->broken_since,
						     recovery->restoration.hold_off_ms)
				 : !recovery->restoration.hold_off_ms;
}

static bool
has_failed(struct leg *leg)
{
	const struct lsp *lsp = leg_lsp(leg);
	const struct lsp_path *route = leg_route(leg);

	if (!lsp)
		return is_surveyed(leg->tunnel, leg->path) && leg->path->finding.failure;
	if (lsp_is_stale(lsp) || lsp->tracing)
		return false;
	if (route && route->fault && leg->intent->is_held)
		return leg->path->is_locked && may_restore(leg);
	return (lsp->is_stuck && (!route || route->fault)) ||
	       (lsp_is_pausing(lsp) && lsp->activity->doublings > REFUSALS_ALLOWED &&
		!leg_is_sound(leg));
}

/* What was found before a failure may be no longer true. */
static void
watch(struct leg *leg)
{
	const struct lsp_path *route = leg_route(leg);
	bool is_broken = route && (route->fault || route->has_lost_link),
	     had_failed = leg->has_failed;

	if (!is_broken)
		leg->broken_since = 0;
	else if (!leg->broken_since)
		leg->broken_since = clock_ms();
	if (route && !is_broken && !leg_lsp(leg)->tracing && !leg->is_outdated)
		leg->is_released = false;
	leg->has_been_up |= leg_is_up(leg);
	leg->has_failed = leg->path && has_failed(leg);
	if (leg->has_failed && !had_failed && leg_lsp(leg))
		survey_forget(leg->tunnel);
}

static void
fall_back(struct leg *leg, const struct path_list *options)
{
	for (size_t i = 0; i < options->count; i++) {
		struct tunnel_path *path = options->items[i];

		if (path == leg->path || !path_is_usable(leg->tunnel, path))
			continue;
		leg_leave(leg, leg_lsp(leg) != NULL);
		leg_take_path(leg, path);
		tunnel_set_orders(leg->tunnel, leg->tunnel->command,
				  leg->tunnel->flags & ~(unsigned)TUNNEL_IS_HAND_PICKED);
		return;
	}
}

/* A leg that has no route yet has nothing to lose by going back. */
static void
revert(struct leg *leg, const struct path_list *options)
{
	struct tunnel *tunnel = leg->tunnel;
	const struct reversion *reversion = &leg->path->recovery.restoration;
	bool is_free = tunnel->is_impatient || !leg->intent || !leg->intent->progress.was_sent;

	if (tunnel->flags & TUNNEL_IS_HAND_PICKED || (reversion->is_disabled && !is_free) ||
	    (leg->path->is_locked && !is_free) || (leg_lsp(leg) && lsp_is_stale(leg_lsp(leg))))
		return;
	for (size_t i = 0; options->items[i] != leg->path; i++) {
		struct tunnel_path *path = options->items[i];

		if (!path_is_usable(tunnel, path) ||
		    !(is_free ||
		      tunnel_has_waited(tunnel, path->finding.usable_since, reversion->wait_ms)))
			continue;
		leg_take_path(leg, path);
		leg->wants_best_route = true;
		return;
	}
}

static void
choose(struct leg *leg)
{
	struct path_list options;
	bool is_offered = false;

	leg_list_options(leg, &options);
	for (size_t i = 0; i < options.count; i++)
		is_offered |= options.items[i] == leg->path;
	if (!is_offered)
		leg_take_path(leg, options.count ? options.items[0] : NULL);
	else if (leg->tunnel->flags & TUNNEL_IS_FROZEN)
		return;
	else if (leg->has_failed)
		fall_back(leg, &options);
	else
		revert(leg, &options);
}

/* Tells the reconciler what it may do by itself. */
static void
restrain(struct leg *leg)
{
	struct intent *intent = leg->intent;
	const struct tunnel_path *path = leg->path;
	bool was_held = intent->is_held;

	intent->is_held = !leg->is_released && (path->is_locked || !may_restore(leg));
	if (path->is_locked || leg->tunnel->flags & TUNNEL_IS_FROZEN)
		intent->reoptimisation = INTENT_REOPTIMISED_NEVER;
	else if (leg->tunnel->plan.reoptimise_every_s.is_stated ||
		 path->recovery.restoration.is_disabled)
		intent->reoptimisation = INTENT_REOPTIMISED_ON_DEMAND;
	else
		intent->reoptimisation = INTENT_REOPTIMISED_FREELY;
	if (leg_lsp(leg) && was_held && !intent->is_held)
		lsp_reconcile(leg_lsp(leg));
	if (leg_lsp(leg) && leg->wants_best_route)
		lsp_want_better_path(leg_lsp(leg), true);
	leg->wants_best_route = false;
}

/* A protecting LSP that is no longer configured may be all that carries the traffic. */
static bool
must_linger(const struct leg *leg)
{
	const struct leg *working = &leg->tunnel->legs[leg_kind(leg) & LEG_REVERSE];

	return !leg->path && leg_is_up(leg) && working->intent && !leg_is_up(working);
}

static void
pursue(struct leg *leg)
{
	if (leg_kind(leg) & LEG_PROTECTING && must_linger(leg))
		return;
	if (!leg->path || !tunnel_is_enabled(leg->tunnel) || !protection_wants(leg)) {
		leg_withdraw(leg);
		return;
	}
	if ((leg->is_outdated || !leg->intent) && !leg->path->is_undefined) {
		leg_put(leg);
		path_forget_former(leg->path);
		if (leg->is_outdated)
			tunnel_has_waited(leg->tunnel, clock_ms(), RETRY_MS);
	}
	if (leg->intent)
		restrain(leg);
}

static void
reoptimise_in_time(struct tunnel *tunnel)
{
	uint64_t period = tunnel->plan.reoptimise_every_s.value * 1000;

	if (!period)
		return;
	if (tunnel->reoptimises_at && clock_ms() >= tunnel->reoptimises_at) {
		tunnel->reoptimises_at = 0;
		tunnel_each_leg(leg, tunnel)
			if (leg_lsp(leg) && !tunnel->tunnels->daemon->lsps.restored_peers)
				lsp_want_better_path(leg_lsp(leg), false);
	}
	if (!tunnel->reoptimises_at)
		tunnel->reoptimises_at = clock_ms() + period;
	tunnel_has_waited(tunnel, tunnel->reoptimises_at, 0);
}

static bool
carries(const struct tunnel *tunnel, enum leg_kind direction)
{
	return leg_is_up(&tunnel->legs[direction]) ||
	       leg_is_up(&tunnel->legs[direction | LEG_PROTECTING]);
}

bool
tunnel_is_up(const struct tunnel *tunnel)
{
	return carries(tunnel, LEG_WORKING) &&
	       (!tunnel->plan.is_bidirectional || carries(tunnel, LEG_REVERSE));
}

static void
note_state(struct tunnel *tunnel)
{
	bool is_up = tunnel_is_up(tunnel);

	tunnel_each_leg(leg, tunnel) {
		enum intent_state state = leg->intent ? intent_state(leg->intent) : INTENT_STATES;

		if (state != leg->state || !leg->changed_ms)
			leg->changed_ms = clock_wall_ms();
		leg->state = (uint8_t)state;
	}
	if (is_up == tunnel->was_up)
		return;
	tunnel->was_up = is_up;
	tunnel->changed_ms = clock_wall_ms();
	log_info("tunnel %s is %s", tunnel->name, is_up ? "up" : "down");
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *tunnel)
{
	tunnel_mark_due(tunnel);
}

/* Without memory for a timer, it waits for its next event. */
static void
set_timer(struct tunnel *tunnel)
{
	uint64_t now = clock_ms();

	if (tunnel->wakes_at && !tunnel->timer)
		tunnel->timer = evtimer_new(tunnel->tunnels->daemon->loop, on_timer, tunnel);
	if (tunnel->wakes_at && tunnel->timer)
		timer_set(tunnel->timer, tunnel->wakes_at > now ? tunnel->wakes_at - now : 0);
}

void
tunnel_steer(struct tunnel *tunnel)
{
	tunnel->wakes_at = 0;
	if (tunnel->plan.path_count) {
		tunnel_each_leg(leg, tunnel)
			watch(leg);
		tunnel_each_leg(leg, tunnel)
			choose(leg);
		protection_select(tunnel);
		tunnel_each_leg(leg, tunnel)
			pursue(leg);
		tunnel->is_impatient &= tunnel->surveyed_in != tunnel->tunnels->topology;
		reoptimise_in_time(tunnel);
		survey_request(tunnel);
	}
	note_state(tunnel);
	events_changed(tunnel->tunnels->daemon, EVENTS_TUNNELS, (const char *[]){ tunnel->name });
	set_timer(tunnel);
}
