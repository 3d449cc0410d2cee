#include "pced/peer/memberships.h"

#include "pced/peer/draft.h"
#include "pcep/words.h"

/* RFC 8800 section 5.1 */
#define FLAGS_OF_GROUP \
	(PCEP_DISJOINT_LINK | PCEP_DISJOINT_NODE | PCEP_DISJOINT_SRLG | PCEP_DISJOINT_STRICT)

#define PROTECTION_TYPES                                                                  \
	(PCEP_BIT(PCEP_PROTECTION_NONE) | PCEP_BIT(PCEP_PROTECTION_FULL_REROUTE) |        \
	 PCEP_BIT(PCEP_PROTECTION_SHARED_REROUTE) | PCEP_BIT(PCEP_PROTECTION_ONE_FOR_N) | \
	 PCEP_BIT(PCEP_PROTECTION_ONE_PLUS_ONE) |                                         \
	 PCEP_BIT(PCEP_PROTECTION_ONE_PLUS_ONE_BOTH_WAYS))

bool
association_is_policy(unsigned type)
{
	return type == PCEP_ASSOCIATION_SR_POLICY || type == PCEP_ASSOCIATION_JUNOS_POLICY ||
	       type == PCEP_ASSOCIATION_CISCO_POLICY;
}

bool
membership_is_bidirectional(const struct membership *membership)
{
	return membership->group.type == PCEP_ASSOCIATION_SINGLE_SIDED ||
	       membership->group.type == PCEP_ASSOCIATION_DOUBLE_SIDED;
}

bool
membership_is_co_routed(const struct membership *membership)
{
	return membership_is_bidirectional(membership) &&
	       membership->bidirectional & PCEP_BIDIRECTIONAL_CO_ROUTED;
}

bool
membership_is_remote(const struct membership *membership)
{
	return membership->group.type == PCEP_ASSOCIATION_SINGLE_SIDED &&
	       membership->bidirectional & PCEP_BIDIRECTIONAL_REVERSE;
}

struct pcep_disjointness
membership_diversity(const struct membership *membership)
{
	if (membership->group.type == PCEP_ASSOCIATION_DISJOINT)
		return membership->disjointness;
	if (membership->group.type == PCEP_ASSOCIATION_PROTECTION)
		return (struct pcep_disjointness){ .flags =
							   FLAGS_OF_GROUP & ~PCEP_DISJOINT_STRICT };
	return (struct pcep_disjointness){ 0 };
}

bool
membership_check(const struct membership *membership, struct pcep_fault *fault)
{
	const struct pcep_group_id *group = &membership->group;
	unsigned objective = membership->disjointness.objective;

	if (!pcep_set_has(MEMBERSHIP_TYPES, group->type))
		return pcep_fail(fault, PCERR_UNSUPPORTED_ASSOCIATION,
				 "association type %u (%s) is not supported", group->type,
				 pcep_association_words(group->type));
	if (group->id == 0 || group->id == PCEP_ALL_ASSOCIATIONS)
		return pcep_fail(fault, PCERR_UNKNOWN_ASSOCIATION, "association id %u is reserved",
				 group->id);
	if (objective &&
	    (objective < PCEP_OF_MIN_SHARED_LINKS || objective > PCEP_OF_MIN_SHARED_NODES))
		return pcep_fail(fault, PCERR_INCOMPATIBLE_OBJECTIVE,
				 "objective function %u is not one for a disjoint group",
				 objective);
	return pcep_set_has(PROTECTION_TYPES, membership->protection.type) ||
	       pcep_fail(fault, PCERR_UNSUPPORTED_PROTECTION, "protection type %u is not supported",
			 membership->protection.type);
}

bool
membership_read(const struct pcep_object *association, struct membership *membership,
		struct pcep_fault *fault)
{
	*membership = (struct membership){ .group = pcep_group_id(association) };
	if (membership->group.type == PCEP_ASSOCIATION_DISJOINT &&
	    !pcep_read_disjointness(association, &membership->disjointness, fault))
		return false;
	if (membership->group.type == PCEP_ASSOCIATION_PROTECTION)
		membership->protection = pcep_read_protection(association);
	if (membership_is_bidirectional(membership))
		membership->bidirectional = pcep_read_bidirectional(association);
	return membership_check(membership, fault);
}

/* RFC 9059 section 5.7 */
bool
memberships_check(const struct membership *all, size_t count, unsigned setup_type,
		  struct pcep_fault *fault)
{
	size_t bidirectional = 0;

	for (size_t i = 0; i < count; i++)
		bidirectional += membership_is_bidirectional(&all[i]);
	if (bidirectional && setup_type != PCEP_SETUP_RSVP_TE)
		return pcep_fail(fault, PCERR_BIDIRECTIONAL_SETUP_TYPE,
				 "only an RSVP-TE LSP can be in a bidirectional group");
	return bidirectional < 2 || pcep_fail(fault, PCERR_BIDIRECTIONAL_GROUP,
					      "an LSP can be in one bidirectional group only");
}

/* A member without the TLV of RFC 8745 section 3.2 states no type of protection. */
bool
memberships_agree(const struct membership *a, const struct membership *b, struct pcep_fault *fault)
{
	if ((membership_diversity(a).flags ^ membership_diversity(b).flags) & FLAGS_OF_GROUP)
		return pcep_fail(fault, PCERR_ASSOCIATION_MISMATCH,
				 "another member of group %u asks for another disjointness",
				 a->group.id);
	if (a->protection.type && b->protection.type && a->protection.type != b->protection.type)
		return pcep_fail(fault, PCERR_ASSOCIATION_MISMATCH,
				 "another member of group %u has another type of protection",
				 a->group.id);
	return membership_is_co_routed(a) == membership_is_co_routed(b) ||
	       pcep_fail(fault, PCERR_BIDIRECTIONAL_CO_ROUTED,
			 "only one direction of group %u is to be co-routed", a->group.id);
}

bool
memberships_equal(const struct membership *a, const struct membership *b)
{
	return pcep_same_group(&a->group, &b->group) &&
	       a->disjointness.flags == b->disjointness.flags &&
	       a->disjointness.objective == b->disjointness.objective &&
	       a->protection.type == b->protection.type &&
	       a->protection.is_protecting == b->protection.is_protecting &&
	       a->protection.is_secondary == b->protection.is_secondary &&
	       a->bidirectional == b->bidirectional;
}

void
membership_put(struct pcep_builder *b, const struct membership *membership, uint32_t achieved)
{
	pcep_put_association(b, &membership->group, 0);
	if (membership->group.type == PCEP_ASSOCIATION_DISJOINT) {
		pcep_put_disjointness(b, &membership->disjointness);
		pcep_put_disjointness_status(b, membership->disjointness.flags, achieved);
	} else if (membership_is_bidirectional(membership)) {
		pcep_put_bidirectional(b, membership->bidirectional);
	} else if (membership->protection.type || membership->protection.is_protecting) {
		pcep_put_protection(b, &membership->protection);
	}
}

const struct membership *
demand_membership(const struct demand *demand, const struct pcep_group_id *group)
{
	for (size_t i = 0; i < demand->membership_count; i++)
		if (pcep_same_group(&demand->memberships[i].group, group))
			return &demand->memberships[i];
	return NULL;
}

bool
demand_overrules(const struct demand *demand, const struct membership *membership)
{
	for (size_t i = 0; i < demand->membership_count; i++)
		if (demand->memberships[i].group.type == PCEP_ASSOCIATION_DISJOINT)
			return membership->group.type == PCEP_ASSOCIATION_PROTECTION;
	return false;
}

bool
demands_share_group(const struct demand *a, const struct demand *b)
{
	for (size_t i = 0; i < a->membership_count; i++)
		if (demand_membership(b, &a->memberships[i].group))
			return true;
	return false;
}

bool
demands_agree(const struct demand *a, const struct demand *b, struct pcep_fault *fault)
{
	for (size_t i = 0; i < a->membership_count; i++) {
		const struct membership *one = &a->memberships[i];
		const struct membership *other = demand_membership(b, &one->group);

		if (other && !memberships_agree(one, other, fault))
			return false;
	}
	return true;
}

static void
add(struct draft *draft, struct membership *all, struct membership membership)
{
	membership.group.extended_id = draft_copy(draft, membership.group.extended_id);
	all[draft->demand->membership_count++] = membership;
}

/* A policy asks nothing of the path. */
static void
join(struct draft *draft, struct membership *all, const struct pcep_object *object)
{
	struct membership membership;
	const struct pcep_group_id *group = &membership.group;
	struct pcep_fault fault;
	bool is_sound = membership_read(object, &membership, &fault);

	if (association_is_policy(group->type))
		return;
	if (!is_sound && fault.error == PCERR_UNSUPPORTED_ASSOCIATION)
		draft_pass_over(draft, object, fault.error, "%s", fault.text);
	else if (!is_sound)
		draft_refuse(draft, fault.error, "%s", fault.text);
	else if (demand_membership(draft->demand, group))
		return;
	else if (draft->demand->membership_count == DEMAND_MAX_GROUPS)
		draft_refuse(draft, PCERR_CANNOT_JOIN, "a request may be in %d groups at most",
			     DEMAND_MAX_GROUPS);
	else
		add(draft, all, membership);
}

void
draft_join_groups(struct draft *draft, struct pcep_objects associations)
{
	struct membership *all =
		draft_alloc(draft, MIN(associations.count, DEMAND_MAX_GROUPS), sizeof(*all));
	struct pcep_fault fault;

	draft->demand->memberships = all;
	for (size_t i = 0; all && i < associations.count; i++)
		join(draft, all, &associations.items[i]);
	if (all && !memberships_check(all, draft->demand->membership_count,
				      demand_setup_type(draft->demand), &fault))
		draft_refuse(draft, fault.error, "%s", fault.text);
}

/* A path that ignored an association could be wrong, unless that is known to ask nothing of it. */
void
draft_read_groups(struct draft *draft, struct pcep_objects associations)
{
	struct membership *all = draft_alloc(draft, associations.count, sizeof(*all));
	struct membership membership;
	struct pcep_fault fault;

	draft->demand->memberships = all;
	for (size_t i = 0; all && i < associations.count; i++) {
		unsigned type = associations.items[i].association.type;

		if (association_is_policy(type) || type == PCEP_ASSOCIATION_VIRTUAL_NETWORK)
			continue;
		if (!membership_read(&associations.items[i], &membership, &fault))
			draft_refuse(draft, fault.error, "%s", fault.text);
		else if (!demand_membership(draft->demand, &membership.group))
			add(draft, all, membership);
	}
}
