/* Reads the shelves, through an edit's overlays if there are any. */
#include "pced/datastore/internal.h"
#include "yang/schema.h"

/* A cursor is a serial; or this plus an index, among the drafts. */
#define IN_DRAFTS ((uint64_t)1 << 63)

struct shelf *
shelf_around(const struct datastore *datastore, const struct lysc_node *schema)
{
	vec_each(shelf, &datastore->shelves)
		if (yang_schema_is_within(schema, shelf->schema))
			return shelf;
	return NULL;
}

bool
is_mounted(const struct datastore *datastore, const struct lysc_node *schema)
{
	return datastore->mount && yang_schema_is_within(schema, datastore->mount->schema);
}

bool
datastore_reaches_mount(const struct datastore *datastore, const struct target *target)
{
	return datastore->mount && (!target->schema || is_mounted(datastore, target->schema));
}

static const struct shelf *
shelf_of(const struct datastore *datastore, const struct datastore_owner *owner)
{
	vec_each(shelf, &datastore->shelves)
		if (shelf->owner == owner)
			return shelf;
	return NULL;
}

struct overlay *
view_overlay(const struct datastore_view *view, const struct shelf *shelf)
{
	return &view->overlays[shelf - view->datastore->shelves.items];
}

static const struct draft *
find_draft(const struct datastore_view *view, const struct shelf *shelf, struct record_bytes key)
{
	return view->overlays ? table_get(&view_overlay(view, shelf)->by_key, key.bytes, key.length)
			      : NULL;
}

struct entry *
view_find(const struct datastore_view *view, const struct shelf *shelf, struct record_bytes key)
{
	const struct draft *draft = find_draft(view, shelf, key);

	return draft ? draft->after : table_get(&shelf->by_key, key.bytes, key.length);
}

/* On the stack, so that a want of memory cannot pass for absence. */
struct entry *
view_find_keys(const struct datastore_view *view, const struct shelf *shelf,
	       const char *const *keys)
{
	uint8_t bytes[ENTRY_KEY_LIMIT] = { 0 };
	size_t length = 1;

	for (const struct lysc_node *key = lysc_node_child(shelf->schema); lysc_is_key(key);
	     key = key->next, keys++) {
		size_t size = strlen(*keys) + 1;

		if (size > sizeof(bytes) - length)
			return NULL;
		memcpy(bytes + length, *keys, size);
		length += size;
	}
	return view_find(view, shelf, (struct record_bytes){ bytes, length });
}

struct slot *
shelf_slot_from(const struct shelf *shelf, uint64_t serial)
{
	size_t low = 0, high = shelf->slots.count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (shelf->slots.items[middle].serial < serial)
			low = middle + 1;
		else
			high = middle;
	}
	return low < shelf->slots.count ? &shelf->slots.items[low] : NULL;
}

static struct entry *
next_new(const struct overlay *overlay, uint64_t *cursor)
{
	*cursor = MAX(*cursor, IN_DRAFTS);
	while (*cursor - IN_DRAFTS < overlay->drafts.count) {
		const struct draft *draft = overlay->drafts.items[(*cursor)++ - IN_DRAFTS];

		if (!draft->before && draft->after)
			return draft->after;
	}
	return NULL;
}

struct entry *
view_next(const struct datastore_view *view, const struct shelf *shelf, uint64_t *cursor)
{
	for (const struct slot *slot = shelf_slot_from(shelf, *cursor + 1);
	     slot && slot < shelf->slots.items + shelf->slots.count; slot++) {
		const struct draft *draft =
			slot->entry ? find_draft(view, shelf, slot->entry->key) : NULL;
		struct entry *entry = draft ? draft->after : slot->entry;

		*cursor = slot->serial;
		if (entry)
			return entry;
	}
	return view->overlays ? next_new(view_overlay(view, shelf), cursor) : NULL;
}

const struct datastore_owner *const *
datastore_owners_of(const struct datastore *datastore)
{
	return datastore->owners;
}

const struct datastore_view *
datastore_running(const struct datastore *datastore)
{
	return &datastore->running;
}

const struct yang_data *
datastore_find(const struct datastore_view *view, const struct datastore_owner *owner,
	       const char *const *keys)
{
	const struct entry *entry = view_find_keys(view, shelf_of(view->datastore, owner), keys);

	return entry ? entry->nodes : NULL;
}

const struct yang_data *
datastore_next(const struct datastore_view *view, const struct datastore_owner *owner,
	       uint64_t *cursor)
{
	const struct entry *entry = view_next(view, shelf_of(view->datastore, owner), cursor);

	return entry ? entry->nodes : NULL;
}

static struct entry *
entry_around(const struct datastore_view *view, const struct target *target)
{
	const struct shelf *shelf = shelf_around(view->datastore, target->schema);
	const struct target *step = shelf ? target_step(target, shelf->schema) : NULL;

	return step && !target_is_whole_list(step) ? view_find_keys(view, shelf, step->keys) : NULL;
}

bool
datastore_has(const struct datastore_view *view, const struct target *target)
{
	const struct datastore_mount *mount = view->datastore->mount;
	struct entry *entry = entry_around(view, target);

	if (is_mounted(view->datastore, target->schema))
		return mount->has(mount, view->overlays != NULL, target);
	if (entry)
		return target_find(target, entry->nodes) != NULL;
	vec_each(shelf, &view->datastore->shelves)
		if (!target->keys && yang_schema_is_within(shelf->schema, target->schema) &&
		    view_next(view, shelf, &(uint64_t){ 0 }))
			return true;
	return false;
}

bool
datastore_covers(const struct datastore *datastore, const struct target *target)
{
	if (target->schema && (target->schema->flags & LYS_CONFIG_R))
		return false;
	vec_each(shelf, &datastore->shelves)
		if (yang_schema_is_within(shelf->schema, target->schema))
			return true;
	return shelf_around(datastore, target->schema) || is_mounted(datastore, target->schema);
}

uint64_t
datastore_revision(const struct datastore_view *view, const struct target *target)
{
	const struct datastore_mount *mount = view->datastore->mount;
	const struct entry *entry = entry_around(view, target);

	if (datastore_reaches_mount(view->datastore, target))
		return mount->revision(mount, view->overlays != NULL, target,
				       view->datastore->revision);
	return entry ? entry->revision : view->datastore->revision;
}
