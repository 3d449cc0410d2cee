/* What the label search of tradeoff.c shares with its surveys. */
#ifndef ALGO_SEARCH_TRADEOFF_RUN_H
#define ALGO_SEARCH_TRADEOFF_RUN_H

#include "algo/search/search.h"

/* Between two looks at the clock. */
#define TRADEOFF_ROUNDS_UNWATCHED 256

struct tradeoff_run {
	struct search *search;
	const struct query *query;
	struct tradeoff *memory;
	enum ted_metric bounded;
	struct tradeoff_sums limit; /* of an answer; inclusive */

	/* What the surveys have learnt. */
	bool is_surveyed; /* there is an answer, and only stamped places can be on the best */
	size_t place_count;
	struct tradeoff_sums cheap, thrifty; /* the paths nearest the bound, beyond and within it */
	struct tradeoff_sums blend;          /* zero until the second */
};

static inline uint64_t
tradeoff_blend(struct tradeoff_sums weights, struct tradeoff_sums sums)
{
	return weights.cost * sums.cost + weights.spent * sums.spent;
}

/* Aims both rulers.  False without memory. */
MUST_CHECK bool tradeoff_aim(const struct tradeoff_run *run, enum ted_direction direction,
			     uint32_t node);

/* The first survey and the second.  SEARCH_FOUND means that there is an answer to be found. */
enum search_status tradeoff_survey(struct tradeoff_run *run);
enum search_status tradeoff_survey_blends(struct tradeoff_run *run);

/* After a survey: what the answer costs at least. */
uint64_t tradeoff_least_cost(const struct tradeoff_run *run);

#endif
