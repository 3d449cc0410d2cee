/* The end of an edit's building: what it really changes, and whether the result is valid. */
#include "pced/datastore/internal.h"
#include "yang/rules/rules.h"
#include "yang/schema.h"

static bool
holds_value(const struct yang_data *data, const struct lysc_node *leaf, const char *value)
{
	if (data->schema == leaf)
		return strcmp(data->text, value) == 0;
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (yang_schema_is_within(leaf, child->schema) && holds_value(child, leaf, value))
			return true;
	return false;
}

static bool
candidate_has(const void *argument, const struct lysc_node *leaf, const char *value)
{
	const struct datastore_view *view = argument;
	const struct shelf *shelf = shelf_around(view->datastore, leaf);
	const struct entry *entry;

	if (!shelf)
		return false;
	if (lysc_is_key(leaf) && leaf == lysc_node_child(shelf->schema) && !lysc_is_key(leaf->next))
		return view_find_keys(view, shelf, &value) != NULL;
	for (uint64_t cursor = 0; (entry = view_next(view, shelf, &cursor));)
		if (holds_value(entry->nodes, leaf, value))
			return true;
	return false;
}

static bool
validate(struct edit *edit, const struct entry *entry)
{
	const struct yang_outside outside = { candidate_has, &edit->candidate };

	return yang_check_structure(entry->nodes, &edit->report) &&
	       yang_check_conditions(entry->nodes, &outside, &edit->report);
}

/* The encoding is canonical. */
static bool
is_encoded_as(const struct entry *entry, const struct writer *encoded)
{
	struct writer own = { 0 };
	bool is_equal;

	record_encode(&own, entry);
	is_equal = !own.failed && own.length == encoded->length &&
		   memcmp(own.bytes, encoded->bytes, own.length) == 0;
	wr_free(&own);
	return is_equal;
}

static bool
review_draft(struct edit *edit, const struct shelf *shelf, struct draft *draft,
	     struct writer *encoded)
{
	const struct datastore_change change = { shelf->owner,
						 draft->before ? draft->before->nodes : NULL,
						 draft->after ? draft->after->nodes : NULL };

	wr_rewind(encoded, 0);
	if (draft->after)
		record_encode(encoded, draft->after);
	if (encoded->failed)
		return yang_no_memory(&edit->report);
	if (draft->before && draft->after &&
	    (draft->before->is_from_file || !draft->after->is_from_file) &&
	    is_encoded_as(draft->before, encoded)) {
		free(draft->after);
		draft->after = draft->before;
		return true;
	}
	if (edit->spares_file && draft->before && draft->before->is_from_file)
		return yang_refuse(
			&edit->report, YANG_FAULT_IN_USE, change.before,
			"it is set by the configuration file; change it there, and send SIGHUP");
	records_add(edit, shelf, draft, encoded);
	return !edit->report.failed && (!draft->after || validate(edit, draft->after)) &&
	       (vec_push(&edit->changes, change) || yang_no_memory(&edit->report));
}

static bool
may_have_lost_a_target(const struct edit *edit, const struct shelf *shelf)
{
	vec_each(other, &shelf->references)
		vec_each(draft, &view_overlay(&edit->candidate, *other)->drafts)
			if ((*draft)->before && (*draft)->before != (*draft)->after)
				return true;
	return false;
}

static bool
review_shelf(struct edit *edit, const struct shelf *shelf, struct writer *encoded)
{
	const struct entry *entry;

	vec_each(draft, &view_overlay(&edit->candidate, shelf)->drafts)
		if ((*draft)->before != (*draft)->after &&
		    !review_draft(edit, shelf, *draft, encoded))
			return false;
	if (!may_have_lost_a_target(edit, shelf))
		return true;
	for (uint64_t cursor = 0; (entry = view_next(&edit->candidate, shelf, &cursor));)
		if (!validate(edit, entry))
			return false;
	return true;
}

bool
edit_review(struct edit *edit)
{
	struct writer encoded = { 0 };

	vec_each(shelf, &edit->candidate.datastore->shelves)
		if (!review_shelf(edit, shelf, &encoded))
			break;
	if (edit->mount && !edit->report.failed)
		edit->mount->review(edit->mount, &edit->changes_mount);
	records_add_revision(edit);
	wr_free(&encoded);
	return !edit->report.failed;
}
