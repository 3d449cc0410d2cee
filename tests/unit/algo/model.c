#include "tests/unit/algo/model.h"

/* Groups on both sides of the first word's end. */
static uint64_t
random_groups(struct random *random)
{
	return random_in(random, 0, 3) | (uint64_t)random_in(random, 0, 1) << 40;
}

static uint32_t
random_srlgs(struct random *random)
{
	uint32_t srlgs = random_percent(random, 50) ? random_in(random, 0, 15) : 0;

	return srlgs & random_in(random, 0, 15);
}

static void
random_link(struct model_link *link, struct random *random, uint32_t unit, uint32_t sid_percent)
{
	link->metric[TED_METRIC_TE] = unit * random_in(random, random_percent(random, 85), 5);
	link->metric[TED_METRIC_IGP] = unit * random_in(random, 1, 3);
	link->metric[TED_METRIC_HOPS] = 1;
	link->metric[TED_METRIC_DELAY] =
		random_percent(random, 5) ? TED_UNSTATED : random_in(random, 0, 9);
	link->state =
		random_percent(random, 90) ? TED_UP : random_in(random, TED_DRAINED, TED_DOWN);
	link->groups = random_groups(random);
	link->groups |= random_groups(random);
	link->offer[0] = random_in(random, 5, 20);
	for (int p = 1; p < TED_PRIORITIES; p++)
		link->offer[p] =
			link->offer[p - 1] - (link->offer[p - 1] && random_percent(random, 30));
	link->booked = random_percent(random, 30) ? random_in(random, 1, 12) : 0;
	link->srlgs = random_srlgs(random);
	link->labels = MODEL_ALL_LABELS;
	link->has_sid = random_percent(random, sid_percent);
	link->msd = random_percent(random, 10) ? random_in(random, 1, 4) : 0;
}

static void
random_graph(struct model *model, struct random *random, uint32_t most_nodes, uint32_t most_links)
{
	/* The large unit takes sums past 32 bits. */
	uint32_t unit = random_percent(random, 15) ? 850000000 : 1;
	uint32_t sid_percent = random_percent(random, 60) ? 100 : 70;

	model->has_rival_turns = false;
	model->node_count = random_in(random, 2, most_nodes);
	model->link_count =
		random_in(random, model->node_count, MIN(5 * model->node_count, most_links));
	for (uint32_t i = 0; i < model->node_count; i++)
		model->nodes[i] = (struct model_node){
			.has_sid = random_percent(random, sid_percent),
			.srgb_first = 16000 + 100 * random_in(random, 0, 2),
			.srgb_size =
				random_percent(random, sid_percent) ? 50 : random_in(random, 1, 9),
			.msd = random_percent(random, 30) ? random_in(random, 1, 4) : 0,
		};
	for (uint32_t i = 0; i < model->link_count; i++) {
		model->links[i].from = random_in(random, 0, model->node_count - 1);
		model->links[i].to = random_in(random, 0, model->node_count - 1);
		random_link(&model->links[i], random, unit, sid_percent);
	}
}

void
model_random(struct model *model, struct random *random)
{
	random_graph(model, random, MODEL_NODES, MODEL_LINKS);
}

static uint32_t
random_labels(struct random *random)
{
	return random_percent(random, 80) ? MODEL_ALL_LABELS
					  : random_in(random, 1, MODEL_ALL_LABELS);
}

static struct model_turn
random_turn(struct random *random)
{
	struct model_turn turn = { .verdict = random_in(random, MODEL_UNSTATED, MODEL_DENIED) };

	for (int metric = 0; metric < TED_ARC_METRICS; metric++)
		turn.metric[metric] = random_percent(random, 40) ? random_in(random, 1, 6) : 0;
	turn.groups = random_groups(random);
	turn.bandwidth = random_in(random, 4, 20);
	turn.srlgs = random_srlgs(random);
	turn.from_labels = random_labels(random);
	turn.to_labels = random_labels(random);
	return turn;
}

static void
random_matrix(struct model *model, uint32_t index, struct random *random, bool allows_rivals)
{
	struct model_node *node = &model->nodes[index];

	node->has_matrix = true;
	node->unlisted = random_turn(random);
	for (uint32_t pair = 0; pair < model->link_count * model->link_count; pair++) {
		uint32_t in = pair / model->link_count, out = pair % model->link_count;
		uint32_t entries = random_percent(random, 60)
					   ? 1 + (allows_rivals && random_percent(random, 20))
					   : 0;

		if (model->links[in].to != index || model->links[out].from != index ||
		    node->turn_count + entries > MODEL_TURNS)
			continue;
		model->has_rival_turns |= entries > 1;
		while (entries--) {
			struct model_turn *turn = &node->turns[node->turn_count++];

			*turn = random_turn(random);
			turn->in = in;
			turn->out = out;
		}
	}
}

void
model_random_with_matrices(struct model *model, struct random *random, bool allows_rivals)
{
	random_graph(model, random, 6, 16);
	/* Mostly a chain that goes both ways, so that paths have nodes to cross. */
	for (uint32_t i = 0; i < model->link_count; i++) {
		struct model_link *link = &model->links[i];

		if (random_percent(random, 75))
			link->to = (link->from +
				    (random_percent(random, 50) ? 1 : model->node_count - 1)) %
				   model->node_count;
		link->labels = random_labels(random);
	}
	for (uint32_t i = 0; i < model->node_count; i++)
		if (random_percent(random, 50))
			random_matrix(model, i, random, allows_rivals);
}

struct addr
model_node_address(uint32_t node)
{
	return addr_from_u32(0xc0000201 + node);
}

struct addr
model_link_address(uint32_t link)
{
	return addr_from_u32(0xc6336400 + link);
}

static struct ted_numbers
random_mask(struct random *random, uint64_t *mask, uint32_t words[2])
{
	*mask = random_percent(random, 15) ? random_groups(random) : 0;
	*mask &= random_groups(random);
	words[0] = (uint32_t)*mask;
	words[1] = (uint32_t)(*mask >> 32);
	return (struct ted_numbers){ words, words[1] ? 2 : 1 };
}

static void
maybe_exclude(struct model_request *out, struct random *random, enum path_place_kind kind,
	      uint32_t count, uint64_t *set)
{
	uint32_t which = random_in(random, 0, count - 1);
	struct addr addr =
		kind == PATH_NODE ? model_node_address(which) : model_link_address(which);

	if (!random_percent(random, 15))
		return;
	*set = (uint64_t)1 << which;
	out->exclusions[out->request.exclusion_count++] = (struct path_exclusion){
		.place = { .kind = kind, .prefix = prefix_of_host(&addr), .number = which }
	};
}

/* Bounds near what paths cost, where they bite. */
static void
random_bounds(struct path_request *request, const struct model *model, struct random *random)
{
	uint64_t unit = model->links[0].metric[TED_METRIC_IGP] > 3 ? 850000000 : 1;
	const uint64_t limits[TED_ARC_METRICS] = {
		unit * random_in(random, 1, 10),
		unit * random_in(random, 1, 7),
		random_in(random, 1, 3),
		random_in(random, 2, 15),
	};

	for (int metric = 0; metric < TED_ARC_METRICS; metric++)
		request->bounds[metric] =
			(struct path_bound){ random_percent(random, 25), limits[metric] };
}

void
model_random_request(struct model_request *out, const struct model *model, struct random *random,
		     enum path_setup setup)
{
	struct path_request *request = &out->request;

	*out = (struct model_request){ .source = random_in(random, 0, model->node_count - 1) };
	out->destination =
		(out->source + random_in(random, 1, model->node_count - 1)) % model->node_count;
	request->source.addr = model_node_address(out->source);
	request->destination.addr = model_node_address(out->destination);
	request->setup = setup;
	request->objective = random_in(random, 0, TED_ARC_METRICS - 1);
	request->bandwidth = random_percent(random, 40) ? random_in(random, 1, 9) : 0;
	request->priority = random_in(random, 0, TED_PRIORITIES - 1);
	request->exclude_any = random_mask(random, &out->exclude_any, out->masks[0]);
	request->include_any = random_mask(random, &out->include_any, out->masks[1]);
	request->include_all = random_mask(random, &out->include_all, out->masks[2]);
	request->exclusions = out->exclusions;
	maybe_exclude(out, random, PATH_NODE, model->node_count, &out->excluded_nodes);
	maybe_exclude(out, random, PATH_LINK, model->link_count, &out->excluded_links);
	maybe_exclude(out, random, PATH_SRLG, 4, &out->excluded_srlgs);
	maybe_exclude(out, random, PATH_SRLGS_OF_LINK, model->link_count, &out->excluded_risks);
	random_bounds(request, model, random);
	request->max_segments = (struct path_bound){ true, random_in(random, 2, 4) };
	request->session_msd =
		(struct path_bound){ random_percent(random, 50), random_in(random, 1, 4) };
	request->fewest_segments = setup == PATH_SR_MPLS && random_percent(random, 10);
}
