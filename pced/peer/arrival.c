/* Which of a peer's connections gets to be its one session. */
#include <poll.h>

#include "pced/daemon.h"
#include "pced/peer/connection.h"

/* A router that reconnects at once can be here before the loop has seen it leave. */
static bool
has_hung_up(const struct connection *connection)
{
	struct pollfd socket = { connection->transport.fd, POLLRDHUP, 0 };

	return poll(&socket, 1, 0) > 0;
}

/* RFC 5440 appendix A: where both sides connect at once, the higher address's connection stays. */
static bool
loses_collision(const struct transport *new, const struct transport *old)
{
	struct addr local = transport_local_addr(new);

	if (new->is_outgoing == old->is_outgoing)
		return false;
	return new->is_outgoing != (addr_compare(&local, &new->addr) > 0);
}

static bool
must_yield(const struct transport *transport, const struct peer *peer)
{
	return (peer_is_up(peer) || loses_collision(transport, &peer->connection->transport)) &&
	       !has_hung_up(peer->connection);
}

/* RFC 5440 section 7.15: the first session stays. */
static void
turn_away(struct connection *connection, const struct peer *peer)
{
	struct pcep_fault fault;

	peer_log(peer, LOG_LEVEL_WARNING, "a second connection is refused, since its session is %s",
		 peer_is_up(peer) ? "up" : "being opened");
	pcep_fail_session(&fault, PCERR_SECOND_SESSION, PCEP_CLOSE_UNEXPLAINED, "a second session");
	statistics_note_failure(connection->daemon, &peer->addr, fault.text);
	connection_refuse(connection, &fault);
}

/* Takes the connection in any case.  Returns NULL, or why it has no session. */
static const char *
seat(struct daemon *daemon, struct connection *connection)
{
	const struct addr *addr = &connection->transport.addr;
	struct peer *peer = peer_find(daemon, addr);
	uint32_t limit = daemon->options->max_sessions;

	if (peer && peer->connection) {
		if (must_yield(&connection->transport, peer)) {
			turn_away(connection, peer);
			return NULL;
		}
		connection_drop(peer->connection, "the peer has connected anew");
		peer = peer_find(daemon, addr);
	} else if (limit && daemon->session_count >= limit) {
		connection_drop(connection, NULL);
		return "max-sessions is reached";
	}
	if (!peer && !(peer = peer_new(daemon, addr))) {
		connection_drop(connection, NULL);
		return "out of memory";
	}
	connection_join(connection, peer);
	return NULL;
}

void
connection_open(struct daemon *daemon, struct transport transport, const void *early, size_t length)
{
	struct connection *connection = connection_new(daemon, transport, early, length);
	const char *fault = connection ? seat(daemon, connection) : "out of memory";

	if (fault) {
		log_warning("peer %s: refused: %s", addr_text(&transport.addr).s, fault);
		statistics_note_failure(daemon, &transport.addr, fault);
		dialler_try_later(&daemon->dialler, &transport.addr);
	}
}
