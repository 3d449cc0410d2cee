/* A walk over all LSPs, peer by peer, between whose steps any of them may come or go. */
#ifndef PCED_API_RESOURCES_LSP_WALK_H
#define PCED_API_RESOURCES_LSP_WALK_H

#include "pced/api/resource.h"
#include "pced/api/resources/roll.h"
#include "pced/lsp/extension.h"

/* Starts zeroed, and must not move. */
struct lsp_walk {
	/* The caller may set these to see only one peer's LSPs, or only those of one name. */
	struct addr peer;
	const char *name;

	struct roll roll;
	struct lsp *next;
	struct lsp_extension watch;
};

/* The peers come in the order of their addresses.  Of a peer's LSPs with one name, the latest. */
enum api_step lsp_walk_next(struct lsp_walk *walk, struct daemon *daemon, struct lsp **lsp);
void lsp_walk_end(struct lsp_walk *walk);

#endif
