/* Between the files of group/, and for those who show a group. */
#ifndef PCED_LSP_GROUP_GROUP_H
#define PCED_LSP_GROUP_GROUP_H

#include "pced/lsp/group/groups.h"

/* Every two members are compared on the loop. */
#define GROUP_MAX_MEMBERS 32

struct group {
	struct pcep_group_id id;
	struct list places; /* of those admitted, in the order of their joining */
	struct list barred;
	size_t count; /* of those admitted */
	struct list among_changed, among_undecided;
	bool is_judged;
	bool may_admit; /* a member has left or changed since the barred were tried */

	/* Digests of the members' paths. */
	uint64_t digest;
	uint64_t reviewed;  /* when the stuck last had their turn */
	uint64_t tolerated; /* when a search found no way to share less */

	size_t key_length;
	uint8_t key[];
};

/* An LSP's place in one group. */
struct place {
	struct list of_group, of_member;
	struct group *group;
	struct member *member;
	struct membership terms; /* its id points into the group */

	bool is_admitted;
	uint16_t error; /* why it is barred, as a PCErr; 0 once its router has been told */
	char *refusal;  /* and in words */

	char *fault;       /* what its path does against the group; see group_judge() */
	uint32_t achieved; /* PCEP_DISJOINT_* */
	bool has_stood;    /* it has had a path that kept to the group */
	bool is_outcast;   /* it could not join a strict group, and the rest take no heed of it */

	bool has_promise; /* while an update is written: the status once all have moved */
	uint32_t promised;
};

struct member {
	struct lsp_attachment attachment;
	struct lsp *lsp;
	struct list places;
	struct addr ends[2];
	struct ted_fact tunnel_id;

	/* Where it has no room, its next turn is a contest; see preempt.h. */
	enum {
		CONTEST_NONE,
		CONTEST_DUE,
		CONTEST_LOST
	} contest;

	struct plan_seat *seat; /* while a placement computes it */
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define each_place(name, head, link)                                                            \
	for (struct place *name = CONTAINER_OF((head)->next, struct place, link), *name##_next; \
	     &name->link != (head) &&                                                           \
	     (name##_next = CONTAINER_OF(name->link.next, struct place, link), true);           \
	     name = name##_next)
/* NOLINTEND(bugprone-macro-parentheses) */
#define group_each_place(name, group) each_place(name, &(group)->places, of_group)
#define member_each_place(name, member) each_place(name, &(member)->places, of_member)

/* registry.c.  NULL if it is in no group. */
struct member *member_of_lsp(const struct lsp *lsp);

/* Without memory, it is taken to. */
bool group_exists(const struct groups *groups, const struct pcep_group_id *id);

/* Has the group judged again, and its members reconciled soon. */
void group_touch(struct group *group, struct lsps *lsps);

/* "disjoint", "protection", "single-sided" or "double-sided". */
const char *group_type_name(const struct group *group);

/* admission.c.  Admits a place that is new or has changed, or bars it. */
void place_apply(struct place *place);

/* Takes it out of its group's lists. */
void place_withdraw(struct place *place);

/* Gives the barred another try. */
void group_readmit(struct group *group);

/* Whether they run between the same two nodes: the same way, or opposite ways. */
bool members_have_ends(const struct member *a, const struct member *b, bool are_mirrored);

/* The other direction of a co-routed pair, or NULL. */
struct place *place_partner(const struct place *place);
bool members_are_partners(const struct member *a, const struct member *b);

/* echo.c.  The place of the reverse LSP that this one repeats, or NULL. */
const struct place *place_original(const struct place *place);

/* Books its LSP anew; or its echo, if it has one.  Want of memory is dealt with here. */
void place_rebook(const struct place *place);
void place_rebook_echo(const struct place *original);

/* judge.c.  Brings the places' faults and what they have achieved up to date. */
void group_judge(struct group *group);

/* Whether group_fault() is in a group which does not give way. */
bool group_fault_is_strict(const struct lsp *lsp);

bool place_is_strictly_disjoint(const struct place *place);

/* For the timers of struct groups. */
void groups_review(struct lsps *lsps);
void groups_retry(struct lsps *lsps);

#endif
