#include "pcep/session.h"

#include "pcep/layout.h"
#include "pcep/opening.h"
#include "pcep/starttls.h"
#include "pcep/words.h"

#define SECOND UINT64_C(1000)
#define MINUTE (60 * SECOND)

static void
drop_input(struct pcep_session *session)
{
	wr_free(&session->in);
	session->taken = 0;
}

static void
end_silently(struct pcep_session *session, const struct pcep_fault *fault)
{
	session->fault = *fault;
	session->state = PCEP_ENDED;
	drop_input(session);
}

/* Only a session that came up is closed with a message (RFC 5440 section 6.8). */
static void
end(struct pcep_session *session, const struct pcep_fault *fault)
{
	if (session->state == PCEP_ENDED)
		return;
	/* After a failure `out` still holds only whole messages, and may have room for a Close. */
	wr_rewind(&session->out, session->out.length);
	if (session->state == PCEP_UP)
		pcep_write_close(&session->out, fault->close);
	end_silently(session, fault);
}

static void
check_memory(struct pcep_session *session)
{
	struct pcep_fault fault;

	if (session->in.failed || session->out.failed) {
		pcep_fail_memory(&fault);
		end(session, &fault);
	}
}

void
pcep_session_close(struct pcep_session *session, enum pcep_close_reason reason, const char *why)
{
	struct pcep_fault fault;

	pcep_fail_session(&fault, 0, reason, "%s", why);
	end(session, &fault);
}

/* Counts one more, and tells whether that reaches the limit (RFC 5440 sections 6.9 and 7.4.2). */
static bool
is_too_frequent(struct pcep_rate *rate, uint64_t now)
{
	uint64_t *oldest = &rate->times[rate->count % COUNT_OF(rate->times)];
	bool is_reached = rate->count >= COUNT_OF(rate->times) && now - *oldest < MINUTE;

	*oldest = now;
	rate->count++;
	return is_reached;
}

void
pcep_session_refuse(struct pcep_session *session, const struct pcep_fault *fault,
		    const struct pcep_object *id, const struct pcep_object *subject, uint64_t now)
{
	if (session->state == PCEP_ENDED)
		return;
	/* A subject that is too long to echo must not cost the answer. */
	if (fault->error && !pcep_write_error(&session->out, fault, id, subject, session->order))
		pcep_write_error(&session->out, fault, id, NULL, session->order);
	check_memory(session);
	if (fault->close)
		end(session, fault);
	else if (fault->error == PCERR_UNKNOWN_REQUEST &&
		 is_too_frequent(&session->unknown_requests, now))
		pcep_session_close(session, PCEP_CLOSE_UNKNOWN_REQUESTS,
				   "too many unknown request ids in a minute");
}

void
pcep_session_refuse_message(struct pcep_session *session, unsigned type, uint64_t now)
{
	if (session->state == PCEP_ENDED)
		return;
	pcep_fail(&session->fault, PCERR_NOT_CAPABLE, "%s (type %u) is not supported here",
		  pcep_message_words(type), type);
	pcep_session_refuse(session, &session->fault, NULL, NULL, now);
	if (is_too_frequent(&session->unknown_messages, now))
		pcep_session_close(session, PCEP_CLOSE_UNKNOWN_MESSAGES,
				   "too many unsupported messages in a minute");
}

void
pcep_session_start(struct pcep_session *session, const struct pcep_session_config *config,
		   uint64_t now)
{
	*session = (struct pcep_session){ .config = *config, .last_sent = now };
	if (!config->local.setup_types)
		session->config.local.setup_types = PCEP_BIT(PCEP_SETUP_RSVP_TE);
	pcep_opening_send_open(session, now);
	check_memory(session);
}

void
pcep_session_free(struct pcep_session *session)
{
	drop_input(session);
	wr_free(&session->out);
}

bool
pcep_session_agreed(const struct pcep_session *session, uint32_t stateful_flags)
{
	const struct pcep_capabilities *local = &session->config.local, *peer = &session->peer;

	return local->is_stateful && peer->is_stateful &&
	       (local->stateful_flags & peer->stateful_flags & stateful_flags) == stateful_flags;
}

uint64_t
pcep_session_setup_types(const struct pcep_session *session)
{
	return session->config.local.setup_types & session->peer.setup_types;
}

void
pcep_session_receive(struct pcep_session *session, const void *bytes, size_t length)
{
	if (session->state == PCEP_ENDED)
		return;
	wr_consume(&session->in, session->taken);
	session->taken = 0;
	wr_bytes(&session->in, bytes, length);
	check_memory(session);
}

size_t
pcep_session_backlog(const struct pcep_session *session)
{
	return session->in.length - session->taken;
}

static struct pcep_bytes
untaken(const struct pcep_session *session)
{
	if (!session->in.bytes)
		return (struct pcep_bytes){ 0 };
	return (struct pcep_bytes){ session->in.bytes + session->taken,
				    pcep_session_backlog(session) };
}

void
pcep_session_sent(struct pcep_session *session, size_t length, uint64_t now)
{
	check_memory(session);
	if (length)
		session->last_sent = now;
	wr_consume(&session->out, length);
	if (!session->out.length)
		wr_free(&session->out);
}

static void
handle_close(struct pcep_session *session, const struct pcep_message *message)
{
	const struct pcep_object *close = pcep_find_object(message->objects, PCEP_OBJ_CLOSE);
	struct pcep_fault fault;

	pcep_fail_session(&fault, 0, PCEP_CLOSE_UNEXPLAINED, "the peer closed the session: %s",
			  pcep_close_words(close ? close->close_reason : PCEP_CLOSE_UNEXPLAINED));
	wr_rewind(&session->out, 0);
	end_silently(session, &fault);
}

/* RFC 8231 section 5.4; RFC 8281 section 4.1 */
static bool
check_agreed(const struct pcep_session *session, unsigned type, struct pcep_fault *fault)
{
	if (type == PCEP_MSG_PCRPT && !pcep_session_agreed(session, 0))
		return pcep_fail_session(fault, PCERR_REPORT_NOT_AGREED, PCEP_CLOSE_UNEXPLAINED,
					 "a PCRpt on a session that is not stateful");
	if (type == PCEP_MSG_PCUPD && !pcep_session_agreed(session, PCEP_STATEFUL_UPDATE))
		return pcep_fail_session(fault, PCERR_UPDATE_NOT_AGREED, PCEP_CLOSE_UNEXPLAINED,
					 "a PCUpd on a session without the update capability");
	if (type == PCEP_MSG_OPEN)
		return pcep_fail_session(fault, PCERR_INVALID_OPEN, PCEP_CLOSE_UNEXPLAINED,
					 "an Open on a session that is up");
	return true;
}

static bool
is_for_owner(const struct pcep_session *session, unsigned type)
{
	if (type == PCEP_MSG_PCINITIATE)
		return pcep_session_agreed(session, PCEP_STATEFUL_INITIATE);
	if (type == PCEP_MSG_PCMONREQ)
		return session->config.role == PCEP_ROLE_PCE;
	return (type >= PCEP_MSG_PCREQ && type <= PCEP_MSG_PCERR) || type == PCEP_MSG_PCRPT ||
	       type == PCEP_MSG_PCUPD;
}

static enum pcep_event
handle(struct pcep_session *session, const struct pcep_message *message, uint64_t now)
{
	struct pcep_fault fault;

	if (message->type == PCEP_MSG_CLOSE) {
		handle_close(session, message);
	} else if (message->type == PCEP_MSG_STARTTLS && session->config.knows_starttls) {
		pcep_starttls_fail_late(&fault);
		pcep_session_refuse(session, &fault, NULL, NULL, now);
	} else if (session->state != PCEP_UP) {
		if (!pcep_opening_handle(session, message, now, &fault))
			pcep_session_refuse(session, &fault, NULL, NULL, now);
		else if (message->type == PCEP_MSG_OPEN && session->remote_ok)
			return PCEP_EVENT_OPEN;
	} else if (!check_agreed(session, message->type, &fault)) {
		pcep_session_refuse(session, &fault, NULL, NULL, now);
	} else if (is_for_owner(session, message->type)) {
		return PCEP_EVENT_MESSAGE;
	} else if (message->type != PCEP_MSG_KEEPALIVE) {
		pcep_session_refuse_message(session, message->type, now);
		return session->state == PCEP_UP ? PCEP_EVENT_REFUSED : PCEP_EVENT_NONE;
	}
	return PCEP_EVENT_NONE;
}

/* The body of a message that we do not know need not be made of objects. */
static bool
is_opaque(const struct pcep_session *session, const struct pcep_message *message,
	  const struct pcep_fault *fault)
{
	return session->state == PCEP_UP && fault->close == PCEP_CLOSE_MALFORMED &&
	       (message->type < PCEP_MSG_OPEN || message->type > PCEP_MSG_PCINITIATE);
}

static void
observe(const struct pcep_session *session, const struct pcep_message *message)
{
	if (session->config.observe)
		session->config.observe(session->config.argument, message);
}

/* False if there is no whole message, or if it ended the session. */
static bool
take_message(struct pcep_session *session, uint64_t now, struct arena *arena,
	     struct pcep_message *message)
{
	struct pcep_bytes wire = untaken(session);
	struct pcep_fault fault;

	if (pcep_frame(wire, &wire.length, &fault)) {
		if (!wire.length)
			return false;
		if (pcep_decode(wire, arena, message, &fault) ||
		    is_opaque(session, message, &fault)) {
			session->last_received = now;
			session->taken += wire.length;
			if (!pcep_session_backlog(session))
				drop_input(session);
			observe(session, message);
			return true;
		}
	}
	observe(session, NULL);
	if (session->state != PCEP_UP && fault.close == PCEP_CLOSE_MALFORMED)
		fault.error = wire.bytes[0] >> PCEP_VERSION_SHIFT == PCEP_VERSION
				      ? PCERR_INVALID_OPEN
				      : PCERR_VERSION;
	pcep_session_refuse(session, &fault, NULL, NULL, now);
	return false;
}

static bool
has_news(const struct pcep_session *session)
{
	return session->state >= PCEP_UP && session->state != session->announced;
}

enum pcep_event
pcep_session_next(struct pcep_session *session, uint64_t now, struct arena *arena,
		  struct pcep_message *message)
{
	check_memory(session);
	while (!has_news(session) && take_message(session, now, arena, message)) {
		enum pcep_event event = handle(session, message, now);

		if (event != PCEP_EVENT_NONE)
			return event;
		check_memory(session);
	}
	if (!has_news(session))
		return PCEP_EVENT_NONE;
	session->announced = session->state;
	return session->state == PCEP_UP ? PCEP_EVENT_UP : PCEP_EVENT_ENDED;
}

static uint64_t
keepalive_deadline(const struct pcep_session *session)
{
	uint8_t interval = session->config.local.keepalive;

	return interval ? session->last_sent + interval * SECOND : PCEP_NEVER;
}

/* RFC 5440 section 7.3: a peer that sends no Keepalives has no dead timer. */
static uint64_t
dead_deadline(const struct pcep_session *session)
{
	if (!session->peer.keepalive || !session->peer.dead_timer)
		return PCEP_NEVER;
	return session->last_received + session->peer.dead_timer * SECOND;
}

uint64_t
pcep_session_deadline(const struct pcep_session *session)
{
	if (session->state == PCEP_UP)
		return MIN(keepalive_deadline(session), dead_deadline(session));
	return session->state == PCEP_ENDED ? PCEP_NEVER : session->waiting_since + PCEP_OPENING_MS;
}

static void
tick_opening(struct pcep_session *session, uint64_t now)
{
	bool wants_open = session->state == PCEP_OPEN_WAIT;
	struct pcep_fault fault;

	pcep_fail_session(&fault, wants_open ? PCERR_NO_OPEN : PCERR_NO_KEEPALIVE,
			  PCEP_CLOSE_UNEXPLAINED, "no %s within %u s",
			  wants_open ? "Open" : "Keepalive", PCEP_OPENING_MS / 1000);
	pcep_session_refuse(session, &fault, NULL, NULL, now);
}

static void
tick_up(struct pcep_session *session, uint64_t now)
{
	struct pcep_fault fault;
	size_t waiting;

	if (pcep_frame(untaken(session), &waiting, &fault) && waiting)
		session->last_received = now;
	if (now >= dead_deadline(session)) {
		pcep_fail_session(&fault, 0, PCEP_CLOSE_DEAD_TIMER,
				  "the dead timer expired: no message for %u s",
				  session->peer.dead_timer);
		end(session, &fault);
	} else if (now >= keepalive_deadline(session)) {
		if (!session->out.length)
			pcep_write_keepalive(&session->out);
		session->last_sent = now;
	}
}

void
pcep_session_excuse_silence(struct pcep_session *session, uint64_t now)
{
	session->last_received = now;
}

void
pcep_session_tick(struct pcep_session *session, uint64_t now)
{
	if (session->state == PCEP_UP)
		tick_up(session, now);
	else if (now >= pcep_session_deadline(session))
		tick_opening(session, now);
	check_memory(session);
}
