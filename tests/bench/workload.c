/* Reads a graph in REPETITA's format, and gives it seeded attributes and queries. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "ted/builder.h"
#include "tests/bench/bench.h"
#include "tests/unit/random.h"

#define GIGABIT UINT64_C(125000000)

const struct bench_filter bench_light = { "Light", 3 * GIGABIT / 2, 0x1 };
const struct bench_filter bench_heavy = { "Heavy", 8 * GIGABIT, 0x3 };

bool
bench_passes(const struct bench_filter *filter, const struct bench_link *link)
{
	return link->bandwidth >= filter->bandwidth && !(link->groups & filter->exclude_any);
}

uint32_t
bench_address(uint32_t node)
{
	return 0x0a000001 + node;
}

/* The same for both directions: up to 100 Gbit/s free, group 0 on 1.5% and group 1 on 7%. */
static void
decorate(struct bench_link *link)
{
	struct random random = { (uint64_t)MIN(link->from, link->to) << 32 |
				 MAX(link->from, link->to) };

	link->bandwidth = (uint64_t)random_in(&random, 0, 999) * GIGABIT / 10;
	link->groups = random_in(&random, 0, 999) < 15;
	link->groups |= random_percent(&random, 7) ? 2 : 0;
}

static void
read_link(char *line, uint32_t node_count, struct bench_link *link)
{
	uint32_t bandwidth,
		*fields[] = { &link->from, &link->to, &link->metric, &bandwidth, &link->delay };
	char *rest = strchrnul(line, ' ');

	for (size_t i = 0; i < COUNT_OF(fields); i++)
		*fields[i] = (uint32_t)strtoul(rest, &rest, 10);
	bench_require(link->from < node_count && link->to < node_count, "an edge names no node");
	decorate(link);
}

void
bench_load(struct bench_workload *workload, const char *name, const char *path)
{
	FILE *file = fopen(path, "r");
	struct random random = { 1 };
	char line[256];

	bench_require(file, "cannot open a graph");
	*workload = (struct bench_workload){ .name = name };
	while (fgets(line, sizeof(line), file)) {
		if (strncmp(line, "NODES ", 6) == 0)
			workload->node_count = (uint32_t)strtoul(line + 6, NULL, 10);
		else if (strncmp(line, "EDGES ", 6) == 0 && !workload->links)
			workload->links =
				bench_alloc(strtoul(line + 6, NULL, 10), sizeof(*workload->links));
		else if (workload->links && strncmp(line, "label ", 6) != 0 && line[0] != '\n')
			read_link(line, workload->node_count,
				  &workload->links[workload->link_count++]);
	}
	fclose(file);
	bench_require(workload->node_count > 1 && workload->link_count, "a graph is empty");
	workload->query_count = workload->node_count < 5000    ? 20000
				: workload->node_count < 20000 ? 4000
							       : 1000;
	workload->queries = bench_alloc(workload->query_count, sizeof(*workload->queries));
	for (uint32_t i = 0; i < workload->query_count; i++) {
		uint32_t from = random_in(&random, 0, workload->node_count - 1);

		workload->queries[i] = (struct bench_query){
			.from = from,
			.to = (from + random_in(&random, 1, workload->node_count - 1)) %
			      workload->node_count
		};
	}
}

void
bench_unload(struct bench_workload *workload)
{
	free(workload->links);
	free(workload->queries);
}

static bool
add_link(struct ted_builder *builder, const struct bench_link *link, uint32_t index,
	 struct error *error)
{
	char id[12], from[12], to[12];

	snprintf(id, sizeof(id), "%" PRIu32, index);
	snprintf(from, sizeof(from), "%" PRIu32, link->from);
	snprintf(to, sizeof(to), "%" PRIu32, link->to);
	return ted_builder_add_link(
		builder,
		&(struct ted_link_facts){
			.id = id,
			.source = from,
			.destination = to,
			.igp_metric = TED_STATED(link->metric),
			.delay = TED_STATED(link->delay),
			.reservable = TED_STATED(link->bandwidth),
			.affinity = { &link->groups, 1 },
			.sids = &(struct ted_sid){ .value = 200000 + index, .kind = TED_SID_LABEL },
			.sid_count = 1 },
		error);
}

static bool
add_node(struct ted_builder *builder, uint32_t index, struct error *error)
{
	struct addr addr = addr_from_u32(bench_address(index));
	struct ted_prefix_facts prefix = { .prefix = prefix_of_host(&addr),
					   .sid = { .value = index,
						    .kind = TED_SID_GLOBAL_INDEX } };
	char id[12];

	snprintf(id, sizeof(id), "%" PRIu32, index);
	return ted_builder_add_node(
		builder,
		&(struct ted_node_facts){
			.id = id, .te_node_id = addr, .prefixes = &prefix, .prefix_count = 1 },
		error);
}

struct ted_snapshot *
bench_snapshot(const struct bench_workload *workload)
{
	struct ted_network_facts network = {
		.id = workload->name, .srgb = { &(struct ted_label_range){ 16000, 199999 }, 1 }
	};
	struct warnings warnings = { 0 };
	struct ted_builder *builder = ted_builder_new(&warnings);
	struct ted_snapshot *snapshot;
	struct error error;
	bool ok = builder;

	for (uint32_t i = 0; ok && i < workload->node_count; i++)
		ok = add_node(builder, i, &error);
	for (uint32_t i = 0; ok && i < workload->link_count; i++)
		ok = add_link(builder, &workload->links[i], i, &error);
	bench_require(ok && ted_builder_end_network(builder, &network, &error),
		      "cannot build a graph");
	snapshot = ted_builder_finish(builder, &error);
	bench_require(snapshot && warnings.lines.count == 0, "cannot build a graph");
	return snapshot;
}

static void
write_link(FILE *file, const struct bench_link *link, uint32_t index)
{
	fprintf(file,
		"%s{\"link-id\":\"%" PRIu32 "\",\"source\":{\"source-node\":\"%" PRIu32 "\"},"
		"\"destination\":{\"dest-node\":\"%" PRIu32
		"\"},\"ietf-te-topology:te\":{\"te-link-attributes\":{"
		"\"te-default-metric\":%" PRIu32 ",\"te-delay-metric\":%" PRIu32 ","
		"\"administrative-group\":\"00:00:00:%02" PRIx32 "\","
		"\"max-resv-link-bandwidth\":{\"te-bandwidth\":{\"generic\":\"%" PRIu64 "\"}}}}}\n",
		index ? "," : "", index, link->from, link->to, link->metric, link->delay,
		link->groups, link->bandwidth);
}

void
bench_write_topology(const struct bench_workload *workload, const char *path)
{
	FILE *file = fopen(path, "w");

	bench_require(file, "cannot write a topology");
	fprintf(file,
		"{\"ietf-network:networks\":{\"network\":[{\"network-id\":\"bench\",\"node\":[\n");
	for (uint32_t i = 0; i < workload->node_count; i++) {
		struct addr addr = addr_from_u32(bench_address(i));

		fprintf(file,
			"%s{\"node-id\":\"%" PRIu32 "\",\"ietf-te-topology:te-node-id\":\"%s\"}\n",
			i ? "," : "", i, addr_text(&addr).s);
	}
	fprintf(file, "],\"ietf-network-topology:link\":[\n");
	for (uint32_t i = 0; i < workload->link_count; i++)
		write_link(file, &workload->links[i], i);
	fprintf(file, "]}]}}\n");
	bench_require(fclose(file) == 0, "cannot write a topology");
}
