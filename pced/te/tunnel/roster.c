/* The paths of a tunnel, and the leaves that say how each is used and recovered. */
#include "pced/te/tunnel/plan.h"

#define PRIMARIES "primary-paths/primary-path"
#define SECONDARIES "secondary-paths/secondary-path"
#define SECONDARY_REVERSES "secondary-reverse-paths/secondary-reverse-path"

/* What is not stated keeps its value, so that a secondary path inherits from its tunnel. */
static void
read_reversion(struct te_reader *reader, const struct yang_data *data, const char *switch_name,
	       struct reversion *reversion)
{
	struct ted_fact hold_off = te_number(reader, data, "hold-off-time"),
			restore = te_number(reader, data, "wait-to-restore"),
			revert = te_number(reader, data, "wait-to-revert");

	if (hold_off.is_stated || restore.is_stated)
		reversion->hold_off_ms = hold_off.value + restore.value * 1000;
	if (revert.is_stated)
		reversion->wait_ms = (uint32_t)revert.value * 1000;
	reversion->is_disabled = te_flag(reader, data, switch_name, reversion->is_disabled);
}

static void
read_protection(struct te_reader *reader, const struct yang_data *data, struct recovery *recovery)
{
	static const struct te_meaning types[] = {
		{ TE_TYPE("lsp-protection-unprotected"), PCEP_PROTECTION_NONE },
		{ TE_TYPE("lsp-protection-reroute"),
		  PCEP_PROTECTION_NONE }, /* as any is repaired */
		{ TE_TYPE("lsp-protection-1-for-1"), PCEP_PROTECTION_ONE_FOR_N },
		{ TE_TYPE("lsp-protection-1-for-n"), PCEP_PROTECTION_ONE_FOR_N },
		{ TE_TYPE("lsp-protection-unidir-1-plus-1"), PCEP_PROTECTION_ONE_PLUS_ONE },
		{ TE_TYPE("lsp-protection-bidir-1-plus-1"),
		  PCEP_PROTECTION_ONE_PLUS_ONE_BOTH_WAYS },
		{ 0 },
	};
	static const struct te_meaning signals[] = { { "1", 1 }, { 0 } };
	unsigned type, signal;

	if (te_choose(reader, data, "protection-type", types, &type))
		recovery->protection_type = (uint8_t)type;
	te_choose(reader, data, "aps-signal-id", signals, &signal);
	read_reversion(reader, data, "protection-reversion-disable", &recovery->protection);
}

/* Secondary paths are always computed ahead; only a presignalled one has an LSP ahead too. */
static void
read_restoration(struct te_reader *reader, const struct yang_data *data, struct recovery *recovery)
{
	static const struct te_meaning types[] = {
		{ TE_TYPE("lsp-restoration-restore-any"), RESTORE_ANY },
		{ TE_TYPE("lsp-restoration-restore-all"), RESTORE_ALL },
		{ TE_TYPE("lsp-restoration-restore-none"), RESTORE_NONE },
		{ 0 },
	};
	static const struct te_meaning schemes[] = {
		{ TE_TYPE("restoration-scheme-rerouting"), false },
		{ TE_TYPE("restoration-scheme-preconfigured"), false },
		{ TE_TYPE("restoration-scheme-precomputed"), false },
		{ TE_TYPE("restoration-scheme-presignaled"), true },
		{ 0 },
	};
	unsigned type, is_presignalled = false;

	if (te_choose(reader, data, "restoration-type", types, &type))
		recovery->restoration_type = (uint8_t)type;
	te_choose(reader, data, "restoration-scheme", schemes, &is_presignalled);
	read_reversion(reader, data, "restoration-reversion-disable", &recovery->restoration);
	if (is_presignalled && recovery->protection_type == PCEP_PROTECTION_NONE) {
		recovery->protection_type = PCEP_PROTECTION_SHARED_REROUTE;
		recovery->protection = recovery->restoration;
	}
}

static void
read_recovery(struct te_reader *reader, const struct yang_data *data, struct recovery *recovery)
{
	read_protection(reader, te_take(reader, data, "protection"), recovery);
	read_restoration(reader, te_take(reader, data, "restoration"), recovery);
}

static uint8_t
read_byte(struct te_reader *reader, const struct yang_data *data, const char *path)
{
	struct ted_fact number = te_number(reader, data, path);

	if (number.is_stated && !number.value)
		te_refuse(reader, TE_INVALID, yang_find(data, path), "it must be at least 1");
	return number.is_stated ? (uint8_t)number.value : 1;
}

static struct tunnel_path
read_path(struct te_reader *reader, const struct plan *plan, const struct yang_data *data,
	  enum path_role role, const char *implied_name)
{
	const char *name = te_text(reader, data, "name");
	struct tunnel_path path = {
		.data = data,
		.name = name ? name : implied_name,
		.role = (uint8_t)role,
		.recovery = plan->recovery,
		.preference = read_byte(reader, data, "preference"),
		.wanted_routes = read_byte(reader, data, "k-requested-paths"),
		.is_compute_only = te_take(reader, data, "compute-only") != NULL,
		.is_locked = te_take(reader, data, "lockdown") != NULL,
	};

	read_recovery(reader, data, &path.recovery);
	return path;
}

/* Only paths of the same role are overtaken, and nothing points to those yet. */
static void
add(struct te_reader *reader, struct plan *plan, struct tunnel_path path)
{
	size_t at = plan->path_count;

	if (at == PLAN_MAX_PATHS) {
		te_refuse(reader, TE_UNSUPPORTED, plan->data,
			  "a tunnel may have %d paths, with the reverse ones", PLAN_MAX_PATHS);
		return;
	}
	for (; at && plan->paths[at - 1].role == path.role &&
	       plan->paths[at - 1].preference > path.preference;
	     at--)
		plan->paths[at] = plan->paths[at - 1];
	plan->paths[at] = path;
	plan->path_count++;
}

static void
add_list(struct te_reader *reader, struct plan *plan, const char *list, enum path_role role)
{
	te_each(entry, reader, plan->data, list) {
		add(reader, plan, read_path(reader, plan, entry, role, NULL));
		te_each(candidate, reader, entry,
			"candidate-secondary-paths/candidate-secondary-path")
			continue;
	}
}

static void
add_reverse(struct te_reader *reader, struct plan *plan, struct tunnel_path *forward)
{
	bool is_primary = forward->role == ROLE_PRIMARY;
	const struct yang_data *data = te_take(reader, forward->data, "primary-reverse-path");
	struct tunnel_path path = read_path(
		reader, plan, data, is_primary ? ROLE_PRIMARY_REVERSE : ROLE_SECONDARY_REVERSE,
		forward->name);

	te_each(candidate, reader, data,
		"candidate-secondary-reverse-paths/candidate-secondary-reverse-path")
		continue;
	path.forward = forward;
	path.recovery = forward->recovery;
	path.is_compute_only |= forward->is_compute_only;
	path.is_locked |= forward->is_locked && !data;
	add(reader, plan, path);
}

static void
add_reverses(struct te_reader *reader, struct plan *plan)
{
	size_t forward_count = plan->path_count;

	for (size_t i = 0; i < forward_count && plan->paths[i].role == ROLE_PRIMARY; i++)
		add_reverse(reader, plan, &plan->paths[i]);
	add_list(reader, plan, SECONDARY_REVERSES, ROLE_SECONDARY_REVERSE);
	for (size_t i = 0; i < forward_count; i++) {
		struct path_list reverses = { .count = 0 };

		te_take(reader, plan->paths[i].data, "secondary-reverse-path");
		plan_add_reverses(plan, &plan->paths[i], &reverses);
		if (!reverses.count)
			add_reverse(reader, plan, &plan->paths[i]);
	}
}

void
plan_list_paths(struct te_reader *reader, struct plan *plan)
{
	size_t primaries = yang_count(plan->data, PRIMARIES),
	       secondaries = yang_count(plan->data, SECONDARIES),
	       reverses = yang_count(plan->data, SECONDARY_REVERSES), room;
	bool implies_secondary;

	read_recovery(reader, plan->data, &plan->recovery);
	implies_secondary = !secondaries && plan->recovery.protection_type != PCEP_PROTECTION_NONE;
	room = (MAX(primaries, 1) + secondaries + implies_secondary) * (1 + plan->is_bidirectional);
	plan->paths = calloc(MIN(room + reverses, PLAN_MAX_PATHS), sizeof(*plan->paths));
	if (!plan->paths) {
		te_no_memory(reader);
		return;
	}
	add_list(reader, plan, PRIMARIES, ROLE_PRIMARY);
	if (!primaries)
		add(reader, plan, read_path(reader, plan, NULL, ROLE_PRIMARY, "primary"));
	add_list(reader, plan, SECONDARIES, ROLE_SECONDARY);
	if (implies_secondary)
		add(reader, plan, read_path(reader, plan, NULL, ROLE_SECONDARY, "secondary"));
	if (plan->is_bidirectional)
		add_reverses(reader, plan);
	else if (reverses)
		te_refuse(reader, TE_INVALID, yang_find(plan->data, SECONDARY_REVERSES),
			  "only a bidirectional tunnel has reverse paths");
}
