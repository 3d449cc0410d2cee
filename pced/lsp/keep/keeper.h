/* Between the files of keep/. */
#ifndef PCED_LSP_KEEP_KEEPER_H
#define PCED_LSP_KEEP_KEEPER_H

#include "pced/lsp/extension.h"
#include "pced/lsp/keep/keep.h"
#include "pced/lsp/keep/records.h"
#include "pced/lsp/keep/waiters.h"

/* In the order of writing and of loading: each may refer to those before it. */
enum keep_kind {
	KEEP_INTENT,
	KEEP_BOOKING,
	KEEP_PEER,
	KEEP_KINDS,
};

/* The keys of records whose things are gone. */
struct keep_removals {
	VEC(uint64_t) keys;
	size_t first, count; /* those of the batch under way */
};

struct keeper {
	struct daemon *daemon;
	struct lsp_extension extension;
	uint64_t last_key; /* keys ascend, so that things come back in the order of their arrival */
	struct arena scratch;
	struct writer record;

	struct list due[KEEP_KINDS], urgent, being_written; /* of struct keep_entry */
	size_t entry_count;                                 /* in those */
	struct keep_removals removals[KEEP_KINDS];
	struct event *next_batch;
	bool is_writing;
	bool is_refused;    /* the last batch was */
	bool is_complete;   /* the batch being made leaves nothing out */
	bool has_leftovers; /* records that should have gone, had there been memory */

	struct list waiters, covered_waiters; /* the second, by the batch under way */

	struct list gates;
	struct event *patience;
	bool is_lagging; /* so messages do not wait */
};

struct keep_collection {
	const char *name;

	/* Writes the record to `keeper->record`.  False without memory. */
	bool (*save)(struct keeper *keeper, struct keep_entry *entry);

	/* Brings a thing back.  It leaves `entry` NULL if the record has lost its use. */
	bool (*load)(struct keeper *keeper, struct record_bytes record, struct keep_entry **entry,
		     struct error *error);
};

extern const struct keep_collection keep_intents, keep_bookings, keep_peers;

/* batch.c */
MUST_CHECK bool batch_init(struct keeper *keeper);
void batch_free(struct keeper *keeper);
MUST_CHECK bool batch_load(struct keeper *keeper, enum keep_kind kind, struct error *error);
void batch_add(struct keeper *keeper, struct keep_entry *entry, enum keep_kind kind);
void batch_hurry(struct keeper *keeper, struct keep_entry *entry);

/* Takes it out of line; the second also has its record deleted. */
void batch_withdraw(struct keeper *keeper, struct keep_entry *entry);
void batch_remove(struct keeper *keeper, struct keep_entry *entry);

/* Begins the next batch, unless one is under way. */
void batch_begin(struct keeper *keeper);

/* gate.c */
MUST_CHECK bool gates_init(struct keeper *keeper);
void gate_close(struct keeper *keeper, struct peer *peer);
void gates_begin_batch(struct keeper *keeper);
void gates_end_batch(struct keeper *keeper);

/* Opens all, and closes none until a batch has succeeded. */
void gates_give_up(struct keeper *keeper);

/* peers.c.  Finds or makes a peer of an earlier run.  NULL without memory. */
struct peer *keep_restore_peer(struct daemon *daemon, const struct addr *addr, bool is_stateful);

/* links.c */
MUST_CHECK bool keep_load_links(struct keeper *keeper, struct error *error);

#endif
