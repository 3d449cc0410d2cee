#include "yang/rules/mirror.h"

#include <string.h>

#include "yang/check/value.h"
#include "yang/rules/rules.h"

#define MOST_KEYS 6

static LY_ERR
new_entry(struct lyd_node *parent, const struct yang_data *entry, struct lyd_node **copy)
{
	const struct lysc_node *key = lysc_node_child(entry->schema);
	const char *keys[MOST_KEYS] = { 0 };

	for (size_t i = 0; i < MOST_KEYS && lysc_is_key(key); i++, key = key->next)
		keys[i] = yang_child_of_schema(entry, key)->text;
	if (lysc_is_key(key))
		return LY_EINVAL;
	return lyd_new_list(parent, entry->schema->module, entry->schema->name, false, copy,
			    keys[0], keys[1], keys[2], keys[3], keys[4], keys[5]);
}

static LY_ERR
new_node(struct lyd_node *parent, const struct yang_data *data, struct lyd_node **copy)
{
	const struct lysc_node *schema = data->schema;

	if (schema->nodetype == LYS_LIST)
		return new_entry(parent, data, copy);
	if (lysc_is_key(schema))
		return lyd_find_sibling_val(lyd_child(parent), schema, NULL, 0, copy);
	if (schema->nodetype & LYD_NODE_TERM)
		return lyd_new_term(parent, schema->module, schema->name, data->text, false, copy);
	/* The input's members are the operation's own. */
	if (schema->nodetype == LYS_INPUT)
		schema = schema->parent;
	return lyd_new_inner(parent, schema->module, schema->name, false, copy);
}

/* libyang refuses an identity of a module that is not loaded; no condition can be about it. */
static bool
copy_children(struct lyd_node *copy, const struct yang_data *data)
{
	copy->priv = (void *)data;
	copy->flags |= LYD_WHEN_TRUE;
	for (const struct yang_data *child = data->first_child; child; child = child->next) {
		struct lyd_node *node = NULL;
		LY_ERR result = new_node(copy, child, &node);

		if (result == LY_EMEM || (result == LY_SUCCESS && !copy_children(node, child)))
			return false;
	}
	return true;
}

/* With the nodes above it, and none below. */
static struct lyd_node *
copy_path(const struct yang_data *data)
{
	bool has_parent = data->parent && data->parent->schema;
	struct lyd_node *parent = has_parent ? copy_path(data->parent) : NULL, *copy = NULL;

	if ((parent || !has_parent) && new_node(parent, data, &copy) == LY_SUCCESS)
		return copy;
	lyd_free_all(parent);
	return NULL;
}

struct lyd_node *
yang_mirror(const struct yang_data *tree)
{
	struct lyd_node *copy = copy_path(tree);

	if (copy && copy_children(copy, tree) &&
	    lyd_new_implicit_tree(copy, LYD_IMPLICIT_NO_STATE, NULL) == LY_SUCCESS)
		return copy;
	lyd_free_all(copy);
	return NULL;
}

struct filler {
	struct yang_builder *builder;
	bool tags;
};

static void
set_default(struct filler filler, struct yang_data *leaf, const struct lyd_value *value)
{
	struct yang_builder *builder = filler.builder;
	const char *text = lyd_value_get_canonical(builder->context, value);
	struct yang_report report = { 0 };

	if (!leaf || !text) {
		yang_run_out(builder);
		return;
	}
	yang_value_store(leaf, &(struct yang_scalar){ YANG_TEXT, text, strlen(text), NULL },
			 YANG_XML, &builder->arena, &report);
	leaf->is_tagged = filler.tags && leaf->schema->nodetype == LYS_LEAF;
	if (report.failed)
		builder->failed = !error_set(&builder->error, "%s", report.cause.text);
	yang_report_free(&report);
}

/* `object` is the nearest node of ours, at the copy or above it. */
static void
take_defaults(struct filler filler, struct yang_data *object, const struct lyd_node *copy)
{
	for (const struct lyd_node *child = lyd_child(copy); child; child = child->next)
		if (child->priv || !(child->schema->nodetype & LYD_NODE_TERM))
			take_defaults(filler, child->priv ? child->priv : object, child);
		else if (!yang_default_gives_way(child->schema, object))
			set_default(filler, yang_add_schema(filler.builder, object, child->schema),
				    &((const struct lyd_node_term *)child)->value);
}

void
yang_add_defaults(struct yang_builder *builder, struct yang_data *tree, bool tags)
{
	const struct filler filler = { builder, tags };
	struct lyd_node *copy;

	if (tree->schema->nodetype == LYS_LEAF) {
		if (!tree->text)
			set_default(filler, tree,
				    ((const struct lysc_node_leaf *)tree->schema)->dflt);
		return;
	}
	copy = yang_mirror(tree);
	if (copy)
		take_defaults(filler, tree, copy);
	else
		yang_run_out(builder);
	lyd_free_all(copy);
}

bool
yang_has_default_value(const struct yang_data *data)
{
	const struct lysc_node_leaf *leaf = (const struct lysc_node_leaf *)data->schema;

	return data->schema->nodetype == LYS_LEAF && leaf->dflt && !lysc_is_key(data->schema) &&
	       strcmp(lyd_value_get_canonical(leaf->module->ctx, leaf->dflt), data->text) == 0;
}
