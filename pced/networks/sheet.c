#include "pced/networks/sheet.h"

#include <string.h>

struct element *
element_new(const struct element *model, struct packer *packer, const struct yang_data *tree)
{
	const char *removals = model->removals ? model->removals : "";
	struct element *element;
	char *texts;
	size_t size;

	if (tree && !pack_tree(packer, tree))
		return NULL;
	size = tree ? packer->out.length : 0;
	element = malloc(sizeof(*element) + size + strlen(model->id) + strlen(removals) + 2);
	if (!element)
		return NULL;
	*element = *model;
	atomic_init(&element->references, 1);
	element->size = size;
	element->tree = (const uint8_t *)(element + 1);
	if (size)
		memcpy(element + 1, packer->out.bytes, size);
	element->id = texts = (char *)(element + 1) + size;
	element->removals = texts = stpcpy(texts, model->id) + 1;
	memcpy(texts, removals, strlen(removals) + 1);
	return element;
}

void
element_release(struct element *element)
{
	if (element && atomic_fetch_sub(&element->references, 1) == 1)
		free(element);
}

bool
element_says_the_same(const struct element *a, const struct element *b)
{
	if (a == b || !a || !b)
		return a == b;
	return a->form == b->form && a->size == b->size && memcmp(a->tree, b->tree, a->size) == 0 &&
	       strcmp(a->removals, b->removals) == 0;
}

struct sheet *
sheet_new(const char *network)
{
	struct sheet *sheet = calloc(1, sizeof(*sheet));

	if (!sheet)
		return NULL;
	atomic_init(&sheet->references, 1);
	if (!network || (sheet->network = arena_strdup(&sheet->names, network)))
		return sheet;
	sheet_release(sheet);
	return NULL;
}

void
sheet_release(struct sheet *sheet)
{
	if (!sheet || atomic_fetch_sub(&sheet->references, 1) != 1)
		return;
	vec_each(slot, &sheet->slots)
		element_release(slot->element);
	vec_free(&sheet->slots);
	for (size_t kind = 0; kind < TED_ENTRY_KINDS; kind++)
		table_free(&sheet->by_id[kind]);
	arena_free(&sheet->names);
	free(sheet);
}

const struct element *
sheet_find(const struct sheet *sheet, enum ted_entry_kind kind, const char *id)
{
	return sheet ? table_get(&sheet->by_id[kind], id, strlen(id) + 1) : NULL;
}

const struct element *
sheet_next(const struct sheet *sheet, size_t *position)
{
	const struct element *element = NULL;

	while (sheet && !element && *position < sheet->slots.count)
		element = sheet->slots.items[(*position)++].element;
	return element;
}

static int
by_serial(const void *a, const void *b)
{
	return COMPARE(((const struct sheet_slot *)a)->serial,
		       ((const struct sheet_slot *)b)->serial);
}

/* Returns where it was. */
static struct sheet_slot *
vacate(struct sheet *sheet, const struct element *element)
{
	struct sheet_slot *slot =
		bsearch(&(struct sheet_slot){ element->serial, NULL }, sheet->slots.items,
			sheet->slots.count, sizeof(*slot), by_serial);

	table_remove(&sheet->by_id[element->kind], element->id, strlen(element->id) + 1);
	element_release(slot->element);
	slot->element = NULL;
	return slot;
}

void
sheet_remove(struct sheet *sheet, const struct element *element)
{
	vacate(sheet, element);
}

bool
sheet_put(struct sheet *sheet, struct element *element)
{
	const struct element *namesake;
	struct sheet_slot *slot;

	if (!element || !vec_reserve(&sheet->slots, sheet->slots.count + 1)) {
		element_release(element);
		return false;
	}
	namesake = sheet_find(sheet, element->kind, element->id);
	if (namesake && namesake->serial == element->serial) {
		slot = vacate(sheet, namesake);
		namesake = NULL;
	} else {
		slot = &sheet->slots.items[sheet->slots.count++];
	}
	*slot = (struct sheet_slot){ element->serial, element };
	return namesake || table_put(&sheet->by_id[element->kind], element->id,
				     strlen(element->id) + 1, element);
}

static struct sheet *
copy_sheet(const struct sheet *sheet)
{
	struct sheet *copy = sheet_new(sheet->network);

	vec_each(slot, &sheet->slots) {
		if (!copy || !slot->element)
			continue;
		atomic_fetch_add(&slot->element->references, 1);
		if (!sheet_put(copy, slot->element)) {
			sheet_release(copy);
			return NULL;
		}
	}
	return copy;
}

static struct sheet *
find_sheet(const struct layer *layer, const char *network)
{
	return network ? table_get(&layer->by_network, network, strlen(network) + 1)
		       : layer->common;
}

const struct sheet *
layer_find(const struct layer *layer, const char *network)
{
	return find_sheet(layer, network);
}

const struct sheet *
layer_next(const struct layer *layer, size_t *position)
{
	size_t index = (*position)++;

	if (layer->common && index-- == 0)
		return layer->common;
	return index < layer->sheets.count ? layer->sheets.items[index] : NULL;
}

static bool
index_sheet(struct layer *layer, struct sheet *sheet)
{
	return table_put(&layer->by_network, sheet->network, strlen(sheet->network) + 1, sheet);
}

bool
layer_add(struct layer *layer, struct sheet *sheet)
{
	if (!sheet->network) {
		layer->common = sheet;
		return true;
	}
	if (vec_push(&layer->sheets, sheet))
		return index_sheet(layer, sheet);
	sheet_release(sheet);
	return false;
}

/* Lets go of a network's sheet, and returns its place. */
static struct sheet **
withdraw(struct layer *layer, struct sheet *sheet)
{
	struct sheet **place = layer->sheets.items;

	while (*place != sheet)
		place++;
	table_remove(&layer->by_network, sheet->network, strlen(sheet->network) + 1);
	sheet_release(sheet);
	return place;
}

struct sheet *
layer_open(struct layer *layer, const char *network)
{
	struct sheet *sheet = find_sheet(layer, network), *own;

	if (sheet && atomic_load(&sheet->references) == 1)
		return sheet;
	own = sheet ? copy_sheet(sheet) : sheet_new(network);
	if (!own)
		return NULL;
	if (sheet && network) {
		*withdraw(layer, sheet) = own;
		return index_sheet(layer, own) ? own : NULL;
	}
	sheet_release(sheet);
	return layer_add(layer, own) ? own : NULL;
}

void
layer_remove(struct layer *layer, const char *network)
{
	struct sheet *sheet = find_sheet(layer, network), **place, **end;

	if (sheet && !network) {
		sheet_release(sheet);
		layer->common = NULL;
	} else if (sheet) {
		place = withdraw(layer, sheet);
		end = layer->sheets.items + --layer->sheets.count;
		memmove(place, place + 1, (size_t)(end - place) * sizeof(struct sheet *));
	}
}

bool
layer_share(struct layer *to, const struct layer *from)
{
	struct sheet *sheet;

	for (size_t position = 0; (sheet = (struct sheet *)layer_next(from, &position));) {
		atomic_fetch_add(&sheet->references, 1);
		if (!layer_add(to, sheet))
			return false;
	}
	return true;
}

void
layer_free(struct layer *layer)
{
	vec_each(sheet, &layer->sheets)
		sheet_release(*sheet);
	vec_free(&layer->sheets);
	table_free(&layer->by_network);
	sheet_release(layer->common);
	layer->common = NULL;
}
