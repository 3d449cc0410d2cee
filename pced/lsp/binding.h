/* The binding SIDs that routers report (RFC 9604).  intent/policy.c requests and withdraws them. */
#ifndef PCED_LSP_BINDING_H
#define PCED_LSP_BINDING_H

#include "pced/lsp/extension.h"

struct lsp_bindings {
	const struct pcep_binding *items; /* each has a label or an SRv6 SID */
	size_t count;
};

void bindings_init(struct lsps *lsps);

/* They last until the LSP's next report. */
struct lsp_bindings lsp_bindings(const struct lsp *lsp);

bool bindings_have_same_value(const struct pcep_binding *a, const struct pcep_binding *b);

/* False, with a fault that ends the session, if it has a binding where a PCE must not get one. */
MUST_CHECK bool bindings_check_places(const struct pcep_message *message, struct pcep_fault *fault);

#endif
