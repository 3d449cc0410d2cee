/* Delegation: given and revoked by reports, returned and asked for by an operator. */
#ifndef PCED_LSP_REPORT_DELEGATION_H
#define PCED_LSP_REPORT_DELEGATION_H

#include "pced/lsp/report/report.h"

/* RFC 8231 section 5.7.3.  pced takes it again once the router has revoked it and offers it anew.
 */
MUST_CHECK bool lsp_return_delegation(struct lsp *lsp, struct error *error);

/* RFC 8741.  The router is asked a few times, with growing pauses. */
MUST_CHECK bool lsp_request_delegation(struct lsp *lsp, struct error *error);

void report_take_delegation(const struct report *report);

/* For the reconciler: sends the next such request, if one is due. */
void lsp_pursue_control(struct lsp *lsp);

#endif
