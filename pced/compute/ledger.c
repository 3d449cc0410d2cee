#include "pced/compute/ledger.h"

static void
on_changed(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct ledger *ledger = argument;

	ledger->callback(ledger->argument);
}

bool
ledger_init(struct ledger *ledger, struct event_base *loop, void (*callback)(void *),
	    void *argument, struct error *error)
{
	*ledger = (struct ledger){
		.unpublished = TED_NONE,
		.overfull = TED_NONE,
		.least_room = TED_UNLIMITED,
		.changed = evtimer_new(loop, on_changed, ledger),
		.callback = callback,
		.argument = argument,
	};
	while (ledger->accounts.count < ACCOUNT_FIRST_LINK)
		if (!vec_push(&ledger->accounts, (struct account){ .resource = TED_NONE }))
			return error_no_memory(error);
	return ledger->changed || error_no_memory(error);
}

void
ledger_free(struct ledger *ledger)
{
	event_destroy(ledger->changed);
	ted_snapshot_release(ledger->snapshot);
	ted_tariff_release(ledger->tariff);
	vec_each(account, &ledger->accounts) {
		vec_free(&account->tenants);
		free(account->by_class_type);
	}
	vec_free(&ledger->accounts);
	vec_free(&ledger->bookings);
	vec_free(&ledger->free_ids);
	free(ledger->account_of);
}

uint64_t
ledger_staying(const struct ledger *ledger, uint32_t account)
{
	return ledger->accounts.items[account].load.booked -
	       ledger->accounts.items[account].leaving;
}

static uint64_t
taken_by_others(const struct account *account, uint8_t class_type)
{
	uint64_t total = account->load.booked + account->load.held, others = 0;

	if (class_type)
		return total - (account->by_class_type ? account->by_class_type[class_type] : 0);
	for (size_t i = 1; account->by_class_type && i < LEDGER_CLASS_TYPES; i++)
		others += account->by_class_type[i];
	return others;
}

/* Each class type has its own allotment, within what the link can reserve (RFC 4125 section 3). */
uint64_t
ledger_exemption(const struct ledger *ledger, uint32_t id, uint8_t class_type, uint8_t te_class)
{
	const struct account *account = &ledger->accounts.items[id];
	const struct ted_graph *graph = ledger->snapshot->graph;
	uint64_t offer, reservable;

	if ((!class_type && !account->by_class_type) || account->resource >= graph->link_count)
		return 0;
	offer = graph->offer[te_class][account->resource];
	reservable = MAX(offer, graph->gauges[account->resource].reservable);
	return MIN(taken_by_others(account, class_type), reservable - offer);
}

uint64_t
ledger_encroachment(const struct ledger *ledger, uint32_t id, uint8_t class_type, uint8_t te_class)
{
	return taken_by_others(&ledger->accounts.items[id], class_type) -
	       ledger_exemption(ledger, id, class_type, te_class);
}

uint64_t
ledger_limit(const struct ledger *ledger, uint32_t id, uint8_t class_type, uint8_t te_class)
{
	uint32_t resource = ledger->accounts.items[id].resource;

	if (resource == TED_NONE)
		return TED_UNLIMITED;
	return ledger->snapshot->graph->offer[te_class][resource] +
	       ledger_exemption(ledger, id, class_type, te_class);
}

void
ledger_review_account(struct ledger *ledger, uint32_t id)
{
	struct account *account = &ledger->accounts.items[id];
	uint64_t staying = ledger_staying(ledger, id);

	if (account->resource == TED_NONE || staying == 0)
		return;
	for (int priority = 0; priority < TED_PRIORITIES && !account->is_overfull; priority++) {
		if (staying <= ledger->snapshot->graph->offer[priority][account->resource])
			continue;
		account->is_overfull = true;
		account->next_overfull = ledger->overfull;
		ledger->overfull = id;
		event_defer(ledger->changed);
	}
}

void
ledger_review(struct ledger *ledger, const struct booking *booking)
{
	for (uint32_t i = 0; !booking->is_hold && i < booking->count; i++) {
		struct claim claim = booking_claim(booking, i);

		if (claim.bandwidth)
			ledger_review_account(ledger, claim.account);
	}
}

uint32_t
ledger_next_overfull(struct ledger *ledger)
{
	uint32_t id = ledger->overfull;

	if (id != TED_NONE) {
		ledger->accounts.items[id].is_overfull = false;
		ledger->overfull = ledger->accounts.items[id].next_overfull;
	}
	return id;
}

/* Publishing waits until a snapshot is wanted: it can fail, and releasing bandwidth must not. */
void
ledger_touch(struct ledger *ledger, uint32_t id)
{
	struct account *account = &ledger->accounts.items[id];

	if (account->is_unpublished || account->resource == TED_NONE)
		return;
	account->is_unpublished = true;
	account->next_unpublished = ledger->unpublished;
	ledger->unpublished = id;
}

struct ted_snapshot *
ledger_publish(struct ledger *ledger)
{
	while (ledger->unpublished != TED_NONE) {
		struct account *account = &ledger->accounts.items[ledger->unpublished];

		if (!ted_set_load(&ledger->snapshot, account->resource, account->load))
			return NULL;
		account->is_unpublished = false;
		ledger->unpublished = account->next_unpublished;
	}
	if (ledger->snapshot && !ted_set_tariff(&ledger->snapshot, ledger->tariff))
		return NULL;
	return ledger->snapshot;
}

static bool
is_vacant(const struct account *account)
{
	return account->resource == TED_NONE && account->tenants.count == 0;
}

/* The account of a link that has gone is used again once its last tenant has left. */
static void
open_accounts(struct ledger *ledger, uint32_t resource_count)
{
	uint32_t id = ACCOUNT_FIRST_LINK;

	for (uint32_t resource = 0; resource < resource_count; resource++) {
		if (ledger->account_of[resource])
			continue;
		while (id < ledger->accounts.count && !is_vacant(&ledger->accounts.items[id]))
			id++;
		if (id == ledger->accounts.count)
			ledger->accounts.items[ledger->accounts.count++] = (struct account){ 0 };
		ledger->accounts.items[id].resource = resource;
		ledger->account_of[resource] = id;
	}
}

static void
carry_over(struct ledger *ledger, uint32_t id, const uint32_t *matches)
{
	struct account *account = &ledger->accounts.items[id];
	uint32_t resource = account->resource == TED_NONE ? TED_NONE : matches[account->resource];

	account->is_unpublished = account->is_overfull = false;
	/* Of two pools that have become one, the second's tenants are traced anew. */
	account->resource =
		resource != TED_NONE && ledger->account_of[resource] ? TED_NONE : resource;
	if (account->resource == TED_NONE)
		return;
	ledger->account_of[resource] = id;
	if (account->load.booked || account->load.held)
		ledger_touch(ledger, id);
	ledger_review_account(ledger, id);
}

bool
ledger_adopt(struct ledger *ledger, struct ted_snapshot *snapshot, const uint32_t *matches)
{
	uint32_t count = snapshot->graph->resource_count;
	uint32_t *account_of = calloc((size_t)count + 1, sizeof(*account_of));

	if (!account_of || !vec_reserve(&ledger->accounts, ledger->accounts.count + count)) {
		free(account_of);
		return false;
	}
	free(ledger->account_of);
	ledger->account_of = account_of;
	ted_snapshot_release(ledger->snapshot);
	ledger->snapshot = ted_snapshot_share(snapshot);
	ledger->topologies++;
	ledger->unpublished = ledger->overfull = TED_NONE;
	for (uint32_t id = ACCOUNT_FIRST_LINK; id < ledger->accounts.count; id++)
		carry_over(ledger, id, matches);
	open_accounts(ledger, count);
	return true;
}
