/*
 * Computes the paths that no LSP speaks for, a few tunnels at a time, and books nothing.  They are
 * computed again when the topology changes, and those without a route when bandwidth comes free.
 */
#include <string.h>

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/te/tunnel/search.h"
#include "pced/te/tunnel/tunnel.h"

#define SURVEYS_AT_ONCE 8
#define RETRY_MS 500 /* gathers the releases of bandwidth */

struct survey {
	struct job job;
	struct tunnel *tunnel;
	struct arena arena;
	struct path_search *searches;
	size_t count;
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

/* The leg that would take the path, and whose bandwidth it may thus use again. */
static const struct leg *
leg_for(const struct tunnel *tunnel, const struct tunnel_path *path)
{
	const struct leg *leg = tunnel_leg_on(tunnel, path);
	bool protects = path->role == ROLE_SECONDARY_REVERSE
				? tunnel->legs[LEG_PROTECTING].path != NULL
				: path_stands_by(path);

	return leg ? leg
		   : &tunnel->legs[(protects ? LEG_PROTECTING : 0) |
				   (path_is_reverse(path) ? LEG_REVERSE : 0)];
}

static void
relate(struct survey *survey, struct tunnel_path *path, struct path_search *search)
{
	const struct plan *plan = &survey->tunnel->plan;
	struct tunnel_path *primary =
		plan_primary_of(plan, path, survey->tunnel->legs[LEG_WORKING].path);
	struct path_list reverses = { .count = 0 };

	if (path->role == ROLE_SECONDARY && (path->disjointness || path_stands_by(path))) {
		search->primary = &survey->searches[primary - plan->paths];
		search->moves_primary = path_stands_by(path) || primary->is_compute_only;
		search->apart.is_relaxed = !path->disjointness;
		search->apart.diversity =
			path->disjointness
				? path->disjointness
				: PATH_LINK_DIVERSE | PATH_NODE_DIVERSE | PATH_SRLG_DIVERSE;
	}
	if (!plan->is_bidirectional || path_is_reverse(path))
		return;
	plan_add_reverses(plan, path, &reverses);
	if (reverses.count && reverses.items[0]->is_co_routed) {
		search->request.is_bidirectional = true;
		survey->searches[reverses.items[0] - plan->paths].forward = search;
	}
}

static bool
ask(struct survey *survey, struct tunnel_path *path, struct path_search *search)
{
	struct tunnel *tunnel = survey->tunnel;
	struct daemon *daemon = tunnel->tunnels->daemon;
	const struct lsp *lsp = leg_lsp(leg_for(tunnel, path));
	struct te_reader reader = { .arena = &survey->arena };
	struct path_spec spec;

	plan_specify(&reader, &tunnel->plan, path, tunnel->legs[LEG_WORKING].path, &spec);
	if (!te_reader_finish(&reader, NULL))
		return false;
	search->request = spec.intent.request;
	search->request.needs_route = !path->is_compute_only;
	search->wanted_routes = path->wanted_routes;
	lsp_settings_find_class(&daemon->lsps.settings, spec.intent.class_type,
				&search->request.priority);
	if (lsp)
		peer_limit_request(lsp->peer, &search->request);
	return !path_reads_ledger(&search->request) ||
	       ((!lsp || credits_add_booking(&search->credits, &lsp->booking)) &&
		credits_add_other_classes(&search->credits, &daemon->ledger, spec.intent.class_type,
					  search->request.priority));
}

static bool
prepare_path(struct survey *survey, struct tunnel_path *path, struct path_search *search)
{
	const struct tunnel *tunnel = survey->tunnel;
	const struct lsp_path *route = leg_route(tunnel_leg_on(tunnel, path));
	bool keeps_route = path->is_locked || path->recovery.restoration_type == RESTORE_NONE;

	search->is_wanted = path_needs_survey(tunnel, path);
	if (!route)
		route = path->former;
	if ((route && !lsp_path_resources(route, &tunnel->tunnels->daemon->ledger, &survey->arena,
					  &search->links)) ||
	    (path->former && keeps_route &&
	     !lsp_path_route(path->former, &survey->arena, &search->old_route)) ||
	    (search->is_wanted && !ask(survey, path, search)))
		return false;
	relate(survey, path, search);
	return true;
}

static void
drop_searches(struct survey *survey)
{
	for (size_t i = 0; i < survey->count; i++) {
		vec_free(&survey->searches[i].credits);
		path_results_free(&survey->searches[i].results);
	}
	survey->count = 0;
	arena_free(&survey->arena);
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
	const struct plan *plan = &survey->tunnel->plan;

	drop_searches(survey);
	survey->searches = arena_alloc(&survey->arena, plan->path_count, sizeof(*survey->searches));
	if (!survey->searches)
		return postpone(survey->tunnel);
	survey->count = plan->path_count;
	for (size_t i = 0; i < survey->count; i++)
		if (!prepare_path(survey, &plan->paths[i], &survey->searches[i]))
			return postpone(survey->tunnel);
	return JOB_READY;
}

static void
run(struct job *job, struct path_engine *engine)
{
	searches_run(survey_of(job)->searches, survey_of(job)->count, job, engine);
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

/* A path that has no route is no longer shunned, since the next that it gets is news. */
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
	if (finding->failure)
		path->shunned_in = 0;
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

	for (size_t i = 0; i < survey->count; i++) {
		const struct path_search *search = &survey->searches[i];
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
	drop_searches(survey_of(job));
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
