/* Random requests, and the circumstances in which they are asked. */
#ifndef TESTS_UNIT_ALGO_QUESTION_H
#define TESTS_UNIT_ALGO_QUESTION_H

#include "tests/unit/algo/model.h"

#define QUESTION_ITEMS 12

/* Each is drawn by itself, so leaving one out of a question leaves the others as they were. */
enum feature {
	FEATURE_BOUND, /* one for each metric */
	FEATURE_CEILINGS = FEATURE_BOUND + TED_METRICS,
	FEATURE_BANDWIDTH,
	FEATURE_AFFINITIES,
	FEATURE_LINK_PROTECTION,
	FEATURE_ENFORCED_PROTECTION,
	FEATURE_EXCLUSIONS,
	FEATURE_DESIRED_EXCLUSIONS,
	FEATURE_INCLUDES,
	FEATURE_STRICT_HOPS,
	FEATURE_LEG_EXCLUSIONS,
	FEATURE_WISHES,
	FEATURE_MUST_PASS,
	FEATURE_BOTH_WAYS,
	FEATURE_OBJECTIVE,
	FEATURE_WEIGHTS,
	FEATURE_SRLG_COSTS,
	FEATURE_BOTTLENECK,
	FEATURE_TIE_METRICS,
	FEATURE_TIE_BREAKER,
	FEATURE_DEPTH,
	FEATURE_FEWEST_SEGMENTS,
	FEATURE_CREDITS,
	FEATURE_BANNED,
	FEATURE_CONFINED,
	FEATURE_PRESENT,
	FEATURE_TOLLS,
	FEATURES,
};

#define FEATURE(name) ((uint64_t)1 << FEATURE_##name)
#define FEATURES_ALL (((uint64_t)1 << FEATURES) - 1)
#define FEATURES_OF_CONTEXT \
	(FEATURE(BANNED) | FEATURE(CONFINED) | FEATURE(PRESENT) | FEATURE(TOLLS))

/* What the context says of one resource. */
struct circumstance {
	uint8_t credit, toll;
	bool is_banned, is_confined, is_present;
};

struct question {
	uint32_t source, destination;
	struct path_request
		request;     /* points into this struct, or into that of which it is a copy */
	double loss_percent; /* what the bound on loss stands for */
	struct circumstance circumstances[MODEL_RESOURCES];
	bool has_confined, has_present;
	bool ignores_holds;
	bool is_one_of_several;

	uint32_t masks[3][2];
	struct path_ceiling ceilings[QUESTION_ITEMS];
	struct path_exclusion exclusions[QUESTION_ITEMS];
	struct path_include includes[QUESTION_ITEMS];
	struct path_wish wishes[QUESTION_ITEMS];
	struct path_srlg_cost srlg_costs[MODEL_SRLGS];
};

/* A context for the product, with what it points to. */
struct question_context {
	struct path_context context;
	struct path_credit credits[MODEL_RESOURCES];
	struct path_toll tolls[MODEL_RESOURCES];
	uint32_t banned[MODEL_RESOURCES], confined[MODEL_RESOURCES], present[MODEL_RESOURCES];
};

/* Some path between the ends.  Constraints are drawn near it, where they bite. */
struct witness {
	uint32_t source, destination;
	uint32_t links[MODEL_LINKS], link_count; /* none if the ends are not connected */
	uint64_t cost[TED_METRICS];
	long double delivery; /* the part of the traffic that is not lost */
};

void witness_random(struct witness *witness, const struct model *model, struct random *random);

const char *feature_name(enum feature feature);

/* A few of the `allowed` ones, with those that they depend on. */
uint64_t features_random(struct random *random, uint64_t allowed);

void question_random(struct question *question, const struct model *model,
		     const struct witness *witness, enum path_setup setup, uint64_t chosen,
		     uint64_t seed);

void question_context(struct question_context *out, const struct question *question,
		      const struct model_image *image);

/* These name the node or link, and perhaps its neighbours too, in one of the possible ways. */
struct path_place place_of_node(const struct model *model, uint32_t node, struct random *random);
struct path_place place_of_link(const struct model *model, uint32_t link, struct random *random);

/* What a place stands for. */
bool place_is_link(const struct model *model, const struct path_place *place);
bool place_has_node(const struct model *model, const struct path_place *place, uint32_t node);
bool place_has_link(const struct model *model, const struct path_place *place, uint32_t link);

/* Sets `bit` in the word of each link and turn that touches the place. */
void place_mark(const struct model *model, const struct path_place *place, uint64_t bit,
		uint64_t words[MODEL_RESOURCES]);

#endif
