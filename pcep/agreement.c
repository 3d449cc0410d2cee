/* What may be used only if both Opens offered it. */
#include "base/vec.h"
#include "pcep/capabilities.h"

static bool
takes_algorithms(const struct pcep_capabilities *side, unsigned setup_type)
{
	if (setup_type == PCEP_SETUP_SR)
		return side->sr_flags & PCEP_SR_CAPABILITY_ALGORITHM;
	return setup_type == PCEP_SETUP_SRV6 && side->srv6_flags & PCEP_SRV6_CAPABILITY_ALGORITHM;
}

bool
pcep_agrees_on_algorithms(const struct pcep_capabilities *local,
			  const struct pcep_capabilities *peer, unsigned setup_type)
{
	return takes_algorithms(local, setup_type) && takes_algorithms(peer, setup_type);
}

static bool
refuse_algorithm(struct pcep_fault *fault)
{
	return pcep_fail(fault, PCERR_ALGORITHM_NOT_AGREED,
			 "it names an SR algorithm, but the two Opens did not agree on those");
}

/* RFC 9603 section 5.2.1; RFC 9933 section 5.1 */
static bool
check_hops(struct pcep_subobjects hops, bool has_srv6, bool has_algorithms,
	   struct pcep_fault *fault)
{
	vec_each(hop, &hops) {
		bool is_srv6 = hop->type == PCEP_SUB_SRV6;

		if (hop->is_raw || (!is_srv6 && hop->type != PCEP_SUB_SR))
			continue;
		if (is_srv6 && !has_srv6)
			return pcep_fail(
				fault, PCERR_SRV6_NOT_AGREED,
				"it has SRv6 segments without SRv6 as its agreed setup type");
		if (hop->sr.flags & (is_srv6 ? PCEP_SRV6_ALGORITHM : PCEP_SR_ALGORITHM) &&
		    !has_algorithms)
			return refuse_algorithm(fault);
	}
	return true;
}

bool
pcep_check_agreed(const struct pcep_capabilities *local, const struct pcep_capabilities *peer,
		  struct pcep_objects objects, unsigned setup_type, struct pcep_fault *fault)
{
	bool has_srv6 = setup_type == PCEP_SETUP_SRV6 &&
			pcep_set_has(local->setup_types & peer->setup_types, setup_type);
	bool has_algorithms = pcep_agrees_on_algorithms(local, peer, setup_type);
	/* RFC 9933 section 5.2: a side that did not offer algorithms ignores the TLV. */
	bool refuses_tlv = takes_algorithms(local, setup_type) && !has_algorithms;

	vec_each(object, &objects) {
		unsigned kind = object->is_raw ? 0 : object->object_class;

		if (kind == PCEP_OBJ_LSPA && refuses_tlv &&
		    pcep_find_tlv(object->tlvs, PCEP_TLV_ALGORITHM))
			return refuse_algorithm(fault);
		if ((kind == PCEP_OBJ_ERO || kind == PCEP_OBJ_RRO) &&
		    !check_hops(object->route.hops, has_srv6, has_algorithms, fault))
			return false;
	}
	return true;
}
