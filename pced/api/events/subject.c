#include "pced/api/events/subject.h"

#include <string.h>

#include "pced/api/events/subscription.h"
#include "yang/schema.h"

/* Of a list within an entry, which is described in one go. */
#define MOST_INNER_ENTRIES 1000

/* Counters and clocks.  RFC 8641 section 3.6 leaves them out of an on-change subscription. */
static const struct {
	const char *parent, *name;
} restless_nodes[] = {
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

bool
subjects_list(struct subscription *subscription)
{
	const struct terms *terms = &subscription->terms;
	struct exchange *exchange = subscription->receiver.exchange;
	struct data_sources sources =
		sources_list(exchange, terms->stream || terms->datastore == API_OPERATIONAL);

	vec_each(source, &sources) {
		struct subject subject = { .source = *source,
					   .schema = source->schema,
					   .has_inner_lists =
						   holds_a_source(sources, source->schema) &&
						   source->schema->nodetype == LYS_LIST };

		if (source->outer)
			continue;
		subject.path = source->resource ? source->resource->path : source->owner->path;
		subject.herald = terms->stream ? herald_of(terms->stream, subject.path) : NULL;
		if ((subject.herald || !terms->stream) &&
		    !add_subjects(subscription, sources, subject))
			return false;
	}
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

/* Returns the first node of that schema that is left. */
static const struct yang_data *
narrow(struct subscription *subscription, struct yang_data *document,
       const struct lysc_node *schema)
{
	if (subscription_builder(subscription)->failed)
		return NULL;
	if (!subscription->terms.stream && !subscription->terms.period_ms)
		remove_restless(document);
	filter_select(selection_of(subscription), document);
	return descendant(document, schema);
}

static void
add_inner_lists(struct subscription *subscription, const struct subject *subject, const void *item,
		struct yang_data *entry)
{
	struct data_sources sources = { 0 };

	if (entry && subject->has_inner_lists)
		sources = sources_list(subscription->receiver.exchange, subject->source.has_state);
	vec_each(inner, &sources)
		if (inner->outer && inner->outer->schema == subject->schema &&
		    filter_reaches(selection_of(subscription), inner->schema))
			subscription->lacks_entries |= !source_fill(
				inner, subscription->events->daemon, defaults_of(subscription),
				item, entry, subscription_builder(subscription),
				MOST_INNER_ENTRIES);
}

const struct yang_data *
subject_view(struct subscription *subscription, const struct subject *subject,
	     const char *const *keys)
{
	struct yang_data *document = new_document(subscription);
	struct data_source source = subject->source;

	source_add(&source, subscription->receiver.exchange, defaults_of(subscription), keys,
		   document);
	add_inner_lists(subscription, subject, source.item, source.entry);
	return narrow(subscription, document, subject->schema);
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
	narrow(subscription, document, NULL);
	return document;
}

void
walk_begin(struct walk *walk, struct subscription *subscription, struct subject *subject)
{
	const struct api_resource *resource = subject->source.resource;
	struct yang_builder *builder = subscription_builder(subscription);
	struct exchange *exchange = subscription->receiver.exchange;

	*walk = (struct walk){ .subject = subject, .is_over = !subject->is_selected };
	if (walk->is_over || subject->schema->nodetype != LYS_LIST ||
	    filter_names_entry(selection_of(subscription), subject->schema, walk->keys))
		return;
	walk->cursor = source_new_cursor(&subject->source, &walk->arena);
	if (!walk->cursor) {
		yang_run_out(builder);
		return;
	}
	if (resource && resource->walk.enter)
		resource->walk.enter(exchange->daemon, walk->cursor, NULL);
	if (resource && resource->walk.begin)
		builder->failed |= !resource->walk.begin(exchange, walk->cursor, &builder->error);
}

static const struct yang_data *
view_item(struct subscription *subscription, const struct subject *subject, const void *item)
{
	struct yang_builder *builder = subscription_builder(subscription);
	struct yang_data *document = new_document(subscription);
	struct yang_data *parent =
		yang_add_schema(builder, document, lysc_data_parent(subject->schema));
	struct yang_data *entry = source_describe(&subject->source, subscription->events->daemon,
						  defaults_of(subscription), item, builder);

	if (builder->failed)
		return NULL;
	entry->parent = parent;
	yang_link(entry, NULL);
	add_inner_lists(subscription, subject, item, entry);
	return narrow(subscription, document, subject->schema);
}

const struct yang_data *
walk_next(struct walk *walk, struct subscription *subscription)
{
	const void *item = NULL;
	enum api_step step;

	if (walk->is_over)
		return NULL;
	if (!walk->cursor) {
		walk->is_over = true;
		return subject_view(subscription, walk->subject, walk->keys);
	}
	step = source_next(&walk->subject->source, subscription->events->daemon, walk->cursor,
			   &item);
	walk->is_over = step == API_STEP_END;
	if (step == API_STEP_FAILED)
		yang_run_out(subscription_builder(subscription));
	return step == API_STEP_ITEM ? view_item(subscription, walk->subject, item) : NULL;
}

void
walk_end(struct walk *walk)
{
	const struct api_resource *resource = walk->cursor ? walk->subject->source.resource : NULL;

	if (resource && resource->walk.end)
		resource->walk.end(walk->cursor);
	arena_free(&walk->arena);
	*walk = (struct walk){ 0 };
}
