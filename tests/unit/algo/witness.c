/* The shortest path by random lengths, which may be any path that the matrices allow. */
#include "tests/unit/algo/question.h"

struct label {
	uint32_t length, distance, before, turn;
};

static bool
improve(const struct model *model, struct label *labels, uint32_t in)
{
	bool has_changed = false;

	for (uint32_t out = 0; out < model->link_count; out++) {
		uint32_t distance = labels[in].distance + labels[out].length, ways[2];

		if (model->links[out].from != model->links[in].to ||
		    model->links[out].state != TED_UP || distance >= labels[out].distance ||
		    !model_ways(model, in, out, ways))
			continue;
		labels[out] = (struct label){ labels[out].length, distance, in, ways[0] };
		has_changed = true;
	}
	return has_changed;
}

/* Returns the last link of the path, or MODEL_NONE. */
static uint32_t
bellman_ford(const struct model *model, const struct witness *witness, struct label *labels)
{
	uint32_t last = MODEL_NONE;

	for (bool has_changed = true; has_changed;) {
		has_changed = false;
		for (uint32_t i = 0; i < model->link_count; i++)
			if (labels[i].distance != MODEL_NONE)
				has_changed |= improve(model, labels, i);
	}
	for (uint32_t i = 0; i < model->link_count; i++)
		if (model->links[i].to == witness->destination &&
		    labels[i].distance < (last == MODEL_NONE ? MODEL_NONE : labels[last].distance))
			last = i;
	return last;
}

static void
add_gauge(struct witness *witness, enum ted_metric metric, uint32_t value)
{
	if (value == TED_UNSTATED)
		return;
	witness->cost[metric] += value;
	if (metric == TED_METRIC_LOSS)
		witness->delivery *= 1 - value / (100.0L * TED_PERCENT);
}

static void
add_path(struct witness *witness, const struct model *model, const struct label *labels,
	 uint32_t last)
{
	for (uint32_t link = last; link != MODEL_NONE; link = labels[link].before)
		witness->link_count++;
	for (uint32_t link = last, i = witness->link_count; link != MODEL_NONE && i--;
	     link = labels[link].before) {
		witness->links[i] = link;
		for (int metric = 0; metric < TED_METRICS; metric++) {
			add_gauge(witness, metric, model_gauge(&model->links[link], metric));
			if (labels[link].turn != MODEL_NONE)
				add_gauge(witness, metric,
					  model_resource(model, labels[link].turn)->gauge[metric]);
		}
	}
}

void
witness_random(struct witness *witness, const struct model *model, struct random *random)
{
	uint32_t count = model->node_count;
	struct label labels[MODEL_LINKS];

	*witness = (struct witness){ .destination = count - 1, .delivery = 1 };
	if (random_percent(random, 50)) {
		witness->source = random_in(random, 0, count - 1);
		witness->destination = (witness->source + random_in(random, 1, count - 1)) % count;
	}
	for (uint32_t i = 0; i < model->link_count; i++) {
		const struct model_link *link = &model->links[i];
		uint32_t length = 1U << random_in(random, 0, 12);
		bool is_first = link->from == witness->source && link->state == TED_UP;

		labels[i] = (struct label){ length, is_first ? length : MODEL_NONE, MODEL_NONE,
					    MODEL_NONE };
	}
	add_path(witness, model, labels, bellman_ford(model, witness, labels));
}
