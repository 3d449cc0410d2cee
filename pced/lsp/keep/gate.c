/*
 * Were pced to die between sending a path and storing it, its successor could give the same
 * bandwidth to another router.  So a peer's output stops short of such a message until the batch
 * with its booking is durable.  A disk that is full or stalls holds nothing up: traffic comes
 * first.
 */
#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"
#include "pced/peer/connection.h"

#define PATIENCE_MS 1000

static struct peer *
peer_of(struct list *entry)
{
	return CONTAINER_OF(entry, struct peer, gate.entry);
}

/* A session that has replaced the one for which the gate was closed has no limit, and gets none. */
static void
let_pass(struct peer *peer, uint64_t limit)
{
	if (!peer->connection || limit <= peer->connection->send_limit)
		return;
	peer->connection->send_limit = limit;
	connection_wake(peer->connection);
}

static void
open_gate(struct peer *peer)
{
	let_pass(peer, CONNECTION_NO_LIMIT);
	list_remove(&peer->gate.entry);
}

void
gate_close(struct keeper *keeper, struct peer *peer)
{
	struct connection *connection = peer->connection;

	if (connection->send_limit == CONNECTION_NO_LIMIT)
		connection->send_limit = peer->gate.covered = connection_output_end(connection);
	peer->gate.awaits_next_batch = true;
	if (list_is_empty(&keeper->gates))
		timer_set(keeper->patience, PATIENCE_MS);
	if (!list_is_linked(&peer->gate.entry))
		list_append(&keeper->gates, &peer->gate.entry);
}

void
gates_begin_batch(struct keeper *keeper)
{
	list_each(entry, &keeper->gates) {
		struct peer *peer = peer_of(entry);

		peer->gate.awaits_next_batch = false;
		if (peer->connection)
			peer->gate.covered = connection_output_end(peer->connection);
	}
}

void
gates_end_batch(struct keeper *keeper)
{
	keeper->is_lagging = false;
	list_each(entry, &keeper->gates) {
		struct peer *peer = peer_of(entry);

		if (peer->gate.awaits_next_batch)
			let_pass(peer, peer->gate.covered);
		else
			open_gate(peer);
	}
	if (list_is_empty(&keeper->gates))
		evtimer_del(keeper->patience);
	else
		timer_set(keeper->patience, PATIENCE_MS);
}

void
gates_give_up(struct keeper *keeper)
{
	keeper->is_lagging = true;
	evtimer_del(keeper->patience);
	list_each(entry, &keeper->gates)
		open_gate(peer_of(entry));
}

static void
on_impatience(UNUSED evutil_socket_t fd, UNUSED short what, void *keeper)
{
	log_warning("store: a write has taken over %d ms; paths go out before they are stored",
		    PATIENCE_MS);
	gates_give_up(keeper);
}

bool
gates_init(struct keeper *keeper)
{
	list_init(&keeper->gates);
	keeper->patience = evtimer_new(keeper->daemon->loop, on_impatience, keeper);
	return keeper->patience != NULL;
}
