/* What is asked about one tunnel or LSP, and whether its LSPs can stay. */
#include <string.h>

#include "pced/forecast/internal.h"
#include "pced/lsp/intent/life.h"

bool
forecast_book(struct ted_snapshot **snapshot, struct path_credit amount, bool adds)
{
	struct ted_load load = ted_load_of(*snapshot, amount.resource);

	load.booked = adds ? load.booked + amount.bandwidth
			   : load.booked - MIN(load.booked, amount.bandwidth);
	return !amount.bandwidth || ted_set_load(snapshot, amount.resource, load);
}

const char *
forecast_name_nodes(const struct ted_graph *graph, struct ted_numbers resources,
		    struct arena *arena)
{
	struct writer text = { 0 };
	const char *kept;
	size_t count = 0;

	while (count < resources.count && resources.items[count] < graph->link_count)
		count++;
	path_links_print(&text, graph, resources.items, count);
	kept = text.failed ? NULL : arena_strdup(arena, wr_text(&text));
	wr_free(&text);
	return kept;
}

static uint32_t
in_future(const struct attempt *attempt, uint32_t resource)
{
	return attempt->matches ? attempt->matches[resource] : resource;
}

static bool
take_route(struct forecast *forecast, const struct lsp_path *path, struct occupant *occupant)
{
	struct arena *arena = &forecast->subject.arena;
	struct ted_numbers now;
	uint32_t *later, *sorted;

	if (!lsp_path_route(path, arena, &occupant->route) ||
	    !lsp_path_resources(path, &forecast->daemon->ledger, arena, &now))
		return false;
	later = arena_alloc(arena, now.count + 1, sizeof(*later));
	occupant->nodes = forecast_name_nodes(forecast->attempt.present->graph, now, arena);
	occupant->resources.items = later;
	for (uint32_t i = 0; later && i < now.count; i++)
		if (in_future(&forecast->attempt, now.items[i]) != TED_NONE)
			later[occupant->resources.count++] =
				in_future(&forecast->attempt, now.items[i]);
	sorted = arena_copy(arena, later, later ? now.count + 1 : 0, sizeof(*sorted));
	if (!later || !sorted || !occupant->nodes)
		return false;
	qsort(sorted, occupant->resources.count, sizeof(*sorted), compare_u32);
	occupant->sorted_resources = (struct ted_numbers){ sorted, occupant->resources.count };
	return true;
}

static bool
excuse_leavers(const struct attempt *attempt, struct occupant *occupant, uint32_t resource)
{
	return !attempt->leaving_on || attempt->pass == PASS_POSTPONED ||
	       vec_push(&occupant->credits,
			(struct path_credit){ resource, attempt->leaving_on[resource] });
}

/* What it has booked is its to use again. */
static bool
take_occupant(struct forecast *forecast, const struct lsp *lsp, struct occupant *occupant)
{
	struct subject *subject = &forecast->subject;
	const struct lsp_path *path = lsp_current_path(lsp);

	occupant->name = arena_strdup(&subject->arena, lsp->name);
	occupant->peer = lsp->peer->addr;
	occupant->is_stuck = lsp->is_stuck;
	if (!occupant->name || !booking_credits(&lsp->booking, &occupant->booking) ||
	    (path && path->hop_count && !take_route(forecast, path, occupant)))
		return false;
	vec_each(credit, &occupant->booking) {
		credit->resource = in_future(&forecast->attempt, credit->resource);
		if (credit->resource == TED_NONE)
			*credit = (struct path_credit){ 0 };
		else if (!forecast_book(&subject->snapshot, *credit, false) ||
			 !excuse_leavers(&forecast->attempt, occupant, credit->resource))
			return false;
	}
	return true;
}

/* As steer.c has it: the path of that name while the leg may take it, else its first. */
static void
carry_over(struct leg *leg, const struct tunnel_path *former)
{
	const struct tunnel_path *same =
		former ? plan_find(&leg->tunnel->plan, former->role, former->name) : NULL;
	struct path_list options;

	leg_list_options(leg, &options);
	for (size_t i = 0; i < options.count; i++)
		if (i == 0 || options.items[i] == same)
			leg->path = options.items[i];
}

static bool
make_tunnel(struct forecast *forecast, const struct tunnel *now, const struct yang_data *data)
{
	struct subject *subject = &forecast->subject;
	struct te_reader reader = { .arena = &subject->arena };
	size_t length = strlen(subject->tunnel_name);
	struct tunnel *tunnel = arena_alloc(&subject->arena, 1, sizeof(*tunnel) + length + 1);

	subject->tunnel = tunnel;
	if (!tunnel)
		return false;
	memcpy(tunnel->name, subject->tunnel_name, length + 1);
	tunnel->tunnels = forecast->daemon->tunnels;
	tunnel->command = now ? now->command : COMMAND_NONE;
	tunnel->flags = now ? now->flags : 0;
	plan_read(&reader, forecast->daemon, &forecast->globals, data, &tunnel->plan);
	tunnel_each_leg(leg, tunnel)
		leg->tunnel = tunnel;
	tunnel_each_leg(leg, tunnel)
		carry_over(leg, now ? now->legs[leg_kind(leg)].path : NULL);
	if (tunnel->plan.seats.count)
		forecast->attempt.tally.caveats |= 1U << CAVEAT_ASSOCIATION;
	return te_reader_finish(&reader, NULL) && survey_inquiry_prepare(&subject->inquiry, tunnel);
}

/* Finds the search that says where a leg's LSP may be in future. */
static bool
relate(struct subject *subject, const struct leg *now, struct occupant *occupant)
{
	struct tunnel *tunnel = subject->tunnel;
	struct tunnel_path *path = tunnel->legs[leg_kind(now)].path;
	struct te_reader reader = { .arena = &subject->arena };
	struct path_spec before, after;

	if (!path || path->is_void)
		return true;
	occupant->search = &subject->inquiry.searches[path - tunnel->plan.paths];
	peer_limit_request(leg_lsp(now)->peer, &occupant->search->request);
	plan_specify(&reader, &tunnel->plan, path, tunnel->legs[LEG_WORKING].path, &after);
	occupant->is_replaced = !intent_specs_share_lsp(&now->intent->spec, &after.intent);
	if (now->path && !now->path->is_void)
		plan_specify(&reader, &now->tunnel->plan, now->path,
			     now->tunnel->legs[LEG_WORKING].path, &before);
	occupant->is_resent =
		!now->path || now->path->is_void || path->disjointness != now->path->disjointness ||
		!tunnel->legs[LEG_PROTECTING].path != !now->tunnel->legs[LEG_PROTECTING].path ||
		!intent_specs_signal_alike(&before.intent, &after.intent);
	if (!subject->is_edited &&
	    (path->is_locked || path->recovery.restoration_type == RESTORE_NONE))
		occupant->held_by = "it may not be rerouted";
	return te_reader_finish(&reader, NULL);
}

bool
subject_take_tunnel(struct forecast *forecast, const struct tunnel *now,
		    const struct yang_data *data, bool is_edited)
{
	struct subject *subject = &forecast->subject;

	subject->is_edited = is_edited;
	subject->snapshot = ted_snapshot_share(forecast->attempt.future);
	subject->tunnel_name = arena_strdup(&subject->arena, data  ? yang_text(data, "name")
							     : now ? now->name
								   : "");
	if (!subject->tunnel_name || (data && !make_tunnel(forecast, now, data)))
		return false;
	for (size_t i = 0; now && i < LEGS; i++) {
		const struct lsp *lsp = leg_lsp(&now->legs[i]);

		if (lsp && (!take_occupant(forecast, lsp, &subject->occupants[i]) ||
			    (data && !relate(subject, &now->legs[i], &subject->occupants[i]))))
			return false;
	}
	/* They are numbered as in the present. */
	for (size_t i = 0; forecast->attempt.matches && i < subject->inquiry.count; i++)
		subject->inquiry.searches[i].credits.count = 0;
	return true;
}

bool
subject_take_lsp(struct forecast *forecast, const struct lsp *lsp)
{
	struct subject *subject = &forecast->subject;
	struct occupant *occupant = subject->occupants;
	struct path_search *search = arena_alloc(&subject->inquiry.arena, 1, sizeof(*search));

	subject->snapshot = ted_snapshot_share(forecast->attempt.future);
	subject->demand = lsp_demand(lsp);
	if (!search || !subject->demand)
		return false;
	*search = (struct path_search){ .is_wanted = true,
					.request = subject->demand->request,
					.wanted_routes = 1 };
	subject->inquiry.searches = occupant->search = search;
	subject->inquiry.path_count = subject->inquiry.count = 1;
	occupant->held_by =
		!lsp->is_delegated ? "it is not delegated" : subject->demand->unsupported;
	if (subject->demand->membership_count)
		forecast->attempt.tally.caveats |= 1U << CAVEAT_ASSOCIATION;
	return take_occupant(forecast, lsp, occupant);
}

/* Without memory it seems not to be, and a search decides. */
static bool
is_right(struct occupant *occupant, const struct ted_snapshot *snapshot, struct path_tracer *tracer)
{
	const struct path_search *search = occupant->search;
	const struct path_request *request = &search->request;
	struct path_trace *trace = &occupant->trace;
	struct error *why = &occupant->fault;
	struct path_ends ends;

	vec_each(credit, &search->credits)
		if (!vec_push(&occupant->credits, *credit))
			return false;
	credits_merge(&occupant->credits);
	return path_find_ends(snapshot->graph, request, &ends, why) == PATH_OK &&
	       path_trace(tracer, snapshot, ends, occupant->route, occupant->resources, trace,
			  why) &&
	       !trace->is_broken &&
	       (!request->is_bidirectional || path_trace_back(snapshot, trace, why)) &&
	       !trace->is_broken && path_check(snapshot, request, trace, why) &&
	       path_find_shortage(snapshot, request, trace, occupant->credits.items,
				  occupant->credits.count, why) == TED_NONE;
}

void
subject_compute(struct subject *subject, const atomic_bool *is_cancelled,
		struct path_engine *engine)
{
	struct path_context context = { .snapshot = subject->snapshot,
					.is_cancelled = is_cancelled };

	for (struct occupant *each = subject->occupants; each < subject->occupants + LEGS; each++) {
		struct path_search *search = each->search;

		if (!search || !each->nodes || each->is_replaced)
			continue;
		each->is_right = is_right(each, subject->snapshot, &engine->tracer);
		each->stays = each->is_right && !each->is_resent;
		if (each->stays)
			search->links = (struct ted_numbers){ each->trace.links.items,
							      (uint32_t)each->trace.links.count };
		search->present = each->sorted_resources;
		search->is_wanted = !each->stays && !each->held_by;
	}
	searches_run(&subject->inquiry, context, engine);
}

void
subject_free(struct subject *subject)
{
	for (size_t i = 0; i < LEGS; i++) {
		vec_free(&subject->occupants[i].booking);
		vec_free(&subject->occupants[i].credits);
		path_trace_free(&subject->occupants[i].trace);
	}
	survey_inquiry_free(&subject->inquiry);
	if (subject->tunnel)
		plan_free(&subject->tunnel->plan);
	demand_release(subject->demand);
	ted_snapshot_release(subject->snapshot);
	arena_free(&subject->arena);
	*subject = (struct subject){ 0 };
}
