/* The edits that lie over the topology files, and the operation that takes them back. */
#include <string.h>

#include "pced/api/resources/all.h"
#include "pced/daemon.h"
#include "pced/networks/networks.h"

struct cursor {
	struct atlas *atlas;
	const struct sheet *sheet;
	size_t in_layer, in_sheet;
	const struct element *edit;
};

static bool
is_dormant(const struct cursor *cursor)
{
	const struct element *edit = cursor->edit;
	const struct sheet *files = layer_find(&cursor->atlas->files, cursor->sheet->network);

	if (edit->form == ELEMENT_WHOLE)
		return ted_entry_is_in_network(edit->kind) && !files;
	return !sheet_find(files, edit->kind, edit->id);
}

static void
describe(struct yang_builder *b, struct yang_data *entry, UNUSED struct daemon *daemon,
	 const void *item)
{
	static const char *const forms[] = { [ELEMENT_WHOLE] = "written",
					     [ELEMENT_AMENDED] = "amended",
					     [ELEMENT_DELETED] = "deleted" };
	const struct cursor *cursor = item;
	const char *network = cursor->sheet->network;

	yang_put(b, entry, "kind", cursor->atlas->lexicon->lists[cursor->edit->kind]->name);
	yang_put(b, entry, "network", network ? network : "");
	yang_put(b, entry, "id", cursor->edit->id);
	yang_put(b, entry, "change", forms[cursor->edit->form]);
	yang_put_time(b, entry, "time", cursor->edit->revision / 1000);
	yang_put_bool(b, entry, "is-dormant", is_dormant(cursor));
}

/* A network that was written whole is one edit. */
static bool
is_listed(const struct sheet *sheet, const struct element *edit)
{
	const struct element *head =
		sheet->network ? sheet_find(sheet, TED_ENTRY_NETWORK, sheet->network) : NULL;

	return !head || head == edit || head->form != ELEMENT_WHOLE;
}

static const void *
find(struct exchange *exchange, const char *const *keys)
{
	struct cursor found = { .atlas = (struct atlas *)networks_atlas(exchange->daemon) };
	enum ted_entry_kind kind = 0;

	if (!found.atlas)
		return NULL;
	while (strcmp(found.atlas->lexicon->lists[kind]->name, keys[0]) != 0)
		kind++;
	found.sheet = layer_find(&found.atlas->edits, *keys[1] ? keys[1] : NULL);
	found.edit = sheet_find(found.sheet, kind, keys[2]);
	if (!found.edit || !is_listed(found.sheet, found.edit))
		return NULL;
	return arena_copy(&exchange->builder.arena, &found, 1, sizeof(found));
}

static void
enter(struct daemon *daemon, void *cursor, UNUSED const void *outer)
{
	if (networks_atlas(daemon))
		((struct cursor *)cursor)->atlas = atlas_share(networks_atlas(daemon));
}

static enum api_step
next(UNUSED struct daemon *daemon, void *argument, const void **item)
{
	struct cursor *cursor = argument;

	*item = cursor;
	cursor->edit = sheet_next(cursor->sheet, &cursor->in_sheet);
	if (cursor->edit)
		return is_listed(cursor->sheet, cursor->edit) ? API_STEP_ITEM : API_STEP_SKIP;
	cursor->in_sheet = 0;
	cursor->sheet = cursor->atlas ? layer_next(&cursor->atlas->edits, &cursor->in_layer) : NULL;
	return cursor->sheet ? API_STEP_SKIP : API_STEP_END;
}

static void
end(void *cursor)
{
	atlas_release(((struct cursor *)cursor)->atlas);
}

const struct api_resource topology_edit_resource = {
	.path = "/pced:topology-edits/edit",
	.describe = describe,
	.find = find,
	.walk = { .cursor_size = sizeof(struct cursor), .enter = enter, .next = next, .end = end },
};

/* It lies in the exchange's arena. */
struct reversal {
	struct edit_request request;
	struct exchange *exchange;
	struct networks *networks;
	struct networks_part part;
};

static bool
build(struct edit_request *request, struct edit *edit, UNUSED struct yang_report *report)
{
	struct reversal *reversal = CONTAINER_OF(request, struct reversal, request);

	return networks_revert(reversal->networks, edit, reversal->part);
}

static void
finish(struct edit_request *request, const struct yang_report *report,
       UNUSED const struct datastore_change *changes, UNUSED size_t change_count)
{
	struct exchange *exchange = CONTAINER_OF(request, struct reversal, request)->exchange;

	if (report->failed)
		exchange_refuse(exchange, report);
	else
		exchange_reply(exchange, STATUS_NO_CONTENT);
}

static const char *
copy_text(struct yang_builder *b, const char *text)
{
	const char *copy = text ? arena_strdup(&b->arena, text) : NULL;

	return text && !copy ? yang_run_out(b) : copy;
}

static void
revert(struct exchange *exchange, const struct yang_data *input)
{
	struct yang_builder *b = &exchange->builder;
	const char *node = yang_text(input, "node");
	struct reversal *reversal = arena_alloc(&b->arena, 1, sizeof(*reversal));
	struct networks_part part = { copy_text(b, yang_text(input, "network")),
				      node ? TED_ENTRY_NODE : TED_ENTRY_LINK,
				      copy_text(b, node ? node : yang_text(input, "link")) };

	if (!reversal || b->failed) {
		exchange_no_memory(exchange);
	} else if (!part.network && part.id) {
		exchange_fail(exchange, API_MISSING_MEMBER, "name the network of '%s'", part.id);
	} else {
		*reversal = (struct reversal){
			{ .build = build, .finish = finish, .reaches_mount = true },
			exchange,
			exchange->daemon->networks,
			part,
		};
		datastore_submit(exchange->daemon->datastore, &reversal->request);
	}
}

const struct api_operation revert_topology_operation = { "/pced:revert-topology", revert };
