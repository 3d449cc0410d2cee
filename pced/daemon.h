/*
 * The daemon's state.  One event loop owns all of it; workers and the topology loader see only
 * immutable snapshots.
 *
 *   peer/     reads PCEP, and hands requests to compute/ and reports to lsp/
 *   compute/  queues work for the threads, and books what they find
 *   lsp/      compares each LSP with its constraints, and repairs those that are delegated
 *   te/       turns the tunnels and requests of ietf-te into LSPs and paths
 *   feed/     loads topologies
 *   networks/ keeps them as they were stated, with the edits of clients
 *   api/      HTTP
 *   datastore/ the configuration that clients write
 *   forecast/ what an edit would do to the LSPs, and whatif/ the questions of pcectl path
 *   config/   the settings, and secure/ the certificates and keys
 */
#ifndef PCED_DAEMON_H
#define PCED_DAEMON_H

#include "pced/api/http.h"
#include "pced/compute/holds.h"
#include "pced/compute/ledger.h"
#include "pced/compute/queue.h"
#include "pced/feed/files.h"
#include "pced/lsp/lsps.h"
#include "pced/options.h"
#include "pced/peer/dialler.h"
#include "pced/peer/handshake.h"
#include "pced/peer/listener.h"
#include "pced/peer/monitor.h"
#include "pced/peer/statistics.h"
#include "pced/te/call/kept.h"
#include "pced/te/globals/globals.h"

struct daemon {
	struct options *options;     /* a reload replaces the contents */
	struct ly_ctx *schema;       /* the built-in modules */
	struct ly_ctx *older_schema; /* offered in their place under --te-revision; or NULL */
	uint64_t started_at;
	struct event_base *loop;
	struct event *signals[3];
	int exit_status;
	bool is_configured; /* the running datastore has had its part of the file */
	bool is_stopping;

	struct store *store; /* NULL without a state directory */
	struct datastore *datastore;
	struct feed feed;
	struct networks *networks;
	struct ledger ledger;
	struct queue queue;
	struct holds holds;
	struct lsps lsps;
	struct te_globals te_globals;
	struct te_kept te_kept;
	struct tunnels *tunnels;
	struct listeners listeners;
	struct dialler dialler;
	struct handshakes handshakes;
	struct http http;
	struct events *events; /* NULL until the first subscription */

	struct list connections, peers;
	struct table peers_by_address;
	struct arena message; /* holds the message that is being handled */
	struct lane traces;   /* of all peers' LSPs */
	struct lane what_ifs; /* pcectl path, and dry runs */
	struct processing_times processing_times;
	struct statistics statistics;
	size_t session_count; /* of connections that have a peer */
	uint8_t last_session_id;
};

/* Serves until a signal stops it, and returns the exit status. */
int daemon_run(struct options *options);

/* For --check: tries the file's ietf-te:te on a daemon with no store and no sockets. */
int daemon_check(struct options *options, struct ted_snapshot *snapshot);

/*
 * For a program that brings its own connections and topology, as the simulation does: starts all
 * but the listeners, the schema and the feed.  `options` and `loop` must be set, and the rest
 * zeroed.  daemon_free() is due either way, once the connections are gone, and frees the loop too.
 */
MUST_CHECK bool daemon_open_core(struct daemon *daemon, struct error *error);
void daemon_free(struct daemon *daemon);

/* See lsps_adopt_topology(). */
MUST_CHECK bool daemon_adopt_topology(struct daemon *daemon, struct ted_snapshot *snapshot,
				      const uint32_t *matches);

/* The same for a load or an edit, with all else that follows the topology. */
MUST_CHECK bool daemon_follow_feed(struct daemon *daemon, const struct feed_result *result);

/* Reads the configuration and the certificates again.  If any is bad, nothing changes. */
MUST_CHECK bool daemon_reconfigure(struct daemon *daemon, struct error *error);

static inline const struct ly_ctx *
daemon_offered_schema(const struct daemon *daemon)
{
	return daemon->older_schema ? daemon->older_schema : daemon->schema;
}

/* Whether a topology has been loaded, if only an empty one. */
bool daemon_is_ready(const struct daemon *daemon);

/* The computations and loads that are queued or running; 0 once it has acted on all it knows. */
uint64_t daemon_work_pending(const struct daemon *daemon);

#endif
