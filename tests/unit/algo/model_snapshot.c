/* Gives a model to the product's builder. */
#include <criterion/criterion.h>
#include <stdio.h>

#include "ted/builder.h"
#include "tests/unit/algo/model.h"

/* Holds what the facts point to. */
static struct arena scratch;

static const char *
name_of(const char *prefix, uint32_t number)
{
	char text[16];

	snprintf(text, sizeof(text), "%s%u", prefix, number);
	return arena_strdup(&scratch, text);
}

static struct ted_numbers
groups_of(uint64_t groups)
{
	uint32_t words[] = { (uint32_t)groups, (uint32_t)(groups >> 32) };

	return (struct ted_numbers){ arena_copy(&scratch, words, 2, sizeof(*words)),
				     words[1] ? 2 : 1 };
}

static struct ted_numbers
srlgs_of(uint32_t bits)
{
	uint32_t *srlgs = arena_alloc(&scratch, 32, sizeof(*srlgs)), count = 0;

	for (; bits; bits &= bits - 1)
		srlgs[count++] = __builtin_ctz(bits);
	return (struct ted_numbers){ srlgs, count };
}

static const struct ted_label_set *
labels_of(uint32_t bits)
{
	struct ted_label_range ranges[3];
	size_t count = 0;

	for (; bits; bits &= bits - 1, count++)
		ranges[count].first = ranges[count].last = 100 + __builtin_ctz(bits);
	return ted_label_set_new(&scratch, ranges, count, ranges, 0);
}

static struct ted_fact
fact_of(uint32_t gauge)
{
	return (struct ted_fact){ gauge != TED_UNSTATED, gauge };
}

static struct ted_turn_facts
turn_of(const struct model *model, uint32_t index)
{
	const struct model_turn *turn = &model->turns[index];
	struct ted_turn_facts facts = {
		.id = index,
		.is_allowed = { turn->verdict != MODEL_UNSTATED, turn->verdict == MODEL_ALLOWED },
		.bandwidth = TED_STATED(turn->is.offer[0]),
		.affinity = groups_of(turn->is.groups),
		.srlgs = srlgs_of(turn->is.srlgs),
		.from_labels = labels_of(turn->from_labels),
		.to_labels = labels_of(turn->to_labels),
	};

	if (turn->in != MODEL_NONE) {
		facts.from = name_of("p", model->links[turn->in].ports[1]);
		facts.to = name_of("p", model->links[turn->out].ports[0]);
	}
	for (int metric = 0; metric < TED_METRICS; metric++)
		facts.metric[metric] = TED_STATED(turn->is.gauge[metric]);
	return facts;
}

static const struct ted_matrix_facts *
matrix_of(const struct model *model, const struct model_node *node)
{
	struct ted_matrix_facts *matrix = arena_alloc(&scratch, 1, sizeof(*matrix));
	struct ted_turn_facts *turns = arena_alloc(&scratch, node->turn_count, sizeof(*turns));

	for (uint32_t i = 0; i < node->turn_count; i++)
		turns[i] = turn_of(model, node->first_turn + i);
	*matrix = (struct ted_matrix_facts){ turns[0], turns + 1, node->turn_count - 1 };
	return matrix;
}

static struct ted_port_facts
port_of(const struct model_link *link, int end)
{
	struct ted_port_facts port = { .id = name_of("p", link->ports[end]) };

	if (link->is_unnumbered)
		port.te_number = TED_STATED(link->ports[end] + 1);
	else
		port.te_address = addr_from_u32(MODEL_PORT_ADDRESS(link->ports[end]));
	return port;
}

static bool
add_node(struct ted_builder *builder, const struct model *model, uint32_t index,
	 struct error *error)
{
	static struct ted_port_facts ports[2 * MODEL_LINKS];
	const struct model_node *node = &model->nodes[index];
	struct addr addr = addr_from_u32(MODEL_NODE_ADDRESS(index));
	struct ted_prefix_facts prefix = { .prefix = prefix_of_host(&addr),
					   .sid = { .value = index + 1,
						    .kind = node->has_sid ? TED_SID_GLOBAL_INDEX
									  : TED_SID_NONE } };
	struct ted_label_range srgb = { node->srgb_first, node->srgb_first + node->srgb_size - 1 };
	struct ted_node_facts facts = {
		.id = model_node_name(index),
		.te_node_id = addr,
		.prefixes = &prefix,
		.prefix_count = 1,
		.ports = ports,
		.srgb = { &srgb, 1 },
		.msd = { node->msd > 0, node->msd },
		.matrix = node->turn_count ? matrix_of(model, node) : NULL,
	};

	for (uint32_t i = 0; i < model->link_count; i++) {
		const struct model_link *link = &model->links[i];

		if (link->reverse < i)
			continue;
		if (link->from == index)
			ports[facts.port_count++] = port_of(link, 0);
		if (link->to == index)
			ports[facts.port_count++] = port_of(link, 1);
	}
	return ted_builder_add_node(builder, &facts, error);
}

static const struct ted_link_detail *
detail_of(struct arena *arena, const struct model_link *link)
{
	static const char *const protections[TED_PROTECTIONS + 1] = {
		"ietf-te-types:link-protection-extra-traffic",
		"ietf-te-types:link-protection-unprotected",
		"ietf-te-types:link-protection-shared",
		"ietf-te-types:link-protection-1-for-1",
		"ietf-te-types:link-protection-1-plus-1",
		"ietf-te-types:link-protection-enhanced",
	};
	struct ted_performance measured = {
		.min_delay = fact_of(link->is.gauge[TED_METRIC_MIN_DELAY]),
		.max_delay = fact_of(link->is.gauge[TED_GAUGE_MAX_DELAY]),
		.delay_variation = fact_of(link->is.gauge[TED_METRIC_JITTER]),
		.loss = fact_of(link->is.gauge[TED_METRIC_LOSS]),
		.residual = link->residual,
		.available = link->available,
		.utilised = link->utilised,
	};
	struct ted_link_detail detail = {
		.protection = protections[link->protection],
		.performance = arena_copy(arena, &measured, 1, sizeof(measured)),
	};

	return arena_copy(arena, &detail, 1, sizeof(detail));
}

static bool
add_link(struct ted_builder *builder, const struct model_link *link, uint32_t index,
	 struct error *error)
{
	struct ted_sid sids[2];
	struct ted_link_facts facts = {
		.id = model_link_name(index),
		.source = model_node_name(link->from),
		.source_port = name_of("p", link->ports[0]),
		.destination = model_node_name(link->to),
		.destination_port = name_of("p", link->ports[1]),
		.state = link->state,
		.te_metric = TED_STATED(link->is.gauge[TED_METRIC_TE]),
		.igp_metric = TED_STATED(link->is.gauge[TED_METRIC_IGP]),
		.delay = fact_of(link->is.gauge[TED_METRIC_DELAY]),
		.max_bandwidth = link->maximum,
		.reservable = link->reservable,
		.srlgs = srlgs_of(link->is.srlgs),
		.affinity = groups_of(link->is.groups),
		.labels = link->labels == MODEL_ALL_LABELS ? NULL : labels_of(link->labels),
		.sids = sids,
		.msd = { link->msd > 0, link->msd },
		.detail = detail_of(ted_builder_arena(builder), link),
	};

	for (uint32_t i = 0; i < COUNT_OF(sids); i++) {
		bool is_protected = (index + i) % 2; /* either kind may come first */

		if (link->has_sid[is_protected])
			sids[facts.sid_count++] = (struct ted_sid){
				.value = MODEL_ADJACENCY_LABEL(index, is_protected),
				.kind = TED_SID_LABEL,
				.family = ADDR_IPV4,
				.is_protected = is_protected,
			};
	}
	for (int p = 0; p < TED_PRIORITIES; p++)
		facts.unreserved[p] =
			(struct ted_fact){ link->is.offer[p] != TED_UNLIMITED, link->is.offer[p] };
	return ted_builder_add_link(builder, &facts, error);
}

static void
find_resources(struct model_image *image, const struct model *model)
{
	const struct ted_graph *graph = image->snapshot->graph;
	uint32_t *turns = image->resources + MODEL_LINKS;

	for (uint32_t i = 0; i < MODEL_RESOURCES; i++)
		image->resources[i] = i < model->link_count
					      ? ted_link_by_id(graph, 0, model_link_name(i))
					      : TED_NONE;
	for (uint32_t i = 0; i < model->node_count; i++) {
		const struct ted_matrix *matrix =
			graph->nodes[ted_node_by_text(graph, 0, model_node_name(i))].matrix;

		for (uint32_t j = 0; matrix && j < matrix->entry_count; j++)
			turns[matrix->entries[j].id] = matrix->entries[j].resource;
		if (matrix && matrix->default_turn)
			turns[model->nodes[i].first_turn] = matrix->default_turn->resource;
	}
}

void
model_build(struct model_image *image, const struct model *model, uint32_t padding)
{
	struct warnings warnings = { 0 };
	struct ted_builder *builder = ted_builder_new(&warnings);
	struct error error = { 0 };
	bool ok = true;

	for (uint32_t i = 0; i < model->link_count; i++)
		ok &= add_link(builder, &model->links[i], i, &error);
	for (uint32_t i = 0; i < model->node_count; i++)
		ok &= add_node(builder, model, i, &error);
	for (uint32_t i = 0; i < padding; i++)
		ok &= ted_builder_add_node(
			builder, &(struct ted_node_facts){ .id = name_of("pad", i) }, &error);
	ok &= ted_builder_end_network(builder, &(struct ted_network_facts){ .id = "model" },
				      &error);
	image->snapshot = ted_builder_finish(builder, &error);
	if (!ok || !image->snapshot)
		cr_assert_fail("%s", error.text);
	find_resources(image, model);
	for (uint32_t i = 0; i < MODEL_RESOURCES; i++) {
		const struct model_resource *resource = model_resource(model, i);

		if (image->resources[i] != TED_NONE &&
		    !ted_set_load(&image->snapshot, image->resources[i],
				  (struct ted_load){ resource->booked, resource->held }))
			cr_assert_fail("out of memory");
	}
	warnings_free(&warnings);
	arena_free(&scratch);
}
