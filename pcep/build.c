/* Shorthand for the objects and messages that everyone writes. */
#include "pcep/build.h"

/* The class, the usual type, and whatever members follow. */
#define OBJECT(name, ...) \
	(&(struct pcep_object){ .object_class = PCEP_OBJ_##name, .type = 1, __VA_ARGS__ })
#define TLV(name, ...) (&(struct pcep_tlv){ .type = PCEP_TLV_##name, __VA_ARGS__ })

static void
put_setup_type(struct pcep_builder *b, unsigned setup_type)
{
	if (setup_type != PCEP_SETUP_RSVP_TE)
		pcep_put_tlv(b, TLV(SETUP_TYPE, .value = setup_type));
}

void
pcep_put_rp(struct pcep_builder *b, uint32_t flags, uint32_t id, unsigned setup_type)
{
	/* RFC 5440 section 7.4.1 */
	bool is_mandatory = b->type == PCEP_MSG_PCREQ || b->type == PCEP_MSG_PCREP;

	pcep_put(b, OBJECT(RP, .is_mandatory = is_mandatory, .rp = { flags, id }));
	put_setup_type(b, setup_type);
}

void
pcep_put_srp(struct pcep_builder *b, uint32_t flags, uint32_t id, unsigned setup_type)
{
	pcep_put(b, OBJECT(SRP, .srp = { flags, id }));
	put_setup_type(b, setup_type);
}

void
pcep_put_end_points(struct pcep_builder *b, const struct addr *source,
		    const struct addr *destination)
{
	struct pcep_object object = {
		.object_class = PCEP_OBJ_END_POINTS,
		.type = destination->family == ADDR_IPV6 ? PCEP_TYPE_IPV6 : PCEP_TYPE_IPV4,
		.is_mandatory = b->type == PCEP_MSG_PCREQ,
		.end_points = { *source, *destination },
	};

	pcep_put(b, &object);
}

void
pcep_put_lsp(struct pcep_builder *b, uint32_t plsp_id, unsigned flags, const char *name,
	     const struct pcep_lsp_ids *ids)
{
	pcep_put(b, OBJECT(LSP, .lsp = { plsp_id, (uint16_t)flags }));
	if (name)
		pcep_put_tlv(b, TLV(NAME, .name = name));
	if (ids) {
		uint16_t type = ids->sender.family == ADDR_IPV6 ? PCEP_TLV_IPV6_LSP_IDS
								: PCEP_TLV_IPV4_LSP_IDS;

		pcep_put_tlv(b, &(struct pcep_tlv){ .type = type, .lsp_ids = *ids });
	}
}

void
pcep_put_no_path(struct pcep_builder *b, unsigned nature, unsigned flags, uint32_t vector)
{
	pcep_put(b, OBJECT(NO_PATH, .no_path = { (uint8_t)nature, (uint16_t)flags }));
	if (vector)
		pcep_put_tlv(b, TLV(NO_PATH_VECTOR, .value = vector));
}

void
pcep_put_lspa(struct pcep_builder *b, const struct pcep_lspa *lspa)
{
	pcep_put(b, OBJECT(LSPA, .is_mandatory = b->is_mandatory, .lspa = *lspa));
}

void
pcep_put_bandwidth(struct pcep_builder *b, float bytes_per_second)
{
	pcep_put(b,
		 OBJECT(BANDWIDTH, .is_mandatory = b->is_mandatory, .bandwidth = bytes_per_second));
}

void
pcep_put_metric(struct pcep_builder *b, unsigned type, unsigned flags, float value)
{
	struct pcep_metric metric = { (uint8_t)flags, (uint8_t)type, value };

	pcep_put(b, OBJECT(METRIC, .is_mandatory = b->is_mandatory, .metric = metric));
}

void
pcep_put_objective(struct pcep_builder *b, unsigned code)
{
	pcep_put(b, OBJECT(OF, .is_mandatory = b->is_mandatory, .code = (uint16_t)code));
}

void
pcep_put_utilization(struct pcep_builder *b, enum pcep_utilization kind, float percent)
{
	pcep_put(b, OBJECT(BU, .is_mandatory = b->is_mandatory, .bu = { (uint8_t)kind, percent }));
}

void
pcep_put_load_balancing(struct pcep_builder *b, uint8_t max_paths, float min_bandwidth)
{
	pcep_put(b, OBJECT(LOAD_BALANCING, .is_mandatory = b->is_mandatory,
			   .load_balancing = { max_paths, min_bandwidth }));
}

void
pcep_put_svec(struct pcep_builder *b, uint32_t flags, struct pcep_numbers request_ids)
{
	pcep_put(b, OBJECT(SVEC, .is_mandatory = b->is_mandatory, .svec = { flags, request_ids }));
}

void
pcep_put_class_type(struct pcep_builder *b, uint8_t class_type)
{
	if (class_type)
		pcep_put(b, OBJECT(CLASS_TYPE, .is_mandatory = true, .class_type = class_type));
}

void
pcep_put_cisco_color(struct pcep_builder *b, uint32_t color)
{
	pcep_put(b, OBJECT(VENDOR, .vendor.enterprise = PCEP_ENTERPRISE_CISCO));
	wr_u16(b->wr, PCEP_CISCO_COLOR);
	wr_u16(b->wr, sizeof(color));
	wr_u32(b->wr, color);
}

void
pcep_put_algorithm(struct pcep_builder *b, const struct pcep_algorithm *algorithm)
{
	pcep_put_tlv(b, TLV(ALGORITHM, .algorithm = *algorithm));
}

void
pcep_put_auto_bandwidth(struct pcep_builder *b, struct pcep_tlvs settings)
{
	pcep_put_tlv(b, TLV(AUTO_BANDWIDTH, .tlvs = settings));
}

void
pcep_put_db_version(struct pcep_builder *b, uint64_t version)
{
	pcep_put_tlv(b, TLV(DB_VERSION, .db_version = version));
}

void
pcep_put_binding(struct pcep_builder *b, const struct pcep_binding *binding)
{
	pcep_put_tlv(b, TLV(BINDING, .binding = *binding));
}

void
pcep_put_cisco_binding(struct pcep_builder *b, uint32_t label)
{
	pcep_put_tlv(b, TLV(CISCO_BINDING, .value = label));
}

void
pcep_put_route(struct pcep_builder *b, enum pcep_class route)
{
	struct pcep_object object = {
		.object_class = (uint8_t)route,
		.type = 1,
		.is_mandatory = b->is_mandatory && (route == PCEP_OBJ_IRO || route == PCEP_OBJ_XRO),
	};

	pcep_put(b, &object);
}

void
pcep_put_address(struct pcep_builder *b, const struct addr *addr)
{
	struct pcep_subobject hop = {
		.type = addr->family == ADDR_IPV6 ? PCEP_SUB_IPV6 : PCEP_SUB_IPV4,
		.prefix = { *addr, addr->family == ADDR_IPV6 ? 128 : 32 },
	};

	pcep_put_hop(b, &hop);
}

void
pcep_put_unnumbered(struct pcep_builder *b, const struct addr *router_id, uint32_t interface)
{
	struct pcep_subobject hop = {
		.type = PCEP_SUB_UNNUMBERED,
		.unnumbered = { *router_id, interface },
	};

	pcep_put_hop(b, &hop);
}

static enum pcep_nai_type
nai_type_of(const struct pcep_segment *segment)
{
	bool is_ipv6 = segment->local.family == ADDR_IPV6;

	if (segment->local.family == ADDR_NONE)
		return PCEP_NAI_NONE;
	if (segment->remote.family == ADDR_NONE)
		return is_ipv6 ? PCEP_NAI_IPV6_NODE : PCEP_NAI_IPV4_NODE;
	if (segment->local_interface || segment->remote_interface)
		return is_ipv6 ? PCEP_NAI_IPV6_LINK_LOCAL : PCEP_NAI_UNNUMBERED;
	return is_ipv6 ? PCEP_NAI_IPV6_ADJACENCY : PCEP_NAI_IPV4_ADJACENCY;
}

void
pcep_put_segment(struct pcep_builder *b, const struct pcep_segment *segment)
{
	struct pcep_subobject hop = { .type = PCEP_SUB_SR, .sr = *segment };
	const struct pcep_sid_structure *parts = &segment->structure;
	bool has_nai = segment->local.family != ADDR_NONE;

	hop.sr.nai_type = (uint8_t)nai_type_of(segment);
	if (segment->srv6_sid.family == ADDR_NONE) {
		hop.sr.flags |= PCEP_SR_LABEL | (has_nai ? 0 : PCEP_SR_NO_NAI);
	} else {
		hop.type = PCEP_SUB_SRV6;
		hop.sr.flags |= has_nai ? 0 : PCEP_SRV6_NO_NAI;
		if (parts->block || parts->node || parts->function || parts->argument)
			hop.sr.flags |= PCEP_SRV6_STRUCTURE;
		b->is_invalid |= segment->local.family == ADDR_IPV4;
	}
	pcep_put_hop(b, &hop);
}

void
pcep_put_label(struct pcep_builder *b, uint32_t label, const struct addr *local,
	       const struct addr *remote)
{
	struct pcep_segment segment = { .sid = label };

	if (local)
		segment.local = *local;
	if (local && remote)
		segment.remote = *remote;
	pcep_put_segment(b, &segment);
}

bool
pcep_write_keepalive(struct writer *wr)
{
	struct pcep_builder b = pcep_begin(wr, PCEP_MSG_KEEPALIVE);

	return pcep_end(&b);
}

bool
pcep_write_close(struct writer *wr, enum pcep_close_reason reason)
{
	struct pcep_builder b = pcep_begin(wr, PCEP_MSG_CLOSE);

	pcep_put(&b, OBJECT(CLOSE, .close_reason = (uint8_t)reason));
	return pcep_end(&b);
}

/* Made afresh, since the peer's own may hold anything, up to the size of a message. */
static void
put_id(struct pcep_builder *b, const struct pcep_object *id)
{
	if (id && id->object_class == PCEP_OBJ_RP)
		pcep_put_rp(b, id->rp.flags, id->rp.id, pcep_setup_type(id));
	else if (id)
		pcep_put_srp(b, id->srp.flags, id->srp.id, pcep_setup_type(id));
}

bool
pcep_write_error(struct writer *wr, const struct pcep_fault *fault, const struct pcep_object *id,
		 const struct pcep_object *subject, enum pcep_order order)
{
	struct pcep_builder b = pcep_begin(wr, PCEP_MSG_PCERR);

	if (order == PCEP_ID_FIRST)
		put_id(&b, id);
	pcep_put(&b, OBJECT(ERROR, .code = fault->error));
	if (fault->second_error)
		pcep_put(&b, OBJECT(ERROR, .code = fault->second_error));
	if (order == PCEP_REASON_FIRST)
		put_id(&b, id);
	if (subject)
		pcep_put(&b, subject);
	return pcep_end(&b);
}

bool
pcep_write_notification(struct writer *wr, enum pcep_notification code,
			const struct pcep_object *id, enum pcep_order order)
{
	struct pcep_builder b = pcep_begin(wr, PCEP_MSG_PCNTF);

	if (order == PCEP_ID_FIRST)
		put_id(&b, id);
	pcep_put(&b, OBJECT(NOTIFICATION, .code = (uint16_t)code));
	if (order == PCEP_REASON_FIRST)
		put_id(&b, id);
	return pcep_end(&b);
}

bool
pcep_write_overload(struct writer *wr, uint32_t seconds)
{
	struct pcep_builder b = pcep_begin(wr, PCEP_MSG_PCNTF);

	pcep_put(&b, OBJECT(NOTIFICATION, .code = PCNTF_OVERLOADED));
	if (seconds)
		pcep_put_tlv(&b, TLV(OVERLOADED_DURATION, .value = seconds));
	return pcep_end(&b);
}

bool
pcep_write_control_request(struct writer *wr, uint32_t srp_id, uint32_t plsp_id,
			   unsigned setup_type)
{
	struct pcep_builder b = pcep_begin(wr, PCEP_MSG_PCUPD);

	pcep_put_srp(&b, PCEP_SRP_CONTROL, srp_id, setup_type);
	pcep_put_lsp(&b, plsp_id, PCEP_LSP_ADMIN_UP, NULL, NULL);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	return pcep_end(&b);
}

bool
pcep_write_sync_trigger(struct writer *wr, uint32_t srp_id, uint32_t plsp_id, unsigned setup_type)
{
	struct pcep_builder b = pcep_begin(wr, PCEP_MSG_PCUPD);

	pcep_put_srp(&b, 0, srp_id, setup_type);
	pcep_put_lsp(&b, plsp_id, PCEP_LSP_SYNC, NULL, NULL);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	return pcep_end(&b);
}
