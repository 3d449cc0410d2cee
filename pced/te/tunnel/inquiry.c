/* What a survey asks, taken on the loop just before it runs. */
#include "pced/te/tunnel/inquiry.h"

#include "pced/daemon.h"
#include "pced/te/tunnel/tunnel.h"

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
relate(struct survey_inquiry *inquiry, const struct tunnel *tunnel, struct tunnel_path *path,
       struct path_search *search)
{
	const struct plan *plan = &tunnel->plan;
	struct tunnel_path *primary = plan_primary_of(plan, path, tunnel->legs[LEG_WORKING].path);
	struct path_list reverses = { .count = 0 };

	if (path->role == ROLE_SECONDARY && (path->disjointness || path_stands_by(path))) {
		search->primary = &inquiry->searches[primary - plan->paths];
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
		inquiry->searches[reverses.items[0] - plan->paths].forward = search;
	}
}

static bool
ask(struct survey_inquiry *inquiry, const struct tunnel *tunnel, struct tunnel_path *path,
    struct path_search *search)
{
	struct daemon *daemon = tunnel->tunnels->daemon;
	const struct lsp *lsp = leg_lsp(leg_for(tunnel, path));
	struct te_reader reader = { .arena = &inquiry->arena };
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
prepare_path(struct survey_inquiry *inquiry, const struct tunnel *tunnel, struct tunnel_path *path,
	     struct path_search *search)
{
	const struct lsp_path *route = leg_route(tunnel_leg_on(tunnel, path));
	bool keeps_route = path->is_locked || path->recovery.restoration_type == RESTORE_NONE;

	search->is_wanted = path_needs_survey(tunnel, path);
	if (!route)
		route = path->former;
	if ((route && !lsp_path_resources(route, &tunnel->tunnels->daemon->ledger, &inquiry->arena,
					  &search->links)) ||
	    (path->former && keeps_route &&
	     !lsp_path_route(path->former, &inquiry->arena, &search->old_route)) ||
	    (search->is_wanted && !ask(inquiry, tunnel, path, search)))
		return false;
	relate(inquiry, tunnel, path, search);
	return true;
}

/* Another tunnel stays on the route of its working LSP, if it has one. */
static bool
prepare_companion(struct survey_inquiry *inquiry, const struct tunnel *tunnel,
		  struct path_search *search)
{
	const struct lsp_path *route = leg_route(&tunnel->legs[LEG_WORKING]);

	if (route)
		return lsp_path_resources(route, &tunnel->tunnels->daemon->ledger, &inquiry->arena,
					  &search->links);
	search->is_wanted = true;
	return ask(inquiry, tunnel, tunnel->plan.paths, search);
}

static bool
add_ties(struct survey_inquiry *inquiry, const struct company *company, size_t member)
{
	vec_each(seat, &company->members[member]->plan.seats) {
		struct search_tie tie = { company_mask(company, seat), seat->diversity };
		bool is_known = false;

		vec_each(earlier, &inquiry->ties)
			is_known |= earlier->members == tie.members &&
				    earlier->diversity == tie.diversity;
		if (!is_known && !vec_push(&inquiry->ties, tie))
			return false;
	}
	return true;
}

static bool
prepare_company(struct survey_inquiry *inquiry, const struct tunnel *tunnel,
		const struct company *company)
{
	struct path_search *spare = inquiry->searches + inquiry->path_count;

	inquiry->has_too_many_companions = company->is_too_large;
	if (company->count == 1 || company->is_too_large || !inquiry->searches->is_wanted)
		return true;
	for (size_t i = 0; i < company->count; i++) {
		bool is_own = company->members[i] == tunnel;
		struct path_search *search = is_own ? inquiry->searches : spare++;

		if (!vec_push(&inquiry->company, search) || !add_ties(inquiry, company, i) ||
		    (!is_own && !prepare_companion(inquiry, company->members[i], search)))
			return false;
	}
	return true;
}

bool
survey_inquiry_prepare(struct survey_inquiry *inquiry, struct tunnel *tunnel)
{
	const struct plan *plan = &tunnel->plan;
	struct company company;

	company_gather(tunnel, &company);
	inquiry->searches = arena_alloc(&inquiry->arena, plan->path_count + company.count - 1,
					sizeof(*inquiry->searches));
	if (!inquiry->searches)
		return false;
	inquiry->path_count = plan->path_count;
	inquiry->count = plan->path_count + company.count - 1;
	for (size_t i = 0; i < plan->path_count; i++)
		if (!prepare_path(inquiry, tunnel, &plan->paths[i], &inquiry->searches[i]))
			return false;
	return prepare_company(inquiry, tunnel, &company);
}

void
survey_inquiry_free(struct survey_inquiry *inquiry)
{
	for (size_t i = 0; i < inquiry->count; i++) {
		vec_free(&inquiry->searches[i].credits);
		path_results_free(&inquiry->searches[i].results);
	}
	vec_free(&inquiry->company);
	vec_free(&inquiry->ties);
	arena_free(&inquiry->arena);
	*inquiry = (struct survey_inquiry){ 0 };
}
