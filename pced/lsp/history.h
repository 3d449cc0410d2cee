/* When each LSP moved, and why.  The settings bound the records of one LSP, and of all. */
#ifndef PCED_LSP_HISTORY_H
#define PCED_LSP_HISTORY_H

#include "pced/lsp/lsp.h"

enum lsp_record_kind {
	LSP_RECORD_SENT,      /* an update or initiation, with its path and its reason */
	LSP_RECORD_CONFIRMED, /* the router has taken it */
	LSP_RECORD_FAILED,    /* a refusal, a time-out, or an error that the router reports */
	LSP_RECORD_STUCK,     /* it needs a path, and there is none */
	LSP_RECORD_REROUTED,  /* by its router, unasked */
	LSP_RECORD_DELEGATION,
	LSP_RECORD_PREEMPTION,
	LSP_RECORD_KINDS,
};

/* `lsp->history` is the newest. */
struct lsp_record {
	struct lsp_record *older;
	struct lsp *lsp;
	struct list by_age;
	uint64_t time_ms; /* since 1970 */
	enum lsp_record_kind kind;
	char text[];
};

/* Logs the text and, if there is memory, adds it to the history. */
PRINTF_LIKE(3, 4)
void lsp_record(struct lsp *lsp, enum lsp_record_kind kind, const char *format, ...);
void lsp_forget_history(struct lsp *lsp);

const char *lsp_record_kind_name(enum lsp_record_kind kind);

#endif
