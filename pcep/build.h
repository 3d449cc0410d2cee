/*
 * Writing messages, straight into a writer and with no other allocation:
 *
 *	struct pcep_builder b = pcep_begin(&session->out, PCEP_MSG_PCREP);
 *
 *	pcep_put_rp(&b, 0, request_id, PCEP_SETUP_SR);
 *	pcep_put_route(&b, PCEP_OBJ_ERO);
 *	pcep_put_label(&b, 16009, &node_address, NULL);
 *	if (!pcep_end(&b))
 *		...
 *
 * Objects go out in the order of the calls.  A TLV or hop joins the latest object.  Failure is
 * sticky, and a message is written whole or not at all.
 */
#ifndef PCEP_BUILD_H
#define PCEP_BUILD_H

#include "base/writer.h"
#include "pcep/message.h"

struct pcep_builder {
	struct writer *wr;
	size_t start;                  /* of the message */
	size_t object_start;           /* of the latest object; 0 before the first */
	const struct pcep_space *tail; /* what may join that object, or NULL */
	uint8_t type;                  /* of the message */
	bool is_invalid;
	bool is_mandatory; /* set this to give the attribute objects that follow the P flag */
};

struct pcep_builder pcep_begin(struct writer *wr, enum pcep_message_type type);

/*
 * False, with nothing of the message left in the writer, if it exceeds 65535 bytes, if a value
 * does not fit its field, or if memory ran out.  Only the last leaves the writer `failed`.
 */
bool pcep_end(struct pcep_builder *b);

/* Any element with all that it holds, be it made by hand or decoded, typed or raw. */
void pcep_put(struct pcep_builder *b, const struct pcep_object *object);
void pcep_put_tlv(struct pcep_builder *b, const struct pcep_tlv *tlv);
void pcep_put_hop(struct pcep_builder *b, const struct pcep_subobject *hop);

/*
 * Shorthand for the common objects.  RP and END-POINTS get the P flag where RFC 5440 wants it;
 * RP and SRP get a PATH-SETUP-TYPE TLV unless the type is RSVP-TE.
 */
void pcep_put_rp(struct pcep_builder *b, uint32_t flags, uint32_t id, unsigned setup_type);
void pcep_put_srp(struct pcep_builder *b, uint32_t flags, uint32_t id, unsigned setup_type);
void pcep_put_end_points(struct pcep_builder *b, const struct addr *source,
			 const struct addr *destination);

/* `name` and `ids` may be NULL. */
void pcep_put_lsp(struct pcep_builder *b, uint32_t plsp_id, unsigned flags, const char *name,
		  const struct pcep_lsp_ids *ids);

/* A `vector` of 0 is left out. */
void pcep_put_no_path(struct pcep_builder *b, unsigned nature, unsigned flags, uint32_t vector);

/* Attributes. */
void pcep_put_lspa(struct pcep_builder *b, const struct pcep_lspa *lspa);
void pcep_put_bandwidth(struct pcep_builder *b, float bytes_per_second);
void pcep_put_metric(struct pcep_builder *b, unsigned type, unsigned flags, float value);
void pcep_put_objective(struct pcep_builder *b, unsigned code);
void pcep_put_utilization(struct pcep_builder *b, enum pcep_utilization kind, float percent);
void pcep_put_load_balancing(struct pcep_builder *b, uint8_t max_paths, float min_bandwidth);
void pcep_put_svec(struct pcep_builder *b, uint32_t flags, struct pcep_numbers request_ids);

/* Writes nothing for class type 0, which has no object. */
void pcep_put_class_type(struct pcep_builder *b, uint8_t class_type);

/* pcep/association.h can add a preference, and has the standard form. */
void pcep_put_cisco_color(struct pcep_builder *b, uint32_t color);

/* TLVs for an LSPA.  Auto-bandwidth without sub-TLVs keeps it on, with the settings that it has. */
void pcep_put_algorithm(struct pcep_builder *b, const struct pcep_algorithm *algorithm);
void pcep_put_auto_bandwidth(struct pcep_builder *b, struct pcep_tlvs settings);

/* TLVs for an LSP object. */
void pcep_put_db_version(struct pcep_builder *b, uint64_t version);
void pcep_put_binding(struct pcep_builder *b, const struct pcep_binding *binding);
void pcep_put_cisco_binding(struct pcep_builder *b, uint32_t label);

/* An empty ERO, RRO, IRO or XRO, and strict hops for it. */
void pcep_put_route(struct pcep_builder *b, enum pcep_class route);
void pcep_put_address(struct pcep_builder *b, const struct addr *addr);
void pcep_put_unnumbered(struct pcep_builder *b, const struct addr *router_id, uint32_t interface);

/* The NAI is an adjacency given both addresses, a node given `local` alone, else absent. */
void pcep_put_label(struct pcep_builder *b, uint32_t label, const struct addr *local,
		    const struct addr *remote);

/*
 * A segment of either kind, with the NAI type and the S and F flags worked out from what it holds.
 * It is SRv6 if it has an `srv6_sid`, and gets the T flag if it has a `structure`; otherwise `sid`
 * is a label.  The A flag, which is the same bit in both kinds, is the caller's to set.
 */
void pcep_put_segment(struct pcep_builder *b, const struct pcep_segment *segment);

/* Where a PCErr or PCNtf has its RP or SRP. */
enum pcep_order {
	PCEP_ID_FIRST,     /* as the RFCs prescribe */
	PCEP_REASON_FIRST, /* FRR stops reading after anything else */
};

/*
 * Whole messages; they fail as pcep_end() does.  `id` is the RP or SRP concerned, and `subject`
 * an object to echo after the error; either may be NULL.
 */
bool pcep_write_keepalive(struct writer *wr);
bool pcep_write_close(struct writer *wr, enum pcep_close_reason reason);
bool pcep_write_error(struct writer *wr, const struct pcep_fault *fault,
		      const struct pcep_object *id, const struct pcep_object *subject,
		      enum pcep_order order);
bool pcep_write_notification(struct writer *wr, enum pcep_notification code,
			     const struct pcep_object *id, enum pcep_order order);

/* `seconds` is how long the overload should last; 0 if that is not known. */
bool pcep_write_overload(struct writer *wr, uint32_t seconds);

/* Updates that carry no path.  PLSP-ID 0 means every LSP.  RFC 8741 section 4; RFC 8232 section 6.
 */
bool pcep_write_control_request(struct writer *wr, uint32_t srp_id, uint32_t plsp_id,
				unsigned setup_type);
bool pcep_write_sync_trigger(struct writer *wr, uint32_t srp_id, uint32_t plsp_id,
			     unsigned setup_type);

#endif
