/* Which paths a subject takes, once they are computed; and the reply. */
#include <string.h>

#include "pced/forecast/internal.h"

#define MOST_LINES 1000
#define LEAST_PRIORITY 7

static const char *
keep(struct attempt *attempt, const char *text, bool *ok)
{
	const char *kept = text && *text ? arena_strdup(&attempt->arena, text) : NULL;

	*ok &= kept || !text || !*text;
	return kept;
}

static bool
record(struct forecast *forecast, const struct occupant *occupant, enum outcome outcome,
       const char *to, const char *reason)
{
	struct attempt *attempt = &forecast->attempt;
	struct forecast_line line = { .outcome = outcome, .peer = occupant->peer };
	bool ok = true;

	attempt->tally.counts[outcome]++;
	if (attempt->lines.count == MOST_LINES)
		return true;
	line.name = keep(attempt, occupant->name, &ok);
	line.tunnel = keep(attempt, forecast->subject.tunnel_name, &ok);
	line.from = keep(attempt, occupant->nodes, &ok);
	line.to = keep(attempt, to, &ok);
	line.reason = keep(attempt, reason, &ok);
	return ok && vec_push(&attempt->lines, line);
}

/* The shares of a co-routed pair include the way back, which its other LSP books. */
static bool
book(struct subject *subject, const struct path_trace *trace, uint64_t bandwidth)
{
	bool ok = true;

	vec_each(link, &trace->links)
		ok = ok && forecast_book(&subject->snapshot,
					 (struct path_credit){ *link, bandwidth }, true);
	if (!subject->tunnel || !trace->has_way_back)
		vec_each(share, &trace->shares)
			ok = ok && forecast_book(&subject->snapshot,
						 (struct path_credit){ *share, bandwidth }, true);
	return ok;
}

static const struct path_result *
route_of(const struct path_search *search)
{
	return search && search->results.count && !search->results.items->failure
		       ? search->results.items
		       : NULL;
}

/* It keeps its path and its booking.  One that is stuck already is no news, unless it is edited. */
static bool
leave_stuck(struct forecast *forecast, const struct occupant *occupant,
	    const struct path_search *search, const char *why)
{
	struct subject *subject = &forecast->subject;
	struct error held;

	if (occupant->held_by) {
		error_set(&held, "%s, and %s", occupant->fault.text, occupant->held_by);
		why = occupant->fault.text[0] ? held.text : occupant->held_by;
	} else if (search && search->results.count) {
		why = search->results.items->why.text;
	}
	if (!occupant->is_replaced)
		vec_each(credit, &occupant->booking)
			if (!forecast_book(&subject->snapshot, *credit, true))
				return false;
	subject->lacks_bandwidth |= search && search->request.bandwidth && !occupant->held_by;
	if (occupant->is_stuck && !subject->is_edited)
		return true;
	if (search && search->request.bandwidth && search->request.priority < LEAST_PRIORITY)
		forecast->attempt.tally.caveats |= 1U << CAVEAT_PREEMPTION;
	return record(forecast, occupant, OUTCOME_NO_PATH, NULL, why);
}

static bool
is_on(const struct occupant *occupant, const struct path_result *result)
{
	const struct path_trace *now = &occupant->trace, *later = &result->trace;

	return occupant->is_right && now->links.count == later->links.count && now->links.count &&
	       memcmp(now->links.items, later->links.items, now->links.count * sizeof(uint32_t)) ==
		       0;
}

static bool
record_route(struct forecast *forecast, const struct occupant *occupant, enum outcome outcome,
	     const struct path_result *result, const char *reason)
{
	struct subject *subject = &forecast->subject;
	struct ted_numbers links = { result->trace.links.items,
				     (uint32_t)result->trace.links.count };
	const char *to = forecast_name_nodes(subject->snapshot->graph, links, &subject->arena);

	if (forecast->changes_costs)
		forecast->attempt.tally.caveats |= 1U << CAVEAT_SRLG_COST;
	return to && record(forecast, occupant, outcome, to, reason);
}

/* `search` is that of the path which it takes, and NULL if that is void for that reason. */
static bool
settle(struct forecast *forecast, const struct occupant *occupant, const struct path_search *search,
       const char *why_void)
{
	const struct path_result *result = route_of(search);
	const char *reason = occupant->is_right ? "it is signalled anew, and so gets the best path"
						: occupant->fault.text;

	if (occupant->stays && search && search == occupant->search)
		return book(&forecast->subject, &occupant->trace, search->request.bandwidth);
	if (!result || occupant->held_by)
		return leave_stuck(forecast, occupant, search, why_void);
	if (!book(&forecast->subject, &result->trace, result->bandwidth))
		return false;
	if (!occupant->nodes)
		return record_route(forecast, occupant, OUTCOME_SET_UP, result, NULL);
	if (occupant->is_replaced)
		return record_route(
			forecast, occupant, OUTCOME_REPLACED, result,
			"it must be deleted and created again, which interrupts its traffic");
	return is_on(occupant, result) ||
	       record_route(forecast, occupant, OUTCOME_MOVED, result, reason);
}

static const struct path_search *
search_for(const struct subject *subject, const struct tunnel_path *path)
{
	return path->is_void ? NULL
			     : &subject->inquiry.searches[path - subject->tunnel->plan.paths];
}

/* As steer.c has it: its own path while that works, else the first that has a route. */
static struct tunnel_path *
choose(const struct subject *subject, const struct leg *leg)
{
	const struct occupant *occupant = &subject->occupants[leg_kind(leg)];
	struct tunnel_path *own = NULL, *usable = NULL;
	struct path_list options;

	leg_list_options(leg, &options);
	for (size_t i = options.count; i-- > 0;) {
		own = options.items[i] == leg->path ? leg->path : own;
		usable =
			route_of(search_for(subject, options.items[i])) ? options.items[i] : usable;
	}
	if (own && (!usable || occupant->stays || occupant->held_by ||
		    (occupant->nodes && route_of(search_for(subject, own)))))
		return own;
	if (usable)
		return usable;
	return options.count ? options.items[0] : NULL;
}

static bool
name_new_lsp(struct subject *subject, const struct leg *leg, const struct tunnel_path *path)
{
	struct occupant *occupant = &subject->occupants[leg_kind(leg)];
	struct writer name = { 0 };

	if (occupant->name)
		return true;
	leg_write_name(&name, &subject->tunnel->plan, leg_kind(leg), path);
	occupant->name = name.failed ? NULL : arena_strdup(&subject->arena, wr_text(&name));
	wr_free(&name);
	return occupant->name != NULL;
}

/* Of a tunnel that is to have no LSP, the user still wants to know the path. */
static bool
tell_first_path(struct forecast *forecast)
{
	struct subject *subject = &forecast->subject;
	const struct tunnel_path *path = subject->tunnel->plan.paths;
	const struct path_search *search = search_for(subject, path);
	const struct occupant nobody = { .name = subject->tunnel_name };

	if (route_of(search))
		return record_route(forecast, &nobody, OUTCOME_COMPUTED, route_of(search), NULL);
	return path->is_segment || leave_stuck(forecast, &nobody, search, path->finding.why);
}

static bool
settle_leg(struct forecast *forecast, enum leg_kind kind)
{
	struct subject *subject = &forecast->subject;
	const struct occupant *occupant = &subject->occupants[kind];
	struct leg *leg = subject->tunnel ? &subject->tunnel->legs[kind] : NULL;
	bool is_enabled =
		leg && leg->tunnel->plan.admin_state == PLAN_UP && !forecast->globals.is_disabled;

	if (leg)
		leg->path = choose(subject, leg);
	if (is_enabled && leg->path && protection_wants(leg))
		return name_new_lsp(subject, leg, leg->path) &&
		       settle(forecast, occupant, search_for(subject, leg->path),
			      leg->path->finding.why);
	if (occupant->name)
		return !occupant->nodes || record(forecast, occupant, OUTCOME_REMOVED, NULL, NULL);
	return !leg || kind != LEG_WORKING || !subject->is_edited || tell_first_path(forecast);
}

static bool
note_leaving(struct attempt *attempt, struct subject *subject, struct path_credit left)
{
	if (!attempt->leaving_on)
		attempt->leaving_on =
			calloc(attempt->future->graph->resource_count, sizeof(uint64_t));
	if (!attempt->leaving_on)
		return false;
	attempt->leaving_on[left.resource] += left.bandwidth;
	return forecast_book(&subject->snapshot, left, true) && vec_push(&attempt->leaving, left);
}

/* Books again what the subject has left, until the last pass. */
static bool
linger(struct attempt *attempt, struct subject *subject)
{
	for (size_t i = 0; i < LEGS; i++) {
		vec_each(credit, &subject->occupants[i].booking) {
			uint64_t before = ted_load_of(attempt->future, credit->resource).booked,
				 after = ted_load_of(subject->snapshot, credit->resource).booked;
			struct path_credit left = { credit->resource, before - MIN(before, after) };

			if (left.bandwidth && !note_leaving(attempt, subject, left))
				return false;
		}
	}
	return true;
}

static bool
postpone(struct attempt *attempt, const struct subject *subject)
{
	struct postponed later = { .name = subject->tunnel_name, .is_edited = subject->is_edited };

	if (!later.name)
		later = (struct postponed){ subject->occupants->name, subject->occupants->peer,
					    false };
	later.name = arena_strdup(&attempt->arena, later.name);
	return later.name && vec_push(&attempt->postponed, later);
}

bool
subject_conclude(struct forecast *forecast)
{
	struct attempt *attempt = &forecast->attempt;
	struct subject *subject = &forecast->subject;
	const struct tally tally = attempt->tally;
	size_t line_count = attempt->lines.count;
	bool is_last = attempt->pass == PASS_POSTPONED;
	bool ok = subject->tunnel_name ||
		  settle(forecast, subject->occupants, subject->inquiry.searches, NULL);

	for (enum leg_kind kind = 0; ok && subject->tunnel_name && kind < LEGS; kind++)
		ok = settle_leg(forecast, kind);
	if (ok && subject->lacks_bandwidth && forecast->may_free_bandwidth && !is_last) {
		attempt->tally = tally;
		attempt->lines.count = line_count;
		return postpone(attempt, subject);
	}
	ok = ok && (is_last || linger(attempt, subject));
	ted_snapshot_release(attempt->future);
	attempt->future = ted_snapshot_share(subject->snapshot);
	return ok;
}

static void
describe_line(const struct forecast_line *line, struct yang_builder *b, struct yang_data *entry)
{
	static const char *const outcomes[OUTCOMES] = { "set-up",  "moved",   "replaced",
							"removed", "no-path", "computed" };

	yang_put(b, entry, "name", line->name);
	yang_put(b, entry, "tunnel", line->tunnel);
	if (line->peer.family != ADDR_NONE)
		yang_put(b, entry, "peer", addr_text(&line->peer).s);
	yang_put(b, entry, "outcome", outcomes[line->outcome]);
	yang_put(b, entry, "from", line->from);
	yang_put(b, entry, "to", line->to);
	yang_put(b, entry, "reason", line->reason);
}

void
forecast_describe(const struct forecast *forecast, struct yang_builder *builder,
		  struct yang_data *parent)
{
	static const char *const caveats[CAVEATS] = {
		[CAVEAT_NO_TOPOLOGY] =
			"no path is computed, since the topology is still being loaded",
		[CAVEAT_OUT_OF_TIME] = "this is incomplete, since the time for it ran out",
		[CAVEAT_OUT_OF_MEMORY] = "this is incomplete, since memory ran out",
		[CAVEAT_PREEMPTION] = "an LSP with no path may yet get one by pre-empting others",
		[CAVEAT_CROWDING] = "pced may choose other LSPs to leave an overfull link",
		[CAVEAT_ASSOCIATION] = "associated LSPs are taken one by one, not together",
		[CAVEAT_SRLG_COST] = "paths are computed with the present costs of SRLGs",
	};
	const struct attempt *attempt = &forecast->attempt;
	const size_t *counts = attempt->tally.counts;
	struct yang_data *top;

	if (!attempt->lines.count && !attempt->tally.caveats)
		return;
	top = yang_add(builder, parent, "forecast");
	yang_put_number(builder, top, "set-up", counts[OUTCOME_SET_UP]);
	yang_put_number(builder, top, "moved", counts[OUTCOME_MOVED] + counts[OUTCOME_REPLACED]);
	yang_put_number(builder, top, "removed", counts[OUTCOME_REMOVED]);
	yang_put_number(builder, top, "no-path", counts[OUTCOME_NO_PATH]);
	for (unsigned caveat = 0; caveat < CAVEATS; caveat++)
		if (attempt->tally.caveats >> caveat & 1)
			yang_put(builder, top, "caveat", caveats[caveat]);
	vec_each(line, &attempt->lines)
		describe_line(line, builder, yang_add(builder, top, "lsp"));
}
