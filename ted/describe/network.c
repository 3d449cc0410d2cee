/* Words for a network as its source gave it. */
#include <stdio.h>

#include "ted/describe/say.h"

static void
say_anycast_sid(struct ted_description *d, const struct ted_node_sid *sid)
{
	char algorithm[sizeof(" algorithm 255")] = "";
	size_t scope;

	if (sid->algorithm != TED_SPF)
		snprintf(algorithm, sizeof(algorithm), " algorithm %u", sid->algorithm);
	scope = say_enter(d, "anycast %s/%u%s", addr_text(&sid->addr).s, sid->prefix_length,
			  algorithm);
	say_sid(d, "SID", sid->sid);
	for (uint32_t i = 0; i < sid->owners.count; i++)
		say_text(d, "node", d->snapshot->graph->nodes[sid->owners.items[i]].id);
	say_leave(d, scope);
}

/* Names belong to no one network, so each tells of them. */
static void
say_names(struct ted_description *d, const char *noun, const char *fact, struct ted_name_list names)
{
	for (const struct ted_name *name = names.items; names.count; name++, names.count--) {
		size_t scope = say_enter(d, "%s %s", noun, name->name);

		say_number(d, fact, TED_STATED(name->value));
		say_number(d, "cost", name->cost);
		say_leave(d, scope);
	}
}

void
say_network(struct ted_description *d, uint32_t index)
{
	const struct ted_origin *origin = &d->snapshot->graph->origins[index];
	const struct ted_network *network = &d->snapshot->graph->networks[origin->network];
	const struct ted_network_detail *detail = origin->detail;

	say_text(d, "name", detail->name);
	if (detail->topology_id || detail->provider_id || detail->client_id)
		say(d, "topology identifier", "%" PRIu32 "/%" PRIu32 "/%s", detail->provider_id,
		    detail->client_id, detail->topology_id ? detail->topology_id : "");
	for (uint32_t i = 0; i < network->origin_count; i++)
		if (network->origins[i] != origin)
			say_text(d, "merged with", network->origins[i]->id);
	say_number(d, "preference", detail->preference);
	say_identity(d, "optimised for", detail->criterion);
	say_location(d, detail->location);
	say_supports(d, detail->supports);
	say_text(d, "TE data in", detail->te_network);
	say_winning_definitions(d, index);
	say_names(d, "admin group", "bit", d->snapshot->graph->globals.admin_groups);
	say_names(d, "SRLG", "value", d->snapshot->graph->globals.srlgs);
	for (uint32_t i = 0; i < network->anycast_sid_count; i++)
		if (network->anycast_sids[i]->origin == index)
			say_anycast_sid(d, network->anycast_sids[i]);
}
