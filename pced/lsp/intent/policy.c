/* An intent's colour, preference and binding SID, in the form that its router reads. */
#include "pced/lsp/intent/life.h"
#include "pcep/association.h"

static void
put_binding(const struct lsp *lsp, const struct intent_spec *spec, struct pcep_builder *b)
{
	uint32_t label = (uint32_t)spec->binding_label.value;

	if (spec->binding_sid.family != ADDR_NONE)
		pcep_put_binding(b, &(struct pcep_binding){ .type = PCEP_BINDING_SRV6,
							    .srv6_sid = spec->binding_sid });
	else if (spec->binding_label.is_stated && lsp->peer->has_cisco_policies)
		pcep_put_cisco_binding(b, label);
	else if (spec->binding_label.is_stated)
		pcep_put_binding(
			b, &(struct pcep_binding){ .type = PCEP_BINDING_LABEL, .label = label });
}

static void
warn_of(const struct lsp *lsp, const char *what, const struct pcep_builder *b)
{
	if (b->type == PCEP_MSG_PCINITIATE)
		lsp_log(lsp, LOG_LEVEL_WARNING, "its %s cannot be conveyed to this router", what);
}

static void
put_color(const struct lsp *lsp, const struct intent_spec *spec, struct pcep_builder *b)
{
	struct pcep_policy policy = { .form = PCEP_POLICY_CISCO,
				      .color = (uint32_t)spec->color.value,
				      .preference = (uint32_t)spec->preference.value };

	if (!lsp->peer->has_cisco_policies) {
		warn_of(lsp, "colour", b);
	} else if (spec->preference.is_stated && !lsp->peer->dialect->ignores_preference) {
		pcep_put_policy(b, &policy);
	} else {
		pcep_put_cisco_color(b, policy.color);
		if (spec->preference.is_stated)
			warn_of(lsp, "preference", b);
	}
}

void
policy_put(UNUSED struct lsp_extension *self, const struct lsp *lsp, enum lsp_place place,
	   struct pcep_builder *b)
{
	const struct intent_spec *spec = lsp->intent ? &lsp->intent->spec : NULL;

	if (spec && place == LSP_PLACE_LSP_TLVS)
		put_binding(lsp, spec, b);
	else if (spec && place == LSP_PLACE_END && spec->color.is_stated)
		put_color(lsp, spec, b);
}
