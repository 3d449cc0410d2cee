/*
 * Keeps peers, bookings, intents and link overrides in the store, and brings them back at start.
 *
 * Memory leads and the store follows: what has changed is marked, and written in batches, one at a
 * time.  The backlog is thus a mark on each thing, however slow or full the disk is.  Two things
 * wait for the disk: the reply to an operator, and a message that takes bandwidth or creates an
 * LSP.
 *
 * LSPs come back as stale.  They book their paths until their router has synchronised or the state
 * timeout ends, and while any router is awaited nothing is pre-empted or reoptimised unasked.
 *
 *   keep.c        start, stop, and the events that mark things
 *   batch.c       what is written when
 *   gate.c        messages that wait for a batch
 *   waiters.c     replies that do
 *   records.c     the format
 *   peers.c, bookings.c, intents.c, links.c   each kind, to its record and back
 *
 * Without a store, every call here works and keeps nothing.
 */
#ifndef PCED_LSP_KEEP_KEEP_H
#define PCED_LSP_KEEP_KEEP_H

#include "pced/lsp/lsp.h"
#include "pced/lsp/topology/overrides.h"
#include "pced/store/store.h"

/* After the LSPs' extensions are registered, and before any peer or topology arrives. */
MUST_CHECK bool keep_open(struct daemon *daemon, struct error *error);

/* Blocks until all is stored, or the store has refused. */
void keep_flush(struct daemon *daemon);

/* Before the store is closed.  The second begins no more writes, as a crash would not. */
void keep_close(struct daemon *daemon);
void keep_abandon(struct daemon *daemon);

/* For a change that no event of extension.h tells of. */
void keep_note_lsp(struct lsp *lsp);
void keep_note_peer(struct peer *peer);
void keep_forget_peer(struct peer *peer);

/* Before its newest path is sent: holds the message back until that is stored. */
void keep_before_sending(struct lsp *lsp);

/*
 * Stores the overrides, all or none, and then puts them in force; see lsps_override_link().  They
 * are copied.  Unless this fails, `done` is called once: from within, if there is no store.
 */
MUST_CHECK bool keep_override_links(struct daemon *daemon, const struct link_override *links,
				    size_t count, store_callback *done, void *argument,
				    struct error *error);

/*
 * Calls `done` once, perhaps from within, when the intents are stored as they now are or the store
 * has refused.  False, with no call, without memory.
 */
MUST_CHECK bool keep_await_intents(struct daemon *daemon, store_callback *done, void *argument);

/* The records that have yet to be written or deleted. */
size_t keep_backlog(const struct daemon *daemon);

/* Whether the last batch was refused. */
bool keep_is_refused(const struct daemon *daemon);

#endif
