/* An LSP's binding SID (RFC 9604).  It has one at most, and no two on a router share one. */
#ifndef INTEROP_PCC_BINDING_H
#define INTEROP_PCC_BINDING_H

#include "interop/pcc/fleet.h"

/* What an LSP object asks for. */
struct binding_order {
	bool removes, adds;
	struct pcep_binding added; /* with a value, chosen by the router if need be */
};

bool binding_is_taken(const struct router *router, const struct pcep_binding *binding);

/* Changes no LSP.  `lsp` is NULL for one that is still to be made. */
MUST_CHECK bool binding_read_order(struct router *router, const struct lsp *lsp,
				   struct pcep_tlvs tlvs, struct binding_order *order,
				   struct pcep_fault *fault);

/* False without memory. */
MUST_CHECK bool binding_obey(struct router *router, struct lsp *lsp,
			     const struct binding_order *order);
void binding_release(struct router *router, struct lsp *lsp);

/* The TLVs for a report's LSP object.  A removal is reported once. */
void binding_put(struct pcep_builder *b, const struct router *router, struct lsp *lsp);

/* "24000" or "fc00:0:1:e000::". */
struct addr_text binding_text(const struct pcep_binding *binding);

#endif
