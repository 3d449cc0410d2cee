/* Turns each step of an edit into elements of the atlas's layer of edits. */
#include <string.h>

#include "pced/networks/amendment.h"
#include "pced/networks/live.h"
#include "pced/networks/revision.h"
#include "yang/schema.h"

enum ted_entry_kind
kind_around(const struct lexicon *lexicon, const struct target *target)
{
	for (; target; target = target->parent)
		for (enum ted_entry_kind kind = 0; kind < TED_ENTRY_KINDS; kind++)
			if (target->schema == lexicon->lists[kind])
				return kind;
	return TED_ENTRY_KINDS;
}

struct atlas_item
item_around(const struct atlas *atlas, const struct target *target)
{
	const struct lexicon *lexicon = atlas->lexicon;
	enum ted_entry_kind kind = kind_around(lexicon, target);
	const struct target *network = target_step(target, lexicon->lists[TED_ENTRY_NETWORK]);

	return atlas_find(atlas_page(atlas, network ? network->keys[0] : NULL), kind,
			  target_step(target, lexicon->lists[kind])->keys[0]);
}

/* The next network or template within a target that lies above them. */
static bool
next_within(const struct atlas *atlas, const struct target *target, struct atlas_walk walks[2],
	    struct atlas_item *item)
{
	const struct lexicon *lexicon = atlas->lexicon;

	if (yang_schema_is_within(lexicon->networks, target->schema) &&
	    atlas_next_network(atlas, &walks[0], item))
		return true;
	while (atlas_next(atlas_page(atlas, NULL), &walks[1], item))
		if (yang_schema_is_within(lexicon->lists[item_basis(item)->kind],
					  lexicon->networks))
			return true;
	return false;
}

bool
atlas_has_any(const struct atlas *atlas, const struct target *target)
{
	struct atlas_walk walks[2] = { 0 };
	struct atlas_item item;

	return next_within(atlas, target, walks, &item);
}

static const char *
id_of(const struct yang_data *entry)
{
	return yang_child_of_schema(entry, lysc_node_child(entry->schema))->text;
}

static bool
merges(const struct edit_step *step)
{
	return step->operation == EDIT_MERGE || step->operation == EDIT_UPDATE;
}

static bool
run_out(const struct revision *revision)
{
	return yang_no_memory(revision->context.report);
}

/* The model gives the kind, the id, the form and the removals. */
static bool
set_element(struct revision *revision, const char *network, struct element *model,
	    const struct yang_data *tree)
{
	struct layer *edits = &revision->after->edits;
	const struct element *earlier =
		sheet_find(layer_find(edits, network), model->kind, model->id);
	struct element *element;
	struct sheet *sheet;

	if (revision->context.scratch->failed)
		return run_out(revision);
	model->serial = earlier ? earlier->serial : ++*revision->last_serial;
	model->revision = revision->context.revision;
	element = element_new(model, &revision->packer, tree);
	if (element && element_says_the_same(element, earlier)) {
		element_release(element);
		return true;
	}
	sheet = layer_open(edits, network);
	if (!sheet)
		element_release(element);
	return (sheet && sheet_put(sheet, element)) || run_out(revision);
}

static bool
set_whole(struct revision *revision, const char *network, enum ted_entry_kind kind,
	  const struct yang_data *tree)
{
	return set_element(
		revision, network,
		&(struct element){ .kind = kind, .form = ELEMENT_WHOLE, .id = id_of(tree) }, tree);
}

static bool
forget(struct revision *revision, const char *network, const struct element *edit)
{
	struct sheet *sheet = layer_open(&revision->after->edits, network);

	if (sheet)
		sheet_remove(sheet, edit);
	return sheet || run_out(revision);
}

/* The ids are copied, since they may belong to what is deleted. */
static bool
delete_item(struct revision *revision, const struct atlas_item *item)
{
	struct arena *arena = &revision->context.scratch->arena;
	struct element model = { .kind = item_basis(item)->kind,
				 .form = ELEMENT_DELETED,
				 .id = arena_strdup(arena, item_basis(item)->id) };
	const char *network = item->page.network ? arena_strdup(arena, item->page.network) : NULL;

	if (!model.id || (item->page.network && !network))
		return run_out(revision);
	if (model.kind != TED_ENTRY_NETWORK)
		return item->original ? set_element(revision, network, &model, NULL)
				      : forget(revision, network, item->edit);
	layer_remove(&revision->after->edits, network);
	return !layer_find(&revision->after->files, network) ||
	       set_element(revision, network, &model, NULL);
}

/*
 * The subtree whose whole content a step decides.  A place is relative to the other entries, and
 * a deleted case must not bring back the one of the file that it displaced.
 */
static const struct target *
extent_of(const struct edit_step *step, const struct yang_data *tree)
{
	const struct target *extent = step->place ? step->target->parent : step->target;

	for (const struct target *each = step->target; !step->data && each->schema != tree->schema;
	     each = each->parent)
		if (each->schema->parent->nodetype == LYS_CASE)
			extent = each->parent;
	return extent;
}

/* `tree` is the item as the step has left it. */
static bool
note_result(struct revision *revision, const struct atlas_item *item, struct yang_data *tree,
	    const struct edit_step *step)
{
	const struct element *basis = item_basis(item);
	const struct target *extent = extent_of(step, tree);
	struct element model = { .kind = basis->kind, .form = ELEMENT_AMENDED, .id = basis->id };
	const char *network = arena_strdup(&revision->context.scratch->arena,
					   item->page.network ? item->page.network : "");
	struct amendment amendment;
	bool ok;

	if (!network || revision->context.scratch->failed)
		return run_out(revision);
	network = item->page.network ? network : NULL;
	if (basis == item->edit || (extent->schema == tree->schema && !merges(step)))
		return set_whole(revision, network, basis->kind, tree);
	amendment = amendment_open(revision->after->lexicon, item->edit, tree,
				   revision->context.scratch);
	if (amendment.additions && merges(step))
		amendment_merge(&amendment, tree, step->target, step->data);
	else if (amendment.additions)
		amendment_replace(&amendment, tree, extent);
	model.removals = wr_text(&amendment.removals);
	ok = amendment.removals.failed
		     ? run_out(revision)
		     : set_element(revision, network, &model, amendment.additions);
	wr_free(&amendment.removals);
	return ok;
}

/* A copy of what a client wrote, without live values, and without a network's nodes and links. */
static struct yang_data *
take_in(const struct revision *revision, const struct yang_data *data)
{
	const struct lexicon *lexicon = revision->after->lexicon;
	struct yang_builder *scratch = revision->context.scratch;
	struct yang_data *copy = yang_new(scratch, data->schema);

	if (data->schema != lexicon->lists[TED_ENTRY_NETWORK])
		yang_copy(scratch, copy, data);
	else
		for (const struct yang_data *child = data->first_child; child; child = child->next)
			if (child->schema != lexicon->lists[TED_ENTRY_NODE] &&
			    child->schema != lexicon->lists[TED_ENTRY_LINK])
				yang_copy(scratch, yang_add_schema(scratch, copy, child->schema),
					  child);
	if (scratch->failed)
		return NULL;
	copy->parent = data->parent;
	live_undo(scratch, copy);
	return copy;
}

static bool
perform_within(struct revision *revision, const struct atlas_item *item, struct edit_step step)
{
	struct yang_data *tree = item_tree(item, revision->context.scratch);

	if (!tree)
		return run_out(revision);
	/* What a topology leaves out has a value all the same, so it is there to be patched. */
	if (step.operation == EDIT_UPDATE && step.target->schema->nodetype == LYS_LEAF)
		step.operation = EDIT_MERGE;
	if (merges(&step) && !entry_check_size(step.data, revision->context.report))
		return false;
	return tree_perform(revision->edit, tree, &step) &&
	       (lysc_is_key(step.target->schema) || note_result(revision, item, tree, &step));
}

static bool
write_element(struct revision *revision, const char *network, enum ted_entry_kind kind,
	      const struct yang_data *data, bool is_merged)
{
	struct atlas_item item =
		atlas_find(atlas_page(revision->after, network), kind, id_of(data));
	const struct target own = { .schema = data->schema };

	arena_reset(&revision->context.scratch->arena);
	data = take_in(revision, data);
	if (!data)
		return run_out(revision);
	if (!is_merged || !item_basis(&item))
		return set_whole(revision, network, kind, data);
	return data->first_child == data->last_child ||
	       perform_within(
		       revision, &item,
		       (struct edit_step){ .operation = EDIT_MERGE, .target = &own, .data = data });
}

static bool
write_network(struct revision *revision, const struct yang_data *data, bool is_merged)
{
	const char *id = id_of(data);
	struct atlas_item network = atlas_network(revision->after, id);

	if (!is_merged || !item_basis(&network))
		layer_remove(&revision->after->edits, id);
	if (!write_element(revision, id, TED_ENTRY_NETWORK, data, is_merged))
		return false;
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		for (enum ted_entry_kind kind = 0; kind < TED_ENTRY_KINDS; kind++)
			if (child->schema == revision->after->lexicon->lists[kind] &&
			    !write_element(revision, id, kind, child, is_merged))
				return false;
	return true;
}

/* `data` is an element, or lies above them.  `network` is that of a node or a link. */
static bool
spread(struct revision *revision, const char *network, const struct yang_data *data, bool is_merged)
{
	enum ted_entry_kind kind =
		kind_around(revision->after->lexicon, &(struct target){ .schema = data->schema });

	if (kind == TED_ENTRY_NETWORK)
		return write_network(revision, data, is_merged);
	if (kind != TED_ENTRY_KINDS)
		return write_element(revision, network, kind, data, is_merged);
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (!spread(revision, NULL, child, is_merged))
			return false;
	return true;
}

/* It walks a twin, whose sheets stay as they are. */
static bool
delete_all(struct revision *revision, const struct target *target)
{
	const struct atlas *after = revision->after;
	struct atlas *twin = atlas_new(after->lexicon, &after->files, &after->edits);
	struct atlas_walk walks[2] = { 0 };
	struct atlas_item item;
	bool ok = true;

	if (!twin)
		return run_out(revision);
	while (ok && next_within(twin, target, walks, &item))
		ok = delete_item(revision, &item);
	atlas_release(twin);
	return ok;
}

static bool
perform_above(struct revision *revision, const struct edit_step *step)
{
	const struct target *target = step->target;

	/* A datastore that is replaced without a word of the topology keeps that of the files. */
	if (!target->schema && !step->data)
		return merges(step) || revision_revert(revision, (struct networks_part){ 0 });
	return edit_check_existence(revision->edit, step, atlas_has_any(revision->after, target)) &&
	       (merges(step) || delete_all(revision, target)) &&
	       (!step->data || spread(revision, NULL, step->data, merges(step)));
}

static bool
refuse_absent(const struct revision *revision, const struct edit_step *step,
	      const struct target *absent)
{
	return step->operation == EDIT_REMOVE ||
	       edit_refuse(revision->edit, YANG_FAULT_ABSENT, absent, "it is not in the topology");
}

bool
revision_perform(struct revision *revision, const struct edit_step *step)
{
	const struct lexicon *lexicon = revision->after->lexicon;
	enum ted_entry_kind kind = kind_around(lexicon, step->target);
	struct edit_step own_step = *step;
	const struct target *own;
	struct atlas_item item;

	if (kind == TED_ENTRY_KINDS)
		return perform_above(revision, step);
	own = target_step(step->target, lexicon->lists[kind]);
	item = item_around(revision->after, own);
	if (ted_entry_is_in_network(kind) && !item.page.network)
		return refuse_absent(revision, step, own->parent);
	if (!item_basis(&item) &&
	    (own != step->target || !step->data || step->operation == EDIT_UPDATE))
		return refuse_absent(revision, step, own);
	if (own != step->target)
		return !step->data || (own_step.data = take_in(revision, step->data))
			       ? perform_within(revision, &item, own_step)
			       : run_out(revision);
	if (!edit_check_existence(revision->edit, step, item_basis(&item) != NULL))
		return false;
	return step->data ? spread(revision, own->parent->keys ? own->parent->keys[0] : NULL,
				   step->data, merges(step))
			  : delete_item(revision, &item);
}

bool
revision_revert(struct revision *revision, struct networks_part part)
{
	struct layer *edits = &revision->after->edits;
	const struct sheet *sheet = layer_find(edits, part.network);
	const struct element *head, *edit;

	if (!part.network) {
		layer_free(edits);
		return true;
	}
	head = sheet_find(sheet, TED_ENTRY_NETWORK, part.network);
	if (part.id && head && head->form != ELEMENT_AMENDED)
		return yang_refuse(revision->context.report, YANG_FAULT_IN_USE, NULL,
				   "the network '%s' was written or deleted as a whole, and can "
				   "only be reverted as a whole",
				   part.network);
	edit = part.id ? sheet_find(sheet, part.kind, part.id) : sheet_next(sheet, &(size_t){ 0 });
	if (!edit)
		return yang_refuse(revision->context.report, YANG_FAULT_ABSENT, NULL,
				   "'%s' has no edits", part.id ? part.id : part.network);
	if (part.id)
		return forget(revision, part.network, edit);
	layer_remove(edits, part.network);
	return true;
}
