/* A filter against data. */
#include <math.h>
#include <string.h>

#include "pced/api/events/filter/filter.h"

static bool holds(const struct filter_test *test, const struct yang_data *data);

bool
filter_step_fits(const struct filter_step *step, const struct lysc_node *schema)
{
	return (!step->module || step->module == schema->module) &&
	       (!step->name || strcmp(step->name, schema->name) == 0);
}

bool
filter_step_matches(const struct filter_step *step, const struct yang_data *data)
{
	return filter_step_fits(step, data->schema) &&
	       (!step->predicate || holds(step->predicate, data));
}

static double
number_of(const char *text)
{
	char *end;
	double number = strtod(text, &end);

	return end == text || text[strspn(text, "-.0123456789")] ? NAN : number;
}

static const char *
without_prefix(const char *name)
{
	const char *colon = strchr(name, ':');

	return colon ? colon + 1 : name;
}

/* The prefix of an identity in a literal may be any client's own. */
static bool
is_equal(const struct filter_test *test, const struct yang_data *leaf)
{
	if (test->is_number)
		return number_of(leaf->text) == number_of(test->literal);
	if (leaf->type && leaf->type->basetype == LY_TYPE_IDENT)
		return strcmp(without_prefix(leaf->text), without_prefix(test->literal)) == 0;
	return strcmp(leaf->text, test->literal) == 0;
}

/* XPath 1.0 section 3.4 */
static bool
compares(const struct filter_test *test, const struct yang_data *leaf)
{
	switch (test->kind) {
	case FILTER_EQUAL:
		return is_equal(test, leaf);
	case FILTER_UNEQUAL:
		return !is_equal(test, leaf);
	case FILTER_AT_MOST:
		return number_of(leaf->text) <= number_of(test->literal);
	case FILTER_LESS:
		return number_of(leaf->text) < number_of(test->literal);
	case FILTER_AT_LEAST:
		return number_of(leaf->text) >= number_of(test->literal);
	default:
		return number_of(leaf->text) > number_of(test->literal);
	}
}

/* The first node at the path for which the comparison, if there is one, holds. */
static const struct yang_data *
find(const struct filter_step *path, const struct yang_data *data,
     const struct filter_test *comparison)
{
	const struct yang_data *found = NULL;

	if (!path)
		return !comparison || (data->text && compares(comparison, data)) ? data : NULL;
	for (const struct yang_data *child = data->first_child; child && !found;
	     child = child->next)
		if (filter_step_matches(path, child))
			found = find(path->next, child, comparison);
	return found;
}

static const char *
text_at(const struct filter_step *path, const struct yang_data *data)
{
	const struct yang_data *found = find(path, data, NULL);

	return found && found->text ? found->text : "";
}

static bool
holds(const struct filter_test *test, const struct yang_data *data)
{
	switch (test->kind) {
	case FILTER_OR:
	case FILTER_UNION:
		return holds(test->left, data) || holds(test->right, data);
	case FILTER_AND:
		return holds(test->left, data) && holds(test->right, data);
	case FILTER_NOT:
		return !holds(test->left, data);
	case FILTER_EXISTS:
		return find(test->path, data, NULL) != NULL;
	case FILTER_CONTAINS:
		return strstr(text_at(test->path, data), test->literal) != NULL;
	case FILTER_STARTS_WITH:
		return strncmp(text_at(test->path, data), test->literal, strlen(test->literal)) ==
		       0;
	default:
		return find(test->path, data, test) != NULL;
	}
}

bool
filter_passes(const struct filter *filter, const struct yang_data *document)
{
	return !filter || holds(filter->test, document);
}

/* `paths` are what is left of those that have led to `data`.  Returns whether it stays. */
static bool
prune(struct yang_data *data, const struct filter_step *const *paths, size_t count)
{
	const struct filter_step *rests[FILTER_MOST_PATHS];
	struct yang_data *previous = NULL;
	bool is_wanted = false;

	for (size_t i = 0; i < count; i++)
		if (!paths[i])
			return true;
	for (struct yang_data *child = data->first_child; child; child = child->next) {
		size_t rest_count = 0;
		bool stays;

		for (size_t i = 0; i < count; i++)
			if (filter_step_matches(paths[i], child))
				rests[rest_count++] = paths[i]->next;
		stays = rest_count && prune(child, rests, rest_count);
		is_wanted |= stays;
		if (stays || lysc_is_key(child->schema))
			previous = child;
		else
			yang_unlink(child, previous);
	}
	return is_wanted;
}

void
filter_select(const struct filter *filter, struct yang_data *document)
{
	if (filter)
		prune(document, filter->paths, filter->path_count);
}
