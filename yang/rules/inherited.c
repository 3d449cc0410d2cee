/* The defaults of ietf-te that give way, as docs/te-model.md says under "Defaults". */
#include <libyang/libyang.h>
#include <string.h>

#include "base/util.h"
#include "yang/rules/rules.h"

static bool
is_named(const struct lysc_node *schema, const char *name)
{
	return strcmp(schema->name, name) == 0;
}

static bool
is_one_of(const struct lysc_node *schema, const char *const *names)
{
	while (*names && !is_named(schema, *names))
		names++;
	return *names != NULL;
}

/* Whether something at or below `data` may give the leaf another value than its default. */
static bool
has_lender(const struct yang_data *data, const struct lysc_node *leaf)
{
	if (data->text)
		return !yang_has_default_value(data) &&
		       (is_named(data->schema, leaf->name) ||
			is_named(data->schema, "named-path-constraint") ||
			(is_named(data->schema, "setup-priority") &&
			 is_named(leaf, "hold-priority")));
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (!(child->schema->flags & LYS_CONFIG_R) && has_lender(child, leaf))
			return true;
	return false;
}

bool
yang_default_gives_way(const struct lysc_node *leaf, const struct yang_data *within)
{
	/* To leave these out says something that no value does. */
	static const char *const open[] = { "tiebreaker", "direction", "co-routed", NULL };
	static const char *const inherited[] = {
		"signaling-type",
		"setup-priority",
		"hold-priority",
		"link-protection",
		"protection-type",
		"protection-reversion-disable",
		"restoration-reversion-disable",
		NULL,
	};

	if (!(leaf->flags & LYS_CONFIG_W) || strcmp(leaf->module->name, "ietf-te") != 0)
		return false;
	if (!is_one_of(leaf, inherited))
		return is_one_of(leaf, open);
	while (within && within->schema && !is_named(within->schema, "tunnel"))
		within = within->parent;
	/* A named constraint lends its hold priority to users that may have any setup priority. */
	return within && within->schema ? has_lender(within, leaf)
					: is_named(leaf, "hold-priority");
}
