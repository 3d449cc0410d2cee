/*
 * What is counted of PCEP (RFC 9826): for a session, for an address across its sessions, and for
 * the daemon.  Messages are counted where they enter and leave a connection, so that none is missed
 * whoever builds it.
 */
#ifndef PCED_PEER_STATISTICS_H
#define PCED_PEER_STATISTICS_H

#include "algo/failure.h"
#include "base/histogram.h"
#include "base/list.h"
#include "base/table.h"
#include "pcep/message.h"

struct connection;
struct daemon;
struct peer;

#define MESSAGE_TYPES (PCEP_MSG_STARTTLS + 1)

enum counter {
	/* Plus the type of the message; 0 stands for all unknown types. */
	COUNT_SENT = 0,
	COUNT_RECEIVED = MESSAGE_TYPES,

	COUNT_CORRUPT = 2 * MESSAGE_TYPES,
	COUNT_REQUESTS,
	COUNT_REQUESTS_UNKNOWN,
	COUNT_REQUESTS_WITH_PATH,
	COUNT_REQUESTS_WITHOUT_PATH,
	COUNT_REQUESTS_REFUSED,
	COUNT_REQUESTS_CANCELLED,
	COUNT_REQUESTS_CLOSED,
	COUNT_REQUESTS_IN_SVECS,
	COUNT_SVECS,
	COUNT_RESPONSES,
	COUNT_REPORTS,
	COUNT_REPORTS_REFUSED,
	COUNT_UPDATES,
	COUNT_INITIATIONS,
	COUNT_SESSIONS_UP,
	COUNT_SESSIONS_FAILED,
	COUNTERS,
};

/* Times are by clock_ms(), and 0 for never. */
struct peer_tally {
	uint64_t counts[COUNTERS];
	uint64_t since;
};

/* It outlives its peer, until too many others have left since. */
struct peer_record {
	struct addr addr;
	struct list entry; /* among the idle */
	struct peer_tally tally;
	uint64_t up_at, failed_at, lost_at;
	uint64_t requests_paid_us; /* so that a new session does not escape the limit on its rate */
	char last_end[512];        /* why its latest session ended, or did not come up */
};

/* Who wanted a path that was not found. */
enum asker {
	ASKER_PEER,
	ASKER_LSP,
	ASKER_API,
	ASKERS,
};

struct statistics {
	struct table records;
	struct list idle; /* the records that have no peer, oldest first */
	size_t idle_count;

	/* These are never reset. */
	struct peer_tally total;
	struct histogram answer_times;
	uint64_t failures[ASKERS][PATH_FAILURES];
};

void statistics_init(struct statistics *statistics);
void statistics_free(struct statistics *statistics);

/* NULL if there is none. */
struct peer_record *statistics_record(const struct daemon *daemon, const struct addr *addr);

/* Gives a new peer its record; false without memory.  The second is for one that is freed. */
MUST_CHECK bool statistics_attend(struct peer *peer);
void statistics_leave(struct peer *peer);

void statistics_count(struct peer *peer, enum counter counter, uint64_t amount);

/* A session's observer. */
void statistics_count_input(void *connection, const struct pcep_message *message);

/* Counts the messages that have been queued since the last call. */
void statistics_count_output(struct connection *connection);

void statistics_note_up(struct peer *peer);
void statistics_note_loss(struct peer *peer, const char *why);

/* Of an attempt that led to no session, at whatever stage. */
void statistics_note_failure(struct daemon *daemon, const struct addr *addr, const char *why);

void tally_reset(struct peer_tally *tally);
void statistics_reset_all(struct daemon *daemon);

#endif
