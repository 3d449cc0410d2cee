#include "pced/networks/live.h"

#include <inttypes.h>
#include <libyang/libyang.h>
#include <stdio.h>
#include <string.h>

#include "base/units.h"
#include "pced/lsp/lsp.h"
#include "ted/import.h"

#define TE "ietf-te-topology:te"
#define GENERIC "te-bandwidth/generic"
#define PACKET "te-bandwidth/ietf-te-topology-packet:packet-bandwidth"
#define BOOKED "pced:booked"
#define STATED_STATUS "pced:stated-oper-status"

static struct yang_data *
find(struct yang_data *data, const char *path)
{
	return (struct yang_data *)yang_find(data, path);
}

static void
show_state(struct yang_builder *builder, struct yang_data *te, enum ted_state state)
{
	static const char *const names[] = {
		[TED_UP] = "up", [TED_DRAINED] = "maintenance", [TED_DOWN] = "down"
	};
	const char *stated = yang_text(te, "oper-status");

	if (ted_state_named(stated) != state)
		yang_put(builder, te, STATED_STATUS, stated ? stated : "up");
	if (ted_state_named(stated) != state || !stated)
		yang_put(builder, te, "oper-status", names[state]);
}

void
live_show_node(struct yang_builder *builder, struct yang_data *node, const struct ledger *ledger,
	       const char *network)
{
	const struct ted_graph *graph = ledger->snapshot->graph;
	uint32_t origin = ted_origin_by_id(graph, network), id = TED_NONE;

	if (origin != TED_NONE && find(node, TE))
		id = ted_origin_node(graph, origin, yang_text(node, "node-id"));
	if (id != TED_NONE)
		show_state(builder, find(node, TE), graph->nodes[id].state);
}

/* What cannot be pre-empted at each setup priority (RFC 3630 section 2.5.8). */
static void
sum_bookings(const struct ledger *ledger, uint32_t number, uint64_t booked[TED_PRIORITIES])
{
	const struct account *account = &ledger->accounts.items[number];

	for (size_t i = 0; account->load.booked && i < account->tenants.count; i++) {
		const struct lsp *lsp = lsp_at(ledger, number, i);

		if (lsp)
			booked[lsp_traits(lsp)->hold_priority] +=
				booking_claim_on(&lsp->booking, number).bandwidth;
	}
	booked[0] += account->load.held;
	for (size_t priority = 1; priority < TED_PRIORITIES; priority++)
		booked[priority] += booked[priority - 1];
}

/* In the form that the entry has. */
static void
put_bandwidth(struct yang_builder *builder, struct yang_data *entry, uint64_t bytes)
{
	char text[24];

	snprintf(text, sizeof(text), "%" PRIu64, bytes);
	if (find(entry, GENERIC) || !find(entry, PACKET))
		yang_put(builder, entry, GENERIC, text);
	if (find(entry, PACKET))
		yang_put_number(builder, entry, PACKET, MIN(bytes, UINT64_MAX / 8) * 8);
}

static struct yang_data *
entry_at(struct yang_builder *builder, struct yang_data *attributes, unsigned priority)
{
	struct yang_data *added;

	yang_each(entry, attributes, "unreserved-bandwidth")
		if (yang_find(entry, "priority")->number == priority)
			return (struct yang_data *)entry;
	added = yang_add(builder, attributes, "unreserved-bandwidth");
	yang_put_number(builder, added, "priority", priority);
	return added;
}

/* A figure that nothing is booked against stays as it was written. */
static void
show_bandwidth(struct yang_builder *builder, struct yang_data *te, const struct ledger *ledger,
	       uint32_t link)
{
	uint64_t booked[TED_PRIORITIES] = { 0 };

	sum_bookings(ledger, ledger->account_of[link], booked);
	for (unsigned priority = 0; priority < TED_PRIORITIES; priority++) {
		uint64_t offer = ledger->snapshot->graph->offer[priority][link];
		uint64_t taken = MIN(booked[priority], offer);
		struct yang_data *entry;

		if (offer == TED_UNLIMITED)
			continue;
		entry = entry_at(builder, yang_add(builder, te, "te-link-attributes"), priority);
		if (taken || !(find(entry, GENERIC) || find(entry, PACKET)))
			put_bandwidth(builder, entry, offer - taken);
		if (taken)
			yang_put_number(builder, entry, BOOKED, taken);
	}
}

void
live_show_link(struct yang_builder *builder, struct yang_data *link, const struct ledger *ledger,
	       const char *network)
{
	const struct ted_graph *graph = ledger->snapshot->graph;
	uint32_t origin = ted_origin_by_id(graph, network), id = TED_NONE;

	if (origin != TED_NONE && find(link, TE))
		id = ted_origin_link(graph, origin, yang_text(link, "link-id"));
	if (id == TED_NONE)
		return;
	show_state(builder, find(link, TE), ted_state_of(ledger->snapshot, id));
	show_bandwidth(builder, find(link, TE), ledger, id);
}

/* A figure in another notation is not the one that was read, and stands as it is. */
static void
give_back(struct yang_builder *builder, struct yang_data *entry, uint64_t booked)
{
	const struct yang_data *generic = find(entry, GENERIC), *packet = find(entry, PACKET);
	uint64_t left = packet ? packet->number / 8 : 0;

	if (generic ? number_parse(generic->text, UINT64_MAX, &left) : packet != NULL)
		put_bandwidth(builder, entry, left + MIN(booked, UINT64_MAX - left));
}

/* The two leaves stay, and are lost when the tree is packed. */
void
live_undo(struct yang_builder *builder, struct yang_data *data)
{
	for (struct yang_data *child = data->first_child; child; child = child->next) {
		if (!child->text)
			live_undo(builder, child);
		else if (!(child->schema->flags & LYS_CONFIG_R) ||
			 strcmp(child->schema->module->name, "pced") != 0)
			continue;
		else if (child->is_number)
			give_back(builder, data, child->number);
		else
			yang_put(builder, data, "oper-status", child->text);
	}
}
