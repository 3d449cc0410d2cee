#include "pced/lsp/topology/overrides.h"

#include <string.h>

#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/lsp/topology/change.h"

static uint32_t
find_link(const struct ted_graph *graph, const struct link_override *override)
{
	uint32_t origin = ted_origin_by_id(graph, override->origin);

	return origin == TED_NONE ? TED_NONE : ted_origin_link(graph, origin, override->link);
}

bool
overrides_apply(const struct lsps *lsps, struct ted_snapshot **snapshot)
{
	vec_each(override, &lsps->overrides->links) {
		uint32_t link = find_link((*snapshot)->graph, override);

		if (link != TED_NONE && override->state > ted_state_of(*snapshot, link) &&
		    !ted_set_state(snapshot, link, override->state))
			return false;
	}
	return true;
}

void
overrides_note_import(struct lsps *lsps, struct ted_snapshot *snapshot)
{
	ted_snapshot_release(lsps->overrides->imported);
	lsps->overrides->imported = ted_snapshot_share(snapshot);
}

static bool
put_in_force(struct lsps *lsps, const struct link_override *override, enum ted_state state)
{
	struct ledger *ledger = &lsps->daemon->ledger;
	uint32_t link = ledger->snapshot ? find_link(ledger->snapshot->graph, override) : TED_NONE;
	struct change change = { 0 };
	bool ok;

	if (link == TED_NONE)
		return true;
	state = MAX(state, ted_state_of(lsps->overrides->imported, link));
	change_add_state(&change, link, ted_state_of(ledger->snapshot, link), link, state);
	change_name_accounts(&change, ledger);
	ok = !change.is_out_of_memory && ted_set_state(&ledger->snapshot, link, state);
	if (ok) {
		ledger->topologies++;
		change_follow(lsps, &change);
		queue_follow_topology(&lsps->daemon->queue);
	}
	change_free(&change);
	return ok;
}

/* A new one is TED_UP.  NULL without memory. */
static struct link_override *
find_or_add(struct overrides *overrides, const char *origin, const char *link)
{
	struct link_override new;

	vec_each(override, &overrides->links)
		if (strcmp(override->link, link) == 0 && strcmp(override->origin, origin) == 0)
			return override;
	new = (struct link_override){ strdup(origin), strdup(link), TED_UP };
	if (new.origin &&new.link && vec_push(&overrides->links, new))
		return &overrides->links.items[overrides->links.count - 1];
	free(new.origin);
	free(new.link);
	return NULL;
}

static void
drop(struct overrides *overrides, struct link_override *override)
{
	free(override->origin);
	free(override->link);
	*override = overrides->links.items[--overrides->links.count];
}

bool
lsps_override_link(struct lsps *lsps, const char *origin, const char *link, enum ted_state state)
{
	static const char *const words[] = {
		[TED_UP] = "back in use", [TED_DRAINED] = "drained", [TED_DOWN] = "down"
	};
	struct link_override *override = find_or_add(lsps->overrides, origin, link);
	bool ok = override && put_in_force(lsps, override, state);

	if (ok) {
		override->state = state;
		events_changed(lsps->daemon, EVENTS_LINKS, (const char *[]){ origin, link });
		events_changed(lsps->daemon, EVENTS_NETWORKS, NULL);
		log_info("link %s of %s is %s, by an operator's word", link, origin, words[state]);
	}
	if (override && override->state == TED_UP)
		drop(lsps->overrides, override);
	return ok;
}

bool
overrides_init(struct lsps *lsps)
{
	lsps->overrides = calloc(1, sizeof(*lsps->overrides));
	return lsps->overrides != NULL;
}

void
overrides_free(struct lsps *lsps)
{
	struct overrides *overrides = lsps->overrides;

	if (!overrides)
		return;
	vec_each(override, &overrides->links) {
		free(override->origin);
		free(override->link);
	}
	vec_free(&overrides->links);
	ted_snapshot_release(overrides->imported);
	free(overrides);
}
