/* The items of a call, and what they refer to. */
#include <libyang/libyang.h>
#include <string.h>

#include "pced/daemon.h"
#include "pced/te/call/call.h"
#include "pced/te/call/stored.h"

static struct item *
add_item(struct call *call, struct te_reader *reader, const struct yang_data *data)
{
	struct item *item = te_new(reader, 1, sizeof(*item));

	if (!item || !vec_push(&call->items, item)) {
		te_no_memory(reader);
		return NULL;
	}
	*item = (struct item){ .data = data, .root = item, .paths_wanted = 1 };
	return item;
}

static const struct yang_data *
find_tunnel(struct call *call, struct te_reader *reader, const struct table *attributes,
	    const struct yang_data *reference)
{
	const struct yang_data *stored = te_take(reader, reference, "tunnel-ref");
	const struct yang_data *given = te_take(reader, reference, "tunnel-attributes-ref");
	const struct yang_data *tunnel = NULL;

	if (stored && !(tunnel = te_stored_tunnel(call->daemon, stored->text)))
		te_refuse(reader, TE_INVALID, stored, "no tunnel \"%s\" is configured",
			  stored->text);
	if (given && !(tunnel = table_get(attributes, given->text, strlen(given->text))))
		te_refuse(reader, TE_INVALID, given, "\"tunnel-attributes\" has no entry \"%s\"",
			  given->text);
	return tunnel;
}

static void
read_role(struct te_reader *reader, struct item *item, const struct yang_data *holder)
{
	for (enum te_role role = 0; role < TE_ROLES; role++)
		if (yang_find(holder, te_role_name(role))) {
			item->role = role;
			item->role_data = te_take(reader, holder, te_role_name(role));
		}
}

static void
read_request(struct call *call, struct te_reader *reader, const struct table *attributes,
	     struct item *item)
{
	const struct yang_data *reference = yang_find(item->data, "tunnel-reference");
	const struct yang_data *holder = reference ? reference : item->data;
	const char *tunnel_name = te_text(reader, item->data, "tunnel-name");

	item->id = (uint32_t)te_number(reader, item->data, "request-id").value;
	item->priority = (uint8_t)te_number(reader, item->data, "compute-priority").value;
	item->tunnel = find_tunnel(call, reader, attributes, reference);
	if (item->tunnel)
		tunnel_name = yang_text(item->tunnel, lysc_node_child(item->tunnel->schema)->name);
	item->tunnel_name = te_copy(reader, tunnel_name);
	item->path_name = te_copy(reader, te_text(reader, holder, "path-name"));
	read_role(reader, item, holder);
	if (!table_put(&call->items_by_id, &item->id, sizeof(item->id), item))
		te_no_memory(reader);
}

/* Each is read by itself too, so that one which no request uses is judged like the others. */
static void
list_attributes(struct call *call, struct te_reader *reader, const struct yang_data *info,
		struct table *attributes)
{
	te_each(entry, reader, info, CALL_MODULE "tunnel-attributes") {
		const char *name = yang_text(entry, "tunnel-name");
		struct te_path path;

		te_read_path(reader, &call->daemon->te_globals,
			     (struct te_layers){ .tunnel = entry }, &path);
		te_take(reader, entry, "protection-type");
		te_take(reader, entry, "restoration-type");
		te_take(reader, entry, "restoration-scheme");
		if (!table_put(attributes, name, strlen(name), (void *)entry))
			te_no_memory(reader);
	}
}

void
call_list_items(struct call *call, struct te_reader *reader, const struct yang_data *info)
{
	struct table attributes = { 0 };
	struct item *item;

	if (yang_count(info, CALL_MODULE "path-request") > CALL_MAX_REQUESTS) {
		te_refuse(reader, TE_INVALID, info, "a call may have %d requests; split it",
			  CALL_MAX_REQUESTS);
		return;
	}
	list_attributes(call, reader, info, &attributes);
	te_each(entry, reader, info, CALL_MODULE "path-request")
		if ((item = add_item(call, reader, entry)))
			read_request(call, reader, &attributes, item);
	table_free(&attributes);
}

struct item *
call_request_at(struct call *call, struct te_reader *reader, const struct yang_data *leaf)
{
	uint32_t id = (uint32_t)te_note(reader, leaf)->number;
	struct item *item = table_get(&call->items_by_id, &id, sizeof(id));

	if (!item)
		te_refuse(reader, TE_INVALID, leaf, "no request of this call has the id %s",
			  leaf->text);
	return item;
}

static struct item *
stored_item(struct call *call, struct te_reader *reader, const struct item *user,
	    const struct yang_data *path, enum te_role role)
{
	struct item *item;

	for (size_t i = call->items.count; i-- > 0 && call->items.items[i]->is_stored;)
		if (call->items.items[i]->data == path && call->items.items[i]->role == role)
			return call->items.items[i];
	item = add_item(call, reader, path);
	if (item) {
		item->is_stored = true;
		item->role = role;
		item->tunnel = user->tunnel;
		item->tunnel_name = user->tunnel_name;
		item->path_name = te_copy(reader, yang_text(path, "name"));
	}
	return item;
}

struct item *
call_stored_path_at(struct call *call, struct te_reader *reader, const struct item *user,
		    const struct yang_data *leaf, enum te_role role)
{
	const struct yang_data *path = yang_find(user->tunnel, "primary-paths/primary-path");
	const struct yang_data *back;
	struct item *forward, *reverse;

	te_note(reader, leaf);
	while (path && !yang_is(path, "name", leaf->text))
		path = yang_next_entry(path);
	if (!path) {
		te_refuse(reader, TE_INVALID, leaf, "the tunnel has no primary path \"%s\"",
			  leaf->text);
		return NULL;
	}
	forward = stored_item(call, reader, user, path, TE_PRIMARY_PATH);
	if (!forward || role == TE_PRIMARY_PATH)
		return forward;
	back = yang_find(path, "primary-reverse-path");
	reverse = stored_item(call, reader, user, back ? back : path, role);
	if (reverse) {
		reverse->primary = forward;
		reverse->path_name = forward->path_name;
	}
	return reverse;
}
