/* Looking things up in a decoded message. */
#include "pcep/message.h"

#include "pcep/layout.h"

const struct pcep_object *
pcep_find_object(struct pcep_objects objects, enum pcep_class wanted)
{
	for (size_t i = 0; i < objects.count; i++)
		if (objects.items[i].object_class == wanted && !objects.items[i].is_raw)
			return &objects.items[i];
	return NULL;
}

const struct pcep_tlv *
pcep_find_tlv(struct pcep_tlvs tlvs, enum pcep_tlv_type wanted)
{
	for (size_t i = 0; i < tlvs.count; i++)
		if (tlvs.items[i].type == wanted && !tlvs.items[i].is_raw)
			return &tlvs.items[i];
	return NULL;
}

static const struct pcep_tlv *
find_either(const struct pcep_object *object, enum pcep_tlv_type first, enum pcep_tlv_type second)
{
	const struct pcep_tlv *tlv = pcep_find_tlv(object->tlvs, first);

	return tlv ? tlv : pcep_find_tlv(object->tlvs, second);
}

uint8_t
pcep_setup_type(const struct pcep_object *rp_or_srp)
{
	const struct pcep_tlv *tlv = NULL;

	if (rp_or_srp)
		tlv = find_either(rp_or_srp, PCEP_TLV_SETUP_TYPE, PCEP_TLV_DRAFT_SETUP_TYPE);
	return tlv ? (uint8_t)tlv->value : PCEP_SETUP_RSVP_TE;
}

const char *
pcep_lsp_name(const struct pcep_object *lsp)
{
	const struct pcep_tlv *tlv = pcep_find_tlv(lsp->tlvs, PCEP_TLV_NAME);

	return tlv ? tlv->name : NULL;
}

const struct pcep_lsp_ids *
pcep_lsp_ids(const struct pcep_object *lsp)
{
	const struct pcep_tlv *tlv = find_either(lsp, PCEP_TLV_IPV4_LSP_IDS, PCEP_TLV_IPV6_LSP_IDS);

	return tlv ? &tlv->lsp_ids : NULL;
}

bool
pcep_read_binding(const struct pcep_tlv *tlv, struct pcep_binding *binding)
{
	if (tlv->is_raw || (tlv->type != PCEP_TLV_BINDING && tlv->type != PCEP_TLV_CISCO_BINDING))
		return false;
	if (tlv->type == PCEP_TLV_BINDING)
		*binding = tlv->binding;
	else
		*binding = (struct pcep_binding){ .type = PCEP_BINDING_LABEL, .label = tlv->value };
	return true;
}

const struct addr *
pcep_hop_address(const struct pcep_subobject *hop)
{
	if (hop->is_raw)
		return NULL;
	if (hop->type == PCEP_SUB_IPV4 || hop->type == PCEP_SUB_IPV6)
		return &hop->prefix.addr;
	if (hop->type == PCEP_SUB_UNNUMBERED)
		return &hop->unnumbered.router_id;
	if ((hop->type != PCEP_SUB_SR && hop->type != PCEP_SUB_SRV6) ||
	    hop->sr.local.family == ADDR_NONE)
		return NULL;
	return hop->sr.remote.family == ADDR_NONE ? &hop->sr.local : &hop->sr.remote;
}

bool
pcep_cisco_value(const struct pcep_vendor *vendor, enum pcep_cisco_tlv wanted, uint32_t *value)
{
	struct reader rest = { vendor->data.bytes, vendor->data.length }, body;
	uint16_t type;

	if (vendor->enterprise != PCEP_ENTERPRISE_CISCO)
		return false;
	while (pcep_split_tlv(&rest, &type, &body))
		if (type == wanted && body.left == sizeof(*value))
			return rd_u32(&body, value);
	return false;
}
