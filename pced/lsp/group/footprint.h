/* What a member's path lies on, and what two such paths have in common. */
#ifndef PCED_LSP_GROUP_FOOTPRINT_H
#define PCED_LSP_GROUP_FOOTPRINT_H

#include "algo/set/risk.h"
#include "pced/lsp/lsp.h"

/* A zeroed struct is ready, and one may be used again. */
struct footprint {
	exposures_t risks;
	struct path_ends ends;
};

struct overlap {
	unsigned lost; /* those of the kinds of diversity asked for that do not hold */
	unsigned count;
	risk_t example;
};

/*
 * The links of its current path in their order, and then its other resources.  There are none if
 * that is not known yet, or carries nothing since a link of it has failed.  False without memory.
 */
MUST_CHECK bool lsp_laid_resources(const struct lsp *lsp, struct arena *arena,
				   struct ted_numbers *resources);

/* False without memory. */
MUST_CHECK bool footprint_take(struct footprint *footprint, const struct ted_graph *graph,
			       struct ted_numbers resources);
void footprint_free(struct footprint *footprint);

/* `kinds` is of enum path_diversity.  An end of both paths is not in common. */
struct overlap footprints_overlap(const struct footprint *a, const struct footprint *b,
				  unsigned kinds);

/* Whether the one has just the links of the other, in reverse. */
bool resources_mirror(const struct ted_graph *graph, struct ted_numbers a, struct ted_numbers b);

/* How many of the resources, from the first, are links. */
uint32_t resources_links(const struct ted_graph *graph, struct ted_numbers resources);

/* For digests, which tell whether anything has changed. */
static inline uint64_t
digest_add(uint64_t digest, uint64_t value)
{
	digest = (digest ^ value) * 0x9e3779b97f4a7c15U + 1;
	return digest ^ digest >> 32;
}

#endif
