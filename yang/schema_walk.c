/* Finds the way through the compiled schemas. */
#include <libyang/libyang.h>
#include <string.h>

#include "yang/schema.h"

static const struct lysc_node *
next_data_node(const struct lysc_node *node, const struct lysc_node *parent,
	       const struct lysc_module *module)
{
	do
		node = lys_getnext(node, parent, module, 0);
	while (node && !(node->nodetype & (LYS_CONTAINER | LYS_LIST | LYD_NODE_TERM)));
	return node;
}

const struct lysc_node *
yang_schema_next_top(const struct ly_ctx *context, const struct lysc_node *previous)
{
	const struct lys_module *module;
	uint32_t index = 0;

	while ((module = ly_ctx_get_module_iter(context, &index))) {
		if (!module->compiled || (previous && previous->module != module))
			continue;
		previous = next_data_node(previous, NULL, module->compiled);
		if (previous)
			return previous;
	}
	return NULL;
}

const struct lysc_node *
yang_schema_next_child(const struct lysc_node *parent, const struct lysc_node *previous)
{
	return next_data_node(previous, parent, NULL);
}

static bool
is_spelt(const char *name, const char *start, const char *end)
{
	size_t length = (size_t)(end - start);

	return name[0] == start[0] && strncmp(name, start, length) == 0 && !name[length];
}

const struct lysc_node *
yang_schema_child(const struct ly_ctx *context, const struct lysc_node *parent, const char *step,
		  size_t length)
{
	const char *colon = memchr(step, ':', length);
	const struct lysc_node *node = NULL;

	while ((node = parent ? yang_schema_next_child(parent, node)
			      : yang_schema_next_top(context, node)))
		if (is_spelt(node->name, colon ? colon + 1 : step, step + length) &&
		    (colon ? is_spelt(node->module->name, step, colon)
			   : parent && node->module == parent->module))
			break;
	return node;
}

bool
yang_schema_is_within(const struct lysc_node *node, const struct lysc_node *ancestor)
{
	while (node && node != ancestor)
		node = node->parent;
	return node == ancestor;
}

const struct lysc_node *
yang_schema_template(const struct ly_ctx *context, const char *module, const char *name)
{
	const struct lysc_ext_instance *templates =
		ly_ctx_get_module_implemented(context, module)->compiled->exts;

	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(templates); i++)
		if (strcmp(templates[i].argument, name) == 0)
			return lys_getnext_ext(NULL, NULL, &templates[i], 0);
	return NULL;
}
