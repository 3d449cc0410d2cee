/* A router's LSPs: keeping them, and telling the PCE about them. */
#ifndef INTEROP_PCC_LSP_H
#define INTEROP_PCC_LSP_H

#include "interop/pcc/fleet.h"

/* NULL without memory.  The caller has checked that the name and a PLSP-ID are free. */
struct lsp *lsp_add(struct router *router, const struct lsp_spec *spec, bool is_initiated);
struct lsp *lsp_find(const struct router *router, uint32_t plsp_id);

/* Reports the removal, and frees the LSP.  `srp_id` is 0 if its state has timed out. */
void lsp_delete(struct router *router, struct lsp *lsp, uint32_t srp_id);
void lsp_free_all(struct router *router);

/* For a new session: reports every LSP, then requests the paths that are to be requested. */
void lsp_synchronise(struct router *router, uint64_t now);

/* Reports one LSP, or with PLSP-ID 0 all of them, because the PCE asked (RFC 8232 section 6). */
void lsp_resynchronise(struct router *router, uint32_t plsp_id, uint32_t srp_id);

/* Starts the state timer of an initiated LSP, unless it runs. */
void lsp_lose_pce(struct router *router, struct lsp *lsp, uint64_t now);

/* Deletes the LSPs whose state has timed out. */
void lsp_expire(struct router *router, uint64_t now);

/* Does nothing where the session is not stateful.  `srp_id` is 0 unless the PCE asked. */
void lsp_report(struct router *router, struct lsp *lsp, uint32_t srp_id);

/* Moves the LSP, shows it if that is a change, and reports it.  A NULL path takes it down. */
void lsp_follow(struct router *router, struct lsp *lsp, const struct pcep_path *path,
		uint32_t srp_id);

/* The LSP has its answer, and that is not a path. */
void lsp_give_up(struct router *router, struct lsp *lsp, const char *why);

#endif
