/* The reader has seen to the syntax and the depth of the member already. */
#include "pced/api/events/filter/raw.h"

#include <expat.h>
#include <string.h>
#include <yajl/yajl_tree.h>

#include "yang/check/value.h"

#define MOST_BYTES 65536
#define SEPARATOR ' '

struct reading {
	const struct ly_ctx *context;
	struct arena *arena;
	struct raw_node root, *open;
	struct writer text; /* since XML's last tag */
	const char *fault;
};

static char *
copy(struct reading *reading, const char *text, size_t length)
{
	char *kept = arena_strndup(reading->arena, text, length);

	if (!kept)
		reading->fault = "out of memory";
	return kept;
}

static void
open_node(struct reading *reading, const char *name, char separator)
{
	struct raw_node *parent = reading->open,
			*node = arena_alloc(reading->arena, 1, sizeof(*node));
	const char *end = strrchr(name, separator), *local = end ? end + 1 : name;

	if (!node) {
		reading->fault = "out of memory";
		return;
	}
	node->module = end ? copy(reading, name, (size_t)(end - name)) : NULL;
	node->name = copy(reading, local, strlen(local));
	node->parent = parent;
	*(parent->last_child ? &parent->last_child->next : &parent->first_child) = node;
	parent->last_child = reading->open = node;
}

static void
close_node(struct reading *reading, const char *text)
{
	struct yang_scalar value =
		yang_scalar_trimmed((struct yang_scalar){ YANG_TEXT, text, strlen(text), NULL });

	if (reading->fault)
		return;
	if (value.length)
		reading->open->text = copy(reading, value.text, value.length);
	reading->open = reading->open->parent;
}

static const char *
text_of(yajl_val value)
{
	if (YAJL_IS_STRING(value))
		return value->u.string;
	if (YAJL_IS_NUMBER(value))
		return value->u.number.r;
	if (YAJL_IS_TRUE(value) || YAJL_IS_FALSE(value))
		return YAJL_IS_TRUE(value) ? "true" : "false";
	return "";
}

static void
add_json(struct reading *reading, const char *name, yajl_val value)
{
	if (reading->fault)
		return;
	if (YAJL_IS_ARRAY(value) && value->u.array.len) {
		for (size_t i = 0; i < value->u.array.len; i++)
			add_json(reading, name, value->u.array.values[i]);
		return;
	}
	open_node(reading, name, ':');
	for (size_t i = 0; YAJL_IS_OBJECT(value) && i < value->u.object.len; i++)
		add_json(reading, value->u.object.keys[i], value->u.object.values[i]);
	close_node(reading, text_of(value));
}

static void
read_json(struct reading *reading, const struct yang_kept *member)
{
	yajl_val object;

	wr_printf(&reading->text, "{%.*s}", (int)member->length, (const char *)member->bytes);
	object = yajl_tree_parse(wr_text(&reading->text), NULL, 0);
	if (YAJL_IS_OBJECT(object) && object->u.object.len)
		add_json(reading, object->u.object.keys[0], object->u.object.values[0]);
	else
		reading->fault = "it is not JSON";
	yajl_tree_free(object);
}

static void
on_start_tag(void *argument, const char *name, const char **attributes)
{
	struct reading *reading = argument;
	const struct lys_module *module = NULL;

	if (*attributes)
		reading->fault = "pced has no attributes to match";
	if (reading->fault)
		return;
	wr_rewind(&reading->text, 0);
	open_node(reading, name, SEPARATOR);
	if (reading->open->module)
		module = ly_ctx_get_module_implemented_ns(reading->context, reading->open->module);
	if (module)
		reading->open->module = module->name;
}

static void
on_text(void *argument, const char *text, int length)
{
	wr_bytes(&((struct reading *)argument)->text, text, (size_t)length);
}

static void
on_end_tag(void *argument, UNUSED const char *name)
{
	struct reading *reading = argument;

	if (reading->text.failed)
		reading->fault = "out of memory";
	close_node(reading, wr_text(&reading->text));
	wr_rewind(&reading->text, 0);
}

static void
read_xml(struct reading *reading, const struct yang_kept *member)
{
	XML_Parser parser = XML_ParserCreateNS("UTF-8", SEPARATOR);

	if (!parser) {
		reading->fault = "out of memory";
		return;
	}
	XML_SetUserData(parser, reading);
	XML_SetElementHandler(parser, on_start_tag, on_end_tag);
	XML_SetCharacterDataHandler(parser, on_text);
	if (XML_Parse(parser, (const char *)member->bytes, (int)member->length, true) !=
	    XML_STATUS_OK)
		reading->fault = XML_ErrorString(XML_GetErrorCode(parser));
	XML_ParserFree(parser);
}

const struct raw_node *
raw_read(const struct yang_kept *member, enum yang_encoding encoding, const struct ly_ctx *context,
	 struct arena *arena, struct error *error)
{
	struct reading reading = { .context = context, .arena = arena, .open = &reading.root };

	if (member->length > MOST_BYTES)
		reading.fault = "it is too long";
	else if (encoding == YANG_CBOR)
		reading.fault = "in CBOR, it must be XPath";
	else
		(encoding == YANG_JSON ? read_json : read_xml)(&reading, member);
	wr_free(&reading.text);
	if (reading.fault || !reading.root.first_child) {
		error_set(error, "%s", reading.fault ? reading.fault : "it is empty");
		return NULL;
	}
	reading.root.first_child->parent = NULL;
	return reading.root.first_child;
}
