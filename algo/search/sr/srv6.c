/*
 * SRv6 SIDs as steps.  Unlike an adjacency label, an End.X SID is routed: one SID leads to its
 * node and over its link.  A list ends with an End SID of the destination.
 *
 * The depth of a list is its number of entries, each a SID or a container of micro-SIDs.  They are
 * packed as in RFC 9800 section 6.2, which the search follows SID by SID in `progress.packing`.
 */
#include "algo/search/sr/sr.h"

/* What the SID before the last entry does to the routing header (RFC 8986 section 4.16.1). */
enum header_fate {
	HEADER_KEPT,
	HEADER_POPPED,
	HEADER_TOO_LONG, /* for that router to pop */
};

void
srv6_tighten_msds(const struct ted_graph *graph, uint32_t node, uint16_t msd[TED_SRV6_MSDS])
{
	for (enum ted_srv6_msd kind = 0; kind < TED_SRV6_MSDS; kind++) {
		uint16_t own = ted_srv6_msd(graph, node, kind);

		msd[kind] = MIN(msd[kind], own);
	}
}

static void
pack(const struct query *query, struct partial *next)
{
	const struct ted_srv6_sid *sid = next->step.srv6;
	struct sid_packing *packing = &next->progress.packing;
	bool goes_on = sid->is_micro && query->request->compresses_sids;

	if (sid->width && sid->width <= packing->room && sid->block == packing->block) {
		packing->room = goes_on ? packing->room - sid->width : 0;
	} else {
		next->segments++;
		packing->fate = packing->next_fate;
		packing->room = goes_on ? sid->structure.argument : 0;
	}
	packing->block = packing->room ? sid->block : 0;
}

/* RFC 9352 section 4.  One entry needs no routing header. */
static bool
tail_copes(const struct partial *last, const uint16_t msd[TED_SRV6_MSDS])
{
	bool pops = last->step.srv6->behaviour.flavours & TED_USP;

	if (last->segments == 1 || last->progress.packing.fate == HEADER_POPPED)
		return true;
	return last->progress.packing.fate == HEADER_KEPT &&
	       last->segments <= msd[pops ? TED_MAX_END_POP : TED_MAX_END_D];
}

bool
srv6_push(const struct query *query, struct partial *next, const uint16_t msd[TED_SRV6_MSDS],
	  bool is_last)
{
	struct sid_packing *packing = &next->progress.packing;

	pack(query, next);
	if (query->graph->srv6->has_tail_limits && !query->request->ignores_msd) {
		next->depth_limit = (uint16_t)MIN(next->depth_limit,
						  next->segments + msd[TED_MAX_SEGMENTS_LEFT]);
		packing->next_fate = HEADER_KEPT;
		if (next->step.srv6->behaviour.flavours & TED_PSP)
			packing->next_fate = next->segments < msd[TED_MAX_END_POP]
						     ? HEADER_POPPED
						     : HEADER_TOO_LONG;
		if (is_last && !tail_copes(next, msd))
			return false;
	}
	if (is_last)
		*packing = (struct sid_packing){ 0 };
	return next->segments <= next->depth_limit;
}

/* The list with one more SID, which `owner` processes.  False if that is too deep. */
static bool
append(const struct stem *stem, const struct landing *landing, const struct ted_srv6_sid *sid,
       uint32_t owner, struct partial *next)
{
	const struct query *query = stem->query;
	uint16_t msd[TED_SRV6_MSDS] = { TED_NO_MSD, TED_NO_MSD, TED_NO_MSD, TED_NO_MSD };
	bool is_end = sid->link == TED_NONE;

	*next = sr_extend(stem, landing,
			  (struct path_step){ .link = sid->link,
					      .sid = is_end ? &sid->route : NULL,
					      .srv6 = sid });
	srv6_tighten_msds(query->graph, owner, msd);
	return srv6_push(query, next, msd, is_end && owner == query->ends.destination);
}

static bool
offer_end(const struct stem *stem, const struct landing *landing, const struct ted_srv6_sid *sid)
{
	struct partial next;

	return !append(stem, landing, sid, landing->node, &next) ||
	       sr_offer(stem, &next, landing->cost);
}

/* For packets that an End.X SID has brought to the destination. */
static bool
offer_tails(const struct stem *stem)
{
	struct ted_srv6_sids anycast = stem->query->graph->srv6->anycast;
	struct landing here;

	landing_of_stem(stem, &here);
	if (!srv6_offer_ends(stem, &here))
		return false;
	for (uint32_t i = 0; i < anycast.count; i++)
		if (anycast_is_owner(&anycast.items[i]->route, here.node) &&
		    !srv6_offer(stem, &here, anycast.items[i]))
			return false;
	return true;
}

static bool
offer_end_x(const struct stem *stem, const struct landing *landing, const struct ted_srv6_sid *sid)
{
	const struct query *query = stem->query;
	struct landing beyond;
	struct partial next;
	struct stem parked;

	if (landing->node == query->ends.destination ||
	    !sr_admits_protection(query->request, sid->is_protected) ||
	    !landing_cross(stem, landing, ted_link_arc(query->graph, sid->link), &beyond) ||
	    !append(stem, &beyond, sid, landing->node, &next))
		return true;
	if (beyond.node != query->ends.destination)
		return sr_offer(stem, &next, beyond.cost);
	return sr_park(stem, &next, beyond.cost, &parked) && offer_tails(&parked);
}

bool
srv6_offer(const struct stem *stem, const struct landing *landing, const struct ted_srv6_sid *sid)
{
	if (!sr_admits_algorithm(stem->query->request, sid->route.algorithm))
		return true;
	return sid->link == TED_NONE ? offer_end(stem, landing, sid)
				     : offer_end_x(stem, landing, sid);
}

/* An End SID that decapsulates, and an End.X SID with the protection that was asked for. */
static bool
is_favoured(const struct path_request *request, const struct ted_srv6_sid *sid)
{
	return sid->link == TED_NONE ? sid->behaviour.flavours & TED_USD
				     : sid->is_protected == request->prefers_protection;
}

/* Among equal lists the first stands. */
static bool
offer_each(const struct stem *stem, const struct landing *landing, struct ted_srv6_sids sids)
{
	for (int favoured = 1; favoured >= 0; favoured--)
		for (uint32_t i = 0; i < sids.count; i++)
			if (is_favoured(stem->query->request, sids.items[i]) == favoured &&
			    !srv6_offer(stem, landing, sids.items[i]))
				return false;
	return true;
}

bool
srv6_offer_ends(const struct stem *stem, const struct landing *landing)
{
	return offer_each(stem, landing, stem->query->graph->srv6->of_node[landing->node]);
}

bool
srv6_offer_links(const struct stem *stem, const struct landing *landing)
{
	const struct ted_graph *graph = stem->query->graph;

	ted_each_arc(arc, graph, TED_FORWARD, landing->node)
		if (stem->search->corridor[arc->node].stamp == stem->search->corridor_stamp &&
		    !offer_each(stem, landing, graph->srv6->of_link[arc->link]))
			return false;
	return true;
}
