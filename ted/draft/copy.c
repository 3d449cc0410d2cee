/*
 * Copies what a source's facts point to: into the graph's arena if the graph will point to it,
 * else into the builder's.
 */
#include <string.h>

#include "ted/draft/draft.h"
#include "ted/labels.h"

/* Failure is sticky, so that a run of copies needs one check. */
struct copier {
	struct arena *kept, *scratch;
	bool failed;
};

static struct copier
copier_of(struct ted_builder *builder)
{
	return (struct copier){ &builder->graph->arena, &builder->scratch, false };
}

/* NULL stays NULL. */
static void *
copy(struct copier *copier, struct arena *arena, const void *items, size_t count, size_t size)
{
	void *copied = items ? arena_copy(arena, items, count, size) : NULL;

	copier->failed |= items && !copied;
	return copied;
}

static void
copy_text(struct copier *copier, struct arena *arena, const char **text)
{
	if (!*text)
		return;
	*text = arena_strdup(arena, *text);
	copier->failed |= !*text;
}

static void
copy_numbers(struct copier *copier, struct arena *arena, struct ted_numbers *numbers)
{
	numbers->items = copy(copier, arena, numbers->items, numbers->count, sizeof(uint32_t));
}

static void
copy_names(struct copier *copier, struct ted_names *names)
{
	names->items = copy(copier, copier->scratch, names->items, names->count, sizeof(char *));
	for (uint32_t i = 0; names->items && i < names->count; i++)
		copy_text(copier, copier->scratch, &names->items[i]);
}

static void
copy_labels(struct copier *copier, const struct ted_label_set **labels)
{
	struct ted_label_set *set = copy(copier, copier->kept, *labels, 1, sizeof(*set));

	if (set)
		set->ranges =
			copy(copier, copier->kept, set->ranges, set->count, sizeof(*set->ranges));
	*labels = set;
}

bool
draft_unite(struct arena *arena, struct ted_numbers *set, struct ted_numbers more)
{
	size_t total = (size_t)set->count + more.count;
	uint32_t *all, count = 0;

	if (total == 0)
		return true;
	all = arena_alloc(arena, total, sizeof(*all));
	if (!all)
		return false;
	for (size_t i = 0; i < total; i++)
		all[i] = i < set->count ? set->items[i] : more.items[i - set->count];
	qsort(all, total, sizeof(*all), compare_u32);
	for (size_t i = 0; i < total; i++)
		if (count == 0 || all[i] != all[count - 1])
			all[count++] = all[i];
	*set = (struct ted_numbers){ all, count };
	return true;
}

static void
copy_turn(struct copier *copier, struct ted_turn_facts *turn)
{
	copy_text(copier, copier->scratch, &turn->from);
	copy_text(copier, copier->scratch, &turn->to);
	copy_numbers(copier, copier->kept, &turn->affinity);
	copy_numbers(copier, copier->scratch, &turn->srlgs);
	copy_names(copier, &turn->affinity_names);
	copy_names(copier, &turn->srlg_names);
	copy_labels(copier, &turn->from_labels);
	copy_labels(copier, &turn->to_labels);
}

static const struct ted_matrix_facts *
copy_matrix(struct copier *copier, const struct ted_matrix_facts *given)
{
	struct ted_matrix_facts *matrix = copy(copier, copier->scratch, given, 1, sizeof(*matrix));
	struct ted_turn_facts *entries;

	if (!matrix)
		return NULL;
	entries = copy(copier, copier->scratch, matrix->entries, matrix->entry_count,
		       sizeof(*entries));
	copy_turn(copier, &matrix->defaults);
	for (size_t i = 0; entries && i < matrix->entry_count; i++)
		copy_turn(copier, &entries[i]);
	matrix->entries = entries;
	return matrix;
}

static bool
block_is_sound(const struct ted_label_block *block)
{
	for (uint32_t i = 0; i < block->count; i++) {
		const struct ted_label_range *range = &block->ranges[i];

		if (range->first < TED_FIRST_LABEL || range->last > TED_LAST_LABEL ||
		    range->first > range->last)
			return false;
		for (uint32_t j = 0; j < i; j++)
			if (range->first <= block->ranges[j].last &&
			    block->ranges[j].first <= range->last)
				return false;
	}
	return true;
}

/* RFC 8660 section 2.3: a block that breaks the rules is ignored as a whole. */
static bool
copy_block(struct ted_builder *builder, const char *owner, struct ted_place place,
	   struct ted_label_block *block)
{
	if (block->count == 0) {
		block->ranges = NULL;
		return true;
	}
	if (!block_is_sound(block)) {
		draft_warn(builder, place,
			   "%s: a label block is not used: its ranges overlap or leave %d to %d",
			   owner, TED_FIRST_LABEL, TED_LAST_LABEL);
		block->count = 0;
	}
	block->ranges = arena_copy(&builder->graph->arena, block->ranges, block->count,
				   sizeof(*block->ranges));
	return block->ranges != NULL;
}

bool
draft_copy_node(struct ted_builder *builder, struct ted_node_facts *facts)
{
	static const struct ted_node_detail none;
	struct copier copier = copier_of(builder);

	copy_text(&copier, copier.kept, &facts->id);
	copy_text(&copier, copier.kept, &facts->name);
	copy_text(&copier, copier.kept, &facts->igp_name);
	copy_names(&copier, &facts->templates);
	facts->router_ids = copy(&copier, copier.scratch, facts->router_ids, facts->router_id_count,
				 sizeof(*facts->router_ids));
	facts->prefixes = copy(&copier, copier.scratch, facts->prefixes, facts->prefix_count,
			       sizeof(*facts->prefixes));
	facts->matrix = copy_matrix(&copier, facts->matrix);
	if (!facts->detail)
		facts->detail = &none;
	return !copier.failed && copy_block(builder, facts->id, facts->place, &facts->srgb) &&
	       copy_block(builder, facts->id, facts->place, &facts->srlb);
}

bool
draft_copy_port(struct ted_builder *builder, struct ted_port_facts *facts)
{
	static const struct ted_port_detail none;
	struct copier copier = copier_of(builder);

	copy_text(&copier, copier.kept, &facts->id);
	facts->addresses = copy(&copier, copier.scratch, facts->addresses, facts->address_count,
				sizeof(*facts->addresses));
	if (!facts->detail)
		facts->detail = &none;
	return !copier.failed;
}

bool
draft_copy_link(struct ted_builder *builder, struct ted_link_facts *facts)
{
	static const struct ted_link_detail none;
	struct copier copier = copier_of(builder);
	struct ted_component_facts *components = copy(&copier, copier.scratch, facts->components,
						      facts->component_count, sizeof(*components));

	copy_text(&copier, copier.kept, &facts->id);
	copy_text(&copier, copier.scratch, &facts->source);
	copy_text(&copier, copier.scratch, &facts->source_port);
	copy_text(&copier, copier.scratch, &facts->destination);
	copy_text(&copier, copier.scratch, &facts->destination_port);
	copy_numbers(&copier, copier.scratch, &facts->srlgs);
	copy_numbers(&copier, copier.kept, &facts->affinity);
	copy_labels(&copier, &facts->labels);
	copy_names(&copier, &facts->templates);
	for (size_t i = 0; components && i < facts->component_count; i++) {
		copy_text(&copier, copier.scratch, &components[i].source_port);
		copy_text(&copier, copier.scratch, &components[i].destination_port);
	}
	facts->components = components;
	facts->sids =
		copy(&copier, copier.kept, facts->sids, facts->sid_count, sizeof(*facts->sids));
	if (!facts->detail)
		facts->detail = &none;
	return !copier.failed;
}

bool
draft_copy_network(struct ted_builder *builder, struct ted_network_facts *facts)
{
	static const struct ted_network_detail none;
	struct copier copier = copier_of(builder);

	copy_text(&copier, copier.kept, &facts->id);
	if (!facts->detail)
		facts->detail = &none;
	return !copier.failed && copy_block(builder, facts->id, facts->place, &facts->srgb);
}
