#include "tests/unit/algo/model.h"

#include <stdio.h>

#define MOST_ENTRIES 12

/* What the links of one network have in common. */
struct style {
	uint32_t unit, spread; /* of the TE and IGP metrics */
	uint32_t sid_percent, stated_percent, twin_percent;
	uint32_t label_percent, rival_percent; /* of restrictions, and of second entries */
};

const char *
model_node_name(uint32_t node)
{
	static char names[MODEL_NODES + 1][12];

	if (!names[node][0])
		snprintf(names[node], sizeof(names[node]), "n%u", node);
	return names[node];
}

const char *
model_link_name(uint32_t link)
{
	static char names[MODEL_LINKS + 1][12];

	if (!names[link][0])
		snprintf(names[link], sizeof(names[link]), "l%u", link);
	return names[link];
}

static bool
is_allowed(const struct model_turn *turn, const struct model_turn *unlisted)
{
	return (turn->verdict ? turn->verdict : unlisted->verdict) != MODEL_DENIED;
}

uint32_t
model_ways(const struct model *model, uint32_t in, uint32_t out, uint32_t ways[2])
{
	const struct model_node *node = &model->nodes[model->links[out].from];
	const struct model_turn *unlisted = &model->turns[node->first_turn];
	bool is_listed = false, lists_allowed = false;
	uint32_t count = 0;

	ways[0] = MODEL_NONE;
	if (node->turn_count == 0 || in == MODEL_NONE)
		return 1;
	for (uint32_t i = 1; i < node->turn_count; i++) {
		const struct model_turn *turn = unlisted + i;
		bool is_pair = turn->in == in && turn->out == out;

		lists_allowed |= is_allowed(turn, unlisted);
		is_listed |= is_pair;
		if (is_pair && is_allowed(turn, unlisted))
			ways[count++] = MODEL_LINKS + node->first_turn + i;
	}
	if (!is_listed && (unlisted->verdict ? unlisted->verdict == MODEL_ALLOWED : !lists_allowed))
		ways[count++] = MODEL_LINKS + node->first_turn;
	if (count == 2 && model_resource(model, ways[1])->gauge[TED_METRIC_TE] <
				  model_resource(model, ways[0])->gauge[TED_METRIC_TE]) {
		uint32_t dearer = ways[0];

		ways[0] = ways[1];
		ways[1] = dearer;
	}
	return count;
}

static uint32_t
percentage(uint64_t part, struct ted_fact whole)
{
	if (!whole.is_stated || whole.value == 0)
		return TED_UNSTATED;
	return (uint32_t)((part * 100 * TED_PERCENT + whole.value - 1) / whole.value);
}

uint32_t
model_gauge(const struct model_link *link, unsigned gauge)
{
	uint64_t utilised = link->utilised.value;

	/* RFC 8233 sections 3.2.1 and 3.2.2. */
	if (gauge > TED_GAUGE_MAX_DELAY && !link->utilised.is_stated)
		return TED_UNSTATED;
	if (gauge == TED_GAUGE_UTILISATION)
		return percentage(utilised, link->maximum);
	if (gauge == TED_GAUGE_RESERVED_UTILISATION)
		return link->residual.is_stated && link->available.is_stated
			       ? percentage(utilised -
						    (link->residual.value - link->available.value),
					    link->reservable)
			       : TED_UNSTATED;
	if (gauge == TED_METRIC_MIN_DELAY && link->is.gauge[gauge] == TED_UNSTATED)
		return link->is.gauge[TED_METRIC_DELAY];
	return link->is.gauge[gauge];
}

/* Groups on both sides of the first word's end. */
static uint64_t
random_groups(struct random *random)
{
	uint64_t low = random_in(random, 0, 3);

	return low | (uint64_t)random_in(random, 0, 1) << 40;
}

static uint32_t
random_srlgs(struct random *random)
{
	uint32_t srlgs = random_percent(random, 60) ? random_in(random, 0, 15) : 0;

	return srlgs & random_in(random, 0, 15);
}

static uint32_t
random_labels(struct random *random, const struct style *style)
{
	return random_percent(random, style->label_percent) ? random_in(random, 1, MODEL_ALL_LABELS)
							    : MODEL_ALL_LABELS;
}

/* So large that a product of losses is far from their sum. */
static uint32_t
random_loss(struct random *random)
{
	static const uint32_t permille[] = { 0, 0, 1, 2, 3, 10, 20, 100, 190, 200, 500 };

	return permille[random_in(random, 0, COUNT_OF(permille) - 1)] * (TED_PERCENT / 10);
}

static void
random_load(struct model_resource *resource, struct random *random)
{
	resource->booked = random_percent(random, 35) ? random_in(random, 1, 12) : 0;
	resource->held = random_percent(random, 15) ? random_in(random, 1, 6) : 0;
}

static void
random_gauges(uint32_t *gauge, struct random *random, const struct style *style)
{
	uint32_t least = random_percent(random, 85);

	gauge[TED_METRIC_TE] = style->unit * random_in(random, least, style->spread);
	gauge[TED_METRIC_IGP] = style->unit * random_in(random, 1, (style->spread + 3) / 2);
	gauge[TED_METRIC_HOPS] = 1;
	for (unsigned i = TED_METRIC_DELAY; i <= TED_GAUGE_MAX_DELAY; i++) {
		gauge[i] = i == TED_METRIC_LOSS ? random_loss(random)
						: random_in(random, 0, 2 * style->spread);
		if (!random_percent(random, style->stated_percent))
			gauge[i] = TED_UNSTATED;
	}
}

static void
random_bandwidths(struct model_link *link, struct random *random, const struct style *style)
{
	uint32_t maximum = random_in(random, 10, 24), utilised = random_in(random, 0, maximum);
	uint32_t reservable = random_percent(random, 2) ? 0 : random_in(random, 8, 24);
	uint32_t available = random_in(random, 0, 9);
	bool is_sized = random_percent(random, style->stated_percent);

	link->maximum = (struct ted_fact){ is_sized, maximum };
	link->reservable = (struct ted_fact){ is_sized, reservable };
	link->utilised =
		(struct ted_fact){ random_percent(random, style->stated_percent), utilised };
	link->available = TED_STATED(available);
	link->residual.value = available + random_in(random, 0, utilised);
	link->residual.is_stated = random_percent(random, style->stated_percent);
	if (!is_sized && random_percent(random, 50)) {
		for (int p = 0; p < TED_PRIORITIES; p++)
			link->is.offer[p] = TED_UNLIMITED;
		return;
	}
	for (int p = 0; p < TED_PRIORITIES; p++) {
		reservable -= reservable && random_percent(random, 30);
		link->is.offer[p] = reservable;
	}
	random_load(&link->is, random);
}

static struct model_link *
add_link(struct model *model, struct random *random, const struct style *style, uint32_t from,
	 uint32_t to)
{
	uint32_t index = model->link_count++;
	struct model_link *link = &model->links[index];

	*link = (struct model_link){
		.from = from, .to = to, .ports = { 2 * index, 2 * index + 1 }, .reverse = MODEL_NONE
	};
	random_gauges(link->is.gauge, random, style);
	random_bandwidths(link, random, style);
	link->is_unnumbered = random_percent(random, 15);
	link->state =
		random_percent(random, 94) ? TED_UP : random_in(random, TED_DRAINED, TED_DOWN);
	link->is.groups = random_groups(random);
	link->is.groups |= random_groups(random);
	link->is.srlgs = random_srlgs(random);
	link->protection = random_in(random, 0, TED_PROTECTIONS);
	link->labels = random_labels(random, style);
	if (random_percent(random, style->sid_percent)) {
		uint32_t kinds = random_in(random, 1, 4);

		link->has_sid[false] = kinds != 1;
		link->has_sid[true] = kinds != 2;
	}
	link->msd = random_percent(random, 10) ? random_in(random, 1, 4) : 0;
	return link;
}

/* A link, and mostly its reverse. */
static void
join(struct model *model, struct random *random, const struct style *style, uint32_t from,
     uint32_t to)
{
	struct model_link *link = add_link(model, random, style, from, to), *back;

	if (from == to || !random_percent(random, style->twin_percent))
		return;
	back = add_link(model, random, style, to, from);
	back->ports[0] = link->ports[1];
	back->ports[1] = link->ports[0];
	back->is_unnumbered = link->is_unnumbered;
	back->reverse = model->link_count - 2;
	link->reverse = model->link_count - 1;
}

static void
add_turn(struct model *model, struct random *random, const struct style *style, uint32_t in,
	 uint32_t out)
{
	struct model_turn *turn = &model->turns[model->turn_count++];
	uint32_t bandwidth = random_in(random, 6, 24);

	*turn = (struct model_turn){ .in = in, .out = out };
	turn->verdict = random_percent(random, 40)
				? MODEL_ALLOWED
				: random_in(random, MODEL_UNSTATED, MODEL_DENIED);
	for (int metric = 0; metric < TED_METRICS; metric++)
		if (random_percent(random, 40))
			turn->is.gauge[metric] = metric == TED_METRIC_LOSS
							 ? random_loss(random)
							 : random_in(random, 1, 6);
	turn->is.groups = random_groups(random);
	turn->is.groups |= random_groups(random);
	turn->is.srlgs = random_srlgs(random);
	for (int p = 0; p < TED_PRIORITIES; p++)
		turn->is.offer[p] = bandwidth;
	if (in != MODEL_NONE)
		random_load(&turn->is, random);
	turn->from_labels = random_labels(random, style);
	turn->to_labels = random_labels(random, style);
}

static void
add_matrix(struct model *model, struct random *random, const struct style *style, uint32_t index)
{
	struct model_node *node = &model->nodes[index];

	node->first_turn = model->turn_count;
	add_turn(model, random, style, MODEL_NONE, MODEL_NONE);
	for (uint32_t pair = 0; pair < model->link_count * model->link_count; pair++) {
		uint32_t in = pair / model->link_count, out = pair % model->link_count;

		if (model->links[in].to != index || model->links[out].from != index ||
		    model->turn_count - node->first_turn > MOST_ENTRIES ||
		    !random_percent(random, 60))
			continue;
		add_turn(model, random, style, in, out);
		if (random_percent(random, style->rival_percent)) {
			add_turn(model, random, style, in, out);
			model->has_rival_turns = true;
		}
	}
	node->turn_count = model->turn_count - node->first_turn;
}

static struct style
random_style(struct random *random, enum model_shape shape)
{
	struct style style = { .unit = 1, .spread = 40 };

	if (shape != MODEL_MEDIUM) {
		/* The large unit takes sums past 32 bits, and a small spread makes ties. */
		style.unit = random_percent(random, 10) ? 850000000 : 1;
		style.spread = random_in(random, 1, 5);
	}
	if (shape == MODEL_MATRICES) {
		style.label_percent = random_percent(random, 50) ? 10 : 45;
		style.rival_percent = random_percent(random, 40) ? 25 : 0;
	}
	style.sid_percent = random_percent(random, 70) ? 100 : 75;
	style.stated_percent = random_percent(random, 50) ? 100 : 92;
	style.twin_percent = random_percent(random, 50) ? 100 : 60;
	return style;
}

/* A chain with mostly short chords, so that paths have nodes to cross. */
static void
add_links(struct model *model, struct random *random, const struct style *style, uint32_t count)
{
	uint32_t last = model->node_count - 1, reach = 2 + model->node_count / 10;

	for (uint32_t node = 0; node < last; node++)
		if (random_percent(random, 95))
			join(model, random, style, node, node + 1);
	while (model->link_count + 2 <= count) {
		uint32_t from = random_in(random, 0, last - 1);
		uint32_t to = from + random_in(random, 1, reach);

		if (random_percent(random, 12)) {
			from = random_in(random, 0, last);
			to = random_in(random, 0, last);
		}
		join(model, random, style, from, MIN(to, last));
	}
}

void
model_random(struct model *model, struct random *random, enum model_shape shape)
{
	static const uint32_t sizes[][2] = {
		[MODEL_SMALL] = { 3, 8 },
		[MODEL_MATRICES] = { 3, 6 },
		[MODEL_MEDIUM] = { 30, MODEL_NODES },
	};
	struct style style = random_style(random, shape);
	uint32_t count = random_in(random, sizes[shape][0], sizes[shape][1]);

	model->node_count = count;
	model->link_count = model->turn_count = 0;
	model->has_rival_turns = false;
	for (struct model_node *node = model->nodes; node < model->nodes + count; node++) {
		*node = (struct model_node){ .has_sid = random_percent(random, style.sid_percent) };
		node->srgb_first = 16000 + 100 * random_in(random, 0, 2);
		node->srgb_size =
			random_percent(random, style.sid_percent) ? 90 : random_in(random, 1, 9);
		node->msd = random_percent(random, 25) ? random_in(random, 1, 4) : 0;
	}
	add_links(model, random, &style,
		  shape == MODEL_MEDIUM
			  ? 4 * count
			  : random_in(random, 2 * count, (shape == MODEL_SMALL ? 4 : 3) * count));
	for (uint32_t node = 0; node < count && shape == MODEL_MATRICES; node++)
		if (random_percent(random, 50))
			add_matrix(model, random, &style, node);
}
