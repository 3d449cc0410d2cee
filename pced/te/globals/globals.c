#include "pced/te/globals/globals.h"

static const struct yang_data *
configured(const struct te_globals *globals, enum te_global_kind kind, const char *name)
{
	return globals->find ? globals->find(globals->view, kind, name) : NULL;
}

static const struct ted_name *
from_files(const struct te_globals *globals, enum te_global_kind kind, const char *name)
{
	const struct ted_snapshot *snapshot = globals->snapshot ? *globals->snapshot : NULL;
	const struct ted_globals *names = snapshot ? &snapshot->graph->globals : NULL;

	return names ? ted_find_name(kind == TE_SRLG ? names->srlgs : names->admin_groups, name)
		     : NULL;
}

struct ted_fact
te_global_number(const struct te_globals *globals, enum te_global_kind kind, const char *name)
{
	const struct yang_data *leaf = yang_find(configured(globals, kind, name),
						 kind == TE_SRLG ? "value" : "bit-position");
	const struct ted_name *filed = leaf ? NULL : from_files(globals, kind, name);

	if (leaf)
		return TED_STATED(leaf->number);
	return filed ? TED_STATED(filed->value) : (struct ted_fact){ 0 };
}

const struct yang_data *
te_global_constraint(const struct te_globals *globals, const char *name)
{
	return configured(globals, TE_CONSTRAINT, name);
}

const char *
te_global_list(enum te_global_kind kind)
{
	static const char *const lists[] = { "named-admin-group", "named-srlg",
					     "named-path-constraint" };

	return lists[kind];
}
