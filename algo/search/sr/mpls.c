/* Which label stands for a segment (RFC 8660). */
#include "algo/search/sr/sr.h"
#include "ted/labels.h"

/* First the destination's address family, then the protection that was asked for. */
int
mpls_merit(const struct query *query, struct ted_sid sid)
{
	const struct path_request *request = query->request;
	uint8_t family = request->destination.addr.family == ADDR_IPV6 ? ADDR_IPV6 : ADDR_IPV4;

	return 2 * (sid.family == family) + (sid.is_protected == request->prefers_protection);
}

/* Every router on the way swaps the label, and needs the index in its SRGB. */
bool
mpls_is_forwarded(const struct ted_node_sid *sid, const struct fan_node *way)
{
	return (sid->sid.kind == TED_SID_LABEL || sid->sid.value < way->index_limit) &&
	       (sid->algorithm != TED_STRICT_SPF || way->is_strict);
}

const struct ted_node_sid *
mpls_node_sid(const struct query *query, uint32_t node, const struct fan_node *way)
{
	const struct ted_node *owner = &query->graph->nodes[node];
	const struct ted_node_sid *best = NULL;

	for (uint32_t i = 0; i < owner->sid_count; i++) {
		const struct ted_node_sid *sid = &owner->sids[i];

		if (sr_admits_algorithm(query->request, sid->algorithm) &&
		    mpls_is_forwarded(sid, way) &&
		    (!best || mpls_merit(query, sid->sid) > mpls_merit(query, best->sid)))
			best = sid;
	}
	return best;
}

const struct ted_sid *
mpls_adjacency_sid(const struct query *query, uint32_t link)
{
	const struct ted_link *facts = &query->graph->links[link];
	const struct ted_sid *best = NULL;

	for (uint32_t i = 0; i < facts->sid_count; i++) {
		const struct ted_sid *sid = &facts->sids[i];

		if (sr_admits_protection(query->request, sid->is_protected) &&
		    (!best || mpls_merit(query, *sid) > mpls_merit(query, *best)))
			best = sid;
	}
	return best;
}

uint32_t
mpls_label(const struct ted_graph *graph, uint32_t reader, const struct ted_node_sid *sid)
{
	const struct ted_node *router = &graph->nodes[reader];
	const struct ted_network *network = &graph->networks[router->network];
	uint32_t label = ted_sid_label(router, sid->sid);
	const struct ted_node_sid *read;

	if (label == TED_NONE || !network->has_absolute_sids)
		return label;
	/* The label can be another's absolute SID at this router. */
	read = ted_node_sid_by_label(network, router, label);
	return read && read->algorithm == sid->algorithm && addr_equal(&read->addr, &sid->addr)
		       ? label
		       : TED_NONE;
}

bool
mpls_offer_node_sid(const struct stem *stem, const struct landing *landing)
{
	struct path_step step = { .link = TED_NONE,
				  .sid = mpls_node_sid(stem->query, landing->node, &landing->at) };
	struct partial next;

	if (!step.sid)
		return true;
	step.label = mpls_label(stem->query->graph, stem->from.node, step.sid);
	next = sr_extend(stem, landing, step);
	return step.label == TED_NONE || sr_offer(stem, &next, landing->cost);
}

bool
mpls_offer_adjacencies(const struct stem *stem, const struct landing *root)
{
	const struct ted_graph *graph = stem->query->graph;

	ted_each_arc(arc, graph, TED_FORWARD, root->node) {
		struct path_step step = { .link = arc->link };
		const struct ted_sid *sid;
		struct landing beyond;
		struct partial next;

		if (!landing_cross(stem, root, arc, &beyond))
			continue;
		sid = mpls_adjacency_sid(stem->query, arc->link);
		if (!sid)
			continue;
		step.label = ted_sid_label(&graph->nodes[root->node], *sid);
		next = sr_extend(stem, &beyond, step);
		if (!sr_offer(stem, &next, beyond.cost))
			return false;
	}
	return true;
}
