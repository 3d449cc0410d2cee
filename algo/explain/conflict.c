/*
 * A smallest set of constraints that cannot be met together.  Dropping each in turn gives a set
 * that has none to spare; a smaller one may still lie elsewhere, so those are tried next.
 */
#include "algo/explain/explain.h"

#define REMEMBERED 64

struct hunt {
	struct inquest *inquest;
	unsigned feasible[REMEMBERED]; /* sets with a path; no part of them needs a try */
	size_t feasible_count;
};

static bool
is_conflict(struct hunt *hunt, unsigned kept)
{
	struct inquest *inquest = hunt->inquest;
	enum finding finding;

	if (inquest_dropped_with(inquest, inquest->constraints & ~kept) & kept)
		return false;
	for (size_t i = 0; i < hunt->feasible_count; i++)
		if (!(kept & ~hunt->feasible[i]))
			return false;
	finding = inquest_try_with(inquest, kept);
	if (finding == FINDING_PATH && hunt->feasible_count < REMEMBERED)
		hunt->feasible[hunt->feasible_count++] = kept;
	return finding == FINDING_NO_PATH;
}

/* The costly constraints have the high bits, and go first. */
static unsigned
drop_spare_ones(struct hunt *hunt)
{
	unsigned conflict = hunt->inquest->constraints;
	unsigned without_segments = conflict & ~inquest_dropped_with(hunt->inquest, PATH_SIDS);

	if (conflict & PATH_SIDS && is_conflict(hunt, without_segments))
		conflict = without_segments;
	for (unsigned bit = PATH_DEPTH; bit; bit >>= 1)
		if (conflict & bit && bit != PATH_SIDS && is_conflict(hunt, conflict & ~bit))
			conflict &= ~bit;
	return conflict;
}

/* The next larger number with as many bits set. */
static unsigned
next_choice(unsigned choice)
{
	unsigned lowest = choice & -choice, carried = choice + lowest;

	return carried | (choice ^ carried) / lowest >> 2;
}

/* Bit i of the choice stands for the i-th of the constraints. */
static unsigned
chosen_of(unsigned constraints, unsigned choice)
{
	unsigned chosen = 0;

	for (; choice; choice >>= 1, constraints &= constraints - 1)
		chosen |= choice & 1 ? constraints & -constraints : 0;
	return chosen;
}

unsigned
find_conflict(struct inquest *inquest)
{
	struct hunt hunt = { .inquest = inquest };
	unsigned conflict = drop_spare_ones(&hunt);
	unsigned choices = 1U << __builtin_popcount(inquest->constraints);

	for (int size = 1; size < __builtin_popcount(conflict); size++)
		for (unsigned choice = (1U << size) - 1; choice < choices && !inquest->is_cut_short;
		     choice = next_choice(choice))
			if (is_conflict(&hunt, chosen_of(inquest->constraints, choice)))
				return chosen_of(inquest->constraints, choice);
	return conflict;
}
