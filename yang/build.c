#include "yang/build.h"

#include <inttypes.h>
#include <string.h>
#include <time.h>

#include "yang/bytes.h"
#include "yang/encoding.h"
#include "yang/schema.h"

void *
yang_run_out(struct yang_builder *builder)
{
	builder->failed = !error_no_memory(&builder->error);
	return NULL;
}

struct yang_data *
yang_new(struct yang_builder *builder, const struct lysc_node *schema)
{
	struct yang_data *data = arena_alloc(&builder->arena, 1, sizeof(*data));

	if (!data)
		return yang_run_out(builder);
	data->schema = schema;
	return data;
}

static struct yang_data *
last_of_schema(struct yang_data *parent, const struct lysc_node *schema)
{
	struct yang_data *last = NULL;

	if (parent->last_child && parent->last_child->schema == schema)
		return parent->last_child;
	for (struct yang_data *child = parent->first_child; child; child = child->next)
		if (child->schema == schema)
			last = child;
	return last;
}

static struct yang_data *
add_child(struct yang_builder *builder, struct yang_data *parent, const struct lysc_node *schema)
{
	struct yang_data *sibling = last_of_schema(parent, schema), *data;

	if (sibling && !(schema->nodetype & (LYS_LIST | LYS_LEAFLIST)))
		return sibling;
	data = yang_new(builder, schema);
	if (data) {
		data->parent = parent;
		yang_link(data, sibling);
	}
	return data;
}

/* Unlike lysc_data_parent(), it stops at an operation's input or output. */
static const struct lysc_node *
object_above(const struct lysc_node *schema)
{
	do
		schema = schema->parent;
	while (schema && (schema->nodetype & (LYS_CHOICE | LYS_CASE)));
	return schema;
}

struct yang_data *
yang_add_schema(struct yang_builder *builder, struct yang_data *parent,
		const struct lysc_node *schema)
{
	if (!parent || schema == parent->schema)
		return parent;
	parent = yang_add_schema(builder, parent, object_above(schema));
	return parent ? add_child(builder, parent, schema) : NULL;
}

static const struct lysc_node *
find_schema(struct yang_builder *builder, const struct lysc_node *schema, const char *path)
{
	for (const char *end; *path; path = end + (*end != '\0')) {
		end = strchrnul(path, '/');
		schema = yang_schema_child(builder->context, schema, path, (size_t)(end - path));
		if (!schema) {
			builder->failed = !error_set(&builder->error, "the schema lacks %s", path);
			break;
		}
	}
	return schema;
}

struct yang_data *
yang_add(struct yang_builder *builder, struct yang_data *parent, const char *path)
{
	const struct lysc_node *schema = parent ? find_schema(builder, parent->schema, path) : NULL;

	return schema ? yang_add_schema(builder, parent, schema) : NULL;
}

struct yang_data *
yang_entry(struct yang_builder *builder, struct yang_data *parent, const char *path,
	   const char *key)
{
	const struct lysc_node *list = parent ? find_schema(builder, parent->schema, path) : NULL;
	struct yang_data *entry;

	parent = list ? yang_add_schema(builder, parent, object_above(list)) : NULL;
	if (!parent)
		return NULL;
	for (entry = parent->first_child; entry; entry = entry->next)
		if (entry->schema == list && yang_is(entry, lysc_node_child(list)->name, key))
			return entry;
	entry = add_child(builder, parent, list);
	yang_put(builder, entry, lysc_node_child(list)->name, key);
	return entry;
}

void
yang_copy(struct yang_builder *builder, struct yang_data *to, const struct yang_data *from)
{
	if (!to)
		return;
	to->type = from->type;
	to->text = from->text;
	to->number = from->number;
	to->is_number = from->is_number;
	for (const struct yang_data *child = from->first_child; child; child = child->next)
		yang_copy(builder, add_child(builder, to, child->schema), child);
}

void
yang_clean_text(char *text)
{
	uint8_t *next = (uint8_t *)text, *end = next + strlen(text);

	for (size_t length; next < end; next += length) {
		length = *next < 0x80 ? 1 : utf8_character_length(next, (size_t)(end - next));
		if (!length || (*next < ' ' && !is_space((char)*next)) ||
		    (length == 3 && next[0] == 0xef && next[1] == 0xbf && next[2] >= 0xbe)) {
			*next = '?';
			length = 1;
		}
	}
}

/* Of a union, the first member that is a number, or that is not, like the value. */
static const struct lysc_type *
type_for(const struct lysc_node *leaf, bool is_number)
{
	const struct lysc_type *type = yang_type_of(leaf);
	struct lysc_type **members;

	if (type->basetype != LY_TYPE_UNION)
		return type;
	members = ((const struct lysc_type_union *)type)->types;
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(members); i++) {
		type = yang_real_type(members[i]);
		if (is_number == (yang_syntax_of(leaf, type, YANG_CBOR) == YANG_NUMBER))
			break;
	}
	return type;
}

static struct yang_data *
put(struct yang_builder *builder, struct yang_data *parent, const char *path, const char *text,
    bool is_number)
{
	char *copy = arena_strdup(&builder->arena, text);
	struct yang_data *leaf = copy ? yang_add(builder, parent, path) : yang_run_out(builder);

	if (leaf) {
		yang_clean_text(copy);
		leaf->text = copy;
		leaf->type = type_for(leaf->schema, is_number);
		leaf->is_number = is_number;
	}
	return leaf;
}

void
yang_put(struct yang_builder *builder, struct yang_data *parent, const char *path, const char *text)
{
	if (text)
		put(builder, parent, path, text, false);
}

void
yang_put_number(struct yang_builder *builder, struct yang_data *parent, const char *path,
		uint64_t number)
{
	struct yang_data *leaf;
	char text[24];

	snprintf(text, sizeof(text), "%" PRIu64, number);
	leaf = put(builder, parent, path, text, true);
	if (leaf)
		leaf->number = number;
}

void
yang_put_bool(struct yang_builder *builder, struct yang_data *parent, const char *path, bool value)
{
	put(builder, parent, path, value ? "true" : "false", false);
}

void
yang_put_time(struct yang_builder *builder, struct yang_data *parent, const char *path,
	      uint64_t milliseconds)
{
	time_t seconds = (time_t)(milliseconds / 1000);
	struct tm utc;
	char text[48];
	size_t length = strftime(text, sizeof(text), "%Y-%m-%dT%H:%M:%S", gmtime_r(&seconds, &utc));

	snprintf(text + length, sizeof(text) - length, ".%03u+00:00",
		 (unsigned)(milliseconds % 1000));
	put(builder, parent, path, text, false);
}
