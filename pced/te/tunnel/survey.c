/*
 * Computes the paths that no LSP speaks for, a few tunnels at a time, and books nothing.  They are
 * computed again when the topology changes, and those without a route when bandwidth comes free.
 */
#include <string.h>

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/te/tunnel/inquiry.h"
#include "pced/te/tunnel/tunnel.h"

#define SURVEYS_AT_ONCE 8
#define RETRY_MS 500 /* gathers the releases of bandwidth */

struct survey {
	struct job job;
	struct tunnel *tunnel;
	struct survey_inquiry inquiry;
};

static struct survey *
survey_of(struct job *job)
{
	return CONTAINER_OF(job, struct survey, job);
}

/* The reconciler computes for an LSP, and knows more: its groups, and whom it may pre-empt. */
bool
path_needs_survey(const struct tunnel *tunnel, const struct tunnel_path *path)
{
	const struct leg *leg = tunnel_leg_on(tunnel, path);

	return !path->is_void && (path->wanted_routes > 1 || !leg_lsp(leg) ||
				  (!leg_route(leg) && lsp_is_stale(leg_lsp(leg))));
}

static void
detach(struct tunnel *tunnel)
{
	tunnel->survey = NULL;
	tunnel->tunnels->survey_count--;
	timer_set(tunnel->tunnels->next_survey, 0);
}

/* Memory has run out, or a global has changed and the plan is about to be read again. */
static enum job_outcome
postpone(struct tunnel *tunnel)
{
	detach(tunnel);
	list_append(&tunnel->tunnels->short_of_bandwidth, &tunnel->among_surveyed);
	surveys_follow_bandwidth(tunnel->tunnels);
	return JOB_DONE;
}

static enum job_outcome
prepare(struct job *job)
{
	struct survey *survey = survey_of(job);

	survey_inquiry_free(&survey->inquiry);
	return survey_inquiry_prepare(&survey->inquiry, survey->tunnel) ? JOB_READY
									: postpone(survey->tunnel);
}

static void
run(struct job *job, struct path_engine *engine)
{
	struct path_context context = { .snapshot = job->snapshot,
					.is_cancelled = &job->is_cancelled };

	searches_run(&survey_of(job)->inquiry, context, engine);
}

static bool
keep_routes(struct finding *finding, const struct ledger *ledger,
	    const struct path_results *results)
{
	struct lsp_path **end = &finding->routes;

	vec_each(result, results) {
		struct path_trace there = result->trace;

		if (there.has_way_back)
			there.shares.count = 0;
		*end = lsp_path_new(path_route_of(result), result->bandwidth);
		if (!*end || !lsp_path_follow(*end, ledger, &there))
			return false;
		end = &(*end)->next;
	}
	return true;
}

static bool
take_finding(struct tunnel_path *path, const struct ledger *ledger,
	     const struct path_results *results)
{
	struct finding *finding = &path->finding;
	uint64_t since = finding->routes ? finding->usable_since : clock_ms();

	finding_clear(finding);
	if (!results->count)
		return false;
	finding->time_ms = clock_wall_ms();
	finding->usable_since = since;
	finding->failure = results->items[0].failure;
	path->is_pardoned |= finding->failure && !path->has_relapsed;
	if (finding->failure ? (finding->why = strdup(results->items[0].why.text)) != NULL
			     : keep_routes(finding, ledger, results))
		return true;
	finding_clear(finding);
	return false;
}

static enum job_outcome
finish(struct job *job)
{
	struct survey *survey = survey_of(job);
	struct tunnel *tunnel = survey->tunnel;
	struct tunnels *tunnels = tunnel->tunnels;
	bool lacks_bandwidth = false;

	for (size_t i = 0; i < tunnel->plan.path_count; i++) {
		const struct path_search *search = &survey->inquiry.searches[i];
		struct tunnel_path *path = &tunnel->plan.paths[i];

		if (!search->is_wanted)
			continue;
		if (!take_finding(path, &tunnels->daemon->ledger, &search->results))
			return postpone(tunnel);
		lacks_bandwidth |= path->finding.failure == PATH_NOT_FOUND &&
				   path_reads_ledger(&search->request);
	}
	detach(tunnel);
	tunnel->surveyed_in = tunnels->topology;
	list_append(lacks_bandwidth ? &tunnels->short_of_bandwidth : &tunnels->surveyed,
		    &tunnel->among_surveyed);
	if (lacks_bandwidth && tunnels->daemon->ledger.releases != job->releases_seen)
		surveys_follow_bandwidth(tunnels);
	tunnel_mark_due(tunnel);
	return JOB_DONE;
}

static void
destroy(struct job *job)
{
	survey_inquiry_free(&survey_of(job)->inquiry);
	free(survey_of(job));
}

static bool
needs_survey(const struct tunnel *tunnel)
{
	plan_each_path(path, &tunnel->plan)
		if (path_needs_survey(tunnel, path))
			return true;
	return false;
}

static void
start(struct tunnel *tunnel)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };
	struct survey *survey = calloc(1, sizeof(*survey));

	tunnel->tunnels->survey_count++;
	if (!survey) {
		postpone(tunnel);
		return;
	}
	survey->job.kind = &kind;
	survey->job.reads_ledger = true;
	survey->tunnel = tunnel;
	tunnel->survey = survey;
	queue_submit(&tunnel->tunnels->daemon->queue, &tunnel->tunnels->lane, &survey->job);
}

static void
on_next_survey(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct tunnels *tunnels = argument;

	for (struct list *entry;
	     tunnels->survey_count < SURVEYS_AT_ONCE && (entry = list_pop(&tunnels->to_survey));) {
		struct tunnel *tunnel = CONTAINER_OF(entry, struct tunnel, among_surveyed);

		if (needs_survey(tunnel))
			start(tunnel);
	}
}

void
survey_request(struct tunnel *tunnel)
{
	struct tunnels *tunnels = tunnel->tunnels;
	bool is_fresh = tunnel->surveyed_in == tunnels->topology;

	plan_each_path(path, &tunnel->plan) {
		if (path_needs_survey(tunnel, path))
			is_fresh &= path->finding.time_ms != 0;
		else if (!path->is_void)
			finding_clear(&path->finding);
	}
	if (is_fresh || tunnel->survey)
		return;
	list_remove(&tunnel->among_surveyed);
	tunnel->surveyed_in = 0;
	if (!needs_survey(tunnel)) {
		tunnel->is_impatient = false;
		return;
	}
	/* One that has just changed goes ahead of those that a new topology has lined up. */
	list_insert_after(&tunnels->to_survey, &tunnel->among_surveyed);
	timer_set(tunnels->next_survey, 0);
}

void
survey_forget(struct tunnel *tunnel)
{
	struct survey *survey = tunnel->survey;

	tunnel->surveyed_in = 0;
	list_remove(&tunnel->among_surveyed);
	if (!survey)
		return;
	detach(tunnel);
	queue_cancel(&tunnel->tunnels->daemon->queue, &survey->job);
}

static void
on_retry(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct tunnels *tunnels = argument;

	list_move_all(&tunnels->to_survey, &tunnels->short_of_bandwidth);
	timer_set(tunnels->next_survey, 0);
}

void
surveys_follow_topology(struct tunnels *tunnels)
{
	tunnels->topology++;
	list_move_all(&tunnels->to_survey, &tunnels->short_of_bandwidth);
	list_move_all(&tunnels->to_survey, &tunnels->surveyed);
	timer_set(tunnels->next_survey, 0);
}

void
surveys_follow_bandwidth(struct tunnels *tunnels)
{
	if (!list_is_empty(&tunnels->short_of_bandwidth) && !evtimer_pending(tunnels->retry, NULL))
		timer_set(tunnels->retry, RETRY_MS);
}

bool
surveys_init(struct tunnels *tunnels)
{
	tunnels->topology = 1;
	list_init(&tunnels->to_survey);
	list_init(&tunnels->surveyed);
	list_init(&tunnels->short_of_bandwidth);
	lane_init(&tunnels->lane);
	tunnels->next_survey = evtimer_new(tunnels->daemon->loop, on_next_survey, tunnels);
	tunnels->retry = evtimer_new(tunnels->daemon->loop, on_retry, tunnels);
	return tunnels->next_survey && tunnels->retry;
}
