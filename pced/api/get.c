/* GET and HEAD on data: has each resource that the target touches describe itself. */
#include <string.h>

#include "base/units.h"
#include "pced/api/restconf.h"
#include "pced/api/stream.h"
#include "yang/schema.h"

static void
gather(struct exchange *exchange, const struct target *target, const struct api_resource *resource,
       struct yang_data *document, struct stream_plan *plan)
{
	struct yang_builder *builder = &exchange->builder;
	const struct lysc_node *schema = api_schema(exchange, resource->path);
	const struct target *step = target_step(target, schema);
	const void *item = NULL;

	if (!step && !yang_schema_is_within(schema, target->schema))
		return;
	if (schema->nodetype == LYS_LIST && !(step && step->keys)) {
		yang_add_schema(builder, document, lysc_data_parent(schema));
		if (!vec_push(&plan->lists, resource))
			builder->failed = !error_no_memory(&builder->error);
	} else if (schema->nodetype != LYS_LIST || (item = resource->find(exchange, step->keys))) {
		resource->describe(builder, yang_add_schema(builder, document, schema),
				   exchange->daemon, item);
	}
}

static bool
is_filter(const struct api_resource *list, const char *name)
{
	for (const char *const *filter = list->walk.filters; filter && *filter; filter++)
		if (strcmp(*filter, name) == 0)
			return true;
	return false;
}

/* They make sense only where there is one list. */
static bool
read_parameters(const struct exchange *exchange, struct stream_plan *plan, struct error *error)
{
	for (const struct evkeyval *each = exchange->query.tqh_first; each;
	     each = each->next.tqe_next) {
		uint64_t *number = strcmp(each->key, "limit") == 0    ? &plan->limit
				   : strcmp(each->key, "offset") == 0 ? &plan->offset
								      : NULL;

		if (plan->lists.count != 1 ||
		    !(number || is_filter(plan->lists.items[0], each->key)))
			return error_set(error, "the query parameter \"%s\" is not supported here",
					 each->key);
		if (number && !number_parse(each->value, UINT32_MAX, number))
			return error_set(error, "\"%s\" must be a number of entries", each->key);
	}
	return true;
}

/* Leaves of a list only the entry that the target names. */
static void
isolate(struct yang_data *entry)
{
	entry->parent->first_child = entry->parent->last_child = entry;
	entry->next = NULL;
}

/* False after it has failed the exchange. */
static bool
aim(struct exchange *exchange, const struct target *target, struct yang_data *document,
    struct stream_plan *plan)
{
	const struct lysc_node *schema = target->schema;
	bool is_whole_list =
		schema && (schema->nodetype & (LYS_LIST | LYS_LEAFLIST)) && !target->keys;
	struct yang_data *data = target_find(target, document);

	if (!data && !(is_whole_list && plan->lists.count))
		return exchange_fail(exchange, API_NOT_FOUND, "there is no such %s",
				     schema ? schema->name : "data");
	/* RFC 8040 section 4.3: the reply would have several roots. */
	if (is_whole_list && exchange->encoding == YANG_XML)
		return exchange_fail(exchange, API_INVALID,
				     "in XML, ask for one entry of a list, or for its parent");
	plan->object = schema ? target_find(target->parent, document) : document;
	plan->member = schema;
	if (data && target->keys)
		isolate(data);
	return true;
}

void
restconf_get(struct exchange *exchange, const struct target *target)
{
	struct yang_data *document = yang_new(&exchange->builder, NULL);
	struct stream_plan plan = { .limit = UINT64_MAX };
	struct error error;

	for (const struct api_resource *const *each = api_resources; *each; each++)
		gather(exchange, target, *each, document, &plan);
	if (exchange->builder.failed) {
		exchange_fail(exchange, API_FAILED, "%s", exchange->builder.error.text);
	} else if (!read_parameters(exchange, &plan, &error)) {
		exchange_fail(exchange, API_INVALID, "%s", error.text);
	} else if (aim(exchange, target, document, &plan)) {
		if (plan.lists.count) {
			stream_start(exchange, &plan);
			return;
		}
		exchange_reply_data(exchange, plan.object, plan.member);
	}
	vec_free(&plan.lists);
}
