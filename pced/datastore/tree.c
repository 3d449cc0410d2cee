/* A step within one entry, on a copy of its tree. */
#include "pced/datastore/internal.h"
#include "yang/schema.h"

/* NULL for the first child. */
static struct yang_data *
previous_of(const struct yang_data *data)
{
	struct yang_data *previous = NULL;

	for (struct yang_data *child = data->parent->first_child; child != data;
	     child = child->next)
		previous = child;
	return previous;
}

void
tree_unlink(struct yang_data *data)
{
	yang_unlink(data, previous_of(data));
}

static bool
is_rival(const struct lysc_node *schema, const struct lysc_node *other)
{
	for (const struct lysc_node *branch = schema->parent;
	     branch && branch->nodetype == LYS_CASE; branch = branch->parent->parent)
		if (yang_schema_is_within(other, branch->parent))
			return !yang_schema_is_within(other, branch);
	return false;
}

/* RFC 7950 section 7.9.6: a node of one case displaces those of the others. */
static void
displace_rivals(struct yang_data *parent, const struct lysc_node *schema)
{
	struct yang_data *previous = NULL;

	if (schema->parent->nodetype != LYS_CASE)
		return;
	for (struct yang_data *child = parent->first_child; child; child = child->next)
		if (is_rival(schema, child->schema))
			yang_unlink(child, previous);
		else
			previous = child;
}

void
tree_merge(struct yang_builder *builder, struct yang_data *to, const struct yang_data *from)
{
	if (!to || from->text) {
		yang_copy(builder, to, from);
		return;
	}
	/* Beforehand, so that two cases in `from` both stay, to be refused. */
	for (const struct yang_data *child = from->first_child; child; child = child->next)
		if (!tree_is_void(child))
			displace_rivals(to, child->schema);
	for (const struct yang_data *child = from->first_child; child && !builder->failed;
	     child = child->next) {
		struct yang_data *twin = to->first_child;

		while (twin && !yang_is_same_instance(twin, child))
			twin = twin->next;
		if (twin)
			tree_merge(builder, twin, child);
		else
			yang_copy(builder, yang_add_schema(builder, to, child->schema), child);
	}
}

/* Finds the node, and makes it if it is a mere container.  NULL with the report failed. */
static struct yang_data *
reach(struct edit *edit, struct yang_data *root, const struct target *target)
{
	struct yang_data *data = target_find(target, root), *parent;

	if (data)
		return data;
	if (!lysc_is_np_cont(target->schema)) {
		edit_refuse(edit, YANG_FAULT_ABSENT, target, "it is not configured");
		return NULL;
	}
	parent = reach(edit, root, target->parent);
	if (!parent)
		return NULL;
	displace_rivals(parent, target->schema);
	data = yang_add_schema(&edit->scratch, parent, target->schema);
	if (!data)
		yang_no_memory(&edit->report);
	return data;
}

static bool
has_same_keys(const struct target *a, const struct target *b)
{
	for (size_t i = 0; a->keys && a->keys[i]; i++)
		if (strcmp(a->keys[i], b->keys[i]) != 0)
			return false;
	return !a->parent || has_same_keys(a->parent, b->parent);
}

/* The entry before or after which `data` belongs; NULL if its point is no entry of its list. */
static struct yang_data *
neighbour_of(struct yang_data *root, struct yang_data *data, const struct edit_step *step)
{
	const struct target *point = step->point;
	struct yang_data *entry = data->parent->first_child;

	if (point)
		return point->schema == data->schema && point->keys &&
				       has_same_keys(point->parent, step->target->parent)
			       ? target_find(point, root)
			       : NULL;
	while (entry->schema != data->schema)
		entry = entry->next;
	while (step->place == EDIT_LAST && yang_next_entry(entry))
		entry = entry->next;
	return entry;
}

static bool
place(struct edit *edit, struct yang_data *root, struct yang_data *data,
      const struct edit_step *step)
{
	struct yang_data *neighbour = neighbour_of(root, data, step);

	if (!neighbour)
		return edit_refuse(edit, YANG_FAULT_NO_POINT, step->target,
				   "the point is not an entry of this list");
	if (neighbour == data)
		return true;
	tree_unlink(data);
	yang_link(data, neighbour);
	if (step->place == EDIT_BEFORE || step->place == EDIT_FIRST) {
		tree_unlink(neighbour);
		yang_link(neighbour, data);
	}
	return true;
}

static bool
perform_on_key(struct edit *edit, const struct yang_data *key, const struct edit_step *step)
{
	return (step->data && strcmp(step->data->text, key->text) == 0) ||
	       edit_refuse(edit, YANG_FAULT_VALUE, step->target,
			   "a key cannot change; delete the entry, and create another");
}

static struct yang_data *
create(struct edit *edit, struct yang_data *root, const struct target *target)
{
	struct yang_data *parent = reach(edit, root, target->parent);

	if (parent)
		displace_rivals(parent, target->schema);
	return yang_add_schema(&edit->scratch, parent, target->schema);
}

bool
tree_perform(struct edit *edit, struct yang_data *root, const struct edit_step *step)
{
	struct yang_data *data = target_find(step->target, root);

	if (!edit_check_existence(edit, step, data != NULL))
		return false;
	if (lysc_is_key(step->target->schema) && data)
		return perform_on_key(edit, data, step);
	if (step->operation == EDIT_DELETE || step->operation == EDIT_REMOVE) {
		if (data)
			tree_unlink(data);
		return true;
	}
	if (!data && !(data = create(edit, root, step->target)))
		return yang_no_memory(&edit->report);
	if (step->operation == EDIT_REPLACE)
		data->first_child = data->last_child = NULL;
	if (step->data && !data->first_child)
		yang_copy(&edit->scratch, data, step->data);
	else if (step->data)
		tree_merge(&edit->scratch, data, step->data);
	return step->place == EDIT_UNPLACED || place(edit, root, data, step);
}
