/* Finds the templates that nodes and links name, and applies them (RFC 8795 section 5.9). */
#include <string.h>

#include "ted/draft/draft.h"

/* One of the templates that have one name. */
struct definition {
	struct ted_template *template;
	const char *file;
	struct definition *next;
};

/* A node or link that names templates. */
struct user {
	const char *kind, *id;
	struct ted_place place;
	const struct table *definitions;
	struct ted_names names;
	struct ted_templates held; /* by the same element in the graph in force */
};

static bool
is_same_file(const char *a, const char *b)
{
	return a == b || (a && b && strcmp(a, b) == 0);
}

bool
ted_builder_add_template(struct ted_builder *builder, struct ted_template *template,
			 const char *file, struct error *error)
{
	struct table *table = template->node ? &builder->node_templates : &builder->link_templates;
	size_t length = strlen(template->name);
	struct definition *definition = arena_alloc(&builder->scratch, 1, sizeof(*definition));

	if (!definition || !vec_push(&builder->graph->templates, template)) {
		ted_template_release(template);
		return error_no_memory(error);
	}
	*definition =
		(struct definition){ template, file, table_get(table, template->name, length) };
	for (const struct definition *other = definition->next; other; other = other->next)
		if (is_same_file(other->file, file))
			return error_set(error, "there is already a template '%s'", template->name);
	return table_put(table, template->name, length, definition) || error_no_memory(error);
}

static bool
refuse(const struct user *user, const char *name, const char *cause, struct error *error)
{
	error_set(error, "%s %s: template '%s' %s", user->kind, user->id, name, cause);
	if (user->place.file && user->place.line)
		error_locate(error, "%s:%u", user->place.file, (unsigned)user->place.line);
	return false;
}

/* Providers may use one name for different things, so the element's own file comes first. */
static bool
find_defined(const struct user *user, const char *name, struct ted_template **found,
	     struct error *error)
{
	const struct definition *first = table_get(user->definitions, name, strlen(name));
	bool differ = false;

	*found = NULL;
	for (const struct definition *each = first; each; each = each->next) {
		*found = each->template;
		if (is_same_file(each->file, user->place.file))
			return true;
		differ |= each->template->digest != first->template->digest;
	}
	return !differ || refuse(user, name, "differs between the files that define it", error);
}

static struct ted_template *
find_held(const struct user *user, const char *name)
{
	for (uint32_t i = 0; i < user->held.count; i++)
		if (strcmp(user->held.items[i]->name, name) == 0)
			return user->held.items[i];
	return NULL;
}

static bool
retire(struct ted_graph *graph, struct ted_template *template)
{
	vec_each(retired, &graph->retired_templates)
		if (*retired == template)
			return true;
	if (!vec_push(&graph->retired_templates, template))
		return false;
	ted_template_share(template);
	return true;
}

/* The version that the element is to have, or NULL if there is none. */
static bool
choose(struct ted_builder *builder, const struct user *user, const char *name,
       struct ted_template **chosen, struct error *error)
{
	struct ted_template *held = find_held(user, name);

	if (!find_defined(user, name, chosen, error))
		return false;
	if (!held || (*chosen && (*chosen)->digest == held->digest))
		return true;
	if (held->policy == TED_CHANGE_NOT_ALLOWED)
		return refuse(user, name,
			      "has changed, but its reference-change-policy is not-allowed", error);
	if (held->policy == TED_CHANGE_CASCADE ||
	    (*chosen && (*chosen)->policy == TED_CHANGE_CASCADE))
		return true;
	draft_warn(builder, user->place,
		   "%s %s keeps the earlier template '%s', whose reference-change-policy is "
		   "no-action",
		   user->kind, user->id, name);
	*chosen = held;
	return retire(builder->graph, held) || error_no_memory(error);
}

static int
by_priority(const void *a, const void *b)
{
	const struct ted_template *x = *(struct ted_template *const *)a;
	const struct ted_template *y = *(struct ted_template *const *)b;

	return x->priority != y->priority ? COMPARE(x->priority, y->priority)
					  : strcmp(x->name, y->name);
}

static bool
choose_all(struct ted_builder *builder, const struct user *user, struct ted_templates *chosen,
	   struct error *error)
{
	chosen->items = arena_alloc(&builder->graph->arena, user->names.count,
				    sizeof(struct ted_template *));
	if (!chosen->items)
		return error_no_memory(error);
	for (uint32_t i = 0; i < user->names.count; i++) {
		const char *name = user->names.items[i];

		if (!choose(builder, user, name, &chosen->items[chosen->count], error))
			return false;
		if (chosen->items[chosen->count])
			chosen->count++;
		else
			draft_warn(builder, user->place, "%s %s: there is no template '%s'",
				   user->kind, user->id, name);
	}
	qsort(chosen->items, chosen->count, sizeof(struct ted_template *), by_priority);
	return true;
}

static bool
apply_to_node(struct ted_builder *builder, struct draft_node *node, struct error *error)
{
	const struct ted_node_facts *facts = &node->facts;
	struct user user = { "node",           facts->id, facts->place, &builder->node_templates,
			     facts->templates, { 0 } };
	struct ted_node_detail *detail = draft_node_detail(builder, node);
	uint32_t origin = node->origin->previous;
	uint32_t old = origin == TED_NONE ? TED_NONE
					  : ted_origin_node(builder->previous, origin, facts->id);

	if (!detail)
		return error_no_memory(error);
	if (old != TED_NONE)
		user.held = builder->previous->nodes[old].detail->templates;
	if (!choose_all(builder, &user, &detail->templates, error))
		return false;
	for (uint32_t i = 0; i < detail->templates.count; i++)
		if (!draft_node_inherit(builder, node, detail->templates.items[i]->node, false))
			return error_no_memory(error);
	return true;
}

static bool
apply_to_link(struct ted_builder *builder, struct draft_link *link, struct error *error)
{
	const struct ted_link_facts *facts = &link->facts;
	struct user user = { "link",           facts->id, facts->place, &builder->link_templates,
			     facts->templates, { 0 } };
	struct ted_link_detail *detail = draft_link_detail(builder, link);
	uint32_t origin = link->origin->previous;
	uint32_t old = origin == TED_NONE ? TED_NONE
					  : ted_origin_link(builder->previous, origin, facts->id);

	if (!detail)
		return error_no_memory(error);
	if (old != TED_NONE)
		user.held = builder->previous->links[old].detail->templates;
	if (!choose_all(builder, &user, &detail->templates, error))
		return false;
	for (uint32_t i = 0; i < detail->templates.count; i++) {
		const struct ted_link_facts *from = detail->templates.items[i]->link;

		if (!draft_link_inherit(builder, link, from, false))
			return error_no_memory(error);
		if (!detail->external)
			detail->external = from->detail->external;
		if (!detail->underlay)
			detail->underlay = from->detail->underlay;
	}
	return true;
}

bool
draft_apply_templates(struct ted_builder *builder, struct error *error)
{
	vec_each(origin, &builder->origins)
		(*origin)->previous =
			builder->previous ? ted_origin_by_id(builder->previous, (*origin)->facts.id)
					  : TED_NONE;
	vec_each(node, &builder->nodes)
		if ((*node)->facts.templates.count && !apply_to_node(builder, *node, error))
			return false;
	vec_each(link, &builder->links)
		if ((*link)->facts.templates.count && !apply_to_link(builder, *link, error))
			return false;
	return true;
}
