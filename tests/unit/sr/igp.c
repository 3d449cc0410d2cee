/* Fills the routers' tables, as their IGP would. */
#include "tests/unit/sr/network.h"

/* RFC 9350 section 5.3.  Router ids rise with the node's number. */
const struct sim_definition *
sim_winner(const struct sim_network *network)
{
	const struct sim_definition *a = &network->definitions[0], *b = a + 1;

	if (a->priority != b->priority)
		return a->priority > b->priority ? a : b;
	return a->node > b->node ? a : b;
}

/* RFC 9350 section 13 */
bool
sim_is_in_flex(const struct sim_network *network, const struct sim_link *link)
{
	const struct sim_definition *definition = sim_winner(network);

	return network->nodes[link->from].runs_flex && network->nodes[link->to].runs_flex &&
	       !(link->colours & definition->exclude_any) &&
	       (!definition->include_any || link->colours & definition->include_any);
}

void
sim_relax(const struct sim_network *network, const uint32_t *weights, uint32_t *distances)
{
	for (bool has_changed = true; has_changed;) {
		has_changed = false;
		for (uint32_t i = 0; i < network->link_count; i++) {
			const struct sim_link *link = &network->links[i];

			if (distances[link->to] + weights[i] >= distances[link->from])
				continue;
			distances[link->from] = distances[link->to] + weights[i];
			has_changed = true;
		}
	}
}

static uint32_t
weight_of(const struct sim_network *network, const struct sim_link *link, uint32_t algorithm)
{
	if (link->state == SIM_DOWN || (algorithm == SIM_FLEX && !sim_is_in_flex(network, link)))
		return SIM_FAR;
	return link->metric[algorithm == SIM_FLEX ? sim_winner(network)->metric : SIM_IGP];
}

static void
route_prefix(struct sim_network *network, uint32_t number)
{
	const struct sim_prefix *prefix = &network->prefixes[number];
	uint32_t weights[SIM_LINKS] = { 0 }, distances[SIM_NODES] = { 0 };

	for (uint32_t i = 0; i < network->link_count; i++)
		weights[i] = weight_of(network, &network->links[i], prefix->algorithm);
	for (uint32_t node = 0; node < network->node_count; node++) {
		distances[node] = sim_owns(prefix, node) ? 0 : SIM_FAR;
		network->routes[node][number].count = 0;
	}
	sim_relax(network, weights, distances);
	for (uint32_t i = 0; i < network->link_count; i++) {
		const struct sim_link *link = &network->links[i];
		struct sim_route *route = &network->routes[link->from][number];

		if (distances[link->from] < SIM_FAR &&
		    distances[link->from] == distances[link->to] + weights[i])
			route->links[route->count++] = (uint8_t)i;
	}
}

void
sim_converge(struct sim_network *network)
{
	for (uint32_t number = 0; number < network->prefix_count; number++)
		route_prefix(network, number);
}
