/* A peer's LSPs from one session to the next (RFC 8231 section 5.6). */
#ifndef PCED_LSP_REPORT_SYNC_H
#define PCED_LSP_REPORT_SYNC_H

#include "pced/lsp/lsp.h"

/* At the end marker: what is still stale goes, and the rest may be moved. */
void sync_finish(struct peer *peer);

/* When the session has ended: its LSPs become stale, and the state timeout starts. */
void sync_lose_session(struct peer *peer);

/* For the peer's timers. */
void sync_expire_state(struct peer *peer);
void sync_end_settling(struct peer *peer);

#endif
