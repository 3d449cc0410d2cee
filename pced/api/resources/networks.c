/* ietf-network:networks: what the files and the edits state, and what is true of it now. */
#include "pced/networks/networks.h"
#include "pced/api/resources/all.h"
#include "pced/daemon.h"
#include "pced/networks/live.h"

/* A walk sees the atlas as it was at its start, with the live values of each moment. */
struct cursor {
	struct atlas *atlas;
	struct atlas_page page;
	struct atlas_walk walk;
	struct atlas_item item;
};

static void
drop_state(struct yang_data *data)
{
	struct yang_data *previous = NULL;

	for (struct yang_data *child = data->first_child; child; child = child->next) {
		if (child->schema->flags & LYS_CONFIG_R) {
			yang_unlink(child, previous);
		} else {
			drop_state(child);
			previous = child;
		}
	}
}

static void
state(struct yang_builder *b, struct yang_data *entry, const void *item, bool has_state)
{
	struct yang_data *tree = item_tree(item, b);

	if (!tree)
		return;
	if (!has_state)
		drop_state(tree);
	entry->parent = entry->parent ? entry->parent : tree->parent;
	yang_copy(b, entry, tree);
}

static void
describe(struct yang_builder *b, struct yang_data *entry, struct daemon *daemon,
	 const void *argument)
{
	const struct atlas_item *item = argument;

	if (b->failed)
		return;
	if (item_basis(item)->kind == TED_ENTRY_NODE)
		live_show_node(b, entry, &daemon->ledger, item->page.network);
	else if (item_basis(item)->kind == TED_ENTRY_LINK)
		live_show_link(b, entry, &daemon->ledger, item->page.network);
}

static const void *
keep(struct exchange *exchange, struct atlas_item item)
{
	const void *copy = arena_copy(&exchange->builder.arena, &item, 1, sizeof(item));

	if (!copy)
		return yang_run_out(&exchange->builder);
	return item_basis(&item) ? copy : NULL;
}

/* `outer` is a network's item, or NULL for the templates. */
static struct atlas_page
page_of(const struct daemon *daemon, const void *outer)
{
	const struct atlas *atlas = networks_atlas(daemon);

	if (outer)
		return ((const struct atlas_item *)outer)->page;
	return atlas ? atlas_page(atlas, NULL) : (struct atlas_page){ 0 };
}

static void
enter(struct daemon *daemon, void *argument, const void *outer)
{
	struct cursor *cursor = argument;

	cursor->page = page_of(daemon, outer);
	if (cursor->page.atlas)
		cursor->atlas = atlas_share(cursor->page.atlas);
}

static void
end(void *cursor)
{
	atlas_release(((struct cursor *)cursor)->atlas);
}

static enum api_step
next_of_kind(struct cursor *cursor, enum ted_entry_kind kind, const void **item)
{
	*item = &cursor->item;
	if (!atlas_next(cursor->page, &cursor->walk, &cursor->item))
		return API_STEP_END;
	return item_basis(&cursor->item)->kind == kind && !item_is_repeat(&cursor->item)
		       ? API_STEP_ITEM
		       : API_STEP_SKIP;
}

static bool
lacks_kind(struct atlas_page page, enum ted_entry_kind kind)
{
	struct atlas_walk walk = { 0 };
	struct atlas_item item;

	while (atlas_next(page, &walk, &item))
		if (item_basis(&item)->kind == kind)
			return false;
	return true;
}

static const void *
find_network(struct exchange *exchange, const char *const *keys)
{
	const struct atlas *atlas = networks_atlas(exchange->daemon);

	return atlas ? keep(exchange, atlas_network(atlas, keys[0])) : NULL;
}

static enum api_step
next_network(UNUSED struct daemon *daemon, void *argument, const void **item)
{
	struct cursor *cursor = argument;

	*item = &cursor->item;
	return cursor->atlas && atlas_next_network(cursor->atlas, &cursor->walk, &cursor->item)
		       ? API_STEP_ITEM
		       : API_STEP_END;
}

static bool
has_no_networks(const struct daemon *daemon, UNUSED const void *outer)
{
	const struct atlas *atlas = networks_atlas(daemon);
	struct atlas_item item;

	return !atlas || !atlas_next_network(atlas, &(struct atlas_walk){ 0 }, &item);
}

const struct api_resource network_resource = {
	.path = TED_NETWORK_PATH,
	.state = state,
	.describe = describe,
	.find = find_network,
	.is_empty = has_no_networks,
	.walk = { .cursor_size = sizeof(struct cursor),
		  .enter = enter,
		  .next = next_network,
		  .end = end },
};

/* The lists differ only in their kind, which their functions are not told. */
#define ELEMENT_RESOURCE(name, kind, path_, outer_)                                       \
	static const void *find_##name(struct exchange *exchange, const void *outer,      \
				       const char *const *keys)                           \
	{                                                                                 \
		return keep(exchange,                                                     \
			    atlas_find(page_of(exchange->daemon, outer), kind, keys[0])); \
	}                                                                                 \
	static enum api_step next_##name(UNUSED struct daemon *daemon, void *cursor,      \
					 const void **item)                               \
	{                                                                                 \
		return next_of_kind(cursor, kind, item);                                  \
	}                                                                                 \
	static bool lacks_##name(const struct daemon *daemon, const void *outer)          \
	{                                                                                 \
		return lacks_kind(page_of(daemon, outer), kind);                          \
	}                                                                                 \
	const struct api_resource name##_resource = {                                     \
		.path = (path_),                                                          \
		.outer = (outer_),                                                        \
		.state = state,                                                           \
		.describe = describe,                                                     \
		.find_in = find_##name,                                                   \
		.is_empty = lacks_##name,                                                 \
		.walk = { .cursor_size = sizeof(struct cursor),                           \
			  .enter = enter,                                                 \
			  .next = next_##name,                                            \
			  .end = end },                                                   \
	}

ELEMENT_RESOURCE(network_node, TED_ENTRY_NODE, TED_NODE_PATH, &network_resource);
ELEMENT_RESOURCE(network_link, TED_ENTRY_LINK, TED_LINK_PATH, &network_resource);
ELEMENT_RESOURCE(node_template, TED_ENTRY_NODE_TEMPLATE, TED_NODE_TEMPLATE_PATH, NULL);
ELEMENT_RESOURCE(link_template, TED_ENTRY_LINK_TEMPLATE, TED_LINK_TEMPLATE_PATH, NULL);
