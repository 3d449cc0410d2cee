/* Neighbouring hops are much alike, so each is packed as the run of bytes in which it differs. */
#include "pced/lsp/path.h"

#include <string.h>

#include "pced/lsp/extension.h"
#include "pced/lsp/group/groups.h"
#include "pced/lsp/lsp.h"

/* Writes the offset, the length and the bytes of the run, if `out` is set.  Returns their size. */
static size_t
pack_hop(const struct path_hop *before, const struct path_hop *hop, uint8_t *out)
{
	const uint8_t *old = (const uint8_t *)before, *new = (const uint8_t *)hop;
	size_t first = 0, end = sizeof(*hop);

	while (first < end && old[first] == new[first])
		first++;
	while (first < end && old[end - 1] == new[end - 1])
		end--;
	if (out) {
		out[0] = (uint8_t)first;
		out[1] = (uint8_t)(end - first);
		memcpy(out + 2, new + first, end - first);
	}
	return 2 + end - first;
}

static size_t
pack(struct path_route route, uint8_t *out)
{
	static const struct path_hop blank;
	size_t size = 0;

	for (size_t i = 0; i < route.count; i++)
		size += pack_hop(i ? &route.hops[i - 1] : &blank, &route.hops[i],
				 out ? out + size : NULL);
	return size;
}

/* Turns a hop into the next, and returns where the one after that is packed. */
static const uint8_t *
unpack_hop(const uint8_t *packed, struct path_hop *hop)
{
	memcpy((uint8_t *)hop + packed[0], packed + 2, packed[1]);
	return packed + 2 + packed[1];
}

struct lsp_path *
lsp_path_new(struct path_route route, uint64_t bandwidth)
{
	struct lsp_path *path = calloc(1, sizeof(*path) + pack(route, NULL));

	if (!path)
		return NULL;
	path->bandwidth = bandwidth;
	path->cost = PATH_UNKNOWN_COST;
	path->hop_count = (uint32_t)route.count;
	pack(route, path->packed_hops);
	for (const struct path_hop *hop = route.hops; hop && hop < route.hops + route.count; hop++)
		if (hop->is_loose ||
		    (hop->kind != PATH_HOP_ADDRESS && hop->kind != PATH_HOP_UNNUMBERED))
			path->follows_igp = true;
	return path;
}

void
lsp_path_free(struct lsp_path *path)
{
	free(path->accounts);
	free(path->fault);
	free(path);
}

bool
lsp_path_route(const struct lsp_path *path, struct arena *arena, struct path_route *route)
{
	struct path_hop *hops = arena_alloc(arena, path->hop_count, sizeof(*hops)), hop = { 0 };
	const uint8_t *packed = path->packed_hops;

	for (size_t i = 0; hops && i < path->hop_count; i++) {
		packed = unpack_hop(packed, &hop);
		hops[i] = hop;
	}
	*route = (struct path_route){ hops, path->hop_count };
	return hops != NULL;
}

bool
lsp_path_has_route(const struct lsp_path *path, struct path_route route)
{
	const uint8_t *packed = path->packed_hops;
	struct path_hop hop = { 0 };

	if (path->hop_count != route.count)
		return false;
	for (size_t i = 0; i < route.count; i++) {
		packed = unpack_hop(packed, &hop);
		if (!path_route_equal((struct path_route){ &hop, 1 },
				      (struct path_route){ &route.hops[i], 1 }))
			return false;
	}
	return true;
}

static bool
contains(const uint32_t *accounts, size_t count, uint32_t account)
{
	for (size_t i = 0; i < count; i++)
		if (accounts[i] == account)
			return true;
	return false;
}

bool
lsp_path_uses(const struct lsp_path *path, uint32_t account)
{
	return contains(path->accounts, path->account_count, account);
}

bool
lsp_path_resources(const struct lsp_path *path, const struct ledger *ledger, struct arena *arena,
		   struct ted_numbers *resources)
{
	uint32_t *items = arena_alloc(arena, path->account_count, sizeof(*items));

	*resources = (struct ted_numbers){ items, 0 };
	for (size_t i = 0; items && i < path->account_count; i++) {
		uint32_t resource = ledger->accounts.items[path->accounts[i]].resource;

		if (resource != TED_NONE)
			items[resources->count++] = resource;
	}
	return items != NULL;
}

static void
take_accounts(struct lsp_path *path, uint32_t *accounts, size_t count)
{
	free(path->accounts);
	path->accounts = accounts;
	path->account_count = (uint32_t)count;
}

bool
lsp_path_set_accounts(struct lsp_path *path, const uint32_t *accounts, size_t count)
{
	uint32_t *copy = count ? malloc(count * sizeof(*copy)) : NULL;

	if (count && !copy)
		return false;
	if (count)
		memcpy(copy, accounts, count * sizeof(*copy));
	take_accounts(path, copy, count);
	return true;
}

/* Traffic returns to the rest of a broken path with the link that broke it. */
bool
lsp_path_follow(struct lsp_path *path, const struct ledger *ledger, const struct path_trace *trace)
{
	size_t kept = trace->is_broken && path->has_own_links ? path->account_count : 0, count = 0;
	size_t room = trace->links.count + trace->shares.count + kept;
	uint32_t *accounts = malloc(MAX(room, 1) * sizeof(*accounts));

	if (!accounts)
		return false;
	vec_each(link, &trace->links)
		accounts[count++] = ledger->account_of[*link];
	vec_each(share, &trace->shares)
		accounts[count++] = ledger->account_of[*share];
	for (size_t i = 0; i < kept; i++)
		if (ledger->accounts.items[path->accounts[i]].resource != TED_NONE &&
		    !contains(accounts, count, path->accounts[i]))
			accounts[count++] = path->accounts[i];
	take_accounts(path, accounts, count);
	path->has_own_links = true;
	return true;
}

void
lsp_add_path_before(struct lsp *lsp, struct lsp_path *path, const struct lsp_path *successor)
{
	struct lsp_path **place = &lsp->paths;

	while (*place && *place != successor && (path->srp_id || !(*place)->srp_id))
		place = &(*place)->next;
	path->next = *place;
	*place = path;
}

void
lsp_add_path(struct lsp *lsp, struct lsp_path *path)
{
	lsp_add_path_before(lsp, path, NULL);
}

void
lsp_remove_path(struct lsp *lsp, struct lsp_path *path)
{
	struct lsp_path **place = &lsp->paths;

	while (*place != path)
		place = &(*place)->next;
	*place = path->next;
	lsp_path_free(path);
}

struct lsp_path *
lsp_current_path(const struct lsp *lsp)
{
	struct lsp_path *current = NULL;

	lsp_each_path(path, lsp)
		if (path->hop_count)
			current = path;
	return current;
}

struct lsp_path *
lsp_reported_path(const struct lsp *lsp, uint16_t lsp_id)
{
	lsp_each_path(path, lsp)
		if (!path->srp_id && path->lsp_id == lsp_id)
			return path;
	return NULL;
}

struct lsp_path *
lsp_sent_path(const struct lsp *lsp, uint32_t srp_id)
{
	lsp_each_path(path, lsp)
		if (srp_id && path->srp_id == srp_id)
			return path;
	return NULL;
}

bool
lsp_is_updating(const struct lsp *lsp)
{
	const struct lsp_path *path = lsp_current_path(lsp);

	return path && path->srp_id;
}

void
lsp_drop_updates(struct lsp *lsp, uint32_t last_srp_id)
{
	lsp_each_path(path, lsp) {
		uint32_t srp_id = path->srp_id;

		if (!srp_id)
			continue;
		lsp_remove_path(lsp, path);
		if (srp_id == last_srp_id)
			return;
	}
}

/* All that a path claims is leaving, unless it is the current one. */
static bool
add_claims(claims_t *all, const struct lsp_path *path, bool is_current, bool is_unsettled)
{
	claims_t own = { 0 };
	bool ok = claims_add(&own, path->accounts, path->account_count, path->bandwidth);

	if (path->follows_igp)
		ok = ok && vec_push(all, (struct claim){ .account = ACCOUNT_FOLLOWS_IGP });
	if (path->fault || is_unsettled)
		ok = ok && vec_push(all, (struct claim){ .account = ACCOUNT_UNSETTLED });
	vec_each(claim, &own) {
		claim->leaving = is_current ? 0 : claim->bandwidth;
		ok = ok && vec_push(all, *claim);
	}
	vec_free(&own);
	return ok;
}

/* Old and new paths share a link's bandwidth (RFC 3209 section 2.5), so it counts at the larger. */
static void
share_links(claims_t *claims)
{
	size_t kept = 0;

	vec_sort(claims, claim_compare);
	vec_each(claim, claims) {
		struct claim *last = kept ? &claims->items[kept - 1] : NULL;
		uint64_t staying;

		if (!last || last->account != claim->account) {
			claims->items[kept++] = *claim;
			continue;
		}
		staying = MAX(last->bandwidth - last->leaving, claim->bandwidth - claim->leaving);
		last->bandwidth = MAX(last->bandwidth, claim->bandwidth);
		last->leaving = last->bandwidth - staying;
	}
	claims->count = kept;
}

bool
lsp_rebook(struct lsp *lsp)
{
	const struct lsp_path *current = lsp_current_path(lsp);
	const struct lsp_traits *traits = lsp_traits(lsp);
	struct ledger *ledger = lsp_ledger(lsp);
	claims_t claims = { 0 };
	bool ok = true;

	lsp_each_path(path, lsp)
		ok = ok && add_claims(&claims, path, path == current, traits->looks_beyond_path);
	if (lsp->paths && lsp->paths->next)
		share_links(&claims);
	groups_discount_echo(lsp, &claims);
	ok = ok && claims_add_components(&claims, ledger, &lsp->booking) &&
	     ledger_book(ledger, &lsp->booking, &claims, traits->class_type);
	vec_free(&claims);
	if (ok)
		lsp_announce(lsp, LSP_EVENT_BOOKED);
	return ok;
}
