/* An operator's overrides are stored first, so one that is refused has had no effect. */
#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"

#define COLLECTION "links"

struct order {
	struct lsps *lsps;
	store_callback *done;
	void *argument;
	struct arena arena;
	size_t count;
	struct link_override links[];
};

static void
free_order(struct order *order)
{
	arena_free(&order->arena);
	free(order);
}

static struct order *
copy_order(const struct link_override *links, size_t count)
{
	struct order *order = calloc(1, sizeof(*order) + count * sizeof(*links));

	for (size_t i = 0; order && i < count; i++) {
		struct link_override *copy = &order->links[order->count++];

		copy->origin = arena_strdup(&order->arena, links[i].origin);
		copy->link = arena_strdup(&order->arena, links[i].link);
		copy->state = links[i].state;
		if (!copy->origin || !copy->link) {
			free_order(order);
			return NULL;
		}
	}
	return order;
}

static void
on_stored(const struct error *refusal, void *argument)
{
	static const struct error no_memory = { "memory ran out; it holds from the next start" };
	struct order *order = argument;

	for (const struct link_override *link = order->links;
	     !refusal && link < order->links + order->count; link++)
		if (!lsps_override_link(order->lsps, link->origin, link->link, link->state))
			refusal = &no_memory;
	order->done(refusal, order->argument);
	free_order(order);
}

static void
stage(struct store_edit *edit, const struct link_override *link)
{
	struct writer key = { 0 };

	wr_bytes(&key, link->origin, strlen(link->origin) + 1);
	wr_bytes(&key, link->link, strlen(link->link));
	edit->changes.failed |= key.failed;
	if (link->state == TED_UP)
		store_delete(edit, COLLECTION, (struct record_bytes){ key.bytes, key.length });
	else
		store_put(edit, COLLECTION, (struct record_bytes){ key.bytes, key.length },
			  &kept_link_shape, link);
	wr_free(&key);
}

bool
keep_override_links(struct daemon *daemon, const struct link_override *links, size_t count,
		    store_callback *done, void *argument, struct error *error)
{
	struct order *order = copy_order(links, count);
	struct store_edit edit = { 0 };

	if (!order)
		return error_no_memory(error);
	order->lsps = &daemon->lsps;
	order->done = done;
	order->argument = argument;
	if (!daemon->store) {
		on_stored(NULL, order);
		return true;
	}
	for (size_t i = 0; i < count; i++)
		stage(&edit, &links[i]);
	if (store_commit(daemon->store, &edit, on_stored, order, error))
		return true;
	free_order(order);
	return false;
}

static bool
load(UNUSED struct record_bytes key, struct record_bytes record, void *argument,
     struct error *error)
{
	struct keeper *keeper = argument;
	struct link_override link;

	arena_reset(&keeper->scratch);
	if (!record_read(record, &kept_link_shape, &keeper->scratch, &link, error))
		return error_locate(error, COLLECTION);
	if (!link.origin || !link.link)
		return error_set(error, COLLECTION ": a record names no link");
	return lsps_override_link(&keeper->daemon->lsps, link.origin, link.link, link.state) ||
	       error_no_memory(error);
}

bool
keep_load_links(struct keeper *keeper, struct error *error)
{
	return store_load(keeper->daemon->store, COLLECTION, load, keeper, error);
}
