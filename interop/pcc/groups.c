#include "interop/pcc/groups.h"

#include <string.h>

#include "pcep/words.h"

#define CISCO_MARK 20 /* the association type by which older IOS XR is known */
#define BODY_OFFSET (2 * (size_t)PCEP_HEADER_SIZE) /* in a message of one object */

struct membership {
	struct membership *next;
	struct pcep_group_id id;
	struct pcep_object object; /* raw */
	bool is_left;
	uint8_t bytes[]; /* the object's body, then the extended id */
};

void
groups_offer(const struct fleet_settings *settings, struct pcep_capabilities *local)
{
	local->association_types =
		PCEP_BIT(PCEP_ASSOCIATION_PROTECTION) | PCEP_BIT(PCEP_ASSOCIATION_DISJOINT) |
		PCEP_BIT(PCEP_ASSOCIATION_SINGLE_SIDED) | PCEP_BIT(PCEP_ASSOCIATION_DOUBLE_SIDED);
	if (settings->policy_form == PCEP_POLICY_STANDARD)
		local->association_types |= PCEP_BIT(PCEP_ASSOCIATION_SR_POLICY);
	if (settings->policy_form == PCEP_POLICY_CISCO)
		local->association_types |= PCEP_BIT(CISCO_MARK);
	local->has_policy_capability = settings->policy_form == PCEP_POLICY_STANDARD;
	local->lists_junos_association = settings->policy_form == PCEP_POLICY_JUNOS;
}

/* RFC 8697 section 4.1; RFC 9862 section 5.1.  Protection and Junos's type need no listing. */
static bool
is_agreed(const struct pcep_session *session, unsigned type)
{
	const struct pcep_capabilities *local = &session->config.local, *peer = &session->peer;

	if (type == PCEP_ASSOCIATION_JUNOS_POLICY)
		return local->lists_junos_association;
	if (type == PCEP_ASSOCIATION_SR_POLICY && !peer->has_policy_capability)
		return false;
	return type == PCEP_ASSOCIATION_PROTECTION ||
	       (type != CISCO_MARK &&
		pcep_set_has(local->association_types & peer->association_types, type));
}

/* Where the LSP's list has that group, or else its end. */
static struct membership **
place_of(struct lsp *lsp, const struct pcep_group_id *id)
{
	struct membership **place = &lsp->groups;

	while (*place && !pcep_same_group(&(*place)->id, id))
		place = &(*place)->next;
	return place;
}

static void
forget(struct membership **place)
{
	struct membership *gone = *place;

	*place = gone->next;
	free(gone);
}

/* Ends the builder, whose one object is the association.  It replaces an earlier one. */
static bool
join(struct lsp *lsp, const struct pcep_group_id *id, struct pcep_builder *b)
{
	struct membership **place = place_of(lsp, id), *member = NULL;
	size_t length = pcep_end(b) ? b->wr->length - BODY_OFFSET : 0;

	if (length)
		member = malloc(sizeof(*member) + length + id->extended_id.length);
	if (member) {
		if (*place)
			forget(place);
		*member = (struct membership){ .next = *place, .id = *id };
		member->object = (struct pcep_object){
			.object_class = PCEP_OBJ_ASSOCIATION,
			.type = id->source.family == ADDR_IPV6 ? PCEP_TYPE_IPV6 : PCEP_TYPE_IPV4,
			.is_raw = true,
			.raw = { memcpy(member->bytes, b->wr->bytes + BODY_OFFSET, length),
				 length },
		};
		if (id->extended_id.length)
			member->id.extended_id.bytes =
				memcpy(member->bytes + length, id->extended_id.bytes,
				       id->extended_id.length);
		*place = member;
	}
	wr_free(b->wr);
	return member != NULL;
}

static bool
is_policy(unsigned type)
{
	return type == PCEP_ASSOCIATION_SR_POLICY || type == PCEP_ASSOCIATION_JUNOS_POLICY;
}

/* An LSP is in one policy at most, so the type alone tells that group from the others. */
static bool
join_policy(struct lsp *lsp, const struct pcep_policy *policy)
{
	struct pcep_group_id id = {
		.type = policy->form == PCEP_POLICY_JUNOS ? PCEP_ASSOCIATION_JUNOS_POLICY
							  : PCEP_ASSOCIATION_SR_POLICY,
		.source.family = policy->head_end.family,
	};
	struct writer wr = { 0 };
	struct pcep_builder b;

	lsp->spec.color = policy->color;
	lsp->spec.preference = policy->preference;
	if (policy->form == PCEP_POLICY_CISCO)
		return true;
	b = pcep_begin(&wr, PCEP_MSG_PCRPT);
	pcep_put_policy(&b, policy);
	return join(lsp, &id, &b);
}

bool
groups_configure(const struct router *router, struct lsp *lsp)
{
	const struct fleet_settings *settings = &router->fleet->settings;
	const struct lsp_spec *spec = &lsp->spec;
	struct pcep_policy policy = {
		.form = settings->policy_form,
		.color = spec->color,
		.preference = spec->preference,
		.head_end = spec->from,
		.endpoint = spec->to,
		.candidate = { PCEP_ORIGIN_CONFIGURATION, 0, spec->from, lsp->plsp_id },
	};
	/* The PCE's address is one that all routers know, so a group can span them. */
	struct pcep_group_id id = { PCEP_ASSOCIATION_DISJOINT, spec->group,
				    .source = settings->pce.addr };
	struct writer wr = { 0 };
	struct pcep_builder b;

	if (spec->color && !join_policy(lsp, &policy))
		return false;
	if (!spec->group)
		return true;
	b = pcep_begin(&wr, PCEP_MSG_PCRPT);
	pcep_put_association(&b, &id, 0);
	pcep_put_disjointness(&b, &(struct pcep_disjointness){ .flags = spec->disjointness });
	return join(lsp, &id, &b);
}

bool
groups_check(const struct router *router, const struct lsp *lsp, const struct pcep_lsp_group *order,
	     struct pcep_policy *policy, struct pcep_fault *fault)
{
	vec_each(object, &order->intended.associations)
		if (!is_agreed(&router->session, object->association.type))
			return pcep_fail(fault, PCERR_UNSUPPORTED_ASSOCIATION,
					 "association type %u (%s) was not agreed",
					 object->association.type,
					 pcep_association_words(object->association.type));
	if (!pcep_read_policy(&order->intended, policy, fault))
		return false;
	if (policy->form != router->fleet->settings.policy_form)
		*policy = (struct pcep_policy){ 0 };
	/* RFC 9862 sections 4.1 and 4.4 */
	if (lsp && policy->form && lsp->spec.color && policy->color != lsp->spec.color)
		return pcep_fail(fault, PCERR_POLICY_ID_MISMATCH, "its colour cannot change");
	if (!lsp && !policy->form && order->setup_type != PCEP_SETUP_RSVP_TE &&
	    is_agreed(&router->session, PCEP_ASSOCIATION_SR_POLICY))
		return pcep_fail(fault, PCERR_MISSING_POLICY, "a new SR LSP is in no SR policy");
	return true;
}

/* RFC 8697 section 6.1.3 */
static void
leave(struct lsp *lsp, const struct pcep_group_id *id)
{
	for (struct membership *member = lsp->groups; member; member = member->next)
		member->is_left |=
			pcep_same_group(&member->id, id) ||
			(id->id == PCEP_ALL_ASSOCIATIONS && member->id.type == id->type &&
			 addr_equal(&member->id.source, &id->source));
}

/* The status of a disjoint group is the PCE's to state, and is not repeated. */
static bool
join_as_told(struct lsp *lsp, const struct pcep_object *object, const struct pcep_group_id *id)
{
	struct pcep_object bare = *object;
	struct writer wr = { 0 };
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCRPT);

	bare.tlvs.count = 0;
	pcep_put(&b, &bare);
	vec_each(tlv, &object->tlvs)
		if (tlv->type != PCEP_TLV_DISJOINTNESS_STATUS)
			pcep_put_tlv(&b, tlv);
	return join(lsp, id, &b);
}

bool
groups_obey(struct lsp *lsp, const struct pcep_attributes *attributes,
	    const struct pcep_policy *policy)
{
	vec_each(object, &attributes->associations) {
		struct pcep_group_id id = pcep_group_id(object);

		if (is_policy(id.type))
			continue;
		if (object->association.flags & PCEP_ASSOCIATION_REMOVE)
			leave(lsp, &id);
		else if (!join_as_told(lsp, object, &id))
			return false;
	}
	return !policy->form || join_policy(lsp, policy);
}

void
groups_put(struct pcep_builder *b, const struct router *router, struct lsp *lsp)
{
	for (struct membership **place = &lsp->groups; *place;) {
		struct membership *member = *place;

		if (member->is_left) {
			pcep_put_association(b, &member->id, PCEP_ASSOCIATION_REMOVE);
			forget(place);
			continue;
		}
		member->object.is_mandatory = b->is_mandatory;
		if (is_agreed(&router->session, member->id.type) &&
		    (b->type == PCEP_MSG_PCRPT || !is_policy(member->id.type)))
			pcep_put(b, &member->object);
		place = &member->next;
	}
}

void
groups_put_vendor(struct pcep_builder *b, const struct router *router, const struct lsp *lsp)
{
	struct pcep_policy policy = { PCEP_POLICY_CISCO, lsp->spec.color,
				      .preference = lsp->spec.preference };

	if (policy.color && router->fleet->settings.policy_form == policy.form)
		pcep_put_policy(b, &policy);
}

void
groups_free(struct lsp *lsp)
{
	while (lsp->groups)
		forget(&lsp->groups);
}
