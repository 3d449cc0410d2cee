/* An SR policy's candidate path, as RFC 9862 names it and as routers did before. */
#include <string.h>

#include "base/vec.h"
#include "pcep/association.h"

#define IPV4_OFFSET 12 /* of an originator in its 16 bytes */

/* What the two forms of association differ in. */
struct codes {
	uint16_t association_type, association_id;
	uint16_t policy_id, candidate_id, preference;
};

static const struct codes forms[] = {
	[PCEP_POLICY_STANDARD] = { PCEP_ASSOCIATION_SR_POLICY, 1, PCEP_TLV_EXTENDED_ASSOCIATION_ID,
				   PCEP_TLV_CANDIDATE_ID, PCEP_TLV_PREFERENCE },
	[PCEP_POLICY_JUNOS] = { PCEP_ASSOCIATION_JUNOS_POLICY, 0, PCEP_TLV_JUNOS_POLICY_ID,
				PCEP_TLV_JUNOS_CANDIDATE_ID, PCEP_TLV_JUNOS_PREFERENCE },
};

/* RFC 9256 section 2.4 */
static struct addr
narrow(const struct addr *wide)
{
	static const uint8_t zeros[IPV4_OFFSET];

	if (memcmp(wide->bytes, zeros, sizeof(zeros)) != 0)
		return *wide;
	return addr_from_bytes(ADDR_IPV4, wide->bytes + IPV4_OFFSET);
}

static struct addr
widen(const struct addr *addr)
{
	struct addr wide = { .family = ADDR_IPV6 };

	if (addr->family == ADDR_IPV6)
		return *addr;
	memcpy(wide.bytes + IPV4_OFFSET, addr->bytes, sizeof(wide.bytes) - IPV4_OFFSET);
	return wide;
}

static const char *
name_in(struct pcep_tlvs tlvs, enum pcep_tlv_type type)
{
	const struct pcep_tlv *tlv = pcep_find_tlv(tlvs, type);

	return tlv ? tlv->name : NULL;
}

static void
read_candidate(struct pcep_tlvs tlvs, struct pcep_policy *policy)
{
	const struct pcep_tlv *id = pcep_find_tlv(tlvs, forms[policy->form].candidate_id);
	const struct pcep_tlv *preference = pcep_find_tlv(tlvs, forms[policy->form].preference);

	if (id) {
		policy->candidate = id->candidate;
		policy->candidate.originator = narrow(&id->candidate.originator);
	}
	if (preference)
		policy->preference = preference->value;
	policy->candidate_name = name_in(tlvs, PCEP_TLV_CANDIDATE_NAME);
}

/* RFC 9862 sections 4.4 and 4.5 */
static bool
read_association(const struct pcep_object *object, struct pcep_policy *policy,
		 struct pcep_fault *fault)
{
	const struct codes *codes = &forms[policy->form];
	const struct pcep_tlv *id = pcep_find_tlv(object->tlvs, codes->policy_id);

	if (!id)
		return pcep_fail(fault, PCERR_POLICY_ID_MISMATCH,
				 "its SR policy association has no valid colour and end point");
	policy->color = id->policy_id.color;
	policy->endpoint = id->policy_id.endpoint;
	policy->head_end = object->association.source;
	policy->name = name_in(object->tlvs, PCEP_TLV_POLICY_NAME);
	read_candidate(object->tlvs, policy);
	if (policy->form != PCEP_POLICY_STANDARD)
		return true;
	if (object->association.id != codes->association_id)
		return pcep_fail(fault, PCERR_POLICY_ID_MISMATCH,
				 "its SR policy association has id %u, not 1",
				 object->association.id);
	if (!policy->color)
		return pcep_fail(fault, PCERR_POLICY_ID_MISMATCH, "its SR policy has colour 0");
	return pcep_find_tlv(object->tlvs, codes->candidate_id) ||
	       pcep_fail(fault, PCERR_MISSING_POLICY_TLV,
			 "its SR policy association has no SRPOLICY-CPATH-ID TLV");
}

/* Colour and preference may share an object, or have one each. */
static bool
find_cisco_value(struct pcep_objects vendors, enum pcep_cisco_tlv wanted, uint32_t *value)
{
	vec_each(object, &vendors)
		if (pcep_cisco_value(&object->vendor, wanted, value))
			return true;
	return false;
}

bool
pcep_read_policy(const struct pcep_attributes *attributes, struct pcep_policy *policy,
		 struct pcep_fault *fault)
{
	struct pcep_objects all = attributes->associations;

	*policy = (struct pcep_policy){ .preference = PCEP_DEFAULT_PREFERENCE };
	for (enum pcep_policy_form form = PCEP_POLICY_STANDARD; form < COUNT_OF(forms); form++) {
		const struct pcep_object *first =
			pcep_find_association(all, forms[form].association_type);
		struct pcep_objects rest;

		if (!first)
			continue;
		rest = (struct pcep_objects){ first + 1,
					      all.count - (size_t)(first + 1 - all.items) };
		if (pcep_find_association(rest, forms[form].association_type))
			return pcep_fail(fault, PCERR_CANNOT_JOIN, "it joins two SR policies");
		policy->form = form;
		return read_association(first, policy, fault);
	}
	if (find_cisco_value(attributes->vendors, PCEP_CISCO_COLOR, &policy->color)) {
		policy->form = PCEP_POLICY_CISCO;
		find_cisco_value(attributes->vendors, PCEP_CISCO_PREFERENCE, &policy->preference);
	}
	return true;
}

static void
put_name(struct pcep_builder *b, const struct pcep_policy *policy, enum pcep_tlv_type type,
	 const char *name)
{
	if (name && policy->form == PCEP_POLICY_STANDARD)
		pcep_put_tlv(b, &(struct pcep_tlv){ .type = (uint16_t)type, .name = name });
}

static void
put_association(struct pcep_builder *b, const struct pcep_policy *policy)
{
	const struct codes *codes = &forms[policy->form];
	struct pcep_group_id group = {
		.type = codes->association_type,
		.id = codes->association_id,
		.source = policy->head_end,
	};
	struct pcep_tlv id = {
		.type = codes->policy_id,
		.policy_id = { policy->color, policy->endpoint },
	};
	struct pcep_tlv candidate = { .type = codes->candidate_id, .candidate = policy->candidate };
	struct pcep_tlv preference = { .type = codes->preference, .value = policy->preference };

	candidate.candidate.originator = widen(&policy->candidate.originator);
	pcep_put_association(b, &group, 0);
	pcep_put_tlv(b, &id);
	put_name(b, policy, PCEP_TLV_POLICY_NAME, policy->name);
	pcep_put_tlv(b, &candidate);
	put_name(b, policy, PCEP_TLV_CANDIDATE_NAME, policy->candidate_name);
	pcep_put_tlv(b, &preference);
}

void
pcep_put_policy(struct pcep_builder *b, const struct pcep_policy *policy)
{
	if (policy->form == PCEP_POLICY_CISCO) {
		/* FRR looks for the colour in the first TLV alone. */
		pcep_put_cisco_color(b, policy->color);
		wr_u16(b->wr, PCEP_CISCO_PREFERENCE);
		wr_u16(b->wr, sizeof(policy->preference));
		wr_u32(b->wr, policy->preference);
	} else if (policy->form != PCEP_POLICY_NONE) {
		put_association(b, policy);
	}
}
