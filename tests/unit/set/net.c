#include "tests/unit/set/net.h"

#include <criterion/criterion.h>
#include <stdio.h>

#include "ted/builder.h"

/* Holds what the facts point to. */
static struct arena scratch;

struct net_link *
net_join(struct net *net, uint32_t from, uint32_t to, uint32_t cost)
{
	uint32_t id = net->link_count;

	cr_assert_leq(id + 2, NET_LINKS);
	net->links[id] = (struct net_link){ from, to, id + 1, cost, cost, cost, .offer = 1000 };
	net->links[id + 1] = (struct net_link){ to, from, id, cost, cost, cost, .offer = 1000 };
	net->link_count += 2;
	net->node_count = MAX(net->node_count, MAX(from, to) + 1);
	return &net->links[id];
}

void
net_parse(struct net *net, const char *text)
{
	char *rest = (char *)text;

	memset(net, 0, sizeof(*net));
	while (*rest) {
		uint32_t from = strtoul(rest, &rest, 10), to = strtoul(rest + 1, &rest, 10);
		struct net_link *link =
			net_join(net, from, to, *rest == ':' ? strtoul(rest + 1, &rest, 10) : 1);

		while (*rest == 's')
			link[0].srlgs = link[1].srlgs |= UINT64_C(1)
							 << strtoul(rest + 1, &rest, 10);
		if (*rest == 'b')
			link[0].offer = link[1].offer = strtoull(rest + 1, &rest, 10);
	}
}

void
net_grid(struct net *net, uint32_t side)
{
	memset(net, 0, sizeof(*net));
	for (uint32_t node = 0; side && node < side * side; node++) {
		if (node % side + 1 < side)
			net_join(net, node, node + 1, 1);
		if (node / side + 1 < side)
			net_join(net, node, node + side, 1);
	}
}

static const char *
name_of(const char *prefix, uint32_t number)
{
	char text[16];

	snprintf(text, sizeof(text), "%s%u", prefix, number);
	return arena_strdup(&scratch, text);
}

static struct ted_numbers
srlgs_of(uint64_t bits)
{
	uint32_t *srlgs = arena_alloc(&scratch, 64, sizeof(*srlgs)), count = 0;

	for (; bits; bits &= bits - 1)
		srlgs[count++] = __builtin_ctzll(bits);
	return (struct ted_numbers){ srlgs, count };
}

static const char *
port_out(const struct net *net, uint32_t link)
{
	return net->links[link].is_pooled ? "lan" : name_of("o", link);
}

static const char *
port_in(const struct net *net, uint32_t link)
{
	return net->links[link].back == TED_NONE ? name_of("i", link)
						 : port_out(net, net->links[link].back);
}

static void
add_port(struct ted_port_facts *ports, size_t *count, const char *id)
{
	for (size_t i = 0; i < *count; i++)
		if (strcmp(ports[i].id, id) == 0)
			return;
	ports[*count] = (struct ted_port_facts){ .id = id, .te_number = TED_STATED(*count + 1) };
	++*count;
}

static bool
add_node(struct ted_builder *builder, const struct net *net, uint32_t index, struct error *error)
{
	static struct ted_port_facts ports[2 * NET_LINKS];
	struct addr addr = addr_from_u32(0x0a000001 + index);
	struct ted_prefix_facts prefix = { .prefix = prefix_of_host(&addr),
					   .sid = { .value = index + 1,
						    .kind = TED_SID_GLOBAL_INDEX } };
	struct ted_matrix_facts matrix = { .defaults = {
						   .is_allowed = TED_STATED(true),
						   .bandwidth = TED_STATED(net->transit[index]),
						   .srlgs = srlgs_of(net->transit_srlgs[index]) } };
	struct ted_turn_facts entry = { .id = 1,
					.from = port_in(net, net->entry.in),
					.to = port_out(net, net->entry.out),
					.bandwidth = TED_STATED(net->entry.bandwidth) };
	struct ted_node_facts facts = {
		.id = name_of("", index),
		.te_node_id = addr,
		.prefixes = &prefix,
		.prefix_count = 1,
		.ports = ports,
		.srgb = { &(struct ted_label_range){ 16000, 16999 }, 1 },
		.matrix = net->transit[index] ? &matrix : NULL,
	};

	if (net->entry.bandwidth && net->links[net->entry.in].to == index) {
		matrix.entries = &entry;
		matrix.entry_count = 1;
	}
	for (uint32_t i = 0; !net->has_no_ports && i < net->link_count; i++) {
		if (net->links[i].from == index)
			add_port(ports, &facts.port_count, port_out(net, i));
		if (net->links[i].to == index)
			add_port(ports, &facts.port_count, port_in(net, i));
	}
	return ted_builder_add_node(builder, &facts, error);
}

static bool
add_link(struct ted_builder *builder, const struct net *net, uint32_t index, struct error *error)
{
	const struct net_link *link = &net->links[index];
	struct ted_component_facts components[] = {
		{ .bandwidth = TED_STATED(link->components[0]) },
		{ .bandwidth = TED_STATED(link->components[1]), .sequence = 1 }
	};
	struct ted_link_facts facts = {
		.id = name_of("l", index),
		.source = name_of("", link->from),
		.source_port = net->has_no_ports ? NULL : port_out(net, index),
		.destination = name_of("", link->to),
		.destination_port = net->has_no_ports ? NULL : port_in(net, index),
		.te_metric = TED_STATED(link->te),
		.igp_metric = TED_STATED(link->igp),
		.delay = TED_STATED(link->delay),
		.reservable = TED_STATED(link->offer),
		.max_lsp = { link->max_lsp > 0, link->max_lsp },
		.is_multi_access = TED_STATED(link->is_pooled),
		.srlgs = srlgs_of(link->srlgs),
		.affinity = { &link->groups, 1 },
		.components = components,
		.component_count = link->components[0] ? 2 : 0,
		.sids = &(struct ted_sid){ .value = 900 + index,
					   .kind = TED_SID_LABEL,
					   .family = ADDR_IPV4 },
		.sid_count = 1,
	};

	return ted_builder_add_link(builder, &facts, error);
}

void
trial_load(struct trial *trial, const struct net *net)
{
	struct warnings warnings = { 0 };
	struct ted_builder *builder = ted_builder_new(&warnings);
	struct error error;
	bool ok = true;

	for (uint32_t i = 0; i < net->node_count; i++)
		ok &= add_node(builder, net, i, &error);
	for (uint32_t i = 0; i < net->link_count; i++)
		ok &= add_link(builder, net, i, &error);
	ok = ok &&
	     ted_builder_end_network(builder, &(struct ted_network_facts){ .id = "net" }, &error);
	ted_snapshot_release(trial->snapshot);
	trial->snapshot = ted_builder_finish(builder, &error);
	for (uint32_t i = 0; ok && i < net->link_count; i++)
		ok = ted_set_load(&trial->snapshot, trial_link(trial, i),
				  (struct ted_load){ .booked = net->links[i].booked,
						     .held = net->links[i].held });
	if (!ok)
		cr_assert_fail("%s", error.text);
	trial->context =
		(struct path_context){ .snapshot = trial->snapshot, .time_limit_ms = 600000 };
	warnings_free(&warnings);
	arena_free(&scratch);
}

uint32_t
trial_link(const struct trial *trial, uint32_t link)
{
	char id[16];

	snprintf(id, sizeof(id), "l%u", link);
	return ted_link_by_id(trial->snapshot->graph, 0, id);
}

uint32_t
trial_net_link(const struct trial *trial, uint32_t link)
{
	return strtoul(trial->snapshot->graph->links[link].id + 1, NULL, 10);
}

static struct ted_numbers
fixed_path(struct trial *trial, const struct net_member *member, uint32_t *resources)
{
	const struct ted_graph *graph = trial->snapshot->graph;
	uint32_t count = 0;

	for (uint32_t i = 0; i < member->fixed_count; i++) {
		uint32_t link = resources[count++] = trial_link(trial, member->fixed[i]);
		const struct ted_matrix *matrix = graph->nodes[graph->links[link].source].matrix;

		if (i > 0 && matrix)
			resources[count++] = matrix->default_turn->resource;
	}
	return (struct ted_numbers){ resources, count };
}

void
trial_ask(struct trial *trial, const struct net_set *set)
{
	for (uint32_t i = 0; i < set->member_count; i++) {
		const struct net_member *member = &set->members[i];
		struct path_request *request = memset(&trial->requests[i], 0, sizeof(*request));

		trial->masks[i] = member->exclude_any;
		request->source.addr = addr_from_u32(0x0a000001 + member->from);
		request->destination.addr = addr_from_u32(0x0a000001 + member->to);
		request->setup = member->is_sr ? PATH_SR_MPLS : PATH_RSVP_TE;
		request->is_bidirectional = member->is_bidirectional;
		request->objective = member->by_igp ? TED_METRIC_IGP : TED_METRIC_TE;
		request->bandwidth = member->bandwidth;
		request->exclude_any = (struct ted_numbers){ &trial->masks[i], 1 };
		request->bounds[TED_METRIC_DELAY].is_set = member->max_delay;
		request->bounds[TED_METRIC_DELAY].limit = member->max_delay;
		request->max_segments.is_set = member->is_sr;
		request->max_segments.limit = NET_MSD;
		trial->members[i] =
			(struct path_member){ .request = member->fixed_count ? NULL : request,
					      .fixed = fixed_path(trial, member, trial->fixed[i]) };
	}
	for (uint32_t g = 0; g < set->group_count; g++) {
		const struct net_group *group = &set->groups[g];

		trial->groups[g] = (struct path_group){ trial->memberships[g], 0, group->diversity,
							group->is_relaxed, group->least_shared };
		for (uint32_t i = 0; i < set->member_count; i++)
			if (group->members >> i & 1)
				trial->memberships[g][trial->groups[g].member_count++] =
					(struct path_membership){ i, group->firsts >> i & 1 };
	}
	trial->set = (struct path_set){ trial->members, set->member_count, trial->groups,
					set->group_count };
}

enum path_failure
trial_run(struct trial *trial, const struct net_set *set)
{
	trial_ask(trial, set);
	path_find_set(&trial->engine, &trial->context, &trial->set, &trial->result);
	return trial->result.failure;
}

uint64_t
trial_cost(const struct trial *trial)
{
	uint64_t sum = 0;

	for (size_t i = 0; i < trial->result.paths.count; i++)
		sum += trial->result.paths.items[i].score.cost;
	return sum;
}

const char *
trial_nodes(const struct trial *trial, size_t path)
{
	static char text[8 * NET_NODES];
	const struct ted_graph *graph = trial->snapshot->graph;
	const struct path_result *result = &trial->result.paths.items[path];
	int length = snprintf(text, sizeof(text), "%s", graph->nodes[result->ends.source].id);

	vec_each(link, &result->trace.links)
		length += snprintf(text + length, sizeof(text) - length, " %s",
				   graph->nodes[graph->links[*link].destination].id);
	return text;
}

void
trial_free(struct trial *trial)
{
	path_set_result_free(&trial->result);
	path_engine_free(&trial->engine);
	ted_snapshot_release(trial->snapshot);
}
