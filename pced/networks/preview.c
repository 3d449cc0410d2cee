/* What an edit changes in the topology, element by element. */
#include "pced/networks/revision.h"

static bool
says_the_same(const struct atlas_item *a, const struct atlas_item *b)
{
	return element_says_the_same(item_basis(a), item_basis(b)) &&
	       element_says_the_same(item_basis(a) == a->edit ? NULL : a->edit,
				     item_basis(b) == b->edit ? NULL : b->edit);
}

/* An item of either atlas.  One that both have is listed for the later. */
static bool
compare(const struct revision *revision, const struct atlas_item *item,
	struct yang_builder *builder)
{
	static const struct datastore_owner owner = { .path = "/ietf-network:networks" };
	bool is_later = item->page.atlas == revision->after;
	struct atlas_item other = atlas_find(
		atlas_page(is_later ? revision->before : revision->after, item->page.network),
		item_basis(item)->kind, item_basis(item)->id);
	struct datastore_change change = { .owner = &owner };

	if (item_is_repeat(item) ||
	    (item_basis(&other) && (!is_later || says_the_same(item, &other))))
		return true;
	*(is_later ? &change.after : &change.before) = item_tree(item, builder);
	if (item_basis(&other))
		change.before = item_tree(&other, builder);
	return !builder->failed && edit_show_change(revision->edit, change);
}

static bool
compare_page(const struct revision *revision, struct atlas_page page, struct yang_builder *builder)
{
	struct atlas_walk walk = { 0 };
	struct atlas_item item;

	while (atlas_next(page, &walk, &item))
		if (!compare(revision, &item, builder))
			return false;
	return true;
}

static bool
compare_all(const struct revision *revision, const struct atlas *atlas,
	    struct yang_builder *builder)
{
	struct atlas_walk walk = { 0 };
	struct atlas_item network;

	while (atlas_next_network(atlas, &walk, &network))
		if (!compare_page(revision, network.page, builder))
			return false;
	return compare_page(revision, atlas_page(atlas, NULL), builder);
}

bool
revision_preview(const struct revision *revision, struct yang_builder *builder)
{
	return (compare_all(revision, revision->after, builder) &&
		compare_all(revision, revision->before, builder)) ||
	       yang_no_memory(revision->context.report);
}
