/* Results, and lists of them. */
#include <string.h>

#include "algo/compute.h"

int
path_score_compare(const struct path_score *a, const struct path_score *b)
{
	const uint64_t ranks[][2] = {
		{ a->waived, b->waived },     { a->toll, b->toll },     { a->unmet, b->unmet },
		{ a->segments, b->segments }, { a->strain, b->strain }, { a->cost, b->cost },
	};

	for (size_t i = 0; i < COUNT_OF(ranks); i++)
		if (ranks[i][0] != ranks[i][1])
			return COMPARE(ranks[i][0], ranks[i][1]);
	return 0;
}

uint32_t
path_failure_vector(const struct path_result *result)
{
	uint32_t vector = path_failure_info(result->failure)->vector;

	if (result->failure == PATH_SOURCE_UNKNOWN && result->ends.destination == TED_NONE)
		vector |= path_failure_info(PATH_DESTINATION_UNKNOWN)->vector;
	return vector;
}

struct path_result *
path_results_add(struct path_results *results)
{
	size_t known = results->capacity;

	if (!vec_reserve(results, results->count + 1))
		return NULL;
	memset(results->items + known, 0, (results->capacity - known) * sizeof(*results->items));
	return &results->items[results->count++];
}

void
path_result_swap(struct path_result *a, struct path_result *b)
{
	struct path_result first = *a;

	*a = *b;
	*b = first;
}

void
path_result_free(struct path_result *result)
{
	vec_free(&result->steps);
	vec_free(&result->hops);
	vec_free(&result->remedies);
	path_trace_free(&result->trace);
}

void
path_results_free(struct path_results *results)
{
	for (size_t i = 0; i < results->capacity; i++)
		path_result_free(&results->items[i]);
	vec_free(results);
}
