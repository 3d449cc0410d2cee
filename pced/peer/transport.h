/* A connected socket that never blocks, with or without TLS. */
#ifndef PCED_PEER_TRANSPORT_H
#define PCED_PEER_TRANSPORT_H

#include "pced/secure/tls.h"

struct transport {
	int fd;
	SSL *tls;         /* may be NULL */
	struct addr addr; /* the peer's */
	bool is_outgoing; /* pced opened it */
	bool is_signed;   /* by TCP-MD5 */
	const char *failure;
};

enum {
	TRANSPORT_BLOCKED = -1,
	TRANSPORT_LOST = -2, /* `failure` says why */
};

/*
 * Both return how many bytes they moved, or one of the above.  With TLS, a read needs room for
 * a whole record, and a blocked write must be repeated with at least the same bytes.
 */
ssize_t transport_read(struct transport *transport, void *bytes, size_t size);
ssize_t transport_write(struct transport *transport, const void *bytes, size_t length);

/* How many more bytes the peer's TCP window admits; SIZE_MAX if that cannot be told. */
size_t transport_window(const struct transport *transport);

/* pced's end; of the family ADDR_NONE if the socket has none. */
struct addr transport_local_addr(const struct transport *transport);

/* Tells the peer that nothing more will come.  May be repeated. */
void transport_finish(struct transport *transport);
void transport_close(struct transport *transport);

#endif
