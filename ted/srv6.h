/* The SRv6 SIDs that a path may use (RFC 8986), and how a router finds one in an address. */
#ifndef TED_SRV6_H
#define TED_SRV6_H

#include "ted/graph.h"

#define TED_SID_BITS 128

enum ted_srv6_function {
	TED_SRV6_OTHER,
	TED_SRV6_END,
	TED_SRV6_END_X,
	TED_SRV6_DECAPSULATE, /* End.DT4, End.DT6 and End.DT46, which can only end a list */
};

/* RFC 8986 section 4.16, and RFC 9800 section 4.1. */
enum ted_flavour {
	TED_PSP = 1 << 0,
	TED_USP = 1 << 1,
	TED_USD = 1 << 2,
	TED_NEXT_CSID = 1 << 3,
};

struct ted_behaviour {
	uint8_t function; /* enum ted_srv6_function */
	uint8_t flavours; /* enum ted_flavour */
};

struct ted_srv6_sid {
	/* The way to it: its node or owners, and its algorithm.  `addr` names an End SID's node. */
	struct ted_node_sid route;
	struct addr addr;
	struct ted_behaviour behaviour;
	struct ted_sid_structure structure;
	uint16_t code_point;
	uint32_t link; /* of End.X; else TED_NONE */
	bool is_protected;

	/* RFC 9800 section 6.2. */
	bool is_micro;  /* further SIDs may follow it in a container */
	uint8_t width;  /* the bits that it takes behind a micro-SID; 0 if it cannot go there */
	uint8_t length; /* the leading bits by which a router knows it */
	uint32_t block; /* equal for SIDs of one locator block, and never 0 */
};

struct ted_srv6_sids {
	const struct ted_srv6_sid **items;
	uint32_t count;
};

struct ted_srv6 {
	const struct ted_srv6_sid *sids; /* by origin, then address */
	uint32_t sid_count;
	const struct ted_srv6_sids *of_node; /* End SIDs but the anycast ones */
	const struct ted_srv6_sids *of_link; /* End.X SIDs */
	struct ted_srv6_sids anycast;
	uint8_t lengths[TED_SID_BITS]; /* that the SIDs have, longest first */
	uint8_t length_count;
	bool has_tail_limits; /* a router states an MSD other than H.Encaps */
};

/* By its code point (RFC 8986 section 10.2). */
struct ted_behaviour ted_behaviour_of(uint16_t code_point);

/* The SID of that origin with the longest match for a packet's destination, or NULL. */
const struct ted_srv6_sid *ted_srv6_match(const struct ted_srv6 *srv6, uint32_t origin,
					  const struct addr *destination);

/* The order of ted_srv6.sids. */
int ted_srv6_sid_compare(const void *a, const void *b);

/* An IPv6 address with all but its first `length` bits cleared. */
struct addr ted_leading_bits(const struct addr *addr, unsigned length);

/* Sets in `to` those of `count` bits that are set in `from`.  Positions count from the left. */
void ted_copy_bits(struct addr *to, unsigned to_position, const struct addr *from,
		   unsigned from_position, unsigned count);

#endif
