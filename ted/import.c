/* Streams each file's nodes, links, networks (RFC 8345) and templates into one builder. */
#include "ted/import.h"

#include <errno.h>
#include <libyang/libyang.h>
#include <string.h>

#include "ted/import/importer.h"
#include "yang/read.h"
#include "yang/rules/rules.h"
#include "yang/schema.h"
#include "yang/write.h"

#define TE "/ietf-te:te"
#define GLOBALS TE "/globals"
#define CONSTRAINT GLOBALS "/named-path-constraints/named-path-constraint"

struct ted_importer {
	struct importer importer;
	struct arena scratch;
};

static struct importer *
begin_entry(void *argument, struct yang_report *report)
{
	struct importer *importer = argument;

	importer->report = report;
	arena_reset(importer->scratch);
	return importer;
}

static bool
take_node(void *argument, const struct yang_data *node, struct yang_report *report)
{
	struct importer *importer = begin_entry(argument, report);
	struct ted_node_facts facts = { 0 };
	struct error error;

	import_node(importer, node, &facts);
	return !report->failed && (ted_builder_add_node(importer->builder, &facts, &error) ||
				   yang_fail(report, node, "%s", error.text));
}

static bool
take_link(void *argument, const struct yang_data *link, struct yang_report *report)
{
	struct importer *importer = begin_entry(argument, report);
	struct ted_link_facts facts = { 0 };
	struct error error;

	import_link(importer, link, &facts);
	return !report->failed && (ted_builder_add_link(importer->builder, &facts, &error) ||
				   yang_fail(report, link, "%s", error.text));
}

static bool
take_network(void *argument, const struct yang_data *network, struct yang_report *report)
{
	struct importer *importer = begin_entry(argument, report);
	struct ted_network_facts facts = { 0 };
	struct error error;

	import_network(importer, network, &facts);
	return !report->failed && (ted_builder_end_network(importer->builder, &facts, &error) ||
				   yang_fail(report, network, "%s", error.text));
}

static bool
take_template(struct importer *importer, const struct yang_data *entry, enum import_element element)
{
	struct ted_template *template = ted_template_new();
	struct error error;

	if (!template)
		return yang_no_memory(importer->report);
	import_template(importer, entry, element, template);
	if (importer->report->failed) {
		ted_template_release(template);
		return false;
	}
	return ted_builder_add_template(importer->builder, template, importer->file, &error) ||
	       yang_fail(importer->report, entry, "%s", error.text);
}

static bool
take_node_template(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	return take_template(begin_entry(argument, report), entry, IMPORT_NODE);
}

static bool
take_link_template(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	return take_template(begin_entry(argument, report), entry, IMPORT_LINK);
}

static bool
take_name(struct importer *importer, const struct yang_data *entry, enum ted_name_kind kind,
	  const char *leaf)
{
	struct ted_fact value = import_number(entry, leaf);
	struct ted_name name = { yang_text(entry, "name"), (uint32_t)value.value,
				 import_number(entry, "cost"), NULL };
	struct error error;

	if (!value.is_stated)
		return yang_fail(importer->report, entry, "the name has no \"%s\"", leaf);
	return ted_builder_add_name(importer->builder, kind, name, &error) ||
	       yang_fail(importer->report, entry, "%s", error.text);
}

static bool
take_admin_group(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	return take_name(begin_entry(argument, report), entry, TED_NAME_ADMIN_GROUP,
			 "bit-position");
}

static bool
take_srlg(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	return take_name(begin_entry(argument, report), entry, TED_NAME_SRLG, "value");
}

/* It outlives the schema as text, for those who know what ietf-te means by it. */
static bool
take_constraint(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	const struct yang_writing writing = { .encoding = YANG_JSON, .report = report };
	struct yang_data parent = { .first_child = (struct yang_data *)entry };
	struct ted_name name = { .name = yang_text(entry, "name") };
	struct importer *importer = argument;
	struct writer json = { 0 };
	struct error error;

	if (!yang_check_structure(entry, report) || !yang_check_conditions(entry, NULL, report))
		return false;
	yang_write_part(&writing, entry->schema->module->ctx, &parent, entry->schema, &json);
	name.json = wr_text(&json);
	if (json.failed)
		yang_no_memory(report);
	else if (!ted_builder_add_name(importer->builder, TED_NAME_CONSTRAINT, name, &error))
		yang_fail(report, entry, "%s", error.text);
	wr_free(&json);
	return !report->failed;
}

static const struct yang_consumer takers[TED_ENTRY_KINDS] = {
	[TED_ENTRY_NETWORK] = { TED_NETWORK_PATH, take_network },
	[TED_ENTRY_NODE] = { TED_NODE_PATH, take_node },
	[TED_ENTRY_LINK] = { TED_LINK_PATH, take_link },
	[TED_ENTRY_NODE_TEMPLATE] = { TED_NODE_TEMPLATE_PATH, take_node_template },
	[TED_ENTRY_LINK_TEMPLATE] = { TED_LINK_TEMPLATE_PATH, take_link_template },
	[TED_ENTRY_ADMIN_GROUP] = { GLOBALS "/named-admin-groups/named-admin-group",
				    take_admin_group },
	[TED_ENTRY_SRLG] = { GLOBALS "/named-srlgs/named-srlg", take_srlg },
	[TED_ENTRY_CONSTRAINT] = { CONSTRAINT, take_constraint },
};

const char *
ted_entry_path(enum ted_entry_kind kind)
{
	return takers[kind].path;
}

enum ted_state
ted_state_named(const char *status)
{
	return import_state(status);
}

struct ted_importer *
ted_importer_new(const struct ted_graph *previous, struct warnings *warnings)
{
	struct ted_importer *own = calloc(1, sizeof(*own));
	struct ted_builder *builder = own ? ted_builder_new(warnings) : NULL;

	if (!builder) {
		free(own);
		return NULL;
	}
	ted_builder_succeed(builder, previous);
	own->importer = (struct importer){ .builder = builder,
					   .kept = ted_builder_arena(builder),
					   .scratch = &own->scratch };
	return own;
}

bool
ted_importer_take(struct ted_importer *importer, enum ted_entry_kind kind,
		  const struct yang_data *entry, const char *file, struct yang_report *report)
{
	importer->importer.file = file;
	return takers[kind].take(&importer->importer, entry, report);
}

struct ted_snapshot *
ted_importer_finish(struct ted_importer *importer, struct error *error)
{
	struct ted_builder *builder = importer->importer.builder;

	importer->importer.builder = NULL;
	return ted_builder_finish(builder, error);
}

void
ted_importer_free(struct ted_importer *importer)
{
	if (!importer)
		return;
	ted_builder_free(importer->importer.builder);
	arena_free(&importer->scratch);
	free(importer);
}

struct file_reader {
	const struct ted_import *import;
	struct ted_importer *importer;
	const struct lysc_node *lists[TED_ENTRY_KINDS];
	const char *file;
	size_t entry_count, tunnel_count; /* in that file */
};

static bool
take_entry(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	struct file_reader *reader = argument;
	const struct ted_import *import = reader->import;
	enum ted_entry_kind kind = 0;

	while (kind < TED_ENTRY_KINDS - 1 && reader->lists[kind] != entry->schema)
		kind++;
	reader->entry_count++;
	return ted_importer_take(reader->importer, kind, entry, reader->file, report) &&
	       (!import->keep || import->keep(import->argument, kind, entry, reader->file) ||
		yang_no_memory(report));
}

static bool
count_tunnel(void *argument, UNUSED const struct yang_data *entry,
	     UNUSED struct yang_report *report)
{
	((struct file_reader *)argument)->tunnel_count++;
	return true;
}

/* ietf-te:te is read for its globals, so a file of tunnels would otherwise pass for a topology. */
static bool
check_content(const struct file_reader *reader, struct warnings *warnings, struct error *error)
{
	static const char advice[] = "tunnels go in by pcectl apply or --config";

	if (!reader->entry_count)
		return error_set(error, "%s: it has no network, and no te/globals; %s",
				 reader->file, advice);
	if (reader->tunnel_count)
		warnings_add(warnings, "%s: skipped: te/tunnels; %s", reader->file, advice);
	return true;
}

static bool
read_file(const struct yang_reading *reading, const char *name, struct warnings *warnings,
	  struct error *error)
{
	FILE *file = fopen(name, "re");
	bool ok;

	if (!file)
		return error_set(error, "%s: %s", name, strerror(errno));
	ok = yang_read(reading, file, name, warnings, error);
	fclose(file);
	return ok;
}

/* Fails if the importer is NULL. */
static bool
read_files(const struct ted_import *import, struct ted_importer *importer,
	   struct warnings *warnings, struct error *error)
{
	struct yang_consumer consumers[TED_ENTRY_KINDS + 1] = {
		[TED_ENTRY_KINDS] = { TE "/tunnels/tunnel", count_tunnel },
	};
	struct file_reader reader = { .import = import, .importer = importer };
	struct ly_ctx *context = yang_schema_load(import->yang_dir, error);
	const struct lysc_node *te = context ? lys_find_path(context, NULL, TE, false) : NULL;
	struct yang_reading reading = {
		.context = context,
		.subject = TED_NETWORK_PATH,
		.tops = &te,
		.top_count = te != NULL,
		.refuses_unknown_in = te ? lys_find_path(context, NULL, CONSTRAINT, false) : NULL,
		.strict = import->strict,
		.consumers = consumers,
		.consumer_count = COUNT_OF(consumers),
		.argument = &reader,
	};
	bool ok = context && (importer || error_no_memory(error));

	for (size_t kind = 0; ok && kind < TED_ENTRY_KINDS; kind++) {
		consumers[kind] = (struct yang_consumer){ takers[kind].path, take_entry };
		reader.lists[kind] = lys_find_path(context, NULL, takers[kind].path, false);
	}
	for (size_t i = 0; ok && i < import->file_count; i++) {
		reader.file = import->files[i];
		reader.entry_count = reader.tunnel_count = 0;
		ok = read_file(&reading, reader.file, warnings, error) &&
		     check_content(&reader, warnings, error);
	}
	ly_ctx_destroy(context);
	return ok;
}

bool
ted_import_check(const struct ted_import *import, struct warnings *warnings, struct error *error)
{
	struct ted_importer *importer = ted_importer_new(NULL, warnings);
	bool ok = read_files(import, importer, warnings, error);

	ted_importer_free(importer);
	return ok;
}

struct ted_snapshot *
ted_import(const struct ted_import *import, struct warnings *warnings, struct error *error)
{
	struct ted_importer *importer = ted_importer_new(import->previous, warnings);
	struct ted_snapshot *snapshot = read_files(import, importer, warnings, error)
						? ted_importer_finish(importer, error)
						: NULL;

	ted_importer_free(importer);
	return snapshot;
}
