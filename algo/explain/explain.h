/*
 * Why there is no path, found by asking again with fewer or easier constraints.  So whatever is
 * suggested has been seen to work.  Private to this folder.
 */
#ifndef ALGO_EXPLAIN_EXPLAIN_H
#define ALGO_EXPLAIN_EXPLAIN_H

#include "algo/solver.h"

/* Those that mean something only along with PATH_SIDS, in a request for segments. */
#define SEGMENT_CONSTRAINTS (PATH_DEPTH | PATH_ALGORITHM | PATH_ENFORCED_PROTECTION)

struct inquest {
	struct path_engine *engine;
	struct path_context context;
	const struct path_request *request;
	unsigned constraints;
	struct path_result trial; /* of the latest try */
	bool is_cut_short;        /* some try has reached a limit */
};

enum finding {
	FINDING_PATH,
	FINDING_NO_PATH,
	FINDING_UNKNOWN,
};

/* `aim` is as for path_probe(). */
enum finding inquest_try(struct inquest *inquest, const struct path_remedy *change,
			 enum ted_metric aim);

/* With only those constraints. */
enum finding inquest_try_with(struct inquest *inquest, unsigned kept);

/* Adds what cannot stay without them. */
unsigned inquest_dropped_with(const struct inquest *inquest, unsigned dropped);

unsigned find_conflict(struct inquest *inquest);
void find_remedies(struct inquest *inquest, struct path_result *result);
void put_into_words(const struct inquest *inquest, struct path_result *result);

/* The metric of a bound, else TED_METRICS. */
static inline enum ted_metric
metric_of_constraint(unsigned constraint)
{
	return constraint && constraint < PATH_CEILING(0)
		       ? (enum ted_metric)__builtin_ctz(constraint)
		       : TED_METRICS;
}

/* The gauge of a ceiling, else TED_GAUGES. */
static inline unsigned
gauge_of_constraint(unsigned constraint)
{
	return constraint >= PATH_CEILING(0) && constraint < PATH_BANDWIDTH
		       ? (unsigned)__builtin_ctz(constraint) - TED_METRICS
		       : TED_GAUGES;
}

#endif
