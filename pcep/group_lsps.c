/* A PCRpt, PCUpd or PCInitiate by LSP (RFC 8231 sections 6.1 and 6.2; RFC 8281 section 5.1). */
#include "pcep/gather.h"
#include "pcep/words.h"

/* An LSP object belongs to the SRP before it, even if objects that we do not know lie between. */
static bool
ends_before(struct pcep_objects so_far, const struct pcep_object *next)
{
	if (next->object_class != PCEP_OBJ_LSP)
		return next->object_class == PCEP_OBJ_SRP;
	for (size_t i = 1; i < so_far.count; i++)
		if (!so_far.items[i].is_raw || so_far.items[i].object_class == PCEP_OBJ_LSP)
			return true;
	return so_far.items[0].object_class != PCEP_OBJ_SRP;
}

static bool
is_actual(const struct pcep_lsp_group *group, const struct pcep_object *object)
{
	bool is_bandwidth = object->object_class == PCEP_OBJ_BANDWIDTH;

	if (is_bandwidth && object->type == PCEP_BANDWIDTH_EXISTING)
		return true;
	return (is_bandwidth || object->object_class == PCEP_OBJ_METRIC) && group->rro &&
	       object < group->rro;
}

static void
gather(struct gatherer *g, struct pcep_lsp_group *group)
{
	group->objects = g->group;
	group->srp = pcep_find_object(g->group, PCEP_OBJ_SRP);
	group->lsp = pcep_find_object(g->group, PCEP_OBJ_LSP);
	group->end_points = pcep_find_object(g->group, PCEP_OBJ_END_POINTS);
	group->ero = pcep_find_object(g->group, PCEP_OBJ_ERO);
	group->rro = pcep_find_object(g->group, PCEP_OBJ_RRO);
	group->srp_id = group->srp ? group->srp->srp.id : 0;
	group->setup_type = pcep_setup_type(group->srp);
	if (group->lsp) {
		const struct pcep_tlv *version =
			pcep_find_tlv(group->lsp->tlvs, PCEP_TLV_DB_VERSION);

		group->db_version = version ? &version->db_version : NULL;
		group->name = pcep_lsp_name(group->lsp);
		group->ids = pcep_lsp_ids(group->lsp);
	}
	for (size_t i = 0; i < g->group.count; i++) {
		const struct pcep_object *object = &g->group.items[i];

		pcep_gather_attribute(
			g, is_actual(group, object) ? &group->actual : &group->intended, object);
	}
}

static bool
check_ero(const struct pcep_lsp_group *group, struct pcep_fault *fault)
{
	return group->ero || pcep_fail(fault, PCERR_MISSING_ERO, "it has no ERO");
}

static bool
check_report(const struct pcep_lsp_group *group, struct pcep_fault *fault)
{
	uint32_t plsp_id = group->lsp->lsp.plsp_id;
	unsigned flags = group->lsp->lsp.flags;

	if (group->is_end_of_sync)
		return true;
	if (plsp_id == 0 || plsp_id > PCEP_MAX_PLSP_ID)
		return pcep_fail(fault, PCERR_MALFORMED_OBJECT, "PLSP-ID %u is reserved", plsp_id);
	/* RFC 8281 section 5.3.2 */
	if (!(flags & PCEP_LSP_CREATED) && pcep_find_tlv(group->lsp->tlvs, PCEP_TLV_SPEAKER_ID))
		return pcep_fail(fault, PCERR_STRAY_SPEAKER_ID,
				 "it names the PCE that created it, but lacks the C flag");
	if (flags & PCEP_LSP_REMOVE)
		return true;
	if (!(flags & PCEP_LSP_DELEGATE) && !check_ero(group, fault))
		return false;
	/* RFC 8231 section 7.3.1 */
	if (group->setup_type == PCEP_SETUP_RSVP_TE && !group->ids)
		return pcep_fail_session(fault, PCERR_MISSING_LSP_IDS, PCEP_CLOSE_UNEXPLAINED,
					 "an RSVP-TE LSP has no LSP-IDENTIFIERS TLV");
	return true;
}

/* RFC 8281 sections 5.3, 5.4 and 6: a PCInitiate creates, deletes or adopts. */
static bool
check_initiation(const struct pcep_lsp_group *group, struct pcep_fault *fault)
{
	uint32_t plsp_id = group->lsp->lsp.plsp_id;

	if (group->srp->srp.flags & PCEP_SRP_REMOVE || (plsp_id && !group->ero))
		return true;
	if (plsp_id)
		return pcep_fail(fault, PCERR_NONZERO_PLSP_ID, "a new LSP has PLSP-ID %u", plsp_id);
	if (!group->name)
		return pcep_fail(fault, PCERR_MISSING_NAME, "a new LSP has no name");
	return check_ero(group, fault);
}

static bool
check(unsigned type, const struct pcep_lsp_group *group, struct pcep_fault *fault)
{
	if (!pcep_check_objects(group->objects, fault))
		return false;
	if (!group->srp && type != PCEP_MSG_PCRPT)
		return pcep_fail(fault, PCERR_MISSING_SRP, "it has no SRP object");
	if (!group->lsp)
		return pcep_fail(fault, PCERR_MISSING_LSP, "it has no LSP object");
	if (type == PCEP_MSG_PCRPT)
		return check_report(group, fault);
	if (type == PCEP_MSG_PCINITIATE)
		return check_initiation(group, fault);
	return check_ero(group, fault);
}

bool
pcep_group_lsps(const struct pcep_message *message, struct arena *arena,
		struct pcep_lsp_groups *groups)
{
	struct pcep_objects rest = message->objects;
	struct gatherer g = { .arena = arena };
	struct pcep_lsp_group *items;
	struct pcep_fault fault;

	while (rest.count && !pcep_class_is_assigned(rest.items[0].object_class))
		rest = (struct pcep_objects){ rest.items + 1, rest.count - 1 };
	groups->count = pcep_count_groups(rest, ends_before);
	groups->items = items = arena_alloc(arena, groups->count, sizeof(*items));
	for (size_t i = 0; items && i < groups->count; i++) {
		struct pcep_lsp_group *group = &items[i];

		g.group = pcep_take_group(&rest, ends_before);
		gather(&g, group);
		/* RFC 8231 section 5.6 */
		group->is_end_of_sync = message->type == PCEP_MSG_PCRPT && group->lsp &&
					group->lsp->lsp.plsp_id == 0 &&
					!(group->lsp->lsp.flags & PCEP_LSP_SYNC);
		if (!check(message->type, group, &fault))
			group->fault = pcep_gather_fault(&g, &fault);
	}
	return items && !g.failed;
}
