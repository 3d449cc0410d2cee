/* Members that differ in nothing can trade paths, so only one order of them is searched. */
#include <string.h>

#include "algo/set/solver.h"

/* Padding may differ between equals.  That costs time, and changes no answer. */
static bool
same_bytes(const void *a, const void *b, size_t size)
{
	return a == b || size == 0 || memcmp(a, b, size) == 0;
}

static bool
same_numbers(struct ted_numbers a, struct ted_numbers b)
{
	return a.count == b.count && same_bytes(a.items, b.items, a.count * sizeof(*a.items));
}

/* Points a list of `copy` to that of `model`, if they hold the same. */
#define ADOPT(copy, model, list, count)                                  \
	do {                                                             \
		if ((copy)->count == (model)->count &&                   \
		    same_bytes((copy)->list, (model)->list,              \
			       (model)->count * sizeof(*(model)->list))) \
			(copy)->list = (model)->list;                    \
	} while (0)

static bool
same_request(const struct path_request *a, const struct path_request *b)
{
	struct path_request copy;

	memcpy(&copy, b, sizeof(copy));
	/* The ends have been found, and are the same. */
	copy.source.name = a->source.name;
	copy.destination.name = a->destination.name;
	copy.network = a->network;
	ADOPT(&copy, a, srlg_costs, srlg_cost_count);
	ADOPT(&copy, a, exclude_any.items, exclude_any.count);
	ADOPT(&copy, a, include_any.items, include_any.count);
	ADOPT(&copy, a, include_all.items, include_all.count);
	ADOPT(&copy, a, ceilings, ceiling_count);
	ADOPT(&copy, a, exclusions, exclusion_count);
	ADOPT(&copy, a, includes, include_count);
	ADOPT(&copy, a, wishes, wish_count);
	return same_bytes(a, &copy, sizeof(copy));
}

static bool
same_credits(const struct path_context *a, const struct path_context *b)
{
	return a->credit_count == b->credit_count &&
	       same_bytes(a->credits, b->credits, a->credit_count * sizeof(*a->credits));
}

bool
seats_are_twins(const struct solver *solver, uint32_t a, uint32_t b)
{
	const struct seat *one = &solver->seats[a], *other = &solver->seats[b];

	if (one->is_fixed || other->is_fixed || one->ends.source != other->ends.source ||
	    one->ends.destination != other->ends.destination)
		return false;
	for (size_t group = 0; group < solver->set->group_count; group++)
		if (solver->rules[group].roles[a] != solver->rules[group].roles[b])
			return false;
	return one->owns_credits == other->owns_credits &&
	       same_credits(&one->context, &other->context) &&
	       same_numbers(one->context.present, other->context.present) &&
	       same_numbers(one->context.banned, other->context.banned) &&
	       same_request(one->request, other->request);
}

void
twins_put_best_first(struct solver *solver)
{
	struct path_result *paths = solver->result->paths.items;
	const struct option **options = solver->best_options;

	for (uint32_t a = 0; a < solver->count; a++) {
		for (uint32_t b = a + 1; b < solver->count; b++) {
			const struct option *worse = options[a];

			if (solver->seats[a].twin != solver->seats[b].twin ||
			    path_score_compare(&paths[a].score, &paths[b].score) <= 0)
				continue;
			path_result_swap(&paths[a], &paths[b]);
			options[a] = options[b];
			options[b] = worse;
		}
	}
}
