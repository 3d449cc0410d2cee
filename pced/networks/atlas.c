#include "pced/networks/atlas.h"

#include <string.h>

#include "pced/networks/amendment.h"

struct atlas *
atlas_new(const struct lexicon *lexicon, const struct layer *files, const struct layer *edits)
{
	struct atlas *atlas = calloc(1, sizeof(*atlas));

	if (!atlas)
		return NULL;
	atomic_init(&atlas->references, 1);
	atlas->lexicon = lexicon;
	if ((!files || layer_share(&atlas->files, files)) &&
	    (!edits || layer_share(&atlas->edits, edits)))
		return atlas;
	atlas_release(atlas);
	return NULL;
}

struct atlas *
atlas_share(const struct atlas *atlas)
{
	struct atlas *shared = (struct atlas *)atlas;

	atomic_fetch_add(&shared->references, 1);
	return shared;
}

void
atlas_release(struct atlas *atlas)
{
	if (!atlas || atomic_fetch_sub(&atlas->references, 1) != 1)
		return;
	layer_free(&atlas->files);
	layer_free(&atlas->edits);
	free(atlas);
}

bool
atlas_has_edits(const struct atlas *atlas)
{
	const struct sheet *sheet;

	for (size_t position = 0; (sheet = layer_next(&atlas->edits, &position));)
		if (sheet_next(sheet, &(size_t){ 0 }))
			return true;
	return false;
}

struct atlas_page
atlas_page(const struct atlas *atlas, const char *network)
{
	const struct sheet *files = layer_find(&atlas->files, network);
	const struct sheet *edits = layer_find(&atlas->edits, network);
	const struct element *head = network ? sheet_find(edits, TED_ENTRY_NETWORK, network) : NULL;

	if (head && head->form == ELEMENT_WHOLE)
		return (struct atlas_page){ atlas, edits->network, NULL, edits };
	if (network && (!files || (head && head->form == ELEMENT_DELETED)))
		return (struct atlas_page){ .atlas = atlas };
	return (struct atlas_page){ atlas, files ? files->network : NULL, files, edits };
}

struct atlas_item
atlas_find(struct atlas_page page, enum ted_entry_kind kind, const char *id)
{
	return (struct atlas_item){ page, sheet_find(page.files, kind, id),
				    sheet_find(page.edits, kind, id) };
}

struct atlas_item
atlas_network(const struct atlas *atlas, const char *network)
{
	return atlas_find(atlas_page(atlas, network), TED_ENTRY_NETWORK, network);
}

const struct element *
item_basis(const struct atlas_item *item)
{
	if (!item->edit || item->edit->form == ELEMENT_AMENDED)
		return item->original;
	return item->edit->form == ELEMENT_WHOLE ? item->edit : NULL;
}

bool
item_is_repeat(const struct atlas_item *item)
{
	const struct element *original = item->original;

	return original && !item->page.network &&
	       sheet_find(item->page.files, original->kind, original->id) != original;
}

bool
atlas_next_network(const struct atlas *atlas, struct atlas_walk *walk, struct atlas_item *network)
{
	while (walk->in_files < atlas->files.sheets.count) {
		*network =
			atlas_network(atlas, atlas->files.sheets.items[walk->in_files++]->network);
		if (item_basis(network))
			return true;
	}
	while (walk->in_edits < atlas->edits.sheets.count) {
		const char *id = atlas->edits.sheets.items[walk->in_edits++]->network;

		*network = atlas_network(atlas, id);
		if (!layer_find(&atlas->files, id) && item_basis(network))
			return true;
	}
	return false;
}

/* A template that is written whole stands for those of all files. */
bool
atlas_next(struct atlas_page page, struct atlas_walk *walk, struct atlas_item *item)
{
	const struct element *element;

	while ((element = sheet_next(page.files, &walk->in_files))) {
		*item = (struct atlas_item){ page, element,
					     sheet_find(page.edits, element->kind, element->id) };
		if (item_basis(item) == element || (item_basis(item) && !item_is_repeat(item)))
			return true;
	}
	while ((element = sheet_next(page.edits, &walk->in_edits))) {
		*item = atlas_find(page, element->kind, element->id);
		if (!item->original && item_basis(item))
			return true;
	}
	return false;
}

struct yang_data *
item_tree(const struct atlas_item *item, struct yang_builder *builder)
{
	const struct lexicon *lexicon = item->page.atlas->lexicon;
	const struct element *basis = item_basis(item);
	struct yang_data *tree = pack_open(lexicon, basis->tree, builder);

	if (!tree)
		return NULL;
	tree->line = basis->line;
	tree->parent =
		yang_add_schema(builder, yang_new(builder, NULL), lysc_data_parent(tree->schema));
	if (ted_entry_is_in_network(basis->kind))
		yang_put(builder, tree->parent, "network-id", item->page.network);
	if (item->edit && item->edit != basis)
		amendment_apply(lexicon, item->edit, tree, builder);
	return builder->failed ? NULL : tree;
}
