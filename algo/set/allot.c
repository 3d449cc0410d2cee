/*
 * The exact search for a split into a given number of parts, largest first.
 *
 * Each part has a range of bandwidths, resources that it is banned from, and resources that it is
 * taken to use.  A linear programme over those finds bandwidths, and path_find() a path for each.
 * Where the paths then overdraw a resource, one of them is either banned from it or taken to use
 * it, and the search goes down both ways.
 */
#include <string.h>

#include "algo/set/packing.h"
#include "algo/set/splitter.h"

#define MAX_DEPTH 1000

struct part {
	uint64_t low, high;
	uint64_t amount; /* from the linear programme */
	bool is_whole;
	const struct strand *strand; /* NULL if it has to be found again */
};

typedef VEC(struct decision) decisions_t;

struct allotment {
	struct splitter *splitter;
	uint32_t count;
	uint64_t total;
	bool minimises, is_over, is_cut_short;
	uint64_t last_step;
	unsigned depth;
	decisions_t bans, takings;
	decisions_t sorted; /* by resource: the takings, or the uses of all strands */
	struct packing packing;
};

static void explore(struct allotment *allotment, struct part *parts);

static struct ground
ground_of(const struct allotment *allotment, uint32_t part)
{
	return (struct ground){ allotment->splitter->work.context, allotment->bans.items,
				allotment->bans.count, part };
}

static uint64_t
room_of(const struct allotment *allotment, uint32_t resource)
{
	return splitter_room(allotment->splitter, &allotment->splitter->work.context, resource);
}

/* Narrows the ranges by their order and their sum.  False if one is left empty. */
static bool
tighten(const struct allotment *allotment, struct part *parts)
{
	uint64_t total = allotment->total, highs = 0, before = 0, after = 0;
	uint32_t count = allotment->count;

	for (uint32_t i = 0; i < count; i++) {
		parts[i].high = MIN(parts[i].high, i ? parts[i - 1].high : total);
		highs = saturated_sum(highs, parts[i].high);
	}
	for (uint32_t i = 0; i < count; i++) {
		uint64_t even = divide_up(total - MIN(total, before), count - i);
		uint64_t rest = highs == UINT64_MAX ? 0 : total - MIN(total, highs - parts[i].high);

		parts[i].low = MAX(parts[i].low, MAX(even, rest));
		before = saturated_sum(before, parts[i].high);
	}
	for (uint32_t i = count; i-- > 0;) {
		parts[i].low = MAX(parts[i].low, i + 1 < count ? parts[i + 1].low : 0);
		parts[i].high = MIN(parts[i].high, (total - after) / (i + 1));
		if (parts[i].low > parts[i].high)
			return false;
		after += parts[i].low;
	}
	return true;
}

static int
compare_decisions(const void *a, const void *b)
{
	const struct decision *one = a, *other = b;

	if (one->use.resource != other->use.resource)
		return COMPARE(one->use.resource, other->use.resource);
	return one->part != other->part ? COMPARE(one->part, other->part)
					: COMPARE(other->use.times, one->use.times);
}

/* The end of the run of sorted decisions about one resource. */
static size_t
end_of_run(const decisions_t *sorted, size_t first)
{
	size_t end = first;

	while (end < sorted->count &&
	       sorted->items[end].use.resource == sorted->items[first].use.resource)
		end++;
	return end;
}

static int64_t *
add_row(struct allotment *allotment, uint64_t limit)
{
	int64_t *row = packing_add_row(&allotment->packing, (int64_t)MIN(limit, INT64_MAX));

	work_has_memory(&allotment->splitter->work, row);
	return row;
}

/* Of several takings by one part, the first is the largest.  False if even the lows overdraw. */
static bool
add_resource_row(struct allotment *allotment, const struct part *parts, size_t first, size_t end)
{
	const struct decision *takings = allotment->sorted.items;
	uint64_t room = room_of(allotment, takings[first].use.resource);
	int64_t *row = add_row(allotment, 0);

	for (size_t i = first; row && i < end; i++) {
		uint64_t least =
			saturated_product(parts[takings[i].part].low, takings[i].use.times);

		if (row[takings[i].part])
			continue;
		if (least > room)
			return false;
		room -= least;
		row[takings[i].part] = takings[i].use.times;
		row[allotment->count] = (int64_t)MIN(room, INT64_MAX);
	}
	return row;
}

/* The programme is in what each part has above its low. */
static bool
write_programme(struct allotment *allotment, const struct part *parts, uint64_t spare)
{
	decisions_t *sorted = &allotment->sorted;
	bool ok = packing_begin(&allotment->packing, allotment->count);
	int64_t *row;

	sorted->count = 0;
	vec_each(taking, &allotment->takings)
		ok &= vec_push(sorted, *taking);
	vec_sort(sorted, compare_decisions);
	if (!work_has_memory(&allotment->splitter->work, ok) || !(row = add_row(allotment, spare)))
		return false;
	for (uint32_t i = 0; i < allotment->count; i++)
		row[i] = 1;
	for (uint32_t i = 0; i < allotment->count; i++) {
		row = add_row(allotment, parts[i].high - parts[i].low);
		if (!row)
			return false;
		row[i] = 1;
	}
	for (size_t first = 0; first < sorted->count; first = end_of_run(sorted, first))
		if (!add_resource_row(allotment, parts, first, end_of_run(sorted, first)))
			return false;
	return true;
}

static bool
find_amounts(struct allotment *allotment, struct part *parts)
{
	uint64_t spare = allotment->total;

	for (uint32_t i = 0; i < allotment->count; i++)
		spare -= parts[i].low;
	if (!write_programme(allotment, parts, spare))
		return false;
	if (spare > INT64_MAX || !packing_solve(&allotment->packing)) {
		work_doubt(&allotment->splitter->work,
			   "the bandwidth is too large to divide exactly");
		return false;
	}
	for (uint32_t i = 0; i < allotment->count; i++)
		parts[i].amount =
			parts[i].low + packing_amount(&allotment->packing, i, &parts[i].is_whole);
	return packing_sum(&allotment->packing) == spare;
}

/*
 * To minimise, a part has the best path for its low, which bounds its score.  Otherwise any path
 * for its amount will do.  False if there is none, and so the part's high has come down.
 */
static bool
find_strands(struct allotment *allotment, struct part *parts)
{
	for (uint32_t i = 0; i < allotment->count; i++) {
		struct part *part = &parts[i];
		uint64_t need = allotment->minimises ? part->low : part->amount;
		struct ground ground = ground_of(allotment, i);

		if (!part->strand || part->strand->width < need)
			part->strand = strand_find(allotment->splitter, &ground, need);
		if (part->strand)
			continue;
		part->strand = strand_widest(allotment->splitter, &ground, part->low, need - 1);
		part->high = part->strand ? MIN(part->strand->width, need - 1) : 0;
		return false;
	}
	return true;
}

static bool
goes_on(struct allotment *allotment)
{
	struct work *work = &allotment->splitter->work;

	if (++work->searches > allotment->last_step || !work_goes_on(work))
		allotment->is_over = allotment->is_cut_short = true;
	return !allotment->is_over;
}

static bool
could_improve(const struct allotment *allotment, const struct part *parts)
{
	struct path_score sum = { 0 };

	for (uint32_t i = 0; i < allotment->count; i++)
		score_add(&sum, &parts[i].strand->score);
	return !allotment->minimises ||
	       path_score_compare(&sum, &allotment->splitter->best_score) < 0;
}

static bool
settle(struct allotment *allotment, struct part *parts)
{
	while (goes_on(allotment) && tighten(allotment, parts) && find_amounts(allotment, parts))
		if (find_strands(allotment, parts))
			return could_improve(allotment, parts);
	return false;
}

/* Explores a copy of the parts in which one is replaced. */
static void
explore_with(struct allotment *allotment, const struct part *parts, uint32_t index,
	     struct part part)
{
	struct part *copy = allotment->is_over ? NULL : malloc(allotment->count * sizeof(*copy));

	if (!copy) {
		work_has_memory(&allotment->splitter->work, allotment->is_over);
		return;
	}
	memcpy(copy, parts, allotment->count * sizeof(*copy));
	copy[index] = part;
	if (++allotment->depth > MAX_DEPTH)
		allotment->is_cut_short = true;
	else
		explore(allotment, copy);
	allotment->depth--;
	free(copy);
}

static void
branch_on_range(struct allotment *allotment, const struct part *parts, uint32_t index, uint64_t cut)
{
	struct part below = parts[index], above = parts[index];

	below.high = cut;
	above.low = cut + 1;
	explore_with(allotment, parts, index, below);
	explore_with(allotment, parts, index, above);
}

static void
explore_decided(struct allotment *allotment, const struct part *parts, struct part part,
		decisions_t *decisions, struct decision decision)
{
	if (!work_has_memory(&allotment->splitter->work, vec_push(decisions, decision)))
		return;
	explore_with(allotment, parts, decision.part, part);
	decisions->count--;
}

static void
branch_on_use(struct allotment *allotment, const struct part *parts, struct decision taking)
{
	struct decision ban = { { taking.use.resource, taking.use.times - 1 }, taking.part };
	struct part moved = parts[taking.part];

	moved.strand = NULL;
	explore_decided(allotment, parts, parts[taking.part], &allotment->takings, taking);
	explore_decided(allotment, parts, moved, &allotment->bans, ban);
}

static bool
is_taken(const struct allotment *allotment, struct decision use)
{
	vec_each(taking, &allotment->takings)
		if (taking->part == use.part && taking->use.resource == use.use.resource &&
		    taking->use.times >= use.use.times)
			return true;
	return false;
}

/* The one that the part is taken to use, else the widest. */
static uint32_t
component_for(const struct allotment *allotment, uint32_t part, struct use use)
{
	const struct ted_limits *bundle = room_bundle(allotment->splitter->graph, use.resource);
	struct ground ground = ground_of(allotment, part);

	for (uint32_t i = 0; i < bundle->component_count; i++)
		if (is_taken(allotment,
			     (struct decision){ { bundle->first_component + i, use.times }, part }))
			return bundle->first_component + i;
	return ground_component(allotment->splitter, &ground, use);
}

static bool
sort_uses(struct allotment *allotment, const struct part *parts)
{
	decisions_t *sorted = &allotment->sorted;
	bool ok = true;

	sorted->count = 0;
	for (uint32_t part = 0; part < allotment->count; part++) {
		for (size_t i = 0; i < parts[part].strand->use_count; i++) {
			struct use use = parts[part].strand->uses[i];

			ok &= vec_push(sorted, (struct decision){ use, part });
			if (!room_bundle(allotment->splitter->graph, use.resource))
				continue;
			use.resource = component_for(allotment, part, use);
			ok &= vec_push(sorted, (struct decision){ use, part });
		}
	}
	vec_sort(sorted, compare_decisions);
	return work_has_memory(&allotment->splitter->work, ok);
}

/* An undecided use of the resource that is most overdrawn.  False if none is. */
static bool
find_overdraft(const struct allotment *allotment, const struct part *parts, struct decision *found)
{
	const decisions_t *sorted = &allotment->sorted;
	uint64_t worst = 0;

	for (size_t first = 0, end; first < sorted->count; first = end) {
		uint64_t room = room_of(allotment, sorted->items[first].use.resource), drawn = 0;

		end = end_of_run(sorted, first);
		for (const struct decision *use = &sorted->items[first]; use < &sorted->items[end];
		     use++)
			drawn = saturated_sum(
				drawn, saturated_product(parts[use->part].amount, use->use.times));
		if (drawn <= room || drawn - room <= worst)
			continue;
		worst = drawn - room;
		while (first + 1 < end && is_taken(allotment, sorted->items[first]))
			first++;
		*found = sorted->items[first];
	}
	return worst;
}

static void
deliver(struct allotment *allotment, const struct part *parts)
{
	struct splitter *splitter = allotment->splitter;

	for (uint32_t i = 0; i < allotment->count; i++) {
		struct ground ground = ground_of(allotment, i);

		ground.ban_count = parts[i].strand->ban_count;
		if (!strand_find(splitter, &ground, parts[i].strand->bandwidth))
			return;
		splitter->work.memory->latest.items[i].bandwidth = parts[i].amount;
	}
	splitter_offer(splitter, allotment->count);
	allotment->is_over = !allotment->minimises;
}

static void
explore(struct allotment *allotment, struct part *parts)
{
	struct decision overdraft;

	if (!settle(allotment, parts))
		return;
	for (uint32_t i = 0; i < allotment->count; i++) {
		if (parts[i].amount > parts[i].strand->width) {
			branch_on_range(allotment, parts, i, parts[i].strand->width);
			return;
		}
	}
	if (!sort_uses(allotment, parts))
		return;
	if (find_overdraft(allotment, parts, &overdraft)) {
		branch_on_use(allotment, parts, overdraft);
		return;
	}
	for (uint32_t i = 0; i < allotment->count; i++) {
		if (!parts[i].is_whole) {
			branch_on_range(allotment, parts, i, parts[i].amount);
			return;
		}
	}
	deliver(allotment, parts);
}

bool
allot_search(struct splitter *splitter, uint32_t count, bool minimises, uint64_t max_steps)
{
	struct allotment allotment = {
		.splitter = splitter,
		.count = count,
		.total = MAX(splitter->least, count * splitter->narrowest),
		.minimises = minimises,
		.last_step = saturated_sum(splitter->work.searches, max_steps),
	};
	struct part *parts = work_alloc(&splitter->work, count, sizeof(*parts));

	if (!parts)
		return false;
	for (uint32_t i = 0; i < count; i++)
		parts[i] = (struct part){ .low = splitter->narrowest, .high = splitter->widest };
	explore(&allotment, parts);
	vec_free(&allotment.bans);
	vec_free(&allotment.takings);
	vec_free(&allotment.sorted);
	packing_free(&allotment.packing);
	return !allotment.is_cut_short && !splitter->work.is_halted;
}
