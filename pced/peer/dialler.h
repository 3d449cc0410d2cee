/* Connects to the peers for which the configuration says so, whenever they have no connection. */
#ifndef PCED_PEER_DIALLER_H
#define PCED_PEER_DIALLER_H

#include "base/addr.h"
#include "base/list.h"
#include "base/table.h"

struct dialler {
	struct daemon *daemon;
	struct list calls;
	struct table calls_by_addr;
};

void dialler_init(struct dialler *dialler, struct daemon *daemon);

/* Follows the options.  A peer that is still to be called is called at once. */
void dialler_configure(struct dialler *dialler);

/* Calls nobody any more.  May be repeated. */
void dialler_stop(struct dialler *dialler);

/* These ignore a peer that is not to be called.  The pause doubles until a session comes up. */
void dialler_try_later(struct dialler *dialler, const struct addr *addr);
void dialler_note_success(struct dialler *dialler, const struct addr *addr);
void dialler_skip_tls_once(struct dialler *dialler, const struct addr *addr);

#endif
