#include "pced/te/globals/globals.h"

#include <string.h>

static const struct yang_data *
configured(const struct te_globals *globals, enum te_global_kind kind, const char *name)
{
	return globals->find ? globals->find(globals->view, kind, name) : NULL;
}

struct ted_name_list
te_filed_names(const struct te_globals *globals, enum te_global_kind kind)
{
	const struct ted_snapshot *snapshot = globals->snapshot ? *globals->snapshot : NULL;
	const struct ted_globals *names = snapshot ? &snapshot->graph->globals : NULL;

	if (!names)
		return (struct ted_name_list){ 0 };
	if (kind == TE_CONSTRAINT)
		return names->constraints;
	return kind == TE_SRLG ? names->srlgs : names->admin_groups;
}

struct ted_fact
te_global_number(const struct te_globals *globals, enum te_global_kind kind, const char *name)
{
	const struct yang_data *leaf =
		yang_find(configured(globals, kind, name), te_global_leaf(kind));
	const struct ted_name *filed =
		leaf ? NULL : ted_find_name(te_filed_names(globals, kind), name);

	if (leaf)
		return TED_STATED(leaf->number);
	return filed ? TED_STATED(filed->value) : (struct ted_fact){ 0 };
}

const struct yang_data *
te_global_constraint(const struct te_globals *globals, const char *name)
{
	const struct yang_data *entry = configured(globals, TE_CONSTRAINT, name);

	return entry ? entry : table_get(&globals->filed_constraints, name, strlen(name));
}

const char *
te_global_list(enum te_global_kind kind)
{
	static const char *const lists[] = { "named-admin-group", "named-srlg",
					     "named-path-constraint" };

	return lists[kind];
}

const char *
te_global_leaf(enum te_global_kind kind)
{
	return kind == TE_SRLG ? "value" : "bit-position";
}
