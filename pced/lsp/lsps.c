#include "pced/lsp/lsps.h"

#include "pced/daemon.h"
#include "pced/lsp/lsp.h"

bool
lsps_init(struct lsps *lsps, struct daemon *daemon, struct error *error)
{
	*lsps = (struct lsps){ .daemon = daemon };
	return lsps_configure(lsps, &lsp_default_settings, error);
}

void
lsps_free(struct lsps *lsps)
{
	arena_free(&lsps->settings_arena);
}

bool
lsps_configure(struct lsps *lsps, const struct lsp_settings *settings, struct error *error)
{
	struct arena arena = { 0 };
	struct head_end_rule *rules = arena_alloc(&arena, settings->head_end_count, sizeof(*rules));

	for (size_t i = 0; rules && i < settings->head_end_count; i++) {
		rules[i].peer = settings->head_ends[i].peer;
		rules[i].node = arena_strdup(&arena, settings->head_ends[i].node);
		if (!rules[i].node)
			rules = NULL;
	}
	if (!rules) {
		arena_free(&arena);
		return error_no_memory(error);
	}
	lsps->settings = *settings;
	lsps->settings.head_ends = rules;
	arena_free(&lsps->settings_arena);
	lsps->settings_arena = arena;
	return true;
}

bool
lsps_adopt_topology(struct lsps *lsps, struct ted_snapshot *snapshot, const uint32_t *matches)
{
	if (!ledger_adopt(&lsps->daemon->ledger, snapshot, matches))
		return false;
	lsps_follow_topology(lsps->daemon, matches);
	return true;
}

void
lsps_follow_ledger(struct lsps *lsps)
{
	lsps_relieve_overfull_links(&lsps->daemon->ledger);
}
