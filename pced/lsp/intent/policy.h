/* SR policies (RFC 9862) and requests for binding SIDs (RFC 9604), in the form that a router reads.
 */
#ifndef PCED_LSP_INTENT_POLICY_H
#define PCED_LSP_INTENT_POLICY_H

#include "pced/lsp/extension.h"
#include "pced/lsp/intent/intent.h"

/*
 * The candidate path that an LSP is, by its intent or else its reports.  The colour is 0 if it is
 * none, and the form is PCEP_POLICY_NONE if its router cannot be told.  Names lie in the arena or
 * the intent.  False without memory.
 */
MUST_CHECK bool lsp_policy(const struct lsp *lsp, struct arena *arena, struct pcep_policy *policy);

bool intent_has_binding(const struct intent_spec *spec);

/* Whether an update can take the intent's binding SID to that of the specification. */
bool intent_can_rebind(const struct intent *intent, const struct intent_spec *spec);

/* Whether the router could make sense of the intent's policy and groups. */
MUST_CHECK bool intent_suits(const struct intent *intent, const struct peer *peer,
			     struct error *why);

/* Whether its destination signals it, as the reverse of a single-sided LSP. */
bool intent_is_remote(const struct intent_spec *spec);

void policy_put(struct lsp_extension *self, const struct lsp *lsp, enum lsp_place place,
		struct pcep_builder *b);

#endif
