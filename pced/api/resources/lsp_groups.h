#ifndef PCED_API_RESOURCES_LSP_GROUPS_H
#define PCED_API_RESOURCES_LSP_GROUPS_H

#include "pced/lsp/lsp.h"
#include "yang/build.h"

/* Adds to an entry of /pced:lsps/lsp its SR policy, its binding SIDs and its groups. */
void describe_groups(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp);

#endif
