/*
 * The place of a request or an LSP in a group that can bear on its path: a disjoint group (RFC
 * 8800), path protection (RFC 8745), or a bidirectional LSP (RFC 9059).
 */
#ifndef PCED_PEER_MEMBERSHIPS_H
#define PCED_PEER_MEMBERSHIPS_H

#include "pcep/association.h"

#define MEMBERSHIP_TYPES                                                               \
	(PCEP_BIT(PCEP_ASSOCIATION_PROTECTION) | PCEP_BIT(PCEP_ASSOCIATION_DISJOINT) | \
	 PCEP_BIT(PCEP_ASSOCIATION_SINGLE_SIDED) | PCEP_BIT(PCEP_ASSOCIATION_DOUBLE_SIDED))

/* For the groups that pced makes up, which their extended ids tell from an operator's. */
#define ASSOCIATION_FIRST_OWN_ID 0x8000

/* Only the part for the group's type counts.  A source of no family stands for pced. */
struct membership {
	struct pcep_group_id group;
	struct pcep_disjointness disjointness;
	struct pcep_protection protection;
	uint32_t bidirectional; /* PCEP_BIDIRECTIONAL_* */
};

/* Judges what can be judged without the other members.  The id points into the object. */
MUST_CHECK bool membership_read(const struct pcep_object *association,
				struct membership *membership, struct pcep_fault *fault);
MUST_CHECK bool membership_check(const struct membership *membership, struct pcep_fault *fault);

/* The same for the bidirectional groups among all that one path is in. */
MUST_CHECK bool memberships_check(const struct membership *all, size_t count, unsigned setup_type,
				  struct pcep_fault *fault);

/* False if two members of one group ask for what cannot both be. */
MUST_CHECK bool memberships_agree(const struct membership *a, const struct membership *b,
				  struct pcep_fault *fault);
bool memberships_equal(const struct membership *a, const struct membership *b);

/* `achieved` is for the status of a disjoint group, as PCEP_DISJOINT_*. */
void membership_put(struct pcep_builder *b, const struct membership *membership, uint32_t achieved);

/* How the members are kept apart.  Those of a protection group share as little as they can. */
struct pcep_disjointness membership_diversity(const struct membership *membership);

bool membership_is_bidirectional(const struct membership *membership);
bool membership_is_co_routed(const struct membership *membership);

/* Whether it is the reverse of a single-sided LSP, which is signalled from its far end. */
bool membership_is_remote(const struct membership *membership);

/* Whether associations of that type name an SR policy, in any dialect. */
bool association_is_policy(unsigned type);

#endif
