/* The layouts of TLVs that have a meaning in one place only: SR policies, and auto-bandwidth. */
#include "pcep/fields.h"

#define ELEMENT struct pcep_tlv
#define IPV6_POLICY_ID_LENGTH 20

/* RFC 9862 section 4.4.  Only its length tells the family of a TLV that is being read. */
static const struct pcep_field *
choose_endpoint(const void *element)
{
	static const struct pcep_field ipv4[] = { IPV4("endpoint", policy_id.endpoint), END };
	static const struct pcep_field ipv6[] = { IPV6("endpoint", policy_id.endpoint), END };
	const struct pcep_tlv *tlv = element;

	return tlv->raw.length == IPV6_POLICY_ID_LENGTH ||
			       tlv->policy_id.endpoint.family == ADDR_IPV6
		       ? ipv6
		       : ipv4;
}

static const struct pcep_field policy_id[] = {
	NUMBER("color", policy_id.color, 32),
	CHOICE(choose_endpoint),
	END,
};

/* RFC 9862 section 4.5 */
static const struct pcep_field policy_name[] = { TEXT("policy_name", name), END };
static const struct pcep_field candidate_name[] = { TEXT("candidate_name", name), END };
static const struct pcep_field preference[] = { NUMBER("preference", value, 32), END };
static const struct pcep_field candidate_id[] = {
	NUMBER("origin", candidate.origin, 8),
	RESERVED(24),
	NUMBER("originator_asn", candidate.asn, 32),
	IPV6("originator", candidate.originator),
	NUMBER("discriminator", candidate.discriminator, 32),
	END,
};

/* A policy id of the wrong length has an error of its own, which pcep_read_policy() gives. */
static const struct pcep_layout policy_layouts[] = {
	PRIVATE_LAYOUT(PCEP_TLV_EXTENDED_ASSOCIATION_ID, "EXTENDED-ASSOCIATION-ID", policy_id),
	LAYOUT(PCEP_TLV_POLICY_NAME, "SRPOLICY-POL-NAME", policy_name, NULL),
	LAYOUT(PCEP_TLV_CANDIDATE_ID, "SRPOLICY-CPATH-ID", candidate_id, NULL),
	LAYOUT(PCEP_TLV_CANDIDATE_NAME, "SRPOLICY-CPATH-NAME", candidate_name, NULL),
	LAYOUT(PCEP_TLV_PREFERENCE, "SRPOLICY-CPATH-PREFERENCE", preference, NULL),
	PRIVATE_LAYOUT(PCEP_TLV_JUNOS_POLICY_ID, "JUNOS-POLICY-ID", policy_id),
	PRIVATE_LAYOUT(PCEP_TLV_JUNOS_CANDIDATE_ID, "JUNOS-CPATH-ID", candidate_id),
	PRIVATE_LAYOUT(PCEP_TLV_JUNOS_PREFERENCE, "JUNOS-CPATH-PREFERENCE", preference),
};

const struct pcep_space pcep_policy_tlv_space = {
	.noun = "TLV",
	.header_size = PCEP_HEADER_SIZE,
	.layouts = policy_layouts,
	.count = COUNT_OF(policy_layouts),
	.wider = &pcep_tlv_space,
};

/* RFC 8733 section 5.2 */
#define BANDWIDTH FLOAT("bandwidth", threshold.bandwidth)
#define PERCENT NUMBER("percent", threshold.percent, 7)
#define SAMPLES NUMBER("samples", threshold.samples, 5)

static const struct pcep_field interval[] = { NUMBER("seconds", value, 32), END };
static const struct pcep_field amount[] = { BANDWIDTH, END };
static const struct pcep_field share[] = { RESERVED(25), PERCENT, BANDWIDTH, END };
static const struct pcep_field excess[] = { RESERVED(27), SAMPLES, BANDWIDTH, END };
static const struct pcep_field excess_share[] = { PERCENT, RESERVED(20), SAMPLES, BANDWIDTH, END };

/* An invalid one is ignored, so none is a fault. */
static const struct pcep_layout auto_layouts[] = {
	PRIVATE_LAYOUT(PCEP_AUTO_SAMPLE_INTERVAL, "SAMPLE-INTERVAL", interval),
	PRIVATE_LAYOUT(PCEP_AUTO_INTERVAL, "ADJUSTMENT-INTERVAL", interval),
	PRIVATE_LAYOUT(PCEP_AUTO_DOWN_INTERVAL, "DOWN-ADJUSTMENT-INTERVAL", interval),
	PRIVATE_LAYOUT(PCEP_AUTO_THRESHOLD, "ADJUSTMENT-THRESHOLD", amount),
	PRIVATE_LAYOUT(PCEP_AUTO_PERCENTAGE, "ADJUSTMENT-THRESHOLD-PERCENTAGE", share),
	PRIVATE_LAYOUT(PCEP_AUTO_DOWN_THRESHOLD, "DOWN-ADJUSTMENT-THRESHOLD", amount),
	PRIVATE_LAYOUT(PCEP_AUTO_DOWN_PERCENTAGE, "DOWN-ADJUSTMENT-THRESHOLD-PERCENTAGE", share),
	PRIVATE_LAYOUT(PCEP_AUTO_MINIMUM, "MINIMUM-BANDWIDTH", amount),
	PRIVATE_LAYOUT(PCEP_AUTO_MAXIMUM, "MAXIMUM-BANDWIDTH", amount),
	PRIVATE_LAYOUT(PCEP_AUTO_OVERFLOW, "OVERFLOW-THRESHOLD", excess),
	PRIVATE_LAYOUT(PCEP_AUTO_OVERFLOW_PERCENTAGE, "OVERFLOW-THRESHOLD-PERCENTAGE",
		       excess_share),
	PRIVATE_LAYOUT(PCEP_AUTO_UNDERFLOW, "UNDERFLOW-THRESHOLD", excess),
	PRIVATE_LAYOUT(PCEP_AUTO_UNDERFLOW_PERCENTAGE, "UNDERFLOW-THRESHOLD-PERCENTAGE",
		       excess_share),
};

const struct pcep_space pcep_auto_bandwidth_space = {
	.noun = "sub-TLV",
	.header_size = PCEP_HEADER_SIZE,
	.layouts = auto_layouts,
	.count = COUNT_OF(auto_layouts),
	.is_nested = true,
};
