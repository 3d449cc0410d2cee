/*
 * Bookings as the ledger keeps them: twelve bytes for each claim.  A booking has a seat in each of
 * its accounts, and the account has the booking's id at that position.
 */
#include "pced/compute/ledger.h"

#define VACANCY UINT32_MAX

struct seat {
	uint32_t account, position;
};

/* One for each seat, after the seats, in a booking that is uneven. */
struct amount {
	uint64_t bandwidth, leaving;
};

static struct amount *
amounts_of(const struct booking *booking)
{
	return (struct amount *)(void *)(booking->seats + booking->count);
}

struct claim
booking_claim(const struct booking *booking, uint32_t index)
{
	uint32_t account = booking->seats[index].account;

	if (booking->is_uneven)
		return (struct claim){ account, amounts_of(booking)[index].bandwidth,
				       amounts_of(booking)[index].leaving };
	return (struct claim){ account, account < ACCOUNT_FIRST_LINK ? 0 : booking->bandwidth, 0 };
}

static struct seat *
find_seat(const struct booking *booking, uint32_t account)
{
	return booking && booking->count ? bsearch(&account, booking->seats, booking->count,
						   sizeof(*booking->seats), compare_u32)
					 : NULL;
}

struct claim
booking_claim_on(const struct booking *booking, uint32_t account)
{
	const struct seat *seat = find_seat(booking, account);

	return seat ? booking_claim(booking, (uint32_t)(seat - booking->seats))
		    : (struct claim){ .account = account };
}

struct booking *
ledger_tenant(const struct ledger *ledger, uint32_t account, size_t position)
{
	uint32_t id = ledger->accounts.items[account].tenants.items[position];

	return id == VACANCY ? NULL : ledger->bookings.items[id];
}

static void
close_vacancies(struct ledger *ledger, uint32_t id)
{
	struct account *account = &ledger->accounts.items[id];
	uint32_t kept = 0;

	vec_each(tenant, &account->tenants) {
		if (*tenant == VACANCY)
			continue;
		find_seat(ledger->bookings.items[*tenant], id)->position = kept;
		account->tenants.items[kept++] = *tenant;
	}
	account->tenants.count = kept;
	account->vacancies = 0;
}

/* These lists hold every hop of every LSP, so they grow by an eighth and do not double. */
static bool
make_room_for_tenant(struct account *account)
{
	size_t capacity = account->tenants.count + account->tenants.count / 8 + 4;
	uint32_t *items;

	if (account->tenants.count < account->tenants.capacity)
		return true;
	items = reallocarray(account->tenants.items, capacity, sizeof(*items));
	if (!items)
		return false;
	account->tenants.items = items;
	account->tenants.capacity = capacity;
	return true;
}

static bool
prepare_account(struct ledger *ledger, uint32_t id, uint8_t class_type)
{
	struct account *account = &ledger->accounts.items[id];

	if (account->vacancies > account->tenants.count / 2)
		close_vacancies(ledger, id);
	if (class_type && !account->by_class_type) {
		account->by_class_type = calloc(LEDGER_CLASS_TYPES, sizeof(uint64_t));
		if (!account->by_class_type)
			return false;
		ledger->has_class_types = true;
	}
	return make_room_for_tenant(account);
}

/* Takes all the memory that booking needs, so that nothing fails half-way. */
static bool
prepare(struct ledger *ledger, struct booking *next, const claims_t *claims)
{
	size_t ids = ledger->bookings.count + 1;

	next->count = (uint32_t)claims->count;
	next->bandwidth = claims->items[claims->count - 1].bandwidth;
	vec_each(claim, claims) {
		next->is_uneven |= claim->leaving || (claim->account >= ACCOUNT_FIRST_LINK &&
						      claim->bandwidth != next->bandwidth);
		if (!prepare_account(ledger, claim->account, next->class_type))
			return false;
	}
	if (!vec_reserve(&ledger->bookings, ids) || !vec_reserve(&ledger->free_ids, ids))
		return false;
	next->seats = malloc(claims->count *
			     (sizeof(struct seat) + (next->is_uneven ? sizeof(struct amount) : 0)));
	return next->seats != NULL;
}

/* Unsigned sums wrap, so a negated claim takes back what the claim added. */
static void
post(struct ledger *ledger, const struct booking *booking, struct claim claim)
{
	struct account *account = &ledger->accounts.items[claim.account];

	if (ledger->on_posting && account->resource != TED_NONE)
		ledger->on_posting(ledger->argument, account->resource);
	if (claim.bandwidth == 0)
		return;
	*(booking->is_hold ? &account->load.held : &account->load.booked) += claim.bandwidth;
	account->leaving += claim.leaving;
	if (booking->class_type)
		account->by_class_type[booking->class_type] += claim.bandwidth;
	ledger_touch(ledger, claim.account);
}

/* A claim that has not grown keeps its seniority. */
static void
enter(struct ledger *ledger, struct booking *next, uint32_t index, struct claim claim,
      const struct booking *old)
{
	struct account *account = &ledger->accounts.items[claim.account];
	const struct seat *seat = find_seat(old, claim.account);

	if (seat &&
	    claim.bandwidth <= booking_claim(old, (uint32_t)(seat - old->seats)).bandwidth) {
		next->seats[index] = *seat;
	} else {
		next->seats[index] =
			(struct seat){ claim.account, (uint32_t)account->tenants.count };
		account->tenants.items[account->tenants.count++] = next->id;
	}
	if (next->is_uneven)
		amounts_of(next)[index] = (struct amount){ claim.bandwidth, claim.leaving };
	ledger->largest_claim = MAX(ledger->largest_claim, claim.bandwidth);
	post(ledger, next, claim);
}

/* `added` is on the link already, in the place of a claim that has yet to be taken back. */
static void
note_room(struct ledger *ledger, const struct account *account, uint64_t added)
{
	uint64_t load = account->load.booked + account->load.held - added;

	for (int priority = 0; account->resource != TED_NONE && priority < TED_PRIORITIES;
	     priority++) {
		uint64_t offer = ledger->snapshot->graph->offer[priority][account->resource];

		ledger->least_room = MIN(ledger->least_room, offer - MIN(offer, load));
	}
}

/* Returns whether bandwidth comes free. */
static bool
withdraw(struct ledger *ledger, const struct booking *old, uint32_t index,
	 const struct booking *next)
{
	struct claim claim = booking_claim(old, index);
	struct account *account = &ledger->accounts.items[claim.account];
	const struct seat *heir = find_seat(next, claim.account);
	uint64_t kept = booking_claim_on(next, claim.account).bandwidth;

	if (kept < claim.bandwidth && !old->is_hold)
		note_room(ledger, account, kept);
	post(ledger, old, (struct claim){ claim.account, -claim.bandwidth, -claim.leaving });
	if (!heir || heir->position != old->seats[index].position) {
		account->tenants.items[old->seats[index].position] = VACANCY;
		if (++account->vacancies == account->tenants.count)
			account->tenants.count = account->vacancies = 0;
	}
	return kept < claim.bandwidth;
}

static void
replace(struct ledger *ledger, struct booking *booking, const struct booking *next)
{
	bool frees_some = false;

	for (uint32_t i = 0; i < booking->count; i++)
		frees_some |= withdraw(ledger, booking, i, next);
	if (booking->is_hold)
		ledger->hold_count += (size_t)(next->count > 0) - (booking->count > 0);
	free(booking->seats);
	*booking = *next;
	if (frees_some) {
		ledger->releases++;
		ledger->departures += !booking->is_hold;
		event_defer(ledger->changed);
	}
}

void
ledger_release(struct ledger *ledger, struct booking *booking)
{
	if (booking->count == 0)
		return;
	ledger->free_ids.items[ledger->free_ids.count++] = booking->id;
	replace(ledger, booking, &(struct booking){ .is_hold = booking->is_hold });
}

bool
ledger_book(struct ledger *ledger, struct booking *booking, const claims_t *claims,
	    uint8_t class_type)
{
	struct booking next = { .ledger = ledger,
				.id = booking->id,
				.class_type = class_type,
				.is_hold = booking->is_hold };

	if (claims->count == 0) {
		ledger_release(ledger, booking);
		return true;
	}
	if (!prepare(ledger, &next, claims))
		return false;
	if (booking->count == 0)
		next.id = ledger->free_ids.count ? ledger->free_ids.items[--ledger->free_ids.count]
						 : (uint32_t)ledger->bookings.count++;
	ledger->bookings.items[next.id] = booking;
	for (uint32_t i = 0; i < next.count; i++)
		enter(ledger, &next, i, claims->items[i], booking);
	replace(ledger, booking, &next);
	ledger_review(ledger, booking);
	return true;
}
