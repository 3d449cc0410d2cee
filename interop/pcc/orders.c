#include "interop/pcc/orders.h"

#include <string.h>

#include "interop/pcc/binding.h"
#include "interop/pcc/groups.h"
#include "interop/pcc/lsp.h"
#include "interop/pcc/show.h"
#include "pcep/words.h"

/* What an update or creation asks for besides its path, once that is found to be in order. */
struct extras {
	struct pcep_policy policy;
	struct binding_order binding;
};

static unsigned
setup_type_of(const struct pcep_subobject *hop)
{
	if (hop->type == PCEP_SUB_SRV6)
		return PCEP_SETUP_SRV6;
	return hop->type == PCEP_SUB_SR ? PCEP_SETUP_SR : PCEP_SETUP_RSVP_TE;
}

/* RFC 8664 and RFC 9603, sections 5.2.1.  With no IGP, it cannot turn an NAI into a SID. */
static bool
check_hops(struct pcep_subobjects hops, unsigned setup_type, unsigned msd, struct pcep_fault *fault)
{
	bool is_srv6 = setup_type == PCEP_SETUP_SRV6;

	if (hops.count && setup_type_of(&hops.items[0]) != setup_type)
		return pcep_fail(fault, is_srv6 ? PCERR_MIXED_SRV6_ERO : PCERR_MIXED_ERO,
				 "its hops do not suit an %s LSP",
				 pcep_setup_type_words(setup_type));
	if (setup_type == PCEP_SETUP_RSVP_TE)
		return true;
	vec_each(hop, &hops)
		if (hop->sr.flags & (is_srv6 ? PCEP_SRV6_NO_SID : PCEP_SR_NO_SID))
			return pcep_fail(fault, PCERR_UNRESOLVED_NAI, "its segments have no SIDs");
	if (msd && hops.count > msd)
		return pcep_fail(fault,
				 is_srv6 ? PCERR_TOO_MANY_SRV6_SEGMENTS : PCERR_TOO_MANY_SEGMENTS,
				 "%zu segments are more than the MSD of %u", hops.count, msd);
	return true;
}

static bool
check_agreed(const struct router *router, struct pcep_objects objects, unsigned setup_type,
	     struct pcep_fault *fault)
{
	return pcep_check_agreed(&router->session.config.local, &router->session.peer, objects,
				 setup_type, fault);
}

bool
orders_check_path(const struct router *router, const struct lsp *lsp, unsigned setup_type,
		  const struct pcep_object *ero, struct pcep_fault *fault)
{
	/* RFC 8408 sections 4 and 5 */
	if (lsp && setup_type != lsp->spec.setup_type)
		return pcep_fail_session(fault, PCERR_SETUP_TYPE_MISMATCH, PCEP_CLOSE_UNEXPLAINED,
					 "an %s LSP was given a path of setup type %u",
					 pcep_setup_type_words(lsp->spec.setup_type), setup_type);
	return check_agreed(router, (struct pcep_objects){ ero, 1 }, setup_type, fault) &&
	       check_hops(ero->route.hops, setup_type, router->fleet->settings.msd, fault);
}

static bool
check_order(struct router *router, const struct lsp *lsp, const struct pcep_lsp_group *order,
	    struct extras *extras, struct pcep_fault *fault)
{
	return orders_check_path(router, lsp, order->setup_type, order->ero, fault) &&
	       check_agreed(router, order->objects, order->setup_type, fault) &&
	       groups_check(router, lsp, order, &extras->policy, fault) &&
	       binding_read_order(router, lsp, order->lsp->tlvs, &extras->binding, fault);
}

static bool
carry_out(struct router *router, struct lsp *lsp, const struct pcep_lsp_group *order,
	  const struct extras *extras, struct pcep_fault *fault)
{
	struct pcep_path path = { order->ero, order->intended };

	if (!groups_obey(lsp, &order->intended, &extras->policy) ||
	    !binding_obey(router, lsp, &extras->binding))
		return pcep_fail_memory(fault);
	spec_take_reservation(&lsp->spec, &order->intended);
	lsp_follow(router, lsp, lsp->is_shut ? NULL : &path, order->srp_id);
	return true;
}

/* It is delegated from now on, in later sessions too. */
static void
hand_over(struct router *router, struct lsp *lsp, const char *why)
{
	bool is_change = !lsp->is_delegated;

	lsp->is_delegated = lsp->spec.delegates = true;
	lsp->is_orphan = false;
	lsp->expires_at = 0;
	if (is_change)
		show_note(router, lsp, SHOW_DELEGATED, why);
}

/* RFC 8741 section 4.  PLSP-ID 0 asks for every LSP. */
static void
answer_control_request(struct router *router, uint32_t plsp_id, uint32_t srp_id)
{
	size_t last = plsp_id ? plsp_id : router->lsps.count;

	for (uint32_t id = MAX(plsp_id, 1); id <= last; id++) {
		struct lsp *lsp = lsp_find(router, id);

		if (!lsp || lsp->is_requesting)
			continue;
		if (lsp->spec.delegates || lsp->spec.yields)
			hand_over(router, lsp, "the PCE asked for it");
		lsp_report(router, lsp, srp_id);
	}
}

/* RFC 8231 section 5.7.3; RFC 8281 section 6 */
static void
take_back(struct router *router, struct lsp *lsp, uint32_t srp_id, uint64_t now)
{
	lsp->is_delegated = false;
	lsp->is_orphan = lsp->is_initiated;
	lsp_lose_pce(router, lsp, now);
	show_note(router, lsp, SHOW_RETURNED, "the PCE gave the delegation back");
	if (!lsp->is_answered)
		lsp_give_up(router, lsp, "it is no longer delegated");
	lsp_report(router, lsp, srp_id);
}

static bool
check_delegated(const struct lsp *lsp, uint32_t plsp_id, struct pcep_fault *fault)
{
	if (lsp && !lsp->is_requesting && lsp->is_delegated)
		return true;
	if (lsp)
		pcep_fail(fault, PCERR_NOT_DELEGATED, "it is not delegated");
	else
		pcep_fail(fault, PCERR_UNKNOWN_PLSP_ID, "no LSP has PLSP-ID %u", plsp_id);
	return false;
}

/* RFC 8231 section 6.2; RFC 8232 section 6 */
static bool
update(struct router *router, struct lsp *lsp, const struct pcep_lsp_group *order, uint64_t now,
       struct pcep_fault *fault)
{
	uint32_t plsp_id = order->lsp->lsp.plsp_id;
	unsigned flags = order->lsp->lsp.flags;
	bool asks_for_control =
		(order->srp->srp.flags & (PCEP_SRP_CONTROL | PCEP_SRP_REMOVE)) == PCEP_SRP_CONTROL;
	struct extras extras;

	if (flags & PCEP_LSP_SYNC) {
		if (!pcep_session_agreed(&router->session, PCEP_STATEFUL_TRIGGERED_RESYNC))
			return pcep_fail(fault, PCERR_TRIGGER_NOT_AGREED,
					 "the PCE did not offer triggered synchronisation");
		lsp_resynchronise(router, plsp_id, order->srp_id);
	} else if (asks_for_control && !(flags & PCEP_LSP_DELEGATE) && (lsp || !plsp_id)) {
		answer_control_request(router, plsp_id, order->srp_id);
	} else if (!check_delegated(lsp, plsp_id, fault)) {
		return false;
	} else if (!(flags & PCEP_LSP_DELEGATE)) {
		take_back(router, lsp, order->srp_id, now);
	} else {
		if (!check_order(router, lsp, order, &extras, fault))
			return false;
		lsp->is_shut = !(flags & PCEP_LSP_ADMIN_UP);
		return carry_out(router, lsp, order, &extras, fault);
	}
	return true;
}

/* RFC 8281 section 5.3: without END-POINTS, the SR policy or the ERO gives the destination. */
static bool
find_ends(const struct router *router, const struct pcep_lsp_group *order,
	  const struct pcep_policy *policy, struct lsp_spec *spec)
{
	struct pcep_subobjects hops = order->ero->route.hops;
	const struct addr *last = hops.count ? pcep_hop_address(&hops.items[hops.count - 1]) : NULL;

	if (order->end_points) {
		spec->from = order->end_points->end_points.source;
		spec->to = order->end_points->end_points.destination;
	} else if (!addr_is_unspecified(&policy->endpoint) &&
		   policy->head_end.family == policy->endpoint.family) {
		spec->from = policy->head_end;
		spec->to = policy->endpoint;
	} else if (last) {
		spec->from = (struct addr){ .family = last->family };
		spec->to = *last;
	}
	if (addr_is_unspecified(&spec->from) && router->head_end.family == spec->to.family)
		spec->from = router->head_end;
	return spec->to.family != ADDR_NONE;
}

static bool
create(struct router *router, const struct pcep_lsp_group *order, struct pcep_fault *fault)
{
	struct lsp_spec spec = spec_plain().spec;
	struct extras extras;
	struct lsp *lsp;

	if (!pcep_set_has(pcep_session_setup_types(&router->session), order->setup_type))
		return pcep_fail_session(fault, PCERR_UNSUPPORTED_SETUP_TYPE,
					 PCEP_CLOSE_UNEXPLAINED,
					 "path setup type %u was not agreed", order->setup_type);
	if (table_get(&router->names, order->name, strlen(order->name)))
		return pcep_fail(fault, PCERR_NAME_IN_USE, "the name of a new LSP is in use");
	if (router->lsps.count >= PCEP_MAX_PLSP_ID)
		return pcep_fail(fault, PCERR_INITIATION_LIMIT, "no PLSP-ID is left");
	if (!check_order(router, NULL, order, &extras, fault))
		return false;
	if (!find_ends(router, order, &extras.policy, &spec))
		return pcep_fail(fault, PCERR_MISSING_END_POINTS, "a new LSP has no destination");
	spec.name = order->name;
	spec.setup_type = order->setup_type;
	spec_take_goals(&spec, &order->intended);
	lsp = lsp_add(router, &spec, true);
	if (!lsp)
		return pcep_fail_memory(fault);
	lsp->is_delegated = true;
	return carry_out(router, lsp, order, &extras, fault);
}

static void
delete_all(struct router *router, uint32_t srp_id)
{
	vec_each(lsp, &router->lsps)
		if (*lsp && (*lsp)->is_initiated && (*lsp)->is_delegated)
			lsp_delete(router, *lsp, srp_id);
}

/* RFC 8281 sections 5.3, 5.4 and 6 */
static bool
initiate(struct router *router, struct lsp *lsp, const struct pcep_lsp_group *order,
	 struct pcep_fault *fault)
{
	uint32_t plsp_id = order->lsp->lsp.plsp_id;
	bool is_removal = order->srp->srp.flags & PCEP_SRP_REMOVE;

	if (!plsp_id && !is_removal)
		return create(router, order, fault);
	if (!plsp_id) {
		delete_all(router, order->srp_id);
		return true;
	}
	if (lsp && !lsp->is_initiated)
		return pcep_fail(fault, PCERR_NOT_INITIATED, "no PCE initiated it");
	if (lsp && !is_removal)
		hand_over(router, lsp, "the PCE adopted it");
	if (!check_delegated(lsp, plsp_id, fault))
		return false;
	if (is_removal)
		lsp_delete(router, lsp, order->srp_id);
	else
		lsp_report(router, lsp, order->srp_id);
	return true;
}

static struct lsp *
named_by(const struct router *router, const struct pcep_object *object)
{
	return object ? lsp_find(router, object->lsp.plsp_id) : NULL;
}

bool
orders_obey(struct router *router, const struct pcep_message *message, uint64_t now)
{
	struct pcep_lsp_groups orders;
	struct pcep_fault fault;

	if (!pcep_group_lsps(message, &router->fleet->scratch, &orders))
		return false;
	vec_each(order, &orders) {
		struct lsp *lsp = named_by(router, order->lsp);

		if (order->fault)
			fault = *order->fault;
		else if (message->type == PCEP_MSG_PCUPD ? update(router, lsp, order, now, &fault)
							 : initiate(router, lsp, order, &fault))
			continue;
		show_refusal(router, lsp, &fault);
		pcep_session_refuse(&router->session, &fault, order->srp,
				    fault.error == PCERR_NOT_DELEGATED ? order->lsp : NULL, now);
	}
	return true;
}
