#include "pcep/consistency.h"

#include "base/vec.h"

#define MAX_BINDINGS 64 /* of one LSP; each is compared with all the others */

/*
 * RFC 8664 sections 5.2.1 and 5.3; RFC 9603 sections 5.2.1 and 5.3: all segments or none, and all
 * with the same kind of SID.
 */
static bool
check_segments(const struct pcep_object *object, enum pcep_error mixed, enum pcep_error mixed_srv6,
	       struct pcep_fault *fault)
{
	const struct pcep_subobject *hops = object->route.hops.items;

	for (size_t i = 1; i < object->route.hops.count; i++) {
		bool is_segment = hops[i].type == PCEP_SUB_SR;

		if ((hops[i].type == PCEP_SUB_SRV6) != (hops[0].type == PCEP_SUB_SRV6))
			return pcep_fail(fault, mixed_srv6,
					 "only one of hops 1 and %zu is an SRv6 segment", i + 1);
		if (is_segment != (hops[0].type == PCEP_SUB_SR))
			return pcep_fail(fault, mixed, "only one of hops 1 and %zu is a segment",
					 i + 1);
		if (is_segment &&
		    (hops[i].sr.flags ^ hops[0].sr.flags) & (PCEP_SR_LABEL | PCEP_SR_NO_SID))
			return pcep_fail(fault, PCERR_MIXED_SIDS,
					 "segments 1 and %zu have different kinds of SID", i + 1);
	}
	return true;
}

bool
pcep_check_ero(const void *element, struct pcep_fault *fault)
{
	return check_segments(element, PCERR_MIXED_ERO, PCERR_MIXED_SRV6_ERO, fault);
}

bool
pcep_check_rro(const void *element, struct pcep_fault *fault)
{
	return check_segments(element, PCERR_MIXED_RRO, PCERR_MIXED_SRV6_RRO, fault);
}

static bool
is_inconsistent(const struct pcep_binding *a, const struct pcep_binding *b)
{
	return a->type != b->type && !((a->flags | b->flags) & PCEP_BINDING_REMOVE) &&
	       ((a->label && a->label == b->label) ||
		(a->srv6_sid.family != ADDR_NONE && addr_equal(&a->srv6_sid, &b->srv6_sid)));
}

/* RFC 9604 section 5 */
bool
pcep_check_bindings(const void *element, struct pcep_fault *fault)
{
	const struct pcep_tlvs *tlvs = &((const struct pcep_object *)element)->tlvs;
	const struct pcep_binding *bindings[MAX_BINDINGS];
	size_t count = 0;

	vec_each(tlv, tlvs) {
		if (tlv->type != PCEP_TLV_BINDING || tlv->is_raw)
			continue;
		if (count == MAX_BINDINGS)
			return pcep_fail(fault, PCERR_INVALID_BINDING,
					 "it has more than %d bindings", MAX_BINDINGS);
		for (size_t i = 0; i < count; i++)
			if (is_inconsistent(bindings[i], &tlv->binding))
				return pcep_fail(fault, PCERR_INCONSISTENT_BINDINGS,
						 "binding types %u and %u have the same value",
						 bindings[i]->type, tlv->binding.type);
		bindings[count++] = &tlv->binding;
	}
	return true;
}
