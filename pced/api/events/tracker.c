#include "pced/api/events/tracker.h"

#include <string.h>

#include "base/clock.h"
#include "pced/api/events/record.h"
#include "pced/api/events/subscription.h"

/* A subject is scanned unasked after this, and a hundred times as long as its last scan took. */
#define SWEEP_MS 60000
#define SWEEP_FACTOR 100

/* After so many steps of a scan, what is in line has its turn. */
#define SCAN_STEPS 256

/* Once a batch is to be sent, what was held back is in it. */
static void
put_in_line(struct tracker *tracker, struct record *record)
{
	if (list_is_linked(&record->in_line) && !(record->is_held_back && tracker->is_holding_back))
		return;
	record->is_held_back = false;
	list_remove(&record->in_line);
	list_append(&tracker->due, &record->in_line);
}

void
tracker_init(struct subscription *subscription, bool is_learning)
{
	struct tracker *tracker = &subscription->tracker;

	list_init(&tracker->due);
	list_init(&tracker->batch);
	list_init(&tracker->held_back);
	list_init(&tracker->unseen);
	tracker->is_learning = is_learning;
	vec_each(subject, &subscription->subjects) {
		list_init(&subject->records);
		subject->sweeps_at = clock_ms() + SWEEP_MS;
	}
	subscription->is_tracking = true;
}

static void
cancel_scan(struct tracker *tracker)
{
	struct subject *subject = tracker->scan.subject;

	if (!subject)
		return;
	subject->needs_scan = true;
	list_move_all(&subject->records, &tracker->unseen);
	walk_end(&tracker->scan);
}

void
tracker_forget(struct subscription *subscription)
{
	cancel_scan(&subscription->tracker);
	vec_each(subject, &subscription->subjects) {
		list_each(entry, &subject->records)
			record_drop(subscription, CONTAINER_OF(entry, struct record, entry));
		subject->needs_scan = false;
	}
}

void
tracker_free(struct subscription *subscription)
{
	if (!subscription->is_tracking)
		return;
	tracker_forget(subscription);
	vec_each(subject, &subscription->subjects)
		table_free(&subject->records_by_keys);
	wr_free(&subscription->tracker.keys);
}

static bool
is_at_or_below(const char *path, const char *top)
{
	size_t length = strlen(top);

	return strncmp(path, top, length) == 0 && (!path[length] || path[length] == '/');
}

void
tracker_mark(struct subscription *subscription, const char *path, const char *const *keys)
{
	struct tracker *tracker = &subscription->tracker;

	vec_each(subject, &subscription->subjects) {
		struct record *record = NULL;

		if (!subject->is_selected || !is_at_or_below(subject->path, path))
			continue;
		if (subject->schema->nodetype != LYS_LIST)
			record = record_find_or_add(subscription, subject, NULL, NULL);
		else if (keys && strcmp(subject->path, path) == 0)
			record = record_find_or_add(subscription, subject, keys, NULL);
		if (record)
			put_in_line(tracker, record);
		else
			subject->needs_scan = true;
		subscription_wake(subscription);
	}
}

/* Notes that the entry is there, which also keeps its record from being unseen. */
static struct record *
meet(struct subscription *subscription, struct subject *subject, const struct yang_data *view)
{
	struct record *record = record_find_or_add(subscription, subject, NULL, view);
	struct yang_builder *builder = subscription_builder(subscription);

	if (!record) {
		builder->failed = !error_set(&builder->error, "there is no room for its entries");
		return NULL;
	}
	list_remove(&record->entry);
	list_append(&subject->records, &record->entry);
	return record;
}

void
tracker_learn(struct subscription *subscription, struct subject *subject,
	      const struct yang_data *view)
{
	struct record *record = meet(subscription, subject, view);

	if (record) {
		record->is_known = true;
		record->digest = record_digest(subject, view);
	}
}

static void
announce(struct subscription *subscription, const struct herald *herald, enum change_type type,
	 const struct yang_data *view)
{
	static const char *const names[CHANGE_TYPES] = { [CHANGE_CREATE] = "created",
							 [CHANGE_DELETE] = "deleted",
							 [CHANGE_REPLACE] = "modified" };
	struct yang_builder *builder = subscription_builder(subscription);
	const struct yang_data *notification = herald_announce(herald, view, names[type], builder);

	if (!builder->failed)
		subscription_offer(subscription, notification);
}

/* An edit of an outer entry lacks its inner lists, and so empties them for the receiver. */
static void
send_inner_again(struct subscription *subscription, const struct record *outer)
{
	vec_each(subject, &subscription->subjects) {
		if (subject->outer != outer->subject)
			continue;
		if (subscription->tracker.scan.subject == subject)
			cancel_scan(&subscription->tracker);
		list_each(entry, &subject->records) {
			struct record *record = CONTAINER_OF(entry, struct record, entry);

			if (!record->is_known || strcmp(record->keys, outer->keys) != 0)
				continue;
			record->was_absent = record->has_churned = true;
			list_remove(&record->in_line);
			list_append(&subscription->tracker.batch, &record->in_line);
		}
	}
}

static void
tell(struct subscription *subscription, const struct record *record, const struct yang_data *view)
{
	struct yang_builder *builder = subscription_builder(subscription);
	bool is_new = !record->is_known || record->was_absent;
	enum change_type type = !view ? CHANGE_DELETE : is_new ? CHANGE_CREATE : CHANGE_REPLACE;

	if (!view)
		view = record_sketch(record, builder);
	if (builder->failed || subscription->terms.excludes[type])
		return;
	if (record->subject->herald) {
		announce(subscription, record->subject->herald, type, view);
		return;
	}
	patch_add_edit(subscription, type, view);
	if (type != CHANGE_DELETE)
		send_inner_again(subscription, record);
}

/* One that is held back is looked at on each change all the same, to see if it goes and returns. */
static void
examine(struct subscription *subscription, struct record *record)
{
	struct tracker *tracker = &subscription->tracker;
	const struct yang_data *view = record_view(subscription, record);
	uint64_t digest = view ? record_digest(record->subject, view) : 0;

	record->has_churned |= record->is_known != (view != NULL) || record->digest != digest;
	record->was_absent |= !view;
	record->is_held_back = record->has_churned && tracker->is_holding_back;
	if (record->is_held_back) {
		list_append(&tracker->held_back, &record->in_line);
		return;
	}
	if (record->has_churned)
		tell(subscription, record, view);
	record->digest = digest;
	record->is_known = true;
	record->has_churned = record->was_absent = false;
	if (!view)
		record_drop(subscription, record);
}

static void
compare(struct subscription *subscription, struct subject *subject, const struct yang_data *view)
{
	struct record *record = meet(subscription, subject, view);

	if (record && (!record->is_known || record->digest != record_digest(subject, view)))
		put_in_line(&subscription->tracker, record);
}

/* Scans take half of the time at most, however often they are asked for. */
static void
end_scan(struct tracker *tracker, uint64_t now)
{
	struct subject *subject = tracker->scan.subject;
	uint64_t took = now - tracker->scan_began;

	subject->rests_until = tracker->is_learning ? 0 : now + MIN(took, SWEEP_MS);
	subject->sweeps_at = now + SWEEP_MS + SWEEP_FACTOR * took;
	walk_end(&tracker->scan);
}

static void
continue_scan(struct subscription *subscription, uint64_t now)
{
	struct tracker *tracker = &subscription->tracker;
	struct subject *subject = tracker->scan.subject;
	const struct yang_data *view;
	struct list *unseen;

	if (!tracker->scan.is_over) {
		view = walk_next(&tracker->scan, subscription);
		if (view)
			(tracker->is_learning ? tracker_learn : compare)(subscription, subject,
									 view);
	} else if ((unseen = list_pop(&tracker->unseen))) {
		list_append(&subject->records, unseen);
		put_in_line(tracker, CONTAINER_OF(unseen, struct record, entry));
	} else {
		end_scan(tracker, now);
	}
}

static uint64_t
scan_time(const struct subject *subject)
{
	if (subject->needs_scan)
		return subject->rests_until;
	return subject->is_selected ? subject->sweeps_at : NEVER;
}

/* Each is learnt once, in order.  If it is to be scanned again by then, that is for a change. */
static struct subject *
next_to_scan(struct subscription *subscription)
{
	struct tracker *tracker = &subscription->tracker;
	struct subject *next = NULL;

	if (tracker->is_learning && tracker->learnt < subscription->subjects.count)
		return &subscription->subjects.items[tracker->learnt++];
	tracker->is_learning = false;
	vec_each(subject, &subscription->subjects)
		if (!next || scan_time(subject) < scan_time(next))
			next = subject;
	return next;
}

/* Returns from when on there is more of it. */
static uint64_t
scan(struct subscription *subscription, uint64_t now)
{
	struct tracker *tracker = &subscription->tracker;
	struct subject *subject;

	if (tracker->scan.subject) {
		continue_scan(subscription, now);
		return now;
	}
	subject = next_to_scan(subscription);
	if (!subject || (!tracker->is_learning && scan_time(subject) > now))
		return subject ? scan_time(subject) : NEVER;
	subject->needs_scan = false;
	tracker->scan_began = now;
	list_move_all(&tracker->unseen, &subject->records);
	walk_begin(&tracker->scan, subscription, subject, NULL);
	return now;
}

static void
end_batch(struct subscription *subscription)
{
	uint64_t dampening = subscription->terms.dampening_ms;

	if (patch_end(subscription) && dampening)
		subscription->tracker.damped_until = clock_ms() + dampening;
}

uint64_t
tracker_step(struct subscription *subscription, uint64_t now)
{
	struct tracker *tracker = &subscription->tracker;
	struct list *entry = list_pop(&tracker->batch);
	uint64_t next;

	if (entry) {
		examine(subscription, CONTAINER_OF(entry, struct record, in_line));
		return now;
	}
	end_batch(subscription);
	next = scan(subscription, now);
	if (tracker->is_learning || (next <= now && ++tracker->scan_steps % SCAN_STEPS))
		return now;
	tracker->is_holding_back = now < tracker->damped_until;
	if (!tracker->is_holding_back)
		list_move_all(&tracker->batch, &tracker->held_back);
	list_move_all(&tracker->batch, &tracker->due);
	if (!list_is_empty(&tracker->batch))
		return now;
	return list_is_empty(&tracker->held_back) ? next : MIN(next, tracker->damped_until);
}

void
tracker_interrupt(struct subscription *subscription)
{
	struct tracker *tracker = &subscription->tracker;

	if (!subscription->is_tracking)
		return;
	end_batch(subscription);
	list_move_all(&tracker->due, &tracker->batch);
	cancel_scan(tracker);
	if (tracker->is_learning) {
		tracker_forget(subscription);
		tracker->learnt = 0;
	}
}
