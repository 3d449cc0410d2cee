/* What a peer, an intent or an LSP holds in order to be kept.  It starts zeroed. */
#ifndef PCED_LSP_KEEP_ENTRY_H
#define PCED_LSP_KEEP_ENTRY_H

#include <stdint.h>

#include "base/list.h"

#define KEEP_MAX_KEY ((UINT64_C(1) << 56) - 1)

struct keep_entry {
	struct list turn;  /* linked while the store may be behind */
	uint64_t digest;   /* of the record in the store; 0 if that is not known */
	uint64_t key : 56; /* 0 until it is first written */
	uint64_t kind : 2; /* enum keep_kind */
	uint64_t is_being_written : 1;
	uint64_t has_changed_again : 1; /* meanwhile */
	uint64_t is_urgent : 1;         /* a message waits for it */
};

/* See gate.c. */
struct keep_gate {
	struct list entry;
	uint64_t covered;       /* the output that the batch under way accounts for */
	bool awaits_next_batch; /* for some that came later */
};

#endif
