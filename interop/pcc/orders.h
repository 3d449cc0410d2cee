/* What a router does about a PCUpd or PCInitiate. */
#ifndef INTEROP_PCC_ORDERS_H
#define INTEROP_PCC_ORDERS_H

#include "interop/pcc/fleet.h"

/* False without memory. */
MUST_CHECK bool orders_obey(struct router *router, const struct pcep_message *message,
			    uint64_t now);

/* Whether the LSP, or with NULL a new one, can take that path. */
MUST_CHECK bool orders_check_path(const struct router *router, const struct lsp *lsp,
				  unsigned setup_type, const struct pcep_object *ero,
				  struct pcep_fault *fault);

#endif
