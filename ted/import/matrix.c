/* Connectivity within a node: between its ports, and to its tunnel termination points. */
#include <string.h>

#include "ted/import/importer.h"

#define PROPERTIES "path-properties/"
#define AFFINITIES PROPERTIES "path-affinities-values/path-affinities-value"
#define SRLG_LISTS PROPERTIES "path-srlgs-lists/path-srlgs-list"

static const char *const metric_types[TED_METRICS] = {
	[TED_METRIC_TE] = TE_TYPE("path-metric-te"),
	[TED_METRIC_IGP] = TE_TYPE("path-metric-igp"),
	[TED_METRIC_HOPS] = TE_TYPE("path-metric-hop"),
	[TED_METRIC_DELAY] = TE_TYPE("path-metric-delay-average"),
	[TED_METRIC_JITTER] = "ietf-te-packet-types:path-metric-delay-variation",
	[TED_METRIC_LOSS] = "ietf-te-packet-types:path-metric-loss",
	[TED_METRIC_MIN_DELAY] = TE_TYPE("path-metric-delay-minimum"),
};

/* What is known of the way through the node, else the bound that it was asked to keep. */
static struct ted_fact
read_metric(const struct yang_data *entry, enum ted_metric metric)
{
	struct ted_fact value = { 0 };

	yang_each(known, entry, PROPERTIES "path-metric")
		if (yang_is(known, "metric-type", metric_types[metric]))
			value = import_number(known, "accumulative-value");
	if (!value.is_stated && metric == TED_METRIC_DELAY)
		value = import_number(entry, TOPO_ONE_WAY "/one-way-delay");
	if (value.is_stated)
		return value;
	yang_each(bound, entry, "path-constraints/path-metric-bounds/path-metric-bound")
		if (yang_is(bound, "metric-type", metric_types[metric]))
			value = import_number(bound, "upper-bound");
	/* A bound of 0 is none. */
	value.is_stated = value.value != 0;
	return value;
}

/* What the way excludes, it does not have. */
static bool
is_exclusion(const struct yang_data *list)
{
	const char *usage = yang_text(list, "usage");

	return usage && strstr(usage, "-exclude-");
}

static void
read_affinity(struct importer *importer, const struct yang_data *entry,
	      struct ted_numbers *affinity)
{
	yang_each(list, entry, AFFINITIES) {
		struct ted_numbers more = { 0 };
		uint32_t count, *words;

		if (!is_exclusion(list))
			import_bits(importer, yang_text(list, "value"), &more);
		count = MAX(more.count, affinity->count);
		words = more.items ? import_new(importer, importer->scratch, (size_t)count + 1,
						sizeof(*words))
				   : NULL;
		if (!words)
			continue;
		for (uint32_t i = 0; i < more.count; i++)
			words[i] = more.items[i];
		for (uint32_t i = 0; i < affinity->count; i++)
			words[i] |= affinity->items[i];
		*affinity = (struct ted_numbers){ words, count };
	}
}

static void
read_srlgs(struct importer *importer, const struct yang_data *entry, struct ted_numbers *srlgs)
{
	size_t count = 0;
	uint32_t *values;

	yang_each(list, entry, SRLG_LISTS)
		count += is_exclusion(list) ? 0 : yang_count(list, "values");
	values = import_new(importer, importer->scratch, count, sizeof(*values));
	if (!values)
		return;
	srlgs->items = values;
	yang_each(list, entry, SRLG_LISTS)
		yang_each(leaf, is_exclusion(list) ? NULL : list, "values")
			values[srlgs->count++] = (uint32_t)leaf->number;
}

/* `member` is the list or leaf-list within each of the `lists`, and `leaf` its key if it has one.
 */
static void
read_names(struct importer *importer, const struct yang_data *entry, const char *lists,
	   const char *member, const char *leaf, struct ted_names *names)
{
	size_t count = 0;

	yang_each(list, entry, lists)
		count += is_exclusion(list) ? 0 : yang_count(list, member);
	names->items = import_new(importer, importer->scratch, count, sizeof(char *));
	yang_each(list, names->items ? entry : NULL, lists) {
		yang_each(name, is_exclusion(list) ? NULL : list, member) {
			const char *text = leaf ? yang_text(name, leaf) : name->text;

			names->items[names->count] = arena_strdup(importer->scratch, text);
			if (!names->items[names->count++])
				yang_no_memory(importer->report);
		}
	}
}

/* What an entry and the container of entries have in common. */
static void
read_terms(struct importer *importer, const struct yang_data *entry, struct ted_turn_facts *turn)
{
	if (yang_find(entry, "is-allowed"))
		turn->is_allowed = TED_STATED(yang_is(entry, "is-allowed", "true"));
	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++)
		turn->metric[metric] = read_metric(entry, metric);
	/* The unit of path-metric-loss is 0.000003%. */
	turn->metric[TED_METRIC_LOSS].value =
		3 * MIN(turn->metric[TED_METRIC_LOSS].value, TED_UNSTATED);
	if (!turn->metric[TED_METRIC_MIN_DELAY].is_stated)
		turn->metric[TED_METRIC_MIN_DELAY] = turn->metric[TED_METRIC_DELAY];
	import_bandwidth(importer, yang_find(entry, "path-constraints"), &turn->bandwidth);
	read_affinity(importer, entry, &turn->affinity);
	read_srlgs(importer, entry, &turn->srlgs);
	read_names(importer, entry, PROPERTIES "path-affinity-names/path-affinity-name",
		   "affinity-name", "name", &turn->affinity_names);
	read_names(importer, entry, PROPERTIES "path-srlgs-names/path-srlgs-name", "names", NULL,
		   &turn->srlg_names);
	turn->from_labels = turn->to_labels = import_labels(importer, entry);
	turn->underlay = import_underlay(importer, entry);
}

static const char *
copy_port_id(struct importer *importer, const struct yang_data *entry, const char *path)
{
	struct importer passing = *importer;

	passing.kept = importer->scratch;
	return import_text(&passing, entry, path);
}

static void
read_entry(struct importer *importer, const struct yang_data *entry, struct ted_turn_facts *turn)
{
	read_terms(importer, entry, turn);
	turn->id = (uint32_t)import_number(entry, "id").value;
	turn->from = copy_port_id(importer, entry, "from/tp-ref");
	turn->to = copy_port_id(importer, entry, "to/tp-ref");
	turn->from_labels = import_labels(importer, yang_find(entry, "from"));
	turn->to_labels = import_labels(importer, yang_find(entry, "to"));
}

static void
read_local_link(struct importer *importer, const struct yang_data *entry,
		struct ted_turn_facts *turn)
{
	read_terms(importer, entry, turn);
	turn->to = copy_port_id(importer, entry, "link-tp-ref");
}

static const struct ted_matrix_facts *
read_list(struct importer *importer, const struct yang_data *container, const char *list,
	  void (*read)(struct importer *, const struct yang_data *, struct ted_turn_facts *))
{
	struct ted_matrix_facts *matrix =
		import_new(importer, importer->scratch, container != NULL, sizeof(*matrix));
	struct ted_turn_facts *entries = import_new(importer, importer->scratch,
						    yang_count(container, list), sizeof(*entries));

	if (!matrix)
		return NULL;
	read_terms(importer, container, &matrix->defaults);
	matrix->entries = entries;
	yang_each(entry, entries ? container : NULL, list)
		read(importer, entry, &entries[matrix->entry_count++]);
	return matrix;
}

const struct ted_matrix_facts *
import_matrix(struct importer *importer, const struct yang_data *attributes)
{
	return read_list(importer, yang_find(attributes, "connectivity-matrices"),
			 "connectivity-matrix", read_entry);
}

static void
read_tunnel_point(struct importer *importer, const struct yang_data *entry,
		  struct ted_tunnel_point *point)
{
	const struct yang_data *links = yang_find(entry, "local-link-connectivities");

	point->id = import_text(importer, entry, "tunnel-tp-id");
	point->name = import_text(importer, entry, "name");
	point->state = import_both_states(entry);
	point->switching = import_text(importer, entry, "switching-capability");
	point->encoding = import_text(importer, entry, "encoding");
	point->protection = import_text(importer, entry, "protection-type");
	point->location = import_location(importer, entry);
	import_numbers(importer, importer->kept, entry, "inter-layer-lock-id", &point->locks);
	import_capabilities(importer, entry, "client-layer-adaptation/switching-capability",
			    &point->clients);
	import_references(importer, entry, "supporting-tunnel-termination-point", "node-ref",
			  "tunnel-tp-ref", &point->supports);
	point->local_links = read_list(importer, links, "local-link-connectivity", read_local_link);
	/* A request names nodes, so no path begins or ends at one of these. */
	if (links)
		yang_remark(importer->report, links, NOT_APPLIED("\"local-link-connectivities\""));
}

void
import_tunnel_points(struct importer *importer, const struct yang_data *te,
		     struct ted_node_detail *detail)
{
	struct arena *scratch = importer->scratch;
	struct ted_tunnel_point *points =
		import_new(importer, importer->kept, yang_count(te, "tunnel-termination-point"),
			   sizeof(*points));

	if (!points)
		return;
	detail->tunnel_points = points;
	importer->scratch = importer->kept;
	yang_each(entry, te, "tunnel-termination-point")
		read_tunnel_point(importer, entry, &points[detail->tunnel_point_count++]);
	importer->scratch = scratch;
}
