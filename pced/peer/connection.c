#include "pced/peer/connection.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "base/clock.h"
#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/lsp/report/sync.h"
#include "pced/secure/md5.h"
#include "pcep/words.h"

/* A peer is not read while it has this many requests open. */
#define MAX_INQUIRIES 1024

/* Under a limit on its rate of requests, a peer may run this far ahead. */
#define REQUEST_BURST_MS 1000

/*
 * For a router that must get each message in one piece: a write fits one TCP segment, and a burst
 * is far below what it reads at once.
 */
#define PACED_WRITE 1200
#define PACED_BURST 4096
#define PACED_PAUSE_MS 20

/* How long a peer may leave its socket full, where pced has stated no dead timer. */
#define DEFAULT_STALL_SECONDS 120

void
connection_wake(struct connection *connection)
{
	event_defer(connection->turn);
}

uint64_t
connection_output_end(const struct connection *connection)
{
	return connection->bytes_sent + connection->session.out.length;
}

static void
destroy(struct connection *connection)
{
	struct daemon *daemon = connection->daemon;

	event_destroy(connection->readable);
	event_destroy(connection->writable);
	event_destroy(connection->timer);
	event_destroy(connection->turn);
	transport_close(&connection->transport);
	pcep_session_free(&connection->session);
	list_remove(&connection->entry);
	free(connection);
	if (daemon->is_stopping && list_is_empty(&daemon->connections))
		event_base_loopbreak(daemon->loop);
}

static void
part_from_peer(struct connection *connection, const char *why)
{
	struct peer *peer = connection->peer;

	statistics_count_output(connection);
	connection->peer = NULL;
	connection->is_paced = false;
	connection->send_limit = CONNECTION_NO_LIMIT;
	if (peer) {
		peer->record->requests_paid_us = connection->requests_paid_us;
		connection->daemon->session_count--;
		peer_disconnected(peer, why);
		dialler_try_later(&connection->daemon->dialler, &connection->transport.addr);
	}
	timer_set(connection->timer, CONNECTION_LINGER_MS);
}

void
connection_drop(struct connection *connection, const char *why)
{
	part_from_peer(connection, why);
	destroy(connection);
}

void
connection_close(struct connection *connection, const char *why)
{
	pcep_session_close(&connection->session, PCEP_CLOSE_UNEXPLAINED, why);
	part_from_peer(connection, why);
	connection_wake(connection);
}

/* Whole messages up to PACED_WRITE, and at least one. */
static size_t
paced_length(const struct writer *out)
{
	struct pcep_fault fault;
	size_t total = 0, next;

	while (pcep_frame((struct pcep_bytes){ out->bytes + total, out->length - total }, &next,
			  &fault) &&
	       next && (total == 0 || total + next <= PACED_WRITE))
		total += next;
	return total;
}

/* A peer that reads nothing for as long as our dead timer has given up on us, or hangs. */
static bool
await_room(struct connection *connection, uint64_t now)
{
	uint64_t seconds = connection->session.config.local.dead_timer;

	if (connection->stall_due == PCEP_NEVER)
		connection->stall_due = now + 1000 * (seconds ? seconds : DEFAULT_STALL_SECONDS);
	if (now < connection->stall_due &&
	    (now < connection->next_burst || event_add(connection->writable, NULL) == 0))
		return true;
	connection->transport.failure = "the peer has read nothing for too long";
	return false;
}

/* False if the connection is lost. */
static bool
flush(struct connection *connection, uint64_t now)
{
	struct writer *out = &connection->session.out;

	statistics_count_output(connection);
	for (size_t burst = 0; out->length && now >= connection->next_burst;) {
		size_t *piece = &connection->unsent_of_piece;
		ssize_t sent;

		if (*piece == 0 || !connection->is_paced)
			*piece = connection->is_paced ? paced_length(out) : out->length;
		*piece = MIN(*piece, connection->send_limit - connection->bytes_sent);
		if (*piece == 0)
			break;
		/* TCP would probe a window that is too small with the first part of a message. */
		if (connection->is_paced &&
		    transport_window(&connection->transport) < MIN(*piece, PACED_WRITE)) {
			connection->next_burst = now + PACED_PAUSE_MS;
			return await_room(connection, now);
		}
		sent = transport_write(&connection->transport, out->bytes, *piece);
		if (sent < 0)
			return sent == TRANSPORT_BLOCKED && await_room(connection, now);
		connection->stall_due = PCEP_NEVER;
		pcep_session_sent(&connection->session, (size_t)sent, now);
		connection->bytes_sent += (size_t)sent;
		connection->counted -= (size_t)sent;
		*piece -= (size_t)sent;
		burst += (size_t)sent;
		if (connection->is_paced && burst >= PACED_BURST)
			connection->next_burst = now + PACED_PAUSE_MS;
	}
	return true;
}

/* From when the peer is within its rate of requests again. */
static uint64_t
throttled_until(const struct connection *connection)
{
	uint64_t paid = connection->requests_paid_us / 1000;

	return paid > REQUEST_BURST_MS ? paid - REQUEST_BURST_MS + 1 : 0;
}

static void
charge_requests(struct connection *connection, const struct pcep_message *message, uint64_t now)
{
	uint64_t count = 0;

	if (!connection->max_request_rate ||
	    (message->type != PCEP_MSG_PCREQ && message->type != PCEP_MSG_PCMONREQ))
		return;
	for (size_t i = 0; i < message->objects.count; i++)
		count += message->objects.items[i].object_class == PCEP_OBJ_RP;
	connection->requests_paid_us = MAX(connection->requests_paid_us, now * 1000) +
				       MAX(count, 1) * 1000000 / connection->max_request_rate;
}

static bool
is_congested(const struct connection *connection, uint64_t now)
{
	return connection->peer && connection->session.state == PCEP_UP &&
	       (connection->peer->inquiry_count[INQUIRY_OPEN] >= MAX_INQUIRIES ||
		connection->peer->overtaken_traces ||
		connection->session.out.length >= connection->max_unsent ||
		now < throttled_until(connection));
}

static void
report_end(struct connection *connection)
{
	const struct pcep_fault *fault = &connection->session.fault;
	struct error why;

	error_set(&why, "%s%s%s", fault->text, fault->error ? "; sent " : "",
		  fault->error ? pcep_error_text(fault->error).s : "");
	part_from_peer(connection, why.text);
}

static void
take_messages(struct connection *connection, uint64_t now)
{
	struct arena *arena = &connection->daemon->message;

	while (connection->peer && !is_congested(connection, now)) {
		struct pcep_message message;
		enum pcep_event event =
			pcep_session_next(&connection->session, now, arena, &message);

		if (event == PCEP_EVENT_MESSAGE) {
			charge_requests(connection, &message, now);
			peer_received(connection->peer, &message);
		} else if (event == PCEP_EVENT_OPEN) {
			peer_opened(connection->peer);
		} else if (event == PCEP_EVENT_UP) {
			dialler_note_success(&connection->daemon->dialler,
					     &connection->transport.addr);
			peer_came_up(connection->peer);
		} else if (event == PCEP_EVENT_REFUSED) {
			peer_log(connection->peer, LOG_LEVEL_WARNING, "%s",
				 connection->session.fault.text);
		} else if (event == PCEP_EVENT_ENDED) {
			report_end(connection);
		}
		arena_reset(arena);
		if (event == PCEP_EVENT_NONE)
			return;
	}
}

/* The timer is moved only to make it earlier; if it fires too soon, it is simply set again. */
static void
set_timer(struct connection *connection, uint64_t now)
{
	uint64_t due = MIN(pcep_session_deadline(&connection->session), connection->stall_due);

	if (connection->session.out.length && connection->next_burst > now)
		due = MIN(due, connection->next_burst);
	if (throttled_until(connection) > now)
		due = MIN(due, throttled_until(connection));
	if (due < connection->timer_due) {
		connection->timer_due = due;
		timer_set(connection->timer, due - MIN(due, now));
	}
}

static void
set_reading(struct connection *connection, bool is_wanted)
{
	if (is_wanted && !connection->is_reading)
		event_add(connection->readable, NULL);
	else if (!is_wanted && connection->is_reading)
		event_del(connection->readable);
	connection->is_reading = is_wanted;
}

/* Does all that can be done now.  The connection may be gone afterwards. */
static void
serve(struct connection *connection)
{
	uint64_t now = clock_ms();
	bool was_congested;

	take_messages(connection, now);
	was_congested = is_congested(connection, now);
	if (!flush(connection, now)) {
		connection_drop(connection, connection->transport.failure);
		return;
	}
	if (connection->peer)
		peer_load_note_room(connection->peer);
	if (connection->peer && ((was_congested && !is_congested(connection, now)) ||
				 connection->session.state == PCEP_ENDED))
		connection_wake(connection);
	set_reading(connection, !was_congested);
	if (connection->peer)
		set_timer(connection, now);
	else if (connection->session.out.length == 0)
		transport_finish(&connection->transport);
}

static void
on_turn(UNUSED evutil_socket_t fd, UNUSED short what, void *connection)
{
	serve(connection);
}

static void
on_readable(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct connection *connection = argument;
	uint8_t bytes[32768];
	ssize_t length = transport_read(&connection->transport, bytes, sizeof(bytes));

	if (length > 0) {
		pcep_session_receive(&connection->session, bytes, (size_t)length);
		serve(connection);
	} else if (length == TRANSPORT_LOST) {
		connection_drop(connection, connection->transport.failure);
	}
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct connection *connection = argument;
	uint64_t now = clock_ms();

	if (!connection->peer) {
		destroy(connection);
		return;
	}
	connection->timer_due = PCEP_NEVER;
	if (!connection->is_reading)
		pcep_session_excuse_silence(&connection->session, now);
	pcep_session_tick(&connection->session, now);
	serve(connection);
}

static void
start_session(struct connection *connection)
{
	struct daemon *daemon = connection->daemon;
	const struct options *options = daemon->options;
	struct pcep_session_config config = {
		.role = PCEP_ROLE_PCE,
		.local = { .keepalive = options->keepalive,
			   .dead_timer = options->dead_timer,
			   .session_id = daemon->last_session_id++ },
		.min_keepalive = options->min_keepalive,
		.max_keepalive = options->max_keepalive,
		.refuses_to_negotiate = !options->allows_negotiation,
		.knows_starttls =
			peer_settings_for(&options->peers, &connection->transport.addr).tls_mode !=
			TLS_OFF,
		.observe = statistics_count_input,
		.argument = connection,
	};

	peer_offer(&config.local);
	demand_advertise(&config.local);
	sync_offer(daemon, &connection->transport.addr, &config.local);
	connection->opened_at = connection->tally.since = clock_ms();
	pcep_session_start(&connection->session, &config, connection->opened_at);
}

/* To add or remove a key would end the session, so that waits for the next one. */
void
connection_configure(struct connection *connection)
{
	const struct transport *transport = &connection->transport;
	struct peer_settings settings =
		peer_settings_for(&connection->daemon->options->peers, &transport->addr);
	struct prefix host = prefix_of_host(&transport->addr);

	if (connection->max_request_rate != settings.max_request_rate)
		connection->requests_paid_us = 0;
	connection->max_request_rate = settings.max_request_rate;
	connection->max_unsent = settings.max_unsent;
	if (transport->is_signed && settings.md5_key &&
	    !md5_set_key(transport->fd, &host, settings.md5_key))
		log_error("peer %s: cannot change the MD5 key: %s", addr_text(&host.addr).s,
			  strerror(errno));
	connection_wake(connection);
}

struct connection *
connection_new(struct daemon *daemon, struct transport transport, const void *early, size_t length)
{
	struct connection *connection = calloc(1, sizeof(*connection));
	int fd = transport.fd;

	if (!connection) {
		transport_close(&transport);
		return NULL;
	}
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	connection->daemon = daemon;
	connection->transport = transport;
	connection->local_addr = transport_local_addr(&transport);
	connection->timer_due = connection->stall_due = PCEP_NEVER;
	connection->send_limit = CONNECTION_NO_LIMIT;
	connection->readable =
		event_new(daemon->loop, fd, EV_READ | EV_PERSIST, on_readable, connection);
	connection->writable = event_new(daemon->loop, fd, EV_WRITE, on_turn, connection);
	connection->timer = evtimer_new(daemon->loop, on_timer, connection);
	connection->turn = evtimer_new(daemon->loop, on_turn, connection);
	list_append(&daemon->connections, &connection->entry);
	if (!connection->readable || !connection->writable || !connection->timer ||
	    !connection->turn) {
		destroy(connection);
		return NULL;
	}
	start_session(connection);
	if (length)
		pcep_session_receive(&connection->session, early, length);
	connection_configure(connection);
	return connection;
}

void
connection_join(struct connection *connection, struct peer *peer)
{
	connection->peer = peer;
	peer->connection = connection;
	if (connection->max_request_rate)
		connection->requests_paid_us = peer->record->requests_paid_us;
	connection->daemon->session_count++;
	events_note_peer(peer);
}

void
connection_refuse(struct connection *connection, const struct pcep_fault *fault)
{
	wr_rewind(&connection->session.out, 0);
	pcep_session_refuse(&connection->session, fault, NULL, NULL, clock_ms());
	part_from_peer(connection, NULL);
}
