/* A request as a flow sees it: the links that its path may use at all, and what each costs. */
#ifndef ALGO_SET_FILTER_H
#define ALGO_SET_FILTER_H

#include "algo/search/criteria.h"
#include "algo/set/work.h"

/* Costs are cut off here, so that no sum of them overflows.  They remain lower bounds. */
#define FILTER_MAX_COST ((uint64_t)1 << 40)

struct filter {
	struct query query;
	struct places places;
	struct criterion objective;
	bool has_cost; /* false if the request leaves its objective to an SR algorithm */
};

/* The request must outlive the filter.  filter_close() follows, whether or not this halts. */
void filter_open(struct filter *filter, struct work *work, const struct path_context *context,
		 const struct path_request *request, struct path_ends ends);
void filter_close(struct filter *filter);

/* For a link that the query admits. */
static inline uint64_t
filter_cost(const struct filter *filter, const struct ted_arc *arc)
{
	uint64_t cost =
		filter->has_cost ? criterion_of_link(&filter->query, &filter->objective, arc) : 0;

	return MIN(cost, FILTER_MAX_COST);
}

#endif
