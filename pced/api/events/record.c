#include "pced/api/events/record.h"

#include <string.h>

#include "pced/api/events/subscription.h"

/* Of all subscriptions together.  Each takes over 100 bytes. */
#define MOST_RECORDS 8000000

#define FNV_PRIME 0x100000001b3

static uint64_t
mix(uint64_t digest, uint64_t value)
{
	digest = (digest ^ value) * FNV_PRIME;
	return digest ^ digest >> 29;
}

static uint64_t
digest_tree(const struct yang_data *data)
{
	uint64_t digest = mix(1, (uintptr_t)data->schema);

	if (data->text)
		return mix(digest, digest_bytes((const uint8_t *)data->text, strlen(data->text)));
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		digest = mix(digest, digest_tree(child));
	return digest;
}

uint64_t
record_digest(const struct subject *subject, const struct yang_data *view)
{
	uint64_t digest = 0;

	if (!subject->herald)
		return digest_tree(view);
	for (const char *const *path = subject->herald->leaves; *path; path++) {
		const struct yang_data *leaf = yang_find(view, *path);

		digest = mix(digest, leaf ? digest_tree(leaf) : 0);
	}
	return digest;
}

static void
put_key(struct writer *out, const char *text)
{
	wr_bytes(out, text, strlen(text) + 1);
}

static void
put_keys(struct writer *out, const struct subject *subject, const char *const *keys,
	 const struct yang_data *view)
{
	if (subject->outer)
		put_key(out, keys ? *keys++ : subject_key_of(view->parent));
	for (const struct lysc_node *key = lysc_node_child(subject->schema); lysc_is_key(key);
	     key = key->next)
		put_key(out, keys ? *keys++ : yang_child_of_schema(view, key)->text);
}

static struct record *
add(struct subscription *subscription, struct subject *subject, const char *keys, size_t length)
{
	struct record *record = subscription->events->record_count < MOST_RECORDS
					? calloc(1, sizeof(*record) + length + 1)
					: NULL;

	if (!record)
		return NULL;
	record->subject = subject;
	record->length = length;
	memcpy(record->keys, keys, length);
	if (!table_put(&subject->records_by_keys, record->keys, length, record)) {
		free(record);
		return NULL;
	}
	list_append(&subject->records, &record->entry);
	subscription->events->record_count++;
	return record;
}

struct record *
record_find_or_add(struct subscription *subscription, struct subject *subject,
		   const char *const *keys, const struct yang_data *view)
{
	struct writer *joined = &subscription->tracker.keys;
	struct record *record;
	const char *text;

	wr_rewind(joined, 0);
	put_keys(joined, subject, keys, view);
	text = wr_text(joined);
	if (joined->failed)
		return NULL;
	record = table_get(&subject->records_by_keys, text, joined->length);
	return record ? record : add(subscription, subject, text, joined->length);
}

void
record_drop(struct subscription *subscription, struct record *record)
{
	subscription->events->record_count--;
	table_remove(&record->subject->records_by_keys, record->keys, record->length);
	list_remove(&record->entry);
	list_remove(&record->in_line);
	free(record);
}

const struct yang_data *
record_view(struct subscription *subscription, const struct record *record)
{
	const char *keys[1 + FILTER_MOST_KEYS] = { 0 };

	for (size_t i = 0, at = 0; at < record->length && i < COUNT_OF(keys); i++) {
		keys[i] = record->keys + at;
		at += strlen(keys[i]) + 1;
	}
	return subject_view(subscription, record->subject, keys);
}

/* Takes the keys from `*text` on. */
static struct yang_data *
sketch(const struct subject *subject, const char **text, struct yang_builder *b)
{
	struct yang_data *above =
		subject->outer ? sketch(subject->outer, text, b) : yang_new(b, NULL);
	struct yang_data *data = yang_add_schema(b, above, subject->schema);

	for (const struct lysc_node *key = lysc_node_child(subject->schema); lysc_is_key(key);
	     key = key->next, *text += strlen(*text) + 1)
		yang_put(b, data, key->name, *text);
	return data;
}

const struct yang_data *
record_sketch(const struct record *record, struct yang_builder *b)
{
	const char *text = record->keys;

	return sketch(record->subject, &text, b);
}
