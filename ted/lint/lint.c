/* Runs the checks, and sums up their findings by kind. */
#include <string.h>

#include "ted/lint/checks.h"

static struct lint_kind *
kind_of(struct lint *lint, const char *format)
{
	vec_each(kind, &lint->kinds)
		if (kind->format == format)
			return kind;
	lint->failed |= !vec_push(&lint->kinds, (struct lint_kind){ .format = format });
	return lint->failed ? NULL : &lint->kinds.items[lint->kinds.count - 1];
}

/* The contents of the scratch buffer, as a string. */
static const char *
keep_scratch(struct lint *lint)
{
	const char *text = wr_text(&lint->scratch);
	const char *kept = arena_copy(&lint->arena, text, lint->scratch.length + 1, 1);

	lint->failed |= !kept || lint->scratch.failed;
	return kept;
}

void
lint_warn(struct lint *lint, uint32_t origin, const char *format, ...)
{
	struct lint_kind *kind = kind_of(lint, format);
	va_list arguments;

	if (!kind || ++kind->count > LINT_SHOWN)
		return;
	wr_rewind(&lint->scratch, 0);
	if (lint->graph->file_network_count > 1)
		wr_printf(&lint->scratch, "network %s: ", lint->graph->origins[origin].id);
	va_start(arguments, format);
	wr_vprintf(&lint->scratch, format, arguments);
	va_end(arguments);
	kind->shown[kind->count - 1] = keep_scratch(lint);
}

void *
lint_alloc(struct lint *lint, size_t count, size_t size)
{
	void *memory = lint->failed ? NULL : arena_alloc(&lint->arena, count, size);

	lint->failed = !memory;
	return memory;
}

const void *
lint_owner(struct lint *lint, uint32_t scope, const char *key)
{
	struct writer *scoped = &lint->scratch;

	wr_rewind(scoped, 0);
	wr_u32(scoped, scope);
	wr_bytes(scoped, key, strlen(key));
	lint->failed |= scoped->failed;
	return lint->failed ? NULL : table_get(&lint->seen, scoped->bytes, scoped->length);
}

const void *
lint_claim(struct lint *lint, uint32_t scope, const char *key, const void *owner)
{
	const void *earlier = lint_owner(lint, scope, key);
	const char *kept = earlier || lint->failed ? NULL : keep_scratch(lint);

	if (kept && !table_put(&lint->seen, kept, lint->scratch.length, (void *)owner))
		lint->failed = true;
	return earlier;
}

static void
report(const struct lint_kind *kind, struct warnings *warnings)
{
	for (size_t i = 0; i < MIN(kind->count, LINT_SHOWN); i++) {
		if (i + 1 == LINT_SHOWN && kind->count > LINT_SHOWN)
			warnings_add(warnings, "%s (and %zu more of this kind)", kind->shown[i],
				     kind->count - LINT_SHOWN);
		else
			warnings_add(warnings, "%s", kind->shown[i]);
	}
}

static bool
run(void (*check)(struct lint *), const struct ted_graph *graph, struct warnings *warnings)
{
	struct lint lint = { .graph = graph };

	check(&lint);
	if (!lint.failed)
		vec_each(kind, &lint.kinds)
			report(kind, warnings);
	vec_free(&lint.kinds);
	table_free(&lint.seen);
	arena_free(&lint.arena);
	wr_free(&lint.scratch);
	return !lint.failed;
}

bool
ted_lint(const struct ted_graph *graph, struct warnings *warnings)
{
	static void (*const checks[])(struct lint *) = {
		lint_reverses,   lint_islands,     lint_references,  lint_topology_ids,
		lint_node_names, lint_port_ids,    lint_addresses,   lint_bandwidths,
		lint_srgbs,      lint_prefix_sids, lint_igp_metrics, lint_algorithms,
		lint_micro_sids,
	};

	for (size_t i = 0; i < COUNT_OF(checks); i++)
		if (!run(checks[i], graph, warnings))
			return false;
	return true;
}
