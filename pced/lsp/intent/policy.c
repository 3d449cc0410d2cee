#include "pced/lsp/intent/policy.h"

#include "pced/daemon.h"
#include "pced/lsp/binding.h"
#include "pced/lsp/reconcile/messages.h"
#include "pced/peer/connection.h"

static bool
speaks_cisco(const struct peer *peer)
{
	return peer->policy_form == PCEP_POLICY_CISCO;
}

static bool
is_association(enum pcep_policy_form form)
{
	return form == PCEP_POLICY_STANDARD || form == PCEP_POLICY_JUNOS;
}

/* If the router has named a second policy since, which is refused, the first still counts. */
static bool
read_reported(const struct lsp *lsp, struct arena *arena, struct pcep_policy *policy)
{
	struct pcep_lsp_group report;
	struct pcep_objects *associations = &report.intended.associations;
	struct pcep_fault fault;

	*policy = (struct pcep_policy){ 0 };
	if (!lsp->terms || !lsp->terms->has_associations)
		return true;
	if (!terms_read(lsp->terms, arena, &report))
		return false;
	for (size_t i = 0; i < associations->count; i++)
		if (associations->items[i].association.type == PCEP_ASSOCIATION_SR_POLICY ||
		    associations->items[i].association.type == PCEP_ASSOCIATION_JUNOS_POLICY)
			associations->count = i + 1;
	if (!pcep_read_policy(&report.intended, policy, &fault))
		*policy = (struct pcep_policy){ 0 };
	return true;
}

static bool
take_ends(const struct lsp *lsp, struct pcep_policy *policy)
{
	struct demand *demand = lsp_demand(lsp);
	struct addr ends[2];

	if (!demand)
		return false;
	message_end_points(lsp, &demand->request, ends);
	policy->head_end = addr_is_unspecified(&ends[0]) ? lsp->peer->addr : ends[0];
	policy->endpoint = ends[1];
	demand_release(demand);
	return true;
}

/* FNV-1a, since it must be the same after a restart (RFC 9862 section 4.2). */
static uint32_t
discriminator_of(const char *name)
{
	uint32_t hash = 2166136261U;

	for (; *name; name++)
		hash = (hash ^ (uint8_t)*name) * 16777619U;
	return hash;
}

static void
name_candidate(const struct lsp *lsp, struct pcep_policy *policy)
{
	const struct peer *peer = lsp->peer;

	policy->form = peer->policy_form;
	if (policy->form == PCEP_POLICY_JUNOS && policy->endpoint.family == ADDR_IPV6)
		policy->form = PCEP_POLICY_NONE;
	policy->candidate = (struct pcep_candidate_id){
		.origin = PCEP_ORIGIN_PCEP,
		.discriminator = discriminator_of(lsp->name),
	};
	if (peer->connection)
		policy->candidate.originator = peer->connection->local_addr;
}

/* What identifies an intent's candidate path must not change once the router has it. */
bool
lsp_policy(const struct lsp *lsp, struct arena *arena, struct pcep_policy *policy)
{
	const struct intent_spec *spec = lsp->intent ? &lsp->intent->spec : NULL;

	if (!read_reported(lsp, arena, policy))
		return false;
	if (!spec || !spec->color.is_stated || spec->request.setup == PATH_RSVP_TE)
		return policy->form != PCEP_POLICY_CISCO || take_ends(lsp, policy);
	if (!is_association(policy->form)) {
		if (!take_ends(lsp, policy))
			return false;
		name_candidate(lsp, policy);
	}
	policy->color = (uint32_t)spec->color.value;
	policy->preference = spec->preference.is_stated ? (uint32_t)spec->preference.value
							: PCEP_DEFAULT_PREFERENCE;
	policy->name = spec->policy_name;
	policy->candidate_name = spec->candidate_name;
	return true;
}

static void
warn_of(const struct lsp *lsp, const char *what, const struct pcep_builder *b)
{
	if (b->type == PCEP_MSG_PCINITIATE)
		lsp_log(lsp, LOG_LEVEL_WARNING,
			"its %s cannot be conveyed to this router, of the %s dialect", what,
			lsp->peer->dialect->name);
}

static void
put_association(const struct lsp *lsp, struct pcep_builder *b)
{
	struct arena arena = { 0 };
	struct pcep_policy policy;

	if (!lsp_policy(lsp, &arena, &policy))
		b->is_invalid = true;
	else if (is_association(policy.form))
		pcep_put_policy(b, &policy);
	else if (policy.color && policy.form == PCEP_POLICY_NONE)
		warn_of(lsp, "colour", b);
	arena_free(&arena);
}

static void
put_cisco_color(const struct lsp *lsp, const struct intent_spec *spec, struct pcep_builder *b)
{
	struct pcep_policy policy = { .form = PCEP_POLICY_CISCO,
				      .color = (uint32_t)spec->color.value,
				      .preference = (uint32_t)spec->preference.value };

	if (spec->preference.is_stated && !lsp->peer->dialect->ignores_preference) {
		pcep_put_policy(b, &policy);
		return;
	}
	pcep_put_cisco_color(b, policy.color);
	if (spec->preference.is_stated)
		warn_of(lsp, "preference", b);
}

/* RFC 9863 section 2.  An SR path has its colour in its policy instead. */
static void
put_rsvp_color(const struct lsp *lsp, const struct intent_spec *spec, struct pcep_builder *b)
{
	if (pcep_session_agreed(&lsp->peer->connection->session, PCEP_STATEFUL_COLOR))
		pcep_put_tlv(b, &(struct pcep_tlv){ .type = PCEP_TLV_COLOR,
						    .value = (uint32_t)spec->color.value });
	else
		warn_of(lsp, "colour", b);
}

bool
intent_has_binding(const struct intent_spec *spec)
{
	return spec->binding_label.is_stated || spec->binding_sid.family != ADDR_NONE ||
	       spec->asks_for_binding;
}

static struct pcep_binding
binding_of(const struct intent_spec *spec)
{
	return (struct pcep_binding){
		.type = spec->request.setup == PATH_SRV6 ? PCEP_BINDING_SRV6 : PCEP_BINDING_LABEL,
		.label = spec->binding_label.is_stated ? (uint32_t)spec->binding_label.value : 0,
		.srv6_sid = spec->binding_sid,
	};
}

/*
 * RFC 9604 section 5: a change withdraws the old value, and a TLV without one has the router
 * choose. A binding that the router has made unasked is left alone.
 */
static void
put_bindings(const struct lsp *lsp, const struct intent *intent, struct pcep_builder *b)
{
	struct pcep_binding wanted = binding_of(&intent->spec);
	struct lsp_bindings reported = lsp_bindings(lsp);
	bool has_value = pcep_binding_has_value(&wanted);

	vec_each(binding, &reported) {
		struct pcep_binding withdrawn = *binding;

		withdrawn.flags = PCEP_BINDING_REMOVE;
		if (has_value ? !bindings_have_same_value(binding, &wanted)
			      : intent->progress.drops_binding)
			pcep_put_binding(b, &withdrawn);
	}
	if (has_value || (intent->spec.asks_for_binding && !reported.count))
		pcep_put_binding(b, &wanted);
}

static void
put_cisco_binding(const struct lsp *lsp, const struct intent_spec *spec, struct pcep_builder *b)
{
	if (spec->binding_label.is_stated)
		pcep_put_cisco_binding(b, (uint32_t)spec->binding_label.value);
	else if (spec->asks_for_binding)
		warn_of(lsp, "request for any binding SID", b);
}

void
policy_put(UNUSED struct lsp_extension *self, const struct lsp *lsp, enum lsp_place place,
	   struct pcep_builder *b)
{
	const struct intent_spec *spec = lsp->intent ? &lsp->intent->spec : NULL;
	bool has_color = spec && spec->color.is_stated;
	bool is_rsvp = spec && spec->request.setup == PATH_RSVP_TE;

	if (place == LSP_PLACE_LSP_TLVS && has_color && is_rsvp)
		put_rsvp_color(lsp, spec, b);
	if (place == LSP_PLACE_ASSOCIATIONS && !lsp->peer->dialect->fails_on_unasked_objects)
		put_association(lsp, b);
	else if (place == LSP_PLACE_END && has_color && !is_rsvp && speaks_cisco(lsp->peer))
		put_cisco_color(lsp, spec, b);
	else if (spec && place == LSP_PLACE_LSP_TLVS && speaks_cisco(lsp->peer) &&
		 spec->request.setup != PATH_SRV6)
		put_cisco_binding(lsp, spec, b);
	else if (spec && place == LSP_PLACE_LSP_TLVS)
		put_bindings(lsp, lsp->intent, b);
}

/* Cisco's TLV cannot withdraw a label. */
bool
intent_can_rebind(const struct intent *intent, const struct intent_spec *spec)
{
	struct pcep_binding old = binding_of(&intent->spec), new = binding_of(spec);

	return bindings_have_same_value(&old, &new) ||
	       (intent->lsp && intent->lsp->plsp_id && !speaks_cisco(intent->lsp->peer));
}

bool
intent_is_remote(const struct intent_spec *spec)
{
	for (size_t i = 0; i < spec->membership_count; i++)
		if (membership_is_remote(&spec->memberships[i]))
			return true;
	return false;
}

/* RFC 8697 section 5.1: the source of a group says which of its ids operators may use. */
static bool
check_id(const struct pcep_group_id *group, const struct peer *peer, struct error *why)
{
	const struct pcep_id_ranges *ranges = &peer->connection->session.peer.configured_ids;

	return !peer_has_address(peer, &group->source) ||
	       pcep_id_is_configurable(ranges, group->type, group->id) ||
	       error_set(why, "association id %u is outside the range that it leaves to operators",
			 group->id);
}

bool
intent_suits(const struct intent *intent, const struct peer *peer, struct error *why)
{
	const struct intent_spec *spec = &intent->spec;

	/* RFC 9862 section 5.1 */
	if (peer_demands_policies(peer) && spec->request.setup != PATH_RSVP_TE &&
	    !spec->color.is_stated)
		return error_set(why, "it follows RFC 9862, under which an SR path needs a colour");
	if (intent_is_remote(spec) && !peer_lists_association(peer, PCEP_ASSOCIATION_SINGLE_SIDED))
		return error_set(why,
				 "it lacks the capability for single-sided bidirectional LSPs");
	for (size_t i = 0; i < spec->membership_count; i++) {
		if (spec->memberships[i].protection.is_protecting &&
		    peer->dialect->ignores_preference)
			return error_set(why, "it takes one initiated path for a policy, and so no "
					      "protecting one");
		if (!check_id(&spec->memberships[i].group, peer, why))
			return false;
	}
	return true;
}
