#include "pced/lsp/lsps.h"

#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/lsp/binding.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/lsp/report/sync.h"
#include "pced/lsp/topology/change.h"
#include "pced/lsp/topology/overrides.h"

bool
lsps_init(struct lsps *lsps, struct daemon *daemon, struct error *error)
{
	*lsps = (struct lsps){ .daemon = daemon };
	list_init(&lsps->extensions);
	list_init(&lsps->attractions);
	list_init(&lsps->records);
	auto_bandwidth_init(lsps);
	bindings_init(lsps);
	if (!groups_init(lsps) || !schedule_init(lsps) || !reoptimiser_init(lsps) ||
	    !intents_init(lsps) || !overrides_init(lsps) || !sync_desk_init(lsps) ||
	    !overload_init(&lsps->overload, daemon))
		return error_no_memory(error);
	return lsps_configure(lsps, &lsp_default_settings, error);
}

void
lsps_free(struct lsps *lsps)
{
	if (!lsps->daemon)
		return;
	attractions_cancel(lsps);
	groups_free(lsps);
	overload_free(&lsps->overload);
	sync_desk_free(lsps);
	overrides_free(lsps);
	intents_free(lsps);
	reoptimiser_free(lsps);
	schedule_free(lsps);
	arena_free(&lsps->scratch);
	arena_free(&lsps->settings_arena);
}

static struct head_end_rule *
copy_rules(const struct lsp_settings *settings, struct arena *arena)
{
	struct head_end_rule *rules = arena_alloc(arena, settings->head_end_count, sizeof(*rules));

	for (size_t i = 0; rules && i < settings->head_end_count; i++) {
		rules[i].peer = settings->head_ends[i].peer;
		rules[i].node = arena_strdup(arena, settings->head_ends[i].node);
		if (!rules[i].node)
			return NULL;
	}
	return rules;
}

bool
lsps_configure(struct lsps *lsps, const struct lsp_settings *settings, struct error *error)
{
	bool has_new_period = settings->reoptimise_every_ms != lsps->settings.reoptimise_every_ms;
	struct arena arena = { 0 };
	struct head_end_rule *rules = copy_rules(settings, &arena);

	if (!rules) {
		arena_free(&arena);
		return error_no_memory(error);
	}
	lsps->settings = *settings;
	lsps->settings.head_ends = rules;
	arena_free(&lsps->settings_arena);
	lsps->settings_arena = arena;
	if (has_new_period)
		reoptimiser_restart_period(lsps);
	intents_review_soon(lsps);
	schedule_offer_bandwidth(lsps);
	return true;
}

void
lsps_follow_ledger(struct lsps *lsps)
{
	struct ledger *ledger = &lsps->daemon->ledger;

	lsps_relieve_overfull_links(ledger);
	if (lsps->releases_seen != ledger->releases) {
		schedule_offer_bandwidth(lsps);
		network_announce(lsps, NETWORK_EVENT_BANDWIDTH);
	}
	if (ledger->least_room < ledger->largest_claim)
		reoptimiser_note_bandwidth(lsps, ledger->least_room + 1);
	lsps->releases_seen = ledger->releases;
	ledger->least_room = TED_UNLIMITED;
}
