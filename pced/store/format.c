/* The version of the records' format, and the way from an older one to it. */
#include <inttypes.h>

#include "pced/store/journal.h"

#define VERSION_KEY "!format"

/*
 * Raise the version, and add a migration, when a key changes its meaning, and when one is added
 * that an older pced must not skip, such as a constraint.  The migration may change nothing.
 */
const struct store_format store_format = { .version = 1 };

struct header {
	uint32_t version;
};

static const struct record_field header_fields[] = { RECORD_NUMBER(0, struct header, version) };
static const struct record_shape header_shape = RECORD_SHAPE(struct header, header_fields);

static bool
take_header(UNUSED struct record_bytes key, struct record_bytes record, void *header,
	    struct error *error)
{
	return record_read(record, &header_shape, NULL, header, error) ||
	       error_locate(error, "the store's format version");
}

static bool
refuse_record(UNUSED struct record_bytes key, UNUSED struct record_bytes record, void *backend,
	      struct error *error)
{
	return error_set(error,
			 "%s is damaged: it has records but no format version; restore a backup",
			 ((const struct store_backend *)backend)->name);
}

bool
store_read_version(struct store_backend *backend, const struct store_format *format,
		   uint32_t *version, struct error *error)
{
	struct header stored = { 0 }, unfinished = { 0 };
	uint32_t newest;

	if (!backend->scan(backend, VERSION_KEY, take_header, &stored, error) ||
	    !backend->scan(backend, JOURNAL_SWITCH, take_header, &unfinished, error))
		return false;
	*version = stored.version;
	newest = MAX(stored.version, unfinished.version);
	if (newest > format->version)
		return error_set(error,
				 "%s has format %" PRIu32
				 ", and this pced reads up to format %" PRIu32
				 "; use a newer pced, or restore a backup that this one made",
				 backend->name, newest, format->version);
	return stored.version || backend->scan(backend, "", refuse_record, backend, error);
}

/* The records and their version change in one edit. */
static bool
step(struct store *store, store_migration *migrate, uint32_t version, struct error *error)
{
	struct store_edit edit = { 0 };

	if (migrate && !migrate(store, &edit, error)) {
		store_edit_free(&edit);
		return false;
	}
	store_put_own(&edit, VERSION_KEY, &header_shape, &(struct header){ version });
	return store_commit_now(store, &edit, error);
}

bool
store_upgrade(struct store *store, const struct store_format *format, uint32_t version,
	      struct error *error)
{
	if (!version)
		return step(store, NULL, format->version, error);
	for (; version < format->version; version++)
		if (!step(store, format->migrations[version - 1], version + 1, error))
			return error_locate(error, "the store stays at format %" PRIu32, version);
	return true;
}
