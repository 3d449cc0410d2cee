#include "pced/peer/peer.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "pced/api/events/events.h"
#include "pced/compute/inquiry.h"
#include "pced/daemon.h"
#include "pced/lsp/binding.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/keep/keep.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/lsp/report/report.h"
#include "pced/lsp/report/sync.h"
#include "pced/peer/connection.h"
#include "pcep/words.h"

/* A controller may speak for many nodes; beyond these, the settings must name them. */
#define MAX_HEAD_ENDS 16384

void
peer_log(const struct peer *peer, enum log_level level, const char *format, ...)
{
	char subject[sizeof(struct addr_text) + 8];
	va_list arguments;

	snprintf(subject, sizeof(subject), "peer %s", addr_text(&peer->addr).s);
	va_start(arguments, format);
	log_about(level, subject, format, arguments);
	va_end(arguments);
}

struct peer *
peer_find(const struct daemon *daemon, const struct addr *addr)
{
	return table_get(&daemon->peers_by_address, addr, sizeof(*addr));
}

static void
free_if_idle(struct peer *peer)
{
	if (!peer->connection && list_is_empty(&peer->lsps) && !peer->is_restored)
		peer_free(peer);
}

static void
on_state_timeout(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	sync_expire_state(argument);
	free_if_idle(argument);
}

static void
on_settled(UNUSED evutil_socket_t fd, UNUSED short what, void *peer)
{
	sync_end_settling(peer);
}

static void
on_silence(UNUSED evutil_socket_t fd, UNUSED short what, void *peer)
{
	trigger_time_out(peer);
}

static void
on_pace(UNUSED evutil_socket_t fd, UNUSED short what, void *peer)
{
	reoptimiser_let_next_go(peer);
}

struct peer *
peer_new(struct daemon *daemon, const struct addr *addr)
{
	struct peer *peer = calloc(1, sizeof(*peer));

	if (!peer)
		return NULL;
	peer->daemon = daemon;
	peer->addr = *addr;
	peer->dialect = dialect_named("standard");
	peer->serial = ++daemon->lsps.last_peer_serial;
	lane_init(&peer->lane);
	list_init(&peer->awaiting);
	list_init(&peer->held_back);
	list_init(&peer->inquiries);
	list_init(&peer->holds);
	list_init(&peer->lsps);
	list_append(&daemon->peers, &peer->entry);
	peer->state_timer = evtimer_new(daemon->loop, on_state_timeout, peer);
	peer->settling_timer = evtimer_new(daemon->loop, on_settled, peer);
	peer->pace_timer = evtimer_new(daemon->loop, on_pace, peer);
	peer->sync.timer = evtimer_new(daemon->loop, on_silence, peer);
	if (peer_load_init(peer) && peer->sync.timer && peer->state_timer && peer->settling_timer &&
	    peer->pace_timer && statistics_attend(peer) &&
	    table_put(&daemon->peers_by_address, &peer->addr, sizeof(*addr), peer))
		return peer;
	peer_free(peer);
	return NULL;
}

void
peer_free(struct peer *peer)
{
	events_note_peer(peer);
	list_each(entry, &peer->lsps)
		lsp_free(CONTAINER_OF(entry, struct lsp, entry));
	keep_forget_peer(peer);
	/* Its holds run out by themselves: the router may be using those paths. */
	while (list_pop(&peer->holds))
		;
	table_free(&peer->lsps_by_id);
	table_free(&peer->lsps_by_name);
	table_remove(&peer->daemon->peers_by_address, &peer->addr, sizeof(peer->addr));
	list_remove(&peer->entry);
	peer->daemon->lsps.restored_peers -= peer->is_restored;
	vec_free(&peer->head_ends);
	event_destroy(peer->state_timer);
	event_destroy(peer->settling_timer);
	event_destroy(peer->pace_timer);
	event_destroy(peer->sync.timer);
	event_destroy(peer->load.timer);
	speaker_forget(peer);
	statistics_leave(peer);
	free(peer);
}

bool
peer_is_up(const struct peer *peer)
{
	return peer->connection && peer->connection->session.state == PCEP_UP;
}

bool
peer_is_ready(const struct peer *peer)
{
	return peer->is_synchronised && peer_is_up(peer);
}

static struct peer_settings
settings_of(const struct peer *peer)
{
	return peer_settings_for(&peer->daemon->options->peers, &peer->addr);
}

uint32_t
peer_max_lsps(const struct peer *peer)
{
	return settings_of(peer).max_lsps;
}

void
peer_limit_request(const struct peer *peer, struct path_request *request)
{
	uint64_t most = peer->dialect->max_segments;

	request->session_msd = request->setup == PATH_SRV6 ? peer->srv6_msd : peer->msd;
	if (request->setup == PATH_SRV6)
		request->compresses_sids |= settings_of(peer).takes_compressed_sids;
	if (most && (!request->max_segments.is_set || request->max_segments.limit > most))
		request->max_segments = (struct path_bound){ true, most };
}

bool
peer_takes_algorithms(const struct peer *peer, enum pcep_setup_type setup_type)
{
	const struct pcep_session *session = &peer->connection->session;

	return pcep_agrees_on_algorithms(&session->config.local, &session->peer, setup_type);
}

bool
peer_note_head_end(struct peer *peer, const struct addr *addr)
{
	size_t low = 0, high = peer->head_ends.count;

	while (low < high) {
		size_t middle = (low + high) / 2;
		int order = addr_compare(addr, &peer->head_ends.items[middle]);

		if (order == 0)
			return true;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	if (peer->head_ends.count == MAX_HEAD_ENDS)
		return true;
	if (!vec_reserve(&peer->head_ends, peer->head_ends.count + 1))
		return false;
	memmove(&peer->head_ends.items[low + 1], &peer->head_ends.items[low],
		(peer->head_ends.count++ - low) * sizeof(*addr));
	peer->head_ends.items[low] = *addr;
	if (peer->is_synchronised)
		intents_review_soon(&peer->daemon->lsps);
	return true;
}

bool
peer_has_address(const struct peer *peer, const struct addr *addr)
{
	const struct ted_snapshot *snapshot = peer->daemon->ledger.snapshot;

	return ted_share_node(snapshot ? snapshot->graph : NULL, &peer->addr, addr);
}

bool
peer_lists_association(const struct peer *peer, unsigned type)
{
	return pcep_set_has(peer->connection->session.peer.association_types, type);
}

bool
peer_demands_policies(const struct peer *peer)
{
	return peer->policy_form == PCEP_POLICY_STANDARD && !peer->dialect->has_plain_sr_lsps;
}

/* RFC 8231 section 7.2: 0 and all ones are reserved. */
uint32_t
peer_next_srp_id(struct peer *peer)
{
	peer->last_srp_id = peer->last_srp_id % (UINT32_MAX - 1) + 1;
	return peer->last_srp_id;
}

void
peer_end_session(struct peer *peer, const char *why)
{
	pcep_session_close(&peer->connection->session, PCEP_CLOSE_UNEXPLAINED, why);
	connection_wake(peer->connection);
}

bool
peer_reset(struct peer *peer, struct error *error)
{
	if (!peer->connection)
		return error_set(error, "peer %s has no session", addr_text(&peer->addr).s);
	connection_close(peer->connection, "an operator has reset it");
	return true;
}

struct pcep_builder
peer_begin(struct peer *peer, enum pcep_message_type type)
{
	connection_wake(peer->connection);
	return pcep_begin(&peer->connection->session.out, type);
}

void
peer_refuse(struct peer *peer, const struct pcep_fault *fault, const struct pcep_object *id,
	    const struct pcep_object *subject)
{
	if (fault->error && id && id->object_class == PCEP_OBJ_RP)
		peer_log(peer, LOG_LEVEL_WARNING, "request %" PRIu32 ": %s; sent %s", id->rp.id,
			 fault->text, pcep_error_text(fault->error).s);
	else if (fault->error)
		peer_log(peer, LOG_LEVEL_WARNING, "%s; sent %s", fault->text,
			 pcep_error_text(fault->error).s);
	pcep_session_refuse(&peer->connection->session, fault, id, subject, clock_ms());
	connection_wake(peer->connection);
}

void
peer_fail_memory(struct peer *peer)
{
	struct pcep_fault fault;

	pcep_fail_memory(&fault);
	peer_refuse(peer, &fault, NULL, NULL);
}

void
peer_offer(struct pcep_capabilities *local)
{
	local->is_stateful = true;
	local->stateful_flags |=
		PCEP_STATEFUL_UPDATE | PCEP_STATEFUL_INITIATE | PCEP_STATEFUL_COLOR;
	local->setup_types |=
		PCEP_BIT(PCEP_SETUP_RSVP_TE) | PCEP_BIT(PCEP_SETUP_SR) | PCEP_BIT(PCEP_SETUP_SRV6);
	local->sr_flags = PCEP_SR_CAPABILITY_NO_LIMIT | PCEP_SR_CAPABILITY_ALGORITHM;
	local->srv6_flags = PCEP_SRV6_CAPABILITY_ALGORITHM;
	local->has_draft_sr = true;
	local->has_auto_bandwidth = true;
}

void
peer_opened(struct peer *peer)
{
	peer->dialect = settings_of(peer).dialect;
	if (!peer->dialect)
		peer->dialect = dialect_detect(&peer->connection->session.peer);
	peer->connection->session.order = peer->dialect->order;
	peer->connection->is_paced = peer->dialect->needs_pacing;
	speaker_meet(peer);
	events_note_peer(peer);
}

void
peer_came_up(struct peer *peer)
{
	const struct pcep_session *session = &peer->connection->session;
	bool has_sr;
	char msd[16] = "";

	statistics_note_up(peer);
	peer->has_session = true;
	peer->is_synchronised = false;
	peer->is_stateful = pcep_session_agreed(session, 0);
	keep_note_peer(peer);
	peer->may_delegate = pcep_session_agreed(session, PCEP_STATEFUL_UPDATE);
	peer->has_auto_bandwidth = session->peer.has_auto_bandwidth;
	peer->may_initiate =
		peer->may_delegate && pcep_session_agreed(session, PCEP_STATEFUL_INITIATE);
	peer->policy_form = dialect_policy_form(peer->dialect, &session->peer);
	/* The head end pushes the whole list, so H.Encaps counts (RFC 9603 section 5.1). */
	peer->srv6_msd = (struct path_bound){ session->peer.srv6_msds.encapsulation > 0,
					      session->peer.srv6_msds.encapsulation };
	peer->setup_types = pcep_session_setup_types(session);
	has_sr = pcep_set_has(peer->setup_types, PCEP_SETUP_SR);
	peer->msd = (struct path_bound){
		has_sr && !(session->peer.sr_flags & PCEP_SR_CAPABILITY_NO_LIMIT), session->peer.msd
	};
	if (peer->msd.is_set)
		snprintf(msd, sizeof(msd), " with MSD %u", session->peer.msd);
	peer_log(peer, LOG_LEVEL_INFO, "session up: %s%s%s%s%s, %s dialect",
		 peer->is_stateful ? "stateful" : "stateless",
		 pcep_set_has(peer->setup_types, PCEP_SETUP_RSVP_TE) ? ", RSVP-TE" : "",
		 has_sr ? ", SR" : "", msd,
		 pcep_set_has(peer->setup_types, PCEP_SETUP_SRV6) ? ", SRv6" : "",
		 peer->dialect->name);
	events_note_session_up(peer);
	sync_begin(peer);
}

void
peer_disconnected(struct peer *peer, const char *why)
{
	peer_log(peer, LOG_LEVEL_INFO, "%s: %s", peer->has_session ? "session down" : "no session",
		 why);
	events_note_session_down(peer, why);
	if (peer->has_session)
		statistics_note_loss(peer, why);
	else
		statistics_note_failure(peer->daemon, &peer->addr, why);
	statistics_count(peer, COUNT_REQUESTS_CLOSED, inquiries_unanswered(peer));
	inquiries_cancel_all(peer);
	if (peer->has_session && peer->is_stateful)
		sync_lose_session(peer);
	peer->connection = NULL;
	peer->has_session = peer->is_synchronised = false;
	peer_load_reset(peer);
	free_if_idle(peer);
}

static void
take_error(struct peer *peer, const struct pcep_notice *notice)
{
	unsigned code = notice->reasons.items[0].code;
	bool is_told = notice->ids.count == 0 && sync_take_error(peer, 0, code);

	for (size_t i = 0; i < notice->ids.count; i++)
		if (notice->ids.items[i].object_class == PCEP_OBJ_SRP)
			is_told |= sync_take_error(peer, notice->ids.items[i].srp.id, code) ||
				   lsps_take_refusal(peer, notice->ids.items[i].srp.id, code);
	for (size_t i = is_told; i < notice->reasons.count; i++)
		peer_log(peer, LOG_LEVEL_WARNING, "received %s",
			 pcep_error_text(notice->reasons.items[i].code).s);
}

static void
take_cancellation(struct peer *peer, uint32_t request_id)
{
	statistics_count(peer, COUNT_REQUESTS_CANCELLED, 1);
	inquiry_cancel(peer, request_id);
}

static void
take_notification(struct peer *peer, const struct pcep_notice *notice)
{
	for (size_t r = 0; r < notice->reasons.count; r++) {
		unsigned code = notice->reasons.items[r].code;

		peer_log(peer, LOG_LEVEL_DEBUG, "notification: %s", pcep_notification_words(code));
		peer_load_take_notice(peer, &notice->reasons.items[r]);
		for (size_t i = 0; code == PCNTF_PCC_CANCELS && i < notice->ids.count; i++)
			if (notice->ids.items[i].object_class == PCEP_OBJ_RP)
				take_cancellation(peer, notice->ids.items[i].rp.id);
	}
}

static void
receive_notices(struct peer *peer, const struct pcep_message *message)
{
	struct pcep_notices notices;

	if (!pcep_group_notices(message, &peer->daemon->message, &notices)) {
		peer_fail_memory(peer);
		return;
	}
	for (const struct pcep_notice *notice = notices.items;
	     notice < notices.items + notices.count; notice++) {
		if (notice->fault)
			peer_log(peer, LOG_LEVEL_WARNING, "a %s is faulty: %s",
				 pcep_message_words(message->type), notice->fault->text);
		if (notice->reasons.count)
			(message->type == PCEP_MSG_PCERR ? take_error : take_notification)(peer,
											   notice);
	}
}

/* RFC 5440 section 7.4.2: pced has asked nothing, so every request id is unknown. */
static void
receive_reply(struct peer *peer, const struct pcep_message *message)
{
	struct pcep_fault fault;

	pcep_fail(&fault, PCERR_UNKNOWN_REQUEST, "a PCRep that answers no request");
	peer_refuse(peer, &fault, pcep_find_object(message->objects, PCEP_OBJ_RP), NULL);
}

void
peer_received(struct peer *peer, const struct pcep_message *message)
{
	struct pcep_fault fault;

	if (!bindings_check_places(message, &fault)) {
		peer_refuse(peer, &fault, NULL, NULL);
		return;
	}
	switch (message->type) {
	case PCEP_MSG_PCREQ:
	case PCEP_MSG_PCMONREQ:
		inquiries_receive(peer, message);
		break;
	case PCEP_MSG_PCRPT:
		lsps_receive_reports(peer, message);
		break;
	case PCEP_MSG_PCERR:
	case PCEP_MSG_PCNTF:
		receive_notices(peer, message);
		break;
	case PCEP_MSG_PCREP:
		receive_reply(peer, message);
		break;
	default:
		peer_log(peer, LOG_LEVEL_WARNING, "a %s is not for a PCE",
			 pcep_message_words(message->type));
		pcep_session_refuse_message(&peer->connection->session, message->type, clock_ms());
	}
}
