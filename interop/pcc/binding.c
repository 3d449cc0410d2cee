#include "interop/pcc/binding.h"

#include <stdio.h>

#define FIRST_LABEL 100000 /* clear of the usual SRGB and SRLB */
#define LAST_LABEL 0xfffff

static struct pcep_bytes
key_of(const struct pcep_binding *binding)
{
	if (binding->label)
		return (struct pcep_bytes){ (const uint8_t *)&binding->label,
					    sizeof(binding->label) };
	return (struct pcep_bytes){ binding->srv6_sid.bytes, sizeof(binding->srv6_sid.bytes) };
}

static const struct lsp *
owner_of(const struct router *router, const struct pcep_binding *binding)
{
	struct pcep_bytes key = key_of(binding);

	return table_get(&router->bindings, key.bytes, key.length);
}

bool
binding_is_taken(const struct router *router, const struct pcep_binding *binding)
{
	return owner_of(router, binding) != NULL;
}

/* SIDs are numbered like labels, within the block for SRv6 of RFC 9602. */
static bool
choose(struct router *router, struct pcep_binding *binding, struct pcep_fault *fault)
{
	for (uint32_t tries = 0; tries <= LAST_LABEL - FIRST_LABEL; tries++) {
		uint32_t number =
			FIRST_LABEL + router->bindings_chosen++ % (LAST_LABEL - FIRST_LABEL + 1);
		uint8_t sid[16] = { 0x5f, [13] = (uint8_t)(number >> 16), (uint8_t)(number >> 8),
				    (uint8_t)number };

		if (binding->type <= PCEP_BINDING_LABEL_ENTRY)
			binding->label = number;
		else
			binding->srv6_sid = addr_from_bytes(ADDR_IPV6, sid);
		if (!binding_is_taken(router, binding))
			return true;
	}
	return pcep_fail(fault, PCERR_NO_BINDING_FREE, "every binding SID is in use");
}

/* RFC 9604 section 5 */
static bool
read_addition(struct router *router, const struct lsp *lsp, struct pcep_binding binding,
	      struct binding_order *order, struct pcep_fault *fault)
{
	bool has_one = order->adds || (lsp && lsp->binding && !order->removes);

	if (binding.type > PCEP_BINDING_SRV6_STRUCTURED)
		return pcep_fail(fault, PCERR_INVALID_BINDING, "binding type %u is unknown",
				 binding.type);
	if (!pcep_binding_has_value(&binding)) {
		if (has_one)
			return true;
		if (!choose(router, &binding, fault))
			return false;
	} else if (lsp && owner_of(router, &binding) == lsp && !order->removes) {
		return true;
	} else if (has_one) {
		return pcep_fail(fault, PCERR_BINDING_TAKEN,
				 "it has a binding SID already, and that is not removed");
	} else if (binding_is_taken(router, &binding) && owner_of(router, &binding) != lsp) {
		return pcep_fail(fault, PCERR_BINDING_TAKEN, "another LSP has the binding SID %s",
				 binding_text(&binding).s);
	}
	order->adds = true;
	order->added = binding;
	return true;
}

bool
binding_read_order(struct router *router, const struct lsp *lsp, struct pcep_tlvs tlvs,
		   struct binding_order *order, struct pcep_fault *fault)
{
	struct pcep_binding binding;

	*order = (struct binding_order){ 0 };
	vec_each(tlv, &tlvs) {
		if (!pcep_read_binding(tlv, &binding))
			continue;
		/* Cisco's TLV has no R flag: it replaces. */
		if (tlv->type == PCEP_TLV_CISCO_BINDING)
			order->removes |= lsp && lsp->binding && owner_of(router, &binding) != lsp;
		if (!(binding.flags & PCEP_BINDING_REMOVE))
			continue;
		if (!lsp || owner_of(router, &binding) != lsp)
			return pcep_fail(fault, PCERR_CANNOT_REMOVE_BINDING,
					 "it does not have the binding SID that is to go");
		order->removes = true;
	}
	vec_each(tlv, &tlvs)
		if (pcep_read_binding(tlv, &binding) && !(binding.flags & PCEP_BINDING_REMOVE) &&
		    !read_addition(router, lsp, binding, order, fault))
			return false;
	return true;
}

static void
withdraw(struct router *router, struct lsp *lsp)
{
	struct pcep_bytes key = key_of(lsp->binding);

	table_remove(&router->bindings, key.bytes, key.length);
	free(lsp->withdrawn_binding);
	lsp->withdrawn_binding = lsp->binding;
	lsp->withdrawn_binding->flags |= PCEP_BINDING_REMOVE;
	lsp->binding = NULL;
}

bool
binding_obey(struct router *router, struct lsp *lsp, const struct binding_order *order)
{
	struct pcep_bytes key;

	if (order->removes)
		withdraw(router, lsp);
	if (!order->adds)
		return true;
	lsp->binding = malloc(sizeof(*lsp->binding));
	if (!lsp->binding)
		return false;
	*lsp->binding = order->added;
	key = key_of(lsp->binding);
	return table_put(&router->bindings, key.bytes, key.length, lsp);
}

void
binding_release(struct router *router, struct lsp *lsp)
{
	if (lsp->binding)
		withdraw(router, lsp);
	free(lsp->withdrawn_binding);
	lsp->withdrawn_binding = NULL;
}

void
binding_put(struct pcep_builder *b, const struct router *router, struct lsp *lsp)
{
	bool is_cisco = router->fleet->settings.policy_form == PCEP_POLICY_CISCO;

	if (lsp->withdrawn_binding && !(is_cisco && lsp->withdrawn_binding->label))
		pcep_put_binding(b, lsp->withdrawn_binding);
	free(lsp->withdrawn_binding);
	lsp->withdrawn_binding = NULL;
	if (lsp->binding && is_cisco && lsp->binding->label)
		pcep_put_cisco_binding(b, lsp->binding->label);
	else if (lsp->binding)
		pcep_put_binding(b, lsp->binding);
}

struct addr_text
binding_text(const struct pcep_binding *binding)
{
	struct addr_text text = addr_text(&binding->srv6_sid);

	if (binding->label)
		snprintf(text.s, sizeof(text.s), "%u", binding->label);
	return text;
}
