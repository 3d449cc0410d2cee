/* The reply to a dry run, and to an edit that is to be reported. */
#include <string.h>

#include "pced/api/write/write.h"
#include "pced/forecast/forecast.h"
#include "yang/schema.h"

/* They bound the time on the loop; the counts are whole regardless. */
#define MOST_CHANGES 1000
#define MOST_DIFFERENCES 100

struct preview {
	struct yang_builder *builder;
	struct yang_data *change;
	size_t room; /* for its differences */
};

static void
put_target(struct yang_builder *b, struct yang_data *object, const struct yang_data *data)
{
	struct writer path = { 0 };

	target_write(&path, data);
	yang_put(b, object, "target", wr_text(&path));
	if (path.failed)
		yang_run_out(b);
	wr_free(&path);
}

static const struct yang_data *
twin_in(const struct yang_data *object, const struct yang_data *data)
{
	const struct yang_data *twin = object ? object->first_child : NULL;

	while (twin && !yang_is_same_instance(twin, data))
		twin = twin->next;
	return twin;
}

/* One of the two may be NULL. */
static void
compare(struct preview *preview, const struct yang_data *before, const struct yang_data *after)
{
	const struct yang_data *either = after ? after : before, *child;
	struct yang_builder *b = preview->builder;

	if (either->text && !(before && after && strcmp(before->text, after->text) == 0)) {
		struct yang_data *difference = yang_add(b, preview->change, "difference");

		put_target(b, difference, either);
		yang_put(b, difference, "before", before ? before->text : NULL);
		yang_put(b, difference, "after", after ? after->text : NULL);
		preview->room--;
	}
	for (child = after ? after->first_child : NULL; child && preview->room; child = child->next)
		compare(preview, twin_in(before, child), child);
	for (child = before ? before->first_child : NULL; child && preview->room;
	     child = child->next)
		if (!twin_in(after, child))
			compare(preview, child, NULL);
}

static void
describe(struct yang_builder *b, struct yang_data *entry, const struct datastore_change *change)
{
	put_target(b, entry, change->after ? change->after : change->before);
	yang_put(b, entry, "operation",
		 !change->before ? "create"
		 : change->after ? "update"
				 : "delete");
	if (change->before && change->after)
		compare(&(struct preview){ b, entry, MOST_DIFFERENCES }, change->before,
			change->after);
}

void
preview_reply(const struct write *write, const struct datastore_change *changes, size_t count)
{
	struct exchange *exchange = write->exchange;
	const char *name = write->request.is_dry_run ? "dry-run" : "report";
	struct yang_builder *b = &exchange->builder;
	struct yang_data *top =
		yang_new(b, yang_schema_template(b->context, "pced-restconf", name));
	size_t created = 0, deleted = 0;

	for (size_t i = 0; i < count; i++) {
		created += !changes[i].before;
		deleted += !changes[i].after;
		if (i < MOST_CHANGES)
			describe(b, yang_add(b, top, "change"), &changes[i]);
	}
	yang_put_number(b, top, "created", created);
	yang_put_number(b, top, "updated", count - created - deleted);
	yang_put_number(b, top, "deleted", deleted);
	if (write->forecast)
		forecast_describe(write->forecast, b, top);
	exchange_reply_tree(exchange, STATUS_OK, top);
}
