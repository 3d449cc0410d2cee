/*
 * An anycast SID leads to the nearest of its owners (RFC 8402 section 3.3).  Where several are as
 * near, the list is "split": its packets are at several nodes, each with its own costs.  Only a SID
 * that all of them read alike can follow, until one brings the packets together again.
 */
#include <string.h>

#include "algo/search/sr/sr.h"
#include "ted/labels.h"

/* A parked list, and where its packets are: ascending by node. */
struct split {
	uint32_t partial;
	size_t first, count; /* among the members */
};

/* Where a SID takes packets from one member. */
struct outcome {
	struct choice choice;
	int merit;
	size_t member;
	struct landing end;
};

bool
anycast_is_owner(const struct ted_node_sid *sid, uint32_t node)
{
	return bsearch(&node, sid->owners.items, sid->owners.count, sizeof(node), compare_u32);
}

/* An owner's node SID takes some of the same branches, if every router forwards it. */
static bool
is_redundant(const struct query *query, const struct ted_node_sid *sid)
{
	struct fan_node anywhere = { .index_limit = query->graph->smallest_srgb };

	if (query->graph->networks[query->graph->nodes[sid->node].network].has_absolute_sids)
		return false;
	for (uint32_t i = 0; i < sid->owners.count; i++)
		if (!mpls_node_sid(query, sid->owners.items[i], &anywhere))
			return false;
	return true;
}

bool
anycast_prepare(struct search *search, const struct query *query)
{
	const struct ted_graph *graph = query->graph;
	const struct ted_network *network =
		&graph->networks[graph->nodes[query->ends.source].network];
	struct segment_memory *memory = search->segments;
	bool is_srv6 = query->request->setup == PATH_SRV6;
	uint32_t count = is_srv6 ? graph->srv6->anycast.count : network->anycast_sid_count;

	memory->anycast.count = memory->splits.count = memory->members.count = 0;
	for (uint32_t i = 0; i < count; i++) {
		struct choice choice = { .srv6 = is_srv6 ? graph->srv6->anycast.items[i] : NULL };

		choice.route = is_srv6 ? &choice.srv6->route : network->anycast_sids[i];
		if (sr_admits_algorithm(query->request, choice.route->algorithm) &&
		    (is_srv6 || !is_redundant(query, choice.route)) &&
		    !vec_push(&memory->anycast, choice))
			return false;
	}
	return true;
}

/* The latest fan, which has spread from one member. */
struct survey {
	const struct stem *stem;
	size_t member;
	uint32_t reader;
};

static bool
is_understood(const struct survey *survey, struct choice choice, uint32_t node)
{
	const struct fan_node *way = fan_node_at(survey->stem, node);

	return way->is_usable &&
	       (choice.srv6 || (mpls_is_forwarded(choice.route, way) &&
				ted_sid_label(&survey->stem->query->graph->nodes[node],
					      choice.route->sid) != TED_NONE));
}

static bool
note(const struct survey *survey, struct choice choice, uint32_t node)
{
	const struct query *query = survey->stem->query;
	struct outcome outcome = { .choice = choice, .member = survey->member };

	if (choice.route && !choice.srv6) {
		outcome.choice.label = mpls_label(query->graph, survey->reader, choice.route);
		outcome.merit = mpls_merit(query, choice.route->sid);
	}
	fan_landing(survey->stem, node, &outcome.end);
	return outcome.choice.label == TED_NONE ||
	       vec_push(&survey->stem->search->segments->outcomes, outcome);
}

static bool
is_at_distance(const struct survey *survey, uint32_t node, uint64_t distance)
{
	const struct fan_node *known = fan_node_at(survey->stem, node);

	return known && known->distance == distance;
}

static bool
note_anycast(const struct survey *survey, struct choice choice)
{
	struct ted_numbers owners = choice.route->owners;
	uint64_t least = UINT64_MAX;

	for (uint32_t i = 0; i < owners.count; i++) {
		const struct fan_node *known = fan_node_at(survey->stem, owners.items[i]);

		if (known)
			least = MIN(least, known->distance);
	}
	for (uint32_t i = 0; i < owners.count; i++)
		if (is_at_distance(survey, owners.items[i], least) &&
		    !is_understood(survey, choice, owners.items[i]))
			return true;
	for (uint32_t i = 0; i < owners.count; i++)
		if (is_at_distance(survey, owners.items[i], least) &&
		    !note(survey, choice, owners.items[i]))
			return false;
	return true;
}

static bool
note_srv6_sids(const struct survey *survey, struct ted_srv6_sids sids, uint32_t node)
{
	for (uint32_t i = 0; i < sids.count; i++)
		if (!note(survey, (struct choice){ &sids.items[i]->route, sids.items[i], 0 }, node))
			return false;
	return true;
}

static bool
note_own_sids(const struct survey *survey, uint32_t node)
{
	const struct query *query = survey->stem->query;
	const struct ted_graph *graph = query->graph;

	if (query->request->setup == PATH_SRV6) {
		ted_each_arc(arc, graph, TED_FORWARD, node)
			if (!note_srv6_sids(survey, graph->srv6->of_link[arc->link], node))
				return false;
		return note_srv6_sids(survey, graph->srv6->of_node[node], node);
	}
	for (uint32_t i = 0; i < graph->nodes[node].sid_count; i++) {
		struct choice choice = { .route = &graph->nodes[node].sids[i] };

		if (sr_admits_algorithm(query->request, choice.route->algorithm) &&
		    is_understood(survey, choice, node) && !note(survey, choice, node))
			return false;
	}
	return true;
}

/* A list that is not split gets its other SIDs from a quicker fan. */
static bool
survey_from(const struct stem *stem, const struct landing *root, size_t member, bool is_split)
{
	const struct segment_memory *memory = stem->search->segments;
	struct survey survey = { stem, member, root->node };

	if (!fan_spread(stem, root, true) || (is_split && !note_own_sids(&survey, root->node)))
		return false;
	vec_each(choice, &memory->anycast)
		if ((is_split || !anycast_is_owner(choice->route, root->node)) &&
		    !note_anycast(&survey, *choice))
			return false;
	for (size_t i = 0; is_split && i < memory->reached.count; i++)
		if (!note_own_sids(&survey, memory->reached.items[i]))
			return false;
	return true;
}

static int
by_sid_and_end(const void *a, const void *b)
{
	const struct outcome *x = a, *y = b;

	if (x->merit != y->merit)
		return COMPARE(y->merit, x->merit);
	if (x->choice.route != y->choice.route)
		return COMPARE(x->choice.route, y->choice.route);
	return COMPARE(x->end.node, y->end.node);
}

/* Whether each member has an outcome, and by the same label. */
static bool
is_common(const struct outcome *first, const struct outcome *end, size_t member_count)
{
	for (size_t member = 0; member < member_count; member++) {
		bool is_there = false;

		for (const struct outcome *outcome = first; outcome < end; outcome++) {
			if (outcome->choice.label != first->choice.label)
				return false;
			is_there |= outcome->member == member;
		}
		if (!is_there)
			return false;
	}
	return true;
}

/* Appends a member for each node at which the outcomes end. */
static bool
gather(const struct stem *stem, const struct outcome *first, const struct outcome *end)
{
	struct segment_memory *memory = stem->search->segments;

	for (const struct outcome *outcome = first; outcome < end; outcome++) {
		struct landing *last;

		if ((outcome == first || outcome->end.node != outcome[-1].end.node) &&
		    !vec_push(&memory->members, outcome->end))
			return false;
		last = &memory->members.items[memory->members.count - 1];
		criteria_merge(stem->query, last->cost, outcome->end.cost);
	}
	return true;
}

static bool
split_beats(const struct stem *stem, const struct split *old, const struct split *new,
	    const struct partial *list)
{
	const struct landing *members = stem->search->segments->members.items;
	const struct partial *rival = &stem->search->partials.items[old->partial];

	if (old->count != new->count || rival->segments > list->segments ||
	    (rival->segments == list->segments && rival->adjacencies > list->adjacencies) ||
	    rival->depth_limit - rival->segments < list->depth_limit - list->segments ||
	    !progress_covers(&rival->progress, &list->progress))
		return false;
	for (size_t i = 0; i < new->count; i++) {
		const struct landing *a = &members[old->first + i], *b = &members[new->first + i];

		if (a->node != b->node)
			return false;
		for (unsigned criterion = 0; criterion < stem->query->criterion_count; criterion++)
			if (a->cost[criterion] > b->cost[criterion])
				return false;
	}
	return true;
}

/* Include hops, turns and the like would each have to be followed for every member. */
static bool
may_split(const struct query *query)
{
	return sr_may_branch(query) && !query->is_guided && !query->scarce_count &&
	       !query->graph->matrix_count;
}

static struct partial
extend_by(const struct stem *stem, const struct landing *landing, struct choice choice)
{
	return sr_extend(stem, landing,
			 (struct path_step){ .link = TED_NONE,
					     .label = choice.label,
					     .sid = choice.route,
					     .srv6 = choice.srv6 });
}

/* Whether the list, which the SID splits among those members, is worth going on with. */
static bool
make_split(const struct stem *stem, struct choice choice, const struct split *split,
	   struct partial *next)
{
	const struct segment_memory *memory = stem->search->segments;
	const struct landing *members = &memory->members.items[split->first];
	uint16_t msd[TED_SRV6_MSDS] = { TED_NO_MSD, TED_NO_MSD, TED_NO_MSD, TED_NO_MSD };

	*next = extend_by(stem, members, choice);
	for (size_t i = 0; i < split->count; i++) {
		next->depth_limit = MIN(next->depth_limit, members[i].at.depth_limit);
		srv6_tighten_msds(stem->query->graph, members[i].node, msd);
	}
	if ((choice.srv6 && !srv6_push(stem->query, next, msd, false)) ||
	    next->segments + !next->progress.packing.room > next->depth_limit)
		return false;
	vec_each(old, &memory->splits)
		if (split_beats(stem, old, split, next))
			return false;
	return true;
}

static bool
offer_outcomes(const struct stem *stem, const struct outcome *first, const struct outcome *end)
{
	struct segment_memory *memory = stem->search->segments;
	struct split split = { .first = memory->members.count };
	const struct landing *landing;
	struct partial next;
	struct stem parked;

	if (!gather(stem, first, end))
		return false;
	landing = &memory->members.items[split.first];
	split.count = memory->members.count - split.first;
	if (split.count > 1 && may_split(stem->query) &&
	    make_split(stem, first->choice, &split, &next)) {
		split.partial = (uint32_t)stem->search->partials.count;
		return sr_park(stem, &next, landing->cost, &parked) &&
		       vec_push(&memory->splits, split);
	}
	memory->members.count = split.first;
	if (split.count > 1)
		return true;
	if (first->choice.srv6)
		return srv6_offer(stem, landing, first->choice.srv6);
	next = extend_by(stem, landing, first->choice);
	return sr_offer(stem, &next, landing->cost);
}

static bool
offer_common_sids(const struct stem *stem, size_t member_count)
{
	struct segment_memory *memory = stem->search->segments;
	const struct outcome *all = memory->outcomes.items;
	size_t count = memory->outcomes.count;

	vec_sort(&memory->outcomes, by_sid_and_end);
	memory->outcomes.count = 0;
	for (size_t first = 0, end = 0; first < count; first = end) {
		while (end < count && all[end].choice.route == all[first].choice.route)
			end++;
		if (is_common(all + first, all + end, member_count) &&
		    !offer_outcomes(stem, all + first, all + end))
			return false;
	}
	return true;
}

static bool
continue_split(struct search *search, const struct query *query, struct split split)
{
	struct stem stem = { search, query, search->partials.items[split.partial], split.partial };

	for (size_t i = 0; i < split.count; i++) {
		const struct landing *member = &search->segments->members.items[split.first + i];
		struct landing root;

		landing_of_stem(&stem, &root);
		root.node = member->node;
		memcpy(root.cost, member->cost, sizeof(root.cost));
		if (!survey_from(&stem, &root, i, true))
			return false;
	}
	return offer_common_sids(&stem, split.count);
}

bool
anycast_offer(const struct stem *stem, const struct landing *root)
{
	struct search *search = stem->search;
	struct segment_memory *memory = search->segments;
	size_t next = memory->splits.count;

	if (memory->anycast.count == 0)
		return true;
	memory->outcomes.count = 0;
	if (!survey_from(stem, root, 0, false) || !offer_common_sids(stem, 1))
		return false;
	for (; next < memory->splits.count; next++)
		if (search_must_stop(search) ||
		    !continue_split(search, stem->query, memory->splits.items[next]))
			return false;
	return true;
}
