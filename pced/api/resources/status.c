/* The daemon at a glance. */
#include "base/clock.h"
#include "config.h"
#include "pced/api/resources/all.h"
#include "pced/daemon.h"
#include "pced/lsp/keep/keep.h"
#include "pced/te/tunnel/tunnel.h"

static size_t
count_lsps(const struct daemon *daemon)
{
	size_t count = 0;

	list_each(entry, &daemon->peers)
		count += CONTAINER_OF(entry, struct peer, entry)->lsps_by_name.count;
	return count;
}

static void
describe(struct yang_builder *b, struct yang_data *status, struct daemon *daemon,
	 UNUSED const void *item)
{
	const struct ted_snapshot *snapshot = daemon->ledger.snapshot;
	const char *topology = daemon->feed.is_loading ? "reloading" : "loaded";
	const char *store = keep_is_refused(daemon) ? "refusing" : "working";

	yang_put(b, status, "version", PACKAGE_VERSION);
	yang_put_number(b, status, "uptime", (clock_ms() - daemon->started_at) / 1000);
	yang_put(b, status, "topology", snapshot ? topology : "loading");
	yang_put_number(b, status, "nodes", snapshot ? snapshot->graph->node_count : 0);
	yang_put_number(b, status, "links", snapshot ? snapshot->graph->link_count : 0);
	yang_put_number(b, status, "sessions", daemon->session_count);
	yang_put_number(b, status, "awaited-peers", daemon->lsps.restored_peers);
	yang_put_number(b, status, "lsps", count_lsps(daemon));
	yang_put_number(b, status, "tunnels", daemon->tunnels->by_name.count);
	yang_put(b, status, "store", daemon->store ? store : "none");
	yang_put_number(b, status, "work-pending", daemon_work_pending(daemon));
}

const struct api_resource status_resource = { .path = "/pced:status", .describe = describe };
