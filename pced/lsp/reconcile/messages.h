/* PCUpd and PCInitiate.  Each holds one operation, which every router takes. */
#ifndef PCED_LSP_RECONCILE_MESSAGES_H
#define PCED_LSP_RECONCILE_MESSAGES_H

#include "pced/lsp/reconcile/reconcile.h"

/* A PCInitiate if the LSP is unborn, else a PCUpd.  On failure nothing has been sent. */
MUST_CHECK bool message_send_path(const struct lsp *lsp, uint32_t srp_id,
				  const struct demand *demand, const struct path_result *result,
				  struct error *error);

/* The addresses by which a router is told the request's ends; of no family where there is none. */
void message_end_points(const struct lsp *lsp, const struct path_request *request,
			struct addr ends[2]);

/* Returns its SRP-ID; 0 without memory. */
uint32_t message_send_operation(const struct lsp *lsp, enum lsp_operation operation);

/*
 * These give a delegation back, and leave the path as the report has it, or as pced knows it.
 * The second fails on a path that it cannot repeat.
 */
void message_decline(struct peer *peer, const struct pcep_lsp_group *report);
MUST_CHECK bool message_give_back(const struct lsp *lsp, struct error *error);

#endif
