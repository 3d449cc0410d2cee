#include "pced/daemon.h"

#include <inttypes.h>
#include <libyang/libyang.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/program.h"
#include "pced/api/events/events.h"
#include "pced/config/running.h"
#include "pced/datastore/mount.h"
#include "pced/lsp/keep/keep.h"
#include "pced/networks/networks.h"
#include "pced/peer/connection.h"
#include "pced/store/store.h"
#include "pced/te/globals/owners.h"
#include "pced/te/tunnel/tunnel.h"
#include "yang/schema.h"

bool
daemon_is_ready(const struct daemon *daemon)
{
	return daemon->ledger.snapshot != NULL;
}

/* The loop ends by itself once the last connection has sent its Close. */
static void
stop(struct daemon *daemon, int status)
{
	daemon->exit_status = status;
	daemon->is_stopping = true;
	listeners_close(&daemon->listeners);
	dialler_stop(&daemon->dialler);
	handshakes_end(&daemon->handshakes);
	list_each(entry, &daemon->connections)
		connection_close(CONTAINER_OF(entry, struct connection, entry), "pced is stopping");
	if (list_is_empty(&daemon->connections))
		event_base_loopbreak(daemon->loop);
}

/* A topology is still read after a bad configuration: the network has changed regardless. */
static void
reload(struct daemon *daemon)
{
	struct error error;

	if (!daemon_reconfigure(daemon, &error))
		log_error("settings not reloaded, and the old ones stay in force: %s", error.text);
	else if (daemon->options->config_file || daemon->options->pcep_tls ||
		 daemon->options->http_tls)
		log_info("settings reloaded");
	log_info("reading the topology again");
	feed_load(&daemon->feed);
}

static void
on_signal(evutil_socket_t signal, UNUSED short what, void *argument)
{
	struct daemon *daemon = argument;

	if (daemon->is_stopping)
		return;
	if (signal == SIGHUP) {
		reload(daemon);
	} else {
		log_info("stopping");
		stop(daemon, EXIT_DONE);
	}
}

/* A full disk is no reason not to serve what is stored. */
static void
on_file_edit(struct daemon *daemon, const struct yang_refusal *refusal)
{
	if (daemon->is_stopping)
		return;
	if (refusal && !daemon->is_configured && refusal->fault != YANG_FAULT_RESOURCE) {
		log_error("%s", refusal->error.text);
		stop(daemon, EXIT_BAD_INPUT);
		return;
	}
	if (refusal)
		log_error("ietf-te:te not reloaded, and the old one stays in force: %s",
			  refusal->error.text);
	daemon->is_configured = true;
}

/* After the topology, whose names the file may use. */
static void
configure_running(struct daemon *daemon)
{
	daemon->is_configured |= !daemon->options->running.length;
	if (daemon->options->config_file && !running_submit_file(daemon, on_file_edit))
		on_file_edit(daemon, &(struct yang_refusal){
					     YANG_FAULT_RESOURCE, "", { "out of memory" } });
}

static bool
refuse_topology(struct daemon *daemon, const char *why)
{
	if (daemon_is_ready(daemon)) {
		log_error("topology not reloaded, and the old one stays in force: %s", why);
		queue_follow_topology(&daemon->queue);
		configure_running(daemon);
	} else {
		log_error("%s", why);
		stop(daemon, EXIT_BAD_INPUT);
	}
	return false;
}

bool
daemon_adopt_topology(struct daemon *daemon, struct ted_snapshot *snapshot, const uint32_t *matches)
{
	if (!lsps_adopt_topology(&daemon->lsps, snapshot, matches))
		return false;
	queue_follow_topology(&daemon->queue);
	events_note_topology(daemon);
	return true;
}

bool
daemon_follow_feed(struct daemon *daemon, const struct feed_result *result)
{
	if (!daemon_adopt_topology(daemon, result->snapshot, result->matches))
		return false;
	te_globals_follow_topology(daemon);
	listeners_admit_waiting(&daemon->listeners);
	return true;
}

static bool
on_topology(const struct feed_result *result, void *argument)
{
	struct daemon *daemon = argument;
	const struct ted_graph *graph;

	datastore_retry(daemon->datastore);
	if (!result->snapshot)
		return refuse_topology(daemon, result->error.text);
	if (!daemon_follow_feed(daemon, result))
		return refuse_topology(daemon, "out of memory");
	graph = result->snapshot->graph;
	log_info("topology loaded: %" PRIu32 " nodes, %" PRIu32 " links", graph->node_count,
		 graph->link_count);
	configure_running(daemon);
	return true;
}

static void
on_ledger_change(void *argument)
{
	struct daemon *daemon = argument;

	lsps_follow_ledger(&daemon->lsps);
	queue_follow_ledger(&daemon->queue);
}

static bool
catch_signals(struct daemon *daemon, struct error *error)
{
	static const int numbers[COUNT_OF(daemon->signals)] = { SIGHUP, SIGINT, SIGTERM };

	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	for (size_t i = 0; i < COUNT_OF(numbers); i++) {
		daemon->signals[i] = evsignal_new(daemon->loop, numbers[i], on_signal, daemon);
		if (!daemon->signals[i] || evsignal_add(daemon->signals[i], NULL) != 0)
			return error_set(error, "cannot catch signals");
	}
	return true;
}

/* Each session takes a descriptor, and the usual soft limit is 1024. */
static void
raise_descriptor_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
		limit.rlim_cur = limit.rlim_max;
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

/* It comes first, since its lock keeps a second daemon away from the directory. */
static bool
open_store(struct daemon *daemon, struct error *error)
{
	const char *directory = daemon->options->state_dir;

	return !directory || (daemon->store = store_open(directory, daemon->loop, error)) != NULL;
}

bool
daemon_open_core(struct daemon *daemon, struct error *error)
{
	const struct options *options = daemon->options;
	struct event_base *loop = daemon->loop;

	list_init(&daemon->connections);
	list_init(&daemon->peers);
	lane_init(&daemon->traces);
	lane_init(&daemon->what_ifs);
	statistics_init(&daemon->statistics);
	handshakes_init(&daemon->handshakes);
	dialler_init(&daemon->dialler, daemon);
	daemon->te_globals.snapshot = &daemon->ledger.snapshot;
	log_set_level(options->log_level);
	return open_store(daemon, error) &&
	       ledger_init(&daemon->ledger, loop, on_ledger_change, daemon, error) &&
	       holds_init(&daemon->holds, loop, &daemon->ledger, options->hold_ms, error) &&
	       queue_init(&daemon->queue, loop, &daemon->ledger, options->threads, error) &&
	       lsps_init(&daemon->lsps, daemon, error) &&
	       lsps_configure(&daemon->lsps, &options->lsps, error) && keep_open(daemon, error);
}

/* All that needs no socket and no file of topology. */
static bool
open_model(struct daemon *daemon, struct error *error)
{
	return daemon_open_core(daemon, error) &&
	       (daemon->schema = yang_schema_load(NULL, error)) &&
	       (!daemon->options->writes_draft_29 ||
		(daemon->older_schema = yang_schema_load_draft_29(error))) &&
	       te_kept_init(&daemon->te_kept, daemon->loop, error) && tunnels_open(daemon, error) &&
	       datastore_open(daemon, datastore_owners, error);
}

static bool
start(struct daemon *daemon, struct error *error)
{
	raise_descriptor_limit();
	return catch_signals(daemon, error) && open_model(daemon, error) &&
	       listeners_open(&daemon->listeners, daemon, error) &&
	       http_open(&daemon->http, daemon, error) &&
	       feed_init(&daemon->feed, daemon->loop, daemon->options, on_topology, daemon,
			 error) &&
	       networks_open(daemon, error);
}

/* Also after a start that failed half-way: each part can be freed while it is still zeroed. */
void
daemon_free(struct daemon *daemon)
{
	events_close(daemon);
	tunnels_close(daemon->tunnels);
	while (!list_is_empty(&daemon->peers))
		peer_free(CONTAINER_OF(daemon->peers.next, struct peer, entry));
	table_free(&daemon->peers_by_address);
	arena_free(&daemon->message);
	http_close(&daemon->http);
	listeners_close(&daemon->listeners);
	dialler_stop(&daemon->dialler);
	handshakes_end(&daemon->handshakes);
	statistics_free(&daemon->statistics);
	lsps_free(&daemon->lsps);
	queue_free(&daemon->queue);
	holds_free(&daemon->holds);
	ledger_free(&daemon->ledger);
	feed_free(&daemon->feed);
	for (size_t i = 0; i < COUNT_OF(daemon->signals); i++)
		event_destroy(daemon->signals[i]);
	datastore_close(daemon->datastore);
	networks_close(daemon->networks);
	te_kept_free(&daemon->te_kept);
	te_globals_free(&daemon->te_globals);
	ly_ctx_destroy(daemon->older_schema);
	ly_ctx_destroy(daemon->schema);
	event_base_free(daemon->loop);
}

int
daemon_run(struct options *options)
{
	struct daemon daemon = { .options = options,
				 .loop = event_base_new(),
				 .started_at = clock_ms() };
	struct error error;

	if (!daemon.loop)
		return program_fail("cannot start the event loop");
	if (start(&daemon, &error)) {
		dialler_configure(&daemon.dialler);
		feed_load(&daemon.feed);
		if (!daemon.is_stopping)
			event_base_dispatch(daemon.loop);
	} else {
		daemon.exit_status = program_fail("%s", error.text);
	}
	keep_close(&daemon);
	store_close(daemon.store);
	daemon.store = NULL;
	datastore_stop(daemon.datastore);
	/* An import cannot be interrupted, and nothing that it holds needs saving. */
	if (daemon.feed.is_loading) {
		http_close(&daemon.http);
		_exit(daemon.exit_status);
	}
	daemon_free(&daemon);
	return daemon.exit_status;
}

static void
on_checked(struct daemon *daemon, const struct yang_refusal *refusal)
{
	if (refusal)
		daemon->exit_status = program_fail("%s", refusal->error.text);
	event_base_loopbreak(daemon->loop);
}

int
daemon_check(struct options *options, struct ted_snapshot *snapshot)
{
	struct daemon daemon = { .options = options, .loop = event_base_new() };
	struct error error;

	if (!daemon.loop)
		return program_fail("cannot start the event loop");
	options->state_dir = NULL;
	options->log_level = LOG_LEVEL_WARNING;
	if (!open_model(&daemon, &error))
		daemon.exit_status = program_fail("%s", error.text);
	else if (!daemon_adopt_topology(&daemon, snapshot, NULL) ||
		 !running_submit_file(&daemon, on_checked))
		daemon.exit_status = program_fail("out of memory");
	else
		event_base_dispatch(daemon.loop);
	keep_close(&daemon);
	daemon_free(&daemon);
	return daemon.exit_status;
}

uint64_t
daemon_work_pending(const struct daemon *daemon)
{
	return daemon->queue.waiting + daemon->queue.running + daemon->feed.is_loading +
	       tunnels_are_busy(daemon->tunnels) +
	       (evtimer_pending(daemon->ledger.changed, NULL) != 0) +
	       !list_is_empty(&daemon->lsps.groups.changed);
}
