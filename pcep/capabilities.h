/* What an OPEN object says, as plain values. */
#ifndef PCEP_CAPABILITIES_H
#define PCEP_CAPABILITIES_H

#include "pcep/build.h"

#define PCEP_MAX_SPEAKER_ID 127 /* bytes */

/* RFC 9603 section 4.1.1.  A PCE states none; 0 stands for one that is not stated. */
struct pcep_srv6_msds {
	uint8_t segments_left, end_pop, encapsulation, end_d;
};

/* RFC 8232 section 3.3.2.  One that is too long counts as none: the address names that peer. */
struct pcep_speaker_id {
	uint8_t length; /* 0 if there is none */
	uint8_t bytes[PCEP_MAX_SPEAKER_ID];
};

/* RFC 8697 section 5: ids that a speaker leaves to operators, in groups whose source it is. */
#define PCEP_MAX_ID_RANGES 16

struct pcep_id_ranges {
	struct pcep_id_range {
		uint16_t type, first, count;
	} items[PCEP_MAX_ID_RANGES];
	uint8_t count; /* 0 also if there are more than fit, so that no id is wrongly refused */
};

struct pcep_capabilities {
	uint8_t keepalive, dead_timer; /* seconds; 0 for none */
	uint8_t session_id;

	bool is_stateful;
	uint32_t stateful_flags; /* PCEP_STATEFUL_* */
	uint64_t db_version;     /* 0 for none */
	struct pcep_speaker_id speaker_id;
	bool has_auto_bandwidth;

	uint64_t setup_types; /* PCEP_BIT()s, stated or implied */
	uint8_t sr_flags;     /* PCEP_SR_CAPABILITY_*.  A PCE sets NO_LIMIT, and an MSD of 0 */
	uint8_t msd;
	bool has_draft_sr;   /* the SR capability is at the top level, as it was before RFC 8664 */
	uint16_t srv6_flags; /* PCEP_SRV6_CAPABILITY_* */
	struct pcep_srv6_msds srv6_msds;

	uint64_t objectives; /* PCEP_BIT()s; none if there is no list */

	uint64_t association_types;           /* PCEP_BIT()s; older IOS XR lists type 20 */
	bool lists_junos_association;         /* type 65505 */
	struct pcep_id_ranges configured_ids; /* never sent: Wireshark 4.0 calls any malformed */
	bool has_policy_capability;           /* RFC 9862 section 5.1 */
	uint32_t policy_flags;                /* PCEP_POLICY_CAPABILITY_* */

	/*
	 * How a peer said it, which tells implementations apart; not used for sending.  FRR lists
	 * SR as its only setup type, and has no other TLVs.
	 */
	bool lists_setup_types;
	bool has_sr_sub_tlv;
	bool has_other_tlvs; /* besides the stateful, setup type and SR capabilities */
};

/* False, with a fault that ends the session, if the object is invalid whoever receives it. */
MUST_CHECK bool pcep_read_capabilities(const struct pcep_object *open,
				       struct pcep_capabilities *capabilities,
				       struct pcep_fault *fault);

/* An OPEN object.  It always has a TLV, and the older ones first, or FRR would misread it. */
void pcep_put_capabilities(struct pcep_builder *b, const struct pcep_capabilities *capabilities);

/* Whether an operator may use the id.  A type that has no range leaves them all. */
bool pcep_id_is_configurable(const struct pcep_id_ranges *ranges, unsigned type, unsigned id);

/* Whether both sides take SR algorithms for that setup type (RFC 9933 section 5). */
bool pcep_agrees_on_algorithms(const struct pcep_capabilities *local,
			       const struct pcep_capabilities *peer, unsigned setup_type);

/*
 * False if the objects of a request, response or LSP use SRv6 segments or SR algorithms, although
 * the two sides did not agree on them for that setup type.
 */
MUST_CHECK bool pcep_check_agreed(const struct pcep_capabilities *local,
				  const struct pcep_capabilities *peer, struct pcep_objects objects,
				  unsigned setup_type, struct pcep_fault *fault);

#endif
