/* Turns each step into drafts of the entries that it touches.  tree.c works within an entry. */
#include "pced/datastore/internal.h"
#include "yang/schema.h"

const struct datastore_view *
edit_candidate(const struct edit *edit)
{
	return &edit->candidate;
}

struct edit_context
edit_context(struct edit *edit)
{
	return (struct edit_context){ &edit->report, &edit->scratch, &edit->records, edit->revision,
				      edit->request->wants_all_changes };
}

bool
edit_show_change(struct edit *edit, struct datastore_change change)
{
	if (!vec_push(&edit->changes, change))
		return false;
	edit->shown_count++;
	return true;
}

bool
edit_refuse(struct edit *edit, enum yang_fault fault, const struct target *target, const char *why)
{
	return yang_refuse(&edit->report, fault, target_sketch(target, &edit->scratch), "%s", why);
}

bool
edit_check_existence(struct edit *edit, const struct edit_step *step, bool exists)
{
	enum edit_operation operation = step->operation;
	const struct lysc_node *schema = step->target->schema;

	if (exists && (operation == EDIT_CREATE || operation == EDIT_INSERT))
		return edit_refuse(edit, YANG_FAULT_EXISTS, step->target, "it exists already");
	if (!exists && schema && !lysc_is_np_cont(schema) &&
	    (operation == EDIT_DELETE || operation == EDIT_MOVE || operation == EDIT_UPDATE))
		return edit_refuse(edit, YANG_FAULT_ABSENT, step->target, "it is not configured");
	return true;
}

static struct draft *
draft_for(struct edit *edit, const struct shelf *shelf, struct record_bytes key)
{
	struct overlay *overlay = view_overlay(&edit->candidate, shelf);
	struct draft *draft = table_get(&overlay->by_key, key.bytes, key.length);
	void *copy;

	if (draft)
		return draft;
	draft = arena_alloc(&edit->arena, 1, sizeof(*draft));
	copy = arena_copy(&edit->arena, key.bytes, key.length, 1);
	if (!draft || !copy || !vec_push(&overlay->drafts, draft) ||
	    !table_put(&overlay->by_key, copy, key.length, draft))
		return NULL;
	draft->before = draft->after = table_get(&shelf->by_key, key.bytes, key.length);
	draft->serial = draft->before ? draft->before->serial : ++edit->last_serial;
	return draft;
}

/* Takes `entry`, which is NULL to delete. */
static bool
set_entry(struct edit *edit, const struct shelf *shelf, struct record_bytes key,
	  struct entry *entry)
{
	struct draft *draft = draft_for(edit, shelf, key);

	if (!draft) {
		free(entry);
		return yang_no_memory(&edit->report);
	}
	if (entry && tree_is_void(entry->nodes)) {
		free(entry);
		entry = NULL;
	}
	if (draft->after != draft->before)
		free(draft->after);
	draft->after = entry;
	draft->step = edit->step;
	if (entry) {
		entry->serial = draft->serial;
		entry->revision = edit->revision;
		entry->is_from_file = edit->request->is_from_file;
	}
	return true;
}

static bool
put_tree(struct edit *edit, const struct shelf *shelf, const struct yang_data *tree)
{
	struct entry *entry;

	if (edit->scratch.failed)
		return yang_no_memory(&edit->report);
	entry = entry_new(shelf, tree, &edit->report);
	return entry && set_entry(edit, shelf, entry->key, entry);
}

/* A copy that may be changed, of an entry that may be NULL. */
static struct yang_data *
thaw(struct edit *edit, const struct shelf *shelf, const struct entry *entry)
{
	struct yang_data *root = yang_new(&edit->scratch, shelf->schema);

	if (root)
		root->parent = shelf->parent;
	if (entry)
		yang_copy(&edit->scratch, root, entry->nodes);
	return root;
}

static bool
merge_tree(struct edit *edit, const struct shelf *shelf, const struct yang_data *tree)
{
	struct writer key = { 0 };
	const struct entry *present = NULL;
	struct yang_data *root;

	entry_write_key(&key, tree);
	edit->scratch.failed |= key.failed;
	if (!key.failed)
		present = view_find(&edit->candidate, shelf,
				    (struct record_bytes){ key.bytes, key.length });
	wr_free(&key);
	if (!present)
		return put_tree(edit, shelf, tree);
	if (!entry_check_size(tree, &edit->report))
		return false;
	root = thaw(edit, shelf, present);
	tree_merge(&edit->scratch, root, tree);
	return put_tree(edit, shelf, root);
}

/* `data` is an entry, or lies above the entries. */
static bool
spread(struct edit *edit, const struct yang_data *data, bool merges)
{
	const struct shelf *shelf = shelf_around(edit->candidate.datastore, data->schema);

	if (shelf) {
		arena_reset(&edit->scratch.arena);
		return merges ? merge_tree(edit, shelf, data) : put_tree(edit, shelf, data);
	}
	if (edit->mount && data->schema == edit->mount->schema)
		return true;
	if (data->schema && !lysc_is_np_cont(data->schema))
		return yang_refuse(&edit->report, YANG_FAULT_UNSUPPORTED, data,
				   "pced does not take \"%s\" in its running datastore",
				   data->schema->name);
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (!spread(edit, child, merges))
			return false;
	return true;
}

/* Deletes the entries of a shelf that this step has not written. */
static bool
clear(struct edit *edit, const struct shelf *shelf)
{
	const struct overlay *overlay = view_overlay(&edit->candidate, shelf);
	const struct entry *entry;

	for (uint64_t cursor = 0; (entry = view_next(&edit->candidate, shelf, &cursor));) {
		const struct draft *draft =
			table_get(&overlay->by_key, entry->key.bytes, entry->key.length);

		if (edit->request->is_from_file && !entry->is_from_file)
			continue;
		if (!(draft && draft->step == edit->step) &&
		    !set_entry(edit, shelf, entry->key, NULL))
			return false;
	}
	return true;
}

static bool
merges(const struct edit_step *step)
{
	return step->operation == EDIT_MERGE || step->operation == EDIT_UPDATE;
}

static bool
perform_above(struct edit *edit, const struct edit_step *step)
{
	if (!edit_check_existence(edit, step, datastore_has(&edit->candidate, step->target)) ||
	    (step->data && !spread(edit, step->data, merges(step))))
		return false;
	vec_each(shelf, &edit->candidate.datastore->shelves)
		if (!merges(step) && yang_schema_is_within(shelf->schema, step->target->schema) &&
		    !clear(edit, shelf))
			return false;
	return true;
}

static bool
perform_on_shelf(struct edit *edit, const struct shelf *shelf, const struct edit_step *step)
{
	const struct target *own = target_step(step->target, shelf->schema);
	const struct entry *entry = view_find_keys(&edit->candidate, shelf, own->keys);
	struct yang_data *root;

	if (own == step->target) {
		if (!edit_check_existence(edit, step, entry != NULL))
			return false;
		if (step->data)
			return spread(edit, step->data, merges(step));
		return !entry || set_entry(edit, shelf, entry->key, NULL);
	}
	if (!entry && !lysc_is_np_cont(shelf->schema))
		return step->operation == EDIT_REMOVE ||
		       edit_refuse(edit, YANG_FAULT_ABSENT, own, "it is not configured");
	if (step->data && !entry_check_size(step->data, &edit->report))
		return false;
	root = thaw(edit, shelf, entry);
	return (root ? tree_perform(edit, root, step) : yang_no_memory(&edit->report)) &&
	       put_tree(edit, shelf, root);
}

/* The mount's share of a step on the whole datastore. */
static bool
share_with_mount(struct edit *edit, struct edit_step step)
{
	if (!edit->mount || step.target->schema)
		return true;
	step.data = yang_child_of_schema(step.data, edit->mount->schema);
	return edit->mount->perform(edit->mount, edit, &step);
}

/* What is wrong with a step whatever the datastore holds, or NULL. */
static const char *
flaw_of(const struct edit_step *step)
{
	const struct target *target = step->target;
	bool is_placed = step->place != EDIT_UNPLACED;
	bool is_relative = step->place == EDIT_BEFORE || step->place == EDIT_AFTER;

	if (target_is_whole_list(target))
		return "name one entry of it, as NAME=KEY, or its parent";
	if (step->data && !target_matches(target, step->data))
		return "the keys in the body differ from those in the path";
	if (is_placed && !lysc_is_userordered(target->schema))
		return "only an entry of a list that is ordered by the user can be placed";
	if (is_relative != (step->point != NULL))
		return "\"before\" and \"after\" need a point, and nothing else takes one";
	return NULL;
}

bool
edit_perform(struct edit *edit, const struct edit_step *step)
{
	const struct datastore *datastore = edit->candidate.datastore;
	const struct lysc_node *schema = step->target->schema;
	const struct shelf *shelf = shelf_around(datastore, schema);
	const char *flaw = flaw_of(step);

	edit->step++;
	arena_reset(&edit->scratch.arena);
	if (!datastore_covers(datastore, step->target))
		return edit_refuse(edit, YANG_FAULT_UNSUPPORTED, step->target,
				   "it is not part of pced's running datastore");
	if (flaw)
		return edit_refuse(edit, YANG_FAULT_VALUE, step->target, flaw);
	if (edit->mount && is_mounted(datastore, schema))
		return edit->mount->perform(edit->mount, edit, step);
	if (shelf)
		return perform_on_shelf(edit, shelf, step);
	return perform_above(edit, step) && share_with_mount(edit, *step);
}

bool
edit_perform_for(struct edit *edit, const struct edit_step *step, struct yang_report *reader)
{
	struct yang_report *own = &edit->report;

	if (edit_perform(edit, step))
		return true;
	yang_refuse(reader, own->fault, own->culprit, "%s", own->cause.text);
	own->culprit = NULL;
	return false;
}
