/*
 * RFC 8232 section 3.3.2.  pced's Open has left before the router's says who it is, so one that has
 * moved synchronises in full.  Its reports then replace the LSPs at its former address, which would
 * otherwise be booked twice until the state timeout.
 */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/report/sync.h"
#include "pced/peer/connection.h"

void
speaker_forget(struct peer *peer)
{
	struct pcep_speaker_id *id = &peer->sync.speaker;

	if (id->length)
		table_remove(&peer->daemon->lsps.sync.peers_by_speaker, id->bytes, id->length);
	id->length = 0;
}

bool
speaker_restore(struct peer *peer, const uint8_t *bytes, uint8_t length)
{
	struct table *table = &peer->daemon->lsps.sync.peers_by_speaker;
	struct pcep_speaker_id *id = &peer->sync.speaker;

	speaker_forget(peer);
	if (length == 0 || table_get(table, bytes, length))
		return true;
	memcpy(id->bytes, bytes, length);
	id->length = length;
	return table_put(table, id->bytes, length, peer);
}

static bool
are_of_one_node(const struct ted_graph *graph, const struct addr *a, const struct addr *b)
{
	struct prefix first = prefix_of_host(a), second = prefix_of_host(b);
	size_t count, other_count;
	const struct ted_address *owners = ted_addresses_in(graph, &first, &count),
				 *others = ted_addresses_in(graph, &second, &other_count);

	for (size_t i = 0; i < count; i++)
		for (size_t j = 0; j < other_count; j++)
			if (owners[i].node == others[j].node)
				return true;
	return false;
}

/* Any router can state any id, and must not thereby unbook the LSPs of another. */
static bool
may_succeed(const struct peer *peer, const struct peer *former)
{
	const struct daemon *daemon = peer->daemon;
	const struct ted_snapshot *snapshot = daemon->ledger.snapshot;

	return (peer_settings_for(&daemon->options->peers, &peer->addr).trusts_speaker_id &&
		peer_settings_for(&daemon->options->peers, &former->addr).trusts_speaker_id) ||
	       (snapshot && are_of_one_node(snapshot->graph, &peer->addr, &former->addr));
}

static void
succeed(struct peer *peer, struct peer *former)
{
	bool is_believed = may_succeed(peer, former);

	peer_log(peer, is_believed ? LOG_LEVEL_INFO : LOG_LEVEL_WARNING,
		 "it has the speaker id of peer %s, whose LSPs %s", addr_text(&former->addr).s,
		 is_believed ? "its reports replace"
			     : "stay booked: neither the topology nor trust-speaker-id joins them");
	if (!is_believed)
		return;
	peer->sync.former_addr = former->addr;
	speaker_forget(former);
}

static void
refuse(struct peer *peer, const struct peer *holder)
{
	struct pcep_fault fault;

	pcep_fail_session(&fault, PCERR_INVALID_SPEAKER_ID, PCEP_CLOSE_UNEXPLAINED,
			  "its speaker id is that of peer %s", addr_text(&holder->addr).s);
	peer_refuse(peer, &fault, NULL, NULL);
}

void
speaker_meet(struct peer *peer)
{
	const struct pcep_speaker_id *id = &peer->connection->session.peer.speaker_id;
	struct table *table = &peer->daemon->lsps.sync.peers_by_speaker;
	struct peer *holder = id->length ? table_get(table, id->bytes, id->length) : NULL;
	struct sync_state *sync = &peer->sync;

	if (holder == peer)
		return;
	if (holder && holder->connection) {
		refuse(peer, holder);
		return;
	}
	/* Another router has this address now, and its versions count something else. */
	if (id->length && sync->speaker.length)
		sync->version = 0;
	speaker_forget(peer);
	if (holder)
		succeed(peer, holder);
	if (!id->length || (holder && holder->sync.speaker.length))
		return;
	sync->speaker = *id;
	if (!table_put(table, sync->speaker.bytes, id->length, peer))
		peer_fail_memory(peer);
}

/* NULL also if some router has connected from there since. */
static struct peer *
former_self(const struct peer *peer)
{
	struct peer *former = peer->sync.former_addr.family != ADDR_NONE
				      ? peer_find(peer->daemon, &peer->sync.former_addr)
				      : NULL;

	return former && !former->connection && !former->sync.speaker.length ? former : NULL;
}

void
speaker_supersede(struct peer *peer, const char *name)
{
	struct peer *former = former_self(peer);
	struct lsp *lsp = former ? lsp_find_named(former, name) : NULL;

	if (lsp)
		lsp_free(lsp);
}

size_t
speaker_supersede_all(struct peer *peer)
{
	struct peer *former = former_self(peer);

	peer->sync.former_addr = (struct addr){ 0 };
	if (!former)
		return 0;
	timer_set(former->state_timer, 0);
	return sync_purge_stale(former);
}
