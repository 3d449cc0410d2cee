/*
 * What a peer cannot take now.  One that says it is overwhelmed gets no change of bandwidth, but
 * still every repair.  One that does not read gets neither, so that its unsent bytes stay bounded.
 */
#include "base/clock.h"
#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/lsp/auto_bandwidth.h"
#include "pced/peer/connection.h"

bool
overload_stops_adjustments(const struct peer *peer)
{
	return peer->load.knows_of_overwhelm || peer->load.overwhelmed.is_in_force;
}

bool
peer_load_defer(struct lsp *lsp)
{
	struct peer *peer = lsp->peer;
	struct connection *connection = peer->connection;

	if (!connection)
		return false;
	connection->is_backed_up |=
		connection->max_unsent && connection->session.out.length >= connection->max_unsent;
	if (connection->is_backed_up)
		list_append(&peer->load.deferred, &lsp->turn);
	return connection->is_backed_up;
}

void
peer_load_note_room(struct peer *peer)
{
	struct connection *connection = peer->connection;
	struct list due;

	if (!connection->is_backed_up ||
	    connection->session.out.length > connection->max_unsent / 2)
		return;
	connection->is_backed_up = false;
	list_init(&due);
	list_move_all(&due, &peer->load.deferred);
	schedule_add_all(&peer->daemon->lsps, &due);
}

static void
expire(struct overload_notice *notice, uint64_t now, uint64_t *next)
{
	if (notice->until && notice->until <= now)
		*notice = (struct overload_notice){ 0 };
	if (notice->until)
		*next = MIN(*next, notice->until);
}

static void
follow_notices(struct peer *peer, struct peer_load before)
{
	struct peer_load *load = &peer->load;
	uint64_t now = clock_ms(), next = PCEP_NEVER;

	expire(&load->overloaded, now, &next);
	expire(&load->overwhelmed, now, &next);
	if (next != PCEP_NEVER)
		timer_set(load->timer, next - now);
	if (load->overloaded.is_in_force != before.overloaded.is_in_force) {
		peer_log(peer, LOG_LEVEL_INFO, "it is %soverloaded",
			 load->overloaded.is_in_force ? "" : "no longer ");
		events_note_peer_overload(peer);
	}
	if (load->overwhelmed.is_in_force != before.overwhelmed.is_in_force) {
		peer_log(peer, LOG_LEVEL_INFO, "it is %soverwhelmed by auto-bandwidth",
			 load->overwhelmed.is_in_force ? "" : "no longer ");
		auto_bandwidth_review(peer);
	}
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct peer *peer = argument;

	follow_notices(peer, peer->load);
}

/* RFC 5440 section 7.14: only a PCE can be overloaded, and a PCC that says so is ignored. */
void
peer_load_take_notice(struct peer *peer, const struct pcep_object *notification)
{
	const struct pcep_tlv *duration =
		pcep_find_tlv(notification->tlvs, PCEP_TLV_OVERLOADED_DURATION);
	struct peer_load before = peer->load;
	struct overload_notice notice = { .since = clock_ms() };
	unsigned code = notification->code;
	bool is_pce = peer_settings_for(&peer->daemon->options->peers, &peer->addr).is_pce;

	notice.is_in_force = code == PCNTF_OVERLOADED || code == PCNTF_AUTO_BANDWIDTH_OVERWHELMED;
	if (notice.is_in_force && duration && duration->value)
		notice.until = notice.since + 1000 * (uint64_t)duration->value;
	if (is_pce && (code == PCNTF_OVERLOADED || code == PCNTF_OVERLOAD_OVER))
		peer->load.overloaded = notice;
	else if (code == PCNTF_AUTO_BANDWIDTH_OVERWHELMED || code == PCNTF_AUTO_BANDWIDTH_RESUMED)
		peer->load.overwhelmed = notice;
	follow_notices(peer, before);
}

bool
peer_load_init(struct peer *peer)
{
	list_init(&peer->load.deferred);
	peer->load.timer = evtimer_new(peer->daemon->loop, on_timer, peer);
	return peer->load.timer != NULL;
}

/* A notice ends with its session.  The deferred LSPs have been halted by now. */
void
peer_load_reset(struct peer *peer)
{
	struct peer_load *load = &peer->load;
	bool were_stopped = overload_stops_adjustments(peer);

	evtimer_del(load->timer);
	load->knows_of_overload = load->knows_of_overwhelm = false;
	load->overloaded = load->overwhelmed = (struct overload_notice){ 0 };
	if (were_stopped)
		auto_bandwidth_review(peer);
}
