/* The least changes with which there is a path. */
#include "algo/explain/explain.h"

/* A limit that binds nothing, though links must still state the gauge. */
#define NO_LIMIT ((uint64_t)1 << 62)

/* A constraint is eased by an amount: the value itself, or for bandwidth what is given up. */
struct easing {
	struct inquest *inquest;
	struct path_remedy remedy;
};

static uint64_t
value_for(const struct easing *easing, uint64_t amount)
{
	return easing->remedy.eased == PATH_BANDWIDTH ? easing->inquest->request->bandwidth - amount
						      : amount;
}

static uint64_t
highest_gauge(const struct ted_graph *graph, const struct path_trace *trace, unsigned gauge,
	      uint32_t *where)
{
	uint64_t highest = 0;

	for (size_t i = 0; i < trace->links.count + trace->shares.count; i++) {
		uint32_t link = i < trace->links.count
					? trace->links.items[i]
					: trace->shares.items[i - trace->links.count];

		if (link < graph->link_count &&
		    ted_gauge_of(graph, ted_link_arc(graph, link), gauge) >= highest) {
			highest = ted_gauge_of(graph, ted_link_arc(graph, link), gauge);
			*where = link;
		}
	}
	return highest;
}

/* The least easing that the latest path needs.  Notes its bottleneck. */
static uint64_t
amount_needed(struct easing *easing)
{
	const struct inquest *inquest = easing->inquest;
	const struct path_context *context = &inquest->context;
	const struct path_trace *trace = &inquest->trial.trace;
	unsigned eased = easing->remedy.eased;
	enum ted_metric metric = metric_of_constraint(eased);
	struct path_room room = { context->snapshot, inquest->request, context->credits,
				  context->credit_count, false };
	uint64_t most;

	if (metric < TED_METRICS)
		return MAX(trace->cost[metric], trace->cost_back[metric]);
	if (eased == PATH_DEPTH)
		return trace->segments;
	if (eased != PATH_BANDWIDTH)
		return highest_gauge(context->snapshot->graph, trace, gauge_of_constraint(eased),
				     &easing->remedy.bottleneck);
	most = path_room_for(&room, trace, &easing->remedy.bottleneck);
	return inquest->request->bandwidth - MIN(most, inquest->request->bandwidth);
}

static enum finding
try_amount(struct easing *easing, uint64_t amount)
{
	easing->remedy.value = value_for(easing, amount);
	return inquest_try(easing->inquest, &easing->remedy,
			   metric_of_constraint(easing->remedy.eased));
}

static bool
can_be_eased(unsigned constraint)
{
	return constraint <= PATH_BANDWIDTH || constraint == PATH_DEPTH;
}

/* Turns a remedy that drops the constraint into one that eases it, if some value will do. */
static struct path_remedy
ease(struct inquest *inquest, unsigned dropped, unsigned constraint)
{
	struct easing easing = { inquest, { dropped & ~constraint, constraint, 0, TED_NONE } };
	uint64_t most = constraint == PATH_BANDWIDTH ? inquest->request->bandwidth - 1 : NO_LIMIT;
	struct narrowing range = { .round = 1 };

	if (!can_be_eased(constraint) || try_amount(&easing, most) != FINDING_PATH)
		return (struct path_remedy){ .dropped = dropped, .bottleneck = TED_NONE };
	for (range.best = amount_needed(&easing); range.floor < range.best;) {
		uint64_t amount = narrowing_next(&range);
		enum finding finding = try_amount(&easing, amount);

		if (finding == FINDING_UNKNOWN)
			break;
		if (finding == FINDING_PATH)
			range.best = amount_needed(&easing);
		else
			range.floor = amount + 1;
	}
	easing.remedy.value = value_for(&easing, range.best);
	return easing.remedy;
}

/* Where no one change will do: takes back each constraint that a path can still meet. */
static unsigned
fewest_to_drop(struct inquest *inquest)
{
	unsigned kept = 0, segments = inquest->constraints & PATH_SIDS;

	if (inquest_try_with(inquest, 0) != FINDING_PATH)
		return 0;
	if (segments && inquest_try_with(inquest, segments) == FINDING_PATH)
		kept = segments;
	for (unsigned bit = PATH_DEPTH; bit; bit >>= 1)
		if (inquest->constraints & bit & ~inquest_dropped_with(inquest, segments & ~kept) &
			    ~segments &&
		    inquest_try_with(inquest, kept | bit) == FINDING_PATH)
			kept |= bit;
	return inquest->constraints & ~kept;
}

/* A change that works by itself must touch every conflict, and so this one. */
void
find_remedies(struct inquest *inquest, struct path_result *result)
{
	unsigned dropped;

	result->remedies.count = 0;
	if (!result->conflict ||
	    !vec_reserve(&result->remedies, (size_t)__builtin_popcount(result->conflict)))
		return;
	for (unsigned rest = result->conflict; rest; rest &= rest - 1) {
		unsigned constraint = rest & -rest;

		dropped = inquest_dropped_with(inquest, constraint);
		/* Giving up segments altogether is no advice where less would do. */
		if (constraint == PATH_SIDS && result->conflict & SEGMENT_CONSTRAINTS)
			continue;
		if (inquest_try_with(inquest, ~dropped) == FINDING_PATH)
			result->remedies.items[result->remedies.count++] =
				ease(inquest, dropped, constraint);
	}
	dropped = result->remedies.count ? 0 : fewest_to_drop(inquest);
	if (dropped)
		result->remedies.items[result->remedies.count++] =
			ease(inquest, dropped, dropped & -dropped);
}
