/* The shelves: their making, their changes, and their end. */
#include "pced/daemon.h"
#include "pced/datastore/internal.h"
#include "yang/rules/rules.h"
#include "yang/schema.h"

bool
shelf_reserve(struct shelf *shelf, size_t count)
{
	return table_reserve(&shelf->by_key, shelf->by_key.count + count) &&
	       vec_reserve(&shelf->slots, shelf->slots.count + count);
}

/* Once half of the slots are empty, so that a deletion costs a constant on average. */
static void
compact(struct shelf *shelf)
{
	size_t kept = 0;

	if (shelf->slots.count <= 2 * shelf->by_key.count)
		return;
	vec_each(slot, &shelf->slots)
		if (slot->entry)
			shelf->slots.items[kept++] = *slot;
	shelf->slots.count = kept;
}

void
shelf_replace(struct shelf *shelf, const struct entry *before, struct entry *after)
{
	if (before) {
		shelf_slot_from(shelf, before->serial)->entry = after;
		table_remove(&shelf->by_key, before->key.bytes, before->key.length);
	} else {
		shelf->slots.items[shelf->slots.count++] = (struct slot){ after->serial, after };
	}
	if (!after)
		compact(shelf);
	else if (!table_put(&shelf->by_key, after->key.bytes, after->key.length, after))
		abort(); /* there is room */
}

/* Only rules within an entry are checked, and only lists in the system's order are kept. */
static bool
can_be_owned(const struct lysc_node *schema)
{
	const struct lysc_node_list *list = (const struct lysc_node_list *)schema;

	if (!schema || !(schema->flags & LYS_CONFIG_W) || schema->nodetype == LYS_LEAFLIST)
		return false;
	for (const struct lysc_node *above = schema->parent; above; above = above->parent)
		if (!lysc_is_np_cont(above))
			return false;
	return schema->nodetype != LYS_LIST || (!lysc_is_userordered(schema) && !list->uniques &&
						!list->min && list->max == UINT32_MAX);
}

static bool
add_shelf(struct datastore *datastore, const struct datastore_owner *owner, struct error *error)
{
	struct yang_builder *skeleton = &datastore->skeleton;
	struct shelf shelf = { .owner = owner,
			       .schema =
				       lys_find_path(skeleton->context, NULL, owner->path, false) };

	if (!can_be_owned(shelf.schema))
		return error_set(error, "the datastore cannot hold %s", owner->path);
	shelf.parent = yang_add_schema(skeleton, yang_new(skeleton, NULL), shelf.schema->parent);
	return (shelf.parent && vec_push(&datastore->shelves, shelf)) || error_no_memory(error);
}

static bool
find_references(struct datastore *datastore, struct shelf *shelf, const struct lysc_node *schema)
{
	const struct shelf *other =
		shelf_around(datastore, yang_outside_target(schema, shelf->schema));

	if (other && !vec_push(&shelf->references, other))
		return false;
	for (const struct lysc_node *child = lysc_node_child(schema); child; child = child->next)
		if ((child->flags & LYS_CONFIG_W) && !find_references(datastore, shelf, child))
			return false;
	return true;
}

static bool
add_shelves(struct datastore *datastore, const struct datastore_owner *const *owners,
	    struct error *error)
{
	for (; *owners; owners++)
		if (!add_shelf(datastore, *owners, error))
			return false;
	vec_each(shelf, &datastore->shelves)
		if (!find_references(datastore, shelf, shelf->schema))
			return error_no_memory(error);
	return true;
}

static void
apply_all(const struct datastore *datastore)
{
	vec_each(shelf, &datastore->shelves)
		vec_each(slot, &shelf->slots)
			if (shelf->owner->apply)
				shelf->owner->apply(
					datastore->daemon,
					&(struct datastore_change){ shelf->owner, NULL,
								    slot->entry->nodes });
	vec_each(shelf, &datastore->shelves)
		if (shelf->owner->settle)
			shelf->owner->settle(datastore->daemon);
}

bool
datastore_open(struct daemon *daemon, const struct datastore_owner *const *owners,
	       struct error *error)
{
	struct datastore *datastore = daemon->datastore = calloc(1, sizeof(*datastore));

	if (!datastore)
		return error_no_memory(error);
	datastore->daemon = daemon;
	datastore->owners = owners;
	datastore->skeleton.context = daemon->schema;
	datastore->running.datastore = datastore;
	if (!commits_init(datastore, error) || !add_shelves(datastore, owners, error) ||
	    (daemon->store && !records_load(datastore, daemon->store, error)))
		return false;
	if (!datastore->revision)
		datastore->revision = revision_after(0);
	apply_all(datastore);
	return true;
}

void
datastore_close(struct datastore *datastore)
{
	if (!datastore)
		return;
	datastore_stop(datastore);
	doorbell_free(&datastore->built);
	event_destroy(datastore->turn);
	vec_each(shelf, &datastore->shelves) {
		vec_each(slot, &shelf->slots)
			free(slot->entry);
		vec_free(&shelf->slots);
		vec_free(&shelf->references);
		table_free(&shelf->by_key);
	}
	vec_free(&datastore->shelves);
	arena_free(&datastore->skeleton.arena);
	free(datastore);
}
