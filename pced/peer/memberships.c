/* The associations of a request or an LSP (RFC 8697), and above all the disjoint ones (RFC 8800).
 */
#include "pced/peer/draft.h"
#include "pcep/words.h"

/* For one LSP.  Each report may add thousands, and is compared with all that are kept. */
#define MAX_MEMBERSHIPS 64

/* RFC 8800 section 5.1 */
#define FLAGS_OF_GROUP \
	(PCEP_DISJOINT_LINK | PCEP_DISJOINT_NODE | PCEP_DISJOINT_SRLG | PCEP_DISJOINT_STRICT)

const struct membership *
demand_membership(const struct demand *demand, const struct pcep_group_id *group)
{
	for (size_t i = 0; i < demand->membership_count; i++)
		if (pcep_same_group(&demand->memberships[i].group, group))
			return &demand->memberships[i];
	return NULL;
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

		if (other && (one->disjointness.flags ^ other->disjointness.flags) & FLAGS_OF_GROUP)
			return pcep_fail(fault, PCERR_ASSOCIATION_MISMATCH,
					 "another member of group %u of %s asks for another "
					 "disjointness",
					 one->group.id, addr_text(&one->group.source).s);
	}
	return true;
}

static void
add(struct draft *draft, struct membership *all, struct membership membership)
{
	membership.group.extended_id = draft_copy(draft, membership.group.extended_id);
	all[draft->demand->membership_count++] = membership;
}

static void
join(struct draft *draft, struct membership *all, const struct pcep_object *object)
{
	struct membership membership = { .group = pcep_group_id(object) };
	const struct pcep_group_id *group = &membership.group;
	struct pcep_fault fault;

	if (group->type != PCEP_ASSOCIATION_DISJOINT)
		draft_pass_over(draft, object, PCERR_UNSUPPORTED_ASSOCIATION,
				"association type %u (%s) is not supported", group->type,
				pcep_association_words(group->type));
	else if (!pcep_read_disjointness(object, &membership.disjointness, &fault))
		draft_refuse(draft, fault.error, "%s", fault.text);
	else if (group->id == 0 || group->id == PCEP_ALL_ASSOCIATIONS)
		draft_refuse(draft, PCERR_UNKNOWN_ASSOCIATION, "association id %u is reserved",
			     group->id);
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

	draft->demand->memberships = all;
	for (size_t i = 0; all && i < associations.count; i++)
		join(draft, all, &associations.items[i]);
}

/* The others only group LSPs, and ask nothing of their paths. */
static bool
bears_on_path(unsigned type)
{
	return type != PCEP_ASSOCIATION_PROTECTION && type != PCEP_ASSOCIATION_SR_POLICY &&
	       type != PCEP_ASSOCIATION_JUNOS_POLICY && type != PCEP_ASSOCIATION_VIRTUAL_NETWORK;
}

static bool
is_mentioned(const struct pcep_group_id *group, struct pcep_objects associations)
{
	vec_each(object, &associations) {
		struct pcep_group_id other = pcep_group_id(object);

		if (pcep_same_group(&other, group) ||
		    (other.id == PCEP_ALL_ASSOCIATIONS && other.type == group->type &&
		     addr_equal(&other.source, &group->source)))
			return true;
	}
	return false;
}

static void
add_reported(struct draft *draft, struct membership *all, const struct pcep_object *object)
{
	struct membership membership = { .group = pcep_group_id(object) };
	struct pcep_fault fault;

	if (object->association.flags & PCEP_ASSOCIATION_REMOVE ||
	    !bears_on_path(membership.group.type))
		return;
	if (membership.group.type == PCEP_ASSOCIATION_DISJOINT &&
	    !pcep_read_disjointness(object, &membership.disjointness, &fault))
		draft_refuse(draft, fault.error, "%s", fault.text);
	if (draft->demand->membership_count < MAX_MEMBERSHIPS)
		add(draft, all, membership);
	else
		draft->demand->has_more_memberships = true;
}

/* RFC 8697 section 6.3.1: later reports list only the changes. */
void
draft_update_groups(struct draft *draft, struct pcep_objects associations,
		    const struct demand *earlier)
{
	struct demand *demand = draft->demand;
	size_t known = earlier ? earlier->membership_count : 0;
	struct membership *all =
		draft_alloc(draft, MIN(known + associations.count, MAX_MEMBERSHIPS), sizeof(*all));

	demand->memberships = all;
	demand->has_more_memberships = earlier && earlier->has_more_memberships;
	for (size_t i = 0; all && i < known; i++)
		if (!is_mentioned(&earlier->memberships[i].group, associations))
			add(draft, all, earlier->memberships[i]);
	for (size_t i = 0; all && i < associations.count; i++)
		add_reported(draft, all, &associations.items[i]);
	if (demand->membership_count || demand->has_more_memberships)
		draft_refuse(draft, 0, "an association is not supported");
}
