/*
 * Protection switching and its external commands (RFC 4427 section 4.13).  The router switches by
 * itself when the working LSP fails.  PCEP has no way to tell it which LSP to use, so pced keeps
 * traffic off an LSP by withdrawing it, and never withdraws one unless the other is up.
 */
#include <string.h>

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/te/tunnel/tunnel.h"

void
tunnel_set_orders(struct tunnel *tunnel, enum protection_command command, unsigned flags)
{
	if (command == tunnel->command && flags == tunnel->flags)
		return;
	tunnel->command = (uint8_t)command;
	tunnel->flags = (uint8_t)flags;
	tunnel_each_leg(leg, tunnel)
		leg->is_outdated = true;
}

static unsigned
with_flag(unsigned flags, enum tunnel_flag flag, bool is_set)
{
	return is_set ? flags | flag : flags & ~(unsigned)flag;
}

static bool
is_locked_out(const struct tunnel *tunnel)
{
	return tunnel->command == COMMAND_LOCKOUT || tunnel->flags & TUNNEL_IS_LOCKED_OUT;
}

static bool
is_known(const struct leg *leg)
{
	return leg_lsp(leg) && !lsp_is_stale(leg_lsp(leg));
}

/* These two judge the working or the protecting LSP together with its way back. */
static bool
side_is_sound(const struct tunnel *tunnel, enum leg_kind side)
{
	const struct leg *reverse = &tunnel->legs[side | LEG_REVERSE];

	return leg_is_sound(&tunnel->legs[side]) && (!reverse->path || leg_is_sound(reverse));
}

static bool
side_has_failed(const struct tunnel *tunnel, enum leg_kind side)
{
	const struct leg *forward = &tunnel->legs[side], *reverse = forward + LEG_REVERSE;

	return (is_known(forward) && !leg_is_sound(forward)) ||
	       (is_known(reverse) && !leg_is_sound(reverse));
}

/* Its route is broken, and will not be repaired for now. */
static bool
is_beyond_repair(const struct leg *leg)
{
	const struct lsp_path *route = leg_route(leg);

	return is_known(leg) && route && route->fault && !leg_lsp(leg)->tracing &&
	       !leg->is_outdated &&
	       (leg_lsp(leg)->is_stuck || (leg->intent->is_held && !leg->is_released));
}

/* An LSP that is merely down may stay, unless its router must be kept from going back to it. */
static bool
must_go(const struct leg *leg, const struct reversion *reversion)
{
	return is_beyond_repair(leg) ||
	       (is_known(leg) && leg->has_been_up && leg_lsp(leg)->operational == PCEP_LSP_DOWN &&
		(reversion->wait_ms || reversion->is_disabled));
}

static bool
must_switch(struct tunnel *tunnel, const struct reversion *reversion)
{
	struct leg *forward = &tunnel->legs[LEG_WORKING], *reverse = forward + LEG_REVERSE;

	if (!must_go(forward, reversion) && !must_go(reverse, reversion)) {
		tunnel->failed_since = 0;
		return false;
	}
	if (!tunnel->failed_since)
		tunnel->failed_since = clock_ms();
	if (!side_is_sound(tunnel, LEG_PROTECTING) ||
	    !tunnel_has_waited(tunnel, tunnel->failed_since, reversion->hold_off_ms))
		return false;
	for (struct leg *leg = forward; leg <= reverse; leg += LEG_REVERSE)
		if (leg->path)
			leg_leave(leg, is_beyond_repair(leg));
	tunnel->failed_since = 0;
	return true;
}

static bool
may_revert(struct tunnel *tunnel, const struct reversion *reversion)
{
	for (size_t kind = LEG_WORKING; kind < LEGS; kind += LEG_REVERSE) {
		const struct tunnel_path *path = tunnel->legs[kind].path;

		if (path &&
		    (!path_is_usable(tunnel, path) ||
		     !tunnel_has_waited(tunnel, path->finding.usable_since, reversion->wait_ms)))
			return false;
	}
	return !reversion->is_disabled;
}

void
protection_select(struct tunnel *tunnel)
{
	const struct tunnel_path *standby = tunnel->legs[LEG_PROTECTING].path;
	bool is_lost = side_has_failed(tunnel, LEG_PROTECTING) || is_locked_out(tunnel);
	bool is_switched = tunnel->flags & TUNNEL_IS_SWITCHED,
	     is_spared = tunnel->flags & TUNNEL_SPARES_WORKING;
	enum protection_command command = tunnel->command;

	if (!standby) {
		tunnel_set_orders(tunnel, COMMAND_NONE, tunnel->flags & TUNNEL_IS_HAND_PICKED);
		return;
	}
	if (tunnel->flags & TUNNEL_IS_FROZEN)
		return;
	if (is_lost && command == COMMAND_MANUAL_SWITCH)
		command = COMMAND_NONE;
	is_switched =
		!is_lost && (is_switched ? !may_revert(tunnel, &standby->recovery.protection)
					 : must_switch(tunnel, &standby->recovery.protection));
	is_spared = !is_lost && (is_switched || command != COMMAND_NONE) &&
		    (is_spared || side_is_sound(tunnel, LEG_PROTECTING));
	if (is_spared != !!(tunnel->flags & TUNNEL_SPARES_WORKING))
		log_info("tunnel %s switches to its %s LSP", tunnel->name,
			 is_spared ? "protecting" : "working");
	tunnel_set_orders(tunnel, command,
			  with_flag(with_flag(tunnel->flags, TUNNEL_IS_SWITCHED, is_switched),
				    TUNNEL_SPARES_WORKING, is_spared));
}

/* A protecting LSP that is locked out lasts until there is a working one to take the traffic. */
bool
protection_wants(const struct leg *leg)
{
	const struct tunnel *tunnel = leg->tunnel;

	if (!(leg_kind(leg) & LEG_PROTECTING))
		return !(tunnel->flags & TUNNEL_SPARES_WORKING);
	return !is_locked_out(tunnel) || (leg->intent && !side_is_sound(tunnel, LEG_WORKING));
}

static const char *
state_after_failure(const struct tunnel *tunnel)
{
	const struct tunnel_path *working = tunnel->legs[LEG_WORKING].path;

	if (!working || !working->finding.routes || path_is_shunned(tunnel, working))
		return TE_TYPE("signal-fail");
	return tunnel->legs[LEG_PROTECTING].path->recovery.protection.is_disabled
		       ? TE_TYPE("do-not-revert")
		       : TE_TYPE("wait-to-restore");
}

const char *
protection_state(const struct tunnel *tunnel)
{
	if (tunnel->command == COMMAND_LOCKOUT)
		return TE_TYPE("lockout-of-protection");
	if (side_has_failed(tunnel, LEG_PROTECTING))
		return TE_TYPE("signal-fail-of-protection");
	if (tunnel->command == COMMAND_FORCED_SWITCH)
		return TE_TYPE("forced-switch");
	if (side_has_failed(tunnel, LEG_WORKING))
		return TE_TYPE("signal-fail");
	if (tunnel->command == COMMAND_MANUAL_SWITCH)
		return TE_TYPE("manual-switch");
	return tunnel->flags & TUNNEL_IS_SWITCHED ? state_after_failure(tunnel) : TE_TYPE("normal");
}

static bool
check_switch(const struct tunnel *tunnel, enum protection_command command, struct error *error)
{
	if (is_locked_out(tunnel))
		return error_set(error, "its protection is locked out; clear that first");
	if (tunnel->command > command)
		return error_set(error, "a forced switch is in effect; clear that first");
	return side_is_sound(tunnel, LEG_PROTECTING) ||
	       error_set(error, "its protecting LSP is not up on a sound path");
}

static bool
order(struct tunnel *tunnel, enum protection_command command, unsigned flags)
{
	tunnel_set_orders(tunnel, command, flags);
	return true;
}

static bool
is(const char *command, const char *name)
{
	return strcmp(command + strlen(TE_TYPE("")), name) == 0;
}

bool
protection_obey(struct tunnel *tunnel, const char *command, struct error *error)
{
	unsigned flags = tunnel->flags;

	if (!tunnel->legs[LEG_PROTECTING].path || !tunnel_is_enabled(tunnel))
		return error_set(error, "it has no protecting LSP");
	if (is(command, "action-freeze") || is(command, "clear-freeze"))
		return order(tunnel, tunnel->command,
			     with_flag(flags, TUNNEL_IS_FROZEN, is(command, "action-freeze")));
	if (flags & TUNNEL_IS_FROZEN)
		return error_set(error, "it is frozen; use clear-freeze first");
	if (is(command, "action-lockout-of-normal") || is(command, "clear-lockout-of-normal"))
		return order(tunnel, tunnel->command,
			     with_flag(flags, TUNNEL_IS_LOCKED_OUT,
				       is(command, "action-lockout-of-normal")));
	if (is(command, "action-lockout-of-protection"))
		return order(tunnel, COMMAND_LOCKOUT, flags);
	if (is(command, "clear"))
		return order(tunnel, COMMAND_NONE, with_flag(flags, TUNNEL_IS_SWITCHED, false));
	if (is(command, "action-forced-switch"))
		return check_switch(tunnel, COMMAND_FORCED_SWITCH, error) &&
		       order(tunnel, COMMAND_FORCED_SWITCH, flags);
	if (is(command, "action-manual-switch"))
		return check_switch(tunnel, COMMAND_MANUAL_SWITCH, error) &&
		       order(tunnel, COMMAND_MANUAL_SWITCH, flags);
	if (is(command, "action-exercise"))
		return check_switch(tunnel, COMMAND_MANUAL_SWITCH, error);
	return error_set(error, "%s is not supported", command);
}
