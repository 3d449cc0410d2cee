/*
 * A push-update (RFC 8641 section 3.7).  All but the lists is written first, as a frame with gaps;
 * then the entries are put into those, one in a step.  An entry with inner lists is a frame again.
 */
#include "pced/api/events/subscription.h"

#define NAME "push-update"

struct frame {
	struct writer text;
	size_t sent;
	struct yang_gap *gaps, *gap; /* the second is being filled */
	size_t gap_count;
	struct walk walk;
};

struct update {
	struct frame whole, entry;
	char *entry_key;
	struct yang_gap gaps[]; /* for both */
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
advance(struct frame *frame, struct messages *out)
{
	size_t end = frame->text.length;

	frame->gap = NULL;
	for (struct yang_gap *gap = frame->gaps; gap < frame->gaps + frame->gap_count; gap++) {
		if (gap->offset <= end) {
			frame->gap = gap;
			end = gap->offset;
		}
	}
	if (frame->gap)
		frame->gap->offset = SIZE_MAX;
	if (end > frame->sent)
		message_put_written(out, frame->text.bytes + frame->sent, end - frame->sent);
	frame->sent = end;
	return frame->gap != NULL;
}

/* Begins a frame for an entry of `outer`, or for the whole, and returns how to write it. */
static struct yang_writing
plan_gaps(struct subscription *subscription, struct frame *frame, const struct subject *outer)
{
	struct yang_writing writing = subscription->out.writing;

	wr_rewind(&frame->text, 0);
	frame->sent = frame->gap_count = 0;
	vec_each(subject, &subscription->subjects)
		if (subject->outer == outer && subject->is_selected &&
		    subject->schema->nodetype == LYS_LIST &&
		    (outer ||
		     !source_is_empty(&subject->source, subscription->events->daemon, NULL)))
			frame->gaps[frame->gap_count++] =
				(struct yang_gap){ .list = subject->schema };
	writing.gaps = frame->gaps;
	writing.gap_count = frame->gap_count;
	return writing;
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
write_whole(struct subscription *subscription, struct frame *frame)
{
	struct yang_builder *builder = subscription_builder(subscription);
	struct yang_data *document = subjects_view_all_but_lists(subscription);
	struct yang_writing writing = plan_gaps(subscription, frame, NULL);

	for (size_t i = 0; i < frame->gap_count; i++)
		yang_add_schema(builder, document, lysc_data_parent(frame->gaps[i].list));
	if (!builder->failed)
		yang_write_part(&writing, builder->context, document, NULL, &frame->text);
	if (frame->text.failed)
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
	update->whole.gaps = update->gaps;
	write_whole(subscription, &update->whole);
	update->entry.gaps = update->gaps + update->whole.gap_count;
	subscription->update = update;
	if (builder->failed) {
		update_free(subscription);
		return;
	}
	subscription->patch_id = 0;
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

/* Returns whether the frame has another gap. */
static bool
go_to_next_gap(struct subscription *subscription, struct frame *frame, const char *outer_key)
{
	walk_end(&frame->walk);
	if (!advance(frame, &subscription->out))
		return false;
	walk_begin(&frame->walk, subscription, subject_of(subscription, frame->gap->list),
		   outer_key);
	return true;
}

static void
write_inner_entry(struct subscription *subscription, struct frame *frame,
		  const struct yang_data *view)
{
	struct messages *out = &subscription->out;
	struct writer text = { 0 };

	yang_write_into_gap(&out->writing, view, frame->gap, &text);
	out->text.failed |= text.failed;
	message_put_written(out, text.bytes, text.length);
	wr_free(&text);
}

static void
write_entry(struct subscription *subscription, struct update *update, const struct yang_data *view)
{
	struct frame *frame = &update->entry;
	struct yang_writing writing = plan_gaps(subscription, frame, update->whole.walk.subject);

	free(update->entry_key);
	update->entry_key = frame->gap_count ? strdup(subject_key_of(view)) : NULL;
	yang_write_into_gap(&writing, view, update->whole.gap, &frame->text);
	if (frame->text.failed || (frame->gap_count && !update->entry_key))
		subscription->out.text.failed = true;
	else
		go_to_next_gap(subscription, frame, update->entry_key);
}

static void
take_next_entry(struct subscription *subscription, struct update *update, struct frame *frame)
{
	const struct yang_data *view = walk_next(&frame->walk, subscription);

	if (!view)
		return;
	if (subscription->is_tracking)
		tracker_learn(subscription, frame->walk.subject, view);
	if (frame == &update->entry)
		write_inner_entry(subscription, frame, view);
	else
		write_entry(subscription, update, view);
}

void
update_step(struct subscription *subscription)
{
	struct update *update = subscription->update;
	struct frame *frame = update->entry.gap ? &update->entry : &update->whole;

	if (frame->gap && !frame->walk.is_over)
		take_next_entry(subscription, update, frame);
	else if (frame == &update->entry)
		go_to_next_gap(subscription, frame, update->entry_key);
	else if (!go_to_next_gap(subscription, frame, NULL))
		end(subscription, false);
}

bool
update_cut_short(struct subscription *subscription)
{
	struct update *update = subscription->update;

	if (!update)
		return false;
	while (update->entry.gap)
		advance(&update->entry, &subscription->out);
	while (advance(&update->whole, &subscription->out))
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
	walk_end(&update->entry.walk);
	walk_end(&update->whole.walk);
	wr_free(&update->entry.text);
	wr_free(&update->whole.text);
	free(update->entry_key);
	free(update);
	subscription->update = NULL;
}
