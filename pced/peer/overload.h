/*
 * Overload, pced's and its peers' (RFC 5440 section 7.14; RFC 8733 section 5.7).
 *
 * pced is overloaded once a request has waited for its turn for longer than the setting allows, and
 * overwhelmed, as auto-bandwidth calls it, if that holds or repairs have stood in line for as long.
 * Either ends when the wait has stayed under half of that for a whole such time.  Only the peers
 * that add to the load are told.
 */
#ifndef PCED_PEER_OVERLOAD_H
#define PCED_PEER_OVERLOAD_H

#include "base/list.h"
#include "pcep/group.h"

struct daemon;
struct lsp;
struct peer;

struct overload_gauge {
	bool is_high;
	uint64_t last_long_wait; /* when it was last above the lower mark */
};

struct overload {
	struct daemon *daemon;
	struct list tickets;    /* oldest first */
	uint64_t repairs_since; /* from when some have been in line at every look; 0 if none are */
	struct overload_gauge requests, adjustments;
	struct event *timer;
};

/* Of a request that waits for its turn. */
struct overload_ticket {
	struct list entry;
	uint64_t since;
};

/* What one side of a session has said of itself. */
struct overload_notice {
	bool is_in_force;
	uint64_t since;
	uint64_t until; /* 0 if it has named no time */
};

struct peer_load {
	bool knows_of_overload, knows_of_overwhelm; /* pced's */
	uint64_t told_of_overload_at;
	struct overload_notice overloaded, overwhelmed;
	struct event *timer;
	struct list deferred; /* LSPs whose turn came while it could not take their updates */
};

MUST_CHECK bool overload_init(struct overload *overload, struct daemon *daemon);
void overload_free(struct overload *overload);

/* The second may be repeated. */
void overload_take_ticket(struct peer *peer, struct overload_ticket *ticket);
void overload_return_ticket(struct overload_ticket *ticket);

void overload_note_adjustment(struct peer *peer);

/* An estimate of how long it will last; 0 while pced is not overloaded. */
uint16_t overload_seconds(const struct overload *overload);

/* peer_load.c */
MUST_CHECK bool peer_load_init(struct peer *peer);
void peer_load_reset(struct peer *peer);
void peer_load_take_notice(struct peer *peer, const struct pcep_object *notification);

/* Whether either side is overwhelmed. */
bool overload_stops_adjustments(const struct peer *peer);

/* Keeps an LSP whose turn it is, if its peer cannot take an update now. */
bool peer_load_defer(struct lsp *lsp);

/* When the peer has read some of what was sent. */
void peer_load_note_room(struct peer *peer);

#endif
