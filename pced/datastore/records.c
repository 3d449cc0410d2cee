/*
 * Entries in the store, under their serials.  The data is YANG's CBOR with names (RFC 9254), so a
 * record outlasts any change to the schema that keeps its nodes.
 */
#include <endian.h>
#include <inttypes.h>

#include "base/log.h"
#include "pced/datastore/internal.h"
#include "yang/read.h"
#include "yang/write.h"

#define COLLECTION "running"
#define REVISION_SERIAL 0 /* its record has only the datastore's revision */
#define DATA_LIMIT (STORE_MAX_RECORD - 4096)

struct record {
	const char *path; /* the owner's */
	uint64_t revision;
	struct record_bytes data;
	bool is_from_file;
};

static const struct record_field fields[] = {
	RECORD_TEXT(0, struct record, path),
	RECORD_NUMBER(1, struct record, revision),
	RECORD_BYTES(2, struct record, data),
	RECORD_BOOL(3, struct record, is_from_file),
};
static const struct record_shape shape = RECORD_SHAPE(struct record, fields);

struct loader {
	struct datastore *datastore;
	struct arena arena;
	size_t unowned;

	/* Of the record at hand. */
	struct shelf *shelf;
	uint64_t serial, revision;
	bool is_from_file;
};

void
record_encode(struct writer *out, const struct entry *entry)
{
	const struct yang_data *root = entry->nodes;
	const struct yang_data parent = { .first_child = (struct yang_data *)root };
	struct yang_report report = { 0 };

	yang_write_part(&(struct yang_writing){ .encoding = YANG_CBOR, .report = &report },
			root->schema->module->ctx, &parent, root->schema, out);
	yang_report_free(&report);
}

static void
put(struct edit *edit, uint64_t serial, const struct record *record)
{
	uint64_t bytes = htobe64(serial);
	struct record_bytes key = { (const uint8_t *)&bytes, sizeof(bytes) };

	if (record)
		store_put(&edit->records, COLLECTION, key, &shape, record);
	else
		store_delete(&edit->records, COLLECTION, key);
}

void
records_add(struct edit *edit, const struct shelf *shelf, const struct draft *draft,
	    const struct writer *encoded)
{
	const struct record record = { shelf->owner->path,
				       edit->revision,
				       { encoded->bytes, encoded->length },
				       draft->after && draft->after->is_from_file };

	if (encoded->length > DATA_LIMIT)
		yang_refuse(&edit->report, YANG_FAULT_TOO_BIG, draft->after->nodes,
			    "it may take at most %zu bytes as CBOR", DATA_LIMIT);
	else
		put(edit, draft->serial, draft->after ? &record : NULL);
}

void
records_add_revision(struct edit *edit)
{
	put(edit, REVISION_SERIAL, &(struct record){ .revision = edit->revision });
}

static bool
take_entry(void *argument, const struct yang_data *document, struct yang_report *report)
{
	const struct loader *loader = argument;
	const struct yang_data *tree = document->first_child;
	struct entry *entry;

	if (!tree || tree->next)
		return yang_fail_here(report, NULL, "it does not hold one entry");
	if (!shelf_reserve(loader->shelf, 1))
		return yang_no_memory(report);
	entry = entry_new(loader->shelf, tree, report);
	if (!entry)
		return false;
	if (table_get(&loader->shelf->by_key, entry->key.bytes, entry->key.length)) {
		free(entry);
		return yang_fail(report, tree, "an earlier record has the same key");
	}
	entry->serial = loader->serial;
	entry->revision = loader->revision;
	entry->is_from_file = loader->is_from_file;
	shelf_replace(loader->shelf, NULL, entry);
	return true;
}

static bool
read_entry(struct loader *loader, struct record_bytes data, struct error *error)
{
	static const struct yang_consumer consumer = { "/", take_entry };
	const struct yang_reading reading = {
		.context = loader->shelf->schema->module->ctx,
		.tops = &loader->shelf->schema,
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
	ok = yang_read(&reading, file, "the stored configuration", &warnings, error);
	warnings_free(&warnings);
	fclose(file);
	return ok;
}

static bool
load_record(struct record_bytes key, struct record_bytes bytes, void *argument, struct error *error)
{
	struct loader *loader = argument;
	struct datastore *datastore = loader->datastore;
	struct record record;

	arena_reset(&loader->arena);
	if (key.length != sizeof(loader->serial))
		return error_set(error, "a record of the configuration has a damaged key");
	if (!record_read(bytes, &shape, &loader->arena, &record, error))
		return false;
	memcpy(&loader->serial, key.bytes, key.length);
	datastore->last_serial = loader->serial = be64toh(loader->serial);
	loader->revision = record.revision;
	loader->is_from_file = record.is_from_file;
	datastore->revision = MAX(datastore->revision, record.revision);
	vec_each(shelf, &datastore->shelves) {
		loader->shelf = shelf;
		if (record.path && strcmp(record.path, shelf->owner->path) == 0)
			return read_entry(loader, record.data, error);
	}
	loader->unowned += loader->serial != REVISION_SERIAL;
	return true;
}

bool
records_load(struct datastore *datastore, struct store *store, struct error *error)
{
	struct loader loader = { .datastore = datastore };
	bool ok = store_load(store, COLLECTION, load_record, &loader, error);

	if (loader.unowned)
		log_warning(
			"%zu stored entries are of kinds that this version lacks; they are kept",
			loader.unowned);
	arena_free(&loader.arena);
	return ok;
}
