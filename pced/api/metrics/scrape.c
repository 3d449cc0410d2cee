#include <string.h>

#include "pced/api/metrics/metrics.h"
#include "pced/api/resources/lsp_walk.h"
#include "pced/lsp/lsp.h"

#define SLICE_STEPS 2048

/* The metrics that have a sample for each peer or link. */
enum series {
	PEER_UP,
	PEER_LSPS,
	LINK_BOOKED,
	LINK_CAPACITY,
	LINK_LSPS,
	SERIES,
};

static const struct {
	const char *name, *help;
} headings[SERIES] = {
	[PEER_UP] = { "pced_peer_up", "1 while the peer has a session." },
	[PEER_LSPS] = { "pced_peer_lsps", "The peer's LSPs, stale ones too." },
	[LINK_BOOKED] = { "pced_link_booked_bytes_per_second",
			  "What LSPs and holds take of a link that is in use." },
	[LINK_CAPACITY] = { "pced_link_capacity_bytes_per_second",
			    "What a link that is in use offers at the lowest priority." },
	[LINK_LSPS] = { "pced_link_lsps", "LSPs and holds on a link that is in use." },
};

struct scrape {
	struct exchange *exchange;
	struct daemon *daemon;
	struct event *turn;
	bool (*step)(struct scrape *scrape); /* false without memory; NULL at the end */

	struct lsp_walk walk;
	struct roll roll;
	struct ted_snapshot *snapshot; /* whose links are being counted */
	uint32_t next_link;

	uint64_t lsps[LSP_STATUSES], lsps_up, peers, stranded, links[TED_DOWN + 1];
	struct writer samples[SERIES];
};

static struct exchange *
destroy(struct scrape *scrape)
{
	struct exchange *exchange = scrape->exchange;

	event_destroy(scrape->turn);
	lsp_walk_end(&scrape->walk);
	roll_free(&scrape->roll);
	ted_snapshot_release(scrape->snapshot);
	for (enum series i = 0; i < SERIES; i++)
		wr_free(&scrape->samples[i]);
	free(scrape);
	return exchange;
}

static void
abandon(void *scrape)
{
	exchange_end(destroy(scrape));
}

static void
add_sample(struct scrape *scrape, enum series series, const char *const *labels, uint64_t value)
{
	metric_sample(&scrape->samples[series], headings[series].name, labels, value);
}

/* Idle links have no samples: a large network has far more of them than Prometheus should keep. */
static void
sample_link(struct scrape *scrape, const struct ledger *ledger, uint32_t id)
{
	const struct ted_graph *graph = ledger->snapshot->graph;
	const struct ted_link *link = &graph->links[id];
	const struct account *account = &ledger->accounts.items[ledger->account_of[id]];
	uint64_t capacity = graph->offer[TED_PRIORITIES - 1][id];
	const char *const *labels =
		LABELS("network", graph->origins[link->origin].id, "link",
		       ted_link_given_id(graph, id), "source", graph->nodes[link->source].name,
		       "destination", graph->nodes[link->destination].name);

	scrape->links[ted_state_of(ledger->snapshot, id)]++;
	if (account->tenants.count == account->vacancies)
		return;
	add_sample(scrape, LINK_BOOKED, labels, account->load.booked + account->load.held);
	add_sample(scrape, LINK_LSPS, labels, account->tenants.count - account->vacancies);
	if (capacity != TED_UNLIMITED)
		add_sample(scrape, LINK_CAPACITY, labels, capacity);
}

/* Another topology numbers its links anew. */
static void
start_links(struct scrape *scrape, struct ted_snapshot *snapshot)
{
	ted_snapshot_release(scrape->snapshot);
	scrape->snapshot = ted_snapshot_share(snapshot);
	scrape->next_link = 0;
	memset(scrape->links, 0, sizeof(scrape->links));
	for (enum series i = LINK_BOOKED; i < SERIES; i++)
		wr_rewind(&scrape->samples[i], 0);
}

static bool
step_links(struct scrape *scrape)
{
	const struct ledger *ledger = &scrape->daemon->ledger;
	struct ted_snapshot *present = ledger->snapshot;

	if (present && (!scrape->snapshot || scrape->snapshot->graph != present->graph))
		start_links(scrape, present);
	if (present && scrape->next_link < present->graph->link_count)
		sample_link(scrape, ledger, scrape->next_link++);
	else
		scrape->step = NULL;
	return true;
}

static void
sample_peer(struct scrape *scrape, const struct addr *addr)
{
	const struct peer *peer = peer_find(scrape->daemon, addr);
	struct addr_text text = addr_text(addr);

	add_sample(scrape, PEER_UP, LABELS("peer", text.s), peer && peer->has_session);
	add_sample(scrape, PEER_LSPS, LABELS("peer", text.s), peer ? peer->lsps_by_name.count : 0);
	if (!peer)
		return;
	scrape->peers += peer->has_session;
	scrape->stranded += peer->inquiry_count[INQUIRY_STRANDED];
}

static bool
step_peers(struct scrape *scrape)
{
	const struct addr *addr;

	if (!roll_take(&scrape->roll, scrape->daemon))
		return false;
	addr = roll_next(&scrape->roll);
	if (addr)
		sample_peer(scrape, addr);
	else
		scrape->step = step_links;
	return true;
}

/* The walk skips an LSP whose name a later one has taken, but it counts here. */
static bool
step_lsps(struct scrape *scrape)
{
	struct lsp *lsp = NULL;
	enum api_step result = lsp_walk_next(&scrape->walk, scrape->daemon, &lsp);

	if (lsp) {
		scrape->lsps[lsp_status(lsp)]++;
		scrape->lsps_up += !lsp_is_stale(lsp) && lsp_is_up(lsp);
	}
	if (result == API_STEP_END)
		scrape->step = step_peers;
	return result != API_STEP_FAILED;
}

static void
print_census(struct writer *out, const struct scrape *scrape)
{
	static const char *const link_states[] = {
		[TED_UP] = "up", [TED_DRAINED] = "drained", [TED_DOWN] = "down"
	};

	metric_gauge(out, "pced_peers", "PCEP sessions that are up.", scrape->peers);
	metric_gauge(out, "pced_stranded_requests",
		     "Refused requests that their routers will not repeat.", scrape->stranded);
	metric_heading(out, "pced_lsps", "gauge", "LSPs, by what pced makes of them.");
	for (enum lsp_status i = 0; i < LSP_STATUSES; i++)
		metric_sample(out, "pced_lsps", LABELS("state", lsp_status_name(i)),
			      scrape->lsps[i]);
	metric_gauge(out, "pced_lsps_up", "LSPs that a connected router reports as up.",
		     scrape->lsps_up);
	metric_heading(out, "pced_links", "gauge",
		       "Links of the topology, one for each direction.");
	for (size_t i = 0; i < COUNT_OF(link_states); i++)
		metric_sample(out, "pced_links", LABELS("state", link_states[i]), scrape->links[i]);
}

static void
reply(struct scrape *scrape)
{
	struct writer text = { 0 };

	metrics_print_totals(&text, scrape->daemon);
	print_census(&text, scrape);
	for (enum series i = 0; i < SERIES; i++) {
		metric_heading(&text, headings[i].name, "gauge", headings[i].help);
		wr_bytes(&text, scrape->samples[i].bytes, scrape->samples[i].length);
		text.failed |= scrape->samples[i].failed;
	}
	exchange_reply_with(destroy(scrape), STATUS_OK, "text/plain; version=0.0.4; charset=utf-8",
			    &text);
}

static void
on_turn(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct scrape *scrape = argument;
	bool ok = true;

	for (size_t i = 0; ok && scrape->step && i < SLICE_STEPS; i++)
		ok = scrape->step(scrape);
	if (!ok)
		exchange_no_memory(destroy(scrape));
	else if (scrape->step)
		timer_set(scrape->turn, 0);
	else
		reply(scrape);
}

void
metrics_serve(struct exchange *exchange)
{
	struct scrape *scrape = calloc(1, sizeof(*scrape));

	if (scrape)
		scrape->turn = evtimer_new(exchange->daemon->loop, on_turn, scrape);
	if (!scrape || !scrape->turn) {
		free(scrape);
		exchange_no_memory(exchange);
		return;
	}
	scrape->exchange = exchange;
	scrape->daemon = exchange->daemon;
	scrape->step = step_lsps;
	exchange->abandon = abandon;
	exchange->argument = scrape;
	timer_set(scrape->turn, 0);
}
