/* Takes each edit through its stages. */
#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/datastore/internal.h"

#define SLICE_MS 2

uint64_t
revision_after(uint64_t last)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return MAX(last + 1, (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000);
}

static void
free_overlay(struct overlay *overlay, bool has_switched)
{
	vec_each(draft, &overlay->drafts)
		if ((*draft)->before != (*draft)->after)
			free(has_switched ? (*draft)->before : (*draft)->after);
	vec_free(&overlay->drafts);
	table_free(&overlay->by_key);
}

static void
finish(struct datastore *datastore)
{
	struct edit *edit = &datastore->edit;

	edit->request->finish(edit->request, &edit->report, edit->changes.items,
			      edit->changes.count);
	for (size_t i = 0; edit->candidate.overlays && i < datastore->shelves.count; i++)
		free_overlay(&edit->candidate.overlays[i], edit->has_switched);
	if (edit->mount)
		edit->mount->release(edit->mount);
	vec_free(&edit->changes);
	store_edit_free(&edit->records);
	yang_report_free(&edit->report);
	arena_free(&edit->scratch.arena);
	arena_free(&edit->arena);
	datastore->stage = STAGE_IDLE;
	timer_set(datastore->turn, 0);
}

static void
give_up(struct datastore *datastore, const char *why)
{
	yang_refuse(&datastore->edit.report, YANG_FAULT_RESOURCE, NULL, "nothing is changed: %s",
		    why);
	finish(datastore);
}

static void *
build(void *argument)
{
	struct datastore *datastore = argument;
	struct edit *edit = &datastore->edit;

	if (edit->request->build(edit->request, edit, &edit->report))
		edit_review(edit);
	ly_err_clean(datastore->daemon->schema, NULL);
	doorbell_ring(&datastore->built);
	return NULL;
}

static void
take_request(struct datastore *datastore)
{
	datastore->edit = (struct edit){
		.request = CONTAINER_OF(list_pop(&datastore->requests), struct edit_request, entry),
		.candidate.datastore = datastore,
		.scratch.context = datastore->daemon->schema,
		.revision = revision_after(datastore->revision),
		.last_serial = datastore->last_serial,
	};
}

static void
begin(struct datastore *datastore)
{
	struct edit *edit = &datastore->edit;
	struct datastore_mount *mount =
		CONTAINER_OF(datastore->requests.next, struct edit_request, entry)->reaches_mount
			? datastore->mount
			: NULL;

	if (mount && !mount->acquire(mount))
		return;
	take_request(datastore);
	edit->mount = mount;
	edit->spares_file = datastore->daemon->options->config_file && !edit->request->is_from_file;
	edit->candidate.overlays =
		arena_alloc(&edit->arena, datastore->shelves.count, sizeof(struct overlay));
	datastore->stage = STAGE_BUILDING;
	if (!edit->candidate.overlays || thread_start(&datastore->thread, build, datastore) != 0)
		give_up(datastore, "out of memory");
}

static void
switch_over(struct datastore *datastore)
{
	struct edit *edit = &datastore->edit;

	vec_each(shelf, &datastore->shelves)
		vec_each(draft, &view_overlay(&edit->candidate, shelf)->drafts)
			if ((*draft)->before != (*draft)->after)
				shelf_replace(shelf, (*draft)->before, (*draft)->after);
	datastore->revision = edit->revision;
	datastore->last_serial = edit->last_serial;
	edit->has_switched = true;
	edit->has_left_mount_behind = edit->changes_mount && !edit->mount->switch_over(edit->mount);
	edit->progress = 0;
	datastore->stage = STAGE_APPLYING;
	timer_set(datastore->turn, 0);
}

static void
on_stored(const struct error *refusal, void *argument)
{
	if (refusal)
		give_up(argument, refusal->text);
	else
		switch_over(argument);
}

/* What is durable must not then fail for want of memory. */
static bool
reserve(struct datastore *datastore)
{
	vec_each(shelf, &datastore->shelves)
		if (!shelf_reserve(shelf,
				   view_overlay(&datastore->edit.candidate, shelf)->drafts.count))
			return false;
	return true;
}

static void
store(struct datastore *datastore)
{
	struct store *store = datastore->daemon->store;
	struct error error;

	datastore->stage = STAGE_STORING;
	if (!reserve(datastore))
		give_up(datastore, "out of memory");
	else if (!store)
		switch_over(datastore);
	else if (!store_commit(store, &datastore->edit.records, on_stored, datastore, &error))
		give_up(datastore, error.text);
}

static void
vet(struct datastore *datastore, const struct datastore_change *change)
{
	struct edit *edit = &datastore->edit;

	if (change->owner->vet &&
	    !change->owner->vet(datastore->daemon, &edit->candidate, change, &edit->report))
		yang_fail(&edit->report, change->after ? change->after : change->before,
			  "it is refused");
}

static void
apply(struct datastore *datastore, const struct datastore_change *change)
{
	if (change->owner->apply)
		change->owner->apply(datastore->daemon, change);
}

/* Returns whether it has come to the end; if not, it has asked for another turn. */
static bool
work_through_changes(struct datastore *datastore,
		     void (*work)(struct datastore *, const struct datastore_change *))
{
	struct edit *edit = &datastore->edit;
	uint64_t deadline = clock_ms() + SLICE_MS;

	while (!edit->report.failed && edit->progress < edit->changes.count) {
		if (clock_ms() > deadline) {
			timer_set(datastore->turn, 0);
			return false;
		}
		work(datastore, &edit->changes.items[edit->progress++]);
	}
	return true;
}

static void
end_vetting(struct datastore *datastore)
{
	const struct edit *edit = &datastore->edit;
	struct edit_request *request = edit->request;

	if (edit->report.failed || (!edit->changes.count && !edit->changes_mount) ||
	    (request->is_dry_run && !request->examine)) {
		finish(datastore);
	} else if (request->is_dry_run) {
		datastore->stage = STAGE_EXAMINING;
		request->examine(request, &edit->candidate, edit->changes.items,
				 edit->changes.count);
	} else {
		store(datastore);
	}
}

void
datastore_resume(struct datastore *datastore)
{
	datastore->stage = STAGE_EXAMINED;
	timer_set(datastore->turn, 0);
}

static void
end_applying(struct datastore *datastore)
{
	const struct datastore_owner *last = NULL;

	vec_each(change, &datastore->edit.changes) {
		if (change->owner != last && change->owner->settle)
			change->owner->settle(datastore->daemon);
		last = change->owner;
	}
	list_each(entry, &datastore->observers) {
		struct datastore_observer *observer =
			CONTAINER_OF(entry, struct datastore_observer, entry);

		observer->committed(observer, datastore->edit.changes.items,
				    datastore->edit.changes.count - datastore->edit.shown_count);
	}
	if (datastore->edit.has_left_mount_behind)
		yang_refuse(
			&datastore->edit.report, YANG_FAULT_RESOURCE, NULL,
			"the edit is stored, but its topology is not yet in force: out of memory");
	finish(datastore);
}

static void
on_turn(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct datastore *datastore = argument;

	if (datastore->stage == STAGE_IDLE && !list_is_empty(&datastore->requests))
		begin(datastore);
	else if (datastore->stage == STAGE_VETTING && work_through_changes(datastore, vet))
		end_vetting(datastore);
	else if (datastore->stage == STAGE_EXAMINED)
		finish(datastore);
	else if (datastore->stage == STAGE_APPLYING && work_through_changes(datastore, apply))
		end_applying(datastore);
}

static void
on_built(void *argument)
{
	struct datastore *datastore = argument;

	pthread_join(datastore->thread, NULL);
	datastore->stage = STAGE_VETTING;
	timer_set(datastore->turn, 0);
}

void
datastore_submit(struct datastore *datastore, struct edit_request *request)
{
	list_append(&datastore->requests, &request->entry);
	timer_set(datastore->turn, 0);
}

void
datastore_mount(struct datastore *datastore, struct datastore_mount *mount)
{
	datastore->mount = mount;
}

void
datastore_retry(struct datastore *datastore)
{
	timer_set(datastore->turn, 0);
}

void
datastore_observe(struct datastore *datastore, struct datastore_observer *observer)
{
	list_append(&datastore->observers, &observer->entry);
}

bool
commits_init(struct datastore *datastore, struct error *error)
{
	struct event_base *loop = datastore->daemon->loop;

	list_init(&datastore->requests);
	list_init(&datastore->observers);
	datastore->turn = evtimer_new(loop, on_turn, datastore);
	return (datastore->turn || error_no_memory(error)) &&
	       doorbell_init(&datastore->built, loop, on_built, datastore, error);
}

void
datastore_stop(struct datastore *datastore)
{
	if (!datastore)
		return;
	if (datastore->stage == STAGE_BUILDING)
		pthread_join(datastore->thread, NULL);
	while (datastore->stage == STAGE_APPLYING)
		on_turn(-1, 0, datastore);
	if (datastore->stage != STAGE_IDLE)
		give_up(datastore, "pced is stopping");
	while (!list_is_empty(&datastore->requests)) {
		take_request(datastore);
		give_up(datastore, "pced is stopping");
	}
}
