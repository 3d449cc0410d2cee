#include "yang/write.h"

#include <string.h>

#include "yang/output/back_end.h"
#include "yang/output/draft29.h"
#include "yang/schema.h"

struct walk {
	const struct yang_writing *writing;
	const struct back_end *back_end;
	const struct ly_ctx *context;
	struct sink *sink;
};

static void write_object(const struct walk *walk, const struct place *entry,
			 const struct yang_data *object);

static bool
is_loaded(const struct ly_ctx *context, const char *name, size_t length)
{
	const struct lys_module *module;
	uint32_t index = 0;

	while ((module = ly_ctx_get_module_iter(context, &index)))
		if (strncmp(module->name, name, length) == 0 && !module->name[length])
			return true;
	return false;
}

/* The leaf, or the key, whose value the encoding cannot express; else NULL. */
static const struct yang_data *
obstacle_in(const struct walk *walk, const struct yang_data *data)
{
	size_t length;

	if (data->schema->nodetype == LYS_LIST) {
		for (const struct yang_data *child = data->first_child; child; child = child->next)
			if (lysc_is_key(child->schema) && obstacle_in(walk, child))
				return child;
	}
	if (!data->type || data->type->basetype != LY_TYPE_IDENT)
		return NULL;
	length = (size_t)(strrchr(data->text, ':') - data->text);
	if (walk->back_end->can_name_module(data->text, length))
		return NULL;
	return is_loaded(walk->context, data->text, length) ? NULL : data;
}

static void
report_obstacle(const struct walk *walk, const struct yang_data *data, const struct yang_data *leaf)
{
	struct yang_report *report = walk->writing->report;
	uint32_t line = report->line;

	report->line = leaf->line;
	yang_unknown(report, YANG_DROPPED,
		     "\"%s\", since this encoding cannot name the module of \"%.200s\"",
		     data->schema->name, leaf->text);
	report->line = line;
}

static struct yang_batch *
batch_of(const struct walk *walk, const struct lysc_node *schema)
{
	for (size_t i = 0; i < walk->writing->batch_count; i++)
		if (walk->writing->batches[i].list == schema)
			return &walk->writing->batches[i];
	return NULL;
}

static struct yang_gap *
gap_of(const struct walk *walk, const struct lysc_node *schema)
{
	for (size_t i = 0; i < walk->writing->gap_count; i++)
		if (walk->writing->gaps[i].list == schema)
			return &walk->writing->gaps[i];
	return NULL;
}

static bool
is_left_out(const struct walk *walk, const struct yang_data *data)
{
	return obstacle_in(walk, data) || (walk->writing->is_draft_29 && draft29_lacks(data));
}

static size_t
count_entries(const struct walk *walk, const struct yang_data *first)
{
	size_t count = 0;

	for (const struct yang_data *entry = first; entry; entry = yang_next_entry(entry))
		count += !is_left_out(walk, entry);
	return count;
}

static size_t
count_members(const struct walk *walk, const struct yang_data *object)
{
	const struct lysc_node *previous = NULL;
	size_t count = 0;

	for (const struct yang_data *child = object->first_child; child; child = child->next) {
		if (child->schema != previous && !is_left_out(walk, child)) {
			previous = child->schema;
			count++;
		}
	}
	for (size_t i = 0; i < walk->writing->batch_count; i++)
		count += walk->writing->batches[i].count &&
			 lysc_data_parent(walk->writing->batches[i].list) == object->schema;
	for (size_t i = 0; i < walk->writing->gap_count; i++)
		count += lysc_data_parent(walk->writing->gaps[i].list) == object->schema;
	for (const struct yang_kept *kept = NULL; (kept = yang_next_kept(object, kept));)
		count++;
	return count;
}

static void
write_leaf(const struct walk *walk, const struct place *entry, const struct yang_data *leaf)
{
	struct draft29_text room;
	struct yang_data older;

	/* CBOR has the number of an enum, which is the same. */
	if (walk->writing->is_draft_29 &&
	    !(walk->writing->encoding == YANG_CBOR && leaf->type->basetype == LY_TYPE_ENUM)) {
		older = *leaf;
		older.text = draft29_value(leaf, &room);
		leaf = &older;
	}
	walk->back_end->leaf(&walk->sink->buffer, entry, leaf);
}

/* Returns whether it was written. */
static bool
write_entry(const struct walk *walk, const struct place *entry, const struct yang_data *data)
{
	const struct yang_data *obstacle = obstacle_in(walk, data);

	if (walk->writing->is_draft_29) {
		if (draft29_lacks(data))
			return false;
		data = draft29_content(data);
	}
	if (obstacle)
		report_obstacle(walk, data, obstacle);
	else if (data->schema->nodetype & LYD_NODE_TERM)
		write_leaf(walk, entry, data);
	else
		write_object(walk, entry, data);
	sink_settle(walk->sink);
	return !obstacle;
}

static void
write_gap(const struct walk *walk, struct place member, struct yang_gap *gap)
{
	const struct back_end *back_end = walk->back_end;

	member.is_uncounted = true;
	if (back_end->begin_member)
		back_end->begin_member(&walk->sink->buffer, &member, 0);
	gap->offset = walk->sink->buffer.length;
	gap->indent = member.indent + back_end->array_indent;
	gap->names_module = member.names_module;
	if (back_end->end_member)
		back_end->end_member(&walk->sink->buffer, &member);
}

/* Returns whether the object has this member. */
static bool
write_member(const struct walk *walk, struct place *member, const struct yang_data *object)
{
	const struct back_end *back_end = walk->back_end;
	const struct yang_data *first = yang_child_of_schema(object, member->schema);
	struct yang_batch *batch = batch_of(walk, member->schema);
	size_t count = batch ? batch->count : count_entries(walk, first);
	struct yang_gap *gap = gap_of(walk, member->schema);
	struct place entry;

	member->name = first && walk->writing->is_draft_29 ? draft29_name(member->schema) : NULL;
	entry = *member;
	if (gap) {
		write_gap(walk, *member, gap);
		return true;
	}
	entry.indent += has_entries(member->schema) ? back_end->array_indent : 0;
	entry.is_first = true;
	if (count && back_end->begin_member)
		back_end->begin_member(&walk->sink->buffer, member, count);
	if (batch) {
		sink_pour(walk->sink, &batch->spool);
		batch->count = 0;
	}
	for (const struct yang_data *data = first; data; data = yang_next_entry(data))
		entry.is_first &= !write_entry(walk, &entry, data);
	if (count && back_end->end_member)
		back_end->end_member(&walk->sink->buffer, member);
	return count != 0;
}

static const struct lysc_node *
next_member(const struct walk *walk, const struct lysc_node *parent,
	    const struct lysc_node *previous)
{
	return parent ? yang_schema_next_child(parent, previous)
		      : yang_schema_next_top(walk->context, previous);
}

static void
write_enable(const struct walk *walk, struct place *member, const struct yang_data *leaf)
{
	const struct back_end *back_end = walk->back_end;
	struct place place = { leaf->schema, member->indent, member->is_first, .name = "enable" };

	if (back_end->begin_member)
		back_end->begin_member(&walk->sink->buffer, &place, 1);
	back_end->leaf(&walk->sink->buffer, &place, leaf);
	if (back_end->end_member)
		back_end->end_member(&walk->sink->buffer, &place);
	member->is_first = false;
}

static void
write_object(const struct walk *walk, const struct place *entry, const struct yang_data *object)
{
	const struct back_end *back_end = walk->back_end;
	const struct lysc_node *schema = object->schema;
	struct yang_data enable;
	bool has_enable = walk->writing->is_draft_29 && draft29_enables(object, &enable);
	size_t count = count_members(walk, object) + has_enable;
	struct place member = {
		.indent = entry->indent + (schema ? 1 : back_end->document_indent),
		.is_first = true,
	};

	back_end->begin_object(&walk->sink->buffer, entry, count);
	if (has_enable)
		write_enable(walk, &member, &enable);
	while ((member.schema = next_member(walk, schema, member.schema))) {
		member.names_module = !schema || member.schema->module != schema->module;
		member.is_first &= !write_member(walk, &member, object);
	}
	for (const struct yang_kept *kept = NULL; (kept = yang_next_kept(object, kept));) {
		back_end->kept(&walk->sink->buffer, &member, kept);
		sink_settle(walk->sink);
		member.is_first = false;
	}
	if (back_end->end_object)
		back_end->end_object(&walk->sink->buffer, entry, count);
}

static struct walk
walk_of(const struct yang_writing *writing, const struct ly_ctx *context, struct sink *sink)
{
	static const struct back_end *const back_ends[] = {
		[YANG_JSON] = &json_back_end,
		[YANG_XML] = &xml_back_end,
		[YANG_CBOR] = &cbor_back_end,
	};

	return (struct walk){ writing, back_ends[writing->encoding], context, sink };
}

void
yang_write_entry(const struct yang_writing *writing, const struct yang_data *entry,
		 struct yang_batch *batch)
{
	struct walk walk = walk_of(writing, entry->schema->module->ctx, &batch->spool);
	const struct lysc_node *parent = lysc_data_parent(entry->schema);
	struct place place = {
		.schema = entry->schema,
		.indent = walk.back_end->document_indent,
		.is_first = !batch->count,
		.names_module = !parent || parent->module != entry->schema->module,
	};

	for (const struct lysc_node *node = entry->schema; node; node = lysc_data_parent(node))
		place.indent += (node != entry->schema) +
				(has_entries(node) ? walk.back_end->array_indent : 0);
	batch->count += write_entry(&walk, &place, entry);
}

void
yang_write_document(const struct yang_writing *writing, const struct ly_ctx *context,
		    const struct yang_data *document, struct sink *sink)
{
	struct walk walk = walk_of(writing, context, sink);

	write_object(&walk, &(struct place){ 0 }, document);
}

void
yang_write_part(const struct yang_writing *writing, const struct ly_ctx *context,
		const struct yang_data *object, const struct lysc_node *member, struct writer *out)
{
	struct sink sink = { .buffer = *out, .stays_in_memory = true };
	struct walk walk = walk_of(writing, context, &sink);
	struct place document = { 0 };
	struct place place = { member, walk.back_end->document_indent, true, true, false, NULL };

	if (member) {
		walk.back_end->begin_object(&sink.buffer, &document, 1);
		write_member(&walk, &place, object);
		if (walk.back_end->end_object)
			walk.back_end->end_object(&sink.buffer, &document, 1);
	} else {
		write_object(&walk, &document, object);
	}
	*out = sink.buffer;
}

void
yang_write_into_gap(const struct yang_writing *writing, const struct yang_data *entry,
		    struct yang_gap *gap, struct writer *out)
{
	struct sink sink = { .buffer = *out, .stays_in_memory = true };
	struct walk walk = walk_of(writing, gap->list->module->ctx, &sink);
	struct place place = {
		gap->list, gap->indent, !gap->count, gap->names_module, false, NULL
	};

	gap->count += write_entry(&walk, &place, entry);
	*out = sink.buffer;
}
