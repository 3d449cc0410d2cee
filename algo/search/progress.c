#include "algo/search/progress.h"

/* After those of the request comes the wish of max-fill, to pass a link that is nearly full. */
#define SLACK_WISH ((uint64_t)1 << PATH_MAX_WISHES)

/* The marks of one resource. */
struct marks {
	const struct mark *first, *end;
};

void
progress_plan(struct query *query)
{
	const struct path_request *request = query->request;
	bool weighs_wishes = query->max_unmet != QUERY_UNLIMITED;

	query->must_pass = query->max_slack != QUERY_UNLIMITED ? SLACK_WISH : 0;
	query->to_pass = query->to_avoid = 0;
	for (size_t i = 0; i < request->wish_count; i++) {
		uint64_t bit = (uint64_t)1 << i;

		if (request->wishes[i].kind == PATH_MUST_PASS)
			query->must_pass |= bit;
		else if (weighs_wishes && request->wishes[i].kind == PATH_RATHER_PASS)
			query->to_pass |= bit;
		else if (weighs_wishes)
			query->to_avoid |= bit;
	}
	query->to_pass |= query->must_pass;
	query->is_guided = request->include_count || request->wish_count || query->extras.detour ||
			   query->must_pass;
}

struct progress
progress_at_source(const struct query *query)
{
	return (struct progress){ .unmet = query->to_pass,
				  .leg = query->request->include_count ? query->places->first_leg
								       : 0 };
}

/* False if that is once too often. */
static bool
draw(const struct query *query, uint32_t scarce, struct progress *progress)
{
	for (unsigned i = 0; i < query->scarce_count; i++) {
		if (query->scarce[i] != scarce)
			continue;
		if (progress->drawn >> i & 1)
			return false;
		progress->drawn |= (uint64_t)1 << i;
	}
	return true;
}

static bool
draw_link(const struct query *query, uint32_t link, struct progress *progress)
{
	const struct ted_limits *limits = query->graph->links[link].limits;

	return draw(query, link, progress) && (!limits || draw(query, limits->pool, progress));
}

static struct marks
marks_of(const struct query *query, uint32_t resource)
{
	const struct mark *all = query->places->marks.items;
	size_t count = query->places->marks.count, low = 0, high = count;

	if (count == 0)
		return (struct marks){ NULL, NULL };
	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (all[middle].resource < resource)
			low = middle + 1;
		else
			high = middle;
	}
	while (high < count && all[high].resource == resource)
		high++;
	return (struct marks){ all + low, all + high };
}

static bool
has_mark(struct marks marks, enum mark_role role, uint32_t index)
{
	for (const struct mark *mark = marks.first; mark != marks.end; mark++)
		if (mark->role == role && mark->index == index)
			return true;
	return false;
}

static bool
is_too_much_unmet(const struct query *query, uint64_t unmet)
{
	uint64_t weight = 0;

	for (; unmet; unmet &= unmet - 1)
		weight += query->request->wishes[__builtin_ctzll(unmet)].weight;
	return weight > query->max_unmet;
}

/* What links and turns have in common: a leg's exclusions, and wishes. */
static bool
touch(const struct query *query, struct marks marks, struct progress *progress)
{
	uint64_t touched = 0;

	for (const struct mark *mark = marks.first; mark != marks.end; mark++)
		if (mark->role == MARK_WISHED)
			touched |= (uint64_t)1 << mark->index;
	progress->unmet =
		(progress->unmet | (touched & query->to_avoid)) & ~(touched & query->to_pass);
	return !has_mark(marks, MARK_EXCLUDED, progress->leg) &&
	       !(touched && is_too_much_unmet(query, progress->unmet & query->to_avoid));
}

/* RFC 3209 section 4.3.3.1: before a strict hop, a path stays within the hop before it. */
static bool
meet_hops(const struct path_request *request, struct marks marks, struct progress *progress)
{
	uint32_t before = progress->leg;

	while (has_mark(marks, MARK_CROSSES, progress->leg))
		progress->leg++;
	while (has_mark(marks, MARK_ARRIVES, progress->leg))
		progress->leg++;
	return progress->leg > before || before == request->include_count ||
	       request->includes[before].is_loose ||
	       (before > 0 && has_mark(marks, MARK_ARRIVES, before - 1));
}

static bool
follow_detour(const struct path_detour *detour, uint32_t link, struct marks marks,
	      struct progress *progress)
{
	if (progress->depth < detour->prefix.count)
		return detour->prefix.items[progress->depth++] == link;
	if (progress->depth == detour->prefix.count && has_mark(marks, MARK_BARRED, 0))
		return false;
	progress->depth = detour->prefix.count + 1;
	return !has_mark(marks, MARK_BEHIND, 0);
}

bool
progress_is_complete(const struct query *query, const struct progress *progress)
{
	return progress->leg == query->request->include_count &&
	       !(progress->unmet & query->must_pass) && !is_too_much_unmet(query, progress->unmet);
}

static bool
follow_guidance(const struct query *query, const struct ted_arc *arc, struct progress *progress)
{
	struct marks marks = marks_of(query, arc->link);

	if (query->must_pass & SLACK_WISH && query_free(query, arc->link) <= query->max_slack)
		progress->unmet &= ~SLACK_WISH;
	if (arc->node == query->ends.source || !touch(query, marks, progress) ||
	    !meet_hops(query->request, marks, progress))
		return false;
	if (query->extras.detour &&
	    !follow_detour(query->extras.detour, arc->link, marks, progress))
		return false;
	return arc->node != query->ends.destination || progress_is_complete(query, progress);
}

bool
progress_take_rare_link(const struct query *query, const struct ted_arc *arc,
			struct progress *progress)
{
	if (query->scarce_count &&
	    (!draw_link(query, arc->link, progress) ||
	     !draw(query, SCARCE_NODE | arc->node, progress) ||
	     !draw(query, SCARCE_PASSAGE | arc->link, progress) ||
	     (query->request->is_bidirectional &&
	      !draw_link(query, query_reverse(query, arc->link)->link, progress))))
		return false;
	return !query->is_guided || follow_guidance(query, arc, progress);
}

bool
progress_take_turn(const struct query *query, const struct ted_turn *turn,
		   const struct ted_turn *back, struct progress *progress)
{
	return draw(query, turn->resource, progress) &&
	       (!back || draw(query, back->resource, progress)) &&
	       (!query->is_guided || touch(query, marks_of(query, turn->resource), progress));
}
