/*
 * One PCEP session, in either role, with no socket and no clock (RFC 5440 section 6 and
 * appendix A).  Times are milliseconds on any clock that never goes back.  The owner:
 *
 *  - calls pcep_session_start() once TCP is connected;
 *  - passes what it reads to pcep_session_receive(), cut anywhere;
 *  - calls pcep_session_next() until there is no event, or for as long as it can take more;
 *  - builds its own messages into `out`, sends `out`, and says so with pcep_session_sent();
 *  - calls pcep_session_tick() at pcep_session_deadline(), even while it takes no messages.
 *
 * Any call may end the session, which shows in `state` at once and as the next event.  The owner
 * then sends what is left in `out`, and closes the connection.  Running out of memory, in `out`
 * too, ends the session.  A session at rest holds no memory beyond its struct.
 */
#ifndef PCEP_SESSION_H
#define PCEP_SESSION_H

#include "pcep/capabilities.h"

#define PCEP_NEVER UINT64_MAX
#define PCEP_OPENING_MS 60000 /* both OpenWait and KeepWait */
#define PCEP_UNKNOWN_PER_MINUTE 5

enum pcep_role {
	PCEP_ROLE_PCE,
	PCEP_ROLE_PCC,
};

struct pcep_session_config {
	enum pcep_role role;
	struct pcep_capabilities local; /* no setup types means RSVP-TE alone */

	/* The keepalive intervals that we agree to, in either direction; 0 sets no limit. */
	uint8_t min_keepalive, max_keepalive;
	bool refuses_to_negotiate;

	bool knows_starttls; /* and so takes it for late, rather than unknown */

	/* If set, is shown every message as it is taken; NULL stands for one that is broken. */
	void (*observe)(void *argument, const struct pcep_message *message);
	void *argument;
};

enum pcep_state {
	PCEP_OPEN_WAIT,
	PCEP_KEEP_WAIT,
	PCEP_UP,
	PCEP_ENDED,
};

/* When the latest few of something happened. */
struct pcep_rate {
	uint64_t times[PCEP_UNKNOWN_PER_MINUTE - 1];
	uint64_t count;
};

struct pcep_session {
	/* For the owner to read. */
	enum pcep_state state;
	struct pcep_session_config config; /* with the timers as negotiated */
	struct pcep_capabilities peer;     /* from PCEP_EVENT_OPEN on */
	struct pcep_fault fault;           /* for PCEP_EVENT_REFUSED and PCEP_EVENT_ENDED */
	uint64_t waiting_since;            /* in OpenWait or KeepWait */

	/* For the owner to write. */
	struct writer out;
	enum pcep_order order; /* of the PCErrs of pcep_session_refuse() */

	/* Private. */
	struct writer in;
	size_t taken; /* bytes of `in` */
	uint64_t last_received, last_sent;
	bool local_ok, remote_ok;
	bool has_seen_open, has_proposed, has_adopted;
	enum pcep_state announced;
	struct pcep_rate unknown_messages, unknown_requests;
};

enum pcep_event {
	PCEP_EVENT_NONE,    /* more bytes are needed */
	PCEP_EVENT_OPEN,    /* the peer's Open is acceptable; the owner may still refuse it */
	PCEP_EVENT_UP,      /* once, before any PCEP_EVENT_MESSAGE */
	PCEP_EVENT_MESSAGE, /* any but an Open, Keepalive, Close, StartTLS or PCMonRep */
	PCEP_EVENT_REFUSED, /* a message got a PCErr, and the session goes on */
	PCEP_EVENT_ENDED,   /* once, last */
};

/* Puts our Open into `out`. */
void pcep_session_start(struct pcep_session *session, const struct pcep_session_config *config,
			uint64_t now);
void pcep_session_free(struct pcep_session *session);

/* Only stores the bytes.  To bound them, stop reading while not taking messages. */
void pcep_session_receive(struct pcep_session *session, const void *bytes, size_t length);

/* The bytes that were received and not yet taken. */
size_t pcep_session_backlog(const struct pcep_session *session);

/*
 * Sets *message for PCEP_EVENT_OPEN and PCEP_EVENT_MESSAGE.  It lies in the arena, which the
 * owner resets when it likes, and may share between sessions.  Reports, updates and initiations
 * come only if both sides have the capability; whether a message suits our role is not judged.
 */
enum pcep_event pcep_session_next(struct pcep_session *session, uint64_t now, struct arena *arena,
				  struct pcep_message *message);

/* Drops the first `length` bytes of `out`. */
void pcep_session_sent(struct pcep_session *session, size_t length, uint64_t now);

/*
 * The dead timer does not expire while a whole message waits to be taken, and no Keepalive is
 * added while `out` holds anything.  The deadline only moves later while the session is up, so a
 * timer need not be set again until it fires.
 */
uint64_t pcep_session_deadline(const struct pcep_session *session);
void pcep_session_tick(struct pcep_session *session, uint64_t now);

/* Restarts the dead timer.  For an owner that is not reading, and so cannot hear the peer. */
void pcep_session_excuse_silence(struct pcep_session *session, uint64_t now);

/*
 * Answers a fault: sends its PCErr, if any, as pcep_write_error() does, and ends the session if
 * it says so.  PCERR_UNKNOWN_REQUEST counts towards Close 4.
 */
void pcep_session_refuse(struct pcep_session *session, const struct pcep_fault *fault,
			 const struct pcep_object *id, const struct pcep_object *subject,
			 uint64_t now);

/* Answers a message that we have no use for with PCErr 2, and counts it towards Close 5. */
void pcep_session_refuse_message(struct pcep_session *session, unsigned type, uint64_t now);

/* Ends the session, with a Close if it was up.  `why` becomes the text of `fault`. */
void pcep_session_close(struct pcep_session *session, enum pcep_close_reason reason,
			const char *why);

/* Whether both sides are stateful and have all of these PCEP_STATEFUL_* flags, which may be 0. */
bool pcep_session_agreed(const struct pcep_session *session, uint32_t stateful_flags);

/* The path setup types of both sides, as PCEP_BIT()s. */
uint64_t pcep_session_setup_types(const struct pcep_session *session);

#endif
