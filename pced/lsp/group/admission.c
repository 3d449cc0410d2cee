/*
 * A report whose association is refused is still taken, since its LSP uses bandwidth all the same.
 * The LSP stays outside the group, and pced chooses no path for it.
 */
#include "pced/daemon.h"
#include "pced/lsp/group/placement.h"
#include "pced/lsp/history.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/peer/connection.h"

/* Without a topology, any two addresses may be one node's. */
static bool
is_same_node(const struct member *member, const struct addr *a, const struct addr *b)
{
	const struct ted_snapshot *snapshot = lsp_ledger(member->lsp)->snapshot;

	return !snapshot || a->family == ADDR_NONE || b->family == ADDR_NONE ||
	       ted_share_node(snapshot->graph, a, b);
}

bool
members_have_ends(const struct member *a, const struct member *b, bool are_mirrored)
{
	return is_same_node(a, &a->ends[0], &b->ends[are_mirrored]) &&
	       is_same_node(a, &a->ends[1], &b->ends[!are_mirrored]);
}

static bool
are_other_tunnels(const struct member *a, const struct member *b)
{
	return a->tunnel_id.is_stated && b->tunnel_id.is_stated &&
	       a->tunnel_id.value != b->tunnel_id.value;
}

/* RFC 8745 section 4.5 */
static bool
fits_protection(const struct place *a, const struct place *b, struct pcep_fault *fault)
{
	struct pcep_protection one = a->terms.protection, other = b->terms.protection;
	unsigned type = one.type ? one.type : other.type, id = a->group->id.id;
	bool is_one_plus_one = type == PCEP_PROTECTION_ONE_PLUS_ONE ||
			       type == PCEP_PROTECTION_ONE_PLUS_ONE_BOTH_WAYS;

	if (!members_have_ends(a->member, b->member, false) ||
	    are_other_tunnels(a->member, b->member))
		return pcep_fail(fault, PCERR_PROTECTION_ENDS_DIFFER,
				 "protection group %u has other ends, or another tunnel ID", id);
	if (one.is_protecting == other.is_protecting &&
	    (is_one_plus_one || (type == PCEP_PROTECTION_ONE_FOR_N && one.is_protecting)))
		return pcep_fail(fault, PCERR_PROTECTION_GROUP_FULL,
				 "protection group %u has a %s LSP already", id,
				 one.is_protecting ? "protection" : "working");
	return true;
}

static bool
is_reverse(const struct place *place)
{
	return place->terms.bidirectional & PCEP_BIDIRECTIONAL_REVERSE;
}

/*
 * RFC 9059 sections 4.1 and 5.7.  Both ends of a double-sided LSP may call theirs the forward one.
 * The far end of a single-sided LSP may report the reverse again, as its forward one (section 5.5).
 */
static bool
fits_bidirectional(const struct place *a, const struct place *b, struct pcep_fault *fault)
{
	bool is_single = a->group->id.type == PCEP_ASSOCIATION_SINGLE_SIDED;
	bool is_one_end = is_single && a->member->lsp->peer == b->member->lsp->peer;
	bool are_alike = is_reverse(a) == is_reverse(b);
	bool are_mirrored = members_have_ends(a->member, b->member, true);
	bool are_parallel = !are_mirrored && members_have_ends(a->member, b->member, false);
	unsigned id = a->group->id.id;

	if (are_alike && (is_one_end || are_parallel || is_reverse(a)))
		return pcep_fail(fault, PCERR_BIDIRECTIONAL_DIRECTION,
				 "bidirectional group %u has an LSP in that direction already", id);
	if (!are_mirrored && !(are_parallel && is_single && !is_one_end))
		return pcep_fail(fault, PCERR_BIDIRECTIONAL_ENDS,
				 "the other LSP of bidirectional group %u has other ends", id);
	if (is_one_end && are_other_tunnels(a->member, b->member))
		return pcep_fail(fault, PCERR_BIDIRECTIONAL_TUNNEL,
				 "the other LSP of bidirectional group %u is of another tunnel",
				 id);
	return true;
}

/* RFC 8697 section 6.4.  A group that a tunnel is in is one that an operator has configured. */
static bool
fits_configuration(const struct place *reported, const struct place *configured,
		   struct pcep_fault *fault)
{
	const struct peer *peer = reported->member->lsp->peer;
	const struct pcep_group_id *id = &reported->group->id;

	if (peer->connection && peer_has_address(peer, &id->source) &&
	    !pcep_id_is_configurable(&peer->connection->session.peer.configured_ids, id->type,
				     id->id))
		return pcep_fail(fault, PCERR_ASSOCIATION_OUT_OF_RANGE,
				 "group %u is configured here, and its source does not leave that "
				 "id to operators",
				 id->id);
	if (memberships_agree(&reported->terms, &configured->terms, fault))
		return true;
	if (fault->error == PCERR_ASSOCIATION_MISMATCH)
		fault->error = PCERR_CONFIGURED_ASSOCIATION_MISMATCH;
	return false;
}

static bool
fit_together(const struct place *a, const struct place *b, struct pcep_fault *fault)
{
	bool meets_tunnel = !a->member->lsp->intent && b->member->lsp->intent;

	if (meets_tunnel ? !fits_configuration(a, b, fault)
			 : !memberships_agree(&a->terms, &b->terms, fault))
		return false;
	if (a->group->id.type == PCEP_ASSOCIATION_PROTECTION)
		return fits_protection(a, b, fault);
	return !membership_is_bidirectional(&a->terms) || fits_bidirectional(a, b, fault);
}

void
place_withdraw(struct place *place)
{
	struct group *group = place->group;

	if (place->is_admitted) {
		placements_upset(group);
		group->count--;
		group->may_admit = true;
		group_touch(group, lsps_of(place->member->lsp));
	}
	list_remove(&place->of_group);
	if (place->is_admitted)
		place_rebook_echo(place);
	place->is_admitted = place->has_stood = place->is_outcast = false;
	place->achieved = 0;
	activity_set_text(&place->fault, NULL);
}

static void
bar(struct place *place, const struct pcep_fault *fault)
{
	bool was_echo = place_original(place) != NULL;

	place_withdraw(place);
	if (was_echo)
		place_rebook(place);
	list_append(&place->group->barred, &place->of_group);
	place->error = fault->error;
	activity_set_text(&place->refusal, fault->text);
}

static bool
outranks(const struct place *a, const struct place *b)
{
	return !lsp_is_stale(a->member->lsp) && lsp_is_stale(b->member->lsp);
}

/* Its own earlier places count, so that of two bidirectional groups the first stays. */
static bool
suits_member(const struct place *place, struct pcep_fault *fault)
{
	struct membership both[] = { place->terms, place->terms };
	unsigned setup_type = lsp_traits(place->member->lsp)->setup_type;

	member_each_place(earlier, place->member) {
		if (earlier == place)
			break;
		both[1] = earlier->terms;
		if (membership_is_bidirectional(&place->terms) &&
		    !memberships_check(both, 2, setup_type, fault))
			return false;
	}
	return memberships_check(both, 1, setup_type, fault);
}

static bool
may_join(const struct place *place, struct pcep_fault *fault)
{
	if (!suits_member(place, fault))
		return false;
	group_each_place(other, place->group)
		if (other != place && !outranks(place, other) && !fit_together(place, other, fault))
			return false;
	return place->is_admitted || place->group->count < GROUP_MAX_MEMBERS ||
	       pcep_fail(fault, PCERR_TOO_MANY_MEMBERS, "group %u has %d LSPs already",
			 place->group->id.id, GROUP_MAX_MEMBERS);
}

/* What a lost session has left behind gives way to what a router says now. */
static void
admit(struct place *place)
{
	struct group *group = place->group;
	struct pcep_fault fault;

	group_each_place(other, group)
		if (outranks(place, other) && !fit_together(other, place, &fault))
			bar(other, &fault);
	if (!place->is_admitted) {
		list_remove(&place->of_group);
		list_append(&group->places, &place->of_group);
		group->count++;
	}
	place->is_admitted = true;
	place->error = 0;
	activity_set_text(&place->refusal, NULL);
	placements_upset(group);
	group_touch(group, lsps_of(place->member->lsp));
}

void
place_apply(struct place *place)
{
	struct pcep_fault fault;

	if (!may_join(place, &fault)) {
		bar(place, &fault);
		return;
	}
	place->group->may_admit |= place->is_admitted;
	admit(place);
}

/* The stale wait until they are reported again. */
void
group_readmit(struct group *group)
{
	struct pcep_fault fault;

	group->may_admit = false;
	each_place(place, &group->barred, of_group) {
		if (group->count == GROUP_MAX_MEMBERS)
			return;
		if (lsp_is_stale(place->member->lsp) || !may_join(place, &fault))
			continue;
		admit(place);
		lsp_review(place->member->lsp);
	}
}

static const char *
refusal_of(const struct place *place)
{
	return place->refusal ? place->refusal : "a group does not admit it";
}

static void
refuse(struct lsp *lsp, const struct pcep_lsp_group *report, const struct pcep_fault *fault)
{
	lsp_record(lsp, LSP_RECORD_FAILED, "an association is refused: %s", fault->text);
	peer_refuse(lsp->peer, fault, report->srp, report->lsp);
}

/* RFC 8697 section 6.4.  Of a virtual network (RFC 9358) pced need know nothing. */
static void
check_associations(struct lsp *lsp, const struct pcep_lsp_group *report)
{
	struct membership membership;
	struct pcep_fault fault;

	vec_each(object, &report->intended.associations) {
		unsigned type = object->association.type;

		if (!(object->association.flags & PCEP_ASSOCIATION_REMOVE) &&
		    !association_is_policy(type) && type != PCEP_ASSOCIATION_VIRTUAL_NETWORK &&
		    !membership_read(object, &membership, &fault)) {
			refuse(lsp, report, &fault);
			return;
		}
	}
	if (report->intended.associations.count && lsp->terms->has_more_associations) {
		pcep_fail(&fault, PCERR_TOO_MANY_ASSOCIATIONS, "it is in too many groups");
		refuse(lsp, report, &fault);
	}
}

/* Its own terms may name a group that it is not in: a faulty one, or one that its intent has left.
 */
static bool
is_known(struct peer *peer, const struct lsp *lsp, const struct pcep_group_id *id)
{
	struct pcep_lsp_group earlier;

	if (group_exists(&peer->daemon->lsps.groups, id))
		return true;
	if (!lsp)
		return false;
	if (!terms_read(lsp->terms, &peer->daemon->message, &earlier))
		return true;
	vec_each(object, &earlier.intended.associations) {
		struct pcep_group_id named = pcep_group_id(object);

		if (pcep_same_group(&named, id))
			return true;
	}
	return false;
}

/* RFC 8697 section 6.4.  A report may name thousands of groups, so few are looked up. */
void
groups_check_departures(struct peer *peer, const struct lsp *lsp,
			const struct pcep_lsp_group *report)
{
	struct pcep_fault fault;
	size_t count = 0;

	vec_each(object, &report->intended.associations) {
		struct pcep_group_id id = pcep_group_id(object);

		if (!(object->association.flags & PCEP_ASSOCIATION_REMOVE) ||
		    !pcep_set_has(MEMBERSHIP_TYPES, id.type) || id.id == PCEP_ALL_ASSOCIATIONS)
			continue;
		if (++count > DEMAND_MAX_GROUPS)
			return;
		if (is_known(peer, lsp, &id))
			continue;
		pcep_fail(&fault, PCERR_UNKNOWN_ASSOCIATION,
			  "PLSP-ID %u leaves group %u, which is unknown",
			  (unsigned)report->lsp->lsp.plsp_id, id.id);
		peer_refuse(peer, &fault, report->srp, report->lsp);
		return;
	}
}

/* The router chooses the tunnel IDs of what pced initiates, and may give each LSP its own. */
void
groups_take_report(struct lsp *lsp, const struct pcep_lsp_group *report)
{
	struct member *member = member_of_lsp(lsp);
	struct pcep_fault fault;
	bool is_new_tunnel;

	check_associations(lsp, report);
	if (!member || lsp->intent)
		return;
	is_new_tunnel = report->ids && (!member->tunnel_id.is_stated ||
					member->tunnel_id.value != report->ids->tunnel_id);
	if (is_new_tunnel)
		member->tunnel_id =
			(struct ted_fact){ .is_stated = true, .value = report->ids->tunnel_id };
	member_each_place(place, member) {
		if (is_new_tunnel)
			place_apply(place);
		if (!place->error)
			continue;
		pcep_fail(&fault, place->error, "%s", refusal_of(place));
		place->error = 0;
		refuse(lsp, report, &fault);
	}
}

const char *
group_refusal(const struct lsp *lsp)
{
	const struct member *member = member_of_lsp(lsp);

	if (member)
		member_each_place(place, member)
			if (!place->is_admitted)
				return refusal_of(place);
	return NULL;
}

struct place *
place_partner(const struct place *place)
{
	if (!place->is_admitted || !membership_is_co_routed(&place->terms) || place_original(place))
		return NULL;
	group_each_place(other, place->group)
		if (other != place && !place_original(other))
			return other;
	return NULL;
}

bool
members_are_partners(const struct member *a, const struct member *b)
{
	member_each_place(place, a) {
		const struct place *partner = place_partner(place);

		if (partner && partner->member == b)
			return true;
	}
	return false;
}
