#include "yang/convert.h"

#include <string.h>

#include "yang/check/keys.h"
#include "yang/read.h"
#include "yang/write.h"

#define NETWORK "/ietf-network:networks/network"

/* The lists that are read an entry at a time.  Each has one key. */
enum list {
	NETWORKS,
	NODES,
	LINKS,
	LIST_COUNT
};

/* The keys that a list has had, each with its line. */
struct seen {
	struct table lines;
	struct arena arena;
};

struct converter {
	const struct yang_conversion *conversion;
	struct yang_batch batches[LIST_COUNT];
	struct seen seen[LIST_COUNT];
	struct sink output;
};

static bool
check_new(struct seen *seen, const struct yang_data *entry, struct yang_report *report)
{
	const char *key = yang_child_of_schema(entry, lysc_node_child(entry->schema))->text;
	uint32_t *line = table_get(&seen->lines, key, strlen(key));

	if (line)
		return yang_keys_refuse_repeat(entry, *line, report);
	key = arena_strdup(&seen->arena, key);
	line = arena_copy(&seen->arena, &entry->line, 1, sizeof(*line));
	return (key && line && table_put(&seen->lines, key, strlen(key), line)) ||
	       yang_no_memory(report);
}

static void
forget(struct seen *seen)
{
	table_free(&seen->lines);
	arena_free(&seen->arena);
}

static struct yang_writing
writing_of(struct converter *converter, struct yang_report *report)
{
	return (struct yang_writing){ converter->conversion->encoding, converter->batches,
				      LIST_COUNT, .report = report };
}

static const char *
failed_place(const struct converter *converter, const struct sink *sink)
{
	return sink->is_error_temporary ? "a temporary file (see TMPDIR)"
					: converter->conversion->output_name;
}

static bool
take_entry(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	struct converter *converter = argument;
	struct yang_writing writing = writing_of(converter, report);
	const struct sink *spool;
	size_t list = 0;

	while (converter->batches[list].list != entry->schema)
		list++;
	if (!check_new(&converter->seen[list], entry, report))
		return false;
	if (list == NETWORKS) {
		forget(&converter->seen[NODES]);
		forget(&converter->seen[LINKS]);
	}
	yang_write_entry(&writing, entry, &converter->batches[list]);
	spool = &converter->batches[list].spool;
	return !spool->error || yang_fail(report, entry, "cannot write %s: %s",
					  failed_place(converter, spool), strerror(spool->error));
}

static bool
take_document(void *argument, const struct yang_data *document, struct yang_report *report)
{
	struct converter *converter = argument;
	struct yang_writing writing = writing_of(converter, report);

	yang_write_document(&writing, converter->conversion->context, document, &converter->output);
	return true;
}

bool
yang_convert(const struct yang_conversion *conversion, struct warnings *warnings,
	     struct error *error)
{
	static const struct yang_consumer consumers[] = {
		[NETWORKS] = { NETWORK, take_entry },
		[NODES] = { NETWORK "/node", take_entry },
		[LINKS] = { NETWORK "/ietf-network-topology:link", take_entry },
		[LIST_COUNT] = { "/", take_document },
	};
	struct converter converter = { .conversion = conversion };
	struct yang_reading reading = {
		.context = conversion->context,
		.subject = NETWORK,
		.strict = conversion->strict,
		.is_copy = true,
		.copy_encoding = conversion->encoding,
		.consumers = consumers,
		.consumer_count = COUNT_OF(consumers),
		.argument = &converter,
	};
	bool ok;

	for (size_t i = 0; i < LIST_COUNT; i++)
		converter.batches[i].list =
			lys_find_path(conversion->context, NULL, consumers[i].path, 0);
	sink_open(&converter.output, conversion->output, conversion->gzip);
	ok = yang_read(&reading, conversion->input, conversion->input_name, warnings, error) &&
	     (sink_finish(&converter.output) ||
	      error_set(error, "cannot write %s: %s", failed_place(&converter, &converter.output),
			strerror(converter.output.error)));
	for (size_t i = 0; i < LIST_COUNT; i++) {
		sink_free(&converter.batches[i].spool);
		forget(&converter.seen[i]);
	}
	sink_free(&converter.output);
	return ok;
}
