/*
 * A push-change-update (RFC 8641 section 3.7).  Each edit is of one instance of a subject, and
 * has all that is selected of it.
 */
#include <inttypes.h>

#include "pced/api/events/subscription.h"
#include "pced/datastore/target.h"

#define NAME "push-change-update"

static void
begin(struct subscription *subscription)
{
	struct messages *out = &subscription->out;

	message_begin_push(out, NAME, subscription->id);
	message_put_either(out, "\"datastore-changes\": {\"yang-patch\": {\"patch-id\": \"",
			   "<datastore-changes><yang-patch><patch-id>");
	wr_printf(&out->text, "%" PRIu32, subscription->patch_id++);
	message_put_either(out, "\",\"edit\": [", "</patch-id>");
}

void
patch_add_edit(struct subscription *subscription, enum change_type type,
	       const struct yang_data *data)
{
	struct messages *out = &subscription->out;
	struct writer target = { 0 };

	if (subscription->edit_count++)
		message_put_either(out, ",", "");
	else
		begin(subscription);
	message_put_either(out, "{\"edit-id\": \"", "<edit><edit-id>");
	wr_printf(&out->text, "%" PRIu64, subscription->edit_count);
	message_put_either(out, "\"", "</edit-id>");
	message_put_leaf(out, "operation", change_names[type]);
	target_write(&target, data);
	message_put_leaf(out, "target", wr_text(&target));
	out->text.failed |= target.failed;
	wr_free(&target);
	if (type != CHANGE_DELETE) {
		message_put_either(out, ",\"value\": ", "<value>");
		message_put_data(out, data);
		message_put_either(out, "", "</value>");
	}
	message_put_either(out, "}", "</edit>");
}

bool
patch_end(struct subscription *subscription)
{
	if (!subscription->edit_count)
		return false;
	subscription->edit_count = 0;
	message_put_either(&subscription->out, "]}}", "</yang-patch></datastore-changes>");
	message_end_push(&subscription->out, NAME, false);
	return true;
}
