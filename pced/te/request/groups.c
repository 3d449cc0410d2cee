/* Affinities and SRLGs.  Within a layer, the values and the names of one usage add up. */
#include <string.h>

#include "pced/te/request/parts.h"

enum {
	MASKS = 3
};

static const struct te_meaning affinity_usages[] = {
	{ TE_TYPE("resource-aff-exclude-any"), 0 },
	{ TE_TYPE("resource-aff-include-any"), 1 },
	{ TE_TYPE("resource-aff-include-all"), 2 },
	{ 0 },
};

/* RFC 8776: the bytes are one number, so bit 0 is the lowest of the last byte. */
static struct ted_numbers
mask_of(struct te_reader *reader, const char *text)
{
	size_t bytes = text ? (strlen(text) + 1) / strlen("00:") : 0;
	uint32_t *words = te_new(reader, bytes / 4 + 1, sizeof(*words));
	struct ted_numbers mask = { words, 0 };

	for (size_t i = 0; words && i < bytes; i++) {
		uint32_t byte = (uint32_t)strtoul(text + (bytes - 1 - i) * strlen("00:"), NULL, 16);

		words[i / 4] |= byte << (i % 4 * 8);
		if (byte)
			mask.count = (uint32_t)(i / 4 + 1);
	}
	return mask;
}

static void
add_named_groups(struct translation *t, const struct yang_data *entry, struct ted_numbers *mask)
{
	uint32_t *positions =
		te_new(t->reader, yang_count(entry, "affinity-name") + 1, sizeof(*positions));
	uint32_t count = 0;

	te_each(group, t->reader, entry, "affinity-name") {
		struct ted_fact position = te_resolve(t, TE_ADMIN_GROUP, yang_find(group, "name"));

		if (positions && position.is_stated)
			positions[count++] = (uint32_t)position.value;
	}
	if (!ted_set_bits(t->reader->arena, mask, (struct ted_numbers){ positions, count }))
		te_no_memory(t->reader);
}

void
te_read_affinities(struct translation *t, const struct yang_data *layer)
{
	struct path_request *request = &t->path->request;
	struct ted_numbers *masks[MASKS] = { &request->exclude_any, &request->include_any,
					     &request->include_all };
	bool has_value[MASKS] = { 0 };
	unsigned usage;

	te_each(entry, t->reader, layer, "path-affinities-values/path-affinities-value")
		if (te_choose(t->reader, entry, "usage", affinity_usages, &usage)) {
			*masks[usage] = mask_of(t->reader, te_text(t->reader, entry, "value"));
			has_value[usage] = true;
		}
	te_each(entry, t->reader, layer, "path-affinity-names/path-affinity-name")
		if (te_choose(t->reader, entry, "usage", affinity_usages, &usage)) {
			if (!has_value[usage])
				*masks[usage] = (struct ted_numbers){ 0 };
			add_named_groups(t, entry, masks[usage]);
		}
}

static void
add_srlg(struct translation *t, enum te_list list, struct ted_fact srlg)
{
	struct path_place place = { .kind = PATH_SRLG, .number = (uint32_t)srlg.value };

	if (srlg.is_stated && list == TE_PASSED_SRLGS)
		te_wish(t, list, (struct path_wish){ place, PATH_MUST_PASS, 1 });
	else if (srlg.is_stated)
		te_avoid(t, list, (struct path_exclusion){ .place = place });
}

/* The list that the entry adds to, which the first entry of a layer empties. */
static bool
open_srlg_list(struct translation *t, const struct yang_data *entry, bool is_open[TE_LISTS],
	       unsigned *list)
{
	static const struct te_meaning usages[] = {
		{ TE_TYPE("route-include-object"), TE_PASSED_SRLGS },
		{ TE_TYPE("route-exclude-object"), TE_AVOIDED_SRLGS },
		{ TE_TYPE("route-exclude-srlg"), TE_AVOIDED_SRLGS },
		{ 0 },
	};

	if (!te_choose(t->reader, entry, "usage", usages, list))
		return false;
	if (!is_open[*list])
		t->lists[*list].exclusions.count = t->lists[*list].wishes.count = 0;
	is_open[*list] = true;
	return true;
}

void
te_read_srlgs(struct translation *t, const struct yang_data *layer)
{
	bool is_open[TE_LISTS] = { 0 };
	unsigned list;

	te_each(entry, t->reader, layer, "path-srlgs-lists/path-srlgs-list")
		if (open_srlg_list(t, entry, is_open, &list))
			te_each(value, t->reader, entry, "values")
				add_srlg(t, (enum te_list)list, TED_STATED(value->number));
	te_each(entry, t->reader, layer, "path-srlgs-names/path-srlgs-name")
		if (open_srlg_list(t, entry, is_open, &list))
			te_each(name, t->reader, entry, "names")
				add_srlg(t, (enum te_list)list, te_resolve(t, TE_SRLG, name));
}
