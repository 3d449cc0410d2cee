/* The records of peers, bookings, intents and link overrides. */
#ifndef PCED_LSP_KEEP_RECORDS_H
#define PCED_LSP_KEEP_RECORDS_H

#include "pced/lsp/intent/intent.h"
#include "pced/store/record.h"

struct kept_peer {
	struct addr addr;
	bool is_stateful;
	struct record_bytes speaker_id;
	uint64_t db_version; /* RFC 8232; 0 unless the stored LSPs are just that database */
};

struct kept_path {
	struct path_route route;
	uint64_t bandwidth;
	uint32_t srp_id;
	uint16_t lsp_id;
	uint8_t operational;
	bool is_initiation;
};

struct kept_booking {
	struct addr peer;
	const char *name;
	bool has_terms;            /* it has none until its router reports it */
	struct record_bytes terms; /* PCEP objects */
	uint8_t setup_type;
	bool has_more_associations, has_intent, is_created, is_bidirectional;
	const struct kept_path *paths;
	size_t path_count;

	/* For a router that does not report it again. */
	uint32_t plsp_id;
	bool is_delegated;
	bool is_partial; /* pced knew more of it than is stored */
};

struct kept_intent {
	const char *name;
	struct intent_spec spec;
	struct intent_progress progress;
	bool has_successor;
	struct intent_spec successor;
};

extern const struct record_shape kept_peer_shape, kept_booking_shape, kept_intent_shape;
extern const struct record_shape kept_link_shape; /* struct link_override */

#endif
