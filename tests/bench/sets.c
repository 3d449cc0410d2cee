/*
 * How long sets and splits take on a large graph, and how many meet the deadline.
 *
 *   sets FILE.graph|SIDE [CASES [LIMIT_MS [KIND]]]
 *
 * The graph is in REPETITA's format, or is a square grid of equal links.  It gets seeded SRLGs.
 */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "algo/set/set.h"
#include "ted/builder.h"
#include "tests/unit/random.h"

#define MAX_MEMBERS 3
#define LINK PATH_LINK_DIVERSE
#define NODE PATH_NODE_DIVERSE
#define SRLG PATH_SRLG_DIVERSE

struct edge {
	uint32_t from, to, metric, kilobits, delay;
};

struct sketch {
	uint32_t node_count;
	VEC(struct edge) edges;
	uint32_t *degrees;
};

enum trait {
	HUBS = 1 << 0,    /* the ends are joined by enough link-diverse paths */
	BOUNDED = 1 << 1, /* by 1.5 times the least delay, plus 1 ms */
	APART = 1 << 2,   /* each member has its own ends, next to those of the first */
	RELAXED = 1 << 3,
	FIRST = 1 << 4,    /* the first member comes shortest first */
	SEGMENTS = 1 << 5, /* SR-MPLS, with at most 10 labels */
	SPLIT = 1 << 6,    /* twice what the widest path carries, on up to `count` paths */
};

static const struct kind {
	const char *name;
	uint32_t count;
	unsigned diversity, traits;
} kinds[] = {
	{ "link pair", 2, LINK, 0 },
	{ "node pair", 2, NODE, 0 },
	{ "SRLG pair", 2, LINK | SRLG, 0 },
	{ "node pair, bounded", 2, NODE, BOUNDED },
	{ "SRLG pair, bounded", 2, LINK | SRLG, BOUNDED },
	{ "node pair, other ends", 2, NODE, APART },
	{ "link pair, shortest first", 2, LINK, FIRST },
	{ "SRLG pair, relaxed", 2, NODE | SRLG, RELAXED },
	{ "node pair, SR", 2, NODE, SEGMENTS },
	{ "node triple", 3, NODE, HUBS },
	{ "SRLG triple", 3, LINK | SRLG, HUBS },
	{ "link triple, bounded", 3, LINK, HUBS | BOUNDED },
	{ "link triple, relaxed", 3, LINK, RELAXED },
	{ "split", 3, 0, SPLIT | HUBS },
	{ "split, bounded", 3, 0, SPLIT | HUBS | BOUNDED },
};

static void
require(bool condition, const char *what)
{
	if (condition)
		return;
	fprintf(stderr, "sets: %s\n", what);
	exit(2);
}

static void
add_edge(struct sketch *sketch, struct edge edge)
{
	require(vec_push(&sketch->edges, edge), "out of memory");
	sketch->node_count = MAX(sketch->node_count, MAX(edge.from, edge.to) + 1);
}

static void
read_edges(struct sketch *sketch, const char *path)
{
	FILE *file = fopen(path, "r");
	bool is_in_edges = false;
	char line[256];

	require(file, "cannot open the graph");
	while (fgets(line, sizeof(line), file)) {
		struct edge edge;
		uint32_t *fields[] = { &edge.from, &edge.to, &edge.metric, &edge.kilobits,
				       &edge.delay };
		char *rest = strchrnul(line, ' ');

		for (size_t i = 0; i < COUNT_OF(fields); i++)
			*fields[i] = (uint32_t)strtoul(rest, &rest, 10);
		if (is_in_edges && edge.from != edge.to)
			add_edge(sketch, edge);
		is_in_edges |= strncmp(line, "EDGES ", 6) == 0;
	}
	fclose(file);
}

static void
lay_grid(struct sketch *sketch, uint32_t side)
{
	for (uint32_t node = 0; node < side * side; node++) {
		const uint32_t next[] = { (node + 1) % side ? node + 1 : UINT32_MAX, node + side };

		for (size_t i = 0; i < COUNT_OF(next); i++) {
			if (next[i] >= side * side)
				continue;
			add_edge(sketch, (struct edge){ node, next[i], 10, 10000000, 100 });
			add_edge(sketch, (struct edge){ next[i], node, 10, 10000000, 100 });
		}
	}
}

/*
 * At each end a link lies in that site's duct: 30% of the links of a hub, and 15% of the others.  A
 * fifth of the links between hubs are also in one of the wide groups, of which there is one for
 * every 100 nodes.
 */
static uint32_t
draw_srlgs(const struct sketch *sketch, const struct edge *edge, uint32_t srlgs[3])
{
	const uint32_t ends[] = { MIN(edge->from, edge->to), MAX(edge->from, edge->to) };
	struct random random = { (uint64_t)ends[0] << 32 | ends[1] };
	uint32_t count = 0;

	for (size_t i = 0; i < COUNT_OF(ends); i++)
		if (random_percent(&random, sketch->degrees[ends[i]] > 2 ? 30 : 15))
			srlgs[count++] = ends[i];
	if (sketch->degrees[ends[0]] > 2 && sketch->degrees[ends[1]] > 2 &&
	    random_percent(&random, 20))
		srlgs[count++] =
			sketch->node_count + random_in(&random, 0, sketch->node_count / 100);
	return count;
}

static struct addr
address_of(uint32_t node)
{
	return addr_from_u32(0x0a000001 + node);
}

static bool
add_link(struct ted_builder *builder, const struct sketch *sketch, uint32_t index,
	 struct error *error)
{
	const struct edge *edge = &sketch->edges.items[index];
	char id[12], from[12], to[12];
	uint32_t srlgs[3];
	struct ted_link_facts facts = {
		.id = id,
		.source = from,
		.destination = to,
		.igp_metric = TED_STATED(edge->metric),
		.delay = TED_STATED(edge->delay),
		.reservable = TED_STATED((uint64_t)edge->kilobits * 125),
		.srlgs = { srlgs, draw_srlgs(sketch, edge, srlgs) },
		.sids = &(struct ted_sid){ .value = 200000 + index, .kind = TED_SID_LABEL },
		.sid_count = 1,
	};

	snprintf(id, sizeof(id), "%" PRIu32, index);
	snprintf(from, sizeof(from), "%" PRIu32, edge->from);
	snprintf(to, sizeof(to), "%" PRIu32, edge->to);
	return ted_builder_add_link(builder, &facts, error);
}

static bool
add_node(struct ted_builder *builder, uint32_t index, struct error *error)
{
	struct addr addr = address_of(index);
	struct ted_prefix_facts prefix = { .prefix = prefix_of_host(&addr),
					   .sid = { .value = index,
						    .kind = TED_SID_GLOBAL_INDEX } };
	char id[12];
	struct ted_node_facts facts = {
		.id = id, .te_node_id = addr, .prefixes = &prefix, .prefix_count = 1
	};

	snprintf(id, sizeof(id), "%" PRIu32, index);
	return ted_builder_add_node(builder, &facts, error);
}

static struct ted_snapshot *
build(struct sketch *sketch)
{
	struct ted_network_facts network = {
		.id = "survey", .srgb = { &(struct ted_label_range){ 16000, 199999 }, 1 }
	};
	struct warnings warnings = { 0 };
	struct ted_builder *builder = ted_builder_new(&warnings);
	struct ted_snapshot *snapshot;
	struct error error;

	require(sketch->node_count > 1, "the graph is empty");
	sketch->degrees = calloc(sketch->node_count, sizeof(*sketch->degrees));
	require(builder && sketch->degrees, "out of memory");
	vec_each(edge, &sketch->edges)
		sketch->degrees[edge->from]++;
	for (uint32_t i = 0; i < sketch->node_count; i++)
		require(add_node(builder, i, &error), error.text);
	for (uint32_t i = 0; i < sketch->edges.count; i++)
		require(add_link(builder, sketch, i, &error), error.text);
	require(ted_builder_end_network(builder, &network, &error), error.text);
	snapshot = ted_builder_finish(builder, &error);
	require(snapshot, error.text);
	warnings_free(&warnings);
	return snapshot;
}

struct survey {
	struct sketch sketch;
	struct path_engine engine;
	struct path_context context;
	struct path_result alone;
	struct path_set_result result;
	struct random random;
};

static bool
are_well_joined(struct survey *survey, struct path_ends ends, uint32_t count)
{
	struct path_request request = { .source.addr = address_of(ends.source),
					.destination.addr = address_of(ends.destination) };
	struct path_member members[MAX_MEMBERS] = { { .request = &request },
						    { .request = &request },
						    { .request = &request } };
	struct path_membership memberships[MAX_MEMBERS] = { { .member = 0 },
							    { .member = 1 },
							    { .member = 2 } };
	struct path_group group = { memberships, count, .diversity = LINK };

	if (survey->sketch.degrees[ends.source] < count ||
	    survey->sketch.degrees[ends.destination] < count)
		return false;
	path_find_set(&survey->engine, &survey->context,
		      &(struct path_set){ members, count, &group, 1 }, &survey->result);
	return !survey->result.failure;
}

static struct path_ends
draw_ends(struct survey *survey, const struct kind *kind)
{
	uint32_t count = survey->sketch.node_count;
	struct path_ends ends;

	for (unsigned tries = 0; tries < 10000; tries++) {
		ends.source = random_in(&survey->random, 0, count - 1);
		ends.destination = (ends.source + random_in(&survey->random, 1, count - 1)) % count;
		if (!(kind->traits & HUBS) || are_well_joined(survey, ends, kind->count))
			break;
	}
	return ends;
}

static uint32_t
neighbour_of(const struct survey *survey, uint32_t node)
{
	vec_each(edge, &survey->sketch.edges)
		if (edge->from == node)
			return edge->to;
	return node;
}

static struct path_request
make_request(struct survey *survey, const struct kind *kind, uint32_t from, uint32_t to)
{
	struct path_request request = { .source.addr = address_of(from),
					.destination.addr = address_of(to) };
	struct path_request fastest = request, widest;

	fastest.objective = TED_METRIC_DELAY;
	path_find(&survey->engine, &survey->context, &fastest, &survey->alone);
	if (kind->traits & BOUNDED)
		request.bounds[TED_METRIC_DELAY] =
			(struct path_bound){ true, survey->alone.score.cost * 3 / 2 + 1000 };
	widest = request;
	widest.bottleneck = PATH_MOST_RESIDUAL;
	if (kind->traits & SPLIT) {
		path_find(&survey->engine, &survey->context, &widest, &survey->alone);
		request.bandwidth = (QUERY_AMPLE - survey->alone.score.strain) * 2;
	}
	request.setup = kind->traits & SEGMENTS ? PATH_SR_MPLS : PATH_RSVP_TE;
	request.max_segments = (struct path_bound){ kind->traits & SEGMENTS, 10 };
	return request;
}

static double
cpu_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static double
run_case(struct survey *survey, const struct kind *kind)
{
	struct path_ends ends = draw_ends(survey, kind);
	uint32_t from = ends.source, to = ends.destination;
	struct path_request request = make_request(survey, kind, from, to), other = request;
	struct path_member members[MAX_MEMBERS] = { { .request = &request },
						    { .request = &other },
						    { .request = &other } };
	struct path_membership memberships[MAX_MEMBERS] = { { 0, kind->traits & FIRST },
							    { 1, false },
							    { 2, false } };
	struct path_group group = { memberships, kind->count, kind->diversity,
				    kind->traits & RELAXED, 0 };
	double start;

	if (kind->traits & APART)
		other = make_request(survey, kind, neighbour_of(survey, from),
				     neighbour_of(survey, to));
	start = cpu_ms();
	if (kind->traits & SPLIT)
		path_find_split(&survey->engine, &survey->context, &request,
				(struct path_split){ kind->count, 0 }, &survey->result);
	else
		path_find_set(&survey->engine, &survey->context,
			      &(struct path_set){ members, kind->count, &group, 1 },
			      &survey->result);
	return cpu_ms() - start;
}

static int
compare_times(const void *a, const void *b)
{
	return COMPARE(*(const double *)a, *(const double *)b);
}

static void
run_kind(struct survey *survey, const struct kind *kind, size_t cases)
{
	double *times = calloc(cases, sizeof(*times));
	unsigned best = 0, none = 0, unproven = 0, unknown = 0;

	require(times, "out of memory");
	survey->random = (struct random){ 1 };
	for (size_t i = 0; i < cases; i++) {
		enum path_failure failure;

		times[i] = run_case(survey, kind);
		failure = survey->result.failure;
		*(failure == PATH_PCE_UNAVAILABLE ? &unknown
		  : failure                       ? &none
		  : survey->result.is_unproven    ? &unproven
						  : &best) += 1;
	}
	qsort(times, cases, sizeof(*times), compare_times);
	printf("| %s | %u | %u | %u | %u | %.2f | %.1f | %.0f |\n", kind->name, best, none,
	       unproven, unknown, times[cases / 2], times[cases * 9 / 10], times[cases - 1]);
	fflush(stdout);
	free(times);
}

int
main(int argc, char **argv)
{
	static struct survey survey;
	size_t cases = argc > 2 ? strtoul(argv[2], NULL, 10) : 100;
	struct ted_snapshot *snapshot;

	require(argc > 1 && cases, "usage: sets FILE.graph|SIDE [CASES [LIMIT_MS [KIND]]]");
	if (argv[1][strspn(argv[1], "0123456789")])
		read_edges(&survey.sketch, argv[1]);
	else
		lay_grid(&survey.sketch, (uint32_t)strtoul(argv[1], NULL, 10));
	survey.context.snapshot = snapshot = build(&survey.sketch);
	survey.context.time_limit_ms = argc > 3 ? (uint32_t)strtoul(argv[3], NULL, 10) : 1000;
	puts("| Request | Best | None | Unproven | Unknown | Median, ms | 90% | Worst |\n"
	     "|---|--:|--:|--:|--:|--:|--:|--:|");
	for (size_t i = 0; i < COUNT_OF(kinds); i++)
		if (argc <= 4 || strstr(kinds[i].name, argv[4]))
			run_kind(&survey, &kinds[i], cases);
	path_set_result_free(&survey.result);
	path_result_free(&survey.alone);
	path_engine_free(&survey.engine);
	ted_snapshot_release(snapshot);
	vec_free(&survey.sketch.edges);
	free(survey.sketch.degrees);
	return 0;
}
