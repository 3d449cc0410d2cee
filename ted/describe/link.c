/* Words for a link, whether paths may take it or not. */
#include "ted/describe/say.h"

static const char *const node_facts[] = { "from", "to" };
static const char *const port_facts[] = { "from port", "to port" };

static void
say_performance(struct ted_description *d, const struct ted_performance *measured)
{
	size_t scope = say_enter(d, "measured");

	say_delay(d, "delay", measured->delay);
	say_delay(d, "least delay", measured->min_delay);
	say_delay(d, "greatest delay", measured->max_delay);
	say_delay(d, "delay variation", measured->delay_variation);
	if (measured->loss.is_stated)
		say(d, "loss", "%.15g%%", (double)measured->loss.value / 1e6);
	say_bandwidth(d, "residual", measured->residual);
	say_bandwidth(d, "available", measured->available);
	say_bandwidth(d, "utilised", measured->utilised);
	say_flag(d, "anomalous", measured->is_anomalous);
	say_leave(d, scope);
}

void
say_link_detail(struct ted_description *d, const struct ted_link_detail *detail)
{
	for (uint32_t i = 0; i < detail->set_sid_count; i++)
		say_sid(d, "SID of a set", detail->set_sids[i]);
	say_srv6_sids(d, detail->end_x_sids);
	say_number(d, "ERLD", detail->erld);
	say_text(d, "name", detail->name);
	say_identity(d, "protection", detail->protection);
	say_flag(d, "abstract", detail->is_abstract);
	say_flag(d, "transitional", detail->is_transitional);
	say_numbers(d, "NSRLGs", detail->nsrlgs);
	say_capabilities(d, "capability", detail->capabilities);
	if (detail->performance)
		say_performance(d, detail->performance);
	if (detail->external) {
		say_text(d, "external network", detail->external->network);
		say_locator(d, "external end", &detail->external->at);
	}
	say_underlay(d, detail->underlay);
	say_supports(d, detail->supports);
	say_reference(d, "TE data in", detail->te_twin);
}

static void
say_resource_offers(struct ted_description *d, const char *fact, uint32_t resource)
{
	uint64_t offers[TED_PRIORITIES];

	for (int p = 0; p < TED_PRIORITIES; p++)
		offers[p] = d->snapshot->graph->offer[p][resource];
	say_offers(d, fact, offers);
}

static void
say_limits(struct ted_description *d, const struct ted_limits *limits)
{
	say_offers(d, "largest LSP", limits->max_lsp);
	if (limits->pool != TED_NONE)
		say_resource_offers(d, "shared bandwidth", limits->pool);
	for (uint32_t i = 0; i < limits->component_count; i++) {
		size_t scope = say_enter(d, "component %" PRIu32, i + 1);

		say_state(d, "state", ted_state_of(d->snapshot, limits->first_component + i));
		say_resource_offers(d, "bandwidth", limits->first_component + i);
		say_leave(d, scope);
	}
}

/* The names, which may be NULL, stand in for an end that the graph does not know. */
static void
say_ends(struct ted_description *d, const struct ted_link *link, const struct ted_idle_link *names)
{
	const uint32_t nodes[] = { link->source, link->destination };
	const uint32_t ports[] = { link->local.port, link->remote.port };

	for (size_t side = 0; side < COUNT_OF(nodes); side++) {
		const char *node_id = names ? names->nodes[side] : NULL;
		const char *port_id = names ? names->ports[side] : NULL;

		if (nodes[side] != TED_NONE) {
			const struct ted_node *node = &d->snapshot->graph->nodes[nodes[side]];

			node_id = node->id;
			port_id = ports[side] == TED_NONE ? port_id : node->ports[ports[side]].id;
		}
		say_text(d, node_facts[side], node_id);
		say_text(d, port_facts[side], port_id);
	}
}

static void
say_metrics(struct ted_description *d, const uint32_t metric[TED_ARC_METRICS])
{
	uint32_t delay = metric[TED_METRIC_DELAY], hops = metric[TED_METRIC_HOPS];

	say_number(d, "TE metric", TED_STATED(metric[TED_METRIC_TE]));
	say_number(d, "IGP metric", TED_STATED(metric[TED_METRIC_IGP]));
	say_number(d, "hops", (struct ted_fact){ hops != 1, hops });
	say_delay(d, "delay", (struct ted_fact){ delay != TED_UNSTATED, delay });
}

static void
say_attributes(struct ted_description *d, const struct ted_link *link)
{
	if (link->limits)
		say_limits(d, link->limits);
	say_affinity(d, link->affinity);
	say_numbers(d, "SRLGs", link->srlgs);
	say_layer(d, link->layer);
	say_labels(d, "labels", link->labels);
	say_msd(d, link->msd);
	for (uint32_t i = 0; i < link->sid_count; i++)
		say_sid(d, i ? "other adjacency SID" : "adjacency SID", link->sids[i]);
	say_link_detail(d, link->detail);
	say_templates(d, link->detail->templates);
	say_sources(d, link->detail->sources);
}

static void
say_idle_link(struct ted_description *d, const struct ted_idle_link *idle)
{
	static const char *const reasons[] = {
		[TED_IDLE_OPEN] = "open-ended",           [TED_IDLE_JOINED] = "joined",
		[TED_IDLE_MEMBER] = "bundle member",      [TED_IDLE_TRANSITIONAL] = "transitional",
		[TED_IDLE_SERVER_LAYER] = "server layer",
	};

	say_ends(d, &idle->link, idle);
	say_state(d, "state", idle->state);
	say_text(d, "unused", reasons[idle->reason]);
	if (idle->part_of != TED_NONE)
		say_text(d, "part of", d->snapshot->graph->links[idle->part_of].id);
	say_metrics(d, idle->metric);
	say_offers(d, "bandwidth", idle->offer);
	say_attributes(d, &idle->link);
}

void
say_link(struct ted_description *d, uint32_t index)
{
	const struct ted_graph *graph = d->snapshot->graph;

	if (index >= graph->link_count) {
		say_idle_link(d, &graph->idle_links[index - graph->link_count]);
		return;
	}
	if (graph->links[index].is_renamed)
		say_text(d, "merged id", graph->links[index].id);
	say_ends(d, &graph->links[index], NULL);
	say_state(d, "state", ted_state_of(d->snapshot, index));
	say_flag(d, "outside the IGP", ted_link_arc(graph, index)->flags & TED_ARC_NO_IGP);
	say_metrics(d, ted_link_arc(graph, index)->metric);
	say_resource_offers(d, "bandwidth", index);
	say_attributes(d, &graph->links[index]);
}
