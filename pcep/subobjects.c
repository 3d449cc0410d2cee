/* The layout of each subobject, in explicit, recorded and excluded routes. */
#include "pcep/fields.h"
#include "pcep/words.h"

#define ELEMENT struct pcep_subobject
#define IMPLICIT_NULL_LABEL 3

static bool
check_prefix(const void *element, struct pcep_fault *fault)
{
	const struct prefix *prefix = &((const struct pcep_subobject *)element)->prefix;

	if (prefix->length <= 8 * addr_size(&prefix->addr))
		return true;
	return pcep_fail(fault, PCERR_MALFORMED_OBJECT, "prefix length %u is too long",
			 prefix->length);
}

/* Prefixes (RFC 3209) and interfaces (RFC 3477) differ between routes only in a spare byte. */
#define PREFIX(ADDRESS, spare) \
	ADDRESS("address", prefix.addr), NUMBER("prefix_length", prefix.length, 8), spare, END
#define INTERFACE                                                                                  \
	IPV4("router_id", unnumbered.router_id), NUMBER("interface_id", unnumbered.interface, 32), \
		END
#define RECORDED_FLAGS FLAGS(flags, 8, recorded_flags)
#define EXCLUSION NAMED("attribute", exclusion, 8, pcep_exclusion_words)

static const struct pcep_flag recorded_flags[] = {
	{ 0x1, "protection_available" },
	{ 0x2, "protection_in_use" },
	END,
};
static const struct pcep_field explicit_ipv4[] = { PREFIX(IPV4, RESERVED(8)) };
static const struct pcep_field explicit_ipv6[] = { PREFIX(IPV6, RESERVED(8)) };
static const struct pcep_field explicit_interface[] = { RESERVED(16), INTERFACE };
static const struct pcep_field recorded_ipv4[] = { PREFIX(IPV4, RECORDED_FLAGS) };
static const struct pcep_field recorded_ipv6[] = { PREFIX(IPV6, RECORDED_FLAGS) };
static const struct pcep_field recorded_interface[] = { RECORDED_FLAGS, RESERVED(8), INTERFACE };
static const struct pcep_field excluded_ipv4[] = { PREFIX(IPV4, EXCLUSION) };
static const struct pcep_field excluded_ipv6[] = { PREFIX(IPV6, EXCLUSION) };
static const struct pcep_field excluded_interface[] = { RESERVED(8), EXCLUSION, INTERFACE };

/* RFC 3473 section 5 */
static const struct pcep_flag label_flags[] = { { 0x80, "upstream" }, { 0x1, "global" }, END };
static const struct pcep_field label[] = {
	FLAGS(flags, 8, label_flags),
	NUMBER("c_type", label.c_type, 8),
	NUMBERS("label", label.words, 32),
	END,
};

/* RFC 3209 section 4.3.3.4; RFC 7897; RFC 5521 section 2.1.1 */
static const struct pcep_field as2[] = { NUMBER("as", number, 16), END };
static const struct pcep_field as4[] = { RESERVED(16), NUMBER("as", number, 32), END };
static const struct pcep_field srlg[] = { NUMBER("srlg", number, 32), RESERVED(8), EXCLUSION, END };

/* RFC 8664 section 4.3 */
static const struct pcep_field nothing[] = { END };
static const struct pcep_field sid_index[] = { NUMBER("index", sr.sid, 32), END };
static const struct pcep_field sid_label[] = {
	NUMBER("label", sr.sid, 20),
	NUMBER("entry_bits", sr.entry_bits, 12),
	END,
};

#define ADJACENCY(ADDRESS) ADDRESS("local", sr.local), ADDRESS("remote", sr.remote), END
#define NUMBERED_ADJACENCY(ADDRESS)                                                                \
	ADDRESS("local", sr.local), NUMBER("local_interface", sr.local_interface, 32),             \
		ADDRESS("remote", sr.remote), NUMBER("remote_interface", sr.remote_interface, 32), \
		END

static const struct pcep_field nais[][5] = {
	[PCEP_NAI_NONE] = { END },
	[PCEP_NAI_IPV4_NODE] = { IPV4("node", sr.local), END },
	[PCEP_NAI_IPV6_NODE] = { IPV6("node", sr.local), END },
	[PCEP_NAI_IPV4_ADJACENCY] = { ADJACENCY(IPV4) },
	[PCEP_NAI_IPV6_ADJACENCY] = { ADJACENCY(IPV6) },
	[PCEP_NAI_UNNUMBERED] = { NUMBERED_ADJACENCY(IPV4) },
	[PCEP_NAI_IPV6_LINK_LOCAL] = { NUMBERED_ADJACENCY(IPV6) },
};

static const struct pcep_field *
choose_sid(const void *element)
{
	const struct pcep_subobject *hop = element;

	if (hop->sr.flags & PCEP_SR_NO_SID)
		return nothing;
	return hop->sr.flags & PCEP_SR_LABEL ? sid_label : sid_index;
}

static const struct pcep_field *
choose_nai(const void *element)
{
	const struct pcep_subobject *hop = element;
	unsigned absent = hop->type == PCEP_SUB_SRV6 ? PCEP_SRV6_NO_NAI : PCEP_SR_NO_NAI;

	if (hop->sr.flags & absent || hop->sr.nai_type >= COUNT_OF(nais))
		return nothing;
	return nais[hop->sr.nai_type];
}

/* RFC 9933 section 4.2.1: flags that are defined later may lengthen the block. */
static const struct pcep_field *
choose_extension(const void *element)
{
	static const struct pcep_field blocks[][4] = {
		{ END },
		{ RESERVED(24), NUMBER("algorithm", sr.algorithm, 8), END },
		{ BYTES("extension", sr.extension), END },
		{ RESERVED(24), NUMBER("algorithm", sr.algorithm, 8),
		  BYTES("extension", sr.extension), END },
	};
	unsigned flags = ((const struct pcep_subobject *)element)->sr.flags;
	bool has_later_flags = flags >= PCEP_SR_ALGORITHM << 1;

	return blocks[(has_later_flags ? 2 : 0) + (flags & PCEP_SR_ALGORITHM ? 1 : 0)];
}

static const struct pcep_flag segment_flags[] = {
	{ PCEP_SR_LABEL, "mpls" },
	{ PCEP_SR_WHOLE_ENTRY, "whole_entry" },
	{ PCEP_SR_NO_SID, "no_sid" },
	{ PCEP_SR_NO_NAI, "no_nai" },
	{ PCEP_SR_ALGORITHM, "has_algorithm" },
	END,
};
static const struct pcep_field segment[] = {
	NUMBER("nai_type", sr.nai_type, 4),
	FLAGS(sr.flags, 12, segment_flags),
	CHOICE(choose_sid),
	CHOICE(choose_nai),
	CHOICE(choose_extension),
	END,
};

/* RFC 8664 sections 5.2.1 and 5.3 */
static bool
check_segment(const struct pcep_subobject *hop, enum pcep_error empty, struct pcep_fault *fault)
{
	const struct pcep_segment *sr = &hop->sr;
	bool has_sid = !(sr->flags & PCEP_SR_NO_SID), has_nai = !(sr->flags & PCEP_SR_NO_NAI);
	bool is_label = sr->flags & PCEP_SR_LABEL;

	if (!has_sid && !has_nai)
		return pcep_fail(fault, empty, "it has neither a SID nor an NAI");
	if (sr->nai_type >= COUNT_OF(nais))
		return pcep_fail(fault, PCERR_UNSUPPORTED_NAI, "NAI type %u is unknown",
				 sr->nai_type);
	if (has_nai != (sr->nai_type != PCEP_NAI_NONE))
		return pcep_fail(fault, PCERR_MALFORMED_OBJECT,
				 "its F flag contradicts NAI type %u", sr->nai_type);
	if (is_label && !has_sid)
		return pcep_fail(fault, PCERR_MALFORMED_OBJECT, "its M flag is set without a SID");
	if (sr->flags & PCEP_SR_WHOLE_ENTRY && !is_label)
		return pcep_fail(fault, PCERR_MALFORMED_OBJECT, "its C flag is set without M");
	if (is_label && sr->sid == IMPLICIT_NULL_LABEL)
		return pcep_fail(fault, PCERR_BAD_LABEL, "label 3 cannot be pushed");
	if (hop->is_loose && has_sid && !is_label && sr->nai_type >= PCEP_NAI_IPV4_ADJACENCY)
		return pcep_fail(fault, PCERR_MALFORMED_OBJECT, "an adjacency index is loose");
	return true;
}

static bool
check_explicit_segment(const void *element, struct pcep_fault *fault)
{
	return check_segment(element, PCERR_EMPTY_SR_ERO, fault);
}

static bool
check_recorded_segment(const void *element, struct pcep_fault *fault)
{
	return check_segment(element, PCERR_EMPTY_SR_RRO, fault);
}

/* RFC 9603 section 4.3.1; RFC 9933 section 4.3 */
static const struct pcep_field *
choose_srv6_sid(const void *element)
{
	static const struct pcep_field sid[] = { IPV6("sid", sr.srv6_sid), END };
	const struct pcep_subobject *hop = element;

	return hop->sr.flags & PCEP_SRV6_NO_SID ? nothing : sid;
}

/* Without a SID the T flag is ignored. */
static const struct pcep_field *
choose_structure(const void *element)
{
	static const struct pcep_field parts[] = { SID_STRUCTURE(sr.structure), RESERVED(32), END };
	unsigned flags = ((const struct pcep_subobject *)element)->sr.flags;

	return flags & PCEP_SRV6_STRUCTURE && !(flags & PCEP_SRV6_NO_SID) ? parts : nothing;
}

static const struct pcep_flag srv6_flags[] = {
	{ PCEP_SRV6_NO_SID, "no_sid" },           { PCEP_SRV6_NO_NAI, "no_nai" },
	{ PCEP_SRV6_STRUCTURE, "has_structure" }, { PCEP_SRV6_VERIFY, "verify" },
	{ PCEP_SRV6_ALGORITHM, "has_algorithm" }, END,
};
static const struct pcep_field srv6[] = {
	NUMBER("nai_type", sr.nai_type, 4),
	FLAGS(sr.flags, 12, srv6_flags),
	RESERVED(8),
	NUMBER("algorithm", sr.algorithm, 8),
	NUMBER("behavior", sr.behavior, 16),
	CHOICE(choose_srv6_sid),
	CHOICE(choose_nai),
	CHOICE(choose_structure),
	END,
};

/* RFC 9603 sections 5.2.1 and 5.3 */
static bool
check_srv6(const struct pcep_subobject *hop, enum pcep_error empty, struct pcep_fault *fault)
{
	const uint64_t nai_types = PCEP_BIT(PCEP_NAI_NONE) | PCEP_BIT(PCEP_NAI_IPV6_NODE) |
				   PCEP_BIT(PCEP_NAI_IPV6_ADJACENCY) |
				   PCEP_BIT(PCEP_NAI_IPV6_LINK_LOCAL);
	const struct pcep_segment *sr = &hop->sr;
	bool has_nai = !(sr->flags & PCEP_SRV6_NO_NAI);

	if (sr->flags & PCEP_SRV6_NO_SID && !has_nai)
		return pcep_fail(fault, empty, "it has neither a SID nor an NAI");
	if (!pcep_set_has(nai_types, sr->nai_type))
		return pcep_fail(fault, PCERR_UNSUPPORTED_SRV6_NAI,
				 "NAI type %u is not one for SRv6", sr->nai_type);
	if (has_nai != (sr->nai_type != PCEP_NAI_NONE))
		return pcep_fail(fault, PCERR_MALFORMED_OBJECT,
				 "its F flag contradicts NAI type %u", sr->nai_type);
	return pcep_check_structure(&sr->structure, fault);
}

static bool
check_explicit_srv6(const void *element, struct pcep_fault *fault)
{
	return check_srv6(element, PCERR_EMPTY_SRV6_ERO, fault);
}

static bool
check_recorded_srv6(const void *element, struct pcep_fault *fault)
{
	return check_srv6(element, PCERR_EMPTY_SRV6_RRO, fault);
}

static const struct pcep_layout excluded_layouts[] = {
	LAYOUT(PCEP_SUB_IPV4, "IPv4", excluded_ipv4, check_prefix),
	LAYOUT(PCEP_SUB_IPV6, "IPv6", excluded_ipv6, check_prefix),
	LAYOUT(PCEP_SUB_UNNUMBERED, "unnumbered", excluded_interface, NULL),
	LAYOUT(PCEP_SUB_SRLG, "SRLG", srlg, NULL),
	LAYOUT(PCEP_SUB_AS, "AS", as2, NULL),
	LAYOUT(PCEP_SUB_AS4, "AS", as4, NULL),
};

const struct pcep_space pcep_excluded_space = {
	.noun = "subobject",
	.header_size = 2,
	.layouts = excluded_layouts,
	.count = COUNT_OF(excluded_layouts),
	.top_bit = "desired",
};

/* RFC 5521 section 2.2 */
static const struct pcep_space exrs_space = {
	.noun = "subobject",
	.header_size = 2,
	.layouts = excluded_layouts,
	.count = COUNT_OF(excluded_layouts),
	.top_bit = "desired",
	.is_nested = true,
};
static const struct pcep_field exrs[] = { RESERVED(16), SUBOBJECTS(exrs, &exrs_space), END };

static bool
check_exrs(const void *element, struct pcep_fault *fault)
{
	const struct pcep_subobject *hop = element;

	for (size_t i = 0; i < hop->exrs.count; i++) {
		const struct pcep_subobject *excluded = &hop->exrs.items[i];

		if (excluded->is_raw && !excluded->is_desired)
			return pcep_fail(fault, (unsigned)PCERR_UNKNOWN_EXRS | excluded->type,
					 "it demands an exclusion of unknown type %u",
					 excluded->type);
	}
	return true;
}

static const struct pcep_layout explicit_layouts[] = {
	LAYOUT(PCEP_SUB_IPV4, "IPv4", explicit_ipv4, check_prefix),
	LAYOUT(PCEP_SUB_SR, "SR", segment, check_explicit_segment),
	LAYOUT(PCEP_SUB_SRV6, "SRv6", srv6, check_explicit_srv6),
	LAYOUT(PCEP_SUB_IPV6, "IPv6", explicit_ipv6, check_prefix),
	LAYOUT(PCEP_SUB_UNNUMBERED, "unnumbered", explicit_interface, NULL),
	LAYOUT(PCEP_SUB_LABEL, "label", label, NULL),
	LAYOUT(PCEP_SUB_AS, "AS", as2, NULL),
	LAYOUT(PCEP_SUB_AS4, "AS", as4, NULL),
	LAYOUT(PCEP_SUB_EXRS, "EXRS", exrs, check_exrs),
};

const struct pcep_space pcep_explicit_space = {
	.noun = "subobject",
	.header_size = 2,
	.layouts = explicit_layouts,
	.count = COUNT_OF(explicit_layouts),
	.top_bit = "loose",
	.has_draft_sr = true,
};

static const struct pcep_layout recorded_layouts[] = {
	LAYOUT(PCEP_SUB_IPV4, "IPv4", recorded_ipv4, check_prefix),
	LAYOUT(PCEP_SUB_SR, "SR", segment, check_recorded_segment),
	LAYOUT(PCEP_SUB_SRV6, "SRv6", srv6, check_recorded_srv6),
	LAYOUT(PCEP_SUB_IPV6, "IPv6", recorded_ipv6, check_prefix),
	LAYOUT(PCEP_SUB_UNNUMBERED, "unnumbered", recorded_interface, NULL),
	LAYOUT(PCEP_SUB_LABEL, "label", label, NULL),
};

const struct pcep_space pcep_recorded_space = {
	.noun = "subobject",
	.header_size = 2,
	.layouts = recorded_layouts,
	.count = COUNT_OF(recorded_layouts),
	.has_draft_sr = true,
};
