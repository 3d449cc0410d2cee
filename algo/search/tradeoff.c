#include <string.h>

#include "algo/search/tradeoff_run.h"

/* Labels that are worth trying before the plain search, and before each survey. */
#define QUICK_LABELS(nodes) (192 + (size_t)(nodes) / 64)
#define FIRST_LABELS(nodes) (512 + (size_t)(nodes) / 4)
#define SECOND_LABELS(places) (512 + 8 * (size_t)(places))

#define LABEL_SIZE (sizeof(struct tradeoff_label) + sizeof(struct heap_entry))

static void
open_place(const struct tradeoff_run *run, struct tradeoff_place *place)
{
	uint64_t beyond = run->limit.spent + 1;

	place->spendable = beyond - MIN(beyond, place->to_go.spent);
}

/* NULL if no answer passes there. */
static inline struct tradeoff_place *
place_at(const struct tradeoff_run *run, uint32_t node)
{
	struct tradeoff *memory = run->memory;
	struct tradeoff_place *place = &memory->places.items[node];

	if (place->stamp == memory->stamp)
		return place;
	if (run->is_surveyed)
		return NULL;
	place->stamp = memory->stamp;
	place->to_go.spent = ted_ruler_read(&memory->spending_ruler, node);
	place->to_go.cost = ted_ruler_read(&memory->cost_ruler, node);
	open_place(run, place);
	return place;
}

/* An answer keeps both limits, and so any blend of them. */
static inline bool
is_too_dear(const struct tradeoff_run *run, const struct tradeoff_place *place,
	    struct tradeoff_sums sums)
{
	return sums.cost + place->to_go.cost > run->limit.cost ||
	       (run->blend.cost && tradeoff_blend(run->blend, sums) + place->blend_to_go >
					   tradeoff_blend(run->blend, run->limit));
}

/* The caller has reserved room.  A label's cost is kept only in its key. */
static inline struct heap_entry
add_label(struct tradeoff *memory, const struct tradeoff_place *place, uint64_t cost,
	  struct tradeoff_label label)
{
	memory->labels.items[memory->labels.count] = label;
	return (struct heap_entry){ cost + place->to_go.cost,
				    (uint32_t)MIN(label.spent + place->to_go.spent, UINT32_MAX),
				    (uint32_t)memory->labels.count++ };
}

static bool
reserve(struct tradeoff *memory, size_t more)
{
	return vec_reserve(&memory->labels, memory->labels.count + more) &&
	       vec_reserve(&memory->queue, memory->queue.count + more);
}

/*
 * The label that was first in the queue gives its slot to one that came from it.  That one mostly
 * belongs near the top as well, so this is far cheaper than a pop and a push.
 */
static void
replace_first(heap_t *queue, struct heap_entry entry)
{
	struct heap_entry *entries = queue->items;
	size_t hole = 0;

	for (size_t child = 1; child < queue->count; child = 2 * hole + 1) {
		child += child + 1 < queue->count &&
			 heap_before(&entries[child + 1], &entries[child]);
		if (!heap_before(&entries[child], &entry))
			break;
		entries[hole] = entries[child];
		hole = child;
	}
	entries[hole] = entry;
}

static void
extend(const struct tradeoff_run *run, uint32_t parent, struct tradeoff_sums so_far)
{
	const struct query *query = run->query;
	uint32_t node = run->memory->labels.items[parent].node;
	heap_t *queue = &run->memory->queue;
	bool is_replaced = false;

	ted_each_arc(arc, query->graph, TED_FORWARD, node) {
		struct tradeoff_sums sums = { so_far.cost + arc->metric[query->objective],
					      so_far.spent + arc->metric[run->bounded] };
		const struct tradeoff_place *place = place_at(run, arc->node);
		struct heap_entry entry;

		if (!place || sums.spent >= place->spendable || is_too_dear(run, place, sums) ||
		    !query_admits(query, arc))
			continue;
		entry = add_label(
			run->memory, place, sums.cost,
			(struct tradeoff_label){ sums.spent, arc->node, arc->link, parent });
		if (is_replaced)
			heap_push(queue, entry.key, entry.rank, entry.item);
		else
			replace_first(queue, entry);
		is_replaced = true;
	}
	if (!is_replaced)
		heap_pop(queue);
}

/* No node comes twice, so search_prepare() has made room. */
static void
retrace(struct search *search, const struct tradeoff_label *labels, uint32_t last)
{
	size_t count = 0;

	for (uint32_t i = last; labels[i].parent != TED_NONE; i = labels[i].parent)
		count++;
	search->steps.count = count;
	for (uint32_t i = last; count; i = labels[i].parent)
		search->steps.items[--count] = (struct path_step){ .link = labels[i].link };
}

/* SEARCH_TOO_LARGE, from which it can go on, at `most` labels or the limit on memory. */
SEARCH_INNER_LOOP static enum search_status
settle_labels(const struct tradeoff_run *run, size_t most)
{
	const uint32_t *first_arc = run->query->graph->first_arc[TED_FORWARD];
	struct tradeoff *memory = run->memory;

	most = MIN(most, UINT32_MAX / 2);
	if (run->search->memory_limit)
		most = MIN(most, run->search->memory_limit / LABEL_SIZE);
	for (unsigned round = 1; memory->queue.count; round++) {
		uint32_t index = memory->queue.items[0].item;
		struct tradeoff_label label = memory->labels.items[index];
		struct tradeoff_place *place = &memory->places.items[label.node];
		struct tradeoff_sums sums = { memory->queue.items[0].key - place->to_go.cost,
					      label.spent };

		if (round % TRADEOFF_ROUNDS_UNWATCHED == 0 && search_must_stop(run->search))
			return SEARCH_TIMED_OUT;
		if (memory->labels.count > most ||
		    !reserve(memory, first_arc[label.node + 1] - first_arc[label.node]))
			return SEARCH_TOO_LARGE;
		if (label.spent >= place->spendable) {
			heap_pop(&memory->queue);
			continue;
		}
		place->spendable = label.spent;
		if (label.node == run->query->ends.destination) {
			retrace(run->search, memory->labels.items, index);
			run->search->cost = sums.cost;
			return SEARCH_FOUND;
		}
		extend(run, index, sums);
	}
	return SEARCH_NONE;
}

static enum search_status
attempt(const struct tradeoff_run *run, size_t most)
{
	struct tradeoff *memory = run->memory;
	uint32_t source = run->query->ends.source;

	memory->labels.count = memory->queue.count = 0;
	for (uint32_t node = 0; run->is_surveyed && node < run->query->graph->node_count; node++)
		if (place_at(run, node))
			open_place(run, &memory->places.items[node]);
	memory->queue.items[memory->queue.count++] =
		add_label(memory, place_at(run, source), 0,
			  (struct tradeoff_label){ 0, source, TED_NONE, TED_NONE });
	return settle_labels(run, most);
}

static bool
answer_keeps_bound(const struct tradeoff_run *run)
{
	uint64_t spent = 0;

	vec_each(step, &run->search->steps)
		spent += ted_link_arc(run->query->graph, step->link)->metric[run->bounded];
	return spent <= run->limit.spent;
}

/* Labels may multiply for nothing: the plain search soon tells a cut-off end or an idle bound. */
static enum search_status
attempt_by_rulers(const struct tradeoff_run *run)
{
	uint32_t nodes = run->query->graph->node_count;
	enum search_status status = attempt(run, QUICK_LABELS(nodes));

	if (status != SEARCH_TOO_LARGE)
		return status;
	status = search_cheapest(run->search, run->query);
	if (status != SEARCH_FOUND || answer_keeps_bound(run))
		return status;
	return settle_labels(run, FIRST_LABELS(nodes));
}

/*
 * The labels grow steeply with the room between the blend's lower bound on the cost and the limit,
 * and the answer mostly lies near that bound.  So the limit is raised by stages.
 */
static enum search_status
attempt_by_stages(struct tradeoff_run *run)
{
	uint64_t known = run->limit.cost, room = known - tradeoff_least_cost(run);
	enum search_status status = SEARCH_NONE;

	for (int shift = 6; status == SEARCH_NONE && shift >= 0; shift -= 2) {
		run->limit.cost = known - room + (room >> shift);
		status = attempt(run, SIZE_MAX);
	}
	return status;
}

static enum search_status
attempt_by_surveys(struct tradeoff_run *run)
{
	enum search_status status = tradeoff_survey(run);

	if (status != SEARCH_FOUND || tradeoff_least_cost(run) == run->limit.cost)
		return status;
	status = attempt(run, SECOND_LABELS(run->place_count));
	if (status != SEARCH_TOO_LARGE)
		return status;
	status = tradeoff_survey_blends(run);
	return status == SEARCH_FOUND ? attempt_by_stages(run) : status;
}

/* A run takes a stamp for each sweep, which is far fewer than half of them. */
static bool
renew_places(struct tradeoff *memory, size_t count)
{
	if (count > memory->places.count || memory->stamp > UINT32_MAX / 2) {
		if (!vec_reserve(&memory->places, count))
			return false;
		memset(memory->places.items, 0, count * sizeof(*memory->places.items));
		memory->places.count = count;
		memory->stamp = 0;
	}
	memory->stamp++;
	return true;
}

enum search_status
search_tradeoff(struct search *search, const struct query *query, enum ted_metric bounded,
		uint64_t limit)
{
	struct tradeoff_run run = { .search = search,
				    .query = query,
				    .memory = &search->tradeoff,
				    .bounded = bounded,
				    .limit = { TED_FAR - 1, MIN(limit, TED_FAR - 1) } };
	enum search_status status;

	if (!renew_places(run.memory, query->graph->node_count) || !reserve(run.memory, 1) ||
	    !tradeoff_aim(&run, TED_BACKWARD, query->ends.destination))
		return SEARCH_TOO_LARGE;
	status = attempt_by_rulers(&run);
	if (status != SEARCH_TOO_LARGE)
		return status;
	status = attempt_by_surveys(&run);
	return status != SEARCH_FOUND && run.is_surveyed ? SEARCH_UNPROVEN : status;
}

void
tradeoff_free(struct tradeoff *memory)
{
	ted_ruler_free(&memory->cost_ruler);
	ted_ruler_free(&memory->spending_ruler);
	vec_free(&memory->places);
	vec_free(&memory->labels);
	vec_free(&memory->queue);
}
