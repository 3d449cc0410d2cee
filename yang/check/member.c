#include "yang/check/member.h"

#include <stdio.h>
#include <string.h>

#include "yang/deviation.h"
#include "yang/schema.h"

static struct yang_member
member_of(const struct lysc_node *schema)
{
	return (struct yang_member){ .schema = schema, .name_length = strlen(schema->name) };
}

static bool
begin_root(struct yang_member *root, const struct lysc_node *first, size_t other_count,
	   struct arena *arena)
{
	*root = (struct yang_member){ .children =
					      arena_alloc(arena, 1 + other_count, sizeof(*root)) };
	if (root->children)
		root->children[root->child_count++] = member_of(first);
	return root->children != NULL;
}

bool
yang_member_root(struct yang_member *root, const struct lysc_node *first,
		 const struct lysc_node *const *others, size_t other_count, struct arena *arena)
{
	if (!begin_root(root, first, other_count, arena))
		return false;
	for (size_t i = 0; i < other_count; i++)
		root->children[root->child_count++] = member_of(others[i]);
	return true;
}

bool
yang_member_whole_root(struct yang_member *root, const struct lysc_node *first, struct arena *arena)
{
	const struct ly_ctx *context = first->module->ctx;
	const struct lysc_node *other = NULL;
	size_t count = 0;

	while ((other = yang_schema_next_top(context, other)))
		count += other != first;
	if (!begin_root(root, first, count, arena))
		return false;
	while ((other = yang_schema_next_top(context, other)))
		if (other != first)
			root->children[root->child_count++] = member_of(other);
	return true;
}

bool
yang_member_expand(struct yang_member *member, struct arena *arena)
{
	const struct lysc_node *child = NULL;
	size_t count = 0;

	if (member->children)
		return true;
	while ((child = yang_schema_next_child(member->schema, child)))
		count++;
	member->children = arena_alloc(arena, count, sizeof(*member->children));
	if (!member->children)
		return false;
	while ((child = yang_schema_next_child(member->schema, child)))
		member->children[member->child_count++] = member_of(child);
	return true;
}

struct yang_member *
yang_member_find(const struct yang_member *parent, const struct yang_name *name,
		 struct yang_choice *choice)
{
	const struct lys_module *inherited = parent->schema ? parent->schema->module : NULL;
	struct yang_member *best = NULL;

	*choice = (struct yang_choice){ 0 };
	for (size_t i = 0; i < parent->child_count && choice->fit != YANG_FIT_EXACT; i++) {
		struct yang_member *child = &parent->children[i];

		if (child->name_length != name->local_length ||
		    memcmp(child->schema->name, name->local, name->local_length) != 0)
			continue;
		yang_choice_offer(choice, child,
				  yang_name_fit(name, child->schema->module, inherited));
		if (choice->best == child)
			best = child;
	}
	return best;
}

struct yang_member *
yang_member_named(const struct yang_member *parent, const char *name)
{
	for (size_t i = 0; i < parent->child_count; i++)
		if (strcmp(parent->children[i].schema->name, name) == 0)
			return &parent->children[i];
	return NULL;
}

struct yang_member *
yang_member_of_schema(const struct yang_member *parent, const struct lysc_node *schema)
{
	for (size_t i = 0; i < parent->child_count; i++)
		if (parent->children[i].schema == schema)
			return &parent->children[i];
	return NULL;
}

/* A node of that name exactly `depth` containers below `parent`. */
static const struct lysc_node *
find_below(const struct lysc_node *parent, const char *name, int depth)
{
	const struct lysc_node *child = NULL, *found = NULL;

	while (!found && (child = yang_schema_next_child(parent, child))) {
		if (!depth && strcmp(child->name, name) == 0)
			found = child;
		else if (depth && child->nodetype == LYS_CONTAINER)
			found = find_below(child, name, depth - 1);
	}
	return found;
}

/* Names of early drafts of ietf-te, whose successors look nothing like them. */
static const char *
successor_of(const struct yang_member *parent, const char *name)
{
	static const struct {
		const char *former, *present;
	} names[] = {
		{ "named-explicit-paths", "named-path-constraints" },
		{ "named-explicit-path", "named-path-constraint" },
		{ "explicit-route-object", "route-object-include-exclude" },
		{ "unnumbered-hop", "unnumbered-link-hop" },
		{ "router-id", "node-id" },
		{ "interface-id", "link-tp-id" },
	};

	if (!parent->schema || strcmp(parent->schema->module->name, "ietf-te") != 0)
		return NULL;
	for (size_t i = 0; i < COUNT_OF(names); i++)
		if (strcmp(names[i].former, name) == 0 &&
		    yang_member_named(parent, names[i].present))
			return names[i].present;
	return NULL;
}

static struct yang_hint
hint_for(const struct yang_member *parent, const char *name)
{
	struct yang_suggestion suggestion = { .given = name };
	const char *successor = successor_of(parent, name);
	struct yang_hint hint;

	if (successor)
		return yang_hint(successor);
	for (size_t i = 0; i < parent->child_count; i++)
		yang_suggestion_offer(&suggestion, parent->children[i].schema->name);
	hint = yang_hint(suggestion.best);
	for (int depth = 1; depth <= 2 && parent->schema && !hint.s[0]; depth++) {
		const struct lysc_node *misplaced = find_below(parent->schema, name, depth);

		if (misplaced)
			snprintf(hint.s, sizeof(hint.s), "; does it belong in \"%s\"?",
				 lysc_data_parent(misplaced)->name);
	}
	return hint;
}

/* A foreign module with a member that we know is more likely a slip in the module's name. */
static struct yang_hint
hint_for_module(const struct yang_member *parent, const struct yang_name *name)
{
	const struct yang_member *namesake = yang_member_named(parent, name->local);

	return yang_hint(namesake ? namesake->schema->module->name : NULL);
}

struct yang_tally *
yang_member_report_unknown(const struct yang_member *parent, const struct yang_name *name,
			   const struct ly_ctx *context, enum yang_fate fate,
			   struct yang_report *report)
{
	const char *place = parent->schema ? parent->schema->name : "/";
	int module_length = (int)name->module_length;

	if (name->text[0] == '@')
		return yang_unknown(report, fate, "an annotation"); /* RFC 7952 */
	if (!yang_name_is_foreign(name, context))
		return yang_unknown(report, fate, "unknown member \"%s\" in \"%s\"%s", name->text,
				    place, hint_for(parent, name->local).s);
	if (fate == YANG_DROPPED)
		return yang_unknown(report, fate,
				    "\"%s\" in \"%s\", of the unknown module \"%.*s\"%s",
				    name->local, place, module_length, name->text,
				    hint_for_module(parent, name).s);
	return yang_unknown(report, fate, "data of the unknown module \"%.*s\"%s", module_length,
			    name->text, hint_for_module(parent, name).s);
}

/* Another technology's member stands where ours would, as "otn" does for "generic". */
static struct yang_hint
hint_for_refusal(const struct yang_member *parent, const struct yang_name *name)
{
	struct yang_hint hint = hint_for_module(parent, name);
	const char *only = parent->child_count == 1 ? parent->children[0].schema->name : NULL;

	if (!hint.s[0])
		hint = hint_for(parent, name->local);
	if (!hint.s[0] && parent->schema && yang_name_is_foreign(name, parent->schema->module->ctx))
		snprintf(hint.s, sizeof(hint.s), "; pced lacks that module%.100s",
			 yang_hint(only).s);
	return hint;
}

bool
yang_member_refuse_unknown(const struct yang_member *parent, const struct yang_name *name,
			   struct yang_report *report)
{
	if (yang_refuse_deviated(parent->schema, name->local, report->within, report))
		return false;
	if (!report->failed)
		report->fault = YANG_FAULT_UNKNOWN;
	return yang_fail_here(report, report->within, "unknown or unsupported member \"%s\"%s",
			      name->text, hint_for_refusal(parent, name).s);
}
