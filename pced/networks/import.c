/* From the files to an atlas, and from an atlas to a graph. */
#include <string.h>

#include "pced/datastore/mount.h"
#include "pced/networks/atlas.h"

#define EDITS_FILE "RESTCONF" /* stands for a file's name in messages */

struct collector {
	struct layer *files;
	struct packer packer;
	struct sheet *open; /* of the network that is being read, whose id may come last */
	const char *file;   /* the common sheet's copy of the name */
	uint64_t serial;
};

static bool
close_network(struct collector *collector, const char *id)
{
	struct sheet *sheet = collector->open;

	sheet->network = arena_strdup(&sheet->names, id);
	if (!sheet->network)
		return false;
	collector->open = NULL;
	return layer_add(collector->files, sheet);
}

static bool
collect(void *argument, enum ted_entry_kind kind, const struct yang_data *entry, const char *file)
{
	struct collector *collector = argument;
	struct sheet *sheet = layer_open(collector->files, NULL);
	struct element model = {
		.line = entry->line,
		.kind = kind,
		.form = ELEMENT_WHOLE,
		.serial = ++collector->serial,
		.id = yang_child_of_schema(entry, lysc_node_child(entry->schema))->text,
	};

	if (sheet && (!collector->file || strcmp(collector->file, file) != 0))
		collector->file = arena_strdup(&sheet->names, file);
	model.file = collector->file;
	if (kind == TED_ENTRY_NETWORK || ted_entry_is_in_network(kind))
		sheet = collector->open = collector->open ? collector->open : sheet_new(NULL);
	return sheet && model.file &&
	       sheet_put(sheet, element_new(&model, &collector->packer, entry)) &&
	       (kind != TED_ENTRY_NETWORK || close_network(collector, model.id));
}

static struct ted_snapshot *
survey_with_edits(const struct atlas *atlas, const struct ted_import *import,
		  struct warnings *warnings, struct error *error)
{
	struct yang_builder scratch = { .context = atlas->lexicon->context };
	struct yang_report report = { 0 };
	struct ted_snapshot *snapshot = atlas_survey(
		atlas, &(struct atlas_survey){ import->previous, 0, &scratch, &report, warnings });

	if (!snapshot) {
		yang_report_error(&report, NULL, error);
		error_locate(error, "with the edits made over RESTCONF");
	}
	yang_report_free(&report);
	arena_free(&scratch.arena);
	return snapshot;
}

struct atlas *
atlas_import(const struct atlas *earlier, const struct ted_import *import,
	     struct ted_snapshot **snapshot, struct warnings *warnings, struct error *error)
{
	struct atlas *atlas = atlas_new(earlier->lexicon, NULL, &earlier->edits);
	struct collector collector = { .packer.lexicon = earlier->lexicon };
	struct ted_import collecting = *import;

	*snapshot = NULL;
	if (!atlas) {
		error_no_memory(error);
		return NULL;
	}
	atlas->files_revision = import->file_count || earlier->files_revision
					? revision_after(earlier->files_revision)
					: 0;
	collector.files = &atlas->files;
	collecting.keep = collect;
	collecting.argument = &collector;
	if (!atlas_has_edits(atlas))
		*snapshot = ted_import(&collecting, warnings, error);
	else if (ted_import_check(&collecting, warnings, error))
		*snapshot = survey_with_edits(atlas, import, warnings, error);
	sheet_release(collector.open);
	packer_free(&collector.packer);
	if (*snapshot)
		return atlas;
	atlas_release(atlas);
	return NULL;
}

struct surveyor {
	const struct atlas_survey *survey;
	struct ted_importer *importer;
	struct yang_report silent; /* for what has had its remarks before */
};

static bool
take_item(struct surveyor *surveyor, const struct atlas_item *item)
{
	const struct atlas_survey *survey = surveyor->survey;
	const struct element *basis = item_basis(item);
	bool is_new = item->edit && item->edit->revision == survey->revision;
	struct yang_report *report = is_new ? survey->report : &surveyor->silent;
	const struct yang_data *tree;

	arena_reset(&survey->scratch->arena);
	tree = item_tree(item, survey->scratch);
	if (!tree)
		return yang_no_memory(survey->report);
	return ted_importer_take(surveyor->importer, basis->kind, tree,
				 basis->file ? basis->file : EDITS_FILE, report) ||
	       (!is_new && yang_refuse(survey->report, report->fault, report->culprit, "%s",
				       report->cause.text));
}

static bool
take_page(struct surveyor *surveyor, struct atlas_page page)
{
	struct atlas_walk walk = { 0 };
	struct atlas_item item;

	while (atlas_next(page, &walk, &item))
		if (item_basis(&item)->kind != TED_ENTRY_NETWORK && !take_item(surveyor, &item))
			return false;
	return true;
}

static bool
take_all(struct surveyor *surveyor, const struct atlas *atlas)
{
	struct atlas_walk walk = { 0 };
	struct atlas_item network;

	while (atlas_next_network(atlas, &walk, &network))
		if (!take_page(surveyor, network.page) || !take_item(surveyor, &network))
			return false;
	return take_page(surveyor, atlas_page(atlas, NULL));
}

struct ted_snapshot *
atlas_survey(const struct atlas *atlas, const struct atlas_survey *survey)
{
	struct surveyor surveyor = { .survey = survey,
				     .importer =
					     ted_importer_new(survey->previous, survey->warnings) };
	struct ted_snapshot *snapshot = NULL;
	struct error error;

	if (!surveyor.importer)
		yang_no_memory(survey->report);
	else if (take_all(&surveyor, atlas) &&
		 !(snapshot = ted_importer_finish(surveyor.importer, &error)))
		yang_refuse(survey->report, YANG_FAULT_VALUE, NULL, "%s", error.text);
	ted_importer_free(surveyor.importer);
	yang_report_free(&surveyor.silent);
	return snapshot;
}
