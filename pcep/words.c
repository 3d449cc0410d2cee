#include "pcep/words.h"

#include "base/util.h"
#include "pcep/codes.h"

#define LOOK_UP(table, code, otherwise) \
	((code) < COUNT_OF(table) && (table)[code] ? (table)[code] : (otherwise))

static const char *const messages[] = {
	[1] = "Open",   [2] = "Keepalive",   [3] = "PCReq",     [4] = "PCRep",    [5] = "PCNtf",
	[6] = "PCErr",  [7] = "Close",       [8] = "PCMonReq",  [9] = "PCMonRep", [10] = "PCRpt",
	[11] = "PCUpd", [12] = "PCInitiate", [13] = "StartTLS",
};

const char *
pcep_message_words(unsigned type)
{
	return LOOK_UP(messages, type, "unknown message");
}

static const char *const classes[] = {
	[1] = "OPEN",
	[2] = "RP",
	[3] = "NO-PATH",
	[4] = "END-POINTS",
	[5] = "BANDWIDTH",
	[6] = "METRIC",
	[7] = "ERO",
	[8] = "RRO",
	[9] = "LSPA",
	[10] = "IRO",
	[11] = "SVEC",
	[12] = "NOTIFICATION",
	[13] = "PCEP-ERROR",
	[14] = "LOAD-BALANCING",
	[15] = "CLOSE",
	[16] = "PATH-KEY",
	[17] = "XRO",
	[19] = "MONITORING",
	[20] = "PCC-ID-REQ",
	[21] = "OF",
	[22] = "CLASSTYPE",
	[24] = "GLOBAL-CONSTRAINTS",
	[25] = "PCE-ID",
	[26] = "PROC-TIME",
	[27] = "OVERLOAD",
	[28] = "UNREACH-DESTINATION",
	[29] = "SERO",
	[30] = "SRRO",
	[31] = "BNC",
	[32] = "LSP",
	[33] = "SRP",
	[34] = "VENDOR-INFORMATION",
	[35] = "BU",
	[36] = "INTER-LAYER",
	[37] = "SWITCH-LAYER",
	[38] = "REQ-ADAP-CAP",
	[39] = "SERVER-INDICATION",
	[40] = "ASSOCIATION",
	[41] = "S2LS",
	[42] = "WA",
	[43] = "FLOWSPEC",
	[44] = "CCI",
};

const char *
pcep_class_words(unsigned object_class)
{
	return LOOK_UP(classes, object_class, "unknown");
}

bool
pcep_class_is_assigned(unsigned object_class)
{
	return object_class < COUNT_OF(classes) && classes[object_class];
}

static const char *const metrics[] = {
	[1] = "IGP metric",
	[2] = "TE metric",
	[3] = "hop count",
	[4] = "bandwidth used by the set",
	[5] = "load of the busiest link",
	[6] = "IGP metric of the set",
	[7] = "TE metric of the set",
	[8] = "IGP metric of the tree",
	[9] = "TE metric of the tree",
	[10] = "hop count of the tree",
	[11] = "SID depth",
	[12] = "delay",
	[13] = "delay variation",
	[14] = "loss",
	[15] = "delay to the worst leaf",
	[16] = "delay variation to the worst leaf",
	[17] = "loss to the worst leaf",
	[18] = "number of adaptations",
	[19] = "number of layers",
	[20] = "domain count",
	[21] = "border node count",
	[22] = "minimum delay",
	[23] = "minimum delay to the worst leaf",
	[24] = "bandwidth metric",
	[25] = "bandwidth metric to the worst leaf",
};

const char *
pcep_metric_words(unsigned type)
{
	if (type >= PCEP_METRIC_FIRST_USER_DEFINED)
		return "user-defined metric";
	return LOOK_UP(metrics, type, "unknown metric");
}

static const char *const objectives[] = {
	[1] = "least cost",
	[2] = "least load",
	[3] = "most residual bandwidth",
	[4] = "least bandwidth used by the set",
	[5] = "least load on the busiest link",
	[6] = "least cost of the set",
	[7] = "shortest-path tree",
	[8] = "least-cost tree",
	[9] = "least loss",
	[10] = "most unused bandwidth",
	[11] = "most unused reservable bandwidth",
	[12] = "fewest transit domains",
	[13] = "fewest border nodes",
	[14] = "fewest shared transit domains",
	[15] = "fewest shared links",
	[16] = "fewest shared SRLGs",
	[17] = "fewest shared nodes",
};

const char *
pcep_objective_words(unsigned code)
{
	return LOOK_UP(objectives, code, "unknown objective");
}

static const char *const setup_types[] = {
	[0] = "RSVP-TE", [1] = "SR", [2] = "PCECC", [3] = "SRv6", [4] = "native IP",
};

const char *
pcep_setup_type_words(unsigned type)
{
	return LOOK_UP(setup_types, type, "unknown setup type");
}

static const char *const associations[] = {
	[1] = "path protection",
	[2] = "disjoint",
	[3] = "policy",
	[4] = "single-sided bidirectional",
	[5] = "double-sided bidirectional",
	[6] = "SR policy",
	[7] = "virtual network",
};

const char *
pcep_association_words(unsigned type)
{
	if (type == PCEP_ASSOCIATION_JUNOS_POLICY)
		return "Junos SR policy";
	return LOOK_UP(associations, type, "unknown association type");
}

static const char *const exclusions[] = {
	[0] = "interface",
	[1] = "node",
	[2] = "SRLGs",
};

const char *
pcep_exclusion_words(unsigned attribute)
{
	return LOOK_UP(exclusions, attribute, "unknown attribute");
}

static const char *const lsp_errors[] = {
	[1] = "no reason known",
	[2] = "too many LSPs under PCE control",
	[3] = "too many pending updates",
	[4] = "unacceptable parameters",
	[5] = "internal error",
	[6] = "taken down by an operator",
	[7] = "pre-empted",
	[8] = "RSVP signalling failed",
	[10] = "a SID failed verification",
};

const char *
pcep_lsp_error_words(unsigned code)
{
	return LOOK_UP(lsp_errors, code, "unknown LSP error");
}

static const char *const close_reasons[] = {
	[1] = "no reason given",           [2] = "dead timer expired",
	[3] = "malformed message",         [4] = "too many unknown requests or replies",
	[5] = "too many unknown messages",
};

const char *
pcep_close_words(unsigned reason)
{
	return LOOK_UP(close_reasons, reason, "unknown reason");
}

/* By the place of the bit, from the least significant. */
static const char *const vector_bits[] = {
	[0] = "PCE unavailable",
	[1] = "unknown destination",
	[2] = "unknown source",
	[3] = "BRPC chain unavailable",
	[4] = "path key not expanded",
	[5] = "no order of migration",
	[6] = "no global solution",
	[7] = "some leaves unreachable",
	[8] = "wavelength constraints unmet",
	[9] = "destination domain unknown",
	[10] = "child PCE unresponsive",
	[11] = "no resources in some domain",
	[12] = "destination not in that domain",
	[13] = "protection mismatch",
	[14] = "no resource",
	[15] = "granularity unsupported",
	[16] = "no label at an end point",
	[17] = "no label in range at an end point",
	[18] = "no label in range",
	[19] = "load balancing impossible",
	[20] = "no disjoint path",
	[21] = "disjointness unsupported",
};

const char *
pcep_vector_words(unsigned mask)
{
	unsigned place = mask ? (unsigned)__builtin_ctz(mask) : COUNT_OF(vector_bits);

	return LOOK_UP(vector_bits, place, "unknown cause");
}

const char *
pcep_notification_words(unsigned code)
{
	switch (code) {
	case PCNTF_PCC_CANCELS:
		return "the PCC cancels requests";
	case PCNTF_PCE_CANCELS:
		return "the PCE cancels requests";
	case PCNTF_OVERLOADED:
		return "the PCE is overloaded";
	case PCNTF_OVERLOAD_OVER:
		return "the PCE is no longer overloaded";
	case PCNTF_RESOURCE_LIMIT:
		return "the PCE's resource limit is exceeded";
	case PCNTF_AUTO_BANDWIDTH_OVERWHELMED:
		return "overwhelmed by auto-bandwidth";
	case PCNTF_AUTO_BANDWIDTH_RESUMED:
		return "no longer overwhelmed by auto-bandwidth";
	default:
		return "unknown notification";
	}
}
