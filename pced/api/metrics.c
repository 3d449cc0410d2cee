#include "pced/api/http.h"
#include "pced/daemon.h"
#include "pced/lsp/keep/keep.h"

struct census {
	size_t peers, stranded, lsps[LSP_STATUSES];
};

static struct census
count(const struct daemon *daemon)
{
	struct census census = { 0 };

	list_each(entry, &daemon->peers) {
		struct peer *peer = CONTAINER_OF(entry, struct peer, entry);

		census.peers += peer->has_session;
		census.stranded += peer->inquiry_count[INQUIRY_STRANDED];
		list_each(member, &peer->lsps)
			census.lsps[lsp_status(CONTAINER_OF(member, struct lsp, entry))]++;
	}
	return census;
}

static void
print_heading(struct writer *out, const char *name, const char *help)
{
	wr_printf(out, "# HELP %s %s\n# TYPE %s gauge\n", name, help, name);
}

static void
print_gauge(struct writer *out, const char *name, const char *help, size_t value)
{
	print_heading(out, name, help);
	wr_printf(out, "%s %zu\n", name, value);
}

void
metrics_print(struct writer *out, const struct daemon *daemon)
{
	const struct queue *queue = &daemon->queue;
	struct census census = count(daemon);

	print_gauge(out, "pced_peers", "PCEP sessions that are up.", census.peers);
	print_heading(out, "pced_lsps", "LSPs that routers have reported.");
	for (enum lsp_status i = 0; i < LSP_STATUSES; i++)
		wr_printf(out, "pced_lsps{state=\"%s\"} %zu\n", lsp_status_name(i), census.lsps[i]);
	print_gauge(out, "pced_stranded_requests",
		    "Refused requests that their routers will not repeat.", census.stranded);
	print_gauge(out, "pced_overloaded", "1 while requests wait too long for their turn.",
		    daemon->lsps.overload.requests.is_high);
	print_gauge(out, "pced_awaited_peers", "Routers that have yet to return since the start.",
		    daemon->lsps.restored_peers);
	print_gauge(out, "pced_store_backlog", "Records that have yet to be stored.",
		    keep_backlog(daemon));
	print_gauge(out, "pced_store_refusing", "1 while the store refuses them.",
		    keep_is_refused(daemon));
	print_gauge(out, "pced_work_pending",
		    "Computations and topology loads that are queued or running.",
		    queue->waiting + queue->running + daemon->feed.is_loading +
			    (evtimer_pending(daemon->ledger.changed, NULL) != 0));
}
