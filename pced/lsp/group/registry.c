#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/group/candidates.h"
#include "pced/lsp/group/placement.h"
#include "pced/lsp/intent/intent.h"
#include "pced/lsp/reconcile/messages.h"
#include "pced/peer/connection.h"

struct member *
member_of_lsp(const struct lsp *lsp)
{
	struct lsp_attachment *attachment = lsp_attachment(lsp, &lsps_of(lsp)->groups.extension);

	return attachment ? CONTAINER_OF(attachment, struct member, attachment) : NULL;
}

const char *
group_type_name(const struct group *group)
{
	static const char *const names[] = {
		[PCEP_ASSOCIATION_PROTECTION] = "protection",
		[PCEP_ASSOCIATION_DISJOINT] = "disjoint",
		[PCEP_ASSOCIATION_SINGLE_SIDED] = "single-sided",
		[PCEP_ASSOCIATION_DOUBLE_SIDED] = "double-sided",
	};

	return names[group->id.type];
}

void
group_touch(struct group *group, struct lsps *lsps)
{
	group->is_judged = false;
	if (!list_is_linked(&group->among_changed))
		list_append(&lsps->groups.changed, &group->among_changed);
	event_defer(lsps->groups.review);
}

/* The extended id comes last. */
static void
write_key(struct writer *key, const struct pcep_group_id *id)
{
	wr_u16(key, id->type);
	wr_u16(key, id->id);
	wr_u8(key, id->has_global_source);
	wr_u32(key, id->global_source);
	wr_u8(key, (uint8_t)id->source.family);
	wr_bytes(key, id->source.bytes, sizeof(id->source.bytes));
	wr_bytes(key, id->extended_id.bytes, id->extended_id.length);
}

static struct group *
found_group(struct groups *groups, const struct pcep_group_id *id, const struct writer *key)
{
	struct group *group = calloc(1, sizeof(*group) + key->length);

	if (!group)
		return NULL;
	memcpy(group->key, key->bytes, key->length);
	group->key_length = key->length;
	group->id = *id;
	group->id.extended_id.bytes = group->key + key->length - id->extended_id.length;
	list_init(&group->places);
	list_init(&group->barred);
	if (table_put(&groups->by_key, group->key, key->length, group))
		return group;
	free(group);
	return NULL;
}

static struct group *
group_called(struct groups *groups, const struct pcep_group_id *id)
{
	struct writer key = { 0 };
	struct group *group;

	write_key(&key, id);
	group = key.failed ? NULL : table_get(&groups->by_key, key.bytes, key.length);
	if (!group && !key.failed)
		group = found_group(groups, id, &key);
	wr_free(&key);
	return group;
}

bool
group_exists(const struct groups *groups, const struct pcep_group_id *id)
{
	struct writer key = { 0 };
	bool exists;

	write_key(&key, id);
	exists = key.failed || table_get(&groups->by_key, key.bytes, key.length);
	wr_free(&key);
	return exists;
}

static void
leave(struct place *place)
{
	struct group *group = place->group;

	place_withdraw(place);
	if (list_is_empty(&group->places) && list_is_empty(&group->barred)) {
		table_remove(&lsps_of(place->member->lsp)->groups.by_key, group->key,
			     group->key_length);
		list_remove(&group->among_changed);
		list_remove(&group->among_undecided);
		free(group);
	}
	list_remove(&place->of_member);
	free(place->refusal);
	free(place->fault);
	free(place);
}

static struct place *
place_in(struct member *member, const struct pcep_group_id *id)
{
	struct place *added;

	member_each_place(place, member)
		if (pcep_same_group(&place->group->id, id))
			return place;
	added = calloc(1, sizeof(*added));
	if (added)
		added->group = group_called(&lsps_of(member->lsp)->groups, id);
	if (!added || !added->group) {
		free(added);
		return NULL;
	}
	added->member = member;
	list_append(&member->places, &added->of_member);
	return added;
}

static bool
take_places(struct member *member, const struct demand *demand)
{
	message_end_points(member->lsp, &demand->request, member->ends);
	member_each_place(place, member)
		if (!demand_membership(demand, &place->group->id))
			leave(place);
	for (size_t i = 0; i < demand->membership_count; i++) {
		struct place *place = place_in(member, &demand->memberships[i].group);

		if (!place)
			return false;
		place->terms = demand->memberships[i];
		place->terms.group = place->group->id;
		place_apply(place);
	}
	return true;
}

static struct member *
enrol(struct lsp *lsp)
{
	struct member *member = calloc(1, sizeof(*member));

	if (!member)
		return NULL;
	member->lsp = lsp;
	list_init(&member->places);
	lsp_attach(lsp, &lsps_of(lsp)->groups.extension, &member->attachment);
	return member;
}

static bool
follow(struct lsp *lsp, struct member *member, const struct demand *demand)
{
	if (demand->membership_count == 0) {
		if (member)
			lsp_detach(lsp, &member->attachment);
		return true;
	}
	if (!member)
		member = enrol(lsp);
	return member && take_places(member, demand);
}

void
groups_follow_terms(struct lsp *lsp)
{
	struct member *member = member_of_lsp(lsp);
	struct demand *demand;

	if (!member &&
	    !(lsp->intent ? lsp->intent->spec.membership_count : lsp->terms->has_associations))
		return;
	demand = lsp_demand(lsp);
	if (!demand || !follow(lsp, member, demand))
		lsp_fail_memory(lsp);
	demand_release(demand);
}

static void
release(UNUSED struct lsp_extension *self, struct lsp_attachment *attachment)
{
	struct member *member = CONTAINER_OF(attachment, struct member, attachment);

	placement_lose_member(member);
	member_each_place(place, member)
		leave(place);
	free(member);
}

/* Between its removal and its release an LSP is half gone, and must not be judged. */
static void
lsp_changed(UNUSED struct lsp_extension *self, struct lsp *lsp, enum lsp_event event)
{
	struct member *member = member_of_lsp(lsp);

	if (!member)
		return;
	if (event == LSP_EVENT_REMOVED) {
		lsp_detach(lsp, &member->attachment);
		return;
	}
	member_each_place(place, member) {
		if (!place->is_admitted)
			continue;
		group_touch(place->group, lsps_of(lsp));
		place_rebook_echo(place);
	}
}

/* A router is told of a group only if it has listed that type, or named the group itself. */
static void
put_place(struct place *place, struct pcep_builder *b)
{
	const struct lsp *lsp = place->member->lsp;
	struct membership terms = place->terms;

	if (!place->is_admitted ||
	    (lsp->intent && !peer_lists_association(lsp->peer, terms.group.type)))
		return;
	if (terms.group.source.family == ADDR_NONE)
		terms.group.source = lsp->peer->connection->local_addr;
	if (!place->has_promise)
		group_judge(place->group);
	membership_put(b, &terms, place->has_promise ? place->promised : place->achieved);
}

static bool
is_intended(const struct lsp *lsp, const struct pcep_group_id *reported)
{
	const struct intent_spec *spec = &lsp->intent->spec;

	for (size_t i = 0; i < spec->membership_count; i++) {
		struct pcep_group_id id = spec->memberships[i].group;

		if (id.source.family == ADDR_NONE)
			id.source = lsp->peer->connection->local_addr;
		if (pcep_same_group(&id, reported))
			return true;
	}
	return false;
}

/* RFC 8697 section 6.3.1: a router keeps an association until it is told to leave it. */
static void
put_departures(const struct lsp *lsp, struct pcep_builder *b)
{
	struct demand *reported = terms_demand(lsp->terms, lsp->peer);

	b->is_invalid |= !reported;
	for (size_t i = 0; reported && i < reported->membership_count; i++)
		if (!is_intended(lsp, &reported->memberships[i].group))
			pcep_put_association(b, &reported->memberships[i].group,
					     PCEP_ASSOCIATION_REMOVE);
	demand_release(reported);
}

static void
put(UNUSED struct lsp_extension *self, const struct lsp *lsp, enum lsp_place where,
    struct pcep_builder *b)
{
	struct member *member;

	if (where != LSP_PLACE_ASSOCIATIONS || lsp->peer->dialect->fails_on_unasked_objects)
		return;
	if (lsp->intent && lsp->terms && lsp->terms->has_associations)
		put_departures(lsp, b);
	member = member_of_lsp(lsp);
	if (member)
		member_each_place(place, member)
			put_place(place, b);
}

static void
on_review(UNUSED evutil_socket_t fd, UNUSED short what, void *lsps)
{
	groups_review(lsps);
}

static void
on_retry(UNUSED evutil_socket_t fd, UNUSED short what, void *lsps)
{
	groups_retry(lsps);
}

bool
groups_init(struct lsps *lsps)
{
	struct groups *groups = &lsps->groups;

	list_init(&groups->changed);
	list_init(&groups->undecided);
	list_init(&groups->placements);
	groups->extension = (struct lsp_extension){ .lsp_changed = lsp_changed,
						    .put = put,
						    .compute = placement_start,
						    .release = release };
	lsps_extend(lsps, &groups->extension);
	candidates_init(lsps);
	groups->review = evtimer_new(lsps->daemon->loop, on_review, lsps);
	groups->retry = evtimer_new(lsps->daemon->loop, on_retry, lsps);
	return groups->review && groups->retry;
}

void
groups_free(struct lsps *lsps)
{
	struct groups *groups = &lsps->groups;

	placements_cancel(lsps);
	table_free(&groups->by_key);
	table_free(&groups->by_candidate);
	event_destroy(groups->review);
	event_destroy(groups->retry);
}
