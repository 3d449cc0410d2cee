#include "pced/peer/statistics.h"

#include "base/clock.h"
#include "base/reader.h"
#include "pced/daemon.h"
#include "pced/peer/connection.h"

/* A prefix may admit more addresses than there is memory for. */
#define MAX_IDLE_RECORDS 4096

void
statistics_init(struct statistics *statistics)
{
	list_init(&statistics->idle);
}

static void
forget_oldest(struct statistics *statistics)
{
	struct peer_record *record =
		CONTAINER_OF(list_pop(&statistics->idle), struct peer_record, entry);

	table_remove(&statistics->records, &record->addr, sizeof(record->addr));
	statistics->idle_count--;
	free(record);
}

void
statistics_free(struct statistics *statistics)
{
	while (statistics->idle_count)
		forget_oldest(statistics);
	table_free(&statistics->records);
}

struct peer_record *
statistics_record(const struct daemon *daemon, const struct addr *addr)
{
	return table_get(&daemon->statistics.records, addr, sizeof(*addr));
}

static void
make_idle(struct statistics *statistics, struct peer_record *record)
{
	list_append(&statistics->idle, &record->entry);
	statistics->idle_count++;
}

/* NULL without memory. */
static struct peer_record *
find_or_add(struct daemon *daemon, const struct addr *addr)
{
	struct statistics *statistics = &daemon->statistics;
	struct peer_record *record = statistics_record(daemon, addr);

	if (record)
		return record;
	while (statistics->idle_count >= MAX_IDLE_RECORDS)
		forget_oldest(statistics);
	record = calloc(1, sizeof(*record));
	if (!record)
		return NULL;
	record->addr = *addr;
	if (!table_put(&statistics->records, &record->addr, sizeof(*addr), record)) {
		free(record);
		return NULL;
	}
	tally_reset(&record->tally);
	make_idle(statistics, record);
	return record;
}

bool
statistics_attend(struct peer *peer)
{
	peer->record = find_or_add(peer->daemon, &peer->addr);
	if (!peer->record)
		return false;
	list_remove(&peer->record->entry);
	peer->daemon->statistics.idle_count--;
	return true;
}

void
statistics_leave(struct peer *peer)
{
	if (peer->record)
		make_idle(&peer->daemon->statistics, peer->record);
}

void
statistics_count(struct peer *peer, enum counter counter, uint64_t amount)
{
	if (peer->connection)
		peer->connection->tally.counts[counter] += amount;
	peer->record->tally.counts[counter] += amount;
	peer->daemon->statistics.total.counts[counter] += amount;
}

static void
count_object_received(struct peer *peer, unsigned type, const struct pcep_object *object)
{
	if (type == PCEP_MSG_PCREQ && object->object_class == PCEP_OBJ_RP) {
		statistics_count(peer, COUNT_REQUESTS, 1);
		statistics_count(peer, COUNT_REQUESTS_UNKNOWN, !object->is_raw && !object->rp.id);
	} else if (type == PCEP_MSG_PCREQ && object->object_class == PCEP_OBJ_SVEC) {
		statistics_count(peer, COUNT_SVECS, 1);
	} else if (type == PCEP_MSG_PCREP && object->object_class == PCEP_OBJ_RP) {
		statistics_count(peer, COUNT_RESPONSES, 1);
	} else if (type == PCEP_MSG_PCRPT && object->object_class == PCEP_OBJ_LSP) {
		statistics_count(peer, COUNT_REPORTS, 1);
	}
}

void
statistics_count_input(void *connection, const struct pcep_message *message)
{
	struct peer *peer = ((struct connection *)connection)->peer;

	if (!message) {
		statistics_count(peer, COUNT_CORRUPT, 1);
		return;
	}
	statistics_count(peer, COUNT_RECEIVED + (message->type < MESSAGE_TYPES ? message->type : 0),
			 1);
	vec_each(object, &message->objects)
		count_object_received(peer, message->type, object);
}

/* Messages and objects both have a header of four bytes, which ends with the whole length. */
static bool
take_part(struct reader *rd, uint8_t start[2], struct reader *body)
{
	uint16_t length;

	return rd_bytes(rd, start, 2) && rd_u16(rd, &length) && length >= PCEP_HEADER_SIZE &&
	       rd_split(rd, length - PCEP_HEADER_SIZE, body);
}

static uint64_t
count_objects(struct reader objects, enum pcep_class wanted)
{
	struct reader body;
	uint64_t count = 0;
	uint8_t start[2];

	while (take_part(&objects, start, &body))
		count += start[0] == wanted;
	return count;
}

static void
count_message_sent(struct peer *peer, unsigned type, struct reader objects)
{
	statistics_count(peer, COUNT_SENT + type, 1);
	if (type == PCEP_MSG_PCREP) {
		uint64_t without_path = count_objects(objects, PCEP_OBJ_NO_PATH);

		statistics_count(peer, COUNT_REQUESTS_WITHOUT_PATH, without_path);
		statistics_count(peer, COUNT_REQUESTS_WITH_PATH,
				 count_objects(objects, PCEP_OBJ_RP) - without_path);
	} else if (type == PCEP_MSG_PCERR) {
		statistics_count(peer, COUNT_REQUESTS_REFUSED, count_objects(objects, PCEP_OBJ_RP));
	} else if (type == PCEP_MSG_PCUPD || type == PCEP_MSG_PCINITIATE) {
		statistics_count(peer, type == PCEP_MSG_PCUPD ? COUNT_UPDATES : COUNT_INITIATIONS,
				 count_objects(objects, PCEP_OBJ_LSP));
	}
}

/* A Close from the peer empties the output, counted or not. */
void
statistics_count_output(struct connection *connection)
{
	const struct writer *out = &connection->session.out;
	struct reader rest = { out->bytes, out->length }, objects;
	uint8_t start[2];

	if (connection->peer && out->length && rd_skip(&rest, connection->counted))
		while (take_part(&rest, start, &objects))
			count_message_sent(connection->peer, start[1], objects);
	connection->counted = out->length;
}

void
statistics_note_up(struct peer *peer)
{
	peer->record->up_at = clock_ms();
	statistics_count(peer, COUNT_SESSIONS_UP, 1);
}

void
statistics_note_loss(struct peer *peer, const char *why)
{
	peer->record->lost_at = clock_ms();
	snprintf(peer->record->last_end, sizeof(peer->record->last_end), "%s", why);
}

void
statistics_note_failure(struct daemon *daemon, const struct addr *addr, const char *why)
{
	struct peer_record *record = find_or_add(daemon, addr);

	daemon->statistics.total.counts[COUNT_SESSIONS_FAILED]++;
	if (!record)
		return;
	record->tally.counts[COUNT_SESSIONS_FAILED]++;
	record->failed_at = clock_ms();
	snprintf(record->last_end, sizeof(record->last_end), "%s", why);
}

void
tally_reset(struct peer_tally *tally)
{
	*tally = (struct peer_tally){ .since = clock_ms() };
}

void
statistics_reset_all(struct daemon *daemon)
{
	list_each(entry, &daemon->statistics.idle)
		tally_reset(&CONTAINER_OF(entry, struct peer_record, entry)->tally);
	list_each(entry, &daemon->peers) {
		struct peer *peer = CONTAINER_OF(entry, struct peer, entry);

		tally_reset(&peer->record->tally);
		if (peer->connection)
			tally_reset(&peer->connection->tally);
	}
}
