/* What a path's role in its tunnel means for its computation. */
#include "pced/daemon.h"
#include "pced/te/call/call.h"

/* The role of the path that one of each role refers to, and the list in which it does. */
static const struct {
	enum te_role role;
	const char *list;
} references[TE_ROLES] = {
	[TE_SECONDARY_PATH] = { TE_PRIMARY_PATH, "primary-path-ref" },
	[TE_PRIMARY_REVERSE_PATH] = { TE_PRIMARY_PATH, NULL },
	[TE_SECONDARY_REVERSE_PATH] = { TE_PRIMARY_REVERSE_PATH, "primary-reverse-path" },
};

static struct item *
check_role(struct te_reader *reader, const struct item *user, const struct yang_data *leaf,
	   struct item *other, enum te_role role)
{
	if (!other || (other->role == role && other->tunnel == user->tunnel))
		return other;
	te_refuse(reader, TE_INVALID, leaf, "request %s is not for a %s of the same tunnel",
		  leaf->text, te_role_name(role));
	return NULL;
}

static struct item *
follow(struct call *call, struct te_reader *reader, const struct item *user,
       const struct yang_data *reference)
{
	const struct yang_data *request = yang_find(reference, "path-request-ref");
	const struct yang_data *stored = yang_find(reference, "primary-path-ref");
	enum te_role role = references[user->role].role;

	if (request)
		return check_role(reader, user, request, call_request_at(call, reader, request),
				  role);
	return stored ? call_stored_path_at(call, reader, user, stored, role) : NULL;
}

static const struct yang_data *
first_reference(const struct item *item)
{
	const char *list = references[item->role].list;

	if (!item->tunnel || item->role == TE_PRIMARY_PATH)
		return NULL;
	return list ? yang_find(item->role_data, list) : item->role_data;
}

static void
read_count(struct te_reader *reader, struct item *item)
{
	const struct yang_data *leaf =
		te_take(reader, item->tunnel ? item->role_data : item->data, "k-requested-paths");

	if (leaf && leaf->number == 0)
		te_refuse(reader, TE_INVALID, leaf, "ask for at least one path");
	else if (leaf)
		item->paths_wanted = (uint8_t)leaf->number;
}

static void
translate(struct call *call, struct te_reader *reader, struct item *item)
{
	const struct item *primary = item->primary;
	bool is_implied = primary && item->data == primary->data; /* a way back with no data */
	struct te_layers layers = { is_implied ? NULL : item->data, primary ? primary->data : NULL,
				    item->tunnel, te_role_is_reverse(item->role) };
	struct path_request *request = &item->path.request;

	te_read_path(reader, &call->daemon->te_globals, layers, &item->path);
	if (request->tie_breaker == PATH_RANDOM)
		request->seed = (uint32_t)random();
	if (!lsp_settings_find_class(&call->daemon->lsps.settings, item->path.class_type,
				     &request->priority))
		te_refuse(reader, TE_INVALID, item->data,
			  "class type %u with setup priority %u is no TE class",
			  item->path.class_type, request->priority);
	if (!item->is_stored)
		read_count(reader, item);
}

static bool
is_co_routed(struct te_reader *reader, const struct item *primary)
{
	return te_flag(reader, primary->is_stored ? primary->data : primary->role_data, "co-routed",
		       false);
}

static void
lead(struct call *call, struct te_reader *reader, struct item *leader, struct item *follower)
{
	struct item *both[] = { leader, follower };

	follower->leader = leader;
	leader->path.request.is_bidirectional = true;
	call_bind(call, reader, (struct bond){ .data = follower->data, both, COUNT_OF(both) });
}

/* Rule 3 of draft-ietf-teas-yang-te-29 section 5.1.1.  Segments cannot be co-routed. */
static void
tie_way_back(struct call *call, struct te_reader *reader, struct item *item)
{
	const struct yang_data *leaf = yang_find(item->role_data, "secondary-reverse-path");
	struct item *reverse;

	if (item->role == TE_PRIMARY_REVERSE_PATH && item->primary) {
		item->primary->has_reverse = true;
		if (is_co_routed(reader, item->primary) ||
		    (!item->path.has_hops && item->path.request.setup == PATH_RSVP_TE))
			lead(call, reader, item->primary, item);
	} else if (leaf) {
		reverse = check_role(reader, item, leaf, call_request_at(call, reader, leaf),
				     TE_SECONDARY_REVERSE_PATH);
		if (reverse && reverse->leader)
			te_refuse(reader, TE_INVALID, leaf, "request %s is another's way back",
				  leaf->text);
		else if (reverse)
			lead(call, reader, item, reverse);
	}
}

/* With no disjointness stated, a secondary path shares as little as it can. */
static void
tie_to_primaries(struct call *call, struct te_reader *reader, struct item *item)
{
	unsigned diversity = item->path.disjointness;
	struct path_group group = { .diversity = diversity ? diversity : PATH_NODE_DIVERSE,
				    .is_relaxed = !diversity };

	for (const struct yang_data *entry = first_reference(item); entry;
	     entry = yang_next_entry(entry)) {
		struct item *both[] = { follow(call, reader, item, entry), item };

		if (both[0])
			call_bind(call, reader,
				  (struct bond){ entry, both, COUNT_OF(both), .group = group });
	}
}

/* A bidirectional tunnel whose way back nobody asks for by itself takes the same links back. */
static void
settle_both_ways(struct te_reader *reader, struct item *item)
{
	struct path_request *request = &item->path.request;
	bool has_segments = request->setup != PATH_RSVP_TE;

	if (item->role == TE_PRIMARY_PATH && is_co_routed(reader, item))
		request->is_bidirectional = true;
	if (item->path.is_bidirectional && !item->has_reverse && !te_role_is_reverse(item->role) &&
	    !(has_segments && item->tunnel))
		request->is_bidirectional = true;
	if (request->is_bidirectional && has_segments && !item->is_stored)
		te_refuse(reader, TE_UNSUPPORTED, item->data,
			  "only RSVP-TE paths can be co-routed; ask for each direction by itself");
}

/* A reference may add a stored path to the items, so these loops go by position. */
void
call_translate(struct call *call, struct te_reader *reader)
{
	size_t request_count = call->items.count;

	for (size_t i = 0; i < request_count; i++) {
		struct item *item = call->items.items[i];

		for (const struct yang_data *entry = first_reference(item); entry;
		     entry = yang_next_entry(entry)) {
			struct item *primary = follow(call, reader, item, entry);

			item->primary = item->primary ? item->primary : primary;
		}
	}
	vec_each(item, &call->items)
		translate(call, reader, *item);
	vec_each(item, &call->items)
		tie_way_back(call, reader, *item);
	for (size_t i = 0; i < request_count; i++)
		if (references[call->items.items[i]->role].list)
			tie_to_primaries(call, reader, call->items.items[i]);
	vec_each(item, &call->items)
		settle_both_ways(reader, *item);
}
