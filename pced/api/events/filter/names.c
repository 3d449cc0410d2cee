/* A filter against the schemas. */
#include <string.h>

#include "pced/api/events/filter/filter.h"
#include "yang/name.h"
#include "yang/schema.h"

struct lookup {
	const struct ly_ctx *context;
	enum filter_use use;
};

static void look_up_test(struct lookup lookup, const struct filter_test *test,
			 const struct lysc_node *parent);

static const struct lysc_node *
next_notification(const struct ly_ctx *context, const struct lysc_node *previous)
{
	const struct lys_module *module;
	uint32_t index = 0;
	bool is_past = !previous;

	if (previous && previous->next)
		return previous->next;
	while ((module = ly_ctx_get_module_iter(context, &index))) {
		if (is_past && module->compiled && module->compiled->notifs)
			return &module->compiled->notifs->node;
		is_past = is_past || module == previous->module;
	}
	return NULL;
}

static const struct lysc_node *
next_child(struct lookup lookup, const struct lysc_node *parent, const struct lysc_node *previous)
{
	if (parent)
		return yang_schema_next_child(parent, previous);
	return lookup.use == FILTER_EVENTS ? next_notification(lookup.context, previous)
					   : yang_schema_next_top(lookup.context, previous);
}

static void
look_up_path(struct lookup lookup, struct filter_step *step, const struct lysc_node *parent)
{
	if (!step)
		return;
	step->parent = parent;
	for (const struct lysc_node *node = NULL; (node = next_child(lookup, parent, node));) {
		if (!filter_step_fits(step, node))
			continue;
		step->is_in_schema = true;
		look_up_test(lookup, step->predicate, node);
		look_up_path(lookup, step->next, node);
	}
}

static void
look_up_test(struct lookup lookup, const struct filter_test *test, const struct lysc_node *parent)
{
	if (!test)
		return;
	look_up_test(lookup, test->left, parent);
	look_up_test(lookup, test->right, parent);
	look_up_path(lookup, test->path, parent);
}

static bool
refuse_step(struct lookup lookup, const struct filter_step *step, struct error *error)
{
	struct yang_suggestion suggestion = { .given = step->name ? step->name : "*" };
	const char *top = lookup.use == FILTER_EVENTS ? "the notifications" : "the top nodes";

	for (const struct lysc_node *node = NULL; (node = next_child(lookup, step->parent, node));)
		yang_suggestion_offer(&suggestion, node->name);
	return error_set(error, "there is no \"%s%s%s\" %s %s%s",
			 step->module ? step->module->name : "", step->module ? ":" : "",
			 suggestion.given, step->parent ? "in" : "among",
			 step->parent ? step->parent->name : top, yang_hint(suggestion.best).s);
}

bool
filter_check_names(struct filter *filter, enum filter_use use, const struct ly_ctx *context,
		   struct error *error)
{
	struct lookup lookup = { context, use };

	look_up_test(lookup, filter->test, NULL);
	for (const struct filter_step *step = filter->first_step; step; step = step->later)
		if (!step->is_in_schema)
			return refuse_step(lookup, step, error);
	return true;
}

bool
filter_mentions(const struct filter *filter, const char *name)
{
	const struct filter_step *step = filter ? filter->first_step : NULL;

	while (step && !(step->name && strcmp(step->name, name) == 0))
		step = step->later;
	return step != NULL;
}

static bool
tests_only_keys(const struct filter_test *test, const struct lysc_node *schema)
{
	if (!test)
		return true;
	if (test->kind < FILTER_EXISTS)
		return tests_only_keys(test->left, schema) && tests_only_keys(test->right, schema);
	for (const struct lysc_node *key = lysc_node_child(schema); lysc_is_key(key);
	     key = key->next)
		if (test->path && test->path->name && filter_step_fits(test->path, key))
			return true;
	return false;
}

/* How a path fares on the way down to a node. */
struct descent {
	bool reaches;
	bool tests_above;
	const struct filter_step *step; /* the node's; NULL if the path ends above it */
};

static struct descent
descend(const struct filter_step *path, const struct lysc_node *schema)
{
	const struct lysc_node *parent = lysc_data_parent(schema);
	struct descent descent = { .reaches = true, .step = path };

	if (parent) {
		descent = descend(path, parent);
		descent.tests_above |= descent.reaches && descent.step &&
				       !tests_only_keys(descent.step->predicate, parent);
		descent.step = descent.step ? descent.step->next : NULL;
	}
	descent.reaches &= !descent.step || filter_step_fits(descent.step, schema);
	return descent;
}

bool
filter_reaches(const struct filter *filter, const struct lysc_node *schema)
{
	for (size_t i = 0; filter && i < filter->path_count; i++)
		if (descend(filter->paths[i], schema).reaches)
			return true;
	return !filter;
}

bool
filter_tests_above(const struct filter *filter, const struct lysc_node *schema)
{
	for (size_t i = 0; filter && i < filter->path_count; i++)
		if (descend(filter->paths[i], schema).tests_above)
			return true;
	return false;
}

bool
filter_enters(const struct filter *filter, const struct yang_data *entry,
	      const struct lysc_node *list)
{
	for (size_t i = 0; filter && i < filter->path_count; i++) {
		const struct filter_step *step = descend(filter->paths[i], entry->schema).step;

		if (descend(filter->paths[i], list).reaches &&
		    (!step || filter_step_matches(step, entry)))
			return true;
	}
	return !filter;
}

/* The text that the test demands of a key, or NULL.  Other types have several spellings. */
static const char *
demanded_of(const struct filter_test *test, const struct lysc_node *key)
{
	const char *text;

	if (test && test->kind == FILTER_AND)
		return (text = demanded_of(test->left, key)) ? text : demanded_of(test->right, key);
	if (!test || test->kind != FILTER_EQUAL || test->is_number ||
	    yang_type_of(key)->basetype == LY_TYPE_IDENT)
		return NULL;
	return test->path && test->path->name && !test->path->next &&
			       filter_step_fits(test->path, key)
		       ? test->literal
		       : NULL;
}

/* Whether the step demands each key, and the same value as any other step has. */
static bool
take_keys(const struct filter_step *step, const struct lysc_node *list, const char **keys)
{
	size_t count = 0;

	for (const struct lysc_node *key = lysc_node_child(list); lysc_is_key(key);
	     key = key->next) {
		const char *text = step ? demanded_of(step->predicate, key) : NULL;

		if (!text || count == FILTER_MOST_KEYS ||
		    (keys[count] && strcmp(keys[count], text) != 0))
			return false;
		keys[count++] = text;
	}
	return true;
}

bool
filter_names_entry(const struct filter *filter, const struct lysc_node *list,
		   const char *keys[FILTER_MOST_KEYS])
{
	memset(keys, 0, FILTER_MOST_KEYS * sizeof(*keys));
	for (size_t i = 0; filter && i < filter->path_count; i++) {
		struct descent descent = descend(filter->paths[i], list);

		if (descent.reaches && !take_keys(descent.step, list, keys))
			return false;
	}
	return keys[0] != NULL;
}
