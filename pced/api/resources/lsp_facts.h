/* What several resources say of an LSP. */
#ifndef PCED_API_RESOURCES_LSP_FACTS_H
#define PCED_API_RESOURCES_LSP_FACTS_H

#include "pced/lsp/lsp.h"
#include "yang/build.h"

enum lsp_state {
	LSP_STATE_UP,
	LSP_STATE_DOWN,
	LSP_STATE_GOING_UP,
	LSP_STATE_GOING_DOWN,
	LSP_STATE_UNSENT,
	LSP_STATE_SENT,
	LSP_STATE_UNKNOWN,
	LSP_STATES,
};

extern const char *const lsp_state_names[LSP_STATES];

/* Up only by its router's word, in the present session. */
enum lsp_state lsp_state_of(const struct lsp *lsp);

/* The latest path that the router has reported, or that awaits its answer.  NULL if none. */
const struct lsp_path *lsp_latest_reported(const struct lsp *lsp);
const struct lsp_path *lsp_latest_sent(const struct lsp *lsp);

/* Both TED_NONE without a topology. */
struct path_ends request_ends(const struct daemon *daemon, const struct path_request *request);

/* The node's name, or else the end as it was given. */
void describe_end(struct yang_builder *b, struct yang_data *parent, const char *path,
		  const struct daemon *daemon, uint32_t node, const struct path_end *end);

/* Fills the grouping `route` of the module pced. */
void describe_route(struct yang_builder *b, struct yang_data *route, const struct ledger *ledger,
		    const struct lsp_path *path);

#endif
