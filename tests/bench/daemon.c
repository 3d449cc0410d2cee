/* A stateless peer on loopback, which pipelines the workload's queries to a real pced. */
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "pcep/group.h"
#include "pcep/session.h"
#include "tests/bench/bench.h"
#include "tests/bench/process.h"

#define BATCH 500
#define BATCHES 200
#define ROUND_TRIPS 2000
#define PACED_ROUNDS 5
#define PACED_BATCHES 20

struct client {
	struct bench_traffic traffic;
	struct process pced;
	int fd;
	struct pcep_session session;
	struct arena arena;
	uint32_t asked, answered;
};

static void
check_reply(struct client *client, const struct pcep_message *message)
{
	const struct pcep_object *rp = pcep_find_object(message->objects, PCEP_OBJ_RP);
	const struct pcep_object *metric = pcep_find_object(message->objects, PCEP_OBJ_METRIC);
	bool has_path = !pcep_find_object(message->objects, PCEP_OBJ_NO_PATH);
	uint64_t cost = has_path && metric ? (uint64_t)metric->metric.value : BENCH_NO_PATH;

	bench_require(message->type == PCEP_MSG_PCREP && rp &&
			      cost == client->traffic.costs[(rp->rp.id - 1) %
							    client->traffic.workload->query_count],
		      "the daemon and Boost disagree on a cost");
	client->answered++;
}

/* Sends what is due, and reads until the session is up and no more than `left` are waiting. */
static void
exchange(struct client *client, uint32_t left)
{
	struct pcep_session *session = &client->session;
	static uint8_t bytes[65536];

	while (session->state != PCEP_UP || session->out.length ||
	       client->answered + left < client->asked) {
		struct pcep_message message;
		enum pcep_event event;
		ssize_t length;

		if (session->out.length) {
			length = send(client->fd, session->out.bytes, session->out.length,
				      MSG_NOSIGNAL);
			bench_require(length > 0, "cannot write to pced");
			pcep_session_sent(session, (size_t)length, clock_ms());
			continue;
		}
		length = recv(client->fd, bytes, sizeof(bytes), 0);
		bench_require(length > 0, "pced has closed the session");
		pcep_session_receive(session, bytes, (size_t)length);
		while ((event = pcep_session_next(session, clock_ms(), &client->arena, &message))) {
			if (event == PCEP_EVENT_MESSAGE)
				check_reply(client, &message);
			arena_reset(&client->arena);
		}
	}
}

static void
ask(struct client *client)
{
	struct bench_query query =
		client->traffic.workload
			->queries[client->asked % client->traffic.workload->query_count];
	struct addr source = addr_from_u32(bench_address(query.from));
	struct addr destination = addr_from_u32(bench_address(query.to));
	struct pcep_builder b = pcep_begin(&client->session.out, PCEP_MSG_PCREQ);

	b.is_mandatory = true;
	pcep_put_rp(&b, 0, ++client->asked, PCEP_SETUP_RSVP_TE);
	pcep_put_end_points(&b, &source, &destination);
	pcep_put_lspa(&b,
		      &(struct pcep_lspa){ .exclude_any = client->traffic.filter->exclude_any });
	pcep_put_bandwidth(&b, (float)client->traffic.filter->bandwidth);
	pcep_put_metric(&b, PCEP_METRIC_TE, PCEP_METRIC_COMPUTED, 0);
	if (query.max_delay)
		pcep_put_metric(&b, PCEP_METRIC_DELAY, PCEP_METRIC_BOUND, (float)query.max_delay);
	bench_require(pcep_end(&b), "cannot encode a request");
}

/* By the clock given, the time per request of each of `count` batches. */
static struct bench_times
time_batches(struct client *client, int clock, size_t count, unsigned size)
{
	double *samples = bench_alloc(count, sizeof(*samples));
	double before = bench_clock(clock);
	struct bench_times times;

	for (size_t i = 0; i < count; i++) {
		double after;

		for (unsigned j = 0; j < size; j++)
			ask(client);
		exchange(client, 0);
		after = bench_clock(clock);
		samples[i] = (after - before) / size;
		before = after;
	}
	times = bench_summarise(samples, count);
	free(samples);
	return times;
}

static void
begin(struct client *client, struct bench_traffic traffic, const char *flag_or_null)
{
	struct pcep_session_config config = { .role = PCEP_ROLE_PCC };

	*client = (struct client){ .traffic = traffic };
	client->pced = process_start(traffic.program, (const char *[]){ flag_or_null, NULL });
	client->fd = process_connect(&client->pced.pcep, NULL);
	pcep_session_start(&client->session, &config, clock_ms());
	exchange(client, 0);
	/* These wait for the topology and its estimates, whose making is not to be counted. */
	for (int i = 0; i < BATCH; i++)
		ask(client);
	exchange(client, 0);
}

static void
end(struct client *client)
{
	close(client->fd);
	process_stop(&client->pced);
	pcep_session_free(&client->session);
	arena_free(&client->arena);
}

struct bench_daemon_times
bench_daemon(struct bench_traffic traffic)
{
	struct bench_daemon_times times;
	struct client client;

	bench_write_topology(traffic.workload, PROCESS_TOPOLOGY);
	begin(&client, traffic, NULL);
	times.cpu = time_batches(&client, client.pced.cpu, BATCHES, BATCH);
	times.round_trip = time_batches(&client, CLOCK_MONOTONIC, ROUND_TRIPS, 1);
	end(&client);
	return times;
}

static struct bench_pace
keep_busy(struct client *client)
{
	double start = bench_clock(CLOCK_MONOTONIC), cpu = bench_clock(client->pced.cpu);
	unsigned size = BATCH / 2, count = PACED_BATCHES * size;

	for (int batch = 1; batch <= PACED_BATCHES; batch++) {
		for (unsigned i = 0; i < size; i++)
			ask(client);
		exchange(client, batch < PACED_BATCHES ? size : 0);
	}
	return (struct bench_pace){ (bench_clock(CLOCK_MONOTONIC) - start) / count,
				    (bench_clock(client->pced.cpu) - cpu) / count };
}

/* The two daemons take turns, so that a drift in the machine's speed hits both. */
void
bench_workers(struct bench_traffic traffic, struct bench_pace paces[2])
{
	double elapsed[2][PACED_ROUNDS], cpu[2][PACED_ROUNDS];
	struct client clients[2];

	bench_write_topology(traffic.workload, PROCESS_TOPOLOGY);
	begin(&clients[0], traffic, "--threads=1");
	begin(&clients[1], traffic, "--threads=2");
	for (size_t round = 0; round < PACED_ROUNDS; round++) {
		for (size_t i = 0; i < COUNT_OF(clients); i++) {
			struct bench_pace pace = keep_busy(&clients[i]);

			elapsed[i][round] = pace.elapsed;
			cpu[i][round] = pace.cpu;
		}
	}
	for (size_t i = 0; i < COUNT_OF(clients); i++) {
		paces[i] = (struct bench_pace){ bench_summarise(elapsed[i], PACED_ROUNDS).median,
						bench_summarise(cpu[i], PACED_ROUNDS).median };
		end(&clients[i]);
	}
}
