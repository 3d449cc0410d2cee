#include "pced/te/request/reader.h"

#include <libyang/libyang.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "yang/rules/rules.h"

const struct yang_data *
te_note(struct te_reader *reader, const struct yang_data *data)
{
	if (data && !vec_push(&reader->noted, data))
		te_no_memory(reader);
	return data;
}

const struct yang_data *
te_take(struct te_reader *reader, const struct yang_data *data, const char *path)
{
	return te_note(reader, yang_find(data, path));
}

const char *
te_text(struct te_reader *reader, const struct yang_data *data, const char *path)
{
	const struct yang_data *leaf = te_take(reader, data, path);

	return leaf ? leaf->text : NULL;
}

struct ted_fact
te_number(struct te_reader *reader, const struct yang_data *data, const char *path)
{
	const struct yang_data *leaf = te_take(reader, data, path);

	return leaf && leaf->is_number ? TED_STATED(leaf->number) : (struct ted_fact){ 0 };
}

bool
te_flag(struct te_reader *reader, const struct yang_data *data, const char *path, bool otherwise)
{
	const char *text = te_text(reader, data, path);

	return text ? strcmp(text, "false") != 0 : otherwise;
}

static const char *
without_module(const char *value)
{
	const char *colon = strchr(value, ':');

	return colon ? colon + 1 : value;
}

bool
te_choose(struct te_reader *reader, const struct yang_data *data, const char *path,
	  const struct te_meaning *table, unsigned *meaning)
{
	const struct yang_data *leaf = te_take(reader, data, path);
	struct writer choices = { 0 };

	if (!leaf)
		return false;
	for (const struct te_meaning *row = table; row->value; row++)
		if (strcmp(row->value, leaf->text) == 0) {
			*meaning = row->meaning;
			return true;
		}
	for (const struct te_meaning *row = table; row->value; row++)
		wr_printf(&choices, "%s%s", row == table ? "" : ", ", without_module(row->value));
	te_refuse(reader, TE_UNSUPPORTED, leaf, "\"%s\" is not supported here; pced takes %s",
		  without_module(leaf->text), wr_text(&choices));
	wr_free(&choices);
	return false;
}

void *
te_new(struct te_reader *reader, size_t count, size_t size)
{
	void *memory = arena_alloc(reader->arena, count, size);

	if (!memory)
		te_no_memory(reader);
	return memory;
}

const char *
te_copy(struct te_reader *reader, const char *text)
{
	char *copy = text ? te_new(reader, strlen(text) + 1, 1) : NULL;

	return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

static bool
may_fail(const struct te_reader *reader, enum te_fault fault)
{
	return reader->fault == TE_SOUND ||
	       (reader->fault == TE_UNDEFINED && fault != TE_UNDEFINED);
}

bool
te_refuse(struct te_reader *reader, enum te_fault fault, const struct yang_data *culprit,
	  const char *format, ...)
{
	char *text = reader->error.text;
	size_t size = sizeof(reader->error.text);
	struct writer path = { 0 };
	va_list arguments;

	if (!may_fail(reader, fault))
		return false;
	reader->fault = fault;
	reader->culprit = culprit;
	yang_write_path(&path, culprit);
	reader->cause_at =
		culprit ? (size_t)snprintf(text, size, "%.*s: ", (int)(size / 2), wr_text(&path))
			: 0;
	wr_free(&path);
	va_start(arguments, format);
	vsnprintf(text + reader->cause_at, size - reader->cause_at, format, arguments);
	va_end(arguments);
	return false;
}

bool
te_no_memory(struct te_reader *reader)
{
	return te_refuse(reader, TE_NO_MEMORY, NULL, "out of memory");
}

static int
by_address(const void *a, const void *b)
{
	const struct yang_data *const *x = a, *const *y = b;

	return COMPARE((uintptr_t)*x, (uintptr_t)*y);
}

static bool
is_noted(const struct te_reader *reader, const struct yang_data *data)
{
	return reader->noted.count && bsearch(&data, reader->noted.items, reader->noted.count,
					      sizeof(const struct yang_data *), by_address);
}

static bool
says_something(const struct yang_data *data)
{
	return !lysc_is_np_cont(data->schema) && !lysc_is_key(data->schema) &&
	       !yang_has_default_value(data);
}

/* An entry counts as read if any part of it was. */
static bool
is_any_noted(const struct te_reader *reader, const struct yang_data *data)
{
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (is_any_noted(reader, child))
			return true;
	return is_noted(reader, data);
}

static bool
refuse_unread(struct te_reader *reader, const struct yang_data *parent)
{
	for (const struct yang_data *data = parent->first_child; data; data = data->next) {
		if (data->schema->flags & LYS_CONFIG_R)
			continue;
		if (!is_noted(reader, data) && says_something(data) && !is_any_noted(reader, data))
			return te_refuse(reader, TE_UNSUPPORTED, data,
					 "pced cannot honour \"%s\" here; leave it out",
					 data->schema->name);
		if (!refuse_unread(reader, data))
			return false;
	}
	return true;
}

bool
te_reader_finish(struct te_reader *reader, const struct yang_data *root)
{
	if (root && may_fail(reader, TE_UNSUPPORTED)) {
		vec_sort(&reader->noted, by_address);
		refuse_unread(reader, root);
	}
	vec_free(&reader->noted);
	return reader->fault == TE_SOUND;
}

bool
te_reader_report(const struct te_reader *reader, struct yang_report *report)
{
	static const enum yang_fault faults[] = {
		[TE_INVALID] = YANG_FAULT_VALUE,
		[TE_UNSUPPORTED] = YANG_FAULT_UNSUPPORTED,
		[TE_UNDEFINED] = YANG_FAULT_DANGLING,
	};

	if (reader->fault == TE_NO_MEMORY)
		return yang_no_memory(report);
	return yang_refuse(report, faults[reader->fault], reader->culprit, "%s",
			   reader->error.text + reader->cause_at);
}
