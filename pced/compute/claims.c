/* Between paths and the ledger: the claims that a path makes, and the credits that a search gets.
 */
#include "pced/compute/ledger.h"

int
claim_compare(const void *a, const void *b)
{
	return COMPARE(((const struct claim *)a)->account, ((const struct claim *)b)->account);
}

static void
add_up(claims_t *claims)
{
	size_t kept = 0;

	vec_sort(claims, claim_compare);
	vec_each(claim, claims) {
		if (kept && claims->items[kept - 1].account == claim->account)
			claims->items[kept - 1].bandwidth += claim->bandwidth;
		else
			claims->items[kept++] = *claim;
	}
	claims->count = kept;
}

bool
claims_add(claims_t *claims, const uint32_t *accounts, size_t count, uint64_t bandwidth)
{
	if (!vec_reserve(claims, claims->count + count))
		return false;
	for (size_t i = 0; i < count; i++)
		claims->items[claims->count++] = (struct claim){ accounts[i], bandwidth, 0 };
	add_up(claims);
	return true;
}

bool
claims_add_resources(claims_t *claims, const struct ledger *ledger, const uint32_t *resources,
		     size_t count, uint64_t bandwidth)
{
	for (size_t i = 0; i < count; i++)
		if (!vec_push(claims,
			      (struct claim){ ledger->account_of[resources[i]], bandwidth, 0 }))
			return false;
	add_up(claims);
	return true;
}

/* The fullest that has room, which keeps the others free for large LSPs; else the emptiest. */
static uint32_t
choose_component(const struct ledger *ledger, const struct ted_limits *limits, uint64_t bandwidth,
		 const struct booking *earlier)
{
	uint32_t best = ledger->account_of[limits->first_component];
	uint64_t best_room = 0;

	for (uint32_t i = 0; i < limits->component_count; i++) {
		uint32_t id = ledger->account_of[limits->first_component + i];
		struct ted_load load = ledger->accounts.items[id].load;
		uint64_t own = booking_claim_on(earlier, id).bandwidth,
			 offer = ledger_limit(ledger, id, 0, 0);
		uint64_t room = offer - MIN(offer, load.booked + load.held - own);

		if (own && room >= bandwidth)
			return id;
		if (best_room >= bandwidth ? room >= bandwidth && room < best_room
					   : room > best_room) {
			best = id;
			best_room = room;
		}
	}
	return best;
}

static const struct ted_limits *
limits_of(const struct ledger *ledger, uint32_t account)
{
	uint32_t resource = ledger->accounts.items[account].resource;

	return resource != TED_NONE && resource < ledger->snapshot->graph->link_count
		       ? ledger->snapshot->graph->links[resource].limits
		       : NULL;
}

/*
 * Routers do not say which component they chose, so this is a model that keeps new LSPs out.  It
 * is no ground for moving one that is there, and such a claim therefore counts as leaving.
 */
bool
claims_add_components(claims_t *claims, const struct ledger *ledger, const struct booking *earlier)
{
	size_t count = claims->count;

	for (size_t i = 0; i < count; i++) {
		struct claim claim = claims->items[i];
		const struct ted_limits *limits = limits_of(ledger, claim.account);

		if (!limits || limits->component_count == 0 || claim.bandwidth == 0)
			continue;
		claim.account = choose_component(ledger, limits, claim.bandwidth, earlier);
		claim.leaving = claim.bandwidth;
		if (!vec_push(claims, claim))
			return false;
	}
	if (claims->count > count)
		vec_sort(claims, claim_compare);
	return true;
}

static int
compare_credits(const void *a, const void *b)
{
	return COMPARE(((const struct path_credit *)a)->resource,
		       ((const struct path_credit *)b)->resource);
}

void
credits_merge(credits_t *credits)
{
	size_t kept = 0;

	vec_sort(credits, compare_credits);
	vec_each(credit, credits) {
		if (kept && credits->items[kept - 1].resource == credit->resource)
			credits->items[kept - 1].bandwidth += credit->bandwidth;
		else
			credits->items[kept++] = *credit;
	}
	credits->count = kept;
}

bool
credits_add_booking(credits_t *credits, const struct booking *booking)
{
	for (uint32_t i = 0; i < booking->count; i++) {
		struct claim claim = booking_claim(booking, i);
		uint32_t resource = booking->ledger->accounts.items[claim.account].resource;

		if (claim.bandwidth && resource != TED_NONE &&
		    !vec_push(credits, (struct path_credit){ resource, claim.bandwidth }))
			return false;
	}
	credits_merge(credits);
	return true;
}

bool
booking_credits(const struct booking *booking, credits_t *credits)
{
	credits->count = 0;
	return credits_add_booking(credits, booking);
}

bool
credits_add_other_classes(credits_t *credits, const struct ledger *ledger, uint8_t class_type,
			  uint8_t te_class)
{
	const struct ted_graph *graph = ledger->snapshot->graph;

	if (!class_type && !ledger->has_class_types)
		return true;
	for (uint32_t link = 0; link < graph->link_count; link++) {
		uint64_t extra =
			ledger_exemption(ledger, ledger->account_of[link], class_type, te_class);

		if (extra && !vec_push(credits, (struct path_credit){ link, extra }))
			return false;
	}
	credits_merge(credits);
	return true;
}
