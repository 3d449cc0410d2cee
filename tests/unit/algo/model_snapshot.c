/* Gives a model to the product's builder.  Link i leaves by the port "oi" and enters by "i". */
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

static struct ted_turn_facts
turn_of(const struct model_turn *turn, uint32_t id)
{
	struct ted_turn_facts facts = {
		.id = id,
		.from = name_of("", turn->in),
		.to = name_of("o", turn->out),
		.is_allowed = { turn->verdict != MODEL_UNSTATED, turn->verdict == MODEL_ALLOWED },
		.bandwidth = TED_STATED(turn->bandwidth),
		.affinity = groups_of(turn->groups),
		.srlgs = srlgs_of(turn->srlgs),
		.from_labels = labels_of(turn->from_labels),
		.to_labels = labels_of(turn->to_labels),
	};

	for (int metric = 0; metric < TED_ARC_METRICS; metric++)
		facts.metric[metric] = TED_STATED(turn->metric[metric]);
	return facts;
}

static const struct ted_matrix_facts *
matrix_of(const struct model_node *node)
{
	struct ted_matrix_facts *matrix = arena_alloc(&scratch, 1, sizeof(*matrix));
	struct ted_turn_facts *entries = arena_alloc(&scratch, node->turn_count, sizeof(*entries));

	for (uint32_t i = 0; i < node->turn_count; i++)
		entries[i] = turn_of(&node->turns[i], i);
	*matrix =
		(struct ted_matrix_facts){ turn_of(&node->unlisted, 0), entries, node->turn_count };
	return matrix;
}

static bool
add_node(struct ted_builder *builder, const struct model *model, uint32_t index,
	 struct error *error)
{
	const struct model_node *node = &model->nodes[index];
	struct addr addr = model_node_address(index);
	struct ted_prefix_facts prefix = { .prefix = prefix_of_host(&addr),
					   .sid = { .value = index + 1,
						    .kind = node->has_sid ? TED_SID_GLOBAL_INDEX
									  : TED_SID_NONE } };
	struct ted_label_range srgb = { node->srgb_first, node->srgb_first + node->srgb_size - 1 };
	struct ted_port_facts ports[2 * MODEL_LINKS];
	struct ted_node_facts facts = {
		.id = name_of("", index),
		.te_node_id = addr,
		.prefixes = &prefix,
		.prefix_count = 1,
		.ports = ports,
		.srgb = { &srgb, 1 },
		.msd = { node->msd > 0, node->msd },
		.matrix = node->has_matrix ? matrix_of(node) : NULL,
	};

	for (uint32_t i = 0; i < model->link_count; i++) {
		if (model->links[i].to == index)
			ports[facts.port_count++] =
				(struct ted_port_facts){ .id = name_of("", i),
							 .te_address = model_link_address(i) };
		if (model->links[i].from == index)
			ports[facts.port_count++] =
				(struct ted_port_facts){ .id = name_of("o", i) };
	}
	return ted_builder_add_node(builder, &facts, error);
}

static bool
add_link(struct ted_builder *builder, const struct model_link *link, uint32_t index,
	 struct error *error)
{
	struct ted_sid sid = { .value = 900 + index, .kind = TED_SID_LABEL, .family = ADDR_IPV4 };
	struct ted_link_facts facts = {
		.id = name_of("", index),
		.source = name_of("", link->from),
		.source_port = name_of("o", index),
		.destination = name_of("", link->to),
		.destination_port = name_of("", index),
		.state = link->state,
		.te_metric = TED_STATED(link->metric[TED_METRIC_TE]),
		.igp_metric = TED_STATED(link->metric[TED_METRIC_IGP]),
		.delay = { link->metric[TED_METRIC_DELAY] != TED_UNSTATED,
			   link->metric[TED_METRIC_DELAY] },
		.srlgs = srlgs_of(link->srlgs),
		.affinity = groups_of(link->groups),
		.labels = link->labels == MODEL_ALL_LABELS ? NULL : labels_of(link->labels),
		.sids = &sid,
		.sid_count = link->has_sid,
		.msd = { link->msd > 0, link->msd },
	};

	for (int p = 0; p < TED_PRIORITIES; p++)
		facts.unreserved[p] = TED_STATED(link->offer[p]);
	return ted_builder_add_link(builder, &facts, error);
}

struct ted_snapshot *
model_snapshot(const struct model *model, uint32_t padding)
{
	struct warnings warnings = { 0 };
	struct ted_builder *builder = ted_builder_new(&warnings);
	struct ted_snapshot *snapshot;
	struct error error;
	bool ok = true;

	for (uint32_t i = 0; i < model->link_count; i++)
		ok &= add_link(builder, &model->links[i], i, &error);
	for (uint32_t i = 0; i < model->node_count; i++)
		ok &= add_node(builder, model, i, &error);
	for (uint32_t i = 0; i < padding; i++)
		ok &= ted_builder_add_node(
			builder, &(struct ted_node_facts){ .id = name_of("pad", i) }, &error);
	cr_assert(ok && ted_builder_end_network(
				builder, &(struct ted_network_facts){ .id = "model" }, &error));
	snapshot = ted_builder_finish(builder, &error);
	for (uint32_t i = 0; i < model->link_count; i++)
		ok &= ted_set_load(&snapshot, ted_link_by_id(snapshot->graph, 0, name_of("", i)),
				   (struct ted_load){ model->links[i].booked, 0 });
	cr_assert(ok);
	warnings_free(&warnings);
	arena_free(&scratch);
	return snapshot;
}
