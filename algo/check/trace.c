/* Reads a route hop by hop, as each router in turn would. */
#include "algo/check/walk.h"

/* Keeps the first fault.  The walk goes on where it can: those links carry the booking. */
void
walk_fault(struct walk *walk, const struct path_hop *hop, const char *cause)
{
	struct writer text = { 0 };

	if (walk->trace->is_broken)
		return;
	walk->trace->is_broken = true;
	path_hop_print(&text, hop);
	error_set(walk->why, "at %s, hop %s %s", walk->graph->nodes[walk->at].name, wr_text(&text),
		  cause);
	wr_free(&text);
}

void
walk_lose(struct walk *walk, const struct path_hop *hop, const char *cause)
{
	walk_fault(walk, hop, cause);
	walk->is_lost = true;
}

void
walk_cross_link(struct walk *walk, uint32_t link)
{
	const struct ted_arc *arc = ted_link_arc(walk->graph, link);

	walk->is_out_of_memory |= !vec_push(&walk->trace->links, link);
	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		walk->trace->cost[metric] += walk_metric(walk->graph, arc, metric);
	walk->at = arc->node;
	if (!walk->is_out_of_memory)
		walk_cross_matrices(walk, walk->trace->links.count - 1);
}

/* False if the packets do not get to an owner. */
static bool
cross_igp(struct walk *walk, const struct path_hop *hop, uint8_t algorithm,
	  struct ted_numbers owners)
{
	size_t first = walk->trace->links.count;
	enum igp_outcome outcome = igp_follow(walk, algorithm, owners);
	size_t count = walk->trace->links.count - first;

	if (outcome == IGP_UNREACHABLE) {
		walk_fault(walk, hop,
			   algorithm > TED_STRICT_SPF
				   ? "leads to a node that its algorithm cannot reach"
				   : "leads to a node that the IGP cannot reach");
		walk->is_lost = owners.count > 1;
		walk->is_split = false;
		walk->at = owners.items[0];
	}
	walk->is_out_of_memory |= outcome == IGP_NO_MEMORY;
	if (outcome != IGP_REACHED)
		return false;
	if (walk->is_uncertain)
		walk_fault(walk, hop,
			   "crosses a link of IGP metric 0, where its way is not certain");
	walk->trace->has_split |= walk->is_split;
	if (walk->is_split && walk->graph->matrix_count)
		walk_lose(walk, hop, "is an anycast SID that leads to no single node");
	if (count)
		walk->is_out_of_memory |=
			!vec_push(&walk->trace->spreads,
				  (struct path_spread){ (uint32_t)first, (uint32_t)count });
	walk_cross_matrices(walk, first);
	return true;
}

bool
walk_follow_sid(struct walk *walk, const struct path_hop *hop, const struct ted_node_sid *sid)
{
	ted_set_add(&walk->trace->algorithms, sid->algorithm);
	return cross_igp(walk, hop, sid->algorithm,
			 sid->owners.count ? sid->owners : (struct ted_numbers){ &sid->node, 1 });
}

static void
read_segment(struct walk *walk, struct path_route route, size_t index)
{
	const struct path_hop *hop = &route.hops[index];

	walk->is_forwarded_by_label = true;
	if (hop->kind == PATH_HOP_SRV6)
		walk_read_srv6(walk, hop, route.count - 1 - index, route.count);
	else
		walk_read_label(walk, hop);
	if (++walk->trace->segments == 1)
		walk->trace->first_segment_links = walk->trace->links.count;
}

static uint32_t
node_of_hop(const struct walk *walk, const struct path_hop *hop)
{
	return ted_node_by_address(walk->graph, walk->graph->nodes[walk->at].network, &hop->addr);
}

static bool
names_end(const struct walk *walk, const struct path_hop *hop, uint32_t node,
	  const struct ted_interface *interface)
{
	if (hop->kind == PATH_HOP_UNNUMBERED)
		return interface->has_number && interface->number == hop->number &&
		       (addr_equal(&hop->addr, &walk->graph->nodes[node].router_id[0]) ||
			node_of_hop(walk, hop) == node);
	return addr_equal(&hop->addr, &interface->addr[hop->addr.family == ADDR_IPV6]);
}

/* A hop may name either end of a link, or just the neighbour. */
static bool
names_link(const struct walk *walk, const struct path_hop *hop, const struct ted_link *link)
{
	const struct ted_node *far = &walk->graph->nodes[link->destination];

	return names_end(walk, hop, link->destination, &link->remote) ||
	       names_end(walk, hop, link->source, &link->local) ||
	       (hop->kind == PATH_HOP_ADDRESS && !hop->is_loose &&
		addr_equal(&hop->addr, &far->router_id[hop->addr.family == ADDR_IPV6]));
}

bool
walk_expects(const struct walk *walk, uint32_t resource)
{
	for (uint32_t i = 0; i < walk->expected.count; i++)
		if (walk->expected.items[i] == resource)
			return true;
	return false;
}

/* Among parallel links: the expected one, else the cheapest in the best state. */
static uint64_t
reluctance(const struct walk *walk, const struct ted_arc *arc)
{
	if (walk_expects(walk, arc->link))
		return 0;
	return ((uint64_t)ted_state_of(walk->snapshot, arc->link) + 1) << 32 |
	       arc->metric[TED_METRIC_TE];
}

/* The link that the hop names, or else, given a `neighbour`, a link to that. */
static uint32_t
choose_link(const struct walk *walk, const struct path_hop *hop, uint32_t neighbour)
{
	size_t position = walk->trace->links.count;
	const struct ted_arc *best = NULL;

	/* The usual case, which spares reading the node's other links. */
	if (position < walk->expected.count &&
	    walk->expected.items[position] < walk->graph->link_count) {
		const struct ted_link *link = &walk->graph->links[walk->expected.items[position]];

		if (link->source == walk->at && names_link(walk, hop, link))
			return walk->expected.items[position];
	}
	ted_each_arc(arc, walk->graph, TED_FORWARD, walk->at)
		if ((arc->node == neighbour ||
		     names_link(walk, hop, &walk->graph->links[arc->link])) &&
		    (!best || reluctance(walk, arc) < reluctance(walk, best)))
			best = arc;
	return best ? best->link : TED_NONE;
}

/* Some routers list both ends of each link. */
static bool
repeats_last_link(const struct walk *walk, const struct path_hop *hop)
{
	size_t count = walk->trace->links.count;

	return count && names_end(walk, hop, walk->at,
				  &walk->graph->links[walk->trace->links.items[count - 1]].remote);
}

/* If so, the hop asks for that very link, and a parallel one will not do. */
static bool
names_interface(const struct walk *walk, const struct path_hop *hop)
{
	struct prefix host = prefix_of_host(&hop->addr);
	size_t count;
	const struct ted_address *address = ted_addresses_in(walk->graph, &host, &count);

	return hop->kind == PATH_HOP_UNNUMBERED || address->role == TED_ADDRESS_INTERFACE;
}

static void
read_address(struct walk *walk, const struct path_hop *hop)
{
	uint32_t link = choose_link(walk, hop, TED_NONE), node;

	if (repeats_last_link(walk, hop) &&
	    (link == TED_NONE || !names_end(walk, hop, walk->graph->links[link].destination,
					    &walk->graph->links[link].remote)))
		return;
	if (link != TED_NONE) {
		walk_cross_link(walk, link);
		return;
	}
	node = node_of_hop(walk, hop);
	if (node >= TED_AMBIGUOUS) {
		walk_fault(walk, hop, "is no address of the topology");
	} else if (hop->is_loose || node == walk->at) {
		cross_igp(walk, hop, TED_SPF, (struct ted_numbers){ &node, 1 });
	} else if (!names_interface(walk, hop) &&
		   (link = choose_link(walk, hop, node)) != TED_NONE) {
		walk_cross_link(walk, link);
	} else {
		walk_fault(walk, hop, "is at the far end of none of its links");
		walk->at = node;
	}
}

static bool
start(struct path_trace *trace, size_t hops)
{
	*trace = (struct path_trace){ .links = trace->links,
				      .shares = trace->shares,
				      .spreads = trace->spreads,
				      .crossings = trace->crossings };
	trace->links.count = trace->shares.count = trace->spreads.count = trace->crossings.count =
		0;
	return vec_reserve(&trace->links, hops);
}

static void
finish(struct walk *walk, uint32_t destination)
{
	struct path_trace *trace = walk->trace;

	vec_each(link, &trace->links) {
		const struct ted_limits *limits = walk->graph->links[*link].limits;

		for (unsigned metric = TED_METRIC_DELAY; metric < TED_METRICS; metric++)
			if (ted_gauge_of(walk->graph, ted_link_arc(walk->graph, *link), metric) ==
			    TED_UNSTATED)
				trace->cost[metric] = PATH_UNKNOWN_COST;
		if (limits && limits->pool != TED_NONE)
			walk->is_out_of_memory |= !vec_push(&trace->shares, limits->pool);
	}
	if (!trace->is_broken && walk->is_split) {
		trace->is_broken = true;
		error_set(walk->why,
			  "the path ends with an anycast SID that leads to no single node");
	}
	if (!trace->is_broken && destination != TED_NONE && walk->at != destination) {
		trace->is_broken = true;
		error_set(walk->why, "the path ends at %s, not at %s",
			  walk->graph->nodes[walk->at].name, walk->graph->nodes[destination].name);
	}
}

bool
path_trace(struct path_tracer *tracer, const struct ted_snapshot *snapshot, struct path_ends ends,
	   struct path_route route, struct ted_numbers expected, struct path_trace *trace,
	   struct error *why)
{
	struct walk walk = { tracer, snapshot, snapshot->graph,  expected,
			     trace,  why,      .at = ends.source };

	if (!start(trace, route.count))
		return false;
	for (size_t i = 0; i < route.count && !walk.is_lost && !walk.is_out_of_memory; i++) {
		const struct path_hop *hop = &route.hops[i];

		if (hop->kind == PATH_HOP_LABEL || hop->kind == PATH_HOP_INDEX ||
		    hop->kind == PATH_HOP_SRV6)
			read_segment(&walk, route, i);
		else if (walk.is_split)
			walk_lose(&walk, hop,
				  "follows an anycast SID that leads to no single node");
		else if (hop->kind == PATH_HOP_OPAQUE)
			walk_fault(&walk, hop,
				   "is of a kind that cannot be placed in the topology");
		else
			read_address(&walk, hop);
	}
	finish(&walk, ends.destination);
	return !walk.is_out_of_memory;
}

bool
path_trace_links(struct path_tracer *tracer, const struct ted_snapshot *snapshot,
		 struct path_ends ends, struct ted_numbers expected, struct path_trace *trace,
		 struct error *why)
{
	struct walk walk = { tracer, snapshot, snapshot->graph,  expected,
			     trace,  why,      .at = ends.source };

	if (!start(trace, expected.count))
		return false;
	for (const uint32_t *link = expected.items; link < expected.items + expected.count; link++)
		if (*link < walk.graph->link_count && walk.graph->links[*link].source == walk.at)
			walk_cross_link(&walk, *link);
	finish(&walk, ends.destination);
	return !walk.is_out_of_memory;
}

void
path_trace_free(struct path_trace *trace)
{
	vec_free(&trace->links);
	vec_free(&trace->shares);
	vec_free(&trace->spreads);
	vec_free(&trace->crossings);
}
