/* GET and HEAD on data: has each source that the target touches describe itself. */
#include <string.h>

#include "base/units.h"
#include "pced/api/preconditions.h"
#include "pced/api/query.h"
#include "pced/api/read/stream.h"
#include "pced/api/restconf.h"
#include "pced/daemon.h"
#include "pced/datastore/edit.h"
#include "yang/schema.h"

struct get {
	struct exchange *exchange;
	const struct target *target;
	struct data_sources sources;
	struct yang_data *document; /* without the lists that are streamed */
	struct stream_plan plan;
};

/* The configuration of /restconf/data is the running datastore (RFC 8040 section 1.4). */
static bool
shows_only_running(const struct get *get)
{
	enum api_datastore datastore = get->exchange->datastore;

	return datastore == API_UNIFIED ? get->plan.selection.content == CONTENT_CONFIG
					: datastore != API_OPERATIONAL;
}

static bool
is_within_target(const struct get *get, const struct data_source *source)
{
	return yang_schema_is_within(source->schema, get->target->schema);
}

/* Whether the target holds all its entries, and not only one. */
static bool
is_wholly_within(const struct get *get, const struct data_source *source)
{
	return source->schema->nodetype == LYS_LIST && is_within_target(get, source) &&
	       !(get->target->keys && get->target->schema == source->schema);
}

/* Whether it is streamed anew within each entry of its outer list. */
static bool
is_nested(const struct get *get, const struct data_source *source)
{
	return source->outer && is_wholly_within(get, source->outer);
}

static bool
is_streamed(const struct get *get, const struct data_source *source)
{
	return is_wholly_within(get, source) && (!source->outer || source->outer->entry);
}

static void
gather(struct get *get)
{
	const struct selection *selection = &get->plan.selection;
	struct yang_builder *builder = &get->exchange->builder;

	get->sources = sources_list(get->exchange, !shows_only_running(get));
	get->document = yang_new(builder, NULL);
	vec_each(source, &get->sources) {
		const struct target *step = target_step(get->target, source->schema);

		if ((step || is_within_target(get, source)) && !is_wholly_within(get, source))
			source_add(source, get->exchange, selection->defaults,
				   step ? step->keys : NULL, get->document);
		/* A container above a source is there, if only empty. */
		if (!step && !source->outer && is_within_target(get, source))
			yang_add_schema(builder, get->document, get->target->schema);
	}
}

static bool
may_have_entries(const struct get *get, const struct data_source *list)
{
	enum content content = get->plan.selection.content;

	if (list->resource && list->resource->is_learnt &&
	    get->exchange->datastore == API_UNIFIED && get->target->schema != list->schema->parent)
		return false;
	if (source_is_empty(list, get->exchange->daemon, source_outer_item(list)))
		return false;
	if (list->resource)
		return content != CONTENT_CONFIG || (list->schema->flags & LYS_CONFIG_W);
	return content != CONTENT_NONCONFIG &&
	       datastore_next(datastore_running(get->exchange->daemon->datastore), list->owner,
			      &(uint64_t){ 0 });
}

/* Makes the way to a list as far as the selection goes, and plans the list if that is all of it. */
static void
plan_list(struct get *get, const struct data_source *list)
{
	struct yang_builder *builder = &get->exchange->builder;
	const struct lysc_node *last = list->schema;

	while (!selection_reaches(&get->plan.selection, last))
		last = lysc_data_parent(last);
	if (!list->outer)
		yang_add_schema(builder, get->document,
				last == list->schema ? lysc_data_parent(last) : last);
	if (last == list->schema && !vec_push(&get->plan.lists, list))
		yang_run_out(builder);
}

/* What is wanted of it may all be in its long lists. */
static bool
holds_lists(const struct get *get, const struct yang_data *data)
{
	vec_each(source, &get->sources)
		if (source->outer && source->outer->entry == data)
			return true;
	return false;
}

/* Leaves of the target's parent only what is wanted of the target.  Returns whether any is. */
static bool
select_target(struct get *get)
{
	struct yang_data *parent = target_find(get->target->parent, get->document);
	struct yang_data *previous = NULL;

	if (!parent)
		return false;
	get->plan.object = parent;
	for (struct yang_data *data = parent->first_child; data; data = data->next)
		if (target_matches(get->target, data) &&
		    (selection_apply(&get->plan.selection, data) || lysc_is_np_cont(data->schema) ||
		     holds_lists(get, data)))
			previous = data;
		else
			yang_unlink(data, previous);
	return previous != NULL;
}

/* Returns whether the target exists. */
static bool
select_data(struct get *get)
{
	bool exists = true;

	if (get->target->schema) {
		exists = select_target(get);
	} else {
		selection_apply(&get->plan.selection, get->document);
		get->plan.object = get->document;
	}
	vec_each(source, &get->sources) {
		if (is_nested(get, source) &&
		    selection_reaches(&get->plan.selection, source->schema) &&
		    !vec_push(&get->plan.inner_lists, source))
			yang_run_out(&get->exchange->builder);
		if (!is_streamed(get, source))
			continue;
		if (source->schema == get->target->schema || may_have_entries(get, source))
			plan_list(get, source);
		if (source->schema == get->target->schema) {
			get->plan.object = target_find(get->target->parent, get->document);
			exists = true;
		}
	}
	return exists;
}

/* The one list that paging and filters can be about, or NULL. */
static const struct data_source *
only_list(const struct get *get)
{
	const struct data_source *list = NULL;

	vec_each(source, &get->sources) {
		if (!is_streamed(get, source) ||
		    !selection_reaches(&get->plan.selection, source->schema))
			continue;
		if (list)
			return NULL;
		list = source;
	}
	return list;
}

static bool
read_count(struct exchange *exchange, const char *name, uint64_t *count)
{
	const char *text = exchange_parameter(exchange, name);

	return !text || number_parse(text, UINT32_MAX, count) ||
	       exchange_fail(exchange, API_INVALID, "\"%s\" must be a number of entries", name);
}

static bool
read_paging(struct get *get)
{
	static const char *const plain[] = { SELECTION_PARAMETERS, NULL };
	static const char *const paged[] = { SELECTION_PARAMETERS, "offset", "limit", NULL };
	const struct data_source *list = only_list(get);

	return query_check(get->exchange, list ? paged : plain,
			   list && list->resource ? list->resource->walk.filters : NULL) &&
	       read_count(get->exchange, "offset", &get->plan.offset) &&
	       read_count(get->exchange, "limit", &get->plan.limit);
}

/* The tag follows only the configuration (section 3.4.1), so it cannot vouch for state. */
static bool
check_preconditions(const struct get *get)
{
	struct exchange *exchange = get->exchange;
	const struct datastore *datastore = exchange->daemon->datastore;

	if (exchange->datastore == API_OPERATIONAL || !datastore_covers(datastore, get->target))
		return true;
	return preconditions_check_read(
		exchange, datastore_revision(datastore_running(datastore), get->target),
		shows_only_running(get));
}

/* False after it has ended the exchange. */
static bool
plan(struct get *get)
{
	struct exchange *exchange = get->exchange;
	bool exists;

	gather(get);
	exists = !exchange->builder.failed && select_data(get);
	if (exchange->builder.failed)
		return exchange_fail(exchange, API_FAILED, "%s", exchange->builder.error.text);
	if (!exists)
		return exchange_fail(exchange, API_NOT_FOUND, "there is no such %s",
				     get->target->schema->name);
	/* Section 4.3: the reply would have several roots. */
	if (target_is_whole_list(get->target) && exchange->encoding == YANG_XML)
		return exchange_fail(exchange, API_INVALID,
				     "in XML, ask for one entry of a list, or for its parent");
	return read_paging(get) && check_preconditions(get);
}

static void
reply(struct get *get)
{
	if (get->plan.lists.count || !get->target->schema) {
		stream_start(get->exchange, &get->plan);
		return;
	}
	stream_plan_free(&get->plan);
	exchange_reply_data(get->exchange, get->plan.object, get->plan.member);
}

void
restconf_get(struct exchange *exchange, const struct target *target)
{
	struct get get = { exchange, target,
			   .plan = { .member = target->schema, .limit = UINT64_MAX } };

	if (!selection_read(&get.plan.selection, exchange, target->schema) || !plan(&get))
		stream_plan_free(&get.plan);
	else
		reply(&get);
}

bool
restconf_check_exists(struct exchange *exchange, const struct target *target)
{
	struct get get = { exchange, target, .plan.selection.content = CONTENT_ALL };

	while (lysc_is_np_cont(get.target->schema))
		get.target = get.target->parent;
	if (!get.target->schema)
		return true;
	gather(&get);
	if (exchange->builder.failed)
		return exchange_fail(exchange, API_FAILED, "%s", exchange->builder.error.text);
	return target_find(get.target, get.document) ||
	       exchange_fail(exchange, API_NOT_FOUND, "there is no such %s",
			     get.target->schema->name);
}
