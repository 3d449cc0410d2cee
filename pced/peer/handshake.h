/*
 * What comes between a socket and its session: the TCP connection of one that pced opens, then
 * StartTLS and TLS (RFC 8253).  Until that is over the caller is nobody, so it cannot disturb
 * the peer whose address it has.  An address has one handshake in each direction.
 */
#ifndef PCED_PEER_HANDSHAKE_H
#define PCED_PEER_HANDSHAKE_H

#include "base/list.h"
#include "base/table.h"
#include "pced/peer/transport.h"

struct daemon;

struct handshakes {
	struct list all;
	struct table by_addr[2]; /* by whether it is outgoing */
};

void handshakes_init(struct handshakes *handshakes);

/* Closes them all.  May be repeated. */
void handshakes_end(struct handshakes *handshakes);

/*
 * Takes the transport, which may still be connecting if it is outgoing.  It ends in
 * connection_open(), or is closed; the dialler hears of an outgoing one that fails.
 */
void handshake_begin(struct daemon *daemon, struct transport transport, bool skips_tls);
bool handshake_is_outgoing_to(const struct handshakes *handshakes, const struct addr *addr);

#endif
