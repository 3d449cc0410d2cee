/*
 * The one request type.  Every source of work translates into it, so a constraint is implemented
 * once.  It names things by address or id, never by position in a graph, and so outlives a
 * reload.  A zeroed request asks for the RSVP-TE path of least TE metric.
 *
 * Of the paths that meet the constraints, the best is decided by these, in this order:
 *   desired exclusions, wishes, fewest segments, the bottleneck, the objective, the tie-breakers.
 */
#ifndef ALGO_REQUEST_H
#define ALGO_REQUEST_H

#include "algo/failure.h"
#include "algo/metric.h"
#include "base/error.h"
#include "ted/graph.h"

#define PATH_MAX_WISHES 63
#define PATH_MAX_INCLUDES 4000

enum path_setup {
	PATH_RSVP_TE,
	PATH_SR_MPLS,
	PATH_SRV6,
};

/* A node: by any of its addresses, or, if `name` is set, as ted_node_by_text() reads it. */
struct path_end {
	struct addr addr;
	const char *name;
};

/* An inclusive upper bound. */
struct path_bound {
	bool is_set;
	uint64_t limit;
};

enum path_place_kind {
	PATH_NODE,
	PATH_LINK,
	PATH_SRLGS_OF_LINK, /* links that share an SRLG with it, or with a node's links */
	PATH_SRLG,
	PATH_NODE_OR_LINK, /* a link if this is one interface's address or a link's id alone */
};

/* Which of an interface's two links is meant. */
enum path_way {
	PATH_EITHER_WAY,
	PATH_OUTGOING,
	PATH_INCOMING,
};

/*
 * Nodes and links are given by `name` if that is set, else by an address within `prefix`.  With
 * `is_unnumbered` or a `port`, that is a router, and `number` or the port one of its interfaces.
 * A link id names one direction.
 */
struct path_place {
	enum path_place_kind kind;
	bool is_unnumbered;
	const char *name;
	struct prefix prefix;
	uint32_t number; /* the interface, or the SRLG */
	enum path_way way;
	const char *port; /* the id of a termination point */
};

static inline bool
path_place_is_at_router(const struct path_place *place)
{
	return place->is_unnumbered || place->port;
}

/* What to avoid (RFC 5521 section 2.1). */
struct path_exclusion {
	struct path_place place;
	bool is_desired; /* gives way if no path avoids it along with those before it */

	/*
	 * 0 for the whole path.  Else it holds only on the way to that include hop, counted from 1;
	 * one more than there are hops is the way from the last to the destination (section 2.2).
	 */
	uint32_t leg;
};

/*
 * A node or link to pass, in order (RFC 7896).  A hop is met where the path first touches it after
 * the hop before.  A strict one must follow that hop, or the source, with nothing between.
 */
struct path_include {
	struct path_place place;
	bool is_loose;
};

enum path_wish_kind {
	PATH_RATHER_AVOID, /* optimize-excludes of ietf-te */
	PATH_RATHER_PASS,  /* optimize-includes */
	PATH_MUST_PASS,    /* a constraint, for what has no order, such as an SRLG */
};

/* The best path leaves the least weight of wishes unmet. */
struct path_wish {
	struct path_place place;
	enum path_wish_kind kind;
	uint8_t weight;
};

/* A bound that each link must keep by itself. */
struct path_ceiling {
	unsigned gauge; /* enum ted_metric or enum ted_gauge */
	uint32_t limit; /* in the topology's unit, for loss too */
};

/* Added to the objective for each link or turn that has the SRLG, in place of the graph's cost. */
struct path_srlg_cost {
	uint32_t srlg, cost;
};

/* The objective functions that judge a path by its worst link (RFC 5541, RFC 8233). */
enum path_bottleneck {
	PATH_ANY_BOTTLENECK,
	PATH_LEAST_LOAD,                 /* MLP */
	PATH_MOST_RESIDUAL,              /* MBP */
	PATH_LEAST_UTILISATION,          /* MUP */
	PATH_LEAST_RESERVED_UTILISATION, /* MRUP */
};

enum path_tie_breaker {
	PATH_FIRST_FOUND,
	PATH_MIN_FILL, /* the most free bandwidth on the path's fullest link */
	PATH_MAX_FILL, /* the least */
	PATH_RANDOM,   /* by `seed`, and so the same way for the same seed */
};

struct path_request {
	struct path_end source, destination;
	const char *network; /* see ted_network_is_called(); NULL: the first that holds both ends */
	uint16_t layers;     /* a bit for each enum ted_layer that the path may lie in; 0: any */
	enum path_setup setup;
	bool needs_route;      /* an RSVP-TE path must avoid links whose far end has no address */
	bool is_bidirectional; /* the same links back meet the constraints too; for RSVP-TE */

	/* What to minimise: if any weight is set, the weighted sum, else the one metric. */
	enum ted_metric objective;
	uint8_t weights[TED_METRICS];
	const struct path_srlg_cost *srlg_costs;
	size_t srlg_cost_count;
	enum path_bottleneck bottleneck;
	uint8_t tie_metrics[TED_METRICS]; /* enum ted_metric; minimised in turn among equal paths */
	uint8_t tie_metric_count;
	enum path_tie_breaker tie_breaker; /* after those */
	uint32_t seed;

	uint64_t bandwidth; /* bytes per second */
	uint8_t priority;   /* the setup priority, at which the bandwidth is asked */

	/* Administrative groups, in words as in struct ted_link (RFC 3209 section 4.7.4). */
	struct ted_numbers exclude_any, include_any, include_all;
	struct path_bound bounds[TED_METRICS]; /* in the units of algo/metric.h */
	const struct path_ceiling *ceilings;
	size_t ceiling_count;
	enum ted_protection least_protection; /* of every link */

	/* With include hops or wishes, a path passes no node twice but one with a matrix. */
	const struct path_exclusion *exclusions;
	size_t exclusion_count;
	const struct path_include *includes;
	size_t include_count;
	const struct path_wish *wishes;
	size_t wish_count;

	/*
	 * The L and E flags (RFC 9488 section 5).  A node SID counts as protected.  Under RSVP-TE
	 * they bind only when enforced, and a link is protected from TED_SHARED up.
	 */
	bool prefers_protection, enforces_protection;

	/* Segment routing. */
	bool fewest_segments;
	bool ignores_msd; /* of the topology and the session; max_segments still holds */
	struct path_bound max_segments;
	struct path_bound session_msd; /* holds where the topology states none (RFC 8664 5.1) */
	struct path_algorithm {
		bool is_set;       /* only prefix SIDs of that algorithm, on its links (RFC 9350) */
		bool is_preferred; /* it gives way if there is no path with it */
		bool sets_objective; /* the metric of its definition replaces `objective` */
		uint8_t number;
	} algorithm;
	bool compresses_sids; /* SRv6 micro-SIDs are packed, and the MSD counts what is pushed */
};

/* The constraints as a set of bits, to say which of them cannot be met. */
enum path_constraint {
	/* Below these are PATH_BOUND() and PATH_CEILING(). */
	PATH_BANDWIDTH = 1 << (TED_METRICS + TED_GAUGES),
	PATH_AFFINITIES = PATH_BANDWIDTH << 1,
	PATH_EXCLUSIONS = PATH_BANDWIDTH << 2,
	PATH_INCLUDES = PATH_BANDWIDTH << 3, /* the hops, and what must be passed in no order */
	PATH_LINK_PROTECTION = PATH_BANDWIDTH << 4,
	PATH_ENFORCED_PROTECTION = PATH_BANDWIDTH << 5,
	PATH_BOTH_WAYS = PATH_BANDWIDTH << 6,
	PATH_ALGORITHM = PATH_BANDWIDTH << 7,
	PATH_SIDS = PATH_BANDWIDTH << 8,  /* the path must be expressible as segments */
	PATH_DEPTH = PATH_BANDWIDTH << 9, /* and in no more than the MSD and max_segments allow */
	PATH_DIVERSITY = PATH_BANDWIDTH
			 << 10,            /* of a set, with the room that it needs as a whole */
	PATH_SPLIT = PATH_BANDWIDTH << 11, /* the limits of load balancing */
};

#define PATH_BOUND(metric) (1U << (metric))
#define PATH_CEILING(gauge) (1U << (TED_METRICS + (gauge)))

/* Bandwidth that the LSP has already, booked or left out of the offer, and may use again. */
struct path_credit {
	uint32_t resource;
	uint64_t bandwidth;
};

struct path_ends {
	uint32_t source, destination; /* TED_NONE if unknown */
};

/* Those constraints that the request has. */
unsigned path_constraints_of(const struct path_request *request);

/* A bit for each gauge that a link must state to be of use to the request. */
unsigned path_gauges_needed(const struct path_request *request);

/* Whether the answer depends on what is booked. */
bool path_reads_ledger(const struct path_request *request);

/* The most segments that the head end takes, unless a link has a limit of its own. */
uint64_t path_msd(const struct ted_graph *graph, const struct path_request *request,
		  uint32_t source);

/* The request's `objective`, unless its algorithm sets another. */
enum ted_metric path_objective_of(const struct ted_graph *graph, const struct path_request *request,
				  uint32_t source);

/* Finds the request's two nodes in one network, or says why not. */
enum path_failure path_find_ends(const struct ted_graph *graph, const struct path_request *request,
				 struct path_ends *ends, struct error *why);

/* PATH_NODE or PATH_LINK for a PATH_NODE_OR_LINK; any other kind as it is. */
enum path_place_kind path_place_kind(const struct ted_graph *graph, uint32_t network,
				     const struct path_place *place);

/* "Lyon", "192.0.2.0/24", "192.0.2.1#7" or "SRLG 5". */
void path_place_print(struct writer *out, const struct path_place *place);

#endif
