/* From SVECs and disjoint associations to the groups that the engine keeps apart. */
#include "pced/compute/solution.h"

/* An SVEC, TLV 46 and the engine all give link, node and SRLG diversity the same bits. */
#define DIVERSITY ((unsigned)PATH_LINK_DIVERSE | PATH_NODE_DIVERSE | PATH_SRLG_DIVERSE)

_Static_assert((int)PATH_LINK_DIVERSE == PCEP_SVEC_LINK && PCEP_SVEC_LINK == PCEP_DISJOINT_LINK &&
		       (int)PATH_NODE_DIVERSE == PCEP_SVEC_NODE &&
		       PCEP_SVEC_NODE == PCEP_DISJOINT_NODE &&
		       (int)PATH_SRLG_DIVERSE == PCEP_SVEC_SRLG &&
		       PCEP_SVEC_SRLG == PCEP_DISJOINT_SRLG,
	       "the bits of diversity differ");

static const struct demand *
demand_of(const struct path_member *member)
{
	return CONTAINER_OF(member->request, struct demand, request);
}

static unsigned
least_shared(unsigned objective)
{
	switch (objective) {
	case PCEP_OF_MIN_SHARED_LINKS:
		return PATH_LINK_DIVERSE;
	case PCEP_OF_MIN_SHARED_NODES:
		return PATH_NODE_DIVERSE;
	case PCEP_OF_MIN_SHARED_SRLGS:
		return PATH_SRLG_DIVERSE;
	default:
		return 0;
	}
}

static bool
add_place(struct solution *solution, struct path_group *group, size_t member,
	  const struct membership *statement)
{
	struct path_membership place = {
		(uint32_t)member,
		statement && membership_diversity(statement).flags & PCEP_DISJOINT_SHORTEST_FIRST,
	};

	group->member_count++;
	return vec_push(&solution->places, place) && vec_push(&solution->statements, statement);
}

/* Its places are the latest.  One that asks nothing is dropped again. */
static bool
add_group(struct solution *solution, struct path_group group)
{
	if (group.member_count > 1 && group.diversity)
		return vec_push(&solution->groups, group);
	solution->places.count -= group.member_count;
	solution->statements.count -= group.member_count;
	return true;
}

/* Beside strict diversity, as little as may be is shared of another kind (RFC 8800 5.4.1). */
static bool
add_wish(struct solution *solution, struct path_group strict, unsigned kind)
{
	struct path_group wish = { .diversity = kind, .is_relaxed = true, .least_shared = kind };
	size_t first = solution->places.count - strict.member_count;

	for (size_t i = first; i < first + strict.member_count; i++) {
		struct path_membership place = solution->places.items[i];

		wish.member_count++;
		if (!vec_push(&solution->places, place) || !vec_push(&solution->statements, NULL))
			return false;
	}
	return vec_push(&solution->groups, strict) && add_group(solution, wish);
}

static bool
add_with_objective(struct solution *solution, struct path_group group, unsigned objective)
{
	unsigned kind = least_shared(objective);

	if (kind && !group.is_relaxed && group.diversity && group.member_count > 1)
		return kind & group.diversity ? add_group(solution, group)
					      : add_wish(solution, group, kind);
	group.is_relaxed |= kind != 0;
	group.diversity |= kind;
	group.least_shared = kind;
	return add_group(solution, group);
}

static bool
add_tie(struct solution *solution, const struct tie *tie)
{
	struct path_group group = { .diversity = tie->flags & DIVERSITY };

	for (size_t i = 0; i < solution->agenda.questions.count; i++)
		if (tie_lists(tie, solution->agenda.questions.items[i].reply_to.id) &&
		    !add_place(solution, &group, i, NULL))
			return false;
	return add_with_objective(solution, group, tie->objective);
}

/* Unless a member before `first` has done so.  Should the members disagree, the strictest counts.
 */
static bool
add_association(struct solution *solution, const struct pcep_group_id *id, size_t first)
{
	struct path_group group = { .is_relaxed = true };
	unsigned objective = 0;

	for (size_t i = 0; i < solution->members.count; i++) {
		const struct membership *statement =
			demand_membership(demand_of(&solution->members.items[i]), id);
		struct pcep_disjointness asked;

		if (!statement)
			continue;
		if (i < first)
			return true;
		asked = membership_diversity(statement);
		group.diversity |= asked.flags & DIVERSITY;
		group.is_relaxed &= !(asked.flags & PCEP_DISJOINT_STRICT);
		objective = objective ? objective : asked.objective;
		if (!add_place(solution, &group, i, statement))
			return false;
	}
	return add_with_objective(solution, group, objective);
}

bool
solution_list_groups(struct solution *solution)
{
	const struct path_membership *places;

	solution->groups.count = solution->places.count = solution->statements.count = 0;
	vec_each(tie, &solution->agenda.ties)
		if (!add_tie(solution, tie))
			return false;
	for (size_t i = 0; i < solution->agenda.questions.count; i++) {
		const struct demand *demand = solution->agenda.questions.items[i].demand;

		for (size_t m = 0; m < demand->membership_count; m++)
			if (!add_association(solution, &demand->memberships[m].group, i))
				return false;
	}
	places = solution->places.items;
	vec_each(group, &solution->groups) {
		group->members = places;
		places += group->member_count;
	}
	return true;
}

/* A member that is alone in its group has all that it asked for. */
uint32_t
solution_achieved(const struct solution *solution, const struct membership *statement)
{
	for (size_t i = 0; i < solution->statements.count; i++)
		if (solution->statements.items[i] == statement)
			return solution->result.achieved.items[i] | PCEP_DISJOINT_SHORTEST_FIRST;
	return UINT32_MAX;
}
