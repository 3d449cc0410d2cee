#include "pced/te/call/kept.h"

#include <libyang/libyang.h>
#include <string.h>

#include "base/clock.h"

#define TUNNEL "/ietf-te:te/tunnels/tunnel"
#define PRIMARY "primary-paths/primary-path"
#define MAX_PER_TUNNEL 256 /* then the oldest goes */

struct te_kept_path {
	struct te_kept_path *next;
	struct yang_builder builder;
	struct yang_data *tunnel; /* what the request said of it, without paths */
	struct yang_data *data;
	enum te_role role;
	const char *key; /* of the list entry that is the path, or holds it */
	const char *transaction;
	struct writer links; /* of its best route, as in te_kept_claim() */
	uint64_t lifetime_ms, expires_at;
	bool is_doomed;
};

struct te_kept_tunnel {
	uint64_t serial;
	struct te_kept_path *paths; /* the latest first */
	char name[];
};

static const char *const lists[TE_ROLES] = {
	[TE_PRIMARY_PATH] = PRIMARY,
	[TE_SECONDARY_PATH] = "secondary-paths/secondary-path",
	[TE_PRIMARY_REVERSE_PATH] = PRIMARY,
	[TE_SECONDARY_REVERSE_PATH] = "secondary-reverse-paths/secondary-reverse-path",
};

static void
put_end(struct yang_builder *builder, struct yang_data *holder, const struct path_end *end)
{
	if (end->name)
		yang_put(builder, holder, "node-id", end->name);
	else
		yang_put(builder, holder, "te-node-id", addr_text(&end->addr).s);
}

static void
put_recovery(struct yang_builder *builder, struct yang_data *holder,
	     const struct te_kept_recovery *recovery)
{
	yang_put(builder, holder, "protection/protection-type", recovery->protection);
	yang_put(builder, holder, "restoration/restoration-type", recovery->restoration);
	yang_put(builder, holder, "restoration/restoration-scheme", recovery->scheme);
}

static void
put_tunnel(struct yang_builder *builder, struct yang_data *tunnel,
	   const struct te_kept_terms *terms)
{
	const struct path_request *request = &terms->path->request;
	bool is_reverse = te_role_is_reverse(terms->role);

	yang_put(builder, tunnel, "name", terms->tunnel_name);
	yang_put(builder, tunnel, "operational-state", TE_TYPE("tunnel-state-down"));
	yang_put(builder, tunnel, "controller/protocol-origin", TE_TYPE("protocol-origin-api"));
	put_end(builder, yang_add(builder, tunnel, is_reverse ? "destination" : "source"),
		&request->source);
	put_end(builder, yang_add(builder, tunnel, is_reverse ? "source" : "destination"),
		&request->destination);
	if (is_reverse || terms->path->is_bidirectional || request->is_bidirectional)
		yang_put_bool(builder, tunnel, "bidirectional", true);
	put_recovery(builder, tunnel, &terms->recovery[0]);
}

static const char *
copy(struct yang_builder *builder, const char *text)
{
	const char *own = text ? arena_strdup(&builder->arena, text) : NULL;

	return own || !text ? own : yang_run_out(builder);
}

struct te_kept_path *
te_kept_path_new(const struct ly_ctx *context, const struct te_kept_terms *terms)
{
	const struct lysc_node *schema = lys_find_path(context, NULL, TUNNEL, false);
	bool is_within = terms->role == TE_PRIMARY_REVERSE_PATH;
	struct te_kept_path *path = calloc(1, sizeof(*path));
	struct yang_builder *builder;

	if (!path)
		return NULL;
	builder = &path->builder;
	builder->context = context;
	path->role = terms->role;
	path->key = copy(builder,
			 is_within && terms->primary_name ? terms->primary_name : terms->path_name);
	path->transaction = copy(builder, terms->transaction);
	path->lifetime_ms = terms->lifetime_ms;
	path->tunnel = yang_new(builder, schema);
	put_tunnel(builder, path->tunnel, terms);
	path->data = yang_add(builder, yang_new(builder, schema),
			      is_within ? PRIMARY "/primary-reverse-path" : lists[terms->role]);
	yang_put(builder, path->data, "name", terms->path_name);
	yang_put(builder, path->data, "compute-only", "");
	if (terms->preference.is_stated)
		yang_put_number(builder, path->data, "preference", terms->preference.value);
	put_recovery(builder, path->data, &terms->recovery[1]);
	return path;
}

void
te_kept_path_add(struct te_kept_path *path, const struct te_found *found, struct te_wanted wanted)
{
	if (!path->links.length) {
		for (uint32_t i = 0; i < found->links.count; i++) {
			const char *id = found->snapshot->graph->links[found->links.items[i]].id;

			wr_bytes(&path->links, id, strlen(id) + 1);
		}
		wr_u8(&path->links, 0);
	}
	te_put_found(&path->builder, path->data, found, wanted);
}

void
te_kept_path_free(struct te_kept_path *path)
{
	if (!path)
		return;
	arena_free(&path->builder.arena);
	wr_free(&path->links);
	free(path);
}

const char *
te_kept_tunnel_name(const struct te_kept_path *path)
{
	return yang_text(path->tunnel, "name");
}

static void
sweep_paths(struct te_kept *kept, struct te_kept_tunnel *tunnel)
{
	for (struct te_kept_path **link = &tunnel->paths, *path; (path = *link);) {
		if (!path->is_doomed) {
			link = &path->next;
			continue;
		}
		*link = path->next;
		kept->path_count--;
		te_kept_path_free(path);
	}
}

static void
sweep(struct te_kept *kept)
{
	size_t count = 0;

	vec_each(slot, &kept->tunnels) {
		struct te_kept_tunnel *tunnel = *slot;

		sweep_paths(kept, tunnel);
		if (tunnel->paths) {
			kept->tunnels.items[count++] = tunnel;
			continue;
		}
		table_remove(&kept->by_name, tunnel->name, strlen(tunnel->name));
		free(tunnel);
	}
	kept->tunnels.count = count;
}

static void
expire_by(struct te_kept *kept, uint64_t moment, uint64_t now)
{
	if (moment < kept->next_expiry) {
		kept->next_expiry = moment;
		timer_set(kept->timer, moment - now);
	}
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct te_kept *kept = argument;
	uint64_t now = clock_ms();

	/* Paths of one call expire moments apart, and each sweep looks at all that there are. */
	kept->next_expiry = UINT64_MAX;
	vec_each(tunnel, &kept->tunnels)
		for (struct te_kept_path *path = (*tunnel)->paths; path; path = path->next) {
			path->is_doomed = path->expires_at <= now;
			if (!path->is_doomed)
				expire_by(kept, MAX(path->expires_at, now + 1000), now);
		}
	sweep(kept);
}

bool
te_kept_init(struct te_kept *kept, struct event_base *loop, struct error *error)
{
	*kept = (struct te_kept){ .next_expiry = UINT64_MAX,
				  .timer = evtimer_new(loop, on_timer, kept) };
	return kept->timer || error_no_memory(error);
}

void
te_kept_free(struct te_kept *kept)
{
	vec_each(tunnel, &kept->tunnels)
		for (struct te_kept_path *path = (*tunnel)->paths; path; path = path->next)
			path->is_doomed = true;
	sweep(kept);
	vec_free(&kept->tunnels);
	table_free(&kept->by_name);
	event_destroy(kept->timer);
}

static struct te_kept_tunnel *
tunnel_named(struct te_kept *kept, const char *name)
{
	size_t length = strlen(name);
	struct te_kept_tunnel *tunnel = table_get(&kept->by_name, name, length);

	if (tunnel || !vec_reserve(&kept->tunnels, kept->tunnels.count + 1) ||
	    !(tunnel = calloc(1, sizeof(*tunnel) + length + 1)))
		return tunnel;
	memcpy(tunnel->name, name, length + 1);
	if (!table_put(&kept->by_name, tunnel->name, length, tunnel)) {
		free(tunnel);
		return NULL;
	}
	tunnel->serial = ++kept->last_serial;
	kept->tunnels.items[kept->tunnels.count++] = tunnel;
	return tunnel;
}

static struct path_end
end_of(const struct te_kept_path *path, const char *name)
{
	return (struct path_end){ .name = yang_find(path->tunnel, name)->first_child->text };
}

static bool
has_same_end(const struct te_kept_path *a, const struct te_kept_path *b, const char *end)
{
	return strcmp(end_of(a, end).name, end_of(b, end).name) == 0;
}

static bool
replaces(const struct te_kept_path *path, const struct te_kept_path *old)
{
	return (old->role == path->role && strcmp(old->key, path->key) == 0) ||
	       (path->role == TE_PRIMARY_PATH && old->role == TE_PRIMARY_PATH &&
		!(has_same_end(path, old, "source") && has_same_end(path, old, "destination")));
}

bool
te_kept_put(struct te_kept *kept, struct te_kept_path *path)
{
	struct te_kept_tunnel *tunnel;
	uint64_t now = clock_ms();
	size_t count = 0;

	if (path->builder.failed || path->links.failed || kept->path_count == TE_MAX_KEPT ||
	    !(tunnel = tunnel_named(kept, te_kept_tunnel_name(path))))
		return false;
	for (struct te_kept_path *old = tunnel->paths; old; old = old->next)
		old->is_doomed = replaces(path, old) || ++count >= MAX_PER_TUNNEL;
	sweep_paths(kept, tunnel);
	path->next = tunnel->paths;
	tunnel->paths = path;
	kept->path_count++;
	path->expires_at = now + path->lifetime_ms;
	expire_by(kept, path->expires_at, now);
	return true;
}

void
te_kept_put_reference(struct yang_builder *builder, struct yang_data *response,
		      const struct te_kept_path *path)
{
	static const char *const leaves[TE_ROLES] = {
		[TE_PRIMARY_PATH] = "primary-path-ref",
		[TE_SECONDARY_PATH] = "secondary-path-ref",
		[TE_PRIMARY_REVERSE_PATH] = "primary-reverse-path-ref",
		[TE_SECONDARY_REVERSE_PATH] = "secondary-reverse-path-ref",
	};

	yang_put(builder, response, "tunnel-ref", te_kept_tunnel_name(path));
	yang_put(builder, response, leaves[path->role], path->key);
}

const struct te_kept_tunnel *
te_kept_find(const struct te_kept *kept, const char *name)
{
	return table_get(&kept->by_name, name, strlen(name));
}

const struct te_kept_tunnel *
te_kept_next(const struct te_kept *kept, uint64_t *cursor)
{
	size_t low = 0, high = kept->tunnels.count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (kept->tunnels.items[middle]->serial <= *cursor)
			low = middle + 1;
		else
			high = middle;
	}
	if (low == kept->tunnels.count)
		return NULL;
	*cursor = kept->tunnels.items[low]->serial;
	return kept->tunnels.items[low];
}

/* The latest primary path, or else the latest of any role. */
static struct te_kept_path *
chief_of(const struct te_kept_tunnel *tunnel)
{
	for (struct te_kept_path *path = tunnel->paths; path; path = path->next)
		if (path->role == TE_PRIMARY_PATH)
			return path;
	return tunnel->paths;
}

void
te_kept_ends(const struct te_kept_tunnel *tunnel, struct path_request *request)
{
	request->source = end_of(chief_of(tunnel), "source");
	request->destination = end_of(chief_of(tunnel), "destination");
}

void
te_kept_describe(struct yang_builder *builder, struct yang_data *entry,
		 const struct te_kept_tunnel *tunnel)
{
	yang_copy(builder, entry, chief_of(tunnel)->tunnel);
	for (const struct te_kept_path *path = tunnel->paths; path; path = path->next) {
		struct yang_data *data = yang_entry(builder, entry, lists[path->role], path->key);

		if (te_role_is_reverse(path->role))
			yang_put_bool(builder, entry, "bidirectional", true);
		if (path->role == TE_PRIMARY_REVERSE_PATH)
			data = yang_add(builder, data, "primary-reverse-path");
		yang_copy(builder, data, path->data);
	}
}

static bool
doom_transaction(struct te_kept *kept, const char *transaction)
{
	bool has_any = false;

	vec_each(tunnel, &kept->tunnels)
		for (struct te_kept_path *path = (*tunnel)->paths; path; path = path->next)
			if (path->transaction && strcmp(path->transaction, transaction) == 0)
				has_any = path->is_doomed = true;
	return has_any;
}

bool
te_kept_delete(struct te_kept *kept, const char *transaction)
{
	bool had_any = doom_transaction(kept, transaction);

	sweep(kept);
	return had_any;
}

char *
te_kept_claim(struct te_kept *kept, const char *name)
{
	struct te_kept_tunnel *tunnel = table_get(&kept->by_name, name, strlen(name));
	struct te_kept_path *chief = tunnel ? chief_of(tunnel) : NULL;
	char *links = NULL;

	if (!tunnel)
		return NULL;
	if (chief->role == TE_PRIMARY_PATH) {
		links = (char *)chief->links.bytes;
		chief->links = (struct writer){ 0 };
	}
	for (struct te_kept_path *path = tunnel->paths; path; path = path->next) {
		path->is_doomed = true;
		if (path->transaction)
			doom_transaction(kept, path->transaction);
	}
	sweep(kept);
	return links;
}
