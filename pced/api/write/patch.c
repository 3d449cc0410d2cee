/*
 * YANG Patch (RFC 8072).  The schema of a value follows from its edit's target, which may come
 * after it in the body.  So the body is read twice: for the edits, and then for their values.
 */
#include <string.h>

#include "pced/api/errors.h"
#include "pced/api/write/write.h"
#include "yang/rules/rules.h"
#include "yang/schema.h"

#define MODULE "ietf-yang-patch"

struct patch_edit {
	const char *id;
	struct edit_step step;
	struct yang_data *parent; /* of its value */
};

struct patch {
	struct write *write;
	struct body_reading reading;
	struct patch_edit *edits; /* NULL during the first reading */

	/* How far the second reading has come. */
	const struct yang_data *entry;
	size_t index;
};

/* Its place in the enumeration; the reader has checked it. */
static unsigned
ordinal_of(const struct yang_data *leaf)
{
	const struct lysc_type_enum *type = (const struct lysc_type_enum *)leaf->type;
	unsigned i = 0;

	while (strcmp(type->enums[i].name, leaf->text) != 0)
		i++;
	return i;
}

static bool
parse_path(struct write *write, const struct yang_data *leaf, const struct target **target,
	   struct yang_report *report)
{
	if (!leaf)
		return true;
	*target = target_parse(write->step.target, leaf->text, &write->builder, report);
	if (*target)
		return true;
	report->failed_line = leaf->line;
	return error_locate(&report->cause, "%s", leaf->schema->name);
}

static bool
read_edit(struct write *write, const struct yang_data *entry, struct patch_edit *edit,
	  struct yang_report *report)
{
	const struct yang_data *where = yang_find(entry, "where");
	struct edit_step *step = &edit->step;

	write->edit_id = edit->id =
		arena_strdup(&write->builder.arena, yang_text(entry, "edit-id"));
	step->operation = (enum edit_operation)ordinal_of(yang_find(entry, "operation"));
	if (step->operation == EDIT_INSERT || step->operation == EDIT_MOVE)
		step->place =
			where ? (enum edit_place)(EDIT_BEFORE + ordinal_of(where)) : EDIT_LAST;
	else if (where)
		return yang_refuse(report, YANG_FAULT_UNKNOWN, where,
				   "only insert and move take it");
	if (!parse_path(write, yang_find(entry, "target"), &step->target, report) ||
	    !parse_path(write, yang_find(entry, "point"), &step->point, report))
		return false;
	/* Section 2.4 */
	if (!step->target->schema || step->target->schema->nodetype == LYS_ACTION)
		return yang_fail(report, entry, "the target must be data within the datastore");
	edit->parent = target_sketch(step->target->parent, &write->builder);
	return (edit->id && edit->parent) || yang_no_memory(report);
}

static bool
take_edits(void *argument, struct yang_data *document, struct yang_report *report)
{
	struct patch *patch = argument;
	struct arena *arena = &patch->write->builder.arena;
	const struct yang_data *top = document->first_child;
	struct patch_edit *edit;

	if (!top)
		return yang_fail_here(report, NULL, "it holds no \"" MODULE ":yang-patch\"");
	if (!yang_check_structure(top, report))
		return false;
	patch->write->patch_id = arena_strdup(arena, yang_text(top, "patch-id"));
	edit = patch->edits = arena_alloc(arena, yang_count(top, "edit"), sizeof(*edit));
	if (!patch->write->patch_id || !edit)
		return yang_no_memory(report);
	yang_each(entry, top, "edit")
		if (!read_edit(patch->write, entry, edit++, report))
			return false;
	return true;
}

static const struct lysc_node *
content_of(void *argument, const struct yang_data *entry)
{
	struct patch *patch = argument;
	const struct patch_edit *edit;

	if (!patch->edits)
		return NULL;
	if (!patch->entry)
		patch->entry = yang_child_of_schema(entry->parent, entry->schema);
	for (; patch->entry != entry; patch->entry = patch->entry->next)
		patch->index++;
	edit = &patch->edits[patch->index];
	patch->write->edit_id = edit->id;
	patch->reading.parent = edit->parent;
	return edit->step.target->schema;
}

static struct yang_data *
value_of(const struct yang_data *entry)
{
	struct yang_data *child = entry->first_child;

	while (child && child->schema->nodetype != LYS_ANYDATA)
		child = child->next;
	return child;
}

static bool
perform(struct write *write, const struct yang_data *entry, struct patch_edit *edit,
	struct yang_report *report)
{
	enum edit_operation operation = edit->step.operation;
	struct yang_data *value = value_of(entry), *data = value ? value->first_child : NULL;

	write->edit_id = edit->id;
	if (operation == EDIT_DELETE || operation == EDIT_REMOVE || operation == EDIT_MOVE) {
		if (value)
			return yang_refuse(report, YANG_FAULT_UNKNOWN, entry,
					   "this operation takes no value");
	} else if (!data || data->next) {
		return yang_refuse(report, data ? YANG_FAULT_VALUE : YANG_FAULT_MISSING, entry,
				   "the value must hold one \"%s\"",
				   edit->step.target->schema->name);
	} else {
		data->parent = edit->parent;
		edit->step.data = data;
	}
	return edit_perform_for(write->edit, &edit->step, report);
}

static bool
take_values(void *argument, struct yang_data *document, struct yang_report *report)
{
	struct patch *patch = argument;
	struct patch_edit *edit = patch->edits;

	yang_each(entry, document->first_child, "edit")
		if (!perform(patch->write, entry, edit++, report))
			return false;
	patch->write->edit_id = NULL;
	return true;
}

bool
patch_build(struct write *write)
{
	const struct lysc_node *top =
		yang_schema_template(write->builder.context, MODULE, "yang-patch");
	struct patch patch = { .write = write };

	patch.reading =
		(struct body_reading){ &top, 1, NULL, take_edits, content_of, &patch, NULL };
	if (!body_read(&write->body, &patch.reading))
		return false;
	patch.reading.take = take_values;
	return body_read(&write->body, &patch.reading);
}

/* An error's path must lead into the datastore; the message tells of a place in the patch. */
static int
add_error(struct exchange *exchange, struct yang_data *errors, struct yang_refusal refusal)
{
	if (strncmp(refusal.path, "/" MODULE ":", strlen("/" MODULE ":")) == 0)
		refusal.path[0] = '\0';
	return errors_add(exchange, errors, &refusal, true);
}

/* Section 2.3: a fault of the result as a whole is global. */
void
patch_reply(const struct write *write, const struct yang_refusal *refusal)
{
	struct exchange *exchange = write->exchange;
	struct yang_builder *b = &exchange->builder;
	struct yang_data *top =
		yang_new(b, yang_schema_template(b->context, MODULE, "yang-patch-status"));
	struct yang_data *blamed = top;
	int status = STATUS_OK;

	yang_put(b, top, "patch-id", write->patch_id);
	if (refusal && write->edit_id)
		blamed = yang_entry(b, top, "edit-status/edit", write->edit_id);
	if (refusal)
		status = add_error(exchange, yang_add(b, blamed, "errors"), *refusal);
	else
		yang_put(b, top, "ok", "");
	exchange_reply_tree(exchange, status, top);
}
