/* The named constraints of topology files, which the graph carries as JSON. */
#include <libyang/libyang.h>
#include <string.h>

#include "pced/te/globals/globals.h"
#include "pced/te/request/path.h"
#include "yang/build.h"
#include "yang/read.h"

static void
own_texts(struct yang_builder *builder, struct yang_data *data)
{
	if (data->text && !(data->text = arena_strdup(&builder->arena, data->text)))
		yang_run_out(builder);
	for (struct yang_data *child = data->first_child; child; child = child->next)
		own_texts(builder, child);
}

struct parsing {
	struct yang_builder builder;
	struct yang_data *entry;
};

static bool
take(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	struct parsing *parsing = argument;
	struct yang_builder *builder = &parsing->builder;

	parsing->entry = yang_add_schema(builder, yang_new(builder, NULL), entry->schema);
	yang_copy(builder, parsing->entry, entry);
	if (parsing->entry)
		own_texts(builder, parsing->entry);
	return !builder->failed || yang_no_memory(report);
}

static bool
parse(struct parsing *parsing, const char *json, struct error *error)
{
	static const struct yang_consumer consumer = { TE_CONSTRAINT_PATH, take };
	const struct ly_ctx *context = parsing->builder.context;
	const struct lysc_node *list = lys_find_path(context, NULL, TE_CONSTRAINT_PATH, false);
	const struct yang_reading reading = {
		.context = context,
		.tops = &list,
		.top_count = 1,
		.refuses_unknown = true,
		.consumers = &consumer,
		.consumer_count = 1,
		.argument = parsing,
	};
	struct warnings warnings = { 0 };
	FILE *file = fmemopen((void *)json, strlen(json), "r");
	bool ok = file ? yang_read(&reading, file, "te/globals", &warnings, error)
		       : error_no_memory(error);

	if (file)
		fclose(file);
	warnings_free(&warnings);
	return ok;
}

/* A name that it lacks may yet be defined, and is its users' concern until then. */
static bool
judge(const struct te_globals *globals, const struct yang_data *entry, struct error *error)
{
	struct arena arena = { 0 };
	struct te_reader reader = { .arena = &arena };
	struct te_path path;
	bool ok;

	te_read_constraint(&reader, globals, entry, &path);
	ok = te_reader_finish(&reader, entry) || reader.fault == TE_UNDEFINED;
	arena_free(&arena);
	return ok || error_set(error, "%s", reader.error.text);
}

void
te_globals_read_files(struct te_globals *globals, const struct ly_ctx *context,
		      struct warnings *warnings)
{
	struct ted_name_list names = (*globals->snapshot)->graph->globals.constraints;
	struct parsing parsing = { .builder.context = context };
	struct error error;

	table_free(&globals->filed_constraints);
	arena_free(&globals->filed_arena);
	for (uint32_t i = 0; i < names.count; i++) {
		const struct ted_name *name = &names.items[i];
		const char *key;

		if (!parse(&parsing, name->json, &error) ||
		    !judge(globals, parsing.entry, &error)) {
			warnings_add(warnings, "%s; so \"%s\" is not defined", error.text,
				     name->name);
			continue;
		}
		key = yang_text(parsing.entry, "name");
		if (!table_put(&globals->filed_constraints, key, strlen(key), parsing.entry))
			warnings_add(warnings, "out of memory; so \"%s\" is not defined", key);
	}
	globals->filed_arena = parsing.builder.arena;
}

void
te_globals_free(struct te_globals *globals)
{
	table_free(&globals->filed_constraints);
	arena_free(&globals->filed_arena);
	wr_free(&globals->filed_digest);
}
