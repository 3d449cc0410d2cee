/* What the user sees: a line for each event, readable or JSON, flushed at once. */
#ifndef INTEROP_PCC_SHOW_H
#define INTEROP_PCC_SHOW_H

#include "interop/pcc/fleet.h"

enum show_event {
	SHOW_PATH,
	SHOW_MOVED,
	SHOW_NO_PATH,
	SHOW_DELETED,
	SHOW_RETURNED,
	SHOW_DELEGATED,
	SHOW_REFUSED,
	SHOW_ERROR,
	SHOW_NOTICE,
	SHOW_UP,
	SHOW_DOWN,
};

/* Call before the LSP takes the path. */
void show_path(const struct router *router, const struct lsp *lsp, const struct pcep_path *path);

/* `lsp` is NULL for what concerns the router as a whole. */
void show_note(const struct router *router, const struct lsp *lsp, enum show_event event,
	       const char *text);
void show_refusal(const struct router *router, const struct lsp *lsp,
		  const struct pcep_fault *fault);

/* JSON has these for every router.  People get one line for what happens to all of them. */
void show_synchronised(const struct router *router);
void show_disconnected(const struct router *router, const char *why);

#endif
