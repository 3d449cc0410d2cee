#include "algo/set/filter.h"

void
filter_open(struct filter *filter, struct work *work, const struct path_context *context,
	    const struct path_request *request, struct path_ends ends)
{
	bool *is_waived = work_alloc(work, request->exclusion_count, sizeof(*is_waived));
	struct query *query = &filter->query;

	filter->places = (struct places){ 0 };
	if (!is_waived)
		return;
	for (size_t i = 0; i < request->exclusion_count; i++)
		is_waived[i] = request->exclusions[i].is_desired;
	query_init(query, context->snapshot, request, ends);
	query->ledger.credits = context->credits;
	query->ledger.credit_count = context->credit_count;
	query->extras.banned = context->banned;
	query->extras.confined = context->confined;
	filter->objective = criterion_of_objective(query);
	filter->has_cost = !request->algorithm.sets_objective;
	work_has_memory(work, query_resolve(query, &filter->places, is_waived));
}

void
filter_close(struct filter *filter)
{
	places_free(&filter->places);
}
