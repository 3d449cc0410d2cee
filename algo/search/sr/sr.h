/*
 * Private to the search for segment lists.  Encoding a path afterwards would not be exact under a
 * limit on the depth, so the search steps by whole segments.
 *
 *   fan.c      where the prefix segments from one node lead, and at what cost
 *   mpls.c     the labels that may follow a list
 *   srv6.c     the SRv6 SIDs that may, and how they pack
 *   anycast.c  anycast SIDs, which may leave the packets at several nodes
 *   tight.c    the short cut for lists that cost no more than the cheapest path
 */
#ifndef ALGO_SEARCH_SR_SR_H
#define ALGO_SEARCH_SR_SR_H

#include "algo/search/search.h"
#include "ted/detail.h"
#include "ted/estimate_ruler.h"
#include "ted/srv6.h"

/* What the branches of a segment have done, up to a node. */
struct fan_node {
	uint64_t distance;
	struct progress progress;
	uint32_t stamp;
	uint32_t entry;       /* the last link; TED_AMBIGUOUS if the branches differ in it */
	uint32_t index_limit; /* the smallest SRGB among the routers on the way */
	uint16_t depth_limit;
	bool is_strict; /* all of those routers forward by strict SPF */
	bool is_usable; /* every branch meets the query */
	bool is_settled;
};

/* The same with the costs of the worst branch. */
struct landing {
	uint32_t node;
	struct fan_node at;
	uint64_t cost[QUERY_MAX_CRITERIA];
};

/* A prefix SID or an SRv6 SID, as it is pushed. */
struct choice {
	const struct ted_node_sid *route;
	const struct ted_srv6_sid *srv6;
	uint32_t label;
};

struct segment_memory {
	/* A slot for each node, and then, where there are matrices, for the end of each link. */
	VEC(struct fan_node) slots;
	VEC(uint64_t) worst;   /* by slot and criterion */
	VEC(uint32_t) reached; /* the usable nodes of the latest fan, but for its root */

	VEC(struct choice) anycast; /* those that may do what no other SID does */
	VEC(struct split) splits;
	VEC(struct landing) members; /* of the splits */
	VEC(struct outcome) outcomes;

	struct ted_ruler to_destination, to_segment_end;
	VEC(struct spot) spots;
	VEC(struct way) ways;
};

/* A list that is being extended. */
struct stem {
	struct search *search;
	const struct query *query;
	struct partial from;
	uint32_t index; /* of `from` among the partials */
};

/* Here and below, false means that there is no room. */

/* fan.c.  With `is_thorough`, every node as near as a usable one is settled, and none is skipped.
 */
MUST_CHECK bool fan_spread(const struct stem *stem, const struct landing *root, bool is_thorough);

/* A node that the latest fan has settled, or NULL. */
const struct fan_node *fan_node_at(const struct stem *stem, uint32_t node);
void fan_landing(const struct stem *stem, uint32_t node, struct landing *landing);

/* Where the packets are when the list ends. */
void landing_of_stem(const struct stem *stem, struct landing *landing);

/* Takes one chosen link, if the query allows that. */
bool landing_cross(const struct stem *stem, const struct landing *from, const struct ted_arc *arc,
		   struct landing *to);

/* segments.c.  The most entries that the head end pushes onto the link, which may be TED_NONE. */
uint16_t sr_head_limit(const struct query *query, uint32_t link);

/* Provides `search->segments`. */
MUST_CHECK bool sr_prepare(struct search *search);

/* The list that the step makes, as yet without its depth. */
struct partial sr_extend(const struct stem *stem, const struct landing *landing,
			 struct path_step step);
MUST_CHECK bool sr_offer(const struct stem *stem, const struct partial *next, const uint64_t *cost);

/* Keeps a list that is only ever continued by the caller, and makes it a stem. */
MUST_CHECK bool sr_park(const struct stem *stem, const struct partial *next, const uint64_t *cost,
			struct stem *parked);

/* mpls.c.  The best that the query allows; NULL if there is none. */
const struct ted_node_sid *mpls_node_sid(const struct query *query, uint32_t node,
					 const struct fan_node *way);
const struct ted_sid *mpls_adjacency_sid(const struct query *query, uint32_t link);
int mpls_merit(const struct query *query, struct ted_sid sid);

/* Whether the routers on the way all forward it. */
bool mpls_is_forwarded(const struct ted_node_sid *sid, const struct fan_node *way);

/* The label that means this SID to the router, or TED_NONE. */
uint32_t mpls_label(const struct ted_graph *graph, uint32_t reader, const struct ted_node_sid *sid);
MUST_CHECK bool mpls_offer_node_sid(const struct stem *stem, const struct landing *landing);
MUST_CHECK bool mpls_offer_adjacencies(const struct stem *stem, const struct landing *root);

/* srv6.c.  Counts the SID in, given the least MSDs of the routers that may process it. */
bool srv6_push(const struct query *query, struct partial *next, const uint16_t msd[TED_SRV6_MSDS],
	       bool is_last);
void srv6_tighten_msds(const struct ted_graph *graph, uint32_t node, uint16_t msd[TED_SRV6_MSDS]);

/* For one SID or all of those of the landing's node, once the packets have got there. */
MUST_CHECK bool srv6_offer(const struct stem *stem, const struct landing *landing,
			   const struct ted_srv6_sid *sid);
MUST_CHECK bool srv6_offer_ends(const struct stem *stem, const struct landing *landing);
MUST_CHECK bool srv6_offer_links(const struct stem *stem, const struct landing *landing);

/* anycast.c */
MUST_CHECK bool anycast_prepare(struct search *search, const struct query *query);
MUST_CHECK bool anycast_offer(const struct stem *stem, const struct landing *root);
bool anycast_is_owner(const struct ted_node_sid *sid, uint32_t node);

/* What the short cut has left in the search. */
enum tight_outcome {
	TIGHT_UNKNOWN,
	TIGHT_COST,  /* that of the cheapest path */
	TIGHT_STACK, /* and the best list of that cost */
};

/* tight.c.  With `is_cost_known`, the search holds the cost of the cheapest path. */
enum tight_outcome tight_find(struct search *search, const struct query *query, bool is_cost_known);

/* RFC 9933 section 5.2.  Without that constraint, a list keeps to the IGP's algorithms. */
static inline bool
sr_admits_algorithm(const struct path_request *request, uint8_t algorithm)
{
	return request->algorithm.is_set ? algorithm == request->algorithm.number
					 : algorithm <= TED_STRICT_SPF;
}

/* RFC 9488 section 5 */
static inline bool
sr_admits_protection(const struct path_request *request, bool is_protected)
{
	return !request->enforces_protection || is_protected == request->prefers_protection;
}

/* Bandwidth is booked on one path, and a detour is one, so neither may be spread. */
static inline bool
sr_may_branch(const struct query *query)
{
	return !query->bandwidth && !query->extras.detour;
}

#endif
