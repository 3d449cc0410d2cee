/* Gathers the names of all sources.  A name or an SRLG that has two meanings is refused. */
#include <inttypes.h>
#include <string.h>

#include "ted/draft/draft.h"

bool
ted_builder_add_name(struct ted_builder *builder, enum ted_name_kind kind, struct ted_name name,
		     struct error *error)
{
	struct table *names = &builder->names[kind];
	const struct ted_name *earlier = table_get(names, name.name, strlen(name.name));
	struct ted_name *copy;

	if (kind == TED_NAME_ADMIN_GROUP && name.value > TED_LAST_ADMIN_GROUP)
		return error_set(error, "bit position %" PRIu32 " is beyond the last, %d",
				 name.value, TED_LAST_ADMIN_GROUP);
	if (earlier)
		return (earlier->value == name.value && earlier->cost.value == name.cost.value &&
			(!name.json || strcmp(earlier->json, name.json) == 0)) ||
		       error_set(error, "'%s' is already defined, and differently", name.name);
	name.name = arena_strdup(&builder->graph->arena, name.name);
	if (name.json && !(name.json = arena_strdup(&builder->graph->arena, name.json)))
		return error_no_memory(error);
	copy = arena_copy(&builder->scratch, &name, 1, sizeof(name));
	return (name.name && copy && table_put(names, name.name, strlen(name.name), copy) &&
		vec_push(&builder->name_lists[kind], name)) ||
	       error_no_memory(error);
}

static int
by_name(const void *a, const void *b)
{
	return strcmp(((const struct ted_name *)a)->name, ((const struct ted_name *)b)->name);
}

static int
by_value(const void *a, const void *b)
{
	const struct ted_name *x = a, *y = b;

	return x->value != y->value ? COMPARE(x->value, y->value) : by_name(a, b);
}

static bool
list_costs(struct ted_builder *builder, struct error *error)
{
	draft_name_list *srlgs = &builder->name_lists[TED_NAME_SRLG];
	struct ted_globals *globals = &builder->graph->globals;
	struct ted_srlg_cost *costs =
		arena_alloc(&builder->graph->arena, srlgs->count, sizeof(*costs));
	const struct ted_name *priced = NULL;

	if (!costs)
		return error_no_memory(error);
	globals->srlg_costs = costs;
	vec_sort(srlgs, by_value);
	vec_each(srlg, srlgs) {
		bool is_repeated = priced && priced->value == srlg->value;

		if (!srlg->cost.is_stated)
			continue;
		if (is_repeated && priced->cost.value != srlg->cost.value)
			return error_set(error,
					 "'%s' and '%s' give SRLG %" PRIu32 " different costs",
					 priced->name, srlg->name, srlg->value);
		if (!is_repeated && srlg->cost.value)
			costs[globals->srlg_cost_count++] =
				(struct ted_srlg_cost){ srlg->value, (uint32_t)srlg->cost.value };
		priced = srlg;
	}
	return true;
}

static bool
publish(struct ted_builder *builder, enum ted_name_kind kind, struct ted_name_list *list)
{
	draft_name_list *names = &builder->name_lists[kind];

	if (names->count == 0)
		return true;
	vec_sort(names, by_name);
	list->items = arena_copy(&builder->graph->arena, names->items, names->count,
				 sizeof(*list->items));
	list->count = (uint32_t)names->count;
	return list->items != NULL;
}

bool
draft_settle_globals(struct ted_builder *builder, struct error *error)
{
	struct ted_globals *globals = &builder->graph->globals;

	return list_costs(builder, error) &&
	       ((publish(builder, TED_NAME_ADMIN_GROUP, &globals->admin_groups) &&
		 publish(builder, TED_NAME_SRLG, &globals->srlgs) &&
		 publish(builder, TED_NAME_CONSTRAINT, &globals->constraints)) ||
		error_no_memory(error));
}
