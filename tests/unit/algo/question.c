#include "tests/unit/algo/question.h"

#include <string.h>

/* The drawing of one feature. */
struct draw {
	struct question *question;
	struct path_request *request;
	const struct model *model;
	const struct witness *witness;
	struct random *random;
	enum feature feature;
};

/* One of the witness's with that probability, else any. */
static uint32_t
some_link(const struct draw *draw, uint32_t percent)
{
	const struct witness *witness = draw->witness;

	if (witness->link_count && random_percent(draw->random, percent))
		return witness->links[random_in(draw->random, 0, witness->link_count - 1)];
	return random_in(draw->random, 0, draw->model->link_count - 1);
}

static uint32_t
some_resource(const struct draw *draw)
{
	if (draw->model->turn_count && random_percent(draw->random, 40))
		return MODEL_LINKS + random_in(draw->random, 0, draw->model->turn_count - 1);
	return some_link(draw, 20);
}

static struct path_place
some_place(const struct draw *draw, uint32_t percent)
{
	uint32_t link = some_link(draw, percent), way = random_in(draw->random, 0, 9);
	struct path_place place =
		way % 2 ? place_of_link(draw->model, link, draw->random)
			: place_of_node(draw->model, draw->model->links[link].to, draw->random);

	if (way >= 8)
		return (struct path_place){ .kind = PATH_SRLG,
					    .number = random_in(draw->random, 0, MODEL_SRLGS - 1) };
	if (way == 7 || (way == 6 && random_percent(draw->random, 30)))
		place.kind = PATH_SRLGS_OF_LINK;
	return place;
}

/* Mostly the witness's value itself, or the least step below it. */
static void
draw_bound(const struct draw *draw)
{
	enum ted_metric metric = draw->feature - FEATURE_BOUND;
	uint64_t limit = draw->witness->cost[metric];
	double percent = (double)(100 * (1 - draw->witness->delivery));
	uint32_t way = random_in(draw->random, 0, 9);

	if (way < 2) {
		limit -= limit > 0;
		percent = MAX(percent - 1.0 / TED_PERCENT, 0);
	} else if (way < 4) {
		limit += limit / 3;
		percent += percent / 3;
	}
	if (metric == TED_METRIC_LOSS) {
		draw->question->loss_percent = percent;
		limit = path_loss_bound(percent);
	}
	draw->request->bounds[metric] = (struct path_bound){ true, limit };
}

static void
draw_ceilings(const struct draw *draw)
{
	for (uint32_t count = random_in(draw->random, 1, 2); count--;) {
		unsigned gauge =
			random_percent(draw->random, 40)
				? random_in(draw->random, TED_GAUGE_MAX_DELAY, TED_GAUGES - 1)
				: random_in(draw->random, 0, TED_GAUGES - 1);
		uint32_t limit = 0;

		for (uint32_t i = 0; i < draw->witness->link_count; i++) {
			uint32_t value =
				model_gauge(&draw->model->links[draw->witness->links[i]], gauge);

			limit = value == TED_UNSTATED ? limit : MAX(limit, value);
		}
		limit -= limit && random_percent(draw->random, 25);
		draw->question->ceilings[draw->request->ceiling_count++] =
			(struct path_ceiling){ gauge, limit };
	}
}

static void
draw_bandwidth(const struct draw *draw)
{
	draw->request->bandwidth = random_in(draw->random, 1, 10);
}

static void
draw_affinities(const struct draw *draw)
{
	struct ted_numbers *masks[] = { &draw->request->exclude_any, &draw->request->include_any,
					&draw->request->include_all };

	for (uint32_t count = random_in(draw->random, 1, 2); count--;) {
		uint32_t kind =
			random_percent(draw->random, 50) ? 1 : random_in(draw->random, 0, 2);
		uint32_t groups = kind == 1 ? random_in(draw->random, 1, 7)
					    : 1U << random_in(draw->random, 0, 2);
		uint32_t *words = draw->question->masks[kind];

		words[0] = groups & 3;
		words[1] = (groups >> 2) << 8;
		*masks[kind] = (struct ted_numbers){ words, words[1] ? 2 : 1 };
	}
}

static void
draw_link_protection(const struct draw *draw)
{
	draw->request->least_protection = random_in(draw->random, TED_UNPROTECTED, TED_ONE_FOR_ONE);
}

static void
draw_enforced_protection(const struct draw *draw)
{
	draw->request->enforces_protection = true;
}

static void
draw_exclusions(const struct draw *draw)
{
	bool is_by_leg = draw->feature == FEATURE_LEG_EXCLUSIONS;
	bool is_desired = draw->feature == FEATURE_DESIRED_EXCLUSIONS;

	for (uint32_t count = random_in(draw->random, 1, is_desired ? 4 : 2); count--;) {
		struct path_exclusion exclusion = { some_place(draw, 10), is_desired, 0 };

		if (is_by_leg) {
			exclusion.leg =
				random_in(draw->random, 1, draw->request->include_count + 1);
			exclusion.is_desired = random_percent(draw->random, 25);
		}
		draw->question->exclusions[draw->request->exclusion_count++] = exclusion;
	}
}

static struct path_place
some_hop(const struct draw *draw, uint32_t link)
{
	if (random_percent(draw->random, 1))
		return (struct path_place){ .kind = PATH_NODE,
					    .name = model_node_name(MODEL_NODES) };
	if (random_percent(draw->random, 30))
		return place_of_link(draw->model, link, draw->random);
	if (random_percent(draw->random, 15))
		return place_of_node(draw->model, draw->model->links[link].from, draw->random);
	return place_of_node(draw->model, draw->model->links[link].to, draw->random);
}

/* Mostly along the witness and in its order; the others force detours. */
static void
draw_includes(const struct draw *draw)
{
	uint32_t position = 0, stride = 1 + draw->witness->link_count / 3;

	for (uint32_t count = random_in(draw->random, 1, 3); count--;) {
		uint32_t link = some_link(draw, 0);

		position += random_in(draw->random, 0, stride);
		if (position < draw->witness->link_count && random_percent(draw->random, 70))
			link = draw->witness->links[position];
		draw->question->includes[draw->request->include_count++] =
			(struct path_include){ some_hop(draw, link), true };
	}
}

static void
draw_strict_hops(const struct draw *draw)
{
	for (size_t i = 0; i < draw->request->include_count; i++)
		draw->question->includes[i].is_loose = random_percent(draw->random, 50);
}

static void
draw_wishes(const struct draw *draw)
{
	bool is_must = draw->feature == FEATURE_MUST_PASS;

	for (uint32_t count = random_in(draw->random, 1, is_must ? 2 : 4); count--;) {
		struct path_wish wish = { some_place(draw, is_must ? 60 : 20), PATH_MUST_PASS, 0 };

		if (!is_must)
			wish.kind = random_in(draw->random, PATH_RATHER_AVOID, PATH_RATHER_PASS);
		wish.weight =
			random_percent(draw->random, 10) ? 255 : random_in(draw->random, 1, 3);
		draw->question->wishes[draw->request->wish_count++] = wish;
	}
}

static void
draw_both_ways(const struct draw *draw)
{
	draw->request->is_bidirectional = true;
}

static void
draw_objective(const struct draw *draw)
{
	draw->request->objective = random_in(draw->random, 1, TED_METRICS - 1);
}

static void
draw_weights(const struct draw *draw)
{
	for (uint32_t count = random_in(draw->random, 1, 3); count--;) {
		uint32_t metric = random_in(draw->random, 0, TED_METRICS - 1);

		draw->request->weights[metric] =
			random_percent(draw->random, 10) ? 255 : random_in(draw->random, 1, 4);
	}
}

static void
draw_srlg_costs(const struct draw *draw)
{
	for (uint32_t srlg = 0; srlg < MODEL_SRLGS; srlg++)
		if (random_percent(draw->random, 60))
			draw->question->srlg_costs[draw->request->srlg_cost_count++] =
				(struct path_srlg_cost){ srlg, random_in(draw->random, 0, 9) };
}

static void
draw_bottleneck(const struct draw *draw)
{
	draw->request->bottleneck =
		random_in(draw->random, PATH_LEAST_LOAD, PATH_LEAST_RESERVED_UTILISATION);
}

static void
draw_tie_metrics(const struct draw *draw)
{
	uint32_t metric = random_in(draw->random, 0, TED_METRICS - 1);
	uint32_t stride = random_in(draw->random, 1, TED_METRICS - 1);

	for (uint32_t count = random_in(draw->random, 1, 3); count--; metric += stride)
		draw->request->tie_metrics[draw->request->tie_metric_count++] =
			metric % TED_METRICS;
}

static void
draw_tie_breaker(const struct draw *draw)
{
	draw->request->tie_breaker = random_in(draw->random, PATH_MIN_FILL, PATH_RANDOM);
	draw->request->seed = random_in(draw->random, 0, UINT32_MAX);
}

static void
draw_depth(const struct draw *draw)
{
	struct path_request *request = draw->request;

	request->ignores_msd = random_percent(draw->random, 20);
	request->max_segments.is_set |= random_percent(draw->random, 60);
	request->max_segments.limit = random_in(draw->random, 1, 4);
	request->session_msd.is_set = random_percent(draw->random, 50);
	request->session_msd.limit = random_in(draw->random, 1, 4);
}

static void
draw_fewest_segments(const struct draw *draw)
{
	draw->request->fewest_segments = true;
}

static void
draw_credits(const struct draw *draw)
{
	for (uint32_t count = 0; count < draw->model->link_count; count++) {
		uint32_t resource = some_resource(draw);

		/* A link's may exceed what is booked, if the topology has left it out of the offer.
		 */
		draw->question->circumstances[resource].credit = random_in(
			draw->random, 0,
			resource < MODEL_LINKS ? 9 : model_resource(draw->model, resource)->booked);
	}
}

static void
draw_banned(const struct draw *draw)
{
	for (uint32_t count = random_in(draw->random, 1, 4); count--;)
		draw->question->circumstances[some_resource(draw)].is_banned = true;
}

static void
draw_confined(const struct draw *draw)
{
	draw->question->has_confined = true;
	for (uint32_t count = 0; count < 2 * draw->model->link_count; count++)
		draw->question->circumstances[some_link(draw, 25)].is_confined = true;
}

static void
draw_present(const struct draw *draw)
{
	draw->question->has_present = true;
	for (uint32_t count = 0; count <= 2 * draw->witness->link_count; count++)
		draw->question->circumstances[some_link(draw, 70)].is_present = true;
}

static void
draw_tolls(const struct draw *draw)
{
	for (uint32_t count = random_in(draw->random, 1, 8); count--;) {
		uint32_t resource = some_resource(draw);

		draw->question->circumstances[resource].toll = random_in(draw->random, 1, 3);
	}
}

static const struct {
	const char *name;
	void (*draw)(const struct draw *draw);
	uint32_t percent;
	uint64_t needs;
} features[FEATURES] = {
	[FEATURE_BOUND + TED_METRIC_TE] = { "max-te", draw_bound, .percent = 12 },
	[FEATURE_BOUND + TED_METRIC_IGP] = { "max-igp", draw_bound, .percent = 12 },
	[FEATURE_BOUND + TED_METRIC_HOPS] = { "max-hops", draw_bound, .percent = 12 },
	[FEATURE_BOUND + TED_METRIC_DELAY] = { "max-delay", draw_bound, .percent = 12 },
	[FEATURE_BOUND + TED_METRIC_JITTER] = { "max-jitter", draw_bound, .percent = 12 },
	[FEATURE_BOUND + TED_METRIC_LOSS] = { "max-loss", draw_bound, .percent = 12 },
	[FEATURE_BOUND + TED_METRIC_MIN_DELAY] = { "max-min-delay", draw_bound, .percent = 12 },
	[FEATURE_CEILINGS] = { "ceilings", draw_ceilings, .percent = 15 },
	[FEATURE_BANDWIDTH] = { "bandwidth", draw_bandwidth, .percent = 15 },
	[FEATURE_AFFINITIES] = { "affinities", draw_affinities, .percent = 8 },
	[FEATURE_LINK_PROTECTION] = { "link-protection", draw_link_protection, .percent = 6 },
	[FEATURE_ENFORCED_PROTECTION] = { "enforced-protection", draw_enforced_protection,
					  .percent = 7 },
	[FEATURE_EXCLUSIONS] = { "exclusions", draw_exclusions, .percent = 10 },
	[FEATURE_DESIRED_EXCLUSIONS] = { "desired-exclusions", draw_exclusions, .percent = 15 },
	[FEATURE_INCLUDES] = { "includes", draw_includes, .percent = 12 },
	[FEATURE_STRICT_HOPS] = { "strict-hops", draw_strict_hops, .percent = 10,
				  FEATURE(INCLUDES) },
	[FEATURE_LEG_EXCLUSIONS] = { "leg-exclusions", draw_exclusions, .percent = 10,
				     FEATURE(INCLUDES) },
	[FEATURE_WISHES] = { "wishes", draw_wishes, .percent = 15 },
	[FEATURE_MUST_PASS] = { "must-pass", draw_wishes, .percent = 8 },
	[FEATURE_BOTH_WAYS] = { "both-ways", draw_both_ways, .percent = 15 },
	[FEATURE_OBJECTIVE] = { "objective", draw_objective, .percent = 50 },
	[FEATURE_WEIGHTS] = { "weights", draw_weights, .percent = 15 },
	[FEATURE_SRLG_COSTS] = { "srlg-costs", draw_srlg_costs, .percent = 15 },
	[FEATURE_BOTTLENECK] = { "bottleneck", draw_bottleneck, .percent = 15 },
	[FEATURE_TIE_METRICS] = { "tie-metrics", draw_tie_metrics, .percent = 25 },
	[FEATURE_TIE_BREAKER] = { "tie-breaker", draw_tie_breaker, .percent = 30 },
	[FEATURE_DEPTH] = { "depth", draw_depth, .percent = 60 },
	[FEATURE_FEWEST_SEGMENTS] = { "fewest-segments", draw_fewest_segments, .percent = 15 },
	[FEATURE_CREDITS] = { "credits", draw_credits, .percent = 12, FEATURE(BANDWIDTH) },
	[FEATURE_BANNED] = { "banned", draw_banned, .percent = 10 },
	[FEATURE_CONFINED] = { "confined", draw_confined, .percent = 8 },
	[FEATURE_PRESENT] = { "present", draw_present, .percent = 20 },
	[FEATURE_TOLLS] = { "tolls", draw_tolls, .percent = 12 },
};

const char *
feature_name(enum feature feature)
{
	return features[feature].name;
}

uint64_t
features_random(struct random *random, uint64_t allowed)
{
	/* Bare requests take the engine's short cuts, and crowded ones mix its mechanisms. */
	uint32_t odds = random_in(random, 50, 300);
	uint64_t chosen = 0;

	for (enum feature feature = 0; feature < FEATURES; feature++)
		if (random_in(random, 0, odds) < features[feature].percent &&
		    allowed >> feature & 1)
			chosen |= (uint64_t)1 << feature | features[feature].needs;
	return chosen & allowed;
}

void
question_random(struct question *question, const struct model *model, const struct witness *witness,
		enum path_setup setup, uint64_t chosen, uint64_t seed)
{
	struct random seeds = { seed }, random;
	struct draw draw = { question, &question->request, model, witness, &random, 0 };

	memset(question, 0, sizeof(*question));
	question->source = witness->source;
	question->destination = witness->destination;
	question->request = (struct path_request){
		.source.addr = addr_from_u32(MODEL_NODE_ADDRESS(witness->source)),
		.destination.name = model_node_name(witness->destination),
		.setup = setup,
		.ignores_msd = true,
		/* Beyond that, brute force has too many stacks to try. */
		.max_segments = { setup != PATH_RSVP_TE && model->node_count > 5, 4 },
		.srlg_costs = question->srlg_costs,
		.ceilings = question->ceilings,
		.exclusions = question->exclusions,
		.includes = question->includes,
		.wishes = question->wishes,
	};
	question->request.priority = random_in(&seeds, 0, TED_PRIORITIES - 1);
	question->request.prefers_protection = random_percent(&seeds, 60);
	for (; draw.feature < FEATURES; draw.feature++) {
		uint64_t needs = features[draw.feature].needs | (uint64_t)1 << draw.feature;

		random.state = random_next(&seeds);
		if ((chosen & needs) == needs)
			features[draw.feature].draw(&draw);
	}
}
