#include "ted/graph.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "ted/estimate.h"
#include "ted/template.h"

void
ted_graph_release(struct ted_graph *graph)
{
	if (atomic_fetch_sub(&graph->references, 1) > 1)
		return;
	for (uint32_t i = 0; i < graph->network_count; i++) {
		table_free(&graph->networks[i].nodes);
		table_free(&graph->networks[i].links);
	}
	for (uint32_t i = 0; i < graph->file_network_count; i++) {
		table_free(&graph->origins[i].renamed_nodes);
		table_free(&graph->origins[i].renamed_links);
	}
	vec_each(template, &graph->templates)
		ted_template_release(*template);
	vec_each(template, &graph->retired_templates)
		ted_template_release(*template);
	vec_free(&graph->templates);
	vec_free(&graph->retired_templates);
	ted_estimates_free(graph->estimates);
	arena_free(&graph->arena);
	free(graph);
}

bool
ted_link_is_addressed(const struct ted_graph *graph, uint32_t id)
{
	const struct ted_link *link = &graph->links[id];

	return ted_pick_address(link->remote.addr, ADDR_IPV4)->family != ADDR_NONE ||
	       ted_pick_address(graph->nodes[link->destination].router_id, ADDR_IPV4)->family !=
		       ADDR_NONE;
}

const struct ted_address *
ted_addresses_in(const struct ted_graph *graph, const struct prefix *prefix, size_t *count)
{
	size_t low = 0, high = graph->address_count;

	/* The prefix may have host bits set, so what it contains counts as equal to it. */
	while (low < high) {
		size_t middle = low + (high - low) / 2;
		const struct addr *addr = &graph->addresses[middle].addr;

		if (addr_compare(addr, &prefix->addr) < 0 &&
		    (prefix_is_host(prefix) || !prefix_contains(prefix, addr)))
			low = middle + 1;
		else
			high = middle;
	}
	while (high < graph->address_count && prefix_contains(prefix, &graph->addresses[high].addr))
		high++;
	*count = high - low;
	return &graph->addresses[low];
}

uint32_t
ted_node_by_address(const struct ted_graph *graph, uint32_t network, const struct addr *addr)
{
	struct prefix host = prefix_of_host(addr);
	const struct ted_address *best = NULL;
	size_t count;

	for (const struct ted_address *a = ted_addresses_in(graph, &host, &count); count;
	     a++, count--) {
		if (graph->nodes[a->node].network != network)
			continue;
		if (!best)
			best = a;
		else if (a->role == best->role && a->node != best->node)
			return TED_AMBIGUOUS;
	}
	return best ? best->node : TED_NONE;
}

/* What follows "ORIGIN/" in `text`, or NULL. */
static const char *
after_origin(const struct ted_origin *origin, const char *text)
{
	size_t length = strlen(origin->id);

	return strncmp(text, origin->id, length) == 0 && text[length] == '/' ? text + length + 1
									     : NULL;
}

static bool
origin_is_called(const struct ted_origin *origin, const char *text)
{
	const struct ted_network_detail *detail = origin->detail;
	char numbers[sizeof("4294967295/4294967295/")];
	size_t length;

	if (strcmp(origin->id, text) == 0)
		return true;
	if (!detail->topology_id)
		return false;
	length = (size_t)snprintf(numbers, sizeof(numbers), "%" PRIu32 "/%" PRIu32 "/",
				  detail->provider_id, detail->client_id);
	return strcmp(detail->topology_id, text) == 0 ||
	       (strncmp(text, numbers, length) == 0 &&
		strcmp(detail->topology_id, text + length) == 0);
}

bool
ted_network_is_called(const struct ted_network *network, const char *text)
{
	for (uint32_t i = 0; i < network->origin_count; i++)
		if (origin_is_called(network->origins[i], text))
			return true;
	return strcmp(network->id, text) == 0;
}

uint32_t
ted_origin_by_id(const struct ted_graph *graph, const char *id)
{
	for (uint32_t i = 0; i < graph->file_network_count; i++)
		if (strcmp(graph->origins[i].id, id) == 0)
			return i;
	return TED_NONE;
}

uint32_t
ted_origin_node(const struct ted_graph *graph, uint32_t origin, const char *id)
{
	const struct ted_origin *from = &graph->origins[origin];
	const struct ted_node *node = table_get(&from->renamed_nodes, id, strlen(id));

	if (!node)
		node = table_get(&graph->networks[from->network].nodes, id, strlen(id));
	return node && node->origin == origin ? (uint32_t)(node - graph->nodes) : TED_NONE;
}

uint32_t
ted_origin_link(const struct ted_graph *graph, uint32_t origin, const char *id)
{
	const struct ted_origin *from = &graph->origins[origin];
	const struct ted_link *link = table_get(&from->renamed_links, id, strlen(id));

	if (!link)
		link = table_get(&graph->networks[from->network].links, id, strlen(id));
	return link && link->origin == origin ? (uint32_t)(link - graph->links) : TED_NONE;
}

const char *
ted_node_given_id(const struct ted_graph *graph, uint32_t node)
{
	const struct ted_node *it = &graph->nodes[node];

	return it->is_renamed ? after_origin(&graph->origins[it->origin], it->id) : it->id;
}

const char *
ted_link_given_id(const struct ted_graph *graph, uint32_t link)
{
	const struct ted_link *it = &graph->links[link];

	return it->is_renamed ? after_origin(&graph->origins[it->origin], it->id) : it->id;
}

/* Reads `text` as ORIGIN/ID.  `find` is ted_origin_node() or ted_origin_link(). */
static uint32_t
find_qualified(const struct ted_graph *graph, const struct ted_network *network, const char *text,
	       uint32_t (*find)(const struct ted_graph *, uint32_t, const char *))
{
	uint32_t found = TED_NONE;

	for (uint32_t i = 0; found == TED_NONE && i < network->origin_count; i++) {
		const char *id = after_origin(network->origins[i], text);

		if (id)
			found = find(graph, (uint32_t)(network->origins[i] - graph->origins), id);
	}
	return found;
}

uint32_t
ted_node_by_text(const struct ted_graph *graph, uint32_t network, const char *text)
{
	const struct ted_network *within = &graph->networks[network];
	const struct ted_node *node = table_get(&within->nodes, text, strlen(text));
	uint32_t found = node ? (uint32_t)(node - graph->nodes)
			      : find_qualified(graph, within, text, ted_origin_node);
	struct addr addr;

	if (found != TED_NONE)
		return found;
	if (addr_parse(text, &addr))
		return ted_node_by_address(graph, network, &addr);
	for (uint32_t i = 0; i < graph->node_count; i++) {
		node = &graph->nodes[i];
		if (node->network == network &&
		    (strcasecmp(node->name, text) == 0 ||
		     strcasecmp(ted_node_given_id(graph, i), text) == 0))
			found = found == TED_NONE ? i : TED_AMBIGUOUS;
	}
	return found;
}

uint32_t
ted_link_by_id(const struct ted_graph *graph, uint32_t network, const char *id)
{
	const struct ted_network *within = &graph->networks[network];
	const struct ted_link *link = table_get(&within->links, id, strlen(id));

	return link ? (uint32_t)(link - graph->links)
		    : find_qualified(graph, within, id, ted_origin_link);
}

bool
ted_share_node(const struct ted_graph *graph, const struct addr *a, const struct addr *b)
{
	for (uint32_t network = 0; graph && network < graph->network_count; network++) {
		uint32_t node = ted_node_by_address(graph, network, a);

		if (node < TED_AMBIGUOUS && node == ted_node_by_address(graph, network, b))
			return true;
	}
	return addr_equal(a, b);
}
