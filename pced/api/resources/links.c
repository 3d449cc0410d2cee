/* The links with their state and load, and the operation that takes them out of use. */
#include <string.h>

#include "pced/api/resources/all.h"
#include "pced/api/resources/names.h"
#include "pced/api/resources/places.h"
#include "pced/lsp/keep/keep.h"

static const char *const state_names[] = {
	[TED_UP] = "up", [TED_DRAINED] = "drained", [TED_DOWN] = "down"
};

/* An item: by the ids that its source gave, since an override outlives its link. */
struct link_name {
	const char *origin, *id;
};

static struct link_name
name_of(const struct ted_graph *graph, uint32_t link)
{
	return (struct link_name){ graph->origins[graph->links[link].origin].id,
				   ted_link_given_id(graph, link) };
}

static uint32_t
link_of(const struct daemon *daemon, struct link_name name)
{
	const struct ted_snapshot *snapshot = daemon->ledger.snapshot;
	uint32_t origin = snapshot ? ted_origin_by_id(snapshot->graph, name.origin) : TED_NONE;

	return origin == TED_NONE ? TED_NONE : ted_origin_link(snapshot->graph, origin, name.id);
}

static const struct link_override *
override_of(const struct daemon *daemon, struct link_name name)
{
	vec_each(override, &daemon->lsps.overrides->links)
		if (strcmp(override->link, name.id) == 0 &&
		    (!name.origin || strcmp(override->origin, name.origin) == 0))
			return override;
	return NULL;
}

static void
describe(struct yang_builder *b, struct yang_data *entry, struct daemon *daemon, const void *item)
{
	const struct link_name *name = item;
	const struct link_override *override = override_of(daemon, *name);
	const struct ledger *ledger = &daemon->ledger;
	uint32_t link = link_of(daemon, *name);
	const struct ted_graph *graph;
	const struct account *account;

	yang_put(b, entry, "network", name->origin);
	yang_put(b, entry, "id", name->id);
	yang_put(b, entry, "set-by-operator", override ? state_names[override->state] : NULL);
	if (link == TED_NONE)
		return;
	graph = ledger->snapshot->graph;
	account = &ledger->accounts.items[ledger->account_of[link]];
	yang_put(b, entry, "source", graph->nodes[graph->links[link].source].name);
	yang_put(b, entry, "destination", graph->nodes[graph->links[link].destination].name);
	yang_put(b, entry, "state", state_names[ted_state_of(ledger->snapshot, link)]);
	if (graph->offer[TED_PRIORITIES - 1][link] != TED_UNLIMITED)
		yang_put_number(b, entry, "capacity", graph->offer[TED_PRIORITIES - 1][link]);
	yang_put_number(b, entry, "booked", account->load.booked + account->load.held);
	yang_put_number(b, entry, "lsps", account->tenants.count - account->vacancies);
}

static const void *
find(struct exchange *exchange, const char *const *keys)
{
	struct link_name name = { keys[0], keys[1] };

	if (link_of(exchange->daemon, name) == TED_NONE && !override_of(exchange->daemon, name))
		return NULL;
	return arena_copy(&exchange->builder.arena, &name, 1, sizeof(name));
}

/* The links of the topology as it was at the start, and then the overrides that have none. */
struct cursor {
	struct ted_snapshot *snapshot;
	size_t next_link, next_override;
	const char *node, *state;
	struct link_name name;
};

static bool
begin(const struct exchange *exchange, void *argument, struct error *error)
{
	const struct daemon *daemon = exchange->daemon;
	struct cursor *cursor = argument;

	if (daemon->ledger.snapshot)
		cursor->snapshot = ted_snapshot_share(daemon->ledger.snapshot);
	cursor->node = exchange_parameter(exchange, "node");
	cursor->state = exchange_parameter(exchange, "state");
	return filter_check("state", cursor->state, state_names, COUNT_OF(state_names), error) &&
	       (!cursor->node || node_check(daemon, cursor->node, error));
}

static bool
is_wanted(const struct cursor *cursor, const struct daemon *daemon, uint32_t id)
{
	const struct ted_snapshot *snapshot = daemon->ledger.snapshot;
	const struct ted_link *link = &snapshot->graph->links[id];

	return (!cursor->state ||
		strcmp(cursor->state, state_names[ted_state_of(snapshot, id)]) == 0) &&
	       (!cursor->node || node_is_called(daemon, link->source, cursor->node) ||
		node_is_called(daemon, link->destination, cursor->node));
}

static enum api_step
next(struct daemon *daemon, void *argument, const void **item)
{
	const struct overrides *overrides = daemon->lsps.overrides;
	struct cursor *cursor = argument;
	const struct link_override *override;

	*item = &cursor->name;
	if (cursor->snapshot && cursor->next_link < cursor->snapshot->graph->link_count) {
		uint32_t link;

		cursor->name = name_of(cursor->snapshot->graph, (uint32_t)cursor->next_link++);
		link = link_of(daemon, cursor->name);
		return link != TED_NONE && is_wanted(cursor, daemon, link) ? API_STEP_ITEM
									   : API_STEP_SKIP;
	}
	if (cursor->node || cursor->state || cursor->next_override >= overrides->links.count)
		return API_STEP_END;
	override = &overrides->links.items[cursor->next_override++];
	cursor->name = (struct link_name){ override->origin, override->link };
	return link_of(daemon, cursor->name) == TED_NONE ? API_STEP_ITEM : API_STEP_SKIP;
}

static void
end(void *cursor)
{
	ted_snapshot_release(((struct cursor *)cursor)->snapshot);
}

static const char *const filters[] = { "node", "state", NULL };

const struct api_resource link_resource = {
	.path = "/pced:links/link",
	.describe = describe,
	.find = find,
	.walk = { sizeof(struct cursor), begin, next, end, filters },
};

/* It lies in the exchange's arena, with its names: the topology may change while it is stored. */
struct order {
	struct exchange *exchange;
	size_t count;
	struct link_override links[];
};

static void
on_overridden(const struct error *refusal, void *argument)
{
	const struct order *order = argument;
	struct exchange *exchange = order->exchange;
	struct yang_data *output;

	if (refusal) {
		exchange_fail(exchange, API_FAILED, "%s", refusal->text);
		return;
	}
	output = api_output(exchange, &set_link_state_operation);
	for (size_t i = 0; i < order->count; i++)
		describe(&exchange->builder, yang_add(&exchange->builder, output, "link"),
			 exchange->daemon,
			 &(struct link_name){ order->links[i].origin, order->links[i].link });
	api_reply_output(exchange, output);
}

/* Of the links, or of the leftover if there are none.  NULL without memory. */
static struct order *
make_order(struct exchange *exchange, link_ids_t links, const struct link_override *leftover,
	   enum ted_state state)
{
	struct arena *arena = &exchange->builder.arena;
	size_t count = MAX(links.count, 1);
	struct order *order = arena_alloc(arena, 1, sizeof(*order) + count * sizeof(*order->links));

	if (!order)
		return NULL;
	order->exchange = exchange;
	order->count = count;
	for (size_t i = 0; i < count; i++) {
		struct link_name name =
			links.count
				? name_of(exchange->daemon->ledger.snapshot->graph, links.items[i])
				: (struct link_name){ leftover->origin, leftover->link };

		order->links[i] = (struct link_override){ arena_strdup(arena, name.origin),
							  arena_strdup(arena, name.id), state };
		if (!order->links[i].origin || !order->links[i].link)
			return NULL;
	}
	return order;
}

/* The override of a link that has left the topology, if that is what the input ends. */
static const struct link_override *
find_leftover(const struct daemon *daemon, const struct yang_data *input)
{
	struct link_name name = { yang_text(input, "network"), yang_text(input, "link") };

	return name.id && yang_is(input, "state", "up") ? override_of(daemon, name) : NULL;
}

static bool
choose(const struct daemon *daemon, const struct yang_data *input, link_ids_t *links,
       struct error *error)
{
	const char *network = yang_text(input, "network"), *link = yang_text(input, "link");
	const char *nodes[2] = { yang_text(input, "between/node"),
				 yang_text(input, "between/other-node") };

	if (!link && (!nodes[0] || !nodes[1]))
		return error_set(error, "name a link, or two nodes");
	return link ? links_called(daemon, network, link, links, error)
		    : links_between(daemon, network, nodes, links, error);
}

static void
set_state(struct exchange *exchange, const struct yang_data *input)
{
	struct daemon *daemon = exchange->daemon;
	const struct link_override *leftover = find_leftover(daemon, input);
	enum ted_state state = yang_is(input, "state", "up")     ? TED_UP
			       : yang_is(input, "state", "down") ? TED_DOWN
								 : TED_DRAINED;
	link_ids_t links = { 0 };
	struct error error;
	bool is_known = choose(daemon, input, &links, &error) || (leftover && !links.count);
	struct order *order = is_known ? make_order(exchange, links, leftover, state) : NULL;

	if (!is_known)
		exchange_fail(exchange, links.count ? API_INVALID : API_NOT_FOUND, "%s",
			      error.text);
	else if (!order)
		exchange_no_memory(exchange);
	else if (!keep_override_links(daemon, order->links, order->count, on_overridden, order,
				      &error))
		exchange_fail(exchange, API_FAILED, "%s", error.text);
	vec_free(&links);
}

const struct api_operation set_link_state_operation = { "/pced:set-link-state", set_state };
