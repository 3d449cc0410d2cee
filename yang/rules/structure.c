/* The rules that need no XPath. */
#include <inttypes.h>
#include <libyang/libyang.h>
#include <string.h>

#include "yang/rules/rules.h"
#include "yang/schema.h"

/* `data` is NULL within a container that is absent; `blamed` is then the nearest that is not. */
struct object {
	const struct yang_data *data, *blamed;
	struct yang_report *report;
};

static bool check_members(struct object object, const struct lysc_node *parent);

static const struct yang_data *
first_within(const struct yang_data *data, const struct lysc_node *branch)
{
	const struct yang_data *child = data ? data->first_child : NULL;

	while (child && !yang_schema_is_within(child->schema, branch))
		child = child->next;
	return child;
}

static bool
refuse_empty_choice(struct object object, const struct lysc_node *choice)
{
	struct writer names = { 0 };

	for (const struct lysc_node *node = NULL; (node = yang_schema_next_child(choice, node));)
		wr_printf(&names, "%s\"%s\"", names.length ? ", " : "", node->name);
	yang_refuse(object.report, YANG_FAULT_NO_CASE, object.blamed, "one of %s is needed",
		    wr_text(&names));
	wr_free(&names);
	return false;
}

/* Whether it is needed depends on a "when" that cannot be asked of an absent node. */
static bool
is_mandatory(const struct lysc_node *schema)
{
	return (schema->flags & LYS_MAND_TRUE) && !lysc_node_when(schema);
}

static bool
check_choice(struct object object, const struct lysc_node *choice)
{
	const struct yang_data *first = first_within(object.data, choice);
	const struct lysc_node *chosen = first ? first->schema : NULL;

	if (!first)
		return !is_mandatory(choice) || refuse_empty_choice(object, choice);
	while (chosen->parent != choice)
		chosen = chosen->parent;
	for (const struct yang_data *other = first->next; other; other = other->next)
		if (yang_schema_is_within(other->schema, choice) &&
		    !yang_schema_is_within(other->schema, chosen))
			return yang_refuse(object.report, YANG_FAULT_TWO_CASES, other,
					   "\"%s\" and \"%s\" exclude each other",
					   first->schema->name, other->schema->name);
	return check_members(object, chosen);
}

static const struct yang_data *
descendant(const struct yang_data *entry, const struct lysc_node *schema)
{
	const struct lysc_node *parent = lysc_data_parent(schema);

	return yang_child_of_schema(parent == entry->schema ? entry : descendant(entry, parent),
				    schema);
}

/* NULL if it has neither a value nor a default. */
static const char *
value_in(const struct yang_data *entry, const struct lysc_node_leaf *leaf)
{
	const struct yang_data *data = descendant(entry, &leaf->node);

	if (data)
		return data->text;
	return leaf->dflt ? lyd_value_get_canonical(leaf->module->ctx, leaf->dflt) : NULL;
}

/* RFC 7950 section 7.8.3: an entry that lacks one of the leaves does not count. */
static bool
write_values(struct writer *out, const struct yang_data *entry, struct lysc_node_leaf **leaves)
{
	wr_rewind(out, 0);
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(leaves); i++) {
		const char *value = value_in(entry, leaves[i]);

		if (!value)
			return false;
		wr_bytes(out, value, strlen(value) + 1);
	}
	return true;
}

static bool
refuse_twin(const struct yang_data *entry, struct lysc_node_leaf **leaves,
	    struct yang_report *report)
{
	struct writer names = { 0 };

	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(leaves); i++)
		wr_printf(&names, "%s\"%s\"", i ? ", " : "", leaves[i]->name);
	yang_refuse(report, YANG_FAULT_NOT_UNIQUE, entry, "another entry has the same %s",
		    wr_text(&names));
	wr_free(&names);
	return false;
}

static bool
check_unique(const struct yang_data *first, struct lysc_node_leaf **leaves,
	     struct yang_report *report)
{
	struct writer values = { 0 };
	struct arena arena = { 0 };
	struct table seen = { 0 };

	for (const struct yang_data *entry = first; entry && !report->failed;
	     entry = yang_next_entry(entry)) {
		void *key;

		if (!write_values(&values, entry, leaves))
			continue;
		key = values.failed ? NULL : arena_copy(&arena, values.bytes, values.length, 1);
		if (key && table_get(&seen, key, values.length))
			refuse_twin(entry, leaves, report);
		else if (!key || !table_put(&seen, key, values.length, key))
			yang_no_memory(report);
	}
	table_free(&seen);
	arena_free(&arena);
	wr_free(&values);
	return !report->failed;
}

static bool
check_count(struct object object, const struct lysc_node *schema, uint32_t least, uint32_t most)
{
	size_t count = 0;

	for (const struct yang_data *entry = yang_child_of_schema(object.data, schema); entry;
	     entry = yang_next_entry(entry))
		count++;
	if (count < least && (count || is_mandatory(schema)))
		return yang_refuse(object.report, YANG_FAULT_TOO_FEW, object.blamed,
				   "the entries of \"%s\" must number at least %" PRIu32,
				   schema->name, least);
	return count <= most || yang_refuse(object.report, YANG_FAULT_TOO_MANY, object.blamed,
					    "the entries of \"%s\" must number at most %" PRIu32,
					    schema->name, most);
}

static bool
check_list(struct object object, const struct lysc_node_list *list)
{
	const struct yang_data *first = yang_child_of_schema(object.data, &list->node);

	for (const struct yang_data *entry = first; entry; entry = yang_next_entry(entry))
		if (!yang_check_structure(entry, object.report))
			return false;
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(list->uniques); i++)
		if (!check_unique(first, list->uniques[i], object.report))
			return false;
	return check_count(object, &list->node, list->min, list->max);
}

static bool
check_member(struct object object, const struct lysc_node *schema)
{
	const struct lysc_node_leaflist *values = (const struct lysc_node_leaflist *)schema;
	const struct yang_data *data;

	if (schema->nodetype == LYS_CHOICE)
		return check_choice(object, schema);
	if (schema->nodetype == LYS_LIST)
		return check_list(object, (const struct lysc_node_list *)schema);
	if (schema->nodetype == LYS_LEAFLIST)
		return check_count(object, schema, values->min, values->max);
	data = yang_child_of_schema(object.data, schema);
	if (data)
		return yang_check_structure(data, object.report);
	if (!is_mandatory(schema))
		return true;
	/* libyang marks a container that has a mandatory member as mandatory too. */
	if (schema->nodetype == LYS_CONTAINER)
		return check_members((struct object){ NULL, object.blamed, object.report }, schema);
	return yang_refuse(object.report, YANG_FAULT_MISSING, object.blamed, "\"%s\" lacks \"%s\"",
			   lysc_data_parent(schema)->name, schema->name);
}

static bool
check_members(struct object object, const struct lysc_node *parent)
{
	for (const struct lysc_node *member = lysc_node_child(parent); member;
	     member = member->next)
		if (!(member->flags & LYS_CONFIG_R) && !check_member(object, member))
			return false;
	return true;
}

bool
yang_check_structure(const struct yang_data *tree, struct yang_report *report)
{
	return check_members((struct object){ tree, tree, report }, tree->schema);
}
