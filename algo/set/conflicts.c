/* What is wrong with a choice of paths, and the ways out. */
#include <string.h>

#include "algo/set/solver.h"

static int
compare_concessions(const void *a, const void *b)
{
	const struct concession *one = a, *other = b;

	return one->group != other->group ? COMPARE(one->group, other->group)
					  : COMPARE(one->risk, other->risk);
}

bool
choice_concedes(const struct choice *choice, uint64_t group, risk_t risk)
{
	return choice->concession_count &&
	       bsearch(&(struct concession){ group, risk }, choice->concessions,
		       choice->concession_count, sizeof(struct concession), compare_concessions);
}

/* The list is copied, since the choice that this one came from still has it. */
void
choice_concede(struct solver *solver, struct choice *choice, uint64_t group, risk_t risk)
{
	size_t count = choice->concession_count;
	struct concession *longer = work_alloc(&solver->work, count + 1, sizeof(*longer));

	if (!longer)
		return;
	if (count)
		memcpy(longer, choice->concessions, count * sizeof(*longer));
	longer[count] = (struct concession){ group, risk };
	qsort(longer, count + 1, sizeof(*longer), compare_concessions);
	choice->concessions = longer;
	choice->concession_count++;
}

static bool
is_end(const struct seat *seat, uint32_t node)
{
	return seat->ends.source == node || seat->ends.destination == node;
}

bool
conflicts_exempt(const struct solver *solver, const struct rivalry *rivalry, risk_t risk)
{
	return risk_kind(risk) == RISK_NODE &&
	       is_end(&solver->seats[rivalry->members[0]], risk_id(risk)) &&
	       is_end(&solver->seats[rivalry->members[1]], risk_id(risk));
}

/* A walk along the risks of two paths at once. */
struct overlap {
	const struct exposure *at, *end, *other, *other_end;
};

static struct overlap
overlap_of(const struct rivalry *rivalry, const struct option *const *options)
{
	const struct option *a = options[rivalry->members[0]], *b = options[rivalry->members[1]];

	if (!a || !b)
		return (struct overlap){ 0 };
	return (struct overlap){ a->risks, a->risks + a->risk_count, b->risks,
				 b->risks + b->risk_count };
}

/* The next risk of the first path that the second shares, or NULL. */
static const struct exposure *
next_shared(const struct solver *solver, const struct rivalry *rivalry, struct overlap *overlap)
{
	while (overlap->at != overlap->end) {
		const struct exposure *own = overlap->at++;
		risk_t wanted = risk_counterpart(own->risk);

		/* A risk and its counterpart differ in the lowest bit at most. */
		while (overlap->other != overlap->other_end &&
		       overlap->other->risk / 2 < wanted / 2)
			overlap->other++;
		for (const struct exposure *other = overlap->other;
		     other != overlap->other_end && other->risk <= wanted; other++)
			if (other->risk == wanted && !conflicts_exempt(solver, rivalry, wanted))
				return own;
	}
	return NULL;
}

unsigned
conflicts_between(const struct solver *solver, const struct rivalry *rivalry,
		  const struct option *const *options)
{
	struct overlap overlap = overlap_of(rivalry, options);
	const struct exposure *shared;
	unsigned kinds = 0;

	while ((shared = next_shared(solver, rivalry, &overlap)))
		kinds |= risk_diversity(shared->risk);
	return kinds;
}

static bool
add_conflict(struct survey *survey, uint32_t group, uint32_t depth)
{
	return vec_push(&survey->conflicts,
			(struct conflict){ depth, group, (uint32_t)survey->ways.count, 0 });
}

static bool
add_way(struct survey *survey, uint32_t member, risk_t risk)
{
	if (!vec_push(&survey->ways, (struct way){ member, risk }))
		return false;
	survey->conflicts.items[survey->conflicts.count - 1].way_count++;
	return true;
}

static bool
add_avoidance(struct solver *solver, const struct rivalry *rivalry, const struct exposure *shared)
{
	const uint32_t *members = rivalry->members;
	struct survey *survey = &solver->survey;

	return add_conflict(survey, rivalry->group, shared->depth) &&
	       (solver->seats[members[0]].is_fixed || add_way(survey, members[0], shared->risk)) &&
	       (solver->seats[members[1]].is_fixed ||
		add_way(survey, members[1], risk_counterpart(shared->risk)));
}

/* A relaxed group first gives up its diversity as a whole, and then pays for each shared risk. */
static bool
note_sharing(struct solver *solver, const struct choice *choice, const struct rivalry *rivalry,
	     const struct exposure *shared)
{
	const struct rule *rule = &solver->rules[rivalry->group];
	struct survey *survey = &solver->survey;
	bool is_asked = rule->asked & risk_diversity(shared->risk);
	bool is_counted = rule->counted & risk_diversity(shared->risk);
	risk_t risk = MIN(shared->risk, risk_counterpart(shared->risk));
	uint64_t group = rivalry->group;

	if (is_asked && !rule->is_relaxed) {
		survey->is_valid = false;
		return add_avoidance(solver, rivalry, shared);
	}
	if ((is_asked &&
	     !vec_push(&survey->sharing, (struct concession){ group, CONCEDE_GROUP })) ||
	    (is_counted && !vec_push(&survey->sharing, (struct concession){ group, risk })))
		return false;
	if (is_asked && !choice_concedes(choice, group, CONCEDE_GROUP))
		risk = CONCEDE_GROUP;
	else if (!is_counted || choice_concedes(choice, group, risk))
		return true;
	return add_avoidance(solver, rivalry, shared) && add_way(survey, TED_NONE, risk);
}

static bool
survey_diversity(struct solver *solver, const struct choice *choice)
{
	struct survey *survey = &solver->survey;

	vec_each(rivalry, &solver->rivalries) {
		struct overlap overlap = overlap_of(rivalry, choice->options);
		const struct exposure *shared;

		while ((shared = next_shared(solver, rivalry, &overlap)))
			if (!note_sharing(solver, choice, rivalry, shared))
				return false;
	}
	vec_sort(&survey->sharing, compare_concessions);
	vec_each(next, &survey->sharing)
		if (next == survey->sharing.items || compare_concessions(next - 1, next))
			*(next->risk == CONCEDE_GROUP ? &survey->rank.broken
						      : &survey->rank.shared) += 1;
	return true;
}

/* Leaves out every claim without which the rest still do not fit.  One of those must give way. */
static bool
note_shortage(struct solver *solver, uint32_t resource)
{
	struct survey *survey = &solver->survey;
	struct room_claim *claims = survey->claims.items;
	size_t count = survey->claims.count;
	bool ok;

	if (count < 2 || room_holds(&solver->work, resource, claims, count))
		return true;
	for (size_t i = count; i-- > 0 && count > 2;) {
		struct room_claim aside = claims[i];

		claims[i] = claims[count - 1];
		claims[count - 1] = aside;
		count -= !room_holds(&solver->work, resource, claims, count - 1);
	}
	survey->is_valid = false;
	ok = add_conflict(survey, TED_NONE, 0);
	for (size_t i = 0; ok && i < count; i++)
		ok = add_way(survey, claims[i].member,
			     risk_of(RISK_ROOM, resource, claims[i].times - 1));
	return ok;
}

static bool
add_claim(struct solver *solver, uint32_t member)
{
	const struct seat *seat = &solver->seats[member];
	struct survey *survey = &solver->survey;
	struct room_claim *last =
		survey->claims.count ? &survey->claims.items[survey->claims.count - 1] : NULL;

	if (!last || last->member != member)
		return vec_push(&survey->claims,
				(struct room_claim){ &seat->context, member, 1,
						     seat->request->bandwidth,
						     seat->request->priority, seat->owns_credits });
	last->times++;
	last->bandwidth = saturated_sum(last->bandwidth, seat->request->bandwidth);
	return true;
}

static bool
survey_room(struct solver *solver, const struct choice *choice)
{
	struct survey *survey = &solver->survey;
	bool ok = true;

	survey->uses.count = survey->claims.count = 0;
	for (uint32_t member = 0; member < solver->count; member++) {
		const struct option *option = choice->options[member];

		for (uint32_t i = 0; option && i < option->draws.count; i++)
			ok &= vec_push(&survey->uses,
				       (uint64_t)option->draws.items[i] << 32 | member);
	}
	vec_sort(&survey->uses, compare_u64);
	for (size_t i = 0; ok && i < survey->uses.count; i++) {
		const uint64_t *use = &survey->uses.items[i];

		ok = add_claim(solver, (uint32_t)*use);
		if (i + 1 < survey->uses.count && use[1] >> 32 == *use >> 32)
			continue;
		ok = ok && note_shortage(solver, (uint32_t)(*use >> 32));
		survey->claims.count = 0;
	}
	return ok;
}

static int
compare_conflicts(const void *a, const void *b)
{
	const struct conflict *one = a, *other = b;

	return one->depth != other->depth ? COMPARE(one->depth, other->depth)
					  : COMPARE(one->first_way, other->first_way);
}

void
conflicts_survey(struct solver *solver, const struct choice *choice)
{
	struct survey *survey = &solver->survey;

	survey->is_valid = true;
	survey->rank = (struct rank){ .score = score_of_options(solver, choice->options) };
	survey->conflicts.count = survey->ways.count = survey->sharing.count = 0;
	if (!work_has_memory(&solver->work,
			     survey_diversity(solver, choice) && survey_room(solver, choice)))
		survey->is_valid = false;
	vec_sort(&survey->conflicts, compare_conflicts);
}

void
survey_free(struct survey *survey)
{
	vec_free(&survey->conflicts);
	vec_free(&survey->ways);
	vec_free(&survey->sharing);
	vec_free(&survey->uses);
	vec_free(&survey->claims);
}
