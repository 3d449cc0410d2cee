/* A router, known by its address.  It outlives its session for as long as its LSPs stay booked. */
#ifndef PCED_PEER_PEER_H
#define PCED_PEER_PEER_H

#include "base/log.h"
#include "pced/compute/queue.h"
#include "pced/lsp/keep/entry.h"
#include "pced/peer/dialect.h"
#include "pced/peer/overload.h"
#include "pced/peer/statistics.h"
#include "pced/peer/sync_state.h"
#include "pcep/group.h"

enum inquiry_state {
	INQUIRY_OPEN,
	INQUIRY_WAITING,  /* for holds, which only a report may end: the peer must be read meanwhile
			   */
	INQUIRY_STRANDED, /* answered with NO-PATH, by a router that will not ask again */
	INQUIRY_STATES,
};

struct peer {
	struct daemon *daemon;
	struct list entry;
	struct addr addr;
	struct connection *connection; /* NULL between sessions */
	struct lane lane;
	struct peer_record *record;

	/* Of the present session. */
	const struct dialect *dialect;
	bool has_session, is_stateful, may_delegate, may_initiate, has_auto_bandwidth;
	enum pcep_policy_form policy_form;
	bool is_synchronised;
	bool is_settling; /* it has just synchronised, and may have more to report */
	uint64_t setup_types;
	struct path_bound msd, srv6_msd;

	struct list inquiries;
	size_t inquiry_count[INQUIRY_STATES];
	VEC(uint32_t) tied_ids; /* of requests to come, which a mandatory SVEC has listed */
	struct syncs *syncs;    /* the SVECs that wait for requests, or NULL */
	struct list holds;

	struct list lsps;
	struct table lsps_by_id, lsps_by_name;
	VEC(struct addr) head_ends; /* ascending: of the LSPs that it has reported */
	size_t overtaken_traces;    /* that cannot end while its reports keep coming */
	struct list awaiting;       /* activities that wait for its answer, oldest first */
	uint32_t last_srp_id; /* counts on across sessions, in which routers repeat old ones */
	uint32_t serial;
	bool is_restored;          /* from an earlier run, and not heard from since */
	struct event *state_timer; /* ends the wait for its stale LSPs */
	struct event *settling_timer;
	struct sync_state sync;
	struct peer_load load;
	bool has_partial_lsps; /* among those restored; see keep/records.h */
	struct keep_entry kept;
	struct keep_gate gate;

	/* Reoptimisation is paced. */
	uint64_t next_reoptimisation;
	struct list held_back;
	struct event *pace_timer;
};

struct peer *peer_find(const struct daemon *daemon, const struct addr *addr);

/* NULL without memory. */
struct peer *peer_new(struct daemon *daemon, const struct addr *addr);
void peer_free(struct peer *peer);

/* Fills in what pced's Open says of LSPs and their paths. */
void peer_offer(struct pcep_capabilities *local);

/* What its connection tells it.  After peer_disconnected() the peer may be gone. */
void peer_opened(struct peer *peer);
void peer_came_up(struct peer *peer);
void peer_received(struct peer *peer, const struct pcep_message *message);
void peer_disconnected(struct peer *peer, const char *why);

/* For an operator: ends its session, so that it synchronises anew.  The peer may be gone then. */
MUST_CHECK bool peer_reset(struct peer *peer, struct error *error);

/* 0 for no limit. */
uint32_t peer_max_lsps(const struct peer *peer);

/* Adds the limits on segments that its session and its dialect set, and its form of SIDs. */
void peer_limit_request(const struct peer *peer, struct path_request *request);

/* False without memory. */
MUST_CHECK bool peer_note_head_end(struct peer *peer, const struct addr *addr);

/* Whether it connects from that address, or from another of the same node. */
bool peer_has_address(const struct peer *peer, const struct addr *addr);

uint32_t peer_next_srp_id(struct peer *peer);

/* Whether it is up and has synchronised. */
bool peer_is_ready(const struct peer *peer);

/* Whether messages can be sent.  The calls below need a connection. */
bool peer_is_up(const struct peer *peer);

bool peer_lists_association(const struct peer *peer, unsigned type);

/* Whether each of its SR LSPs must be in a policy (RFC 9862). */
bool peer_demands_policies(const struct peer *peer);

/* RFC 9933 section 5 */
bool peer_takes_algorithms(const struct peer *peer, enum pcep_setup_type setup_type);

/* Starts a message, which leaves soon after pcep_end(). */
struct pcep_builder peer_begin(struct peer *peer, enum pcep_message_type type);

/* Logs the fault and answers it.  If that ends the session, the peer learns so a little later. */
void peer_refuse(struct peer *peer, const struct pcep_fault *fault, const struct pcep_object *id,
		 const struct pcep_object *subject);
void peer_fail_memory(struct peer *peer);
void peer_end_session(struct peer *peer, const char *why);

PRINTF_LIKE(3, 4)
void peer_log(const struct peer *peer, enum log_level level, const char *format, ...);

#endif
