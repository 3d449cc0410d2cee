/* How far a peer has synchronised, and what lets it do less the next time.  See lsp/report/sync.h.
 */
#ifndef PCED_PEER_SYNC_STATE_H
#define PCED_PEER_SYNC_STATE_H

#include "base/list.h"
#include "base/table.h"
#include "pcep/capabilities.h"

enum sync_phase {
	SYNC_OVER,
	SYNC_UNTRIGGERED, /* the router waits for pced's word */
	SYNC_DUE,         /* no report has come yet */
	SYNC_UNDER_WAY,
	SYNC_SKIPPED, /* and no report has come since: the router may synchronise all the same */
};

enum sync_kind {
	SYNC_FULL,
	SYNC_INCREMENTAL,
	SYNC_AVOIDED,
	SYNC_REPEATED, /* within one session */
};

struct sync_state {
	enum sync_phase phase;
	enum sync_kind kind; /* of the latest */

	/* These outlast the session. */
	uint64_t version; /* of the router's database, if pced holds just that; else 0 */
	struct pcep_speaker_id speaker;
	struct addr
		former_addr; /* of the peer that had this speaker id, until its LSPs have gone */

	bool counts_versions;
	bool has_gap; /* a report was refused, so no version describes what pced holds */

	uint32_t trigger_id; /* the SRP-ID, while its synchronisation lasts */
	bool has_turn, has_progressed;
	struct list waiting;
	struct event *timer; /* for a router that falls silent before its end marker */
};

/* What the synchronisations of all peers share. */
struct sync_desk {
	struct table peers_by_speaker;
	struct list waiting; /* for their triggers */
	size_t turns;        /* that have been given, and have not ended */
	struct event *next_turn;
};

#endif
