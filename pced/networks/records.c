/*
 * Edits of the topology in the store, under their serials.  A tree is YANG's CBOR with names
 * (RFC 9254), so a record outlasts any change to the schema that keeps its nodes.
 */
#include <endian.h>

#include "pced/networks/revision.h"
#include "pced/store/store.h"
#include "yang/read.h"
#include "yang/write.h"

#define COLLECTION "topology"
#define DATA_LIMIT (STORE_MAX_RECORD - 4096)

struct record {
	const char *path; /* of the element's list */
	uint64_t revision;
	struct record_bytes data;
	const char *network, *id;
	enum element_form form;
	const char *removals;
};

static const struct record_field fields[] = {
	RECORD_TEXT(0, struct record, path),
	RECORD_NUMBER(1, struct record, revision),
	RECORD_BYTES(2, struct record, data),
	RECORD_TEXT(3, struct record, network),
	RECORD_TEXT(4, struct record, id),
	RECORD_UP_TO(5, struct record, form, ELEMENT_DELETED),
	RECORD_TEXT(6, struct record, removals),
};
static const struct record_shape shape = RECORD_SHAPE(struct record, fields);

static void
put(const struct revision *revision, uint64_t serial, const struct record *record)
{
	uint64_t bytes = htobe64(serial);
	struct record_bytes key = { (const uint8_t *)&bytes, sizeof(bytes) };

	if (record)
		store_put(revision->context.records, COLLECTION, key, &shape, record);
	else
		store_delete(revision->context.records, COLLECTION, key);
}

static void
encode(const struct revision *revision, const struct element *element, struct writer *out)
{
	const struct lexicon *lexicon = revision->after->lexicon;
	struct yang_builder *scratch = revision->context.scratch;
	struct yang_report report = { 0 };
	struct yang_data parent = { 0 };

	arena_reset(&scratch->arena);
	parent.first_child = pack_open(lexicon, element->tree, scratch);
	if (parent.first_child)
		yang_write_part(&(struct yang_writing){ .encoding = YANG_CBOR, .report = &report },
				lexicon->context, &parent, parent.first_child->schema, out);
	out->failed |= scratch->failed;
	yang_report_free(&report);
}

static bool
record_element(const struct revision *revision, const char *network, const struct element *element)
{
	struct yang_report *report = revision->context.report;
	size_t texts =
		strlen(element->id) + strlen(element->removals) + strlen(network ? network : "");
	struct writer data = { 0 };

	if (element->size)
		encode(revision, element, &data);
	if (data.failed)
		yang_no_memory(report);
	else if (data.length + texts > DATA_LIMIT)
		yang_refuse(report, YANG_FAULT_TOO_BIG, NULL,
			    "%s '%.200s' may take at most %zu bytes as CBOR",
			    revision->after->lexicon->lists[element->kind]->name, element->id,
			    DATA_LIMIT);
	else
		put(revision, element->serial,
		    &(struct record){ ted_entry_path(element->kind),
				      element->revision,
				      { data.bytes, data.length },
				      network,
				      element->id,
				      element->form,
				      *element->removals ? element->removals : NULL });
	wr_free(&data);
	return !report->failed;
}

static void
record_losses(const struct revision *revision, const struct sheet *before)
{
	const struct sheet *after = layer_find(&revision->after->edits, before->network);
	const struct element *element;

	for (size_t position = 0; after != before && (element = sheet_next(before, &position));) {
		const struct element *heir = sheet_find(after, element->kind, element->id);

		if (!heir || heir->serial != element->serial)
			put(revision, element->serial, NULL);
	}
}

static bool
record_gains(const struct revision *revision, const struct sheet *after)
{
	const struct element *element;

	if (after == layer_find(&revision->before->edits, after->network))
		return true;
	for (size_t position = 0; (element = sheet_next(after, &position));)
		if (element->revision == revision->context.revision &&
		    !record_element(revision, after->network, element))
			return false;
	return true;
}

bool
revision_record(const struct revision *revision)
{
	const struct sheet *sheet;

	for (size_t position = 0; (sheet = layer_next(&revision->before->edits, &position));)
		record_losses(revision, sheet);
	for (size_t position = 0; (sheet = layer_next(&revision->after->edits, &position));)
		if (!record_gains(revision, sheet))
			return false;
	return true;
}

struct loader {
	struct atlas *atlas;
	struct packer packer;
	struct arena arena;

	/* Of the record at hand. */
	struct element model;
	struct sheet *sheet;
};

static bool
take_tree(void *argument, const struct yang_data *document, struct yang_report *report)
{
	struct loader *loader = argument;
	const struct yang_data *tree = document->first_child;

	if (!tree || tree->next)
		return yang_fail_here(report, NULL, "it does not hold one entry");
	return sheet_put(loader->sheet, element_new(&loader->model, &loader->packer, tree)) ||
	       yang_no_memory(report);
}

static bool
read_tree(struct loader *loader, struct record_bytes data, struct error *error)
{
	static const struct yang_consumer consumer = { "/", take_tree };
	const struct lexicon *lexicon = loader->atlas->lexicon;
	const struct yang_reading reading = {
		.context = lexicon->context,
		.tops = &lexicon->lists[loader->model.kind],
		.top_count = 1,
		.refuses_unknown = true,
		.consumers = &consumer,
		.consumer_count = 1,
		.argument = loader,
	};
	FILE *file = fmemopen((void *)data.bytes, data.length, "r");
	struct warnings warnings = { 0 };
	bool ok;

	if (!file)
		return error_no_memory(error);
	ok = yang_read(&reading, file, "the stored topology", &warnings, error);
	warnings_free(&warnings);
	fclose(file);
	return ok;
}

static enum ted_entry_kind
kind_at(const char *path)
{
	enum ted_entry_kind kind = 0;

	while (kind < TED_ENTRY_KINDS && !(path && strcmp(path, ted_entry_path(kind)) == 0))
		kind++;
	return kind;
}

static bool
load_record(struct record_bytes key, struct record_bytes bytes, void *argument, struct error *error)
{
	struct loader *loader = argument;
	struct record record;
	uint64_t serial;

	arena_reset(&loader->arena);
	if (!record_read(bytes, &shape, &loader->arena, &record, error))
		return false;
	if (key.length != sizeof(serial) || kind_at(record.path) == TED_ENTRY_KINDS || !record.id ||
	    !record.form || (record.form == ELEMENT_DELETED) != !record.data.length)
		return error_set(error, "a stored edit of the topology is damaged");
	memcpy(&serial, key.bytes, sizeof(serial));
	loader->model = (struct element){ .kind = kind_at(record.path),
					  .form = record.form,
					  .serial = be64toh(serial),
					  .revision = record.revision,
					  .id = record.id,
					  .removals = record.removals };
	loader->sheet = layer_open(&loader->atlas->edits, record.network);
	if (loader->sheet && record.data.length)
		return read_tree(loader, record.data, error);
	return (loader->sheet &&
		sheet_put(loader->sheet, element_new(&loader->model, NULL, NULL))) ||
	       error_no_memory(error);
}

bool
edits_load(struct atlas *atlas, struct store *store, uint64_t *last_serial, struct error *error)
{
	struct loader loader = { .atlas = atlas, .packer.lexicon = atlas->lexicon };
	bool ok = store_load(store, COLLECTION, load_record, &loader, error);

	*last_serial = loader.model.serial;
	packer_free(&loader.packer);
	arena_free(&loader.arena);
	return ok;
}
