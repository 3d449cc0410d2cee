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

#define NETWORK "/ietf-network:networks/network"
#define TEMPLATES "/ietf-network:networks/" TOPO_TE "/templates"
#define TE "/ietf-te:te"
#define GLOBALS TE "/globals"
#define CONSTRAINT GLOBALS "/named-path-constraints/named-path-constraint"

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

static bool
read_files(const struct ted_import *import, struct ted_builder *builder, struct warnings *warnings,
	   struct error *error)
{
	static const struct yang_consumer consumers[] = {
		{ NETWORK, take_network },
		{ NETWORK "/node", take_node },
		{ NETWORK "/ietf-network-topology:link", take_link },
		{ TEMPLATES "/node-template", take_node_template },
		{ TEMPLATES "/link-template", take_link_template },
		{ GLOBALS "/named-admin-groups/named-admin-group", take_admin_group },
		{ GLOBALS "/named-srlgs/named-srlg", take_srlg },
		{ CONSTRAINT, take_constraint },
	};
	struct arena scratch = { 0 };
	struct importer importer = { .builder = builder,
				     .kept = ted_builder_arena(builder),
				     .scratch = &scratch };
	struct ly_ctx *context = yang_schema_load(import->yang_dir, error);
	const struct lysc_node *te = context ? lys_find_path(context, NULL, TE, false) : NULL;
	struct yang_reading reading = {
		.context = context,
		.subject = NETWORK,
		.tops = &te,
		.top_count = te != NULL,
		.refuses_unknown_in = te ? lys_find_path(context, NULL, CONSTRAINT, false) : NULL,
		.strict = import->strict,
		.consumers = consumers,
		.consumer_count = COUNT_OF(consumers),
		.argument = &importer,
	};
	bool ok = context != NULL;

	for (size_t i = 0; ok && i < import->file_count; i++) {
		importer.file = import->files[i];
		ok = read_file(&reading, importer.file, warnings, error);
	}
	arena_free(&scratch);
	ly_ctx_destroy(context);
	return ok;
}

struct ted_snapshot *
ted_import(const struct ted_import *import, struct warnings *warnings, struct error *error)
{
	struct ted_builder *builder = ted_builder_new(warnings);

	if (!builder) {
		error_no_memory(error);
		return NULL;
	}
	ted_builder_succeed(builder, import->previous);
	if (read_files(import, builder, warnings, error))
		return ted_builder_finish(builder, error);
	ted_builder_free(builder);
	return NULL;
}
