/* Reads an MPLS label as the router that has the packet would (RFC 8660). */
#include "ted/labels.h"
#include "algo/check/walk.h"

static uint32_t
label_at(const struct walk *walk, const struct path_hop *hop, uint32_t node)
{
	struct ted_sid index = { hop->number, TED_SID_GLOBAL_INDEX, 0, false };

	return hop->kind == PATH_HOP_INDEX ? ted_sid_label(&walk->graph->nodes[node], index)
					   : hop->number;
}

static const struct ted_node_sid *
prefix_sid_at(const struct walk *walk, const struct path_hop *hop, uint32_t node)
{
	const struct ted_node *reader = &walk->graph->nodes[node];

	return ted_node_sid_by_label(&walk->graph->networks[reader->network], reader,
				     label_at(walk, hop, node));
}

/* Behind an anycast SID, each of the owners reads the label in its own SRGB. */
static bool
is_read_alike(const struct walk *walk, const struct path_hop *hop, const struct ted_node_sid *sid)
{
	vec_each(stand, &walk->tracer->stands)
		if (!sid || prefix_sid_at(walk, hop, stand->node) != sid)
			return false;
	return true;
}

static void
check_router(struct walk *walk, const struct path_hop *hop, const struct ted_node_sid *sid,
	     uint32_t node, bool forwards)
{
	if (ted_sid_label(&walk->graph->nodes[node], sid->sid) == TED_NONE)
		walk_fault(walk, hop, "passes a router whose SRGB does not hold it");
	if (forwards && !ted_takes_part(walk->graph, node, sid->algorithm))
		walk_fault(walk, hop, "passes a router that takes no part in its algorithm");
}

static void
follow_prefix_sid(struct walk *walk, const struct path_hop *hop, const struct ted_node_sid *sid)
{
	const struct path_trace *trace = walk->trace;
	size_t first = trace->links.count;

	walk->trace->has_protected_sid = true;
	if (!walk_follow_sid(walk, hop, sid) ||
	    (sid->algorithm != TED_STRICT_SPF && sid->sid.value < walk->graph->smallest_srgb))
		return;
	for (size_t i = first; i < trace->links.count; i++)
		check_router(walk, hop, sid, walk->graph->links[trace->links.items[i]].source,
			     true);
	vec_each(stand, &walk->tracer->stands)
		check_router(walk, hop, sid, stand->node, false);
}

static bool
cross_adjacency(struct walk *walk, uint32_t label)
{
	ted_each_arc(arc, walk->graph, TED_FORWARD, walk->at) {
		const struct ted_link *link = &walk->graph->links[arc->link];

		for (uint32_t i = 0; i < link->sid_count; i++) {
			if (ted_sid_label(&walk->graph->nodes[walk->at], link->sids[i]) != label)
				continue;
			walk->trace->has_protected_sid |= link->sids[i].is_protected;
			walk->trace->has_unprotected_sid |= !link->sids[i].is_protected;
			walk_cross_link(walk, arc->link);
			return true;
		}
	}
	return false;
}

void
walk_read_label(struct walk *walk, const struct path_hop *hop)
{
	const struct ted_node_sid *sid = prefix_sid_at(walk, hop, walk->at);

	if (walk->is_split && !is_read_alike(walk, hop, sid))
		walk_lose(walk, hop,
			  "is not one prefix SID to all owners of the anycast SID before it");
	else if (sid)
		follow_prefix_sid(walk, hop, sid);
	else if (!cross_adjacency(walk, label_at(walk, hop, walk->at)))
		walk_lose(walk, hop, "is no SID of the topology");
}
