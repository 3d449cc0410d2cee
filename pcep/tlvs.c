/* The layout of each TLV. */
#include "pcep/fields.h"
#include "pcep/words.h"

#define ELEMENT struct pcep_tlv
#define FIRST_UNRESERVED_LABEL 16

static const struct pcep_field opaque[] = { BYTES("data", data), END };

/* RFC 5440 sections 7.5, 7.14 and 7.15 */
static const struct pcep_flag vector_flags[] = {
	{ PCEP_VECTOR_PCE_UNAVAILABLE, "pce_unavailable" },
	{ PCEP_VECTOR_UNKNOWN_DESTINATION, "unknown_destination" },
	{ PCEP_VECTOR_UNKNOWN_SOURCE, "unknown_source" },
	{ PCEP_VECTOR_NO_LOAD_BALANCING, "no_load_balancing" },
	{ PCEP_VECTOR_NO_DISJOINT_PATH, "no_disjoint_path" },
	{ PCEP_VECTOR_DISJOINTNESS_UNSUPPORTED, "disjointness_unsupported" },
	END,
};
static const struct pcep_field vector[] = { FLAGS(value, 32, vector_flags), END };
static const struct pcep_field duration[] = { NUMBER("seconds", value, 32), END };
static const struct pcep_field missing[] = { NUMBER("request_id", value, 32), END };

/* RFC 5541 section 2.1 */
static const struct pcep_field objectives[] = { NUMBERS("objectives", numbers, 16), END };

/* RFC 7470 section 4 */
static const struct pcep_field vendor[] = {
	NUMBER("enterprise", vendor.enterprise, 32),
	BYTES("data", vendor.data),
	END,
};

/* RFC 8231 sections 7.1.1 and 7.3; RFC 8232; RFC 9863 */
static const struct pcep_flag stateful_flags[] = {
	{ PCEP_STATEFUL_UPDATE, "update" },
	{ PCEP_STATEFUL_INITIATE, "initiate" },
	{ PCEP_STATEFUL_DB_VERSION, "db_version" },
	{ PCEP_STATEFUL_TRIGGERED_RESYNC, "triggered_resync" },
	{ PCEP_STATEFUL_DELTA_SYNC, "delta_sync" },
	{ PCEP_STATEFUL_TRIGGERED_SYNC, "triggered_initial_sync" },
	{ PCEP_STATEFUL_COLOR, "color" },
	END,
};
static const struct pcep_field stateful[] = { FLAGS(value, 32, stateful_flags), END };
static const struct pcep_field name[] = { TEXT("symbolic_name", name), END };
static const struct pcep_field lsp_error[] = {
	NAMED("error_code", value, 32, pcep_lsp_error_words),
	END,
};
static const struct pcep_field color[] = { NUMBER("color", value, 32), END };
static const struct pcep_field db_version[] = { NUMBER("version", db_version, 64), END };

#define LSP_IDS(ADDRESS)                                                         \
	ADDRESS("sender", lsp_ids.sender), NUMBER("lsp_id", lsp_ids.lsp_id, 16), \
		NUMBER("tunnel_id", lsp_ids.tunnel_id, 16),                      \
		ADDRESS("extended_tunnel_id", lsp_ids.extended_tunnel_id),       \
		ADDRESS("endpoint", lsp_ids.endpoint), END

static const struct pcep_field ipv4_lsp_ids[] = { LSP_IDS(IPV4) };
static const struct pcep_field ipv6_lsp_ids[] = { LSP_IDS(IPV6) };

/* RFC 8664 section 4.1.2 */
static const struct pcep_flag sr_flags[] = {
	{ PCEP_SR_CAPABILITY_NO_LIMIT, "no_depth_limit" },
	{ PCEP_SR_CAPABILITY_RESOLVES_NAI, "resolves_nai" },
	{ PCEP_SR_CAPABILITY_ALGORITHM, "algorithms" },
	END,
};
static const struct pcep_field sr_capability[] = {
	RESERVED(16),
	FLAGS(sr_capability.flags, 8, sr_flags),
	NUMBER("msd", sr_capability.msd, 8),
	END,
};

/* RFC 9603 section 4.1.1 */
static const struct pcep_flag srv6_flags[] = {
	{ PCEP_SRV6_CAPABILITY_RESOLVES_NAI, "resolves_nai" },
	{ PCEP_SRV6_CAPABILITY_ALGORITHM, "algorithms" },
	END,
};
static const struct pcep_field srv6_capability[] = {
	RESERVED(16),
	FLAGS(srv6_capability.flags, 16, srv6_flags),
	PAIRS("msds", srv6_capability.msds),
	END,
};

/* RFC 9933 section 4.4 */
static const struct pcep_flag algorithm_flags[] = { { PCEP_ALGORITHM_STRICT, "strict" }, END };
static const struct pcep_field algorithm[] = {
	RESERVED(16),
	FLAGS(algorithm.flags, 8, algorithm_flags),
	NUMBER("algorithm", algorithm.number, 8),
	END,
};

/* RFC 8408 sections 3 and 4 */
static const struct pcep_layout setup_layouts[] = {
	LAYOUT(PCEP_TLV_SR_CAPABILITY, "SR-PCE-CAPABILITY", sr_capability, NULL),
	LAYOUT(PCEP_TLV_SRV6_CAPABILITY, "SRV6-PCE-CAPABILITY", srv6_capability, NULL),
};
static const struct pcep_space setup_space = {
	.noun = "sub-TLV",
	.header_size = PCEP_HEADER_SIZE,
	.layouts = setup_layouts,
	.count = COUNT_OF(setup_layouts),
	.is_nested = true,
};
static const struct pcep_field setup_capability[] = {
	RESERVED(24),
	COUNTED("setup_types", setup_capability.types, 8),
	TLVS(setup_capability.tlvs, &setup_space),
	END,
};
static const struct pcep_field setup_type[] = {
	RESERVED(24),
	NAMED("setup_type", value, 8, pcep_setup_type_words),
	END,
};

/* RFC 8697 */
static const struct pcep_field association_source[] = { NUMBER("source", value, 32), END };
static const struct pcep_field association_types[] = {
	NUMBERS("association_types", numbers, 16),
	END,
};

/* RFC 8800 section 5.2 */
static const struct pcep_flag disjoint_flags[] = {
	{ PCEP_DISJOINT_LINK, "link_diverse" }, { PCEP_DISJOINT_NODE, "node_diverse" },
	{ PCEP_DISJOINT_SRLG, "srlg_diverse" }, { PCEP_DISJOINT_SHORTEST_FIRST, "shortest_first" },
	{ PCEP_DISJOINT_STRICT, "strict" },     END,
};
static const struct pcep_field disjointness[] = { FLAGS(value, 32, disjoint_flags), END };

/* RFC 8745 section 3.2 */
static const struct pcep_flag protection_flags[] = {
	{ PCEP_PROTECTION_PROTECTING, "protecting" },
	{ PCEP_PROTECTION_SECONDARY, "secondary" },
	END,
};
static const struct pcep_field protection[] = {
	NUMBER("protection_type", protection.type, 6),
	FLAGS(protection.flags, 26, protection_flags),
	END,
};

/* RFC 9059 section 4.2 */
static const struct pcep_flag bidirectional_flags[] = {
	{ PCEP_BIDIRECTIONAL_REVERSE, "reverse" },
	{ PCEP_BIDIRECTIONAL_CO_ROUTED, "co_routed" },
	END,
};
static const struct pcep_field bidirectional[] = { FLAGS(value, 32, bidirectional_flags), END };

/* RFC 8733 section 5 */
static const struct pcep_flag no_flags[] = { END };
static const struct pcep_field auto_capability[] = { FLAGS(value, 32, no_flags), END };
static const struct pcep_field auto_bandwidth[] = { TLVS(tlvs, &pcep_auto_bandwidth_space), END };

/* RFC 9862 section 5 */
static const struct pcep_flag policy_flags[] = {
	{ PCEP_POLICY_CAPABILITY_PRIORITY, "computation_priority" },
	{ PCEP_POLICY_CAPABILITY_EXPLICIT_NULL, "explicit_null" },
	{ PCEP_POLICY_CAPABILITY_INVALIDATION, "invalidation" },
	{ PCEP_POLICY_CAPABILITY_STATELESS, "stateless" },
	END,
};
static const struct pcep_field policy_capability[] = { FLAGS(value, 32, policy_flags), END };
static const struct pcep_field priority[] = { NUMBER("priority", value, 8), RESERVED(24), END };
static const struct pcep_field explicit_null[] = { NUMBER("policy", value, 8), RESERVED(24), END };
static const struct pcep_field invalidation[] = {
	NUMBER("state", invalidation.state, 8),
	NUMBER("configuration", invalidation.configuration, 8),
	RESERVED(16),
	END,
};

/* RFC 9604 section 4.  Only its length tells whether a TLV that is being read has a value. */
static bool
has_binding_value(const struct pcep_tlv *tlv)
{
	return tlv->raw.length > 4 || pcep_binding_has_value(&tlv->binding);
}

static const struct pcep_field *
choose_binding(const void *element)
{
	static const struct pcep_field nothing[] = { END };
	static const struct pcep_field unknown[] = { BYTES("data", binding.unknown), END };
	static const struct pcep_field values[][8] = {
		[PCEP_BINDING_LABEL] = { NUMBER("label", binding.label, 20), RESERVED(4), END },
		[PCEP_BINDING_LABEL_ENTRY] = { NUMBER("label", binding.label, 20),
					       NUMBER("entry_bits", binding.entry_bits, 12), END },
		[PCEP_BINDING_SRV6] = { IPV6("sid", binding.srv6_sid), END },
		[PCEP_BINDING_SRV6_STRUCTURED] = { IPV6("sid", binding.srv6_sid), RESERVED(16),
						   NUMBER("behavior", binding.behavior, 16),
						   SID_STRUCTURE(binding.structure), END },
	};
	const struct pcep_tlv *tlv = element;

	if (!has_binding_value(tlv))
		return nothing;
	return tlv->binding.type < COUNT_OF(values) ? values[tlv->binding.type] : unknown;
}

static const struct pcep_flag binding_flags[] = { { PCEP_BINDING_REMOVE, "remove" }, END };
static const struct pcep_field binding[] = {
	NUMBER("binding_type", binding.type, 8),
	FLAGS(binding.flags, 8, binding_flags),
	RESERVED(16),
	CHOICE(choose_binding),
	END,
};

static bool
check_binding(const void *element, struct pcep_fault *fault)
{
	const struct pcep_tlv *tlv = element;

	if (tlv->binding.type <= PCEP_BINDING_LABEL_ENTRY && has_binding_value(tlv) &&
	    tlv->binding.label < FIRST_UNRESERVED_LABEL)
		return pcep_fail(fault, PCERR_BAD_LABEL, "label %u is reserved",
				 tlv->binding.label);
	return pcep_check_structure(&tlv->binding.structure, fault);
}

/* How Cisco and FRR carried a binding SID before RFC 9604. */
static const struct pcep_field cisco_binding[] = {
	RESERVED(16),
	NUMBER("label", value, 20),
	RESERVED(12),
	END,
};

static const struct pcep_layout layouts[] = {
	LAYOUT(PCEP_TLV_SETUP_TYPE, "PATH-SETUP-TYPE", setup_type, NULL),
	LAYOUT(PCEP_TLV_NAME, "SYMBOLIC-PATH-NAME", name, NULL),
	LAYOUT(PCEP_TLV_IPV4_LSP_IDS, "IPV4-LSP-IDENTIFIERS", ipv4_lsp_ids, NULL),
	LAYOUT(PCEP_TLV_IPV6_LSP_IDS, "IPV6-LSP-IDENTIFIERS", ipv6_lsp_ids, NULL),
	LAYOUT(PCEP_TLV_NO_PATH_VECTOR, "NO-PATH-VECTOR", vector, NULL),
	LAYOUT(PCEP_TLV_OVERLOADED_DURATION, "OVERLOADED-DURATION", duration, NULL),
	LAYOUT(PCEP_TLV_REQ_MISSING, "REQ-MISSING", missing, NULL),
	LAYOUT(PCEP_TLV_OF_LIST, "OF-LIST", objectives, NULL),
	LAYOUT(PCEP_TLV_VENDOR, "VENDOR-INFORMATION", vendor, NULL),
	LAYOUT(PCEP_TLV_STATEFUL_CAPABILITY, "STATEFUL-PCE-CAPABILITY", stateful, NULL),
	LAYOUT(PCEP_TLV_LSP_ERROR, "LSP-ERROR-CODE", lsp_error, NULL),
	LAYOUT(PCEP_TLV_RSVP_ERROR, "RSVP-ERROR-SPEC", opaque, NULL),
	LAYOUT(PCEP_TLV_DB_VERSION, "LSP-DB-VERSION", db_version, NULL),
	LAYOUT(PCEP_TLV_SPEAKER_ID, "SPEAKER-ENTITY-ID", opaque, NULL),
	LAYOUT(PCEP_TLV_SR_CAPABILITY, "SR-PCE-CAPABILITY", sr_capability, NULL),
	LAYOUT(PCEP_TLV_SETUP_TYPE_CAPABILITY, "PATH-SETUP-TYPE-CAPABILITY", setup_capability,
	       NULL),
	LAYOUT(PCEP_TLV_ASSOCIATION_RANGES, "OP-CONF-ASSOC-RANGE", opaque, NULL),
	LAYOUT(PCEP_TLV_GLOBAL_ASSOCIATION_SOURCE, "GLOBAL-ASSOCIATION-SOURCE", association_source,
	       NULL),
	LAYOUT(PCEP_TLV_EXTENDED_ASSOCIATION_ID, "EXTENDED-ASSOCIATION-ID", opaque, NULL),
	LAYOUT(PCEP_TLV_ASSOCIATION_TYPES, "ASSOC-TYPE-LIST", association_types, NULL),
	LAYOUT(PCEP_TLV_AUTO_BANDWIDTH_CAPABILITY, "AUTO-BANDWIDTH-CAPABILITY", auto_capability,
	       NULL),
	LAYOUT(PCEP_TLV_AUTO_BANDWIDTH, "AUTO-BANDWIDTH-ATTRIBUTES", auto_bandwidth, NULL),
	LAYOUT(PCEP_TLV_PROTECTION, "PATH-PROTECTION", protection, NULL),
	LAYOUT(PCEP_TLV_DISJOINTNESS, "DISJOINTNESS-CONFIGURATION", disjointness, NULL),
	LAYOUT(PCEP_TLV_DISJOINTNESS_STATUS, "DISJOINTNESS-STATUS", disjointness, NULL),
	LAYOUT(PCEP_TLV_BIDIRECTIONAL, "BIDIRECTIONAL-LSP", bidirectional, NULL),
	LAYOUT(PCEP_TLV_BINDING, "TE-PATH-BINDING", binding, check_binding),
	LAYOUT(PCEP_TLV_ALGORITHM, "SR-ALGORITHM", algorithm, NULL),
	LAYOUT(PCEP_TLV_COLOR, "COLOR", color, NULL),
	LAYOUT(PCEP_TLV_COMPUTATION_PRIORITY, "COMPUTATION-PRIORITY", priority, NULL),
	LAYOUT(PCEP_TLV_EXPLICIT_NULL, "EXPLICIT-NULL-LABEL-POLICY", explicit_null, NULL),
	LAYOUT(PCEP_TLV_INVALIDATION, "INVALIDATION", invalidation, NULL),
	LAYOUT(PCEP_TLV_POLICY_CAPABILITY, "SRPOLICY-CAPABILITY", policy_capability, NULL),
	PRIVATE_LAYOUT(PCEP_TLV_DRAFT_SETUP_TYPE, "DRAFT-PATH-SETUP-TYPE", setup_type),
	PRIVATE_LAYOUT(PCEP_TLV_CISCO_BINDING, "CISCO-BINDING-SID", cisco_binding),
};

const struct pcep_space pcep_tlv_space = {
	.noun = "TLV",
	.header_size = PCEP_HEADER_SIZE,
	.layouts = layouts,
	.count = COUNT_OF(layouts),
};
