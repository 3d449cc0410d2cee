#include "pced/compute/groups.h"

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

unsigned
grouping_least_shared(unsigned objective)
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
add_place(struct grouping *grouping, struct path_group *group, size_t member,
	  const struct membership *statement)
{
	struct path_membership place = {
		(uint32_t)member,
		statement && membership_diversity(statement).flags & PCEP_DISJOINT_SHORTEST_FIRST,
	};

	group->member_count++;
	return vec_push(&grouping->places, place) && vec_push(&grouping->statements, statement);
}

/* Its places are the latest.  One that asks nothing is dropped again. */
static bool
add_group(struct grouping *grouping, struct path_group group)
{
	if (group.member_count > 1 && group.diversity)
		return vec_push(&grouping->groups, group);
	grouping->places.count -= group.member_count;
	grouping->statements.count -= group.member_count;
	return true;
}

/* Beside strict diversity, as little as may be is shared of another kind (RFC 8800 5.4.1). */
static bool
add_wish(struct grouping *grouping, struct path_group strict, unsigned kind)
{
	struct path_group wish = { .diversity = kind, .is_relaxed = true, .least_shared = kind };
	size_t first = grouping->places.count - strict.member_count;

	for (size_t i = first; i < first + strict.member_count; i++) {
		struct path_membership place = grouping->places.items[i];

		wish.member_count++;
		if (!vec_push(&grouping->places, place) || !vec_push(&grouping->statements, NULL))
			return false;
	}
	return vec_push(&grouping->groups, strict) && add_group(grouping, wish);
}

static bool
add_with_objective(struct grouping *grouping, struct path_group group, unsigned objective)
{
	unsigned kind = grouping_least_shared(objective);

	if (kind && !group.is_relaxed && group.diversity && group.member_count > 1)
		return kind & group.diversity ? add_group(grouping, group)
					      : add_wish(grouping, group, kind);
	group.is_relaxed |= kind != 0;
	group.diversity |= kind;
	group.least_shared = kind;
	return add_group(grouping, group);
}

bool
grouping_add_tie(struct grouping *grouping, const struct tie *tie, const struct agenda *agenda)
{
	struct path_group group = { .diversity = tie->flags & DIVERSITY };

	for (size_t i = 0; i < agenda->questions.count; i++)
		if (tie_lists(tie, agenda->questions.items[i].reply_to.id) &&
		    !add_place(grouping, &group, i, NULL))
			return false;
	return add_with_objective(grouping, group, tie->objective);
}

/* Unless a member before `first` has done so.  Of members that disagree, the strictest counts. */
static bool
add_association(struct grouping *grouping, const struct pcep_group_id *id, size_t first)
{
	struct path_group group = { .is_relaxed = true };
	unsigned objective = 0;

	for (size_t i = 0; i < grouping->members.count; i++) {
		const struct demand *demand = demand_of(&grouping->members.items[i]);
		const struct membership *statement = demand_membership(demand, id);
		struct pcep_disjointness asked;

		if (!statement || demand_overrules(demand, statement))
			continue;
		if (i < first)
			return true;
		asked = membership_diversity(statement);
		group.diversity |= asked.flags & DIVERSITY;
		group.is_relaxed &= !(asked.flags & PCEP_DISJOINT_STRICT);
		objective = objective ? objective : asked.objective;
		if (!add_place(grouping, &group, i, statement))
			return false;
	}
	return add_with_objective(grouping, group, objective);
}

static bool
is_paired(const struct grouping *grouping, size_t member)
{
	vec_each(pair, &grouping->pairs)
		if (pair->members[0] == member || pair->members[1] == member)
			return true;
	return false;
}

static bool
run_opposite(const struct ted_graph *graph, const struct demand *a, const struct demand *b)
{
	struct path_ends one, other;
	struct error ignored;

	return !path_find_ends(graph, &a->request, &one, &ignored) &&
	       !path_find_ends(graph, &b->request, &other, &ignored) &&
	       one.source == other.destination && one.destination == other.source;
}

static bool
add_pair(struct grouping *grouping, const struct ted_graph *graph, const struct pcep_group_id *id,
	 uint32_t first)
{
	const struct demand *demand = demand_of(&grouping->members.items[first]);

	for (uint32_t i = first + 1; i < grouping->members.count && !is_paired(grouping, first);
	     i++) {
		const struct demand *other = demand_of(&grouping->members.items[i]);

		if (demand_membership(other, id) && !is_paired(grouping, i) &&
		    run_opposite(graph, demand, other))
			return vec_push(&grouping->pairs, (struct path_pair){ { first, i } });
	}
	return true;
}

bool
grouping_finish(struct grouping *grouping, const struct ted_graph *graph)
{
	const struct path_membership *places;

	for (uint32_t i = 0; i < grouping->members.count; i++) {
		const struct path_member *member = &grouping->members.items[i];
		const struct demand *demand = demand_of(member);

		for (size_t m = 0; !member->fixed.count && m < demand->membership_count; m++) {
			const struct membership *statement = &demand->memberships[m];

			if (membership_is_co_routed(statement)
				    ? !add_pair(grouping, graph, &statement->group, i)
				    : !demand_overrules(demand, statement) &&
					      !add_association(grouping, &statement->group, i))
				return false;
		}
	}
	places = grouping->places.items;
	vec_each(group, &grouping->groups) {
		group->members = places;
		places += group->member_count;
	}
	return true;
}

bool
grouping_is_strict(const struct grouping *grouping)
{
	vec_each(group, &grouping->groups)
		if (!group->is_relaxed)
			return true;
	return grouping->pairs.count > 0;
}

struct path_set
grouping_set(const struct grouping *grouping)
{
	return (struct path_set){ grouping->members.items, grouping->members.count,
				  grouping->groups.items, grouping->groups.count };
}

void
grouping_solve(const struct grouping *grouping, struct path_engine *engine,
	       const struct path_context *context, struct path_set_result *result)
{
	struct path_set set = grouping_set(grouping);

	path_find_paired_set(engine, context, &set, grouping->pairs.items, grouping->pairs.count,
			     result);
}

/* A member that is alone in its group has all that it asked for. */
uint32_t
grouping_achieved(const struct grouping *grouping, const struct path_set_result *result,
		  const struct membership *statement)
{
	for (size_t i = 0; i < grouping->statements.count; i++)
		if (grouping->statements.items[i] == statement)
			return result->achieved.items[i] | PCEP_DISJOINT_SHORTEST_FIRST;
	return UINT32_MAX;
}

void
grouping_clear(struct grouping *grouping)
{
	grouping->members.count = grouping->groups.count = grouping->pairs.count = 0;
	grouping->places.count = grouping->statements.count = 0;
}

void
grouping_free(struct grouping *grouping)
{
	vec_free(&grouping->members);
	vec_free(&grouping->groups);
	vec_free(&grouping->pairs);
	vec_free(&grouping->places);
	vec_free(&grouping->statements);
}
