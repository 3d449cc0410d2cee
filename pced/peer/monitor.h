/*
 * Monitoring (RFC 5886).  A request's processing time runs from its arrival to its answer.  The
 * requests of a PCMonReq are computed as any others, but hold nothing and get no path back.
 */
#ifndef PCED_PEER_MONITOR_H
#define PCED_PEER_MONITOR_H

#include "pcep/monitoring.h"

struct peer;

#define MONITOR_WINDOW 1024

/* Of the latest requests of all peers. */
struct processing_times {
	uint32_t microseconds[MONITOR_WINDOW];
	uint64_t count;
};

/* What a request keeps of the message that it came in. */
struct probe {
	uint64_t arrived_us;
	bool is_asked;
	bool is_out_of_band;
	uint32_t flags, id;
	struct addr pcc; /* of the family ADDR_NONE if it named none */
};

/*
 * For a PCReq or PCMonReq.  False if it needs nothing more: it was refused or discarded, or it held
 * no request and has had its answer.
 */
bool monitor_receive(struct peer *peer, const struct pcep_message *message, struct probe *probe);

/* In a PCRep: after the RP, and at the end.  They add nothing unless it was asked for. */
void monitor_put_question(struct pcep_builder *b, const struct probe *probe);
void monitor_put_answer(struct pcep_builder *b, const struct peer *peer, const struct probe *probe);

/* The PCMonRep for a request that was computed. */
void monitor_reply(struct peer *peer, const struct probe *probe, const struct pcep_object *rp);

/* When a request has had its answer. */
void monitor_note_answer(struct peer *peer, const struct probe *probe);

#endif
