/* The state of a tunnel's paths: their routes, why they have none, and their LSPs. */
#include <stdio.h>

#include "pced/api/resources/tunnel_facts.h"
#include "pced/daemon.h"
#include "pced/lsp/history.h"
#include "pced/lsp/reconcile/reconcile.h"

#define PRIMARIES "primary-paths/primary-path"
#define REVERSES "secondary-reverse-paths/secondary-reverse-path"
#define MAX_DELAY 0xffffff /* the most that the types of these measurements hold */
#define MAX_LOSS 50.331642

const char *const path_role_names[ROLES] = {
	[ROLE_PRIMARY] = "primary-path",
	[ROLE_SECONDARY] = "secondary-path",
	[ROLE_PRIMARY_REVERSE] = "primary-reverse-path",
	[ROLE_SECONDARY_REVERSE] = "secondary-reverse-path",
};

/* The way back of a secondary path has that path's name, which a configured one may have too. */
static struct yang_data *
implied_reverse(struct yang_builder *b, struct yang_data *entry, const struct tunnel_path *path)
{
	struct writer name = { 0 };
	struct yang_data *data;

	wr_printf(&name, "%s~reverse", path->name);
	data = name.failed ? yang_run_out(b) : yang_entry(b, entry, REVERSES, wr_text(&name));
	wr_free(&name);
	return data;
}

static struct yang_data *
data_of(struct yang_builder *b, struct yang_data *entry, const struct tunnel_path *path)
{
	if (path->role == ROLE_PRIMARY)
		return yang_entry(b, entry, PRIMARIES, path->name);
	if (path->role == ROLE_SECONDARY)
		return yang_entry(b, entry, "secondary-paths/secondary-path", path->name);
	if (path->role == ROLE_PRIMARY_REVERSE)
		return yang_add(b, data_of(b, entry, path->forward), "primary-reverse-path");
	return path->data ? yang_entry(b, entry, REVERSES, path->name)
			  : implied_reverse(b, entry, path);
}

/* When its history last had such a record; 0 if never. */
static uint64_t
time_of(const struct lsp *lsp, enum lsp_record_kind kind)
{
	const struct lsp_record *record = lsp ? lsp->history : NULL;

	while (record && record->kind != kind)
		record = record->older;
	return record ? record->time_ms : 0;
}

static void
describe_finding(struct yang_builder *b, struct yang_data *data, const struct daemon *daemon,
		 const struct tunnel_path *path)
{
	const struct finding *finding = &path->finding;

	for (const struct lsp_path *route = finding->routes; route; route = route->next) {
		struct te_found found = found_on(b, daemon, route, path->setup != PATH_RSVP_TE);

		found.computed_at = finding->time_ms;
		if (path->role == ROLE_SECONDARY)
			found.diversity = path->disjointness;
		te_put_found(b, data, &found, (struct te_wanted){ 0 });
	}
	if (finding->failure)
		te_put_failure(b, data, finding->failure, finding->why, finding->time_ms);
}

/* A route that has a fault is no computed path any more; te/lsps still has it. */
static void
describe_computation(struct yang_builder *b, struct yang_data *data, const struct lsp *lsp,
		     bool has_routes)
{
	const struct lsp_path *route = lsp_current_path(lsp);
	struct te_found found;

	if (lsp->is_stuck && lsp->activity && lsp->activity->obstacle)
		te_put_failure(b, data,
			       lsp->activity->obstacle_kind ? lsp->activity->obstacle_kind
							    : PATH_NOT_FOUND,
			       lsp->activity->obstacle, time_of(lsp, LSP_RECORD_STUCK));
	if (!route || route->fault || has_routes)
		return;
	found = found_on(b, lsp->peer->daemon, route,
			 lsp_traits(lsp)->setup_type != PCEP_SETUP_RSVP_TE);
	found.computed_at = time_of(lsp, LSP_RECORD_SENT);
	te_put_found(b, data, &found, (struct te_wanted){ 0 });
}

static void
put_provisioning_error(struct yang_builder *b, struct yang_data *data, const char *reason,
		       const char *description, uint64_t time_ms)
{
	struct yang_data *info;

	if (!description)
		return;
	info = yang_add(b, data, "lsp-provisioning-error-infos/lsp-provisioning-error-info");
	yang_put(b, info, "error-reason", reason);
	yang_put(b, info, "error-description", description);
	if (time_ms)
		yang_put_time(b, info, "error-timestamp", time_ms);
}

static void
describe_provisioning(struct yang_builder *b, struct yang_data *data, const struct leg *leg)
{
	const struct intent *intent = leg->intent;
	const struct lsp *lsp = intent ? intent->lsp : NULL;

	put_provisioning_error(b, data, "pced:not-requested", leg->fault, 0);
	if (!intent)
		return;
	if (!lsp || lsp_is_stale(lsp))
		put_provisioning_error(b, data, "pced:no-router", intent_problem(intent),
				       leg->changed_ms);
	else if (lsp->activity && lsp->activity->failure)
		put_provisioning_error(b, data, "pced:router-failure", lsp->activity->failure,
				       time_of(lsp, LSP_RECORD_FAILED));
	else if (intent_state(intent) == INTENT_ORPHANED)
		put_provisioning_error(b, data, "pced:not-delegated",
				       "the router has not delegated it", leg->changed_ms);
}

static void
put_delay(struct yang_builder *b, struct yang_data *reference, const char *path, uint64_t delay)
{
	if (delay != PATH_UNKNOWN_COST)
		yang_put_number(b, reference, path, MIN(delay, MAX_DELAY));
}

/* In canonical form: no zero at the end, but one after the point. */
static void
put_loss(struct yang_builder *b, struct yang_data *reference, const char *path, uint64_t loss)
{
	char text[32];
	int length;

	if (loss == PATH_UNKNOWN_COST)
		return;
	length = snprintf(text, sizeof(text), "%.6f", MIN(path_loss_percent(loss), MAX_LOSS));
	while (text[length - 1] == '0' && text[length - 2] != '.')
		text[--length] = '\0';
	yang_put(b, reference, path, text);
}

/* What the topology's measurements add up to along the reported route. */
static void
describe_performance(struct yang_builder *b, struct yang_data *reference, const struct lsp *lsp)
{
#define ONE_WAY(leaf) "ietf-te-mpls:performance-metrics-one-way/one-way-" leaf
	const struct lsp_path *route = lsp_latest_reported(lsp);
	const uint64_t *cost = route ? found_on(b, lsp->peer->daemon, route, true).cost : NULL;

	if (!cost || !reference)
		return;
	put_delay(b, reference, ONE_WAY("delay"), cost[TED_METRIC_DELAY]);
	put_delay(b, reference, ONE_WAY("min-delay"), cost[TED_METRIC_MIN_DELAY]);
	put_delay(b, reference, ONE_WAY("delay-variation"), cost[TED_METRIC_JITTER]);
	put_loss(b, reference, ONE_WAY("packet-loss"), cost[TED_METRIC_LOSS]);
#undef ONE_WAY
}

static void
describe_candidates(struct yang_builder *b, struct yang_data *data, const struct tunnel *tunnel,
		    const struct tunnel_path *path)
{
	bool is_forward = path->role == ROLE_PRIMARY;
	const char *list = is_forward ? "candidate-secondary-paths/candidate-secondary-path"
				      : "candidate-secondary-reverse-paths/"
					"candidate-secondary-reverse-path";

	yang_each(candidate, path->data, list) {
		const char *name = candidate->first_child->text;
		const struct tunnel_path *secondary = plan_find(
			&tunnel->plan, is_forward ? ROLE_SECONDARY : ROLE_SECONDARY_REVERSE, name);

		yang_put_bool(b, yang_entry(b, data, list, name), "active",
			      tunnel_leg_on(tunnel, secondary) != NULL);
	}
}

static void
describe_path(struct yang_builder *b, struct yang_data *data, const struct tunnel *tunnel,
	      const struct tunnel_path *path)
{
	const struct leg *leg = tunnel_leg_on(tunnel, path);
	const struct lsp *lsp = leg_lsp(leg);
	struct yang_data *reference = lsp ? describe_lsp_reference(b, data, lsp) : NULL;

	yang_put(b, data, "path-scope",
		 path->is_segment ? TE_TYPE("path-scope-segment")
				  : TE_TYPE("path-scope-end-to-end"));
	describe_finding(b, data, tunnel->tunnels->daemon, path);
	if (lsp && !path->finding.failure)
		describe_computation(b, data, lsp, path->finding.routes != NULL);
	for (size_t i = 0; i < LEGS; i++)
		if (tunnel->legs[i].path == path)
			describe_provisioning(b, data, &tunnel->legs[i]);
	if (reference)
		yang_put_time(b, reference, "state-change-timestamp", leg->changed_ms);
	describe_candidates(b, data, tunnel, path);
	if (path->role != ROLE_PRIMARY)
		return;
	yang_put_bool(b, data, "active", leg != NULL);
	if (reference)
		describe_performance(b, reference, lsp);
}

static void
summarise(struct yang_builder *b, struct yang_data *summary, const struct tunnel *tunnel,
	  const struct tunnel_path *path)
{
	const struct leg *leg = tunnel_leg_on(tunnel, path);
	const struct lsp_path *route = leg_route(leg) ? leg_route(leg) : path->finding.routes;
	const struct ledger *ledger = &tunnel->tunnels->daemon->ledger;
	struct verdict verdict = path_verdict(tunnel, path);
	struct yang_data *line = yang_add(b, summary, "path");

	yang_put(b, line, "name", path->name);
	yang_put(b, line, "role", path_role_names[path->role]);
	yang_put(b, line, "status", tunnel_status_names[verdict.status]);
	yang_put(b, line, "lsp", leg ? leg->intent->name : NULL);
	yang_put(b, line, "problem", verdict.problem);
	if (route)
		describe_route(b, line, ledger, route);
	if (route && path == tunnel_main_path(tunnel))
		describe_route(b, summary, ledger, route);
}

void
describe_paths(struct yang_builder *b, struct yang_data *entry, struct yang_data *summary,
	       const struct tunnel *tunnel)
{
	plan_each_path(path, &tunnel->plan) {
		describe_path(b, data_of(b, entry, path), tunnel, path);
		summarise(b, summary, tunnel, path);
	}
}

void
describe_own_path(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp)
{
	struct yang_data *data = yang_entry(b, entry, PRIMARIES, "primary");

	yang_put(b, data, "symbolic-name", lsp->name);
	yang_put_bool(b, data, "active", true);
	describe_computation(b, data, lsp, false);
	put_provisioning_error(b, data, "pced:router-failure",
			       lsp->activity ? lsp->activity->failure : NULL,
			       time_of(lsp, LSP_RECORD_FAILED));
	describe_performance(b, describe_lsp_reference(b, data, lsp), lsp);
}
