/* The things that paths can have in common, each as one number. */
#ifndef ALGO_SET_RISK_H
#define ALGO_SET_RISK_H

#include "algo/set/work.h"

enum risk_kind {
	RISK_LINK, /* with its reverse, by the lower id */
	RISK_NODE,
	RISK_SRLG,

	/*
	 * The links between two nodes whose reverses are unknown, by their lowest id.  Any one may
	 * be the reverse of any that runs the other way.  The detail tells the direction.
	 */
	RISK_SPAN,

	/* Only as a ban: the path may draw on the resource as many times as the detail says. */
	RISK_ROOM,
};

typedef uint64_t risk_t;
typedef VEC(risk_t) risks_t;
typedef VEC(uint32_t) resources_t;

#define RISK_DETAIL_BITS 24

static inline risk_t
risk_of(enum risk_kind kind, uint32_t id, uint32_t detail)
{
	return ((uint64_t)kind << 32 | id) << RISK_DETAIL_BITS | detail;
}

static inline enum risk_kind
risk_kind(risk_t risk)
{
	return (enum risk_kind)(risk >> (32 + RISK_DETAIL_BITS));
}

static inline uint32_t
risk_id(risk_t risk)
{
	return (uint32_t)(risk >> RISK_DETAIL_BITS);
}

static inline uint32_t
risk_detail(risk_t risk)
{
	return (uint32_t)risk & ((1U << RISK_DETAIL_BITS) - 1);
}

/* What another path must have for the two to share this. */
static inline risk_t
risk_counterpart(risk_t risk)
{
	return risk_kind(risk) == RISK_SPAN ? risk ^ 1 : risk;
}

static inline enum path_diversity
risk_diversity(risk_t risk)
{
	return risk_kind(risk) == RISK_NODE   ? PATH_NODE_DIVERSE
	       : risk_kind(risk) == RISK_SRLG ? PATH_SRLG_DIVERSE
					      : PATH_LINK_DIVERSE;
}

/* Sorts, and drops repeats. */
void risks_settle(risks_t *risks);
bool risks_have(const risk_t *sorted, size_t count, risk_t risk);

/* A risk that a path runs. */
struct exposure {
	risk_t risk;
	uint32_t depth; /* how many links from the nearer end */
};

typedef VEC(struct exposure) exposures_t;

/* Sets `out` to the risks of those kinds, ascending.  False without memory. */
MUST_CHECK bool risks_of_path(const struct ted_graph *graph, struct ted_numbers links,
			      struct ted_numbers shares, unsigned diversity, exposures_t *out);

struct srlg_entry {
	uint32_t srlg, resource, next;
};

/* The links and turns of each SRLG, found when first needed.  A zeroed struct is ready. */
struct srlg_index {
	VEC(struct srlg_entry) entries;
	uint32_t *chains;
	uint32_t mask;
};

void srlg_index_free(struct srlg_index *index);

/* Appends the links and turns that a path must shun to avoid the risk.  False without memory. */
MUST_CHECK bool risk_resources(const struct ted_graph *graph, struct srlg_index *index, risk_t risk,
			       resources_t *out);

/* "link X", "node N" or "SRLG 5". */
void risk_print(struct writer *out, const struct ted_graph *graph, risk_t risk);

#endif
