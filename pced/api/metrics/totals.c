#include "pced/api/metrics/metrics.h"
#include "pced/daemon.h"
#include "pced/lsp/keep/keep.h"
#include "pced/te/tunnel/tunnel.h"
#include "pcep/words.h"

static void
print_messages(struct writer *out, const char *name, const char *help, const uint64_t *by_type)
{
	metric_heading(out, name, "counter", help);
	for (unsigned type = 0; type < MESSAGE_TYPES; type++)
		metric_sample(out, name,
			      LABELS("type", type ? pcep_message_words(type) : "unknown"),
			      by_type[type]);
}

/* Those at zero too: Prometheus sees no increase in a series that has just appeared. */
static void
print_failures(struct writer *out, const struct statistics *statistics)
{
	static const char name[] = "pced_path_failures_total";
	static const char *const askers[ASKERS] = {
		[ASKER_PEER] = "peer", [ASKER_LSP] = "lsp", [ASKER_API] = "api"
	};

	metric_heading(out, name, "counter",
		       "Computations that gave no path, by ietf-te identity.");
	for (enum asker asker = 0; asker < ASKERS; asker++)
		for (enum path_failure failure = PATH_OK + 1; failure < PATH_FAILURES; failure++)
			metric_sample(out, name,
				      LABELS("asker", askers[asker], "identity",
					     path_failure_info(failure)->identity),
				      statistics->failures[asker][failure]);
}

void
metrics_print_totals(struct writer *out, const struct daemon *daemon)
{
	const struct statistics *statistics = &daemon->statistics;
	const uint64_t *counts = statistics->total.counts;

	metric_counter(out, "pced_sessions_total", "PCEP sessions that have come up.",
		       counts[COUNT_SESSIONS_UP]);
	metric_counter(out, "pced_session_failures_total", "Attempts that led to no session.",
		       counts[COUNT_SESSIONS_FAILED]);
	print_messages(out, "pced_messages_received_total", "PCEP messages from peers.",
		       &counts[COUNT_RECEIVED]);
	print_messages(out, "pced_messages_sent_total", "PCEP messages to peers.",
		       &counts[COUNT_SENT]);
	metric_histogram(out, "pced_computation_seconds", "What one search took on its worker.",
			 &daemon->queue.search_times);
	metric_histogram(out, "pced_request_seconds",
			 "From a PCEP request's arrival to its answer.", &statistics->answer_times);
	print_failures(out, statistics);
	metric_gauge(out, "pced_overloaded", "1 while requests wait too long for their turn.",
		     daemon->lsps.overload.requests.is_high);
	metric_gauge(out, "pced_awaited_peers", "Routers that have yet to return since the start.",
		     daemon->lsps.restored_peers);
	metric_gauge(out, "pced_store_backlog", "Records that have yet to be stored.",
		     keep_backlog(daemon));
	metric_gauge(out, "pced_store_refusing", "1 while the store refuses them.",
		     keep_is_refused(daemon));
	metric_gauge(out, "pced_work_pending",
		     "Computations and topology loads that are queued or running.",
		     daemon_work_pending(daemon));
}
