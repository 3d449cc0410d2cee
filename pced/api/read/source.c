#include "pced/api/read/source.h"

#include "pced/daemon.h"
#include "yang/rules/rules.h"

static struct data_source *
source_at(struct data_sources *sources, const struct lysc_node *schema)
{
	for (size_t i = 0; i < sources->count; i++)
		if (sources->items[i].schema == schema)
			return &sources->items[i];
	sources->items[sources->count].schema = schema;
	return &sources->items[sources->count++];
}

static void
add_resource(struct data_sources *sources, const struct exchange *exchange,
	     const struct api_resource *resource, bool has_state)
{
	struct data_source *source = source_at(sources, api_schema(exchange, resource->path));

	source->resource = resource;
	source->has_state = has_state;
	if (resource->outer)
		source->outer = source_at(sources, lysc_data_parent(source->schema));
}

struct data_sources
sources_list(struct exchange *exchange, bool has_state)
{
	const struct datastore_owner *const *owners =
		datastore_owners_of(exchange->daemon->datastore);
	struct data_sources sources = { 0 };
	size_t most = 0;

	for (size_t i = 0; owners[i]; i++)
		most++;
	for (size_t i = 0; api_resources[i]; i++)
		most++;
	sources.items = arena_alloc(&exchange->builder.arena, most, sizeof(*sources.items));
	if (!sources.items) {
		yang_run_out(&exchange->builder);
		return sources;
	}
	for (; *owners; owners++)
		source_at(&sources, api_schema(exchange, (*owners)->path))->owner = *owners;
	for (const struct api_resource *const *each = api_resources; *each; each++)
		if (has_state || (*each)->state)
			add_resource(&sources, exchange, *each, has_state);
	return sources;
}

static const struct yang_data *
find_configured(const struct data_source *source, const struct daemon *daemon,
		const char *const *keys)
{
	return source->owner
		       ? datastore_find(datastore_running(daemon->datastore), source->owner, keys)
		       : NULL;
}

static void
configure(struct yang_builder *builder, struct yang_data *object,
	  const struct yang_data *configured, enum defaults defaults)
{
	if (configured)
		yang_copy(builder, object, configured);
	if (defaults >= DEFAULTS_ALL && !builder->failed)
		yang_add_defaults(builder, object, defaults == DEFAULTS_TAGGED);
}

static void
fill_entry(const struct data_source *source, struct daemon *daemon, enum defaults defaults,
	   const void *item, struct yang_builder *builder, struct yang_data *entry)
{
	const struct api_resource *resource = source->resource;
	const struct yang_data *configured = item;

	if (resource)
		configured = resource->configuration ? resource->configuration(daemon, item) : NULL;
	if (entry && configured) {
		/* A default may depend on a path from the top. */
		entry->parent = entry->parent ? entry->parent : configured->parent;
		configure(builder, entry, configured, defaults);
	}
	if (entry && resource && resource->state) {
		resource->state(builder, entry, item, source->has_state);
		configure(builder, entry, NULL, defaults);
	}
	if (resource && source->has_state)
		resource->describe(builder, entry, daemon, item);
}

const void *
source_outer_item(const struct data_source *source)
{
	return source->outer ? source->outer->item : NULL;
}

bool
source_is_empty(const struct data_source *source, const struct daemon *daemon, const void *outer)
{
	return source->resource && source->resource->is_empty &&
	       source->resource->is_empty(daemon, outer);
}

static const void *
find_item(const struct data_source *source, struct exchange *exchange, const char *const *keys)
{
	const struct api_resource *resource = source->resource;

	if (!resource)
		return find_configured(source, exchange->daemon, keys);
	if (source->outer && !source->outer->entry)
		return NULL;
	return resource->find_in ? resource->find_in(exchange, source_outer_item(source), keys)
				 : resource->find(exchange, keys);
}

static void
add_entry(struct data_source *source, struct exchange *exchange, enum defaults defaults,
	  const char *const *keys, struct yang_data *document)
{
	struct yang_builder *builder = &exchange->builder;

	source->item = find_item(source, exchange, keys);
	if (!source->item)
		return;
	source->entry = yang_add_schema(builder, source->outer ? source->outer->entry : document,
					source->schema);
	fill_entry(source, exchange->daemon, defaults, source->item, builder, source->entry);
}

/* Whether it is there, by its defaults, although nobody has written it. */
static bool
is_implied(const struct data_source *source, enum defaults defaults)
{
	const struct lysc_node_leaf *leaf = (const struct lysc_node_leaf *)source->schema;

	return source->owner && defaults >= DEFAULTS_ALL &&
	       (lysc_is_np_cont(source->schema) || (leaf->nodetype == LYS_LEAF && leaf->dflt));
}

void
source_add(struct data_source *source, struct exchange *exchange, enum defaults defaults,
	   const char *const *keys, struct yang_data *document)
{
	const struct api_resource *resource = source->resource;
	struct yang_builder *builder = &exchange->builder;
	const struct yang_data *configured;

	if (source->schema->nodetype == LYS_LIST) {
		add_entry(source, exchange, defaults, keys, document);
		return;
	}
	configured = find_configured(source, exchange->daemon, NULL);
	if (configured || is_implied(source, defaults))
		configure(builder, yang_add_schema(builder, document, source->schema), configured,
			  defaults);
	if (resource && resource->describe_to)
		resource->describe_to(exchange, yang_add_schema(builder, document, source->schema));
	else if (resource)
		resource->describe(builder, yang_add_schema(builder, document, source->schema),
				   exchange->daemon, NULL);
}

void *
source_new_cursor(const struct data_source *source, struct arena *arena)
{
	return arena_alloc(
		arena, 1, source->resource ? source->resource->walk.cursor_size : sizeof(uint64_t));
}

enum api_step
source_next(const struct data_source *source, struct daemon *daemon, void *cursor,
	    const void **item)
{
	if (source->resource)
		return source->resource->walk.next(daemon, cursor, item);
	*item = datastore_next(datastore_running(daemon->datastore), source->owner, cursor);
	return *item ? API_STEP_ITEM : API_STEP_END;
}

struct yang_data *
source_describe(const struct data_source *source, struct daemon *daemon, enum defaults defaults,
		const void *item, struct yang_builder *builder)
{
	struct yang_data *entry = yang_new(builder, source->schema);

	fill_entry(source, daemon, defaults, item, builder, entry);
	return entry;
}
