/*
 * A subtree filter as XPath.  A node with a text is a content match node, which becomes a predicate
 * of its parent; each other node without children becomes a path (RFC 6241 section 6.2).
 */
#include <string.h>

#include "pced/api/events/filter/filter.h"
#include "pced/api/events/filter/raw.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."

static bool
is_name(const char *text)
{
	return !text[strspn(text, NAME_CHARACTERS)];
}

static bool
check(const struct raw_node *node, struct error *error)
{
	if (node->module && !is_name(node->module))
		return error_set(error, "no module has the namespace %s", node->module);
	if (!is_name(node->name))
		return error_set(error, "\"%s\" is not a name", node->name);
	if (node->text && strchr(node->text, '\'') && strchr(node->text, '"'))
		return error_set(error, "the value of \"%s\" has both kinds of quote", node->name);
	for (const struct raw_node *child = node->first_child; child; child = child->next)
		if (!check(child, error))
			return false;
	return true;
}

static void
put_name(struct writer *out, const struct raw_node *node)
{
	const struct raw_node *parent = node->parent;

	if (node->module &&
	    !(parent->parent && parent->module && strcmp(parent->module, node->module) == 0))
		wr_printf(out, "%s:", node->module);
	wr_printf(out, "%s", node->name);
}

static void
put_value(struct writer *out, const char *text)
{
	char quote = strchr(text, '\'') ? '"' : '\'';

	wr_printf(out, "=%c%s%c]", quote, text, quote);
}

static void
put_path(struct writer *out, const struct raw_node *node)
{
	if (!node->parent)
		return;
	put_path(out, node->parent);
	wr_u8(out, '/');
	put_name(out, node);
	for (const struct raw_node *child = node->first_child; child; child = child->next) {
		if (child->text) {
			wr_u8(out, '[');
			put_name(out, child);
			put_value(out, child->text);
		}
	}
	if (node->text) {
		wr_printf(out, "[.");
		put_value(out, node->text);
	}
}

/* Section 6.2.5: content match nodes alone select all of their parent. */
static bool
is_selected_whole(const struct raw_node *node)
{
	const struct raw_node *child = node->first_child;

	while (child && child->text)
		child = child->next;
	return node->parent && !child;
}

static void
put_paths(struct writer *out, const struct raw_node *node)
{
	if (out->length > FILTER_MOST_BYTES)
		return;
	if (is_selected_whole(node)) {
		wr_printf(out, "%s", out->length ? " | " : "");
		put_path(out, node);
		return;
	}
	for (const struct raw_node *child = node->first_child; child; child = child->next)
		put_paths(out, child);
}

bool
filter_from_subtree(const struct raw_node *subtree, struct writer *xpath, struct error *error)
{
	if (!subtree->first_child)
		return error_set(error, "it has no nodes, and so selects nothing");
	if (!check(subtree, error))
		return false;
	put_paths(xpath, subtree);
	return !xpath->failed || error_no_memory(error);
}
