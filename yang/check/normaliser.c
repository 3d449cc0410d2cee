/* The beginning and the end of a normaliser. */
#include "yang/check/normaliser.h"

#include <string.h>

static const struct lysc_node *
find_schema(struct normaliser *n, const char *path)
{
	const struct lysc_node *schema = lys_find_path(n->reading->context, NULL, path, 0);

	if (!schema)
		yang_fail_here(n->report, NULL, "the loaded modules lack %s", path);
	return schema;
}

static bool
make_root(struct normaliser *n, const struct lysc_node *container)
{
	const struct yang_reading *reading = n->reading;

	if (reading->is_copy)
		return yang_member_whole_root(&n->root, container, &n->arena);
	return yang_member_root(&n->root, container, reading->tops, reading->top_count, &n->arena);
}

static bool
prepare_subject(struct normaliser *n)
{
	const struct yang_reading *reading = n->reading;
	const struct lysc_node *subject = find_schema(n, reading->subject);

	if (!subject)
		return false;
	if (!make_root(n, subject->parent) || !yang_member_expand(n->root.children, &n->arena))
		return yang_no_memory(n->report);
	n->subject = yang_member_of_schema(n->root.children, subject);
	return yang_member_expand(n->subject, &n->arena) || yang_no_memory(n->report);
}

static bool
prepare_tops(struct normaliser *n)
{
	const struct yang_reading *reading = n->reading;

	return (yang_member_root(&n->root, reading->tops[0], reading->tops + 1,
				 reading->top_count - 1, &n->arena) &&
		yang_member_expand(n->root.children, &n->arena)) ||
	       yang_no_memory(n->report);
}

static bool
prepare(struct normaliser *n)
{
	const struct yang_reading *reading = n->reading;

	if (!(reading->subject ? prepare_subject(n) : prepare_tops(n)))
		return false;
	n->streams = arena_alloc(&n->arena, reading->consumer_count, sizeof(*n->streams));
	if (!n->streams)
		return yang_no_memory(n->report);
	for (size_t i = 0; i < reading->consumer_count; i++) {
		n->streams[i].consumer = &reading->consumers[i];
		if (strcmp(reading->consumers[i].path, "/") != 0)
			n->streams[i].schema = find_schema(n, reading->consumers[i].path);
	}
	return !n->report->failed;
}

struct normaliser *
normaliser_new(const struct yang_reading *reading, enum yang_encoding encoding,
	       struct yang_report *report)
{
	struct normaliser *n = calloc(1, sizeof(*n));

	if (!n) {
		yang_no_memory(report);
		return NULL;
	}
	n->reading = reading;
	n->report = report;
	n->encoding = encoding;
	n->keeps_unknown =
		reading->is_copy && reading->copy_encoding == encoding && !reading->strict;
	n->named.member = &n->root;
	if (prepare(n))
		return n;
	normaliser_free(n);
	return NULL;
}

void
normaliser_free(struct normaliser *n)
{
	if (!n)
		return;
	for (size_t i = 0; n->streams && i < n->reading->consumer_count; i++)
		arena_free(&n->streams[i].arena);
	table_free(&n->unknown);
	arena_free(&n->arena);
	free(n);
}

/* A copy need not be about the subject, as long as it is about something. */
static bool
has_content(const struct normaliser *n)
{
	const struct yang_data *first = n->document.first_child;

	return n->has_subject || n->document.last_kept ||
	       (first && (first->next || first->schema != n->root.children->schema));
}

void
normalise_finish(struct normaliser *n)
{
	const struct stream *stream = stream_of(n, NULL);

	if (n->subject && !has_content(n))
		yang_fail_here(n->report, NULL, "the document holds no %s (%s)",
			       n->subject->schema->name, n->reading->subject);
	if (stream && !n->report->failed)
		stream->consumer->take(n->reading->argument, &n->document, n->report);
}
