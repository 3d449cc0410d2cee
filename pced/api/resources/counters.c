#include "pced/api/resources/counters.h"

#include "base/clock.h"
#include "pced/api/resources/all.h"
#include "pced/api/resources/names.h"
#include "pced/compute/inquiry.h"
#include "pced/daemon.h"
#include "pced/peer/connection.h"

#define PEER "/ietf-pcep:pcep/entity/peers/peer/"
#define STATS "ietf-pcep-stats:stats"

struct leaf {
	const char *path;
	enum counter counter;
};

static const struct leaf of_any_peer[] = {
	{ "pcerr-sent", COUNT_SENT + PCEP_MSG_PCERR },
	{ "pcerr-rcvd", COUNT_RECEIVED + PCEP_MSG_PCERR },
	{ "pcntf-sent", COUNT_SENT + PCEP_MSG_PCNTF },
	{ "pcntf-rcvd", COUNT_RECEIVED + PCEP_MSG_PCNTF },
	{ "keepalive-sent", COUNT_SENT + PCEP_MSG_KEEPALIVE },
	{ "keepalive-rcvd", COUNT_RECEIVED + PCEP_MSG_KEEPALIVE },
	{ "unknown-rcvd", COUNT_RECEIVED },
	{ "corrupt-rcvd", COUNT_CORRUPT },
	{ 0 },
};

static const struct leaf of_a_pce[] = {
	{ "pce/pcreq-sent", COUNT_SENT + PCEP_MSG_PCREQ },
	{ "pce/pcreq-rcvd", COUNT_RECEIVED + PCEP_MSG_PCREQ },
	{ "pce/pcrep-sent", COUNT_SENT + PCEP_MSG_PCREP },
	{ "pce/pcrep-rcvd", COUNT_RECEIVED + PCEP_MSG_PCREP },
	/* pced sends no request, so no response is to a known one. */
	{ "pce/rep-rcvd-unknown", COUNT_RESPONSES },
	{ 0 },
};

static const struct leaf of_a_pcc[] = {
	{ "pcc/req-rcvd", COUNT_REQUESTS },
	{ "pcc/req-rcvd-ero-sent", COUNT_REQUESTS_WITH_PATH },
	{ "pcc/req-rcvd-nopath-sent", COUNT_REQUESTS_WITHOUT_PATH },
	{ "pcc/req-rcvd-error-sent", COUNT_REQUESTS_REFUSED },
	{ "pcc/req-rcvd-cancel-rcvd", COUNT_REQUESTS_CANCELLED },
	{ "pcc/req-rcvd-unknown", COUNT_REQUESTS_UNKNOWN },
	{ "svec/pcc/svec-rcvd", COUNT_SVECS },
	{ "svec/pcc/svec-req-rcvd", COUNT_REQUESTS_IN_SVECS },
	{ "stateful/pcc/pcrpt-rcvd", COUNT_RECEIVED + PCEP_MSG_PCRPT },
	{ "stateful/pcc/pcupd-sent", COUNT_SENT + PCEP_MSG_PCUPD },
	{ "stateful/pcc/rpt-rcvd", COUNT_REPORTS },
	{ "stateful/pcc/rpt-rcvd-error-sent", COUNT_REPORTS_REFUSED },
	{ "stateful/pcc/upd-sent", COUNT_UPDATES },
	{ "stateful/initiation/pcc/pcinitiate-sent", COUNT_SENT + PCEP_MSG_PCINITIATE },
	{ "stateful/initiation/pcc/initiate-sent", COUNT_INITIATIONS },
	{ 0 },
};

/* In hundredths of a second since the start, and wrapping (RFC 6991). */
uint32_t
timestamp_of(const struct daemon *daemon, uint64_t time)
{
	return time ? (uint32_t)((time - daemon->started_at) / 10 + 1) : 0;
}

/* A counter32 wraps. */
static void
put_count(struct yang_builder *b, struct yang_data *stats, const char *path, uint64_t count)
{
	yang_put_number(b, stats, path, (uint32_t)count);
}

static void
put_leaves(struct yang_builder *b, struct yang_data *stats, const struct peer_tally *tally,
	   const struct leaf *leaves)
{
	for (; leaves->path; leaves++)
		put_count(b, stats, leaves->path, tally->counts[leaves->counter]);
}

static bool
is_pce(const struct daemon *daemon, const struct addr *addr)
{
	return peer_settings_for(&daemon->options->peers, addr).is_pce;
}

static struct yang_data *
add_stats(struct yang_builder *b, struct yang_data *parent, const struct daemon *daemon,
	  const struct addr *addr, const struct peer_tally *tally)
{
	struct yang_data *stats = yang_add(b, parent, STATS);
	const struct peer *peer = peer_find(daemon, addr);

	yang_put_number(b, stats, "discontinuity-time", timestamp_of(daemon, tally->since));
	put_leaves(b, stats, tally, of_any_peer);
	put_leaves(b, stats, tally, is_pce(daemon, addr) ? of_a_pce : of_a_pcc);
	if (!is_pce(daemon, addr))
		put_count(b, stats, "pcc/req-rcvd-pend-rep", peer ? inquiries_unanswered(peer) : 0);
	return stats;
}

void
counters_describe_peer(struct yang_builder *b, struct yang_data *entry, const struct daemon *daemon,
		       const struct addr *addr)
{
	static const struct peer_record never_seen;
	const struct peer_record *found = statistics_record(daemon, addr),
				 *record = found ? found : &never_seen;
	const uint64_t *counts = record->tally.counts;
	struct yang_data *stats = add_stats(b, entry, daemon, addr, &record->tally);

	put_count(b, stats, "sess-setup-ok", counts[COUNT_SESSIONS_UP]);
	put_count(b, stats, "sess-setup-fail", counts[COUNT_SESSIONS_FAILED]);
	if (!is_pce(daemon, addr))
		put_count(b, stats, "req-rcvd-closed", counts[COUNT_REQUESTS_CLOSED]);
	yang_put_number(b, entry, "discontinuity-time", timestamp_of(daemon, record->tally.since));
	yang_put_number(b, entry, "session-up-time", timestamp_of(daemon, record->up_at));
	yang_put_number(b, entry, "session-fail-time", timestamp_of(daemon, record->failed_at));
	yang_put_number(b, entry, "session-fail-up-time", timestamp_of(daemon, record->lost_at));
	yang_put(b, entry, "pced:last-end", record->last_end[0] ? record->last_end : NULL);
}

void
counters_describe_session(struct yang_builder *b, struct yang_data *session,
			  const struct peer *peer)
{
	add_stats(b, session, peer->daemon, &peer->addr, &peer->connection->tally);
}

static void
reset_all(struct exchange *exchange, UNUSED const struct yang_data *input)
{
	statistics_reset_all(exchange->daemon);
	exchange_reply(exchange, STATUS_NO_CONTENT);
}

const struct api_operation reset_all_statistics_operation = {
	"/ietf-pcep-stats:reset-pcep-statistics-all", reset_all
};

/* A peer that has only been configured has no tally. */
static void
reset_one(struct exchange *exchange, const struct api_operation *action, struct peer_tally *tally)
{
	struct yang_data *output = api_output(exchange, action);

	if (tally)
		tally_reset(tally);
	yang_put_time(&exchange->builder, output, "reset-finished-at", clock_wall_ms());
	api_reply_output(exchange, output);
}

static void
reset_peer(struct exchange *exchange, UNUSED const struct yang_data *input)
{
	struct peer_record *record = NULL;
	struct addr addr;

	if (addr_parse(exchange->keys[0], &addr))
		record = statistics_record(exchange->daemon, &addr);
	reset_one(exchange, &reset_peer_statistics_operation, record ? &record->tally : NULL);
}

const struct api_operation reset_peer_statistics_operation = { PEER STATS "/reset-statistics",
							       reset_peer };

static void
reset_session(struct exchange *exchange, UNUSED const struct yang_data *input)
{
	struct peer *peer = peer_by_text(exchange->daemon, exchange->outer_keys[0]);

	if (peer && peer->connection)
		reset_one(exchange, &reset_session_statistics_operation, &peer->connection->tally);
	else
		exchange_fail(exchange, API_NOT_FOUND, "%s has no session",
			      exchange->outer_keys[0]);
}

const struct api_operation reset_session_statistics_operation = { PEER "sessions/session/" STATS
								       "/reset-statistics",
								  reset_session };
