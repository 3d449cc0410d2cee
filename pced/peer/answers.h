/*
 * The messages that carry paths to a peer.  Each holds one operation, which every router takes.
 * Those that return false have sent nothing: the message was too long, or memory ran out.
 */
#ifndef PCED_PEER_ANSWERS_H
#define PCED_PEER_ANSWERS_H

#include "pced/compute/computation.h"
#include "pced/peer/monitor.h"
#include "pced/peer/peer.h"

/* What a reply must repeat of its request. */
struct reply_to {
	uint32_t id, flags;
	bool has_lsp;
	struct probe probe;
};

/* What has come of one request. */
struct answer {
	const struct reply_to *to;
	const struct demand *demand;
	const struct ted_graph *graph;

	const struct path_result *paths; /* several if it balances load */
	size_t path_count;
	uint32_t achieved[DEMAND_MAX_GROUPS]; /* PCEP_DISJOINT_*, for each of its memberships */

	/* If there are no paths. */
	enum path_failure failure;
	const char *why;
	unsigned conflict; /* enum path_constraint */
	uint32_t vector, source;
};

struct reply_to reply_to_request(const struct pcep_request *request);

/* What a BANDWIDTH object can say without overstating it. */
float answer_bandwidth(uint64_t bytes_per_second);

/* Whether a message has room for its paths. */
bool answer_fits(const struct peer *peer, const struct answer *answer);
MUST_CHECK bool answer_paths(struct peer *peer, const struct answer *answer);
void answer_no_path(struct peer *peer, const struct answer *answer);

/* For a request that was never computed. */
void answer_bare_no_path(struct peer *peer, const struct pcep_request *request);

#endif
