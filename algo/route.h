/* A path as routers are told it and report it: the hops of an ERO, or a stack of labels. */
#ifndef ALGO_ROUTE_H
#define ALGO_ROUTE_H

#include "base/writer.h"
#include "ted/graph.h"

enum path_hop_kind {
	PATH_HOP_ADDRESS,    /* an interface or a node */
	PATH_HOP_UNNUMBERED, /* interface `number` of the router `addr` */
	PATH_HOP_LABEL,      /* a segment, by the label `number` */
	PATH_HOP_INDEX,      /* a node segment, by the SRGB index `number` */
	PATH_HOP_SRV6,       /* the SRv6 SID `addr`, which may be a container of micro-SIDs */
	PATH_HOP_OPAQUE,     /* something that the topology cannot place, such as an AS */
};

#define PATH_UNKNOWN_BEHAVIOUR 0xffff /* RFC 9603 section 4.3.1 */

/*
 * Has no padding, and unused fields are zero.  The structure, behaviour and algorithm describe a
 * SID, and routers may leave them out of a report; in a container they are those of the first SID.
 */
struct path_hop {
	union {
		uint32_t number;
		struct ted_sid_structure structure; /* of PATH_HOP_SRV6 */
	};
	uint16_t behaviour; /* the SRv6 endpoint behaviour (RFC 8986 section 10.2) */
	uint8_t kind;       /* enum path_hop_kind */
	bool is_loose;
	bool has_algorithm; /* of a computed hop: it is a prefix SID or an SRv6 SID */
	uint8_t algorithm;
	uint8_t packed; /* of a computed container: how many steps it holds after its first */
	struct addr addr;
};

struct path_route {
	const struct path_hop *hops;
	size_t count;
};

/*
 * A link of a computed route, or else the way to a prefix SID's owner.  Each hop stands for
 * 1 + `packed` steps.
 */
struct path_step {
	uint32_t link;  /* TED_NONE for a prefix segment */
	uint32_t label; /* for SR-MPLS */

	/* Of every prefix segment, SRv6 too.  For anycast its `node` is the first of the owners. */
	const struct ted_node_sid *sid;
	const struct ted_srv6_sid *srv6; /* the End or End.X SID */

	/* For RSVP-TE: how the node before the link is crossed, if by a matrix. */
	const struct ted_turn *turn;
};

/* Whether they forward alike: what merely describes a SID does not count. */
bool path_route_equal(struct path_route a, struct path_route b);

/* The strict RSVP-TE hop for a link.  False if its far end has no address at all. */
MUST_CHECK bool path_hop_for_link(const struct ted_graph *graph, uint32_t link,
				  enum addr_family family, struct path_hop *hop);

/* "16004", "fc00:0:4::", "192.0.2.1" or "192.0.2.1#7". */
void path_hop_print(struct writer *out, const struct path_hop *hop);

/* "A > B > C" for links in forwarding order; where ECMP makes them branch, one of the branches. */
void path_links_print(struct writer *out, const struct ted_graph *graph, const uint32_t *links,
		      size_t count);

#endif
