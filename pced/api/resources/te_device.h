/* What ietf-te-device adds to an entry of te/lsps. */
#ifndef PCED_API_RESOURCES_TE_DEVICE_H
#define PCED_API_RESOURCES_TE_DEVICE_H

#include "pced/lsp/lsp.h"
#include "yang/build.h"

/* `reported` is the instance that the entry shows, or NULL; `head` is where the LSP starts. */
void describe_lsp_device(struct yang_builder *builder, struct yang_data *entry,
			 const struct lsp *lsp, const struct lsp_path *reported,
			 const struct addr *head);

#endif
