/*
 * The algorithms by which routers forward a prefix SID (RFC 8402 section 3.1.1).  Those below 128
 * follow the IGP.  A flexible one (RFC 9350) has a topology and a metric of its own, which each
 * origin's winning definition gives.
 */
#ifndef TED_ALGORITHMS_H
#define TED_ALGORITHMS_H

#include "ted/values.h"

#define TED_SPF 0
#define TED_STRICT_SPF 1
#define TED_FIRST_FLEX_ALGORITHM 128

struct ted_graph;

/* RFC 9350 section 5. */
struct ted_definition {
	uint8_t algorithm, priority, calculation;
	enum ted_metric metric;                                   /* IGP, TE or minimum delay */
	struct ted_numbers exclude_any, include_any, include_all; /* words, as in struct ted_link */
	struct ted_numbers exclude_srlgs;                         /* ascending */
};

struct ted_winner {
	const struct ted_definition *definition; /* NULL if the origin has none */
	uint32_t node;                           /* that advertises it */
};

/* A flexible algorithm that some origin defines. */
struct ted_algorithm {
	uint8_t number;
	const struct ted_winner *winners; /* by origin */
	const uint32_t *weights;          /* by link; TED_UNSTATED where it is pruned */
};

/* A set of algorithms. */
struct ted_algorithm_set {
	uint64_t words[4];
};

static inline bool
ted_set_has(const struct ted_algorithm_set *set, uint8_t algorithm)
{
	return set->words[algorithm / 64] >> algorithm % 64 & 1;
}

static inline void
ted_set_add(struct ted_algorithm_set *set, uint8_t algorithm)
{
	set->words[algorithm / 64] |= UINT64_C(1) << algorithm % 64;
}

/* Both are NULL unless the algorithm is flexible and defined. */
const struct ted_algorithm *ted_algorithm_of(const struct ted_graph *graph, uint8_t number);
const struct ted_definition *ted_definition_of(const struct ted_graph *graph, uint32_t origin,
					       uint8_t number);

/* By what the node advertises, whether or not the algorithm is defined. */
bool ted_takes_part(const struct ted_graph *graph, uint32_t node, uint8_t number);

#endif
