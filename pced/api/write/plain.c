/* POST, PUT and plain PATCH (RFC 8040 sections 4.4.1, 4.5 and 4.6.1): each is one step. */
#include "pced/api/write/write.h"
#include "yang/schema.h"

static bool
create(struct write *write, struct edit_step step, struct yang_report *report)
{
	step.target = write->created = target_below(step.target, step.data, &write->builder);
	target_write(&write->location, step.data);
	write->has_created = true;
	if (!step.target || write->location.failed)
		return yang_no_memory(report);
	return edit_perform_for(write->edit, &step, report);
}

static bool
take(void *argument, struct yang_data *document, struct yang_report *report)
{
	struct write *write = argument;
	struct edit_step step = write->step;
	bool is_whole = !step.target->schema && step.operation != EDIT_CREATE;

	step.data = is_whole ? document : document->first_child;
	if (!step.data)
		return yang_fail_here(report, NULL, "it holds no data");
	if (step.data->next)
		return yang_fail(report, step.data->next,
				 "the body must hold one resource; to write several at once, PATCH "
				 "their parent");
	if (step.operation == EDIT_CREATE)
		return create(write, step, report);
	write->has_created = step.operation == EDIT_REPLACE && !is_whole &&
			     !datastore_has(edit_candidate(write->edit), step.target);
	return edit_perform_for(write->edit, &step, report);
}

static const struct lysc_node *
next_child(const struct write *write, const struct lysc_node *previous)
{
	const struct lysc_node *parent = write->step.target->schema;

	return parent ? yang_schema_next_child(parent, previous)
		      : yang_schema_next_top(write->builder.context, previous);
}

/* One that can be written comes first, since a bare body is taken to be within that. */
static void
list_children(struct write *write, struct body_reading *reading)
{
	const struct datastore *datastore = write->datastore;
	const struct lysc_node *child = NULL, **tops;
	size_t count = 0;

	while ((child = next_child(write, child)))
		count++;
	reading->tops = tops = arena_alloc(&write->builder.arena, count, sizeof(void *));
	while (tops && (child = next_child(write, child))) {
		tops[reading->top_count++] = child;
		if (!datastore_covers(datastore, &(struct target){ .schema = tops[0] })) {
			tops[reading->top_count - 1] = tops[0];
			tops[0] = child;
		}
	}
}

bool
plain_build(struct write *write)
{
	const struct target *target = write->step.target;
	struct body_reading reading = { .take = take, .argument = write };
	bool holds_children = !target->schema || write->step.operation == EDIT_CREATE;

	reading.parent = target_sketch(holds_children ? target : target->parent, &write->builder);
	if (holds_children) {
		list_children(write, &reading);
	} else {
		reading.tops = &target->schema;
		reading.top_count = 1;
	}
	if (reading.parent && reading.top_count)
		return body_read(&write->body, &reading);
	write->body.refusal.fault = YANG_FAULT_RESOURCE;
	return error_no_memory(&write->body.refusal.error);
}
