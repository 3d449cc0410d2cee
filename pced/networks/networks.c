/* The mount: takes an edit of the topology through the datastore's stages. */
#include "pced/networks/networks.h"

#include "base/log.h"
#include "pced/daemon.h"
#include "pced/networks/revision.h"
#include "pced/store/store.h"

struct networks {
	struct datastore_mount mount;
	struct daemon *daemon;
	struct lexicon lexicon;
	uint64_t last_serial;

	/* Of the edit at hand. */
	struct revision revision;
	struct yang_builder preview;
	struct feed_result result;
};

static struct networks *
networks_of(const struct datastore_mount *mount)
{
	return CONTAINER_OF(mount, struct networks, mount);
}

const struct atlas *
networks_atlas(const struct daemon *daemon)
{
	return daemon->feed.in_force ? daemon->feed.atlas : NULL;
}

const struct feed_result *
networks_candidate(const struct daemon *daemon)
{
	const struct networks *networks = daemon->networks;

	return networks && networks->result.snapshot ? &networks->result : NULL;
}

static bool
acquire(struct datastore_mount *mount)
{
	return feed_hold(&networks_of(mount)->daemon->feed);
}

static bool
open_revision(struct networks *networks, struct edit *edit)
{
	struct revision *revision = &networks->revision;
	const struct atlas *before = networks->daemon->feed.atlas;

	if (revision->before)
		return revision->after != NULL;
	*revision = (struct revision){
		.edit = edit,
		.context = edit_context(edit),
		.before = atlas_share(before),
		.after = atlas_new(before->lexicon, &before->files, &before->edits),
		.packer.lexicon = before->lexicon,
		.last_serial = &networks->last_serial,
	};
	if (revision->after)
		revision->after->files_revision = before->files_revision;
	return revision->after || yang_no_memory(revision->context.report);
}

static bool
perform(struct datastore_mount *mount, struct edit *edit, const struct edit_step *step)
{
	struct networks *networks = networks_of(mount);

	return open_revision(networks, edit) && revision_perform(&networks->revision, step);
}

bool
networks_revert(struct networks *networks, struct edit *edit, struct networks_part part)
{
	return open_revision(networks, edit) && revision_revert(&networks->revision, part);
}

static bool
has_line(const struct warnings *warnings, const char *text)
{
	vec_each(line, &warnings->lines)
		if (strcmp(*line, text) == 0)
			return true;
	return false;
}

/* The client hears of the doubts that are new, and so its own doing. */
static bool
survey(struct networks *networks)
{
	const struct feed *feed = &networks->daemon->feed;
	const struct edit_context *context = &networks->revision.context;
	struct feed_result *result = &networks->result;

	result->atlas = atlas_share(networks->revision.after);
	result->snapshot = atlas_survey(
		result->atlas,
		&(struct atlas_survey){ feed->in_force->graph, context->revision, context->scratch,
					context->report, &result->warnings });
	if (!result->snapshot)
		return false;
	vec_each(line, &result->warnings.lines)
		if (!has_line(&feed->warnings, *line))
			yang_remark(context->report, NULL, *line);
	return true;
}

static bool
review(struct datastore_mount *mount, bool *has_changed)
{
	struct networks *networks = networks_of(mount);
	const struct revision *revision = &networks->revision;
	size_t records;

	if (!revision->after)
		return true;
	records = revision->context.records->count;
	if (!revision_record(revision))
		return false;
	*has_changed = revision->context.records->count != records;
	if (!*has_changed)
		return true;
	if (!survey(networks))
		return false;
	if (!feed_prepare(&networks->daemon->feed, &networks->result))
		return yang_no_memory(revision->context.report);
	return !revision->context.wants_changes || revision_preview(revision, &networks->preview);
}

/* The edit is durable, so the atlas follows it even if the graph cannot. */
static bool
switch_over(struct datastore_mount *mount)
{
	struct networks *networks = networks_of(mount);
	struct daemon *daemon = networks->daemon;
	struct feed_result *result = &networks->result;

	if (daemon->is_stopping)
		return true;
	feed_take_atlas(&daemon->feed, result);
	if (!daemon_follow_feed(daemon, result)) {
		log_error("an edit of the topology is stored, but not in force: out of memory");
		feed_load(&daemon->feed);
		return false;
	}
	feed_take_graph(&daemon->feed, result);
	return true;
}

static void
release(struct datastore_mount *mount)
{
	struct networks *networks = networks_of(mount);

	atlas_release(networks->revision.before);
	atlas_release(networks->revision.after);
	packer_free(&networks->revision.packer);
	networks->revision = (struct revision){ 0 };
	arena_free(&networks->preview.arena);
	networks->preview.failed = false;
	feed_result_free(&networks->result);
	if (!networks->daemon->is_stopping)
		feed_release(&networks->daemon->feed);
}

static const struct atlas *
atlas_of(const struct datastore_mount *mount, bool is_candidate)
{
	const struct networks *networks = networks_of(mount);

	return is_candidate && networks->revision.after ? networks->revision.after
							: networks->daemon->feed.atlas;
}

static bool
is_above_elements(const struct atlas *atlas, const struct target *target)
{
	enum ted_entry_kind kind = kind_around(atlas->lexicon, target);

	return kind == TED_ENTRY_KINDS || !target_step(target, atlas->lexicon->lists[kind])->keys;
}

static bool
has(const struct datastore_mount *mount, bool is_candidate, const struct target *target)
{
	const struct atlas *atlas = atlas_of(mount, is_candidate);
	struct yang_builder builder = { .context = atlas->lexicon->context };
	struct atlas_item item;
	bool is_there;

	if (is_above_elements(atlas, target))
		return atlas_has_any(atlas, target);
	item = item_around(atlas, target);
	is_there = item_basis(&item) &&
		   (target_find(target, item_tree(&item, &builder)) || builder.failed);
	arena_free(&builder.arena);
	return is_there;
}

/* A network's own changes with those of its nodes and links. */
static uint64_t
revision_of(const struct datastore_mount *mount, bool is_candidate, const struct target *target,
	    uint64_t latest)
{
	const struct atlas *atlas = atlas_of(mount, is_candidate);
	struct atlas_item item;

	if (is_above_elements(atlas, target) ||
	    kind_around(atlas->lexicon, target) == TED_ENTRY_NETWORK)
		return MAX(latest, atlas->files_revision);
	item = item_around(atlas, target);
	if (item.edit && item.edit == item_basis(&item))
		return item.edit->revision;
	return MAX(item.edit ? item.edit->revision : 0, atlas->files_revision);
}

bool
networks_open(struct daemon *daemon, struct error *error)
{
	struct networks *networks = daemon->networks = calloc(1, sizeof(*networks));

	if (!networks)
		return error_no_memory(error);
	networks->daemon = daemon;
	networks->preview.context = daemon->schema;
	if (!lexicon_init(&networks->lexicon, daemon->schema, error))
		return false;
	daemon->feed.atlas = atlas_new(&networks->lexicon, NULL, NULL);
	if (!daemon->feed.atlas)
		return error_no_memory(error);
	networks->mount = (struct datastore_mount){
		networks->lexicon.networks,
		acquire,
		perform,
		review,
		switch_over,
		release,
		has,
		revision_of,
	};
	datastore_mount(daemon->datastore, &networks->mount);
	return !daemon->store ||
	       edits_load(daemon->feed.atlas, daemon->store, &networks->last_serial, error);
}

void
networks_close(struct networks *networks)
{
	if (networks)
		lexicon_free(&networks->lexicon);
	free(networks);
}
