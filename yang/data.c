#include "yang/data.h"

#include <libyang/libyang.h>
#include <string.h>

static bool
equals(const char *text, const char *start, const char *end)
{
	size_t length = (size_t)(end - start);

	return text[0] == start[0] && strncmp(text, start, length) == 0 && !text[length];
}

static bool
inherits_module(const struct yang_data *data)
{
	return data->parent->schema && data->parent->schema->module == data->schema->module;
}

const struct yang_data *
yang_find(const struct yang_data *data, const char *path)
{
	const char *end, *colon;

	if (!data)
		return NULL;
	end = strchrnul(path, '/');
	colon = memchr(path, ':', (size_t)(end - path));
	for (const struct yang_data *child = data->first_child; child; child = child->next) {
		const struct yang_data *found;

		if (!equals(child->schema->name, colon ? colon + 1 : path, end))
			continue;
		if (colon ? !equals(child->schema->module->name, path, colon)
			  : !inherits_module(child))
			continue;
		found = *end ? yang_find(child, end + 1) : child;
		if (found)
			return found;
	}
	return NULL;
}

const struct yang_data *
yang_next_entry(const struct yang_data *entry)
{
	return entry && entry->next && entry->next->schema == entry->schema ? entry->next : NULL;
}

size_t
yang_count(const struct yang_data *data, const char *path)
{
	size_t count = 0;

	yang_each(entry, data, path)
		count++;
	return count;
}

const char *
yang_text(const struct yang_data *data, const char *path)
{
	const struct yang_data *leaf = yang_find(data, path);

	return leaf ? leaf->text : NULL;
}

bool
yang_is(const struct yang_data *data, const char *path, const char *value)
{
	const char *text = yang_text(data, path);

	return text && strcmp(text, value) == 0;
}

const struct yang_data *
yang_child_of_schema(const struct yang_data *data, const struct lysc_node *schema)
{
	const struct yang_data *child = data ? data->first_child : NULL;

	while (child && child->schema != schema)
		child = child->next;
	return child;
}

bool
yang_is_same_instance(const struct yang_data *a, const struct yang_data *b)
{
	if (a->schema != b->schema)
		return false;
	if (a->schema->nodetype == LYS_LEAFLIST)
		return strcmp(a->text, b->text) == 0;
	for (const struct lysc_node *key = lysc_node_child(a->schema); lysc_is_key(key);
	     key = key->next)
		if (strcmp(yang_child_of_schema(a, key)->text,
			   yang_child_of_schema(b, key)->text) != 0)
			return false;
	return true;
}

void
yang_link(struct yang_data *data, struct yang_data *sibling)
{
	struct yang_data *parent = data->parent, *before = sibling ? sibling : parent->last_child;
	struct yang_data **link = before ? &before->next : &parent->first_child;

	data->next = *link;
	*link = data;
	if (!data->next)
		parent->last_child = data;
}

void
yang_unlink(struct yang_data *data, struct yang_data *previous)
{
	*(previous ? &previous->next : &data->parent->first_child) = data->next;
	if (!data->next)
		data->parent->last_child = previous;
}

bool
yang_keep(struct yang_data *object, const uint8_t *member, size_t length, struct arena *arena)
{
	struct yang_kept *kept = arena_alloc(arena, 1, sizeof(*kept) + length);

	if (!kept)
		return false;
	kept->length = length;
	memcpy(kept->bytes, member, length);
	kept->next = kept;
	if (object->last_kept) {
		kept->next = object->last_kept->next;
		object->last_kept->next = kept;
	}
	object->last_kept = kept;
	return true;
}

const struct yang_kept *
yang_next_kept(const struct yang_data *object, const struct yang_kept *kept)
{
	if (kept == object->last_kept)
		return NULL;
	return kept ? kept->next : object->last_kept->next;
}

#define PREDICATE_LIMIT 255

static void
write_predicate(struct writer *out, const char *name, const char *value)
{
	char quote = strchr(value, '\'') ? '"' : '\'';

	wr_printf(out, "[%s=%c%.*s%c]", name, quote, PREDICATE_LIMIT, value, quote);
}

bool
yang_has_exact_path(const struct yang_data *data)
{
	for (; data; data = data->parent)
		for (const struct yang_data *key = data->first_child; key; key = key->next)
			if (lysc_is_key(key->schema) && key->text &&
			    (strlen(key->text) > PREDICATE_LIMIT ||
			     (strchr(key->text, '"') && strchr(key->text, '\''))))
				return false;
	return true;
}

void
yang_write_path(struct writer *out, const struct yang_data *data)
{
	if (!data || !data->schema)
		return;
	yang_write_path(out, data->parent);
	if (inherits_module(data))
		wr_printf(out, "/%s", data->schema->name);
	else
		wr_printf(out, "/%s:%s", data->schema->module->name, data->schema->name);
	/* libyang puts a list's keys first among its children. */
	for (const struct lysc_node *key = lysc_node_child(data->schema); lysc_is_key(key);
	     key = key->next) {
		const struct yang_data *leaf = yang_child_of_schema(data, key);

		if (leaf && leaf->text)
			write_predicate(out, key->name, leaf->text);
	}
}
