/* Which methods a target takes, and those that write: POST to a list's parent, and DELETE. */
#include "pced/api/restconf.h"

/* The writable list whose entry the target is, or else whose parent; or NULL. */
static const struct api_resource *
writable_list(const struct exchange *exchange, const struct target *target)
{
	for (const struct api_resource *const *each = api_resources; *each; each++) {
		const struct lysc_node *schema = api_schema(exchange, (*each)->path);

		if (target->keys ? (*each)->remove && schema == target->schema
				 : (*each)->create && lysc_data_parent(schema) == target->schema)
			return *each;
	}
	return NULL;
}

static void
create_entry(struct exchange *exchange, const struct yang_data *entry)
{
	const struct api_resource *list = exchange->argument;

	if (!entry || yang_next_entry(entry))
		exchange_fail(exchange, API_INVALID, "the body must hold one entry of %s",
			      list->path);
	else
		list->create(exchange, entry);
}

static void
remove_entry(struct exchange *exchange, const struct api_resource *list,
	     const struct target *target)
{
	const void *item = list->find(exchange, target->keys);

	if (item)
		list->remove(exchange, item);
	else
		exchange_fail(exchange, API_NOT_FOUND, "there is no such %s", target->schema->name);
}

void
restconf_serve_data(struct exchange *exchange, const struct target *target)
{
	const struct api_resource *list = writable_list(exchange, target);
	unsigned writing = target->keys ? EVHTTP_REQ_DELETE : EVHTTP_REQ_POST;

	if (!restconf_check_method(exchange, READING_METHODS | (list ? writing : 0)))
		return;
	if (!list || (exchange->method & READING_METHODS)) {
		restconf_get(exchange, target);
	} else if (!restconf_check_no_query(exchange)) {
		return;
	} else if (exchange->method == EVHTTP_REQ_DELETE) {
		remove_entry(exchange, list, target);
	} else {
		exchange->argument = (void *)list;
		restconf_read_body(exchange, api_schema(exchange, list->path), create_entry);
	}
}
