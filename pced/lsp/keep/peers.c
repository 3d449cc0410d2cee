/* A peer that comes back from the store is admitted, and is awaited until the state timeout. */
#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"
#include "pced/lsp/report/sync.h"

struct peer *
keep_restore_peer(struct daemon *daemon, const struct addr *addr, bool is_stateful)
{
	struct peer *peer = peer_find(daemon, addr);

	if (!peer && (peer = peer_new(daemon, addr)))
		timer_set(peer->state_timer, daemon->lsps.settings.state_timeout_ms);
	if (peer && is_stateful && !peer->is_restored) {
		peer->is_stateful = peer->is_restored = true;
		daemon->lsps.restored_peers++;
	}
	return peer;
}

/* A version vouches for all of its LSPs, so it is left out while the store lags behind. */
static bool
save(struct keeper *keeper, struct keep_entry *entry)
{
	const struct peer *peer = CONTAINER_OF(entry, struct peer, kept);
	struct kept_peer kept = {
		.addr = peer->addr,
		.is_stateful = peer->is_stateful,
		.speaker_id = { peer->sync.speaker.bytes, peer->sync.speaker.length },
		.db_version = keeper->is_complete ? peer->sync.version : 0,
	};

	record_write(&keeper->record, &kept_peer_shape, &kept);
	return true;
}

static bool
load(struct keeper *keeper, struct record_bytes record, struct keep_entry **entry,
     struct error *error)
{
	struct kept_peer kept;
	struct peer *peer;

	if (!record_read(record, &kept_peer_shape, &keeper->scratch, &kept, error))
		return false;
	if (kept.addr.family == ADDR_NONE)
		return error_set(error, "it has no address");
	if (kept.speaker_id.length > PCEP_MAX_SPEAKER_ID)
		return error_set(error, "its speaker id is too long");
	peer = keep_restore_peer(keeper->daemon, &kept.addr, kept.is_stateful);
	if (!peer || !speaker_restore(peer, kept.speaker_id.bytes, (uint8_t)kept.speaker_id.length))
		return error_no_memory(error);
	*entry = &peer->kept;
	peer->sync.version = peer->has_partial_lsps ? 0 : kept.db_version;
	return true;
}

const struct keep_collection keep_peers = { "peers", save, load };
