/* One TCP connection: moves bytes between its socket and its PCEP session, and keeps its timers. */
#ifndef PCED_PEER_CONNECTION_H
#define PCED_PEER_CONNECTION_H

#include "pced/peer/peer.h"
#include "pced/peer/transport.h"
#include "pcep/session.h"

/* How long a peer has to read our last message.  Closing with its bytes unread would reset it. */
#define CONNECTION_LINGER_MS 500

#define CONNECTION_NO_LIMIT UINT64_MAX

struct connection {
	struct daemon *daemon;
	struct list entry;
	struct peer *peer; /* NULL once the session has ended, and the last bytes are leaving */
	struct pcep_session session;
	struct transport transport;
	struct addr local_addr;
	uint64_t opened_at;
	struct event *readable, *writable, *timer, *turn;
	uint64_t timer_due;
	uint64_t stall_due; /* while the socket is full: when to give up */
	bool is_reading;

	uint64_t bytes_sent;
	uint64_t send_limit; /* of those, at the end of a message; see lsp/keep/gate.c */

	uint32_t max_unsent, max_request_rate;
	bool is_backed_up;         /* LSPs wait until half of the unsent bytes have left */
	uint64_t requests_paid_us; /* when the requests taken so far would be due at that rate */

	struct peer_tally tally;
	size_t counted; /* of the unsent bytes */

	bool is_paced;
	uint64_t next_burst;    /* the earliest time for it */
	size_t unsent_of_piece; /* of the whole messages that are being written */
};

/* Takes an admitted peer's transport whatever happens.  `early` has been read from it already. */
void connection_open(struct daemon *daemon, struct transport transport, const void *early,
		     size_t length);

/* Takes up the peer's limits and MD5 key from the options. */
void connection_configure(struct connection *connection);

/* What `bytes_sent` will be once all that is queued has left. */
uint64_t connection_output_end(const struct connection *connection);

/* Has it send, and take more messages, soon. */
void connection_wake(struct connection *connection);

/* Ends the session.  The connection goes once the Close has left. */
void connection_close(struct connection *connection, const char *why);

/* For connection_open(): a new connection is joined to its peer, refused or dropped. */
struct connection *connection_new(struct daemon *daemon, struct transport transport,
				  const void *early, size_t length);
void connection_join(struct connection *connection, struct peer *peer);
void connection_refuse(struct connection *connection, const struct pcep_fault *fault);
void connection_drop(struct connection *connection, const char *why);

#endif
