#include "pced/api/resources/places.h"

static const struct ted_graph *
graph_of(const struct daemon *daemon)
{
	static const struct ted_graph none;

	return daemon->ledger.snapshot ? daemon->ledger.snapshot->graph : &none;
}

bool
node_is_called(const struct daemon *daemon, uint32_t node, const char *text)
{
	const struct ted_graph *graph = graph_of(daemon);

	return node < graph->node_count &&
	       ted_node_by_text(graph, graph->nodes[node].network, text) == node;
}

bool
node_check(const struct daemon *daemon, const char *text, struct error *error)
{
	const struct ted_graph *graph = graph_of(daemon);
	bool is_ambiguous = false;

	for (uint32_t network = 0; network < graph->network_count; network++) {
		uint32_t node = ted_node_by_text(graph, network, text);

		if (node < TED_AMBIGUOUS)
			return true;
		is_ambiguous |= node == TED_AMBIGUOUS;
	}
	return error_set(error,
			 is_ambiguous ? "more than one node is called %s; give its id"
				      : "no node has the id, name or address %s",
			 text);
}

static bool
has_address(const struct ted_interface *interface, const struct addr *addr)
{
	return addr_equal(&interface->addr[0], addr) || addr_equal(&interface->addr[1], addr);
}

static bool
add_called(const struct ted_graph *graph, uint32_t network, const char *const *names,
	   link_ids_t *links)
{
	uint32_t link = ted_link_by_id(graph, network, names[0]), node;
	struct addr addr;
	bool ok = true;

	if (link != TED_NONE)
		return vec_push(links, link);
	node = addr_parse(names[0], &addr) ? ted_node_by_address(graph, network, &addr) : TED_NONE;
	if (node >= TED_AMBIGUOUS)
		return true;
	ted_each_arc(arc, graph, TED_FORWARD, node)
		if (has_address(&graph->links[arc->link].local, &addr))
			ok = ok && vec_push(links, arc->link);
	ted_each_arc(arc, graph, TED_BACKWARD, node)
		if (has_address(&graph->links[arc->link].remote, &addr))
			ok = ok && vec_push(links, arc->link);
	return ok;
}

static bool
add_between(const struct ted_graph *graph, uint32_t network, const char *const *names,
	    link_ids_t *links)
{
	uint32_t node = ted_node_by_text(graph, network, names[0]),
		 other = ted_node_by_text(graph, network, names[1]);
	bool ok = true;

	for (unsigned way = TED_FORWARD; way <= TED_BACKWARD && node < TED_AMBIGUOUS; way++)
		ted_each_arc(arc, graph, way, node)
			if (arc->node == other)
				ok = ok && vec_push(links, arc->link);
	return ok;
}

static bool
search(const struct ted_graph *graph, const char *wanted, const char *const *names,
       bool (*add)(const struct ted_graph *, uint32_t, const char *const *, link_ids_t *),
       link_ids_t *links, struct error *error)
{
	const char *holder = NULL;

	for (uint32_t i = 0; i < graph->network_count; i++) {
		const struct ted_network *network = &graph->networks[i];
		size_t before = links->count;

		if (wanted && !ted_network_is_called(network, wanted))
			continue;
		if (!add(graph, i, names, links))
			return error_no_memory(error);
		if (links->count > before && holder)
			return error_set(error, "both %s and %s have such a link; name the network",
					 holder, network->id);
		if (links->count > before)
			holder = network->id;
	}
	return true;
}

bool
links_called(const struct daemon *daemon, const char *network, const char *text, link_ids_t *links,
	     struct error *error)
{
	return search(graph_of(daemon), network, &text, add_called, links, error) &&
	       (links->count ||
		error_set(error,
			  "no link%s%s has the id or interface address %s; see pcectl link list",
			  network ? " of " : "", network ? network : "", text));
}

bool
links_between(const struct daemon *daemon, const char *network, const char *const nodes[2],
	      link_ids_t *links, struct error *error)
{
	return node_check(daemon, nodes[0], error) && node_check(daemon, nodes[1], error) &&
	       search(graph_of(daemon), network, nodes, add_between, links, error) &&
	       (links->count ||
		error_set(error, "no link%s%s joins %s and %s; see pcectl link list",
			  network ? " of " : "", network ? network : "", nodes[0], nodes[1]));
}
