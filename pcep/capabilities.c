#include "pcep/capabilities.h"

#include <string.h>

#include "base/vec.h"
#include "pcep/id_ranges.h"

static uint64_t
set_of(struct pcep_numbers list)
{
	uint64_t set = 0;

	for (size_t i = 0; i < list.count; i++)
		if (list.items[i] < 64)
			set |= PCEP_BIT(list.items[i]);
	return set;
}

static struct pcep_numbers
list_of(uint64_t set, uint32_t room[static 64])
{
	size_t count = 0;

	for (uint32_t code = 0; code < 64; code++)
		if (pcep_set_has(set, code))
			room[count++] = code;
	return (struct pcep_numbers){ room, count };
}

static bool
reject(struct pcep_fault *fault, enum pcep_error error, const char *cause)
{
	return pcep_fail_session(fault, error, PCEP_CLOSE_UNEXPLAINED, "Open: %s", cause);
}

static void
read_sr(const struct pcep_tlv *tlv, struct pcep_capabilities *capabilities)
{
	capabilities->sr_flags = tlv->sr_capability.flags;
	capabilities->msd = tlv->sr_capability.msd;
}

/* NULL if the type is none of SRv6's. */
static uint8_t *
msd_of_type(struct pcep_srv6_msds *msds, unsigned type)
{
	switch (type) {
	case PCEP_MSD_SEGMENTS_LEFT:
		return &msds->segments_left;
	case PCEP_MSD_END_POP:
		return &msds->end_pop;
	case PCEP_MSD_ENCAPSULATION:
		return &msds->encapsulation;
	case PCEP_MSD_END_D:
		return &msds->end_d;
	default:
		return NULL;
	}
}

/* Raw ones too, unlike pcep_find_tlv(). */
static const struct pcep_tlv *
first_of(struct pcep_tlvs tlvs, enum pcep_tlv_type type)
{
	vec_each(tlv, &tlvs)
		if (tlv->type == type)
			return tlv;
	return NULL;
}

/* RFC 9603 section 5.1 */
static bool
read_srv6(const struct pcep_tlv *tlv, struct pcep_capabilities *capabilities,
	  struct pcep_fault *fault)
{
	if (!tlv)
		return reject(fault, PCERR_MISSING_SRV6_CAPABILITY,
			      "it lists SRv6, but has no SRv6 capability");
	if (tlv->is_raw)
		return reject(fault, PCERR_MALFORMED_OBJECT,
			      "its SRv6 capability has a wrong length");
	capabilities->srv6_flags = tlv->srv6_capability.flags;
	vec_each(pair, &tlv->srv6_capability.msds) {
		uint8_t *msd = msd_of_type(&capabilities->srv6_msds, PCEP_CODE_TYPE(*pair));

		if (!msd)
			return pcep_fail_session(fault, PCERR_INVALID_OPEN, PCEP_CLOSE_UNEXPLAINED,
						 "Open: MSD type %u is not one for SRv6",
						 PCEP_CODE_TYPE(*pair));
		*msd = (uint8_t)PCEP_CODE_VALUE(*pair);
	}
	return true;
}

/* RFC 8408 section 3 */
static bool
read_setup_types(const struct pcep_tlv *tlv, struct pcep_capabilities *capabilities,
		 struct pcep_fault *fault)
{
	struct pcep_tlvs inner = tlv->setup_capability.tlvs;
	const struct pcep_tlv *sr;

	if (tlv->is_raw || !tlv->setup_capability.types.count)
		return reject(fault, PCERR_MALFORMED_OBJECT,
			      "its list of path setup types is empty or has a wrong length");
	capabilities->lists_setup_types = true;
	capabilities->setup_types = set_of(tlv->setup_capability.types);
	sr = first_of(inner, PCEP_TLV_SR_CAPABILITY);
	if (sr && sr->is_raw)
		return reject(fault, PCERR_MALFORMED_OBJECT,
			      "its SR capability has a wrong length");
	capabilities->has_sr_sub_tlv = sr;
	if (sr)
		read_sr(sr, capabilities);
	return !pcep_set_has(capabilities->setup_types, PCEP_SETUP_SRV6) ||
	       read_srv6(first_of(inner, PCEP_TLV_SRV6_CAPABILITY), capabilities, fault);
}

/* The old form (RFC 8664 appendix A).  Beside a list of setup types the RFC would ignore it, but
 * FRR can send its MSD only here, so it counts wherever the new form is silent. */
static void
read_draft_sr(const struct pcep_tlv *tlv, struct pcep_capabilities *capabilities)
{
	capabilities->has_draft_sr = true;
	if (!capabilities->has_sr_sub_tlv)
		read_sr(tlv, capabilities);
	if (!capabilities->lists_setup_types)
		capabilities->setup_types |= PCEP_BIT(PCEP_SETUP_SR);
}

static void
read_association_types(struct pcep_numbers types, struct pcep_capabilities *capabilities)
{
	capabilities->association_types = set_of(types);
	for (size_t i = 0; i < types.count; i++)
		capabilities->lists_junos_association |=
			types.items[i] == PCEP_ASSOCIATION_JUNOS_POLICY;
}

static void
read_speaker_id(struct pcep_bytes data, struct pcep_speaker_id *id)
{
	if (data.length > sizeof(id->bytes))
		return;
	id->length = (uint8_t)data.length;
	memcpy(id->bytes, data.bytes, data.length);
}

/* Of the types below 64, only the first TLV comes here. */
static bool
read_tlv(const struct pcep_tlv *tlv, struct pcep_capabilities *capabilities,
	 struct pcep_fault *fault)
{
	if (tlv->type == PCEP_TLV_SETUP_TYPE_CAPABILITY)
		return read_setup_types(tlv, capabilities, fault);
	switch (tlv->type) {
	case PCEP_TLV_SPEAKER_ID:
		read_speaker_id(tlv->raw, &capabilities->speaker_id);
		break;
	case PCEP_TLV_DB_VERSION:
		/* A reserved number vouches for nothing, so all must be synchronised. */
		capabilities->db_version = tlv->db_version == UINT64_MAX ? 0 : tlv->db_version;
		break;
	case PCEP_TLV_AUTO_BANDWIDTH_CAPABILITY:
		capabilities->has_auto_bandwidth = true;
		break;
	case PCEP_TLV_POLICY_CAPABILITY:
		if (!capabilities->has_policy_capability)
			capabilities->policy_flags = tlv->value;
		capabilities->has_policy_capability = true;
		break;
	case PCEP_TLV_STATEFUL_CAPABILITY:
		capabilities->is_stateful = true;
		capabilities->stateful_flags = tlv->value;
		break;
	case PCEP_TLV_SR_CAPABILITY:
		read_draft_sr(tlv, capabilities);
		break;
	case PCEP_TLV_OF_LIST:
		capabilities->objectives = set_of(tlv->numbers);
		break;
	case PCEP_TLV_ASSOCIATION_RANGES:
		return pcep_read_id_ranges(tlv->raw, &capabilities->configured_ids, fault);
	case PCEP_TLV_ASSOCIATION_TYPES:
		read_association_types(tlv->numbers, capabilities);
		break;
	default:
		return true;
	}
	return !tlv->is_raw ||
	       pcep_fail_session(fault, PCERR_INVALID_OPEN, PCEP_CLOSE_UNEXPLAINED,
				 "Open: TLV %u cannot have length %zu", tlv->type, tlv->raw.length);
}

bool
pcep_read_capabilities(const struct pcep_object *open, struct pcep_capabilities *capabilities,
		       struct pcep_fault *fault)
{
	/* RFC 5541 section 2.2; RFC 8697 sections 4.1.1 and 5.1 */
	const uint64_t unique = PCEP_BIT(PCEP_TLV_OF_LIST) | PCEP_BIT(PCEP_TLV_ASSOCIATION_RANGES) |
				PCEP_BIT(PCEP_TLV_ASSOCIATION_TYPES);
	const uint64_t basic = PCEP_BIT(PCEP_TLV_STATEFUL_CAPABILITY) |
			       PCEP_BIT(PCEP_TLV_SR_CAPABILITY) |
			       PCEP_BIT(PCEP_TLV_SETUP_TYPE_CAPABILITY);
	uint64_t seen = 0;

	*capabilities = (struct pcep_capabilities){
		.keepalive = open->open.keepalive,
		.dead_timer = open->open.dead_timer,
		.session_id = open->open.session_id,
		.setup_types = PCEP_BIT(PCEP_SETUP_RSVP_TE),
	};
	if (open->open.version != PCEP_VERSION)
		return reject(fault, PCERR_VERSION, "its version is not 1");
	for (size_t i = 0; i < open->tlvs.count; i++) {
		const struct pcep_tlv *tlv = &open->tlvs.items[i];

		capabilities->has_other_tlvs |= !pcep_set_has(basic, tlv->type);
		if (pcep_set_has(seen & unique, tlv->type))
			return pcep_fail_session(fault, PCERR_INVALID_OPEN, PCEP_CLOSE_UNEXPLAINED,
						 "Open: TLV %u appears twice", tlv->type);
		if (!pcep_set_has(seen, tlv->type) && !read_tlv(tlv, capabilities, fault))
			return false;
		seen |= tlv->type < 64 ? PCEP_BIT(tlv->type) : 0;
	}
	return true;
}

static struct pcep_numbers
list_msds(struct pcep_srv6_msds msds, uint32_t room[static 4])
{
	size_t count = 0;

	for (unsigned type = PCEP_MSD_SEGMENTS_LEFT; type <= PCEP_MSD_END_D; type++) {
		const uint8_t *msd = msd_of_type(&msds, type);

		if (msd && *msd)
			room[count++] = PCEP_CODE(type, *msd);
	}
	return (struct pcep_numbers){ room, count };
}

static void
put_setup_types(struct pcep_builder *b, const struct pcep_capabilities *capabilities)
{
	bool has_sr = pcep_set_has(capabilities->setup_types, PCEP_SETUP_SR);
	bool has_srv6 = pcep_set_has(capabilities->setup_types, PCEP_SETUP_SRV6);
	uint32_t types[64], msds[4];
	struct pcep_tlv inner[] = {
		{
			.type = PCEP_TLV_SR_CAPABILITY,
			.sr_capability = { capabilities->sr_flags, capabilities->msd },
		},
		{
			.type = PCEP_TLV_SRV6_CAPABILITY,
			.srv6_capability.flags = capabilities->srv6_flags,
			.srv6_capability.msds = list_msds(capabilities->srv6_msds, msds),
		},
	};
	struct pcep_tlv setup = {
		.type = PCEP_TLV_SETUP_TYPE_CAPABILITY,
		.setup_capability.types = list_of(capabilities->setup_types, types),
		.setup_capability.tlvs = { has_sr ? inner : inner + 1, (size_t)has_sr + has_srv6 },
	};

	pcep_put_tlv(b, &setup);
	if (has_sr && capabilities->has_draft_sr)
		pcep_put_tlv(b, &inner[0]);
}

/* `extra` is a code too large for a set, or 0.  An empty list is left out. */
static void
put_list(struct pcep_builder *b, enum pcep_tlv_type type, uint64_t set, uint32_t extra)
{
	uint32_t room[65];
	struct pcep_tlv tlv = { .type = (uint16_t)type, .numbers = list_of(set, room) };

	if (extra)
		room[tlv.numbers.count++] = extra;
	if (tlv.numbers.count)
		pcep_put_tlv(b, &tlv);
}

static void
put_flags(struct pcep_builder *b, enum pcep_tlv_type type, uint32_t flags)
{
	pcep_put_tlv(b, &(struct pcep_tlv){ .type = (uint16_t)type, .value = flags });
}

void
pcep_put_capabilities(struct pcep_builder *b, const struct pcep_capabilities *capabilities)
{
	struct pcep_object open = {
		.object_class = PCEP_OBJ_OPEN,
		.type = 1,
		.open = { PCEP_VERSION, capabilities->keepalive, capabilities->dead_timer,
			  capabilities->session_id },
	};
	struct pcep_tlv speaker = {
		.type = PCEP_TLV_SPEAKER_ID,
		.data = { capabilities->speaker_id.bytes, capabilities->speaker_id.length },
	};

	pcep_put(b, &open);
	if (capabilities->is_stateful)
		put_flags(b, PCEP_TLV_STATEFUL_CAPABILITY, capabilities->stateful_flags);
	put_setup_types(b, capabilities);
	put_list(b, PCEP_TLV_OF_LIST, capabilities->objectives, 0);
	if (capabilities->db_version)
		pcep_put_db_version(b, capabilities->db_version);
	if (speaker.data.length)
		pcep_put_tlv(b, &speaker);
	put_list(b, PCEP_TLV_ASSOCIATION_TYPES, capabilities->association_types,
		 capabilities->lists_junos_association ? PCEP_ASSOCIATION_JUNOS_POLICY : 0);
	if (capabilities->has_auto_bandwidth)
		put_flags(b, PCEP_TLV_AUTO_BANDWIDTH_CAPABILITY, 0);
	if (capabilities->has_policy_capability)
		put_flags(b, PCEP_TLV_POLICY_CAPABILITY, capabilities->policy_flags);
}
