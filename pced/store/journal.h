/*
 * Edits that are too large for one transaction.
 *
 * The changes are first written aside, as chunks.  One small transaction then writes the switch,
 * and from that moment the edit counts as made.  The changes are applied, a transaction at a
 * time, and the switch and the chunks go.  Applying them twice does no harm, so after a crash
 * chunks with a switch are applied again, and chunks without one are deleted.
 */
#ifndef PCED_STORE_JOURNAL_H
#define PCED_STORE_JOURNAL_H

#include "pced/store/backend.h"

#define JOURNAL_SWITCH "!switch"

struct journal {
	struct store_backend *backend;
	uint32_t version; /* of the format that we write */
	bool is_settled;  /* it is known to have neither chunks nor a switch */
};

/* The record of the switch.  Every format keeps the version where it is. */
struct journal_switch {
	uint32_t version;
	uint64_t length; /* of all the chunks */
};

extern const struct record_shape journal_switch_shape;

/* Finishes or discards what was left.  It must succeed before anything else is read or written. */
MUST_CHECK bool journal_settle(struct journal *journal, struct error *error);

/* True once the switch is durable. */
MUST_CHECK bool journal_write(struct journal *journal, const struct store_edit *edit,
			      struct error *error);

#endif
