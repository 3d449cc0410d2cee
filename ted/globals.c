#include "ted/globals.h"

#include <stdlib.h>
#include <string.h>

static int
by_name(const void *name, const void *item)
{
	return strcmp(name, ((const struct ted_name *)item)->name);
}

const struct ted_name *
ted_find_name(struct ted_name_list list, const char *name)
{
	return list.count ? bsearch(name, list.items, list.count, sizeof(*list.items), by_name)
			  : NULL;
}

uint32_t
ted_srlg_cost_of(const struct ted_globals *globals, uint32_t srlg)
{
	const struct ted_srlg_cost *found;

	if (globals->srlg_cost_count == 0)
		return 0;
	found = bsearch(&srlg, globals->srlg_costs, globals->srlg_cost_count, sizeof(*found),
			compare_u32);
	return found ? found->cost : 0;
}

bool
ted_set_bits(struct arena *arena, struct ted_numbers *words, struct ted_numbers positions)
{
	uint32_t count = words->count, *all;

	if (positions.count == 0)
		return true;
	for (uint32_t i = 0; i < positions.count; i++)
		count = MAX(count, positions.items[i] / 32 + 1);
	all = arena_alloc(arena, count, sizeof(*all));
	if (!all)
		return false;
	for (uint32_t i = 0; i < words->count; i++)
		all[i] = words->items[i];
	for (uint32_t i = 0; i < positions.count; i++)
		all[positions.items[i] / 32] |= 1U << positions.items[i] % 32;
	*words = (struct ted_numbers){ all, count };
	return true;
}
