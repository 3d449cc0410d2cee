/* The layout of each object, and what makes one invalid by itself. */
#include <math.h>

#include "pcep/consistency.h"
#include "pcep/fields.h"
#include "pcep/words.h"

#define ELEMENT struct pcep_object
#define OPTIONAL_TLVS TLVS(tlvs, &pcep_tlv_space)

static bool
check_amount(float value, const char *name, struct pcep_fault *fault)
{
	if (isfinite(value) && value >= 0)
		return true;
	return pcep_fail(fault, PCERR_MALFORMED_OBJECT, "the %s cannot be %g", name, (double)value);
}

/* RFC 5440 section 7.3 */
static const struct pcep_field open_fields[] = {
	NUMBER("version", open.version, 3),
	RESERVED(5),
	NUMBER("keepalive", open.keepalive, 8),
	NUMBER("dead_timer", open.dead_timer, 8),
	NUMBER("session_id", open.session_id, 8),
	OPTIONAL_TLVS,
	END,
};

/* RFC 5440 section 7.4 */
static const struct pcep_flag rp_flags[] = {
	{ PCEP_RP_PRIORITY, "priority" },
	{ PCEP_RP_REOPTIMIZE, "reoptimize" },
	{ PCEP_RP_BIDIRECTIONAL, "bidirectional" },
	{ PCEP_RP_LOOSE, "loose" },
	{ PCEP_RP_VSPT, "vspt" },
	{ PCEP_RP_SUPPLY_OF, "supply_objective" },
	{ PCEP_RP_PATH_KEY, "path_key" },
	{ PCEP_RP_P2MP, "p2mp" },
	END,
};
static const struct pcep_field rp[] = {
	FLAGS(rp.flags, 32, rp_flags),
	NUMBER("request_id", rp.id, 32),
	OPTIONAL_TLVS,
	END,
};

/* RFC 5440 section 7.5 */
static const struct pcep_flag no_path_flags[] = { { PCEP_NO_PATH_UNMET, "unmet_follow" }, END };
static const struct pcep_field no_path[] = {
	NUMBER("nature", no_path.nature, 8),
	FLAGS(no_path.flags, 16, no_path_flags),
	RESERVED(8),
	OPTIONAL_TLVS,
	END,
};

/* RFC 5440 section 7.6 */
static const struct pcep_field end_points_ipv4[] = {
	IPV4("source", end_points.source),
	IPV4("destination", end_points.destination),
	END,
};
static const struct pcep_field end_points_ipv6[] = {
	IPV6("source", end_points.source),
	IPV6("destination", end_points.destination),
	END,
};

/* RFC 5440 section 7.7 */
static const struct pcep_field bandwidth[] = { FLOAT("bandwidth", bandwidth), END };

static bool
check_bandwidth(const void *element, struct pcep_fault *fault)
{
	const struct pcep_object *object = element;

	return check_amount(object->bandwidth, "bandwidth", fault);
}

/* RFC 5440 section 7.8 */
static const struct pcep_flag metric_flags[] = {
	{ PCEP_METRIC_BOUND, "bound" },
	{ PCEP_METRIC_COMPUTED, "computed" },
	END,
};
static const struct pcep_field metric[] = {
	RESERVED(16),
	FLAGS(metric.flags, 8, metric_flags),
	NAMED("metric_type", metric.type, 8, pcep_metric_words),
	FLOAT("value", metric.value),
	END,
};

static bool
check_metric(const void *element, struct pcep_fault *fault)
{
	const struct pcep_object *object = element;

	return check_amount(object->metric.value, "value", fault);
}

/* RFC 5440 sections 7.9, 7.10 and 7.12; RFC 5521 section 2.1 */
static const struct pcep_field ero[] = { SUBOBJECTS(route.hops, &pcep_explicit_space), END };
static const struct pcep_field rro[] = { SUBOBJECTS(route.hops, &pcep_recorded_space), END };
static const struct pcep_flag xro_flags[] = { { PCEP_XRO_FAILED, "failed" }, END };
static const struct pcep_field xro[] = {
	RESERVED(16),
	FLAGS(route.flags, 16, xro_flags),
	SUBOBJECTS(route.hops, &pcep_excluded_space),
	END,
};

/* RFC 5440 section 7.11 */
static const struct pcep_flag lspa_flags[] = {
	{ PCEP_LSPA_LOCAL_PROTECTION, "local_protection" },
	{ PCEP_LSPA_ENFORCE_PROTECTION, "enforce_protection" },
	END,
};
static const struct pcep_field lspa[] = {
	NUMBER("exclude_any", lspa.exclude_any, 32),
	NUMBER("include_any", lspa.include_any, 32),
	NUMBER("include_all", lspa.include_all, 32),
	NUMBER("setup_priority", lspa.setup_priority, 8),
	NUMBER("hold_priority", lspa.hold_priority, 8),
	FLAGS(lspa.flags, 8, lspa_flags),
	RESERVED(8),
	OPTIONAL_TLVS,
	END,
};

static bool
check_lspa(const void *element, struct pcep_fault *fault)
{
	const struct pcep_object *object = element;
	unsigned worst = MAX(object->lspa.setup_priority, object->lspa.hold_priority);

	if (worst <= PCEP_WORST_PRIORITY)
		return true;
	return pcep_fail(fault, PCERR_MALFORMED_OBJECT, "priority %u is above %u", worst,
			 PCEP_WORST_PRIORITY);
}

/* RFC 5440 section 7.13 */
static const struct pcep_flag svec_flags[] = {
	{ PCEP_SVEC_LINK, "link_diverse" },
	{ PCEP_SVEC_NODE, "node_diverse" },
	{ PCEP_SVEC_SRLG, "srlg_diverse" },
	{ PCEP_SVEC_LINK_DIRECTION, "link_direction_diverse" },
	{ PCEP_SVEC_PARTIAL_PATH, "partial_path_diverse" },
	{ PCEP_SVEC_DOMAIN, "domain_diverse" },
	END,
};
static const struct pcep_field svec[] = {
	RESERVED(8),
	FLAGS(svec.flags, 24, svec_flags),
	NUMBERS("request_ids", svec.request_ids, 32),
	END,
};

/* RFC 5440 sections 7.14 and 7.15 */
static const struct pcep_field notification[] = {
	RESERVED(16),
	CODE("notification", code, pcep_notification_words),
	OPTIONAL_TLVS,
	END,
};
static const struct pcep_field error[] = {
	RESERVED(16),
	CODE("error", code, pcep_error_words),
	OPTIONAL_TLVS,
	END,
};

/* RFC 5440 section 7.16 */
static const struct pcep_field load_balancing[] = {
	RESERVED(24),
	NUMBER("max_paths", load_balancing.max_paths, 8),
	FLOAT("min_bandwidth", load_balancing.min_bandwidth),
	END,
};

static bool
check_load_balancing(const void *element, struct pcep_fault *fault)
{
	const struct pcep_object *object = element;

	return check_amount(object->load_balancing.min_bandwidth, "bandwidth", fault);
}

/* RFC 5440 section 7.17 */
static const struct pcep_field close_fields[] = {
	RESERVED(24),
	NAMED("reason", close_reason, 8, pcep_close_words),
	OPTIONAL_TLVS,
	END,
};

/* RFC 5541 section 3.1 */
static const struct pcep_field objective[] = {
	NAMED("objective", code, 16, pcep_objective_words),
	RESERVED(16),
	OPTIONAL_TLVS,
	END,
};

/* RFC 8231 section 7.3 */
static const struct pcep_flag lsp_flags[] = {
	{ PCEP_LSP_DELEGATE, "delegate" },
	{ PCEP_LSP_SYNC, "sync" },
	{ PCEP_LSP_REMOVE, "remove" },
	{ PCEP_LSP_ADMIN_UP, "administrative" },
	{ PCEP_LSP_STATE, "operational" },
	{ PCEP_LSP_CREATED, "created" },
	END,
};
static const struct pcep_field lsp[] = {
	NUMBER("plsp_id", lsp.plsp_id, 20),
	FLAGS(lsp.flags, 12, lsp_flags),
	OPTIONAL_TLVS,
	END,
};

/* RFC 8231 section 7.2; RFC 8741 section 3 */
static const struct pcep_flag srp_flags[] = {
	{ PCEP_SRP_REMOVE, "remove" },
	{ PCEP_SRP_CONTROL, "control_request" },
	END,
};
static const struct pcep_field srp[] = {
	FLAGS(srp.flags, 32, srp_flags),
	NUMBER("srp_id", srp.id, 32),
	OPTIONAL_TLVS,
	END,
};

/* RFC 7470 section 4 */
static const struct pcep_field vendor[] = {
	NUMBER("enterprise", vendor.enterprise, 32),
	BYTES("data", vendor.data),
	END,
};

/* RFC 8233 section 3.2.3 */
static const struct pcep_field bu[] = {
	RESERVED(24),
	NUMBER("utilization_type", bu.kind, 8),
	FLOAT("percent", bu.percent),
	END,
};

static bool
check_bu(const void *element, struct pcep_fault *fault)
{
	const struct pcep_object *object = element;

	return check_amount(object->bu.percent, "percentage", fault);
}

/* RFC 8697 section 6.1 */
static const struct pcep_flag association_flags[] = { { PCEP_ASSOCIATION_REMOVE, "remove" }, END };

static const struct pcep_field *
choose_association_tlvs(const void *element)
{
	static const struct pcep_field plain[] = { OPTIONAL_TLVS, END };
	static const struct pcep_field policy[] = { TLVS(tlvs, &pcep_policy_tlv_space), END };
	unsigned type = ((const struct pcep_object *)element)->association.type;

	return type == PCEP_ASSOCIATION_SR_POLICY || type == PCEP_ASSOCIATION_JUNOS_POLICY ? policy
											   : plain;
}

#define ASSOCIATION(SOURCE)                                                              \
	RESERVED(16), FLAGS(association.flags, 16, association_flags),                   \
		NAMED("association_type", association.type, 16, pcep_association_words), \
		NUMBER("association_id", association.id, 16),                            \
		SOURCE("source", association.source), CHOICE(choose_association_tlvs), END

static const struct pcep_field association_ipv4[] = { ASSOCIATION(IPV4) };
static const struct pcep_field association_ipv6[] = { ASSOCIATION(IPV6) };

/* RFC 5455 section 3.1 */
static const struct pcep_field class_type[] = { RESERVED(29), NUMBER("class_type", class_type, 3),
						END };

static bool
check_class_type(const void *element, struct pcep_fault *fault)
{
	const struct pcep_object *object = element;

	return object->class_type || pcep_fail(fault, PCERR_INVALID_CLASS_TYPE,
					       "class type 0 is stated by leaving the object out");
}

/* RFC 5886 section 4 */
static const struct pcep_flag monitoring_flags[] = {
	{ PCEP_MONITORING_LIVENESS, "liveness" },     { PCEP_MONITORING_GENERAL, "general" },
	{ PCEP_MONITORING_TIME, "processing_time" },  { PCEP_MONITORING_OVERLOAD, "overload" },
	{ PCEP_MONITORING_INCOMPLETE, "incomplete" }, END,
};
static const struct pcep_field monitoring[] = {
	RESERVED(8),
	FLAGS(monitoring.flags, 24, monitoring_flags),
	NUMBER("monitoring_id", monitoring.id, 32),
	OPTIONAL_TLVS,
	END,
};
static const struct pcep_field speaker_ipv4[] = { IPV4("address", speaker), END };
static const struct pcep_field speaker_ipv6[] = { IPV6("address", speaker), END };
static const struct pcep_flag time_flags[] = { { PCEP_PROC_TIME_ESTIMATED, "estimated" }, END };
static const struct pcep_field proc_time[] = {
	RESERVED(16),
	FLAGS(proc_time.flags, 16, time_flags),
	NUMBER("current_ms", proc_time.current, 32),
	NUMBER("min_ms", proc_time.min, 32),
	NUMBER("max_ms", proc_time.max, 32),
	NUMBER("average_ms", proc_time.average, 32),
	NUMBER("variance_ms", proc_time.variance, 32),
	END,
};
static const struct pcep_field overload[] = { RESERVED(16), NUMBER("seconds", overload_seconds, 16),
					      END };

/* An object is named by its class: see pcep_class_words(). */
#define OBJECT(name, type, fields, check) \
	LAYOUT(PCEP_OBJECT_CODE(PCEP_OBJ_##name, type), NULL, fields, check)

/* The search is linear, so those of every request come first. */
static const struct pcep_layout layouts[] = {
	OBJECT(RP, 1, rp, NULL),
	OBJECT(END_POINTS, PCEP_TYPE_IPV4, end_points_ipv4, NULL),
	OBJECT(ERO, 1, ero, pcep_check_ero),
	OBJECT(METRIC, 1, metric, check_metric),
	OBJECT(BANDWIDTH, PCEP_BANDWIDTH_REQUESTED, bandwidth, check_bandwidth),
	OBJECT(LSPA, 1, lspa, check_lspa),
	OBJECT(LSP, 1, lsp, pcep_check_bindings),
	OBJECT(SRP, 1, srp, NULL),
	OBJECT(RRO, 1, rro, pcep_check_rro),
	OBJECT(NO_PATH, 1, no_path, NULL),
	OBJECT(END_POINTS, PCEP_TYPE_IPV6, end_points_ipv6, NULL),
	OBJECT(BANDWIDTH, PCEP_BANDWIDTH_EXISTING, bandwidth, check_bandwidth),
	OBJECT(BANDWIDTH, PCEP_BANDWIDTH_CISCO, bandwidth, check_bandwidth),
	OBJECT(OF, 1, objective, NULL),
	OBJECT(XRO, 1, xro, NULL),
	OBJECT(IRO, 1, ero, NULL),
	OBJECT(BU, 1, bu, check_bu),
	OBJECT(SVEC, 1, svec, NULL),
	OBJECT(LOAD_BALANCING, 1, load_balancing, check_load_balancing),
	OBJECT(ASSOCIATION, PCEP_TYPE_IPV4, association_ipv4, NULL),
	OBJECT(ASSOCIATION, PCEP_TYPE_IPV6, association_ipv6, NULL),
	OBJECT(VENDOR, 1, vendor, NULL),
	OBJECT(OPEN, 1, open_fields, NULL),
	OBJECT(NOTIFICATION, 1, notification, NULL),
	OBJECT(ERROR, 1, error, NULL),
	OBJECT(CLOSE, 1, close_fields, NULL),
	OBJECT(CLASS_TYPE, 1, class_type, check_class_type),
	OBJECT(MONITORING, 1, monitoring, NULL),
	OBJECT(PCC_ID, PCEP_TYPE_IPV4, speaker_ipv4, NULL),
	OBJECT(PCC_ID, PCEP_TYPE_IPV6, speaker_ipv6, NULL),
	OBJECT(PCE_ID, PCEP_TYPE_IPV4, speaker_ipv4, NULL),
	OBJECT(PCE_ID, PCEP_TYPE_IPV6, speaker_ipv6, NULL),
	OBJECT(PROC_TIME, 1, proc_time, NULL),
	OBJECT(OVERLOAD, 1, overload, NULL),

	/* Point-to-multipoint (RFC 8306) and generalized (RFC 8779) forms. */
	OBJECT(END_POINTS, 3, NULL, NULL),
	OBJECT(END_POINTS, 4, NULL, NULL),
	OBJECT(END_POINTS, 5, NULL, NULL),
	OBJECT(BANDWIDTH, 3, NULL, NULL),
	OBJECT(BANDWIDTH, 4, NULL, NULL),
	OBJECT(LOAD_BALANCING, 2, NULL, NULL),
};

const struct pcep_space pcep_object_space = {
	.noun = "object",
	.header_size = PCEP_HEADER_SIZE,
	.layouts = layouts,
	.count = COUNT_OF(layouts),
};
