/* te/globals in the operational datastore. */
#include <string.h>

#include "pced/daemon.h"
#include "pced/te/globals/owners.h"

struct global {
	enum te_global_kind kind;
	const struct yang_data *configured;
	const struct ted_name *filed; /* unless it is configured */
};

struct cursor {
	struct global item;
	uint64_t among_configured;
	char *last_filed; /* NULL before the first */
	bool is_in_files;
};

static const struct yang_data *
find_configured(const struct daemon *daemon, enum te_global_kind kind, const char *name)
{
	return datastore_find(datastore_running(daemon->datastore), &te_global_owners[kind], &name);
}

/* A constraint that pced cannot honour is not defined. */
static bool
is_in_force(const struct daemon *daemon, enum te_global_kind kind, const char *name)
{
	return !find_configured(daemon, kind, name) &&
	       (kind != TE_CONSTRAINT || te_global_constraint(&daemon->te_globals, name));
}

static const void *
find(struct exchange *exchange, enum te_global_kind kind, const char *name)
{
	const struct daemon *daemon = exchange->daemon;
	struct global global = { kind, find_configured(daemon, kind, name), NULL };

	if (is_in_force(daemon, kind, name))
		global.filed = ted_find_name(te_filed_names(&daemon->te_globals, kind), name);
	if (!global.configured && !global.filed)
		return NULL;
	return arena_copy(&exchange->builder.arena, &global, 1, sizeof(global));
}

static const struct ted_name *
filed_after(struct ted_name_list names, const char *last)
{
	uint32_t low = 0, high = last ? names.count : 0;

	while (low < high) {
		uint32_t middle = low + (high - low) / 2;

		if (strcmp(names.items[middle].name, last) <= 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low < names.count ? &names.items[low] : NULL;
}

static enum api_step
next(struct daemon *daemon, enum te_global_kind kind, struct cursor *cursor, const void **item)
{
	struct global *global = &cursor->item;

	*item = global;
	*global = (struct global){ .kind = kind };
	if (!cursor->is_in_files)
		global->configured =
			datastore_next(datastore_running(daemon->datastore),
				       &te_global_owners[kind], &cursor->among_configured);
	if (global->configured)
		return API_STEP_ITEM;
	cursor->is_in_files = true;
	global->filed = filed_after(te_filed_names(&daemon->te_globals, kind), cursor->last_filed);
	if (!global->filed)
		return API_STEP_END;
	free(cursor->last_filed);
	cursor->last_filed = strdup(global->filed->name);
	if (!cursor->last_filed)
		return API_STEP_FAILED;
	return is_in_force(daemon, kind, global->filed->name) ? API_STEP_ITEM : API_STEP_SKIP;
}

static void
end(void *cursor)
{
	free(((struct cursor *)cursor)->last_filed);
}

static const struct yang_data *
configuration(UNUSED struct daemon *daemon, const void *item)
{
	return ((const struct global *)item)->configured;
}

static void
describe(struct yang_builder *builder, struct yang_data *entry, struct daemon *daemon,
	 const void *item)
{
	const struct global *global = item;
	const struct ted_name *filed = global->filed;

	if (filed && global->kind == TE_CONSTRAINT) {
		yang_copy(builder, entry, te_global_constraint(&daemon->te_globals, filed->name));
	} else if (filed) {
		yang_put(builder, entry, "name", filed->name);
		yang_put_number(builder, entry, te_global_leaf(global->kind), filed->value);
		if (filed->cost.is_stated && global->kind == TE_SRLG)
			yang_put_number(builder, entry, "cost", filed->cost.value);
	}
}

/* A resource's functions are not told which resource they serve. */
#define FUNCTIONS_FOR(name, kind)                                                                \
	static const void *find_##name(struct exchange *exchange, const char *const *keys)       \
	{                                                                                        \
		return find(exchange, kind, keys[0]);                                            \
	}                                                                                        \
	static enum api_step next_##name(struct daemon *daemon, void *cursor, const void **item) \
	{                                                                                        \
		return next(daemon, kind, cursor, item);                                         \
	}

FUNCTIONS_FOR(group, TE_ADMIN_GROUP)
FUNCTIONS_FOR(srlg, TE_SRLG)
FUNCTIONS_FOR(constraint, TE_CONSTRAINT)

#define RESOURCE(name, at)                                                                         \
	{                                                                                          \
		.path = (at), .describe = describe, .find = find_##name,                           \
		.walk = { .cursor_size = sizeof(struct cursor), .next = next_##name, .end = end }, \
		.configuration = configuration                                                     \
	}

const struct api_resource te_global_resources[TE_GLOBAL_KINDS] = {
	[TE_ADMIN_GROUP] = RESOURCE(group, TE_ADMIN_GROUP_PATH),
	[TE_SRLG] = RESOURCE(srlg, TE_SRLG_PATH),
	[TE_CONSTRAINT] = RESOURCE(constraint, TE_CONSTRAINT_PATH),
};
