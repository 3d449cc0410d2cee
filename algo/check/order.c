/* What depends on the order of a trace's links, followed along every one of its branches. */
#include "algo/check/verdict.h"

/* What the branches over a link have done by its end. */
struct record {
	bool is_reached;
	size_t hops_met;
	uint64_t always_touched, ever_touched; /* a bit for each wish */
};

struct review {
	const struct ted_graph *graph;
	const struct path_request *request;
	const struct path_trace *trace;
	uint32_t network;
	struct record *records; /* by position in the trace */
	struct error *why;
};

static const struct ted_link *
link_at(const struct ted_graph *graph, const struct path_trace *trace, size_t position)
{
	return &graph->links[trace->links.items[position]];
}

/* Where the links begin over which the same hop of the route leads. */
static size_t
stretch_of(const struct path_trace *trace, size_t position)
{
	vec_each(spread, &trace->spreads)
		if (position >= spread->first && position < spread->first + spread->count)
			return spread->first;
	return position;
}

static struct path_loop
loop_at(const struct ted_graph *graph, const struct path_trace *trace, size_t position)
{
	const struct ted_link *link = link_at(graph, trace, position);
	bool is_once_only =
		!graph->nodes[link->destination].matrix ||
		link->destination == link_at(graph, trace, trace->links.count - 1)->destination;
	struct path_loop loop = { trace->links.items[position], false };
	size_t stretch = stretch_of(trace, position);

	if (link->destination == link_at(graph, trace, 0)->source)
		return loop;
	for (size_t before = 0; before < stretch; before++) {
		if (is_once_only && link_at(graph, trace, before)->destination == link->destination)
			return loop;
		if (link_at(graph, trace, before) == link)
			return (struct path_loop){ loop.link, true };
	}
	return (struct path_loop){ TED_NONE, false };
}

bool
path_find_loops(const struct ted_graph *graph, const struct path_trace *trace,
		struct path_loop loops[2])
{
	loops[0].link = loops[1].link = TED_NONE;
	for (size_t position = 0; position < trace->links.count; position++) {
		struct path_loop loop = loop_at(graph, trace, position);

		if (loop.link != TED_NONE && loops[0].link == TED_NONE)
			loops[0] = loop;
		if (loop.link != TED_NONE)
			loops[1] = loop;
	}
	return loops[0].link != TED_NONE;
}

static bool
hop_is_node(const struct review *review, size_t hop, uint32_t node)
{
	const struct path_place *place = &review->request->includes[hop].place;

	return path_place_kind(review->graph, review->network, place) == PATH_NODE &&
	       verdict_names_node(review->graph, place, node);
}

static bool
hop_is_link(const struct review *review, size_t hop, uint32_t link)
{
	const struct path_place *place = &review->request->includes[hop].place;

	return path_place_kind(review->graph, review->network, place) == PATH_LINK &&
	       verdict_touches(review->graph, place, link);
}

static bool
fault_at(const struct review *review, const char *cause, const struct path_place *place)
{
	struct writer name = { 0 };

	path_place_print(&name, place);
	error_set(review->why, "%s %s", cause, wr_text(&name));
	wr_free(&name);
	return false;
}

static bool
meet_hops(const struct review *review, uint32_t link, struct record *record)
{
	const struct path_request *request = review->request;
	uint32_t node = review->graph->links[link].destination;
	size_t next = record->hops_met, count = request->include_count;

	while (record->hops_met < count && hop_is_link(review, record->hops_met, link))
		record->hops_met++;
	while (record->hops_met < count && hop_is_node(review, record->hops_met, node))
		record->hops_met++;
	if (record->hops_met > next || next == count || request->includes[next].is_loose ||
	    (next > 0 && hop_is_node(review, next - 1, node)))
		return true;
	return fault_at(review, "it does not go straight to the strict hop",
			&request->includes[next].place);
}

static bool
touches(const struct review *review, const struct path_place *place, const struct ted_turn *turn,
	uint32_t link)
{
	return verdict_touches(review->graph, place, link) ||
	       (turn && verdict_at_risk(review->graph, review->network, place, turn->srlgs));
}

static bool
take_link(const struct review *review, const struct ted_turn *turn, uint32_t link,
	  struct record *record)
{
	const struct path_request *request = review->request;

	for (size_t i = 0; request->include_count && i < request->exclusion_count; i++) {
		const struct path_exclusion *exclusion = &request->exclusions[i];

		if (!exclusion->is_desired && exclusion->leg == record->hops_met + 1 &&
		    touches(review, &exclusion->place, turn, link))
			return fault_at(review, "between its include hops it does not avoid",
					&exclusion->place);
	}
	for (size_t i = 0; i < request->wish_count; i++) {
		uint64_t bit = (uint64_t)touches(review, &request->wishes[i].place, turn, link)
			       << i;

		record->always_touched |= bit;
		record->ever_touched |= bit;
	}
	return meet_hops(review, link, record);
}

static bool
merge(const struct review *review, struct record *all, struct record branch)
{
	if (!all->is_reached)
		*all = branch;
	all->always_touched &= branch.always_touched;
	all->ever_touched |= branch.ever_touched;
	return all->hops_met == branch.hops_met ||
	       error_set(review->why, "its equal-cost branches do not meet the same include hops");
}

static const struct ted_turn *
turn_between(const struct path_trace *trace, size_t from, size_t to)
{
	vec_each(crossing, &trace->crossings)
		if (crossing->from == from && crossing->to == to)
			return crossing->turn;
	return NULL;
}

static struct record
record_at_source(const struct review *review)
{
	struct record record = { .is_reached = true };

	while (record.hops_met < review->request->include_count &&
	       hop_is_node(review, record.hops_met,
			   link_at(review->graph, review->trace, 0)->source))
		record.hops_met++;
	return record;
}

/* A link follows links of its own stretch, or, at the start of that, of the one before. */
static bool
follow(const struct review *review, size_t position)
{
	const struct path_trace *trace = review->trace;
	uint32_t link = trace->links.items[position], node = review->graph->links[link].source;
	size_t first = stretch_of(trace, position), end = position;

	if (node == link_at(review->graph, trace, first)->source) {
		end = first;
		first = first ? stretch_of(trace, first - 1) : 0;
	}
	if (end == 0) {
		review->records[position] = record_at_source(review);
		return take_link(review, NULL, link, &review->records[position]);
	}
	for (size_t from = first; from < end; from++) {
		struct record branch = review->records[from];

		if (link_at(review->graph, trace, from)->destination != node)
			continue;
		if (!take_link(review, turn_between(trace, from, position), link, &branch) ||
		    !merge(review, &review->records[position], branch))
			return false;
	}
	return true;
}

/* Branches are compared where they meet, before they go on. */
static bool
gather(const struct review *review, size_t position, struct record *all)
{
	const struct path_trace *trace = review->trace;
	uint32_t node = link_at(review->graph, trace, position)->destination;

	*all = (struct record){ 0 };
	for (size_t other = stretch_of(trace, position); other <= position; other++)
		if (link_at(review->graph, trace, other)->destination == node &&
		    !merge(review, all, review->records[other]))
			return false;
	return true;
}

/* Leaves in `last` what all branches have done by the destination. */
static bool
review_trace(struct review *review, struct record *last)
{
	const struct path_trace *trace = review->trace;
	bool ok = true;

	*last = (struct record){ 0 };
	if (trace->links.count == 0)
		return true;
	review->network = review->graph->nodes[link_at(review->graph, trace, 0)->source].network;
	review->records = calloc(trace->links.count, sizeof(*review->records));
	if (!review->records)
		return error_no_memory(review->why);
	for (size_t position = 0; ok && position < trace->links.count; position++)
		ok = follow(review, position) && gather(review, position, last);
	free(review->records);
	review->records = NULL;
	return ok;
}

static bool
is_unmet(const struct path_request *request, const struct record *last, size_t wish)
{
	if (request->wishes[wish].kind == PATH_RATHER_AVOID)
		return last->ever_touched >> wish & 1;
	return !(last->always_touched >> wish & 1);
}

bool
verdict_on_order(const struct ted_graph *graph, const struct path_request *request,
		 const struct path_trace *trace, struct error *why)
{
	struct review review = { graph, request, trace, .why = why };
	struct path_loop loops[2];
	struct record last;

	if (request->include_count == 0 && request->wish_count == 0)
		return true;
	if (path_find_loops(graph, trace, loops))
		return error_set(why, "it comes back to %s",
				 graph->nodes[graph->links[loops[0].link].destination].name);
	if (!review_trace(&review, &last))
		return false;
	if (last.hops_met < request->include_count)
		return fault_at(&review, "it misses the include hop",
				&request->includes[last.hops_met].place);
	for (size_t i = 0; i < request->wish_count; i++)
		if (request->wishes[i].kind == PATH_MUST_PASS && is_unmet(request, &last, i))
			return fault_at(&review, "it does not pass", &request->wishes[i].place);
	return true;
}

uint64_t
path_unmet_wishes(const struct ted_graph *graph, const struct path_request *request,
		  const struct path_trace *trace)
{
	struct error why;
	struct review review = { graph, request, trace, .why = &why };
	struct record last;
	uint64_t weight = 0;

	if (request->wish_count && !review_trace(&review, &last))
		return UINT64_MAX;
	for (size_t i = 0; i < request->wish_count; i++)
		weight += is_unmet(request, &last, i) ? request->wishes[i].weight : 0;
	return weight;
}
