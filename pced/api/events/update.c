/*
 * A push-update (RFC 8641 section 3.7).  All but the lists is written first, as a frame with gaps;
 * then the entries are put into those, one in a step.
 */
#include "pced/api/events/subscription.h"

#define NAME "push-update"

struct update {
	struct writer frame, entry;
	size_t frame_sent;
	struct yang_gap *gap; /* the one that is being filled */
	struct walk walk;
	size_t gap_count;
	struct yang_gap gaps[];
};

static struct subject *
subject_of(struct subscription *subscription, const struct lysc_node *list)
{
	struct subject *subject = subscription->subjects.items;

	while (subject->schema != list)
		subject++;
	return subject;
}

/* Sends the frame up to the next gap, or to its end.  Returns whether there is a gap. */
static bool
advance(struct update *update, struct messages *out)
{
	size_t end = update->frame.length;

	update->gap = NULL;
	for (struct yang_gap *gap = update->gaps; gap < update->gaps + update->gap_count; gap++) {
		if (gap->offset <= end) {
			update->gap = gap;
			end = gap->offset;
		}
	}
	if (update->gap)
		update->gap->offset = SIZE_MAX;
	if (end > update->frame_sent)
		message_put_written(out, update->frame.bytes + update->frame_sent,
				    end - update->frame_sent);
	update->frame_sent = end;
	return update->gap != NULL;
}

static void
learn_all_but_lists(struct subscription *subscription)
{
	tracker_forget(subscription);
	vec_each(subject, &subscription->subjects) {
		const struct yang_data *view =
			subject->is_selected && subject->schema->nodetype != LYS_LIST
				? subject_view(subscription, subject, NULL)
				: NULL;

		if (view)
			tracker_learn(subscription, subject, view);
	}
}

static void
write_frame(struct subscription *subscription, struct update *update)
{
	struct yang_builder *builder = subscription_builder(subscription);
	struct yang_data *document = subjects_view_all_but_lists(subscription);
	struct yang_writing writing = subscription->out.writing;

	vec_each(subject, &subscription->subjects) {
		if (!subject->is_selected || subject->schema->nodetype != LYS_LIST ||
		    source_is_empty(&subject->source, subscription->events->daemon, NULL))
			continue;
		yang_add_schema(builder, document, lysc_data_parent(subject->schema));
		update->gaps[update->gap_count++].list = subject->schema;
	}
	writing.gaps = update->gaps;
	writing.gap_count = update->gap_count;
	if (!builder->failed)
		yang_write_part(&writing, builder->context, document, NULL, &update->frame);
	if (update->frame.failed)
		yang_run_out(builder);
}

void
update_begin(struct subscription *subscription)
{
	struct yang_builder *builder = subscription_builder(subscription);
	struct update *update =
		calloc(1, sizeof(*update) + subscription->subjects.count * sizeof(*update->gaps));

	if (!update) {
		yang_run_out(builder);
		return;
	}
	if (subscription->is_tracking)
		learn_all_but_lists(subscription);
	write_frame(subscription, update);
	subscription->update = update;
	if (builder->failed) {
		update_free(subscription);
		return;
	}
	subscription->patch_id = 0;
	subscription->lacks_entries = false;
	message_begin_push(&subscription->out, NAME, subscription->id);
	message_put_either(&subscription->out, "\"datastore-contents\": ", "<datastore-contents>");
}

static void
end(struct subscription *subscription, bool is_incomplete)
{
	message_put_either(&subscription->out, "", "</datastore-contents>");
	message_end_push(&subscription->out, NAME, is_incomplete);
	update_free(subscription);
}

static void
write_next_entry(struct subscription *subscription, struct update *update)
{
	const struct yang_data *view = walk_next(&update->walk, subscription);
	struct messages *out = &subscription->out;

	if (!view)
		return;
	wr_rewind(&update->entry, 0);
	yang_write_into_gap(&out->writing, view, update->gap, &update->entry);
	out->text.failed |= update->entry.failed;
	message_put_written(out, update->entry.bytes, update->entry.length);
	if (subscription->is_tracking)
		tracker_learn(subscription, update->walk.subject, view);
}

void
update_step(struct subscription *subscription)
{
	struct update *update = subscription->update;

	if (update->gap && !update->walk.is_over) {
		write_next_entry(subscription, update);
		return;
	}
	walk_end(&update->walk);
	if (advance(update, &subscription->out))
		walk_begin(&update->walk, subscription,
			   subject_of(subscription, update->gap->list));
	else
		end(subscription, subscription->lacks_entries);
}

bool
update_cut_short(struct subscription *subscription)
{
	if (!subscription->update)
		return false;
	while (advance(subscription->update, &subscription->out))
		;
	end(subscription, true);
	return true;
}

void
update_free(struct subscription *subscription)
{
	struct update *update = subscription->update;

	if (!update)
		return;
	walk_end(&update->walk);
	wr_free(&update->frame);
	wr_free(&update->entry);
	free(update);
	subscription->update = NULL;
}
