#include "pced/compute/inquiry.h"

#include "base/clock.h"
#include "pced/compute/solution.h"
#include "pced/compute/sync.h"
#include "pced/daemon.h"
#include "pced/peer/connection.h"

/* For each peer.  Further ones get their NO-PATH at once, and are not watched afterwards. */
#define MAX_WAITING 16384
#define MAX_STRANDED 4096

struct inquiry {
	struct job job;
	struct peer *peer;
	struct list entry;
	enum inquiry_state state;
	size_t weight; /* how many requests it counts as on its peer's books */
	bool has_awaited_reload, may_await_holds;
	uint64_t patience; /* until when it may wait for holds */
	struct overload_ticket ticket;
	struct solution solution;
};

static struct inquiry *
inquiry_of(struct job *job)
{
	return CONTAINER_OF(job, struct inquiry, job);
}

static struct question *
question_at(const struct inquiry *inquiry, size_t index)
{
	return &inquiry->solution.agenda.questions.items[index];
}

static size_t
question_count(const struct inquiry *inquiry)
{
	return inquiry->solution.agenda.questions.count;
}

static struct answer
answer_at(const struct inquiry *inquiry, size_t index)
{
	const struct ted_snapshot *snapshot = inquiry->job.snapshot;

	return solution_answer(&inquiry->solution, snapshot ? snapshot->graph : NULL, index);
}

/* Takes the inquiry off its peer's books; the queue destroys it. */
static enum job_outcome
forget(struct inquiry *inquiry)
{
	list_remove(&inquiry->entry);
	overload_return_ticket(&inquiry->ticket);
	inquiry->peer->inquiry_count[inquiry->state] -= inquiry->weight;
	return JOB_DONE;
}

static void
set_state(struct inquiry *inquiry, enum inquiry_state state)
{
	struct peer *peer = inquiry->peer;

	peer->inquiry_count[inquiry->state] -= inquiry->weight;
	peer->inquiry_count[state] += inquiry->weight;
	inquiry->state = state;
	/* With fewer open, the peer may be read again. */
	connection_wake(peer->connection);
}

static void
log_paths(const struct inquiry *inquiry, size_t index, enum log_level level, const char *preamble)
{
	bool is_unproven = inquiry->solution.result.is_unproven;
	struct answer answer = answer_at(inquiry, index);
	struct writer text = { 0 };

	if (is_unproven || answer.paths->is_unproven)
		level = LOG_LEVEL_WARNING;
	if (!log_wants(level))
		return;
	for (size_t i = 0; i < answer.path_count; i++) {
		wr_printf(&text, "%s ", i ? "; and" : preamble);
		path_print(&text, answer.graph, &answer.demand->request, &answer.paths[i]);
	}
	question_log(inquiry->peer, question_at(inquiry, index), level, "%s%s", wr_text(&text),
		     is_unproven ? "; the set is valid but not proven best" : "");
	wr_free(&text);
}

static void
send_no_path(const struct inquiry *inquiry, size_t index)
{
	struct answer answer = answer_at(inquiry, index);

	answer_no_path(inquiry->peer, &answer);
	inquiry->peer->daemon->statistics.failures[ASKER_PEER][answer.failure]++;
	question_log(inquiry->peer, question_at(inquiry, index), LOG_LEVEL_INFO, "NO-PATH, %s: %s",
		     path_failure_info(answer.failure)->identity, answer.why);
}

static void
refuse_all(const struct inquiry *inquiry)
{
	for (size_t i = 0; i < question_count(inquiry); i++)
		send_no_path(inquiry, i);
}

static enum job_outcome
give_up(struct inquiry *inquiry, const char *why)
{
	solution_fail(&inquiry->solution, PATH_PCE_UNAVAILABLE, why);
	if (inquiry->state != INQUIRY_STRANDED)
		refuse_all(inquiry);
	return forget(inquiry);
}

static enum job_outcome
prepare(struct job *job)
{
	struct inquiry *inquiry = inquiry_of(job);

	overload_return_ticket(&inquiry->ticket);
	inquiry->may_await_holds = inquiry->state == INQUIRY_OPEN || clock_ms() < inquiry->patience;
	return solution_prepare(&inquiry->solution, inquiry->peer)
		       ? JOB_READY
		       : give_up(inquiry, "out of memory");
}

static void
explain(struct job *job, struct path_engine *engine)
{
	solution_explain(&inquiry_of(job)->solution, job, engine);
}

static void
run(struct job *job, struct path_engine *engine)
{
	struct inquiry *inquiry = inquiry_of(job);
	const struct path_set_result *result = &inquiry->solution.result;

	solution_find(&inquiry->solution, job, engine);
	if (result->failure == PATH_NOT_FOUND &&
	    !(result->is_blocked_by_holds && inquiry->may_await_holds))
		job->explain = explain;
}

static enum job_outcome
await_change(const struct inquiry *inquiry)
{
	struct answer answer = answer_at(inquiry, 0);

	return job_await(&inquiry->job, answer.failure, answer.conflict);
}

static enum job_outcome
strand(struct inquiry *inquiry)
{
	struct peer *peer = inquiry->peer;

	question_log(peer, question_at(inquiry, 0), LOG_LEVEL_WARNING,
		     "stranded: this router does not ask again until it reconnects");
	if (peer->inquiry_count[INQUIRY_STRANDED] >= MAX_STRANDED)
		return forget(inquiry);
	set_state(inquiry, INQUIRY_STRANDED);
	inquiry->job.books = false;
	return await_change(inquiry);
}

static enum job_outcome
watch_stranded(struct inquiry *inquiry)
{
	if (inquiry->solution.result.failure)
		return await_change(inquiry);
	log_paths(inquiry, 0, LOG_LEVEL_WARNING,
		  "stranded, but a reconnect would now get it the path");
	return forget(inquiry);
}

/* Others may keep taking the bandwidth that comes free, and a router gives up after 30 s. */
static bool
may_wait(struct inquiry *inquiry)
{
	uint64_t now = clock_ms();

	if (inquiry->state == INQUIRY_OPEN &&
	    inquiry->peer->inquiry_count[INQUIRY_WAITING] < MAX_WAITING) {
		set_state(inquiry, INQUIRY_WAITING);
		inquiry->patience = now + inquiry->peer->daemon->holds.lifetime_ms * 3 / 2 + 1000;
	}
	return now < inquiry->patience;
}

static bool
goes_first(const struct demand *demand)
{
	for (size_t i = 0; i < demand->membership_count; i++)
		if (!(demand->memberships[i].disjointness.flags & PCEP_DISJOINT_SHORTEST_FIRST))
			return false;
	return true;
}

/*
 * Those that have no path by themselves.  If there are none, those that had to make way, or the
 * first for which those before it leave no room.
 */
static bool
must_leave(const struct inquiry *inquiry, size_t index)
{
	unsigned conflict = answer_at(inquiry, index).conflict;

	if (solution_blames(&inquiry->solution, index))
		return true;
	if (conflict & PATH_DIVERSITY)
		return !goes_first(question_at(inquiry, index)->demand);
	return conflict & PATH_BANDWIDTH &&
	       index == MAX(inquiry->solution.result.remedies.member_count, 1);
}

/*
 * An SVEC stands or falls as a whole.  In a disjoint group, only those that cannot be disjoint go
 * without a path (RFC 8800 section 5.2).  Returns whether some were refused and others remain.
 */
static bool
refuse_some(struct inquiry *inquiry)
{
	size_t count = question_count(inquiry), leaving = 0, kept = 0;
	bool leaves[AGENDA_MAX];

	for (size_t i = 0; i < count; i++)
		leaving += leaves[i] = must_leave(inquiry, i);
	if (inquiry->solution.agenda.ties.count || leaving == 0 || leaving == count)
		return false;
	for (size_t i = 0; i < count; i++)
		if (leaves[i])
			send_no_path(inquiry, i);
	for (size_t i = 0; i < count; i++) {
		if (leaves[i])
			question_free(question_at(inquiry, i));
		else
			*question_at(inquiry, kept++) = *question_at(inquiry, i);
	}
	inquiry->solution.agenda.questions.count = kept;
	return true;
}

static enum job_outcome
refuse(struct inquiry *inquiry)
{
	/* The topology that is on its way may have a path, and some routers ask only once. */
	if (inquiry->peer->daemon->feed.is_loading && !inquiry->has_awaited_reload) {
		inquiry->has_awaited_reload = true;
		return JOB_AWAITS_TOPOLOGY;
	}
	if (inquiry->solution.result.is_blocked_by_holds && may_wait(inquiry))
		return JOB_AWAITS_BANDWIDTH;
	if (question_count(inquiry) > 1 && refuse_some(inquiry))
		return JOB_AGAIN;
	refuse_all(inquiry);
	return inquiry->peer->dialect->asks_only_once && question_count(inquiry) == 1
		       ? strand(inquiry)
		       : forget(inquiry);
}

/* Each reply is a message of its own, so all after the first are tried before any is sent. */
static bool
send_paths(const struct inquiry *inquiry)
{
	struct peer *peer = inquiry->peer;
	struct answer answer;

	for (size_t i = 1; i < question_count(inquiry); i++) {
		answer = answer_at(inquiry, i);
		if (!answer_fits(peer, &answer))
			return false;
	}
	for (size_t i = 0; i < question_count(inquiry); i++) {
		answer = answer_at(inquiry, i);
		if (!answer_paths(peer, &answer))
			return false;
		/* A stateless peer's answers change nothing, and can be very many. */
		log_paths(inquiry, i, peer->is_stateful ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG, "path");
	}
	return true;
}

static enum job_outcome
finish(struct job *job)
{
	struct inquiry *inquiry = inquiry_of(job);
	int held;

	if (inquiry->state == INQUIRY_STRANDED)
		return watch_stranded(inquiry);
	if (inquiry->solution.result.failure)
		return refuse(inquiry);
	if (!solution_still_stands(&inquiry->solution, job, inquiry->peer))
		return JOB_AGAIN;
	held = solution_hold(&inquiry->solution, job, inquiry->peer);
	if (held >= 0 && send_paths(inquiry))
		return forget(inquiry);
	solution_release(inquiry->peer, held);
	return give_up(inquiry, "the path does not fit in memory or in a message");
}

static void
destroy(struct job *job)
{
	struct inquiry *inquiry = inquiry_of(job);

	solution_free(&inquiry->solution);
	free(inquiry);
}

/* A set is as urgent as its most urgent member.  It must see the LSPs reported in its groups. */
static void
describe_job(struct job *job, const struct agenda *agenda, bool is_stateful)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };

	job->kind = &kind;
	job->yields = true;
	vec_each(question, &agenda->questions) {
		const struct demand *demand = question->demand;
		uint8_t priority = question->reply_to.flags & PCEP_RP_PRIORITY;

		job->priority = MAX(job->priority, priority);
		job->reads_ledger |= path_reads_ledger(&demand->request) ||
				     demand->membership_count || question->replaces;
		job->books |= is_stateful && !question->reply_to.probe.is_out_of_band &&
			      (demand->request.bandwidth || demand->membership_count);
	}
}

static bool
would_harm(const struct dialect *dialect, const struct agenda *agenda)
{
	vec_each(question, &agenda->questions)
		if (!dialect_takes_paths_to(dialect, &question->demand->request.destination.addr))
			return true;
	return false;
}

void
inquiry_start(struct peer *peer, struct agenda *agenda)
{
	struct inquiry *inquiry = calloc(1, sizeof(*inquiry));

	if (!inquiry) {
		agenda_free(agenda);
		peer_fail_memory(peer);
		return;
	}
	inquiry->peer = peer;
	inquiry->solution.agenda = *agenda;
	inquiry->weight = agenda->questions.count;
	if (would_harm(peer->dialect, agenda)) {
		solution_fail(&inquiry->solution, PATH_NOT_FOUND,
			      "a path to an IPv6 end point would crash this router");
		refuse_all(inquiry);
		destroy(&inquiry->job);
		return;
	}
	describe_job(&inquiry->job, agenda, peer->is_stateful);
	list_append(&peer->inquiries, &inquiry->entry);
	peer->inquiry_count[INQUIRY_OPEN] += inquiry->weight;
	overload_take_ticket(peer, &inquiry->ticket);
	queue_submit(&peer->daemon->queue, &peer->lane, &inquiry->job);
}

static void
cancel(struct inquiry *inquiry)
{
	forget(inquiry);
	queue_cancel(&inquiry->peer->daemon->queue, &inquiry->job);
}

/* A worker may be reading the inquiry, so what remains of it starts afresh. */
static void
cancel_question(struct inquiry *inquiry, const struct question *question)
{
	struct peer *peer = inquiry->peer;
	struct agenda rest;
	bool is_copied =
		agenda_copy_without(&rest, &inquiry->solution.agenda, question->reply_to.id);

	question_log(peer, question, LOG_LEVEL_INFO, "cancelled by the peer");
	cancel(inquiry);
	if (is_copied && rest.questions.count) {
		inquiry_start(peer, &rest);
		return;
	}
	agenda_free(&rest);
	if (!is_copied)
		peer_fail_memory(peer);
}

void
inquiry_cancel(struct peer *peer, uint32_t request_id)
{
	syncs_cancel(peer, request_id);
	list_each(entry, &peer->inquiries) {
		struct inquiry *inquiry = CONTAINER_OF(entry, struct inquiry, entry);

		vec_each(question, &inquiry->solution.agenda.questions) {
			if (question->reply_to.id == request_id) {
				cancel_question(inquiry, question);
				break;
			}
		}
	}
}

size_t
inquiries_unanswered(const struct peer *peer)
{
	return peer->inquiry_count[INQUIRY_OPEN] + peer->inquiry_count[INQUIRY_WAITING] +
	       syncs_gathered(peer);
}

void
inquiries_cancel_all(struct peer *peer)
{
	list_each(entry, &peer->inquiries)
		cancel(CONTAINER_OF(entry, struct inquiry, entry));
	syncs_free(peer);
}
