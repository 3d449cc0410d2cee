/* The future of an edit that changes the topology, and which LSPs that concerns. */
#include "pced/forecast/internal.h"
#include "pced/lsp/topology/change.h"
#include "pced/lsp/topology/overrides.h"
#include "pced/networks/networks.h"

bool
attempt_begin(struct attempt *attempt, const struct daemon *daemon, struct ted_snapshot *present)
{
	const struct feed_result *candidate = networks_candidate(daemon);
	size_t count = present->graph->resource_count;

	attempt->present = ted_snapshot_share(present);
	attempt->future = ted_snapshot_share(candidate ? candidate->snapshot : present);
	attempt->is_ready = !candidate;
	if (!candidate)
		return true;
	attempt->matches = arena_alloc(&attempt->arena, count + 1, sizeof(*attempt->matches));
	attempt->is_touched = arena_alloc(&attempt->arena, count + 1, sizeof(*attempt->is_touched));
	for (size_t i = 0; attempt->matches && i < count; i++)
		attempt->matches[i] = candidate->matches[i];
	return attempt->matches && attempt->is_touched &&
	       overrides_apply(&daemon->lsps, &attempt->future);
}

/* Whether it offers less than it did, and than is booked, at some priority. */
static bool
becomes_overfull(const struct attempt *attempt, uint32_t resource, uint64_t booked)
{
	const struct ted_graph *now = attempt->present->graph, *later = attempt->future->graph;

	for (size_t i = 0; i < TED_PRIORITIES; i++)
		if (later->offer[i][attempt->matches[resource]] <
		    MIN(booked, now->offer[i][resource]))
			return true;
	return false;
}

static bool
carry_loads(struct attempt *attempt)
{
	for (uint32_t i = 0; i < attempt->present->graph->resource_count; i++) {
		struct ted_load load = ted_load_of(attempt->present, i);

		if (!(load.booked || load.held) || attempt->matches[i] == TED_NONE)
			continue;
		if (!ted_set_load(&attempt->future, attempt->matches[i], load))
			return false;
		if (becomes_overfull(attempt, i, load.booked)) {
			attempt->is_touched[i] = true;
			attempt->tally.caveats |= 1U << CAVEAT_CROWDING;
		}
	}
	return true;
}

void
attempt_compare(struct attempt *attempt)
{
	struct change change = { 0 };

	change_compare(&change, attempt->present, attempt->future, attempt->matches);
	vec_each(resource, &change.lost)
		attempt->is_touched[*resource] = true;
	vec_each(resource, &change.altered)
		attempt->is_touched[*resource] = true;
	attempt->touches_segments = change.concerns_all_segments || change.attractive.count;
	attempt->is_ready = !change.is_out_of_memory && carry_loads(attempt);
	change_free(&change);
}

bool
attempt_touches(const struct attempt *attempt, const struct lsp *lsp)
{
	const struct lsp_path *path = attempt->matches ? lsp_current_path(lsp) : NULL;
	const struct ledger *ledger = lsp_ledger(lsp);

	for (uint32_t i = 0; path && i < path->account_count; i++) {
		uint32_t resource = ledger->accounts.items[path->accounts[i]].resource;

		if (resource != TED_NONE && attempt->is_touched[resource])
			return true;
	}
	return path && attempt->touches_segments &&
	       lsp_traits(lsp)->setup_type != PCEP_SETUP_RSVP_TE;
}
