#include "pced/peer/monitor.h"

#include <math.h>

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/peer/connection.h"

/* The codec's view of a probe, with the objects that it points to. */
struct asked {
	struct pcep_monitoring view;
	struct pcep_object monitoring, pcc_id;
};

static void
recall(struct asked *asked, const struct probe *probe)
{
	asked->monitoring = (struct pcep_object){ .monitoring = { probe->flags, probe->id } };
	asked->pcc_id = (struct pcep_object){ .speaker = probe->pcc };
	asked->view = (struct pcep_monitoring){
		.monitoring = &asked->monitoring,
		.pcc_id = probe->pcc.family != ADDR_NONE ? &asked->pcc_id : NULL,
	};
}

/* Upwards, so that only what was never measured is 0. */
static uint32_t
whole(double value)
{
	return (uint32_t)MIN(ceil(value), UINT32_MAX);
}

static struct pcep_proc_time
summarise(const struct processing_times *times)
{
	size_t count = MIN(times->count, MONITOR_WINDOW);
	double least = INFINITY, most = 0, sum = 0, squares = 0, mean;

	if (count == 0)
		return (struct pcep_proc_time){ 0 };
	for (size_t i = 0; i < count; i++) {
		double ms = times->microseconds[i] / 1000.0;

		least = MIN(least, ms);
		most = MAX(most, ms);
		sum += ms;
		squares += ms * ms;
	}
	mean = sum / (double)count;
	return (struct pcep_proc_time){
		.min = whole(least),
		.max = whole(most),
		.average = whole(mean),
		.variance = whole(round(MAX(squares / (double)count - mean * mean, 0))),
	};
}

static uint32_t
elapsed_us(const struct probe *probe)
{
	return (uint32_t)MIN(clock_us() - probe->arrived_us + 1, UINT32_MAX);
}

/* RFC 5886 section 4.4: the time of this request, or those of all; never both. */
static struct pcep_health
health_of(const struct peer *peer, const struct probe *probe)
{
	const struct lsps *lsps = &peer->daemon->lsps;
	struct pcep_health health = {
		.pce_id = peer->connection->local_addr,
		.is_overloaded = lsps->overload.requests.is_high,
		.overload_seconds = overload_seconds(&lsps->overload),
	};

	if (probe->flags & PCEP_MONITORING_GENERAL)
		health.time = summarise(&peer->daemon->processing_times);
	else
		health.time.current = whole(elapsed_us(probe) / 1000.0);
	return health;
}

void
monitor_put_question(struct pcep_builder *b, const struct probe *probe)
{
	struct asked asked;

	if (!probe->is_asked)
		return;
	recall(&asked, probe);
	pcep_put_monitoring(b, &asked.view);
}

void
monitor_put_answer(struct pcep_builder *b, const struct peer *peer, const struct probe *probe)
{
	struct pcep_health health;
	struct asked asked;

	if (!probe->is_asked)
		return;
	health = health_of(peer, probe);
	recall(&asked, probe);
	pcep_put_health(b, &asked.view, &health);
}

void
monitor_reply(struct peer *peer, const struct probe *probe, const struct pcep_object *rp)
{
	struct pcep_health health = health_of(peer, probe);
	struct asked asked;

	recall(&asked, probe);
	asked.view.rp = rp;
	pcep_write_health(&peer->connection->session.out, &asked.view, &health);
	connection_wake(peer->connection);
}

void
monitor_note_answer(struct peer *peer, const struct probe *probe)
{
	struct processing_times *times = &peer->daemon->processing_times;
	uint32_t elapsed = elapsed_us(probe);

	times->microseconds[times->count++ % MONITOR_WINDOW] = elapsed;
	histogram_add(&peer->daemon->statistics.answer_times, elapsed);
}

/* RFC 5886 section 3.1: pced has no session on which to pass a question on, so it is dropped. */
static bool
is_last_of_chain(const struct peer *peer, const struct pcep_monitoring *asked)
{
	const struct addr *last = NULL;

	vec_each(object, &asked->head)
		if (object->object_class == PCEP_OBJ_PCE_ID && !object->is_raw)
			last = &object->speaker;
	if (!last || addr_equal(last, &peer->connection->local_addr))
		return true;
	peer_log(peer, LOG_LEVEL_INFO, "a monitoring request is dropped: PCE %s is unreachable",
		 addr_text(last).s);
	return false;
}

/* Without a request, a question can only be a general one; in band, only a specific one. */
static void
take_question(struct probe *probe, const struct pcep_monitoring *asked, bool has_requests)
{
	probe->is_asked = true;
	probe->flags = asked->monitoring->monitoring.flags;
	probe->id = asked->monitoring->monitoring.id;
	if (asked->pcc_id)
		probe->pcc = asked->pcc_id->speaker;
	if (!probe->is_out_of_band)
		probe->flags &= ~(uint32_t)PCEP_MONITORING_GENERAL;
	else if (!has_requests)
		probe->flags |= PCEP_MONITORING_GENERAL;
}

bool
monitor_receive(struct peer *peer, const struct pcep_message *message, struct probe *probe)
{
	struct pcep_monitoring asked;
	struct pcep_fault fault;

	*probe = (struct probe){ .arrived_us = clock_us(),
				 .is_out_of_band = message->type == PCEP_MSG_PCMONREQ };
	if (!pcep_read_monitoring(message, &asked, &fault)) {
		peer_refuse(peer, &fault, asked.rp, NULL);
		return false;
	}
	if (!asked.monitoring)
		return true;
	if (!peer_settings_for(&peer->daemon->options->peers, &peer->addr).may_monitor) {
		pcep_fail(&fault, PCERR_MONITORING_FORBIDDEN, "this peer may not monitor pced");
		peer_refuse(peer, &fault, NULL, NULL);
		return !probe->is_out_of_band;
	}
	if (!is_last_of_chain(peer, &asked))
		return !probe->is_out_of_band;
	take_question(probe, &asked, asked.rp != NULL);
	if (!(probe->flags & PCEP_MONITORING_GENERAL))
		return true;
	monitor_reply(peer, probe, asked.rp);
	return false;
}
