/* The rules that are XPath.  They are asked only of nodes that the data states. */
#include <string.h>

#include "yang/rules/mirror.h"
#include "yang/rules/rules.h"

struct check {
	const struct lysc_node *root;
	const struct yang_outside *outside;
	struct yang_report *report;
};

static const struct lysc_type_leafref *
strict_reference(const struct lysc_node *schema)
{
	const struct lysc_type_leafref *type;

	if (!(schema->nodetype & LYD_NODE_TERM))
		return NULL;
	type = (const struct lysc_type_leafref *)((const struct lysc_node_leaf *)schema)->type;
	return type->basetype == LY_TYPE_LEAFREF && type->require_instance ? type : NULL;
}

static bool
leads_out(const char *path, const struct lysc_node *leaf, const struct lysc_node *root)
{
	if (*path == '/')
		return true;
	for (; strncmp(path, "../", 3) == 0; path += 3, leaf = lysc_data_parent(leaf))
		if (leaf == root)
			return true;
	return false;
}

const struct lysc_node *
yang_outside_target(const struct lysc_node *leaf, const struct lysc_node *root)
{
	const struct lysc_type_leafref *type = strict_reference(leaf);
	const struct lysc_node *target = NULL;
	struct ly_set *steps = NULL;

	if (type && leads_out(lyxp_get_expr(type->path), leaf, root) &&
	    lys_find_expr_atoms(leaf, leaf->module, type->path, type->prefixes, 0, &steps) ==
		    LY_SUCCESS)
		target = steps->snodes[steps->count - 1];
	ly_set_free(steps, NULL);
	return target;
}

/* The node itself, then the cases and choices around it; NULL after those. */
static const struct lysc_node *
next_bearer(const struct lysc_node *schema)
{
	const struct lysc_node *parent = schema->parent;

	return parent && (parent->nodetype & (LYS_CHOICE | LYS_CASE)) ? parent : NULL;
}

static bool
has_conditions(const struct check *check, const struct yang_data *data)
{
	if (lysc_node_musts(data->schema) || (check->outside && strict_reference(data->schema)))
		return true;
	for (const struct lysc_node *bearer = data->schema; bearer; bearer = next_bearer(bearer))
		if (lysc_node_when(bearer))
			return true;
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (has_conditions(check, child))
			return true;
	return false;
}

static bool
holds(const struct check *check, const struct lyd_node *context, const struct lys_module *module,
      const char *condition, struct lysc_prefix *prefixes)
{
	ly_bool result = false;

	if (lyd_eval_xpath3(context, module, condition, LY_VALUE_SCHEMA_RESOLVED, prefixes, NULL,
			    &result) != LY_SUCCESS)
		return yang_refuse(check->report, YANG_FAULT_RESOURCE, context->priv,
				   "cannot evaluate %s", condition);
	return result;
}

static bool
check_whens(const struct check *check, const struct lyd_node *node, const struct lysc_node *bearer)
{
	struct lysc_when **whens = lysc_node_when(bearer);

	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(whens); i++) {
		const char *condition = lyxp_get_expr(whens[i]->cond);
		bool is_own = whens[i]->context == node->schema || !lyd_parent(node);

		if (!holds(check, is_own ? node : lyd_parent(node), bearer->module, condition,
			   whens[i]->prefixes))
			return yang_refuse(check->report, YANG_FAULT_UNKNOWN, node->priv,
					   "it is allowed only when %s", condition);
	}
	return true;
}

static bool
check_musts(const struct check *check, const struct lyd_node *node)
{
	const struct lysc_must *musts = lysc_node_musts(node->schema);

	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(musts); i++) {
		const char *condition = lyxp_get_expr(musts[i].cond);

		if (!holds(check, node, node->schema->module, condition, musts[i].prefixes))
			return yang_refuse(check->report, YANG_FAULT_MUST, node->priv, "%s%s",
					   musts[i].emsg ? "" : "this must hold: ",
					   musts[i].emsg ? musts[i].emsg : condition);
	}
	return true;
}

static bool
is_found_inside(const struct check *check, const struct lyd_node *node,
		const struct lysc_type_leafref *type)
{
	struct writer condition = { 0 };
	bool is_found;

	wr_printf(&condition, "%s = string(.)", lyxp_get_expr(type->path));
	is_found = holds(check, node, node->schema->module, wr_text(&condition), type->prefixes);
	wr_free(&condition);
	return is_found;
}

static bool
check_reference(const struct check *check, const struct lyd_node *node)
{
	const struct lysc_type_leafref *type = strict_reference(node->schema);
	const struct yang_outside *outside = check->outside;
	const struct yang_data *leaf = node->priv;
	const struct lysc_node *target;

	if (!type || !outside)
		return true;
	target = yang_outside_target(node->schema, check->root);
	if (target ? outside->has(outside->argument, target, leaf->text)
		   : is_found_inside(check, node, type))
		return true;
	return yang_refuse(check->report, YANG_FAULT_DANGLING, leaf,
			   "it refers to \"%s\", which would not be among %s", leaf->text,
			   lyxp_get_expr(type->path));
}

static bool
check_node(const struct check *check, const struct lyd_node *node)
{
	const struct lysc_node *bearer = node->schema;

	do
		if (!check_whens(check, node, bearer))
			return false;
	while ((bearer = next_bearer(bearer)));
	if (!check_musts(check, node) || !check_reference(check, node))
		return false;
	for (const struct lyd_node *child = lyd_child(node); child; child = child->next)
		if (child->priv && !check_node(check, child))
			return false;
	return true;
}

bool
yang_check_conditions(const struct yang_data *tree, const struct yang_outside *outside,
		      struct yang_report *report)
{
	const struct check check = { tree->schema, outside, report };
	struct lyd_node *copy;
	bool ok;

	if (!has_conditions(&check, tree))
		return true;
	copy = yang_mirror(tree);
	ok = copy ? check_node(&check, copy) : yang_no_memory(report);
	lyd_free_all(copy);
	return ok;
}
