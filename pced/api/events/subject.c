#include "pced/api/events/subject.h"

#include <string.h>

#include "pced/api/events/subscription.h"
#include "yang/schema.h"

/* Counters and clocks.  RFC 8641 section 3.6 leaves them out of an on-change subscription. */
static const struct {
	const char *parent, *name;
} restless_nodes[] = {
	{ "lsp", "lsp-timers" },
	{ "peer", "stats" },
	{ "session", "stats" },
	{ "session", "age" },
	{ "session", "unsent-bytes" },
	{ "session", "peer-overload-time" },
	{ "receiver", "sent-event-records" },
	{ "receiver", "excluded-event-records" },
};

const char *
restless_node_in(const struct filter *filter)
{
	for (size_t i = 0; i < COUNT_OF(restless_nodes); i++)
		if (filter_mentions(filter, restless_nodes[i].name))
			return restless_nodes[i].name;
	return NULL;
}

static bool
is_restless(const struct yang_data *data)
{
	for (size_t i = 0; data->parent->schema && i < COUNT_OF(restless_nodes); i++)
		if (strcmp(restless_nodes[i].name, data->schema->name) == 0 &&
		    strcmp(restless_nodes[i].parent, data->parent->schema->name) == 0)
			return true;
	return false;
}

static void
remove_restless(struct yang_data *data)
{
	struct yang_data *previous = NULL;

	for (struct yang_data *child = data->first_child; child; child = child->next) {
		if (is_restless(child)) {
			yang_unlink(child, previous);
		} else {
			remove_restless(child);
			previous = child;
		}
	}
}

static bool
holds_a_source(struct data_sources sources, const struct lysc_node *schema)
{
	vec_each(source, &sources)
		if (yang_schema_is_within(source->schema->parent, schema))
			return true;
	return false;
}

/* To replace a container would be to replace the sources within it, so its members stand alone. */
static bool
add_subjects(struct subscription *subscription, struct data_sources sources, struct subject subject)
{
	const struct lysc_node *container = subject.schema;

	if (container->nodetype != LYS_CONTAINER || !holds_a_source(sources, container))
		return vec_push(&subscription->subjects, subject);
	for (subject.schema = NULL;
	     (subject.schema = yang_schema_next_child(container, subject.schema));)
		if (!(subject.schema->nodetype & (LYS_LIST | LYS_LEAFLIST)) &&
		    !add_subjects(subscription, sources, subject))
			return false;
	return true;
}

/* The sources were copied, and the originals do not last. */
static void
link_to_outer(struct subscription *subscription, struct subject *subject)
{
	vec_each(other, &subscription->subjects)
		if (subject->source.outer && other->schema == subject->source.outer->schema)
			subject->outer = other;
	subject->source.outer = subject->outer ? &subject->outer->source : NULL;
}

bool
subjects_list(struct subscription *subscription)
{
	const struct terms *terms = &subscription->terms;
	struct exchange *exchange = subscription->receiver.exchange;
	struct data_sources sources =
		sources_list(exchange, terms->stream || terms->datastore == API_OPERATIONAL);

	vec_each(source, &sources) {
		struct subject subject = { .source = *source, .schema = source->schema };

		subject.path = source->resource ? source->resource->path : source->owner->path;
		subject.herald = terms->stream ? herald_of(terms->stream, subject.path) : NULL;
		if ((subject.herald || !terms->stream) &&
		    !add_subjects(subscription, sources, subject))
			return false;
	}
	vec_each(subject, &subscription->subjects)
		link_to_outer(subscription, subject);
	subjects_select(subscription);
	return !exchange->builder.failed;
}

/* A stream's filter is for its notifications. */
static const struct filter *
selection_of(const struct subscription *subscription)
{
	return subscription->terms.stream ? NULL : subscription->terms.filter;
}

void
subjects_select(struct subscription *subscription)
{
	vec_each(subject, &subscription->subjects)
		subject->is_selected = filter_reaches(selection_of(subscription), subject->schema);
}

/* As in a GET (RFC 8527 section 3.2.1). */
static enum defaults
defaults_of(const struct subscription *subscription)
{
	return subscription->terms.datastore == API_OPERATIONAL ? DEFAULTS_ALL : DEFAULTS_EXPLICIT;
}

static struct yang_data *
new_document(struct subscription *subscription)
{
	struct yang_builder *builder = subscription_builder(subscription);

	arena_reset(&builder->arena);
	return yang_new(builder, NULL);
}

static const struct yang_data *
descendant(const struct yang_data *document, const struct lysc_node *schema)
{
	const struct yang_data *parent =
		schema ? descendant(document, lysc_data_parent(schema)) : NULL;

	if (!schema)
		return document;
	return parent ? yang_child_of_schema(parent, schema) : NULL;
}

static void
narrow(const struct subscription *subscription, struct yang_data *document)
{
	if (!subscription->terms.stream && !subscription->terms.period_ms)
		remove_restless(document);
	filter_select(selection_of(subscription), document);
}

static bool
is_on_the_way(const struct subscription *subscription, const struct subject *subject,
	      const struct yang_data *entry)
{
	vec_each(inner, &subscription->subjects)
		if (inner->outer == subject &&
		    filter_enters(selection_of(subscription), entry, inner->schema))
			return true;
	return false;
}

/* An entry that only leads to what is selected in its inner lists stays, with its key. */
static const struct yang_data *
view_in(struct subscription *subscription, const struct subject *subject,
	struct yang_data *document)
{
	struct yang_data *data =
		subscription_builder(subscription)->failed
			? NULL
			: (struct yang_data *)descendant(document, subject->schema);
	bool is_needed = data && is_on_the_way(subscription, subject, data);

	if (!data)
		return NULL;
	narrow(subscription, document);
	if (descendant(document, subject->schema))
		return data;
	if (!is_needed)
		return NULL;
	data->next = NULL;
	yang_link(data, NULL);
	return data;
}

static void
add_outer_entry(struct subscription *subscription, struct subject *outer, const char *key,
		struct yang_data *document)
{
	outer->source.entry = NULL;
	source_add(&outer->source, subscription->receiver.exchange, DEFAULTS_EXPLICIT, &key,
		   document);
}

const struct yang_data *
subject_view(struct subscription *subscription, struct subject *subject, const char *const *keys)
{
	struct yang_data *document = new_document(subscription);

	if (subject->outer)
		add_outer_entry(subscription, subject->outer, *keys++, document);
	source_add(&subject->source, subscription->receiver.exchange, defaults_of(subscription),
		   keys, document);
	return view_in(subscription, subject, document);
}

struct yang_data *
subjects_view_all_but_lists(struct subscription *subscription)
{
	struct yang_data *document = new_document(subscription);
	const struct lysc_node *last = NULL;

	vec_each(subject, &subscription->subjects) {
		if (!subject->is_selected || subject->schema->nodetype == LYS_LIST ||
		    subject->source.schema == last)
			continue;
		last = subject->source.schema;
		source_add(&subject->source, subscription->receiver.exchange,
			   defaults_of(subscription), NULL, document);
	}
	if (!subscription_builder(subscription)->failed)
		narrow(subscription, document);
	return document;
}

const char *
subject_key_of(const struct yang_data *entry)
{
	return yang_child_of_schema(entry, lysc_node_child(entry->schema))->text;
}

static void
add_outer_key(struct walk *walk, struct subscription *subscription, const char *key)
{
	const char *copy = key ? arena_strdup(&walk->arena, key) : NULL;

	if ((key && !copy) || !vec_push(&walk->outer_keys, copy))
		yang_run_out(subscription_builder(subscription));
}

/* An outer list is short. */
static void
list_outer_keys(struct walk *walk, struct subscription *subscription)
{
	struct walk outer;

	walk_begin(&outer, subscription, walk->subject->outer, NULL);
	while (!outer.is_over && !subscription_builder(subscription)->failed) {
		const struct yang_data *view = walk_next(&outer, subscription);

		if (view)
			add_outer_key(walk, subscription, subject_key_of(view));
	}
	walk_end(&outer);
}

void
walk_begin(struct walk *walk, struct subscription *subscription, struct subject *subject,
	   const char *outer_key)
{
	*walk = (struct walk){ .subject = subject, .is_over = !subject->is_selected };
	if (walk->is_over)
		return;
	walk->has_one = subject->schema->nodetype != LYS_LIST ||
			filter_names_entry(selection_of(subscription), subject->schema,
					   walk->keys + (subject->outer != NULL));
	if (subject->outer && !outer_key)
		list_outer_keys(walk, subscription);
	else
		add_outer_key(walk, subscription, outer_key);
}

static void
open_cursor(struct walk *walk, struct subscription *subscription)
{
	struct subject *subject = walk->subject;
	const struct api_resource *resource = subject->source.resource;
	struct yang_builder *builder = subscription_builder(subscription);
	struct exchange *exchange = subscription->receiver.exchange;

	if (subject->outer) {
		add_outer_entry(subscription, subject->outer, walk->keys[0],
				new_document(subscription));
		if (!subject->outer->source.entry)
			return;
	}
	walk->cursor = source_new_cursor(&subject->source, &walk->arena);
	if (!walk->cursor) {
		yang_run_out(builder);
		return;
	}
	if (resource && resource->walk.enter)
		resource->walk.enter(exchange->daemon, walk->cursor,
				     source_outer_item(&subject->source));
	if (resource && resource->walk.begin)
		builder->failed |= !resource->walk.begin(exchange, walk->cursor, &builder->error);
}

static void
close_cursor(struct walk *walk)
{
	const struct api_resource *resource = walk->cursor ? walk->subject->source.resource : NULL;

	if (resource && resource->walk.end)
		resource->walk.end(walk->cursor);
	walk->cursor = NULL;
}

/* Of an outer entry, a filter can only test the key. */
static const struct yang_data *
view_item(const struct walk *walk, struct subscription *subscription, const void *item)
{
	const struct subject *subject = walk->subject;
	struct yang_builder *builder = subscription_builder(subscription);
	struct yang_data *document = new_document(subscription);
	struct yang_data *parent =
		yang_add_schema(builder, document, lysc_data_parent(subject->schema));
	struct yang_data *entry = source_describe(&subject->source, subscription->events->daemon,
						  defaults_of(subscription), item, builder);

	if (subject->outer)
		yang_put(builder, parent, lysc_node_child(subject->outer->schema)->name,
			 walk->keys[0]);
	if (builder->failed)
		return NULL;
	entry->parent = parent;
	yang_link(entry, NULL);
	return view_in(subscription, subject, document);
}

static const struct yang_data *
enter_next(struct walk *walk, struct subscription *subscription)
{
	walk->is_over = walk->entered == walk->outer_keys.count;
	if (walk->is_over)
		return NULL;
	if (walk->subject->outer)
		walk->keys[0] = walk->outer_keys.items[walk->entered];
	walk->entered++;
	if (walk->has_one)
		return subject_view(subscription, walk->subject, walk->keys);
	open_cursor(walk, subscription);
	return NULL;
}

const struct yang_data *
walk_next(struct walk *walk, struct subscription *subscription)
{
	const void *item = NULL;
	enum api_step step;

	if (!walk->cursor)
		return enter_next(walk, subscription);
	step = source_next(&walk->subject->source, subscription->events->daemon, walk->cursor,
			   &item);
	if (step == API_STEP_END)
		close_cursor(walk);
	if (step == API_STEP_FAILED)
		yang_run_out(subscription_builder(subscription));
	return step == API_STEP_ITEM ? view_item(walk, subscription, item) : NULL;
}

void
walk_end(struct walk *walk)
{
	close_cursor(walk);
	vec_free(&walk->outer_keys);
	arena_free(&walk->arena);
	*walk = (struct walk){ 0 };
}
