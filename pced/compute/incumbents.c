#include "pced/compute/incumbents.h"

#include "pced/daemon.h"
#include "pced/lsp/group/group.h"

struct census {
	incumbents_t *found;
	const struct peer *peer;
	const struct question *questions;
	size_t count;
};

/* RFC 5440 section 7.4.1; RFC 8231 section 6.4 */
uint32_t
incumbent_replaced_by(const struct peer *peer, const struct demand *request)
{
	const struct lsp *lsp;

	if (request->former.plsp_id || request->former.route.count == 0)
		return request->former.plsp_id;
	lsp = lsp_find_by_route(peer, request, request->former.route);
	return lsp ? lsp->plsp_id : 0;
}

const char *
incumbent_name(const struct peer *peer, uint32_t plsp_id)
{
	const struct lsp *lsp = lsp_find(peer, plsp_id);

	return lsp ? lsp->name : NULL;
}

bool
incumbent_credit(const struct peer *peer, struct question *question)
{
	const struct lsp *lsp = question->replaces ? lsp_find(peer, question->replaces) : NULL;
	const struct lsp_path *path = lsp ? lsp_current_path(lsp) : NULL;
	struct arena arena = { 0 };
	struct ted_numbers resources;
	bool ok;

	if (lsp || question->is_booked)
		question->credits.count = question->present.count = 0;
	question->is_booked = lsp != NULL;
	if (!path)
		return true;
	ok = lsp_path_resources(path, lsp_ledger(lsp), &arena, &resources);
	vec_each(resource, &resources)
		ok = ok && vec_push(&question->present, *resource);
	arena_free(&arena);
	vec_sort(&question->present, compare_u32);
	return ok && booking_credits(&lsp->booking, &question->credits);
}

/* `plsp_id` is 0 unless it is the asking peer's. */
static bool
is_fellow(const struct census *census, const struct demand *demand, uint32_t plsp_id)
{
	bool shares_group = false;

	for (size_t i = 0; demand->membership_count && i < census->count; i++) {
		if (plsp_id && census->questions[i].replaces == plsp_id)
			return false;
		shares_group |= demands_share_group(census->questions[i].demand, demand);
	}
	return shares_group;
}

static bool
add(incumbents_t *found, struct demand *demand, struct path_route route, struct ted_numbers links)
{
	struct incumbent *incumbent;

	if (!vec_reserve(found, found->count + 1))
		return false;
	incumbent = &found->items[found->count++];
	*incumbent = (struct incumbent){ .demand = demand_share(demand) };
	for (size_t i = 0; i < route.count; i++)
		if (!vec_push(&incumbent->hops, route.hops[i]))
			return false;
	vec_each(link, &links)
		if (!vec_push(&incumbent->links, *link))
			return false;
	return true;
}

static bool
add_if_fellow(const struct census *census, const struct lsp *lsp, const struct lsp_path *path)
{
	struct demand *demand = lsp_demand(lsp);
	struct arena arena = { 0 };
	struct path_route route;
	struct ted_numbers resources;
	bool ok = demand != NULL;

	if (ok && is_fellow(census, demand, lsp->peer == census->peer ? lsp->plsp_id : 0))
		ok = lsp_path_route(path, &arena, &route) &&
		     lsp_path_resources(path, lsp_ledger(lsp), &arena, &resources) &&
		     add(census->found, demand, route, resources);
	arena_free(&arena);
	demand_release(demand);
	return ok;
}

static bool
find_lsps(const struct census *census, const struct peer *owner)
{
	list_each(entry, &owner->lsps) {
		const struct lsp *lsp = CONTAINER_OF(entry, struct lsp, entry);
		const struct lsp_path *path = lsp_current_path(lsp);

		if (path && member_of_lsp(lsp) && !add_if_fellow(census, lsp, path))
			return false;
	}
	return true;
}

static bool
find_holds(const struct census *census, const struct peer *owner)
{
	list_each(entry, &owner->holds) {
		const struct hold *hold = CONTAINER_OF(entry, struct hold, of_peer);
		uint32_t plsp_id = owner == census->peer ? hold->demand->former.plsp_id : 0;

		if (is_fellow(census, hold->demand, plsp_id) &&
		    !add(census->found, hold->demand,
			 (struct path_route){ hold->hops, hold->hop_count },
			 (struct ted_numbers){ 0 }))
			return false;
	}
	return true;
}

bool
incumbents_find(incumbents_t *found, const struct peer *peer, const struct question *questions,
		size_t count)
{
	struct census census = { found, peer, questions, count };

	list_each(entry, &peer->daemon->peers) {
		const struct peer *owner = CONTAINER_OF(entry, struct peer, entry);

		if (!find_lsps(&census, owner) || !find_holds(&census, owner))
			return false;
	}
	return true;
}

void
incumbents_free(incumbents_t *incumbents)
{
	vec_each(incumbent, incumbents) {
		demand_release(incumbent->demand);
		vec_free(&incumbent->hops);
		vec_free(&incumbent->links);
	}
	vec_free(incumbents);
}
