/*
 * PCEP messages as plain data, and the decoder that makes them.
 *
 * A message is a list of objects; an object has fields, and may hold TLVs or subobjects.  Each of
 * the three kinds of element has a union, whose valid member follows from its class or type.  An
 * element that is unknown, or too damaged to read, has `is_raw` set and only its bytes.
 *
 * Faults are graded.  A length that does not fit its message or object leaves no way to tell what
 * the peer meant, so decoding fails.  Anything else is noted on the object, and costs only the
 * request or report around it: see pcep/group.h.
 */
#ifndef PCEP_MESSAGE_H
#define PCEP_MESSAGE_H

#include "base/addr.h"
#include "base/arena.h"
#include "pcep/fault.h"

struct pcep_bytes {
	const uint8_t *bytes;
	size_t length;
};

struct pcep_numbers {
	const uint32_t *items;
	size_t count;
};

struct pcep_tlvs {
	const struct pcep_tlv *items;
	size_t count;
};

struct pcep_subobjects {
	const struct pcep_subobject *items;
	size_t count;
};

struct pcep_objects {
	const struct pcep_object *items;
	size_t count;
};

/* RFC 8231 section 7.3.1.  The three addresses are of one family. */
struct pcep_lsp_ids {
	struct addr sender, extended_tunnel_id, endpoint;
	uint16_t lsp_id, tunnel_id;
};

struct pcep_vendor {
	uint32_t enterprise;
	struct pcep_bytes data;
};

/* The bits in each part of an SRv6 SID (RFC 8986 section 3.1). */
struct pcep_sid_structure {
	uint8_t block, node, function, argument;
};

/* RFC 9604 section 4.  Without a label or SID, it asks the PCC to choose one. */
struct pcep_binding {
	uint8_t type; /* enum pcep_binding_type */
	uint8_t flags;
	uint16_t entry_bits; /* as in a segment */
	uint32_t label;
	struct addr srv6_sid;
	uint16_t behavior;
	struct pcep_sid_structure structure;
	struct pcep_bytes unknown; /* the value, for a type that we do not know */
};

/* RFC 9862 section 4.5.2 */
struct pcep_candidate_id {
	uint8_t origin; /* enum pcep_origin */
	uint32_t asn;
	struct addr originator; /* in a TLV always IPv6, with IPv4 in its last 4 bytes */
	uint32_t discriminator;
};

/* RFC 9933 section 4.4 */
struct pcep_algorithm {
	uint8_t flags, number;
};

struct pcep_tlv {
	uint16_t type;
	bool is_raw;
	struct pcep_bytes raw; /* the value as received, without padding */
	union {
		uint32_t value;              /* every TLV that is one number or word of flags */
		struct pcep_numbers numbers; /* OF_LIST, ASSOCIATION_TYPES */
		struct pcep_bytes data;      /* every opaque TLV */
		struct pcep_tlvs tlvs;       /* AUTO_BANDWIDTH */
		const char *name;
		uint64_t db_version;
		struct pcep_lsp_ids lsp_ids;
		struct pcep_vendor vendor;
		struct {
			uint8_t flags, msd;
		} sr_capability;
		struct {
			struct pcep_numbers types;
			struct pcep_tlvs tlvs;
		} setup_capability;
		struct {
			uint16_t flags;
			struct pcep_numbers msds; /* each a type << 8, and its value */
		} srv6_capability;
		struct pcep_algorithm algorithm;
		struct pcep_binding binding;
		struct pcep_candidate_id candidate;
		struct {
			uint32_t color;
			struct addr endpoint;
		} policy_id; /* the extended id of an SR policy's association; else it is `data` */
		struct {
			uint8_t type; /* enum pcep_protection_type */
			uint32_t flags;
		} protection;
		struct {
			uint8_t state, configuration;
		} invalidation;
		struct {
			uint8_t percent, samples;
			float bandwidth;
		} threshold; /* the sub-TLVs of AUTO_BANDWIDTH, but for the intervals */
	};
};

/* RFC 8664 section 4.3; RFC 9603 section 4.3; RFC 9933 section 4. */
struct pcep_segment {
	uint8_t nai_type;    /* enum pcep_nai_type */
	uint8_t algorithm;   /* with the A flag */
	uint16_t flags;      /* PCEP_SR_* or PCEP_SRV6_*, by the type of the subobject */
	uint32_t sid;        /* with PCEP_SR_LABEL the label itself, unshifted; else an index */
	uint16_t entry_bits; /* with PCEP_SR_WHOLE_ENTRY: traffic class, bottom of stack, TTL */
	struct addr local;   /* the node, or the near end of the adjacency */
	struct addr remote;
	uint32_t local_interface, remote_interface;
	struct addr srv6_sid;
	uint16_t behavior;                   /* of that SID */
	struct pcep_sid_structure structure; /* with PCEP_SRV6_STRUCTURE */
	struct pcep_bytes extension;         /* SR: what flags that we do not know have added */
};

struct pcep_subobject {
	uint8_t type;
	union {
		bool is_loose;   /* in an ERO or IRO */
		bool is_desired; /* in an XRO or EXRS: avoid if possible, rather than must avoid */
	};
	bool is_raw;
	bool is_draft;         /* a PCEP_SUB_SR that travels as PCEP_SUB_DRAFT_SR */
	uint8_t flags;         /* of a label, and of an address or interface in an RRO */
	uint8_t exclusion;     /* in an XRO or EXRS: enum pcep_exclusion */
	struct pcep_bytes raw; /* what followed the two header bytes */
	union {
		struct prefix prefix;   /* IPV4, IPV6 */
		uint32_t number;        /* AS, AS4, SRLG */
		struct pcep_segment sr; /* SR, SRV6 */
		struct pcep_subobjects exrs;
		struct {
			struct addr router_id;
			uint32_t interface;
		} unnumbered;
		struct {
			uint8_t c_type;
			struct pcep_numbers words; /* one, for MPLS */
		} label;
	};
};

struct pcep_metric {
	uint8_t flags;
	uint8_t type; /* enum pcep_metric_type */
	float value;
};

struct pcep_lspa {
	uint32_t exclude_any, include_any, include_all;
	uint8_t setup_priority, hold_priority, flags;
};

struct pcep_association {
	uint16_t flags, type, id;
	struct addr source;
};

/* RFC 5886 section 4.4, in milliseconds. */
struct pcep_proc_time {
	uint16_t flags;
	uint32_t current, min, max, average, variance;
};

struct pcep_object {
	uint8_t object_class; /* enum pcep_class */
	uint8_t type;
	bool is_mandatory; /* the P flag */
	bool is_ignored;   /* the I flag */
	bool is_raw;
	const struct pcep_fault *fault; /* NULL, or the first thing wrong in it */
	struct pcep_bytes raw;          /* the body as received */
	struct pcep_tlvs tlvs;
	union {
		struct {
			uint8_t version, keepalive, dead_timer, session_id;
		} open;
		struct {
			uint32_t flags, id;
		} rp, srp, monitoring;
		struct {
			uint8_t nature;
			uint16_t flags;
		} no_path;
		struct {
			struct addr source, destination;
		} end_points;
		float bandwidth; /* bytes per second */
		struct pcep_metric metric;
		struct {
			struct pcep_subobjects hops;
			uint16_t flags; /* of an XRO */
		} route;                /* ERO, RRO, IRO, XRO */
		struct pcep_lspa lspa;
		struct {
			uint32_t flags;
			struct pcep_numbers request_ids;
		} svec;
		uint16_t code; /* ERROR and NOTIFICATION: a PCEP_CODE().  OF: enum pcep_objective */
		struct {
			uint8_t max_paths;
			float min_bandwidth;
		} load_balancing;
		uint8_t close_reason;
		struct {
			uint32_t plsp_id;
			uint16_t flags;
		} lsp;
		struct pcep_vendor vendor;
		struct {
			uint8_t kind; /* enum pcep_utilization */
			float percent;
		} bu;
		struct pcep_association association;
		uint8_t class_type;
		struct addr speaker; /* PCC_ID, PCE_ID */
		struct pcep_proc_time proc_time;
		uint16_t overload_seconds;
	};
};

struct pcep_message {
	uint8_t type; /* enum pcep_message_type, or any other */
	uint16_t length;
	struct pcep_objects objects;
};

/*
 * Looks at the start of a stream.  Sets *length to that of the first message if all of it is
 * there, else to 0.  False if no message can start like this.
 */
MUST_CHECK bool pcep_frame(struct pcep_bytes stream, size_t *length, struct pcep_fault *fault);

/*
 * Decodes exactly one message of any type into the arena; the result does not refer to `wire`.
 * False if its framing is broken or memory ran out, with a fault that ends the session.
 */
MUST_CHECK bool pcep_decode(struct pcep_bytes wire, struct arena *arena,
			    struct pcep_message *message, struct pcep_fault *fault);

/* The first of its kind that is not raw, or NULL. */
const struct pcep_object *pcep_find_object(struct pcep_objects objects, enum pcep_class wanted);
const struct pcep_tlv *pcep_find_tlv(struct pcep_tlvs tlvs, enum pcep_tlv_type wanted);

/* What an RP or SRP says; RSVP-TE if it is silent or NULL (RFC 8408 sections 4 and 5). */
uint8_t pcep_setup_type(const struct pcep_object *rp_or_srp);

/* What the TLVs of an LSP object say, or NULL. */
const char *pcep_lsp_name(const struct pcep_object *lsp);
const struct pcep_lsp_ids *pcep_lsp_ids(const struct pcep_object *lsp);

static inline bool
pcep_binding_has_value(const struct pcep_binding *binding)
{
	return binding->label || binding->srv6_sid.family != ADDR_NONE || binding->unknown.length;
}

/* What a TE-PATH-BINDING TLV says, or Cisco's older one.  False for any other TLV. */
MUST_CHECK bool pcep_read_binding(const struct pcep_tlv *tlv, struct pcep_binding *binding);

/* An address of the node that the hop leads to, or NULL if it states none. */
const struct addr *pcep_hop_address(const struct pcep_subobject *hop);

/* Inside a VENDOR object of Cisco's, which FRR reads too, are TLVs of one word each. */
enum pcep_cisco_tlv {
	PCEP_CISCO_COLOR = 1,
	PCEP_CISCO_PREFERENCE = 3,
};

MUST_CHECK bool pcep_cisco_value(const struct pcep_vendor *vendor, enum pcep_cisco_tlv wanted,
				 uint32_t *value);

#endif
