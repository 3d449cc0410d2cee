#include "pced/ctl/reply.h"

#include <string.h>

#include "base/units.h"
#include "base/writer.h"

yajl_val
reply_parse(FILE *body)
{
	struct writer text = { 0 };
	char block[16384];
	yajl_val tree = NULL;

	for (size_t length; (length = fread(block, 1, sizeof(block), body));)
		wr_bytes(&text, block, length);
	if (!ferror(body) && fseek(body, 0, SEEK_SET) == 0 && !text.failed)
		tree = yajl_tree_parse(wr_text(&text), NULL, 0);
	wr_free(&text);
	return tree;
}

yajl_val
reply_content(yajl_val tree)
{
	return YAJL_IS_OBJECT(tree) && tree->u.object.len ? tree->u.object.values[0] : NULL;
}

static yajl_val
member_of(yajl_val object, const char *name, size_t length)
{
	for (size_t i = 0; YAJL_IS_OBJECT(object) && i < object->u.object.len; i++)
		if (strncmp(object->u.object.keys[i], name, length) == 0 &&
		    !object->u.object.keys[i][length])
			return object->u.object.values[i];
	return NULL;
}

yajl_val
reply_find(yajl_val object, const char *path)
{
	while (*path) {
		size_t length = strcspn(path, "/");

		object = member_of(object, path, length);
		path += length + (path[length] == '/');
	}
	return object;
}

yajl_val *
reply_entries(yajl_val object, const char *path)
{
	yajl_val list = reply_find(object, path);

	return YAJL_IS_ARRAY(list) && list->u.array.len ? list->u.array.values : NULL;
}

size_t
reply_count(yajl_val object, const char *path)
{
	yajl_val list = reply_find(object, path);

	return YAJL_IS_ARRAY(list) ? list->u.array.len : 0;
}

const char *
reply_text(yajl_val object, const char *path)
{
	yajl_val value = reply_find(object, path);

	return YAJL_IS_NUMBER(value) ? value->u.number.r : YAJL_GET_STRING(value);
}

bool
reply_is(yajl_val object, const char *path, const char *text)
{
	const char *value = reply_text(object, path);

	return value && strcmp(value, text) == 0;
}

uint64_t
reply_number(yajl_val object, const char *path)
{
	const char *text = reply_text(object, path);
	uint64_t number;

	return text && number_parse(text, UINT64_MAX, &number) ? number : 0;
}

bool
reply_flag(yajl_val object, const char *path)
{
	yajl_val value = reply_find(object, path);

	return YAJL_IS_TRUE(value);
}
