/*
 * The groups that an LSP is in: associations (RFC 8697), and its SR policy in the router's form.
 * Each is kept as the object that reports it, so a router repeats whatever the PCE told it.
 */
#ifndef INTEROP_PCC_GROUPS_H
#define INTEROP_PCC_GROUPS_H

#include "interop/pcc/fleet.h"

/* Adds to an Open what a router with those settings takes. */
void groups_offer(const struct fleet_settings *settings, struct pcep_capabilities *local);

/* Joins those that the LSP's description names.  False without memory. */
MUST_CHECK bool groups_configure(const struct router *router, struct lsp *lsp);

/* Judges an update, or with a NULL `lsp` a creation, and gives the policy that it names. */
MUST_CHECK bool groups_check(const struct router *router, const struct lsp *lsp,
			     const struct pcep_lsp_group *order, struct pcep_policy *policy,
			     struct pcep_fault *fault);

/* Joins and leaves as an order says that has passed the check.  False without memory. */
MUST_CHECK bool groups_obey(struct lsp *lsp, const struct pcep_attributes *attributes,
			    const struct pcep_policy *policy);

/* The ASSOCIATION objects of the types that the PCE lists.  Leaving is reported once. */
void groups_put(struct pcep_builder *b, const struct router *router, struct lsp *lsp);

/* The VENDOR object with the colour, if the router has that form. */
void groups_put_vendor(struct pcep_builder *b, const struct router *router, const struct lsp *lsp);
void groups_free(struct lsp *lsp);

#endif
