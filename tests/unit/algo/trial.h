/*
 * Runs a check on seeded random networks and questions.  A failure is shrunk, and then printed.
 * PCED_SEEDS=N runs N times as many networks, PCED_ONE_IN=N that share of them, and PCED_SEED=N
 * only that one.
 */
#ifndef TESTS_UNIT_ALGO_TRIAL_H
#define TESTS_UNIT_ALGO_TRIAL_H

#include "tests/unit/algo/oracle.h"

struct trial_plan {
	uint64_t first_seed;
	unsigned networks, questions; /* the latter of each network */
	enum model_shape shape;
	enum path_setup setup;
	uint32_t padding;  /* see model_build() */
	uint64_t left_out; /* features, besides those that the setup does not have */
	uint64_t always;   /* features that every question has */
};

struct trial {
	const struct trial_plan *plan;
	uint64_t seed, question_seed, features;
	struct random random; /* for the check, which finds it the same each time */
	struct model model;
	struct model_image image;
	struct witness witness;
	struct question question;
	struct question_context context;

	struct path_engine engine;
	struct path_result result;
	struct path_results results;
	struct oracle_answer best; /* printed with a failure, if the check sets it */
	const char *fault;
};

/* Fails the check that it stands in.  Criterion's assertions are too slow for an inner loop. */
#define REQUIRE(trial, condition)                                                      \
	do {                                                                           \
		if (!(condition)) {                                                    \
			(trial)->fault = (trial)->fault ? (trial)->fault : #condition; \
			return false;                                                  \
		}                                                                      \
	} while (0)

typedef bool trial_check(struct trial *trial);

/* False if only one seed was run, so that counts mean nothing. */
bool trials_run(const struct trial_plan *plan, trial_check *check);

/* The features that the plan's questions may have. */
uint64_t trial_features(const struct trial_plan *plan);

/* The product's hops in the model's terms, and back. */
struct oracle_route trial_read_route(const struct model *model, struct path_route route);
struct path_hop trial_hop(const struct trial *trial, uint32_t hop);

/* Forwards the result's route, which must be valid and have the figures that the result claims. */
bool trial_judge(struct trial *trial, const struct question *question,
		 const struct path_result *result, struct oracle_answer *judged);

/* Whether that is as good as the trial's best answer, in every tie too. */
bool trial_is_best(const struct trial *trial, const struct oracle_answer *judged);

/* The trial's question as path_relax() changes it.  `out` points into `relaxed`. */
void trial_relax(const struct trial *trial, const struct path_remedy *remedy,
		 struct path_relaxed *relaxed, struct question *out);

void trial_print(struct writer *out, const struct trial *trial);

#endif
